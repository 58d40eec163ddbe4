"""The first step: from the bytes of a file to its grids, whatever its format and its encoding."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from optbench.support.errors import InputError
from optbench.support.folders import is_packaged
from optbench.support.user_files import decoded, read_at_most
from optbench.tabular import markup, records
from optbench.tabular.delimited import delimited_rows, find_separator
from optbench.tabular.grid import Grid, Row, check_size
from optbench.tabular.hints import NO_HINTS, Hints
from optbench.tabular.spaced import is_ruled, spaced_rows
from optbench.tabular.workbook import workbook_grids

LARGEST = 200_000_000
"""The most bytes that a table or a data file may have."""
SUFFIXES = (
    ".csv", ".tsv", ".txt", ".dat", ".out", ".log", ".table", ".md", ".org", ".tex", ".xls", ".xlsx", ".xlsm", ".ods",
    ".json", ".jsonl", ".mat", ".pdf",
)  # fmt: skip
_ADVICE = "From a spreadsheet, save it as .xlsx or as CSV (UTF-8)."


def read_grids(path: Path, hints: Hints = NO_HINTS) -> list[Grid]:
    data = read_at_most(path, LARGEST, str(path), if_missing="")
    if is_pdf(data):
        from optbench.tabular.pdf.document import chosen_table

        table = chosen_table(path, data, hints)
        rows = [Row.of(line, cells) for line, cells in enumerate(table.rows(), 1)]
        return [_without_rows(Grid(path, rows, table.name, decimal=""), hints.skipped(path.name, table.name))]
    if hints.page:
        raise InputError(f"--page goes with a PDF, but {path} is none")
    if grids := binary_grids(path, data):
        return [_without_rows(grid, hints.skipped(path.name, grid.sheet)) for grid in grids]
    text = markup.without_julia_margin(text_of(path, data, hints.encoding))
    if spans := hints.skipped(path.name):
        text = "\n".join("" if any(k in span for span in spans) else line for k, line in enumerate(text.split("\n"), 1))
    if records.is_perprof(path, text):
        return [records.perprof_grid(path, text, hints.solved)]
    if records.is_json(text):
        return [records.json_grid(path, text)]
    if markup.is_latex(text):
        return [Grid(path, list(markup.latex_rows(text)))]
    if markup.has_bars(text):
        return [Grid(path, list(markup.barred_rows(text)))]
    if not is_ruled(text) and (separator := find_separator(text)):
        return [delimited_grid(path, text, separator)]
    return [Grid(path, list(spaced_rows(text, str(path), hints)))]


def is_pdf(data: bytes) -> bool:
    return data.lstrip().startswith(b"%PDF-")


def _without_rows(grid: Grid, spans: list[range]) -> Grid:
    return replace(grid, rows=[row for row in grid.rows if not any(row.line in span for span in spans)])


def binary_grids(path: Path, data: bytes) -> list[Grid]:
    """Return the grids of a workbook or a .mat file, and none for any other file."""
    if data.startswith(b"PK\x03\x04"):
        return workbook_grids(path, data)
    return records.mat_grids(path, data) if data.startswith(b"MATLAB ") else []


def delimited_grid(path: Path, text: str, separator: str) -> Grid:
    return Grid(path, delimited_rows(text, separator, str(path)), decimal="." if separator in ", " else "")


def text_of(path: Path, data: bytes, encoding: str = "") -> str:
    """The cells are counted in the bytes, so that too large a table is refused before it fills the memory."""
    if len(data) > 1_000_000:
        lines = max(data.count(b"\n"), data.count(b"\r"))
        check_size(path, lines + max(data.count(separator) for separator in b",;\t|&"), lines)
        chunks = (np.frombuffer(data[k : k + (1 << 22)], np.uint8) == ord(" ") for k in range(0, len(data), 1 << 22))
        check_size(path, lines + sum(int(np.count_nonzero(spaces[1:] > spaces[:-1])) for spaces in chunks))
    text = decoded(data, str(path), _ADVICE, encoding or "utf-8" * is_packaged(path)).rstrip(
        "\x1a\n"
    )  # some programs end a text with this mark
    if not text.strip():
        raise InputError(f"{path}: the file is empty")
    return text
