"""The tables of a page: runs of lines with figures, with the lines of headings above them and their captions."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from optbench.tabular.cells import has_figure, is_value
from optbench.tabular.pdf.pages import Face, Phrase, lines_of

TextLine = list[Phrase]

CAPTION = re.compile(r"tab(le|\.)\s*\(?([A-Z]?[\d.]*\d|[IVX]+\b)", re.IGNORECASE)
PROSE_WORDS = 7
"""A phrase of so many words is a sentence, and no cell."""
LARGEST_GAP = 2.8
"""The largest distance of two lines of one table, in ems."""
MOST_LINES_BETWEEN, MOST_HEADING_LINES = 3, 6


@dataclass(frozen=True)
class Block:
    caption: str
    head: list[TextLine]
    body: list[TextLine]
    rules: list[Phrase]
    em: float
    opens: bool
    """Nothing but its caption and a running head stands above it, so it may continue another."""


def is_figure(text: str) -> bool:
    """A bound such as ≥2000 stands where a figure does."""
    return is_value(text.lstrip("<>≥≤ ").rstrip("*%")) or text in ("*", "**", "***", "∞")


def has_figures(line: TextLine) -> bool:
    figures = sum(is_figure(phrase.text) for phrase in line)
    return figures >= 2 and 2 * figures >= len(line) - 1 and not any(map(_is_prose, line))


def _is_prose(phrase: Phrase) -> bool:
    return len(re.findall(r"[^\W\d]{2,}", phrase.text)) >= PROSE_WORDS or bool(CAPTION.match(phrase.text))


def blocks(face: Face) -> Iterator[Block]:
    for region in _regions(face):
        lines = lines_of(region, face.em)
        floor = 0
        for first, last in _runs(lines, face.em):
            top = first
            while top > floor and first - top < MOST_HEADING_LINES and _follows(lines[top - 1], lines[top], face.em):
                top -= 1
            body = lines[first : last + 1]
            left, right = min(line[0].left for line in body), max(line[-1].right for line in body)
            rules = [rule for rule in face.rules if rule.left < right and rule.right > left]
            top += _above_the_frame(lines[top:first], lines[first][0].y, rules, right - left, face.em)
            caption, begins = _caption(lines, floor, top, last)
            yield Block(caption, lines[top:first], body, rules, face.em, opens=begins <= 2 and not floor)
            floor = last + 1


def _regions(face: Face) -> Iterator[list[Phrase]]:
    """Yield the whole page or, if it has two columns, what spans both and then each column."""
    left, right = min(phrase.left for phrase in face.phrases), max(phrase.right for phrase in face.phrases)
    middle, width = (left + right) / 2, right - left

    def crosses(phrase: Phrase) -> bool:
        return phrase.left < middle - face.em / 2 and phrase.right > middle + face.em / 2

    prose = [phrase for phrase in face.phrases if _is_prose(phrase) and phrase.right - phrase.left > 0.35 * width]
    in_a_column = [phrase.y for phrase in prose if not crosses(phrase)]
    if len(in_a_column) < max(5, len(prose) / 2):
        yield face.phrases
        return
    wide = sorted(phrase.y for phrase in (*face.rules, *face.phrases) if crosses(phrase))
    bands = [(a, b) for a, b in pairwise(wide) if not any(a < y < b for y in in_a_column)]
    sides: dict[bool | None, list[Phrase]] = {None: [], False: [], True: []}
    for phrase in face.phrases:
        spans = crosses(phrase) or any(a - face.em / 3 < phrase.y < b + face.em / 3 for a, b in bands)
        sides[None if spans else phrase.centre > middle].append(phrase)
    yield from sides.values()


def _follows(upper: TextLine, lower: TextLine, em: float) -> bool:
    return lower[0].y - upper[0].y < LARGEST_GAP * em and not any(map(_is_prose, (*upper, *lower)))


def _runs(lines: list[TextLine], em: float) -> Iterator[tuple[int, int]]:
    """Yield the first and the last line of each run. A few lines with no figures, such as names, may stand in it."""
    runs: list[list[int]] = []
    for k in (k for k, line in enumerate(lines) if has_figures(line)):
        between = lines[runs[-1][-1] : k + 1] if runs else []
        if 0 < len(between) <= MOST_LINES_BETWEEN + 2 and all(_follows(a, b, em) for a, b in pairwise(between)):
            runs[-1].append(k)
        else:
            runs.append([k])
    for first, *_, last in (run * 2 for run in runs):
        width = max(map(len, lines[first : last + 1]))
        if has_figure(phrase.text for line in lines[first : last + 1] for phrase in line) and width >= 3:
            for below in lines[last + 1 :]:
                is_a_row = len(below) >= width - 1 and _follows(lines[last], below, em) and not has_figures(below)
                if not is_a_row and not _ends_a_name(lines[last], below, lines[first : last + 1], em):
                    break
                last += 1
            yield first, last


def _ends_a_name(line: TextLine, below: TextLine, body: list[TextLine], em: float) -> bool:
    """Tell whether the line below holds only the rest of a name that is wrapped."""
    figures_begin = min(own[-2].left for own in body if has_figures(own))
    is_short = len(below) == 1 and len(below[0].text.split()) <= 3 and below[0].right < figures_begin
    return (
        is_short and below[0].y - line[0].y < 1.25 * em and below[0].text[0].isalnum() and not below[0].text.isdigit()
    )


def _above_the_frame(head: list[TextLine], y: float, rules: list[Phrase], width: float, em: float) -> int:
    """Count the lines that stand above the table's top rule, if there is a rule on either side of the headings."""
    wide = [
        rule.y for rule in rules if rule.right - rule.left > 0.9 * width and head and head[0][0].y - 2 * em < rule.y < y
    ]
    if not any(min(wide, default=y) < line[0].y < max(wide, default=y) for line in head):
        return 0
    return sum(line[0].y < min(wide) for line in head)


def _caption(lines: list[TextLine], floor: int, top: int, last: int) -> tuple[str, int]:
    """Return the caption above the table or else below it, and the number of the table's very first line."""
    for k in *range(top - 1, max(floor, top - 6) - 1, -1), *range(last + 1, min(last + 3, len(lines))):
        if CAPTION.match(lines[k][0].text):
            own = lines[k:top] or [lines[k]]
            return " ".join(phrase.text for line in own for phrase in line), min(k, top)
    return "", top
