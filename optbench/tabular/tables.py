"""A grid as tables, each with its captions, its header and its rows of results."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from optbench.results.columns import COLUMNS
from optbench.support.wording import folded
from optbench.tabular import vocabulary
from optbench.tabular.cells import has_figure, is_value, parts
from optbench.tabular.delimited import is_comment
from optbench.tabular.grid import UNSAVED, Grid, Row

_COMMENT = ("# ", "% ")


@dataclass(eq=False)
class GridTable:
    grid: Grid
    captions: list[str]
    """The lines between the table before and this one."""
    header: list[Row]
    """It is empty for a bare matrix."""
    rows: list[Row] = field(default_factory=list)
    """A row of one cell among them is a remark, the heading of a section, or a name that stands between its rows."""
    notes: list[str] = field(default_factory=list)
    """The lines below it."""
    name: str = ""
    """What `--sheet` calls it."""

    @property
    def place(self) -> str:
        return f"{self.grid.name}:{(self.header or self.rows)[0].line}"

    @cached_property
    def is_saved_runs(self) -> bool:
        """Whether optbench wrote it."""
        return bool(self.header) and tuple(self.header[-1].cells[:5]) == COLUMNS[:5]

    def is_saved(self, row: Row) -> bool:
        """Tell whether optbench wrote a row. Then it is a run, even if its problem is called Mean or Total."""
        return self.is_saved_runs and row[4].lower() in ("true", "false")


def tables_of(grid: Grid) -> list[GridTable]:
    tables, waiting = list[GridTable](), list[Row]()
    for row in grid.rows:
        last = tables[-1] if tables else None
        if not (last or GridTable(grid, [], waiting[-1:])).is_saved(row) and not _is_results(row, last, waiting):
            waiting.append(row)
            continue
        above, header = _header([each for each in waiting if each.cells], row, is_first=not last)
        captions = [" ".join(filter(None, each.cells)) for each in above]
        if not last:
            tables.append(GridTable(grid, captions, header))
        elif not header:
            last.rows += [each for each in above if not is_comment(each[0])]
        elif captions or _cells(header) != _cells(last.header):
            last.notes = captions
            is_continued = all(re.search(r"^\W*continued|\(continued\)$", text, re.IGNORECASE) for text in captions)
            tables.append(GridTable(grid, last.captions if is_continued else captions, header))
        tables[-1].rows.append(row)
        waiting = []
    if tables:
        tables[-1].notes = [" ".join(row.cells) for row in waiting if row.cells]
    for k, table in enumerate(tables, 1):
        table.name = f"{grid.sheet} table {k}".strip() if len(tables) > 1 else grid.sheet
    return [half for table in tables for half in _halves(table)]


def _cells(rows: list[Row]) -> list[list[str]]:
    return [row.cells for row in rows]


def _is_results(row: Row, last: GridTable | None, waiting: list[Row]) -> bool:
    if len(row.cells) < 2 or row[0].startswith(_COMMENT) or (last and row.cells in _cells(last.header)):
        return False
    above = next((each for each in reversed(waiting) if each.cells), None)
    figures = row.cells[1:] if last or sum(map(bool, row.cells)) > 1 else []
    if has_figure(figures) or UNSAVED in figures or (above and not last and has_figure(row.cells[:1])):
        heads_problems = vocabulary.meaning(row[0]) == "problem" and folded(row[0]) not in ("test", "case", "benchmark")
        return not (heads_problems and (above or not last)) and not (above and _are_sizes(row, above))
    headings = [cell for cell in row.cells if not is_value(cell) and cell != "x0"]
    if not any(row.cells[:-1]) and not is_value(row.cells[-1]):  # a centred title
        return False
    if any(vocabulary.meaning(cell) not in (None, "f", "solved") for cell in headings):
        return False
    is_all_marks = all(is_value(cell) for cell in row.cells[1:][-2:] if cell)
    has_an_outcome = any(vocabulary.status(cell) for cell in row.cells[1:] if len(cell) > 1)
    return bool((last and not waiting) or ((last or above) and (is_all_marks or has_an_outcome)))


def _are_sizes(row: Row, above: Row) -> bool:
    """Tell whether a row of whole numbers goes on with the header, as sizes that repeat under each solver do."""
    first = next((k for k, cell in enumerate(row.cells) if has_figure([cell])), len(row.cells))
    sizes, groups = row.cells[first:], len(set(filter(None, above.cells[first:])))
    if not first or not groups or not all(map(str.isdecimal, sizes)):
        return False
    own, stubs = sizes[: len(sizes) // groups], filter(None, row.cells[:first])
    is_unnamed = all(vocabulary.meaning(cell) or vocabulary.NUMBERING.fullmatch(folded(cell)) for cell in stubs)
    return is_unnamed and len(own) > 1 and own * groups == sizes and own == sorted(set(own), key=int)


def _header(rows: list[Row], first: Row, is_first: bool) -> tuple[list[Row], list[Row]]:
    """Split the rows above some results into titles and header. The heading of a section stays behind the header."""
    end = max((k + 1 for k, row in enumerate(rows) if len(row.cells) > 1), default=0)
    end += bool(end and rows[end:] and _heads_the_rows(rows[end]))
    if not end or len(rows) - end > 3:
        return rows, []
    if (lowest := rows[end - 1])[0].startswith(_COMMENT):
        if not is_first or has_figure(lowest.cells):
            return [row for row in rows if len(row.cells) == 1], []
        rows[end - 1] = lowest.having(0, lowest[0][2:].strip())
    begin = end - 1
    while begin and end - begin < 4 and _groups(rows[begin - 1], rows[begin:end], first):
        begin -= 1
    return rows[:begin], rows[begin:]


def _heads_the_rows(row: Row) -> bool:
    """pandas puts the heading of the first column on a line of its own, below the others."""
    return vocabulary.meaning(row[0]) in ("problem", "algorithm", "n")


def _groups(upper: Row, lower: list[Row], first: Row) -> bool:
    """Tell whether a row belongs to the header below it, and is not a title that happens to hold a separator."""
    is_title = upper[0].startswith("# ") or re.match(r"tab(le|\.)", folded(upper[0]))
    if is_title or not 1 < len(upper.cells) <= max(len(row.cells) for row in (first, *lower)):
        return False
    headings = [folded(cell) for cell in lower[0].cells if cell]
    roles = {vocabulary.meaning(cell) for row in lower for cell in row.cells}
    if {"problem", "algorithm"} <= roles and len(set(headings)) == len(headings):
        return False
    has_gaps = any(cell and not any(row[k] for row in lower) for k, cell in enumerate(first.cells))
    repeats = len({vocabulary.meaning(cell, True) or cell for cell in headings}) < len(headings)
    names_problems = "problem" not in roles and "problem" in map(vocabulary.meaning, upper.cells)
    is_all_metrics = all(vocabulary.meaning(part, True) for cell in lower[0].cells[1:] if cell for part in parts(cell))
    is_full = is_all_metrics and len(upper.cells) == len(first.cells)
    return has_gaps or repeats or not upper[0] or names_problems or is_full


def _halves(table: GridTable) -> Iterator[GridTable]:
    """Move the headings of sections from the header to the rows, and part the tables that stand side by side."""
    sections = [row for row in table.header if len(row.cells) == 1 and not _heads_the_rows(row)]
    table = replace(table, header=[row for row in table.header if row not in sections], rows=[*sections, *table.rows])
    for row in table.header:
        starts = [k for k, cell in enumerate(row.cells) if vocabulary.heads_problems(cell)]
        are_alike = len({vocabulary.meaning(row[k]) and folded(row[k]) for k in starts}) == 1
        if len(starts) > 1 and are_alike and all(b - a > 1 + starts[0] for a, b in pairwise(starts)):
            for begin, end in pairwise([*(k - starts[0] for k in starts), None]):
                header, rows = ([Row.of(r.line, r.cells[begin:end]) for r in own] for own in (table.header, table.rows))
                if any(len(own.cells) > 1 for own in rows):
                    yield replace(table, header=header, rows=[own for own in rows if own.cells])
            return
    yield table
