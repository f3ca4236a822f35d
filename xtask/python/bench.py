"""The measurements of `cargo xtask bench python`, which passes a request and reads the answer."""

import json
import sys
import time
import timeit
from functools import partial

import ckmeans
import kmeans1d
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
from k_center import KCenter

import kcenter1d

#: Each gives the centers that it finds for values `x`.
CONTESTANTS = {
    "kcenter1d": lambda x, k: kcenter1d.solve(x, k).centers,
    "kcenter1d, discrete": lambda x, k: kcenter1d.solve(x, k, discrete=True).centers,
    "k-center": lambda x, k: KCenter(n_clusters=k, random_state=0).fit(x[:, None]).cluster_centers_,
    "ckmeans": lambda x, k: [cluster.mean() for cluster in ckmeans.ckmeans(x, k)],
    "kmeans1d": lambda x, k: kmeans1d.cluster(x, k).centroids,
}


def shuffled(shape, n):
    """`n` floats from one of NumPy's distributions."""
    return getattr(np.random.default_rng(1), shape)(size=n)


def in_turns(rounds, jobs):
    """The least processor time of each job, and its last result."""
    times, results = [np.inf] * len(jobs), [None] * len(jobs)
    for _ in range(rounds):
        for index, job in enumerate(jobs):
            start = time.process_time()
            results[index] = job()
            times[index] = min(times[index], time.process_time() - start)
    return times, results


def radius(x, centers):
    """The largest distance from a value to its nearest center."""
    centers = np.sort(np.ravel(centers))
    return abs(x - centers[np.searchsorted((centers[1:] + centers[:-1]) / 2, x)]).max()


def sorts(shape, n, ks):
    """The time of `numpy.sort`, and then that of `solve` for each k."""
    x = shuffled(shape, n)
    jobs = [partial(np.sort, x), *(partial(kcenter1d.solve, x, k) for k in ks)]
    times, results = in_turns(5, jobs)
    for solution in results[1:]:
        solution.verify(x)
    return times


def rivals(n, k):
    """The name, time and radius of each contestant."""
    x = shuffled("normal", n)
    times, results = in_turns(2, [partial(job, x, k) for job in CONTESTANTS.values()])
    return list(zip(CONTESTANTS, times, [radius(x, found) for found in results], strict=True))


def dates(n):
    """The name and the time of `solve` for each holder of the same dates."""
    naive = (shuffled("uniform", n) * 1e15).astype("datetime64[us]")
    zoned = pa.array(naive, pa.timestamp("us", "Europe/Paris"))
    forms = {
        "NumPy": naive,
        "pandas": zoned.to_pandas(),
        "pandas on Arrow": zoned.to_pandas(types_mapper=pd.ArrowDtype),
        "polars": pl.Series(zoned),
        "Arrow": zoned,
    }
    jobs = [partial(kcenter1d.solve, column, 10) for column in forms.values()]
    return list(zip(forms, in_turns(5, jobs)[0], strict=True))


def keys(n, groups):
    """The time of `numpy.sort`, and then of `solve` for each holder of the same keys, by name."""
    x, ids = shuffled("uniform", n), np.random.default_rng(2).integers(groups, size=n)
    texts = pa.array([f"route {group}" for group in range(groups)]).take(ids)
    forms = {
        "NumPy integers": ids,
        "NumPy strings": np.asarray(texts).astype(str),
        "list of strings": texts.to_pylist(),
        "pandas strings": texts.to_pandas(),
        "pandas categories": texts.to_pandas().astype("category"),
        "polars strings": pl.Series(texts),
        "Arrow strings": texts,
    }
    jobs = [partial(kcenter1d.solve, x, 3, groups=column) for column in forms.values()]
    found, _ = in_turns(2, [partial(np.sort, x), *jobs])
    return list(zip(["numpy.sort", *forms], found, strict=True))


def call(positions, weights, k, calls, rounds):
    """The time of one small call, and its radius."""
    x, w = np.array(positions), weights and np.array(weights)
    times = timeit.repeat(lambda: kcenter1d.solve(x, k, weights=w), number=calls, repeat=rounds)
    return min(times) / calls, kcenter1d.solve(x, k, weights=w).radius


if __name__ == "__main__":
    measure = {"sorts": sorts, "rivals": rivals, "dates": dates, "keys": keys, "call": call}
    json.dump(
        [measure[sys.argv[1]](*arguments) for arguments in json.loads(sys.argv[2])], sys.stdout
    )
