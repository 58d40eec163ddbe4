"""A printed table as cells of text, from the file that a config's key `published` names."""

import logging
import math
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from optbench.config.experiment import Experiment
from optbench.config.syntax.node import Node
from optbench.results.columns import COUNTS
from optbench.support.errors import InputError, suggestion
from optbench.support.wording import folded
from optbench.tabular.cells import Numbers, may_group_thousands
from optbench.tabular.hints import NO_HINTS, SETTINGS, Flag, Hints
from optbench.tabular.outcomes import MISSING
from optbench.tabular.reader import TableReading, read_tables
from optbench.tabular.runs import PERCENTAGE, TableRun
from optbench.tabular.tables import GridTable

log = logging.getLogger(__name__)


TOTAL = "total"
"""What stands in the column `problem` of a total or a percentage."""
FAILED = "F"

_RUN_METRICS: tuple[str, ...] = (*COUNTS, "seconds", "f", "gnorm", "iterm", "restarts")
_TOTAL_METRICS = tuple(cost + kind for kind in ("", "_pct", "_saving_pct") for cost in (*COUNTS, "seconds"))
_NEEDED = ("problem", "algorithm", "metric", "value")
_COLUMNS = ("table", "n", "start", *_NEEDED)


class PrintedCell(NamedTuple):
    """Every field is text. `table`, `n` and `start` are empty where the file does not give them."""

    table: str
    problem: str
    n: str
    algorithm: str
    metric: str
    value: str
    """The digits as they are printed, or F for a failure."""
    start: str
    place: str
    """The file, and the line if it is known."""


def read_printed(path: Path, hints: Hints = NO_HINTS) -> pd.DataFrame:
    """Return a row for each printed cell, with the fields of `PrintedCell` and the names as they are printed."""
    tables = read_tables(path, hints)
    if all(table.header and {"metric", "value"} <= set(map(folded, table.header[-1].cells)) for table in tables):
        if idle := [key for key, _ in hints.given if key not in ("encoding", "decimal")]:
            raise InputError(f"--{idle[0]}: {path} lists each cell with its meaning, so this setting has no use")
        cells = [cell for table in tables for cell in _listed_cells(table, hints.decimal)]
    else:
        reading = TableReading(tables, None, hints)
        reading.settle()
        reading.tell()
        for finding in reading.findings:
            log.info(finding.warning)
        cells = [
            *_cells_of_runs(reading, hints.missing),
            *_cells_of_totals(list(_placed(reading.totals, reading.runs))),
        ]
    if not cells:
        raise InputError(f"{path}: the file holds no printed cell")
    unnumbered = [cell for cell in cells if not cell.table]
    if 0 < len(unnumbered) < len(cells):
        raise InputError(f"{unnumbered[0].place}: 'table' is empty here, but not on other lines")
    return pd.DataFrame(cells, columns=PrintedCell._fields)


def _cells_of_runs(reading: TableReading, missing: str) -> Iterator[PrintedCell]:
    """A figure keeps the digits that are printed, since they decide what is exact."""
    frame = reading.outcomes.frame
    for run, solved, figures in zip(reading.runs, reading.outcomes.solved, frame.to_dict("records"), strict=True):
        if run.key.noise or (figures["status"] == MISSING and missing != "fail"):
            continue
        roles = run.cells.keys() | {
            role for own in run.roles.values if own.name in ("", run.key.algorithm) for role in own.roles
        }
        texts = {count: FAILED for count in COUNTS if count in roles}
        if solved:
            shown = (*COUNTS, "seconds", "cpu_seconds", "f", "gnorm")
            texts = {role.removeprefix("cpu_"): run.cells[role] for role in shown if not math.isnan(figures[role])}
        for metric, text in texts.items():
            if metric in COUNTS and solved:
                if not float(text).is_integer():
                    raise InputError(f"{run.place}: '{text}' is no count of one run, so no run can be set against it")
                text = str(int(float(text)))
            _, problem, n, start, algorithm = run.key
            yield PrintedCell("", problem, str(n or ""), algorithm, metric, text, start, run.place)


def _placed(totals: list[TableRun], runs: list[TableRun]) -> Iterator[TableRun]:
    """A total covers the runs since the last one. It is kept if those are all the runs, or all those of one size."""
    for total in totals:
        own = [run for run in runs if run.key.algorithm == total.key.algorithm]
        here = [run for run in own if run.roles is total.roles]
        earlier = (other.line for other in totals if other.roles is total.roles and other.key.problem != PERCENTAGE)
        last = max((run.line for run in here if run.line < total.line), default=0)
        begin = max((line for line in earlier if line < last), default=0)
        block = [run for run in here if begin < run.line < total.line] or here
        sizes = {run.key.n for run in block}
        if len(block) == len(own) or (total.key.n and len(sizes) > 1):
            yield total
        elif len(sizes) == 1 and len(block) == sum(run.key.n in sizes for run in own):
            yield replace(total, key=total.key._replace(n=sizes.pop()))
        elif total.key.algorithm == totals[0].key.algorithm:
            log.info(f"{total.place}: this row is not checked, since it may cover only some of the runs.")


def _cells_of_totals(totals: list[TableRun]) -> Iterator[PrintedCell]:
    """A total is left out if it is no plain count, or if several are printed and nothing says what each covers.

    So is a row of percentages in which no method stands at 100.
    """
    times_printed = Counter((total.key, metric) for total in totals for metric in total.cells)
    with_a_baseline = {total.place for total in totals if re.fullmatch(r"100(\.0*)?", _first_count(total))}
    for total in totals:
        is_percentage = total.key.problem == PERCENTAGE
        form = r"\d{1,3}(\.\d+)?" if is_percentage else r"\d+"
        for metric in COUNTS if not is_percentage or total.place in with_a_baseline else ():
            if times_printed[total.key, metric] == 1 and re.fullmatch(form, text := total.cells.get(metric, "")):
                n, algorithm = str(total.key.n or ""), total.key.algorithm
                yield PrintedCell("", TOTAL, n, algorithm, metric + "_pct" * is_percentage, text, "", total.place)


def _first_count(total: TableRun) -> str:
    return next((total.cells[metric] for metric in COUNTS if metric in total.cells), "")


def _listed_cells(table: GridTable, decimal: str) -> Iterator[PrintedCell]:
    headings = _headings(table.header[-1].cells, table.place)
    numbers = Numbers([], "", decimal)
    for row in table.rows:
        if len(row.cells) > len(headings):
            raise table.grid.error(row, "there are more cells than headings. A comma in a cell needs quotation marks.")
        if not row[0].startswith("#"):
            given = dict.fromkeys(_COLUMNS, "") | dict(zip(headings, row.cells, strict=False))
            yield _checked(PrintedCell(**given, place=f"{table.grid.name}:{row.line}"), numbers)


def _headings(header: list[str], place: str) -> list[str]:
    headings = [heading.casefold() for heading in header]
    for heading in headings:
        if heading not in _COLUMNS:
            raise InputError(f"{place}: unknown column '{heading[:40]}'. {suggestion(heading, _COLUMNS)}")
        if headings.count(heading) > 1:
            raise InputError(f"{place}: the column '{heading}' is given twice; keep one")
    if absent := [heading for heading in _NEEDED if heading not in headings]:
        raise InputError(f"{place}: the column '{absent[0]}' is missing")
    return headings


def _checked(cell: PrintedCell, numbers: Numbers) -> PrintedCell:
    """Return the cell in its one spelling, or refuse it."""
    for key in _NEEDED:
        if not getattr(cell, key):
            raise InputError(f"{cell.place}: '{key}' is empty")
    n = _whole(cell.n, numbers)
    if cell.n and n in ("", "0"):
        raise InputError(f"{cell.place}: 'n' must be a whole number above 0, but is {cell.n[:40]!r}")
    problem, whose, known = cell.problem, "a run", _RUN_METRICS
    if problem.casefold() == TOTAL:
        problem, whose, known = TOTAL, "a total", _TOTAL_METRICS
    metric = cell.metric.casefold()
    if metric not in known:
        raise InputError(f"{cell.place}: {metric[:40]!r} is no metric of {whose}. Write one of {', '.join(known)}.")
    table, value = _whole(cell.table, numbers) or cell.table, _value(cell, metric, numbers)
    return cell._replace(table=table, problem=problem, n=n, metric=metric, value=value)


def _whole(text: str, numbers: Numbers) -> str:
    """Return the digits of a whole number, which a program may have written as 100.0, or else nothing."""
    value = float(numbers.digits(text) or "nan")
    return str(int(value)) if value.is_integer() and 0 <= value < 1e15 else ""


def _value(cell: PrintedCell, metric: str, numbers: Numbers) -> str:
    if cell.value.upper() == FAILED:
        return FAILED
    if metric in COUNTS:
        text, expected = _whole(cell.value, numbers), "a whole number without separators"
    else:
        is_point = may_group_thousands(cell.value) and "." in cell.value and not numbers.mark
        text, expected = cell.value if is_point else numbers.digits(cell.value) or "", "a number such as 0.163E+01"
        text = text.replace("e", "E") if re.search("[ED]", cell.value) else text
    if not text:
        raise InputError(f"{cell.place}: 'value' must be {expected}, or F for a failure, but is {cell.value[:40]!r}")
    return text


def read_published(experiment: Experiment, flags: Hints) -> tuple[Path, pd.DataFrame] | None:
    """Return the file that the config names under `published`, and its cells with the names as they are printed.

    The key holds a path, or a mapping with `file` and the settings that the flags of the same names would give.
    """
    node = experiment.keys.get("published")
    if node is None:
        return None
    given = node.fields(("file", *SETTINGS)) if isinstance(node.value, dict) else {"file": node}
    if "file" not in given:
        raise node.error("'published' needs 'file', as in published: {file: table3.csv, cap: 1000}")
    path = given["file"].folder / given["file"].text().replace("\\", "/")
    if not path.is_file():
        raise given["file"].error(f"there is no file '{given['file'].text()}' in the folder of this config")
    return path, read_printed(path, _hints(given, flags))


def _hints(given: Mapping[str, Node], flags: Hints) -> Hints:
    """Read the settings of `published`. A flag takes the place of the setting of its name, but adds to `column`."""
    settings: list[Flag] = []
    for key, node in given.items():
        if key == "column":
            own = [f"{heading}={role.text()}" for heading, role in node.entries().items()]
        else:
            own = [] if key == "file" or flags.all(key) else [item.text() for item in node.items()]
        try:
            settings += Hints.of((key, value) for value in own).given
        except InputError as error:
            raise node.error(str(error).removeprefix("--")) from None
    return Hints.of([*settings, *flags.given])
