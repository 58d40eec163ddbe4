"""The user's config with the fitted settings in it."""

import os
import re
from pathlib import Path
from typing import Any

from optbench.config.experiment import KEYS
from optbench.config.syntax import yaml_file
from optbench.fitting.search import Guess
from optbench.fitting.space import Space
from optbench.fitting.unknowns import TABLE_WIDE
from optbench.fitting.yaml_text import as_data, config_text
from optbench.papers.printed import paper_of
from optbench.support.packaged import find_config, is_packaged
from optbench.support.wording import folded
from optbench.tabular.hints import NO_HINTS, Hints

_TOP_LEVEL = ("line_search", "restart", "stop", "offset")
"""These are written once, at the top level, if all the algorithms have the same."""

_PATH_KEYS = ("published", "file", "data")


def fitted_text(space: Space, guess: Guess, folder: Path | None = None, hints: Hints = NO_HINTS) -> str:
    """Return the config without `unknown`. Its paths are changed so that it can be saved in `folder`."""
    experiment = space.experiment
    written = yaml_file.parse(experiment.text, str(experiment.path)).fields(KEYS)
    config = {key: as_data(node) for key, node in written.items() if key != "unknown"}
    chosen = {method: method.keys_of(method.normal(guess.of(method))) for method in space.methods}
    for key in (*_TOP_LEVEL, *TABLE_WIDE):
        values = [as_data(keys[key]) if key in keys else None for keys in chosen.values()]
        is_common = values[0] is not None and values.count(values[0]) == len(values)
        if is_common and not any(method.own_key(key) for method in space.methods):
            config[key] = values[0]
            for keys in chosen.values():
                del keys[key]
    config["algorithms"] = [as_data(method.entry_with(keys)) for method, keys in chosen.items()]
    if "published" in config:
        config["published"] = with_hints_saved(config["published"], hints)
    if folder is not None:
        config = _moved(config, "", find_config(experiment.path).parent, folder)
        if (paper := paper_of(experiment)) and not is_packaged(paper.folder):
            config["paper"] = relative_path(paper.folder.resolve(), folder)
    return config_text(config)


def with_hints_saved(published: Any, hints: Hints) -> Any:
    """Return the value of `published` with the flags that were needed to read the table."""
    if not hints.given:
        return published
    keys = (
        {folded(key): value for key, value in published.items()} if isinstance(published, dict) else {"file": published}
    )
    for key in dict(hints.given):
        values = hints.all(key)
        if key == "column":
            keys[key] = {**keys.get(key, {}), **dict(text.rsplit("=", 1) for text in values)}
        else:
            keys[key] = values if len(values) > 1 else values[0]
    return keys


def _moved(value: Any, key: str, old: Path, new: Path) -> Any:
    """Return a value of a config in the folder `old`, with the paths in it as they are seen from `new`."""
    if isinstance(value, dict):
        return {own: _moved(item, folded(own), old, new) for own, item in value.items()}
    if isinstance(value, list):
        return [_moved(item, key, old, new) for item in value]
    if not isinstance(value, str):
        return value
    plugin = re.fullmatch(r"(.+\.py)(:\w+)", value)
    path, function = plugin.groups() if plugin else (value, "")
    path = path.replace("\\", "/")
    if (plugin or key in _PATH_KEYS) and not Path(path).is_absolute() and (old / path).exists():
        return relative_path(old / path, new) + function
    return value


def relative_path(path: Path, folder: Path) -> str:
    """Spell a path for a config in this folder."""
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # on Windows, they are on different drives
        return path.resolve().as_posix()
