"""What an audit is about, read from a paper's folder or from one config. Every mistake is found before any run."""

import json
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from optbench.config.experiment import Experiment, Overrides, load, read
from optbench.config.keys import SHARED_KEYS
from optbench.config.paper import (
    CLAIMS_FILE,
    PAPER_FILE,
    PUBLISHED_FILE,
    Paper,
    find_paper,
    is_paper,
    paper_ids,
    paper_in,
    table_number,
)
from optbench.config.syntax.node import Node
from optbench.config.syntax.yaml_file import parse
from optbench.papers.claims import Claim, read_claims
from optbench.papers.printed import check_matches, matched, paper_of, printed_cells
from optbench.papers.published_file import TOTAL, read_printed, read_published
from optbench.support.errors import InputError
from optbench.support.folders import find_config
from optbench.support.wording import command_line, folded
from optbench.tabular.hints import NO_HINTS, Hints

NO_READING = ""
"""Stands for the reading of configs that set their own rules."""
CONFIG_SUFFIXES = (".yaml", ".yml", ".json")
_RULES = (*SHARED_KEYS, "summation", "maths", "starts")


@dataclass(frozen=True, eq=False)
class PrintedTable:
    number: str
    cells: pd.DataFrame
    experiments: dict[str, Experiment]
    """Its runs under each reading."""


@dataclass(frozen=True, eq=False)
class Publication:
    name: str
    source: str
    """What headings call it: the authors and the year, or else the name of the config's file."""
    paper: Paper | None
    reading: str
    """The reading that is meant if none is asked for."""
    tables: list[PrintedTable]
    claims: list[Claim] = field(default_factory=list)
    subject: str = ""
    """The name of its config or its folder."""

    @property
    def readings(self) -> list[str]:
        return list(self.tables[0].experiments)

    @property
    def cells(self) -> pd.DataFrame:
        return pd.concat([table.cells for table in self.tables], ignore_index=True)


def read_publication(subject: str, hints: Hints = NO_HINTS) -> Publication:
    """Read a config, a folder, or the packaged paper of this name."""
    path = find_config(Path(subject))
    if path.name == PAPER_FILE and _has_readings(path.parent):
        path = path.parent
    holds_a_paper = is_paper(path) or any(path.glob("*.y*ml"))
    if path.is_dir() and (holds_a_paper or folded(subject) not in paper_ids()):  # results/ has the papers' names too
        return _of_folder(paper_in(path), hints)
    if path.suffix.casefold() in CONFIG_SUFFIXES:
        return _of_config(Path(subject), hints)
    if path.is_file():
        raise needs_a_config(Path(subject))
    return _of_folder(find_paper(Node(subject, "audit")), hints)


def needs_a_config(table: Path) -> InputError:
    """Return the error for a printed table that is given in place of its config."""
    return InputError(
        f"{table}: this command needs a config that says what to run, with the line published: {table.name}. "
        f"To draft one: {command_line(['optbench', 'init', '--from', table])}"
    )


def _has_readings(folder: Path) -> bool:
    try:
        return bool(paper_in(folder).readings)
    except InputError:  # its paper.yaml may be an ordinary config
        return False


def _of_config(path: Path, hints: Hints) -> Publication:
    experiment = load(path, Overrides())
    paper = paper_of(experiment)
    reading, experiments = NO_READING, {NO_READING: experiment}
    if paper and paper.readings and _follows_its_reading(experiment):
        asked = experiment.keys.get("reading")
        reading = asked.choice(paper.readings, "reading") if asked else paper.default.name
        experiments = {name: load(path, Overrides(name)) for name in paper.readings}
    printed = printed_cells(experiment, hints)
    printed = printed.assign(table=printed["table"].replace("", table_number(path)))
    tables = [PrintedTable(number, cells, experiments) for number, cells in printed.groupby("table", sort=False)]
    name = f"{paper.id}-{path.stem}" if paper and "table" in experiment.keys else path.stem
    return Publication(name, paper.source if paper else path.name, paper, reading, tables, subject=path.name)


def _follows_its_reading(experiment: Experiment) -> bool:
    """Tell whether a config is a paper's table with no rule of its own, so that its score is the reading's."""
    written = parse(experiment.text, str(experiment.path)).pick("table", *_RULES)
    return written.keys() == {"table"}


def _of_folder(paper: Paper, hints: Hints) -> Publication:
    configs, shared_file = paper.tables(), paper.folder / PUBLISHED_FILE
    shared: dict[str, pd.DataFrame] = {}
    if shared_file.is_file():
        shared = dict(list(read_printed(shared_file, hints).groupby("table", sort=False)))
    if not configs and not shared:
        raise InputError(
            f"{paper.folder}: this folder holds no table. Put a config with a line such as published: table1.csv in it."
        )
    _check_readings(paper)
    tables = []
    for number, path in configs.items():
        experiments = _under_each_reading(paper, path)
        if published := read_published(next(iter(experiments.values())), hints):
            own_file, printed = published[0], _own_cells(published[1], number)
            if shared and own_file.samefile(shared_file):
                shared.pop(printed["table"].iloc[0], None)
        elif number in shared or (len(configs) == 1 and "" in shared):
            printed = shared.pop(number if number in shared else "")
        else:
            raise InputError(
                f"{path}: every config in a paper's folder is one of its tables, but no cell of table {number} is "
                f"printed. Name a file under 'published', add the cells to {PUBLISHED_FILE}, or move this config."
            )
        tables.append(_table(number, printed, experiments))
    for number, printed in shared.items():
        tables.append(_table_without_config(paper, number, printed, number in configs))
    tables.sort(key=lambda table: (len(table.number), table.number))
    reading = paper.default.name if paper.readings else NO_READING
    return Publication(
        paper.id, paper.source, paper, reading, tables, _claims(paper, tables), paper.folder.resolve().name
    )


def _own_cells(printed: pd.DataFrame, number: str) -> pd.DataFrame:
    """Return the cells of a config's own file; if that holds several tables, those of the config's number."""
    numbers = list(printed["table"].unique())
    if len(numbers) > 1 and number not in numbers:
        place = printed["place"].iloc[0]
        raise InputError(f"{place}: this file holds the tables {', '.join(numbers)}, but not table {number}")
    return printed[printed["table"] == number] if len(numbers) > 1 else printed


def _under_each_reading(paper: Paper, path: Path) -> dict[str, Experiment]:
    experiment = load(path, Overrides())
    if not paper.readings:
        return {NO_READING: experiment}
    named = paper_of(experiment)
    if not named:
        raise InputError(f"{path}: add the line paper: {paper.id}, so that this table follows the paper's readings")
    if not named.folder.samefile(paper.folder):
        node = experiment.keys["paper"]
        raise node.error(
            f"this table lies in the folder of '{paper.id}', but names another paper. Write paper: {paper.id}, or add "
            f"the line name: {node.text()} to paper.yaml."
        )
    if "reading" in experiment.keys:
        raise experiment.keys["reading"].key_error("a paper's table is run under every reading; delete this line")
    return {name: experiment if name == paper.default.name else load(path, Overrides(name)) for name in paper.readings}


def _table(number: str, printed: pd.DataFrame, experiments: dict[str, Experiment]) -> PrintedTable:
    first = next(iter(experiments.values()))
    cells = matched(printed.assign(table=number), first)
    check_matches(cells, first)
    return PrintedTable(number, cells, experiments)


def _table_without_config(paper: Paper, number: str, printed: pd.DataFrame, has_own_file: bool) -> PrintedTable:
    """Make a table from its printed cells alone: they name the algorithms, the problems and the sizes."""
    place = printed["place"].iloc[0]
    if has_own_file:
        raise InputError(f"{place}: the config of table {number} names another file under 'published'; keep one")
    runs = printed[printed["problem"] != TOTAL]
    if runs.empty or printed["metric"].str.endswith("_pct").any():
        raise InputError(
            f"{place}: table {number} has percentages or totals alone, so it needs a config that says which runs they "
            f"cover and what the baseline is. Write table{number}.yaml."
        )
    problems = [
        {"name": name, "dimensions": sizes} if all(sizes := list(cells["n"].unique())) else name
        for name, cells in runs.groupby("problem", sort=False)
    ]
    keys = {"paper": ".", "title": f"Table {number or 1}", "algorithms": list(runs["algorithm"].unique())}
    text = json.dumps(keys | {"problems": problems}, ensure_ascii=False)
    try:
        experiments = {
            name: read(text, paper.folder / PUBLISHED_FILE, Overrides(name or None))
            for name in paper.readings or [NO_READING]
        }
    except InputError as error:
        cause = str(error).removeprefix(f"{paper.folder / PUBLISHED_FILE}:1: ")
        raise InputError(f"{place}: in the table that begins here, which has no config: {cause}") from None
    return _table(number or "1", printed, experiments)


def _check_readings(paper: Paper) -> None:
    """Read every row and algorithm of every reading, since a table may use only some of them."""
    for reading in paper.readings.values() or [paper.default]:
        reading.check_problems()
        if "algorithms" in reading.keys:
            text = "{paper: ., problems: {name: any, f: 'x[1]^2', start: [1]}}"
            read(text, paper.folder / PAPER_FILE, Overrides(reading.name))


def _claims(paper: Paper, tables: list[PrintedTable]) -> list[Claim]:
    path = paper.folder / CLAIMS_FILE
    if not path.is_file():
        return []
    runs = [
        (instance.label, instance.n, algorithm.label)
        for table in tables
        for experiment in table.experiments.values()
        for instance in experiment.instances
        for algorithm in experiment.algorithms
    ]
    return read_claims(path, runs)
