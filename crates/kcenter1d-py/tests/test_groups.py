"""`groups`: each alone is a table of its own. `test_cases.py` has the shared budgets."""

import functools
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from test_results import drawn

import kcenter1d

RANDOM = np.random.default_rng(1)
X, WEIGHTS, COUNTS, AXIS = RANDOM.integers([[0], [1], [0], [0]], [[99], [4], [5], [70]], (4, 60))
IDS = np.array([2, 0, 1, *RANDOM.integers(0, 3, 57)])
NAMES = np.array(["A", "$\\b$", "_ç"])[IDS]
KEYS = ["_ç", "A", "$\\b$"]
KM, ROAD = [0, 10, 0, 2, 20], ["A", "A", "B", "B", "A"]

FORMS = {
    "list": list,
    "iterator": iter,
    "numpy": np.array,
    "strided": lambda keys: np.repeat(keys, 2)[::2],
    "pandas": lambda keys: pd.Series(pd.array(keys), index=range(len(keys), 0, -1)),
    "pandas objects": lambda keys: pd.Series(keys, dtype=object),
    "pandas categories": lambda keys: pd.Categorical(keys).add_categories([7]),
    "pandas arrow": lambda keys: pd.Series(pd.arrays.ArrowExtensionArray(pa.array(keys))),
    "pandas frame": lambda keys: pd.DataFrame({"key": pd.array(keys)}),
    "polars": pl.Series,
    "arrow": pa.array,
    "arrow dictionary": lambda keys: pa.chunked_array([keys[:4], keys[4:]]).dictionary_encode(),
}


def alone(question, *arguments, **columns):
    """The answer for each group's rows."""
    return {
        key: question(
            X[key == NAMES],
            *arguments,
            **{name: column[key == NAMES] for name, column in columns.items()},
        )
        for key in KEYS
    }


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("keys", [NAMES, IDS - 1, IDS / 2, IDS + 2**62])
def test_each_form_of_keys_gives_the_same_groups(form, keys):
    keys, form = keys.tolist(), FORMS[form]
    result = kcenter1d.solve(X, 2, groups=form(keys))
    assert list(result.items()) == list(
        zip(keys[:3], alone(kcenter1d.solve, 2).values(), strict=True)
    )
    assert result.labels(X, form(keys)).tolist() == [
        result[key].labels([x])[0] for x, key in zip(X, keys, strict=True)
    ]
    result.verify(X[::-1], form(keys[::-1]))

    holed = [None, *keys[1:]]
    with pytest.raises(ValueError, match="group at index 0 is missing"):
        kcenter1d.solve(X, 2, groups=form(holed))
    result = kcenter1d.solve(X, 2, groups=form(holed), skip_missing=True)
    assert list(result.values()) == list(kcenter1d.solve(X[1:], 2, groups=keys[1:]).values())
    assert result.labels(X, form(holed))[0] == -1


@pytest.mark.parametrize("form", [list, np.array, pd.Series, pl.Series, pa.array])
def test_keys_that_are_equal_are_one_group(form):
    result = kcenter1d.solve(KM, 1, groups=form([0.0, -0.0, np.nan, 1, np.nan]), skip_missing=True)
    assert {key: solution.radius for key, solution in result.items()} == {0: 5, 1: 0}


@pytest.mark.parametrize(
    "form",
    [
        pd.DataFrame,
        pl.DataFrame,
        pa.table,
        lambda table: pl.DataFrame(table).to_struct(),
        lambda table: zip(*table.values(), strict=True),
    ],
)
def test_several_columns_make_tuples(form):
    table = {"road": ROAD, "county": [1, 1, 1, 2, 2]}
    result = kcenter1d.cover(KM, 9, groups=form(table))
    assert (list(result), result["A", 1].radius) == ([("A", 1), ("B", 1), ("B", 2), ("A", 2)], 5)
    table["county"][0] = None
    result = kcenter1d.cover(KM, 9, groups=form(table), skip_missing=True)
    assert result.labels(KM, form(table)).tolist() == [-1, 0, 0, 0, 0]


def test_each_group_alone_is_a_table_of_its_own():
    data = {"weights": WEIGHTS, "counts": COUNTS}
    for question, goal, options in [
        (kcenter1d.solve, [2], {"outliers": "20%"}),
        (kcenter1d.cover, [30], {"outliers": 3}),
        (kcenter1d.max_cover, [2, 15], {}),
    ]:
        result = pickle.loads(pickle.dumps(question(X, *goal, groups=NAMES, **data, **options)))
        expected = alone(functools.partial(question, **options), *goal, **data)
        assert result == expected
        assert result.radius == max(solution.radius for solution in expected.values())
        assert result.k == sum(solution.k for solution in expected.values())
        assert result.unserved == COUNTS[result.outliers].sum() > 0
        for key, solution in expected.items():
            rows = np.flatnonzero(key == NAMES)
            part = pickle.loads(pickle.dumps(result[key]))
            assert part.outliers.tolist() == rows[solution.outliers].tolist()
        result.verify(X, groups=NAMES, **data)
    for curve in kcenter1d.curve, kcenter1d.step_curve:
        np.testing.assert_equal(curve(X, 70, groups=NAMES), alone(curve, 70))


@pytest.mark.parametrize("data", [{}, {"positions": AXIS, "weights": WEIGHTS}])
def test_steps_alone_and_shared(data):
    assert dict(kcenter1d.steps(X, 3, groups=NAMES, **data)) == alone(kcenter1d.steps, 3, **data)
    errors = list(alone(kcenter1d.step_curve, 7, **data).values())
    divisions = [ks for ks in np.ndindex(7, 7, 7) if sum(ks) + 3 == 9]
    least = min(max(map(np.take, errors, ks)) for ks in divisions)

    result = pickle.loads(pickle.dumps(kcenter1d.steps(X, 9, groups=NAMES, shared=True, **data)))
    assert (result.k, result.error, result.unserved) == (9, least, 0)
    result.verify(X, NAMES, **data)
    curve = kcenter1d.step_curve(X, 9, groups=NAMES, shared=True, **data)
    assert (curve[1], curve[8]) == (np.inf, least)
    fewest = kcenter1d.steps(X, max_error=result.exact_error, groups=NAMES, shared=True, **data)
    assert fewest.k == np.argmax(curve <= least) + 1
    fewest.verify(X, NAMES, **data)
    labels = result.labels(data.get("positions"), NAMES)
    fitted = np.array(
        [result[key].exact_values[step] for key, step in zip(NAMES, labels, strict=True)]
    )
    assert (abs(fitted - X) * data.get("weights", 1)).max() == result.exact_error


def test_a_shared_division_does_not_depend_on_the_order_of_the_rows():
    km, road = np.array([0, 2, 0, 2, 0, 2]), np.array(list("AABBCC"))
    results = [
        kcenter1d.solve(km[order], 2, groups=road[order], shared=True, outliers=2)
        for order in (slice(None), slice(None, None, -1), [2, 4, 0, 1, 5, 3])
    ]
    assert results[0] == results[1] == results[2] != kcenter1d.solve(km, 1, groups=road)


def test_a_group_may_get_no_center():
    result = kcenter1d.solve(KM, 1, groups=ROAD, shared=True, outliers=2)
    assert (result["B"].centers.tolist(), result["B"].outliers.tolist()) == ([], [2, 3])
    assert len(result["B"].edges) == 0
    assert result.labels(KM, ROAD).tolist() == [0, 0, -1, -1, 0]
    assert (
        repr(pickle.loads(pickle.dumps(result["B"])))
        == "Solution(k=0, radius=0.0, centers=[], outliers=[2, 3])"
    )
    drawn(lambda ax: result.plot(KM, ROAD, ax=ax))


def test_rows_left_out_keep_their_numbers():
    x, road = [np.nan, np.nan, 0, 7, 2, 50, 9], list("CABABBA")
    result = kcenter1d.solve(
        x, 1, groups=road, outliers=1, weights=[1] * 6 + [None], skip_missing=True
    )
    assert (list(result), result["B"].outliers.tolist()) == (["B", "A"], [5])
    assert result.labels(x, road).tolist() == [-1, -1, 0, 0, 0, 0, -1]
    fits = pickle.loads(pickle.dumps(kcenter1d.steps(x, 2, groups=road, skip_missing=True)))
    assert fits["A"].labels().tolist() == [-1, 0, 1]
    assert fits.labels(groups=road).tolist() == [-1, -1, 0, 0, 0, 1, 1]
    fits.verify(x, road)


def test_sites_are_by_key_and_bring_their_unit_or_type():
    days, sites = np.array(KM, "M8[D]"), {"B": np.array([6], "M8[h]"), "A": np.array([9], "M8[D]")}
    result = kcenter1d.solve(days, 1, groups=ROAD, sites=sites)
    assert (result.radius, result["B"].exact_radius) == (np.timedelta64(11, "D"), 42)
    result.verify(days[::-1], ROAD[::-1], sites=sites)
    assert np.isnat(kcenter1d.curve(days, 2, groups=ROAD, shared=True)).tolist() == [True, False]
    with pytest.warns(UserWarning, match="existing names groups that have no points: ..C"):
        result = kcenter1d.solve(
            KM, 0, groups=ROAD, existing={"A": [2**60 + 1], "B": [0.5], "C": [1]}
        )
    assert (result.exact_radius, result["B"].radius) == (2**60 + 1, 1.5)
    assert kcenter1d.solve([0.1, 0.3], 1, groups=[1, 1], decimals=1).exact_radius == Fraction(1, 10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: kcenter1d.solve(KM, 2, shared=True), "needs groups"),
        (lambda: kcenter1d.solve([], 2, groups=[]), "no points"),
        (lambda: kcenter1d.solve(KM, 2, groups=ROAD[1:]), "5 positions but 4 groups"),
        (lambda: kcenter1d.solve(KM, 2, groups="AABBA"), "not str"),
        (lambda: kcenter1d.solve(set(X[:5]), 2, groups=ROAD), "a set has none"),
        (lambda: kcenter1d.solve(KM, 2, groups=[[1]] * 5), "a string, a number or a tuple"),
        (lambda: kcenter1d.solve(KM, 1, groups=ROAD, shared=True), r"\b2\b"),
        (lambda: kcenter1d.solve(KM, 1, groups=ROAD, sites=[1]), "must be a mapping"),
        (lambda: kcenter1d.solve(KM, 1, groups=ROAD, sites={"A": [1]}), "group 'B': .* sites"),
        (lambda: kcenter1d.cover(KM, 9, groups=ROAD, sites={"A": [1], "B": [1]}), "'A': .*index 4"),
        (lambda: kcenter1d.steps([1, 2, np.inf], 1, groups=[1, 2, 2]), "value at index 2"),
        (lambda: kcenter1d.solve(KM, 1, groups=ROAD).labels([1, 2], ["A", "C"]), "index 1 is none"),
        (lambda: kcenter1d.solve(KM, 1, groups=ROAD).labels([1, np.nan], ["A", "B"]), "index 1"),
        (lambda: kcenter1d.solve(KM, 1, groups=ROAD).labels([1], ROAD), "1 positions but 5"),
        (lambda: kcenter1d.steps(KM, 1, groups=ROAD).labels(groups=["A"]), "that were fitted"),
        (lambda: kcenter1d.steps(KM, 1, groups=ROAD).labels(), "needs them here too"),
    ],
)
def test_a_bad_argument_is_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


@pytest.mark.parametrize("question", [kcenter1d.solve, kcenter1d.steps])
@pytest.mark.parametrize(
    ("km", "road", "message"),
    [
        ([0, 10, 0, 9, 20], ROAD, "group 'B': .* index 3"),
        ([*KM, 1], [*ROAD, "C"], "no group 'C'"),
        ([0, 10, 20], ["A"] * 3, "no group 'B'"),
    ],
)
def test_verify_refutes_other_data(question, km, road, message):
    with pytest.raises(kcenter1d.VerifyError, match=message):
        question(KM, 4, groups=ROAD, shared=True).verify(km, road)


def test_plots_name_the_groups_and_show_the_worst_of_many():
    ax = drawn(lambda ax: kcenter1d.solve(X, 2, groups=NAMES).plot(X, NAMES, ax=ax))
    assert [label.get_text() for label in ax.get_yticklabels()] == ["_ç", "A", r"\$\b\$"]
    assert ax.collections[2].get_offsets().tolist() == [[x, -1] for x in X[NAMES == "A"]]
    values, keys = np.arange(24) ** 2, np.arange(24) // 2
    ax = drawn(lambda ax: kcenter1d.steps(values, 1, groups=keys).plot(values, keys, ax=ax))
    assert ax.get_title() == "the worst 10 of 12 groups"
    assert [int(text.get_text()) for text in ax.get_legend().texts] == list(range(11, 1, -1))
    assert ax.lines[0].get_ydata().tolist() == [484, 529]
