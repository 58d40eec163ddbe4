"""The titles of tables."""

import re
from collections.abc import Iterable

import pandas as pd

from optbench.report.patterns import Pattern
from optbench.report.rich_text import RichText, pieces_of

_NUMBER = re.compile(r"Table ?(\d+[.:;]|\(\d+\)[.:;]?|\d+$) *")


def without_number(title: str) -> str:
    """Remove an opening such as "Table 1." or "Table (1):"."""
    if not (number := _NUMBER.match(title)):
        return title
    first, *rest = pieces_of(title)
    return RichText([first._replace(text=first.text[number.end() :]), *rest])


def sizes_text(sizes: Iterable[int]) -> str:
    return ", ".join(map(str, sizes))


def filled_title(title: str, baseline: str, runs: pd.DataFrame) -> str:
    """Fill the gaps of a layout's title, for a table of these runs."""
    values = {"n": sizes_text(runs["n"].unique()), "baseline": baseline}
    return Pattern.of_braces(title).filled(values)
