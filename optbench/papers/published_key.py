"""A config's key `published`: the file of its printed table, and how that file is to be read."""

from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from optbench.config.experiment import Experiment
from optbench.config.syntax.node import Node
from optbench.papers.published_file import read_printed
from optbench.support.errors import InputError
from optbench.tabular.hints import SETTINGS, Hints, Setting


def read_published(experiment: Experiment, flags: Hints) -> tuple[Path, pd.DataFrame] | None:
    """Return the file that the config names under `published`, and its cells with the names as they are printed.

    The key holds a path, or a mapping with `file` and the settings that the flags of the same names would give.
    """
    node = experiment.keys.get("published")
    if node is None:
        return None
    given = node.fields(("file", *SETTINGS)) if isinstance(node.value, dict) else {"file": node}
    if "file" not in given:
        raise node.error("'published' needs 'file', as in published: {file: table3.csv, cap: 1000}")
    path = given["file"].folder / given["file"].text().replace("\\", "/")
    if not path.is_file():
        raise given["file"].error(f"there is no file '{given['file'].text()}' in the folder of this config")
    return path, read_printed(path, _hints(given, flags))


def _hints(given: Mapping[str, Node], flags: Hints) -> Hints:
    """Read the settings of `published`. A flag takes the place of the setting of its name, but adds to `column`."""
    settings: list[Setting] = []
    for key, node in given.items():
        if key == "column":
            own = [f"{heading}={role.text()}" for heading, role in node.entries().items()]
        else:
            own = [] if key == "file" or flags.all(key) else [item.text() for item in node.items()]
        try:
            settings += Hints.of((key, value) for value in own).given
        except InputError as error:
            raise node.error(str(error).removeprefix("--")) from None
    return Hints.of([*settings, *flags.given])
