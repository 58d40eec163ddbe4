"""Which problems of a table are one function. A size or a parameter in a name must not multiply the evidence."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable

_SETTINGS = re.compile(r"\s*[(\[][^()\[\]]*=[^()\[\]]*[)\]]|[\W_]+[^\W_]+\s*=\s*[-+]?[\w.]+")
_NUMBERED = re.compile(r"(?P<stem>.*?[^\W_])[\W_]*?(?<![\d.])(?P<number>\d+(?:\.\d+)?(?:e[-+]?\d+)?)d?[)\]]?")
_SERIES = re.compile(r"[^\W\d_]{1,3}|(.*[\W_])?(f|p|no|prob|problem|fun|func|function|test|instance|case|example|task)")
"""A stem that only numbers the problems of a collection, as in F7, HS38 or "Problem 12"."""
_TAG = re.compile(r"(?<=[^\W_])[\W_]+(?:[^\W\d_]|dim)$")
"""The letter that says what a number is, as in wood_n100."""


def functions_by_name(problems: Iterable[str]) -> dict[str, str]:
    """Return the function behind each name: the name without the sizes and parameters at its end."""
    functions = {name: _SETTINGS.sub("", name).casefold() or name for name in problems}
    while shorter := _without_last_numbers(set(functions.values())):
        functions = {name: shorter.get(function, function) for name, function in functions.items()}
    return functions


def _without_last_numbers(names: set[str]) -> dict[str, str]:
    families: dict[str, dict[str, str]] = defaultdict(dict)
    for name in names:
        if len(name) <= 200 and (found := _NUMBERED.fullmatch(name)):
            families[found["stem"]][name] = found["number"]
    return {
        name: _TAG.sub("", stem)
        for stem, members in families.items()
        if not _number_functions(stem, list(members.values()))
        for name in members
    }


def _number_functions(stem: str, written: list[str]) -> bool:
    """Tell whether these numbers count off different functions, as in Diagonal 1 to 9, or are values of one."""
    if not all(map(str.isdecimal, written)):
        return False
    numbers = list(map(int, written))
    if _SERIES.fullmatch(stem) or stem.isdecimal():
        return len(numbers) == 1 or any(number % 10 for number in numbers)
    if _TAG.search(stem) or re.search(r"\d", stem):
        return False
    if max(numbers) >= 10 and (max(numbers) > 3 * len(numbers) or math.gcd(*numbers) > 1):
        return False
    return 1 in numbers or len(numbers) < 6
