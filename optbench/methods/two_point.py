"""The parts of Al-Bayati and Ahmed (2006): a non-quadratic model, conjugate gradients for it, and two-point steps.

Al-Bayati and Ahmed's (2006) non-quadratic model, fitted to one step.

The model is f = F(q) = a^(e1 q / (e2 (1 - q))) for an unknown quadratic q. The values of f at both ends of a step and
the slope at its start fix the derivatives of F, without q being known.

The three two-point step sizes of Al-Bayati and Ahmed (2006), and their hybrid.

With s and y the last changes of x and g, and F', F'' the derivatives of the exponential model:

    alpha1 = s.s / s.y                                   eq. 4, Barzilai and Borwein's step
    alpha2 = s.s / (2 (f_old - f + g.s))                 eq. 17, from the parabola through both values
    alpha3 = T / (-B +- sqrt(B^2 + 2 T (f_old - f)))     eq. 35, with T = F'' s^4 and B = (3/2) F' s.s

The hybrid takes the first of alpha3 and alpha2 that lies in (0, 1), and otherwise alpha1.
"""

import math
from dataclasses import dataclass
from typing import Literal

from optbench.core.line import Line
from optbench.core.parts import Direction, StepRule
from optbench.core.problem import PORTABLE
from optbench.core.state import State
from optbench.formula.elementary import elementary
from optbench.formula.tree import FormulaText
from optbench.methods.registry import part
from optbench.methods.searches.bunday import BracketStep
from optbench.methods.statement import Statement
from optbench.support.options import Positive


@dataclass(frozen=True)
class ExponentialModel:
    rho: float
    """The ratio F'(q_old) / F'(q), eq. 64a."""
    first: float
    """F' at the new point, eq. 47."""
    second: float
    """F'' there. The paper uses it without giving it: this is the derivative of eq. 47 with respect to q."""


_UNDEFINED = ExponentialModel(math.nan, math.nan, math.nan)


def of_last_step(state: State) -> ExponentialModel:
    return fit(state.f_old, state.f, state.alpha * state.gold_d / 2, state.objective.maths)


def fit(f_old: float, f: float, omega: float, maths: str = PORTABLE) -> ExponentialModel:
    """Fit the model. omega is half the first-order change of f over the step, eq. 49.

    Every field is NaN where the model is undefined, as it is unless both values are positive.
    """
    if not (f > 0 and f_old > 0):
        return _UNDEFINED
    log = elementary(maths).log
    log_f, log_f_old = log(f), log(f_old)
    try:
        xi = log_f - log_f_old  # eq. 58
        psi = xi * omega / (xi * f_old - omega)  # eq. 62
        con = psi - log_f_old  # eq. 63
        level = con + log_f
        first = f * level * level / con
        second = first * (level * level + 2 * level) / con
        return ExponentialModel(f_old * psi * psi / (f * level * level), first, second)
    except ZeroDivisionError:
        return _UNDEFINED


@part("direction", "extended-hs", "Al-Bayati and Ahmed (2006)")
class ExtendedHestenesStiefel(Direction):
    """d = -g + rho beta d, with Hestenes and Stiefel's beta and the exponential model's rho.

    `rho: outside` applies rho only when beta is outside (0, 1), as the hybrid does. Where the model is undefined,
    as it is for f <= 0, rho is 1.
    """

    rho: Literal["always", "outside", "never"] = "always"

    def update(self, state: State) -> bool:
        beta = state.gy / state.dy
        if self.rho == "always" or (self.rho == "outside" and not 0 < beta < 1):
            rho = of_last_step(state).rho
            beta *= rho if math.isfinite(rho) else 1.0
        state.direct(-1.0, state.g, beta, state.d)
        return True

    def statement(self) -> Statement:
        if self.rho == "never":
            words = r"takes $d_k = -g_k + \beta_k d_{k-1}$, where $\beta_k$ is"
            return Statement(words, [(FormulaText("dot(g, y)/dot(d, y)"),)])
        return Statement(
            r"takes $d_k = -g_k + \rho_k \beta_k^{\mathrm{HS}} d_{k-1}$, where $\beta_k^{\mathrm{HS}} = "
            r"g_k^T y_{k-1}/(d_{k-1}^T y_{k-1})$ and the factor $\rho_k$ comes from an exponential model of $f$",
            changes={"rho": r"The factor $\rho_k$ is applied only if $\beta_k^{\mathrm{HS}}$ is outside $(0, 1)$."},
        )


StepFormula = Literal["alpha1", "alpha2", "alpha3", "hybrid"]


@part("step", "two-point", "Al-Bayati and Ahmed (2006)")
class TwoPoint(StepRule):
    """A step from the last two points: alpha1, alpha2, alpha3 or their hybrid. None just after a restart.

    The paper does not define the s^4 of alpha3. Here it is (s.s)^2.
    """

    formula: StepFormula = "alpha1"

    def propose(self, line: Line) -> float:
        state = line.state
        if not state.cycle:
            return math.nan
        r = state.alpha  # s = r d
        ss, fall = r * r * state.dd, state.f_old - state.f
        if self.formula in ("alpha3", "hybrid"):
            step = self.alpha3(state, ss)
            if 0 < step < (1 if self.formula == "hybrid" else math.inf):
                return step
        if self.formula in ("alpha2", "hybrid"):
            step = _alpha2(ss, fall, r * state.gd)
            if self.formula == "alpha2" or 0 < step < 1:
                return step
        return _ratio(ss, r * state.dy)

    def alpha3(self, state: State, ss: float) -> float:
        """Return eq. 35 with the plus sign, the root that stays finite as F'' tends to 0 with F' > 0."""
        t, b, radicand = _equation_35(of_last_step(state), ss, state.f_old - state.f, 1.5)
        return _ratio(t, math.sqrt(radicand) - b) if radicand >= 0 else math.nan

    def statement(self) -> Statement:
        return _step_statement(self.formula)


@part("step", "two-point-bracket", "Al-Bayati and Ahmed (2006)")
class TwoPointInBracket(BracketStep):
    """The two-point steps as the paper's counts show them, with the bracket's right end in place of the last point.

    It is meant for the search `bunday` with `proposal: interior`, and proposes nothing to any other. Every step is
    taken in absolute value, and so is the radicand of alpha3. `factor` stands for the 3/2 of eq. 35. alpha3 is the
    inverse of a `root` of eq. 34: the smaller one, or the one with the plus sign. The hybrid takes the first of alpha3
    and alpha2 that is below 1, and otherwise its `last_resort`: g.s / s.s with the g of the right end, or alpha1.
    """

    formula: StepFormula = "alpha1"
    factor: Positive = 1.0
    root: Literal["smaller", "plus"] = "smaller"
    last_resort: Literal["slope", "alpha1"] = "slope"

    def propose(self, line: Line) -> float:
        return math.nan

    def inside_bracket(self, line: Line) -> float:
        state = line.state
        alpha1 = abs(_ratio(state.ss, state.sy))
        if self.formula == "alpha1":
            return alpha1
        gs = state.dot(line.g, state.s)
        alpha2 = abs(_alpha2(state.ss, line.f - state.f, gs))
        if self.formula == "alpha2":
            return alpha2
        alpha3 = self._alpha3(line)
        if self.formula == "alpha3":
            return alpha3
        last_resort = abs(_ratio(gs, state.ss)) if self.last_resort == "slope" else alpha1
        return next((step for step in (alpha3, alpha2) if step < 1), last_resort)

    def _alpha3(self, line: Line) -> float:
        state = line.state
        model = fit(line.f, state.f, self.last_leg * line.slope() / 2, state.objective.maths)
        t, b, radicand = _equation_35(model, state.ss, line.f - state.f, self.factor)
        root = math.sqrt(abs(radicand))
        return abs(_ratio(t, -b - root if self.root == "smaller" and t > 0 else root - b))

    def statement(self) -> Statement:
        return _step_statement(self.formula, ", applied to the ends of the search's bracket").but(
            factor="The factor in the third formula is ${factor}$.",
            root="The third formula takes the root with the plus sign.",
            last_resort="If no formula gives a step below 1, the first formula is used.",
        )


def _alpha2(ss: float, fall: float, gs: float) -> float:
    """`fall` is f_old - f."""
    return _ratio(ss, 2 * (fall + gs))


def _equation_35(model: ExponentialModel, ss: float, fall: float, factor: float) -> tuple[float, float, float]:
    """Return T, B and the radicand."""
    b, s4 = factor * model.first * ss, ss * ss
    return model.second * s4, b, b * b + 2 * model.second * s4 * fall


def _ratio(a: float, b: float) -> float:
    return a / b if b else math.nan


def _step_statement(formula: StepFormula, ends: str = "") -> Statement:
    which = {"alpha1": "first", "alpha2": "second", "alpha3": "third", "hybrid": "hybrid"}[formula]
    step = r"proposes the trial step $\bar{\alpha}_k$"
    return Statement(f"{step} by the {which} of the two-point formulas of the cited work{ends}")
