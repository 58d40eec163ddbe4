"""The printed cells of an experiment, under the experiment's own labels."""

import logging
import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from optbench.config.experiment import Experiment
from optbench.config.paper import PUBLISHED_FILE, Paper, find_paper
from optbench.papers.published_file import TOTAL, PrintedCell, read_printed, read_published
from optbench.render.text import marked_up
from optbench.results.layout import Layout
from optbench.support.errors import InputError, nearest
from optbench.support.wording import listed
from optbench.tabular.hints import NO_HINTS, Hints

log = logging.getLogger(__name__)

RUN = ["problem", "n", "start", "algorithm"]
"""The columns that name the run of a printed cell."""


def paper_of(experiment: Experiment) -> Paper | None:
    return find_paper(experiment.keys["paper"]) if "paper" in experiment.keys else None


def printed_cells(experiment: Experiment, hints: Hints = NO_HINTS) -> pd.DataFrame:
    """Return the cells that a config is judged by: those of its `published` file, or else those of its paper.

    A config with the key `table` gets the cells of that table. One that varies a paper, and is none of its tables,
    gets the cells of the runs that it has in common with the paper.
    """
    paper = paper_of(experiment)
    if own := read_published(experiment, hints):
        _, printed = own
    elif paper and (paper.folder / PUBLISHED_FILE).is_file():
        printed = read_printed(paper.folder / PUBLISHED_FILE, hints)
    else:
        raise InputError(
            f"{experiment.path}: there is no printed table to compare with. Add a line such as published: table3.csv"
        )
    if table := experiment.keys.get("table"):
        printed = printed[printed["table"].isin(["", table.label()])].assign(table=table.label())
        if printed.empty:
            raise table.error(f"no printed cell belongs to table {table.label()}")
    cells = matched(printed, experiment)
    if not own and not table:
        cells = cells[_is_run(cells, experiment)]
    check_matches(cells, experiment)
    return cells


def matched(printed: pd.DataFrame, experiment: Experiment) -> pd.DataFrame:
    """Put the experiment's labels in place of the printed names, and fill in a size or a start that is left out.

    A name that the experiment lacks stays as it is printed. Two more columns keep all the names as they are printed.
    """
    problems = _Labels([instance.label for instance in experiment.instances], experiment.layout)
    algorithms = _Labels([algorithm.label for algorithm in experiment.algorithms], experiment.layout)
    cases: dict[str, dict[str, list[str]]] = defaultdict(dict)
    for instance, start, _ in experiment.cases():
        cases[instance.label].setdefault(str(instance.n), []).append(start)
    cells: dict[tuple[str, ...], PrintedCell] = {}
    for cell in map(PrintedCell._make, printed.itertuples(index=False)):
        cell = cell._replace(algorithm=algorithms.find(cell.algorithm))
        if cell.problem != TOTAL:
            cell = cell._replace(problem=problems.find(cell.problem))
            cell = _completed(cell, cases[cell.problem]) if cell.problem in cases else cell
        key = cell.table, cell.problem, cell.n, cell.start, cell.algorithm, cell.metric
        if (first := cells.setdefault(key, cell)) is not cell:
            raise InputError(
                f"{cell.place}: the {cell.metric} of {cell.algorithm} on {cell.problem} is given twice, here and at "
                f"{first.place}. Keep one, or tell them apart by table, n or start."
            )
    frame = pd.DataFrame(cells.values(), printed.index, PrintedCell._fields)
    return frame.assign(printed_problem=printed["problem"], printed_algorithm=printed["algorithm"])


def with_printed_names(layout: Layout, cells: pd.DataFrame) -> Layout:
    """Make its printed name the display name of each label that has none."""
    names = {}
    for column in ("problem", "algorithm"):
        for label, name in dict(zip(cells[column], cells[f"printed_{column}"], strict=True)).items():
            has_a_display_name = layout.name(label) != label
            if name != label and not has_a_display_name:
                with suppress(ValueError):  # a command of LaTeX that cannot be shown
                    names[label] = name if marked_up(name) else label
    return replace(layout, names=names | layout.names)


class _Labels:
    """Finds the label that a printed name means: by the label itself, its display name, or its last part."""

    def __init__(self, labels: Iterable[str], layout: Layout) -> None:
        self.labels = list(dict.fromkeys(labels))
        self.spellings: list[dict[str, list[str]]] = [defaultdict(list) for _ in range(3)]
        for label in self.labels:
            names = label, str(layout.name(label)), label.rpartition("/")[2]
            for spelling, name in zip(self.spellings, names, strict=True):
                spelling[_letters(name)].append(label)

    def find(self, name: str) -> str:
        if name in self.labels:
            return name
        candidates = (spelling.get(_letters(name), []) for spelling in self.spellings)
        return next((labels[0] for labels in candidates if len(labels) == 1), name)


def _letters(name: str) -> str:
    """Return a name without what typesetting changes: letter case, spaces, and all marks but + and *."""
    return re.sub(r"[^\w+*]|_", "", unicodedata.normalize("NFKC", str(name)).casefold())


def _completed(cell: PrintedCell, starts_by_size: Mapping[str, list[str]]) -> PrintedCell:
    if not cell.n and len(starts_by_size) > 1:
        raise InputError(
            f"{cell.place}: the table gives no n for {cell.problem}, and the config runs it at n = "
            f"{listed(starts_by_size)}. Add a column n, or keep one size in the config."
        )
    n = cell.n or next(iter(starts_by_size))
    starts = starts_by_size.get(n, [cell.start])
    if not cell.start and len(starts) > 1:
        raise InputError(
            f"{cell.place}: the table gives no start for {cell.problem}, and the config has {len(starts)}. "
            f"Add a column start, with labels such as '{starts[0]}', or keep one start in the config."
        )
    alike = [start for start in starts if start.replace(" ", "") == cell.start.replace(" ", "") or not cell.start]
    return cell._replace(n=n, start=alike[0] if alike else cell.start)


def _is_run(cells: pd.DataFrame, experiment: Experiment) -> pd.Series:
    cases = {(instance.label, str(instance.n), start) for instance, start, _ in experiment.cases()}
    labels = {algorithm.label for algorithm in experiment.algorithms}
    known = [(cell.problem, cell.n, cell.start) in cases and cell.algorithm in labels for cell in cells.itertuples()]
    return pd.Series(known, cells.index, bool)


def check_matches(cells: pd.DataFrame, experiment: Experiment) -> None:
    """Warn of printed cells that the experiment does not run, and refuse a table of which it runs nothing."""
    algorithms = [algorithm.label for algorithm in experiment.algorithms]
    problems = [instance.label for instance in experiment.instances]
    is_total = (cells["problem"] == TOTAL) & cells["algorithm"].isin(algorithms)
    left = cells[~_is_run(cells, experiment) & ~is_total]
    paper = paper_of(experiment)
    undefined = {row for reading in paper.readings.values() for row in reading.missing()} if paper else set()
    lacking: dict[str, str] = {}
    unprinted = {*algorithms, *problems} - {*cells["algorithm"], *cells["problem"]}
    for cell in left.itertuples():
        if cell.algorithm not in algorithms:
            lacking.setdefault(_with_hint("algorithm", cell.algorithm, unprinted.intersection(algorithms)), cell.place)
        elif cell.problem in problems:
            start = f" from the start '{cell.start}'" if cell.start else ""
            lacking.setdefault(f"{cell.problem} at n = {cell.n}{start}", cell.place)
        elif cell.problem.casefold() not in undefined:
            lacking.setdefault(_with_hint("problem", cell.problem, unprinted.intersection(problems)), cell.place)
    if cells.empty:
        raise InputError(f"{experiment.path}: the paper prints none of the runs of this config")
    if not lacking:
        return
    message = f"{next(iter(lacking.values()))}: {experiment.path} does not run {listed(lacking)}."
    if left.index.equals(cells.index[~is_total]):
        raise InputError(
            f"{message} So no printed cell can be checked. Give the printed names in the config, as in "
            "{name: PRINTED, like: rosenbrock} for a problem and {name: PRINTED, method: fr} for an algorithm. "
            "Printed starts go under 'starts', as in {name: PRINTED, point: [1, 2]}."
        )
    log.warning(f"{message} Their cells are marked as not run.")


def _with_hint(kind: str, name: str, labels: set[str]) -> str:
    near = nearest(name, sorted(labels))
    return f"the {kind} '{name}'" + (f" (it has '{near}')" if near else "")
