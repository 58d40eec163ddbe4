"""The checks of a printed table that need no run and assume nothing about its methods."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace

import pandas as pd

from optbench.papers.anomalies import Anomaly, AnomalyKind
from optbench.papers.cells import CellRow
from optbench.papers.printed_numbers import as_runs, derived, within_last_digit
from optbench.papers.published_file import FAILED, TOTAL
from optbench.render.text import Words
from optbench.results.columns import CASE, COUNTS, TABLE
from optbench.results.costs import by_case
from optbench.support.wording import counted, listed

TELLING = 1e6
"""Equal counts are worth a question if their product is above this, since small counts often agree by chance."""
LEAST_EQUAL_COUNTS = 4

Name = Callable[[str], Words]


def check_print(table: str, printed: pd.DataFrame, runs: pd.DataFrame, name: Name) -> list[Anomaly]:
    """`runs` are the printed runs that the table's totals cover, and `name` gives the printed name of a label."""
    totals = printed[(printed["problem"] == TOTAL) & printed["metric"].str.startswith(COUNTS)]
    totals = totals[totals["value"] != FAILED]
    found = [*_wrong_totals(totals, runs), *_unequal_totals(totals, runs, name)]
    if (printed["problem"] != TOTAL).any():
        found += [*_repeated_rows(runs, name), *_repeated_columns(runs, name)]
    return [replace(anomaly, tables=(table,)) for anomaly in found]


def _at_size(runs: pd.DataFrame, n: str) -> pd.DataFrame:
    return runs[runs["n"] == int(n)] if n else runs


def solved_by_all(runs: pd.DataFrame) -> pd.DataFrame:
    cases = runs.groupby(CASE)["counted"]
    return runs[cases.transform("sum") == runs["algorithm"].nunique()]


def _about_total(kind: AnomalyKind, cell: CellRow, reason: str) -> Anomaly:
    return Anomaly(kind, (), TOTAL, cell.algorithm, (int(cell.n),) if cell.n else (), reason)


def _readings(cell: CellRow, runs: pd.DataFrame) -> Iterator[float]:
    """Yield all that a total or a percentage may fairly mean: at its size or at all, and against any baseline."""
    baselines = [] if cell.metric in COUNTS else list(runs["algorithm"].unique())
    if cell.metric.endswith("_pct"):  # against itself
        yield 0 if cell.metric.endswith("saving_pct") else 100
    for covered in [runs] if runs["counted"].all() else [runs, solved_by_all(runs)]:
        for n in dict.fromkeys((cell.n, "")):
            for baseline in [own for own in baselines if own != cell.algorithm] or [""]:
                yield derived(covered, n, cell.algorithm, cell.metric, baseline)


def _unpadded(figure: str) -> str:
    """78.00 may be 78.0, filled up to the width of its column."""
    return re.sub(r"(?<=\.\d)0+$", "", figure)


def _wrong_totals(totals: pd.DataFrame, runs: pd.DataFrame) -> Iterator[Anomaly]:
    """A failure may enter a total in many ways. A percentage is certain only if another one shows its rule."""
    cells = list(totals.itertuples())
    follows = {
        cell.Index: any(within_last_digit(value, _unpadded(cell.value)) for value in _readings(cell, runs))
        for cell in cells
    }
    percentages = [cell for cell in cells if cell.metric not in COUNTS]
    rule_is_shown = any(follows[cell.Index] and float(cell.value) not in (0, 100) for cell in percentages)
    for cell in (cell for cell in cells if not follows[cell.Index]):
        covered, cost = _at_size(runs, cell.n), cell.metric.partition("_")[0]
        own = covered[covered["algorithm"] == cell.algorithm]
        if own.empty or not own["counted"].all() or own[cost].isna().any():
            continue
        is_certain = covered["counted"].all() and (cell.metric in COUNTS or rule_is_shown)
        printed = f"of {TABLE[cost].heading} is printed as {cell.value}"
        reason = f"the total {printed}, but its cells add up to {own[cost].sum():.0f}"
        if cell.metric not in COUNTS:
            value = derived(runs, cell.n, cell.algorithm, cell.metric, _baseline(cell, percentages, follows, runs))
            reason = f"the percentage {printed}, but the cells give {value:.2f}"
        yield _about_total(AnomalyKind.WRONG_TOTAL if is_certain else AnomalyKind.OTHER_TOTAL, cell, reason)


def _baseline(cell: CellRow, percentages: list[CellRow], follows: dict[int, bool], runs: pd.DataFrame) -> str:
    """Return the algorithm against which the most of the other percentages are right, or else this one is nearest."""

    def merit(baseline: str) -> tuple[int, float]:
        def value(one: CellRow) -> float:
            return derived(runs, one.n, one.algorithm, one.metric, baseline)

        right = sum(within_last_digit(value(one), one.value) for one in percentages if follows[one.Index])
        return right, -abs(value(cell) - float(cell.value))

    return max((label for label in runs["algorithm"].unique() if label != cell.algorithm), key=merit, default="")


def _unequal_totals(totals: pd.DataFrame, runs: pd.DataFrame, name: Name) -> Iterator[Anomaly]:
    """Find a total that leaves out its method's failures, beside another method's total that includes those rows."""
    if runs["counted"].all():
        return
    reported = set()
    for (n, metric), cells in totals[totals["metric"].isin(COUNTS)].groupby(["n", "metric"], sort=False):
        covered = _at_size(runs, n)
        costs = by_case(covered, covered[metric].where(covered["counted"]))
        failed = by_case(covered, ~covered["counted"]).eq(True)
        plain = [c for c in cells.itertuples() if c.algorithm in costs and costs[c.algorithm].sum() == float(c.value)]
        for cell, other in ((cell, other.algorithm) for cell in plain for other in plain):
            left_out = int((failed[cell.algorithm] & costs[other].notna()).sum())
            if left_out and (n, cell.algorithm) not in reported:
                reported.add((n, cell.algorithm))
                own, others = costs[[cell.algorithm, other]].dropna().sum()
                common = f"; where both succeed it is {own:.0f} against {others:.0f}" * bool(others)
                reason = (
                    f"the total of {TABLE[metric].heading} leaves out its failures, on {left_out} of the rows that the "
                    f"total of {name(other)!s} includes{common}"
                )
                yield _about_total(AnomalyKind.UNEQUAL_TOTALS, cell, reason)


def _counts_by(runs: pd.DataFrame, group: list[str], within: list[str]) -> Iterator[list[tuple[str, ...]]]:
    """Yield the groups that have the same counts throughout, where those are too many and large for chance."""
    groups = defaultdict(list)
    for row in runs[[*group, *within, *COUNTS]].fillna(-1).itertuples(index=False, name=None):
        groups[row[: len(group)]].append(row[len(group) :])
    alike = defaultdict(list)
    for key, rows in groups.items():
        counts = [count for row in rows for count in row[len(within) :] if count > 0]
        if len(counts) >= LEAST_EQUAL_COUNTS and sum(map(math.log, set(counts))) > math.log(TELLING):
            alike[frozenset(rows)].append(key)
    return (keys for keys in alike.values() if len(keys) > 1)


def _repeated_rows(runs: pd.DataFrame, name: Name) -> Iterator[Anomaly]:
    """The sizes of one function often have equal counts, so only other functions count."""
    for (first, *_), *others in _counts_by(runs, CASE, ["algorithm"]):
        for problem, (n, start) in {problem: rest for problem, *rest in reversed(others) if problem != first}.items():
            reason = f"every count is the same as in a row of {name(first)!s}"
            yield Anomaly(AnomalyKind.REPEATED_ROW, (), problem, "", (int(n),) if n else (), reason, start)


def _repeated_columns(runs: pd.DataFrame, name: Name) -> Iterator[Anomaly]:
    for (first,), *others in _counts_by(runs, ["algorithm"], CASE):
        for (algorithm,) in others:
            yield Anomaly(
                AnomalyKind.REPEATED_COLUMN, (), "", algorithm, (), f"every count is the same as for {name(first)!s}"
            )


def totals_checked(printed: pd.DataFrame) -> str:
    """Say how a copy of a table fares against its printed totals, which is the best test that it is whole."""
    totals = printed[(printed["problem"] == TOTAL) & printed["metric"].isin(COUNTS)]
    runs = as_runs(printed)
    if totals.empty:
        return "The table prints no totals to check this copy against."
    wrong = [
        f"{TABLE[cell.metric].heading} of {cell.algorithm}"
        for cell in totals.itertuples()
        if float(cell.value) not in _readings(cell, runs)
    ]
    if not wrong:
        return f"The cells add up to all {counted(len(totals), 'printed total')}."
    return (
        f"The cells do not add up to {len(wrong)} of {counted(len(totals), 'printed total')}: {listed(wrong)}. "
        "Check this copy against the paper before you ask the authors."
    )
