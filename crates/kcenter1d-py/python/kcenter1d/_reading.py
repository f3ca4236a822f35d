"""How the input became the solver's numbers and rows, and the way back for a result."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._cells import Data, Mask, any_shape
from ._clock import Clock
from ._column import Column, read
from ._skipped import Indices, in_input, renumber, spread

_Answer = TypeVar("_Answer")

#: How an error gives a position or a cost.
_AMOUNT = re.compile(r"(\(position |costs |error of )(-?\d[\d.e-]*)")


class Reading(NamedTuple):
    """What a result knows of its input."""

    #: That of the positions, or of the values of a series.
    clock: Clock | None = None
    decimals: int | None = None
    #: The clock of a series' positions.
    axis: Clock | None = None
    #: The rows that were left out; `None` without `skip_missing`.
    skipped: Indices | None = None
    #: That of the positions, if a row that has one was left out. `labels` knows them by it.
    digest: str | None = None

    @property
    def is_scaled(self) -> bool:
        """Whether the solver's floats are of no use, since it counted in ticks."""
        return bool(self.clock or self.decimals)

    def exact(self, text: str) -> Fraction:
        """One of the solver's fractions."""
        return Fraction(text) / 10**self.decimals if self.decimals else Fraction(text)

    def places(self, exact: Sequence[Fraction]) -> Any:
        """Centers or values, rounded to nearest."""
        return self.clock.times(map(round, exact)) if self.clock else np.array(exact, float)

    def lengths(self, exact: Sequence[Fraction]) -> NDArray[Any]:
        """Radii or errors, rounded."""
        return self.clock.durations(exact) if self.clock else np.array(exact, float)

    def length(self, exact: Fraction) -> Any:
        return self.lengths([exact])[0] if self.clock else float(exact)

    def inputs(self, numbers: Column) -> Any:
        """Numbers that were in the input, as they were."""
        if self.decimals:
            return np.array([int(tick) / 10**self.decimals for tick in numbers], float)
        return self.clock.times(numbers) if self.clock else numbers

    def rows(self, rows: Indices) -> Indices:
        """The solver's rows as indices of the input."""
        return rows if self.skipped is None else in_input(rows, self.skipped)

    def ask(self, question: Callable[..., _Answer], *arguments: Any) -> _Answer:
        """The solver's answer, or its error in the input's rows and numbers."""
        try:
            return question(*arguments)
        except ValueError as error:
            if self.skipped is not None:
                renumber(error, self.skipped)
            if places := self.decimals:
                scaled = _AMOUNT.sub(lambda n: f"{n[1]}{Decimal(n[2]).scaleb(-places)}", str(error))
                error.args = (scaled,)
            raise

    def labels(
        self, positions: Data, label: Callable[[Column, Clock | None], Indices]
    ) -> NDArray[np.intp]:
        """What `label` makes of `positions`, in their shape and with -1 for rows left out."""
        positions, shape = any_shape(positions)
        gaps: dict[str, Mask] | None = None if self.skipped is None else {}
        column, clock = read(positions, "position", self.decimals, gaps)
        labels = label(column, clock)
        if gaps:
            labels = spread(labels, np.flatnonzero(gaps["position"]))
            if self.digest and self.digest == digest(column, gaps["position"]):
                labels[self.skipped] = -1
        return labels.reshape(shape)


def digest(positions: Column, missing: Mask) -> str:
    """Tells one column from another, given its cells that are present and where the rest were."""
    return hashlib.sha256(positions.astype(float).tobytes() + missing.tobytes()).hexdigest()
