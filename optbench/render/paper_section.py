"""A report as LaTeX: the section, its BibTeX, and a document to try them in."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from optbench.render import booktabs, latex, pgfplots
from optbench.render.chart import Chart
from optbench.render.journal_classes import JournalClass
from optbench.render.latex import escaped, warn_of_missing_glyphs
from optbench.render.report import Report, Section, figure_labels, table_labels
from optbench.render.table import Table
from optbench.render.text import Citation, Reference, Text, in_a_row, say

_PREAMBLE = rf"\usepackage{{amsmath,amssymb,{booktabs.PACKAGES}}}{pgfplots.PREAMBLE}"
_POINTS_AN_INCH = 72.27
_HALF = 0.48
"""The share of the text's width that each of two figures gets."""
_FEW_TABLES = 6


def files(report: Report, journal: JournalClass) -> dict[str, str]:
    """Return each file by its name. To compile them, run pdflatex main, bibtex main, and pdflatex main twice more."""
    bibtex = latex.bibtex(report.cited)
    main = [*journal.opening, _PREAMBLE, r"\begin{document}", r"\input{section}", _page_break(report, journal)]
    if bibtex:
        main += [rf"\bibliographystyle{{{journal.bibliography_style}}}", r"\bibliography{references}"]
    section = _section(report, journal)
    warn_of_missing_glyphs()
    return {"main.tex": "\n".join([*main, r"\end{document}", ""]), "section.tex": section, "references.bib": bibtex}


def _page_break(report: Report, journal: JournalClass) -> str:
    """Start the page of the references.

    Many or long tables are all printed before it. Otherwise a small one that is still waiting goes to the top of that
    page, since it would be alone on a page of its own.
    """
    in_text = sum(len(section.tables) for section in report.sections)
    if in_text > _FEW_TABLES or any(section.tables for section in report.sections if section.role == "appendix"):
        return r"\clearpage\clearpage"  # after pages of wide tables, the second gives the first column its full height
    if journal.has_two_columns:
        return r"\newpage\makeatletter\if{}firstcolumn\else\null\newpage\fi\makeatother"
    return r"\newpage"


def _section(report: Report, journal: JournalClass) -> str:
    comments = [f"Needs {_PREAMBLE}"]
    for listing in (listing for section in report.sections for listing in section.listings):
        comments += [f"{listing.title}:", *listing.text.splitlines()]
    blocks = [
        "\n".join(f"% {line if line.isprintable() else ascii(line)[1:-1]}" for line in comments),
        rf"\section{{{escaped(report.title)}}}" + "\n" + r"\begingroup\setlength{\emergencystretch}{3em}",
    ]
    labelled = {label: table for section in report.sections for label, table in _labelled(section).items()}
    tables = booktabs.numbered(labelled, journal.text_width, journal.text_height)
    for section in report.sections:
        if section.paragraphs or section.tables or section.charts:
            # In two columns a wide table appears only on a page after the one where LaTeX reads it. Behind the last
            # paragraph it would miss the figures' page, and be left alone on its own.
            floats_first = section.role == "verdict" and journal.has_two_columns
            blocks += _subsection(section, tables, journal, floats_first)
    if report.conclusion:
        blocks.append(escaped(report.conclusion))
    return "\n\n".join([*blocks, r"\endgroup"]) + "\n"


def _labelled(section: Section) -> dict[str, Table]:
    return dict(zip(table_labels(section.title, len(section.tables)), section.tables, strict=True))


def _subsection(section: Section, written: Mapping[str, str], journal: JournalClass, floats_first: bool) -> list[str]:
    """`written` has the LaTeX of every table by its label."""
    tables = _labelled(section)
    figures = figure_labels(section.title, len(section.charts))
    paragraphs = list(map(Text, section.paragraphs))
    if section.source:
        paragraphs[-1] = Text(paragraphs[-1], Citation((section.source,)))
    if not any(isinstance(part, Reference) for paragraph in paragraphs for part in paragraph.parts):
        titled = tuple(label for label, table in tables.items() if table.title)
        pointers = [Reference(kind, labels) for kind, labels in (("Table", titled), ("Figure", figures)) if labels]
        if pointers:
            paragraphs.append(say("See {}.", in_a_row(pointers)))
    text = [escaped(paragraph, journal.column_width) for paragraph in paragraphs]
    floats = [
        *(written[label] for label in tables),
        *(_figure(section.charts[2 * k : 2 * k + 2], label, journal) for k, label in enumerate(figures)),
    ]
    body = floats + text if floats_first else text + floats
    return [rf"\subsection{{{escaped(section.title)}}}", *body, *map(escaped, section.points)]


def _figure(charts: Sequence[Chart], label: str, journal: JournalClass) -> str:
    """Two charts stand side by side across the page, unless the size that the user chose is too wide for that."""
    chosen = charts[0].width * _POINTS_AN_INCH if charts[0].height else None
    width = min(chosen or _HALF * journal.text_width, journal.text_width)
    side_by_side = 2 * width <= journal.text_width
    wide = (len(charts) * width if side_by_side else width) > journal.column_width
    environment = "figure*" if wide else "figure"
    share = width / (journal.text_width if wide else journal.column_width)
    pictures = (
        f"\\begin{{minipage}}[t]{{{share:.3f}\\linewidth}}\n"
        f"{pgfplots.picture(replace(chart, width=width / _POINTS_AN_INCH))}\n\\end{{minipage}}"
        for chart in charts
    )
    titles = [f"{escaped(chart.title)}." if chart.title else "" for chart in charts]
    caption = titles[0]
    if len(set(titles)) > 1:
        places = ("Left", "Right") if side_by_side else ("Top", "Bottom")
        caption = " ".join(f"{place}: {title}" for place, title in zip(places, titles, strict=True))
    return "\n".join(
        [
            rf"\begin{{{environment}}}[!htbp]\centering",
            ("\\hfill\n" if side_by_side else "\n\n\\medskip\n").join(pictures),
            rf"\caption{{{caption}}}\label{{{label}}}",
            rf"\end{{{environment}}}",
        ]
    )
