"""A config's `layout`, checked against the problems and algorithms that it speaks of."""

import re
from collections.abc import Collection, Iterable
from dataclasses import replace

from optbench.config.syntax.node import Node, option_names, read_record
from optbench.render.text import Pattern
from optbench.results.columns import COSTS, METRICS, metric_key
from optbench.results.layout import TABLE_WORDS, Layout

_SWALLOWED_LETTER = re.compile(r"[\t\r\u2028\u2029]|\nu(?![a-z])")
r"""What YAML makes of \theta, \rho, \Lambda, \Pi or \nu between double quotes."""


def read_layout(
    node: Node | None, *, algorithms: Iterable[str], problems: Iterable[str], measures: Collection[str]
) -> Layout:
    """Read the layout, and refuse a metric or a label that the experiment does not have.

    A layout that names no metrics shows the measures after the default ones.
    """
    if node:
        _check_quotes(node)
    layout = read_record(Layout, node)
    given = node.fields(option_names(Layout)) if node else {}
    metrics = [*METRICS, *measures]
    named = list(given["metrics"].items()) if "metrics" in given else []
    if "cell" in given:
        named += [Node(word, given["cell"].place) for word in Pattern.of_words(layout.cell, str).gaps]
    for metric in named:
        if metric_key(metric.text()) not in metrics:
            raise metric.unknown("metric", metrics, f"The metrics are: {', '.join(metrics)}.")

    labels = list(algorithms)
    swept_methods = [label.partition(" (")[0] for label in labels]
    nameable = dict.fromkeys([*labels, *swept_methods, *problems, *metrics, *TABLE_WORDS])
    numbers = [*metrics, "percent", *(f"{cost}_pct" for cost in COSTS)]
    layout = replace(
        layout,
        metrics=layout.metrics if named else (*layout.metrics, *measures),
        names=_by_known_key(given.get("names"), nameable, "problem, algorithm or heading"),
        formats=_by_known_key(given.get("formats"), numbers, "metric"),
    )
    owners: dict[str, str] = {}
    for label in labels if "names" in given else ():
        if (other := owners.setdefault(shown := str(layout.name(label)), label)) != label:
            raise given["names"].error(f"'{other}' and '{label}' would both be shown as '{shown}'")
    return layout


def _check_quotes(node: Node) -> None:
    if isinstance(node.value, str):
        if _SWALLOWED_LETTER.search(node.value):
            raise node.error("between double quotes a backslash has a meaning of its own; use single quotes")
    elif node.value:
        for inner in node.value.values() if isinstance(node.value, dict) else node.value:
            _check_quotes(inner)


def _by_known_key(node: Node | None, known: Collection[str], what: str) -> dict[str, str]:
    """Read a mapping, with each key spelled as it is in `known`."""
    found: dict[str, str] = {}
    for value in node.entries().values() if node else ():
        key = (value.key or value).choice(known, what)
        if key in found:
            raise value.key_error(f"'{key}' is given twice; keep one")
        found[key] = value.label()
    return found
