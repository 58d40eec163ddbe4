"""The command `optbench audit`."""

from __future__ import annotations

import logging
from pathlib import Path
from typing import TYPE_CHECKING

import click

from optbench.cli.flags import format_option, with_overrides, with_resources
from optbench.cli.table_flags import with_hints
from optbench.support.wording import command_line

if TYPE_CHECKING:
    from optbench.config.experiment import Overrides
    from optbench.papers.audit import Audit
    from optbench.runs.runner import Resources
    from optbench.tabular.hints import Hints

log = logging.getLogger(__name__)


@click.command("audit")
@click.argument("subjects", metavar="[PAPER|FOLDER|CONFIG...]", nargs=-1)
@format_option
@with_overrides
@with_hints
@with_resources
def audit_command(
    subjects: tuple[str, ...], form: str, overrides: Overrides, hints: Hints, resources: Resources
) -> None:
    """Set a paper's printed tables against measured runs.

    A CONFIG needs one more line, such as "published: table3.csv". A FOLDER holds several tables, and may add readings,
    problem variants and claims. A PAPER is a packaged folder; with no argument, all of those are summed up.
    """
    audit(subjects, form, overrides, resources, hints)


def audit(
    subjects: tuple[str, ...], form: str, overrides: Overrides, resources: Resources, hints: Hints | None = None
) -> None:
    """Print the verdict and every cell of the subjects named, or one screen for all packaged papers."""
    import pandas as pd

    from optbench.papers.audit_files import save, terminal_report
    from optbench.papers.auditing import audits
    from optbench.papers.cells import as_records
    from optbench.render.formats import render
    from optbench.tabular.hints import NO_HINTS

    done = audits(subjects, overrides, resources, hints or NO_HINTS)
    pages = save(done, resources.out, all_papers=not subjects)
    cells = as_records(pd.concat([one.cells for one in done]))
    click.echo(render(form, lambda: terminal_report(done, in_full=bool(subjects)), cells), nl=False)
    if form in ("csv", "json"):
        return
    log.info(f"The audit is saved, with its picture, as {', '.join(map(str, pages))}")
    if not subjects:
        log.info("For every claim and every cell of one paper: optbench audit PAPER")
    elif len(done) == 1 and _calls_for_a_fit(done[0], subjects[0]):
        log.info(
            f"To search the settings that the paper leaves unsaid: {command_line(['optbench', 'fit', subjects[0]])}"
        )


def _calls_for_a_fit(done: Audit, subject: str) -> bool:
    """Tell whether the subject is a config with rules of its own, which gives fewer than half of the printed counts."""
    return Path(subject).is_file() and not done.reading and 2 * done.score.within("exact") < done.score.total
