"""The shape of an experiment's tables: a config's `layout`."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from optbench.report.metrics import TIMES
from optbench.report.number_formats import formatted, formatter
from optbench.report.patterns import Pattern
from optbench.report.rich_text import joined, marked_up, unmarked
from optbench.support.options import OptionError
from optbench.support.privacy import without_folders

COSTS = ("noi", "nof", "nog", "seconds", "cpu_seconds")
"""The metrics that have a total and a percentage, and of which less is better."""

HEADINGS = {
    "noi": "NOI", "nof": "NOF", "nog": "NOG", "seconds": "TIME", "cpu_seconds": "CPU", "f": "f", "gnorm": "g",
    "iterm": "ITERM", "restarts": "Restarts", "safeguards": "Safeguards",
}  # fmt: skip
"""The built-in metrics. Any other metric is one of a problem's `measures`."""

TABLE_WORDS = {
    "number": "No.", "problem": "Problem", "n": "n", "start": "Start", "algorithm": "Algorithm", "cost": "Cost",
    "total": "Total", "failed": "Failed",
}  # fmt: skip
"""The other words of a table that `names` can replace."""

_FORMATS = dict.fromkeys(HEADINGS, "%.0f") | dict.fromkeys(TIMES, "%.4f") | {"f": "%.8g", "gnorm": "%.2e"}
_MEASURE_FORMAT = "%.6g"
_PERCENT_FORMAT = "%.2f"


def shown(metric: str, value: float) -> str:
    """Write a metric's value in its default format."""
    return formatted(value, _FORMATS.get(metric, _MEASURE_FORMAT))


def metric_key(word: str) -> str:
    """Return the key of the built-in metric that a word names in any letter case, or else the word."""
    if (key := word.casefold().replace("-", "_")) in HEADINGS:
        return key
    return {"time": "seconds", "cpu": "cpu_seconds"}.get(key, word)


@dataclass(frozen=True)
class Layout:
    metrics: tuple[str, ...] = ()
    """Once built, it begins with the metrics of `cell`. With neither, it is NOI and NOF."""
    paired: bool = False
    """The first two metrics share a cell: NOI (NOF)."""
    rows: Literal["problems", "dimensions", "none"] = "problems"
    """A row for each problem, or the totals of each dimension, or percentages alone."""
    dimensions: Literal["rows", "columns", "tables"] = "rows"
    total: bool = True
    capped: Literal["failed", "counted"] = "failed"
    """A run that reached a limit shows as F, or shows its counts and is part of totals and percentages."""
    percentages: Literal["ratio", "saving", "none"] = "ratio"
    percentage_rows: Literal["metrics", "dimensions", "algorithms"] = "metrics"
    cell: str = ""
    """The metrics that share a cell and the signs between them, such as NOI/NOF/CPU."""
    row_labels: Literal["names", "numbers", "both"] = "names"
    repeat_names: bool = True
    """If false, a problem's name and number stand in the first of its rows only."""
    bold: Literal["auto", "none", "noi", "nof", "nog", "seconds", "cpu_seconds"] = "auto"
    names: dict[str, str] = field(default_factory=dict)
    """The display name of a problem, an algorithm, a metric or one of the TABLE_WORDS."""
    formats: dict[str, str] = field(default_factory=dict)
    """The number format of a metric, of `percent`, or of one metric's percentages, such as `nof_pct`."""
    title: str = ""
    percentage_title: str = ""
    headings: tuple[str, ...] = ()
    """One or two lines above each column of figures."""
    corner: str = ""
    """The heading above those of the row labels."""
    footer: str = ""
    """A line under the table, filled with an algorithm's totals."""

    def __post_init__(self) -> None:
        metrics = [metric_key(word) for word in self.metrics]
        in_cell = self._shared_cell.gaps
        for option, named in ("metrics", metrics), ("cell", in_cell):
            if len(set(named)) < len(named):
                raise OptionError(option, f"'{option}' names a metric twice")
        metrics = [*in_cell, *(metric for metric in metrics if metric not in in_cell)]
        object.__setattr__(self, "metrics", tuple(metrics) or ("noi", "nof"))
        self._check_shape()
        self._check_texts()

    def _check_shape(self) -> None:
        if self.cell and not self._shared_cell.gaps:
            raise OptionError("cell", "'cell' must name its metrics, as in NOI/NOF/CPU")
        if self.paired and self.cell:
            raise OptionError("paired", "'paired' is short for cell: NOI (NOF), so give only one of the two")
        if self.paired and len(self.metrics) < 2:
            raise OptionError("paired", "'paired' needs two metrics")
        if self.rows == "none" and self.percentages == "none":
            raise OptionError("rows", "with 'rows' and 'percentages' both none there is nothing to print")
        if self.rows != "problems" and not self.costs:
            raise OptionError("rows", f"with these 'rows', the metrics must include one of {', '.join(COSTS)}")
        if len(self.headings) > 2:
            raise OptionError("headings", f"'headings' has one or two lines, but {len(self.headings)} are given")

    def _check_texts(self) -> None:
        _check("names", self.names.values(), marked_up)
        _check("corner", [self.corner], marked_up)
        _check("formats", self.formats.values(), formatter)
        _check_gaps("title", [self.title], ("n", "baseline"))
        _check_gaps("percentage_title", [self.percentage_title], ("n", "baseline"))
        _check_gaps("headings", self.headings, ("algorithm", "metric", "n"))
        _check_gaps("footer", [self.footer], ("algorithm", *COSTS))

    @property
    def costs(self) -> tuple[str, ...]:
        return tuple(metric for metric in self.metrics if metric in COSTS)

    @property
    def is_timed(self) -> bool:
        """Whether the tables depend on a time."""
        return any(metric in TIMES for metric in (*self.metrics, self.bold, *Pattern.of_braces(self.footer).gaps))

    @property
    def cells(self) -> list[Pattern]:
        """The pattern of each cell that one algorithm has in one row. A row of totals has costs alone."""
        metrics = self.metrics if self.rows == "problems" else self.costs
        shared = self._shared_cell
        if self.paired and len(metrics) > 1:
            shared = Pattern(metrics[:2], ("", " (", ")"))
        alone = [Pattern((metric,)) for metric in metrics if metric not in shared.gaps]
        return [shared, *alone] if shared.gaps else alone

    @property
    def _shared_cell(self) -> Pattern:
        return Pattern.of_words(self.cell, metric_key)

    def name(self, label: object) -> str:
        """Return the display name of a problem or an algorithm. The columns of a sweep take that of their method."""
        label = str(label)
        if name := self._display_name(label):
            return name
        method, bracket, values = label.partition(" (")
        if name := self._display_name(method):
            return joined(name, bracket, without_folders(values))
        return without_folders(label)

    def called_as(self, others: Mapping[str, str]) -> dict[str, str]:
        """Return the entries of `names` that show each of these labels as another label is shown."""
        return {label: self.names.get(other, unmarked(other)) for label, other in others.items()}

    def heading(self, key: str) -> str:
        """Return the display name of a metric, or of one of the TABLE_WORDS."""
        return self._display_name(key) or HEADINGS.get(key) or TABLE_WORDS.get(key, key)

    def _display_name(self, key: str) -> str | None:
        return marked_up(self.names[key]) if key in self.names else None

    def shown(self, metric: str, value: float) -> str:
        """Write a metric's value in this layout's format."""
        return formatted(value, self.formats[metric]) if metric in self.formats else shown(metric, value)

    def shown_percent(self, metric: str, value: float) -> str:
        return formatted(value, self.formats.get(f"{metric}_pct") or self.formats.get("percent", _PERCENT_FORMAT))


def _check(option: str, texts: Iterable[str], read: Callable[[str], object]) -> None:
    for text in texts:
        try:
            read(text)
        except ValueError as error:
            raise OptionError(option, f"in '{option}': {error}") from None


def _check_gaps(option: str, texts: Iterable[str], known: tuple[str, ...]) -> None:
    def read(text: str) -> None:
        for gap in Pattern.of_braces(text).gaps:
            if gap not in known:
                raise ValueError(f"{{{gap}}} stands for nothing. Use {', '.join(f'{{{name}}}' for name in known)}")

    _check(option, texts, read)
