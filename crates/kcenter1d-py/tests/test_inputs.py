"""Every form of a column gives the answer of a clean array."""

import array
import tracemalloc
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import kcenter1d

NUMBERS = [31, 4, 0, 40, 10, 77, 4, 90]
OTHERS = [3, 1, 2, 1, 5, 2, 4, 1]


def unaligned(numbers, dtype):
    moved = np.zeros(8 * len(numbers) + 1, np.uint8)[1:].view(dtype)
    moved[:] = numbers
    assert not moved.flags.aligned
    return moved


FORMS = {
    "list": list,
    "tuple": tuple,
    "iterator": iter,
    "rows": lambda x: [[number] for number in x],
    "mixed": lambda x: [float(x[0]), np.int8(x[1]), Fraction(x[2]), Decimal(x[3]), *x[4:]],
    "array module": lambda x: array.array("h", x),
    "memoryview": lambda x: memoryview(array.array("d", x)),
    **{
        f"dtype {dtype}": lambda x, dtype=dtype: np.array(x, dtype)
        for dtype in [*"bBhHiIlLqQefdgO", ">f8", ">i8", ">u8", ">f4"]
    },
    "strided": lambda x: np.repeat(np.array(x, float), 3)[::3],
    "reversed": lambda x: np.array(x[::-1])[::-1],
    "unaligned floats": lambda x: unaligned(x, np.float64),
    "unaligned integers": lambda x: unaligned(x, np.int64),
    "read-only": lambda x: np.frombuffer(np.array(x, float).tobytes()),
    "field": lambda x: np.array([(1, number) for number in x], "i1, f8")["f1"],
    "(n, 1)": lambda x: np.array(x).reshape(-1, 1),
    "(n, 1) of a table": lambda x: np.column_stack([x, x[::-1]])[:, :1],
    "nothing masked": lambda x: np.ma.array(x, mask=False),
    "pandas": lambda x: pd.Series(x, index=range(len(x), 0, -1)),
    "pandas index": pd.Index,
    "pandas nullable": lambda x: pd.Series(x, dtype="Int64"),
    "pandas categories": lambda x: pd.Series(x, dtype="category"),
    "pandas frame": lambda x: pd.DataFrame({"x": x}),
    "polars": pl.Series,
    "polars chunks": lambda x: pl.concat([pl.Series(x[:3]), pl.Series(x[3:])], rechunk=False),
    "polars decimals": lambda x: pl.Series(x).cast(pl.Decimal(10, 2)),
    "polars frame": lambda x: pl.DataFrame({"x": x}),
    "polars struct": lambda x: pl.DataFrame({"x": x}).to_struct(),
    "pandas arrow": lambda x: pd.Series(x, dtype="int32[pyarrow]"),
    "arrow": pa.array,
    "arrow slice": lambda x: pa.array([None, *x])[1:],
    "arrow chunks": lambda x: pa.chunked_array([x[:3], x[3:]]).dictionary_encode(),
    "arrow table": lambda x: pa.table({"x": x}),
    "arrow batch": lambda x: pa.record_batch({"x": x}),
}


def answers(form):
    solution = kcenter1d.solve(form(NUMBERS), 3, weights=form(OTHERS))
    return [
        solution,
        solution.labels(form(NUMBERS)).tolist(),
        kcenter1d.solve(NUMBERS, 2, sites=form([5, 70, 33, 20]), existing=form([1, 2, 3, 88])),
        kcenter1d.cover(form(NUMBERS), 9, discrete=True),
        kcenter1d.curve(form(NUMBERS), 4).tolist(),
        kcenter1d.steps(form(NUMBERS), 3, weights=form(OTHERS), positions=form(OTHERS)),
        kcenter1d.balance(form(NUMBERS), 3).tolist(),
    ]


@pytest.mark.parametrize("form", FORMS)
def test_a_form_gives_the_answers_of_a_clean_array(form):
    assert answers(FORMS[form]) == answers(lambda x: np.array(x, float))


def test_booleans_and_broadcast_numbers_are_weights():
    assert kcenter1d.solve([0, 2, 50], 1, weights=np.array([True, True, False])).radius == 1
    assert kcenter1d.solve([0, 2, 50], 1, weights=np.broadcast_to(2.0, 3)).radius == 50


@pytest.mark.parametrize("base", [2**53, 2**63 - 9, -(2**63), 2**64 - 9])
@pytest.mark.parametrize(
    "form",
    [
        list,
        np.array,
        pd.Series,
        lambda x: pd.Series(x).convert_dtypes(),
        lambda x: pl.Series(x, dtype=pl.Int128),
        lambda x: np.array(x, object),
        lambda x: [Decimal(number) for number in x],
    ],
)
def test_64_bit_integers_stay_exact(base, form):
    positions = [base + 1, base + 2, base + 7]
    solution = kcenter1d.solve(form(positions), 2)
    assert solution.exact_centers == (base + Fraction(3, 2), base + 7)
    assert solution.certificate["position"].tolist() == positions
    assert solution.labels(form([base + 4, base + 5])).tolist() == [0, 1]


@pytest.mark.skipif(np.finfo(np.longdouble).nmant < 63, reason="long doubles are doubles here")
def test_64_bit_integers_stay_exact_in_long_doubles():
    assert kcenter1d.solve(np.array([2**62 + 1, 2**62 + 3]).astype(np.longdouble), 1).radius == 1


@pytest.mark.parametrize(
    "positions",
    [[0.5, 2**53 + 1], [-1, 2**64 - 1], [np.int64(-1), np.uint64(2**63 + 1)], [0, 2**70]],
)
def test_a_list_that_no_dtype_holds_stays_exact(positions):
    low, high = Fraction(float(positions[0])), int(positions[1])
    assert kcenter1d.solve(positions, 1).exact_radius == (high - low) / 2
    assert kcenter1d.solve([0, 2], 1, weights=[high, high], sites=[0]).exact_radius == 2 * high


@pytest.mark.parametrize("positions", [[0, 2**60 + 1], [0.0, 2.0**60], np.array([0, 9], np.uint64)])
@pytest.mark.parametrize("site", [3, 2.5, -1, 2**59 + 1, 2**63 + 1, 1e300])
def test_sites_and_existing_centers_keep_their_own_type(positions, site):
    radius = max(abs(int(position) - Fraction(site)) for position in positions)
    assert kcenter1d.solve(positions, 1, sites=[site], existing=[]).exact_radius == radius
    assert kcenter1d.solve(positions, 0, existing=[site]).exact_radius == radius


@pytest.mark.parametrize("dtype", ["float64", "int64", "datetime64[ns]"])
@pytest.mark.parametrize("form", [np.asarray, pd.Series, lambda x: x.reshape(-1, 1)])
def test_contiguous_arrays_are_not_copied(dtype, form):
    positions, weights = form(np.arange(20_000).astype(dtype)), form(np.ones(20_000))
    kcenter1d.solve(positions[:9], 2)
    tracemalloc.start()
    kcenter1d.solve(positions, 2, weights=weights)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 20_000


@pytest.mark.parametrize(
    "radius",
    [2, 2.0, np.float32(2), np.int8(2), Fraction(2), Decimal(2), np.array(2.0), pa.scalar(2)],
)
def test_a_limit_is_any_real_number(radius):
    assert kcenter1d.cover([0, 4, 9], radius).k == 2
    assert kcenter1d.steps([0, 4, 9], max_error=radius).k == 2


def test_a_limit_is_taken_exactly():
    third = {"positions": [0, 1], "weights": [1, 2]}
    assert kcenter1d.cover(radius=Fraction(2, 3), **third).k == 1
    assert kcenter1d.cover(radius=2 / 3, **third).k == 2
    assert kcenter1d.cover(radius=10**400, **third).k == 1
    assert kcenter1d.cover(radius=Fraction(1, 10**400), **third).k == 2


@pytest.mark.parametrize(
    ("share", "outliers"), [("0%", 0), ("2.9%", 29), (".19 %", 1), ("57%", 570)]
)
def test_a_share_of_outliers_is_rounded_down_exactly(share, outliers):
    x = np.arange(1000)
    assert kcenter1d.solve(x, 1, outliers=share) == kcenter1d.solve(x, 1, outliers=outliers)
