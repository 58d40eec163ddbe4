"""Printed against measured, with one row for each printed cell, and the cause of a miss."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import Any

import pandas as pd

from optbench.config.experiment import Experiment
from optbench.papers.anomalies import Anomaly, AnomalyKind
from optbench.papers.printed_numbers import derived, prints_as
from optbench.papers.published_file import FAILED, TOTAL
from optbench.render.records import Columns, columns_of, rows_where
from optbench.results.columns import COSTS, COUNTS, shown
from optbench.results.costs import counted_flags
from optbench.study.study import Study
from optbench.support.wording import how_often

COLUMNS = ("paper", "table", "problem", "n", "algorithm", "metric", "published", "measured", "verdict")
BAND_COLUMNS = ("low", "high", "in_band")
NEAR = ("exact", "within-10%", "within-25%", "within-2x")
"""The verdicts on a number, from the nearest outwards."""
AGREEING = ("exact", "both-failed")
UNJUDGED = ("timing", "not-run")

CellRow = Any
"""A row of a frame of cells, with its columns as attributes."""


def compare_cells(paper: str, printed: pd.DataFrame, studies: Mapping[str, Study]) -> pd.DataFrame:
    """Judge the printed cells of each table by the study that `studies` has under the table's number.

    The result has the `COLUMNS`; then, if the runs were repeated with noise, the `BAND_COLUMNS`; then `start`,
    and the measured value as a `number`.
    """
    banded = any(any(study.data["noise"]) for study in studies.values())
    rows = []
    for table, study in studies.items():
        cells = printed[printed["table"] == table]
        runs = columns_of(study.data)
        runs |= counted_flags(runs, study.layout.capped == "counted")
        seeds = [
            Measured(rows_where(runs, [own == seed for own in runs["noise"]]), study.baseline, cells)
            for seed in sorted({0, *runs["noise"]})
        ]
        for cell in cells.itertuples():
            values = [seed.value(cell) for seed in seeds]
            row = [paper, table, cell.problem, cell.n, cell.algorithm, cell.metric, cell.value]
            row += [_text(cell.metric, values[0]), verdict(cell.metric, cell.value, values[0])]
            rows.append([*row, *(_band(cell, values) if banded else ()), cell.start, values[0]])
    columns = [*COLUMNS, *(BAND_COLUMNS if banded else ()), "start", "number"]
    return pd.DataFrame(rows, columns=columns).astype({"number": float})


def counts(cells: pd.DataFrame) -> pd.DataFrame:
    """Keep the NOI, NOF and NOG of single runs: the cells that a paper is scored on."""
    return cells[(cells["problem"] != TOTAL) & cells["metric"].isin(COUNTS)]


def scored(cells: pd.DataFrame) -> pd.DataFrame:
    """Keep the counts that are printed as numbers, and were run."""
    return counts(cells[(cells["published"] != FAILED) & (cells["verdict"] != "not-run")])


def is_miss(cells: pd.DataFrame) -> pd.Series:
    return ~cells["verdict"].isin([*AGREEING, *UNJUDGED])


def as_records(cells: pd.DataFrame) -> pd.DataFrame:
    """Keep the columns of the CSV. `start` is among them only if some printed run names one."""
    columns = [column for column in (*COLUMNS, *BAND_COLUMNS) if column in cells]
    return cells[[*columns, "start"] if cells["start"].any() else columns]


class Measured:
    """The measured value of each cell of one printed table."""

    def __init__(self, runs: Columns, baseline: str, table: pd.DataFrame) -> None:
        self.columns, self.baseline, self.table = runs, baseline, table
        keys = zip(runs["problem"], map(str, runs["n"]), runs["start"], runs["algorithm"], strict=True)
        self.runs: dict[tuple[str, ...], int] = {key: row for row, key in enumerate(keys)}

    @cached_property
    def covered(self) -> set[tuple[str, ...]]:
        """A total covers the rows of its table. A table of totals alone covers the runs of its config."""
        return set(map(_run, self.table[self.table["problem"] != TOTAL].itertuples())) or set(self.runs)

    @cached_property
    def covered_runs(self) -> pd.DataFrame:
        return pd.DataFrame(rows_where(self.columns, [key in self.covered for key in self.runs]))

    @cached_property
    def hidden_failures(self) -> set[tuple[str, ...]]:
        """The runs that fail here, and not in print."""
        printed = set(map(_run, self.table[self.table["value"] == FAILED].itertuples()))
        return {key for key, row in self.runs.items() if not self.columns["counted"][row]} - printed

    def value(self, cell: CellRow) -> float | None:
        """Return None if there is no such run, and infinity for a failed run or a total that would hide one."""
        if cell.problem == TOTAL:
            return self._total(cell)
        row = self.runs.get(_run(cell))
        if row is None:
            return None
        failed = not self.columns["counted"][row] and (cell.metric in COSTS or cell.value == FAILED)
        return math.inf if failed else self.columns[cell.metric][row]

    def _total(self, cell: CellRow) -> float | None:
        keys = [
            (problem, n, start, algorithm)
            for problem, n, start, algorithm in self.covered
            if algorithm == cell.algorithm and cell.n in ("", n)
        ]
        if not keys or any(key not in self.runs for key in keys):
            return None
        if cell.metric in COSTS and not self.hidden_failures.isdisjoint(keys):
            return math.inf
        return derived(self.covered_runs, cell.n, cell.algorithm, cell.metric, self.baseline)


def _text(metric: str, value: float | None) -> str:
    if value is None:
        return ""
    if not math.isfinite(value):
        return FAILED
    return f"{value:.2f}" if metric.endswith("_pct") else shown(metric, value)


def verdict(metric: str, printed: str, measured: float | None) -> str:
    """Say how near a measured value is to the printed text. It is infinite for a failed run, and None for no run."""
    if measured is None:
        return "not-run"
    if metric.startswith("seconds"):
        return "timing"  # it comes from another machine, so it is not judged
    if printed == FAILED:
        return "solved" if math.isfinite(measured) else "both-failed"
    if not math.isfinite(measured):
        return "failed"
    if prints_as(measured, printed):
        return "exact"
    if metric == "iterm":
        return "differs"
    expected = float(printed)
    error = abs(measured - expected)
    if 10 * error <= abs(expected):
        return "within-10%"
    if 4 * error <= abs(expected):
        return "within-25%"
    return "within-2x" if expected and 0.5 <= measured / expected <= 2 else "beyond-2x"


def _band(cell: CellRow, values: list[float | None]) -> list[object]:
    """Return the least and the greatest of the repeated values, and whether the printed one lies between them."""
    known = [math.inf if math.isnan(value) else value for value in values if value is not None]
    if not known or cell.metric.startswith("seconds"):
        return ["", "", False]
    low, high = min(known), max(known)
    if cell.value == FAILED:
        inside = high == math.inf
    else:
        printed_once = any(math.isfinite(value) and prints_as(value, cell.value) for value in known)
        inside = printed_once or low <= float(cell.value) <= high
    return [_text(cell.metric, low), _text(cell.metric, high), inside]


ROUNDING, IMPOSSIBLE, UNEXPLAINED = "moves with rounding", AnomalyKind.IMPOSSIBLE.label, "unexplained"
CAUSES = (ROUNDING, IMPOSSIBLE, UNEXPLAINED)
REPEATS = 4
"""How often at most a run that misses is repeated with noise, unless --noise gives another number."""


def meaning(cause: str, repeats: int) -> str:
    """Define a cause, for the note under a table."""
    words = {
        ROUNDING: (
            f"the count changes when the run is repeated (at most {how_often(repeats)}) with f and the gradient moved "
            "in their last bit, and the printed count is no further from the range of those repeats than that range "
            "is wide"
        ),
        IMPOSSIBLE: AnomalyKind.IMPOSSIBLE.proof,
        UNEXPLAINED: "we do not know the cause, which may lie in our settings",
    }
    return f"{cause.capitalize()}: {words[cause]}."


def repeats_of_misses(misses: pd.DataFrame, experiment: Experiment, repeats: int) -> Iterator[Experiment]:
    """Yield, for each algorithm, the runs behind these cells of one table, to be repeated with noise."""
    noisy = replace(experiment.overrides, noise=repeats)
    for algorithm in experiment.algorithms:
        own = misses[misses["algorithm"] == algorithm.label]
        missed = set(zip(own["problem"], own["n"], strict=True))
        instances = tuple(instance for instance in experiment.instances if (instance.label, str(instance.n)) in missed)
        if instances:
            yield replace(experiment, algorithms=(algorithm,), instances=instances, overrides=noisy)


def not_moving(misses: pd.DataFrame, banded: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """Keep the counts that rounding does not explain. `banded` has some of them with their bands."""
    repeated = (cell for frame in banded for cell in counts(frame).itertuples())
    moving = {(cell.table, *_run(cell), cell.metric) for cell in repeated if _moves_that_far(cell)}
    return misses.loc[[(cell.table, *_run(cell), cell.metric) not in moving for cell in misses.itertuples()]]


def with_causes(cells: pd.DataFrame, banded: Iterable[pd.DataFrame], anomalies: Iterable[Anomaly]) -> pd.DataFrame:
    """Add the column `cause`, which is empty but for counts that miss. `banded` has those cells with their bands."""
    proved = [found for found in anomalies if found.kind is AnomalyKind.IMPOSSIBLE]
    doubted = {(problem, str(n), *others) for found in proved for problem, n, *others in found.runs}
    misses = counts(cells[is_miss(cells)])
    unexplained = not_moving(misses, banded).index
    causes = {
        cell.Index: IMPOSSIBLE if _run(cell) in doubted else UNEXPLAINED if cell.Index in unexplained else ROUNDING
        for cell in misses.itertuples()
    }
    return cells.assign(cause=[causes.get(index, "") for index in cells.index])


def _run(cell: CellRow) -> tuple[str, ...]:
    return cell.problem, cell.n, cell.start, cell.algorithm


def _moves_that_far(cell: CellRow) -> bool:
    """Tell whether the repeats differ, and the printed count is no further from their range than the range is wide.

    A few repeats show only a part of what rounding can do, so the range is widened. But a count that moves by 2 does
    not explain a miss of 200.
    """
    if cell.low == cell.high:
        return False
    low, high, printed = (math.inf if text == FAILED else float(text) for text in (cell.low, cell.high, cell.published))
    if high == math.inf:
        return printed >= low
    return low - (high - low) <= printed <= high + (high - low)
