"""The columns of one table, and what is known of each. `columns.assign_roles` fills them in."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from optbench.results.columns import COSTS
from optbench.support.wording import folded, listed
from optbench.tabular import vocabulary
from optbench.tabular.cells import are_words, has_fraction, is_time, parts
from optbench.tabular.hints import Answer, Flag, Hints, Question, Stated, answer
from optbench.tabular.tables import GridTable
from optbench.tabular.vocabulary import noun

JOINT = re.compile(r"[\s_.:,(/-]+|(?<=[a-z\d])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")
"""Where two words of one heading meet."""


@dataclass(eq=False)
class GridColumn:
    position: int
    words: list[str]
    """Its headings from the top down, with those that reach it from the left."""
    cells: list[str]
    """Its distinct cells that are not empty."""
    roles: list[str] = field(default_factory=list)
    """One for each part of its cells, or none if that is not known."""
    name: str = ""
    """What is left of its headings without the roles and the size. Most often that is a solver."""
    n: str = ""
    is_stated: bool = False

    def __str__(self) -> str:
        return f"{repr(self.heading) if self.words else self.number} ({', '.join(c[:30] for c in self.cells[:3])})"

    @property
    def heading(self) -> str:
        return self.words[-1] if self.words else self.number

    @property
    def number(self) -> str:
        return f"column {self.position + 1}"

    @property
    def spellings(self) -> list[str]:
        """What `--column` may call it, the most exact first."""
        return [self.number, " ".join(self.words), *reversed(self.words)]

    @property
    def has_cost(self) -> bool:
        return not set(self.roles).isdisjoint(COSTS)

    @cached_property
    def has_words(self) -> bool:
        return are_words(self.cells)

    @cached_property
    def has_fractions(self) -> bool:
        """Whether its figures cannot be counts."""
        return any(has_fraction(first) or is_time(first) for first, *_ in map(parts, self.cells[:1000]))


class Roles:
    """How one table is read. Whatever its columns leave unnamed, its captions and its file may still name."""

    def __init__(self, table: GridTable, metric: str | None, hints: Hints) -> None:
        self.table, self.metric, self.hints = table, metric, hints
        self.results = [row for row in table.rows if len(row.cells) > 1 or not table.header]
        width = max(len(row.cells) for row in table.header or self.results)
        if len(table.header) > 1:  # a heading at the right may cover columns that have none of their own
            width = max(width, Counter(len(row.cells) for row in self.results).most_common(1)[0][0])
        runs = [
            row for row in self.results if table.is_saved(row) or not any(map(vocabulary.is_summary, row.cells[:3]))
        ]
        cells = (list(filter(None, dict.fromkeys(row[k] for row in runs))) for k in range(width))
        self.columns = [GridColumn(k, [row[k] for row in table.header if row[k]], own) for k, own in enumerate(cells)]
        self.keys: dict[str, GridColumn] = {}
        """The columns that say which run a row holds."""
        self.qualifiers: list[tuple[str, GridColumn]] = []
        """Further columns that go on with the name in a key, such as the settings of a solver."""
        self.values: list[GridColumn] = []
        self.units: list[GridColumn] = []
        """The columns that give the unit of the times in each row."""
        self.others: list[GridColumn] = []
        """The columns with no role. They are carried along, in case their cells cast doubt on a run."""
        self.names = "algorithm"
        """What the names above the columns stand for."""
        self.assumption = ""
        """What the figures are taken to be, if nothing in the table says it."""
        self.remark = ""
        """Why the table is taken to hold no costs, if that is not plain."""
        self.questions: list[Question] = []

    def stated(self, column: GridColumn) -> Stated | None:
        return self.hints.stated(*column.spellings)

    def ask(self, text: str, answers: Sequence[Answer], several: bool = False) -> None:
        self.questions.append(Question(f"{self.table.place}: {text}", answers, several))

    def say(self, column: GridColumn, meaning: str) -> Flag:
        """Return the setting that gives a meaning to a column, and to no other that is unlike it."""
        alike = [other for other in self.columns if folded(column.heading) in map(folded, other.spellings)]
        is_clear = len(alike) == 1 or (len(column.words) > 1 and ":" not in meaning)
        return "column", f"{column.heading if is_clear else column.number}={meaning}"

    def choices(self, column: GridColumn, solver: str = "") -> list[Answer]:
        """Offer only the meanings that the column's cells and the words of its heading allow."""
        if column.has_words:
            free = [role for role in ("algorithm", "problem", "start") if role not in self.keys]
            return [answer(f"the {noun(role)}", self.say(column, role)) for role in free]
        named = [role for word in JOINT.split(column.heading) if (role := vocabulary.meaning(word)) in COSTS]
        costs = named[:1] or (["seconds"] if column.has_fractions else ["nof", "noi", "nog"])
        if (count := max(len(parts(cell)) for cell in column.cells[:100] or [""])) > 1:
            costs = ["/".join(["noi", "nof", *["ignore"] * (count - 2)])]
        prefix, whose = (f"{solver}:", f" of {solver}") if solver and "=" not in solver else ("", "")
        return [answer(f"the {noun(cost)}{whose}", self.say(column, f"{prefix}{cost}")) for cost in costs]

    def plainest(self, role: str, rivals: list[tuple[int, GridColumn]]) -> GridColumn:
        """Of several columns for one role, take the one whose heading has the lowest rank, or else ask."""
        least = min(rank for rank, _ in rivals)
        best = [column for rank, column in rivals if rank == least]
        if len(best) > 1:
            answers = [
                answer(own.number, *(("column", f"{other.number}=ignore") for other in best if other is not own))
                for own in best
            ]
            self.ask(f"{listed(map(str, best))} seem to hold the same thing, the {noun(role)}. Which does?", answers)
        return best[0]
