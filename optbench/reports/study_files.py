"""The files that a study leaves in the results folder."""

from collections.abc import Callable
from pathlib import Path

from optbench.render import records
from optbench.render.formats import written
from optbench.render.report import Report
from optbench.render.table import Table
from optbench.reports.run_tables import tables
from optbench.results.columns import TIMES
from optbench.study.saved_runs import saved_columns
from optbench.study.study import Study
from optbench.support.atomic_write import write


def save(study: Study, out: Path, drawn: Callable[[Study], list[Table]] = tables) -> Path:
    """Write the runs and the tables, and return the path of the tables.

    `NAME.md` holds no timing, so that a re-run leaves it as it was. All that is timed goes under `runs/`.
    """
    layout, path = study.layout, out / f"{study.name}.md"
    write(out / "runs" / f"{study.name}.csv", records.csv(saved_columns(study)))
    if not layout.is_timed:
        write(path, written(Report.of(drawn(study)), "markdown"))
        return path
    timed_path = out / "runs" / f"{study.name}.md"
    write(timed_path, written(Report.of(drawn(study)), "markdown"))
    if all(metric in TIMES for metric in layout.metrics):
        return timed_path
    write(path, written(Report.of(tables(study, timed=False)), "markdown"))
    return path
