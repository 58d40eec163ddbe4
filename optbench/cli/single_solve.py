"""One problem, solved in this process so that every iteration can be watched."""

import logging
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from optbench.config import limits
from optbench.config.algorithms.names import built_ins
from optbench.config.algorithms.stop_reader import read_stop
from optbench.config.algorithms.sweeps import read_algorithms
from optbench.config.experiment import Experiment, Overrides, load
from optbench.config.problems.instance import Instance, check_instance
from optbench.config.problems.rows import built_in, read_problems
from optbench.config.syntax.node import Node
from optbench.core.problem import ProblemKind
from optbench.core.stop import USUAL_STOP
from optbench.methods.recipe import Algorithm
from optbench.plugins.plugin_errors import PluginError
from optbench.runs.run import execute
from optbench.runs.start_point import Start
from optbench.runs.trace import Trace
from optbench.study import plan
from optbench.study.study import Study
from optbench.support.errors import InputError, suggestion
from optbench.support.wording import folded, listed

log = logging.getLogger(__name__)


def one_problem(
    problem: str,
    size: str | None,
    names: Sequence[str],
    stop: Mapping[str, str | None],
    config: Path | None,
    reading: str | None,
) -> Experiment:
    """Return the experiment that the flags of `solve` ask for. The names of a config come before the built-in ones."""
    if reading and not config:
        raise InputError("--reading goes with a paper's table, as in --config configs/table1.yaml")
    own = load(config, Overrides(reading)) if config else None
    instance = _instance(problem, size, own)
    kind = instance.entry.function.kind
    if own and own.kind != kind:
        raise InputError(f"solve: '{problem}' is among the {kind.problems}, but {config} has {own.kind.problems}")
    flags = Node({key: Node(value, f"--{key}") for key, value in stop.items() if value is not None}, "solve")
    if own and not names:
        labels = listed(algorithm.label for algorithm in own.algorithms)
        log.info(f"Without -a, solve runs {kind.usual_algorithm}. The algorithms of {config} are: {labels}")
    algorithms = {}
    for algorithm in (_algorithm(name, own, kind) for name in names or [kind.usual_algorithm]):
        limits.check_memory(algorithm, instance.n, Node(size, "-n"))
        algorithms[algorithm.label] = replace(algorithm, stop=read_stop(flags, instance.stop_rule(algorithm.stop)))
    check_instance(instance, ())
    experiment = Experiment(
        name="solve",
        title="",
        algorithms=tuple(algorithms.values()),
        instances=(replace(instance, entry=replace(instance.entry, seeds=()), stop=None, starts=None),),
        starts={"": Start()},
        baseline=next(iter(algorithms)),
        keep_x=True,
    )
    return replace(experiment, lanes=own.lanes, maths=own.maths) if own else experiment


def solve_here(experiment: Experiment, traced: bool) -> tuple[Study, pd.DataFrame]:
    """Do the runs in this process, and return them with their trace."""
    finished = []
    try:
        experiment = plan.resolve_plugin_sizes(experiment, lambda runs: [execute(run) for run in runs])
        for labels, run in plan.plan(experiment):
            finished.append((labels, run, execute(replace(run, probe=Trace()) if traced else run)))
    except PluginError as error:
        raise InputError(str(error)) from None
    plan.warn_of_reasons(finished)
    (instance,) = experiment.instances
    study = plan.study_from(replace(experiment, title=f"{instance.label}, n = {instance.n}"), finished)
    return study, plan.trace_of(finished)


def _instance(problem: str, size: str | None, own: Experiment | None) -> Instance:
    name, n = Node(problem, "solve"), Node(size, "-n") if size else None
    instances = own.instances if own else ()
    if named := [instance for instance in instances if folded(instance.label) == name.name()]:
        wanted = n.integer(1) if n else named[0].n
        chosen = next((instance for instance in named if instance.n == wanted), named[0])
        (found,) = read_problems(name, n or Node.of(wanted, "solve"), None, lambda *_: (chosen.label, chosen.entry))
        return replace(found, stop=chosen.stop)
    if swept := [instance.label for instance in instances if folded(instance.label).startswith(f"{name.name()} (")]:
        raise name.error(f"'{problem}' is a sweep; name one of its problems, such as \"{swept[0]}\"")
    if name.name().endswith((".yaml", ".yml")):
        raise name.error(f"name one problem, as in: optbench solve PROBLEM --config {problem}")
    first, *others = read_problems(name, n, None, built_in)
    if others:
        raise name.error(f"'{problem}' is a set; name one problem, such as {first.label}")
    return first


def _algorithm(name: str, own: Experiment | None, kind: ProblemKind) -> Algorithm:
    node, columns = Node(name, "-a"), own.algorithms if own else ()
    for algorithm in columns:
        if algorithm.label.casefold() == name.casefold():
            return algorithm
    is_built_in = node.hyphened() in built_ins()
    if swept := [algorithm.label for algorithm in columns if folded(algorithm.family) == node.name()]:
        raise node.error(f"'{name}' is a sweep in the config; name one of its columns, such as \"{swept[0]}\"")
    if "," in name and "(" not in name:
        raise node.error(f"give -a once for each algorithm: -a {' -a '.join(map(str.strip, name.split(',')))}")
    if columns and not is_built_in:
        labels = [algorithm.label for algorithm in columns]
        advice = suggestion(name, [*built_ins(), *labels], f"The config has: {listed(labels)}.")
        raise node.error(f"unknown algorithm '{name}'. {advice}")
    return read_algorithms([node], {}, own.algorithms[0].stop if own else USUAL_STOP[kind])[0]
