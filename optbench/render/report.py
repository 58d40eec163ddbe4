"""A report, before it has a format. Every command's output is one."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

import pandas as pd

from optbench.render.chart import Chart
from optbench.render.table import Table
from optbench.render.text import Citation, Words, parts_of
from optbench.support.wording import Work


@dataclass(frozen=True)
class Listing:
    title: str
    text: str


@dataclass(frozen=True)
class Picture:
    """A drawing for the page. Markdown links to its file, and the other formats leave it out."""

    description: str
    svg: str
    file: str = ""


@dataclass(frozen=True)
class Section:
    """Its contents show in the order of these fields, except that pictures and the source follow the paragraphs."""

    title: str = ""
    paragraphs: Sequence[Words] = ()
    tables: Sequence[Table] = ()
    points: Sequence[Words] = ()
    warnings: Sequence[Words] = ()
    charts: Sequence[Chart] = ()
    listings: Sequence[Listing] = ()
    pictures: Sequence[Picture] = ()
    source: Work | None = None
    """The work that the section is about."""
    role: Literal["", "verdict", "appendix"] = ""


@dataclass(frozen=True, eq=False)
class Report:
    """A page or a workbook opens with the conclusion. A terminal or a paper ends with it."""

    sections: Sequence[Section]
    title: str = ""
    conclusion: Words = ""
    data: pd.DataFrame | None = None
    """The rows that all else was worked out from."""
    data_name: str = "runs"
    download: bool = True
    """False if the tables show all the data, so that a page need not carry it twice."""

    @classmethod
    def of(cls, tables: Iterable[Table]) -> Report:
        return cls([Section(tables=list(tables))])

    @property
    def warnings(self) -> list[Words]:
        return [warning for section in self.sections for warning in section.warnings]

    @property
    def cited(self) -> list[Work]:
        found: list[Work] = []
        for section in self.sections:
            parts = (part for paragraph in section.paragraphs for part in parts_of(paragraph))
            found += [work for part in parts if isinstance(part, Citation) for work in part.works]
            found += [section.source] if section.source else []
        return found


def table_labels(section_title: str, count: int) -> tuple[str, ...]:
    """Return the LaTeX labels of a section's tables."""
    return tuple(f"tab:{_slug(section_title)}-{k}" for k in range(1, count + 1))


def figure_labels(section_title: str, charts: int) -> tuple[str, ...]:
    """Return the LaTeX labels of a section's figures, each of which holds two charts."""
    return tuple(f"fig:{_slug(section_title)}-{k}" for k in range(1, (charts + 1) // 2 + 1))


def _slug(title: str) -> str:
    return re.sub("[^a-z0-9]+", "-", title.lower())
