"""Searches that shorten a step until f is low enough. They ask for no gradient before that."""

import math
from collections import deque
from dataclasses import dataclass, replace
from typing import Annotated

from optbench.core.line import Line
from optbench.core.parts import LineSearch
from optbench.core.stop import UNBOUNDED
from optbench.formula.rule import Rule
from optbench.formula.tree import FormulaText
from optbench.methods.registry import part
from optbench.methods.searches.interpolation import quadratic_minimum
from optbench.methods.statement import (
    DECREASE,
    SAME_DECREASE,
    SAME_LENGTH,
    FirstTrial,
    Statement,
    fixed_trial,
    satisfies,
)
from optbench.support.options import Bounds, Fraction, Positive


@dataclass
class Backtracking(LineSearch):
    """Shortens the step until it is acceptable.

    The first trial is `initial` if that is given. A step is multiplied by `shrink` if that is given; otherwise it goes
    to the minimum of a parabola, kept between a tenth and a half of the step.
    """

    c1: Fraction = 1e-4
    shrink: Fraction | None = None
    initial: Positive | None = None

    def __post_init__(self) -> None:
        self._k = -1

    def remember(self, f: float) -> float:
        """Take note of f at a new iterate, and return the new reference."""
        return f

    def bound(self, line: Line, t: float) -> float:
        """Return the highest value that is accepted at the step t."""
        return line.reference + self.c1 * t * line.slope0

    def accepts(self, line: Line) -> bool:
        """Test the last trial.

        Rounding can swallow the decrease that the bound asks for. Then the slope must show some progress.
        """
        if not line.f <= self.bound(line, line.t):
            return False
        return abs(line.slope()) < (math.inf if line.f < line.reference else -line.slope0)

    def first_trial(self, line: Line) -> float:
        """Return `initial`, or else the usual first trial.

        Backtracking never lengthens a step. So a trial that is taken from the last step is doubled, and it moves at
        least a tenth as far as that step did.
        """
        if self.initial:
            return self.initial
        t, state = line.first_trial(), line.state
        if t == line.guess or not state.k or (line.scaled and state.cycle):
            return t
        return max(2 * t, 0.1 * state.alpha * math.sqrt(state.dd / state.dnew_dnew))

    def search(self, line: Line) -> bool:
        if line.state.k != self._k:
            self._k, line.reference = line.state.k, self.remember(line.f0)
        if not line.slope0 < 0:
            return False
        if self._backtrack(line, first := self.first_trial(line)):
            return True
        unit = line.unit_step()  # after a jam the first trial can be too short to change f
        return not self.initial and first < unit and self._backtrack(line, unit)

    def _backtrack(self, line: Line, t: float) -> bool:
        f0, g0, shortest = line.f0, line.slope0, t * 1e-40
        while t > shortest:
            f = line.value(t)
            if f <= UNBOUNDED or self.accepts(line):
                return True
            if f == f0 and (line.x == line.state.x).all():
                break
            if self.shrink:
                t *= self.shrink
            else:
                vertex = quadratic_minimum(0.0, f0, g0, t, f)
                t = min(vertex, 0.5 * t) if vertex > 0.1 * t else 0.1 * t
        return False

    def backtracking_statement(self, name: str, condition: FormulaText, **constants: float) -> Statement:
        later = rf"$\max\{{2 {SAME_DECREASE[0]}, {SAME_LENGTH[0]}/10\}}$ later"
        trial = FirstTrial(rf"$1/\lVert g_0 \rVert$ at the start and {later}", (SAME_DECREASE, SAME_LENGTH))
        how = "the factor ${shrink}$" if self.shrink else "safeguarded quadratic interpolation"
        statement = satisfies(name, condition, first_trial=fixed_trial(self.initial, trial), **constants)
        return statement.but(f"It is found by backtracking with {how}{{cite}}.")


@part("line_search", "armijo", "Armijo (1966)", called="Armijo")
class Armijo(Backtracking):
    """Backtracks until f falls by at least c1 t |slope at 0|, or until a condition of your own holds.

    That condition is `accept`, as in "f_new <= f - 1e-4*alpha_new^2*norm(d_new)^2".
    """

    accept: Rule | None = None

    def accepts(self, line: Line) -> bool:
        if self.accept is None:
            return super().accepts(line)
        return math.isfinite(line.f) and self.accept.function(line.state, line) and math.isfinite(line.slope())

    def statement(self) -> Statement:
        if self.accept and "f_ref" not in self.accept.names:
            return self.backtracking_statement("the condition", self.accept)
        if self.accept:
            return replace(self.backtracking_statement("the condition", self.accept), definitions=["R_k = f_k"])
        return self.backtracking_statement("the Armijo condition", DECREASE, c1=self.c1)

    def non_monotone_statement(self, *reference: str, **constants: float) -> Statement:
        """`reference` defines the value R_k that a step must improve on."""
        if self.accept and "f_ref" not in self.accept.names:
            return Armijo.statement(self)
        if self.accept:
            return replace(
                self.backtracking_statement("the condition", self.accept, **constants), definitions=reference
            )
        condition = FormulaText("f_new <= f_ref + c1*alpha_new*dot(g, d_new)")
        statement = self.backtracking_statement("the non-monotone condition", condition, c1=self.c1, **constants)
        return replace(statement, definitions=reference)


@part("line_search", "gll", "Grippo, Lampariello and Lucidi (1986)", called="Grippo-Lampariello-Lucidi")
class GrippoLamparielloLucidi(Armijo):
    """Non-monotone: Armijo's test against the largest f of the last `memory` iterates, the newest included."""

    memory: Annotated[int, Bounds(at_least=1, at_most=10**9)] = 10

    def __post_init__(self) -> None:
        super().__post_init__()
        self._values: deque[float] = deque(maxlen=self.memory)

    def remember(self, f: float) -> float:
        self._values.append(f)
        return max(self._values)

    def statement(self) -> Statement:
        return self.non_monotone_statement(r"R_k = \max_{0 \le j < M} f_{k-j}", M=self.memory)


@part("line_search", "zhang-hager", "Zhang and Hager (2004)", called="Zhang-Hager")
class ZhangHager(Armijo):
    """Non-monotone: Armijo's test against a mean of all past f, whose weights fade by `eta` an iteration.

    The mean is C = (eta Q_old C_old + f) / Q, with Q = eta Q_old + 1. At the start, C = f and Q = 1.
    """

    eta: Annotated[float, Bounds(at_least=0, at_most=1)] = 0.85

    def __post_init__(self) -> None:
        super().__post_init__()
        self._q = self._mean = 0.0

    def remember(self, f: float) -> float:
        past = self.eta * self._q
        self._q = past + 1
        self._mean = max(f, (past * self._mean + f) / self._q) if past else f  # it is below f only by rounding
        return self._mean

    def statement(self) -> Statement:
        mean = r"R_k = \frac{\eta Q_{k-1} R_{k-1} + f_k}{Q_k}"
        return self.non_monotone_statement("R_0 = f_0", "Q_0 = 1", r"Q_k = \eta Q_{k-1} + 1", mean, eta=self.eta)
