"""The sheets of an Excel workbook.

We read its XML ourselves. openpyxl trusts the size that a sheet declares, refuses a cell that holds NaN, and does not
tell a formula with no saved value from an empty cell.
"""

import io
import posixpath
import zlib
from collections.abc import Iterator
from functools import reduce
from pathlib import Path
from xml.etree.ElementTree import Element, iterparse
from zipfile import BadZipFile, ZipFile

from optbench.support.errors import InputError
from optbench.tabular.grid import UNSAVED, Grid, Row, check_size

LARGEST_UNPACKED = 300_000_000


def workbook_grids(path: Path, data: bytes) -> list[Grid]:
    """Return the visible sheets."""
    try:
        with ZipFile(io.BytesIO(data)) as book:
            if sum(part.file_size for part in book.infolist()) > LARGEST_UNPACKED:
                raise InputError(f"{path}: unpacked, a workbook may have at most {LARGEST_UNPACKED:,} bytes")
            return list(_sheets(path, book))
    except InputError:
        raise
    except (BadZipFile, LookupError, OSError, ValueError, SyntaxError, RuntimeError, EOFError, zlib.error):
        raise InputError(
            f"{path}: this is not an .xlsx workbook. From a spreadsheet, save it as CSV (UTF-8)."
        ) from None


def _sheets(path: Path, book: ZipFile) -> Iterator[Grid]:
    links = [dict(link.attrib) for link in _elements(book, "xl/_rels/workbook.xml.rels", "Relationship")]
    parts = {link["Id"]: posixpath.join("/xl", link["Target"]).lstrip("/") for link in links}
    shared = [parts[link["Id"]] for link in links if link["Type"].endswith("/sharedStrings")]
    strings = [_text(item) for part in shared for item in _elements(book, part, "si")]
    cells = 0
    for sheet in [dict(sheet.attrib) for sheet in _elements(book, "xl/workbook.xml", "sheet")]:
        if sheet.get("state", "visible") != "visible":
            continue
        rows, line = list[Row](), 0
        for row in _elements(book, parts[next(value for key, value in sheet.items() if key.endswith("}id"))], "row"):
            above, line = line, int(row.get("r", line + 1))
            own = Row.of(line, _cells(row, strings))
            rows += [Row(line, []), own] if line > above + 1 else [own]
            check_size(path, cells := cells + len(own.cells), len(rows))
        yield Grid(path, rows, sheet["name"])


def _elements(book: ZipFile, part: str, tag: str) -> Iterator[Element]:
    with book.open(part) as file:
        for _, element in iterparse(file):
            if element.tag.rpartition("}")[2] == tag:
                yield element
                element.clear()


def _text(item: Element) -> str:
    return "".join(piece.text or "" for piece in (*item.findall("{*}t"), *item.findall("{*}r/{*}t")))


def _cells(row: Element, strings: list[str]) -> list[str]:
    cells, column = list[str](), 0
    for cell in row:
        letters = cell.get("r", "").rstrip("0123456789")[:3]
        column = reduce(lambda k, letter: 26 * k + ord(letter) - 64, letters, 0) if letters else column + 1
        if text := _value(cell, strings):
            cells += [*[""] * (column - 1 - len(cells)), text]
    return cells


def _value(cell: Element, strings: list[str]) -> str:
    inside = {child.tag.rpartition("}")[2]: child for child in cell}
    kind, text = cell.get("t", "n"), inside["v"].text if "v" in inside else None
    if "is" in inside:
        return _text(inside["is"])
    if not text:
        return UNSAVED if "f" in inside and kind != "str" else ""
    if kind == "s":
        return strings[int(text)]
    if kind == "b":
        return "true" if text == "1" else "false"
    return number_text(float(text)) if kind == "n" else text


def number_text(value: float) -> str:
    """Write a number that a file holds as such. The last 0 keeps 1.234 from being taken for 1,234."""
    text = repr(float(value)).removesuffix(".0")
    return text + "0" if text[-4:-3] == "." and "e" not in text else text
