"""Whether each run was solved, by its own cells and by the user's rules."""

import math
import re
from collections import Counter
from collections.abc import Sequence

import numpy as np
import pandas as pd

from optbench.core.result import SOLVED, Status
from optbench.results.columns import CASE, COSTS, PREFERRED_COSTS, TIMES, weights
from optbench.results.terms import Finding
from optbench.support.errors import InputError
from optbench.support.wording import counted, folded, listed
from optbench.tabular import vocabulary
from optbench.tabular.hints import Hints
from optbench.tabular.runs import FIGURES, RunName, TableRun
from optbench.tabular.vocabulary import OUTCOMES, noun

MISSING, FAILED, CONVERGED = "missing", "failed", Status.CONVERGED.value
EMPTY = "empty"
"""What `--solved` calls a cell with nothing in it."""
_SOLVED_ITERMS = frozenset("12346")
"""The exit codes of Luksan's programs, and of our own tables, that mean success."""
_NOT_FINITE = re.compile(r"[-+]?(nan|inf\w*|∞)|#num!", re.IGNORECASE)


def number(cell: str | None) -> float:
    """Read digits as `Run.cells` holds them. Any other text is NaN."""
    try:
        return float(cell) if cell and cell[-1] in "0123456789." and "_" not in cell else math.nan
    except ValueError:
        return math.nan


class Outcomes:
    """`frame` has a row for each run. A run whose result is not known has the status MISSING."""

    def __init__(self, runs: Sequence[TableRun], metric: str | None, hints: Hints) -> None:
        self.runs, self.hints = runs, hints
        self.unreadable: dict[int, str] = {}
        """The cell of each run whose cost is neither a number nor a known mark of failure."""
        self.words: Counter[str] = Counter()
        """The outcomes that the table gives in words or codes, where the user has not said what they mean."""
        self._overruled: Counter[str] = Counter()
        self.frame = frame = pd.DataFrame([run.key for run in runs], columns=RunName._fields)
        self.present = {role for run in runs for role in run.cells}
        for role in FIGURES:
            frame[role] = [number(run.cells.get(role)) for run in runs] if role in self.present else math.nan
        given = [cost for cost in PREFERRED_COSTS if frame[cost].notna().any()]
        self._judged = list(weights(metric)) if metric else given[:1]
        frame["status"] = [self._status(k, run) for k, run in enumerate(runs)]
        frame[list(COSTS)] = frame[list(COSTS)].where(frame[list(COSTS)] >= 0)
        self.is_told = pd.Series([not run.cells.keys().isdisjoint(OUTCOMES) for run in runs])
        advice = "If that word means success too, add it to --solved."
        self.findings = [
            Finding(f"The outcome '{word}' counts as a failure, in {counted(count, 'run')}.", advice)
            for word, count in self._overruled.items()
        ]
        self._apply_limits(bool(metric))

    @property
    def solved(self) -> pd.Series:
        return self.frame["status"].isin([status.value for status in SOLVED])

    @property
    def gaps(self) -> pd.Series:
        """How far each run ends above the least f on its case, relative to 1 + |least|."""
        f = self.frame["f"]
        least = f.where(np.isfinite(f)).groupby([self.frame[key] for key in (*CASE, "noise")]).transform("min")
        return (f - least) / (1 + least.abs())

    def whose(self, runs: pd.Series) -> str:
        counts = Counter(self.frame.loc[runs, "algorithm"])
        return listed((f"{counted(count, 'run')} of {label}" for label, count in counts.items()), 6)

    def _status(self, k: int, run: TableRun) -> str:
        costs = {role: run.cells[role] for role in COSTS if role in run.cells}
        odd = {role: cell for role, cell in costs.items() if not 0 <= number(cell) < 1e30}
        told = self._told(run, has_figures=len(odd) < len(costs))
        if told and told not in SOLVED:
            return told
        if len(odd) < len(costs):
            odd = {role: cell for role, cell in odd.items() if self._matters(role, cell, bool(told))}
        if mark := next(filter(None, map(vocabulary.failure, odd.values())), None):
            if told and len(odd) == len(costs):
                cell = next(iter(odd.values()))
                raise InputError(f"{run.place}: the run is marked as solved, but its cost is '{cell}'. Change one.")
            return told or mark
        if odd:
            self.unreadable[k] = next(iter(odd.values()))
        if odd or not costs:
            return MISSING
        last = [] if run.roles.table.is_saved_runs else [run.cells[own] for own in ("f", "gnorm") if own in run.cells]
        if any(map(_NOT_FINITE.fullmatch, last)):
            return Status.NON_FINITE.value
        return told or (FAILED if vocabulary.is_mark(run.cells.get("f", "")) else CONVERGED)

    def _matters(self, cost: str, cell: str, is_told: bool) -> bool:
        """A cost that is not judged fails no run that is marked as solved. Nor does a time that is not available."""
        is_no_time = cost in TIMES and folded(cell) in vocabulary.NOT_AVAILABLE
        return cost in self._judged or not (is_told or is_no_time)

    def _told(self, run: TableRun, has_figures: bool) -> str:
        """Return the status that the column of outcomes gives a run, if there is such a column."""
        role = next((role for role in OUTCOMES if role in run.cells), "")
        if not role and has_figures:  # its cell is empty
            columns = (column for column in run.roles.values if column.name in ("", run.key.algorithm))
            role = next((role for column in columns for role in column.roles if role in ("solved", "status")), "")
        if not role:
            return ""
        word = re.sub(r"(?<=\d)[.,]0+$", "", run.cells.get(role, EMPTY))
        if successes := self.hints.solved or (_SOLVED_ITERMS if role == "iterm" else None):
            status = CONVERGED if _is_among(word, successes) else FAILED
            if status == FAILED and vocabulary.status(word) in SOLVED:
                self._overruled[word] += 1
        elif role == "solved" and number(word) >= 0 and _counts_successes(run):
            status = CONVERGED if number(word) else FAILED
        else:
            self.words[word] += 1
            status = vocabulary.status(word) or FAILED
        reason = vocabulary.status(run.cells.get("status", ""))
        return reason if reason and (reason in SOLVED) == (status in SOLVED) else status

    def _apply_limits(self, has_metric: bool) -> None:
        """A cap belongs to the cost that goes least beyond it: a cap of 1000 iterations fails no run by its NOF."""
        frame, tolerance, gap = self.frame, self.hints.tolerance, self.hints.gap
        for cap in self.hints.caps:
            tops = {cost: top for cost in COSTS if (top := frame[cost].max()) >= cap}
            costs = [cost for cost, top in tops.items() if top == min(tops.values())]
            if costs and has_metric and min(tops.values()) > 1.01 * cap + 1:  # it is the user's own budget
                costs = self._judged
            self._fail((frame[costs] >= cap).any(axis=1), f"reach a limit of {cap:.15g} on {listed(map(noun, costs))}")
        for key, limit, role in ("tolerance", tolerance, "gnorm"), ("gap", gap, "f"):
            if limit not in (None, math.inf) and frame[role].isna().all():
                raise InputError(f"--{key}: no column holds the {noun(role)}. Name it with --column HEADING={role}.")
        if tolerance not in (None, math.inf):
            self._fail(~(frame["gnorm"] <= tolerance), f"end at a norm above {tolerance:g}")
        if gap is not None:
            self._fail(self.gaps > gap, f"end more than {gap:g} (1 + |f*|) above the least value f* on their problem")

    def _fail(self, runs: pd.Series, cause: str) -> None:
        if (runs := runs & self.solved).any():
            self.frame.loc[runs, "status"] = FAILED
            self.findings.append(Finding(f"Runs that {cause} count as unsolved: {self.whose(runs)}."))


def _is_among(word: str, successes: frozenset[str]) -> bool:
    """A success may be a word, what stands before the colon of a message, or a bound such as >0."""
    value = number(word.rstrip("% "))
    bounds = filter(None, (re.fullmatch(r">(=?)(\d+\.?\d*)", own) for own in successes))
    is_above = any(value >= float(bound[2]) if bound[1] else value > float(bound[2]) for bound in bounds)
    return is_above or not successes.isdisjoint((folded(word), folded(word).partition(":")[0]))


def _counts_successes(run: TableRun) -> bool:
    """Under a heading such as "converged", 0 is a failure. Under one such as "info", it may be a success."""
    return any("solved" in own.roles and vocabulary.LIKE_SUCCESS.search(own.heading) for own in run.roles.values)
