"""Rows of data as CSV and as JSON."""

import csv as csv_format
import io
import json
import math
import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import chain, compress
from typing import TYPE_CHECKING, Any, TypeAlias

if TYPE_CHECKING:
    import pandas as pd

Columns = dict[str, list[Any]]
"""Data in plain lists. `optbench run` keeps to these, since loading pandas would take a third of a short command."""
Data: TypeAlias = "Columns | pd.DataFrame"

_FORMULA = re.compile(r"[=+\-@\t\r]")
_NUMBER = re.compile(r"[-+]?[\d.]+(e[-+]?\d+)?")


def columns_of(data: Data, *names: str) -> Columns:
    """Return these columns, or else all."""
    return {name: data[name] if isinstance(data, dict) else data[name].tolist() for name in names or data}


def rows_of(data: Data) -> list[dict[str, Any]]:
    columns = columns_of(data)
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def rows_where(columns: Columns, kept: list[bool]) -> Columns:
    return {name: list(compress(column, kept)) for name, column in columns.items()}


def csv(data: Data) -> str:
    """Write the rows as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    rows = zip(*map(_fields, columns_of(data).values()), strict=True)
    return "\n".join(map(",".join, chain([_fields(list(data))], rows, [()])))


def csv_line(values: Iterable[Any]) -> str:
    return ",".join(map(_field, values)) + "\n"


def _fields(values: list[Any]) -> Iterable[str]:
    """A text is quoted once, however many rows have it."""
    kinds = set(map(type, values))
    if kinds == {int}:
        return map(str, values)
    if any(issubclass(kind, float) for kind in kinds):
        return (repr(value) if type(value) is float and value == value else _field(value) for value in values)
    return map(lru_cache(None, typed=True)(_field), values)


def _field(value: Any) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    cell = f"'{value}" if _looks_like_formula(value) else value if value == value else None
    csv_format.writer(text := io.StringIO()).writerow([cell, None])
    return text.getvalue().removesuffix(",\r\n")


def _looks_like_formula(value: Any) -> bool:
    return isinstance(value, str) and bool(_FORMULA.match(value)) and not _NUMBER.fullmatch(value)


def json_rows(data: Data) -> str:
    """Write a list with one object for each row. A number that is not finite is null."""
    rows = (
        {key: None if isinstance(value, float) and not math.isfinite(value) else value for key, value in row.items()}
        for row in rows_of(data)
    )
    return "[\n" + ",\n".join(json.dumps(row, ensure_ascii=False) for row in rows) + "\n]\n"
