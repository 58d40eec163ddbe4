"""Single runs in detail."""

import math
from typing import Any

import pandas as pd

from optbench.core.result import MESSAGES, Status
from optbench.report.study import Study
from optbench.report.table import Cell, Table, texts

COLUMNS = ("algorithm", "k", "nof", "f", "gnorm", "alpha", "restart")
"""A trace has a row for the start and for each iterate. `restart` tells that the step to it began a new cycle."""


def trace_tables(trace: pd.DataFrame) -> list[Table]:
    columns = [("", heading) for heading in ("k", "NOF", "f", "|g|", "step", "Note")]
    return [
        Table(str(label), columns, list(map(_trace_row, iterates.itertuples())), stubs=0)
        for label, iterates in trace.groupby("algorithm", sort=False)
    ]


def _trace_row(iterate: Any) -> list[Cell]:
    step = "" if math.isnan(iterate.alpha) else f"{iterate.alpha:.3e}"
    remark = "restart" if iterate.restart else ""
    return texts(iterate.k, iterate.nof, f"{iterate.f:.10e}", f"{iterate.gnorm:.3e}", step, remark)


def summary_table(study: Study) -> Table:
    runs = study.as_printed().runs.to_dict("records")
    headings = ("Algorithm", "Status", "NOI", "NOF", "NOG", "Restarts", "f", "|g|", "Seconds", *study.measures)
    rows = [
        texts(*(run[column] for column in ("algorithm", "status", "noi", "nof", "nog", "restarts")))
        + texts(*(study.layout.shown(metric, run[metric]) for metric in ("f", "gnorm", "seconds", *study.measures)))
        for run in runs
    ]
    notes = [f"{status}: {MESSAGES[Status(status)]}." for status in study.runs["status"].unique()]
    return Table(study.title, [("", heading) for heading in headings], rows, stubs=2, notes=notes)
