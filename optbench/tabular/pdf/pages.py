"""The phrases and the rules of a page, turned upright. x runs to the right, and y down."""

import ctypes
import math
import re
import statistics
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium

from optbench.tabular.cells import is_value

SCAN = 0.6
"""A page is a scan if one image covers this share of it."""
UNPRINTABLE = 0.2
"""A font is broken if this share of a page's glyphs stands for no character."""
WORD_GAP, DIGIT_GROUP_GAP, NUMBER_GAP, CELL_GAP = 0.13, 0.36, 0.4, 0.62
"""The gaps, in ems, that end a word, a number such as 30 225, a cell that holds a figure, and any other cell."""
BRACKET_GAP = 2
"""Figures inside brackets are often padded to line up."""
_DIGIT_HEIGHT = 0.68
"""In ems. A bitmap font states no usable size, so the em is worked out from the glyphs."""

Box = tuple[float, float, float, float]
"""Left, top, right and bottom."""


class Phrase(NamedTuple):
    """A glyph, a word or the text of a cell. y is its baseline."""

    left: float
    right: float
    y: float
    text: str

    @property
    def centre(self) -> float:
        return (self.left + self.right) / 2

    def joined(self, other: "Phrase", between: str = "") -> "Phrase":
        return Phrase(self.left, max(self.right, other.right), self.y, self.text + between + other.text)


@dataclass(frozen=True)
class Face:
    """All the text of a page that runs in one direction."""

    phrases: list[Phrase]
    rules: list[Phrase]
    """The horizontal ones, which have no text."""
    em: float


def defect(page: Any) -> str:
    """Say why the figures of a page cannot be trusted, or nothing if they can."""
    width, height = page.get_size()
    images = (own.get_bounds() for own in page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE]))
    if any((right - left) * (top - bottom) > SCAN * width * height for left, bottom, right, top in images):
        return "a scan"
    glyphs = [glyph for glyph in page.get_textpage().get_text_range() if glyph not in " \r\n"]
    unprintable = sum(not glyph.isprintable() for glyph in glyphs)
    is_broken = unprintable > UNPRINTABLE * len(glyphs) or (len(glyphs) > 500 and not any(map(str.isdigit, glyphs)))
    return "set in a font with a broken encoding" if is_broken else ""


def faces(page: Any) -> Iterator[Face]:
    text = page.get_textpage()
    glyphs: dict[int, list[Phrase]] = defaultdict(list)
    heights: dict[int, list[float]] = defaultdict(list)
    x, y = ctypes.c_double(), ctypes.c_double()
    for k in range(text.count_chars()):
        code = pdfium.FPDFText_GetUnicode(text, k)
        glyph = "-" if code == 2 else unicodedata.normalize("NFKC", chr(code))  # 2 is a hyphen at the end of a line
        if glyph.strip() and glyph.isprintable():
            turns = round(pdfium.FPDFText_GetCharAngle(text, k) / (math.pi / 2)) % 4
            pdfium.FPDFText_GetCharOrigin(text, k, x, y)
            start, baseline, *_ = _upright((x.value, y.value, x.value, y.value), turns)
            _, top, _, bottom = _upright(text.get_charbox(k), turns)
            glyphs[turns].append(Phrase(start, _upright(text.get_charbox(k, loose=True), turns)[2], baseline, glyph))
            heights[turns] += [bottom - top] * (glyph.isdigit() or glyph.isupper())
    drawn = [own.get_bounds() for own in page.get_objects([pdfium.FPDF_PAGEOBJ_PATH, pdfium.FPDF_PAGEOBJ_IMAGE], 1)]
    for turns, own in glyphs.items():
        if heights[turns] and (em := statistics.median(heights[turns]) / _DIGIT_HEIGHT):
            yield Face(_cells(_words(own, em), em), _rules([_upright(box, turns) for box in drawn], em), em)


def _upright(box: Box, turns: int) -> Box:
    """Turn a box of the page, in which y runs up, so that text at this angle runs from left to right."""
    left, bottom, right, top = box
    left, top, right, bottom = left, -top, right, -bottom
    for _ in range(turns):
        left, top, right, bottom = top, -right, bottom, -left
    return left, top, right, bottom


def _words(glyphs: list[Phrase], em: float) -> list[Phrase]:
    """Join glyphs in the order in which they are drawn. A superscript gets a ^, so that 60^3 does not become 603."""
    words: list[Phrase] = []
    was_raised = False
    for glyph in glyphs:
        rise = words[-1].y - glyph.y if words else math.inf
        if words and -0.7 * em < glyph.left - words[-1].right < WORD_GAP * em and abs(rise) < 0.6 * em:
            is_raised = rise > 0.2 * em and words[-1].text[-1].isalnum()
            words[-1] = words[-1].joined(glyph, "^" * (is_raised and not was_raised))
            was_raised = is_raised or (was_raised and rise > 0.2 * em)
        else:
            words.append(glyph)
            was_raised = False
    return words


def lines_of(phrases: list[Phrase], em: float) -> list[list[Phrase]]:
    """Return the lines from the top down, each from left to right."""
    lines: list[list[Phrase]] = []
    for phrase in sorted(phrases, key=lambda phrase: phrase.y):
        if lines and phrase.y - lines[-1][0].y < 0.3 * em:
            lines[-1].append(phrase)
        else:
            lines.append([phrase])
    return [sorted(line) for line in lines]


def _cells(words: list[Phrase], em: float) -> list[Phrase]:
    cells: list[Phrase] = []
    for line in lines_of(words, em):
        cells.append(line[0])
        for word in line[1:]:
            last, gap = cells[-1], (word.left - cells[-1].right) / em
            if last.text.count("(") > last.text.count(")") and gap < BRACKET_GAP:
                belongs = True
            elif is_value(last.text) and is_value(word.text):
                is_a_group = bool(re.fullmatch(r"\d{1,3}( \d{3})+", f"{last.text} {word.text}"))
                belongs = gap < DIGIT_GROUP_GAP if is_a_group else gap < NUMBER_GAP and not word.text[0].isdigit()
            else:
                belongs = gap < CELL_GAP
            cells[-1:] = [last.joined(word, " ")] if belongs else [last, word]
    return cells


def _rules(boxes: list[Box], em: float) -> list[Phrase]:
    """A rule may be drawn in pieces, one for each cell."""
    thin = [
        Phrase(left, right, top, "") for left, top, right, bottom in boxes if bottom - top < 0.3 * em < right - left
    ]
    rules: list[Phrase] = []
    for line in lines_of(thin, em / 2):
        rules.append(line[0])
        for piece in line[1:]:
            rules[-1:] = [rules[-1].joined(piece)] if piece.left - rules[-1].right < 0.3 * em else [rules[-1], piece]
    return rules
