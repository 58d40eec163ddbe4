"""The terms on which an algorithm was run: all that a comparison must know about it beside its counts."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from optbench.core.stop import Stop, stop_keys
from optbench.formula.rule import Rule
from optbench.methods.recipe import Algorithm, Recipe
from optbench.methods.registry import PartSpec, explained, spelled
from optbench.plugins.plugin_file import plugins_of_method
from optbench.render.text import Text, Words, say, sentences
from optbench.support.errors import InputError, suggestion
from optbench.support.folders import without_folders

ASPECTS = {"line_search": "line search", "restart": "restart rule"}
"""What a sentence calls each of a recipe's `SURROUNDINGS`."""


@dataclass(frozen=True)
class Terms:
    """It is all text, so that a file of runs can hold it."""

    method: str
    """The label without the values of its sweep."""
    line_search: str
    """The name, and then in brackets the options that are not at their defaults."""
    restart: str
    stop: Mapping[str, str]
    point: Mapping[str, str] = field(default_factory=dict)
    """The value of each axis of its sweep."""
    code: Literal["compiled", "python", "program"] = "compiled"
    """Whether a part is a Python plug-in, or else the whole solver is another program."""
    own: bool = False
    """It is neither built in nor taken from a `source`."""
    rematch: tuple[str, ...] = ()
    """If it only repeats an algorithm on the terms of a rival, the labels of those two."""

    @classmethod
    def of(cls, algorithm: Algorithm) -> Terms:
        recipe = algorithm.recipe
        return cls(
            algorithm.family or algorithm.label,
            _line_search(recipe),
            _restart(recipe),
            stop_settings(algorithm.stop),
            dict(algorithm.point),
            "python" if plugins_of_method(recipe) else "program" if recipe.solver else "compiled",
            own=not (algorithm.built_in or algorithm.works),
        )

    def differences(self, other: Terms) -> dict[str, tuple[str, str]]:
        """Return both settings of each of the `ASPECTS` in which the two differ."""
        settings = {aspect: (getattr(self, aspect), getattr(other, aspect)) for aspect in ASPECTS}
        return {aspect: both for aspect, both in settings.items() if both[0] != both[1]}


def stop_settings(stop: Stop) -> dict[str, str]:
    values = {key: getattr(stop, name) for key, name in stop_keys(stop.kind).items()}
    return {key: _setting(value) for key, value in values.items() if value is not None}


def without_options(setting: str) -> str:
    return setting.partition(" (")[0]


def column_names(terms: Mapping[str, Terms]) -> dict[str, str]:
    """Return the label behind each name that a user may give. A method with one column at each stop has a name too."""
    columns = Counter((own.method, *own.stop.items()) for own in terms.values())
    swept = {method for (method, *_), count in columns.items() if count > 1}
    methods = {own.method: label for label, own in reversed(list(terms.items())) if own.method not in swept}
    return methods | {label: label for label in terms}


def _line_search(recipe: Recipe) -> str:
    if recipe.solver:
        return _own_of(recipe.solver)
    parts = [part for part in (recipe.line_search, recipe.move) if part]
    return _described(parts, "with acceleration" * recipe.accelerate)


def _restart(recipe: Recipe) -> str:
    if recipe.solver:
        return "none" if recipe.solver.name == "scipy-df-sane" else _own_of(recipe.solver)
    remarks = ["even uphill" * (not recipe.descent_check), "without the safeguard" * (not recipe.safeguard)]
    if recipe.move:
        remarks = ["with the test of descent" * recipe.descent_check, "with the safeguard" * recipe.safeguard]
    return _described(sorted(recipe.restarts, key=str), *remarks)


def first_trial(step: PartSpec | None) -> str:
    if not step:
        return "the search's own"
    options = dict(step.options)
    if not isinstance(options.get("formula"), Rule):
        return _described([step])
    steps = dict.fromkeys(_setting(rule) for key in ("formula", "first_step") if (rule := options.get(key)))
    return ", but in the first iteration ".join(steps)


def _own_of(solver: PartSpec) -> str:
    return f"built into {solver.called}"


def _described(parts: list[PartSpec], *remarks: str) -> str:
    name = " ".join(filter(None, [" and ".join(part.called for part in parts) or "none", *remarks]))
    options = ", ".join(filter(None, map(_changed_options, parts)))
    return f"{name} ({options})" if options else name


def _changed_options(part: PartSpec) -> str:
    if part.scopes:
        return without_folders(str(part))
    changed = [(name, value) for name, value in part.options if value != getattr(part.cls, name, None)]
    return ", ".join(f"{name} = {_setting(value)}" for name, value in changed)


def _setting(value: object) -> str:
    if isinstance(value, Rule):
        return re.sub(r"\s+(?!\w)|(?<!\w)\s+", "", value.text) + explained([value])
    if isinstance(value, float) and 0 < value < 0.01:
        return np.format_float_scientific(value, trim="-", exp_digits=1)
    return spelled(value)


@dataclass(frozen=True)
class Finding:
    """Something that a reader must know in order to weigh a conclusion."""

    fact: Words
    """In the voice of a paper. It is empty if a paper has no need of it."""
    advice: Words = ""
    """For the author alone."""
    condition: Words = ""
    """That of the runs which it is about, unless it holds for all."""

    @property
    def warning(self) -> Text:
        return under(self.condition, sentences(self.fact, self.advice))


def under(condition: Words, text: Words) -> Text:
    return say("With {}: {}", condition, text) if condition and text else Text(text)


def label_of(name: str, labels: list[str], flag: str) -> str:
    """Return the algorithm that the value of a flag names, whatever its letter case."""
    for label in labels:
        if label.casefold() == name.strip().casefold():
            return label
    raise InputError(f"{flag}: unknown algorithm '{name}'. {suggestion(name, labels)}")
