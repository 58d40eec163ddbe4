"""The three steps together: files of results as runs, or else all the questions that they leave open."""

import logging
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from optbench.results.columns import CASE
from optbench.results.terms import Finding
from optbench.support.errors import InputError
from optbench.support.wording import counted, folded, listed
from optbench.tabular import doubts, vocabulary
from optbench.tabular.cells import MARKED
from optbench.tabular.choice import one_of, tables_of_runs
from optbench.tabular.files import read_grids
from optbench.tabular.hints import NO_HINTS, Hints, Question, Unsettled
from optbench.tabular.outcomes import MISSING, Outcomes
from optbench.tabular.roles import Roles
from optbench.tabular.runs import Collector, RunName, about_a_clash
from optbench.tabular.sections import RowGroup, name_from_context, sections_of
from optbench.tabular.tables import GridTable, tables_of
from optbench.tabular.vocabulary import OUTCOMES, OWN_COUNTS, OWN_TEXTS, noun

log = logging.getLogger(__name__)

MOST_RUNS = 2_000_000
"""The most runs of a study, counting those that are missing."""


def read_tables(path: Path, hints: Hints = NO_HINTS) -> list[GridTable]:
    """Return the tables of a file. A sheet called Runs, as in our own reports, is read alone."""
    grids = read_grids(path, hints)
    if not hints.all("sheet"):
        grids = [grid for grid in grids if folded(grid.sheet) == "runs"] or grids
    tables = [table for grid in grids for table in tables_of(grid)]
    if not tables:
        raise InputError(
            f"{path}: no table of results found. It needs a row of headings, such as problem,algorithm,solved,nof or "
            "problem and then a column for each solver, and rows of figures below it."
        )
    return tables


class TableReading:
    """The runs of some files. Questions are gathered under a likely reading, so that one message can hold them all."""

    def __init__(self, tables: Sequence[GridTable], metric: str | None, hints: Hints) -> None:
        self.tables, self._left_out = tables_of_runs(tables, metric, hints)
        self.questions = [question for roles in self.tables for question in roles.questions]
        collector = Collector()
        try:
            sections = [section for roles in self.tables if roles.values for section in sections_of(roles)]
            name_from_context(sections, hints)
            _check_numbered_rows(sections)
            for section in sections:
                collector.add(section)
            if collector.clash and not self.questions:
                self.questions.append(about_a_clash(*collector.clash, one_of(self.tables)))
        except InputError:
            self.settle()  # the fault may be that of the likely reading
            raise
        self.questions += collector.questions
        self.runs, self.totals = list(collector.runs.values()), collector.totals
        if not self.runs or collector.clash or not all(roles.values for roles in self.tables):
            self.settle()
            raise InputError(f"{self.tables[0].table.place}: there are no runs under this header")
        words = [word for word in hints.solved if not MARKED.fullmatch(f"1{word}")]
        if words and not any(map(_has_outcomes, self.tables)):
            raise InputError("--solved needs a column of outcomes. Name it with --column HEADING=solved.")
        self.outcomes = Outcomes(self.runs, metric, hints)
        self.questions += doubts.about_outcomes(self.outcomes)

    @property
    def findings(self) -> list[Finding]:
        texts = [f"In {roles.table.grid.path.name}, {roles.assumption}" for roles in self.tables if roles.assumption]
        found = [Finding("", text) for text in dict.fromkeys(texts)]
        times = (column for roles in self.tables for column in roles.values if "seconds" in "".join(column.roles))
        if bound := next((cell for column in times for cell in column.cells if cell.startswith("<")), None):
            found.append(Finding(f"A time that is given as a bound, such as {bound}, counts as that bound."))
        return found + self.outcomes.findings

    def settle(self, *more: Question) -> None:
        if questions := [*self.questions, *more]:
            raise Unsettled(questions)

    def tell(self) -> None:
        """Say how each table was read, so that a wrong reading shows at once."""
        for text in dict.fromkeys([*map(_account, self.tables[:20]), *self._left_out]):
            log.info(text)


def _check_numbered_rows(sections: Sequence[RowGroup]) -> None:
    """Rows with no name are matched by their position, which says nothing if one table lacks some."""
    lengths: dict[str | None, dict[int, RowGroup]] = defaultdict(dict)
    for section in (own for own in sections if own.lacks("problem") and "algorithm" in own.context):
        lengths[section.context.get("n")][len(section.rows)] = section
    for first, second, *_ in (own.values() for own in lengths.values() if len(own) > 1):
        raise InputError(
            f"{first.roles.table.place} has {len(first.rows):,} rows and {second.roles.table.place} has "
            f"{len(second.rows):,}, but no column names the problems, so the rows cannot be matched. Add such a column."
        )


def _has_outcomes(roles: Roles) -> bool:
    return "metric" in roles.keys or any(role in OUTCOMES for column in roles.values for role in column.roles)


def _account(roles: Roles) -> str:
    lines = [f"Read {roles.table.place}: {counted(len(roles.results), 'row')}."]
    if names := dict.fromkeys(column.name for column in roles.values if column.name):
        lines.append(f"{'Solvers' if roles.names == 'algorithm' else 'Groups'}: {listed(names, 12)}.")
    sources: dict[str, dict[str, None]] = defaultdict(dict)
    values = [(role, column) for column in roles.values for role in column.roles]
    for role, column in (*roles.keys.items(), *roles.qualifiers, *values):
        if role not in (*OWN_COUNTS, *OWN_TEXTS, "noise", "ignore"):
            sources[noun(role)][repr(column.heading)] = None
    lines.append(f"Columns: {'; '.join(f'{role} from {listed(shown, 3)}' for role, shown in sources.items())}.")
    if ignored := dict.fromkeys(repr(column.heading) for column in roles.others):
        lines.append(f"Ignored: {listed(ignored, 12)}.")
    if remarks := [
        f"'{next(filter(None, row.cells))[:40]}' on line {row.line}"
        for row in roles.table.rows
        if not roles.table.is_saved(row) and (len(row.cells) == 1 or any(map(vocabulary.is_summary, row.cells[:2])))
    ]:
        lines.append(f"Totals, headings and remarks, which are not runs: {listed(remarks, 4)}.")
    return "\n  ".join(lines)


def read_runs(
    files: Sequence[Path], title: str, metric: str | None, hints: Hints
) -> tuple[pd.DataFrame, list[Finding]]:
    """Return a row for every solver on every case, and what a reader must know of how they were read."""
    reading = TableReading([table for path in files for table in read_tables(path, hints)], metric, hints)
    outcomes, findings = reading.outcomes, reading.findings
    questions = [*doubts.about_last_points(outcomes), *doubts.about_empty_runs(outcomes)]
    texts = {name: [run.cells.get(name, "") for run in reading.runs] for name in OWN_TEXTS}
    runs = _completed(title, outcomes.frame.assign(**texts, is_asked=outcomes.frame.index.isin(outcomes.unreadable)))
    absent = runs["status"] == MISSING
    if (unasked := absent & runs["is_asked"].ne(True)).any() and not hints.missing:
        count, first = counted(int(unasked.sum()), "run"), RunName(*runs.loc[unasked, list(RunName._fields)].iloc[0])
        text = f"{title}: There is no result for {count}, such as {first}. What are such runs?"
        questions.append(Question(text, doubts.MISSING_ANSWERS))
    reading.settle(*questions)
    reading.tell()
    if absent.any():
        runs, fact = _without_absent(title, runs, absent, hints.missing)
        findings.append(Finding(fact))
    return runs, findings


def _completed(title: str, given: pd.DataFrame) -> pd.DataFrame:
    """Make a row for every algorithm on every case. A case on which no algorithm has a result is no case."""
    case = ["noise", *CASE]
    cases = given.loc[(given["status"] != MISSING) | given["is_asked"], case].drop_duplicates()
    algorithms = given[["algorithm"]].drop_duplicates()
    if len(cases) * len(algorithms) > MOST_RUNS:
        raise InputError(f"{title}: {len(algorithms):,} solvers on {len(cases):,} problems are over {MOST_RUNS:,} runs")
    if cases.empty:
        raise InputError(f"{title}: no run has a result")
    if given["noise"].all():
        raise InputError(f"{title}: the column 'noise' numbers the repeats of --noise, but has no 0. Rename it.")
    full = cases.merge(algorithms, how="cross").merge(given, how="left", on=[*case, "algorithm"])
    return full.fillna({"status": MISSING, "reason": "", "setup": ""})


def _without_absent(title: str, runs: pd.DataFrame, absent: pd.Series, rule: str) -> tuple[pd.DataFrame, str]:
    if rule == "fail":
        return runs, f"There is no result for {counted(int(absent.sum()), 'run')}. Each counts as a failure."
    lacking = absent.groupby([runs[key] for key in CASE]).transform("any")
    if lacking.all():
        raise InputError(f"{title}: no problem has a result for every solver, so --missing skip leaves none")
    problems = counted(len(runs.loc[lacking, CASE].drop_duplicates()), "problem")
    return runs[~lacking].reset_index(drop=True), f"We leave out {problems} on which some method has no result."
