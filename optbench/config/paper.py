"""A paper: a folder with its tables, readings, problem variants and claims. Each of them is optional."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from optbench.config.problems.catalogue import ProblemFile
from optbench.config.reading import READINGS, Reading, read_reading
from optbench.config.syntax import yaml_file
from optbench.config.syntax.node import Node
from optbench.support.errors import InputError
from optbench.support.packaged import CONFIGS, find_config
from optbench.support.wording import folded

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
        variants = ProblemFile(folder / PROBLEMS_FILE, texts.get("name", paper_id), source)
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
