"""Printed cells that contradict their own table.

A rule is applied only where its conditions hold. A proof makes a cell "impossible". A rule that rounding can break
makes it "suspect" (see `nested_runs`). No rule says how a cell came to be printed.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from optbench.config.experiment import Experiment
from optbench.methods.recipe import Recipe
from optbench.papers.printed import RUN
from optbench.papers.printed_numbers import as_runs, derived, within_last_digit
from optbench.papers.published_file import FAILED, TOTAL
from optbench.results.columns import COUNTS

RunKey = tuple[str, int, str, str]
"""The problem, n, start and algorithm of a run."""


@dataclass(frozen=True)
class Contradiction:
    kind: Literal["impossible", "suspect", "does not add up"]
    tables: tuple[str, ...]
    problem: str
    algorithm: str
    sizes: tuple[int, ...]
    """The sizes of the runs concerned; empty for a total over all sizes."""
    reason: str
    start: str = ""

    @property
    def runs(self) -> list[RunKey]:
        """The runs of which at least one printed count is in doubt."""
        return [] if self.problem == TOTAL else [(self.problem, n, self.start, self.algorithm) for n in self.sizes]


def least_evaluations(recipe: Recipe) -> int:
    """Return the least number of evaluations of f in one iteration; 0 if nothing is known."""
    if recipe.line_search is None:  # another program's solver
        return 0
    return int(recipe.line_search.build().least_evaluations)


def too_few_evaluations(
    table: str, printed: pd.DataFrame, experiment: Experiment, measured: pd.DataFrame
) -> Iterator[Contradiction]:
    """Find the printed runs with NOF < c (NOI - 1), where the method evaluates f at least c times an iteration.

    In full the bound is NOF >= c NOI + 1. The weaker form allows for a program that does not count the start, or that
    counts one iteration too many. Where the `measured` run breaks the bound too, the method evidently has a cheaper
    kind of step or another way to count, and the rule is not applied.
    """
    least = {algorithm.label: least_evaluations(algorithm.recipe) for algorithm in experiment.algorithms}
    exempt = {_key(run) for run in measured.itertuples() if run.nof < least[run.algorithm] * (run.noi - 1)}
    for run in as_runs(printed).itertuples():
        c = least.get(run.algorithm, 0)
        if run.counted and run.nof < c * (run.noi - 1) and _key(run) not in exempt:
            needs = "at least one" if run.nof < run.noi - 1 else f"at least {c} with this line search"
            reason = f"{run.noi:.0f} iterations with {run.nof:.0f} evaluations, but an iteration takes {needs}"
            yield Contradiction("impossible", (table,), run.problem, run.algorithm, (run.n,), reason, run.start)


def _key(run: object) -> RunKey:
    problem, n, start, algorithm = (getattr(run, column) for column in RUN)
    return problem, n, start, algorithm


def wrong_totals(
    table: str, printed: pd.DataFrame, experiment: Experiment, all_printed: pd.DataFrame
) -> Iterator[Contradiction]:
    """Find the totals and percentages that do not follow from the printed counts.

    They cover the rows of their own table. In a table of totals alone they cover the cases of its config, whose counts
    are printed elsewhere, in `all_printed`.
    """
    runs = as_runs(printed)
    if runs.empty:
        cases = {(instance.label, instance.n, start) for instance, start, _ in experiment.cases()}
        runs = as_runs(all_printed)
        runs = runs[pd.Series([_key(run)[:3] in cases for run in runs.itertuples()], runs.index, bool)]
        if len(runs.drop_duplicates(RUN[:3])) < len(cases):
            return  # some of the counts behind the totals are not printed
    totals = printed[(printed["problem"] == TOTAL) & printed["metric"].str.startswith(COUNTS)]
    for cell in totals[totals["value"] != FAILED].itertuples():
        own = runs[(runs["algorithm"] == cell.algorithm) & ((runs["n"].astype(str) == cell.n) | (not cell.n))]
        value = derived(runs, cell.n, cell.algorithm, cell.metric, experiment.baseline)
        if math.isnan(value) or within_last_digit(value, cell.value):
            continue
        if not own["counted"].all():
            continue  # papers count a failed run in a total in many ways
        heading = str(experiment.layout.heading(cell.metric.partition("_")[0]))
        if cell.metric in COUNTS:
            reason = f"the total of {heading} is printed as {cell.value}, but its cells add up to {value:.0f}"
        else:
            reason = f"the percentage of {heading} is printed as {cell.value}, but the cells give {value:.2f}"
        yield Contradiction(
            "does not add up", (table,), TOTAL, cell.algorithm, (int(cell.n),) if cell.n else (), reason
        )
