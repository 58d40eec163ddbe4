"""A function to minimize, at one size and one start."""

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from optbench.support.errors import InputError

PORTABLE = "portable"
"""optbench's own functions, which give the same bits on every machine."""

SYSTEM = "system"
"""The functions of the system's C library."""


Vector = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Problem:
    name: str
    x0: Vector = field(repr=False)
    fg: Callable[[Vector, Vector], float] = field(repr=False)
    """Returns f(x) and writes the gradient into its second argument."""
    address: int = field(default=0, repr=False)
    """What a kernel needs in order to call `fg`, if that is compiled. It is valid for as long as `fg` lives."""
    separate_f_and_g: tuple[Callable[[Vector], float], Callable[[Vector, Vector], object]] | None = field(
        default=None, repr=False
    )
    """A function for f alone and one that writes the gradient, if f alone costs less than both."""
    lower_bound: float | None = None
    """A bound on f that solvers are allowed to use."""
    value_address: int = field(default=0, repr=False)
    """The same as `address`, for f alone."""

    @property
    def n(self) -> int:
        return len(self.x0)

    def evaluate(self, x: ArrayLike) -> tuple[float, Vector]:
        """Return f and its gradient at x."""
        point = np.array(x, dtype=np.float64, order="C")
        if point.shape != self.x0.shape:
            raise InputError(f"{self.name} has {self.n} variables, but x has shape {point.shape}")
        g = np.empty_like(point)
        return self.fg(point, g), g
