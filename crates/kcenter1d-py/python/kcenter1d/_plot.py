"""Drawing on matplotlib's axes. Nothing imports matplotlib until then."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from ._clock import UNITS, Clock

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis

#: More points than this are drawn as one image in a vector file, which would else be huge.
MANY = 10_000


def axes(ax: Axes | None) -> Axes:
    """`ax`, or else the current axes."""
    if ax is not None:
        return ax
    try:
        from matplotlib import pyplot
    except ImportError as error:
        raise ImportError("plot() needs matplotlib: pip install matplotlib") from error
    return pyplot.gca()


def drawable(numbers: NDArray[Any], clock: Clock | None, decimals: int | None = None) -> Any:
    """Numbers and decimals as floats, and times as dates or as seconds, whatever their unit."""
    floats = numbers.astype(float)
    if clock is None:
        return floats / 10 ** (decimals or 0)
    if clock.kind == "timedelta64":
        return floats * (clock.tick / UNITS["s"])
    return np.rint(floats * (clock.tick / UNITS["us"])).astype(np.int64).view("datetime64[us]")


def name(ax: Axes, axis: Axis, clock: Clock | None) -> None:
    """Tells an axis what `drawable` has dropped."""
    if clock and clock.kind == "timedelta64":
        axis.set_label_text("seconds")
    elif clock and clock.zone is not None:
        # New units make matplotlib measure the data again, and it then overlooks collections.
        extent = ax.dataLim.frozen()
        axis.set_units(clock.zone)
        ax.dataLim.set(extent)


def points(ax: Axes, positions: Any, weights: Any, labels: NDArray[np.intp]) -> None:
    colours: dict[str, Any] = {"c": labels % 10, "cmap": "tab10", "vmin": -0.5, "vmax": 9.5}
    _scatter(ax, positions, weights, s=12, **colours)
    if weights is not None:
        ax.set_ylabel("weight")
        ax.update_datalim([(0, 0)], updatex=False)


def outliers(ax: Axes, positions: Any, weights: Any) -> None:
    _scatter(ax, positions, weights, marker="x", color="black", linewidth=1, label="outliers")


def _scatter(ax: Axes, positions: Any, weights: Any, **style: Any) -> None:
    heights = np.zeros(len(positions)) if weights is None else weights.astype(float)
    ax.scatter(positions, heights, rasterized=len(positions) > MANY, **style)


def centers(ax: Axes, positions: Any) -> None:
    whole_height = ax.get_xaxis_transform()
    ax.vlines(positions, 0, 1, transform=whole_height, colors="0.2", linewidth=1, label="centers")


def series(ax: Axes, positions: Any, values: Any) -> None:
    ax.plot(positions, values, ".", color="0.6", markersize=3, rasterized=len(values) > MANY)


def steps(ax: Axes, edges: Any, values: Any) -> None:
    ax.step(edges, np.append(values, values[-1]), where="post", label="steps")
