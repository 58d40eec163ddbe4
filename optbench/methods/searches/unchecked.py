"""No line search: the step rule has the last word."""

import math

from optbench.core.line import Line
from optbench.core.parts import LineSearch
from optbench.methods.registry import part
from optbench.methods.statement import USUAL_TRIAL, Statement

MOST_HALVINGS = 60


@part("line_search", "none")
class Unchecked(LineSearch):
    """Takes the proposed step, whatever f does.

    A step that is not positive is replaced, unless `any_sign` is set. With no usable proposal the usual first trial
    is taken; `halve` then halves it until f falls.
    """

    any_sign: bool = False
    halve: bool = False

    least_evaluations = 0

    def search(self, line: Line) -> bool:
        if 0 < (abs(line.guess) if self.any_sign else line.guess) < math.inf:
            line.at(line.guess)
            return True
        line.at(line.first_trial())
        if not self.halve:
            return True
        for _ in range(MOST_HALVINGS):
            if line.f < line.f0:
                return True
            line.at(line.t / 2)
        return False

    def statement(self) -> Statement:
        return Statement("is taken without a line search", first_trial=USUAL_TRIAL).but(
            any_sign="A negative step is taken as it is.",
            halve="A step that replaces the proposed one is halved until $f$ falls.",
        )
