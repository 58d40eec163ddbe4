"""A search for the minimum along the line that needs no slopes."""

import math
from typing import ClassVar

from optbench.core.line import Line
from optbench.core.parts import LineSearch
from optbench.core.stop import UNBOUNDED
from optbench.formula.tree import FormulaText
from optbench.methods.registry import part
from optbench.methods.statement import FirstTrial, Statement, satisfies
from optbench.support.options import Fraction, Positive

GOLDEN = (math.sqrt(5) - 1) / 2
MOST_SECTIONS = 200


@part("line_search", "golden-section", "Kiefer (1953)", called="golden section")
class GoldenSection(LineSearch):
    """Narrows an interval by golden sections to `tolerance` times its first length, and takes its midpoint.

    The interval is from 0 to `interval`. Without that option, the first trial is doubled until f stops falling.
    The sections go on until both inner points lower f. One gradient is asked for, at the accepted step.
    """

    least_evaluations: ClassVar[int] = 2

    tolerance: Fraction = 1e-5
    interval: Positive | None = None

    def search(self, line: Line) -> bool:
        if not line.slope0 < 0:
            return False
        low, high = (0.0, self.interval) if self.interval else _bracket(line)
        if line.f <= UNBOUNDED:
            return True
        width = self.tolerance * (high - low)
        left, right = high - GOLDEN * (high - low), low + GOLDEN * (high - low)
        f_left, f_right = _value(line, left), _value(line, right)
        for _ in range(MOST_SECTIONS):
            if high - low <= width and max(f_left, f_right) < line.f0:
                break
            if f_right < min(f_left, line.f0):
                low, left, f_left = left, right, f_right
                right = low + GOLDEN * (high - low)
                f_right = _value(line, right)
            else:
                high, right, f_right = right, left, f_left
                left = high - GOLDEN * (high - low)
                f_left = _value(line, left)
        return _value(line, (low + high) / 2) < line.f0 and math.isfinite(line.slope())

    def statement(self) -> Statement:
        falls, interval = FormulaText("f_new < f"), "an interval that is found by doubling the first trial step"
        statement = satisfies("the condition", falls)
        if self.interval:
            interval = "the interval $[0, {interval}]$"
            first = FirstTrial("a golden section of that interval", takes_proposal=False, is_one_if_scaled=False)
            statement = satisfies("the condition", falls, first_trial=first)
        return statement.but(
            f"It minimizes $f$ along $d_k$ by golden sections{{cite}} of {interval}.",
            "They end at ${tolerance}$ times its first length.",
        )


def _value(line: Line, t: float) -> float:
    f = line.value(t)
    return math.inf if math.isnan(f) else f


def _bracket(line: Line) -> tuple[float, float]:
    """Return an interval that holds a minimum."""
    before, best, f_best, t = 0.0, 0.0, line.f0, line.first_trial()
    while UNBOUNDED < (f := _value(line, t)) < f_best and 4 * t < math.inf:
        before, best, f_best, t = best, t, f, 2 * t
    return before, t
