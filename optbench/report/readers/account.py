"""A few lines that say how a table was read, so that a wrong reading shows at once."""

from optbench.report.readers.columns import Field, Roles
from optbench.report.readers.hints import Hints
from optbench.report.readers.outcomes import OUTCOME_ROLES
from optbench.report.readers.vocabulary import NOUNS, OWN_COLUMNS, OWN_TEXTS
from optbench.support.wording import counted, listed


def account(roles: Roles, hints: Hints) -> str:
    own = [each for run in roles.runs for each in run]
    lines = [f"Read {roles.sheet.name}: {counted(len(roles.sheet.rows), 'row')}."]
    if solvers := dict.fromkeys(each.solver for each in own if each.solver):
        lines.append(f"Solvers: {listed(solvers, 12)}.")
    lines.append(f"Columns: {'; '.join(_columns([*roles.shared, *own]))}.")
    if totals := roles.sheet.totals:
        places = (f"'{next(filter(None, row.cells))[:40]}' on line {row.line}" for row in totals)
        lines.append(f"Totals, which are not runs: {listed(places, 4)}.")
    if roles.ignored:
        lines.append(f"Ignored: {listed((repr(heading) for heading in dict.fromkeys(roles.ignored.values())), 12)}.")
    lines.append(f"A run is solved if {_rule_of_success(own, hints)}.")
    return "\n  ".join(lines)


def _columns(fields: list[Field]) -> list[str]:
    headings: dict[str, dict[str, None]] = {}
    for each in fields:
        if each.role not in (*OUTCOME_ROLES, *OWN_COLUMNS, "noise", *OWN_TEXTS):
            shown = repr(each.heading) if each.heading else f"column {each.column + 1}"
            if each.part[1] > 1:
                shown = f"part {each.part[0] + 1} of {shown}"
            headings.setdefault(NOUNS.get(each.role, each.role), {})[shown] = None
    return [f"{role} from {listed(shown, 3)}" for role, shown in headings.items()]


def _rule_of_success(fields: list[Field], hints: Hints) -> str:
    deciding = next((each for role in OUTCOME_ROLES for each in fields if each.role == role), None)
    if deciding is None:
        conditions = ["its cost is a number, and not a mark of failure such as F, NaN or >500"]
    else:
        headings = dict.fromkeys(repr(each.heading) for each in fields if each.role == deciding.role)
        verdict = f"is {' or '.join(hints.solved)}" if hints.solved else "says so"
        conditions = [f"its cell under {listed(headings, 3).replace(' and ', ' or ')} {verdict}"]
    if hints.cap is not None:
        conditions.append(f"its cost is below {hints.cap:g}")
    if hints.tolerance is not None:
        conditions.append(f"its gradient norm is at most {hints.tolerance:g}")
    return ", and ".join(conditions)
