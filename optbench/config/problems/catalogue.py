"""The built-in problems: a file for each collection and each paper, and the sets that a config selects from them."""

from collections.abc import Mapping, Sequence
from contextvars import ContextVar
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from optbench.config.keys import FORMULA_KEYS
from optbench.config.problems.entry import PROPERTIES, Entry, read_entry
from optbench.config.syntax import yaml_file
from optbench.config.syntax.node import Node
from optbench.core.problem import EQUATIONS, ProblemKind
from optbench.support.errors import suggestion
from optbench.support.folders import CONFIGS, PROBLEMS, is_packaged
from optbench.support.wording import folded

_PRECEDENCE = ("classic", "cutest", "mgh", "andrei", "luksan")
"""Which collection a bare name means. A new collection comes last, so that no config changes its meaning."""
_EXTENDS = {"cutest-all": "cutest"}
"""Such a set has every problem of the other collection too. It is no part of `all`, which keeps its members."""
_OF_EQUATIONS = ("monotone",)
_KEYS = (
    *FORMULA_KEYS,
    "like",
    "same_as",
    "title",
    "source",
    "properties",
    "note",
    "evidence",
    "by_name_only",
    "short_name",
)

_being_read: ContextVar[tuple[Node, ...]] = ContextVar("being_read", default=())
"""The problems that wait for another one, which they are `like`. Each thread has its own."""


class ProblemFile:
    """One or more YAML files with the keys `title`, `source` and `problems`. Its problems are called NAME/problem.

    `source` stands in for the key of that name, which the file needs otherwise. A problem is read when it is first
    asked for; `entries` reads them all, and so finds every mistake in the file.
    """

    def __init__(self, paths: Sequence[Path], name: str, source: str = "") -> None:
        self.name, self.title, self.source = _spelling(name), name, source
        self.nodes: dict[str, Node] = {}
        self._entries: dict[str, Entry] = {}
        for path in paths:
            self._add(yaml_file.load(path))

    def _add(self, root: Node) -> None:
        given = root.fields(("title", "source", "problems"))
        if "problems" not in given:
            raise root.error("'problems' is missing. List the problems under it, each as 'name: {like: wood}'")
        if "source" not in given and not self.source:
            raise root.error("'source' is missing. Say where the problems come from, as in source: Authors (year)")
        self.title = given["title"].text() if "title" in given else self.title
        self.source = given["source"].text() if "source" in given else self.source
        for written, node in given["problems"].entries().items():
            if "/" in written:
                raise node.key_error(f"the name '{written}' may not contain '/'")
            if self.nodes.setdefault(_spelling(written), node) is not node:
                raise node.key_error(f"'{written}' is given twice; keep one")

    def entries(self) -> list[Entry]:
        return [self.entry(short) for short in self.nodes]

    def entry(self, short: str) -> Entry:
        if short not in self._entries:
            node = self.nodes[short]
            if node in _being_read.get():
                raise node.key_error(f"'{short}' is defined in terms of itself")
            token = _being_read.set((*_being_read.get(), node))
            try:
                self._entries.setdefault(short, self._read(short))
            finally:
                _being_read.reset(token)
        return self._entries[short]

    def _read(self, short: str) -> Entry:
        node = self.nodes[short]
        given = node.fields(_KEYS)
        like = self._other(given["like"], short) if "like" in given else None
        found = read_entry(f"{self.name}/{short}", given, node, like)
        more: dict[str, Any] = {"source": self.source, "is_packaged": is_packaged(node.folder)}
        more |= {key: given[key].text() for key in ("title", "source", "note", "evidence") if key in given}
        if "properties" in given:
            more["properties"] = tuple(item.choice(PROPERTIES, "property") for item in given["properties"].items())
        if "same_as" in given:
            more["identity"] = self._other(given["same_as"], short).identity
        return replace(found, by_name_only="by_name_only" in given and given["by_name_only"].flag(), **more)

    def _other(self, node: Node, short: str) -> Entry:
        """Return the problem that `short` refers to. In `wood: {like: wood}` that is the built-in one."""
        return find(node, None if _spelling(node.text()) == short else self)


def _spelling(name: str) -> str:
    return folded(name).replace("_", "-")


@cache
def collections() -> list[str]:
    """Return the general collections. A paper's forms belong to none, and are reached only by their full name."""
    found = [name for name, paths in _paths().items() if PROBLEMS in paths[0].parents]
    return [name for name in _PRECEDENCE if name in found] + [name for name in found if name not in _PRECEDENCE]


@cache
def _paths() -> dict[str, list[Path]]:
    """Return the files of each collection, which is a file or a folder, and of each paper."""
    found: dict[str, list[Path]] = {}
    for path in sorted(PROBLEMS.rglob("*.yaml")):
        found.setdefault(path.stem if path.parent == PROBLEMS else path.parent.name, []).append(path)
    return found | {path.parent.name: [path] for path in sorted(CONFIGS.glob("*/problems.yaml"))}


@cache
def _file(collection: str) -> ProblemFile:
    paths = _paths()[collection]
    paper = paths[0].with_name("paper.yaml")
    return ProblemFile(paths, collection, yaml_file.load(paper).entries()["source"].text() if paper.exists() else "")


def title(collection: str) -> str:
    return _file(collection).title


def source(collection: str) -> str:
    return _file(collection).source


def names(collection: str) -> list[str]:
    return [f"{collection}/{short}" for short in _file(collection).nodes]


def set_members(collection: str) -> list[Entry]:
    """Return the problems that a config gets by naming the collection."""
    inherited = _file(_EXTENDS[collection]).entries() if collection in _EXTENDS else []
    return [*inherited, *(found for found in _file(collection).entries() if not found.by_name_only)]


def _of_all() -> list[str]:
    return [name for name in collections() if name not in (*_EXTENDS, *_OF_EQUATIONS)]


def every_name(variants: bool = False) -> list[str]:
    """Return the full names of the built-in problems; with `variants`, those of the papers' own forms too."""
    papers = [name for name in _paths() if name not in collections()] if variants else []
    return [name for collection in (*collections(), *papers) for name in names(collection)]


def names_of_kind(kind: ProblemKind) -> list[str]:
    return [name for name in every_name() if (name.partition("/")[0] in _OF_EQUATIONS) == (kind == EQUATIONS)]


def entry(name: str) -> Entry:
    """Return the built-in problem with this full name."""
    collection, short = name.split("/")
    return _file(collection).entry(short)


def namesakes(name: str, among: Sequence[str] = ()) -> list[Entry]:
    """Return the problems of the general collections with this short name, in order of precedence."""
    short = name.rpartition("/")[2]
    return [file.entry(short) for file in map(_file, among or collections()) if short in file.nodes]


@cache
def short_names() -> dict[str, str]:
    """Return the full name for each of the usual abbreviations, such as ROSEX."""
    return {
        node.entries()["short_name"].name(): f"{collection}/{name}"
        for collection in _of_all()
        for name, node in _file(collection).nodes.items()
        if "short_name" in node.entries()
    }


def by_short_name(name: str) -> list[Entry]:
    collection, _, short = name.rpartition("/")
    full = short_names().get(short, "")
    return [entry(full)] if full and full.startswith(f"{collection}/" if collection else "") else []


def by_full_name(name: str) -> Entry | None:
    """A collection and the set that extends it answer for each other's problems."""
    collection = name.partition("/")[0]
    if name.count("/") != 1 or collection not in _paths():
        return None
    related = [own for pair in _EXTENDS.items() if collection in pair for own in reversed(pair)] or [collection]
    for own in related:  # one at a time, so that a later one is read only if it is needed
        if found := namesakes(name, [own]):
            return found[0]
    return next(iter(by_short_name(name)), None)


def find(node: Node, own: ProblemFile | None = None) -> Entry:
    """Return the problem that a user means by `name` or `collection/name`. Those of `own` come first."""
    name = _spelling(node.text())
    if own and (short := name.removeprefix(f"{own.name}/")) in own.nodes:
        return own.entry(short)
    slash = "/" in name
    if named := by_full_name(name):
        return named
    if not slash and (found := namesakes(name, _of_all()) or by_short_name(name) or namesakes(name)):
        if others := [other.name for other in found if other.identity != found[0].identity]:
            node.warn(f"'{name}' is taken as {found[0].name}; {', '.join(others)} is another function")
        return found[0]
    if name in collections():
        raise node.error(f"'{name}' is a set; name one problem, such as {names(name)[0]}")
    known = every_name(variants=True) if slash else [*collections(), *(full.split("/")[1] for full in every_name())]
    advice = "See: optbench list problems"
    if node.key and node.key.name() == "name":
        advice += ". A problem of your own needs 'f' or 'equations'."
    raise node.unknown("problem", [*(own.nodes if own else ()), *known], advice)


SELECTABLE = (*PROPERTIES, "scalable")


def names_set(node: Node) -> bool:
    return isinstance(node.value, str) and node.name() in ("all", *collections())


def selected(given: Mapping[str, Node], item: Node) -> list[Entry]:
    asked = given["collection"].items() if "collection" in given else []
    chosen = [node.choice(("all", *collections()), "collection") for node in asked]
    included = dict.fromkeys(own for name in chosen or ["all"] for own in (_of_all() if name == "all" else [name]))
    whole = [entry for collection in included for entry in set_members(collection)]
    entries = whole
    for node in given["properties"].items() if "properties" in given else ():
        wanted = node.choice(SELECTABLE, "property")
        entries = [entry for entry in entries if wanted in _tags(entry)]
    for node in given["without"].items() if "without" in given else ():
        tag = node.name().replace("_", "-")
        unwanted = {entry.identity for entry in whole if tag in _tags(entry)}
        if not unwanted and tag not in SELECTABLE:
            known = sorted({*SELECTABLE, *(name for entry in whole for name in _tags(entry))})
            advice = suggestion(tag, known, "See: optbench list problems")
            raise node.error(f"'{node.text()}' is neither a property nor a problem of this set. {advice}")
        entries = [entry for entry in entries if entry.identity not in unwanted or _fixed_form(entry, tag)]
    if not entries:
        raise item.error("no problem fits this selection. See: optbench list problems")
    return entries


def _fixed_form(entry: Entry, tag: str) -> bool:
    """Leaving out the scalable problems keeps Rosenbrock's own function, although it has an extended form."""
    return tag == "scalable" and not entry.sizes.scalable


def _tags(entry: Entry) -> tuple[str, ...]:
    """Return the words that select a problem: its properties and its names."""
    tags = (*entry.properties, entry.name, entry.name.split("/")[1])
    return (*tags, "scalable") if entry.sizes.scalable else tags


def fitted(entry: Entry, sizes: Sequence[int]) -> list[int]:
    """In a set, a problem takes the nearest size that it allows, or its usual one if it cannot grow that far."""
    allowed = entry.sizes
    fits = [allowed.usual if allowed.max is not None and n > allowed.max else allowed.nearest(n) for n in sizes]
    return list(dict.fromkeys(fits)) or [allowed.usual]
