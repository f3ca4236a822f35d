"""`skip_missing`: the answer is that of the other rows, and indices are those of the input."""

import datetime
import pickle
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import kcenter1d

NAN = np.nan
HOLED = [None, 1, 4, None, None, 900, 11, 15, None]
KEPT = [1, 2, 5, 6, 7]

#: Each keeps 64-bit integers exact beside a null.
FORMS = {
    "list": list,
    "NaN among integers": lambda x: [NAN if cell is None else cell for cell in x],
    "decimals": lambda x: [Decimal("NaN" if cell is None else cell) for cell in x],
    "masked": lambda x: np.ma.masked_equal([cell or 0 for cell in x], 0),
    "pandas": lambda x: pd.Series(x, dtype="Int64"),
    "pandas categories": lambda x: pd.Series(x, dtype="Int64").astype("category"),
    "pandas arrow": lambda x: pd.Series(x, dtype="int64[pyarrow]"),
    "polars": pl.Series,
    "polars 128": lambda x: pl.Series(x, dtype=pl.Int128),
    "arrow": pa.array,
    "arrow dictionary": lambda x: pa.chunked_array([x[:4], x[4:]]).dictionary_encode(),
    "arrow null in the dictionary": lambda x: pa.array(x).dictionary_encode("encode"),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("base", [0, 2**62])
def test_each_form_of_null_is_left_out(form, base):
    cells = [cell and cell + base for cell in HOLED]
    column = FORMS[form](cells)
    solution = kcenter1d.solve(column, 2, outliers=1, skip_missing=True)
    solution = pickle.loads(pickle.dumps(solution))
    assert solution == kcenter1d.solve([cells[row] for row in KEPT], 2, outliers=1)
    assert solution.outliers.tolist() == [5]
    assert solution.labels(column).tolist() == [-1, 0, 0, -1, -1, 1, 1, 1, -1]
    solution.verify(column)


@pytest.mark.parametrize("form", [np.array, pd.Series, pl.Series, pa.array, list])
def test_missing_times_are_left_out(form):
    times = form(np.array(["NaT", 0, 4, "NaT", 10], "M8[ms]"))
    solution = kcenter1d.cover(times, datetime.timedelta(milliseconds=2), skip_missing=True)
    assert solution.labels(times).tolist() == [-1, 0, 0, -1, 1]


def test_a_row_goes_if_any_of_its_cells_is_missing():
    x, weights = [0, 50, NAN, 4, 90], [1, NAN, 1, 1, None]
    solution = kcenter1d.solve(x, 1, weights=weights, sites=[NAN, 3, 50], skip_missing=True)
    assert solution == kcenter1d.solve([0, 4], 1, weights=[1, 1], sites=[3, 50])
    assert pickle.loads(pickle.dumps(solution)).labels(x).tolist() == [0, -1, -1, 0, -1]
    assert solution.labels([0, 51, NAN, 4, 90]).tolist() == [0, 0, -1, 0, 0]
    assert kcenter1d.curve(x, 2, weights=weights, skip_missing=True).tolist() == [2, 0]


def test_a_share_is_of_the_rows_that_are_left():
    for share, unserved in ("19.9%", 0), ("20%", 3):
        solution = kcenter1d.solve(HOLED, 1, counts=[3] * 9, outliers=share, skip_missing=True)
        assert solution.unserved == unserved


def test_a_fit_counts_the_rows_of_the_input():
    fit = kcenter1d.steps(HOLED, 3, skip_missing=True)
    assert fit.labels().tolist() == [-1, 0, 0, -1, -1, 1, 2, 2, -1]
    assert [extent.tolist() for extent in fit.extents] == [[1, 5, 6], [2, 5, 7]]
    assert fit.ends.tolist() == [3, 6, 8]
    clean = kcenter1d.steps([HOLED[row] for row in KEPT], 3)
    assert fit.certificate.tolist() == np.take(KEPT, clean.certificate).tolist()
    fit.verify(HOLED)
    assert kcenter1d.step_curve(HOLED, 3, skip_missing=True)[-1] == fit.error == 2


def test_a_fit_along_positions_labels_the_rows_left_out():
    values, at = [1, NAN, 2, 9, 9], [10, 20, 30, NAN, 50]
    fit = kcenter1d.steps(values, 2, positions=at, skip_missing=True)
    assert fit.labels(at).tolist() == [0, -1, 0, -1, 1]
    assert fit.labels([20, NAN]).tolist() == [0, -1]
    fit.verify(values, positions=at)


@pytest.mark.parametrize(
    ("x", "options", "message"),
    [
        ([NAN, NAN], {}, "no points"),
        ([NAN, 1, np.inf], {}, "position at index 2"),
        ([None, 1, "2"], {}, "position at index 2"),
        ([NAN, 1, 2.55], {"decimals": 1}, "position at index 2"),
        ([NAN, 1, 2], {"weights": [1, 1, -1]}, "weight at index 2"),
        ([NAN, 1, 2], {"counts": [1, 1, -1]}, "count at index 2"),
        ([NAN, 1, 2], {"weights": [1, 1]}, "3 positions but 2 weights"),
        ([NAN, NAN, 2], {"sites": [NAN, np.inf]}, "site at index 1"),
        ([NAN, 1, 9], {"sites": [1]}, "point at index 2"),
    ],
)
def test_other_faults_remain_errors_with_their_index_in_the_input(x, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        kcenter1d.cover(x, 1, skip_missing=True, **options)


def test_verify_names_the_row_of_the_input():
    with pytest.raises(kcenter1d.VerifyError, match="index 3"):
        kcenter1d.solve([NAN, 0, 2], 1, skip_missing=True).verify([0, NAN, NAN, 3, 2])
    with pytest.raises(kcenter1d.VerifyError, match=r"value at index 3 .* that at index 1"):
        kcenter1d.steps([NAN, 0, 9], 2, skip_missing=True).verify([NAN, NAN, 0, 8])
