"""The textbook search for the strong Wolfe conditions."""

import math
from typing import Literal

from optbench.core.line import Line
from optbench.core.parts import LineSearch, check_wolfe_constants
from optbench.core.stop import UNBOUNDED
from optbench.methods.registry import part
from optbench.methods.searches.interpolation import quadratic_minimum
from optbench.methods.statement import DECREASE, STRONG_CURVATURE, Statement, fixed_trial, giving_up, satisfies
from optbench.support.options import Fraction, Positive, PositiveInt

MARGIN = 0.1
"""An interpolated trial keeps this share of the interval from both ends, or else gives way to the midpoint."""


@part("line_search", "zoom", "Nocedal and Wright (2006)", called="zoom")
class Zoom(LineSearch):
    """The strong Wolfe conditions, by Algorithms 3.5 and 3.6 of Nocedal and Wright.

    The step is doubled until an interval holds an acceptable one. Each later trial is the midpoint, or with
    `interpolation: quadratic` the minimum of a parabola. A trial that does not lower f enough costs no gradient.
    """

    c1: Fraction = 1e-4
    c2: Fraction = 0.1
    interpolation: Literal["bisection", "quadratic"] = "bisection"
    initial: Positive | None = None
    trials: PositiveInt = 60

    def __post_init__(self) -> None:
        check_wolfe_constants(self.c1, self.c2)

    def search(self, line: Line) -> bool:
        """`low` is the best step so far. Between it and `high`, on either side of it, lies an acceptable one."""
        if not line.slope0 < 0:
            return False
        low, f_low, slope_low = 0.0, line.f0, line.slope0
        high = f_high = math.inf
        t, left = self.initial or line.first_trial(), self.trials
        while left and min(low, high) < t < max(low, high):
            f = line.value(t)
            if f <= UNBOUNDED:
                return True
            decreases = f <= line.f0 + self.c1 * t * line.slope0 and (not low or f < f_low)
            if not (decreases and math.isfinite(line.slope())):
                high, f_high = t, f
            elif abs(line.slope()) <= -self.c2 * line.slope0:
                return True
            else:
                if line.slope() * (high - low) >= 0:
                    high, f_high = low, f_low
                low, f_low, slope_low = t, f, line.slope()
            if high == math.inf:
                t *= 2
            else:
                t, left = self._between(low, f_low, slope_low, high, f_high), left - 1
        return False

    def _between(self, low: float, f_low: float, slope_low: float, high: float, f_high: float) -> float:
        if self.interpolation == "quadratic":
            vertex = quadratic_minimum(low, f_low, slope_low, high, f_high)
            if MARGIN <= (vertex - low) / (high - low) <= 1 - MARGIN:
                return vertex
        return (low + high) / 2

    def statement(self) -> Statement:
        conditions, first = (DECREASE, STRONG_CURVATURE), fixed_trial(self.initial)
        way = "bisection" if self.interpolation == "bisection" else "safeguarded quadratic interpolation"
        return satisfies("the strong Wolfe conditions", *conditions, first_trial=first, c1=self.c1, c2=self.c2).but(
            f"It is found by Algorithms 3.5 and 3.6 of Nocedal and Wright{{cite}}, with doubling and {way}.",
            **giving_up("trials inside an interval", accepts_last=False),
        )
