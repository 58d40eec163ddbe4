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


ROWS_SHOWN = 3
"""At each end of a table from a PDF."""


@click.command()
@click.argument("file", type=click.Path(path_type=Path), default="my.yaml")
@click.option(
    "--from",
    "table",
    metavar="TABLE",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="Draft the config for this printed table, to audit or fit it. A table from a PDF is saved as CSV.",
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
        _create(file, _with_schema(STARTER.read_text(encoding="utf-8")))
        click.echo(f"Wrote {file}. Edit it, then: {command_line(['optbench', 'run', file])}")


def _from_table(file: Path, table: Path, hints: Hints) -> None:
    from optbench.fitting.drafting import draft
    from optbench.fitting.fitted_config import relative_path, with_hints_saved
    from optbench.papers.print_checks import totals_checked
    from optbench.papers.published_file import read_printed
    from optbench.support.user_files import read_at_most
    from optbench.tabular.files import LARGEST, is_pdf

    if file.exists():
        raise _exists(file)
    if is_pdf(data := read_at_most(table, LARGEST, str(table), if_missing="")):
        table, hints = _saved_as_csv(table, data, hints, file.parent), hints.without("page", "sheet")
        printed = read_printed(table, hints)
        click.echo(totals_checked(printed))
    else:
        printed = read_printed(table, hints)
    config = draft(printed, with_hints_saved(relative_path(table, file.parent), hints))
    _create(file, _with_schema(config.text))
    click.echo(config.summary)
    if config.not_matched:
        click.echo(f"Left out, and marked NOT MATCHED: {listed(config.not_matched, 100)}.")
    if config.undecided:
        click.echo(f"Left out until you choose, or fit decides, and marked CHOOSE: {listed(config.undecided, 100)}.")
    if config.to_check:
        click.echo(f"Not certain, and marked CHECK: {listed(config.to_check)}.")
    to_do = (
        "Go through the marked lines and add" if config.not_matched or config.undecided or config.to_check else "Add"
    )
    click.echo(f"Wrote {file}. {to_do} what the paper states, then: {command_line(['optbench', 'audit', file])}")


def _saved_as_csv(pdf: Path, data: bytes, hints: Hints, folder: Path) -> Path:
    """Save the table and show its ends. A file of that name is kept, since the user may have corrected it."""
    from tabulate import tabulate

    from optbench.render.records import csv_line
    from optbench.tabular.pdf.document import chosen_table

    table = chosen_table(pdf, data, hints)
    rows = table.rows()
    width = max(map(len, rows))
    path = folder / f"{pdf.stem}-page{table.pages[0]}{table.name.replace('table ', '-').removesuffix('-1')}.csv"
    text = "".join(csv_line(row + [""] * (width - len(row))) for row in rows)
    if path.exists() and path.read_bytes() != text.encode("utf-8-sig"):
        click.echo(f"{path} exists and is read as it is. To take the table from the PDF again, delete it.")
        return path
    if not path.exists():
        _create(path, text, "utf-8-sig")  # by this mark Excel knows the encoding
    rows, shown = rows[bool(table.caption) :], len(table.head) + ROWS_SHOWN
    if len(rows) > shown + ROWS_SHOWN:
        rows[shown:-ROWS_SHOWN] = [["..."]]
    click.echo(f"{pdf}, {table}\n\n{tabulate(rows, tablefmt='plain', disable_numparse=True)}\n")
    click.echo(f"Saved {path}. Compare its first and last rows with the paper, and correct the file where it differs.")
    return path


def _exists(file: Path) -> InputError:
    return InputError(f"{file} exists and is left as it is. Name a new file: optbench init other.yaml")


def _with_schema(config: str) -> str:
    return f"{config}\n# yaml-language-server: $schema={SCHEMA.as_uri()}\n"


def _create(file: Path, text: str, encoding: str = "utf-8") -> None:
    try:
        with file.open("x", encoding=encoding, newline="") as stream:
            stream.write(text)
    except (FileExistsError, IsADirectoryError):
        raise _exists(file) from None
    except (FileNotFoundError, NotADirectoryError):
        raise InputError(f"{file}: there is no folder {file.parent}. Make it first.") from None
