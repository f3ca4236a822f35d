"""`kcenter1d.tree`: its forms of input, its answers and its errors."""

import dataclasses
import doctest
import json
import pickle
import random
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import kcenter1d
from kcenter1d import tree

ROOT = Path(__file__).parents[3]
LINES = (ROOT / "crates/kcenter-tree/tests/cases/trees.jsonl").read_text().splitlines()
NEWICK = "((A:0.1,B:0.2)90:0.3,(C:0.4,D:0.1)inner:0.1);"


@pytest.mark.parametrize("case", list(map(json.loads, LINES)), ids=lambda case: case["name"])
def test_stored_cases(case):
    parents = [None if parent < 0 else parent for parent in case["parents"]]
    edges = list(range(len(parents))), parents, list(map(Decimal, case["lengths"]))
    options = {key: case[key] for key in ("sites", "existing")}
    options["weights"] = dict(enumerate(case["weights"]))
    solution = tree.solve(edges, case["k"], **options)
    assert solution.exact_radius == Fraction(case["exact_radius"])
    solution.verify(edges, **options)
    assert tree.curve(edges, case["k"], **options)[-1] == solution.radius
    if case["count"] is None:
        with pytest.raises(ValueError, match="no site serves"):
            tree.cover(edges, Fraction(case["limit"]), **options)
    else:
        assert tree.cover(edges, Fraction(case["limit"]), **options).k == case["count"]


def test_a_path_has_the_radius_of_the_line():
    rng = np.random.default_rng(1)
    for k in range(1, 20):
        gaps, weights = rng.integers(0, 5, 59), rng.integers(1, 6, 60)
        edges, discrete = (np.arange(59), np.arange(1, 60), gaps), k % 2 == 0
        line = kcenter1d.solve(np.cumsum([0, *gaps]), k, weights=weights, discrete=discrete)
        path = tree.solve(edges, k, points=range(60), weights=weights, discrete=discrete)
        assert path.exact_radius == line.exact_radius


def test_every_form_of_edges_gives_the_same_answer():
    columns = {"link": [1, 2, 3, 4], "to": [3, 3, 4, None], "km": [0.1, 0.2, 0.7, None]}
    rows = list(zip(*columns.values(), strict=True))
    expected = tree.solve(rows, 1)
    assert expected.centers == (tree.Center(3, 4, 0.25, 4, 0.45, False),)
    for edges in [
        tuple(columns.values()),
        tuple(np.array(column, np.float32) for column in columns.values()),
        tuple(rows),
        iter(rows[::-1]),
        np.array(rows, float),
        pd.DataFrame(columns),
        pd.DataFrame(columns).convert_dtypes(),
        pl.DataFrame(columns),
        pa.table(columns),
    ]:
        assert tree.solve(edges, 1) == expected


def test_the_river_in_any_order():
    river = pd.read_csv(ROOT / "docs/data/lower-colorado.csv")
    edges = river[["link", "to", "metres"]]
    solution = tree.solve(edges, 76)
    assert solution.exact_radius == Fraction(132335, 2)
    turned = [(b, a, length) for a, b, length in edges.itertuples(index=False)]
    random.Random(1).shuffle(turned)
    assert tree.solve(turned, 76) == solution
    gauged = tree.solve(edges, 0, existing=river.link[river.gauge.notna()])
    assert [center.existing for center in gauged.centers] == [True] * 76
    assert np.bincount(gauged.labels).tolist() == [center.count for center in gauged.centers]


def test_a_solution_names_its_nodes_and_pickles():
    solution = tree.solve(NEWICK, 1, sites=["90", "D"], existing=["inner"])
    assert solution.centers == (("90", None, 0, 2, 0.2, False), ("inner", None, 0, 2, 0.4, True))
    assert solution.points == ("A", "B", "C", "D")
    assert pickle.loads(pickle.dumps(solution)) == solution
    assert repr(tree.solve(NEWICK, 1)) == "Solution(k=1, radius=0.5, centers=[6])"


def test_verify_refuses_another_tree_and_changed_figures():
    solution = tree.cover(NEWICK, 0.3, discrete=True)
    solution.verify(NEWICK, discrete=True)
    for other in [
        NEWICK.replace("0.2", "0.3"),
        NEWICK.replace("0.2", "0.1"),
        NEWICK.replace("A", "Z"),
        "(A:1,B:1);",
    ]:
        with pytest.raises(kcenter1d.VerifyError):
            solution.verify(other, discrete=True)
    for change in [
        {"k": 2},
        {"exact_radius": Fraction(1, 4)},
        {"centers": solution.centers[1:]},
        {"labels": solution.labels[::-1]},
    ]:
        with pytest.raises(kcenter1d.VerifyError):
            dataclasses.replace(solution, **change).verify(NEWICK, discrete=True)


@pytest.mark.parametrize(
    ("edges", "options", "message"),
    [
        ("(A:1,B:-1);", {}, "column 8: the length `-1` of `B` is negative; negative_as_zero"),
        ("tree.nwk", {}, "no Newick tree"),
        ([(1, 2, 1), (2, 3, -1)], {}, "-1 at index 1 is negative; negative_as_zero"),
        ([(1, 2, 1), (2, 3, np.nan)], {}, "length at index 1 is missing"),
        ([(1, 2, np.inf)], {}, "inf at index 0 is not a number"),
        ([(None, 2, 1)], {}, "first node at index 0 is missing"),
        ([(1, 2, 1), (2, 3, 1), (3, 1, 1)], {}, "between `3` and `1` closes a cycle"),
        ([(1, 2, 1), (3, 4, 1)], {}, "k is 1 and must be at least 2"),
        ([(1, 2)], {}, "edges must be rows"),
        ([], {}, "edges must be rows"),
        (([1], [2, 3], [1]), {}, "edges must be rows"),
        (
            NEWICK,
            {"points": ["A", "a"]},
            "points, at index 1: the tree has no node `a`, but it has `A`",
        ),
        (NEWICK, {"points": ["A", "A"]}, "`A` is a point twice"),
        (NEWICK, {"weights": {"A": -2}}, "weight -2 at index 0 is negative"),
        (NEWICK, {"weights": {"A": 1}, "points": ["B"]}, "weights has none for 'B'"),
        (NEWICK, {"weights": [1, 2, 3, 4]}, "give the points"),
        (NEWICK, {"weights": [1, 2], "points": ["A"]}, "1 points but 2 weights"),
        (NEWICK, {"sites": []}, "has no site"),
        (NEWICK, {"sites": ["A"], "discrete": True}, "either"),
    ],
)
def test_bad_input_is_named(edges, options, message):
    with pytest.raises(ValueError, match=message):
        tree.solve(edges, 1, **options)


def test_other_bad_arguments():
    assert tree.solve("(A:1,B:-1);", 1, negative_as_zero=True).radius == 0.5
    assert tree.curve([(1, 2, 1), (3, 4, 3)], 5).tolist() == [np.inf, 1.5, 0.5, 0, 0]
    for radius, message in [(-1, "negative"), (np.nan, "not a finite number")]:
        with pytest.raises(ValueError, match=message):
            tree.cover(NEWICK, radius)
    with pytest.raises(TypeError, match="sites must be a list"):
        tree.solve(NEWICK, 1, sites="AB")


def test_the_examples_run_as_written():
    page = doctest.testfile(str(ROOT / "docs/trees.md"), module_relative=False, encoding="utf-8")
    for failed, tried in [page, doctest.testmod(tree, extraglobs={"kcenter1d": kcenter1d})]:
        assert failed == 0 < tried


def test_a_tuple_of_tuples_is_rows_or_columns_and_never_a_guess():
    rows = [("a", "b", 5), ("b", "c", 6), ("c", "d", 7), ("d", "e", 2)]
    for count, radius in (3, 9), (4, 10):
        for edges in tuple(rows[:count]), tuple(zip(*rows[:count], strict=True)):
            assert tree.solve(edges, 1).radius == radius
    with pytest.raises(ValueError, match="rows or columns"):
        tree.solve(((1, 2, 5), (2, 3, 6), (3, 4, 7)), 1)
