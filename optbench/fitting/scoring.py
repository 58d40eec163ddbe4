"""Runs candidates, and compares their counts with the printed ones.

This is the only place where a measured count meets a printed one. A run is made of the config and a candidate alone.
It is cut short only where it is beyond every printed count, at a step of a fixed ladder, and then it scores nothing.

A stopping rule does not change the iterates. So a run with no test of convergence passes through the last point of
the run under each rule.
"""

import math
from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from operator import itemgetter
from typing import Any, NamedTuple

import numpy as np

from optbench.config.problems.instance import Instance
from optbench.core.loop import StopTest
from optbench.core.objective import Objective
from optbench.core.parts import Observer
from optbench.core.problem import EQUATIONS, Vector
from optbench.core.result import CAPPED, SOLVED, Halt, PointRole, Status
from optbench.core.state import State
from optbench.core.stop import Stop
from optbench.fitting.printed_runs import PrintedRun
from optbench.fitting.space import OFFSET, STOP, Candidate, MethodChoices, Space
from optbench.formula.rule import Rule
from optbench.methods.recipe import Offset
from optbench.papers.published_file import COUNTS
from optbench.runs.outcome import Outcome
from optbench.runs.run import Run
from optbench.study.plan import plan


@dataclass(frozen=True)
class StopProbe:
    """Notes (number of the rule, status, NOI, NOF, NOG) where each rule ends, and ends the run after the last."""

    stops: tuple[Stop, ...]
    enough: tuple[float, ...] = (math.inf,) * 3
    """The run also ends with the iteration in which it has reached this NOI, NOF and NOG."""
    most: float = math.inf
    """Or else this NOF."""

    def attach(self, objective: Objective) -> tuple[Observer, list[Any]]:
        ends: list[tuple[int, Status, int, int, int]] = []
        tests: dict[int, StopTest] = {}
        waiting, signs = {number: stop.gradient for number, stop in enumerate(self.stops)}, dict(self._signs)
        loosest, (noi, nof, nog) = max(waiting.values()), self.enough

        def observe(state: State) -> None:
            nonlocal loosest
            due = [number for number, sign in signs.items() if sign(state)] if signs else []
            if state.gmax <= loosest:  # no norm of the gradient is below its largest component
                due += [number for number, most in waiting.items() if state.gmax <= most and number not in due]
            for number in due:
                if number not in tests:
                    tests[number] = StopTest(self.stops[number], objective.problem.lower_bound)
                if status := tests[number].status(state):
                    ends.append((number, status, state.k, objective.nof, objective.nog))
                    del waiting[number]
                    signs.pop(number, None)
                    loosest = max(waiting.values(), default=-1.0)
            spent = objective.nof
            if not waiting or spent >= self.most or (spent >= nof and state.k >= noi and objective.nog >= nog):
                raise Halt(Status.INTERRUPTED)

        return observe, ends

    @cached_property
    def limits(self) -> Stop:
        """Return the stopping rule for the run itself: the only rule, or else the limits that all the rules share."""
        if len(self.stops) == 1:
            return self.stops[0]
        return replace(self.stops[0], gradient=0.0, when=None, x_change=None, f_change=None, f_gap=None)

    @cached_property
    def _signs(self) -> dict[int, Callable[[State], object]]:
        """For each rule that tests more than the gradient, what tells whether it must be shown a point.

        A rule that remembers earlier points must be shown all.
        """
        signs: dict[int, Callable[[State], object]] = {}
        for number, stop in enumerate(self.stops):
            if (stop.x_change, stop.f_change, stop.f_gap) != (None, None, None):
                signs[number] = bool
            elif stop.when:
                signs[number] = stop.when.function if isinstance(stop.when, Rule) and not stop.when.remembers else bool
        return signs


Compute = Callable[[Sequence[Run]], list[Outcome]]

LADDER = tuple(round(2 ** (step / 2)) for step in range(6, 120))
"""The counts at which a run may be cut short."""

MARGIN = 1.1
"""A run goes at least this far beyond the printed counts, so that a near miss is seen to be near."""

HOPELESS = 2
"""A run with this many times the printed NOF is not taken further for the sake of its other counts."""


class Score(NamedTuple):
    """How a candidate does on a printed run. Each array has one number for each pair of a stop and an offset."""

    exact: Vector
    """The number of exact counts."""
    distance: Vector
    """The sum over the counts of |log(measured / printed)|, with at most 1 for each."""


_End = tuple[float, ...]
"""The counts and an offset's `features`. A failed or hopeless run has infinite counts."""


class _Request(NamedTuple):
    printed: PrintedRun
    path: Candidate
    """The choices that decide the iterates: all but `stop` and `offset`."""
    stops: tuple[int, ...]


@dataclass
class Scorer:
    """Remembers every result, so that no run is done twice."""

    space: Space
    compute: Compute

    def __post_init__(self) -> None:
        self.runs_done = 0
        self._known: defaultdict[tuple[PrintedRun, Candidate], dict[int, _End]] = defaultdict(dict)
        """By the path, and then by the stop."""
        self._final: dict[_Request, _End] = {}
        self._steps: dict[PrintedRun, int] = {}
        """How many more steps of the ladder an offset has made the runs need."""
        self._templates: dict[tuple[MethodChoices, int], tuple[Instance, Run]] = {}
        """By the `id` of an instance. The instance is kept too, so that no other object can get its `id`."""
        self._probes = cache(self._probe)
        self._offsets = {
            method: np.array([variant.offset.weights for variant in method.variants[OFFSET]], dtype=float)
            for method in self.space.methods
        }
        self._scored = lru_cache(10_000)(self._score_ends)
        self._passed = lru_cache(10_000)(self._has_passed)
        self._counted = SOLVED | CAPPED if self.space.experiment.layout.capped == "counted" else SOLVED

    def scores(self, pairs: Sequence[tuple[PrintedRun, Candidate]]) -> list[Score]:
        """Score whole candidates, each on one printed run."""
        requests = [_whole(printed, candidate) for printed, candidate in pairs]
        self._measure(requests)
        return [
            self._score(request, [candidate[OFFSET]]) for request, (_, candidate) in zip(requests, pairs, strict=True)
        ]

    def scores_of_paths(
        self, pairs: Sequence[tuple[PrintedRun, Candidate]], stops: list[int], offsets: list[int]
    ) -> list[Score]:
        """Score candidates that lack their last two choices, under each of these stops and offsets."""
        requests = [
            _Request(printed, printed.method.normal(path, printed.ignores_maths), tuple(stops))
            for printed, path in pairs
        ]
        self._measure(requests)
        scores = {request: self._score(request, offsets) for request in dict.fromkeys(requests)}
        return [scores[request] for request in requests]

    def measured(self, pairs: Sequence[tuple[PrintedRun, Candidate]]) -> Vector:
        """Return the counts of runs that go on to their end, with infinity for a failure."""
        requests = [_whole(printed, candidate) for printed, candidate in pairs]
        waiting = [request for request in dict.fromkeys(requests) if request not in self._final]
        outcomes = self._outcomes(waiting, is_whole=True)
        for request, outcome in zip(waiting, outcomes, strict=True):
            (end,), _ = self._ends(outcome, 1)
            self._known[request[:2]][request.stops[0]] = self._final[request] = end
        counts = [
            _as_printed([self._final[request]], self._offsets[printed.method][[candidate[OFFSET]]])
            for request, (printed, candidate) in zip(requests, pairs, strict=True)
        ]
        return np.array(counts).reshape(-1, len(COUNTS))

    def _score(self, request: _Request, offsets: list[int]) -> Score:
        printed, known = request.printed, self._known[request[:2]]
        return self._scored(printed, tuple(known[stop] for stop in request.stops), tuple(offsets))

    def _score_ends(self, printed: PrintedRun, ends: tuple[_End, ...], offsets: tuple[int, ...]) -> Score:
        shown = np.isfinite(printed.counts)
        measured = _as_printed(ends, self._offsets[printed.method][list(offsets)])
        measured, wanted = measured.reshape(-1, len(COUNTS))[:, shown], printed.counts[shown]
        distance = np.abs(np.log(np.maximum(measured, 0.5) / np.maximum(wanted, 0.5)))
        return Score((measured == wanted).sum(axis=1, dtype=float), np.minimum(distance, 1).sum(axis=1))

    def _measure(self, requests: Sequence[_Request]) -> None:
        waiting = self._runs_for(requests)
        while waiting:
            outcomes = self._outcomes(waiting)
            for request, outcome in zip(waiting, outcomes, strict=True):
                ends, cut_short = self._ends(outcome, len(request.stops))
                if not cut_short or self._passed(request.printed, outcome.noi, outcome.nof, outcome.nog):
                    self._known[request[:2]].update(zip(request.stops, ends, strict=True))
            waiting = self._runs_for(waiting)
            for printed in {request.printed for request in waiting}:
                self._steps[printed] = self._steps.get(printed, 0) + 1

    def _outcomes(self, requests: Sequence[_Request], is_whole: bool = False) -> list[Outcome]:
        """A restart after n steps changes no shorter run. Where it is left out at first, two runs become one."""
        tried = [self._without_late_restart(request) for request in requests]
        done = self._done(tried, is_whole)
        long = [
            request
            for request, plain in zip(requests, tried, strict=True)
            if request not in done and done[plain].noi >= request.printed.instance.n
        ]
        done |= self._done(long, is_whole)
        return [done.get(request) or done[plain] for request, plain in zip(requests, tried, strict=True)]

    def _without_late_restart(self, request: _Request) -> _Request:
        printed, path, stops = request
        return _Request(printed, printed.method.without_every_n(path), stops) if printed.is_shorter_than_n else request

    def _done(self, requests: Sequence[_Request], is_whole: bool) -> dict[_Request, Outcome]:
        distinct = dict.fromkeys(requests)
        self.runs_done += len(distinct)
        return dict(zip(distinct, self.compute([self._run(request, is_whole) for request in distinct]), strict=True))

    def _runs_for(self, requests: Sequence[_Request]) -> list[_Request]:
        """One run serves all the stops that its path lacks, unless they can change its iterates."""
        lacking: defaultdict[tuple[PrintedRun, Candidate], set[int]] = defaultdict(set)
        for printed, path, stops in requests:
            lacking[printed, path].update(stops - self._known[printed, path].keys())
        runs: list[_Request] = []
        for (printed, path), wanted in filter(itemgetter(1), lacking.items()):
            recipe = printed.method.recipe(path)
            if self.space.experiment.kind == EQUATIONS or (recipe.solver and recipe.build().sees_stop):
                runs += (_Request(printed, path, (stop,)) for stop in sorted(wanted))
                continue
            if recipe.solver:  # another program is slow, so it is not run again for the stops that a climb will try
                wanted = {*printed.method.same_as[STOP]} - self._known[printed, path].keys() | wanted
            runs.append(_Request(printed, path, tuple(sorted(wanted))))
        return runs

    def _has_passed(self, printed: PrintedRun, noi: int, nof: int, nog: int) -> bool:
        """Tell whether a run is already beyond every printed count, so that going on could not make one exact."""
        always, each_iteration, *at_the_end = self._offsets[printed.method].min(axis=0)
        reached = always + noi * each_iteration + np.minimum(at_the_end, 0).sum(axis=0) + (noi, nof, nog)
        return nof > HOPELESS * printed.counts[COUNTS.index("nof")] or not (reached <= printed.counts).any()

    def _ends(self, outcome: Outcome, stops: int) -> tuple[list[_End], bool]:
        """Return a row for each stop, and whether the budget ended the run before one of them did."""
        counted, ended_at = self._counted, outcome.ended_at
        rows = [_end(outcome.status in counted, outcome.noi, outcome.nof, outcome.nog, ended_at)] * stops
        for number, status, noi, nof, nog in outcome.probed:
            rows[number] = _end(status in counted, noi, nof, nog, ended_at)
        return rows, outcome.status is Status.INTERRUPTED and len(outcome.probed) < stops

    def _probe(self, printed: PrintedRun, stops: tuple[int, ...], steps: int | None) -> StopProbe:
        """Without `steps`, it cuts no run short."""
        rules = tuple(printed.instance.stop_rule(printed.method.variants[STOP][stop].stop) for stop in stops)
        if steps is None:
            return StopProbe(rules)

        def above(count: float, otherwise: float) -> float:
            return otherwise if math.isnan(count) else LADDER[min(bisect(LADDER, count) + steps, len(LADDER) - 1)]

        enough = tuple(above(MARGIN * count + 1, 0) for count in printed.counts)
        return StopProbe(rules, enough, above(HOPELESS * printed.counts[COUNTS.index("nof")], math.inf))

    def _run(self, request: _Request, is_whole: bool) -> Run:
        method, instance = request.printed.method, request.printed.instance
        template = self._template(method, instance)
        probe = self._probes(request.printed, request.stops, None if is_whole else self._steps.get(request.printed, 0))
        keys = method.keys_of(request.path)
        return replace(
            template,
            recipe=method.recipe(request.path),
            stop=probe.limits,
            probe=probe,
            lanes=keys["summation"].value == "lanes" if "summation" in keys else template.lanes,
            maths=keys["maths"].text() if "maths" in keys else template.maths,
        )

    def _template(self, method: MethodChoices, instance: Instance) -> Run:
        """Return the run that the config itself has for this method and problem."""
        key = method, id(instance)
        if key not in self._templates:
            one_run = replace(self.space.experiment, algorithms=(method.algorithm,), instances=(instance,))
            _, run = next(iter(plan(one_run)))
            self._templates[key] = instance, replace(run, measures=(), keep_x=False, timed=False, check_gradient=False)
        return self._templates[key][1]


@lru_cache(10_000)
def _end(is_counted: bool, noi: int, nof: int, nog: int, ended_at: PointRole) -> _End:
    return *((noi, nof, nog) if is_counted else (math.inf,) * len(COUNTS)), *Offset.features(noi, ended_at)


def _as_printed(ends: Sequence[_End], weights: Vector) -> Vector:
    """Return the counts of each end under each offset."""
    rows = np.array(ends, dtype=float)
    counts, features = rows[:, : len(COUNTS)], rows[:, len(COUNTS) :]
    return counts[:, np.newaxis] + (features @ weights).swapaxes(0, 1)


def _whole(printed: PrintedRun, candidate: Candidate) -> _Request:
    normal = printed.method.normal(candidate, printed.ignores_maths)
    return _Request(printed, normal[:STOP], (normal[STOP],))
