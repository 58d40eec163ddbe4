"""What a fit has found, as tables for people, as data for programs, and as the head of the saved config."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import NamedTuple

import pandas as pd

from optbench.config.keys import Fitted
from optbench.core.problem import EQUATIONS
from optbench.fitting.fit import Fit
from optbench.fitting.fitted_config import as_data, comment, config_text, one_line
from optbench.fitting.other_functions import RowMatch
from optbench.fitting.printed_runs import cell_count, function_of
from optbench.fitting.search import Alternative
from optbench.fitting.space import PARTS, MethodChoices
from optbench.methods.registry import spelled
from optbench.papers.decoys import DECOYS
from optbench.render.plain import wrapped
from optbench.render.table import Cell, Table, count_cell, texts
from optbench.support.wording import counted, listed

_ALL = "all"
_MEANINGS = {
    "summation": "'summation' is the order of a sum: 'lanes' is the default, and 'sequential' is a plain loop.",
    "maths": "'maths' chooses exp, log and sin: 'portable' is the default, and 'system' is this machine's library.",
    "offset": "'offset' is added to each count: nof: -1 leaves out the evaluation at the start.",
}
"""The settings whose names are ours, and not the field's."""


class _Value(NamedTuple):
    setting: str
    algorithms: str
    value: str


def tables(fit: Fit) -> list[Table]:
    """Return the tables. The last words of the last one are the verdict."""
    return [_settings(fit), *_ranking(fit), *_rows(fit), _scores(fit)]


def records(fit: Fit) -> pd.DataFrame:
    """Return a row for each best setting, and then one for each change in the ranking."""
    rows = [(*value, True, fit.exact) for value in _best_values(fit)]
    rows += [(*value, False, exact) for change, exact in fit.alternatives for value in _changed_values(fit, change)]
    return pd.DataFrame(rows, columns=["setting", "algorithm", "value", "best", "exact"]).assign(
        counts=_searched_cells(fit),
        held_out_exact=fit.evidence.exact,
        held_out_counts=fit.evidence.cells,
        decoys_as_good=fit.evidence.as_good,
        fits=fit.evidence.beats_chance,
        candidates=fit.candidates,
    )


def heading(fit: Fit) -> str:
    """Return the comment and the key that declare a saved config to be fitted, with the evidence."""
    origin = f"The settings below were fitted by optbench fit to the counts of {fit.space.experiment.path.name}."
    lines = [
        line
        for text in (origin, _held_out(fit), *map(str, fit.decided_rows), verdict(fit))
        for line in wrapped(text).splitlines()
    ]
    for match in _matches(fit):
        lines.append(f"Not applied: the row {match.row} has {match.exact} of {match.cells} exact with {match.keys}")
    fitted = Fitted(fit.evidence.exact, fit.evidence.cells, fit.evidence.beats_chance)
    keys = {key: spelled(value) for key, value in asdict(fitted).items()}
    return "".join(f"{comment(line)}\n" for line in lines) + config_text({"fitted": keys})


def verdict(fit: Fit) -> str:
    if not fit.testable:
        return (
            "No fit is shown: the table has too few functions to tell a fit from chance. "
            "Add more of its rows, or more of its methods."
        )
    if not fit.evidence.beats_chance:
        return (
            "No fit: the best settings are not shown to do better on the printed table than on decoy tables, so they "
            "are no evidence of what the paper ran. Check the methods and the functions, or list other choices under "
            "'unknown'."
            + " Papers often put another set on a system, or none."
            * (fit.space.experiment.kind == EQUATIONS)
        )
    exact, cells = _exact(fit.cells), len(fit.cells)
    if 2 * exact < cells:
        return (
            f"A partial fit: the settings beat chance, but reproduce only {exact:,} of {cells:,} printed counts. "
            "Some of the settings, methods or functions are still not the paper's."
        )
    return f"A fit: the settings beat chance, and reproduce {exact:,} of {cells:,} printed counts."


def _settings(fit: Fit) -> Table:
    settings = fit.space.settings
    notes = [f"Tried {counted(fit.candidates, 'candidate')}, in {counted(fit.runs_done, 'run')}."]
    values = list(_best_values(fit))
    if any(value.value == "own" for value in values):
        notes[0] += " 'own' is the method's default."
    chosen = {value.setting for value in values if value.value != "own"}
    notes += [meaning for setting, meaning in _MEANINGS.items() if setting in chosen]
    if kept := [
        s.name
        for s in settings
        if not s.listed and s.name != "method" and any(m.stated(s.name) for m in fit.space.methods)
    ]:
        notes.append(
            f"What the config states about {listed(kept)} was kept. To search it too, list it under 'unknown'."
        )
    title = "The best settings" if fit.evidence.beats_chance else "The best settings, which are not shown to fit"
    rows = [texts(*value) for value in values]
    return Table(title, [("", "Setting"), ("", "For"), ("", "Value")], rows, stubs=3, notes=notes)


def _ranking(fit: Fit) -> list[Table]:
    if not fit.alternatives:
        return []
    rows = [[*texts("(none)", "", ""), count_cell(fit.exact)]]
    for change, exact in fit.alternatives:
        rows += [[*texts(*value), count_cell(exact)] for value in _changed_values(fit, change)]
    tied = [fit.space.settings[change.setting].name for change, exact in fit.alternatives if exact == fit.exact]
    notes = ["No single change that was tried gives as many exact counts."]
    if tied:
        notes = [
            f"{counted(len(tied), 'change')} also {'gives' if len(tied) == 1 else 'give'} {fit.exact:,} exact counts, "
            f"so the table does not fully decide {listed(dict.fromkeys(tied))}."
        ]
    title = f"Single changes to the best settings, and how many of {_searched_cells(fit):,} counts each gives exactly"
    return [Table(title, [("", "Change"), ("", "For"), ("", "Value"), ("", "Exact")], rows, stubs=3, notes=notes)]


def _rows(fit: Fit) -> list[Table]:
    if not fit.missed_rows:
        return []
    rows = [
        texts(match.row, match.keys, f"{match.exact} of {match.cells}", match.tried, f"{match.false_matches:.0e}")
        for match in _matches(fit)
    ]
    notes = []
    if rows:
        notes.append(
            "'By chance' is the expected number of false matches as good as this one. "
            "To use a match, put its key in the row's entry under 'problems'."
        )
    rows += [texts(row, "nothing beyond chance", "", "", "") for row, match in fit.missed_rows.items() if not match]
    headings = "Row", "Matched by", "Exact", "Tried", "By chance"
    title = "Rows that miss, with other functions and starts"
    return [Table(title, [("", heading) for heading in headings], rows, stubs=2, notes=notes)]


def _scores(fit: Fit) -> Table:
    def row(label: str, cells: pd.DataFrame) -> list[Cell]:
        return [*texts(label), count_cell(len(cells)), count_cell(_exact(cells))]

    rows = [row(label, cells) for label, cells in fit.cells.groupby("algorithm", sort=False)]
    notes = [*map(str, fit.decided_rows), _held_out(fit), verdict(fit)]
    if not fit.failures.empty:
        repeated = (fit.failures["verdict"] == "both-failed").sum()
        notes.insert(
            0, f"Runs that are printed as failures: {len(fit.failures):,}. Those that fail here too: {repeated:,}."
        )
    columns = [("", "Algorithm"), ("", "Printed counts"), ("", "Exact")]
    return Table("The whole table under the best settings", columns, rows, [row("Total", fit.cells)], notes=notes)


def _held_out(fit: Fit) -> str:
    evidence = fit.evidence
    fitted, held_out = (len(set(map(function_of, runs))) for runs in (fit.fitted_on, fit.held_out))
    if not held_out:
        return "The table has one function, so none could be held out."
    return (
        f"Fitted on {counted(fitted, 'function')} and scored on {held_out} held out: {evidence.exact:,} of "
        f"{counted(evidence.cells, 'count')} exact. On {2 * DECOYS:,} decoy tables the same runs get "
        f"{evidence.decoy_mean:.1f} on average, and {evidence.decoy_most:,} at most."
    )


def _exact(cells: pd.DataFrame) -> int:
    return int(cells["verdict"].eq("exact").sum())


def _searched_cells(fit: Fit) -> int:
    return cell_count([*fit.fitted_on, *fit.held_out])


def _matches(fit: Fit) -> list[RowMatch]:
    return [match for match in fit.missed_rows.values() if match]


def _best_values(fit: Fit) -> Iterator[_Value]:
    for number, setting in enumerate(fit.space.settings):
        methods = [method for method in fit.space.methods if setting.listed or len(set(method.same_as[number])) > 1]
        yield from _values(fit, number, {method: fit.guess.of(method)[number] for method in methods})


def _changed_values(fit: Fit, change: Alternative) -> Iterator[_Value]:
    methods = [m for m in fit.space.methods if m.normal(change.guess.of(m)) != m.normal(fit.guess.of(m))]
    yield from _values(fit, change.setting, dict.fromkeys(methods, change.choice))


def _values(fit: Fit, setting: int, choices: dict[MethodChoices, int]) -> Iterator[_Value]:
    """Yield each value that these choices give to the setting, with the methods that have it."""
    name = fit.space.settings[setting].name
    labels: dict[str, list[str]] = {}
    for method, choice in choices.items():
        is_idle = name in PARTS and method.is_a_rival(fit.guess.of(method))
        is_as_given = name == "method" and not method.keys[setting][method.same_as[setting][choice]]
        if (
            name not in method.refusals
            and not is_idle
            and not (is_as_given and choice == fit.guess.of(method)[setting])
        ):
            labels.setdefault(_spelled(method, name, setting, choice), []).append(method.label)
    for value, own in labels.items():
        yield _Value(name, _ALL if len(own) == len(fit.space.methods) > 1 else ", ".join(own), value)


def _spelled(method: MethodChoices, name: str, setting: int, choice: int) -> str:
    keys = {key: as_data(node) for key, node in method.keys[setting][method.same_as[setting][choice]].items()}
    if keys:
        return one_line(keys.get(name, keys))
    stated = method.stated(name)
    return one_line(as_data(stated)) if stated else "own"
