"""The printed runs that candidates are scored on: their order, and which of them are held out."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from optbench.config.problems.instance import Instance
from optbench.fitting.space import STOP, MethodChoices, Space
from optbench.formula.constants import depends_on_maths
from optbench.formula.rule import Rule
from optbench.papers.published_file import COUNTS, FAILED
from optbench.runs.start_point import STANDARD

OVERHEAD = 1000
"""The solver's own work for each evaluation takes about as long as a function of this many variables."""

BEST_LENGTH = 20
"""A run of far fewer evaluations than this is matched by many candidates, so it says little."""

MOST_WORK = 3e8
"""The work of one candidate on all the runs that are searched on: about two seconds."""

LEAST_RUNS, MOST_RUNS = 24, 600
"""The bounds on the number of runs that are searched on, whatever their work."""

MOST_FAILURES = 6
"""A printed failure is dear to repeat, since the run may go on to its limit."""


@dataclass(frozen=True, eq=False)
class PrintedRun:
    """The printed counts of one method on one problem at one size."""

    method: MethodChoices
    instance: Instance
    """It has one start."""
    counts: NDArray[np.float64]
    """NOI, NOF and NOG, with NaN for one that is not printed. A printed failure has none."""

    @cached_property
    def cells(self) -> int:
        return int(np.isfinite(self.counts).sum())

    @cached_property
    def length(self) -> float:
        return max(float(np.nanmax(self.counts)), 1.0)

    @cached_property
    def is_shorter_than_n(self) -> bool:
        return bool((self.counts < self.instance.n).any())

    @cached_property
    def ignores_maths(self) -> bool:
        instance = self.instance
        tests = (instance.stop_rule(variant.stop).when for variant in self.method.variants[STOP])
        return (
            instance.entry.function.ignores_maths()
            and list((instance.starts or {}).values()) == [STANDARD]
            and all(not test or (isinstance(test, Rule) and not depends_on_maths(test.tree)) for test in tests)
        )

    @property
    def work(self) -> float:
        return self.length * (self.instance.n + OVERHEAD)


def printed_runs(space: Space, counts: pd.DataFrame) -> list[PrintedRun]:
    """Gather the printed counts of each run that the config has."""
    methods = {method.label: method for method in space.methods}
    instances = {
        (instance.label, str(instance.n), label): replace(instance, starts={label: start})
        for instance, label, start in space.experiment.cases()
    }
    runs: dict[tuple[str, ...], PrintedRun] = {}
    for cell in counts.itertuples():
        if cell.algorithm in methods and (instance := instances.get((cell.problem, cell.n, cell.start))):
            blank = PrintedRun(methods[cell.algorithm], instance, np.full(len(COUNTS), np.nan))
            run = runs.setdefault((cell.problem, cell.n, cell.start, cell.algorithm), blank)
            if cell.value != FAILED:
                run.counts[COUNTS.index(cell.metric)] = float(cell.value)
    return list(runs.values())


def cheapest_first(runs: Iterable[PrintedRun]) -> list[PrintedRun]:
    """Order the runs by their work, but let the functions and the methods take turns, and put off very short runs.

    If one cheap row is not the function that we take it for, it must not decide the race alone.
    """

    def price(run: PrintedRun) -> float:
        return run.work * max(1.0, (BEST_LENGTH / run.length) ** 2)

    waiting = {run: price(run) for run in runs}
    functions: Counter[str] = Counter()
    methods: Counter[MethodChoices] = Counter()

    def price_after_turns(run: PrintedRun) -> float:
        return waiting[run] * (1 + functions[function_of(run)]) ** 2 * (1 + methods[run.method])

    ordered = []
    while waiting:
        run = min(waiting, key=price_after_turns)
        del waiting[run]
        functions[function_of(run)] += 1
        methods[run.method] += 1
        ordered.append(run)
    return ordered


def function_of(run: PrintedRun) -> str:
    return run.instance.entry.identity


def affordable(runs: Sequence[PrintedRun]) -> list[PrintedRun]:
    """Leave out the longest runs of a large table. They take the most time, and rounding changes them the most."""
    ordered = sorted(runs, key=lambda run: run.work)
    within = int((np.cumsum([run.work for run in ordered]) <= MOST_WORK).sum())
    return ordered[: min(max(within, LEAST_RUNS), MOST_RUNS)]


def sample_of_failures(failures: Sequence[PrintedRun]) -> list[PrintedRun]:
    """Return a few printed failures at small sizes. The functions take turns."""
    turns: Counter[str] = Counter()
    ranked = []
    for run in sorted(failures, key=lambda run: run.instance.n):
        turns[function_of(run)] += 1
        ranked.append((turns[function_of(run)], run))
    return [run for _, run in sorted(ranked, key=lambda pair: pair[0])[:MOST_FAILURES]]


def split(runs: Sequence[PrintedRun]) -> tuple[list[PrintedRun], list[PrintedRun]]:
    """Return the runs to fit on and the runs to hold out. The functions go to the two halves in turn."""
    ordered = cheapest_first(runs)
    held_out = set(list(dict.fromkeys(map(function_of, ordered)))[1::2])
    fitted = [run for run in runs if function_of(run) not in held_out]
    return cheapest_first(fitted), [run for run in ordered if function_of(run) in held_out]


def cell_count(runs: Iterable[PrintedRun]) -> int:
    return sum(run.cells for run in runs)
