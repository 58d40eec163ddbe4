"""Tables as text and as Markdown."""

import math
import re
import textwrap
from functools import lru_cache, partial
from itertools import zip_longest
from operator import itemgetter
from urllib.parse import quote

from tabulate import tabulate

from optbench.render.table import Cell, Table
from optbench.render.text import Link, Part, Quoted, Script, Words, greek_name, parts_of

WIDTH = 100
_TABLE_WIDTH, _NARROWEST = 120, 24
"""A table of sentences aims at the first width, but breaks no text into lines shorter than the second."""
_GAP = 2
"""The spaces that tabulate puts between two columns. It also makes a column wider than its heading by as many."""
_FILLER = "\N{NO-BREAK SPACE}"
"""Widens a heading, since tabulate strips plain spaces."""


def wrapped(paragraph: str, width: int = WIDTH) -> str:
    return textwrap.fill(paragraph, width, break_on_hyphens=False, break_long_words=False)


def _grid(table: Table, rows: list[list[str]], headings: list[str], style: str) -> list[str]:
    """Return the line of headings, its rule, and the lines of the rows.

    tabulate takes 20 microseconds a cell, so it sets the headings above the widest cells alone.
    """
    alignment = ["left" if k < table.stubs else "right" for k in range(len(table.columns))]
    widths = [_width(k, rows, headings) for k in range(len(headings))]
    head = tabulate([["x" * width for width in widths]], headings, style, disable_numparse=True, colalign=alignment)
    *lines, sample = head.split("\n")
    sides = iter("<" if side == "left" else ">" for side in alignment)
    template = re.sub("x+", lambda cell: f"{{:{next(sides)}{len(cell[0])}}}", sample)
    return [*lines, *(template.format(*row) for row in rows)]


def _one_line(words: str) -> str:
    return words if words.isprintable() else "".join(c if c.isprintable() else " " for c in words)


def spelled(words: Words, encoding: str) -> str:
    """Spell out a Greek letter that the encoding lacks."""
    line = _one_line(str(words))
    return line if line.isascii() else "".join(c if c.encode(encoding, "ignore") else greek_name(c) or c for c in line)


def text_table(table: Table, encoding: str = "utf-8") -> str:
    written = partial(spelled, encoding=encoding)
    rows = [[spelled(cell.printed, encoding).strip() for cell in row] for row in table.rows]
    if table.has_sentences:
        rows = _with_wrapped_stubs(rows, [str(heading) for _, heading in table.columns], table.stubs)
    foot = [[written(cell.printed) for cell in row] for row in table.foot]
    groups = [(written(group), span) for group, span in table.groups()]
    headings = _widened([written(heading) for _, heading in table.columns], groups, rows + foot, table.stubs)
    grid_lines = _grid(table, rows + foot, headings, "simple")
    grid_lines[0] = grid_lines[0].replace(_FILLER, " ")
    if foot:
        grid_lines.insert(-len(foot), grid_lines[1])

    lines = [wrapped(written(table.title), max(WIDTH, len(grid_lines[1])))]
    if table.caption:
        lines.append(wrapped(written(table.caption)))
    lines.append("")
    if groups:
        lines.append(_group_line(groups, [len(rule) for rule in grid_lines[1].split()], table.stubs))
    lines += grid_lines
    if table.notes:
        lines += ["", *(wrapped(written(note)) for note in table.notes)]
    return "\n".join(line.rstrip() for line in lines).strip("\n")


def _width(column: int, rows: list[list[str]], headings: list[str]) -> int:
    return max([len(headings[column]) + _GAP, *map(len, map(itemgetter(column), rows))])


def _with_wrapped_stubs(rows: list[list[str]], headings: list[str], stubs: int) -> list[list[str]]:
    """Break the texts of the widest stubs into lines, no more than the width of a terminal asks."""
    widths = [_width(k, rows, headings) for k in range(len(headings))]
    room = _TABLE_WIDTH - sum(widths[stubs:]) - _GAP * (len(widths) - 1)
    fitting = (most for most in range(room, _NARROWEST, -1) if sum(min(most, own) for own in widths[:stubs]) <= room)
    most = next(fitting, _NARROWEST)
    lines = ([*(wrapped(words, most).split("\n") for words in row[:stubs]), *zip(row[stubs:])] for row in rows)
    return [list(line) for cells in lines for line in zip_longest(*cells, fillvalue="")]


def _widened(headings: list[str], groups: list[tuple[str, int]], rows: list[list[str]], stubs: int) -> list[str]:
    """Pad the headings of each group until the group's own heading fits above them."""
    headings, first = list(headings), 0
    for group, span in groups:
        widths = {k: _width(k, rows, headings) for k in range(first, first + span)}
        lacking = len(group) - sum(widths.values()) - _GAP * (span - 1)
        if lacking > 0:
            for k, width in widths.items():
                pad = str.ljust if k < stubs else str.rjust
                headings[k] = pad(headings[k], width - _GAP + math.ceil(lacking / span), _FILLER)
        first += span
    return headings


def _group_line(groups: list[tuple[str, int]], widths: list[int], stubs: int) -> str:
    """Write each group's heading across its columns, with dashes to show how far it reaches."""
    parts, first = [], 0
    for group, span in groups:
        width = sum(widths[first : first + span]) + _GAP * (span - 1)
        if group and span > 1:
            parts.append(f" {group} ".center(width, "-") if len(group) + 2 <= width else group.center(width))
        else:
            parts.append(group.ljust(width) if first < stubs else group.rjust(width))
        first += span
    return (" " * _GAP).join(parts)


@lru_cache(4096)
def escaped(words: Words) -> str:
    """Write text so that it stays text in Markdown."""
    return "".join(map(_markdown_part, parts_of(words)))


def _markdown_part(part: Part) -> str:
    if isinstance(part, Script):
        return f"<{part.place}>{escaped(part.text)}</{part.place}>"
    if isinstance(part, Quoted):
        return escaped(part.value)
    if isinstance(part, Link):
        return f"[{escaped(part.label)}]({quote(part.file)})"
    return re.sub(r"[\\`*_|<\[\]$~&]", r"\\\g<0>", _one_line(str(part)))


def markdown_table(table: Table) -> str:
    """Markdown has one row of headings and no merged cells.

    So a group's heading stands above the first of its columns, and the columns' own headings follow as a row in bold.
    """
    headings = [heading for _, heading in table.columns]
    rows = [*table.rows, *table.foot]
    if groups := table.groups():
        rows.insert(0, [Cell(heading if group else "", best=True) for group, heading in table.columns])
        first = 0
        for group, span in groups:
            if group:
                headings[first : first + span] = [group] + [""] * (span - 1)
            first += span
    grid = "\n".join(
        _grid(table, [list(map(_markdown_cell, row)) for row in rows], list(map(escaped, headings)), "pipe")
    )
    title = f"### {escaped(table.title)}" if table.title else ""
    return "\n\n".join(filter(None, [title, escaped(table.caption), grid, *map(escaped, table.all_notes)]))


def _markdown_cell(cell: Cell) -> str:
    words = escaped(cell.printed).strip()
    return f"**{words}**" if cell.best and words else words
