"""The least and the greatest value of each watched formula, over all the runs of each method."""

import math
from collections import defaultdict
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN

from optbench.methods.watch import watch_columns
from optbench.render.mathematics.symbols import Glossary, numeral, rounded
from optbench.render.report import Section
from optbench.render.table import Cell, Table
from optbench.render.text import Text, Words, in_a_row, say, sentences
from optbench.reports.statements import of_formulas, render_statement, shared
from optbench.study.study import Study

_DIGITS, _RELIABLE_DIGITS = 4, 12


def watch_section(study: Study) -> Section:
    glossary, rows, said = Glossary(study.kind.vector), [], []
    for name in study.watched:
        rules = {own.label: dict(own.recipe.watch).get(name) for own in study.algorithms}
        methods: dict[Words, list[str]] = defaultdict(list)
        for label in filter(rules.get, rules):
            methods[study.layout.name(study.terms[label].method if _is_one_method(study, label) else label)].append(
                label
            )
        statements = {
            method: of_formulas(Text("is"), [(rule,)], glossary)
            for method, (label, *_) in methods.items()
            if (rule := rules[label])
        }
        groups = shared(statements)
        for group in groups:
            subject = say("For {}, the quantity", in_a_row(group)) if groups[1:] else Text("The quantity")
            said.append(render_statement(sentences(subject, f"“{name}”"), group))
        ranges = []
        for method, labels in methods.items():
            runs, (low, high) = study.runs[study.runs["algorithm"].isin(labels)], watch_columns(name)
            ends = _end(runs[low].min(), ROUND_FLOOR), _end(runs[high].max(), ROUND_CEILING)
            cells = [Cell("-") if math.isnan(end) else Cell(say("${}$", numeral(end)), end) for end in ends]
            rows.append([Cell(name), Cell(method), *cells])
            if not math.isnan(ends[0]) and study.terms[labels[0]].own:
                least, greatest = (
                    study.quote(cell.text, str(method), end) for cell, end in zip(cells, (low, high), strict=True)
                )
                ranges.append(
                    say("For {}, it equals {}, to {} digits.", method, least, str(_RELIABLE_DIGITS))
                    if ends[0] == ends[1]
                    else say("For {}, it lies between {} and {}.", method, least, greatest)
                )
        said += ranges
    note = sentences(
        "The range covers every iteration of every run, solved or not, at which the quantity is defined.",
        "A direction that the safeguard replaces is included, and its replacement is not."
        * any(own.recipe.safeguard for own in study.algorithms),
        f"The ends are taken to {_RELIABLE_DIGITS} digits, and then rounded outwards.",
    )
    columns = [("", heading) for heading in ("Quantity", "Method", "Least", "Greatest")]
    table = Table("The range of the recorded quantities", columns, rows, stubs=2, notes=[note])
    return Section("Recorded quantities", [sentences(*said)], [table])


def _end(value: float, outwards: str) -> float:
    """A value that is 1 but for rounding errors must not show as 0.9999."""
    return rounded(rounded(value, _RELIABLE_DIGITS, ROUND_HALF_EVEN), _DIGITS, outwards)


def _is_one_method(study: Study, label: str) -> bool:
    """Tell whether the columns of its method differ only in their stopping rule."""
    method = study.terms[label].method
    return len({own.recipe for own in study.algorithms if study.terms[own.label].method == method}) == 1
