"""A YAML file as nodes.

PyYAML only finds the structure. Its loaders would guess at types, and would accept a repeated key in silence.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from optbench.config.syntax import yaml_traps
from optbench.config.syntax.node import Node
from optbench.config.syntax.yaml_traps import DEEPEST
from optbench.support.errors import InputError
from optbench.support.packaged import is_packaged
from optbench.support.privacy import without_folders
from optbench.support.user_files import decoded, read_at_most

MOST_BYTES = 1_000_000
LARGEST = 2_000_000
"""The most values and characters that a file may have, with every alias written out."""

_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
_NULLS = ("", "~", "null", "Null", "NULL")
_PLAIN_TAGS = {None, "!", *(f"tag:yaml.org,2002:{name}" for name in ("str", "int", "float", "bool", "seq", "map"))}


def read_text(path: Path, shown: str) -> str:
    data = read_at_most(
        path, MOST_BYTES, shown, similar="*.y*ml", if_missing="To write a starter config: optbench init"
    )
    return decoded(data, shown, "Save the file as UTF-8.", "utf-8" if is_packaged(path) else "")


def load(path: Path) -> Node:
    return parse(read_text(path, str(path)), str(path), path.parent)


def parse(text: str, shown: str, folder: Path = Path()) -> Node:
    """Read YAML text. Messages call it `shown`, and paths in it are relative to `folder`."""
    text = yaml_traps.as_typed(text)
    if control := yaml_traps.CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{shown}:{line}: the character {control[0]!a} cannot stand in a config; delete it")
    try:
        return _Composer(yaml.parse(text, _LOADER), shown, folder).document()
    except yaml.MarkedYAMLError as error:
        raise yaml_traps.broken(error, text, shown) from None


def shareable(text: str) -> str:
    """Write valid YAML again, without its comments and without the folders of its absolute paths."""
    events = list(yaml.parse(yaml_traps.as_typed(text), _LOADER))
    for event in events:
        if isinstance(event, yaml.ScalarEvent):
            event.value = without_folders(event.value)
    return yaml.emit(events, allow_unicode=True, width=120)


class _Anchored(NamedTuple):
    node: Node
    size: int
    height: int


class _Composer:
    """Builds nodes from the parser's events, so that a limit is met before anything large or deep is built."""

    def __init__(self, events: Iterator[Any], shown: str, folder: Path) -> None:
        self.events, self.shown, self.folder = events, shown, folder
        self.anchors: dict[str, _Anchored | None] = {}
        """The value of each anchor, or None while that value is still being read."""
        self.size = self.deepest = 0

    def document(self) -> Node:
        root = None
        for event in self.events:
            if isinstance(event, yaml.NodeEvent):
                node = self._node(event, 1)
                if root and root.value is not None and node.value is not None:
                    raise node.error("a second YAML document begins here. Delete the '---', or make it another file.")
                root = node if node.value is not None else root
        return root or Node(None, f"{self.shown}:1")

    def _node(self, event: Any, depth: int) -> Node:
        place = f"{self.shown}:{event.start_mark.line + 1}"
        if isinstance(event, yaml.AliasEvent):
            return self._alias(str(event.anchor), depth, place)
        if event.tag not in _PLAIN_TAGS:
            raise InputError(f"{place}: a config takes no YAML tags. Put a value that begins with '!' in quotes.")
        size, deepest, self.deepest = self.size, self.deepest, 0
        self._grow(1 + len(getattr(event, "value", "")), depth, place)
        if event.anchor:
            self.anchors[event.anchor] = None
        value = _scalar(event, place) if isinstance(event, yaml.ScalarEvent) else self._collection(event, depth)
        node = Node(value, place, folder=self.folder)
        if event.anchor:
            self.anchors[event.anchor] = _Anchored(node, self.size - size, self.deepest - depth)
        self.deepest = max(self.deepest, deepest)
        return node

    def _alias(self, name: str, depth: int, place: str) -> Node:
        if name not in self.anchors:
            raise InputError(f"{place}: '*{name}' has no '&{name}' above it. Put text that begins with * in quotes.")
        if (anchored := self.anchors[name]) is None:
            raise InputError(f"{place}: '*{name}' stands inside '&{name}', so it would contain itself")
        self._grow(anchored.size, depth + anchored.height, place)
        return anchored.node

    def _grow(self, size: int, depth: int, place: str) -> None:
        self.size, self.deepest = self.size + size, max(self.deepest, depth)
        if depth > DEEPEST:
            raise InputError(f"{place}: a config may nest at most {DEEPEST} deep, its aliases included")
        if self.size > LARGEST:
            raise InputError(f"{place}: with its aliases written out, a config may have at most {LARGEST:,} characters")

    def _collection(self, start: Any, depth: int) -> list[Node] | dict[str, Node]:
        firsts, nodes = [], []
        while not isinstance(event := next(self.events), yaml.CollectionEndEvent):
            firsts.append(event)
            nodes.append(self._node(event, depth + 1))
        is_list = isinstance(start, yaml.SequenceStartEvent)
        if start.flow_style:
            yaml_traps.check_commas(firsts, is_list, self.shown)
        return nodes if is_list else _mapping(nodes)


def _scalar(event: Any, place: str) -> str | None:
    if not event.style:
        return None if event.value in _NULLS else yaml_traps.unquoted(event.value)
    if control := yaml_traps.CONTROL.search(event.value):
        raise InputError(
            f"{place}: a backslash between double quotes makes the character {control[0]!a}; use single quotes"
        )
    return event.value


def _mapping(nodes: list[Node]) -> dict[str, Node]:
    merged: dict[str, Node] = {}
    entries: dict[str, Node] = {}
    for key, value in zip(nodes[::2], nodes[1::2], strict=True):
        if key.value == "<<":
            for mapping in reversed(value.items()):
                merged |= mapping.entries()
        elif first := entries.get(key.text()):
            line = (first.key or first).place.rpartition(":")[2]
            raise key.error(f"'{key.text()}' is given twice, here and on line {line}; keep one")
        else:
            entries[key.text()] = value.under(key)
    return merged | entries
