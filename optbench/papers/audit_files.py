"""Audits as reports and as files. They hold no time and no date, so that a re-run leaves them as they were."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import pandas as pd

from optbench.config.paper import paper_ids
from optbench.papers.audit import Audit
from optbench.papers.audit_tables import claims, details, overview
from optbench.papers.cells import as_records, counts, is_miss
from optbench.papers.headline import about, headline
from optbench.papers.note import note
from optbench.papers.scatter import picture
from optbench.render import records
from optbench.render.formats import written
from optbench.render.report import Listing, Report, Section
from optbench.render.text import Link, Text, in_a_row, say
from optbench.reports import run_tables
from optbench.support.atomic_write import write
from optbench.support.wording import Work


def untimed(audit: Audit) -> Audit:
    cells = audit.cells
    return replace(audit, cells=cells.assign(measured=cells["measured"].mask(cells["verdict"] == "timing", "")))


def save(audits: Sequence[Audit], out: Path, all_papers: bool) -> list[Path]:
    """Write a folder for each audit. For all packaged papers together, add one page that links to theirs.

    Return the pages to begin reading at.
    """
    for audit in map(untimed, audits):
        folder, suffix = out / audit.paper, audit.suffix
        section = Section("", [about(audit)], details(audit))
        _write_page(folder / f"audit{suffix}.md", f"Audit of {audit.source}", [audit], section)
        write(folder / f"note{suffix}.md", written(note(audit), "markdown"))
        write(folder / f"cells{suffix}.csv", records.csv(as_records(audit.cells)))
        if "cause" in audit.cells:
            misses = counts(audit.cells[is_miss(audit.cells)])
            write(folder / f"misses{suffix}.csv", records.csv(as_records(misses).assign(cause=misses["cause"])))
    if not all_papers:
        return [out / audit.paper / f"audit{audit.suffix}.md" for audit in audits]
    name = f"audit{audits[0].suffix}.md"
    links = in_a_row((Link(audit.paper, f"{audit.paper}/{name}") for audit in audits), ", ")
    tables = [*overview(audits), *filter(None, map(claims, audits))]
    _write_page(out / name, _TITLE, audits, Section("", [say("Every cell of each paper: {}.", links)], tables))
    return [out / name]


def _write_page(path: Path, title: str, audits: Sequence[Audit], rest: Section) -> None:
    """Write the verdict, the picture and the rest. The picture gets its own file."""
    scatter = replace(picture(audits), file=path.with_suffix(".svg").name)
    write(path.with_name(scatter.file), scatter.svg)
    write(path, written(Report([Section("", headline(audits), pictures=[scatter]), rest], title), "markdown"))


def terminal_report(audits: Sequence[Audit], in_full: bool) -> Report:
    """Give the verdict and every cell of each audit, or else one screen for all."""
    if not in_full:
        return Report([Section("", headline(audits), overview(audits))])
    return Report([Section(f"Audit of {one.source}", [*headline([one]), about(one)], details(one)) for one in audits])


_MOST_OPEN_ROWS = 16
_TITLE = "Published tables, run again"
_SETUP = (
    "Every measured figure comes from a run, and no solver sees a printed number. A reading is one set of rules for "
    "all the cells of a paper. Times depend on the machine, so they are neither judged nor shown."
)


def papers_report(audits: Sequence[Audit], arguments: str) -> Report:
    audits = [untimed(audit) for audit in audits]
    conclusion, *others = headline(audits)
    command = Listing("To repeat this report", f"optbench report {arguments}".strip())
    links = [Text(Link(audit.paper, f"#section-{k}")) for k, audit in enumerate(audits, 3)]
    scores, *claim_counts = overview(audits, links)
    sections = [
        Section("Verdict", others[:1], [scores]),
        Section("Counts and claims", others[1:], claim_counts, pictures=[picture(audits)]),
        *(_section(audit, with_verdict=len(audits) > 1) for audit in audits),
        Section("Setup", [_SETUP], listings=[command]),
    ]
    cells = as_records(pd.concat([audit.cells for audit in audits]))
    return Report(sections, _TITLE, conclusion, cells, data_name="cells", download=False)


def _section(audit: Audit, with_verdict: bool) -> Section:
    """Return the findings of one paper, and then its tables in their published layout, with measured figures."""
    paragraphs = headline([audit]) if with_verdict else []
    source = None
    if about(audit):
        paragraphs, source = [*paragraphs, about(audit)], Work(audit.source, audit.paper in paper_ids())
    laid_out = [table for study in audit.studies.values() for table in run_tables.tables(study, timed=False)]
    tables = [replace(table, folded=len(table.rows) > _MOST_OPEN_ROWS) for table in details(audit)]
    return Section(audit.paper, paragraphs, [*tables, *(replace(own, folded=True) for own in laid_out)], source=source)
