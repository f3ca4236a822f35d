"""`decimals`: the answer is that of whole numbers of the last place."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest

import kcenter1d

TENTHS = np.cumsum(np.random.default_rng(1).integers(-1, 2, 400)) + 203


@pytest.mark.parametrize(
    "form",
    [
        np.array,
        list,
        lambda x: x.astype(np.float32),
        lambda x: list(x.astype(np.float32)),
        lambda x: pd.Series(x, dtype="Float32"),
        lambda x: [Decimal(str(number)) for number in x],
        lambda x: pl.Series(x).cast(pl.Decimal(9, 3)),
    ],
)
def test_decimals_tie_as_whole_numbers_do(form):
    x = form(TENTHS / 10)
    fit, whole = kcenter1d.steps(x, max_error=0.1, decimals=1), kcenter1d.steps(TENTHS, max_error=1)
    assert fit.k == whole.k < kcenter1d.steps(TENTHS / 10, max_error=0.1).k
    assert (fit.error, fit.exact_error) == (0.1, Fraction(1, 10))
    assert fit.values.tolist() == (whole.values / 10).tolist()
    assert kcenter1d.step_curve(x, fit.k, decimals=1)[-1] == 0.1
    fit.verify(x)

    solution, whole = kcenter1d.cover(x, 0.3, decimals=1), kcenter1d.cover(TENTHS, 3)
    solution = pickle.loads(pickle.dumps(solution))
    assert solution.exact_centers == tuple(center / 10 for center in whole.exact_centers)
    assert solution.boundaries.tolist() == (whole.boundaries / 10).tolist()
    assert (
        solution.certificate["position"].tolist() == (whole.certificate["position"] / 10).tolist()
    )
    assert solution.labels(x).tolist() == whole.labels(TENTHS).tolist()
    assert kcenter1d.curve(x, solution.k, decimals=1)[-1] == solution.radius == whole.radius / 10
    assert solution != whole
    solution.verify(x)


def test_sites_and_existing_centers_are_decimals_but_weights_and_an_axis_are_not():
    data = {"weights": [0.25, 0.25, 0.25], "sites": [0.2, 7], "existing": [1]}
    solution = kcenter1d.solve([0.1, 0.3, 1.1], 1, decimals=1, **data)
    assert (solution.exact_radius, solution.centers.tolist()) == (Fraction(1, 40), [0.2, 1])
    fit = kcenter1d.steps([0.1, 0.3, 5], 2, positions=[0.001, 0.002, 0.003], decimals=1)
    assert (fit.error, fit.extents[1].tolist()) == (0.1, [0.002, 0.003])
    assert fit.labels([0.0025]).tolist() == [0]


@pytest.mark.parametrize(
    ("x", "places", "radius"),
    [
        ([Decimal("123456789.000000001"), Decimal("123456789.000000004")], 9, "1.5e-9"),
        ([0.1, 0.30000000000000004], 17, "0.10000000000000002"),
        (np.array([100.5, 100.7], np.float32), 6, "0.1"),
        (np.array([2**62 + 1, 2**62 + 2], np.uint64), 0, "0.5"),
    ],
)
def test_all_digits_count(x, places, radius):
    assert kcenter1d.solve(x, 1, decimals=places).exact_radius == Fraction(radius)


def test_a_fraction_may_be_finer_than_the_decimals():
    solution = kcenter1d.solve([0.1, 0.4], 1, decimals=1)
    assert kcenter1d.cover([0.1, 0.4], solution.exact_radius, decimals=1).k == 1


@pytest.mark.parametrize(
    ("x", "radius", "options", "message"),
    [
        ([0.1, 0.25], 1, {}, "index 1 is 0.25, which has more places"),
        ([0.1, 0.1 + 0.2], 1, {}, "index 1 is 0.30000000000000004"),
        ([0, Fraction(1, 3)], 1, {}, "index 1 is 1/3"),
        ([0, 1e308], 1, {}, "index 1 .* too large"),
        ([0, 10**18], 1, {}, "index 1 .* too large"),
        ([0, np.nan], 1, {}, "index 1 is not a finite number"),
        ([0], 1, {"sites": [0.25]}, "site at index 0"),
        ([0], 0.3 - 0.2, {}, "radius is 0.09999999999999998"),
        ([0], 1, {"decimals": 19}, "at most 18"),
        ([0], 1, {"decimals": -1}, "negative"),
        (np.array([0], "m8[s]"), 0, {}, "not to durations"),
        ([0.5, 4.5], 1, {"sites": [0.2]}, r"position 4\.5\) .* costs 4\.3"),
    ],
)
def test_what_is_no_such_decimal_is_refused(x, radius, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        kcenter1d.cover(x, radius, **{"decimals": 1} | options)
