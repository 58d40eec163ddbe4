"""A table, before it has a format."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from optbench.render.text import Text, Words


@dataclass(frozen=True, slots=True)
class Cell:
    text: Words
    value: float | None = None
    """The number that the text shows, for sorting and for spreadsheets."""
    best: bool = False
    tag: str = ""
    """A class of cell that a page may set apart, such as "failed" or a verdict."""
    repeated: bool = False
    """It has the same text as the cell above, and is blank in print."""
    remark: str = ""
    """A word that a page shows under the text."""

    @property
    def printed(self) -> Words:
        return "" if self.repeated else self.text


@dataclass
class Table:
    title: Words
    columns: Sequence[tuple[Words, Words]]
    """The group and the heading of each column. Neighbours with the same group share one heading above theirs."""
    rows: list[list[Cell]]
    foot: list[list[Cell]] = field(default_factory=list)
    """Rows of totals."""
    stubs: int = 1
    """How many columns, from the left, hold text and not numbers."""
    caption: Words = ""
    notes: Sequence[Words] = ()
    bold_note: Words = ""
    """What the best cells are best in. Plain text has no bold, and so leaves this note out."""
    exact_title: bool = False
    """The title is to be printed as it is, so LaTeX must not put a number of its own before it."""
    has_sentences: bool = False
    """In a terminal, its longest texts may take several lines."""
    colours: Mapping[str, str] = field(default_factory=dict)
    """What the colour of each tag means, for the legend on a page."""
    folded: bool = False
    """A page shows only its title, until that is clicked."""

    @property
    def all_notes(self) -> Sequence[Words]:
        """The notes of a format that has bold."""
        return [*self.notes, self.bold_note] if self.bold_note else self.notes

    def add_notes(self, *notes: Words) -> None:
        self.notes = [*self.notes, *notes]

    def groups(self) -> list[tuple[Words, int]]:
        """Return each group and the number of its columns; nothing if no column has a group."""
        spans = [(group, len(list(members))) for group, members in groupby(group for group, _ in self.columns)]
        return spans if any(group for group, _ in spans) else []

    def without_stub(self, heading: Words) -> "Table":
        """Return the table without the column of text that has this heading."""
        k = [own for _, own in self.columns].index(heading)
        rows, foot = ([row[:k] + row[k + 1 :] for row in part] for part in (self.rows, self.foot))
        return replace(
            self, columns=[*self.columns[:k], *self.columns[k + 1 :]], rows=rows, foot=foot, stubs=self.stubs - 1
        )


def texts(*values: object) -> list[Cell]:
    return [Cell(value if isinstance(value, str | Text) else str(value)) for value in values]


def count_cell(count: int) -> Cell:
    return Cell(str(count), count)
