"""The rows of a table in sections, each with the names that its captions, its sheet and its file give it."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from optbench.results.columns import COSTS
from optbench.support.wording import folded
from optbench.tabular import vocabulary
from optbench.tabular.cells import parts
from optbench.tabular.grid import Row
from optbench.tabular.hints import TABLES, Hints
from optbench.tabular.roles import Roles

_LABELLED = {
    "problem": re.compile(r"(?:test )?(?:problem|function)\s*[:=]\s*(.+)", re.IGNORECASE),
    "algorithm": re.compile(r"(?:solver|method|algorithm)\s*[:=]\s*(.+)", re.IGNORECASE),
}


@dataclass(eq=False)
class RowGroup:
    """Rows of a table that stand under the same captions."""

    roles: Roles
    captions: list[str]
    rows: list[Row] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    percentages: list[Row] = field(default_factory=list)
    context: dict[str, str] = field(default_factory=dict)
    """What its captions, its sheet or its file say of all its runs."""

    def lacks(self, role: str) -> bool:
        is_named_above = self.roles.names == role and any(column.name for column in self.roles.values)
        return role not in self.roles.keys and role not in self.context and not is_named_above

    def cases(self) -> set[tuple[str, ...]]:
        columns = [*self.roles.keys.values(), *(column for _, column in self.roles.qualifiers)]
        return {tuple(row[column.position] for column in columns) for row in self.rows}


def sections_of(roles: Roles) -> list[RowGroup]:
    """Name each row's case, set the totals aside, and begin a section at each line of text among the rows."""
    table, rows = roles.table, _with_names(roles)
    sections, sums = [RowGroup(roles, table.captions)], _sums(roles, rows)
    stubs = {0, *(column.position for role, column in roles.keys.items() if role != "metric")}
    for row in rows:
        labels = [] if table.is_saved(row) else [folded(row[k]) for k in stubs if vocabulary.is_summary(row[k])]
        if len(row.cells) == 1 and table.header:
            sections.append(RowGroup(roles, [*table.captions, row[0]]))
        elif row in sums[:1] or any(re.fullmatch(r"(grand )?totals?:?", label) for label in labels):
            sections[-1].totals.append(row)
        elif any(re.fullmatch(r"(percent(age)?s?|%)( ?\(%\))?:?", label) for label in labels):
            sections[-1].percentages.append(Row(row.line, [cell.replace("%", "").strip() for cell in row.cells]))
        elif len(row.cells) > len(roles.columns) and not labels:
            advice = "With commas between cells, a decimal comma or a comma in a name needs quotation marks."
            raise table.grid.error(row, f"{len(row.cells)} cells under {len(roles.columns)} headings. {advice}")
        elif not labels and row not in sums:
            sections[-1].rows.append(row)
    for section in sections:
        for text in (table.grid.path.stem, table.grid.sheet, *section.captions):
            section.context |= {role: found[1] for role, label in _LABELLED.items() if (found := label.fullmatch(text))}
            if size := vocabulary.stated_size(text):
                section.context["n"] = size
    return [section for section in sections if section.rows]


def _with_names(roles: Roles) -> list[Row]:
    """Fill in the names that are printed once for several rows: on the first of them, or in their middle."""
    rows = roles.table.rows
    positions = sorted(column.position for role, column in roles.keys.items() if role != "noise")
    for level, k in enumerate([] if roles.table.is_saved_runs else positions[:-1]):
        inner = positions[level + 1 :]
        cases = {i for i, row in enumerate(rows) if any(row[j] and not vocabulary.is_summary(row[j]) for j in inner)}
        if all(rows[i][k] for i in cases):
            continue
        between = {i - 1 for i in cases if not level and i and len(rows[i - 1].cells) == 1 and not rows[i][k]}
        names = {i: rows[i][0 if i in between else k] for i in sorted(cases | between)}
        has_sizes = "n" in roles.keys and roles.keys["n"].position == inner[0]
        filled = _filled(list(names.values()), [rows[i][inner[0]] if has_sizes else "" for i in names])
        names = dict(zip(names, filled, strict=True))
        rows = [row.having(k, names[i]) if i in cases else row for i, row in enumerate(rows) if i not in between]
    return rows


def _filled(names: list[str], sizes: list[str]) -> list[str]:
    """Prefer the reading in which the sizes of each function rise."""
    readings = [own for own in (_downwards(names), _centred(names)) if own]
    for reading in readings:
        cases = [(name, int(size)) for name, size in zip(reading, sizes, strict=True) if size.isdecimal()]
        if all(a <= b for (first, a), (second, b) in pairwise(cases) if first == second):
            return reading
    return readings[0] if readings else names


def _downwards(names: list[str]) -> list[str]:
    filled = names[:1]
    for name in names[1:]:
        filled.append(name or filled[-1])
    return filled if all(filled) else []


def _centred(names: list[str]) -> list[str]:
    """Each name has as many rows below it as above it. Return nothing if the names do not stand so."""
    filled: list[str] = []
    for k, name in enumerate(names):
        if name and k < len(filled):
            return []
        if name:
            filled += [name] * (2 * (k - len(filled)) + 1)
    return filled if len(filled) == len(names) else []


def _sums(roles: Roles, rows: list[Row]) -> list[Row]:
    """Return the last row if it adds up the others, with any row behind it. Its name may be in any language."""
    results = [row for row in rows if len(row.cells) > 1]
    if "algorithm" in roles.keys or len(results) < 3:
        return []
    last = {role: results[-1][column.position] for role, column in roles.keys.items()}
    columns = [[parts(row[column.position])[0] for row in results] for column in roles.values if column.has_cost]
    if folded(last.get("problem", "")).rstrip(":") == "sum" and not last.get("n"):  # a function has this name too
        sums = [(sum(map(int, filter(str.isdecimal, c[:-1]))), int(c[-1])) for c in columns if c[-1].isdecimal()]
        if all(abs(printed - own) <= own / 10 for own, printed in sums) or any(a == b for a, b in sums):
            return results[-1:]
    for end in (-1, -2) if len(results) > 3 else (-1,):
        adds_up = [sum(map(int, filter(str.isdecimal, c[:end]))) == int(c[end]) for c in columns if c[end].isdecimal()]
        if len(adds_up) > 1 and all(adds_up):
            return results[end:]
    return []


def name_from_context(sections: Sequence[RowGroup], hints: Hints) -> None:
    """Give a section that names no solver, or no problem, the words that tell it from the others."""
    if stated := hints.stated(TABLES):
        _name(sections, stated.roles[0], by_caption=True)
    unnamed = [section for section in sections if section.lacks("algorithm")]
    _name(unnamed, "algorithm", by_caption=_repeat_cases(unnamed))
    has_keys = [section for section in sections if {"algorithm", "n", "metric"} & section.roles.keys.keys()]
    _name([section for section in has_keys if section.lacks("problem")], "problem", by_caption=True)


def _repeat_cases(sections: Sequence[RowGroup]) -> bool:
    """Tell whether two sections of one sheet have the same costs of the same case, so that they are two solvers'."""
    cases = Counter(
        (own.roles.table.grid, own.context.get("n"), own.context.get("problem"), *own.roles.values[0].roles, *case)
        for own in sections
        for case in own.cases()
    )
    return len(cases) < cases.total()


def _name(sections: Sequence[RowGroup], role: str, by_caption: bool) -> None:
    """Join the file, the sheet and the caption of each section, as far as they differ."""
    grids = [section.roles.table.grid for section in sections]
    paths = {grid.path for grid in grids}
    stems = {path.stem for path in paths}
    are_in_folders = len(stems) < len(paths)  # FR/results.csv and HZ/results.csv
    levels = [[grid.path.parent.name for grid in grids]] if are_in_folders else []
    levels.append([_as_a_name(grid.path.stem) for grid in grids])
    if len(set(grids)) > len(paths):
        levels.append([_as_a_name(grid.sheet) for grid in grids])
    if by_caption:
        levels.append([next(filter(None, map(_as_a_name, reversed(own.captions))), "") for own in sections])
    levels = [_differing(texts) for texts in levels if len(set(texts)) > 1]
    for k, section in enumerate(sections):
        section.context[role] = " ".join(texts[k] for texts in levels if texts[k]) or grids[k].path.stem


def _as_a_name(text: str) -> str:
    """Leave out a table's number, its size and its cost."""
    text = vocabulary.TABLE_NUMBER.sub("", text).strip(" :")
    if vocabulary.SIZE.search(text):
        text = vocabulary.SIZE.sub("", text).strip(" ,:()")
    return "" if vocabulary.meaning(text) in COSTS else text


def _differing(texts: list[str]) -> list[str]:
    """Drop the first words that all have in common: results-FR and results-HZ are FR and HZ."""
    starts = [texts[0][: gap.end()] for gap in re.finditer(r"[-_ ]", texts[0])]
    shared = [own for own in starts if all(text.startswith(own) and text[len(own) :][:1].isalpha() for text in texts)]
    cut = max(map(len, shared), default=0)
    return [text[cut:] for text in texts]
