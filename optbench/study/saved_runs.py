"""The runs as users get them, and back. The column `setup` lets a file give the verdict of its config."""

from __future__ import annotations

import json
from collections import defaultdict
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from optbench.render.records import Columns, columns_of
from optbench.results.columns import COLUMNS, OFFSETS
from optbench.results.terms import ASPECTS, Terms
from optbench.study.study import Study
from optbench.support.errors import InputError
from optbench.support.folders import without_folders

if TYPE_CHECKING:
    import pandas as pd


def saved_columns(study: Study) -> Columns:
    """Return the runs with their counts as they are printed."""
    runs = columns_of(study.data)
    if not study.terms:
        return runs
    offsets = {count: runs[column] for count, column in OFFSETS.items() if column in runs}
    keys = list(zip(runs["problem"], runs["n"], runs["algorithm"], *offsets.values(), strict=True))
    instances = study.experiment.instances if study.experiment else ()
    own_stops = {(instance.label, instance.n): instance.own_stop for instance in instances if instance.stop}
    setups = {
        key: _setup(study, key[0], key[2], own_stops.get(key[:2]), dict(zip(offsets, key[3:], strict=True)))
        for key in set(keys)
    }
    printed = columns_of(study.as_printed().data) | {"setup": [setups[key] for key in keys]}
    return {name: printed[name] for name in (*COLUMNS, "setup", *study.measures)}


def saved_runs(study: Study) -> pd.DataFrame:
    import pandas as pd

    return pd.DataFrame(saved_columns(study))


def shared_runs(study: Study) -> pd.DataFrame:
    """Return all the runs behind a report. A `reason` may quote a plug-in or a path, so other people get none."""
    import pandas as pd

    runs = pd.concat([saved_runs(each) for each in (study, study.rematches) if each], ignore_index=True)
    texts = [column for column in ("problem", "algorithm", "start", "setup") if column in runs]
    cut = {
        column: runs[column].map({text: without_folders(text) for text in runs[column].unique()}) for column in texts
    }
    return runs.assign(reason="", **cut)


def _setup(study: Study, problem: str, label: str, own_stop: dict[str, str] | None, offset: dict[str, Any]) -> str:
    if label not in study.terms:
        return ""
    entries = {
        "function": study.functions.get(problem, problem),
        **vars(study.terms[label]),
        "own_stop": own_stop,
        "baseline": study.names_baseline and label == study.baseline,
        "offset": {count: int(change) for count, change in offset.items() if change},
    }
    usual = {"function": problem, "method": label, "code": "compiled"}
    return json.dumps({key: v for key, v in entries.items() if v and v != usual.get(key)}, ensure_ascii=False)


def with_setups(study: Study, setups: pd.Series) -> Study:
    """Restore what the column `setup` says. A run from another program has nothing there."""
    runs, terms, functions = study.all_runs, dict[str, Terms](), dict(study.functions)
    baselines, offsets = [], {}
    own_stops: dict[tuple[str, int], dict[str, str]] = defaultdict(dict)
    for problem, n, label, text in dict.fromkeys(
        zip(runs["problem"], runs["n"], runs["algorithm"], setups, strict=True)
    ):
        if text:
            entries = _entries(text, f"{study.title}: the 'setup' of {label} on {problem}")
            functions[problem] = entries.pop("function", problem)
            offsets[text] = entries.pop("offset", {})
            own_stops[problem, n][label] = ", ".join(map(" = ".join, entries.pop("own_stop", {}).items()))
            baselines += [label] * entries.pop("baseline", False)
            own = Terms(**{"method": label, **entries, "rematch": tuple(entries.get("rematch", ()))})
            terms[label] = _both(terms.get(label, own), own)
    for (problem, _), rules in own_stops.items():
        for label, rule in rules.items() if len(set(rules.values())) > 1 else ():
            terms[label] = replace(terms[label], stop={**terms[label].stop, f"stop of {problem}": rule or "none"})
    for count, column in OFFSETS.items():
        if (change := setups.map({text: own.get(count, 0) for text, own in offsets.items()}).fillna(0)).any():
            runs = runs.assign(**{count: runs[count] - change, column: change})
    study = replace(study, data=runs, terms=terms, functions=functions)
    if baselines:
        study = replace(study, baseline=baselines[0], names_baseline=True)
    if again := {label for label, own in terms.items() if own.rematch}:
        return replace(study.without(again), rematches=study.without(set(study.labels) - again))
    return study


_KINDS = {
    **dict.fromkeys(("function", "method", "line_search", "restart", "code"), (str, str)),
    "stop": (dict, str), "own_stop": (dict, str), "point": (dict, str), "offset": (dict, int), "rematch": (list, str),
    "own": (bool, bool), "baseline": (bool, bool),
}  # fmt: skip
"""The type of each entry of a `setup`, and that of its items."""


def _entries(text: str, place: str) -> dict[str, Any]:
    def is_valid(key: str, value: Any) -> bool:
        items = value.values() if isinstance(value, dict) else value if isinstance(value, list) else [value]
        return key in _KINDS and type(value) is _KINDS[key][0] and all(type(item) is _KINDS[key][1] for item in items)

    try:
        entries = json.loads(text)
    except (ValueError, RecursionError):
        entries = None
    if (
        not isinstance(entries, dict)
        or {"stop", *ASPECTS} - entries.keys()
        or not all(map(is_valid, *zip(*entries.items(), strict=True)))
    ):
        raise InputError(f"{place} is not as optbench wrote it. Run the config again, or delete that column.")
    return entries


def _both(first: Terms, other: Terms) -> Terms:
    """Join the terms of one label in two files, which may have run it on other problems with other settings."""

    def either(known: str, new: str) -> str:
        return known if new in known.split(" or ") else f"{known} or {new}"

    if first == other:
        return first
    stop = {
        key: either(first.stop.get(key, "none"), other.stop.get(key, "none")) for key in {**first.stop, **other.stop}
    }
    search, restart = either(first.line_search, other.line_search), either(first.restart, other.restart)
    return replace(first, stop=stop, line_search=search, restart=restart)
