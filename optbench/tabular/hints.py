"""What a table leaves open, and what the user says to settle it."""

from __future__ import annotations

import math
import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from optbench.results.columns import CASE, COSTS, metric_key, of_kind
from optbench.support.errors import InputError, suggestion
from optbench.support.wording import command_line, counted, folded
from optbench.tabular.cells import Numbers

ROLES = (*CASE, "algorithm", "metric", "solved", *COSTS, *of_kind("value"), "ignore")
SETTINGS = ("page", "sheet", "skip", "column", "solved", "cap", "tolerance", "gap", "missing", "encoding", "decimal")
"""Each is a flag, and a key under `published`."""
CELLS, HEADINGS, TABLES = "cells", "headings", "tables"
"""For `--column`: what all the figures are, what the headings above them name, and what tells the tables apart."""

Flag = tuple[str, str]


class Stated(NamedTuple):
    """What the user says that a column holds: one role, or one for each part of its cells."""

    roles: list[str]
    solver: str = ""


@dataclass(frozen=True)
class Hints:
    """Settings as they are typed. Of a setting that takes one value, the last one holds."""

    given: tuple[Flag, ...] = ()

    @classmethod
    def of(cls, given: Iterable[Flag]) -> Hints:
        """Refuse a setting that makes no sense for any table."""
        hints = cls(tuple(dict.fromkeys(given)))
        _ = hints.columns, hints.caps, hints.tolerance, hints.gap, hints.missing, hints.encoding, hints.decimal
        _ = hints.skipped(), hints.page
        return hints

    def flags(self) -> list[str]:
        return [word for key, value in self.given for word in (f"--{key}", value)]

    def all(self, key: str) -> list[str]:
        return [value for own, value in self.given if own == key]

    @cached_property
    def solved(self) -> frozenset[str]:
        """The status words that mean success. If there are any, all other words are failures."""
        return frozenset(folded(word) for text in self.all("solved") for word in (text, *text.split(","))) - {""}

    @cached_property
    def columns(self) -> dict[str, Stated]:
        return {folded(heading): stated for heading, stated in map(_column, self.all("column"))}

    def stated(self, *headings: str) -> Stated | None:
        return next(filter(None, (self.columns.get(folded(heading)) for heading in headings)), None)

    def skipped(self, *places: str) -> list[range]:
        """Return the lines that are left out of a file or a sheet with one of these names."""
        spans = []
        for text in self.all("skip"):
            place, _, lines = text.rpartition(":")
            for span in lines.split(","):
                if not (found := re.fullmatch(r" *(\d{1,9})(?: *- *(\d{0,9}))? *", span)):
                    raise InputError(f"--skip: expected lines such as 7,12-20 or Sheet1:90-, but found '{text}'")
                last = found[1] if found[2] is None else found[2] or sys.maxsize - 1
                if not place or folded(place) in map(folded, places):
                    spans.append(range(int(found[1]), int(last) + 1))
        return spans

    @property
    def caps(self) -> list[float]:
        """A limit that the user has ruled out with `none` is infinite. So it is for `tolerance` and `gap`."""
        return self._limits("cap")

    @property
    def tolerance(self) -> float | None:
        return next(reversed(self._limits("tolerance")), None)

    @property
    def gap(self) -> float | None:
        return next(reversed(self._limits("gap")), None)

    @property
    def page(self) -> int:
        """0 if none is given."""
        for text in self.all("page"):
            if not re.fullmatch(r" *[1-9][0-9]{0,5} *", text):
                raise InputError(f"--page: expected the number of a page of the PDF, from 1, but found '{text}'")
        return int(next(reversed(self.all("page")), 0))

    def without(self, *keys: str) -> Hints:
        return Hints(tuple(flag for flag in self.given if flag[0] not in keys))

    @property
    def missing(self) -> str:
        return self._choice("missing", ("fail", "skip"))

    @property
    def decimal(self) -> str:
        return decimal_mark(self.all("decimal")[-1], "--decimal") if self.all("decimal") else ""

    @property
    def encoding(self) -> str:
        name = next(reversed(self.all("encoding")), "")
        try:
            b"text".decode(name or "ascii", "ignore")
        except (LookupError, ValueError):
            raise InputError(f"--encoding: unknown encoding '{name}'. Try utf-8, cp1251, cp1252 or gb18030.") from None
        return name

    def _limits(self, key: str) -> list[float]:
        digits = {text: "inf" if folded(text) == "none" else Numbers([], ".").digits(text) for text in self.all(key)}
        for text, number in digits.items():
            if not number or float(number) < (math.ulp(0) if key == "cap" else 0):
                raise InputError(f"--{key}: expected a number above 0, or none, but found '{text}'")
        return [float(str(number)) for number in digits.values()]

    def _choice(self, key: str, choices: Sequence[str]) -> str:
        word = folded(next(reversed(self.all(key)), ""))
        if word and word not in choices:
            raise InputError(f"--{key}: expected {' or '.join(choices)}, but found '{word}'")
        return word


NO_HINTS = Hints()


def decimal_mark(text: str, place: str) -> str:
    if not (mark := {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}.get(folded(text))):
        raise InputError(f"{place}: expected point or comma, but found '{text}'")
    return mark


def _column(text: str) -> tuple[str, Stated]:
    """Read HEADING=NAME or HEADING=SOLVER:NAME. A heading, such as m=5, may have an = of its own."""
    heading, equals, meaning = text.rpartition("=")
    if not equals or not heading.strip():
        raise InputError(f"--column: expected HEADING=NAME, such as CPUT=seconds, but found '{text}'")
    solver, _, names = meaning.rpartition(":")
    roles = [metric_key(folded(name)) for name in names.split("/")]
    for role in roles:
        if role not in ROLES:
            raise InputError(f"--column {text}: a column cannot be read as '{role}'. {suggestion(role, ROLES)}")
    return heading, Stated(roles, solver.strip())


class Answer(NamedTuple):
    meaning: str
    settings: tuple[Flag, ...]

    @property
    def flags(self) -> str:
        return command_line(Hints(self.settings).flags())


def answer(meaning: str, *settings: Flag) -> Answer:
    return Answer(meaning, settings)


class Question(NamedTuple):
    text: str
    answers: Sequence[Answer]
    several: bool = False
    """Whether more than one answer may be given."""


class Unsettled(InputError):
    """A table cannot be read without these answers. Questions that have the same answers are asked once."""

    def __init__(self, questions: Iterable[Question]) -> None:
        self.questions = list({tuple(question.answers): question for question in questions}.values())
        lines = [f"Nothing is judged yet, since the table leaves {counted(len(self.questions), 'question')} open."]
        for k, (text, answers, several) in enumerate(self.questions, 1):
            width = max(len(each.flags) for each in answers)
            lines += ["", f"{k}. {text}" + " You may give several of these." * several]
            lines += [f"     {each.flags.ljust(width)}   {each.meaning}" for each in answers]
        super().__init__("\n".join([*lines, "", "Give the command again, with one line of flags for each question."]))
