"""A paper: a folder with its tables, readings, problem variants and claims. Each of them is optional."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from optbench.config.keys import FORMULA_KEYS, READINGS
from optbench.config.problems import catalogue
from optbench.config.problems.catalogue import ProblemFile
from optbench.config.problems.entry import Entry, read_entry
from optbench.config.syntax import yaml_file
from optbench.config.syntax.node import Node
from optbench.support.errors import InputError
from optbench.support.folders import CONFIGS, find_config
from optbench.support.wording import folded

_READING_KEYS = ("caption", "algorithms", "problems", "line_search", "restart", "stop", "summation", "maths")
_ROW_KEYS = ("missing", "like", *FORMULA_KEYS)


@dataclass(frozen=True)
class Reading:
    name: str
    caption: str
    keys: dict[str, Node]
    """The top-level keys that a config of the paper inherits."""
    rows: dict[str, Node]
    """What each row of the printed tables stands for, by its label."""
    variants: ProblemFile | None
    """The paper's own problems."""

    def algorithms(self, asked: Node | None) -> list[Node]:
        """Return a table's algorithms. A label of the reading means its entry; anything else is as in any config."""
        if asked is None:
            return self._algorithms
        own = dict(zip(self.algorithm_labels(), self._algorithms, strict=True))
        return [own.get(item.name(), item) if isinstance(item.value, str) else item for item in asked.items()]

    @property
    def _algorithms(self) -> list[Node]:
        return self.keys["algorithms"].items() if "algorithms" in self.keys else []

    def algorithm_labels(self) -> list[str]:
        return [_label(algorithm) for algorithm in self._algorithms]

    def labels(self) -> Node:
        """Return the list of all rows, for a config that names no problems."""
        return Node([row.key or row for row in self.rows.values()], self.keys["problems"].place)

    def problem(self, label: Node, n: int | None) -> tuple[str, Entry] | None:
        """Return the label and the problem that a name means at size n, or None for a row that is `missing`."""
        name = label.name()
        if name not in self.rows:
            return name, self._outside_the_rows(label)
        row = self.rows[name]
        if name in self.missing():
            return None
        by_size = _by_size(row)
        if by_size:
            row = by_size.get(n or 0) or next(iter(by_size.values()))  # the first one serves other sizes
        return name, self._entry(name, row)

    def _outside_the_rows(self, label: Node) -> Entry:
        name = label.name()
        if "/" not in name and (catalogue.namesakes(name) or catalogue.by_short_name(name)):
            return catalogue.find(label)
        if self.rows and "/" not in name and not (self.variants and name in self.variants.nodes):
            advice = f"The paper has: {', '.join(self.rows)}. See also: optbench list problems"
            raise label.unknown("problem", self.rows, advice)
        return catalogue.find(label, self.variants)

    def _entry(self, name: str, row: Node) -> Entry:
        if not isinstance(row.value, dict):
            return catalogue.find(row, self.variants)
        given = row.fields(_ROW_KEYS[1:])
        like = catalogue.find(given["like"], self.variants) if "like" in given else None
        return read_entry(name, given, row, like)

    def missing(self) -> dict[str, str]:
        """Return the rows that this reading cannot run, each with the reason."""
        keys = {name: row.pick("missing") for name, row in self.rows.items() if isinstance(row.value, dict)}
        return {name: given["missing"].text() for name, given in keys.items() if given}

    def check_problems(self) -> None:
        """Read every row and every variant, so that a mistake is found even in one that no table uses."""
        if self.variants:
            self.variants.entries()
        for name in self.rows.keys() - self.missing().keys():
            for row in _by_size(self.rows[name]).values() or [self.rows[name]]:
                self._entry(name, row)


def read_reading(name: str, node: Node | None, shared: Mapping[str, Node], variants: ProblemFile | None) -> Reading:
    """Read one entry of `readings`. `shared` holds the keys that all readings of the paper pass on."""
    keys = {**shared, **(node.fields(_READING_KEYS) if node and node.value is not None else {})}
    caption = keys["caption"].label() if "caption" in keys else ""
    if "problems" not in keys and variants and variants.nodes:  # each variant is then a row
        names = [entry.key or entry for entry in variants.nodes.values()]
        keys["problems"] = Node(names, names[0].place)
    rows = _read_rows(keys["problems"]) if "problems" in keys else {}
    return Reading(name, caption, keys, rows, variants)


def _read_rows(problems: Node) -> dict[str, Node]:
    """Read a mapping from labels to problems, or a list of names that are their own labels."""
    if isinstance(problems.value, dict):
        written = list(problems.value.values())
    else:
        written = [replace(item, key=item) for item in problems.items()]
    rows: dict[str, Node] = {}
    for row in written:
        label = (row.key or row).name()
        if rows.setdefault(label, row) is not row:
            raise row.key_error(f"the row '{label}' is given twice; keep one")
        if isinstance(row.value, dict) and not _by_size(row):
            given = row.fields(_ROW_KEYS)
            if "missing" in given and len(given) > 1:
                other = next(key for key in given if key != "missing")
                raise given[other].key_error(f"a row that is 'missing' is not run, so it takes no '{other}'")
    return rows


def _by_size(row: Node) -> dict[int, Node]:
    """Return the problem of each size, for a row such as `{100: wood, 1000: powell}`; otherwise nothing."""
    if not isinstance(row.value, dict) or not any(key.isdigit() for key in row.value):
        return {}
    return {(problem.key or problem).integer(1): problem for problem in row.value.values()}


def _label(algorithm: Node) -> str:
    if not isinstance(algorithm.value, dict):
        return algorithm.name()
    given = algorithm.pick("name", "method")
    if not given:
        raise algorithm.error("this algorithm needs a 'name', as in name: mine")
    return folded((given.get("name") or given["method"]).label())


PAPER_FILE, PROBLEMS_FILE, CLAIMS_FILE, PUBLISHED_FILE = "paper.yaml", "problems.yaml", "claims.yaml", "published.csv"
_OWN_FILES = (PAPER_FILE, PROBLEMS_FILE, CLAIMS_FILE, PUBLISHED_FILE)
_KEYS = ("name", "authors", "title", "source", "inference", "order", "layout", "readings")
_INFERENCES = ("firm", "weak", "none")


@dataclass(frozen=True, eq=False)
class Paper:
    id: str
    """The name of its folder, which also names its results."""
    folder: Path
    authors: str
    title: str
    source: str
    """How it is cited: "Authors (year)"."""
    inference: str
    """How firmly the printed counts point to the as-run reading: firm, weak or none. Empty if it is not stated."""
    order: int
    """Its place in a list of papers."""
    readings: dict[str, Reading]
    """The readings that it declares, in the order of `READINGS`."""
    default: Reading
    """The first of them. A paper without readings has one that sets no rule."""

    def reading(self, name: str | None) -> Reading:
        """Return the reading of this name, or the default one."""
        if name is None:
            return self.default
        if name not in self.readings:
            has = f"It has: {', '.join(self.readings)}" if self.readings else "Declare it under 'readings'"
            raise InputError(f"{self.folder / PAPER_FILE}: the paper has no reading '{name}'. {has}.")
        return self.readings[name]

    def tables(self) -> dict[str, Path]:
        """Return the config of each table by its number.

        Every YAML file of the folder is one, apart from the paper's own three. So is a file `table*.yaml` beside the
        folder that names this paper.
        """
        paths = [path for path in sorted(self.folder.glob("*.y*ml")) if _is_config(path)]
        paths += [path for path in sorted(self.folder.parent.glob("table*.y*ml")) if self._is_named_by(path)]
        found: dict[str, Path] = {}
        for path in paths:
            keys = yaml_file.load(path).pick("table")
            number = keys["table"].label() if "table" in keys else table_number(path)
            if found.setdefault(number, path) != path:
                raise InputError(f"{path}: {found[number]} is table {number} too. Keep one config for each table.")
        return dict(sorted(found.items(), key=lambda item: (len(item[0]), item[0])))

    def _is_named_by(self, config: Path) -> bool:
        with suppress(InputError):  # a broken file outside the folder is no concern of this paper
            keys = yaml_file.load(config).pick("paper", "table")
            return len(keys) == 2 and find_paper(keys["paper"]).folder.samefile(self.folder)
        return False

    def labels(self) -> list[str]:
        """Return the labels of the algorithms and rows of all readings."""
        readings = self.readings.values() or [self.default]
        return list(dict.fromkeys(label for one in readings for label in (*one.algorithm_labels(), *one.rows)))

    def caption(self, reading: str) -> str:
        measured = "All figures are measured by optbench; none is copied from the paper."
        if reading not in self.readings:
            return f"{self.source}. {measured}"
        inferred = " (inferred from the printed counts)" if reading == "as-run" else ""
        return f"{self.source}. Reading: {reading}{inferred}. {measured} {self.readings[reading].caption}".strip()


def table_number(config: Path) -> str:
    """Return the number of a table whose config does not give one: `table3.yaml` is table 3."""
    rest = config.stem.casefold().removeprefix("table").lstrip("-_ ")
    return rest if rest.isdigit() else config.stem


def _is_config(path: Path) -> bool:
    return path.name not in _OWN_FILES and not path.name.startswith(".")


def is_paper(folder: Path) -> bool:
    return any((folder / name).is_file() for name in _OWN_FILES)


def paper_ids() -> list[str]:
    """Return the names of the packaged papers."""
    return sorted(_packaged_names(), key=lambda name: paper_in(CONFIGS / name).order)


def _packaged_names() -> list[str]:
    return [path.parent.name for path in sorted(CONFIGS.glob(f"*/{PAPER_FILE}"))]


def find_paper(node: Node) -> Paper:
    """Return the paper that a config names: that of its own folder, a folder relative to it, or a packaged one."""
    here = node.folder
    beside = yaml_file.load(here / PAPER_FILE).value if (here / PAPER_FILE).is_file() else None
    own = beside if isinstance(beside, dict) else {}
    own_names = [folded(here.resolve().name)]
    if "name" in own:
        own_names.append(own["name"].name())
    if is_paper(here) and node.name() in own_names:
        return paper_in(here)
    if is_paper(here / node.text()):
        return paper_in(here / node.text())
    packaged = _packaged_names()
    name = node.choice(packaged, "paper", f"Name a paper's folder, or one of: {', '.join(packaged)}.")
    if "readings" in own and node.key:
        raise node.error(
            f"'{name}' is the packaged paper, so the {PAPER_FILE} beside this config would not be used. For the "
            "packaged paper, move the config to another folder. For this folder's, write paper: ."
        )
    return paper_in(CONFIGS / name)


def refuse_a_paper(written: Path) -> None:
    """Refuse a paper's name or folder where a config is expected, and list the configs of its tables."""
    folder = _folder_of_paper(written)
    if folder is None:
        return
    tables = [
        path.relative_to(CONFIGS.parent) if path.is_relative_to(CONFIGS) else path
        for path in paper_in(folder).tables().values()
    ]
    if tables:
        raise InputError(
            f"{written} is a paper, but this command needs a config. Give one of its tables:\n"
            + "".join(f"  {path.as_posix()}\n" for path in tables)
            + f"To compare all of them with the printed counts: optbench audit {written}"
        )


def _folder_of_paper(written: Path) -> Path | None:
    path, name = find_config(written), folded(str(written))
    with suppress(OSError):  # a name that is too long
        if path.is_dir() and is_paper(path):
            return path
        if name in _packaged_names() and not path.is_file():
            return CONFIGS / name
    return None


def paper_in(folder: Path) -> Paper:
    """Read the paper in a folder. A packaged one is read once, since its files do not change."""
    return _read_once(folder) if folder.parent == CONFIGS else _read(folder)


def _read(folder: Path) -> Paper:
    root = yaml_file.load(folder / PAPER_FILE) if (folder / PAPER_FILE).is_file() else None
    given = root.fields(_KEYS) if root and root.value is not None else {}
    texts = {key: given[key].label() for key in ("name", "authors", "title", "source") if key in given}
    paper_id = folder.resolve().name
    source = texts.get("source", paper_id)
    variants = None
    if (folder / PROBLEMS_FILE).is_file():
        variants = ProblemFile([folder / PROBLEMS_FILE], texts.get("name", paper_id), source)
    shared = {"layout": given["layout"]} if "layout" in given else {}
    declared = given["readings"].fields(READINGS) if "readings" in given else {}
    readings = {name: read_reading(name, declared[name], shared, variants) for name in READINGS if name in declared}
    if "inference" in given and "as-run" not in readings:
        raise given["inference"].key_error("'inference' describes the reading 'as-run', which this paper lacks")
    return Paper(
        id=paper_id,
        folder=folder,
        authors=texts.get("authors", ""),
        title=texts.get("title", ""),
        source=source,
        inference=given["inference"].choice(_INFERENCES, "inference") if "inference" in given else "",
        order=given["order"].integer() if "order" in given else 0,
        readings=readings,
        default=next(iter(readings.values()), None) or read_reading(READINGS[0], None, shared, variants),
    )


_read_once = cache(_read)
