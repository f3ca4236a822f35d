"""The libraries' case files, whose exact answers a separate program worked out."""

import csv
import json
import pickle
from fractions import Fraction
from itertools import pairwise
from pathlib import Path

import numpy as np
import pytest

import kcenter1d

ROOT = Path(__file__).parents[3]


def cases(name, crate="kcenter1d"):
    with open(ROOT / "crates" / crate / "tests/cases" / f"{name}.jsonl") as lines:
        return [json.loads(line) for line in lines]


def pick(case, *keys):
    return {key: case[key] for key in keys if key in case}


@pytest.mark.parametrize("name", ["solve", "sites", "outliers"])
def test_centers(name):
    for case in cases(name):
        positions, k = case["positions"], case["k"]
        data = pick(case, "weights", "sites", "existing")
        options = data | pick(case, "outliers")
        solution = kcenter1d.solve(positions, k, **options)
        assert solution.radius == case["radius"]
        assert solution.exact_radius == Fraction(case["exact_radius"])
        if "centers" in case:
            assert solution.centers.tolist() == case["centers"]
        solution.verify(positions, **data)

        costs = [
            Fraction(weight) * abs(Fraction(position) - solution.exact_centers[label])
            for position, weight, label in zip(
                positions, case["weights"], solution.labels(positions), strict=True
            )
        ]
        unserved = [row for row, cost in enumerate(costs) if cost > solution.exact_radius]
        assert solution.outliers.tolist() == unserved

        cover = kcenter1d.cover(positions, solution.exact_radius, **options)
        assert cover.k <= k
        assert cover.exact_radius == solution.exact_radius
        cover.verify(positions, **data)
        if k:
            assert kcenter1d.curve(positions, k, **options)[-1] == case["radius"]


@pytest.mark.parametrize("name", ["steps", "series"])
def test_steps(name):
    for case in cases(name):
        values, data = case["values"], pick(case, "weights", "positions")
        fit = kcenter1d.steps(values, case["k"], **data)
        assert (fit.error, fit.exact_error) == (case["radius"], Fraction(case["exact_radius"]))
        assert fit.values.tolist() == [float(value) for value in fit.exact_values]
        fit.verify(values, **data)
        assert fit.exact_error == max(
            Fraction(weight) * abs(Fraction(value) - fit.exact_values[label])
            for value, weight, label in zip(
                values, case["weights"], fit.labels(case.get("positions")), strict=True
            )
        )
        assert kcenter1d.steps(values, max_error=fit.exact_error, **data) == fit
        assert kcenter1d.step_curve(values, case["k"], **data)[-1] == case["radius"]


@pytest.mark.parametrize("name", ["counts", "groups"])
def test_counts_and_shared_budgets(name):
    for case in cases(name):
        k, lines, limit = case["k"], case["lines"], Fraction(case["limit"])
        data = lines[0]
        if name == "groups":
            rows = ("positions", "weights", "counts")
            data = {key: [cell for line in lines for cell in line[key]] for key in rows}
            data["groups"] = [group for group, line in enumerate(lines) for _ in line["positions"]]
            for key in "sites", "existing":
                if lines[0][key] is not None:
                    data[key] = {group: line[key] for group, line in enumerate(lines)}
        options = data | {"shared": name == "groups"}

        most = pickle.loads(pickle.dumps(kcenter1d.max_cover(k=k, radius=limit, **options)))
        assert most.unserved == case["unserved"] == np.take(data["counts"], most.outliers).sum()
        most.verify(**data)
        options["outliers"] = case["outliers"]
        if case["radius"] is None:
            with pytest.raises(ValueError, match="need"):
                kcenter1d.solve(k=k, **options)
            continue
        solution = pickle.loads(pickle.dumps(kcenter1d.solve(k=k, **options)))
        assert solution.radius == kcenter1d.curve(max_k=k, **options)[-1] == case["radius"]
        assert solution.exact_radius == Fraction(case["exact_radius"])
        solution.verify(**data)
        cover = kcenter1d.cover(radius=solution.exact_radius, **options)
        assert (cover.k <= k, cover.exact_radius) == (True, solution.exact_radius)
        cover.verify(**data)


def test_real_tables():
    for case in cases("real"):
        with open(ROOT / "docs/data" / case["file"], encoding="utf-8") as file:
            rows = list(csv.DictReader(file))
        numbers = [float(row[case["column"]]) for row in rows]
        weights = case["weight"] and [float(row[case["weight"]]) for row in rows]
        if case["command"] == "solve":
            found = kcenter1d.solve(numbers, case["k"], weights=weights).exact_radius
        else:
            found = kcenter1d.steps(numbers, case["k"], weights=weights).exact_error
        assert found == Fraction(case["exact_radius"])


def test_balance():
    for case in cases("balance", "minmax-partition"):
        ends = kcenter1d.balance(case["costs"], case["k"])
        assert (ends.dtype, len(ends), ends[-1]) == (np.intp, case["k"], len(case["costs"]))
        sums = [sum(case["costs"][start:end]) for start, end in pairwise([0, *ends])]
        assert (max(sums), min(sums)) == (case["largest"], case["smallest"])
