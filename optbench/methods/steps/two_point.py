"""The three two-point step sizes of Al-Bayati and Ahmed (2006), and their hybrid.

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
from optbench.core.parts import StepRule
from optbench.core.state import State
from optbench.methods import exponential_model
from optbench.methods.exponential_model import ExponentialModel
from optbench.methods.registry import part
from optbench.methods.searches.bunday import BracketStep
from optbench.support.options import Positive

Formula = Literal["alpha1", "alpha2", "alpha3", "hybrid"]


@part("step", "two-point", "Al-Bayati and Ahmed (2006)")
@dataclass
class TwoPoint(StepRule):
    """A step from the last two points: alpha1, alpha2, alpha3 or their hybrid. None just after a restart.

    The paper does not define the s^4 of alpha3. Here it is (s.s)^2.
    """

    formula: Formula = "alpha1"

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
        t, b, radicand = _equation_35(exponential_model.of_last_step(state), ss, state.f_old - state.f, 1.5)
        return _ratio(t, math.sqrt(radicand) - b) if radicand >= 0 else math.nan


@part("step", "two-point-bracket", "Al-Bayati and Ahmed (2006)")
@dataclass
class TwoPointInBracket(BracketStep):
    """The two-point steps as the paper's counts show them, with the bracket's right end in place of the last point.

    It is meant for the search `bunday` with `proposal: interior`, and proposes nothing to any other. Every step is
    taken in absolute value, and so is the radicand of alpha3. `factor` stands for the 3/2 of eq. 35. alpha3 is the
    inverse of a `root` of eq. 34: the smaller one, or the one with the plus sign. The hybrid takes the first of alpha3
    and alpha2 that is below 1, and otherwise its `last_resort`: g.s / s.s with the g of the right end, or alpha1.
    """

    formula: Formula = "alpha1"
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
        model = exponential_model.fit(line.f, state.f, self.last_leg * line.slope() / 2, state.objective.maths)
        t, b, radicand = _equation_35(model, state.ss, line.f - state.f, self.factor)
        root = math.sqrt(abs(radicand))
        return abs(_ratio(t, -b - root if self.root == "smaller" and t > 0 else root - b))


def _alpha2(ss: float, fall: float, gs: float) -> float:
    """`fall` is f_old - f."""
    return _ratio(ss, 2 * (fall + gs))


def _equation_35(model: ExponentialModel, ss: float, fall: float, factor: float) -> tuple[float, float, float]:
    """Return T, B and the radicand."""
    b, s4 = factor * model.first * ss, ss * ss
    return model.second * s4, b, b * b + 2 * model.second * s4 * fall


def _ratio(a: float, b: float) -> float:
    return a / b if b else math.nan
