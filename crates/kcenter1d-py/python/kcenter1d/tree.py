"""Centers on a tree or a forest, exactly and with a proof.

>>> newick = "((A:0.1,B:0.2):0.3,(C:0.4,D:0.1):0.1);"
>>> solution = kcenter1d.tree.cover(newick, 0.3, discrete=True)
>>> [center.node for center in solution.centers], solution.labels
(['A', 'C', 'D'], array([0, 0, 1, 2]))
>>> kcenter1d.tree.solve([("spring", "mill", 4), ("mill", "bay", 6)], 1).centers
(Center(node='bay', toward='mill', offset=5.0, count=3, radius=5.0, existing=False),)

A tree is Newick text, or edges in any direction: rows of a node, a node and a length, or a tuple of
those three columns. A row with a missing second node, such as a river's outlet, is no edge.
Lengths, weights and limits are decimals, and a float stands for the one that it prints as.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex, TypedDict

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._input.arguments import count
from ._input.brief import brief
from ._input.column import is_missing
from ._input.decimals import as_written
from ._results.result import frozen

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["Center", "Solution", "cover", "curve", "solve"]


class _Options(TypedDict, total=False):
    points: Iterable[Hashable] | None
    weights: Iterable[Any] | Mapping[Any, Any] | None
    discrete: bool
    sites: Iterable[Hashable] | None
    existing: Iterable[Hashable] | None
    negative_as_zero: bool


class Center(NamedTuple):
    """A center on a `node`, or at an `offset` from it `toward` another.

    It is the nearest for `count` points, whose largest cost is its `radius`. A Newick node that
    has no name is an `int`: they count from 0 in the order in which they end in the text.
    """

    node: Hashable
    toward: Hashable | None
    offset: float
    count: int  # type: ignore[assignment]
    radius: float
    existing: bool


@dataclass(frozen=True)
class Solution:
    """Optimal centers, their radius, and the proof that no smaller radius is possible."""

    #: The number of new centers allowed: as asked for, or for a cover the fewest that do.
    k: int
    #: The largest weighted distance from a point to its nearest center.
    exact_radius: Fraction
    #: At most `k` new ones, and any that existed.
    centers: tuple[Center, ...]
    #: `k + 1` points that share no center below the radius, or one that no site serves better.
    certificate: tuple[Hashable, ...]
    #: The points, and for each the index of its nearest center, or -1 if its tree has none.
    points: tuple[Hashable, ...]
    labels: NDArray[np.intp] = field(compare=False)
    _claim: tuple[Any, ...]

    @property
    def radius(self) -> float:
        """The radius, rounded to nearest."""
        return float(self.exact_radius)

    def verify(self, tree: Any, **options: Unpack[_Options]) -> None:
        """Proves it optimal for these arguments of `solve`, or raises `VerifyError`."""
        problem = _Problem(tree, **options)
        proved = problem.solution(self._claim, problem.tree.verify(problem.question, self._claim))
        if proved != self or not np.array_equal(proved.labels, self.labels):
            raise _native.VerifyError("the solution's names or figures are not those of this tree")

    def __repr__(self) -> str:
        nodes = brief([center.node for center in self.centers])
        return f"Solution(k={self.k}, radius={self.radius}, centers={nodes})"


def solve(tree: Any, k: SupportsIndex, **options: Unpack[_Options]) -> Solution:
    """The `k` new centers with the least radius. The trees of a forest share them.

    - `points`: their names. By default, the leaves of a Newick tree, or all nodes of edges.
    - `weights`: one for each of the `points`, or a mapping from the points to theirs.
    - `discrete`: centers stand on points. With `sites` they stand on those nodes; else anywhere.
    - `existing`: the nodes on which centers already stand.
    - `negative_as_zero`: a negative length counts as 0.

    >>> kcenter1d.tree.solve("(A:1,B:2,C:7);", 1, weights={"A": 2, "C": 1}).exact_radius
    Fraction(16, 3)
    """
    return _Problem(tree, **options).place(count(k, "k"))


def cover(tree: Any, radius: Any, **options: Unpack[_Options]) -> Solution:
    """The fewest new centers that keep within `radius`, placed as `solve` does for that number.

    >>> kcenter1d.tree.cover("(A:0.1,B:0.2);", 0.15).k
    1
    """
    try:
        limit = as_written(radius)
    except ValueError:
        raise ValueError(f"radius is {radius!r}, not a finite number") from None
    return _Problem(tree, **options).place(str(limit))


def curve(tree: Any, max_k: SupportsIndex, **options: Unpack[_Options]) -> NDArray[np.float64]:
    """The least radius for each k from 1 to `max_k`; infinite where k is too small for a forest.

    If `max_k` itself is too small, that is an error.

    >>> kcenter1d.tree.curve("(A:1,B:2,C:7);", 4)
    array([4.5, 1.5, 0. , 0. ])
    """
    problem, radii = _Problem(tree, **options), np.full(count(max_k, "max_k"), np.inf)
    if not len(radii):
        raise ValueError("max_k must be at least 1")
    ks, found = zip(*problem.tree.curve(problem.question, len(radii)), strict=True)
    radii[ks[0] - 1 : ks[-1]], radii[ks[-1] :] = found, found[-1]
    return radii


class _Problem:
    """A tree and a question, with nodes as numbers."""

    def __init__(
        self,
        tree: Any,
        *,
        points: Iterable[Hashable] | None = None,
        weights: Iterable[Any] | Mapping[Any, Any] | None = None,
        discrete: bool = False,
        sites: Iterable[Hashable] | None = None,
        existing: Iterable[Hashable] | None = None,
        negative_as_zero: bool = False,
    ) -> None:
        if discrete and sites is not None:
            raise ValueError("give either discrete=True or sites")
        if isinstance(weights, Mapping):
            points = _cells(weights if points is None else points, "points")
            if lacking := [point for point in points if point not in weights]:
                raise ValueError(f"weights has none for {lacking[0]!r}")
            weights = [weights[point] for point in points]
        elif weights is not None and points is None:
            raise ValueError("give the points that the weights belong to, or a mapping")

        self.nodes: list[Any] | None = None
        if isinstance(tree, str):
            self.tree = _native.Tree.from_newick(tree, negative_as_zero)
        else:
            self.nodes, edges = _numbered(*_columns(tree))
            self.tree = _native.Tree.from_edges(
                list(map(_text, self.nodes)), edges, negative_as_zero
            )

        listed = self.tree.points() if points is None else self.find(points, "points")
        decimals = None if weights is None else list(map(str, _cells(weights, "weights")))
        if decimals is not None and len(decimals) != len(listed):
            raise ValueError(f"there are {len(listed)} points but {len(decimals)} weights")
        places = listed if discrete else None if sites is None else self.find(sites, "sites")
        standing = [] if existing is None else self.find(existing, "existing")
        self.question = listed, decimals, places, standing

    def find(self, names: Iterable[Hashable], argument: str) -> list[int]:
        return self.tree.find([_text(name) for name in _cells(names, argument)], argument)

    def name(self, node: int) -> Hashable:
        return (self.tree.name(node) or node) if self.nodes is None else self.nodes[node]

    def place(self, goal: int | str) -> Solution:
        return self.solution(*self.tree.place(self.question, goal))

    def solution(self, claim: tuple[Any, ...], figures: tuple[list[int], list[Any]]) -> Solution:
        (k, radius, places, certificate, _), (labels, clusters) = claim, figures
        points, _, _, existing = self.question
        standing, centers = set(existing), []
        for (node, edge), (size, cost) in zip(places, clusters, strict=True):
            toward, offset = (self.name(edge[0]), Fraction(edge[1])) if edge else (None, 0)
            served = size, float(Fraction(cost)), not edge and node in standing
            centers.append(Center(self.name(node), toward, float(offset), *served))
        named = tuple(map(self.name, certificate)), tuple(map(self.name, points))
        return Solution(
            k, Fraction(radius), tuple(centers), *named, frozen(np.array(labels, np.intp)), claim
        )


def _cells(column: Any, argument: str) -> list[Any]:
    """The values of a column. Short floats keep their type, by which they print."""
    if isinstance(column, str | bytes) or not isinstance(column, Iterable):
        raise TypeError(f"{argument} must be a list or a column, not {column!r}")
    if not hasattr(column, "__array__"):
        return list(column)
    array = np.asarray(column)
    return list(array) if array.dtype in (np.float16, np.float32) else array.tolist()


def _are_columns(items: tuple[Any, ...]) -> bool:
    """Whether a tuple has columns and not rows. In three tuples of three, only names can tell."""
    if not any(isinstance(item, tuple) for item in items):
        return True
    if {len(items), *map(len, items)} != {3}:
        return len(items) == 3
    if not any(isinstance(cell, str) for item in items for cell in item):
        raise ValueError("these may be rows or columns; pass a list of rows, or a tuple of lists")
    return not isinstance(items[2][0], str)


def _columns(edges: Any) -> list[list[Any]]:
    """The first nodes, the second nodes and the lengths."""
    if hasattr(edges, "column_names"):
        columns = edges.columns
    elif hasattr(edges, "columns"):
        columns = [edges[name] for name in edges.columns]
    elif isinstance(edges, tuple) and _are_columns(edges):
        columns = edges
    else:
        rows = [_cells(row, "an edge") for row in _cells(edges, "a tree that is no Newick text")]
        columns = list(zip(*rows, strict=True)) if {len(row) for row in rows} == {3} else []
    cells = [_cells(column, "a column of edges") for column in columns]
    if len(cells) != 3 or len({len(column) for column in cells}) != 1:
        raise ValueError(
            "edges must be rows of a node, a node and a length, or those three columns"
        )
    return cells


def _is_empty(cell: Any) -> bool:
    return is_missing(cell) or cell != cell or cell == ""


def _text(node: Any) -> str:
    """A node's name. A column with an empty cell has turned its whole numbers into floats."""
    return str(
        int(node) if isinstance(node, float | np.floating) and float(node).is_integer() else node
    )


def _numbered(
    starts: list[Any], ends: list[Any], lengths: list[Any]
) -> tuple[list[Any], list[tuple[int, int, int, str]]]:
    """The nodes in the order of their names, and the edges between their indices."""
    nodes, edges = {}, []
    for index, (start, end, length) in enumerate(zip(starts, ends, lengths, strict=True)):
        if _is_empty(start):
            raise ValueError(f"the first node at index {index} is missing")
        nodes[_text(start)] = start
        if not _is_empty(end):
            if _is_empty(length):
                raise ValueError(f"the length at index {index} is missing")
            nodes.setdefault(_text(end), end)
            edges.append((index, _text(start), _text(end), str(length)))
    numbers = {name: number for number, name in enumerate(sorted(nodes))}
    numbered = [
        (index, numbers[start], numbers[end], length) for index, start, end, length in edges
    ]
    return [nodes[name] for name in numbers], numbered
