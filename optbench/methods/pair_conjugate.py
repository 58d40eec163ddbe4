"""The parts of Mohammed Ali, Al-Salih and Al-Bayati (2009): a direction, an adaptive step and modified Armijo rules.

The pair conjugate direction goes back to Stewart (1973) and VanWyk (1977).
"""

import math
from typing import Annotated, Literal

from optbench.core import kernels
from optbench.core.line import Line
from optbench.core.parts import Direction, StepRule
from optbench.core.state import State, empty_vectors
from optbench.formula.tree import FormulaText
from optbench.methods.registry import part
from optbench.methods.searches.backtracking import Backtracking
from optbench.methods.statement import DECREASE, Statement
from optbench.support.options import Bounds, Fraction, Positive

DIFFERENCE = 1e-7
"""The length of the step along y over which the difference of gradients is taken."""


@part("direction", "pair-conjugate", "Mohammed Ali, Al-Salih and Al-Bayati (2009)")
class PairConjugate(Direction):
    """u = -g + beta u, beta = alpha v.g / y.y, which makes the new u conjugate to y.

    The paper leaves v undefined. Conjugacy needs v = G y, found here from one more gradient, which counts in NOG.
    `gradient: old` gives beta = -alpha v.g_old / y.y, as its section 4 prints it.
    """

    gradient: Literal["new", "old"] = "new"

    def reset(self, state: State) -> None:
        if not state.k:
            self.point, self.v = empty_vectors(2, state.n)

    def update(self, state: State) -> bool:
        h = DIFFERENCE / math.sqrt(state.yy)
        kernels.move(state.x, h, state.y, self.point)
        state.objective.gradient(self.point, self.v)
        self.v -= state.g
        vg = state.dot(self.v, state.g) if self.gradient == "new" else -state.dot(self.v, state.g_old)
        state.direct(-1.0, state.g, state.alpha * (vg / h) / state.yy, state.d)
        return True

    def storage(self, n: int) -> int:
        return 2 * n

    def statement(self) -> Statement:
        return Statement(
            r"takes $d_k = -g_k + \beta_k d_{k-1}$ with $\beta_k = \alpha_{k-1} v_k^T g_k/\lVert y_{k-1} \rVert^2$, "
            r"where $v_k \approx \nabla^2 f(x_k) y_{k-1}$ costs one more gradient",
            changes={"gradient": r"The gradient in $\beta_k$ is $-g_{k-1}$ in place of $g_k$."},
        )


@part("step", "gradient-difference", "Mohammed Ali, Al-Salih and Al-Bayati (2009)")
class GradientDifference(StepRule):
    """The step -g.g / g.Gd, with Gd from one more evaluation at x + eps d (eq. 8, with the sign of eq. 3).

    eps is halved until eps |d| <= phi |g|.
    """

    eps: Positive = 0.1
    phi: Positive = 0.5

    def propose(self, line: Line) -> float:
        state, eps = line.state, self.eps
        while eps * math.sqrt(state.dnew_dnew) > self.phi * math.sqrt(state.gg):
            eps /= 2
        line.at(eps)
        return -eps * state.gg / (state.dot(state.g, line.g) - state.gg)

    def statement(self) -> Statement:
        return Statement(
            r"proposes $\bar{\alpha}_k = -\varepsilon \lVert g_k \rVert^2/(g_k^T (g(x_k + \varepsilon d_k) - g_k))$, "
            r"where $\varepsilon$ starts at ${eps}$ and is halved until "
            r"$\varepsilon \lVert d_k \rVert \le {phi} \lVert g_k \rVert$"
        )


MOST_DOUBLINGS = 60


@part("line_search", "modified-armijo", "Mohammed Ali, Al-Salih and Al-Bayati (2009)", called="modified Armijo")
class ModifiedArmijo(Backtracking):
    """Armijo's rule (13), or with c2^2 t |d|^2 (14) or c2^2 t |g|^2 (15) more decrease.

    A first trial that is accepted is doubled for as long as the rule holds and f goes on falling.
    """

    shrink: Fraction | None = 0.5
    rule: Annotated[int, Bounds(among=(13, 14, 15))] = 14
    c2: float = 0.01

    def bound(self, line: Line, t: float) -> float:
        square = {13: 0.0, 14: line.state.dnew_dnew, 15: line.state.gg}[self.rule]
        return super().bound(line, t) - self.c2 * self.c2 * t * square

    def search(self, line: Line) -> bool:
        first = self.first_trial(line)
        if not super().search(line):
            return False
        if line.t != first:
            return True
        for _ in range(MOST_DOUBLINGS):
            t, f = line.t, line.f
            if not (line.value(2 * t) < min(f, self.bound(line, 2 * t)) and math.isfinite(line.slope())):
                line.value(t)
                break
        return True

    def statement(self) -> Statement:
        more = {13: "", 14: " - c2^2*alpha_new*norm(d_new)^2", 15: " - c2^2*alpha_new*norm(g)^2"}[self.rule]
        constants = {"c1": self.c1, "c2": self.c2} if more else {"c1": self.c1}
        statement = self.backtracking_statement("the condition", FormulaText(DECREASE.text + more), **constants)
        return statement.but("A first trial that is accepted is doubled while the condition holds and $f$ falls.")
