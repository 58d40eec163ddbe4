"""The objective along the search direction: a function of one variable."""

import math

from optbench.core import kernels
from optbench.core.problem import Vector
from optbench.core.result import Halt, Status
from optbench.core.state import State

SHORTEST_MOVE = 1e-12
"""As a share of the largest |x_i|. It leaves about four correct digits in the move."""


class Line:
    """phi(t) = f(x + t d_new), with phi(0) = f0 and phi'(0) = slope0.

    The step that a search accepts is the last one that it tried: t, with value f.
    Values and slopes may be infinite or NaN.
    """

    def __init__(self, state: State, scaled: bool) -> None:
        self.state, self._objective = state, state.objective
        self.scaled = scaled
        """True if the direction carries its own length, as a quasi-Newton one does except just after a restart."""
        self.x, self.g = state.spare
        """The last trial point and its gradient."""
        self.reference = math.nan
        """The value that a step must improve on, in a backtracking search: f0, or more if it is non-monotone."""
        self.begin(math.nan)

    def begin(self, guess: float) -> None:
        """Start a search along `state.d_new`."""
        self.guess = guess
        """The step rule's proposal as it came, or NaN if the method has none."""
        self.t = 0.0
        self.f = self.f0 = self.state.f
        self.slope0 = self.state.g_dnew
        self._slope: float | None = self.slope0

    def at(self, t: float) -> tuple[float, float]:
        """Return the value and the slope at t."""
        self.t = t
        self.f, self._slope = both = self._objective.trial(self.state.x, t, self.state.d_new, self.x, self.g)
        return both

    def record_trials(self, values: int, gradients: int, t: float, f: float, slope: float) -> None:
        """Count the trials that a kernel has made. The last was at t, and left its point in `x` and `g`."""
        self._objective.nof += values
        self._objective.nog += gradients
        self.t, self.f, self._slope = t, f, slope

    def value(self, t: float) -> float:
        """Return the value at t. No gradient is counted unless `slope` is then asked for or the step is accepted."""
        self.t, self._slope = t, None
        self.f = self._objective.trial_value(self.state.x, t, self.state.d_new, self.x, self.g)
        return self.f

    def slope(self) -> float:
        """Return the slope at the last trial."""
        if self._slope is None:
            self._objective.complete(self.x, self.g)
            self._slope = self.state.dot(self.g, self.state.d_new)
        return self._slope

    def gradient(self) -> Vector:
        """Return the gradient at the last trial."""
        self.slope()
        return self.g

    def slope_alone(self, t: float) -> float:
        """Return the slope at t, for one gradient and no value. Such a probe cannot be accepted as the step."""
        kernels.move(self.state.x, t, self.state.d_new, self.x)
        self._objective.gradient(self.x, self.g)
        return self.state.dot(self.g, self.state.d_new)

    def first_trial(self) -> float:
        """Return the step rule's proposal if it is usable, or else the usual choice.

        That is 1 for a scaled direction, alpha g_old.d / g.d_new for any other, and a move of length 1 at the start
        (Nocedal and Wright 2006, section 3.5).
        """
        if 0.0 < self.guess < math.inf:
            return self.guess
        state = self.state
        if self.scaled and state.cycle:
            return 1.0
        if state.k and self.slope0 < 0.0:
            same_decrease = state.alpha * state.gold_d / self.slope0
            if 0.0 < same_decrease < math.inf:
                return same_decrease
        return self.unit_step()

    def unit_step(self) -> float:
        """Return the step of length 1, or a longer one where x is so large that rounding would swallow that."""
        x = self.state.x
        length = (
            1.0 if SHORTEST_MOVE**2 * kernels.dot(x, x, True) < 0.5 else max(1.0, SHORTEST_MOVE * float(abs(x).max()))
        )
        return length / math.sqrt(self.state.dnew_dnew)

    def jump(self) -> None:
        """Evaluate at `x`, which a move has taken off the line. It is then the point that `accept` goes to."""
        self.f, self._slope = self._objective.evaluate(self.x, self.g), None
        if not self.f < math.inf:
            raise Halt(Status.NON_FINITE)

    def accept(self) -> None:
        """Move to the last trial."""
        slope = self.slope() if self._slope is None else self._slope
        self.x, self.g = self.state.advance(self.t, self.x, self.f, self.g, slope)
