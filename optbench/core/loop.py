"""The one iteration loop: x_{k+1} = x_k + alpha_k d_k, with d_0 = -g_0.

For equations, F takes the place of g, and a move turns the accepted trial x_k + alpha_k d_k into x_{k+1}.

A restart is a step along -g in place of the method's own direction. A restart rule may ask for one. The safeguard
makes one where the method cannot go on: its direction is undefined or goes uphill, or the search along it fails.

At small n the time of a run is the time of this loop. Python compares a float faster with 0.0 than with 0.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from optbench.core import kernels
from optbench.core.line import Line
from optbench.core.objective import Objective
from optbench.core.parts import Direction, History, LineSearch, Move, Observer, Restart, Solver, StepRule, Watch
from optbench.core.result import Halt, Result, Status
from optbench.core.state import ResidualState, State
from optbench.core.stop import UNBOUNDED, Stop

PARALLEL = 1 - 1e-12
"""The squared cosine above which a direction counts as the negative gradient."""

BY_RULE = "by rule"
"""The cause of a restart that the method itself asks for. Any other cause is a status."""


@dataclass
class Loop(Solver):
    """A method that is put together from parts."""

    direction: Direction
    search: LineSearch
    step: StepRule | None = None
    restarts: Sequence[Restart] = ()
    descent_check: bool = True
    safeguard: bool = True
    """If false, a run ends where the safeguard would have stepped in."""
    history: History | None = None
    move: Move | None = None
    first_direction: Direction | None = None
    watch: Watch | None = None

    def storage(self, n: int) -> int:
        remembered = self.history.storage(n) if self.history else 0
        return super().storage(n) + self.direction.storage(n) + remembered + (6 * n if self.move else 0)

    def solve(self, objective: Objective, observe: Observer | None = None) -> Result:
        state = (ResidualState if self.move else State)(objective)
        line = Line(state, self.direction.scaled)
        test = StopTest(objective.stop, objective.problem.lower_bound)
        history, move, watch = self.history, self.move, self.watch
        restarts = safeguards = steepest = 0
        try:
            while True:
                if history:
                    history.record(state)
                if observe:
                    observe(state)
                if (status := test.status(state)) is not None:
                    break
                cause = self._find_step(line)
                if not math.isfinite(line.f + line.slope()):
                    raise Halt(Status.UNBOUNDED if line.f == -math.inf else Status.NON_FINITE)
                if cause:
                    restarts += 1
                    if cause is not BY_RULE:
                        safeguards += 1
                if line.slope0 * line.slope0 >= PARALLEL * state.gg * state.dnew_dnew:
                    steepest += 1
                if watch:
                    watch.record(line, after_search=True)
                if move:
                    if state.keeps_trial:
                        state.z[:], state.g_z[:] = line.x, line.g
                    move.make(line, test.passes)
                line.accept()
        except Halt as halt:
            status = halt.status
        return Result(
            status, state.x, state.f, state.g, test.gnorm(state), state.k, objective.nof, objective.nog,
            restarts=restarts, steepest=steepest, safeguards=safeguards, nhv=objective.nhv,
            ended_at=move.reached if move else "",
        )  # fmt: skip

    def _find_step(self, line: Line) -> str | None:
        """Search along the method's direction, or else along -g. Return why its direction or step was set aside."""
        state, cause = line.state, None
        if state.k:
            cause = self._form_direction(state)
            if self.watch and cause in (None, Status.UPHILL):
                self.watch.record(line, after_search=False)
            if cause is None and not self._search(line):
                cause = Status.SEARCH_FAILED
            if cause is None:
                step_was_replaced = self.step and line.t != line.guess and not line.guess > 0.0
                return self._safeguarded(Status.BREAKDOWN) if step_was_replaced else None
            if isinstance(cause, Status):
                self._safeguarded(cause)
            if self.history:
                self.history.restart(state)
        self.direction.reset(state)
        if state.k or not self.first_direction:
            state.descend()
        else:
            self.first_direction.update(state)
        state.cycle = 0
        if self.watch and not isinstance(cause, Status):
            self.watch.record(line, after_search=False)
        if not self._search(line):
            raise Halt(Status.SEARCH_FAILED)
        return cause

    def _safeguarded(self, cause: Status) -> Status:
        if not self.safeguard:
            raise Halt(cause)
        return cause

    def _form_direction(self, state: State) -> str | None:
        """Set the method's next direction. If there is none to search along, return the cause."""
        try:
            for rule in self.restarts:
                if rule.due(state):
                    return BY_RULE
            if not self.direction.update(state):
                return BY_RULE
            if not 0.0 < state.dnew_dnew < math.inf:
                return Status.BREAKDOWN
            for rule in self.restarts:
                if rule.rejects(state):
                    return BY_RULE
        except ArithmeticError:
            return Status.BREAKDOWN
        if self.descent_check and not state.g_dnew < 0.0:
            return Status.UPHILL
        return None

    def _search(self, line: Line) -> bool:
        try:
            guess = self.step.propose(line) if self.step else math.nan
        except ArithmeticError:
            guess = math.nan
        line.begin(guess)
        try:
            return self.search.search(line) and line.t != 0.0
        except ArithmeticError:  # an interpolation broke down
            return False


class StopTest:
    """Applies a stopping rule to each new point of one run."""

    def __init__(self, stop: Stop, lower_bound: float | None) -> None:
        self.stop = stop
        self.f_goal = -math.inf if stop.f_gap is None or lower_bound is None else lower_bound + stop.f_gap
        self.small_steps = self.small_changes = 0
        self.is_euclidean = stop.norm == 2
        self.has_other_tests = (stop.x_change, stop.f_change, stop.soft_evaluations) != (None, None, None)
        self.when = stop.when.tester() if stop.when else None

    def gnorm(self, state: State) -> float:
        """Return the norm of the gradient that the rule tests."""
        return math.sqrt(state.gg) if self.is_euclidean or math.isnan(state.gg) else state.gmax

    def status(self, state: State) -> Status | None:
        """Return why the run ends here, or None if it goes on."""
        stop, f = self.stop, state.f
        if not UNBOUNDED < f < math.inf or not state.gg < math.inf:
            return Status.UNBOUNDED if f <= UNBOUNDED else Status.NON_FINITE
        if f <= self.f_goal:
            return Status.LOWER_BOUND
        gnorm = math.sqrt(state.gg) if self.is_euclidean else state.gmax
        if gnorm <= stop.gradient or (self.when and self.when(state)):
            return Status.CONVERGED
        if self.has_other_tests and (status := self._other_status(state)):
            return status
        return Status.ITERATION_LIMIT if state.k >= stop.iterations else None

    def passes(self, line: Line) -> bool:
        """Tell whether equations would count as solved at the line's last point. Their tests see one point alone."""
        if (math.sqrt(line.f) if self.is_euclidean else np.abs(line.g).max()) <= self.stop.gradient:
            return True
        if not self.when:
            return False
        return bool(self.when(line.state.as_if_at(line.x, line.f, line.g)))

    def _other_status(self, state: State) -> Status | None:
        """Apply the tests that are off by default."""
        stop = self.stop
        if stop.x_change is not None and state.k:
            small = kernels.is_step_small(state.x, state.x_old, stop.x_change)
            self.small_steps = self.small_steps + 1 if small else 0
            if self.small_steps == 2:
                return Status.SMALL_STEP
        if stop.f_change is not None and state.k:
            small = abs(state.f_old - state.f) / max(abs(state.f), 1) <= stop.f_change
            self.small_changes = self.small_changes + 1 if small else 0
            if self.small_changes == 2:
                return Status.SMALL_CHANGE
        if stop.soft_evaluations is not None and state.objective.nof >= stop.soft_evaluations:
            return Status.EVALUATION_LIMIT
        return None
