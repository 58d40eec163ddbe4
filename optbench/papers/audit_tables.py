"""An audit as tables: its cells under the names that the paper prints, its scores, claims and findings."""

import math
from collections.abc import Callable, Iterator, Sequence

import pandas as pd

from optbench.papers.anomalies import Anomaly
from optbench.papers.audit import Audit
from optbench.papers.cells import (
    AGREEING,
    CAUSES,
    IMPOSSIBLE,
    ROUNDING,
    UNEXPLAINED,
    UNJUDGED,
    CellRow,
    counts,
    is_miss,
    meaning,
)
from optbench.papers.claims import RULE, CheckedClaim, Claim, Evidence
from optbench.papers.headline import held, sources_of_evidence
from optbench.papers.printed import RUN
from optbench.papers.published_file import TOTAL
from optbench.render.table import Cell, Table, count_cell, texts
from optbench.render.text import Text, Words, in_a_row, marked_up, sentences
from optbench.results.columns import COUNTS, TABLE
from optbench.results.layout import Layout
from optbench.support.wording import counted


def misses(audit: Audit) -> Table | None:
    """Return a row for each run with a count that differs, and the cause. Only the default reading has causes."""
    cells = counts(audit.cells)
    if "cause" not in cells or not is_miss(cells).any():
        return None
    headings = ["Table", "Row", "n", "Start", "Algorithm", "Cause", "Counts", "Printed", "Measured"]
    rows = []
    for (number, problem, n, start, algorithm), own in cells.groupby(["table", *RUN], sort=False):
        if causes := [cause for cause in own["cause"].unique() if cause]:
            layout = audit.studies[number].layout
            run = number, layout.name(problem), n, start, layout.name(algorithm)
            metrics = in_a_row(map(layout.heading, own["metric"]), "/", "/")
            figures = "/".join(own["published"]), "/".join(own["measured"])
            rows.append(texts(*run, _cause(own, causes, layout), metrics, *figures))
    notes = [" ".join(meaning(cause, audit.repeats) for cause in CAUSES if (cells["cause"] == cause).any())]
    if (cells["verdict"] == "solved").any():
        notes.append("A run that is printed as a failure (F) and is solved here is listed too, though F is no count.")
    title, columns = f"Counts of {audit.source} that differ", [("", heading) for heading in headings]
    table = Table(title, columns, rows, stubs=headings.index("Counts"), notes=notes, has_sentences=True)
    if not cells["start"].any():
        table = table.without_stub("Start")
    return table if len(audit.studies) > 1 else table.without_stub("Table")


def _cause(run: pd.DataFrame, causes: list[str], layout: Layout) -> Words:
    if len(causes) == 1:
        return causes[0]
    return in_a_row(
        (sentences(layout.heading(cell.metric), cell.cause) for cell in run.itertuples() if cell.cause), "; ", "; "
    )


_SHORT_CAUSES = {ROUNDING: "rounding", IMPOSSIBLE: "impossible", UNEXPLAINED: "unexplained"}
_COLOURS = {"exact": "as printed", "differs": "differs (bold; a count has its cause below it)"}


def side_by_side(audit: Audit) -> Iterator[Table]:
    """Yield each printed table with a measured row under each printed one."""
    for number, cells in audit.cells.groupby("table", sort=False):
        yield _table(audit, number, cells)


def _table(audit: Audit, number: str, cells: pd.DataFrame) -> Table:
    layout = audit.studies[number].layout
    found = {(cell.problem, cell.n, cell.start, cell.algorithm, cell.metric): cell for cell in cells.itertuples()}
    algorithms = list(cells["algorithm"].unique())
    columns = sorted(dict.fromkeys(key[3:] for key in found), key=lambda column: algorithms.index(column[0]))
    sizes = list(cells["n"].unique())
    stubs = ["problem", *(["n"] if len(sizes) > 1 else []), *(["start"] if cells["start"].any() else [])]
    lines: dict[str, Callable[[CellRow, Layout], Cell]] = {"printed": _printed, "measured": _measured}
    if "low" in cells:
        lines["with noise"] = _band
    body: list[list[Cell]] = []
    foot: list[list[Cell]] = []
    for problem, n, start in dict.fromkeys(key[:3] for key in found):
        name = layout.heading(TOTAL) if problem == TOTAL else layout.name(problem)
        labels = {"problem": name, "n": n or "all", "start": start}
        own = [found.get((problem, n, start, *column)) for column in columns]
        for line, write in lines.items():
            row = [Cell(labels[stub], repeated=line != "printed") for stub in stubs]
            row += [Cell(line), *(write(cell, layout) if cell else Cell("") for cell in own)]
            (foot if problem == TOTAL else body).append(row)
    headings: list[tuple[Words, Words]] = [*(("", layout.heading(stub)) for stub in stubs), ("", "Source")]
    headings += [(layout.name(algorithm), _heading(metric, layout)) for algorithm, metric in columns]
    size = f" (n = {sizes[0]})" if len(sizes) == 1 and sizes[0] else ""
    table = Table(f"{_name(audit, number)}{size}: printed and measured", headings, body or foot, stubs=len(stubs) + 1)
    table.foot = foot if body else []
    table.exact_title = True  # it has the paper's own number
    table.colours = _COLOURS
    table.bold_note = "A measured figure is bold where it differs from the printed one." if is_miss(cells).any() else ""
    return table


def _name(audit: Audit, number: str) -> str:
    """Name a printed table. One that has no number is known by the name of its config."""
    if number == audit.paper:
        return audit.source
    return f"{audit.paper}, Table {number}" if number[:1].isdigit() else f"{audit.paper}, {number}"


def _heading(metric: str, layout: Layout) -> Words:
    cost, _, kind = metric.partition("_")
    return Text(layout.heading(cost), {"": "", "pct": ", %", "saving_pct": ", % saved"}[kind])


def _printed(cell: CellRow, layout: Layout) -> Cell:
    return Cell(cell.published)


def _measured(cell: CellRow, layout: Layout) -> Cell:
    if cell.verdict == "not-run":
        return Cell("not run", tag=cell.verdict)
    text = cell.measured
    has_a_format = cell.metric not in COUNTS and not cell.metric.endswith("_pct")
    if has_a_format and text and math.isfinite(cell.number):
        text = layout.shown(cell.metric, cell.number)
    if cell.verdict in UNJUDGED:
        return Cell(text, tag=cell.verdict)
    if cell.verdict in AGREEING:
        return Cell(text, tag="exact")
    cause = _SHORT_CAUSES.get(getattr(cell, "cause", ""))
    return Cell(text, best=True, tag="differs", remark=cause or "")


def _band(cell: CellRow, layout: Layout) -> Cell:
    return Cell(cell.low if cell.low == cell.high else f"{cell.low} to {cell.high}")


def overview(audits: Sequence[Audit], papers: Sequence[Words] = ()) -> list[Table]:
    """Return the tables that have a row for each paper. `papers` may give their names as links."""
    claimed = [audit for audit in audits if audit.claims]
    return [_scores(audits, papers), *([_claim_counts(claimed)] if claimed else [])]


def details(audit: Audit) -> list[Table]:
    """Return the tables of one paper: its claims, findings and questions, the counts that differ, and every cell."""
    found = anomaly_tables(audit.source, audit.anomalies, audit.layout_of, len(audit.studies) > 1)
    return list(filter(None, [claims(audit), *found, misses(audit), *side_by_side(audit)]))


def _scores(audits: Sequence[Audit], papers: Sequence[Words]) -> Table:
    readings = {audit.reading for audit in audits}
    measured = f"{audits[0].reading} reading".capitalize() if readings != {""} and len(readings) == 1 else "Measured"
    scores = [audit.score for audit in audits]
    columns: dict[tuple[str, str], list[Cell]] = {
        ("", "Paper"): texts(*(papers or (audit.paper for audit in audits))),
        ("", "Reproduces"): texts(*(audit.reproduces for audit in audits)),
    }
    if any(audit.inference for audit in audits):
        columns["", "Evidence"] = texts(*(audit.inference or "not stated" for audit in audits))
    stubs = len(columns)
    columns["", "Counts"] = [count_cell(score.total) for score in scores]
    for heading, verdict in ("exact", "exact"), ("within 10%", "within-10%"), ("within 2x", "within-2x"):
        columns[measured, heading] = [count_cell(score.within(verdict)) for score in scores]
    if any(audit.literal for audit in audits):
        columns["Literal", "exact"] = texts(*(audit.literal or "" for audit in audits))
    has_causes = all("cause" in audit.cells for audit in audits)
    if has_causes:
        for cause, heading in _SHORT_CAUSES.items():
            columns["Counts that differ, by cause", heading] = [count_cell(score.causes[cause]) for score in scores]
    notes = ["Reproduces: the counts agree far beyond chance; mostly, if at least half of them are exact."]
    if stubs > 2:
        notes.append(
            "The as-run rules were inferred from these same counts. Evidence: how firmly the counts point to those "
            "rules; none means that they fit no better than chance."
        )
    if has_causes:
        notes.append(" ".join(meaning(cause, audits[0].repeats) for cause in (ROUNDING, IMPOSSIBLE)))
    rows = [list(row) for row in zip(*columns.values(), strict=True)]
    return Table("Printed against measured", list(columns), rows, stubs=stubs, notes=notes)


def _claim_counts(audits: Sequence[Audit]) -> Table:
    sources = sources_of_evidence(audits)
    rows = []
    for audit in audits:
        holding = [held(audit.claims, source) for source in sources]
        rows.append([*texts(audit.paper, audit.source), *map(count_cell, (len(audit.claims), *holding))])
    columns = [("", "Paper"), ("", "Authors"), ("", "Claims"), *(("That hold", words) for words in sources.values())]
    return Table("Numerical claims", columns, rows, stubs=2)


def claims(audit: Audit) -> Table | None:
    if not audit.claims:
        return None
    sources = sources_of_evidence([audit])
    headings = ["Claim", "Verdict", "The paper says", *(words.capitalize() for words in sources.values())]
    rows = [_claim_row(finding, list(sources)) for finding in audit.claims]
    columns = [("", heading) for heading in headings]
    return Table(
        f"Claims of {audit.source}",
        columns,
        rows,
        stubs=len(columns),
        notes=[RULE],
        has_sentences=True,
        colours={"better": "holds", "worse": "does not hold"},
    )


def _claim_row(finding: CheckedClaim, sources: list[str]) -> list[Cell]:
    claim = finding.claim
    stated = "no figure" if claim.stated is None else _outcome(claim, claim.stated, "g")
    evidence = (_evidence(claim, getattr(finding, source)) for source in sources)
    return [*texts(_in_words(claim), finding.verdict, stated), *evidence]


def _in_words(claim: Claim) -> Words:
    """Add its place to a claim, and the count that it is measured in, unless its own words name that."""
    remarks = [claim.place] if claim.place else []
    if claim.measure == "saving" and (heading := TABLE[claim.metric].heading) not in claim.claim:
        remarks.append(f"in {heading}")
    return Text(marked_up(claim.claim), f" ({'; '.join(remarks)})" if remarks else "")


def _outcome(claim: Claim, percent: float, form: str) -> str:
    if claim.measure != "saving":
        return f"{percent:{form}}% {claim.measure}"
    return f"saves {percent:{form}}%" if percent >= 0 else f"needs {-percent:{form}}% more"


def _evidence(claim: Claim, evidence: Evidence | None) -> Cell:
    if evidence is None:
        return Cell("no such runs")
    tag = "better" if evidence.holds else "worse"
    if math.isnan(evidence.percent):
        return Cell("no case solved by both", tag=tag)
    words = _outcome(claim, evidence.percent, ".1f")
    if evidence.extra_failures:
        words += f", with {counted(evidence.extra_failures, 'more failure')}"
    return Cell(words, tag=tag, remark="holds" if evidence.holds else "does not hold")


def anomaly_tables(
    source: str, anomalies: Sequence[Anomaly], layout_of: Callable[[Anomaly], Layout], has_tables: bool
) -> list[Table]:
    """Return a table of the findings and one of the questions, as far as there are any."""
    columns = [("", heading) for heading in ("Table", "Row", "n", "Algorithm", "What", "Why")]
    tables = []
    for is_finding, title in (True, f"Findings on {source}"), (False, f"Questions on {source}, which prove no fault"):
        if own := [anomaly for anomaly in anomalies if anomaly.is_finding == is_finding]:
            kinds = dict.fromkeys(anomaly.kind for anomaly in own)
            notes = [
                f"{kind.label.capitalize()}: {f'{kind.proof}.' if is_finding else kind.question}" for kind in kinds
            ]
            notes += ["No finding says how a figure came to be printed."] * is_finding
            rows = [_anomaly_row(anomaly, layout_of(anomaly)) for anomaly in own]
            table = Table(title, columns, rows, stubs=len(columns), notes=notes, has_sentences=True)
            tables.append(table if has_tables else table.without_stub("Table"))
    return tables


def _anomaly_row(found: Anomaly, layout: Layout) -> list[Cell]:
    row = layout.heading(TOTAL) if found.problem == TOTAL else layout.name(found.problem or "all")
    if found.start:
        row = Text(row, f" from {found.start}")
    sizes = ", ".join(map(str, found.sizes)) or "all"
    algorithm = layout.name(found.algorithm or "all")
    return texts(", ".join(found.tables), row, sizes, algorithm, found.kind.label, found.reason)
