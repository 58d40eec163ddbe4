"""The command `optbench run`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

import click

from optbench.cli.check_command import plan_size
from optbench.cli.flags import configs_argument, format_option, load_all, with_overrides, with_resources
from optbench.support.errors import MachineError
from optbench.support.wording import counted

if TYPE_CHECKING:
    import pandas as pd

    from optbench.config.experiment import Overrides
    from optbench.render.table import Table
    from optbench.runs.runner import Resources
    from optbench.study.study import Study


@click.command()
@configs_argument
@format_option
@with_overrides
@with_resources
@click.option("--dry-run", is_flag=True, help="Show the size of the plan and run nothing.")
@click.option("--print-x", is_flag=True, help="Show the last point of each run.")
@click.option("--save-x", is_flag=True, help="Save the last points in the results folder, as CSV.")
@click.option(
    "--against",
    metavar="DIR",
    type=click.Path(file_okay=False, exists=True, path_type=Path),
    help="Check the counts against the runs saved in this folder, and end with exit code 1 if any differs.",
)
def run(
    configs: tuple[Path, ...],
    form: str,
    overrides: Overrides,
    resources: Resources,
    dry_run: bool,
    print_x: bool,
    save_x: bool,
    against: Path | None,
) -> None:
    """Run a config and print its tables.

    Every algorithm runs on every problem at every dimension. Tables and runs are saved in the results folder.
    """
    from optbench.render.formats import render
    from optbench.render.report import Report
    from optbench.reports.run_tables import tables
    from optbench.reports.study_files import save
    from optbench.study.plan import studies

    experiments = load_all(configs, overrides)
    if dry_run:
        click.echo("\n".join(map(plan_size, experiments)))
        return
    if print_x or save_x:
        experiments = [replace(experiment, keep_x=True) for experiment in experiments]
    done = studies(experiments, resources)
    drawn = cache(tables)

    def shown(study: Study) -> list[Table]:
        if not print_x:
            return drawn(study)
        from optbench.reports.single_runs import point_tables

        return [*drawn(study), *point_tables(study)]

    output = render(
        form, lambda: Report.of(table for study in done for table in shown(study)), lambda: _data(done, print_x)
    )
    differing = _differences(done, against) if against else []
    try:
        saved = [save(study, resources.out, drawn) for study in done]
        others = [path for study in done for path in _save_points(study, resources.out, save_x)]
    finally:  # the files do not depend on who reads the output, nor the output on whether they can be written
        click.echo(output, nl=False)
    tables_saved = saved[0] if len(saved) == 1 else f"{len(saved)} experiments in {resources.out}"
    for what in tables_saved, *others:
        click.echo(f"Saved {what}", err=True)
    if differing:
        raise MachineError("\n".join([*differing[:20], f"Not as in {against}: {counted(len(differing), 'run')}."]))
    if against:
        click.echo(f"Every run has the counts that are saved in {against}.", err=True)


def _differences(done: Sequence[Study], folder: Path) -> list[str]:
    from optbench.study.supplement import differences

    return [line for study in done for line in differences(study, folder / f"{study.name}.csv")]


def _data(done: Sequence[Study], print_x: bool) -> pd.DataFrame:
    """Collect the runs, or their last points. With several studies, the column `config` tells them apart."""
    import pandas as pd

    from optbench.reports.single_runs import point_records
    from optbench.study.saved_runs import saved_runs

    frames = [point_records(study) if print_x else saved_runs(study) for study in done]
    data = pd.concat(frames)
    if len(done) > 1:
        names = [study.name for study, frame in zip(done, frames, strict=True) for _ in range(len(frame))]
        data.insert(data.columns.get_loc("x" if print_x else "reason") + 1, "config", names)
    return data


def _save_points(study: Study, out: Path, as_csv: bool) -> list[Path]:
    """Save the last points as CSV if that is asked for, and as images if their problems have any."""
    paths = []
    if as_csv:
        from optbench.reports.single_runs import save_all_points

        paths.append(out / f"{study.name}-x")
        save_all_points(study, paths[0])
    if any(entry.image for entry in study.problems.values()):
        from optbench.reports.pictures import sheet  # matplotlib takes a while to load
        from optbench.support.atomic_write import write

        if png := sheet(study):
            paths.append(out / f"{study.name}-images.png")
            write(paths[-1], png)
    return paths
