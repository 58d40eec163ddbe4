"""Searches for a step that meets the Wolfe conditions, by the method of More and Thuente (1994).

Write phi(t) for f at the step t. The search keeps an interval that holds an acceptable step. One end, l, is the best
step so far, and the other is u. Each trial t replaces one end, and the next trial is the minimum of a cubic or a
parabola through l and t. Until a trial has both sufficient decrease and a slope of at least 0, the search works on
psi(t) = phi(t) - c1 t phi'(0), whose minima have sufficient decrease.

We depart from the paper in two ways. The search retreats from a step at which f is not finite, and it takes a change
of f that rounding hides from the slopes.
"""

import math
import sys
from typing import Annotated, ClassVar

from optbench.core.compiled_line import CompiledLine, trial_at
from optbench.core.line import Line
from optbench.core.parts import LineSearch
from optbench.core.problem import Vector
from optbench.core.stop import UNBOUNDED
from optbench.formula.tree import FormulaText
from optbench.machine.extension import kernel
from optbench.methods.registry import part
from optbench.methods.searches.interpolation import cubic_minimum, quadratic_minimum, secant_zero
from optbench.methods.statement import (
    CURVATURE,
    DECREASE,
    LONGEST_STEP,
    STRONG_CURVATURE,
    Statement,
    giving_up,
    satisfies,
)
from optbench.support.options import Bounds, Fraction, OptionError, Positive, PositiveInt

DELTA = 0.66
"""Two trials must shrink the interval to this fraction, or it is bisected."""
LEAST_GROWTH, MOST_GROWTH = 1.1, 4.0
"""An extrapolation goes this many times as far as the one before it."""


@part("line_search", "strong-wolfe", "More and Thuente (1994)", called="strong Wolfe")
class StrongWolfe(LineSearch):
    """f falls by at least c1 t |slope at 0|, and |slope| <= c2 |slope at 0|.

    A change in f below `rounding` |f| is noise, so it is worked out from the slopes instead; 0 turns that off.
    The search gives up after `trials` trials inside an interval. As f may be small by cancellation, it then tries once
    more, with the noise of the run's largest |f|. No trial moves x further than `max_step`, and a step of that length
    is accepted if f has fallen enough and is still falling.
    """

    c1: Fraction = 1e-4
    c2: Fraction = 0.1
    rounding: Annotated[float, Bounds(at_least=0, below=1)] = 1e-12
    trials: PositiveInt = 40
    max_step: Positive | None = None

    accepts_first_trial: ClassVar[bool] = True
    is_strong: ClassVar[bool] = True

    def __post_init__(self) -> None:
        if self.c2 < self.c1:
            raise OptionError("c2", f"'c2' must be at least 'c1', which is {self.c1:g}")
        self._most_noise = 0.0

    def search(self, line: Line) -> bool:
        if not line.slope0 < 0.0:
            return False
        noise = self.rounding * abs(line.f0)
        if noise > self._most_noise:
            self._most_noise = noise
        return self._search(line, noise) or (self._most_noise > 10 * noise and self._search(line, self._most_noise))

    def _search(self, line: Line, noise: float) -> bool:
        state, t, f0, g0 = line.state, line.first_trial(), line.f0, line.slope0
        longest = self.max_step / math.sqrt(state.dnew_dnew) if self.max_step else math.inf
        mu, g_least = self.c1 * g0, self.c2 * g0
        g_most = -g_least if self.is_strong else sys.float_info.max
        if not (address := state.objective.unwatched_address):
            task = t, f0, g0, mu, g_least, g_most, longest, noise
            return _find_step(line, task, self.trials, self.accepts_first_trial)[0]
        accepted, t, f, slope, count = _find_step_compiled(
            address, state.x, state.d_new, line.x, line.g, state.lanes,
            t, f0, g0, mu, g_least, g_most, longest, noise, self.trials, self.accepts_first_trial,
        )  # fmt: skip
        line.record_trials(count, count, t, f, slope)
        return accepted

    def statement(self) -> Statement:
        return self.conditions_statement("the strong Wolfe conditions", STRONG_CURVATURE)

    def conditions_statement(self, name: str, curvature: FormulaText) -> Statement:
        refusal = "" if self.accepts_first_trial else ", which here refuses its first trial"
        rounding = r"A change in $f$ below ${rounding} \lvert f_k \rvert$ is estimated from the slopes."
        return satisfies(name, DECREASE, curvature, c1=self.c1, c2=self.c2).but(
            f"It is found by the search of Moré and Thuente{refusal}{{cite}}.",
            rounding=rounding if self.rounding else "A change in $f$ is taken as it is computed, however small.",
            max_step=LONGEST_STEP,
            **giving_up("interpolations", accepts_last=False),
        )


Found = tuple[bool, float, float, float, int]
"""Whether the last trial is accepted; its step, value and slope; and the number of trials."""


def _find_step(line: Line | CompiledLine, task: tuple[float, ...], trials: int, may_accept: bool) -> Found:
    """Search once. The names are the paper's: a step t has the value f, measured from phi(0), and the slope g."""
    t, f0, g0, mu, g_least, g_most, longest, noise = task
    tl = fl = tu = fu = 0.0
    gl = gu = g0
    width = width_before = math.inf
    bracketed, first_stage, trials_left = False, True, trials
    count = 0
    while True:
        if t > longest:
            t = longest
        value, g = trial_at(line, t)
        count += 1
        f = value - f0
        if -noise < f < noise and -t * g0 < noise:
            f = t * (g0 + g) / 2
        decreased = f <= t * mu
        acceptable = decreased and g_least <= g <= g_most
        if (acceptable and may_accept) or value <= UNBOUNDED or (t == longest and decreased and g <= 0):
            return True, t, value, g, count
        if not math.isfinite(f + g):
            bracketed, tu, fu, gu = True, t, math.inf, math.nan
            t = tl + (t - tl) * (0.5 if tl else 0.1)
        else:
            if decreased and g >= 0:
                first_stage = False
            tilt = mu if first_stage and f <= fl and not decreased else 0.0  # from phi to psi
            higher = f - tilt * t > fl - tilt * tl
            ahead = _next_trial(
                tl, fl - tilt * tl, gl - tilt, t, f - tilt * t, g - tilt, tu, fu - tilt * tu, gu - tilt, bracketed
            )
            if higher:
                bracketed, tu, fu, gu = True, t, f, g
            else:
                if _falls_towards(tl, t, g - tilt):
                    bracketed, tu, fu, gu = True, tl, fl, gl
                tl, fl, gl = t, f, g
            t = ahead
        may_accept = True
        if bracketed:
            low, high = (tl, tu) if tl < tu else (tu, tl)
            if acceptable and not low < t < high:  # a first trial that was refused is the minimum itself
                t = tl
                continue
            if high - low >= DELTA * width_before or not low < t < high:
                t = (low + high) / 2
            width_before, width, trials_left = width, high - low, trials_left - 1
            if trials_left < 0 or not low < t < high:
                return False, t, value, g, count


def _falls_towards(other: float, t: float, slope: float) -> bool:
    """Tell whether the function falls from t in the direction of the other step, so that a minimum lies between."""
    return slope > 0 if t > other else slope <= 0


def _next_trial(
    tl: float, fl: float, gl: float, t: float, f: float, g: float, tu: float, fu: float, gu: float, bracketed: bool
) -> float:
    """Choose the next trial by the four cases of section 4 of the paper. NaN asks for a bisection."""
    cubic = cubic_minimum(tl, fl, gl, t, f, g)
    if f > fl:  # case 1: a higher value
        quadratic = quadratic_minimum(tl, fl, gl, t, f)
        return cubic if abs(cubic - tl) < abs(quadratic - tl) else (cubic + quadratic) / 2
    if _falls_towards(tl, t, g):  # case 2: the slope has changed its sign
        secant = secant_zero(tl, gl, t, g)
        return cubic if abs(cubic - t) >= abs(secant - t) else secant
    farthest = tu if bracketed else t + MOST_GROWTH * (t - tl)
    if abs(g) < abs(gl):  # case 3: the slope has become flatter
        secant = secant_zero(tl, gl, t, g)
        if not (cubic - t) * (t - tl) > 0:
            cubic = farthest
        if bracketed:
            nearer = cubic if abs(cubic - t) < abs(secant - t) else secant
            limit = t + DELTA * (tu - t)
            return min(nearer, limit) if t > tl else max(nearer, limit)
        nearest = t + LEAST_GROWTH * (t - tl) if tl else t
        return min(max(cubic, secant, nearest), farthest)
    return cubic_minimum(t, f, g, tu, fu, gu) if bracketed else farthest  # case 4: it has become steeper


@kernel
def _find_step_compiled(
    address: int, x: Vector, d: Vector, xt: Vector, gt: Vector, lanes: bool,
    t: float, f0: float, g0: float, mu: float, g_least: float, g_most: float, longest: float, noise: float,
    trials: int, may_accept: bool,
) -> Found:  # fmt: skip
    """Run `_find_step` as machine code."""
    task = t, f0, g0, mu, g_least, g_most, longest, noise
    line = address, 0, x, d, xt, gt, lanes  # this search never asks for f alone
    return _find_step(line, task, trials, may_accept)


@part("line_search", "wolfe", "Wolfe (1969); More and Thuente (1994)", called="Wolfe")
class Wolfe(StrongWolfe):
    """f falls by at least c1 t |slope at 0|, and slope >= c2 (slope at 0). The trials are those of strong-wolfe."""

    is_strong = False

    def statement(self) -> Statement:
        return self.conditions_statement("the Wolfe conditions", CURVATURE)


@part("line_search", "gilbert-nocedal", "Gilbert and Nocedal (1992); More and Thuente (1994)", called="Gilbert-Nocedal")
class GilbertNocedal(StrongWolfe):
    """The conditions of strong-wolfe, but the first trial is never accepted, as in the program CG+.

    The second trial is interpolated, so the search is exact on a quadratic. The options are those of strong-wolfe.
    """

    accepts_first_trial = False
    least_evaluations = 2
