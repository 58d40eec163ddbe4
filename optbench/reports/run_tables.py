"""An experiment's runs in the layouts that papers use."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache
from typing import Any

from optbench.core.problem import EQUATIONS
from optbench.methods.watch import watch_columns
from optbench.render.number_formats import MISSING
from optbench.render.records import Columns, columns_of, rows_of, rows_where
from optbench.render.table import Cell, Table, count_cell, texts
from optbench.render.text import Inline, Pattern, Text, Words, in_a_row, marked_up, say
from optbench.reports.means import means
from optbench.reports.percentages import filled_title, percentage_table, sizes_text
from optbench.results.columns import CASE, COSTS, OFFSETS, OUTSIDE, TIMES, cost_noun
from optbench.results.costs import counted_flags, spent
from optbench.results.layout import Layout
from optbench.study.conditions import at_each_condition
from optbench.study.study import Study
from optbench.support.wording import counted

Record = dict[str, Any]
"""A row of the runs, with the column `counted`."""


def run_cell(layout: Layout, pattern: Pattern, records: Sequence[Record], is_total: bool) -> Cell:
    """The cell's value is that of its first metric. Only costs have a total."""
    values = {metric: _by_seed(metric, records) for metric in pattern.gaps if metric in COSTS or not is_total}
    if not records or not values:
        return Cell("")
    first_metric, first = next(iter(values.items()))
    if first[0] is None:
        solved_repeats = [value for value in first.values() if value is not None]
        cause = records[0]["status"] if not is_total and pattern.gaps[0] == layout.metrics[0] else ""
        text: Words = f"F [{layout.shown(first_metric, min(solved_repeats))}..F]" if solved_repeats else "F"
        return Cell(text, tag="failed", remark=cause)
    words = {metric: _with_range(layout, metric, by_seed) for metric, by_seed in values.items()}
    text = pattern.filled(dict.fromkeys(pattern.gaps, MISSING) | words)
    if not is_total and records[0]["solved"] and records[0]["outside"] > 0 and pattern.gaps[0] == layout.metrics[0]:
        text = Text(text, OUTSIDE[0]) if isinstance(text, Text) else text + OUTSIDE[0]
    return Cell(text, None if math.isnan(first[0]) else first[0])


def _by_seed(metric: str, records: Sequence[Record]) -> dict[int, Any]:
    """Add up the metric for each repeat. A cost is added over the counted runs, and is None where there are none."""
    sums: dict[int, Any] = dict.fromkeys(record["noise"] for record in records)
    for record in records:
        if record["counted"] or metric not in COSTS:
            sums[record["noise"]] = (sums[record["noise"]] or 0) + record.get(metric, math.nan)
    return sums


def _with_range(layout: Layout, metric: str, by_seed: dict[int, Any]) -> str:
    """Write the run's value, and after it the range over its repeats if they differ."""
    if by_seed[0] is None:
        return "F"
    text = layout.shown(metric, by_seed[0])
    if len(by_seed) == 1 or metric in TIMES:
        return text
    values = [value for value in by_seed.values() if value is not None]
    low = layout.shown(metric, min(values))
    high = layout.shown(metric, max(values)) if len(values) == len(by_seed) else "F"
    return text if low == high else f"{text} [{low}..{high}]"


def steepest_notes(study: Study) -> Sequence[Words]:
    """Name each method that is mostly steepest descent without being meant to be.

    A fallback is a step along -g, after the first step of a run. A gradient method always goes along -g, so its
    fallbacks are the steps that replaced those of its rule. One long run can decide the share of all steps, so the note
    also says in how many runs most steps were fallbacks.
    """
    directions = {
        a.label: a.recipe.direction.build() for a in study.algorithms if a.recipe.direction and not a.recipe.move
    }
    runs = defaultdict(list)
    for label, noi, restarts, steepest in study.values("algorithm", "noi", "restarts", "steepest"):
        if label in directions:
            first = min(noi, 1)
            runs[label].append((noi - first, restarts if directions[label].is_steepest else steepest - first))
    notes = []
    for label, direction in directions.items():
        steps, fallbacks = map(sum, zip(*runs[label], strict=True))
        affected = sum(2 * own_fallbacks > own_steps for own_steps, own_fallbacks in runs[label])
        if not (fallbacks > steps / 2 or affected > len(runs[label]) / 2):
            continue
        where = study.quote(f"{affected:,} of {counted(len(runs[label]), 'run')}", label, "mostly steepest")
        share = study.quote(f"{fallbacks / steps:.0%}", label, "steepest")
        text = (
            "{} is mostly steepest descent in {}. Over all its runs, {} of the steps after the first went along "
            "{g}, restarts included."
        )
        if direction.is_steepest:
            text = (
                "{} mostly had no usable step from its rule in {}: {} of all its steps after the first were replaced."
            )
        notes.append(say(text, study.layout.name(label), where, share, g=Inline("-g_k", "-g")))
    return notes


_ITERM_NOTE = (
    "1 small step, 2 small change in f, 3 f at its bound, 4 small gradient, 11 iteration limit, 12 evaluation limit, "
    "-1 failure."
)


def tables(study: Study, metric: str | None = None, timed: bool = True, in_print: bool = False) -> list[Table]:
    """Build the tables that the study's layout asks for. The first carries the caption.

    Bold follows `metric`, which may be a weighted sum, unless the layout names its own. If `timed` is false, the
    columns of times stay but hold no figures, so that the tables are the same after every run. A paper's
    tables are `in_print`: their notes use none of our status words, and hold no warning.
    """
    found = [table for part in at_each_condition(study) for table in _tables(part, metric, timed, in_print)]
    found[0].caption = study.caption
    if study.layout.is_timed and not timed:
        found[0].add_notes("Times (-) are left out here, since they differ in every run. optbench run prints them.")
    return found


def _tables(study: Study, metric: str | None, timed: bool, in_print: bool) -> list[Table]:
    layout, printed = study.layout, study.as_printed()
    runs = columns_of(printed.data) | counted_flags(printed.data, layout.capped == "counted")
    if not timed:
        runs |= dict.fromkeys(TIMES, [math.nan] * len(runs["n"]))
    bold = (metric or "auto") if layout.bold == "auto" else layout.bold
    if unequal := _unequal_terms(study):
        bold = "none"
    if bold not in ("auto", "none", *COSTS):
        runs[bold] = spent(printed.all_runs, bold).tolist()
    parts = [] if layout.rows == "none" else [runs]
    if layout.rows == "problems" and layout.dimensions == "tables":
        parts = [rows_where(runs, [own == n for own in runs["n"]]) for n in dict.fromkeys(runs["n"])]
    found = [_Grid(study, part, bold, in_print).table() for part in parts]
    if layout.percentages != "none" and layout.costs and (len(study.labels) > 1 or not found):
        found.append(percentage_table(study, runs, stands_alone=not found))
    for table in found:
        table.title, table.exact_title = study.titled(table.title), bool(layout.title)
    found[0].add_notes(*[] if in_print else steepest_notes(study))
    found[-1].add_notes(*unequal)
    return found


def _unequal_terms(study: Study) -> list[str]:
    """Say why the columns cannot be set against each other, if they cannot."""
    notes = []
    if not study.has_one_stop:
        notes.append("The algorithms differ in their stopping rule, so their costs are not comparable.")
    offsets = [column for column in OFFSETS.values() if column in study.data]
    if offsets and (study.runs[offsets].abs().groupby(study.runs["algorithm"]).max().nunique() > 1).any():
        notes.append("The counts include offsets that differ between the algorithms.")
    return notes


def _unwatched(study: Study, label: str) -> set[str]:
    """Return the columns of the formulas that only other algorithms watch."""
    own = [name for algorithm in study.algorithms if algorithm.label == label for name, _ in algorithm.recipe.watch]
    return {column for name in study.watched if name not in own for column in watch_columns(name)}


@dataclass(frozen=True)
class _Column:
    algorithm: str
    n: int | None
    """The column's size, if the sizes go across the table."""
    pattern: Pattern

    @cached_property
    def metric(self) -> str | None:
        """That of a cell which holds one figure and nothing else."""
        return self.pattern.gaps[0] if self.pattern == Pattern(self.pattern.gaps[:1]) else None


class _Grid:
    """One table of counts. A cell covers one run, or the several runs of a total."""

    def __init__(self, study: Study, runs: Columns, bold: str, in_print: bool) -> None:
        self.study, self.layout, self.bold, self.in_print = study, study.layout, bold, in_print
        shown = {
            *CASE,
            *COSTS,
            *self.layout.metrics,
            bold,
            "algorithm",
            "noise",
            "status",
            "solved",
            "counted",
            "outside",
        }
        self.records = self.every_run = rows_of(columns_of(runs, *shown.intersection(runs)))
        self.has_means = self.layout.starts == "means" and self.layout.rows == "problems"
        if self.has_means:
            self.layout, rows = means(study, runs)
            self.records = rows_of(
                rows.assign(**{bold: spent(rows, bold)}) if bold in runs and bold not in rows else rows
            )
        self.sizes = list(dict.fromkeys(runs["n"]))
        self.has_problem_rows = self.layout.rows == "problems"
        self.sizes_across = self.has_problem_rows and self.layout.dimensions == "columns"
        self.patterns = self.layout.cells
        self.columns = [
            _Column(algorithm, n, pattern)
            for algorithm in study.labels
            for n in (self.sizes if self.sizes_across else [None])
            for pattern in self.patterns
            if not set(pattern.gaps) <= _unwatched(study, algorithm)
        ]
        self.rivals = self._rivals()
        self.stubs = self._stubs()
        self._cell_of_value = lru_cache(None, typed=True)(self._value_cell)
        self.heading_lines = [Pattern.of_braces(line) for line in self.layout.headings or self._default_headings()]

    def _stubs(self) -> list[str]:
        """Name the columns that label a row."""
        if not self.has_problem_rows:
            return ["n"]
        stubs = {"names": ["problem"], "numbers": ["number"], "both": ["number", "problem"]}[self.layout.row_labels]
        if len(self.sizes) > 1 and not self.sizes_across:
            stubs.append("n")
        if any(record["start"] for record in self.records):
            stubs.insert(
                -1 if self.study.kind == EQUATIONS and "n" in stubs and not self.has_means else len(stubs), "start"
            )
        return stubs

    def _default_headings(self) -> tuple[str, str]:
        if not self.sizes_across:
            return "{algorithm}", "{metric}"
        if len(self.patterns) == 1:
            return "{algorithm}: {metric}", "n = {n}"
        return "{algorithm}, n = {n}", "{metric}"

    def table(self) -> Table:
        corner = marked_up(self.layout.corner)
        columns: list[tuple[Words, Words]] = [(corner, self.layout.heading(stub)) for stub in self.stubs]
        columns += map(self._heading, self.columns)
        table = Table(self._title(), columns, self._rows(), self._foot(), len(self.stubs), notes=self._notes())
        if any(cell.best for row in (*table.rows, *table.foot) for cell in row):
            table.bold_note = self._bold_note()
        return table

    def _title(self) -> Words:
        if self.layout.title:
            return filled_title(self.layout.title, self.layout.name(self.study.baseline), self.sizes)
        if len(self.sizes) == 1 and self.sizes[0] and not self.sizes_across:
            return f"{self.study.title} (n = {self.sizes[0]})"
        return self.study.title

    def _heading(self, column: _Column) -> tuple[Words, Words]:
        values: dict[str, Words] = {
            "algorithm": self.layout.name(column.algorithm),
            "metric": self._metric_heading(column.pattern),
            "n": sizes_text(self.sizes if column.n is None else [column.n]),
        }
        *above, heading = (line.filled(values) for line in self.heading_lines)
        return Text(*above), heading

    def _metric_heading(self, pattern: Pattern) -> Words:
        return pattern.filled({metric: self.layout.heading(metric) for metric in pattern.gaps})

    def _rows(self) -> list[list[Cell]]:
        numbers = {problem: k for k, (problem,) in enumerate(dict.fromkeys(self.study.values("problem")), 1)}
        keys = ["problem" if stub == "number" else stub for stub in self.stubs]
        by_row = defaultdict(list)
        for record in self.records:
            by_row[tuple(record[key] for key in keys)].append(record)
        rows, problem_above, name = [], None, cache(self.layout.name)
        in_order = list(by_row.values())
        if self.stubs[-2:] == ["start", "n"]:  # the sizes of one start stand together
            places = {key[:-1]: k for k, key in reversed(list(enumerate(by_row)))}
            in_order = [by_row[key] for key in sorted(by_row, key=lambda key: places[key[:-1]])]
        for records in in_order:
            first = records[0]
            repeated = first["problem"] == problem_above and not self.layout.repeat_names
            own: dict[str, Words] = {"number": str(numbers[first["problem"]]), "problem": name(first["problem"])}
            labels = [
                Cell(own[stub], repeated=repeated) if stub in own else Cell(str(first[stub])) for stub in self.stubs
            ]
            rows.append([*labels, *self._cells(records, not self.has_problem_rows)])
            problem_above = first["problem"]
        return rows

    def _by_column(self, records: Sequence[Record]) -> list[list[Record]]:
        grouped = defaultdict(list)
        for record in records:
            grouped[record["algorithm"], record["n"] if self.sizes_across else None].append(record)
        return [grouped[column.algorithm, column.n] for column in self.columns]

    def _cells(self, records: Sequence[Record], is_total: bool) -> list[Cell]:
        covered = self._by_column(records)
        best, cells = self._best(covered), []
        for k, (column, own) in enumerate(zip(self.columns, covered, strict=True)):
            if len(own) == 1 and own[0]["solved"] and not (is_total or own[0]["outside"] > 0) and column.metric:
                cells.append(self._cell_of_value(column.metric, own[0].get(column.metric, math.nan), k in best))
            else:
                cells.append(replace(run_cell(self.layout, column.pattern, own, is_total), best=k in best))
        return cells

    def _value_cell(self, metric: str, value: float, is_best: bool) -> Cell:
        """Most cells hold one figure of one solved run, and the figures repeat."""
        run = {"noise": 0, "counted": True, "solved": True, "outside": 0, metric: value}
        return replace(run_cell(self.layout, Pattern((metric,)), [run], is_total=False), best=is_best)

    def _judged_by(self, pattern: Pattern) -> str | None:
        """Return the metric that decides whether a cell is bold, or None if it never is."""
        if self.bold == "auto":
            return pattern.gaps[0] if pattern.gaps[0] in COSTS else None
        if self.bold == "none":
            return None
        if self.bold in self.layout.metrics:
            return self.bold if self.bold in pattern.gaps else None
        return self.bold if any(metric in COSTS for metric in pattern.gaps) else None

    def _rivals(self) -> list[tuple[str, list[int]]]:
        """Group the columns that compete for bold, each group with the metric that decides."""
        groups = defaultdict(list)
        for k, column in enumerate(self.columns):
            groups[column.n, column.pattern].append(k)
        return [(metric, own) for (_, pattern), own in groups.items() if (metric := self._judged_by(pattern))]

    def _best(self, covered: list[list[Record]]) -> set[int]:
        """Find the columns of least cost among those whose runs were all solved. A tie of all has no winner."""
        best = set()
        for metric, columns in self.rivals:
            least, winners = math.inf, list[int]()
            for k in columns:
                cost = 0.0 if covered[k] else math.nan
                for run in covered[k]:
                    if not run["noise"]:
                        cost += run.get(metric, math.nan) if run["solved"] else math.nan
                if cost < least:
                    least, winners = cost, []
                if cost == least:
                    winners.append(k)
            if len(winners) < len(self.study.labels):
                best.update(winners)
        return best

    def _bold_note(self) -> Words:
        metrics = dict.fromkeys(filter(None, map(self._judged_by, self.patterns)))
        headings = (self.layout.heading(metric) if metric in COSTS else cost_noun(metric) for metric in metrics)
        names = in_a_row(headings, " and the least ", " and the least ")
        among = ", among the methods that solve all its runs" * self.has_means
        return Text("Bold marks the least ", names, " in a row", " at each size" * self.sizes_across, among, ".")

    def _foot(self) -> list[list[Cell]]:
        if not self.layout.total or not self.layout.costs:
            return []
        foot = [[*self._foot_labels("total"), *self._cells(self.records, is_total=True)]]
        if failures := [run for run in self.every_run if not (run["counted"] or run["noise"])]:
            counts = [
                count_cell(len(own)) if column.pattern == self.patterns[0] else Cell("")
                for column, own in zip(self.columns, self._by_column(failures), strict=True)
            ]
            foot.append([*self._foot_labels("failed"), *counts])
        return foot

    def _foot_labels(self, word: str) -> list[Cell]:
        """Put the word under the problems' names, or else in the first column."""
        place = "problem" if "problem" in self.stubs else self.stubs[0]
        return texts(*(self.layout.heading(word) if stub == place else "" for stub in self.stubs))

    def _footers(self) -> Sequence[Words]:
        footer = Pattern.of_braces(self.layout.footer)
        lines = []
        for label in self.study.labels:
            records = [record for record in self.records if record["algorithm"] == label]
            totals = {cost: run_cell(self.layout, Pattern((cost,)), records, is_total=True).text for cost in COSTS}
            line = footer.filled({"algorithm": self.layout.name(label), **totals})
            needs_name = len(self.study.labels) > 1 and "algorithm" not in footer.gaps
            lines.append(Text(self.layout.name(label), ": ", line) if needs_name else line)
        return lines

    def _notes(self) -> Sequence[Words]:
        notes: list[Words] = [*self._footers()] if self.layout.footer else []
        if not any("metric" in line.gaps for line in self.heading_lines):
            metrics = in_a_row(map(self._metric_heading, self.patterns), ", then ", ", then ")
            notes.append(Text("The cells of each algorithm show ", metrics, "."))
        if self.has_means:
            covered = "that were solved or reached a limit" if self.layout.capped == "counted" else "that were solved"
            total = ", and a total adds up the means" * self.layout.total
            notes.append(f"Each figure is the mean over those runs of its row {covered}{total}.")
        notes += self._failure_notes()
        if self.has_problem_rows and any(run["solved"] and run["outside"] > 0 for run in self.records):
            notes.append(OUTSIDE)
        if "iterm" in self.layout.metrics:
            notes.append(Text(self.layout.heading("iterm"), ": ", _ITERM_NOTE))
        if repeats := len({record["noise"] for record in self.records} - {0}):
            values = "F" if self.study.kind == EQUATIONS else "f and g"
            notes.append(
                f"[low..high]: the range over the run and {counted(repeats, 'repeat')} with {values} "
                "perturbed in the last place, where they differ. F in a range: some repeat failed."
            )
        return notes

    def _failure_notes(self) -> list[str]:
        runs = [record for record in self.every_run if not record["noise"]]
        failures = Counter(run["status"] for run in runs if not run["counted"])
        capped = sum(run["counted"] and not run["solved"] for run in runs)
        has_totals = bool(self.layout.costs) and (self.layout.total or not self.has_problem_rows)
        notes = []
        if failures and not (self.in_print and all(row["counted"] for row in self.records)):
            causes = ", ".join(f"{count} {status}" for status, count in failures.most_common())
            notes.append("F marks a run that failed." if self.in_print else f"F: failed ({causes}).")
            if self.has_means:
                notes[-1] = "F marks a row with no solved run." if self.in_print else f"Not solved: {causes}."
            if has_totals:
                notes[-1] += " A total leaves its failed runs out, so totals with failures cannot be compared."
        if capped:
            notes.append(f"The counts include {counted(capped, 'run')} that stopped at a limit, unsolved.")
        if has_totals and not failures and not capped:
            notes.append("Every run was solved, so the totals cover all of them.")
        return notes
