"""A report in the formats of `--format`: for a terminal, as Markdown, or as LaTeX to be pasted."""

import sys
import textwrap
from collections.abc import Callable, Iterator
from urllib.parse import quote

from optbench.render import booktabs, latex, plain, records
from optbench.render.report import Report, Section
from optbench.render.text import Text, Words


def render(form: str, report: Callable[[], Report], data: Callable[[], records.Data]) -> str:
    """Write the text for stdout. Formats for people show the report; formats for programs hold the data."""
    if form in ("csv", "json"):
        return records.csv(data()) if form == "csv" else records.json_rows(data())
    return written(report(), form, getattr(sys.stdout, "encoding", None) or "utf-8")


def written(report: Report, form: str, encoding: str = "utf-8") -> str:
    """`encoding` is that of the terminal."""

    def paragraph(words: Words) -> str:
        if form == "text":
            return plain.wrapped(plain.spelled(words, encoding))
        return plain.escaped(words) if form == "markdown" else latex.escaped(words)

    def heading(title: str, level: int) -> str:
        template = {"text": "{}", "markdown": "#" * level + " {}", "latex": r"\section*{{{}}}"}[form]
        return template.format(paragraph(title)) if title else ""

    def blocks(section: Section) -> Iterator[str]:
        yield heading(section.title, 2)
        yield from map(paragraph, section.paragraphs)
        yield from (f"![{own.description!s}]({quote(own.file)})" for own in section.pictures if form == "markdown")
        if form == "text":
            yield from (plain.text_table(table, encoding) for table in section.tables)
        elif form == "markdown":
            yield from map(plain.markdown_table, section.tables)
        elif section.tables:
            yield booktabs.latex(section.tables).rstrip("\n")
        yield from (textwrap.indent(own.text, "    ") for own in section.listings if form == "markdown")
        yield from map(paragraph, [*section.points, *(Text("Warning: ", warning) for warning in section.warnings)])

    body = (block for section in report.sections for block in blocks(section))
    return "\n\n".join(filter(None, [heading(report.title, 1), *body, paragraph(report.conclusion)])) + "\n"
