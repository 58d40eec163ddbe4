"""The line search of Luksan's variable metric programs, such as PLIS."""

import math
from typing import NamedTuple

from optbench.core.line import Line
from optbench.core.parts import LineSearch, check_wolfe_constants
from optbench.methods.registry import part
from optbench.methods.statement import CURVATURE, DECREASE, LONGEST_STEP, FirstTrial, Statement, satisfies
from optbench.support.options import Fraction, Positive, PositiveInt

HUGE = 1e20
"""Nothing is interpolated from a value of f as large as this."""


class _Point(NamedTuple):
    t: float
    f: float
    slope: float


@part("line_search", "luksan", "Luksan and Spedicato (2000)", called="Luksan")
class Luksan(LineSearch):
    """Cubic extrapolation to a Wolfe step; after a step that is too long, interpolation to the first decrease.

    With `always_wolfe`, interpolation too goes on until the curvature condition holds. Each of the two phases may take
    `trials` further steps (10 in PLIS). The first trial is the step rule's, or else 1, cut to -4 (f - bound) / slope if
    the problem declares a lower bound. No move t |d| is longer than `max_step` (XMAX in PLIS).
    """

    c1: Fraction = 1e-4
    c2: Fraction = 0.8
    always_wolfe: bool = False
    trials: PositiveInt = 40
    max_step: Positive | None = None

    def __post_init__(self) -> None:
        check_wolfe_constants(self.c1, self.c2)

    def search(self, line: Line) -> bool:
        if not line.slope0 < 0:
            return False
        state = line.state
        bound = state.objective.problem.lower_bound
        bound = -math.inf if bound is None or bound >= line.f0 else bound
        g_norm, d_norm = math.sqrt(state.gg), math.sqrt(state.dnew_dnew)
        shortest, longest = 1e-10 * g_norm / d_norm, min(1e10 * g_norm / d_norm, (self.max_step or 1e16) / d_norm)
        t = line.guess if 0 < line.guess < math.inf else min(1.0, 4 * (bound - line.f0) / line.slope0)
        t = min(max(t, shortest), longest)
        low = high = _Point(0.0, line.f0, line.slope0)
        bracketed, count = False, 0
        while True:
            trial = _Point(t, *line.at(t))
            if trial.f <= bound:
                return True
            decreases = self._decreases(line, trial)
            flat = trial.slope >= self.c2 * line.slope0
            if decreases and (flat or t >= longest or (bracketed and not self.always_wolfe)):
                return True
            if count >= self.trials or (not decreases and t <= shortest and state.cycle):
                return False
            if not bracketed:
                low, high = high, trial
                if not decreases:
                    bracketed, count = True, 0
            elif decreases:
                low = trial
            else:
                high = trial
            if not low.t < high.t:
                return False
            t = _interpolated(low, high) if bracketed else min(_extrapolated(low, high), longest)
            count += 1

    def _decreases(self, line: Line, trial: _Point) -> bool:
        """Test Armijo's condition, and two others that stand in for it where rounding hides the change in f."""
        fall, size, slope = line.f0 - trial.f, abs(line.f0), abs(trial.slope)
        return slope < math.inf and (
            -fall <= self.c1 * trial.t * line.slope0
            or (slope <= -0.01 * line.slope0 and fall >= 1e-11 * size)
            or (slope <= -0.5 * line.slope0 and abs(fall) <= 2e-13 * size)
        )

    def statement(self) -> Statement:
        trial = FirstTrial("1, or less if a known lower bound of $f$ calls for that", is_one_if_scaled=False)
        statement = satisfies("the Wolfe conditions", DECREASE, CURVATURE, first_trial=trial, c1=self.c1, c2=self.c2)
        curvature = r"Unless a trial was too long, it also satisfies $g(x_k + \alpha_k d_k)^T d_k \ge {c2} g_k^T d_k$."
        if not self.always_wolfe:
            statement = satisfies("the Armijo condition", DECREASE, first_trial=trial, c1=self.c1).but(curvature)
        return statement.but(
            "It is found by cubic extrapolation and interpolation{cite}.",
            "Where the slope has become small, that search asks for less decrease.",
            trials="Each of its two phases fails after ${trials}$ further trials.",
            max_step=LONGEST_STEP,
        )


def _divisors(low: _Point, high: _Point) -> tuple[float, ...]:
    """Return for each model the z that puts its minimum at low.t + (high.t - low.t) / z.

    The models are, in this order: the cubic, the parabola with both slopes, and the parabola with both values.
    """
    if not high.f < HUGE:
        return ()
    a, b = (high.f - low.f) / (low.slope * (high.t - low.t)), high.slope / low.slope
    e = b - 3 * a + 2
    radicand = e * e - 3 * (b - 2 * a + 1)
    return e + math.sqrt(radicand) if radicand >= 0 else math.nan, 1 - b, 2 * (1 - a)


def _extrapolated(low: _Point, high: _Point) -> float:
    for z in _divisors(low, high):
        if 0 < z < 1:
            return min(max(low.t + (high.t - low.t) / z, 1.1 * high.t), 1000 * high.t)
    return 4 * high.t


def _interpolated(low: _Point, high: _Point) -> float:
    width = high.t - low.t
    for z in _divisors(low, high):
        if z > 1:
            return min(max(low.t + width / z, low.t + (0.1 if low.t else 0.01) * width), low.t + 0.9 * width)
    return (low.t + high.t) / 2
