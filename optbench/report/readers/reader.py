"""The rows of one or more tables as a study."""

import logging
import math
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from pathlib import Path
from typing import Any

import pandas as pd

from optbench.report.costs import case_name, known_metrics
from optbench.report.layout import COSTS, Layout
from optbench.report.metrics import COUNTS, weights
from optbench.report.readers import outcomes, vocabulary
from optbench.report.readers.account import account
from optbench.report.readers.columns import Field, Roles, find_roles
from optbench.report.readers.function_names import functions_by_name
from optbench.report.readers.grid import Row, Sheet, packed_parts
from optbench.report.readers.hints import EVERY_CELL, NO_HINTS, Hints
from optbench.report.readers.numbers import Numbers, may_group_thousands
from optbench.report.readers.sheet import read_sheets
from optbench.report.readers.tidy import tidied
from optbench.report.readers.vocabulary import OWN_COLUMNS
from optbench.report.saved_runs import with_setups
from optbench.report.study import CASE, COLUMNS, Finding, Study
from optbench.support.errors import InputError, suggestion
from optbench.support.wording import counted, listed

log = logging.getLogger(__name__)

MOST_RUNS = 2_000_000
"""The most runs of a study, counting those that are missing."""

_NUMERIC = ("n", "noise", "f", "gnorm", *COSTS, *OWN_COLUMNS)
_KEY = ["noise", *CASE, "algorithm"]
Record = dict[str, Any]


def read_study(paths: Path | Sequence[Path], metric: str | None = None, hints: Hints = NO_HINTS) -> Study:
    """Read tables of results. `metric` is the cost to be judged, and so what a solver's column holds by default."""
    files = [paths] if isinstance(paths, Path) else list(paths)
    records, _ = read_records(files, metric, hints)
    runs = _completed(files, records)
    study = Study(
        name=files[0].stem if len(files) == 1 else f"{files[0].stem}-and-{len(files) - 1}-more",
        title=", ".join(path.name for path in files),
        all_runs=runs[list(COLUMNS)],
        baseline=runs["algorithm"].iloc[0],
    )
    known = known_metrics(study)
    judged = list(weights(metric)) if metric else known[:1]
    if hints.tolerance is not None and runs["gnorm"].isna().all():
        raise InputError(f"--tolerance: {study.title} has no gradient norms. Name them with --column HEADING=gnorm.")
    runs = outcomes.with_limits(runs, judged, hints)
    if hints.tolerance is None:
        outcomes.warn_of_large_gradients(study.title, runs)
    shown: list[Any] = [cost for cost in ("noi", "nof", "seconds") if cost in known] or ["nog" if known else "nof"]
    functions = functions_by_name(runs.loc[runs["setup"] == "", "problem"].unique())
    layout, findings = Layout(metrics=tuple(shown)), tuple(_joined_names(functions))
    study = replace(study, all_runs=runs[list(COLUMNS)], layout=layout, functions=functions, findings=findings)
    return with_setups(study, runs["setup"])


def _joined_names(functions: dict[str, str]) -> Iterator[Finding]:
    names = defaultdict(list)
    for name, function in functions.items():
        names[function].append(name)
    if alike := [own for own in names.values() if len(own) > 1]:
        yield Finding(
            f"Problems whose names differ only in a size or a parameter, such as {listed(alike[0][:2])}, count as one "
            "function.",
            "If they are different functions, give them names that do not end in such numbers.",
        )


def read_records(
    files: Sequence[Path], metric: str | None = None, hints: Hints = NO_HINTS
) -> tuple[list[Record], list[dict[str, str]]]:
    """Return the runs that the files hold, and the cells of their rows of totals.

    A run has the columns of a study, its `place`, and its `cells`: the text of each, by its role.
    """
    sheets = _named_apart([tidied(sheet, hints) for path in files for sheet in read_sheets(path, hints)])
    _refuse_unused_hints(sheets, hints)
    records: dict[tuple[Any, ...], Record] = {}
    spellings: dict[tuple[str, str], str] = {}
    totals = []
    for sheet in sheets:
        roles = find_roles(sheet, metric, hints)
        reader = _Reader(roles, hints, spellings)
        own = reader.records()
        totals += reader.totals()
        for record in own:
            if (earlier := records.setdefault(tuple(record[key] for key in _KEY), record)) is not record:
                where = f"on line {earlier['line']}" if earlier in own else f"at {earlier['place']}"
                raise InputError(
                    f"{record['place']}: {record['algorithm']} on {case_name(*(record[key] for key in CASE))} is also "
                    f"{where}. Keep one, or tell them apart in a column n or start."
                )
        log.info(account(roles, hints))
        has_outcomes = any(each.role in outcomes.OUTCOME_ROLES for each in roles.runs[0])
        if hints.solved and not has_outcomes:
            raise sheet.header_error("--solved needs a column of outcomes. Name it with --column HEADING=solved.")
        if hints.cap is None and not has_outcomes:
            outcomes.warn_of_a_cap(sheet.name, pd.DataFrame(own, columns=["solved", *COSTS]))
    return list(records.values()), totals


def _named_apart(sheets: list[Sheet]) -> list[Sheet]:
    """Name the solvers of files such as results-FR.csv and results-HZ.csv by the part in which the names differ."""
    names = [sheet.solver for sheet in sheets]
    if len(set(names)) < len(names):  # FR/results.csv and HZ/results.csv
        return [replace(sheet, solver=f"{Path(sheet.name).parent.name}/{sheet.solver}") for sheet in sheets]
    prefixes = [names[0][: gap.end()] for gap in re.finditer(r"[-_ ]", names[0])] if len(names) > 1 else []
    shared = [each for each in prefixes if all(re.match(re.escape(each) + r"[^\W\d]", name) for name in names)]
    return [replace(sheet, solver=sheet.solver.removeprefix(max(shared, default=""))) for sheet in sheets]


def _refuse_unused_hints(sheets: list[Sheet], hints: Hints) -> None:
    headings = [cell for sheet in sheets for row in sheet.header for cell in row.cells if cell]
    parts = [part for heading in headings for part in re.split(r"[\s_.:()/-]+", heading)]
    known = set(map(vocabulary.spelling, [*headings, *parts, EVERY_CELL]))
    for heading in hints.columns:
        if vocabulary.spelling(heading) not in known:
            raise InputError(f"--column: no column is headed '{heading}'. {suggestion(heading, headings)}")


class _Reader:
    """Turns the rows of one table into records. `spellings` keeps the first spelling of each name in any table."""

    def __init__(self, roles: Roles, hints: Hints, spellings: dict[tuple[str, str], str]) -> None:
        self.roles, self.sheet, self.hints, self.spellings = roles, roles.sheet, hints, spellings
        fields = [*roles.shared, *(each for run in roles.runs for each in run)]
        cells = [
            (each.role, self._cell(row, each)) for each in fields if each.role in _NUMERIC for row in self.sheet.rows
        ]
        cells += [("n", each.n) for each in fields]
        self.numbers = Numbers((cell for _, cell in cells), decimal_point=self.sheet.decimal_point)
        counts = (cell for role, cell in cells if role in COUNTS and not may_group_thousands(cell))
        self.counts_are_means = any(re.search(r"[.,]\d*[1-9]\d*$", cell) for cell in counts)

    def records(self) -> list[Record]:
        return [
            self._record(row, number, [*self.roles.shared, *run])
            for number, row in enumerate(self.sheet.rows, 1)
            for run in self.roles.runs
        ]

    def totals(self) -> list[dict[str, str]]:
        found = []
        for row, run in product(self.sheet.totals, self.roles.runs):
            with suppress(InputError):  # a total of another shape than the cells above it
                found.append(self._cells(row, "total", [*self.roles.shared, *run]) | {"problem": "total"})
        return found

    def _cells(self, row: Row, unnamed: str, fields: list[Field]) -> dict[str, str]:
        """Return the text of one run by role. `unnamed` is the problem's name in a table that names no problems."""
        implied = {"problem": unnamed, "algorithm": fields[-1].solver, "n": fields[-1].n, "start": "", "noise": ""}
        return implied | {each.role: self._cell(row, each) for each in fields}

    def _cell(self, row: Row, field: Field) -> str:
        cell, (part, count) = row[field.column], field.part
        if count == 1 or not cell:
            return cell
        parts = packed_parts(cell)
        if len(parts) == count:
            return parts[part]
        if all(map(vocabulary.failure, parts)):
            return parts[0]
        raise self.sheet.error(row, f"'{cell[:40]}' should have {count} parts, like the other cells of its column")

    def _record(self, row: Row, number: int, fields: list[Field]) -> Record:
        cells = self._cells(row, str(number), fields)
        record: Record = {name: self._number(row, name, cells[name]) for name in _NUMERIC if name in cells}
        for each in fields:
            if each.role == "seconds" and vocabulary.in_milliseconds(each.heading):
                record["seconds"] *= 1e-3
        if "cpu_seconds" in record:
            record.setdefault("seconds", record["cpu_seconds"])
        for name in ("n", "noise"):
            value = record[name] if cells[name] else 0.0
            if not value.is_integer() or not 0 <= value < 2**53:
                raise self.sheet.error(row, f"{name} must be a whole number, but is '{cells[name]}'")
            record[name] = int(value)
        for kind in ("problem", "algorithm", "start"):
            if not cells[kind] and kind != "start":
                raise self.sheet.error(row, f"the {kind} has no name")
            record[kind] = self.spellings.setdefault((kind, vocabulary.spelling(cells[kind])), cells[kind])
        try:
            status = outcomes.status_of(cells, self.hints)
        except ValueError as error:
            raise self.sheet.error(row, str(error)) from None
        where = {"line": row.line, "place": f"{self.sheet.name}:{row.line}", "cells": cells}
        record |= {name: cells.get(name, "") for name in vocabulary.OWN_TEXTS}
        return record | where | {"status": status, "solved": vocabulary.is_solved(status)}

    def _number(self, row: Row, name: str, cell: str) -> float:
        if not cell or cell.casefold() in vocabulary.FAILURES:
            return math.nan
        try:
            value = self.numbers(cell)
        except ValueError as error:
            if name in ("f", "gnorm", *OWN_COLUMNS) or (name in COSTS and vocabulary.failure(cell)):
                return math.nan
            raise self.sheet.error(row, f"'{cell[:40]}' {error}.") from None
        if name in COSTS and not (value == 0 or 1e-30 < value < 1e30):
            raise self.sheet.error(row, f"'{cell[:40]}' cannot be a cost. Write F for a failure.")
        is_whole = name == "n" or (name in COUNTS and not self.counts_are_means)
        if is_whole and value < 1000 and may_group_thousands(cell):
            whole = re.sub(r"\D", "", cell)
            advice = f"Write {whole} or {value:.4f}. If the column holds times, say so with --column."
            raise self.sheet.error(row, f"'{cell}' may mean {value:g} or {whole}, as {name} is a count. {advice}")
        return value


def _completed(files: Sequence[Path], records: list[Record]) -> pd.DataFrame:
    """Make a row for every algorithm on every case. A run that the files lack is a failure."""
    name = ", ".join(map(str, files))
    given = pd.DataFrame(records, columns=[*COLUMNS, "setup"])
    cases, algorithms = given[_KEY[:-1]].drop_duplicates(), given[["algorithm"]].drop_duplicates()
    if len(cases) * len(algorithms) > MOST_RUNS:
        raise InputError(
            f"{name}: {len(algorithms):,} algorithms on {len(cases):,} problems make over {MOST_RUNS:,} runs"
        )
    if given["noise"].all():
        raise InputError(f"{name}: the column 'noise' numbers the repeats of --noise, but has no 0. Rename it.")
    full = cases.merge(algorithms, how="cross").merge(given, how="left", on=_KEY)
    full = full.fillna({"status": "missing", "reason": "", "setup": ""}).assign(solved=full["solved"].eq(True))
    if len(missing := full[full["status"] == "missing"]):
        first = missing.iloc[0]
        log.warning(
            f"{name}: no result for {counted(len(missing), 'run')}, such as {first['algorithm']} on "
            f"{case_name(*first[CASE])}. A missing run counts as a failure."
        )
    return full
