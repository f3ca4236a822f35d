"""Labels keep their shape, and `edges` cut data as they do."""

import numpy as np
import pandas as pd
import pytest

import kcenter1d

FORMS = {
    "tenths": lambda whole: whole / 10,
    "tiny": lambda whole: whole * 5e-324,
    "huge": lambda whole: whole * 1e300,
    "whole": lambda whole: whole,
    "beyond floats": lambda whole: whole + 2**62,
    "days": lambda whole: whole.astype("M8[D]"),
    "nanoseconds": lambda whole: (whole + 2**60).astype("M8[ns]"),
    "durations": lambda whole: whole.astype("m8[h]"),
    "zoned": lambda whole: pd.to_datetime(whole, unit="s", utc=True).tz_convert("Asia/Tokyo"),
    "zoned nanoseconds": lambda whole: pd.to_datetime(whole, utc=True).tz_convert("America/Lima"),
}


@pytest.mark.parametrize(
    ("form", "decimals"), [*((form, None) for form in FORMS), ("tenths", 1), ("tenths", 3)]
)
def test_pandas_cuts_at_the_edges_as_labels_does(form, decimals):
    random, x = np.random.default_rng(1), FORMS[form](np.arange(-60, 60))
    for _ in range(60):
        sample, k = x[random.integers(10, 110, 12)], random.integers(1, 7)
        weights = random.choice([0.1, 0.3], 12) if random.random() < 0.5 else None
        solution = kcenter1d.solve(sample, k, weights=weights, decimals=decimals)
        assert pd.cut(x, solution.edges, labels=False).tolist() == solution.labels(x).tolist()


@pytest.mark.parametrize("shape", [(), (6,), (2, 3), (1, 6), (3, 1, 2), (0, 3)])
def test_labels_keep_the_shape(shape):
    raster = np.arange(np.prod(shape), dtype=np.float32).reshape(shape[::-1]).T
    solution = kcenter1d.solve([0, 2, 3, 5], 2)
    fit = kcenter1d.steps([0, 9], 2, positions=[0, 3])
    for result in solution, fit:
        assert result.labels(raster).shape == shape
        assert result.labels(raster).tolist() == (raster > 2.5).astype(int).tolist()


def test_a_raster_may_have_holes():
    raster = np.ma.masked_less([[0, -999, 2], [np.nan, 10, 12]], 0)
    solution = kcenter1d.solve(raster.ravel(), 2, skip_missing=True)
    assert solution.labels(raster).tolist() == [[0, -1, 0], [-1, 1, 1]]
    with pytest.raises(ValueError, match="index 1 is missing"):
        kcenter1d.solve([0, 1], 1).labels(raster)
