"""The command `optbench report`."""

from __future__ import annotations

import logging
from pathlib import Path
from typing import TYPE_CHECKING

import click

from optbench.cli.compare_command import check_sides, proposed_option
from optbench.cli.figure_flags import FiguresOf, refuse_figure_flags, with_figures
from optbench.cli.flags import with_overrides, with_resources
from optbench.cli.subject import baseline_option, judged, metric_option, named_files, study_of
from optbench.cli.table_flags import with_hints
from optbench.render.journal_classes import CLASSES, JournalClass
from optbench.support.errors import InputError
from optbench.support.wording import command_line

if TYPE_CHECKING:
    from optbench.config.experiment import Overrides
    from optbench.render.report import Report
    from optbench.reports.findings import Assessment
    from optbench.results.layout import Figures
    from optbench.runs.runner import Resources
    from optbench.tabular.hints import Hints

log = logging.getLogger(__name__)

_NOT_IN_A_REPORT = ("out", "jobs", "fresh", "scheduler")
"""The options that say where and how the work is done, and change nothing in a report."""


@click.command()
@click.argument("subjects", metavar="[CONFIG.yaml|TABLE...|PAPER...]", nargs=-1)
@click.option(
    "--format",
    "form",
    type=click.Choice(("html", "latex", "xlsx"), case_sensitive=False),
    help="A page, a paper's section with its BibTeX, or an Excel workbook.  [default: html]",
)
@click.option(
    "--class",
    "class_name",
    metavar="NAME",
    type=click.Choice(tuple(CLASSES), case_sensitive=False),
    help=f"The LaTeX class of the section: {', '.join(CLASSES)}.  [default: article]",
)
@metric_option
@baseline_option
@proposed_option
@with_figures
@with_hints
@with_overrides
@with_resources
def report(
    subjects: tuple[str, ...],
    form: str | None,
    class_name: str | None,
    metric: str | None,
    baseline: str | None,
    proposed: str | None,
    figures_of: FiguresOf,
    hints: Hints,
    overrides: Overrides,
    resources: Resources,
) -> None:
    """Write a report as HTML, LaTeX or Excel.

    On a config or tables of results: the verdict, the tables, the profiles and the setup. With no argument: the audit
    of the five papers. It goes into the results folder, and its path is printed.
    """
    form = form or ("latex" if class_name else "html")
    if class_name and form != "latex":
        raise InputError(f"--class chooses a LaTeX class, so it does not go with --format {form}")
    journal = CLASSES[class_name or "article"]
    paths = named_files(subjects, metric, baseline)
    check_sides(bool(paths), baseline, proposed)
    if form == "xlsx":
        refuse_figure_flags("a workbook has no figures", but=("kinds", "metrics"))
    if paths:
        from optbench.reports.findings import Assessment
        from optbench.reports.paper_style import in_paper_style, with_chosen_values_as_methods

        study, metric = study_of(paths, metric, baseline, overrides, resources, hints, timed=True)
        figures = figures_of(study)
        study, judgements = judged(
            in_paper_style(study) if form == "latex" else study, metric, proposed, baseline, resources
        )
        if form == "latex":
            judgements = list(map(with_chosen_values_as_methods, judgements))
        assessment = Assessment.of(study, judgements, shows_times=True)
        name, content = study.name, _of_experiment(assessment, figures, form)
    else:
        refuse_figure_flags("the audit of papers has no profiles")
        from optbench.papers.audit_files import papers_report
        from optbench.papers.auditing import audits

        done = audits(subjects, overrides, resources, hints)
        name = "-".join(["report", *(audit.paper for audit in done if subjects)]) + done[0].suffix
        content = papers_report(done, _arguments())
    click.echo(_saved(content, form, journal, resources.out / name))


def _of_experiment(assessment: Assessment, figures: Figures, form: str) -> Report:
    """A paper is in the author's voice, so the advice that goes with the findings is for the terminal alone."""
    from optbench.reports.experiment_report import experiment_report
    from optbench.reports.paper_report import paper_report

    command = f"optbench report {_arguments()}"
    if form != "latex":
        return experiment_report(assessment, figures, command)
    for warning in assessment.warnings:
        log.warning(warning)
    return paper_report(assessment, figures, command)


def _arguments() -> str:
    """Spell out the arguments and the options that the user gave, so that they make this very report again."""
    context = click.get_current_context()
    words: list[object] = []
    for parameter in context.command.params:
        name = parameter.name or ""
        if name in _NOT_IN_A_REPORT or context.get_parameter_source(name) != click.core.ParameterSource.COMMANDLINE:
            continue
        given = context.params[name]
        for value in given if isinstance(given, tuple) else [given]:
            words += [parameter.opts[0], value] if isinstance(parameter, click.Option) else [_file_name(value)]
    return command_line(words)


def _file_name(subject: str) -> str:
    """Other people will read the command, so a file of the user's own is named without its folder."""
    path = Path(subject)
    return path.as_posix() if path.parts[:1] == ("configs",) else path.resolve().name


def _saved(content: Report, form: str, journal: JournalClass, stem: Path) -> Path:
    from optbench.support.atomic_write import write

    path = Path(f"{stem}-latex/main.tex" if form == "latex" else f"{stem}.{form}")
    if form == "latex":
        from optbench.render.paper_section import files

        for name, text in files(content, journal).items():
            write(path.with_name(name), text)
    elif form == "xlsx":
        from optbench.render.workbook import workbook

        write(path, workbook(content))
    else:
        from optbench.render.page import page

        write(path, page(content))
    return path
