"""The examples in the docstrings and in the manual run as written."""

import doctest
import subprocess
import sys
from pathlib import Path

import numpy
import pytest

import kcenter1d
from kcenter1d.sklearn import KCenter, KCenterDiscretizer

PACKAGE = Path(__file__).parents[1]


@pytest.mark.parametrize(
    "documented",
    [
        kcenter1d,
        KCenter,
        KCenterDiscretizer,
        *(getattr(kcenter1d, name) for name in kcenter1d.__all__),
    ],
)
def test_docstrings(documented):
    finder = doctest.DocTestFinder(recurse=documented is not kcenter1d)
    runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
    for test in finder.find(
        documented, module=False, globs={"kcenter1d": kcenter1d, "numpy": numpy}
    ):
        runner.run(test)
    assert runner.failures == 0
    assert runner.tries > 0 or documented is kcenter1d.VerifyError


@pytest.mark.parametrize("page", ["README.md", "../../docs/python.md"])
def test_pages(page, monkeypatch):
    monkeypatch.chdir(PACKAGE.parents[1])
    failed, tried = doctest.testfile(str(PACKAGE / page), module_relative=False, encoding="utf-8")
    assert failed == 0 < tried


def test_the_package_needs_only_numpy():
    script = "import sys, kcenter1d; print(kcenter1d.solve([1], 1), *sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"matplotlib", "pandas", "polars", "pyarrow", "sklearn"} & set(loaded)
