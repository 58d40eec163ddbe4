"""The percentage table: each algorithm's totals against the baseline's."""

import math
from collections.abc import Iterable

from optbench.render.number_formats import MISSING
from optbench.render.records import Columns, rows_where
from optbench.render.table import Cell, Table, texts
from optbench.render.text import Pattern, Text, Words, in_a_row, sentences
from optbench.results.columns import CASE, TIMES
from optbench.results.costs import shares
from optbench.study.study import Study


def sizes_text(sizes: Iterable[int]) -> str:
    return ", ".join(map(str, sizes))


def filled_title(title: str, baseline: Words, sizes: Iterable[int]) -> Words:
    """Fill the gaps of a layout's title, for a table of runs at these sizes."""
    values = {"n": sizes_text(dict.fromkeys(sizes)), "baseline": baseline}
    return Pattern.of_braces(title).filled(values)


def percentage_table(study: Study, runs: Columns, stands_alone: bool) -> Table:
    """`runs` have the column `counted`, and include the repeats. A table that stands alone has the study's title."""
    layout = study.layout
    labels, baseline = study.labels, layout.name(study.baseline)
    meaning = Text("Percentages, with ", baseline, " as 100%")
    if layout.percentages == "saving":
        meaning = Text("Percentage saved against ", baseline)
        labels = [label for label in labels if label != study.baseline] or labels
    table = Table(meaning, [], [], notes=[_coverage_note(study, runs)])
    if own_title := layout.percentage_title or (layout.title if stands_alone else ""):
        table.title = filled_title(own_title, baseline, runs["n"])
        if "{baseline}" not in own_title:
            table.notes = [Text(meaning, "."), *table.notes]
    elif stands_alone:
        table.title = Text(study.title, ". ", meaning)

    by = ["n"] if layout.percentage_rows == "dimensions" else []
    cells = {metric: _cells(study, runs, labels, metric, by) for metric in layout.costs}
    if layout.percentage_rows == "algorithms":
        headings = [layout.heading(key) for key in ("algorithm", *layout.costs)]
        table.rows = [
            [Cell(layout.name(label)), *(cells[metric][()][k] for metric in layout.costs)]
            for k, label in enumerate(labels)
        ]
    else:
        headings = [*map(layout.heading, (*by, "cost")), *map(layout.name, labels)]
        table.stubs = len(by) + 1
        table.rows = [
            [*texts(*size, layout.heading(metric)), *cells[metric][size]]
            for size in cells[layout.costs[0]]
            for metric in layout.costs
        ]
    table.columns = [("", heading) for heading in headings]
    measured = [metric for metric in layout.costs if not all(map(math.isnan, runs.get(metric, ())))]
    if any(cell.value is None for metric in measured for row in cells[metric].values() for cell in row):
        table.add_notes(
            Text("A dash is undefined: the total of ", baseline, " is 0, or no problem was solved by both sides.")
        )
    return table


def _cells(
    study: Study, runs: Columns, labels: list[str], metric: str, by: list[str]
) -> dict[tuple[int, ...], list[Cell]]:
    """Build a cell for each label, for each value of the columns `by`."""
    seeds = [0] if metric in TIMES else sorted(set(runs["noise"]))
    found = shares(runs, study.baseline, metric, [*by, "noise"])
    stubs = dict.fromkeys(zip(*(runs[name] for name in by), strict=True)) if by else [()]
    return {
        stub: [_cell(study, label, metric, [found[*stub, seed, label].percent for seed in seeds]) for label in labels]
        for stub in stubs
    }


def _cell(study: Study, label: str, metric: str, by_seed: list[float]) -> Cell:
    if study.layout.percentages == "saving":
        by_seed = [100 - percent for percent in by_seed]
    percent = by_seed[0]
    if math.isnan(percent):
        return Cell(MISSING)
    if label == study.baseline:  # exact by definition, so it has no decimals
        return Cell(f"{percent:.0f}", percent)
    defined = [value for value in by_seed if not math.isnan(value)]
    text, low, high = (study.layout.shown_percent(metric, value) for value in (percent, min(defined), max(defined)))
    return Cell(text if low == high else f"{text} [{low}..{high}]", percent)


def _coverage_note(study: Study, runs: Columns) -> Words:
    """Say which runs the percentages cover. If some were not solved, give the percentages without them too."""
    layout = study.layout
    if any(runs["noise"]):
        runs = rows_where(runs, [not seed for seed in runs["noise"]])
    counts = [metric for metric in layout.costs if metric not in TIMES]
    others = [label for label in study.labels if label != study.baseline]
    cases = len(set(study.values(*CASE)))
    found = shares(runs, study.baseline, (counts or layout.costs)[0])
    covered = {label: found[(label,)].cases for label in others}
    extent: Words = f"all {cases}"
    if any(count != cases for count in covered.values()):
        each = (Text(layout.name(label), f" {count}") for label, count in covered.items())
        extent = Text(in_a_row(each, ", "), f" of {cases}")
    if runs["counted"] == runs["solved"]:
        return Text("Each percentage compares totals over the runs that both sides solved: ", extent, ".")
    solved = {metric: shares(runs | {"counted": runs["solved"]}, study.baseline, metric) for metric in counts}
    strict = [
        sentences(layout.name(label), layout.heading(metric), f"{percent:.2f}%")
        for label in others
        for metric in counts
        if not math.isnan(percent := solved[metric][(label,)].percent)
    ]
    return Text(
        "These percentages include runs that stopped at a limit, unsolved, and cover ",
        extent,
        ". Over the runs that both sides solved, with ",
        layout.name(study.baseline),
        " as 100%: ",
        in_a_row(strict, ", ") or "there are none",
        ".",
    )
