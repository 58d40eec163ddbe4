"""All the tables of a PDF, and the one that the user means."""

import logging
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

import pypdfium2

from optbench.support.errors import InputError
from optbench.support.wording import counted, folded, listed
from optbench.tabular.hints import Hints, Question, Unsettled, answer
from optbench.tabular.pdf.blocks import CAPTION, blocks
from optbench.tabular.pdf.cells import BodyLine, grid_of, with_names
from optbench.tabular.pdf.pages import defect, faces

log = logging.getLogger(__name__)

MOST_PAGES = 1000
LEAST_ROWS = 2
_OTHERWISE = "Type the table into a spreadsheet, or ask the authors for its file."


@dataclass
class PdfTable:
    pages: list[int]
    caption: str
    head: list[list[str]]
    body: list[BodyLine]
    name: str = ""
    """What tells it from the others on its first page."""

    def rows(self) -> list[list[str]]:
        return [*([[self.caption]] if self.caption else []), *self.head, *with_names(self.body)]

    @property
    def size(self) -> int:
        return sum(line.has_figures for line in self.body)

    @property
    def number(self) -> str:
        return found[2] if (found := CAPTION.match(self.caption)) else ""

    def continues(self, earlier: "PdfTable", opens_its_page: bool) -> bool:
        """It has the same number, or else it has no number and no other headings."""
        if len(self.body[0].cells) != len(earlier.body[0].cells) or self.pages[0] - earlier.pages[-1] > 1:
            return False
        has_its_headings = not self.head or self.head[-1] == earlier.head[-1]
        if self.number:
            return self.number == earlier.number and has_its_headings and self.head[:-1] in ([], earlier.head[:-1])
        return opens_its_page and self.head in ([], earlier.head)

    def __str__(self) -> str:
        pages = f"page {self.pages[0]}" if len(self.pages) == 1 else f"pages {self.pages[0]} to {self.pages[-1]}"
        title = self.caption or " ".join(dict.fromkeys(cell for row in self.head for cell in row))
        return f"{pages}, {counted(self.size, 'row')}: {title[:70]}"


def chosen_table(path: Path, data: bytes, hints: Hints) -> PdfTable:
    """Return the table that --page and --sheet name, or the only one."""
    try:
        with pypdfium2.PdfDocument(data) as document:
            if len(document) > MOST_PAGES or hints.page > len(document):
                limit = f"at most {MOST_PAGES:,} can be read" if len(document) > MOST_PAGES else f"no page {hints.page}"
                raise InputError(f"{path}: it has {counted(len(document), 'page')}, so {limit}")
            tables, defects = _tables(document)
    except pypdfium2.PdfiumError as error:
        raise InputError(f"{path}: this PDF cannot be opened. It is damaged, or needs a password. ({error})") from None
    found = [table for table in tables if hints.page in (0, *table.pages)]
    if not found:
        causes = [
            f"{'Page' if len(pages) == 1 else 'Pages'} {listed(pages, 6)}: {cause}, so the figures cannot be trusted."
            for cause, all_pages in defects.items()
            if (pages := [page for page in all_pages if hints.page in (0, page)])
        ]
        others = [f"There are tables on page {listed(dict.fromkeys(own.pages[0] for own in tables), 20)}."] * bool(
            tables
        )
        where = f" on page {hints.page}" * bool(hints.page)
        raise InputError(" ".join([f"{path}: no table can be read{where}.", *causes, *others, _OTHERWISE]))
    found = [table for table in found if table.pages[0] == hints.page] or found
    names = list(map(folded, hints.all("sheet")))
    if not (named := [table for table in found if not names or table.name in names]):
        raise InputError(f"--sheet: the tables there are called {listed(dict.fromkeys(own.name for own in found))}")
    if len(named) > 1:
        shares = [sum(other.pages[0] == table.pages[0] for other in tables) > 1 for table in named]
        answers = [
            answer(str(table), ("page", str(table.pages[0])), *[("sheet", table.name)] * is_shared)
            for table, is_shared in zip(named, shares, strict=True)
        ]
        raise Unsettled([Question(f"{path}: Which table is meant?", answers)])
    (table,) = named
    for other in tables:
        if other is not table and other.number == table.number != "":
            log.warning(f"{path}: another part of this table, with other columns, is not read: {other}")
    return table


def _tables(document: pypdfium2.PdfDocument) -> tuple[list[PdfTable], dict[str, list[int]]]:
    """Return the tables, and the pages that have each defect."""
    tables: list[PdfTable] = []
    defects = defaultdict(list)
    for number, page in enumerate(document, 1):
        if cause := defect(page):
            defects[cause].append(number)
            continue
        for block in (block for face in faces(page) for block in blocks(face)):
            table = PdfTable([number], block.caption, *grid_of(block))
            if tables and table.continues(tables[-1], block.opens):
                tables[-1].pages = sorted({*tables[-1].pages, number})
                tables[-1].body += table.body
            elif table.head:
                tables.append(table)
    tables = [table for table in tables if table.size >= LEAST_ROWS]
    for k, table in enumerate(tables):
        table.name = f"table {sum(other.pages[0] == table.pages[0] for other in tables[: k + 1])}"
    return tables, defects
