"""The user's config with the fitted settings in it."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import yaml

from optbench.config.keys import TOP_KEYS
from optbench.config.syntax import yaml_file
from optbench.config.syntax.node import Node
from optbench.fitting.search import Guess
from optbench.fitting.space import Space
from optbench.fitting.unknowns import TABLE_WIDE
from optbench.papers.printed import paper_of
from optbench.support.folders import find_config, is_packaged, relative_path
from optbench.support.wording import folded
from optbench.tabular.hints import NO_HINTS, Hints

_WIDTH = 10_000
"""No line is broken."""


class _Dumper(yaml.SafeDumper):
    """Our reader takes each scalar as text, so only one that it would read as nothing needs quotation marks."""

    yaml_implicit_resolvers = {  # noqa: RUF012
        first: [resolver for resolver in resolvers if resolver[0].endswith(":null")]
        for first, resolvers in yaml.SafeDumper.yaml_implicit_resolvers.items()
    }

    def ignore_aliases(self, data: Any) -> bool:
        return True


def as_data(node: Node) -> Any:
    """Return the node as lists, dictionaries and text."""
    if isinstance(node.value, dict):
        return {key: as_data(value) for key, value in node.value.items()}
    return [as_data(item) for item in node.value] if isinstance(node.value, list) else node.value


def one_line(value: Any) -> str:
    """Spell a value so that it can stand anywhere in a config, also inside brackets."""
    text = yaml.dump(
        [value], Dumper=_Dumper, default_flow_style=True, sort_keys=False, allow_unicode=True, width=_WIDTH
    )
    return text.strip()[1:-1]


def config_text(keys: dict[str, Any]) -> str:
    """Spell a config with a line for each key, and for each entry of a list that has mappings in it."""
    lines = []
    for key, value in keys.items():
        if isinstance(value, list) and any(isinstance(item, dict) for item in value):
            lines += [f"{key}:", *(f"  - {one_line(item)}" for item in value)]
        else:
            lines.append(f"{key}: {one_line(value)}")
    return "".join(f"{line}\n" for line in lines)


def comment(text: str) -> str:
    """Return one line of comment, whatever the text holds."""
    return "# " + "".join(character if character.isprintable() else " " for character in text)


_TOP_LEVEL = ("line_search", "restart", "relaxation", "exit_at_trial", "stop", "offset")
"""These are written once, at the top level, if all the algorithms have the same."""

_PATH_KEYS = ("published", "file", "data")


def fitted_text(
    space: Space,
    guess: Guess,
    folder: Path | None = None,
    hints: Hints = NO_HINTS,
    more_problems: Sequence[object] = (),
    only_those: bool = False,
) -> str:
    """Return the config without `unknown`. Its paths are changed so that it can be saved in `folder`."""
    experiment = space.experiment
    written = yaml_file.parse(experiment.text, str(experiment.path)).fields(TOP_KEYS)
    config = {key: as_data(node) for key, node in written.items() if key not in ("unknown", "fitted")}
    chosen = {method: method.keys_of(method.normal(guess.of(method))) for method in space.methods}
    for key in (*_TOP_LEVEL, *TABLE_WIDE):
        values = [as_data(keys[key]) if key in keys else None for keys in chosen.values()]
        is_common = values[0] is not None and values.count(values[0]) == len(values)
        if is_common and not any(method.own_key(key) for method in space.methods):
            config[key] = values[0]
            for keys in chosen.values():
                del keys[key]
    config["algorithms"] = [as_data(method.entry_with(keys)) for method, keys in chosen.items()]
    if more_problems:
        config["problems"] = [*([] if only_those else map(as_data, written["problems"].items())), *more_problems]
    if only_those:
        config.pop("layout", None)  # it may name the other problems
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
