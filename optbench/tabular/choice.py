"""Which of the tables in some files hold the runs."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from optbench.support.errors import InputError, suggestion
from optbench.support.wording import counted, folded, listed
from optbench.tabular import vocabulary
from optbench.tabular.columns import assign_roles
from optbench.tabular.hints import CELLS, HEADINGS, TABLES, Answer, Hints, Question, Unsettled, answer
from optbench.tabular.roles import Roles
from optbench.tabular.tables import GridTable


def tables_of_runs(tables: Sequence[GridTable], metric: str | None, hints: Hints) -> tuple[list[Roles], list[str]]:
    """Return the tables to be read, and why others are left out. Ask about one that may repeat or not belong."""
    _refuse_unused(tables, hints)
    wanted = set(map(folded, hints.all("sheet")))
    chosen = [own for own in tables if not (wanted and own.name) or wanted & {folded(own.name), folded(own.grid.sheet)}]
    found = [assign_roles(table, metric, hints) for table in chosen]
    solvers = {folded(name) for roles in found for name in _solvers(roles)}
    has_problems = any(_problems(roles) and not _sums_up(roles, solvers) for roles in found)
    may_sum_up = has_problems and len({table.grid.path for table in chosen}) < len(chosen)
    by_file, left_out = defaultdict(list), []
    for roles in found:
        is_percentages = any(map(vocabulary.heads_percentages, roles.table.captions))
        if not roles.values and not roles.questions:
            left_out.append(f"{roles.table.place}: this table holds no costs, and is left out.{roles.remark}")
        elif not wanted and (is_percentages or (may_sum_up and _sums_up(roles, solvers))):
            left_out.append(f"{roles.table.place}: this table sums up others, and is left out.")
        else:
            by_file[roles.table.grid.path].append(roles)
    if not by_file:
        columns = listed(map(str, found[0].columns), 12)
        cause = found[0].remark or f" The columns are {columns}."
        raise InputError(f"{found[0].table.place}: no column holds the cost of each run.{cause}")
    for own in by_file.values():
        if not wanted and (answers := one_of(own)) and (doubt := _doubt(own)):
            raise Unsettled([Question(f"{doubt} Which tables hold the runs?", answers, several=True)])
    return [roles for own in by_file.values() for roles in own], left_out


def one_of(tables: Iterable[Roles]) -> list[Answer]:
    """Offer each table by itself, the longest first, if there are several."""
    named = {own.table.name: own for own in sorted(tables, key=lambda own: -len(own.results)) if own.table.name}
    return [answer(_described(own), ("sheet", name)) for name, own in list(named.items())[:10] if len(named) > 1]


def _refuse_unused(tables: Sequence[GridTable], hints: Hints) -> None:
    names = [name for table in tables for name in (table.grid.sheet, table.name) if name]
    for name in hints.all("sheet"):
        if folded(name) not in map(folded, names):
            advice = suggestion(name, names) if names else "The file holds one table."
            raise InputError(f"--sheet: there is no sheet or table '{name}'. {advice}")
    headings = [cell for table in tables for row in table.header for cell in row.cells if cell]
    rows = [row for table in tables for row in table.rows[:50]]
    text = folded(" ".join([CELLS, HEADINGS, TABLES, *headings, *(cell for row in rows for cell in row.cells[:4])]))
    width = max(len(row.cells) for row in (*rows, *(row for table in tables for row in table.header)))
    for heading in hints.columns:
        numbered = re.fullmatch(r"column (\d{1,6})", heading)
        if not (0 < int(numbered[1]) <= width if numbered else all(word in text for word in heading.split())):
            raise InputError(f"--column: no column is headed '{heading}'. {suggestion(heading, headings)}")


def _problems(roles: Roles) -> list[str]:
    return roles.keys["problem"].cells if "problem" in roles.keys else []


def _solvers(roles: Roles) -> list[str]:
    if "algorithm" in roles.keys:
        return roles.keys["algorithm"].cells if "problem" in roles.keys else []
    return [column.name for column in roles.values if column.name]


def _sums_up(roles: Roles, solvers: set[str]) -> bool:
    """Tell whether the rows of a table are the solvers or the costs of other tables, and not their problems."""
    if "problem" not in roles.keys and "metric" in roles.keys:
        return True
    stubs = next((roles.keys[role].cells for role in ("problem", "algorithm") if role in roles.keys), [])
    return bool(stubs) and all(folded(cell.partition(", on ")[0]) in solvers for cell in stubs)


def _doubt(tables: list[Roles]) -> str:
    """Say why the tables of one file may not all be runs of their own."""
    first_with: dict[tuple[str, ...], Roles] = {}
    known: set[str] = set()
    is_any_clear, is_any_named = any(not own.questions for own in tables), any(map(_problems, tables))
    for roles in tables:
        names = set(map(folded, [*_problems(roles), *_solvers(roles), *(column.heading for column in roles.values)]))
        if (roles.questions and is_any_clear) or (known and known.isdisjoint(names)):
            return f"{roles.table.place}: This table is unlike the others in the file."
        known |= names
        figures = tuple(sorted(cell for column in roles.values if column.has_cost for cell in column.cells))
        first = first_with.setdefault(figures, roles)
        if len(figures) > 5 and (_solvers(first), _problems(first)) != (_solvers(roles), _problems(roles)):
            return f"{roles.table.place}: This table repeats the figures of {first.table.place} under other names."
        if is_any_named and roles.keys.keys().isdisjoint(("problem", "n", "algorithm")):
            return f"{roles.table.place}: This table names no problems, but another one does."
    return ""


def _described(roles: Roles) -> str:
    title = "".join(f" under '{caption[:60]}'" for caption in roles.table.captions[-1:])
    return f"read {counted(len(roles.results), 'row')}{title}, with {listed((own.heading for own in roles.columns), 5)}"
