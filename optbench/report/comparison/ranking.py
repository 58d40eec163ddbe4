"""All the algorithms in one order."""

from dataclasses import dataclass

import numpy as np

from optbench.report import metrics
from optbench.report.comparison.pairs import Comparison
from optbench.report.comparison.verdicts import names
from optbench.report.mathematics.prose import Prose, say, sentences
from optbench.report.table import Cell, Table, count_cell

MEAN_RANK = (
    "On each problem the least cost has rank 1, failures come last, and ties share their ranks. "
    "The mean rank gives each function the same weight."
)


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


def ranking_table(comparison: Comparison) -> Table:
    headings = ("Algorithm", "Place", "Mean rank", "Solved", "Cheapest on")
    rows = [
        [
            Cell(comparison.name(standing.algorithm)),
            count_cell(standing.place),
            Cell(f"{standing.mean_rank:.2f}", standing.mean_rank),
            count_cell(standing.solved),
            count_cell(standing.cheapest),
        ]
        for standing in ranking(comparison)
    ]
    title = f"Ranking by {metrics.noun(comparison.metric)}"
    title = comparison.study.titled(title)
    return Table(title, [("", heading) for heading in headings], rows, notes=[MEAN_RANK, *_caveats(comparison)])


def ranking_sentences(comparison: Comparison) -> Prose:
    order = [standing.algorithm for standing in ranking(comparison)]
    return sentences(
        say("By mean rank, from best to worst, the order is @.", names(comparison, order)), *_caveats(comparison)
    )


def _caveats(comparison: Comparison) -> list[Prose]:
    """Explain where the order seems to deny a verdict, or rests on times that cannot be compared."""
    places = {standing.algorithm: standing.place for standing in ranking(comparison)}
    overturned = [
        comparison.other(pair)
        for pair in comparison.pairs
        if not pair.doubt and (places[pair.algorithm] - places[pair.baseline]) * pair.side < 0
    ]
    caveats = []
    if overturned:
        caveats.append(
            say(
                "A rank depends on all the algorithms and ignores the size of a difference, so for @ against @ the "
                "order is not that of the direct comparison.",
                comparison.name(comparison.focus), names(comparison, overturned),
            )
        )  # fmt: skip
    if comparison.in_python:
        caveats.append(say("The time of @ includes code in Python.", names(comparison, comparison.in_python)))
    return caveats
