"""The audit of a printed table that has no config: all that can be said with no run."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from optbench.analysis.pairs import Comparison
from optbench.core.result import Status
from optbench.papers import note
from optbench.papers.anomalies import Anomaly, too_few_evaluations
from optbench.papers.audit_tables import anomaly_tables
from optbench.papers.headline import anomalies_found
from optbench.papers.print_checks import check_print, solved_by_all
from optbench.papers.printed_numbers import as_runs
from optbench.papers.published_file import TOTAL, read_printed
from optbench.render.report import Report, Section
from optbench.render.text import Text, Words, say, sentences
from optbench.reports.verdicts import conclusion, sentence
from optbench.results.columns import CASE, COUNTS, PREFERRED_COSTS, cost_noun
from optbench.results.function_names import functions_by_name
from optbench.results.layout import Layout
from optbench.study.study import Study
from optbench.support.errors import InputError
from optbench.support.wording import command_line, counted
from optbench.tabular.hints import Hints

_LAYOUT = Layout()


@dataclass(frozen=True, eq=False)
class TableAudit:
    path: Path
    command: str
    printed: pd.DataFrame
    anomalies: list[Anomaly]
    winners: list[tuple[Words, bool]]
    """For each table, what it says of the method with the least total, and whether that beats every other."""

    @classmethod
    def of(cls, path: Path, hints: Hints) -> "TableAudit":
        printed = read_printed(path, hints)
        if as_runs(printed).empty:
            raise InputError(f"{path}: the table has no counts to check. For its times: optbench compare {path.name}")
        anomalies: list[Anomaly] = []
        winners: list[tuple[Words, bool]] = []
        for number, cells in printed.groupby("table", sort=False):
            runs = as_runs(cells)
            anomalies += [*check_print(number, cells, runs, str), *too_few_evaluations(number, cells)]
            found = _winner(_with_absent_runs(runs) if hints.missing == "fail" else runs)
            winners += [(Text(f"Table {number}: " * bool(number), text), wins) for text, wins in found]
        return cls(path, command_line(["optbench", "audit", path.name, *hints.flags()]), printed, anomalies, winners)

    @property
    def _has_tables(self) -> bool:
        return bool(self.printed["table"].nunique() > 1)

    def _what_was_checked(self) -> str:
        is_total = self.printed["problem"] == TOTAL
        runs = int((self.printed["metric"].isin(COUNTS) & ~is_total).sum())
        totals = f", and against {counted(int(is_total.sum()), 'printed total')}, percentages included"
        return (
            f"No method was run. The {runs:,} printed counts and failures were checked against each other"
            f"{totals * bool(is_total.any())}."
        )

    def report(self) -> Report:
        found = anomalies_found(self.anomalies) or ["The cells give no finding, and raise no question."]
        tables = anomaly_tables(self.path.name, self.anomalies, lambda _: _LAYOUT, self._has_tables)
        paragraphs = [self._what_was_checked(), sentences(*found), *(text for text, _ in self.winners)]
        return Report([Section(f"Audit of {self.path.name}", paragraphs, tables)])

    def note(self) -> Report:
        asked: list[Words] = [*note.questions(self.anomalies, lambda _: _LAYOUT, self._has_tables)]
        if not all(wins for _, wins in self.winners):
            asked.append(
                "The table does not show that one method beats all the others. If that is claimed, could they be "
                "compared on more functions?"
            )
        shown = note.findings(self.anomalies) or ["We found nothing in the table that contradicts it."]
        sections = [
            Section("What was checked", [self._what_was_checked()]),
            Section("What the table shows", [*shown, *(text for text, _ in self.winners)]),
            *note.last_sections(asked, self.command),
        ]
        return Report(sections, note.TITLE)

    def records(self) -> pd.DataFrame:
        rows = [
            (
                *each.tables,
                each.problem,
                " ".join(map(str, each.sizes)),
                each.algorithm,
                each.is_finding,
                each.kind.label,
                each.reason,
            )
            for each in self.anomalies
        ]
        return pd.DataFrame(rows, columns=["table", "problem", "n", "algorithm", "is_finding", "kind", "reason"])


def _with_absent_runs(runs: pd.DataFrame) -> pd.DataFrame:
    """Add a failure for each method that has no result on a problem."""
    every = runs[CASE].drop_duplicates().merge(runs["algorithm"].drop_duplicates(), how="cross")
    runs = every.merge(runs, how="left")
    return runs.assign(counted=runs["counted"].eq(True))


def _winner(runs: pd.DataFrame) -> Iterator[tuple[Text, bool]]:
    """Test the method with the fewest failures, and then the least total, as `compare` tests a proposed one."""
    labels = list(runs["algorithm"].unique())
    cases = runs.groupby(CASE).ngroups
    runs = runs[runs.groupby(CASE)["algorithm"].transform("size") == len(labels)]
    known = (cost for cost in PREFERRED_COSTS if cost in COUNTS and runs.loc[runs["counted"], cost].notna().all())
    common = solved_by_all(runs)
    if len(labels) < 2 or common.empty or not (metric := next(known, None)):
        return
    totals, solved = common.groupby("algorithm")[metric].sum(), runs.groupby("algorithm")["counted"].sum()
    winner = min(labels, key=lambda label: (-solved[label], totals.get(label, 0)))
    status = runs["counted"].map({True: Status.CONVERGED.value, False: Status.GAVE_UP.value})
    table = runs.assign(solved=runs["counted"], status=status, noise=0)
    study = Study("", "", table, labels[0], functions=functions_by_name(runs["problem"].unique()))
    comparison = Comparison(study, metric, winner)
    opening = say("The table's winner, by its failures and then its total of {}, is {}.", cost_noun(metric), winner)
    if comparison.cases < cases:
        scope = f"Only {comparison.cases:,} of the {cases:,} problems can be compared, since the others lack a result."
        opening = sentences(scope, opening)
    decided = [pair for pair in comparison.pairs if pair.verdict != "no evidence" and len(comparison.pairs) > 1]
    text = sentences(opening, conclusion(comparison), *(sentence(comparison, pair) for pair in decided[:3]))
    yield text, all(pair.verdict == "better" for pair in comparison.pairs)
