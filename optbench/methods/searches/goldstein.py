"""Goldstein's two-sided test of the decrease."""

import math
from typing import Annotated

from optbench.core.line import Line
from optbench.core.parts import LineSearch
from optbench.core.stop import UNBOUNDED
from optbench.formula.tree import FormulaText
from optbench.methods.registry import part
from optbench.methods.searches.interpolation import quadratic_minimum
from optbench.methods.statement import DECREASE, Statement, satisfies
from optbench.support.options import Bounds

MOST_TRIALS = 60
"""The most trials after a step has been found that is too long."""


@part("line_search", "goldstein", "Goldstein (1965)", called="Goldstein")
class Goldstein(LineSearch):
    """f falls by between c1 and 1 - c1 times t |slope at 0|. No gradient is asked for before that.

    The step grows until one is too long. Each later trial is the minimum of a parabola, or else a bisection.
    """

    c1: Annotated[float, Bounds(above=0, below=0.5)] = 0.25

    def search(self, line: Line) -> bool:
        f0, g0 = line.f0, line.slope0
        if not g0 < 0:
            return False
        t, short, long, left = line.first_trial(), 0.0, math.inf, MOST_TRIALS
        while left and short < t < long:
            f = line.value(t)
            if f <= UNBOUNDED:
                return True
            hidden_by_rounding = f == f0 == f0 + t * g0
            if f - f0 < (1 - self.c1) * t * g0 or hidden_by_rounding:
                short = t
            elif f - f0 <= self.c1 * t * g0 and math.isfinite(line.slope()):
                return True
            else:
                long = t
            vertex = quadratic_minimum(0.0, f0, g0, t, f)
            if long == math.inf:
                t = vertex if 2 * t < vertex < 10 * t else 10 * t
            else:
                margin, left = (long - short) / 10, left - 1
                otherwise = (short + long) / 2 if short else margin
                t = vertex if short + margin < vertex < long - margin else otherwise
        return False

    def statement(self) -> Statement:
        not_too_short = FormulaText("f_new >= f + (1 - c1)*alpha_new*dot(g, d_new)")
        statement = satisfies("the Goldstein conditions", DECREASE, not_too_short, c1=self.c1)
        return statement.but("It is found by safeguarded quadratic interpolation{cite}.")
