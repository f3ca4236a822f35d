"""Bad input raises `ValueError` or `TypeError`, and says where it is."""

import datetime
import sys
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import kcenter1d

GOOD = [1, 2, 3, 4]
DAY = datetime.date(2024, 1, 1)

#: Each has its fault at index 2.
BAD = [
    [1, 2, np.nan, 4],
    np.array([1, 2, -np.inf, 4], np.float32),
    [1, 2, None, 4],
    [1, 2, "3", 4],
    [1, 2, 3j, 4],
    [1, 2, [3, 3], 4],
    [[1], [2], [3, 3], [4]],
    [1, 2, DAY, 4],
    [1, 2, np.timedelta64(3, "s"), 4],
    [1, 2, 2**64 + 1, 4],
    [1, 2, 10**400, 4],
    [1, 2, Decimal("sNaN"), 4],
    [1, 2, np.ma.masked, 4],
    np.ma.array(GOOD, mask=[0, 0, 1, 0]),
    pd.Series([1, 2, None, 4], dtype="Int64"),
    pd.Series([1, 2, pd.NA, 4]),
    pl.Series([1, 2, None, 4]),
    np.array([1, 2, "NaT", 4], "timedelta64[s]"),
    pd.Series(pd.to_datetime(["2024-01-01", "2024-01-02", None, "2024-01-04"], utc=True)),
    pl.Series([DAY, DAY, None, DAY]),
    [DAY, DAY, pd.NaT, DAY],
    pa.array([1, 2, None, 4]),
    pa.chunked_array([[1, 2, None, 4]]).dictionary_encode(),
    pa.table({"x": pa.array([1.0, 2, None, 4]).dictionary_encode()}),
    pa.RunEndEncodedArray.from_arrays([2, 3, 4], [1, None, 4]),
    pd.Series(pd.arrays.ArrowExtensionArray(pa.array([1, 2, None, 4]).dictionary_encode())),
    pd.Series([1, 2, None, 4], dtype="category"),
]

LABELS = [
    ("position", lambda bad: kcenter1d.solve(GOOD, 2).labels(bad)),
    ("position", lambda bad: kcenter1d.steps(GOOD, 2, positions=GOOD).labels(bad)),
]
PLACES = [
    *LABELS,
    ("value", lambda bad: kcenter1d.step_curve(bad, 2)),
    ("position", lambda bad: kcenter1d.solve(bad, 2)),
    ("weight", lambda bad: kcenter1d.cover(GOOD, 2, weights=bad)),
    ("count", lambda bad: kcenter1d.max_cover(GOOD, 1, 2, counts=bad)),
    ("site", lambda bad: kcenter1d.curve(GOOD, 2, sites=bad)),
    ("existing center", lambda bad: kcenter1d.solve(GOOD, 2, existing=bad, outliers=1)),
    ("position", lambda bad: kcenter1d.solve(GOOD, 2).verify(bad)),
    ("value", lambda bad: kcenter1d.steps(bad, 2)),
    ("position", lambda bad: kcenter1d.steps(GOOD, 2, positions=bad)),
    ("cost", lambda bad: kcenter1d.balance(bad, 2)),
]


@pytest.mark.parametrize("bad", BAD)
def test_a_bad_entry_is_named_with_its_index(bad):
    for name, call in PLACES:
        with pytest.raises((ValueError, TypeError), match=rf"{name}.* (index|item) 2\b"):
            call(bad)


@pytest.mark.parametrize(
    "bad",
    [
        5,
        "1234",
        {1: 2},
        np.ones(4, complex),
        np.zeros(4, "f8, f8"),
        np.array(["1", "2", "3", "4"]),
        pd.DataFrame({"a": GOOD, "b": GOOD}),
        pl.DataFrame({"a": GOOD, "b": GOOD}),
        pa.table({"a": GOOD, "b": GOOD}),
        pa.array(pd.period_range("2024", periods=4, freq="M")),
    ],
)
def test_what_is_no_column_of_numbers_is_refused(bad):
    for name, call in PLACES:
        with pytest.raises((ValueError, TypeError), match=name):
            call(bad)


@pytest.mark.parametrize("shape", [(2, 2), (1, 4), (4, 1, 1)])
def test_only_labels_take_other_shapes(shape):
    for name, call in PLACES:
        if (name, call) not in LABELS:
            with pytest.raises(ValueError, match=f"{name}, of shape"):
                call(np.ones(shape))


@pytest.mark.parametrize("form", [set, frozenset])
def test_a_set_is_refused_just_where_order_matters(form):
    numbers = form(GOOD)
    for call in (
        lambda: kcenter1d.solve(numbers, 2, weights=GOOD),
        lambda: kcenter1d.solve(GOOD, 2, weights=numbers),
        lambda: kcenter1d.solve(numbers, 2, counts=GOOD),
        lambda: kcenter1d.solve(GOOD, 2, groups=numbers),
        lambda: kcenter1d.solve(GOOD, 2).labels(numbers),
        lambda: kcenter1d.steps(numbers, 2),
        lambda: kcenter1d.steps(GOOD, 2, positions=numbers),
        lambda: kcenter1d.balance(numbers, 2),
    ):
        with pytest.raises(TypeError, match="a set has none"):
            call()
    kcenter1d.solve(numbers, 1, sites=numbers, existing=form([1])).verify(
        numbers, sites=numbers, existing=[1]
    )
    people = {0: 1, 3: 2}
    assert kcenter1d.solve(people.keys(), 1, weights=people.values()).centers.tolist() == [2]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: kcenter1d.solve([], 1), "no points"),
        (lambda: kcenter1d.curve([], 1), "no points"),
        (lambda: kcenter1d.solve(GOOD, 0), "k must be at least 1"),
        (lambda: kcenter1d.curve(GOOD, 0), "k must be at least 1"),
        (lambda: kcenter1d.solve(GOOD, -1), "k is negative"),
        (lambda: kcenter1d.solve(GOOD, 10**30), "k is too large"),
        (lambda: kcenter1d.solve(GOOD, 2.0), "k must be an integer"),
        (lambda: kcenter1d.solve(GOOD, 1, outliers=0.1), "outliers must be an integer"),
        (lambda: kcenter1d.solve(GOOD, 1, counts=[1, 1, 0.5, 1]), "index 2 is 0.5"),
        (lambda: kcenter1d.solve(GOOD, 1, counts=[2**62] * 4, outliers="1%"), "add up"),
        (lambda: kcenter1d.solve(GOOD, 1, outliers="5"), "or a share"),
        (lambda: kcenter1d.solve(GOOD, 1, outliers="100.1%"), "or a share"),
        (lambda: kcenter1d.cover(GOOD, np.ma.array(2, mask=True)), "radius is missing"),
        (lambda: kcenter1d.solve(GOOD, 1, weights=[1, 1, -1, 1]), "index 2 is -1"),
        (lambda: kcenter1d.solve(GOOD, 1, weights=[1]), "4 positions but 1 weights"),
        (lambda: kcenter1d.solve([1], 1, weights=[DAY]), "weights must be numbers"),
        (lambda: kcenter1d.solve(GOOD, 1, sites=[]), "sites is empty"),
        (lambda: kcenter1d.solve(GOOD, 1, sites=[1], discrete=True), "one or the other"),
        (lambda: kcenter1d.solve([0, 1e300], 1, weights=[1e300] * 2), "too large"),
        (lambda: kcenter1d.cover(GOOD, -1), "radius is -1"),
        (lambda: kcenter1d.cover(GOOD, np.nan), "not a finite number"),
        (lambda: kcenter1d.cover(GOOD, np.inf), "not a finite number"),
        (lambda: kcenter1d.cover(GOOD, "1"), "must be a number or a duration"),
        (lambda: kcenter1d.cover(GOOD, 1, sites=[1]), "no site serves the point at index 3"),
        (lambda: kcenter1d.steps(GOOD), "either k or max_error"),
        (lambda: kcenter1d.steps(GOOD, 1, max_error=1), "either k or max_error"),
        (lambda: kcenter1d.steps(GOOD, 1, weights=[1]), "4 values but 1 weights"),
        (lambda: kcenter1d.steps(GOOD, 1, positions=[1]), "4 values but 1 positions"),
        (lambda: kcenter1d.steps(GOOD, max_error=1, positions=[0] * 4), "share a step"),
        (lambda: kcenter1d.steps(GOOD, 1).labels(GOOD), "without positions"),
        (lambda: kcenter1d.steps(GOOD, 1, positions=GOOD).verify(GOOD), "along positions"),
        (lambda: kcenter1d.balance(GOOD, 5), "only 4"),
        (lambda: kcenter1d.balance([1, -1], 1), "item 1 is negative"),
        (lambda: kcenter1d.balance([0.5, 2**53 + 1], 1), "index 1 is no float64"),
        (lambda: kcenter1d.balance([DAY], 1), "not dates"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_huge_counts_take_no_memory_or_raise():
    huge = sys.maxsize
    for options in {}, {"existing": [9]}, {"sites": [0, 9]}:
        for outliers in 0, 1, huge:
            kcenter1d.solve(GOOD, huge, outliers=outliers, **options).verify(GOOD, **options)
    assert kcenter1d.solve(GOOD, 1, outliers=huge).radius == 0
    kcenter1d.steps(GOOD, huge).verify(GOOD)
    assert kcenter1d.curve(GOOD, 6).tolist() == [1.5, 0.5, 0.5, 0, 0, 0]
    with pytest.raises((MemoryError, ValueError)):
        kcenter1d.curve(GOOD, huge)
