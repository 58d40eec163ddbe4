"""Andrei's (2009) acceleration of a line search."""

import math
from dataclasses import dataclass

from optbench.core.line import Line
from optbench.core.parts import LineSearch

SOURCE = "Andrei (2009)"
REMARK = (
    "The step is then accelerated{cite}: it is moved to the minimum of the parabola that has the slopes at its two "
    "ends, if that parabola is convex."
)


@dataclass
class Accelerated(LineSearch):
    """Moves on from the accepted step alpha to the minimum of the parabola with the slopes at 0 and alpha.

    That is the step -(a / b) alpha, with a = alpha g.d and b = alpha (g_new - g).d. The step stays alpha if b is not
    positive, or if f or the slope is not finite at the minimum.
    """

    inner: LineSearch

    def search(self, line: Line) -> bool:
        if not self.inner.search(line):
            return False
        alpha = line.t
        a, b = alpha * line.slope0, alpha * (line.slope() - line.slope0)
        if 0 < b < math.inf:
            f, slope = line.at(-a / b * alpha)
            if not math.isfinite(f + slope):
                line.at(alpha)
        return True
