"""A YAML file as nodes. Where YAML would misread its author, that is mended if the meaning is sure, or else refused.

PyYAML only finds the structure. Its loaders would guess at types, and would accept a repeated key in silence.
"""

import logging
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from optbench.config.syntax.node import Node
from optbench.support.errors import InputError
from optbench.support.folders import is_packaged, without_folders
from optbench.support.user_files import decoded, read_at_most

log = logging.getLogger(__name__)


DEEPEST = 20

_SPACES = re.compile("[\u00a0\u2000-\u200a\u202f\u3000]")
_INVISIBLE = re.compile("[\u00ad\u200b\u200e\u200f\u2060\ufeff]")
_BULLETS = re.compile("^( *)[\u2010-\u2014\u2022\u2212](?= )", re.MULTILINE)
_CURLY = "\u2018\u2019\u201c\u201d\u201e"
_CURLY_QUOTED = re.compile("[\u201c\u201e]([^\u201c\u201d]*)[\u201c\u201d]|\u2018([^\u2018\u2019]*)\u2019")
_NUMBER_WITH_COMMA = re.compile(r"[-+\u2212]?\d+,\d+(e[-+]?\d+)?")
CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def as_typed(text: str) -> str:
    """Replace the odd spaces and list dashes that come with text pasted from a PDF or a web page."""
    if text.isascii():
        return text
    text = _INVISIBLE.sub("", _SPACES.sub(" ", text))
    return _BULLETS.sub(r"\1-", text)


def unquoted(scalar: str) -> str:
    """Remove curly quotes around a value, which YAML takes for part of the text."""
    quoted = not scalar.isascii() and _CURLY_QUOTED.fullmatch(scalar)
    return (quoted[1] or quoted[2] or "") if quoted else scalar


def broken(error: yaml.MarkedYAMLError, text: str, shown: str) -> InputError:
    """Turn the parser's error into a message with the line where the mistake most likely is, and advice."""
    lines = text.removesuffix("\n").split("\n")
    found, opened = (min(m.line, len(lines) - 1) if m else 0 for m in (error.problem_mark, error.context_mark))
    problem, context = error.problem or "", error.context or ""
    unclosed = "flow sequence" in context or "flow mapping" in context or "quoted scalar" in context
    number = opened if unclosed or "simple key" in context else found
    line = lines[number]
    if "tab" in problem or "\t" in re.split(r"[^\s-]", lines[found], maxsplit=1)[0]:
        number, problem, advice = found, "a tab in the indentation", "Indent with spaces only."
    elif "nesting" in problem:
        problem, advice = "too many brackets", f"A config may nest at most {DEEPEST} deep."
    elif line.startswith("```"):
        advice = "Delete the lines of ``` that came with the copied text."
    elif line.lstrip().startswith("%"):
        advice = "A comment begins with #."
    elif set(_CURLY) & set(line):
        advice = 'Curly quotes quote nothing in YAML; type straight ones (").'
    elif "escape" in problem or "hexdecimal" in problem:
        advice = "Between double quotes a backslash has a meaning; use single quotes."
    elif re.search(r":\s+(- |\||>\w)", line):
        advice = "Write -g, not - g, at the start of a formula, and abs(a) or norm(v), not bars."
    elif unclosed and re.search(r"\w\[", lines[found]):
        number, advice = found, "Inside { } or [ ], put a formula with x[i] in quotes."
    elif unclosed:
        advice = "A bracket or quote that opens on this line is not closed, or a comma is missing."
    elif "simple key" in context:
        advice = "Write 'key: value', with a space after the colon."
    elif "mapping values" in problem and number and re.fullmatch(r"\s*- [^\s#]+\s*", lines[number - 1]):
        advice = "An entry with more keys begins with '- name: NAME', with a space after the colon."
    elif "mapping values" in problem:
        advice = "Line up the keys of one entry, and put a value that holds ': ' in quotes."
    elif "alias" in context or "anchor" in context or "any token" in problem:
        advice = "Put a value that begins with * & % @ or ` in quotes."
    else:
        advice = "Check the indentation and brackets."
    return InputError(f"{shown}:{number + 1}: broken YAML: {problem}. {advice}")


def check_commas(items: Sequence[yaml.Event], is_list: bool, shown: str) -> None:
    """Refuse a comma that splits one value in two, as it does in max(0, a), 10,000 or 0,5 inside [ ] or { }.

    `items` holds the first event of each item of the list or mapping.
    """
    plain = [(a, b) for a, b in pairwise(items) if _is_plain(a)]
    for a, _ in plain:
        if _text(a).count("(") > _text(a).count(")"):
            raise InputError(
                f"{_place(a, shown)}: inside {{ }} or [ ] a comma ends a value, which leaves '{_text(a)[:60]}'. "
                'Put the formula in straight quotes, as in "max(0, a)", or give it a line of its own.'
            )
    keys_with_values = {id(key) for key, value in zip(items[::2], items[1::2], strict=False) if _text(value)}
    others_have_spaces = any(_gap(a, b) > 1 for a, b in plain)
    for a, b in plain:
        joined = f"{_text(a)},{_text(b)}"
        if _gap(a, b) != 1 or not _is_plain(b) or not _NUMBER_WITH_COMMA.fullmatch(joined):
            continue
        advice = "Write a number like 10000 or 0.5, and put a space after a comma between two numbers."
        odd_comma_in_list = is_list and (others_have_spaces or re.match(r"0\d", _text(b)))
        key_without_value = not is_list and id(b) not in keys_with_values
        if odd_comma_in_list or key_without_value:
            raise InputError(f"{_place(a, shown)}: the comma in '{joined}' makes it two values. {advice}")
        if is_list and len(items) == 2 and re.fullmatch(r"\d{1,2},\d{3}|0,\d+", joined):
            log.warning(f"{_place(a, shown)}: '{joined}' is read as two numbers. {advice}")


def _gap(a: yaml.Event, b: yaml.Event) -> int:
    """Count the characters between two items, the comma included. It is 0 if they are not on one line."""
    if a.end_mark and b.start_mark and a.end_mark.line == b.start_mark.line:
        return b.start_mark.index - a.end_mark.index
    return 0


def _is_plain(event: yaml.Event) -> bool:
    return isinstance(event, yaml.ScalarEvent) and not event.style


def _text(event: yaml.Event) -> str:
    return getattr(event, "value", "*")


def _place(event: yaml.Event, shown: str) -> str:
    return f"{shown}:{event.start_mark.line + 1 if event.start_mark else 1}"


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
    text = as_typed(text)
    if control := CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise InputError(f"{shown}:{line}: the character {control[0]!a} cannot stand in a config; delete it")
    try:
        return _Composer(yaml.parse(text, _LOADER), shown, folder).document()
    except yaml.MarkedYAMLError as error:
        raise broken(error, text, shown) from None


def shareable(text: str) -> str:
    """Write valid YAML again, without its comments and without the folders of its absolute paths."""
    events = list(yaml.parse(as_typed(text), _LOADER))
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
        if not event.anchor:
            return self._value(event, depth, place)
        size, deepest, self.deepest, self.anchors[event.anchor] = self.size, self.deepest, 0, None
        node = self._value(event, depth, place)
        self.anchors[event.anchor] = _Anchored(node, self.size - size, self.deepest - depth)
        self.deepest = max(self.deepest, deepest)
        return node

    def _value(self, event: Any, depth: int, place: str) -> Node:
        if isinstance(event, yaml.ScalarEvent):
            self._grow(1 + len(event.value), depth, place)
            return Node(_scalar(event, place), place, None, self.folder)
        self._grow(1, depth, place)
        return Node(self._collection(event, depth), place, None, self.folder)

    def _alias(self, name: str, depth: int, place: str) -> Node:
        if name not in self.anchors:
            raise InputError(f"{place}: '*{name}' has no '&{name}' above it. Put text that begins with * in quotes.")
        if (anchored := self.anchors[name]) is None:
            raise InputError(f"{place}: '*{name}' stands inside '&{name}', so it would contain itself")
        self._grow(anchored.size, depth + anchored.height, place)
        return anchored.node

    def _grow(self, size: int, depth: int, place: str) -> None:
        self.size += size
        if depth > self.deepest:
            self.deepest = depth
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
            check_commas(firsts, is_list, self.shown)
        return nodes if is_list else _mapping(nodes)


def _scalar(event: Any, place: str) -> str | None:
    if not event.style:
        return None if event.value in _NULLS else unquoted(event.value)
    if control := CONTROL.search(event.value):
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
        elif first := entries.get(name := key.text()):
            line = (first.key or first).place.rpartition(":")[2]
            raise key.error(f"'{name}' is given twice, here and on line {line}; keep one")
        else:
            entries[name] = value.under(key)
    return merged | entries
