"""Searches that close in on a zero of the slope, as Hager and Zhang (2005, 2006) do.

They use f only to stay in the right valley, so they still work where rounding hides its changes.
Most searches end at their first trial, so the code up to there also runs as a kernel.
"""

import math
from abc import abstractmethod
from collections.abc import Generator
from dataclasses import replace
from typing import Annotated

from optbench.core.compiled_line import CompiledLine, slope_at, trial_at, value_at
from optbench.core.line import Line
from optbench.core.parts import LineSearch, check_wolfe_constants
from optbench.core.problem import Vector
from optbench.core.stop import UNBOUNDED
from optbench.formula.tree import FormulaText
from optbench.machine.extension import kernel
from optbench.methods.registry import part
from optbench.methods.searches.interpolation import quadratic_minimum, secant_zero
from optbench.methods.statement import CURVATURE, DECREASE, USUAL_TRIAL, Statement, satisfies
from optbench.support.options import Bounds, Fraction, NotNegative

RHO, GAMMA = 5.0, 0.66
"""The factors to expand by, and to shrink by at least."""
OMEGA, DECAY = 1e-3, 0.7
"""f has settled where it changes by less than OMEGA times its mean size, in which older values fade by DECAY."""
MOST_TRIALS = 100
"""The most trials of one search, not counting those that lengthen the step."""

End = tuple[float, float]
"""A step and the slope there."""
Trials = Generator[float, tuple[bool, float], tuple[End, End]]
"""Yields steps, is told of each whether f is low enough and the slope, and returns an interval around a minimum."""


def _bracket(a: End, c: float) -> Trials:
    """Bracket a minimum by lengthening the step c: steps B0-B3 of Hager and Zhang (2006)."""
    while True:
        low, slope = yield c
        if slope >= 0:
            return a, (c, slope)
        if not low:
            return (yield from _bisect(a, c))
        a, c = (c, slope), RHO * c


def _bisect(a: End, b: float) -> Trials:
    """Bisect, since f is too high at b or not finite, and the slope there is no guide: step U3."""
    while True:
        c = (a[0] + b) / 2 if a[0] else b / RHO  # the paper always halves, which is slow to get back from an overflow
        low, slope = yield c
        if slope >= 0:
            return a, (c, slope)
        a, b = ((c, slope), b) if low else (a, c)


def _update(a: End, b: End, c: float) -> Trials:
    """Try the step c, and let it replace one end of the interval: steps U0-U2."""
    if not a[0] < c < b[0]:
        return a, b
    low, slope = yield c
    if slope >= 0:
        return a, (c, slope)
    return ((c, slope), b) if low else (yield from _bisect(a, c))


def _trials(slope0: float, first: float, resolution: float) -> Trials:
    """Shrink the interval to the relative width `resolution`: steps L0-L3, with the double secant step S1-S4."""
    a, b = yield from _bracket((0.0, slope0), first)
    while (width := b[0] - a[0]) > resolution * b[0]:
        old_a, old_b, c = a, b, secant_zero(*a, *b)
        if not a[0]:
            c = max(c, b[0] / 1000)  # not in the paper: a huge slope at b must not send the secant to 0
        a, b = yield from _update(a, b, c)
        if c in (a[0], b[0]):
            a, b = yield from _update(a, b, secant_zero(*old_b, *b) if c == b[0] else secant_zero(*old_a, *a))
        if b[0] - a[0] > GAMMA * width:
            a, b = yield from _update(a, b, (a[0] + b[0]) / 2)
    return a, b


class _SlopeSearch(LineSearch):
    def __post_init__(self) -> None:
        self.size = self._weight = 0.0
        """The mean of |f| over the last few iterates, as a scale for its rounding errors."""

    def weigh(self, f: float) -> None:
        """Take the value at a new iterate into `size`."""
        self._weight = 1.0 + DECAY * self._weight
        self.size += (abs(f) - self.size) / self._weight

    @abstractmethod
    def grade(self, t: float, change: float, slope: float, slope0: float) -> tuple[bool, bool]:
        """Tell whether a trial is accepted, and whether its f is low enough to stay in the interval."""

    def close_in(self, line: Line, aim: float, resolution: float) -> tuple[bool, float]:
        """Seek a step with the slope `aim`, from the trial that the line has just made.

        Return whether one was accepted, and if not the best that is resolved.
        """
        t, f, slope, f0, g0 = line.t, line.f, line.slope(), line.f0, line.slope0
        trials = _trials(g0 - aim, t, resolution)
        next(trials)
        longest, left = 0.0, MOST_TRIALS
        while True:
            if math.isfinite(f + slope):
                accepted, low = self.grade(t, f - f0, slope, g0)
            else:
                accepted, low, slope = False, False, math.nan
            if accepted or f <= UNBOUNDED:
                return True, t
            if t > longest:
                longest = t
            else:
                left -= 1
            try:
                t = trials.send((low, slope - aim))
            except StopIteration as end:
                (shorter_end, _), _ = end.value
                return False, shorter_end
            if not left:
                return False, 0.0
            f, slope = line.at(t)


Conditions = tuple[float, float, float, float]
"""The slope at 0, c1, c2, and the rise in f that may be noise."""
Opening = tuple[bool, bool, int, int, float, float, float]
"""Whether the first trial is accepted; whether f has settled; the values and gradients spent; t, f and the slope."""


def _grade(conditions: Conditions, settled: bool, t: float, change: float, slope: float) -> tuple[bool, bool]:
    """Apply the Wolfe conditions and their approximate form. The result is that of `_SlopeSearch.grade`."""
    slope0, c1, c2, noise = conditions
    decreased = change <= c1 * t * slope0
    low = decreased or (change <= noise and (settled or -t * slope0 <= noise))
    # On a parabola, sufficient decrease is the same as this bound on the slope.
    decreased_by_slope = low and slope <= (2.0 * c1 - 1.0) * slope0
    return slope >= c2 * slope0 and (decreased or decreased_by_slope), low


def _probe(line: Line | CompiledLine, t: float, f0: float, g0: float, noise: float) -> tuple[float, int, int]:
    """Return the minimum of a parabola through a probe at t (step I1), and the values and gradients that this took.

    CG needs more accuracy than c2 asks for. The paper probes at a tenth of the last step and reads f alone. That loses
    digits, so we probe at the usual first trial, and read the slope if f will hardly change.
    """
    if -t * g0 > noise:
        f, values, gradients = value_at(line, t), 1, 0
        vertex = quadratic_minimum(0.0, f0, g0, t, f)
    else:
        f, values, gradients = math.nan, 0, 1
        vertex = secant_zero(0.0, g0, t, slope_at(line, t))
    if 0.0 < vertex < math.inf:
        return min(max(vertex, t * 1e-10), t * 1e10), values, gradients
    if not values:
        f = value_at(line, t)
    return t * RHO if f <= f0 else t / RHO, 1, gradients


def _open(line: Line | CompiledLine, conditions: Conditions, t: float, f0: float, size: float, probes: bool) -> Opening:
    """Make the first trial, at t or where a probe at t points. `size` is the mean size of f."""
    g0, _c1, _c2, noise = conditions
    t, values, gradients = _probe(line, t, f0, g0, noise) if probes else (t, 0, 0)
    settled = -t * g0 <= OMEGA * size
    f, slope = trial_at(line, t)
    accepted = math.isfinite(f + slope) and _grade(conditions, settled, t, f - f0, slope)[0]
    return accepted, settled, values + 1, gradients + 1, t, f, slope


@kernel
def _open_compiled(
    address: int, value_address: int, x: Vector, d: Vector, xt: Vector, gt: Vector, lanes: bool,
    g0: float, c1: float, c2: float, noise: float, t: float, f0: float, size: float, probes: bool,
) -> Opening:  # fmt: skip
    """Run `_open` as machine code."""
    line = address, value_address, x, d, xt, gt, lanes
    return _open(line, (g0, c1, c2, noise), t, f0, size, probes)


@part("line_search", "approximate-wolfe", "Hager and Zhang (2005); Hager and Zhang (2006)", called="approximate Wolfe")
class ApproximateWolfe(_SlopeSearch):
    """The Wolfe conditions; where f has settled, also their form in slopes alone, if f rises by at most epsilon |f|.

    |f| is here a mean over the last few iterates. Where f has all but stopped changing, the search begins with a probe
    of the slope alone.
    """

    c1: Annotated[float, Bounds(above=0, below=0.5)] = 0.1
    c2: Fraction = 0.9
    epsilon: NotNegative = 1e-6

    def __post_init__(self) -> None:
        check_wolfe_constants(self.c1, self.c2)
        super().__post_init__()
        self._settled = False

    def search(self, line: Line) -> bool:
        state, g0, f0 = line.state, line.slope0, line.f0
        if not g0 < 0.0:
            return False
        self.weigh(f0)
        t, objective, noise = line.first_trial(), state.objective, self.epsilon * self.size
        probes = not (t == line.guess or (line.scaled and state.cycle))
        if objective.unwatched_address:
            accepted, self._settled, values, gradients, t, f, slope = _open_compiled(
                objective.unwatched_address, objective.problem.value_address, state.x, state.d_new, line.x, line.g,
                state.lanes, g0, self.c1, self.c2, noise, t, f0, self.size, probes,
            )  # fmt: skip
            line.record_trials(values, gradients, t, f, slope)
        else:
            conditions = g0, self.c1, self.c2, noise
            accepted, self._settled = _open(line, conditions, t, f0, self.size, probes)[:2]
        # Until f has settled, a minimum of f may not be low enough, but one of f - c1 t (slope at 0) is.
        return accepted or self.close_in(line, 0.0 if self._settled else self.c1 * g0, 1e-15)[0]

    def grade(self, t: float, change: float, slope: float, slope0: float) -> tuple[bool, bool]:
        return _grade((slope0, self.c1, self.c2, self.epsilon * self.size), self._settled, t, change, slope)

    def statement(self) -> Statement:
        probe = f"the minimum of a parabola through a probe at {USUAL_TRIAL.words}, which costs one evaluation"
        trial = USUAL_TRIAL._replace(words=probe)
        return satisfies("the Wolfe conditions", DECREASE, CURVATURE, first_trial=trial, c1=self.c1, c2=self.c2).but(
            r"It is found by the search of Hager and Zhang{cite}. Once $f$ has settled, that search also accepts "
            r"$g(x_k + \alpha_k d_k)^T d_k \le (2 c_1 - 1) g_k^T d_k$ in place of the first condition, if $f$ "
            r"rises by at most ${epsilon}$ times a recent mean of $\lvert f \rvert$."
        )


@part("line_search", "exact")
class Exact(_SlopeSearch):
    """A local minimum along the line: the slope falls to `tolerance` times that at 0, or the step is that accurate."""

    tolerance: Annotated[float, Bounds(at_least=1e-15, below=1)] = 1e-10

    def search(self, line: Line) -> bool:
        if not line.slope0 < 0:
            return False
        self.weigh(line.f0)
        line.at(line.first_trial())
        _, t = self.close_in(line, 0.0, self.tolerance)
        if t and t != line.t:
            line.at(t)
        return t > 0

    def grade(self, t: float, change: float, slope: float, slope0: float) -> tuple[bool, bool]:
        noise = 1e-12 * self.size
        low = change < 0 or (change <= noise and -t * slope0 <= noise)
        return low and abs(slope) <= -self.tolerance * slope0, low

    def statement(self) -> Statement:
        flat = FormulaText("abs(dot(g_new, d_new)) <= tau*abs(dot(g, d_new))")
        statement = replace(satisfies("", flat, tau=self.tolerance), words="minimizes $f$ along $d_k$, until")
        return statement.but(r"The search also ends if the step is known to the relative accuracy $\tau$.")
