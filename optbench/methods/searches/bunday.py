"""Davidon's cubic search as Bunday (1984) gives it.

It starts with the step h = min(1, |2 f / slope|). While f falls and the slope is negative, the trial becomes the left
end and h is doubled. For a bracket of width h, with values fa, fb and slopes sa, sb at its ends, the cubic through them
has its minimum at the distance r from the left end:

    z = 3 (fa - fb) / h + sa + sb,    w = sqrt(z^2 - sa sb),    r = h (1 - (sb + w - z) / (sb - sa + 2 w)).

A trial that is not accepted replaces the end whose slope has the same sign. Unlike Bunday's program, this one halves a
step whose value is not finite, and it limits the number of trials.
"""

import math
from typing import Literal, NamedTuple

from optbench.core.line import Line
from optbench.core.parts import LineSearch, StepRule
from optbench.core.result import Halt, Status
from optbench.core.stop import UNBOUNDED
from optbench.methods.registry import part
from optbench.methods.statement import FirstTrial, Statement
from optbench.support.options import Fraction, PositiveInt

MOST_BRACKETING = 2200
"""Enough doublings, or halvings, to cross the whole range of a double."""


class BracketStep(StepRule):
    """A step rule that uses what Bunday's search knows of its bracket."""

    last_leg = math.nan
    """The distance from the left end of the last search's final bracket to the step that it accepted."""

    def inside_bracket(self, line: Line) -> float:
        """Propose a distance from the left end of the bracket. The line's last trial is the right end."""
        return line.guess


class _Point(NamedTuple):
    t: float
    f: float
    slope: float


@part("line_search", "bunday", "Bunday (1984)", called="Bunday")
class Bunday(LineSearch):
    """Doubles the step until a minimum is bracketed, then fits cubics.

    A cubic's minimum is accepted if it is below both ends. With `slope`, it must be below the left end, and its slope
    at most that share of the left end's. After `trials` cubics the last one is taken if f is no higher there, and with
    `accept_failure` even if it is higher. With `retreat`, a direction that points uphill is first followed backwards.

    `proposal` says what a step rule's proposal is. `first`: the first step. `interior`: the first trial after
    bracketing, in place of the first cubic's.
    """

    slope: Fraction | None = None
    proposal: Literal["first", "interior"] = "first"
    trials: PositiveInt = 30
    accept_failure: bool = False
    retreat: bool = False

    least_evaluations = 2

    def __post_init__(self) -> None:
        self._step: BracketStep | None = None

    def work_with(self, step: StepRule | None) -> None:
        self._step = step if isinstance(step, BracketStep) else None

    def search(self, line: Line) -> bool:
        leg = self._minimize(line)
        if self._step:
            self._step.last_leg = leg
        return math.isfinite(leg) and (line.f <= line.f0 or (self.accept_failure and math.isfinite(line.f)))

    def _minimize(self, line: Line) -> float:
        """Return the distance from the final left end to the last trial, or NaN if no bracket is found."""
        left = _Point(0.0, line.f0, line.slope0)
        if self.retreat and left.slope > 0:
            left = self._retreat(line, left)
            if not left.slope < 0:
                return math.nan
        h = line.guess if self.proposal == "first" and 0 < line.guess < math.inf else _opening(left)
        for _ in range(MOST_BRACKETING):
            right = _at(line, left.t + h)
            if right.f <= UNBOUNDED:
                raise Halt(Status.UNBOUNDED)
            if not math.isfinite(right.f + right.slope):
                h /= 2
            elif right.slope > 0 or right.f > left.f or (right.slope == 0 and self.slope):
                return self._interpolate(line, left, right, h)
            elif right.slope == 0:
                return h
            else:
                left, h = right, 2 * h
        return math.nan

    def _retreat(self, line: Line, left: _Point) -> _Point:
        """Step backwards until the slope is no longer positive."""
        for _ in range(self.trials):
            left = _at(line, left.t - _opening(left))
            if not left.slope > 0:
                break
        return left

    def _interpolate(self, line: Line, left: _Point, right: _Point, h: float) -> float:
        """Shrink a bracket of width h. A proposal may lie beyond the bracket, and h then turns negative."""
        proposed = math.nan
        if self.proposal == "interior" and line.state.cycle:
            proposed = line.guess = self._step.inside_bracket(line) if self._step else line.guess
        for count in range(self.trials):
            r = proposed if count == 0 and 0 < proposed < math.inf else _cubic_minimum(left, right, h)
            trial = _at(line, left.t + r)
            if self._accepts(trial, left, right):
                break
            if trial.slope <= 0 and math.isfinite(trial.f):
                left, h = trial, h - r
            else:
                right, h = trial, r
            if h == 0:
                break
        return r

    def _accepts(self, trial: _Point, left: _Point, right: _Point) -> bool:
        if self.slope:
            return trial.f <= left.f and abs(trial.slope) <= self.slope * abs(left.slope)
        return trial.f <= left.f and trial.f <= right.f

    def statement(self) -> Statement:
        accepted = "than at both ends"
        if self.slope:
            accepted = "than at the left end, and the slope is at most ${slope}$ times as steep"
        last = "whatever $f$ is there" if self.accept_failure else "if $f$ has not risen"
        words = r"$\min\{1, 2 \lvert f_k/(g_k^T d_k) \rvert\}$"
        return Statement(
            "is found by doubling until a minimum is bracketed, and then by cubic interpolation{cite}; the minimum of "
            f"a cubic is accepted if $f$ is lower there {accepted}",
            remarks=[f"After ${{trials}}$ cubics the last one is taken, {last}."],
            changes={
                "proposal": "The proposed step takes the place of the first cubic's minimum.",
                "retreat": "A direction that points uphill is first followed backwards.",
            },
            first_trial=FirstTrial(words, takes_proposal=self.proposal == "first", is_one_if_scaled=False),
        )


def _at(line: Line, t: float) -> _Point:
    return _Point(t, *line.at(t))


def _opening(point: _Point) -> float:
    """Return the step to the minimum of a parabola whose least value is 0, but at most 1."""
    return min(1.0, abs(2 * point.f / point.slope)) or 1.0


def _cubic_minimum(left: _Point, right: _Point, h: float) -> float:
    z = 3 * (left.f - right.f) / h + left.slope + right.slope
    w = math.sqrt(max(0, z * z - left.slope * right.slope))
    r = h * (1 - (right.slope + w - z) / (right.slope - left.slope + 2 * w))
    return r if math.isfinite(r) else h / 2
