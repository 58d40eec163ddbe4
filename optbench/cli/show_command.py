"""The command `optbench show`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

import click

from optbench.support.errors import InputError

if TYPE_CHECKING:
    from optbench.render.text import Text


@click.command()
@click.argument("name", metavar="NAME|CONFIG.yaml")
@click.option(
    "--format",
    "form",
    type=click.Choice(("text", "latex", "html"), case_sensitive=False),
    default="text",
    help="With latex or html, a problem or an algorithm is set as mathematics.  [default: text]",
)
def show(name: str, form: str) -> None:
    """Show a problem, algorithm, part or paper: formula, start, source.

    For a config, it states the methods and your own problems as a paper would, and runs nothing.
    """
    from optbench.reports.built_ins import describe

    is_config = Path(name).suffix.lower() in (".yaml", ".yml")
    if form == "text" and not is_config:
        click.echo(describe(name))
        return
    paragraphs = _of_config(Path(name)) if is_config else _of_built_in(name)
    if form == "html":
        from optbench.render.page import short_page

        click.echo(short_page(name, paragraphs))
    elif form == "latex":
        from optbench.render.latex import escaped

        click.echo("\n\n".join([r"% Needs \usepackage{amsmath,amssymb}", *(escaped(text) for text in paragraphs)]))
    else:
        click.echo("\n\n".join(click.wrap_text(str(text), 100) for text in paragraphs))


def _of_config(path: Path) -> list[Text]:
    from optbench.config.experiment import Overrides, load
    from optbench.reports.method_paragraphs import method_paragraphs
    from optbench.reports.paper_style import with_paper_names
    from optbench.reports.problem_paragraphs import stated_problem

    experiment = load(path, Overrides())
    problems = {instance.label: instance.entry for instance in experiment.instances}
    layout = with_paper_names(experiment.layout, problems, experiment.algorithms)
    own = [stated_problem(layout.name(label), entry) for label, entry in problems.items() if not entry.source]
    return [*method_paragraphs(experiment.algorithms, layout), *own]


def _of_built_in(name: str) -> list[Text]:
    from optbench.reports.built_ins import algorithms_named, describe, problems_named
    from optbench.reports.method_paragraphs import method_paragraphs
    from optbench.reports.paper_style import with_paper_names
    from optbench.reports.problem_paragraphs import stated_problem
    from optbench.results.layout import Layout

    paragraphs = [stated_problem(entry.title or entry.name, entry) for entry in problems_named(name)]
    if algorithms := algorithms_named(name):
        paragraphs += method_paragraphs(algorithms, with_paper_names(Layout(), {}, algorithms))
    if not paragraphs:
        describe(name)  # it refuses an unknown name, with a suggestion
        raise InputError(f"only a problem or an algorithm can be set as mathematics. For '{name}', leave out --format.")
    return paragraphs
