"""A report as an Excel workbook: a sheet for each section, and one for the data. Numbers are numbers; text is text."""

import io
import math
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from optbench.render.report import Report, Section
from optbench.render.table import Cell, Table
from optbench.render.text import Text, Words
from optbench.support.errors import InputError

MOST_ROWS, MOST_COLUMNS = 2**20, 2**14
_LINE_LENGTH = 140
"""A paragraph is cut into rows of so many letters, since the text of one cell would run off the screen."""
_BOLD = Font(name="Calibri", size=11, bold=True)
_LEFT, _RIGHT, _CENTRED = Alignment("left"), Alignment("right"), Alignment("centerContinuous")
_WHOLE_NUMBER = re.compile("[1-9][0-9]{0,14}")
_DECIMAL = re.compile(r"-?\d+(\.(?P<decimals>\d+))?(?P<exponent>[eE][-+]\d+)?")
_NOT_XML = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


def workbook(report: Report) -> bytes:
    assert report.data is not None
    widest = max(len(table.columns) for section in report.sections for table in section.tables)
    if len(report.data) >= MOST_ROWS or widest > MOST_COLUMNS:
        raise InputError(
            f"a sheet holds at most {MOST_ROWS:,} rows and {MOST_COLUMNS:,} columns. Use: run --format csv"
        )
    book = Workbook(write_only=True)
    for section in report.sections:
        opening = [report.title, report.conclusion] if section is report.sections[0] else []
        _Sheet(book, section.title).section(section, opening)
    _Sheet(book, report.data_name.capitalize()).data(report.data)
    book.save(file := io.BytesIO())
    return file.getvalue()


class _Sheet:
    def __init__(self, book: Any, title: str) -> None:
        self.sheet = book.create_sheet(title)
        # In print a sheet is one page wide, so that no row and no sentence is cut in two.
        self.sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        self.sheet.page_setup.fitToHeight = 0
        self.sheet.page_setup.orientation = "landscape"

    def section(self, section: Section, opening: list[Words]) -> None:
        for table in section.tables:
            self._widen([heading, *(row[k].text for row in table.rows)] for k, (_, heading) in enumerate(table.columns))
        self._lines([line for text in opening for line in _wrapped(text)], bold=True)
        self._paragraphs([*section.paragraphs, *([section.source.name] if section.source else [])])
        for table in section.tables:
            self._table(table)
        self._paragraphs(section.points)
        self._paragraphs([Text("Warning: ", warning) for warning in section.warnings])
        for listing in section.listings:
            self.sheet.append([self._cell(listing.title, bold=True)])
            self._lines(listing.text.splitlines())

    def data(self, frame: pd.DataFrame) -> None:
        self._widen([name, *frame[name].head(1000).astype(str).fillna("")] for name in frame)
        self.sheet.freeze_panes = "A2"
        self.sheet.auto_filter.ref = f"A1:{get_column_letter(len(frame.columns))}{len(frame) + 1}"
        self.sheet.append([self._cell(name, bold=True) for name in frame])
        for row in frame.astype(object).itertuples(index=False):
            self.sheet.append(
                [self._cell(value) if isinstance(value, str) and value else _number(value) for value in row]
            )

    def _table(self, table: Table) -> None:
        self.sheet.append([self._cell(table.title, bold=True)])
        if groups := table.groups():
            self.sheet.append([cell for group, span in groups for cell in self._group(group, span)])
        alignments = [None if k < table.stubs else _RIGHT for k in range(len(table.columns))]
        headings = zip((heading for _, heading in table.columns), alignments, strict=True)
        self.sheet.append([self._cell(heading, bold=True, alignment=alignment) for heading, alignment in headings])
        for row in (*table.rows, *table.foot):
            self.sheet.append([*map(self._label, row[: table.stubs]), *map(self._entry, row[table.stubs :])])
        if notes := [note for note in (table.caption, *table.all_notes) if note]:
            self._paragraphs(notes)
        else:
            self._lines([""])

    def _group(self, group: Words, span: int) -> list[Any]:
        """Centre a heading across its columns. Unlike merged cells, this leaves the columns free to be sorted."""
        alignment = _CENTRED if group else None
        return [self._cell(words, bold=True, alignment=alignment) for words in (group, *[""] * (span - 1))]

    def _label(self, cell: Cell) -> Any:
        """Store a size or a row's number as a number. As text, 1000 would be sorted before 200."""
        if _WHOLE_NUMBER.fullmatch(str(cell.text)):
            return self._cell(int(str(cell.text)), alignment=_LEFT)
        return self._cell(cell.text)

    def _entry(self, cell: Cell) -> Any:
        """Store the unrounded number behind a cell, and show it to the digits of the cell's text."""
        if cell.value is None or not (number := _DECIMAL.fullmatch(str(cell.text))):
            return self._cell(cell.text, cell.best, _RIGHT)
        entry = self._cell(float(cell.value), cell.best)
        decimals = "." + "0" * len(number["decimals"]) if number["decimals"] else ""
        entry.number_format = f"0{decimals}E+00" if number["exponent"] else f"0{decimals}"
        return entry

    def _cell(self, value: Words | float, bold: bool = False, alignment: Any = None) -> Any:
        content = _NOT_XML.sub(" ", str(value)) if isinstance(value, str | Text) else value
        cell = WriteOnlyCell(self.sheet, None if content == "" else content)
        if isinstance(cell.value, str):
            cell.data_type = "s"  # else =1+1 is a formula, and #N/A an error
            if cell.value[0] in "=+-@":
                cell.quotePrefix = True  # and it stays text when it is edited
        if bold:
            cell.font = _BOLD
        if alignment:
            cell.alignment = alignment
        return cell

    def _paragraphs(self, paragraphs: Sequence[Words]) -> None:
        for paragraph in paragraphs:
            self._lines(_wrapped(paragraph))

    def _lines(self, lines: Sequence[str], bold: bool = False) -> None:
        """Write each line in a row of its own, and leave a blank row after them."""
        for line in [*lines, ""] if any(lines) else lines:
            self.sheet.append([self._cell(line, bold)])

    def _widen(self, columns: Iterable[Sequence[Words]]) -> None:
        for k, texts in enumerate(columns, 1):
            column = self.sheet.column_dimensions[get_column_letter(k)]
            column.width = max(column.width, min(60, 2 + max(len(str(text)) for text in texts)))


def _wrapped(paragraph: Words) -> list[str]:
    return textwrap.wrap(str(paragraph), _LINE_LENGTH, break_long_words=False, break_on_hyphens=False)


def _number(value: Any) -> Any:
    """A sheet has no NaN and no infinity."""
    return None if value == "" or (isinstance(value, float) and not math.isfinite(value)) else value
