"""One run: all that decides it, and how it is done."""

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from time import perf_counter, process_time
from typing import Any, NamedTuple, Protocol

import numpy as np

from optbench.core.loop import Loop
from optbench.core.objective import Objective, Residual
from optbench.core.parts import Observer
from optbench.core.problem import PORTABLE, Problem, Vector
from optbench.core.result import Result, Status
from optbench.core.sets import distance
from optbench.core.stop import Stop
from optbench.formula.function import Function
from optbench.formula.rule import Rule
from optbench.formula.tree import FormulaText
from optbench.machine.extension import load_kernels
from optbench.methods.recipe import Recipe
from optbench.plugins.finite_differences import gradient_complaint
from optbench.plugins.plugin_errors import PluginError
from optbench.plugins.plugin_file import Plugin, plugins_of_method, plugins_of_problem
from optbench.plugins.plugin_parts import load_plugins
from optbench.plugins.plugin_problem import LoadedFiles, LoadedProblem, PluginProblem, checked_problem
from optbench.plugins.workspace import isolated
from optbench.runs.outcome import Outcome
from optbench.runs.start_point import STANDARD, Start
from optbench.support.errors import InputError, MachineError
from optbench.support.wording import listed

SHORTEST_TIMING = 0.2 if sys.platform == "win32" else 0.02
"""A timed run of fewer seconds is repeated for this long. Windows counts CPU time in steps of 16 ms."""


_LARGEST_KEPT = 1000
_kept_problem = lru_cache(maxsize=4)(Function.problem)
"""To set a small problem up takes as long as to solve it, and a worker's next run often has the same one."""


class Probe(Protocol):
    """Watches the iterations of a run, and may end it by raising Halt. It must be a frozen dataclass."""

    def attach(self, objective: Objective) -> tuple[Observer, list[Any]]:
        """Return the observer for one solve, and the list that the observer fills."""


@dataclass(slots=True)
class Run:
    """All that decides an outcome. It holds no label of a problem or an algorithm, and no published number."""

    function: Function | PluginProblem
    n: int
    start: Start
    recipe: Recipe
    stop: Stop
    lanes: bool = True
    noise: int = 0
    maths: str = PORTABLE
    measures: tuple[tuple[str, FormulaText | Plugin], ...] = ()
    keep_x: bool = False
    timed: bool = False
    """The time is going to be reported, so a solve that is too short to measure is repeated."""
    check_gradient: bool = False
    """Refuse the gradient formula of the problem if differences of f contradict it."""
    probe: Probe | None = None

    @property
    def plugins(self) -> tuple[Plugin, ...]:
        """Everything that the run takes from a user's Python files, with the problem's plug-ins first."""
        return *plugins_of_problem(self.function, self.measures), *plugins_of_method(self.recipe)


Clock = Callable[[Objective | None], None]
"""Is given the objective when a solve's clock starts, and None when other work begins, before or after a solve."""


class _Solve(NamedTuple):
    result: Result
    seconds: float
    cpu_seconds: float
    probed: list[Any]
    watched: dict[str, float]


def execute(run: Run, clock: Clock = lambda _: None) -> Outcome:
    """Do a run in this process."""
    _compile(run)
    clock(None)
    with np.errstate(all="ignore"):
        if not run.plugins:
            return _outcome(run, clock)
        outcome, undeclared = isolated(run.plugins, lambda: _outcome(run, clock))
    if undeclared:
        reason = f"a plug-in read {listed(undeclared, 3)}, so this run is not stored. List such files under 'data'"
        return replace(outcome, reason=reason, repeatable=False)
    return outcome


def _outcome(run: Run, clock: Clock) -> Outcome:
    problem, loaded, doubt = _prepared(run)
    first = _solve(run, problem, clock)
    result, times = first.result, [(first.seconds, first.cpu_seconds)]
    measures, failed_measure = _measures(run, loaded, result.x)
    is_time_wrong = (run.timed and first.seconds < SHORTEST_TIMING) or (run.recipe.watch and not run.probe)
    if is_time_wrong and result.status is not Status.TIME_LIMIT:
        times = _repeated_times(replace(run, recipe=replace(run.recipe, watch=())), clock)
    return Outcome(
        result.status,
        f=result.fun,
        gnorm=result.gnorm,
        outside=distance(result.x, problem.feasible) if problem.feasible else 0.0,
        ended_at=result.ended_at,
        seconds=sum(wall for wall, _ in times) / len(times),
        cpu_seconds=sum(cpu for _, cpu in times) / len(times),
        timed_solves=len(times),
        reason=doubt or failed_measure,
        measures=measures | first.watched,
        x=result.x.copy() if run.keep_x else None,
        probed=tuple(first.probed),
        repeatable=not (doubt or failed_measure),
        **result.counts(),
    )


def _prepared(run: Run) -> tuple[Problem, LoadedProblem | None, str]:
    """Return the problem at the run's start. One from Python comes with its loaded files, and any doubt about it."""
    function = run.function if run.start.given is None else replace(run.function, start=run.start.given)
    if isinstance(function, PluginProblem):
        loaded, problem, doubt = checked_problem(function, run.n, run.maths)
    else:
        if run.check_gradient and (wrong := _formula_complaint(function, run.n, run.maths)):
            raise InputError(f"the 'gradient' formula is wrong: {wrong}. If that is meant, set check_gradient: false")
        set_up = _kept_problem if run.n <= _LARGEST_KEPT else Function.problem
        loaded, problem, doubt = None, set_up(function, "the problem", run.n, run.lanes, run.maths), ""
    if run.start != STANDARD:
        problem = replace(problem, x0=run.start.point(problem.x0))
    return problem, loaded, doubt


def _compile(run: Run) -> None:
    """Compile all that the solve calls, so that no clock includes that. This executes none of the user's Python."""
    try:
        load_kernels()
        run.recipe.load_functions(run.maths)
        if isinstance(run.stop.when, Rule):
            run.stop.when.load_functions(run.maths)
        run.function.check(run.n)  # slow for a large double sum, but remembered
        run.function.prepare(run.n, run.lanes, run.maths)
    except (InputError, MachineError, MemoryError):
        raise
    except Exception as error:
        raise MachineError(f"cannot compile a problem or keep its code: {type(error).__name__}: {error}") from error


def _solve(run: Run, problem: Problem, clock: Clock) -> _Solve:
    solver = run.recipe.build()
    if run.plugins:
        load_plugins(solver)
    objective = (Residual if problem.feasible else Objective)(problem, run.stop, run.lanes, run.noise, run.maths)
    observe, probed = run.probe.attach(objective) if run.probe else (None, [])
    if run.recipe.uses_hessian and problem.hessian:
        problem.hessian(problem.x0, problem.x0)  # it is compiled at its first use
    clock(objective)
    wall, cpu = perf_counter(), process_time()
    result = solver.solve(objective, observe)
    cpu, wall = process_time() - cpu, perf_counter() - wall
    clock(None)
    return _Solve(
        result, wall, cpu, probed, solver.watch.extremes() if isinstance(solver, Loop) and solver.watch else {}
    )


def _repeated_times(run: Run, clock: Clock) -> list[tuple[float, float]]:
    """Time more solves. The first one is left out, because it had to fill the processor's caches, and to watch."""
    times: list[tuple[float, float]] = []
    end = perf_counter() + SHORTEST_TIMING * run.timed
    while not times or perf_counter() < end:
        solve = _solve(run, _prepared(run)[0], clock)
        times.append((solve.seconds, solve.cpu_seconds))
    return times


def _measures(run: Run, loaded: LoadedProblem | None, x: Vector) -> tuple[dict[str, float], str]:
    """Work out the measures at x. One that fails is NaN and gives a reason, so that the counts are not lost."""
    values, reason = {}, ""
    for name, measure in run.measures:
        if isinstance(measure, FormulaText):
            values[name] = run.function.measure(measure, x, run.maths)
            continue
        try:
            values[name] = (loaded or LoadedFiles()).measure(measure, x)
        except (PluginError, InputError) as error:
            values[name], reason = math.nan, f"the measure '{name}' failed: {error}"
    return values, reason


@cache
def _formula_complaint(function: Function, n: int, maths: str) -> str:
    return gradient_complaint(function.problem("the problem", n, True, maths))
