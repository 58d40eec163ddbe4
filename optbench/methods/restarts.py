"""Rules that send a method back to the negative gradient."""

import math
from typing import Annotated

from optbench.core.parts import BOTH_KINDS, Restart
from optbench.core.state import State
from optbench.formula.rule import Rule
from optbench.methods.registry import part
from optbench.methods.statement import Statement
from optbench.support.options import Bounds, NotNegative, Positive, PositiveInt


@part("restart", "powell", "Powell (1977)", called="Powell")
class Powell(Restart):
    """Successive gradients are far from orthogonal: |g.g_old| > threshold g.g."""

    threshold: NotNegative = 0.2

    def due(self, state: State) -> bool:
        return abs(state.g_gold) > self.threshold * state.gg

    def statement(self) -> Statement:
        return Statement(r"if $\lvert g_k^T g_{k-1} \rvert > {threshold} \lVert g_k \rVert^2${cite}")


@part("restart", "when", called="a typed condition")
class When(Restart):
    """A condition of your own holds, as in restart: {when: "abs(dot(g, g_old)) > 0.2*dot(g, g)"}.

    It is tested before the new direction is formed, or afterwards if it uses d_new.
    """

    when: Rule
    solves = BOTH_KINDS

    def __post_init__(self) -> None:
        self._holds, self._sees_direction = self.when.function, "d_new" in self.when.names

    def due(self, state: State) -> bool:
        return not self._sees_direction and self._test(state)

    def rejects(self, state: State) -> bool:
        return self._sees_direction and self._test(state)

    def _test(self, state: State) -> bool:
        if (holds := self._holds(state)) is None:
            raise ArithmeticError("the restart condition is undefined")
        return holds

    def statement(self) -> Statement:
        return Statement("if", [(self.when,)])


@part("restart", "every-n", "Fletcher and Reeves (1964)", called="periodic")
class EveryN(Restart):
    """n steps, or the given number, have been taken since the last restart."""

    steps: PositiveInt | None = None
    solves = BOTH_KINDS

    def due(self, state: State) -> bool:
        return state.cycle >= (self.steps or state.n)

    @property
    def depends_on_n(self) -> bool:
        return not self.steps

    def statement(self) -> Statement:
        return Statement(f"after ${'{steps}' if self.steps else 'n'}$ iterations without a restart")


@part("restart", "angle")
class Angle(Restart):
    """The cosine between the new direction and -g is below the given one."""

    cosine: Annotated[float, Bounds(at_least=0, at_most=1)] = 1e-3

    def rejects(self, state: State) -> bool:
        return state.g_dnew > -self.cosine * math.sqrt(state.gg) * math.sqrt(state.dnew_dnew)

    def statement(self) -> Statement:
        return Statement(r"if $g_k^T d_k > -{cosine} \lVert g_k \rVert \lVert d_k \rVert$")


@part("restart", "dai-kou", "Dai and Kou (2013)", called="Dai-Kou")
class DaiKou(Restart):
    """f has turned quadratic for `steps` steps in a row, or `cycles` n steps have been taken since the last restart.

    On a quadratic, f - f_old = alpha (g_old.d + g.d) / 2. A step counts as quadratic if that is true to within
    `tolerance` |f - f_old|. A run of such steps restarts the method only if some step before it was not quadratic.
    The defaults are those of CG_DESCENT 6.
    """

    steps: PositiveInt = 6
    tolerance: Positive = 1e-8
    cycles: PositiveInt = 6

    def __post_init__(self) -> None:
        self._in_a_row = 0

    def due(self, state: State) -> bool:
        change, trapezium = state.f - state.f_old, state.alpha * (state.gold_d + state.gd) / 2.0
        if abs(change - trapezium) <= self.tolerance * abs(change) + 1e-12 * abs(state.f):
            self._in_a_row = min(self._in_a_row + 1, state.cycle)
            if self._in_a_row == self.steps and state.cycle > self.steps:
                return True
        else:
            self._in_a_row = 0
        return state.cycle >= self.cycles * state.n

    @property
    def depends_on_n(self) -> bool:
        return True

    def statement(self) -> Statement:
        return Statement(
            "after ${cycles}n$ iterations without a restart, or when $f$ has become quadratic, to a relative accuracy "
            "of ${tolerance}$, for ${steps}$ iterations in a row{cite}"
        )
