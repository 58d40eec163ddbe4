"""Our LaTeX in other forms: MathML for the page, plain text for a terminal, and lines that fit a column."""

from __future__ import annotations

import logging
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

log = logging.getLogger(__name__)

_FOR_THE_CONVERTER = {
    r"\biggl": r"\left", r"\biggr": r"\right", r"\bigl": "", r"\bigr": "", r"\lVert": r"\|", r"\rVert": r"\|",
    r"\bmod": r"\operatorname{mod}",
}  # fmt: skip
_SCRIPTS = {
    "msub": "_", "munder": "_", "msup": "^", "msubsup": "_^", "munderover": "_^",
}  # fmt: skip
_END = "\0"
"""It marks the end of a subscript in plain text, and becomes a space if a letter follows."""
_SPACED = set("≈→=<>≤≥≠+\N{MINUS SIGN}\N{MULTIPLICATION SIGN}·∘⊘∈")
"""The operators that have a space on either side."""
_LETTER, _OPERATOR, _BRACKET, _BIG_OPERATOR, _SCRIPT_SCALE = 5.4, 12.8, 4.6, 16.0, 0.8
"""The widths of a 10-point font's characters, in points, and the factor for a subscript."""


def mathml(latex: str, display: bool = False) -> str:
    """The LaTeX must be our own. It holds no text of the user's but the letters and digits of names."""
    from latex2mathml.converter import convert  # here, so that a command that sets no formula does not wait for it

    for ours, theirs in _FOR_THE_CONVERTER.items():
        latex = latex.replace(ours, theirs)
    markup = convert(latex, display="block" if display else "inline")
    markup = re.sub(r' xmlns="[^"]*"', "", markup)
    # A browser gives a bare sign the spaces of an operator, and stretches a bar to the tallest thing in its row.
    markup = re.sub(r"<mo>(&#x0007C;|&#x02207;|&#x0002F;|&#x0221E;)</mo>", r'<mi mathvariant="normal">\1</mi>', markup)
    markup = markup.replace('<mo fence="false" stretchy="false">', '<mo stretchy="false" lspace="0" rspace="0">')
    return re.sub(r"<mo>([a-z]+)</mo>", r'<mo lspace="0.17em" rspace="0.08em">\1</mo>', markup)


@lru_cache(4096)
def _tree(latex: str) -> Element:
    from xml.etree import ElementTree

    return ElementTree.fromstring(mathml(latex))


def plain_text(latex: str) -> str:
    """Write a formula on one line, in Unicode, with _ and ^ before its subscripts and superscripts."""
    text = re.sub(rf"{_END}+(?=[\w(√∑∏])", " ", _text(_tree(latex))).replace(_END, "")
    text = re.sub(r"(^|[=<>≤≥(,{\[]) *\N{MINUS SIGN} ", "\\1 \N{MINUS SIGN}", " ".join(text.split()))
    return re.sub(r" +(?=[,)\]}/ ])|(?<=[(\[{/]) +", "", text).strip()


def _text(node: Element) -> str:
    parts = [_text(child) for child in node]
    if node.tag in _SCRIPTS:
        base, *scripts = parts
        squeezed = (re.sub(f"[ {_END}]", "", script) for script in scripts)
        signed = (_signed(sign, script) for sign, script in zip(_SCRIPTS[node.tag], squeezed, strict=True))
        return base.rstrip() + "".join(signed) + _END
    match node.tag:
        case "mfrac":
            return f"{_grouped(node[0])}/{_grouped(node[1])}"
        case "msqrt":
            return f"√({''.join(parts)})"
        case "mover":
            return parts[0] + {"^": "\u0302", "~": "\u0303"}.get(parts[1], "\u0304")
        case "mtable":
            return "; ".join(row.strip(", ") for row in parts) + "}"
        case "mtd":
            return "".join(parts).rstrip(", ") + " "
        case "mspace":
            return " "
        case "mo" if node.text in _SPACED or (node.text or "").isalpha():
            return f" {node.text} "
        case "mo" if node.text in (",", ":"):
            return f"{node.text} "
    for k, (child, following) in enumerate(pairwise(node)):
        if child.tag == "mfrac" and following.text not in (*_SPACED, ",", ")", "]", "}"):
            parts[k] = f"({parts[k]})"  # a factor follows, which must not join the denominator
    return (node.text or "") + "".join(parts)


def _signed(sign: str, script: str) -> str:
    if set(script) == {"\N{PRIME}"}:
        return script  # a prime is already raised
    return sign + (script if len(script) == 1 or script.lstrip("-\N{MINUS SIGN}").isdecimal() else f"{{{script}}}")


def _grouped(node: Element) -> str:
    return _text(node) if len(node) == 1 and node[0].tag not in ("mfrac", "mrow") else f"({_text(node)})"


def printed_width(latex: str) -> float:
    """Estimate the width of a displayed formula in a 10-point font, in points."""
    return _width(_tree(latex), in_script=False)


def _width(node: Element, in_script: bool) -> float:
    if node.tag in _SCRIPTS:
        base, *scripts = node
        widest = _SCRIPT_SCALE * max(_width(script, True) for script in scripts)
        has_limits = base.text in ("∑", "∏", "max", "min")
        return max(_width(base, in_script), widest) + 2 if has_limits else _width(base, in_script) + widest + 0.5
    widths = [_width(child, in_script) for child in node]
    match node.tag:
        case "mfrac" | "mover":
            return max(widths) + 3
        case "msqrt":
            return sum(widths) + 10
        case "mtable":
            rows = [[_width(cell, in_script) for cell in row] for row in node]
            return sum(max(column) + 10 for column in zip(*rows, strict=False))
        case "mspace":
            return 10 * float(node.get("width", "0").removesuffix("em"))
        case "mo" if node.text in ("∑", "∏"):
            return _BIG_OPERATOR
        case "mo" if node.text in _SPACED:
            return 7.8 if in_script else _OPERATOR
        case "mo" if len(node.text or "") == 1:
            return 7.5 if node.get("stretchy") == "true" else _BRACKET
    return sum(widths) + _LETTER * len(node.text or "")


_NUMBER = 24.0
"""The room for an equation's number, in points."""
_UNSURE = 1.08
"""A line may be this much wider than its estimate. For the built-in formulas TeX gives at most 1.05."""
_SMALLEST_SCALE = 0.7
_END_OF_CASES = r" \end{cases}"
_TOKEN = re.compile(
    r"(?P<open>\\begin\{\w+\}|\{)|(?P<close>\\end\{\w+\}|\})"
    r"|(?P<left>\\\{|[(\[]|\\l(?:Vert|vert|floor|ceil))|(?P<right>\\\}|[)\]]|\\r(?:Vert|vert|floor|ceil))"
    r"|(?P<gap> (?=[-+<>] |\\[lg]e |\\quad |\\text\{ (?:and|or) \})|(?<=,) )"
)


def displayed(formulas: Sequence[str], ending: str, width: float) -> str:
    """Set formulas as one numbered equation: side by side while they fit, and then on further lines."""
    room = (width - _NUMBER) / _UNSURE
    lines: list[str] = []
    may_join = False
    for formula in (part for whole in punctuated(formulas, ending) for part in _without_wide_cases(whole, room)):
        own = _lines(formula, room)
        if may_join and len(own) == 1 and _line_width(both := rf"{lines[-1]} \qquad {formula}") <= room:
            lines[-1] = both
        else:
            lines += own
        may_join = len(own) == 1
    body = lines[0]
    if len(lines) > 1:
        body = "\\begin{aligned}\n& " + " \\\\\n& ".join(lines) + "\n\\end{aligned}"
    widest = max(map(_line_width, lines))
    if widest * _SMALLEST_SCALE > room:
        log.warning(
            f"The formula that begins '{plain_text(formulas[0])[:40]}' cannot be broken to fit a column, and is set "
            "very small. Give its parts names under 'where'."
        )
    if widest > room:  # it has no place to break, so it shrinks if it must
        limit = rf"\dimexpr\linewidth-{_NUMBER + 6:g}pt\relax"
        body = rf"\resizebox{{\ifdim\width>{limit}{limit}\else\width\fi}}{{!}}{{$\displaystyle {body}$}}"
    return f"\\begin{{equation}}\n{body}\n\\end{{equation}}"


def punctuated(formulas: Sequence[str], ending: str) -> list[str]:
    """Put a comma after each formula, and the ending after the last. In a list of cases it follows the last case."""
    marks = [*[","] * (len(formulas) - 1), ending]
    return [
        formula.removesuffix(_END_OF_CASES) + mark + _END_OF_CASES
        if formula.endswith(_END_OF_CASES)
        else formula + mark
        for formula, mark in zip(formulas, marks, strict=True)
    ]


def _without_wide_cases(formula: str, room: float) -> list[str]:
    """Cases behind a brace cannot break. If they are too wide, each case becomes an equation of its own."""
    left, brace, rest = formula.partition(r" = \begin{cases} ")
    if not brace or not rest.endswith(_END_OF_CASES) or r"\begin" in rest or printed_width(formula) <= room:
        return [formula]
    cases = (row.partition(", & ") for row in rest.removesuffix(_END_OF_CASES).split(r" \\ "))
    return [rf"{left} = {value} \quad {condition}" for value, _, condition in cases]


def _lines(formula: str, room: float) -> list[str]:
    """Break a formula before an operator or after a comma, at the loosest place that fills the line well enough."""
    lines, indent = [], ""
    while _line_width(indent + formula) > room:
        places = [(place, depth, _line_width(indent + formula[:place])) for place, depth in _gaps(formula)]
        fitting = [(place, depth) for place, depth, used in places if room / 4 < used <= room]
        if not fitting:  # the line will be too long, so it ends as soon as it can
            fitting = [(place, depth) for place, depth, used in places if used > room][:1]
        if not fitting:
            break
        place, _ = min(reversed(fitting), key=lambda gap: gap[1])
        lines.append(indent + formula[:place])
        formula, indent = formula[place + 1 :], r"\qquad "
    return [*lines, indent + formula]


def _gaps(formula: str) -> Iterator[tuple[int, int]]:
    """Yield each place where a line may break, and its depth.

    The depth is the number of brackets that are open there, and one more unless a condition begins there.
    """
    groups = brackets = 0
    for token in _TOKEN.finditer(formula):
        groups += {"open": 1, "close": -1}.get(token.lastgroup or "", 0)
        brackets += {"left": 1, "right": -1}.get(token.lastgroup or "", 0)
        if token.lastgroup == "gap" and not groups:
            begins_a_condition = formula.startswith((r"\quad ", r"\text{"), token.end())
            yield token.start(), brackets if begins_a_condition else brackets + 1


def _line_width(line: str) -> float:
    """A line's large brackets need not be in pairs, so they are measured as small ones and a little more."""
    bare, large = re.subn(r"\\bigg[lr]", "", line)
    return printed_width(bare) + 3 * large
