"""What one cell says: a number in any usual spelling, a time with its unit, a failure, or several of these."""

import math
import re
from collections.abc import Iterable
from functools import lru_cache

from optbench.tabular import vocabulary
from optbench.tabular.grid import UNSAVED

_SPELLING = str.maketrans("\N{MINUS SIGN}dDE", "-eee")
_SPACED = re.compile(r"(?<=\d)[\s_'\N{RIGHT SINGLE QUOTATION MARK}](?=\d{3}(?!\d))")
_FORMS = {
    mark: re.compile(rf"[-+]?((\d+|[1-9]\d{{0,2}}([{other}]\d{{3}})+)([{mark}]\d*)?|[{mark}]\d+)(e[-+]?\d+)?")
    for mark, other in (".,", ",.")
}
_PLAIN = re.compile(r"-?(\d{1,3}\.\d{4,}|\d+(\.\d{1,2}|\.\d{4,})?|0\.\d+)(e[-+]\d+)?", re.ASCII)
_POWER = re.compile(r"(\d{1,4})\^\{?(\d)\}?")
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):(\d\d(?:\.\d+)?)")
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d]+)")
_BETWEEN_PARTS = re.compile(r"\s*[/(;|\[\])]+\s*|,\s+|(?<=\w) - (?=\w)|(?<=^F)-(?=F$)")
_DASHED = re.compile(r"\d+-\d+")
_RANGE = re.compile(r"\s*\[[^][]*\.\.[^][]*\]")
"""The range over the repeats of `--noise`, which our tables print behind a figure."""
_CROSSED = re.compile(r".*\d\W*\s*([✗✘]|\((F|[Ff]ail\w*)\))")
MARKED = re.compile(r"(.*\d) ?(\^?[*†‡]+|\^?[a-c])")
"""A number with the mark of a footnote."""


@lru_cache(maxsize=1 << 16)
def _readings(text: str) -> dict[str, str]:
    """Return the digits of a number, as Python writes them, under each decimal mark that makes the text one."""
    if _PLAIN.fullmatch(text):
        return {".": text} if "." in text else {".": text, ",": text}
    if power := _POWER.fullmatch(text):
        return dict.fromkeys(".,", str(int(power[1]) ** int(power[2])))
    text = _SPACED.sub("", text.translate(_SPELLING))
    return {
        mark: text.replace(other, "").replace(mark, ".")
        for mark, other in (".,", ",.")
        if _FORMS[mark].fullmatch(text) and not (other in text and "e" in text and mark not in text)
    }


def is_number(text: str) -> bool:
    return bool(_readings(text))


def may_group_thousands(text: str) -> bool:
    """Tell whether a text such as 1.520 could be a whole number with a mark before its last three digits."""
    return len(set(_readings(text).values())) > 1


def meanings(text: str) -> dict[str, float]:
    """Return the value of a number under each decimal mark, by the name of that mark."""
    return {"point" if mark == "." else "comma": float(digits) for mark, digits in _readings(text).items()}


def has_fraction(text: str) -> bool:
    """Tell whether a text is a number that is surely not whole."""
    readings = _readings(text)
    return bool(readings) and not any(float(digits).is_integer() for digits in readings.values())


class Numbers:
    """Reads the numbers of one table, which as a whole settles what 1,234 means. `usual` is the mark if none shows."""

    def __init__(self, cells: Iterable[str], usual: str, stated: str = "") -> None:
        shown = {mark for cell in set(cells) if len(own := _readings(_without_unit(cell)[0])) == 1 for mark in own}
        marks = {stated} if stated else shown or set(usual)
        self.mark = marks.pop() if len(marks) == 1 else ""

    def digits(self, cell: str) -> str | None:
        """Return the digits as Python reads them, or None if the cell is no finite number or may mean two."""
        readings = _readings(cell)
        digits = readings.get(self.mark) if may_group_thousands(cell) else next(iter(readings.values()), None)
        return digits if digits and math.isfinite(float(digits)) else None

    def seconds(self, cell: str, unit: float) -> str | None:
        """Read a time. `unit` is the number of seconds that a cell without a unit counts in."""
        if clock := _CLOCK.fullmatch(cell):
            return repr(3600 * int(clock[1] or 0) + 60 * int(clock[2]) + float(clock[3]))
        number, own = _without_unit(cell)
        digits, unit = self.digits(number), own or unit
        return digits if not digits or unit == 1 else f"{float(digits) * unit:.15g}"


def _without_unit(cell: str) -> tuple[str, float | None]:
    found = _WITH_UNIT.fullmatch(cell) if cell[-1:].isalpha() and len(cell) < 40 else None
    unit = vocabulary.unit(found[2]) if found else None
    return (found[1], unit) if found and unit else (cell, None)


def is_time(cell: str) -> bool:
    """Tell whether a cell shows by itself that it is a time."""
    number, unit = _without_unit(cell)
    return bool(_CLOCK.fullmatch(cell) or (unit and is_number(number)))


def parts(cell: str) -> list[str]:
    """Split a cell such as 12/34/0.01 or 12 (34), or a heading such as NI/NF/CPU. A cross makes it a failure."""
    if cell.isalnum() or vocabulary.is_mark(cell):
        return [cell]
    if _DASHED.fullmatch(cell):
        return cell.split("-")
    if _CROSSED.fullmatch(cell):
        return ["F"]
    return [part for part in _BETWEEN_PARTS.split(_RANGE.sub("", cell)) if part] or [cell]


@lru_cache(maxsize=1 << 16)
def is_value(cell: str) -> bool:
    """Tell whether a cell holds a number, a time, a mark of failure, or several of these."""
    return len(cell) < 200 and all(
        is_number(part) or is_time(part) or (vocabulary.failure(part) and part.casefold() != "n")
        for part in parts(cell)
    )


def has_figure(cells: Iterable[str]) -> bool:
    """Tell whether there is a number among these cells, which so are neither headings nor remarks."""
    return any(is_value(cell) and any(map(str.isdigit, cell)) for cell in cells)


def are_words(cells: Iterable[str]) -> bool:
    """Tell whether a column holds names or remarks, and not results."""
    distinct = [cell for cell in dict.fromkeys(cells) if cell][:1000]
    words = sum(not is_value(cell) and not has_digits_mostly(cell) and cell != UNSAVED for cell in distinct)
    return words > sum(has_figure([cell]) or (cell[0].isdigit() and has_digits_mostly(cell)) for cell in distinct)


def has_digits_mostly(cell: str) -> bool:
    """Tell whether a cell looks like a number that was mistyped or marked, as 1O.5, <0.1 and 120* do."""
    digits, letters = sum(map(str.isdigit, cell)), sum(map(str.isalpha, cell))
    return digits > letters and letters <= 1 and not re.fullmatch(r"[^\W\d][\W_]?\d+|\(.*\)", cell)


def counts_the_rows(cells: Iterable[str]) -> bool:
    """Tell whether a column holds 1, 2, 3 or 0, 1, 2 and so on. With fewer than three rows that could be chance."""
    given = [cell.rstrip(".") for cell in cells if cell]
    first = int(given[:1] != ["0"])
    return len(given) >= 3 and all(cell == str(k) for k, cell in enumerate(given, first))
