"""Columns of figures whose headings name no cost. They are solvers only if their cells look like it."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import permutations, starmap
from statistics import median

from optbench.results.columns import COSTS, TIMES
from optbench.support.wording import folded, listed
from optbench.tabular import vocabulary
from optbench.tabular.cells import counts_the_rows, has_figure, has_fraction, is_time, parts
from optbench.tabular.headings import costs_in_captions
from optbench.tabular.hints import CELLS, HEADINGS, Answer, answer
from optbench.tabular.roles import GridColumn, Roles
from optbench.tabular.vocabulary import OUTCOMES, noun

_DERIVED: dict[str, Callable[[float, float], float]] = {
    "ratio": lambda a, b: a / b,
    "percentage": lambda a, b: 100 * a / b,
    "relative saving": lambda a, b: 100 - 100 * a / b,
    "difference": lambda a, b: a - b,
    "sum": lambda a, b: a + b,
}


def may_be_a_solver(roles: Roles, column: GridColumn) -> bool:
    kinds = vocabulary.NUMBERING, vocabulary.CONDITION, vocabulary.DERIVED
    is_ruled_out = any(kind.fullmatch(folded(column.heading)) for kind in kinds) or column.has_words
    numbers_the_rows = column is roles.values[0] and counts_the_rows(column.cells)
    return column.is_stated or not (is_ruled_out or numbers_the_rows)


def name_figures(roles: Roles) -> None:
    """Give each column that may be a solver's its cost and its name, or else ask what the columns are."""
    figures = []
    for column in roles.values:
        is_open = not column.roles or column.name or (len(column.words) == 1 and column.roles[0] not in OUTCOMES)
        if not is_open or (column.is_stated and column.roles) or not may_be_a_solver(roles, column):
            continue
        if column.words or column.is_stated or not roles.table.header:
            figures.append(column)
        else:
            ask_about_unheaded(roles, column)
    if not figures:
        return
    if named := roles.hints.stated(HEADINGS):
        roles.names = named.roles[0]
    lowest = Counter(column.heading for column in figures if len(column.words) > 1 and not column.n)
    heads_costs = "algorithm" in roles.keys or (len(lowest) < lowest.total() and not costs_in_captions(roles.table)[1])
    if heads_costs and not named and not all(column.n for column in figures):
        if not roles.questions:  # else the side of the solvers is in doubt, and decides what the headings are
            _ask_for_the_cost(roles, figures)
    elif named or roles.hints.stated(CELLS) or not _ask_if_unlike_solvers(roles, figures):
        costs = _unstated_costs(roles, figures)
        for column in figures:
            column.roles = costs
            column.name = column.name or ("" if column.n else " ".join(column.words) or column.number)


def ask_about_unheaded(roles: Roles, column: GridColumn) -> None:
    if may_be_a_solver(roles, column):
        meanings = {"it does not matter": "ignore", "a solver": "algorithm"}
        answers = [answer(meaning, roles.say(column, role)) for meaning, role in meanings.items()]
        roles.ask(f"{column} has no heading. What is it?", answers)


def _ask_for_the_cost(roles: Roles, figures: list[GridColumn]) -> None:
    """A column that is the same for all the solvers on a problem, as its size is, holds no cost."""
    problems = len(roles.keys["problem"].cells) if {"problem", "algorithm"} <= roles.keys.keys() else 0
    varying = [column for column in figures if not 0 < problems == len(_pairs(roles, column)) < len(roles.results)]
    distinct = list({folded(column.heading): column for column in varying or figures}.values())
    answers = [
        Answer(f"{own} is {each.meaning}", each.settings) for own in distinct[:12] for each in roles.choices(own)
    ]
    if roles.names == "problem" and len(figures) > 1:
        answers.append(answer("each column is a problem", ("column", f"{HEADINGS}=problem")))
    roles.ask("No heading names a cost that optbench knows. Which column holds one?", answers, several=True)


def _pairs(roles: Roles, column: GridColumn) -> set[tuple[str, str]]:
    return {(row[roles.keys["problem"].position], row[column.position]) for row in roles.results}


def _ask_if_unlike_solvers(roles: Roles, figures: list[GridColumn]) -> bool:
    """Ask where the columns may not be the costs of so many solvers. Tell whether that is so of them all."""
    rest = []
    for column in figures:
        if reason := "" if column.is_stated else _oddity(roles, column, figures):
            answers = [answer("no", roles.say(column, "ignore")), answer("yes", roles.say(column, "algorithm"))]
            roles.ask(f"{column} {reason}. Is it a solver?", answers)
        else:
            rest.append(column)
    if all(column.is_stated for column in figures):
        return False
    is_bare = not roles.table.header
    words = [own for own in roles.values if own.has_words and not own.roles and not vocabulary.are_statuses(own.cells)]
    if is_bare and words:
        for column in words:
            answers = [*roles.choices(column), answer("it does not matter", roles.say(column, "ignore"))]
            roles.ask(f"The table has no headings. What is {column}?", answers)
        return True
    is_mixed = len({column.has_fractions for column in rest if has_figure(column.cells)}) > 1
    if not is_mixed and not (is_bare and _rise_in_pairs(roles, rest)):
        return False
    cause = "Some columns hold counts and others fractions" if is_mixed else "The table has no headings"
    answers = list(_as_groups(roles, rest))
    for kind, is_wanted in (("counts", False), ("fractions", True)) if is_mixed else ():
        meanings = [(column, "algorithm" if column.has_fractions == is_wanted else "ignore") for column in rest]
        answers.append(answer(f"the columns of {kind} are solvers", *starmap(roles.say, meanings)))
    answers.append(answer("each column is a solver", *(roles.say(column, "algorithm") for column in rest)))
    advice = "You may also describe each, as in --column HEADING=SOLVER:nof."
    roles.ask(f"{cause}: {listed(map(str, rest))}. What are they? {advice}", answers)
    return True


def _oddity(roles: Roles, column: GridColumn, figures: list[GridColumn]) -> str:
    if derived := derivation(roles, column, figures):
        return derived
    if column is figures[0] and len(figures) > 2 and len(roles.results) > 2 and len(column.cells) == 1:
        return "has the same value in every row"
    if "problem" in roles.keys and column.position < roles.keys["problem"].position < figures[-1].position:
        return "stands before the problems' names"
    return ""


def derivation(roles: Roles, column: GridColumn, figures: list[GridColumn]) -> str:
    """Say how a column follows from two earlier ones, to its last digit, if it does."""
    own = _numbers(roles, column)
    others = [_numbers(roles, other) for other in figures if other.position < column.position][:20]
    for name, end in (("least", min), ("largest", max)) if len(others) > 1 and len(own) > 2 else ():
        is_a_copy = any(other == own for other in others)
        if not is_a_copy and all(end((each[i] for each in others if i in each), default=None) == own[i] for i in own):
            return f"is the {name} of the columns before it"
    slack = {i: 10.0 ** -len(roles.results[i][column.position].partition(".")[2]) for i in own}
    for a, b in permutations(others if len(figures) <= 20 else [], 2):
        rows = [i for i in own if i in a and b.get(i)]
        for name, figure in _DERIVED.items():
            if len({own[i] for i in rows}) >= 3 and all(abs(figure(a[i], b[i]) - own[i]) < slack[i] for i in rows):
                return f"is the {name} of two other columns"
    return ""


def _numbers(roles: Roles, column: GridColumn) -> dict[int, float]:
    cells = (row[column.position] for row in roles.results[:1000])
    return {i: float(cell) for i, cell in enumerate(cells) if re.fullmatch(r"-?\d{1,30}(\.\d{1,30})?", cell)}


def _rise_in_pairs(roles: Roles, figures: list[GridColumn]) -> bool:
    """Tell whether each second column is never below the one before it, as NOF is never below NOI."""
    numbers = [_numbers(roles, column) for column in figures]
    pairs = list(zip(numbers[::2], numbers[1::2], strict=False))
    return len(roles.results) > 3 and bool(pairs) and all(a[i] <= b[i] for a, b in pairs for i in a.keys() & b.keys())


def _as_groups(roles: Roles, figures: list[GridColumn]) -> Iterator[Answer]:
    """Offer the readings in which each solver has the same few columns."""
    kinds = [column.has_fractions for column in figures]
    size = next((size for size in (2, 3, 4) if kinds == kinds[:size] * (len(kinds) // size)), 0)
    for costs in _usual_orders(kinds[:size]) if size else ():
        solvers = [f"solver {k // size + 1}:" if size < len(kinds) else "" for k in range(len(kinds))]
        settings = [roles.say(column, solvers[k] + costs[k % size]) for k, column in enumerate(figures)]
        yield answer(f"each solver has {listed(map(noun, costs))}", *settings)


def _usual_orders(are_fractions: list[bool]) -> list[list[str]]:
    """Return the likely roles of figures side by side: the counts with NOI first or NOF first, and a time."""
    orders = []
    for counts in ["noi", "nof", "nog"], ["nof", "noi", "nog"]:
        left = {False: iter(counts), True: iter(["seconds"])}
        orders.append([next(left[kind], "ignore") for kind in are_fractions])
    return orders if orders[0] != orders[1] else orders[:1]


def _unstated_costs(roles: Roles, figures: list[GridColumn]) -> list[str]:
    """Decide what the figures are where no heading says it: from the flags, the captions, or else their kind."""
    if stated := roles.hints.stated(CELLS):
        return stated.roles
    cells = [parts(cell) for column in figures for cell in column.cells[:1000] if has_figure([cell])]
    count = max(map(len, cells), default=1)
    titled, is_plain = costs_in_captions(roles.table)
    if is_plain and len(titled) == count:
        return titled
    titles = [*(title for title in roles.table.captions[-1:] if len(title) < 60 and not titled), figures[-1].heading]
    if other := next(filter(None, map(vocabulary.NO_COST.search, titles)), None):
        roles.remark = f" '{other.string}' seems to be no cost. If it is one, name it, as in --column {CELLS}=nof."
        return []
    if count > 1:
        return _packed_costs(roles, cells, count)
    if any(is_time(cell) for (cell,) in cells):
        return [str(roles.metric) if roles.metric in TIMES else "seconds"]
    if roles.metric in COSTS:
        return [str(roles.metric)]
    cost = titled[0] if len(titled) == 1 else "seconds" if any(own.has_fractions for own in figures) else "nof"
    instead = {"seconds": "cpu_seconds", "nof": "noi"}.get(cost, "nof")
    roles.assumption = f"the figures are read as {noun(cost)}. To change that, give --column {CELLS}={instead}."
    return [cost]


def _packed_costs(roles: Roles, cells: list[list[str]], count: int) -> list[str]:
    """NOF is at least NOI, and a time has fractions. Any other cell of several parts needs the user."""
    whole = [own for own in cells if len(own) == count]
    kinds = [any(has_fraction(own[k]) for own in whole) for k in range(count)]
    orders = _usual_orders(kinds)
    lead = median([int(own[1]) - int(own[0]) for own in whole if own[0].isdecimal() and own[1].isdecimal()] or [0])
    if lead and kinds in ([False, False], [False, False, True]):
        costs = orders[lead < 0]
        roles.assumption = (
            f"the parts of a cell are read as {listed(map(noun, costs))}, since a run has more evaluations than "
            f"iterations. If they are others, give --column {CELLS}=NAME/NAME."
        )
        return costs
    answers = [answer(listed(map(noun, costs)), ("column", f"{CELLS}={'/'.join(costs)}")) for costs in orders]
    if len(whole) < len(cells) and count > 2:  # only some cells have the last part, such as the code of an error
        orders = _usual_orders(kinds[:-1])
        answers = [
            answer(f"{listed(map(noun, costs))}; {meaning}", ("column", f"{CELLS}={'/'.join(costs)}/{last}"), *more)
            for costs in orders
            for meaning, last, more in (
                ("a further part marks a failure", "solved", [("solved", "empty")]),
                ("a further part does not matter", "ignore", []),
            )
        ]
        orders[0].append("ignore")
    roles.ask(f"What are the {count} parts of a cell such as {'/'.join(whole[0])}? You may name others.", answers)
    return orders[0]
