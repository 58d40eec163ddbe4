"""The role of each column. A row holds one run, or one run for each solver."""

import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

from optbench.report.layout import COSTS
from optbench.report.readers import vocabulary
from optbench.report.readers.grid import Sheet, counts_the_rows, has_words
from optbench.report.readers.guesses import NO_SOLVER, doubtful_solver, is_a_solver, unstated_roles
from optbench.report.readers.hints import NO_HINTS, Hints
from optbench.report.readers.outcomes import OUTCOME_ROLES, outcome_role
from optbench.report.readers.tidy import runs_only

_OF_CASE = ("problem", "n", "start")


@dataclass(frozen=True)
class Field:
    """A column, or one part of its packed cells, with its role."""

    role: str
    column: int
    heading: str
    solver: str = ""
    """The solver that the heading names, if any."""
    n: str = ""
    """The size that the heading states, if any."""
    part: tuple[int, int] = (0, 1)
    """Which of how many parts of a cell."""


@dataclass
class Roles:
    """How a table is read."""

    sheet: Sheet
    """The table, with only the rows that are runs."""
    shared: list[Field]
    """The fields that all the runs of a row have in common."""
    runs: list[list[Field]] = field(default_factory=list)
    """The fields of each run in a row."""
    ignored: dict[int, str] = field(default_factory=dict)
    """The headings of the columns that play no part."""


def find_roles(sheet: Sheet, metric: str | None, hints: Hints) -> Roles:
    """Give each column its role. `metric` is what a solver's column holds if its heading does not say."""
    width = max(len(row.cells) for row in sheet.header)
    written = {k: next((row[k] for row in reversed(sheet.header) if row[k]), "") for k in range(width)}
    shared = _shared_fields(sheet, written, hints)
    place = {each.role: each.column for each in shared}
    sheet = runs_only(sheet, place)
    others = {k: heading for k, heading in written.items() if k not in place.values()}
    if "algorithm" in place:
        if "problem" not in place:
            raise sheet.header_error("no column names the problem. Add one, or give --column HEADING=problem.")
        fields = _fields_of_one_run(sheet, others, shared, hints)
    else:
        fields = _fields_of_solvers(sheet, others, shared, metric, hints)
    by_run = defaultdict(list)
    for each in fields:
        by_run[vocabulary.spelling(each.solver), each.n].append(each)
    runs = [_without_repeats(sheet, own) for own in by_run.values()]
    if not runs or not all(any(each.role in COSTS for each in own) for own in runs):
        unknown = [heading for k, heading in others.items() if heading and not hints.role(heading)]
        example = f'--column "{unknown[-1]}=nof"' if unknown else "a column headed noi, nof, nog or seconds"
        raise sheet.header_error(f"no column holds a cost. Name one, as with {example}.")
    used = {each.column for own in runs for each in own}
    return Roles(sheet, shared, runs, {k: heading for k, heading in others.items() if k not in used and heading})


def _shared_fields(sheet: Sheet, written: dict[int, str], hints: Hints) -> list[Field]:
    """Find the columns that name the case, and the algorithm if a row holds one run."""
    fields = []
    for k in written:
        for heading in filter(None, (row[k] for row in sheet.header)):
            role = hints.role(heading)
            names_algorithms = role == "algorithm" and not _is_called_a_solver(sheet, k, heading, hints)
            if role in _OF_CASE or names_algorithms:
                fields.append(Field(str(role), k, heading))
                break
    if not any(each.role == "problem" for each in fields):
        free = [k for k in written if k not in {each.column for each in fields} and not hints.role(written[k])]
        names = [k for k in free if has_words([cell for cell in sheet.column(k) if not vocabulary.is_summary(cell)])]
        is_numbering = not written[0] or NO_SOLVER.fullmatch(vocabulary.spelling(written[0]))
        if not names and 0 in free and (is_numbering or counts_the_rows(sheet.column(0))):
            names = [0]
        fields += [Field("problem", k, written[k]) for k in names[:1]]
    return _without_repeats(sheet, fields)


def _is_called_a_solver(sheet: Sheet, k: int, heading: str, hints: Hints) -> bool:
    """Tell whether `--column HEADING=algorithm` points at a column of costs, which makes the heading a solver."""
    return hints.stated_role(heading) == "algorithm" and not has_words(sheet.column(k))


def _without_repeats(sheet: Sheet, fields: list[Field]) -> list[Field]:
    """Keep one field for each role. Of several, the one that is headed by the role's own name wins."""
    by_role = defaultdict(list)
    for each in fields:
        by_role[each.role].append(each)
    kept = []
    for role, rivals in by_role.items():
        first, *more = [each for each in rivals if each.heading.casefold() == role] or rivals
        if more:
            whose = f" for {first.solver}" if first.solver else ""
            raise sheet.header_error(
                f"columns {first.column + 1} and {more[0].column + 1} ('{first.heading}', '{more[0].heading}') both "
                f"seem to hold '{role}'{whose}. Rename one, or give --column \"{more[0].heading}=ignore\"."
            )
        kept.append(first)
    return kept


def _fields_of_one_run(sheet: Sheet, headings: dict[int, str], shared: list[Field], hints: Hints) -> list[Field]:
    fields = [each for k, heading in headings.items() for each in _fields(k, heading, hints.roles(heading))]
    own = [*vocabulary.OWN_COLUMNS, *(vocabulary.OWN_TEXTS if "timed_solves" in headings.values() else ["reason"])]
    fields += [Field(name, k, name) for k, name in headings.items() if name in own]
    if not any(each.role in OUTCOME_ROLES for each in fields):
        labels = [each.column for each in shared if each.role in ("problem", "algorithm")]
        for k, heading in headings.items():
            if (
                not hints.roles(heading)
                and heading not in own
                and (role := outcome_role(sheet, k, heading, labels, hints))
            ):
                fields.append(Field(role, k, heading))
    return fields


def _fields(k: int, heading: str, roles: list[str], solver: str = "", n: str = "") -> list[Field]:
    return [Field(role, k, heading, solver, n, (i, len(roles))) for i, role in enumerate(roles) if role != "ignore"]


@dataclass(frozen=True)
class _Labels:
    """What the rows of the header say of one column."""

    heading: str
    solver: str
    n: str
    roles: list[str]


def _labels(sheet: Sheet, columns: dict[int, str], hints: Hints) -> dict[int, _Labels]:
    """Sort the words above each column into a solver, a size and roles. A heading spans the blanks on its right."""
    found = {}
    spanning = [""] * len(sheet.header)
    for k, heading in columns.items():
        above = [row[k] for row in sheet.header]
        if not any(above):
            if any(sheet.column(k)) and k:
                raise sheet.header_error(f"column {k + 1} has no heading. Name its solver.")
            continue
        top = next(level for level, word in enumerate(above) if word)
        spanning[top:] = above[top:]
        names, n = [], ""
        roles: list[str] = []
        for word in filter(None, spanning):
            if size := vocabulary.stated_size(word):
                n = size
            elif _is_called_a_solver(sheet, k, word, hints):
                names.append(word)
            elif own := hints.roles(word, beside_a_solver=len(sheet.header) > 1 and word == above[-1]):
                roles = roles if roles == ["ignore"] else own
                if hints.stated_role(word) and len(own) > 1 and not NO_HINTS.roles(word):
                    names.append(word)
            else:
                names.append(word)
        solver = " ".join(names)
        if not roles and (split := _solver_and_roles(solver, hints)):
            solver, roles = split
        found[k] = _Labels(heading, solver, n, roles)
    return found


def _solver_and_roles(heading: str, hints: Hints) -> tuple[str, list[str]] | None:
    """Split a heading such as `FR NOF`, `nof_fr` or `FR NI/NF`."""
    for gap in re.finditer(r"[\s_.:(/-]+", heading):
        left, right = heading[: gap.start()], heading[gap.end() :]
        if "(" in gap[0]:
            right = right.removesuffix(")")
        for solver, rest in (left, right), (right, left):
            roles = hints.roles(rest, beside_a_solver=True)
            if solver and roles and not {"algorithm", *_OF_CASE} & set(roles):
                return solver, roles
    return None


def _fields_of_solvers(
    sheet: Sheet, headings: dict[int, str], shared: list[Field], metric: str | None, hints: Hints
) -> list[Field]:
    labels = _labels(sheet, headings, hints)
    labels = {k: own for k, own in labels.items() if own.roles != ["ignore"]}
    with_costs = {k: own for k, own in labels.items() if set(own.roles) & set(COSTS)}
    if any(not own.solver and not own.n for own in with_costs.values()):  # the file is of one solver
        return [replace(each, solver=sheet.solver) for each in _fields_of_one_run(sheet, headings, shared, hints)]
    solvers = {own.solver for own in with_costs.values()}
    if len(with_costs) > 1 and (len(solvers) > 1 or len(with_costs) == len(labels)):
        return [
            each
            for k, own in labels.items()
            if own.solver in solvers
            for each in _fields(k, own.heading, own.roles, own.solver or sheet.solver, own.n)
        ]
    for own in labels.values():
        if not own.solver and set(own.roles) & set(OUTCOME_ROLES):
            raise sheet.header_error(f"there is a column '{own.heading}', but none headed 'algorithm'. Add one.")
    named = {k: replace(own, solver=own.heading) if own.roles else own for k, own in labels.items() if own.solver}
    _refuse_unknown_metrics(sheet, named)
    named = {k: own for k, own in named.items() if is_a_solver(sheet, k, own.solver, list(named), hints)}
    problem = next((each.column for each in shared if each.role == "problem"), -1)
    for k, own in named.items():
        if k < problem < max(named) and not hints.stated_role(own.solver):
            raise doubtful_solver(sheet, own.solver, "it stands before the problems' names")
    roles = unstated_roles(sheet, list(named), metric, hints)
    return [each for k, own in named.items() for each in _fields(k, own.heading, roles, own.solver, own.n)]


def _refuse_unknown_metrics(sheet: Sheet, labels: dict[int, _Labels]) -> None:
    """A heading that stands under several solvers is a metric. If it is unknown, it must not become a solver."""
    headings = [own.heading for own in labels.values() if own.heading != own.solver and not own.n]
    for heading in headings:
        if headings.count(heading) > 1:
            raise sheet.header_error(
                f"it is not clear what '{heading}' holds. Say so, as in --column \"{heading}=nof\"."
            )
