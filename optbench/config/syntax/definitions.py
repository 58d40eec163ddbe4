"""The formulas and data that problems and algorithms both have."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache

from optbench.config.syntax.data_file import read_array
from optbench.config.syntax.node import Node
from optbench.formula.data import Data
from optbench.formula.resolve import Definition
from optbench.formula.tree import FormulaText
from optbench.support.errors import InputError, nearest


@lru_cache(maxsize=8)
def read_numbers(node: Node) -> FormulaText | tuple[float, ...]:
    """Read a list of numbers, a vector from a file, or else a formula."""
    if isinstance(node.value, list):
        return tuple(item.number() for item in node.items())
    if not isinstance(node.value, dict):
        if re.fullmatch(r"[^()]+\.(csv|npy|txt|dat|tsv)", str(node.value), re.IGNORECASE):
            raise node.error(f"to read a file, write {{file: {node.value}, column: NAME}}, or no 'column' for a matrix")
        return node.source()
    array = read_array(node)
    if array.size != max(array.shape):
        raise node.error(f"a vector belongs here, but the file has {array.shape[1]} columns. Name one with 'column'.")
    return tuple(array.ravel().tolist())


@lru_cache(maxsize=8)
def read_where(node: Node) -> tuple[Definition, ...]:
    """Read named formulas and data. The sizes and the sweep of one entry share one reading of its files."""
    return tuple(Definition((body.key or body).source(), _body(body)) for body in node.entries().values())


def _body(node: Node) -> FormulaText | tuple[float, ...] | Data:
    if isinstance(node.value, dict):
        return Data.of(read_array(node))
    if isinstance(node.value, list) and isinstance(node.items()[0].value, list):
        rows = [[item.number() for item in row.items()] for row in node.items()]
        for row, written in zip(rows, node.items(), strict=True):
            if len(row) != len(rows[0]):
                raise written.error(f"this row has {len(row)} numbers, but the first row has {len(rows[0])}")
        return Data.of(rows)
    return read_numbers(node)


def unused(error: Callable[[str], InputError], owner: str, name: str, used: Iterable[str]) -> InputError:
    """Return the refusal of a name that is given a meaning and never used. `used` has those that it may stand for."""
    near = nearest(name, used)
    advice = f"Did you mean '{near}'?" if near else "Use it in a formula, or delete it."
    return error(f"no formula of {owner} uses '{name}'. {advice}")
