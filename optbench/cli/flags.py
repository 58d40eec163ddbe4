"""Options that several commands share."""

from __future__ import annotations

import io
import sys
from collections.abc import Callable, Sequence
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from optbench.config.experiment import Experiment, Overrides

Command = Callable[..., None]
MOST_REPEATS = 1000


def _chosen_format(context: click.Context, option: click.Parameter, name: str) -> str:
    if name != "text":  # the others are formats of files, whose readers expect UTF-8
        print_utf8()
    return name


format_option = click.option(
    "--format",
    "form",
    type=click.Choice(("text", "markdown", "latex", "csv", "json"), case_sensitive=False),
    default="text",
    callback=_chosen_format,
    help="The format on stdout.  [default: text]",
)


reading_option = click.option(
    "--reading",
    type=click.Choice(("as-run", "literal", "fair"), case_sensitive=False),
    help="How a paper is read.  [default: as-run]",
)


def with_overrides(command: Command) -> Command:
    """Give the command the argument `overrides`: the flags that change what is run."""

    @reading_option
    @click.option("--dimensions", metavar="N,N", help="Sizes to run in place of the config's.")
    @click.option(
        "--noise",
        metavar="K",
        type=click.IntRange(0, MOST_REPEATS),
        default=0,
        help="Repeat each run K times with rounding-sized perturbations, for a band around each figure.",
    )
    @wraps(command)
    def wrapper(reading: str | None, dimensions: str | None, noise: int, **others: Any) -> None:
        from optbench.config.experiment import Overrides
        from optbench.config.syntax.node import Node

        words = [] if dimensions is None else dimensions.split(",")
        sizes = tuple(Node(word, "--dimensions").integer(1) for word in words)
        command(overrides=Overrides(reading, sizes, noise), **others)

    return wrapper


def with_resources(command: Command) -> Command:
    """Give the command the argument `resources`: the flags that say where and how runs are done."""

    @click.option(
        "--out",
        metavar="DIR",
        type=click.Path(file_okay=False, path_type=Path),
        default="results",
        help="The folder for results and stored runs.  [default: results]",
    )
    @click.option("--jobs", "-j", metavar="N", type=click.IntRange(1), help="Worker processes.  [default: all cores]")
    @click.option("--fresh", is_flag=True, help="Compute every run again, even if it is stored.")
    @click.option("--scheduler", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
    @wraps(command)
    def wrapper(out: Path, jobs: int | None, fresh: bool, scheduler: str | None, **others: Any) -> None:
        from optbench.runs.runner import Resources

        command(resources=Resources(out, jobs, fresh, scheduler), **others)

    return wrapper


configs_argument = click.argument(
    "configs", metavar="CONFIG...", nargs=-1, required=True, type=click.Path(path_type=Path)
)


def load_all(configs: Sequence[Path], overrides: Overrides) -> list[Experiment]:
    """Read the configs, and give each a name of its own for its result files."""
    from optbench.config.experiment import load, named_apart

    experiments = [load(path, overrides) for path in configs]
    for experiment in experiments:
        _check_audit_keys(experiment)
    return named_apart(experiments)


def _check_audit_keys(experiment: Experiment) -> None:
    """Refuse a mistake under `published` or `unknown`, also in a command that has no use for them."""
    if "published" in experiment.keys:
        from optbench.papers.published_file import read_published
        from optbench.tabular.hints import NO_HINTS

        read_published(experiment, NO_HINTS)
    if "unknown" in experiment.keys:
        from optbench.fitting.space import Space

        Space(experiment)


def print_utf8() -> None:
    """Encode redirected output as UTF-8. On Windows it would otherwise be in the local code page."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace")
