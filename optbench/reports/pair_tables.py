"""A comparison as a table for people and as rows for programs."""

import math
from itertools import groupby

import pandas as pd

from optbench.analysis.inference import LEVEL
from optbench.analysis.pairs import Comparison, Pair
from optbench.analysis.ranking import ranking
from optbench.render.table import Cell, Table, count_cell
from optbench.render.text import Text, Words, in_a_row, say, sentences
from optbench.reports.verdicts import interval_text, names, p_text, ratio_text
from optbench.results.columns import cost_noun
from optbench.results.terms import ASPECTS
from optbench.support.wording import counted


def verdict_tables(comparison: Comparison) -> list[Table]:
    """One algorithm has no verdict, two need no ranking, and those with different stopping rules have no order."""
    if not comparison.pairs:
        return []
    if len(comparison.pairs) == 1 or not comparison.study.has_one_stop:
        return [head_to_head(comparison)]
    return [head_to_head(comparison), ranking_table(comparison)]


def head_to_head(comparison: Comparison) -> Table:
    """There is a row for each pair, and a row that says how many problems the algorithm of every pair solves."""
    focus, proposed = comparison.name(comparison.focus), comparison.proposed
    has_bands = any(pair.band for pair in comparison.pairs)
    ratios = ["Totals", "Mean", f"{1 - LEVEL:.0%} interval"]
    if has_bands:
        ratios.append("Rounding")
    counts_group = focus if proposed else ""
    ratios_group = say("Ratio of {} to rival" if proposed else "Ratio to {}", focus)
    columns: list[tuple[Words, Words]] = [
        ("", "Rival" if proposed else "Algorithm"),
        ("", "Solved"),
        *((counts_group, heading) for heading in ("Wins", "Ties", "Losses")),
        *((ratios_group, heading) for heading in ratios),
        ("", say("$p$")),
        ("", say("Verdict on {}", focus) if proposed else "Verdict"),
    ]
    solved = int((comparison.costs[comparison.focus] < math.inf).sum())
    rows = [_row(comparison, pair, has_bands) for pair in (*comparison.pairs, *comparison.rematches)]
    notes: list[Words] = [_note(comparison, has_bands)]
    if proposed:
        notes.insert(0, Text(focus, f" solves {solved:,} of {counted(comparison.cases, 'problem')}."))
    else:
        rows.insert(0, [Cell(focus), count_cell(solved), *[Cell("")] * (len(columns) - 3), Cell("baseline")])
    title = say(
        "{side}, by {cost}, on {problems} ({functions})",
        side=say("{} against each rival" if proposed else "Against {}", focus),
        cost=cost_noun(comparison.metric),
        problems=counted(comparison.cases, "problem"),
        functions=counted(comparison.functions, "function"),
    )
    return Table(comparison.study.titled(title), columns, rows, notes=[sentences(*notes)])


def _note(comparison: Comparison, has_bands: bool) -> Text:
    parts: list[Words] = [
        "A win is a lower cost, or a problem that only this side solves. Two failures tie. Ratios cover the problems "
        "that both solve; the mean is geometric, with equal weight for each function, and its bootstrap interval "
        "resamples functions."
    ]
    if has_bands:
        repeats = counted(len(comparison.study.repeats), "perturbed repeat")
        parts.append(f"Rounding is the range of the mean over the run and {repeats}.")
    correction = ""
    if comparison.tests > 1:
        correction = f"; unlike the intervals, it has Holm's correction for {comparison.tests} comparisons"
    parts.append(
        say("The $p$-value is Wilcoxon's, over functions, with a failure ranked behind any cost{}.", correction)
    )
    if comparison.rematches:
        parts.append("On the terms of a rival means with its line search and restart rule, where those are defaults.")
    if any(pair.verdict == "mixed" for pair in (*comparison.pairs, *comparison.rematches)):
        parts.append("Mixed means that the test, the failures and the mean cost do not all point the same way.")
    return sentences(*parts)


def _row(comparison: Comparison, pair: Pair, has_bands: bool) -> list[Cell]:
    other = comparison.other(pair)
    name = comparison.name(other)
    if pair.terms_of == other:
        name = say("{}, on its terms", name)
    elif pair.terms_of:
        name = say("{}, on the terms of {}", name, comparison.name(pair.terms_of))
    cells = [
        Cell(name),
        count_cell(pair.baseline_solved if comparison.proposed else pair.solved),
        *(Cell("-") if pair.obstacle == "stop" else count_cell(k) for k in (pair.wins, pair.ties, pair.losses)),
        *(Cell(ratio_text(r), None if math.isnan(r) else r) for r in (pair.total_ratio, pair.mean_ratio)),
        _range(pair.low, pair.high),
    ]
    if has_bands:
        cells.append(_range(*pair.band) if pair.band else Cell("-"))
    cells.append(Cell("-") if pair.obstacle else Cell(p_text(pair.p_corrected), pair.p_corrected))
    return [*cells, Cell(pair.verdict, tag=pair.verdict.replace(" ", "-"))]


def _range(low: float, high: float) -> Cell:
    return Cell("-") if math.isnan(low) else Cell(interval_text(low, high), low)


def records(comparison: Comparison) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "algorithm": pair.algorithm,
            "baseline": pair.baseline,
            "metric": comparison.metric,
            "problems": comparison.cases,
            "functions": comparison.functions,
            **{key: getattr(pair, key) for key in ("solved", "baseline_solved", "wins", "ties", "losses")},
            **{key: getattr(pair, key) for key in ("total_ratio", "mean_ratio", "low", "high")},
            **dict(zip(("rounding_low", "rounding_high"), pair.band or (math.nan, math.nan), strict=True)),
            **{key: getattr(pair, key) for key in ("p", "p_corrected", "verdict")},
            "condition": str(comparison.study.condition),
            "differences": " and ".join(ASPECTS[aspect] for aspect in pair.differences),
            "terms_of": pair.terms_of,
        }
        for pair in (*comparison.pairs, *comparison.rematches)
    )


MEAN_RANK = (
    "On each problem the least cost has rank 1, failures come last, and ties share their ranks. "
    "The mean rank gives each function the same weight."
)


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
    title = comparison.study.titled(f"Ranking by {cost_noun(comparison.metric)}")
    return Table(title, [("", heading) for heading in headings], rows, notes=[MEAN_RANK, *_caveats(comparison)])


def ranking_sentences(comparison: Comparison) -> Text:
    standings = ranking(comparison)
    places = [[own.algorithm for own in tied] for _, tied in groupby(standings, lambda standing: standing.place)]
    order = names(comparison, [standing.algorithm for standing in standings])
    if len(places) < len(standings):
        each = (Text(names(comparison, labels), " (tied)" * (len(labels) > 1)) for labels in places)
        order = in_a_row(each, ", then ", ", then ")
    in_order = comparison.study.quote(order, "ranking")
    return sentences(say("By mean rank, from best to worst, the order is {}.", in_order), *_caveats(comparison))


def _caveats(comparison: Comparison) -> list[Text]:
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
                "A rank depends on all the algorithms and ignores the size of a difference, so for {} against {} the "
                "order is not that of the direct comparison.",
                comparison.name(comparison.focus), names(comparison, overturned),
            )
        )  # fmt: skip
    if comparison.in_python:
        caveats.append(say("The time of {} includes code in Python.", names(comparison, comparison.in_python)))
    return caveats
