"""From the lines of a table to its rows and columns."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from optbench.tabular import vocabulary
from optbench.tabular.cells import are_words, has_figure
from optbench.tabular.pdf.blocks import Block, TextLine, has_figures, is_figure
from optbench.tabular.pdf.pages import Phrase

Span = tuple[float, float]


@dataclass
class BodyLine:
    cells: list[str]
    has_figures: bool
    is_under_a_rule: bool


def grid_of(block: Block) -> tuple[list[list[str]], list[BodyLine]]:
    """Return the rows of headings, with a heading in each column that it spans, and the other lines."""
    head, body = list(block.head), list(block.body)
    columns = _columns(body)
    while len(head) > 1 and _is_in_the_margin(head[-1], columns, block):
        body.insert(0, head.pop())
    lines = []
    for above, line in pairwise([head[-1] if head else body[0], *body]):
        ruled = any(above[0].y < rule.y < line[0].y and rule.left < columns[0][1] for rule in block.rules)
        is_a_row = has_figures(line) or 2 * len(line) > len(columns) + 1  # its failures may have any marks
        lines.append(BodyLine(_placed(line, columns), is_a_row, ruled))
    has_words = [are_words(line.cells[k] for line in lines if line.has_figures) for k in range(len(columns))]
    for own, row in zip(body, lines, strict=True):
        if len(own) == 1 and not has_words[row.cells.index(own[0].text)] and not is_figure(own[0].text):
            row.cells = [own[0].text] + [""] * (len(columns) - 1)  # the heading of a section, which may be centred
    return _headings(head, columns, has_words), lines


def _is_in_the_margin(line: TextLine, columns: list[Span], block: Block) -> bool:
    """Tell whether the last line above the figures is a name, a section's heading or a row of failures."""
    above = block.head[0][0].y
    is_under_a_rule = any(above < rule.y < line[0].y and rule.left < columns[0][1] for rule in block.rules)
    is_over_a_rule = any(line[0].y < rule.y < block.body[0][0].y for rule in block.rules)
    return (len(line) <= 2 or has_figure(phrase.text for phrase in line)) and is_under_a_rule and not is_over_a_rule


def _columns(body: list[TextLine]) -> list[Span]:
    """Take the columns from the lines with the usual number of cells. Other lines can only add columns."""
    rows = [line for line in body if has_figures(line)]
    lengths = Counter(map(len, rows))
    usual = max(lengths, key=lambda length: (lengths[length], length))
    phrases = [phrase for line in rows if len(line) == usual for phrase in line]
    columns = _overlapping([(phrase.left, phrase.right) for phrase in phrases])
    others = [(phrase.left, phrase.right) for line in body for phrase in line if not _touched(phrase, columns)]
    inside = [span for span in others if span[1] < columns[0][0] or any(span[0] == p.left for row in rows for p in row)]
    return sorted(columns + _overlapping(inside))


def _overlapping(spans: list[Span]) -> list[Span]:
    merged: list[Span] = []
    for left, right in sorted(spans):
        if merged and left < merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], right)
        else:
            merged.append((left, right))
    return merged


def _touched(phrase: Phrase, columns: list[Span]) -> list[int]:
    return [k for k, (left, right) in enumerate(columns) if phrase.left < right and left < phrase.right]


def _nearest(phrase: Phrase, columns: list[Span]) -> int:
    def distance(k: int) -> float:
        return max(columns[k][0], phrase.left) - min(columns[k][1], phrase.right)

    return min(range(len(columns)), key=distance)


def _placed(line: TextLine, columns: list[Span]) -> list[str]:
    cells = [""] * len(columns)
    for phrase in line:
        touched = _touched(phrase, columns)
        is_a_section = len(line) == 1 and touched != [_nearest(phrase, columns)]
        k = 0 if is_a_section else touched[0] if touched else _nearest(phrase, columns)
        cells[k] = f"{cells[k]} {phrase.text}".strip()
    return cells


def _headings(head: list[TextLine], columns: list[Span], has_words: list[bool]) -> list[list[str]]:
    """Go up from the lowest line. A heading that has none below it, or wraps over names, moves to the lowest row."""
    rows: list[list[str]] = []
    for line in reversed(head):
        below = [tuple(row[k] for row in rows if row[k]) for k in range(len(columns))]
        row = [""] * len(columns)
        for phrase in line:
            span = _spanned(phrase, line, columns, below, row, has_words)
            k = span[0]
            if rows and len(span) == 1 and (not below[k] or has_words[k]):
                rows[0][k] = f"{phrase.text} {rows[0][k]}".strip()
            else:
                for k in span:
                    row[k] = f"{row[k]} {phrase.text}".strip()
        rows.append(row)
    return [row for row in reversed(rows) if any(row)]


def _spanned(
    phrase: Phrase,
    line: TextLine,
    columns: list[Span],
    below: list[tuple[str, ...]],
    taken: list[str],
    has_words: list[bool],
) -> range:
    """Return the most columns that a heading is centred over, of which no two have the same headings below it."""
    nearest = _nearest(phrase, columns)
    others = {_nearest(other, columns) for other in line if other is not phrase}
    is_free = [
        bool(own) and not (taken[k] or has_words[k] or k in others or vocabulary.meaning(own[0]) == "n")
        for k, own in enumerate(below)
    ]
    spans = [range(i, j + 1) for i in range(nearest + 1) for j in range(max(nearest, i + 1), len(columns))]
    spans = [own for own in spans if all(is_free[k] for k in own) and len({below[k] for k in own}) == len(own)]

    def offset(span: range) -> float:
        """In widths of a column."""
        left, right = columns[span[0]][0], columns[span[-1]][1]
        return abs(phrase.centre - (left + right) / 2) / ((right - left) / (len(span) - 0.4))

    centred = sorted((span for span in spans if offset(span) < 0.45), key=offset)
    centred = [span for span in centred if span[0] + span[-1] == centred[0][0] + centred[0][-1]]
    from_its_left = [span for span in spans if span[0] == nearest and len(set(below)) < len(below)]
    return max(
        centred or from_its_left, key=lambda span: (len(span), -offset(span)), default=range(nearest, nearest + 1)
    )


def with_names(lines: list[BodyLine]) -> list[list[str]]:
    """Give a centred or wrapped name to all its rows. A column whose names do not show their rows is left as it is."""
    rows = [line for line in lines if line.has_figures and not any(map(vocabulary.is_summary, line.cells[:2]))]
    full = next((k for k in range(len(lines[0].cells)) if all(row.cells[k] for row in rows)), 0)
    runs = [line for line in lines if not line.has_figures or any(line is row for row in rows)]
    for k in reversed(range(full)):
        groups = list(_groups(runs, range(k + 1, full + 1)))
        places = [[i for i, line in enumerate(group) if line.cells[k]] for group in groups]
        if all(own and _are_together(own, group) for own, group in zip(places, groups, strict=True)):
            for group in groups:
                name = _joined([line.cells[k] for line in group])
                for line in group:
                    line.cells[k] = name * line.has_figures
    if not full or are_words(row.cells[full] for row in rows):
        _join_wrapped(runs)
    return [line.cells for line in lines if any(line.cells)]


def _are_together(places: list[int], group: list[BodyLine]) -> bool:
    """The lines of one name follow each other, though a row of figures may stand half a line between two."""
    return all(b - a == 1 or (b - a == 2 and not group[a].has_figures) for a, b in pairwise(places))


def _groups(lines: list[BodyLine], inner: Sequence[int]) -> Iterator[list[BodyLine]]:
    """Cut at each rule, unless every row has one, and wherever the sizes or the methods begin again."""
    rows = [line for line in lines if line.has_figures]
    follows_rules = any(line.is_under_a_rule for line in lines[1:]) and not all(row.is_under_a_rule for row in rows[1:])
    group: list[BodyLine] = []
    seen: list[list[str]] = []
    for line in lines:
        key = [line.cells[k] for k in inner]
        falls = bool(seen) and key[0].isdecimal() and seen[-1][0].isdecimal() and int(key[0]) < int(seen[-1][0])
        if seen and ((follows_rules and line.is_under_a_rule) or (line.has_figures and (key in seen or falls))):
            yield group
            group, seen = [], []
        group.append(line)
        seen += [key] * line.has_figures
    yield group


def _join_wrapped(lines: list[BodyLine]) -> None:
    """Where each row has its own name, a line of text may be the rest of the name above it."""
    for above, line in pairwise(lines):
        filled = [k for k, cell in enumerate(line.cells) if cell]
        if above.has_figures and len(filled) == 1 and not line.is_under_a_rule:
            name, rest = above.cells[k := filled[0]], line.cells[k]
            if name and (rest[0].islower() or name.endswith(("-", "&", " and", "Extended", "Generalized"))):
                above.cells[k], line.cells[k] = _joined([name, rest]), ""


def _joined(pieces: list[str]) -> str:
    return " ".join(filter(None, pieces)).replace("- ", "-")
