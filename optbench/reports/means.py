"""Means over the starts and the random instances of each problem, with the number that were solved."""

from dataclasses import replace
from typing import TYPE_CHECKING

from optbench.methods.watch import watch_columns
from optbench.render.records import Data
from optbench.results.columns import METRICS, of_kind
from optbench.results.layout import Layout
from optbench.study.study import Study

if TYPE_CHECKING:
    import pandas as pd

SUCCESSES = "number solved"
"""The metric that holds that number. No measure can have this name."""


def means(study: Study, data: Data) -> tuple[Layout, "pd.DataFrame"]:
    """Return one row for the runs of each problem, size and algorithm, and the layout that shows such rows.

    A mean covers the counted runs. The extremes of a watched formula are those over all the runs.
    """
    import pandas as pd

    runs, keys = pd.DataFrame(data), ["problem", "n", "algorithm", "noise"]
    watched = {
        column: extreme
        for name in study.watched
        for column, extreme in zip(watch_columns(name), ("min", "max"), strict=True)
    }
    averaged = [name for name in (*METRICS, *study.measures) if name in runs and name not in watched]
    only_counted = runs.assign(**{name: runs[name].astype(float).where(runs["counted"]) for name in averaged})
    rules = (
        dict.fromkeys(averaged, "mean")
        | watched
        | {"outside": "max", "solved": "all", "counted": "any", "status": "last"}
    )
    groups = only_counted.groupby(keys, sort=False)
    rows = (
        groups.agg(rules).assign(start=groups.size().astype(str), **{SUCCESSES: groups["solved"].sum()}).reset_index()
    )
    layout = study.layout
    return replace(
        layout,
        metrics=(*layout.metrics, SUCCESSES),
        names={SUCCESSES: "Solved"} | layout.names | {"start": "Runs"},
        formats=dict.fromkeys(of_kind("count", "work"), "%.1f") | layout.formats,
    ), rows
