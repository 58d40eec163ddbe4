"""The built-in problem, method or start that a printed name stands for."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass
from difflib import SequenceMatcher
from functools import cache

import numpy as np

from optbench.config.algorithms.names import built_ins
from optbench.config.problems import catalogue
from optbench.config.problems.entry import Entry
from optbench.core.problem import MINIMIZATION, ProblemKind
from optbench.formula.function import START, Function
from optbench.formula.resolve import resolve
from optbench.formula.tree import FormulaText
from optbench.support.errors import InputError

_SPELLED_OUT = {
    "ex": "extended", "ext": "extended", "gen": "generalized", "generalised": "generalized", "diag": "diagonal",
    "tridiag": "tridiagonal", "quad": "quadratic", "pert": "perturbed", "expo": "exponential",
    "i": "1", "ii": "2", "iii": "3",
}  # fmt: skip
_FILLERS = {"and", "the", "function", "fun", "problem", "method", "algorithm", "cute", "cutest", "cuter"}
_SHORTENED_BY_CUTEST = {"nondiagonal": "nondia", "tridiagonal": "tridia", "quartic": "quartc"}
"""Printed alone, such a word is likelier to mean this function than one that has the word in a longer name."""
_OTHER_METHOD_NAMES = {
    "pr": "prp", "pr+": "prp+", "polakribiere": "prp", "prplus": "prp+", "prpplus": "prp+", "lbfgsb": "scipy-lbfgsb",
    "barzilaiborwein": "bb", "daiyuanhybrid": "hdyz", "steepestdescent": "sd",
}  # fmt: skip
_BEFORE_A_METHOD = re.compile(r"^(standard|classical|classic|original|(\N{GREEK SMALL LETTER BETA}|beta)(k\+1|k)?)")
"""What may stand before the name of a method without making it another: "Standard HS", or beta_k^HS."""

_ALIKE = 0.8
"""Two names are alike if they have this share of their letters in common, or half as much if one holds the other."""

_KINDS = ("extended", "generalized")
_SAME_VALUE = 1e-3
_SHORTEST = 4
"""A name with fewer letters is like no other."""


@dataclass(frozen=True)
class ProblemMatch:
    entries: tuple[Entry, ...]
    """The different functions that the name may mean, the likeliest first."""
    is_guess: bool
    """The names are only alike."""

    @property
    def is_certain(self) -> bool:
        return len(self.entries) == 1 and not self.is_guess

    @property
    def differs_only_in_start(self) -> bool:
        return len({entry.identity for entry in self.entries}) == 1 and not self.is_guess


def guess_method(printed: str) -> str | None:
    """Return the usual member of a family that is named without saying which, as in "CG"."""
    return "prp+" if _key(printed) in ("cg", "ncg", "conjugategradient") else None


def memory_in(printed: str) -> dict[str, str]:
    """Return the option that a name such as "L-BFGS (m = 5)" states."""
    found = _WITH_MEMORY.fullmatch(printed)
    return {"memory": found[2]} if found else {}


_WITH_MEMORY = re.compile(r"(L\W?BFGS(?:\W?B)?)\W+m ?= ?([1-9]\d*)\)?", re.IGNORECASE)


def match_method(printed: str) -> str | None:
    """Return the name of the built-in method. Names of methods are too short for a likeness to mean anything."""
    printed = _WITH_MEMORY.sub(r"\1", printed) if memory_in(printed) else printed
    known = {_key(name): name for name in built_ins()} | _OTHER_METHOD_NAMES
    for name, node in built_ins().items():
        if title := node.entries().get("title"):
            known.setdefault(_key(title.text()), name)
    key = _BEFORE_A_METHOD.sub("", _key(printed))
    return known.get(key) or known.get(key.removesuffix("cg")) or known.get(key.removeprefix("cg"))


def match_problems(
    sizes: Mapping[str, Collection[int]], kind: ProblemKind = MINIMIZATION
) -> dict[str, ProblemMatch | None]:
    """Match each printed name, given the sizes that are printed for it.

    A name without "extended" or "generalized" may mean either, and one without a number may lack it.
    Where collections have the same function from the same start, the one with the most names of the table is
    taken.
    """
    by_key = _by_key(kind)
    exact = {name: by_key.get(_key(name), []) for name in sizes}
    votes = Counter(collection for found in exact.values() for collection in set(map(_collection, found)))
    matches: dict[str, ProblemMatch | None] = {}
    for name, own in sizes.items():
        fuller = [prefix + _key(name) for prefix in _KINDS] + [
            _key(name) + number for number in "12" if not exact[name]
        ]
        kinds = (entry for key in fuller for entry in by_key.get(key, []))
        found = [entry for entry in (*exact[name], *kinds) if _takes_a_size(entry, own)]
        is_guess = not any(by_key.get(key) for key in (_key(name), *fuller[: len(_KINDS)]))
        is_guess = is_guess or not (found or exact[name])
        found = found or exact[name] or _alike(name, own, by_key)
        found.sort(key=lambda entry: (-sum(map(entry.sizes.allows, own)), -votes[_collection(entry)]))
        distinct: list[Entry] = []
        for entry in found:
            if not any(_are_the_same(entry, other, own) for other in distinct):
                distinct.append(entry)
        matches[name] = ProblemMatch(tuple(distinct), is_guess) if found else None
    return matches


def _are_the_same(first: Entry, second: Entry, sizes: Collection[int]) -> bool:
    """Tell whether two entries have one start and one f near it, but for the rounding of their constants."""
    if first.function == second.function:
        return True
    wanted = min((n for n in sizes if first.sizes.allows(n)), default=first.sizes.usual)
    if not (first.sizes.allows(wanted) and second.sizes.allows(wanted)):
        return False
    n = next(n for n in (*range(12, min(wanted, 100)), wanted) if first.sizes.allows(n) and second.sizes.allows(n))
    assert isinstance(first.function, Function)  # as every function of the catalogue is
    assert isinstance(second.function, Function)
    x0 = first.function.x0(n)
    if not np.allclose(x0, second.function.x0(n), rtol=1e-12, atol=0):
        return False
    if first.identity == second.identity:
        return True
    points = x0 + 0.1 * np.maximum(abs(x0), 0.1) * np.random.default_rng(0).random((3, n))
    problems = first.function.problem(first.name, n), second.function.problem(second.name, n)
    return all(math.isclose(*(problem.evaluate(x)[0] for problem in problems), rel_tol=_SAME_VALUE) for x in points)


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
def _by_key(kind: ProblemKind) -> dict[str, list[Entry]]:
    """Return the problems under each key of their names and titles, in the collections' order of precedence."""
    short_names = catalogue.short_names() if kind == MINIMIZATION else {}
    found = {_key(short): [catalogue.entry(name)] for short, name in short_names.items()}
    for entry in map(catalogue.entry, catalogue.names_of_kind(kind)):
        for key in dict.fromkeys(map(_key, (entry.name, entry.name.partition("/")[2], entry.title))):
            found.setdefault(key, []).append(entry)
    return found


def _alike(name: str, sizes: Collection[int], by_key: Mapping[str, list[Entry]]) -> list[Entry]:
    """Return the problems with the nearest name that allow a size: it is misprinted or cut short."""
    key = _key(name)
    core = _without_kind(key)
    core = _SHORTENED_BY_CUTEST.get(core, core)
    likeness = {}
    for known, entries in by_key.items():
        same_numbers = re.findall(r"\d+", key) == re.findall(r"\d+", known)
        if len(core) >= _SHORTEST and same_numbers and any(_takes_a_size(entry, sizes) for entry in entries):
            share = SequenceMatcher(None, core, _without_kind(known)).ratio()
            if share >= _ALIKE or (core in known and share >= _ALIKE / 2):
                likeness[known] = share, SequenceMatcher(None, key, known).ratio()
    best = max((share for share, _ in likeness.values()), default=0)
    nearest = [known for known, (share, _) in likeness.items() if share == best]
    entries = [entry for known in sorted(nearest, key=likeness.__getitem__, reverse=True) for entry in by_key[known]]
    return [entry for entry in entries if _takes_a_size(entry, sizes)]


def _without_kind(key: str) -> str:
    return next((key.removeprefix(kind) for kind in _KINDS if key.startswith(kind)), key)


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


def component_formula(printed: str) -> str | None:
    """Return a start that is printed as one number, or as a formula in i and n."""
    text = printed.replace("\N{MINUS SIGN}", "-").replace("{", "(").replace("}", ")")
    with suppress(InputError):
        resolve(FormulaText(text), START)
        return text
    return None
