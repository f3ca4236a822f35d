"""The columns of a question, matched up and in the form that the compiled part takes."""

from __future__ import annotations

from typing import NamedTuple, SupportsIndex

import numpy as np

from ._arguments import count, share
from ._cells import EXACT_FLOATS, Data, Mask, any_order
from ._clock import Clock, describe
from ._column import Column, read
from ._decimals import MOST_PLACES
from ._reading import Reading, digest


class Problem(NamedTuple):
    """The compiled part takes the fields in this order."""

    #: For a series, its values.
    positions: Column
    weights: Column | None
    #: The positions of a series.
    axis: Column | None
    discrete: bool
    sites: Column | None
    existing: Column | None
    outliers: int


def pose(
    positions: Data,
    name: str,
    skip_missing: bool,
    decimals: SupportsIndex | None,
    weights: Data | None,
    discrete: bool = False,
    sites: Data | None = None,
    existing: Data | None = None,
    outliers: SupportsIndex | str = 0,
    axis: Data | None = None,
) -> tuple[Problem, Reading]:
    """A problem, and how it was read. `name` is what one of `positions` is called."""
    places = None if decimals is None else count(decimals, "decimals", MOST_PLACES)
    gaps: dict[str, Mask] | None = {} if skip_missing else None
    if weights is None and name == "position":
        positions = any_order(positions)
    column, clock = read(positions, name, places, gaps)
    heavy = None if weights is None else _numbers(weights, "weight", gaps)
    along, axis_clock = (None, None) if axis is None else read(axis, "position", None, gaps)
    skipped = known_by = listed = standing = None
    if gaps:
        missing = _missing_anywhere(gaps)
        skipped = np.flatnonzero(missing)
        if "position" in gaps and (missing != gaps["position"]).any():
            known_by = digest(column if along is None else along, gaps["position"])
        if len(skipped):
            column = column[~missing[~gaps[name]]]
            heavy = None if heavy is None else heavy[~missing[~gaps["weight"]]]
            along = None if along is None else along[~missing[~gaps["position"]]]
    if sites is not None or existing is not None:
        if discrete and sites is not None:
            raise ValueError("discrete=True makes the positions the sites; give one or the other")
        given = {"site": sites, "existing center": existing}
        others = {
            name: read(any_order(data), name, places, {} if skip_missing else None)
            for name, data in given.items()
            if data is not None
        }
        column, listed, standing, clock = _on_one_clock(column, clock, others)
    if isinstance(outliers, str):
        outliers = int(share(outliers) * len(column))
    return (
        Problem(
            column, heavy, along, bool(discrete), listed, standing, count(outliers, "outliers")
        ),
        Reading(clock, places, axis_clock, skipped, known_by),
    )


def as_read(problem: Problem, source: Reading, target: Reading, name: str) -> Problem:
    """A problem in the ticks of the result that it is to check."""

    def convert(column: Column | None, name: str) -> Column | None:
        return None if column is None else on_clock(column, source.clock, target.clock, name)

    axis = problem.axis
    return problem._replace(
        positions=on_clock(problem.positions, source.clock, target.clock, name),
        axis=None if axis is None else on_clock(axis, source.axis, target.axis, "position"),
        sites=convert(problem.sites, "site"),
        existing=convert(problem.existing, "existing center"),
    )


def on_clock(
    column: Column, source: Clock | None, target: Clock | None, name: str, *, floor: bool = False
) -> Column:
    """A column in the ticks of `target`, which must count the same kind of thing."""
    if not len(column):
        return column
    require_alike(source, target, name)
    return target.convert(column, source, name, floor=floor) if source and target else column


def require_alike(source: Clock | None, target: Clock | None, name: str) -> None:
    if describe(source) != describe(target):
        raise TypeError(f"expected {describe(target)} for each {name}, not {describe(source)}")


def _numbers(data: Data, name: str, gaps: dict[str, Mask] | None) -> Column:
    column, clock = read(data, name, None, gaps)
    if clock:
        raise TypeError(f"{name}s must be numbers, not {describe(clock)}")
    return column


def _missing_anywhere(gaps: dict[str, Mask]) -> Mask:
    (name, missing), *others = gaps.items()
    for other, more in others:
        if len(more) != len(missing):
            raise ValueError(f"there are {len(missing)} {name}s but {len(more)} {other}s")
        missing = missing | more
    return missing


def _on_one_clock(
    positions: Column, clock: Clock | None, others: dict[str, tuple[Column, Clock | None]]
) -> tuple[Column, Column | None, Column | None, Clock | None]:
    """The positions, the sites and the existing centers, and the finest of their clocks."""
    finest = clock
    for _, other in others.values():
        if finest and other and other.tick < finest.tick:
            finest = finest._replace(unit=other.unit)
    positions = on_clock(positions, clock, finest, "position")
    columns = {
        name: _like(on_clock(column, other, finest, name), positions)
        for name, (column, other) in others.items()
    }
    return positions, columns.get("site"), columns.get("existing center"), finest


def _like(column: Column, positions: Column) -> Column:
    """`column` in the dtype of `positions` if that is exact, which spares a copy of those."""
    if not len(column):
        return positions[:0]
    if column.dtype in (positions.dtype, object):
        return column
    with np.errstate(invalid="ignore"):
        if not -EXACT_FLOATS < column.min() <= column.max() < EXACT_FLOATS:
            return column
        cast = column.astype(positions.dtype)
    return cast if (cast == column).all() else column
