"""Single runs in detail: their iterations and their last points."""

import io
import math
import re
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from optbench.core.problem import EQUATIONS, ProblemKind, Vector
from optbench.core.result import MESSAGES, MESSAGES_FOR_EQUATIONS, Status
from optbench.render import records
from optbench.render.chart import Axis, Chart, Curve, Panel
from optbench.render.table import Cell, Table, count_cell, texts
from optbench.render.text import Text, Words, say
from optbench.results.columns import case_name
from optbench.runs.trace import TRACE_COLUMNS
from optbench.study.study import Study
from optbench.support.atomic_write import write
from optbench.support.errors import InputError

Case = tuple[str, int, str]
"""A problem's label, its n, and the label of a start."""

_ABOVE_LEAST = "f \N{MINUS SIGN} least f seen"


def trace_tables(trace: pd.DataFrame, kind: ProblemKind) -> list[Table]:
    f = "|F|^2" if kind == EQUATIONS else "f"
    watched = trace.columns[len(TRACE_COLUMNS) :]
    columns = [("", heading) for heading in ("k", "NOF", f, f"|{kind.vector}|", "step", *watched, "Note")]
    return [
        Table(str(label), columns, list(map(_trace_row, iterates.itertuples())), stubs=0)
        for label, iterates in trace.groupby("algorithm", sort=False)
    ]


def _trace_row(iterate: Any) -> list[Cell]:
    step = "" if math.isnan(iterate.alpha) else f"{iterate.alpha:.3e}"
    remark = "restart" if iterate.restart else ""
    watched = ("" if math.isnan(value) else f"{value:.6g}" for value in iterate[1 + len(TRACE_COLUMNS) :])
    return texts(iterate.k, iterate.nof, f"{iterate.f:.10e}", f"{iterate.gnorm:.3e}", step, *watched, remark)


_DRAWABLE = 1e-150, 1e150
"""Beyond this, the margins and ticks of a logarithmic axis overflow."""


def convergence(trace: pd.DataFrame, study: Study) -> Chart:
    """Draw f and the gradient norm, or the norm of F, and then each watched formula, against NOF."""
    trace = trace[trace["nof"] > 0]
    least = trace["f"][np.isfinite(trace["f"])].min()
    spent = trace.groupby("algorithm")["nof"].max()
    x = Axis("Function evaluations", base=10 if spent.max() > 10 * spent.min() else None)

    def panel(name: str, values: pd.Series, is_logarithmic: bool) -> Panel:
        is_shown = values.between(*_DRAWABLE) if is_logarithmic else values.abs() < _DRAWABLE[1]
        curves = [
            Curve(study.layout.name(label), *own.loc[own["is_shown"], ["nof", "y"]].to_numpy(float).T)
            for label, own in trace.assign(y=values, is_shown=is_shown).groupby("algorithm", sort=False)
        ]
        return Panel(x, Axis(name, base=10 if is_logarithmic else None), curves)

    norms = {_ABOVE_LEAST: trace["f"] - least, "Gradient norm": trace["gnorm"]}
    if study.kind == EQUATIONS:
        norms = {"Norm of F": trace["gnorm"]}
    panels = [panel(name, values, is_logarithmic=True) for name, values in norms.items()]
    for name in trace.columns[len(TRACE_COLUMNS) :]:
        values = trace[name].astype(float)
        panels.append(panel(name, values, is_logarithmic=0 < 20 * values.min() < values.max()))
    return Chart(study.title, panels)


def convergence_charts(trace: pd.DataFrame, study: Study, case: Case) -> list[Chart]:
    """Give each panel of `convergence` a chart of its own, for a report."""
    where = Text(study.layout.name(case[0]), case_name("", *case[1:]))
    titles: dict[str, Words] = {name: f"The quantity “{name}”" for name in study.watched}
    titles[_ABOVE_LEAST] = say("The value of $f$ above the least one seen,")
    charts = []
    for panel in convergence(trace, study).panels:
        if any(len(curve.x) for curve in panel.curves):
            curves = [
                own if len(own.x) else replace(own, label=Text(own.label, " (no values)")) for own in panel.curves
            ]
            title = Text(titles.get(str(panel.y.label), panel.y.label), " on ", where)
            charts.append(Chart(study.titled(title), [replace(panel, curves=curves)]))
    return charts


def summary_table(study: Study) -> Table:
    shown = {"noi": "NOI", "nof": "NOF", "nog": "NOG", "restarts": "Restarts", "f": "f", "gnorm": "|g|"}
    messages = MESSAGES
    if study.kind == EQUATIONS:
        shown = {"noi": "NOI", "nof": "NOF", "restarts": "Restarts", "gnorm": "|F|", "outside": "Distance from the set"}
        messages = MESSAGES_FOR_EQUATIONS
    if study.runs["nhv"].any():
        shown["nhv"] = "NHV"
    shown |= {"seconds": "Seconds"} | {name: name for name in study.measures}
    rows = [
        texts(run["algorithm"], run["status"], *(study.layout.shown(metric, run[metric]) for metric in shown))
        for run in study.as_printed().runs.to_dict("records")
    ]
    notes = [f"{status}: {messages[Status(status)]}." for status in study.runs["status"].unique()]
    columns = [("", heading) for heading in ("Algorithm", "Status", *shown.values())]
    return Table(study.title, columns, rows, stubs=2, notes=notes)


def points_by_case(study: Study) -> dict[Case, dict[str, Vector]]:
    """Return the last point of each algorithm, for each case. A run that ended in an error has none."""
    cases: dict[Case, dict[str, Vector]] = {}
    for (problem, n, algorithm, start), x in study.points.items():
        cases.setdefault((problem, n, start), {})[algorithm] = x
    return cases


def point_tables(study: Study) -> list[Table]:
    """Make a table for each case, with a row for each component and a column for each algorithm."""
    runs = study.runs[~study.runs["solved"].astype(bool)]
    unsolved = dict(zip(zip(runs.problem, runs.n, runs.start, runs.algorithm, strict=True), runs.status, strict=True))
    tables = []
    for case, points in points_by_case(study).items():
        problem, n, start = case
        title = f"Last x of {problem}, n = {n}" + (f", from {start}" if start else "")
        rows = [[count_cell(i + 1), *(Cell(f"{x[i]:.10g}", x[i]) for x in points.values())] for i in range(n)]
        notes = [f"{label} did not solve it: {status}." for label in points if (status := unsolved.get((*case, label)))]
        tables.append(Table(title, [("", heading) for heading in ("i", *points)], rows, stubs=0, notes=notes))
    return tables


def point_records(study: Study) -> pd.DataFrame:
    """Return one row for each component of each last point."""
    frames = [
        pd.DataFrame({"problem": problem, "n": n, "algorithm": algorithm, "start": start, "i": range(1, n + 1), "x": x})
        for (problem, n, algorithm, start), x in study.points.items()
    ]
    return pd.concat(frames) if frames else pd.DataFrame(columns=["problem", "n", "algorithm", "start", "i", "x"])


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in (".csv", ".npy"):
        raise InputError(f"{path}: x can be saved as .csv or .npy")


def save_points(points: dict[str, Vector], path: Path) -> None:
    """Write a column for each algorithm, with all its digits. In a .npy file, a single column is a vector."""
    if path.suffix.lower() == ".csv":
        rows = pd.DataFrame(points).to_csv(index=False, header=False, lineterminator="\n", na_rep="nan")
        write(path, records.csv_line(points) + rows)
        return
    matrix = np.column_stack(list(points.values()))
    np.save(file := io.BytesIO(), matrix[:, 0] if len(points) == 1 else matrix)
    write(path, file.getvalue())


def save_all_points(study: Study, folder: Path) -> None:
    """Write a CSV file for each case. Its name is made of the labels, in characters that every system allows."""
    taken: set[str] = set()
    for (problem, n, start), points in points_by_case(study).items():
        stem = re.sub(r"[^\w.=+-]+", "_", f"{problem[:80]} n{n} {start[:40]}").strip("_.")
        name, number = stem, 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem}_{number}"
        taken.add(name.casefold())
        save_points(points, folder / f"{name}.csv")
