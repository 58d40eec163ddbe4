"""The columns that say which run a row holds: its problem, size, start and solver."""

import re
from collections import defaultdict

from optbench.results.columns import COSTS
from optbench.support.wording import folded
from optbench.tabular import vocabulary
from optbench.tabular.cells import counts_the_rows
from optbench.tabular.hints import HEADINGS, answer
from optbench.tabular.roles import GridColumn, Roles
from optbench.tabular.vocabulary import KEYS

_STATED = -1
"""The rank of a role that the user gives, which comes before that of any heading."""


def find_keys(roles: Roles) -> None:
    claims: dict[str, list[tuple[int, GridColumn]]] = defaultdict(list)
    for column in roles.columns:
        if claim := _claim(roles, column):
            claims[claim[0]].append((claim[1], column))
    for role, rivals in claims.items():
        if role in ("problem", "algorithm"):
            rivals = [(rank, column) for rank, column in rivals if column.has_words or rank == _STATED] or rivals
        stated = [column for rank, column in rivals if rank == _STATED]
        if len(stated) > 1 and role in ("problem", "algorithm", "start"):
            rivals, roles.qualifiers = [(_STATED, stated[0])], roles.qualifiers + [(role, own) for own in stated[1:]]
        roles.keys[role] = roles.plainest(role, rivals)
    free = [
        column
        for column in roles.columns
        if column not in roles.keys.values()
        and not roles.stated(column)
        and all(vocabulary.meaning(word) in (None, "algorithm") for word in column.words)
    ]
    if "metric" not in roles.keys and (metrics := next(filter(_names_costs, free), None)):
        roles.keys["metric"] = free.pop(free.index(metrics))
    if "problem" not in roles.keys and not roles.hints.stated(HEADINGS):
        _find_problems(roles, free)
    elif roles.keys.keys().isdisjoint(("algorithm", "problem")) and (names := [own for own in free if own.has_words]):
        roles.keys["algorithm"] = names[0]


def _claim(roles: Roles, column: GridColumn) -> tuple[str, int] | None:
    """Return the role of a column that names runs, and how plainly its heading says so."""
    if stated := roles.stated(column):
        column.name, role = stated.solver, stated.roles[0]
        is_a_solver = role == "algorithm" and not column.has_words and not _numbers_solvers(roles, column)
        return (role, _STATED) if role in KEYS and not is_a_solver else None
    for word in reversed(column.words):
        role, rank = vocabulary.ranked_meaning(word) or ("problem" * vocabulary.heads_problems(word), 0)
        if role not in KEYS:
            continue
        has_costs = not column.has_words and (role == "algorithm" or (role == "problem" and column.has_fractions))
        is_no_size = role == "n" and rank > 1 and column.has_words
        return None if has_costs or is_no_size else (role, rank)
    return None


def _numbers_solvers(roles: Roles, column: GridColumn) -> bool:
    """Tell a column that numbers the solvers, whose few cells repeat with the problems, from one solver's costs."""
    return len(column.cells) <= min(5, len(roles.results) / 2) and len(roles.results) > 3 and not column.has_fractions


def _names_costs(column: GridColumn) -> bool:
    meanings = [vocabulary.meaning(cell, beside_a_solver=True) for cell in column.cells] if column.has_words else []
    is_mostly_known = 2 * meanings.count(None) < len(meanings) or folded(column.heading) == "metric"
    return is_mostly_known and not set(meanings).isdisjoint(COSTS)


def _find_problems(roles: Roles, free: list[GridColumn]) -> None:
    """Names under an unknown heading are problems, unless they look like methods. So are the numbers of the rows."""
    for column in free:
        varies = len(column.cells) > 1 or len(roles.results) == 1 or column.position == 0
        if column.has_words and varies and not all(map(vocabulary.status, column.cells)):
            methods = sum(bool(vocabulary.METHOD.fullmatch(folded(cell))) for cell in column.cells)
            functions = sum(bool(vocabulary.TEST_FUNCTION.match(folded(other.heading))) for other in free)
            is_across = functions > 1
            is_doubtful = 3 * methods >= len(column.cells) or is_across or re.fullmatch(r"key \d", column.heading)
            role = "algorithm" if is_doubtful and "algorithm" not in roles.keys else "problem"
            if role == "algorithm":
                across = [("column", f"{HEADINGS}=problem")] * is_across
                answers = [
                    answer("they are solvers", roles.say(column, "algorithm"), *across),
                    answer("they are problems", roles.say(column, "problem")),
                ]
                roles.ask(f"Are the names in {column} solvers or problems?", answers)
            roles.keys[role] = column
            return
    if free and (first := free[0]).position == 0:
        is_headed_so = not first.words or vocabulary.NUMBERING.fullmatch(folded(first.heading))
        if (roles.table.header and is_headed_so) or counts_the_rows(first.cells):
            roles.keys["problem"] = first
