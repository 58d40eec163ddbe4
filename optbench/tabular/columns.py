"""The second step: a role for each column of a table, or a question about it."""

from collections import defaultdict
from dataclasses import replace

from optbench.support.wording import folded
from optbench.tabular import vocabulary
from optbench.tabular.cells import has_figure
from optbench.tabular.figures import ask_about_unheaded, derivation, may_be_a_solver, name_figures
from optbench.tabular.headings import read_headings, split_joined_headings
from optbench.tabular.hints import HEADINGS, Hints, answer
from optbench.tabular.keys import find_keys
from optbench.tabular.roles import JOINT, GridColumn, Roles
from optbench.tabular.tables import GridTable
from optbench.tabular.vocabulary import OUTCOMES, noun


def assign_roles(table: GridTable, metric: str | None, hints: Hints) -> Roles:
    roles = Roles(table, metric, hints)
    find_keys(roles)
    roles.names = next((role for role in ("algorithm", "problem") if role not in roles.keys), "start")
    keys = [*roles.keys.values(), *(column for _, column in roles.qualifiers)]
    roles.values = [column for column in roles.columns if column not in keys]
    read_headings(roles)
    roles.values = [column for column in roles.values if column.roles != ["ignore"] and (column.cells or column.words)]
    if "metric" in roles.keys:
        _find_listed_values(roles)
        return roles
    if "algorithm" not in roles.keys and not any(column.has_cost and not column.name for column in roles.values):
        split_joined_headings(roles)
    if not any(column.has_cost for column in roles.values):
        name_figures(roles)
    _check_the_side(roles)
    _set_aside(roles)
    _take_f_and_g_as_counts(roles)
    _drop_repeated_roles(roles)
    return roles


def _find_listed_values(roles: Roles) -> None:
    """Each row names its cost, so the other columns are the solvers, or else there is one column of values."""
    figures = [column for column in roles.values if may_be_a_solver(roles, column) and not column.roles]
    if "algorithm" in roles.keys:
        figures = [column for column in figures if folded(column.heading) == "value"] or figures
    roles.values, roles.others = figures, [column for column in roles.values if column not in figures]
    for column in figures:
        column.roles, column.name = ["value"], "" if folded(column.heading) == "value" else column.name


def _check_the_side(roles: Roles) -> None:
    """A corner that says "Method" may head the columns as well as the rows."""
    names = {folded(column.name) for column in roles.values if column.has_cost and column.name}
    if roles.names == "problem" and not roles.hints.stated(HEADINGS) and any(map(vocabulary.METHOD.fullmatch, names)):
        stub = roles.keys["algorithm"]
        answers = [
            answer("they are problems", roles.say(stub, "problem")),
            answer("they are solvers", ("column", f"{HEADINGS}=problem")),
        ]
        roles.ask(f"Are the names in {stub} solvers or problems?", answers)


def _set_aside(roles: Roles) -> None:
    """Keep the columns that have a role and belong to a run. Ask about one that may be another solver's."""
    solvers = {column.name for column in roles.values if column.has_cost}
    if "" in solvers and not any(column.is_stated and column.name for column in roles.values):
        solvers = {""}
    has_outcomes = any(role in OUTCOMES for column in roles.values for role in column.roles)
    for column in (column for column in roles.values if column.is_stated and not column.name):
        column.name = max((name for name in solvers if name in column.heading), key=len, default="")
    for column in (column for column in roles.values if not column.roles):
        if len(column.words) > 1:
            column.name = next((name for name in solvers if name and column.name.startswith(name)), column.name)
        is_named = not has_outcomes and not roles.hints.solved.isdisjoint(map(folded, column.cells))
        remarks = " ".join([column.heading, *column.cells[:1000]])
        tells_of_failure = not has_outcomes and vocabulary.LIKE_A_FAILURE.search(remarks) and len(column.cells) < 12
        if column.cells and all(map(vocabulary.unit, column.cells)):
            column.roles, column.name = ["unit"], column.name if column.name in solvers else ""
        elif column.has_words and (vocabulary.are_statuses(column.cells) or is_named or tells_of_failure):
            column.roles, column.name = ["status"], column.name if column.name in solvers else ""
    roles.units = [column for column in roles.values if column.roles == ["unit"]]
    roles.values = [column for column in roles.values if column not in roles.units]
    kept = [column for column in roles.values if column.roles and column.name in solvers]
    for column in (column for column in roles.values if column not in kept):
        if kept and column.words and "" not in solvers and column.name not in solvers:
            _ask_about_a_stranger(roles, column, kept, sorted(solvers))
        elif kept and not column.words and roles.table.header and "" not in solvers:
            ask_about_unheaded(roles, column)
        roles.others.append(replace(column, name=column.name if column.name in solvers else ""))
    roles.values = kept


def _ask_about_a_stranger(roles: Roles, column: GridColumn, kept: list[GridColumn], solvers: list[str]) -> None:
    ignored = roles.say(column, "ignore")
    if column.roles and not column.name and (column.is_stated or column.roles[0] in OUTCOMES):
        role = "solved" if column.roles[0] in OUTCOMES else column.roles[0]
        answers = [answer(f"that of {name}", roles.say(column, f"{name}:{role}")) for name in solvers]
        roles.ask(f"Whose {noun(role)} is {column}?", [*answers, answer("nobody's", ignored)])
    elif column.position > kept[0].position and may_be_a_solver(roles, column) and not derivation(roles, column, kept):
        answers = [answer("it does not matter", ignored), *roles.choices(column, column.heading)]
        roles.ask(f"What does {column} hold?", answers)


def _take_f_and_g_as_counts(roles: Roles) -> None:
    """Where a solver has no NOF, columns f and g of whole numbers count evaluations. They are no value and norm."""
    with_nof = {column.name for column in roles.values if "nof" in column.roles}
    for column in (*roles.values, *roles.others):
        count = {"f": "nof", "g": "nog"}.get(folded(JOINT.split(column.heading)[-1]))
        is_bare = len(column.heading) == 1 or (column.name and column.roles)
        if not count or not is_bare or column.name in with_nof or column.is_stated:
            continue
        figures = [cell for cell in column.cells if has_figure([cell])]
        if len(figures) > 2 and all(cell.isdecimal() and int(cell) for cell in figures):
            column.roles = [count]
            if column in roles.others:
                roles.values.append(roles.others.pop(roles.others.index(column)))


def _drop_repeated_roles(roles: Roles) -> None:
    rivals: dict[tuple[str, ...], list[tuple[int, GridColumn]]] = defaultdict(list)
    for column in roles.values:
        rank = -1 if column.is_stated else (vocabulary.ranked_meaning(column.heading) or ("", 4))[1]
        rivals[column.roles[0], folded(column.name), column.n, *column.roles].append((rank, column))
    kept = [roles.plainest(role, own) for (role, *_), own in rivals.items()]
    roles.others += [column for column in roles.values if column not in kept]
    roles.values = kept
