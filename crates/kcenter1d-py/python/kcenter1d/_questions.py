"""The package's functions."""

from __future__ import annotations

from typing import Any, SupportsIndex

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import Limit, count, limit
from ._cells import Data
from ._column import read
from ._problem import pose
from ._reading import Reading
from ._solution import Solution
from ._step_fit import StepFit


def solve(
    positions: Data,
    k: SupportsIndex,
    *,
    weights: Data | None = None,
    discrete: bool = False,
    sites: Data | None = None,
    existing: Data | None = None,
    outliers: SupportsIndex | str = 0,
    skip_missing: bool = False,
    decimals: SupportsIndex | None = None,
) -> Solution:
    """Places at most `k` centers so that the largest weighted distance to the nearest is least.

    Takes O(n log n) time on every input, and about linear time on most.

    Args:
        positions: Numbers, dates or durations, in any order.
        k: How many new centers may be placed. With `existing` it may be 0, to score those alone.
        weights: What the distance of each point is multiplied by. None may be negative.
        discrete: Lets new centers stand on the positions only.
        sites: Lets new centers stand on these only.
        existing: Centers that already stand. They do not count towards `k`.
        outliers: How many points may go unserved, or a share of them such as `"1%"`, rounded down.
        skip_missing: Leaves out rows with a NaN, NaT or null. Indices still refer to the input.
        decimals: Takes positions as decimals of so many places, exactly, and refuses others.

    >>> kcenter1d.solve([0, 3, 10, 14], 2)
    Solution(k=2, radius=2.0, centers=[1.5, 12.0])
    >>> kcenter1d.solve([0, 3, 10, 14], 1, sites=[6, 9], existing=[1])
    Solution(k=1, radius=5.0, centers=[1.0, 9.0])
    >>> kcenter1d.solve([0, 3, 900, 10, 14], 2, outliers=1)
    Solution(k=2, radius=2.0, centers=[1.5, 12.0], outliers=[2])
    """
    problem, reading = pose(
        positions, "position", skip_missing, decimals, weights, discrete, sites, existing, outliers
    )
    return Solution(reading.ask(_native.solve, problem, count(k, "k")), reading)


def cover(
    positions: Data,
    radius: Limit,
    *,
    weights: Data | None = None,
    discrete: bool = False,
    sites: Data | None = None,
    existing: Data | None = None,
    outliers: SupportsIndex | str = 0,
    skip_missing: bool = False,
    decimals: SupportsIndex | None = None,
) -> Solution:
    """The fewest new centers that reach `radius`, placed for the least radius that so many can.

    `radius` is taken exactly. For times it is a duration, or a `Fraction` of their unit. The other
    arguments are those of `solve`.

    >>> kcenter1d.cover([0, 3, 10, 14], 5)
    Solution(k=2, radius=2.0, centers=[1.5, 12.0])

    Raises:
        ValueError: Also if the sites cannot serve some point within `radius`.
    """
    problem, reading = pose(
        positions, "position", skip_missing, decimals, weights, discrete, sites, existing, outliers
    )
    return Solution(reading.ask(_native.cover, problem, limit(radius, "radius", reading)), reading)


def curve(
    positions: Data,
    max_k: SupportsIndex,
    *,
    weights: Data | None = None,
    discrete: bool = False,
    sites: Data | None = None,
    existing: Data | None = None,
    outliers: SupportsIndex | str = 0,
    skip_missing: bool = False,
    decimals: SupportsIndex | None = None,
) -> NDArray[Any]:
    """The least radius for each k from 1 to `max_k`, so that entry `k - 1` is that of `solve`.

    The points are sorted once, and the searches take time in proportion to `max_k` squared.

    >>> kcenter1d.curve([0, 3, 10, 14], 3)
    array([7. , 2. , 1.5])
    """
    problem, reading = pose(
        positions, "position", skip_missing, decimals, weights, discrete, sites, existing, outliers
    )
    max_k = count(max_k, "max_k")
    return _radii(reading.ask(_native.curve, problem, max_k), max_k, reading)


def steps(
    values: Data,
    k: SupportsIndex | None = None,
    *,
    max_error: Limit | None = None,
    weights: Data | None = None,
    positions: Data | None = None,
    skip_missing: bool = False,
    decimals: SupportsIndex | None = None,
) -> StepFit:
    """Fits a step function to a series, with the least largest weighted error.

    Args:
        values: The series.
        k: How many steps it may have.
        max_error: In place of `k`, asks for the fewest steps that stay within this.
        weights: What the error of each value is multiplied by.
        positions: Where each value is, in any order. Values at one position share a step. Without
            positions, the values are taken in their given order.
        skip_missing: Leaves out rows with a NaN, NaT or null. Indices still refer to the input.
        decimals: Takes the values and `max_error` as decimals of so many places, exactly.

    >>> kcenter1d.steps([5, 7, 1, 2, 6], 3)
    StepFit(k=3, error=1.0, ends=[2, 4, 5], values=[6.0, 1.5, 6.0])
    >>> kcenter1d.steps([1, 7, 2, 5], max_error=1, positions=[30, 10, 30, 20])
    StepFit(k=2, error=1.0, ends=[2, 4], values=[6.0, 1.5])
    """
    if (k is None) == (max_error is None):
        raise ValueError("give either k or max_error")
    problem, reading = pose(values, "value", skip_missing, decimals, weights, axis=positions)
    if k is None:
        fit = reading.ask(_native.steps_within, problem, limit(max_error, "max_error", reading))
    else:
        fit = reading.ask(_native.steps, problem, count(k, "k"))
    return StepFit(fit, reading)


def step_curve(
    values: Data,
    max_k: SupportsIndex,
    *,
    weights: Data | None = None,
    positions: Data | None = None,
    skip_missing: bool = False,
    decimals: SupportsIndex | None = None,
) -> NDArray[Any]:
    """The least error for each k from 1 to `max_k`, so that entry `k - 1` is that of `steps`.

    >>> kcenter1d.step_curve([5, 7, 1, 2, 6], 4)
    array([3. , 2.5, 1. , 0.5])
    """
    problem, reading = pose(values, "value", skip_missing, decimals, weights, axis=positions)
    max_k = count(max_k, "max_k")
    return _radii(reading.ask(_native.step_curve, problem, max_k), max_k, reading)


def balance(costs: Data, k: SupportsIndex) -> NDArray[np.intp]:
    """Cuts `costs` into exactly `k` non-empty parts, and returns where each part ends.

    The largest sum is the least possible, and for that the smallest sum is the greatest possible.
    Sums are exact, for floats too. Costs are numbers or durations, and none may be negative.

    >>> costs = [4, 1, 1, 3, 3, 6]
    >>> ends = kcenter1d.balance(costs, 3)
    >>> ends
    array([3, 5, 6])
    >>> numpy.split(costs, ends[:-1])
    [array([4, 1, 1]), array([3, 3]), array([6])]
    """
    column, clock = read(costs, "cost")
    if clock and clock.kind == "datetime64":
        raise TypeError("costs must be numbers or durations, not dates")
    return _native.balance(column, count(k, "k"))


def _radii(curve: _native.Curve, max_k: int, reading: Reading) -> NDArray[Any]:
    if reading.is_scaled:
        radii = reading.lengths([reading.exact(text) for text in curve.exact_radii().split()])
    else:
        radii = curve.radii()
    # They stop where every point has a center of its own.
    return np.concatenate([radii, np.broadcast_to(radii[-1], max_k - len(radii))])
