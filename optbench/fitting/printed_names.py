"""The built-in problem, method or start that a printed name stands for."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache

from optbench.config.algorithms.names import built_ins
from optbench.config.problems import catalogue
from optbench.config.problems.entry import Entry

_SPELLED_OUT = {
    "ex": "extended", "ext": "extended", "gen": "generalized", "generalised": "generalized", "diag": "diagonal",
    "tridiag": "tridiagonal", "quad": "quadratic", "pert": "perturbed", "i": "1", "ii": "2", "iii": "3",
}  # fmt: skip
_FILLERS = {"and", "the", "function", "fun", "problem", "method", "algorithm", "cute", "cutest", "cuter"}
_OTHER_PROBLEM_NAMES = {"srosenbr": "classic/rosenbrock", "rosenbr": "mgh/rosenbrock"}
_SHORTENED_BY_CUTEST = {"nondiagonal": "nondia", "tridiagonal": "tridia", "quartic": "quartc"}
"""Printed alone, such a word is likelier to mean this function than one that has the word in a longer name."""
_OTHER_METHOD_NAMES = {
    "pr": "prp", "pr+": "prp+", "polakribiere": "prp", "prplus": "prp+", "prpplus": "prp+", "lbfgsb": "scipy-lbfgsb",
    "barzilaiborwein": "bb", "daiyuanhybrid": "hdyz",
}  # fmt: skip
_BEFORE_A_METHOD = re.compile(r"^(standard|classical|classic|original|(\N{GREEK SMALL LETTER BETA}|beta)(k\+1|k)?)")
"""What may stand before the name of a method without making it another: "Standard HS", or beta_k^HS."""

_ALIKE = 0.8
"""Two names are alike if they have this share of their letters in common, or half as much if one holds the other."""

_SHORTEST = 4
"""A name with fewer letters is like no other."""


@dataclass(frozen=True)
class ProblemMatch:
    entry: Entry
    is_guess: bool
    """The names are only alike."""
    others: tuple[Entry, ...]
    """Other functions that the name may mean."""


def match_method(printed: str) -> str | None:
    """Return the name of the built-in method. Names of methods are too short for a likeness to mean anything."""
    known = {_key(name): name for name in built_ins()} | _OTHER_METHOD_NAMES
    for name, node in built_ins().items():
        if title := node.entries().get("title"):
            known.setdefault(_key(title.text()), name)
    key = _BEFORE_A_METHOD.sub("", _key(printed))
    return known.get(key) or known.get(key.removesuffix("cg")) or known.get(key.removeprefix("cg"))


def match_problems(sizes: Mapping[str, Collection[int]]) -> dict[str, ProblemMatch | None]:
    """Match each printed name, given the sizes that are printed for it.

    Where collections have different functions of one name, the function must allow the sizes. Then the collection that
    has the most names of the table is taken.
    """
    exact = {name: _by_key().get(_key(name), []) for name in sizes}
    votes = Counter(collection for found in exact.values() for collection in set(map(_collection, found)))
    matches: dict[str, ProblemMatch | None] = {}
    for name, own in sizes.items():
        found, is_guess = exact[name], False
        if not any(_takes_a_size(entry, own) for entry in found) and (alike := _alike(name, own, bool(found))):
            found, is_guess = alike, True
        found = sorted(found, key=lambda entry: (-sum(map(entry.sizes.allows, own)), -votes[_collection(entry)]))
        matches[name] = None
        if found:
            others = {entry.function: entry for entry in reversed(found) if all(map(entry.sizes.allows, own))}
            others.pop(found[0].function, None)
            matches[name] = ProblemMatch(found[0], is_guess, tuple(reversed(others.values())))
    return matches


def _takes_a_size(entry: Entry, sizes: Collection[int]) -> bool:
    return not sizes or any(map(entry.sizes.allows, sizes))


def _key(name: str) -> str:
    """Return one spelling for all letter cases, accents, punctuation and usual abbreviations."""
    letters = "".join(c for c in unicodedata.normalize("NFKD", name).casefold() if not unicodedata.combining(c))
    words = re.findall(r"[^\W\d_]+|\d+|[+*]", letters)
    return "".join(_SPELLED_OUT.get(word, word) for word in words if word not in _FILLERS)


def _collection(entry: Entry) -> str:
    return entry.name.partition("/")[0]


@cache
def _by_key() -> dict[str, list[Entry]]:
    """Return the problems under each key of their names and titles, in the collections' order of precedence."""
    found: dict[str, list[Entry]] = {key: [catalogue.entry(name)] for key, name in _OTHER_PROBLEM_NAMES.items()}
    for entry in map(catalogue.entry, catalogue.every_name()):
        for key in dict.fromkeys(map(_key, (entry.name, entry.name.partition("/")[2], entry.title))):
            found.setdefault(key, []).append(entry)
    return found


def _alike(name: str, sizes: Collection[int], spelled_right: bool) -> list[Entry]:
    """Return the problems with the nearest name that allow a size: it is misprinted, cut short or lacks "extended"."""
    key = _key(name)
    core = _without_kind(key)
    core = _SHORTENED_BY_CUTEST.get(core, core)
    likeness = {}
    for known, entries in _by_key().items():
        same_numbers = re.findall(r"\d+", key) == re.findall(r"\d+", known)
        if len(core) >= _SHORTEST and same_numbers and any(_takes_a_size(entry, sizes) for entry in entries):
            share = SequenceMatcher(None, core, _without_kind(known)).ratio()
            if share == 1 or (not spelled_right and (share >= _ALIKE or (core in known and share >= _ALIKE / 2))):
                likeness[known] = share, SequenceMatcher(None, key, known).ratio()
    return _by_key()[max(likeness, key=likeness.__getitem__)] if likeness else []


def _without_kind(key: str) -> str:
    return key.removeprefix("extended").removeprefix("generalized")


_NUMBER = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?", re.ASCII)
_DOTS = re.compile(r",?(?:\.{3,}|\N{HORIZONTAL ELLIPSIS}|\N{MIDLINE HORIZONTAL ELLIPSIS}),?")


def repeated_numbers(printed: str) -> list[str] | None:
    """Return the numbers that repeat along the point, or None if the cell is not of that form."""
    inside = re.fullmatch(r"[(\[](.+)[)\]]", printed.replace(" ", "").replace("\N{MINUS SIGN}", "-"))
    if not inside:
        return None
    head, *tails = (part.split(",") for part in _DOTS.split(inside[1], maxsplit=1))
    tail = tails[0] if tails else head
    if all(map(_NUMBER.fullmatch, head)) and tail == head[-len(tail) :]:
        return head
    return None
