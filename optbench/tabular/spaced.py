"""Text with only spaces between its cells, as it comes from a PDF or from a program's printed output.

If its columns are aligned, their positions tell the cells apart. Otherwise the header decides how many of the last
words of a line are its cells, since a name may hold spaces and numbers.
"""

import re
from collections.abc import Iterator, Sequence
from statistics import mode
from typing import NamedTuple

from optbench.support.errors import InputError
from optbench.support.wording import counted, folded, listed
from optbench.tabular import vocabulary
from optbench.tabular.cells import are_words, has_figure, is_value, parts
from optbench.tabular.grid import Row
from optbench.tabular.hints import Hints

_RULE = re.compile(r"[-=_+|\s]*")
_RULE_UNDER_COLUMNS = re.compile(r"\s*--+( +-+)+\s*")
_CAPTION = re.compile(r"\s*tab(le|\.)\W*\s*\(?[\dIVX]", re.IGNORECASE)
_PIECE = re.compile(r"\S+(?: \S+)*")
_BETWEEN_THOUSANDS = re.compile(r"(?<=\d)([\N{THIN SPACE}\N{NARROW NO-BREAK SPACE}](?=\d{3}\b)| (?=0\d\d\b))")
"""A space that is inside a number, as in 10 000: it is a thin one, or what follows is no number by itself."""
_BEFORE_A_SOLVER = ("the", "our", "standard", "classical", "classic", "original", "modified", "proposed")
_AFTER_A_SOLVER = ("method", "algorithm", "formula")
_WORD_ROLES = ("algorithm", "start", *vocabulary.OUTCOMES)
"""The columns whose cells are one word each, and need not be numbers."""


class _Line(NamedTuple):
    number: int
    text: str
    is_results: bool

    def whole(self) -> Row:
        return Row.of(self.number, [self.text])


def spaced_rows(text: str, shown: str, hints: Hints) -> Iterator[Row]:
    for above, body in _tables(_lines(text)):
        results = [line for line in body if line.is_results]
        if not results or any(vocabulary.heads_percentages(line.text) for line in above):
            yield from (line.whole() for line in (*above, *body))
        else:
            yield from _in_single_words(above, body) or _aligned(above, body) or _by_header(above, body, shown, hints)


def is_ruled(text: str) -> bool:
    """Tell whether a line of dashes runs under each column."""
    return any(map(_RULE_UNDER_COLUMNS.fullmatch, text.split("\n", 1000)[:1000]))


def _lines(text: str) -> list[_Line]:
    """Where a rule runs under each column, the lines just above the first rule are headings, even if they are sizes."""
    texts = [_BETWEEN_THOUSANDS.sub("", line.expandtabs()).rstrip() for line in text.split("\n")]
    lines, gap, has_rules = list[_Line](), 0, is_ruled(text)
    for number, line in enumerate(texts, 1):
        if _RULE_UNDER_COLUMNS.fullmatch(line) and gap >= 0 and len(lines) - gap <= 3:
            lines[gap:], gap = [each._replace(is_results=False) for each in lines[gap:]], -1
        elif not line:
            gap = len(lines)
        elif not _RULE.fullmatch(line):
            lines.append(_Line(number, line, _is_results(line) and ("  " in line.strip() or not has_rules)))
    return lines


def _is_results(line: str) -> bool:
    words = _words(line)
    if _CAPTION.match(line) or vocabulary.SIZE.search(line):
        return False
    values = _last_values(words)
    ends_in_a_word = has_figure(words[1:]) and (has_figure(_PIECE.findall(line)[1:]) or vocabulary.status(words[-1]))
    return bool(has_figure(values) or ends_in_a_word or (len(values) > 1 and not words[0].startswith("--")))


def _tables(lines: list[_Line]) -> Iterator[tuple[list[_Line], list[_Line]]]:
    """Yield the lines above each table's first results, and those from there on. A header begins a table."""
    above, body, between = list[_Line](), list[_Line](), list[_Line]()
    for line in lines:
        if not line.is_results:
            (between if body else above).append(line)
            continue
        if any(_is_header(each, above) or vocabulary.heads_percentages(each.text) for each in between):
            yield above, body
            above, body, between = between, [], []
        body += [*between, line]
        between = []
    yield above, [*body, *between]


def _is_header(line: _Line, above: list[_Line]) -> bool:
    """Tell whether a line is mostly headings. It must not pass as a remark, as its columns may be in another order."""
    words, earlier = line.text.split(), {word for each in above[-3:] for word in each.text.split()}
    known = [word for word in words if _is_known(word) or word in earlier]
    is_mostly_known = len(known) > 1 and 2 * len(known) >= len([word for word in words if word.strip("-")])
    return (is_mostly_known or len(_PIECE.findall(line.text)) > 2) and not _CAPTION.match(line.text)


def _in_single_words(above: list[_Line], body: list[_Line]) -> list[Row]:
    """Read a program's list of runs, or a bare matrix, if every heading and every cell is one word."""
    rows = [Row(line.number, _words(line.text)) if line.is_results else line.whole() for line in body]
    results = [row for row, line in zip(rows, body, strict=True) if line.is_results]
    if not above and len(results[0].cells) > 1 and all(is_value(word) for row in results for word in row.cells):
        return rows
    header = Row(above[-1].number, above[-1].text.lstrip("#% ").split()) if above else Row(0, [])
    roles = [vocabulary.meaning(heading) for heading in header.cells]
    fits = "algorithm" in roles and all(len(row.cells) == len(roles) for row in results)
    if fits and are_words(row[roles.index("algorithm")] for row in results):
        return [*(line.whole() for line in above[:-1]), header, *rows]
    return []


def _aligned(above: list[_Line], body: list[_Line]) -> list[Row]:
    """Split at the gaps that run through all the results. Return no rows unless the headings fit those columns."""
    results = [line.text for line in body if line.is_results]
    used = bytearray(b" " * max(map(len, results)))
    for piece in (piece for text in results for piece in _PIECE.finditer(text)):
        used[piece.start() : piece.end()] = b"x" * len(piece[0])
    spans = [found.span() for found in _PIECE.finditer(used.decode())]
    header: list[Row] = []
    while len(header) < min(3, len(above)) and (row := _placed(above[-1 - len(header)], spans)):
        header.insert(0, row)
    rows = [
        Row.of(line.number, (line.text[a:b] for a, b in spans)) if line.is_results else line.whole() for line in body
    ]
    is_headed = all(any(row[k] for row in header) for k in range(1, len(spans)))
    cells = (cell for row in rows for cell in row.cells[1:])
    run_together = any(
        "  " in cell or (len(_words(cell)) > 1 and all(map(is_value, cell.split())) and not is_value(cell))
        for cell in cells
    )
    sizes_in_names = any(vocabulary.meaning(word) == "n" for row in header for word in row[0].split()[1:])
    if len(spans) < 2 or not (is_headed or not above) or run_together or sizes_in_names:
        return []
    return [*(line.whole() for line in above[: len(above) - len(header)]), *header, *_unnumbered(rows)]


def _placed(line: _Line, spans: list[tuple[int, int]]) -> Row | None:
    """Put each heading of a line above the first column that it reaches, or else above the nearest."""
    pieces = list(_PIECE.finditer(re.sub(r"^[#%] ", "  ", line.text)))
    if _CAPTION.match(line.text) or (
        len(pieces) == 1 and pieces[0].start() < spans[0][1] and not _is_known(pieces[0][0])
    ):
        return None
    cells = [""] * len(spans)
    for piece in pieces:
        gaps = [max(begin - piece.end(), piece.start() - end, -1) for begin, end in spans]
        free = [k for k, gap in enumerate(gaps) if gap == min(gaps) and not any(cells[k:])]
        if not free:
            return None
        cells[free[0]] = re.sub(r"^-+ | -+$", "", piece[0])
    return Row.of(line.number, cells)


def _unnumbered(rows: list[Row]) -> list[Row]:
    """Drop the numbers that stand before all the names, as in "1 Extended Wood"."""
    named = [row for row in rows if len(row.cells) > 1 and row[0] and not vocabulary.is_summary(row[0])]
    numbered = {row.line: found[1] for row in named if (found := re.fullmatch(r"\d+[.)-]? +(.+)", row[0]))}
    if len(numbered) < len(named) or (len(named) == 1 and not re.match(r"1\D", named[0][0])):
        return rows
    return [Row(row.line, [numbered[row.line], *row.cells[1:]]) if row.line in numbered else row for row in rows]


def _by_header(above: list[_Line], body: list[_Line], shown: str, hints: Hints) -> list[Row]:
    """Split each line of results into its problem and a cell for each further column."""
    results = [line for line in body if line.is_results]
    if len(results) > 1 and all(len(line.text.split()) == 1 for line in results):
        raise InputError(
            f"{shown}:{results[0].number}: every number is on a line of its own, but each row of the table must be one "
            "line. Copy the table with another PDF reader, or join the lines."
        )
    values = mode(len(_last_values(_words(line.text))) for line in results)
    header = _header([line for line in above[-2:] if not _CAPTION.match(line.text)], values, shown, hints)
    roles = [_role(header[0][k], hints) for k in range(1, len(header[-1].cells))] if header else [None] * values
    if "problem" in roles:
        raise InputError(
            f"{shown}:{header[0].line}: with only spaces between the cells, the problems must be in the first column. "
            "Put commas between the cells."
        )
    rows = []
    for line in body:
        label, cells = _label_and_cells(_words(line.text), roles)
        lacking = roles[: len(roles) - len(cells)]
        continues_the_row_above = not label and lacking == ["n"] and roles[1] in _WORD_ROLES
        if line.is_results and lacking and not continues_the_row_above and not vocabulary.is_summary(label):
            raise InputError(
                f"{shown}:{line.number}: {counted(len(cells), 'cell')} under {len(roles)} headings, so it is not clear "
                "which is missing. Write every cell, with F for a failure, or put commas between the cells. Delete "
                "the line if it is not part of the table, as a page number is not."
            )
        rows.append(Row(line.number, [label, *[""] * len(lacking), *cells]) if line.is_results else line.whole())
    titles = [line.whole() for line in above if not header or line.number < header[0].line]
    return [*titles, *header, *_unnumbered(rows)]


def _label_and_cells(words: list[str], roles: Sequence[str | None]) -> tuple[str, list[str]]:
    """Take a word for each column, from the right, for as long as the words suit the columns. The rest is the label."""
    end = len(words)
    for role in reversed(roles):
        if not end or vocabulary.is_summary(" ".join(words[:end])):
            break
        if role not in _WORD_ROLES and not is_value(words[end - 1]):
            break
        end -= 1
    return " ".join(words[:end]), words[end:]


def _words(line: str) -> list[str]:
    """Split at spaces, but keep in one piece a packed cell, 12 (34) or 12 / 34, a limit, > 500, and a point, (1, 2)."""
    line = re.sub(r"(?<=\d) (?=\([\d.]+\)|[✗✘]|[mμµn]?s\b)|(?<=>) ", "", line)
    line = re.sub(r"\([^()A-Za-z]*\)", lambda point: point[0].replace(" ", ""), line)
    return re.sub(r" ?/ ?", "/", line).split()


def _last_values(words: list[str]) -> list[str]:
    first = len(words)
    while first and is_value(words[first - 1]):
        first -= 1
    return words[first:]


def _role(heading: str, hints: Hints) -> str | None:
    return stated.roles[0] if (stated := hints.stated(heading)) else vocabulary.meaning(heading)


def _is_known(heading: str) -> bool:
    return all(vocabulary.meaning(part, beside_a_solver=True) for part in parts(heading))


def _header(lines: list[_Line], values: int, shown: str, hints: Hints) -> list[Row]:
    """Read the header from the last one or two lines. `values` is the number of figures at the end of most rows."""
    problem, headings = _after_the_names(lines[-1], hints) if lines else ("", [])
    metrics = [heading for heading in headings if _role(heading, hints) not in ("n", "start")]
    if not metrics:
        return []
    kinds = [_role(heading, hints) or heading for heading in metrics]
    if len(lines) > 1 and len(set(kinds)) < len(kinds):
        return _with_solvers_above(lines[-2], lines[-1], len(set(kinds)), shown, hints)
    if len(headings) > values:
        headings = _with_whole_names(headings)
    return [Row(lines[-1].number, [problem or "problem", *headings])]


def _with_solvers_above(upper: _Line, lower: _Line, span: int, shown: str, hints: Hints) -> list[Row]:
    """Read a header whose lower line has `span` metrics for each solver of the upper line."""
    (upper_problem, above), (lower_problem, below) = _after_the_names(upper, hints), _after_the_names(lower, hints)
    case = [upper_problem or lower_problem or "problem"]
    case += dict.fromkeys(heading for heading in (*above, *below) if _role(heading, hints) in ("n", "start"))
    solvers, metrics = ([heading for heading in line if heading not in case] for line in (above, below))
    if solvers and _role(solvers[0], hints) == "algorithm":  # the word "Method" in the corner
        del solvers[0]
    if len(solvers) * span > len(metrics):
        solvers = _with_whole_names(solvers)
    if len(solvers) * span != len(metrics):
        raise InputError(
            f"{shown}:{upper.number}: this line seems to name {counted(len(solvers), 'solver')} "
            f"({listed(solvers) or 'none'}), but the next line has '{metrics[0]}' {metrics.count(metrics[0])} times. "
            "Name every solver here, with two spaces between one heading and the next. From a PDF, "
            "`pdftotext -layout` keeps the lines of a table whole."
        )
    spread = [cell for solver in solvers for cell in (solver, *[""] * (span - 1))]
    return [Row.of(upper.number, [*case, *spread]), Row(lower.number, [*[""] * len(case), *metrics])]


def _after_the_names(line: _Line, hints: Hints) -> tuple[str, list[str]]:
    """Return the heading of the problems' names, if it is known, and the headings of the columns after those names."""
    headings = _headings(line.text)
    problem, first = "", 0
    for k, heading in enumerate(headings):
        role = _role(heading, hints)
        if role == "problem":
            problem, first = heading, k + 1
        elif vocabulary.NUMBERING.fullmatch(folded(heading)):
            first = k + 1
        elif role == "n" and not first:
            first = k
        if role not in (None, "problem"):
            break
    return problem, headings[first:]


def _headings(line: str) -> list[str]:
    """Split a line at its wide gaps if it has several, and otherwise at all spaces but those in a known heading."""
    line = re.sub(r"(?<!\S)-+(?!\S)", " ", line).strip()
    wide = _PIECE.findall(line)
    if len(wide) > 1 and not any(not _is_known(cell) and _is_known(cell.split()[0]) for cell in wide):
        return wide
    words, headings = re.sub(r" (?=\()", "", line).split(), []
    while words:
        length = next((k for k in (3, 2) if _is_one_heading(words[:k])), 1)
        headings.append(" ".join(words[:length]))
        words = words[length:]
    return headings


def _is_one_heading(words: list[str]) -> bool:
    """Single letters never join: "n f" is a size and a value, and not NF. Nor does "No." join "Dim"."""
    known = vocabulary.ranked_meaning(" ".join(words))
    return (
        all(len(word) > 1 for word in words)
        and bool(known)
        and (known != ("n", 3) and not vocabulary.is_summary(words[-1]))
    )


def _with_whole_names(headings: list[str]) -> list[str]:
    """Join the words of names such as "Standard HS" and "New method"."""
    names: list[str] = []
    for heading in headings:
        follows_a_qualifier = names and names[-1].split()[-1].casefold() in _BEFORE_A_SOLVER
        ends_a_name = names and heading.casefold() in _AFTER_A_SOLVER and not _is_known(names[-1])
        if follows_a_qualifier or ends_a_name:
            names[-1] += f" {heading}"
        else:
            names.append(heading)
    return names
