"""Tables in Markdown, drawn as boxes, and in LaTeX, as rows of plain cells."""

import html
import re
import unicodedata
from collections.abc import Iterator
from contextlib import suppress

from optbench.tabular.grid import Row

_BARS = str.maketrans("│┃║", "|||")
_RULE = re.compile(r"[\s|+:=\u2500-\u257f-]*")
_RULE_WITH_BARS = re.compile(r"^[ |+]*:?-+:? *[|+][ |+:-]*$|^[ +]*\+-[-+]*$|^ *[│┃║]", re.MULTILINE)

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}"
"""Text in braces, which may hold two more levels of them."""
_BEGIN = re.compile(
    rf"\\begin\{{(?:tabular[*xy]?|longtable|array)\}}(?:\s*\[\w*\])?(?:[ \t]*{_GROUP}){{1,2}}|"
    r"\\end\{(?:tabular[*xy]?|longtable|array)\}"
)
_CAPTION = re.compile(rf"\\caption\*?(?:\[[^]]*\])?({_GROUP})|\{{\\small (.*?)\\par\}}")
_NOTE = re.compile(r"\\smallskip\{\\(?:centering|raggedright) (.*?)\\par\}")
_NO_TEXT = re.compile(
    rf"\\(?:cmidrule(?:\([a-z]*\))?|cline|label|cellcolor|rowcolor|color|textcolor|noalign|[hv]space\*?)"
    rf"(?:\[[^]]*\])?{_GROUP}|\\multirow(?:\[\w\])?{_GROUP}(?:{_GROUP}|\*)|\\(?:addlinespace|\w+rule)(?:\[[^]]*\])?"
    r"|\\\(\s*|\s*\\\)"
    rf"|\\(?:tnote|footnote|[hv]?phantom|rule{_GROUP}){_GROUP}|\\footnotemark(?:\[\w*\])?"
)
_MULTICOLUMN = re.compile(rf"\\multicolumn\s*\{{(\d{{1,3}})\}}\s*{_GROUP}")
_SYMBOLS = {
    "infty": "inf", "ast": "*", "textgreater": ">", "geq": ">=", "ge": ">=", "textendash": "-", "nabla": "∇",
    "checkmark": "✓", "times": "✗", "xmark": "✗", "textless": "<", "textbar": "|",
}  # fmt: skip


def without_julia_margin(text: str) -> str:
    """Julia prints a data frame with a margin of row numbers, and a line of types under the headings."""
    if not re.search(r"^ *Row │[^│\n]*$", text, re.MULTILINE):
        return text
    return re.sub(r"^( *(Row|\d+) │| *│.*|─+┼─+|\d+\N{MULTIPLICATION SIGN}\d+ DataFrame)", "", text, flags=re.MULTILINE)


def has_bars(text: str) -> bool:
    return bool(_RULE_WITH_BARS.search(text)) and ("|" in text or "│" in text or "║" in text)


def barred_rows(text: str) -> Iterator[Row]:
    """Yield a row for each line. A line outside the tables, such as a heading, is a row of one cell."""
    for number, line in enumerate(text.translate(_BARS).split("\n"), 1):
        is_rule = _RULE.fullmatch(line) and re.search(r"[\u2500-\u257f]|[-=:]-|\+-|==|\|-\|", line)
        if not is_rule:
            cells = re.split(r"(?<!\\)\|", line.strip().lstrip("#").removeprefix("|"))
            yield Row.of(number, map(_plain_markdown, cells))


def _plain_markdown(cell: str) -> str:
    if not re.search(r"[*_`<\\&\[]", cell):
        return cell
    cell = re.sub(r"(\*\*|__|`)(?=[^\s*])(.{1,200}?)\1", r"\2", cell)
    cell = re.sub(r"(?<!\\)\[([^][]+)\]\([^()]*\)", r"\1", cell)
    cell = re.sub(r"</?(sub|sup|b|i|em|strong)>", "", cell).replace("<br>", " ")
    return html.unescape(re.sub(r"\\(\W|_)", r"\1", cell))


def is_latex(text: str) -> bool:
    return bool(re.search(r"\\begin\{(tabular|longtable|array)|^[^&\n]*&.*\\\\\s*(\\hline\s*)?$", text, re.MULTILINE))


def latex_rows(text: str) -> Iterator[Row]:
    """Yield the rows of every tabular, each after its caption. Rows pasted without their environment are read too."""
    text, line = re.sub(r"(?<!\\)%.*", "", text), 1
    has_tabulars = bool(_BEGIN.search(text))
    if not has_tabulars:  # the rows may stand among other lines, as in a log
        text = re.sub(r"^[^&\\\n]*$", "", text, flags=re.MULTILINE)
    for float_text in re.split(r"(?<=\\end\{table\})|(?<=\\end\{table\*\})|(?<=\\end\{longtable\})", text):
        yield from (Row.of(line, [_plain_latex(found[1] or found[2] or "")]) for found in _CAPTION.finditer(float_text))
        for begin, end in _bodies(float_text) if has_tabulars else [(0, len(float_text))]:
            yield from _latex_body(float_text[begin:end], line + float_text.count("\n", 0, begin))
            yield Row(line, [])
        yield from (Row.of(line, [_plain_latex(note)]) for note in _NOTE.findall(float_text))
        line += float_text.count("\n")


def _bodies(text: str) -> Iterator[tuple[int, int]]:
    """Yield the span of each tabular. One inside a cell of another is part of that cell."""
    depth = begin = 0
    for found in _BEGIN.finditer(text):
        opens = found[0].startswith(r"\begin")
        if opens and not depth:
            begin = found.end()
        elif not opens and depth == 1:
            yield begin, found.start()
        depth = max(0, depth + (1 if opens else -1))


def _latex_body(body: str, line: int) -> Iterator[Row]:
    inner = r"\\begin\{tabular\}[^&]*?\\end\{tabular\}"
    body = re.sub(inner, lambda cell: _BEGIN.sub("", cell[0]).replace("\\\\", " "), body)
    for written in re.split(r"\\\\(?:\[[^]]*\])?|\\tabularnewline", body):
        cells = []
        for cell in re.split(r"(?<!\\)&", _CAPTION.sub("", written)):
            spanning = _MULTICOLUMN.search(cell)
            cells += [_plain_latex(_MULTICOLUMN.sub("", cell)), *[""] * (int(spanning[1]) - 1 if spanning else 0)]
        if (row := Row.of(line + written.count("\n", 0, max(written.find("&"), 0)), cells)).cells:
            yield row
        line += written.count("\n")


def _plain_latex(cell: str) -> str:
    cell = _NO_TEXT.sub("", cell)
    cell = re.sub(
        rf"(?<=\d)(\$(?:\{{\}})?\^\{{?\d\}}?\$|\\textsuperscript{_GROUP})", "*", cell
    )  # the mark of a footnote
    cell = re.sub(r"[\s$]*\\(?:times|cdot)[\s$]*10\^\{?([-+]?\d+)\}?", r"e\1", cell)
    cell = re.sub(r"(?<![\d.])10\^\{(-\d+)\}", r"1e\1", cell)
    cell = re.sub(r"\\([A-Za-z]+)", lambda command: _symbol(command[1]), cell)
    cell = re.sub(r"\\[,;! ]|~", " ", cell)
    cell = re.sub(r"(?<!\\)([{}$_]|(?<!\d)\^)", "", cell)
    return " ".join(re.sub(r"\\([%&_#${}|])", r"\1", cell).split())


def _symbol(command: str) -> str:
    """Return the text of a command: a Greek letter, a known symbol, or nothing for one that only sets the style."""
    with suppress(KeyError):
        return unicodedata.lookup(f"GREEK SMALL LETTER {command.upper().replace('LAMBDA', 'LAMDA')}")
    return _SYMBOLS.get(command, "")
