"""Performance profiles (Dolan and More, 2002) and data profiles (More and Wild, 2009)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from optbench.core.problem import Vector
from optbench.render.chart import Axis, Chart, Curve, Panel
from optbench.render.table import Cell, Table
from optbench.render.text import Text, Words, marked_up
from optbench.results.columns import TIMES, cost_noun, parse_metric
from optbench.results.costs import above_zero, costs
from optbench.results.layout import Figures
from optbench.study.study import Study, chosen_metric, known_metrics
from optbench.support.wording import counted

KINDS = ("performance", "data")
MOST_CURVES = 20
_BASES = {"log2": 2, "log10": 10, "linear": None}


@dataclass(frozen=True, eq=False)
class Profile:
    kind: str
    metric: str
    measure: str
    """What tau is, in words."""
    needs: pd.DataFrame
    """The least tau at which each algorithm solves each case; infinite if it never does."""
    names: Mapping[str, Words]
    """The display name of each algorithm."""
    title: Words

    @classmethod
    def of(cls, study: Study, kind: str, metric: str) -> "Profile":
        spent, noun = costs(study.runs, metric)[study.labels], cost_noun(metric)
        sizes = spent.index.get_level_values("n").to_numpy()
        names = {label: study.layout.name(label) for label in study.labels}
        title = study.titled(f"{kind.capitalize()} profile of {noun}, {counted(len(spent), 'problem')}")
        if kind == "performance":
            spent = above_zero(spent)
            ratios = spent.div(spent.min(axis=1), axis=0).fillna(np.inf)
            return cls(kind, metric, f"ratio of {noun} to the best", ratios, names, title)
        if metric == "nof" and sizes.all():
            return cls(kind, metric, f"{noun} / (n + 1)", spent.div(sizes + 1, axis=0), names, title)
        return cls(kind, metric, f"{noun} in seconds" if metric in TIMES else noun, spent, names, title)

    def fractions(self, label: str, taus: Vector) -> Vector:
        """Return the share of all cases, solved by anyone or not, that the algorithm solves within each tau."""
        return np.searchsorted(np.sort(self.needs[label]), taus, side="right") / len(self.needs)

    def steps(self, label: str) -> Vector:
        """Return the tau at which its curve begins, and each tau at which it rises."""
        needs = self.needs[label].to_numpy()
        return np.unique(np.append(needs[np.isfinite(needs)], 1.0 if self.kind == "performance" else 0.0))

    def records(self) -> pd.DataFrame:
        steps = {label: self.steps(label) for label in self.needs}
        return pd.concat(
            pd.DataFrame({"algorithm": label, "tau": taus, "fraction": self.fractions(label, taus)})
            for label, taus in steps.items()
        )

    def table(self) -> Table:
        taus = [1, 1.25, 1.5, 2, 4, 10]
        if self.kind == "data":
            low, high = (math.ceil(math.log10(end)) for end in self._extent())
            taus = [10.0**power for power in range(max(low, high - 6), high + 1)]
        shares = {label: self.fractions(label, np.array([*taus, np.finfo(float).max])).tolist() for label in self.needs}
        most, least = np.max(list(shares.values()), axis=0), np.min(list(shares.values()), axis=0)
        rows = [
            [
                Cell(self.names[label]),
                *(Cell(f"{s:.2f}", s, best=bool(s == most[k] > least[k])) for k, s in enumerate(own)),
            ]
            for label, own in shares.items()
        ]
        headings = [*(f"{tau:g}" for tau in taus), "any"]
        note = f"The share of all problems that are solved within tau ({self.measure})."
        return Table(self.title, [("", "Algorithm"), *(("tau", heading) for heading in headings)], rows, notes=[note])

    def chart(self, figures: Figures | None = None) -> Chart:
        figures = figures or Figures()
        is_performance = self.kind == "performance"
        low, high = (figures.tau if is_performance else figures.budget) or self._whole_range()
        labels, title = list(self.needs), self.title
        if len(labels) > MOST_CURVES:
            highest = np.log(self.needs.clip(low, high)).sum().nsmallest(MOST_CURVES)
            title = Text(title, f" (the {MOST_CURVES} highest of {len(labels):,} curves)")
            labels = [label for label in labels if label in highest]
        legend = {label: marked_up(name) for label, name in figures.legend.items()}
        curves = []
        for label in labels:
            taus = np.unique([low, *self.steps(label).clip(low, high), high])
            curves.append(Curve(legend.get(label, self.names[label]), taus, self.fractions(label, taus)))
        base = _BASES[figures.scale or ("log2" if is_performance else "log10")]
        x = Axis(_chosen(figures.x_label, f"τ: {self.measure}"), base, (low, high))
        y = Axis(_chosen(figures.y_label, "Share of problems solved"), limits=(0, 1.02))
        return Chart(_chosen(figures.title, title), [Panel(x, y, curves, steps=True)], *figures.size or ())

    def _whole_range(self) -> tuple[float, float]:
        """Return a range of tau that shows every step, with room to see where each curve ends."""
        low, high = self._extent()
        low, high = (1, max(high, 2)) if self.kind == "performance" else (low / 1.5, high)
        return low, high * (high / low) ** 0.05

    def _extent(self) -> tuple[float, float]:
        values = self.needs.to_numpy()
        values = values[np.isfinite(values) & (values > 0)]
        return (float(values.min()), float(values.max())) if len(values) else (1.0, 1.0)


def profiled_metrics(study: Study, metric: str, figures: Figures) -> list[str]:
    """Return the costs that the user chose. By default they are the metric, then NOF, NOI and a time."""
    if figures.metrics:
        return list(dict.fromkeys(chosen_metric(study, parse_metric(each)) for each in figures.metrics))
    known = known_metrics(study)
    counts = [name for name in ("nof", "noi") if name in known]
    times = [] if metric in TIMES else [name for name in TIMES if name in known][:1]
    return list(dict.fromkeys([metric, *counts, *times]))


def _chosen(text: str | None, default: Words) -> Words:
    return default if text is None else marked_up(text)
