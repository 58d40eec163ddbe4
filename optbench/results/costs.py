"""What each algorithm spent on each case, and the totals and percentages of that."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress
from typing import TYPE_CHECKING, Any

import numpy as np

from optbench.core.result import CAPPED, Status
from optbench.render.records import Columns, Data, columns_of
from optbench.results.columns import CASE, COSTS, weights

if TYPE_CHECKING:
    import pandas as pd


def by_case(runs: pd.DataFrame, values: pd.Series) -> pd.DataFrame:
    """Arrange one value of each run with a row for each case and a column for each algorithm."""
    return runs.assign(value=values).pivot(index=CASE, columns="algorithm", values="value")


def spent(runs: pd.DataFrame, metric: str) -> pd.Series:
    """Return what each run spent, whether it succeeded or not."""
    terms = weights(metric)
    weighted = runs.reindex(columns=list(terms)).astype(float) * list(terms.values())
    total = weighted.sum(axis=1, skipna=False)
    return total if metric in COSTS else total.round(9)  # so that 0.1 * 3 ties with 0.3


def costs(runs: pd.DataFrame, metric: str) -> pd.DataFrame:
    """Arrange the costs by case and algorithm. A failure costs infinity, whatever it spent before it gave up."""
    return by_case(runs, spent(runs, metric).where(runs["solved"])).fillna(np.inf)


def above_zero(matrix: pd.DataFrame) -> pd.DataFrame:
    """Prepare costs for ratios: zero becomes half of 1 or of the least cost, so zeros tie, and beat the rest."""
    values = matrix.to_numpy()
    return matrix.clip(lower=values[values > 0].min(initial=1.0) / 2)


ITERM = {
    Status.SMALL_STEP: 1, Status.SMALL_CHANGE: 2, Status.LOWER_BOUND: 3, Status.CONVERGED: 4,
    Status.ITERATION_LIMIT: 11, Status.EVALUATION_LIMIT: 12,
}  # fmt: skip
"""Luksan's termination codes. Any other exit is -1."""


def is_capped(runs: pd.DataFrame) -> pd.Series:
    return runs["status"].isin([status.value for status in CAPPED])


def counted_flags(runs: Data, count_capped: bool) -> Columns:
    """Return two more columns: `iterm`, and `counted`, which is false for the runs that show as F."""
    endings, solved = columns_of(runs, "status", "solved").values()
    capped = CAPPED if count_capped else ()
    return {
        "counted": [is_solved or status in capped for is_solved, status in zip(solved, endings, strict=True)],
        "iterm": [ITERM.get(status, -1) for status in endings],
    }


def with_counted_flag(runs: pd.DataFrame, count_capped: bool) -> pd.DataFrame:
    return runs.assign(**counted_flags(runs, count_capped)).astype({"counted": bool})


def total(runs: pd.DataFrame, algorithm: str, metric: str) -> float:
    """Add up a metric over the algorithm's counted runs. The total of no runs is NaN."""
    return float(runs.loc[runs["counted"] & (runs["algorithm"] == algorithm), metric].sum(min_count=1))


@dataclass(frozen=True)
class Share:
    percent: float
    """The algorithm's total as a percentage of the baseline's; NaN if the baseline's is 0 or there are no cases."""
    cases: int


def share(runs: pd.DataFrame, algorithm: str, baseline: str, metric: str) -> Share:
    """Compare the totals of two algorithms over the cases that are counted for both."""
    return shares(runs, baseline, metric)[(algorithm,)]


def shares(runs: Data, baseline: str, metric: str, by: Sequence[str] = ()) -> dict[tuple[Any, ...], Share]:
    """Work out every algorithm's share at once, keyed by the values of the columns `by` and then the algorithm."""
    columns = columns_of(runs, "counted", metric, "algorithm", *CASE, *by)
    cases = zip(*(columns[name] for name in (*CASE, *by)), strict=True)
    rows = compress(zip(columns[metric], columns["algorithm"], cases, strict=True), columns["counted"])
    own = [row for row in rows if not math.isnan(row[0])]
    of_baseline = {case: cost for cost, algorithm, case in own if algorithm == baseline}
    pairs = defaultdict(list)
    for cost, algorithm, case in own:
        if case in of_baseline:
            pairs[*case[len(CASE) :], algorithm].append((cost, of_baseline[case]))
    found: dict[tuple[Any, ...], Share] = defaultdict(lambda: Share(math.nan, 0))
    for key, both in pairs.items():
        spent, base = map(math.fsum, zip(*both, strict=True))
        found[key] = Share(100 * spent / base if base else math.nan, len(both))
    return found
