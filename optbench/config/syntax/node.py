"""A piece of a config that knows where it was written. Scalars stay text until the reader says what it expects."""

from __future__ import annotations

import logging
import math
import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, is_dataclass
from functools import lru_cache
from pathlib import Path
from types import NoneType
from typing import Any, TypeVar

from optbench.formula.tree import FormulaText
from optbench.support.errors import InputError, UnknownName, suggestion
from optbench.support.options import OptionError, OptionType, options_of
from optbench.support.wording import folded

log = logging.getLogger(__name__)


_NUMBER = re.compile(r"[-+]?((\d[\d_]*\.?[\d_]*|\.\d[\d_]*)([ed][-+]?\d+)?|\.?inf(inity)?)", re.ASCII)
_DOTTED_THOUSANDS = re.compile(r"[1-9]\d{0,2}(\.\d{3})+")
_OTHER_PROGRAMS = {
    "x0": "start", "n": "dimensions", "fun": "f", "function": "f", "jac": "gradient", "label": "name",
    "tol": "gradient", "gtol": "gradient", "tolerance": "gradient", "maxiter": "iterations", "max-iter": "iterations",
    "maxfev": "evaluations", "maxfun": "evaluations", "time": "seconds", "timeout": "seconds", "solvers": "algorithms",
    "methods": "algorithms", "tolfun": "gradient", "tolx": "x_change", "maxfunevals": "evaluations", "delta": "c1",
    "sigma": "c2",
}  # fmt: skip
"""For each key that users know from other programs or from papers, the key that optbench has."""
_FLAGS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass(eq=False, slots=True)
class Node:
    """It is never changed. To freeze it would make the reading of a file a quarter slower."""

    value: str | list[Node] | dict[str, Node] | None
    place: str
    """Where it was written, as file:line or as the name of a flag."""
    key: Node | None = None
    """The key that it stands under, in a mapping."""
    folder: Path = Path()
    """What a path in it is relative to."""
    function: Callable[..., Any] | None = None
    """A plug-in that is handed over in Python."""
    list_key: str = ""
    """The key of the list that it is an item of."""
    inherited: tuple[str, ...] = ()
    """The keys of a mapping that were not written in it, but in another one that it changes."""

    @classmethod
    def of(cls, value: Any, place: str) -> Node:
        """Make a node of the Python values that a flag or a function's argument gives."""
        if isinstance(value, Mapping):
            return cls({str(k): cls.of(v, place).under(cls(str(k), place)) for k, v in value.items()}, place)
        if isinstance(value, list | tuple | range) or getattr(value, "ndim", 0) > 0:
            return cls([cls.of(item, place) for item in value], place)
        if callable(value):
            return cls(getattr(value, "__name__", type(value).__name__), place, function=value)
        return cls(None if value is None else str(value), place)

    def under(self, key: Node) -> Node:
        """Return this node as the value of a key, so that a message about it or its items can name the key."""
        if isinstance(self.value, list):
            items = [
                Node(own.value, own.place, own.key, own.folder, own.function, str(key.value)) for own in self.value
            ]
            return Node(items, self.place, key, self.folder)
        return Node(self.value, self.place, key, self.folder, self.function)

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def warn(self, cause: str) -> None:
        """Warn once, although the node is read again for each size and for each point of a sweep."""
        _warn_once(self, cause)

    def _expected(self, what: str, advice: str = "") -> InputError:
        kinds = {list: "a list" if self.value else "an empty list", dict: "a mapping", NoneType: "nothing"}
        found = kinds.get(type(self.value)) or repr(str(self.value)[:60])
        if self.key:
            subject = f"'{self.key.value}' must be"
        elif self.list_key:
            subject = f"each entry of '{self.list_key}' must be"
        else:
            subject = "expected"
        return self.error(f"{subject} {what}, but found {found}. {advice}".strip())

    @property
    def says_none(self) -> bool:
        """Whether this is the word `none`, which turns a setting off."""
        return isinstance(self.value, str) and self.value.casefold() == "none"

    def text(self) -> str:
        if not isinstance(self.value, str) or not self.value.strip():
            raise self._expected("text")
        return self.value.strip()

    def label(self) -> str:
        """Return the text on one line, as a table's cell needs it."""
        return " ".join(self.text().split())

    def name(self) -> str:
        """Return the text as a name to look up, in which letter case does not matter."""
        return folded(self.text())

    def hyphened(self) -> str:
        """Return the text as a name in which a space, an underscore and a hyphen are all the same."""
        return _hyphened(self.text())

    def source(self) -> FormulaText:
        if not isinstance(self.value, str):
            raise self._expected("a formula")
        return FormulaText(self.value.strip(), self.place)

    def number(self, finite: bool = True) -> float:
        text = self.name().replace("\N{INFINITY}", "inf") if isinstance(self.value, str) and self.value.strip() else ""
        if not _NUMBER.fullmatch(text):
            raise self._expected("a number", _advice_on_number(text))
        number = float(text.replace("_", "").replace(".inf", "inf").replace("d", "e"))
        if finite and not math.isfinite(number):
            raise self._expected("a finite number")
        return number

    def integer(self, least: int | None = None) -> int:
        if isinstance(self.value, str) and _DOTTED_THOUSANDS.fullmatch(self.value):
            advice = f"A dot is a decimal point here. For thousands, write {self.value.replace('.', '')}."
            raise self._expected("a whole number", advice)
        number = self.number()
        if not number.is_integer():
            raise self._expected("a whole number")
        if abs(number) > 2**53:
            raise self._expected("a whole number, at most 2^53")
        if least is not None and number < least:
            raise self._expected(f"a whole number, {least} or more")
        return int(number)

    def flag(self) -> bool:
        if not isinstance(self.value, str) or self.value.casefold() not in _FLAGS:
            raise self._expected("true or false")
        return _FLAGS[self.value.casefold()]

    def plain(self) -> bool | int | float | str:
        """Return the value with the type that its spelling suggests. This is for plug-ins, which declare no types."""
        if self.name() in ("true", "false"):
            return self.flag()
        if not _NUMBER.fullmatch(self.name()):
            return self.text()
        number = self.number(finite=False)
        return int(number) if number.is_integer() and not re.search("[.ed]", self.name()) else number

    def choice(self, choices: Collection[str], what: str, otherwise: str = "") -> str:
        """Return the choice that the text names, as the choices spell it."""
        if self.text() in choices:
            return self.text()
        wanted = _hyphened(self.text())
        for choice in choices:
            if _hyphened(choice) == wanted:
                return choice
        raise self.unknown(what, choices, otherwise)

    def unknown(self, what: str, choices: Collection[str], otherwise: str = "") -> InputError:
        text = self.text()[:100]
        if re.search(r"\.py\b", text):
            example = {"algorithm": "{name: mine, beta: %s}", "problem": "{name: mine, f: %s, start: [1]}"}
            if what in example:
                return self.error(f"say what the plug-in is, as in {example[what] % text}")
        if re.fullmatch(r"[^,(]+(,[^,(]+)+", text) and folded(text.split(",")[0].strip()) in choices:
            return self.error(f"unknown {what} '{text}'. A list goes in brackets: [{text}]")
        if len(words := text.split()) > 1 and all(folded(word) in choices for word in words):
            return self.error(f"unknown {what} '{text}'. Put commas between the names: [{', '.join(words)}]")
        return UnknownName(f"{self.place}: unknown {what} '{text}'. {suggestion(text, choices, otherwise)}")

    def items(self) -> list[Node]:
        """Return the items of a list, which may not be empty. A single value is a list of one."""
        if self.value in (None, []):
            raise self._expected("a list of one or more entries")
        return self.value if isinstance(self.value, list) else [self]

    def entries(self) -> dict[str, Node]:
        """Return the entries of a mapping whose keys the user chooses."""
        if not isinstance(self.value, dict):
            advice = "Put a space after the colon." if isinstance(self.value, str) and ":" in self.value else ""
            raise self._expected("a mapping of 'key: value' entries", advice)
        return self.value

    def fields(self, known: Collection[str], others: dict[str, Node] | None = None) -> dict[str, Node]:
        """Return the entries with the known keys, in any letter case. Others go into `others`, or else are refused."""
        found: dict[str, Node] = {}
        spelling = {_hyphened(key): key for key in known}
        for written, node in self.entries().items():
            key = spelling.get(_hyphened(written))
            if key in found:
                raise node.key_error(f"'{key}' is given twice; keep one")
            if key:
                found[key] = node
            elif others is None:
                raise node.unknown_key(known)
            else:
                others[written] = node
        return found

    def pick(self, *keys: str) -> dict[str, Node]:
        """Return the entries with these keys, and pass over all others."""
        return self.fields(keys, {})

    def unknown_key(self, known: Collection[str], otherwise: str = "") -> InputError:
        written = (self.key or self).text()[:100]
        usual = _OTHER_PROGRAMS.get(_hyphened(written))
        if (usual := "residual" if usual == "gradient" and "residual" in known else usual) in known:
            return self.key_error(f"unknown key '{written}'. Did you mean '{usual}'?")
        if self.value is None and re.search(r"[:=]\S| = ", written):
            return self.key_error(f"unknown key '{written}'. Write 'key: value', with a space after the colon.")
        if not known and not otherwise:
            otherwise = "Delete it."
        return self.key_error(f"unknown key '{written}'. {suggestion(written, known, otherwise)}")

    def key_error(self, cause: str) -> InputError:
        return (self.key or self).error(cause)


@lru_cache(maxsize=256)
def _warn_once(node: Node, cause: str) -> None:
    log.warning(f"{node.place}: {cause}")


def _advice_on_number(text: str) -> str:
    """Say how to write what is not a number here, but is one or several in MATLAB, Fortran or a paper."""
    if re.search(r"\d\s+[%!]", text):
        return "A comment begins with #."
    if re.fullmatch(r"\d+(\s*:\s*\d+){1,2}", text):
        return "There are no ranges. List the values, as in [100, 200, 300]."
    if ";" in text:
        return "Put commas between numbers, as in [1, 2]. A matrix is a list of rows, as in [[1, 2], [3, 4]]."
    if len(words := text.split()) > 1 and all(map(_NUMBER.fullmatch, words)):
        return "Put commas between numbers, as in [100, 1000], and no space inside one."
    if "," in text:
        return "Write it like 100, 0.5 or 1e-5. A number has no comma; several go in brackets, as in [100, 1000]."
    return "Write it like 100, 0.5 or 1e-5."


@lru_cache(maxsize=1024)
def _hyphened(text: str) -> str:
    return folded(text).replace("_", "-").replace(" ", "-")


Record = TypeVar("Record")


def option_names(cls: type) -> list[str]:
    return list(options_of(cls))


def read_record(cls: type[Record], node: Node | None) -> Record:
    """Build a dataclass from a mapping of its options. Without a node, every option has its default."""
    if node is None:
        return cls()
    return cls(**read_options(cls, node.fields(option_names(cls)), node))


def read_options(
    cls: type, given: Mapping[str, Node], at: Node, base: Mapping[str, Any] | None = None
) -> dict[str, Any]:
    """Return the arguments of a dataclass: those of `base`, changed by `given`. They are checked by building one."""
    types = options_of(cls)
    options = {**(base or {}), **{key: _value(node, types[key], key) for key, node in given.items()}}
    if missing := [key for key, option in types.items() if option.required and key not in options]:
        raise at.error(f"'{missing[0]}' is missing")
    try:
        cls(**options)
    except InputError:
        raise
    except ValueError as error:
        culprit = given.get(error.option, at) if isinstance(error, OptionError) else at
        raise culprit.error(str(error)) from None
    return options


def _value(node: Node, option: OptionType, key: str) -> Any:
    if option.optional and (node.value is None or node.says_none):
        return None
    if option.item and option.cls is dict:
        return {name: _value(value, option.item, name) for name, value in node.entries().items()}
    if option.item:
        if option.length not in (None, len(node.items())):
            raise node.error(f"'{key}' must be a list of {option.length} values, but has {len(node.items())}")
        return tuple(_value(item, option.item, key) for item in node.items())
    if option.cls in (int, float):
        return _number(node, option, key)
    if option.cls is bool:
        return node.flag()
    if issubclass(option.cls, FormulaText):
        return option.cls(node.source().text, node.place)
    if is_dataclass(option.cls):
        return read_record(option.cls, node)
    return node.choice(option.choices, key) if option.choices else node.text()


def _number(node: Node, option: OptionType, key: str) -> float:
    bounds = option.bounds
    if math.inf in bounds.among and str(node.value).casefold() == "max":  # the maximum norm
        return math.inf
    number = node.integer() if option.cls is int else node.number(finite=not bounds.allows_infinity)
    if not bounds.allows(number):
        raise node.error(f"'{key}' must be {bounds}, but is {node.text()}")
    return number
