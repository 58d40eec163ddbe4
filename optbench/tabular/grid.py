"""Rows of cells, whatever file they came from."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from optbench.support.errors import InputError

MOST_CELLS, MOST_ROWS = 20_000_000, 5_000_000
UNSAVED = "(a formula with no saved value)"
"""The text of such a cell of a workbook."""


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    cells: list[str]
    """Without spaces around them, and without the empty ones at the end. A row with none is a gap between tables."""
    is_blank_line: bool = False
    """It has not even empty cells."""

    @classmethod
    def of(cls, line: int, cells: Iterable[str]) -> "Row":
        stripped = [cell.strip() for cell in cells]
        while stripped and not stripped[-1]:
            stripped.pop()
        return cls(line, stripped)

    def __getitem__(self, k: int) -> str:
        return self.cells[k] if k < len(self.cells) else ""

    def having(self, k: int, cell: str) -> "Row":
        return Row(self.line, [*self.cells[:k], cell, *self.cells[k + 1 :]])


@dataclass(frozen=True, eq=False)
class Grid:
    """A text file, or one sheet of a workbook. A title or a note is a row of one cell."""

    path: Path
    rows: list[Row]
    sheet: str = ""
    decimal: str = "."
    """The decimal mark to assume where no cell shows it, or nothing if the format has none of its own."""

    @property
    def name(self) -> str:
        return f"{self.path} [{self.sheet}]" if self.sheet else str(self.path)

    def error(self, row: Row, cause: str) -> InputError:
        return InputError(f"{self.name}:{row.line}: {cause}")


def check_size(shown: object, cells: int, rows: int = 0) -> None:
    if cells > MOST_CELLS or rows > MOST_ROWS:
        raise InputError(f"{shown}: a table may have at most {MOST_CELLS:,} cells and {MOST_ROWS:,} rows")
