"""The cubic line search of Shanno and Phua's (1980) CONMIN, which Andrei's conjugate gradient programs also use."""

import math
from typing import Annotated

from optbench.core.line import Line
from optbench.core.parts import LineSearch
from optbench.core.stop import UNBOUNDED
from optbench.methods.registry import part
from optbench.methods.statement import (
    DECREASE,
    SAME_LENGTH,
    STRONG_CURVATURE,
    FirstTrial,
    Statement,
    giving_up,
    satisfies,
)
from optbench.support.options import Bounds, Fraction, OptionError, PositiveInt

SHORTEST = 1e-30
"""The search gives up on a move that is no longer than this."""


@part("line_search", "shanno-phua", "Shanno and Phua (1980)", called="Shanno-Phua")
class ShannoPhua(LineSearch):
    """The strong Wolfe conditions, by cubics through the last two trials; the first is as long as the last step.

    The first trial must also have |slope| <= `c2_first` |slope at 0|. The search fails after `trials` cubics; with
    `accept_failure` the method then goes on from the last trial, even if f rose there.
    """

    c1: Fraction = 1e-4
    c2: Fraction = 0.9
    c2_first: Annotated[float, Bounds(at_least=0, below=1)] = 0.5
    trials: PositiveInt = 20
    accept_failure: bool = False

    def __post_init__(self) -> None:
        if not self.c1 <= self.c2:
            raise OptionError("c2", f"'c2' must be at least 'c1', which is {self.c1:g}")

    def search(self, line: Line) -> bool:
        f0, g0 = line.f0, line.slope0
        if not g0 < 0:
            return False
        length = math.sqrt(line.state.dnew_dnew)
        before = 0.0, f0, g0
        t = _first_trial(line, length)
        f, g = line.at(t)
        c2 = min(self.c2_first, self.c2)
        for cubics in range(self.trials + 1):
            if (f <= f0 + self.c1 * t * g0 and abs(g / g0) <= c2) or (g == 0 and f < f0) or f <= UNBOUNDED:
                return True
            if cubics == self.trials or t * length <= SHORTEST:
                break
            # Beyond a hump, or where f cannot be evaluated, a cubic says nothing about the nearest minimum.
            while t * length > SHORTEST and ((f > f0 and g < 0) or not math.isfinite(f + g)):
                before, t = (0.0, f0, g0), t / 3
                f, g = line.at(t)
            if not math.isfinite(f + g):
                break
            before, t, c2 = (t, f, g), _next_trial(*before, t, f, g), self.c2
            f, g = line.at(t)
        return self.accept_failure and math.isfinite(f + g)

    def statement(self) -> Statement:
        trial = FirstTrial(f"${SAME_LENGTH[0]}$", (SAME_LENGTH,))
        first = "; the first trial is accepted only with $c_2 = {c2_first}$" if self.c2_first < self.c2 else ""
        conditions = "the strong Wolfe conditions", DECREASE, STRONG_CURVATURE
        return satisfies(*conditions, first_trial=trial, c1=self.c1, c2=self.c2).but(
            f"It is found by cubic interpolation{{cite}}{first}.", **giving_up("interpolations", self.accept_failure)
        )


def _first_trial(line: Line, length: float) -> float:
    """Return the step that moves as far as the last one did, unless the method proposes its own."""
    state = line.state
    if not state.k or 0 < line.guess < math.inf or (line.scaled and state.cycle):
        return line.first_trial()
    return abs(state.alpha) * math.sqrt(state.dd) / length


def _next_trial(a: float, fa: float, ga: float, b: float, fb: float, gb: float) -> float:
    """Return the minimum of the cubic through the trials at a and then b, kept 1% away from both.

    This is not `cubic_minimum`: it takes the positive root even if b < a, and 0 for an imaginary one.
    """
    z = ga + gb - 3 * (fa - fb) / (a - b)
    root = math.sqrt(max(z * z - ga * gb, 0.0))
    denominator = gb - ga + 2 * root
    t = b - (b - a) * (gb + root - z) / denominator if denominator else math.nan
    low, high = (a, b) if a < b else (b, a)
    if ga <= 0 <= gb or gb <= 0 <= ga:
        return t if 1.01 * low <= t <= 0.99 * high else (a + b) / 2
    if gb < 0:
        return t if 1.01 * high <= t < math.inf else 2 * high
    return t if 0 <= t <= 0.99 * low else low / 2
