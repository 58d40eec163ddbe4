"""From experiments to their runs, and from the outcomes to a study."""

import json
import logging
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import islice
from operator import attrgetter, itemgetter
from typing import TYPE_CHECKING, NamedTuple

from optbench.config import limits
from optbench.config.algorithms.sweeps import read_algorithms
from optbench.config.experiment import Experiment
from optbench.config.problems.instance import Instance
from optbench.config.syntax.node import Node
from optbench.core.result import SOLVED, Status
from optbench.core.stop import USUAL_STOP, Stop
from optbench.formula.tree import FormulaText
from optbench.methods.recipe import Offset, Recipe
from optbench.plugins.plugin_file import Plugin
from optbench.plugins.plugin_problem import UNKNOWN_SIZE, PluginProblem
from optbench.render.records import Columns
from optbench.results.columns import COLUMNS, OFFSETS
from optbench.runs.outcome import Outcome
from optbench.runs.run import Run
from optbench.runs.runner import Resources, Runner
from optbench.runs.start_point import Start
from optbench.runs.trace import TRACE_COLUMNS, Trace
from optbench.study.study import Study

if TYPE_CHECKING:
    import pandas as pd

log = logging.getLogger(__name__)

MOST_WARNINGS = 5


class Labels(NamedTuple):
    """The cells of a row that say which run it is."""

    problem: str
    n: int
    algorithm: str
    start: str
    noise: int


Done = tuple[Labels, Run, Outcome]


def plan(experiment: Experiment, timed: bool = False) -> Iterator[tuple[Labels, Run]]:
    """Yield each run with its labels. The runs are timed if that is asked for here, or if the tables show a time."""
    shows_times = experiment.layout.is_timed
    with_seed = cache(lambda function, seed: function.with_seed(seed))
    for noise in range(1 + experiment.overrides.noise):
        for instance, start_label, start in experiment.cases():
            entry = instance.entry
            function = entry.function if start.instance is None else with_seed(entry.function, start.instance)
            typed_gradient = isinstance(entry.function.gradient, FormulaText)
            for algorithm in experiment.algorithms:
                run = Run(
                    function,
                    instance.n,
                    start,
                    algorithm.recipe,
                    instance.stop_rule(algorithm.stop),
                    lanes=experiment.lanes,
                    noise=noise,
                    maths=experiment.maths,
                    measures=entry.measures,
                    keep_x=experiment.keep_x and not noise,
                    timed=timed or (shows_times and not noise),
                    check_gradient=typed_gradient and entry.check_gradient,
                )
                yield Labels(instance.label, instance.n, algorithm.label, start_label, noise), run


def studies(experiments: Sequence[Experiment], resources: Resources, timed: bool = False) -> list[Study]:
    """Run the experiments together, so that they share the workers and any runs that they have in common.

    `timed` says that the times are going to be compared, so that short runs are repeated.
    """
    with Runner(resources) as runner:
        experiments = [
            resolve_plugin_sizes(experiment, lambda runs: runner.outcomes(runs, quiet=True))
            for experiment in experiments
        ]
        plans = [list(plan(experiment, timed)) for experiment in experiments]
        outcomes = iter(runner.outcomes([run for planned in plans for _, run in planned]))
    finished = [[(labels, run, next(outcomes)) for labels, run in planned] for planned in plans]
    together = [done for own in finished for done in own]
    warn_of_reasons(together)
    if unstored := sum(not outcome.storable for *_, outcome in together):
        log.info(f"{unstored:,} of the runs could end differently next time, so they are not stored")
    return [study_from(experiment, own) for experiment, own in zip(experiments, finished, strict=True)]


def evaluation_at_start(instance: Instance, seconds: float | None) -> Run:
    """Return a run that only evaluates a problem and its measures at the start."""
    stop = replace(USUAL_STOP[instance.entry.function.kind], iterations=0, seconds=seconds)
    return Run(instance.entry.function, instance.n, Start(), _usual(stop), stop, measures=instance.entry.measures)


@cache
def _usual(stop: Stop) -> Recipe:
    return read_algorithms([Node(stop.kind.usual_algorithm, "optbench")], {}, stop)[0].recipe


def resolve_plugin_sizes(experiment: Experiment, outcomes: Callable[[list[Run]], Sequence[Outcome]]) -> Experiment:
    """Give each problem whose start is a plug-in the length of that start as its size. `outcomes` does the runs."""
    questions = {}
    for position, instance in enumerate(experiment.instances):
        function = instance.entry.function
        if isinstance(function, PluginProblem) and isinstance(function.start, Plugin):
            questions[position] = replace(
                evaluation_at_start(instance, instance.stop_rule(experiment.algorithms[0].stop).seconds),
                function=replace(function, asked_size=function.asked_size or instance.n),
                n=UNKNOWN_SIZE,
                measures=(("n", FormulaText("n")),),
                maths=experiment.maths,
            )
    if not questions:
        return experiment
    answers = dict(zip(questions, outcomes(list(questions.values())), strict=True))
    instances: dict[tuple[str, int], Instance] = {}
    for position, instance in enumerate(experiment.instances):
        # If the start cannot be had, the size stays, and the problem's own runs report why.
        n = int(answers[position].measures.get("n", instance.n)) if position in answers else instance.n
        if n != instance.n:
            for algorithm in experiment.algorithms:
                limits.check_memory(algorithm, n, Node(None, f"problem '{instance.label}'"))
            if (instance.label, n) not in instances:
                log.info(f"{instance.label}: n = {n:,}, the length of its start")
            instance = replace(instance, n=n, entry=replace(instance.entry, function=questions[position].function))
        instances.setdefault((instance.label, instance.n), instance)
    return replace(experiment, instances=tuple(instances.values()))


def warn_of_reasons(finished: Sequence[Done]) -> None:
    """Print a line for each reason, since a table shows no more than F."""
    by_reason: dict[str, list[Labels]] = {}
    for labels, _, outcome in finished:
        if outcome.reason:
            reason = outcome.reason if outcome.status in SOLVED else f"{outcome.status}: {outcome.reason}"
            by_reason.setdefault(reason, []).append(labels)
    for reason, (first, *others) in list(by_reason.items())[:MOST_WARNINGS]:
        more = f" and {len(others):,} more" if others else ""
        log.warning(f"{first.algorithm} on {first.problem} (n = {first.n}){more}: {reason}")
    if len(by_reason) > MOST_WARNINGS:
        log.warning(f"{len(by_reason) - MOST_WARNINGS:,} more reasons are in the 'reason' column of --format csv")


def _columns(finished: Sequence[Done], offsets: Mapping[str, Offset], measures: Sequence[str]) -> Columns:
    """Return the cells of the runs by the names of their columns: `COLUMNS`, the measures, and any `OFFSETS`."""
    outcomes, measured = [done[2] for done in finished], [name for name in COLUMNS if hasattr(Outcome, name)]
    cells = attrgetter(*measured)
    rows = [labels + cells(outcome) for labels, _, outcome in finished]
    columns = {name: list(map(itemgetter(k), rows)) for k, name in enumerate((*Labels._fields, *measured))}
    columns["solved"] = [status in SOLVED for status in columns["status"]]
    columns["status"] = list(map({status: status.value for status in Status}.get, columns["status"]))
    columns = {name: columns[name] for name in COLUMNS}
    for name in measures:
        columns[name] = [outcome.measures.get(name, math.nan) for outcome in outcomes]
    changed = {count for offset in offsets.values() for count, *_ in offset.changes()}
    added = cache(lambda label, noi, ended_at: offsets[label].added(noi, ended_at))
    for count in filter(changed.__contains__, OFFSETS):
        columns[OFFSETS[count]] = [  # no count is printed below 0, and those of a run that was lost are not known
            max(added(label, own.noi, own.ended_at)[count], -getattr(own, count)) if own.nof else 0
            for label, own in zip(columns["algorithm"], outcomes, strict=True)
        ]
    return columns


def study_from(experiment: Experiment, finished: Sequence[Done]) -> Study:
    entries = {instance.label: instance.entry for instance in experiment.instances}
    measures = experiment.measures
    offsets = {algorithm.label: algorithm.offset for algorithm in experiment.algorithms}
    return Study(
        name=experiment.name,
        title=experiment.title,
        data=_columns(finished, offsets, measures),
        baseline=experiment.baseline,
        caption=experiment.caption,
        layout=experiment.layout,
        algorithms=experiment.algorithms,
        functions={label: entry.identity for label, entry in entries.items()},
        names_baseline="baseline" in experiment.keys,
        experiment=experiment,
        measures=measures,
        points={labels[:4]: outcome.x for labels, _, outcome in finished if outcome.x is not None},
        unrepeatable=next((outcome.reason for *_, outcome in finished if not outcome.repeatable), ""),
        machines=_machines([outcome for *_, outcome in finished]),
    )


def _machines(outcomes: Sequence[Outcome]) -> tuple[dict[str, str], ...]:
    machines = []
    for description in dict.fromkeys(outcome.environment for outcome in outcomes):
        with suppress(TypeError, ValueError):  # a run that was lost on a cluster has none
            machines.append(json.loads(description))
    return tuple(machines)


def traces(
    experiment: Experiment, problems: Sequence[str], resources: Resources
) -> Iterator[tuple[tuple[str, int, str], "pd.DataFrame"]]:
    """Do the runs of these problems again, each at its largest n and from its first start, and yield their iterates."""
    with Runner(resources) as runner:
        for name in problems:
            label = Node(name, "").choice([instance.label for instance in experiment.instances], "problem")
            instance = max((own for own in experiment.instances if own.label == label), key=lambda own: own.n)
            planned = list(islice(plan(replace(experiment, instances=(instance,))), len(experiment.algorithms)))
            outcomes = runner.compute([replace(run, probe=Trace(), timed=False) for _, run in planned])
            finished = [(*own, outcome) for own, outcome in zip(planned, outcomes, strict=True)]
            yield (label, instance.n, planned[0][0].start), trace_of(finished)


def trace_of(finished: Sequence[Done]) -> "pd.DataFrame":
    import pandas as pd

    watched = dict.fromkeys(name for _, run, _ in finished for name, _ in run.recipe.watch)
    rows = [{"algorithm": labels.algorithm, **row} for labels, _, outcome in finished for row in outcome.probed]
    return pd.DataFrame(rows, columns=[*TRACE_COLUMNS, *watched])
