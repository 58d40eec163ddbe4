"""The modified Armijo rules of Mohammed Ali, Al-Salih and Al-Bayati (2009), by their equation numbers."""

import math
from dataclasses import dataclass
from typing import Annotated

from optbench.core.line import Line
from optbench.methods.registry import part
from optbench.methods.searches.backtracking import Backtracking
from optbench.support.options import Bounds, Fraction

MOST_DOUBLINGS = 60


@part("line_search", "modified-armijo", "Mohammed Ali, Al-Salih and Al-Bayati (2009)", called="modified Armijo")
@dataclass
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
