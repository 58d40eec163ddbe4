"""Text with commas, semicolons, tabs or bars between its cells."""

import csv
import io
import re
from collections import Counter

from optbench.support.errors import InputError
from optbench.tabular.cells import has_figure
from optbench.tabular.grid import Row

_SAMPLE = 200
_TWO_NUMBERS = re.compile(r"\d\s+[-+]?\d+$|^\d+\s+(?!\d{3}\b)[-+(]?\d|\.\.\.")
"""What is left in a cell if spaces part the cells, and a comma stands inside a number or a point."""


def is_comment(text: str) -> bool:
    """NumPy, MATLAB and Fortran begin a comment with #, % or !. A spreadsheet's #N/A is not one."""
    return text.lstrip().startswith(("#", "%", "!")) and not re.match(r"\s*#(N/A|[A-Z/0]+[!?])", text)


def find_separator(text: str) -> str:
    """Return the separator that splits most of the first lines of figures, or nothing if none does."""
    lines = [line for line in text.split("\n", 5 * _SAMPLE)[: 5 * _SAMPLE] if line.strip()][:_SAMPLE]
    lines = [line for line in lines if not is_comment(line)] or lines
    found = {}
    for separator in "\t;|,":
        rows = [Row.of(0, _trial(line.rstrip(" "), separator)) for line in lines]
        split = [row for row, line in zip(rows, lines, strict=True) if separator in line.strip(" ") and row.cells]
        figures = [row for row in split if has_figure(row.cells)]
        others = sum(separator not in line and has_figure(line.split()[-1:]) for line in lines)
        if not split or len(figures) < others or (not figures and 2 * len(split) <= len(lines)):
            continue
        width = Counter(len(row.cells) for row in figures or split).most_common(1)[0][0]
        headings = [row for row in split[:5] if not has_figure(row.cells) and len(row.cells) >= max(width, 2)]
        has_header = any(not any(map(_TWO_NUMBERS.search, row.cells)) for row in headings)
        run_together = sum(any(map(_TWO_NUMBERS.search, row.cells)) for row in figures or split)
        is_headed_with_spaces = separator == "," and width == 2 and " " in "".join(figures[0].cells if figures else "")
        if has_header or (
            2 * run_together <= len(figures or split) and not (is_headed_with_spaces and split[0] != rows[0])
        ):
            found[separator] = bool(figures), has_header or separator != ","
    return max(found, key=found.__getitem__, default="")


def _trial(line: str, separator: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return []


def delimited_rows(text: str, separator: str, shown: str) -> list[Row]:
    """The separator may be a space, which then stands for any run of spaces and tabs."""
    if separator == " ":
        text = re.sub(r" +$", "", text.replace("\t", " "), flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
    rows, line = [], 1
    try:
        for raw in reader:
            if reader.line_num > line and any(separator in cell and "\n" in cell for cell in raw):
                raise InputError(f"{shown}:{line}: a quotation mark opens here and is not closed on this line")
            is_blank = not raw or (separator != " " and len(raw) == 1 and raw[0].isspace())
            rows.append(Row(line, [], is_blank_line=True) if is_blank else Row.of(line, map(_unguarded, raw)))
            line = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{shown}:{line}: broken CSV: {error}. Check the quotation marks.") from None
    return rows


def _unguarded(cell: str) -> str:
    """Drop the apostrophe that keeps a spreadsheet from running a cell as a formula."""
    return cell[1:] if cell.startswith(("'=", "'+", "'-", "'@")) else cell
