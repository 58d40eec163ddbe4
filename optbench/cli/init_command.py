"""The command `optbench init`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from optbench.cli.table_flags import with_hints
from optbench.support.errors import InputError
from optbench.support.folders import SCHEMA, STARTER
from optbench.support.wording import command_line, listed

if TYPE_CHECKING:
    from optbench.tabular.hints import Hints


@click.command()
@click.argument("file", type=click.Path(path_type=Path), default="my.yaml")
@click.option(
    "--from",
    "table",
    metavar="TABLE",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Draft the config for this printed table, to audit or fit it.",
)
@with_hints
def init(file: Path, table: Path | None, hints: Hints) -> None:
    """Write a commented starter config, or draft one from a printed table.

    FILE is my.yaml unless another is named. A file that exists is never overwritten.
    """
    if table:
        _from_table(file, table, hints)
    elif flags := hints.flags():
        raise InputError(f"{flags[0]} says how to read a table, so it goes with --from TABLE")
    else:
        _create(file, STARTER.read_text(encoding="utf-8"))
        click.echo(f"Wrote {file}. Edit it, then: {command_line(['optbench', 'run', file])}")


def _from_table(file: Path, table: Path, hints: Hints) -> None:
    from optbench.fitting.drafting import draft
    from optbench.fitting.fitted_config import relative_path, with_hints_saved
    from optbench.papers.published_file import read_printed

    config = draft(read_printed(table, hints), with_hints_saved(relative_path(table, file.parent), hints))
    _create(file, config.text)
    click.echo(config.summary)
    if config.not_matched:
        click.echo(f"Left out, and marked NOT MATCHED: {listed(config.not_matched)}.")
    if config.to_check:
        click.echo(f"Not certain, and marked CHECK: {listed(config.to_check)}.")
    to_do = "Go through the marked lines and add" if config.not_matched or config.to_check else "Add"
    click.echo(f"Wrote {file}. {to_do} what the paper states, then: {command_line(['optbench', 'audit', file])}")


def _create(file: Path, text: str) -> None:
    try:
        with file.open("x", encoding="utf-8") as stream:
            stream.write(f"{text}\n# yaml-language-server: $schema={SCHEMA.as_uri()}\n")
    except (FileExistsError, IsADirectoryError):
        raise InputError(f"{file} exists and is left as it is. Name a new file: optbench init other.yaml") from None
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{file}: there is no folder {file.parent}. Make it first.") from None
