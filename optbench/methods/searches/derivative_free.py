"""Searches for equations. They see only values of F, and f is |F|^2. A trial at which F is not finite is rejected."""

import math
from collections import deque
from dataclasses import dataclass, replace
from typing import Annotated

from optbench.core import kernels
from optbench.core.line import Line
from optbench.core.parts import LineSearch
from optbench.core.problem import EQUATIONS
from optbench.core.result import Halt, Status
from optbench.formula.rule import Rule
from optbench.formula.tree import FormulaText
from optbench.methods.registry import part
from optbench.methods.statement import FirstTrial, Statement, fixed_trial
from optbench.support.options import Bounds, Fraction, Positive

SHORTEST = 1e-40
"""A search fails when its step has shrunk by this factor."""


@dataclass
class _ForEquations(LineSearch):
    solves = (EQUATIONS,)
    c1: Positive = 1e-4
    initial: Positive | None = None
    accept: Rule | None = None

    def first_trial(self, line: Line) -> float:
        return self.initial or (line.guess if 0.0 < line.guess < math.inf else 1.0)

    def typed_condition_holds(self, line: Line) -> bool:
        assert self.accept
        return line.f < math.inf and bool(self.accept.function(line.state, line))

    def condition_statement(self, words: str, usual: str, **constants: float) -> Statement:
        trial = fixed_trial(self.initial, FirstTrial("$1$", is_one_if_scaled=False))
        constants = constants if self.accept else {"c1": self.c1, **constants}
        return Statement(words, [(self.accept or FormulaText(usual),)], constants=constants, first_trial=trial)


@part("line_search", "derivative-free", "Solodov and Svaiter (1998)")
class DerivativeFree(_ForEquations):
    """For equations: multiplies the step by `shrink` until -F_new.d_new >= c1 t |d_new|^2, or until `accept` holds.

    The first trial is `initial`, or else the method's `step`, or else 1. A trial at or below `floor` is taken as it is.
    A run fails as `small-direction` if the direction is shorter than `least_direction`.
    """

    shrink: Fraction = 0.5
    floor: Positive | None = None
    least_direction: Positive | None = None

    def search(self, line: Line) -> bool:
        square, line.reference = line.state.dnew_dnew, line.f0
        if self.least_direction and math.sqrt(square) < self.least_direction:
            raise Halt(Status.SMALL_DIRECTION)
        t = self.first_trial(line)
        floor, shortest = self.floor or 0.0, t * SHORTEST
        while t > shortest:
            f, slope = line.at(t)
            if t <= floor or (
                self.typed_condition_holds(line) if self.accept else f < math.inf and -slope >= self.c1 * t * square
            ):
                return True
            t *= self.shrink
        return False

    def statement(self) -> Statement:
        words = r"is the first trial step times $\rho^m$, for the least $m = 0, 1, \dots$ such that"
        usual = "-dot(F_new, d_new) >= c1*alpha_new*norm(d_new)^2"
        return self.condition_statement(words, usual, rho=self.shrink).but(
            floor=r"A step of at most ${floor}$ is taken without that test.",
            least_direction=r"The run fails if $\lVert d_k \rVert < {least_direction}$.",
        )


@part("line_search", "two-sided", "La Cruz, Martinez and Raydan (2006)")
class TwoSided(_ForEquations):
    """For equations: tries a step forwards and then backwards, until f = |F|^2 is low enough, or until `accept` holds.

    Low enough is the largest f of the last `memory` iterates, plus f0 / (k + 1)^2, less c1 t^2 f. On each side a
    rejected step goes to the minimum of a parabola, kept between a tenth and a half of the step.
    """

    memory: Annotated[int, Bounds(at_least=1, at_most=10**9)] = 10

    def __post_init__(self) -> None:
        self._values: deque[float] = deque(maxlen=self.memory)
        self._k = -1

    def search(self, line: Line) -> bool:
        state, f0 = line.state, line.f0
        if state.k != self._k:
            self._k = state.k
            self._values.append(f0)
        line.reference = max(self._values)
        allowed = line.reference + state.f0 / (state.k + 1) ** 2
        t = self.first_trial(line)
        other, shortest = -t, t * SHORTEST
        while (length := abs(t)) > shortest:
            f = line.at(t)[0]
            if self.typed_condition_holds(line) if self.accept else f <= allowed - self.c1 * t * t * f0:
                return True
            bend = f + (2.0 * length - 1.0) * f0
            share = length * f0 / bend if bend > 0.0 else 0.0
            t, other = other, t * min(max(share, 0.1), 0.5)
        return False

    def statement(self) -> Statement:
        words = "is the first of the trial steps, taken in turn forwards and backwards{cite}, for which"
        found = self.condition_statement(words, "f_new <= f_ref + f0/(k + 1)^2 - c1*alpha_new^2*f")
        if not self.accept or "f_ref" in self.accept.names:
            largest = r"R_k = \max_{0 \le j < M} f_{k-j}"
            found = replace(found, definitions=[largest], constants={**found.constants, "M": self.memory})
        return found.but("On each side a rejected step is shortened by safeguarded quadratic interpolation.")


@dataclass
class FixedStep(LineSearch):
    """No search: the step is the method's `step`, or else 1."""

    evaluates: bool
    """Whether anything needs F at the trial. If not, it is neither worked out nor counted."""
    solves = (EQUATIONS,)
    least_evaluations = 0

    def search(self, line: Line) -> bool:
        t = line.guess if 0.0 < line.guess < math.inf else 1.0
        if self.evaluates:
            line.at(t)
        else:
            line.t = t
            kernels.move(line.state.x, t, line.state.d_new, line.x)
        return True

    def statement(self) -> Statement:
        return Statement("is taken without a line search", first_trial=FirstTrial("$1$", is_one_if_scaled=False))
