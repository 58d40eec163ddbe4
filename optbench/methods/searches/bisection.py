"""A search for two conditions of the Wolfe type, which may be the user's own."""

import math

from optbench.core.line import Line
from optbench.core.parts import LineSearch, check_wolfe_constants
from optbench.core.stop import UNBOUNDED
from optbench.formula.rule import Rule
from optbench.methods.registry import part
from optbench.methods.statement import CURVATURE, DECREASE, Statement, fixed_trial, giving_up, satisfies
from optbench.support.options import Fraction, Positive, PositiveInt


@part("line_search", "bisection")
class Bisection(LineSearch):
    """Doubles the step until one is too long, and then bisects, until two conditions hold.

    `decrease` is f_new <= f + c1 alpha_new g.d_new, and `curvature` is g_new.d_new >= c2 g.d_new, unless you give
    your own. A step that fails `decrease` is too long, and costs no gradient. One that fails only `curvature` is too
    short, or too long if the slope there is positive.

    The first trial is `initial` if that is given. The search fails after `trials` bisections. With `accept_failure`
    the method then goes on from the last trial, even if f rose there.
    """

    c1: Fraction = 1e-4
    c2: Fraction = 0.9
    initial: Positive | None = None
    trials: PositiveInt = 60
    accept_failure: bool = False
    decrease: Rule | None = None
    curvature: Rule | None = None

    def __post_init__(self) -> None:
        if not (self.decrease or self.curvature):
            check_wolfe_constants(self.c1, self.c2)

    def search(self, line: Line) -> bool:
        if not line.slope0 < 0:
            return False
        t, short, long, bisections = self.initial or line.first_trial(), 0.0, math.inf, 0
        while short < t < long and bisections <= self.trials:
            if line.value(t) <= UNBOUNDED:
                return True
            if not (math.isfinite(line.f) and self._decreases(line) and math.isfinite(line.slope())):
                long = t
            elif self._is_flat_enough(line):
                return True
            elif line.slope() > 0:
                long = t
            else:
                short = t
            if long == math.inf:
                t = 2 * short
            else:
                t, bisections = (short + long) / 2, bisections + 1
        return self.accept_failure and math.isfinite(line.f + line.slope())

    def _decreases(self, line: Line) -> bool:
        if self.decrease:
            return self.decrease.function(line.state, line)
        return line.f <= line.f0 + self.c1 * line.t * line.slope0

    def _is_flat_enough(self, line: Line) -> bool:
        if self.curvature:
            return self.curvature.function(line.state, line)
        return line.slope() >= self.c2 * line.slope0

    def statement(self) -> Statement:
        constants = {
            name: getattr(self, name) for name, own in (("c1", self.decrease), ("c2", self.curvature)) if not own
        }
        conditions = self.decrease or DECREASE, self.curvature or CURVATURE
        statement = satisfies("the conditions", *conditions, first_trial=fixed_trial(self.initial), **constants)
        return statement.but(
            "It is found by doubling and bisection{cite}.", **giving_up("bisections", self.accept_failure)
        )
