"""Rows of data as CSV and as JSON."""

import json
import math
import re
from typing import Any

import pandas as pd

_FORMULA = re.compile(r"[=+\-@\t\r]")
_NUMBER = re.compile(r"[-+]?[\d.]+(e[-+]?\d+)?")


def csv(frame: pd.DataFrame) -> str:
    """Write the rows as CSV. Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    safe = frame.copy()
    for column in frame:
        if frame[column].dtype == bool:
            safe[column] = frame[column].map({True: "true", False: "false"})
        elif not pd.api.types.is_numeric_dtype(frame[column]):
            safe[column] = frame[column].map(_as_text)
    return safe.to_csv(index=False, lineterminator="\n")


def _as_text(value: Any) -> Any:
    looks_like_formula = isinstance(value, str) and _FORMULA.match(value) and not _NUMBER.fullmatch(value)
    return f"'{value}" if looks_like_formula else value


def json_rows(frame: pd.DataFrame) -> str:
    """Write a list with one object for each row. A number that is not finite is null."""
    rows = (
        {key: None if isinstance(value, float) and not math.isfinite(value) else value for key, value in row.items()}
        for row in frame.to_dict("records")
    )
    return "[\n" + ",\n".join(json.dumps(row, ensure_ascii=False) for row in rows) + "\n]\n"
