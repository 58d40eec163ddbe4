"""The order of merit of all the algorithms, and of the values of a sweep.

The best of many values looks better than it is on the functions that chose it. So the functions are split into two
halves: the value is chosen on one, and only the other half is evidence for it.
"""

from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from optbench.analysis.pairs import Comparison
from optbench.results.costs import above_zero, costs
from optbench.study.study import Study


@dataclass(frozen=True)
class Standing:
    algorithm: str
    place: int
    """Algorithms with the same mean rank share a place."""
    mean_rank: float
    solved: int
    cheapest: int
    """The number of problems on which no other algorithm costs less."""


def ranking(comparison: Comparison) -> list[Standing]:
    """Order the algorithms by their mean rank, as Friedman's test does."""
    costs = comparison.costs[comparison.study.labels]
    ranks = costs.rank(axis=1)
    means = {label: round(float(comparison.function_means(ranks[label].to_numpy()).mean()), 9) for label in costs}
    solved = np.isfinite(costs)
    cheapest = costs.eq(costs.min(axis=1), axis=0) & solved
    in_order = sorted(means.values())
    standings = [
        Standing(label, 1 + in_order.index(mean), mean, int(solved[label].sum()), int(cheapest[label].sum()))
        for label, mean in means.items()
    ]
    return sorted(standings, key=lambda standing: standing.place)


FEWEST_COLUMNS = 3
"""Two columns are simply compared, on all the functions."""


@dataclass(frozen=True, eq=False)
class Scores:
    """How the columns of a sweep do on one half of the functions."""

    cases: int
    by_column: pd.DataFrame
    """A row for each column, the best first: `solved`, `cost` and `rank`. Columns that tie have the same rank."""


@dataclass(frozen=True, eq=False)
class RankedSweep:
    method: str
    values: dict[str, dict[str, str]]
    """The value of each swept parameter in each column."""
    choosing: Scores
    judging: Scores

    @property
    def chosen(self) -> str:
        return str(self.choosing.by_column.index[0])

    @property
    def parameters(self) -> list[str]:
        return list(dict.fromkeys(name for point in self.values.values() for name in point))


@dataclass(frozen=True, eq=False)
class Tuning:
    study: Study
    metric: str
    sweeps: list[RankedSweep]
    choosing: list[str]
    """The labels of the problems that the values are chosen on."""
    judging: list[str]
    """The labels of the other problems. If there is only one function, they are the same problems."""

    @property
    def is_split(self) -> bool:
        return self.choosing != self.judging

    @property
    def narrowed(self) -> Study:
        """The study with each sweep cut down to its chosen column. The baseline stays, even if a sweep holds it.

        If that leaves one column, there is nothing to judge it against, so the second best becomes the baseline.
        """
        study, baseline = self.study, self.study.baseline
        dropped = {label for sweep in self.sweeps for label in sweep.values if label != sweep.chosen} - {baseline}
        if len(study.labels) - len(dropped) == 1:
            baseline = self.sweeps[0].choosing.by_column.index[1]
            dropped.remove(baseline)
        return replace(study.without(dropped), baseline=baseline)

    @property
    def judged(self) -> Study:
        """The narrowed study on the judging half: the runs that a verdict may rest on."""
        study = self.narrowed
        return replace(study, data=study.all_runs[study.all_runs["problem"].isin(self.judging)])


def tuning(study: Study, metric: str) -> Tuning | None:
    """Rank the columns of each sweep. Return None if the study has no sweep."""
    families: dict[str, dict[str, dict[str, str]]] = defaultdict(dict)
    for label, terms in study.terms.items():
        if terms.point:
            families[terms.method][label] = dict(terms.point)
    families = {method: columns for method, columns in families.items() if len(columns) >= FEWEST_COLUMNS}
    if not families:
        return None
    choosing, judging = _halves(study)
    spent = above_zero(costs(study.runs, metric))
    sweeps = []
    for method, values in families.items():
        own = spent[list(values)]
        sweeps.append(RankedSweep(method, values, _scores(study, own, choosing), _scores(study, own, judging)))
    return Tuning(study, metric, sweeps, choosing, judging)


def _halves(study: Study) -> tuple[list[str], list[str]]:
    """Assign the functions alternately to two halves, each with all its sizes and starts.

    They are taken in the order of their names, so that neither a result nor the config's order can move one.
    """
    function_of = {problem: study.functions.get(problem, problem) for problem in study.runs["problem"].unique()}
    first_half = set(sorted(set(function_of.values()))[::2])
    choosing = [problem for problem, function in function_of.items() if function in first_half]
    judging = [problem for problem, function in function_of.items() if function not in first_half]
    return choosing, judging or choosing


def _scores(study: Study, spent: pd.DataFrame, problems: list[str]) -> Scores:
    """Order the columns by the problems that they solve, and then by cost.

    A column's cost is the geometric mean, over the problems that it solves, of its cost divided by the least that any
    column of the sweep needs there. Every function has the same weight, however many sizes and starts it has.
    """
    spent = spent[spent.index.get_level_values("problem").isin(problems)]
    solved = np.isfinite(spent)
    logs = np.log(spent.where(solved))
    functions = [study.functions.get(problem, problem) for problem in spent.index.get_level_values("problem")]
    mean_logs = logs.sub(logs.min(axis=1), axis=0).groupby(np.array(functions)).mean().mean()
    scores = pd.DataFrame({"solved": solved.sum(), "cost": np.exp(mean_logs).round(12)})
    scores = scores.sort_values(["solved", "cost"], ascending=[False, True], kind="stable")
    places = pd.Series(np.arange(1, len(scores) + 1), scores.index)
    ties_with_the_last = scores.duplicated()
    ranks = places.mask(ties_with_the_last).ffill().astype(int)
    return Scores(len(spent), scores.assign(rank=ranks))
