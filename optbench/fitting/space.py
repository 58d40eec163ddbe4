"""The candidates of a fit: the combinations of choices that differ for at least one of its algorithms.

A choice is turned into keys of the algorithm's entry, which the config reader builds. So what is searched is what is
saved.
"""

import itertools
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cached_property

from optbench.config.algorithms.draft import OWN_PARTS, without
from optbench.config.algorithms.sweeps import read_algorithms
from optbench.config.experiment import Experiment
from optbench.config.keys import SHARED_KEYS
from optbench.config.syntax.node import Node
from optbench.fitting.unknowns import TABLE_WIDE, Choice, Setting, read_unknown
from optbench.methods.recipe import Algorithm, Recipe
from optbench.methods.registry import PartSpec
from optbench.support.errors import InputError
from optbench.support.wording import folded

Candidate = tuple[int, ...]
"""The number of a choice for each setting. The last two are those of `stop` and `offset`."""

STOP, OFFSET = -2, -1
"""Their places in a candidate. The choices before them are its path: they alone decide the iterates."""

ConfigKeys = Mapping[str, Node]

PARTS = {"line_search": "line_search", "first_trial": "step", "restart": "restarts"}
"""The settings that choose one part each, with the field of a recipe that holds it."""


MOST_NUMBERS_OF_A_RIVAL = 8 * 1000**2
"""A rival with a dense matrix is tried up to about n = 1000, since its steps take O(n^3) operations."""


class MethodChoices:
    """One algorithm of the config, under each choice of each setting."""

    def __init__(
        self, entry: Node, algorithm: Algorithm, config: ConfigKeys, settings: Sequence[Setting], largest_n: int
    ) -> None:
        self.entry, self.algorithm, self.label = entry, algorithm, algorithm.label
        self._config, self._largest_n = config, largest_n
        self._names = [setting.name for setting in settings]
        self._method_setting = self._names.index("method") if "method" in self._names else None
        self._built: dict[tuple[tuple[str, Node], ...], Algorithm] = {(): algorithm}
        self._recipes: dict[Candidate, Recipe] = {}
        self.keys: list[list[ConfigKeys]] = []
        """For each choice of each setting, the keys that it gives to this method, with what the config states."""
        self.variants: list[list[Algorithm]] = []
        """For each choice of each setting, the algorithm with that one change."""
        self.same_as: list[list[int]] = []
        """For each choice of each setting, the first choice that makes the same algorithm."""
        self.refusals: dict[str, InputError] = {}
        """The settings that this method does not have, such as `memory` for a conjugate gradient method."""
        for setting in settings:
            self._add(setting)

    def normal(self, candidate: Candidate, ignores_maths: bool = False) -> Candidate:
        """Return the first candidate that is the same for this method. `stop` and `offset` may be left off.

        `ignores_maths` says that of the problem and the stops. Another program then calls none of our functions.
        """
        idle = [*PARTS, *["maths"] * ignores_maths] if self.is_a_rival(candidate) else []
        chosen = zip(self._names, self.same_as, candidate, strict=False)
        return tuple(0 if name in idle else same[choice] for name, same, choice in chosen)

    def without_every_n(self, path: Candidate) -> Candidate:
        """Return the path that lacks only this one's restart after n steps, if there is one; or else this path."""
        if "restart" not in self._names:
            return path
        k = self._names.index("restart")
        return (*path[:k], self._without_every_n[path[k]], *path[k + 1 :])

    @cached_property
    def _without_every_n(self) -> list[int]:
        rules = [variant.recipe for variant in self.variants[self._names.index("restart")]]
        every_n = PartSpec.of("restart", "every-n")
        plainer = (replace(own, restarts=tuple(rule for rule in own.restarts if rule != every_n)) for own in rules)
        return [rules.index(own) if own in rules else k for k, own in enumerate(plainer)]

    def is_a_rival(self, candidate: Candidate) -> bool:
        """Tell whether another program takes this method's place. It has its own search, first trial and restarts."""
        k = self._method_setting
        return k is not None and bool(self.variants[k][candidate[k]].recipe.solver)

    def recipe(self, path: Candidate) -> Recipe:
        """Return the recipe of a candidate that lacks `stop` and `offset`.

        The search, the step rule and the restarts do not depend on each other. So each is read once, and not again for
        every combination.
        """
        if path not in self._recipes:
            chosen = [(name, keys[choice]) for name, keys, choice in zip(self._names, self.keys, path, strict=False)]
            parts = {name: keys for name, keys in chosen if name in PARTS and not self.is_a_rival(path)}
            rest = {
                key: node for name, keys in chosen if name not in (*PARTS, *TABLE_WIDE) for key, node in keys.items()
            }
            fields = {
                PARTS[name]: getattr(self._build({**rest, **keys}).recipe, PARTS[name]) for name, keys in parts.items()
            }
            self._recipes[path] = replace(self._build(rest).recipe, **fields)
        return self._recipes[path]

    def keys_of(self, candidate: Candidate) -> dict[str, Node]:
        idle = PARTS if self.is_a_rival(candidate) else {}
        chosen = zip(self._names, self.keys, candidate, strict=False)
        return {key: node for name, keys, choice in chosen if name not in idle for key, node in keys[choice].items()}

    def entry_with(self, keys: ConfigKeys) -> Node:
        """Return the method's entry with these keys in place of its own."""
        if not keys:
            return self.entry
        given = without(self.entry, keys).entries() if isinstance(self.entry.value, dict) else {"name": self.entry}
        for written, node in given.items():
            if folded(written) == "parameters":
                given[written] = without(node, keys)
        if self.algorithm.built_in and not self.own_key("method") and keys.keys() & OWN_PARTS:
            # Without `method`, such a key would make it a new method that takes nothing from the built-in one.
            name = Node(self.label, self.entry.place)
            given = {"name": name, "method": name, **{k: node for k, node in given.items() if folded(k) != "name"}}
        return replace(self.entry, value={**given, **keys})

    def own_key(self, key: str) -> Node | None:
        """Return the key as this method's own entry gives it."""
        if not isinstance(self.entry.value, dict):
            return None
        given = self.entry.pick(key, "parameters")
        parameters = given["parameters"].pick(key) if "parameters" in given else {}
        return given.get(key) or parameters.get(key)

    def stated(self, key: str) -> Node | None:
        """Return the key as the config gives it, for this method or else for all."""
        return self.own_key(key) or self._config.get(key)

    def _build(self, keys: ConfigKeys) -> Algorithm:
        own = tuple((key, node) for key, node in keys.items() if key not in TABLE_WIDE)
        if own not in self._built:
            algorithms = read_algorithms([self.entry_with(dict(own))], _shared(self._config), self.algorithm.stop)
            if [algorithm.label for algorithm in algorithms] != [self.label]:
                raise own[0][1].error(f"a choice must leave '{self.label}' as one column of that name")
            self._built[own] = algorithms[0]
        return self._built[own]

    def _add(self, setting: Setting) -> None:
        """Try each choice. One that this method cannot take leaves it as the config has it."""
        keys, variants, errors = [], [], []
        for choice in setting.choices:
            try:
                given = self._merged(setting, choice)
                variant = self._build(given)
            except InputError as error:
                given, variant = {}, self.algorithm
                errors.append(error)
            keys.append(given)
            variants.append(variant)
        if errors and not any(keys):
            self.refusals[setting.name] = errors[0]
        elif errors and setting.listed:
            raise errors[0]
        first: dict[object, int] = {}
        effects = [
            (variant.recipe, variant.stop, variant.offset, self._table_wide(setting.name, given))
            for variant, given in zip(variants, keys, strict=True)
        ]
        self.keys.append(keys)
        self.variants.append(variants)
        self.same_as.append([first.setdefault(effect, number) for number, effect in enumerate(effects)])

    def _table_wide(self, name: str, given: ConfigKeys) -> str:
        if name not in TABLE_WIDE:
            return ""
        node = given.get(name) or self._config.get(name)
        return node.name() if node else TABLE_WIDE[name][0]

    def _own_values(self, node: Node) -> Node:
        """Of an option that is given for each of some built-in methods, keep this method's value, if it has one."""
        options = {}
        for key, option in node.entries().items():
            if not isinstance(option.value, dict):
                options[key] = option
            elif own := option.value.get(self.algorithm.built_in):
                options[key] = replace(own, key=option.key)
        return replace(node, value=options)

    def _rival(self, rival: Node | None) -> ConfigKeys:
        """A method for which the config states a search or a restart rule is not another program's."""
        if not rival or any(map(self.stated, ("line_search", "restart"))) or self.algorithm.recipe.solver:
            return {}
        keys = {"method": replace(rival, key=Node("method", rival.place))}
        is_dense = (
            self._build(keys).recipe.build().storage(self._largest_n) > MOST_NUMBERS_OF_A_RIVAL + 100 * self._largest_n
        )
        return {} if is_dense else keys

    def _merged(self, setting: Setting, choice: Choice) -> ConfigKeys:
        """Return the keys of a choice together with what the config states about the same setting."""
        name = setting.name
        if not choice.keys:
            return {}
        if name == "method" and isinstance(choice.keys[name].value, dict):
            return self._rival(choice.keys[name].entries().get(self.algorithm.built_in))
        if name == "stop":
            choice = replace(choice, keys={name: self._own_values(choice.keys[name])})
        if name == "first_trial":
            if self.algorithm.recipe.step:
                raise next(iter(choice.keys.values())).error(f"'{self.label}' has a step rule of its own")
            return choice.keys
        has_memory = any("memory" in dict(part.options) for part in self.algorithm.recipe.parts)
        if name == "memory" and not setting.listed and not has_memory:
            return {}  # a plug-in may accept any option, and ignore it
        layers = [node for node in (self._config.get(name), self.own_key(name)) if node]
        if not layers:
            return choice.keys
        if name not in ("line_search", "stop"):
            return choice.keys if setting.listed else {}
        stated: dict[str, Node] = {}
        for layer in layers:
            stated = _overlaid(stated, _options(layer))
        chosen = _options(choice.keys[name])
        if setting.listed:
            options = _overlaid(stated, chosen)
        elif _contradicts(chosen, stated):
            return {}
        else:
            options = chosen | stated
        return {name: replace(choice.keys[name], value=options)}


def _shared(config: ConfigKeys) -> dict[str, Node]:
    """The top-level stop is left out, because each algorithm's own stopping rule has it already."""
    return {key: config[key] for key in SHARED_KEYS if key in config and key != "stop"}


def _options(node: Node) -> dict[str, Node]:
    if isinstance(node.value, dict):
        return {folded(key).replace("-", "_"): value for key, value in node.value.items()}
    (only,) = node.items()
    return {"name": node} if only is node else _options(only)


_TESTS = {"gradient", "residual", "when"}


def _overlaid(below: ConfigKeys, above: ConfigKeys) -> dict[str, Node]:
    """Naming a search starts from its own defaults, and a test of convergence takes the place of the other kind."""
    if "name" in above:
        return dict(above)
    replaced = _TESTS if _TESTS & above.keys() else ()
    return {key: node for key, node in below.items() if key not in replaced} | dict(above)


def _contradicts(chosen: ConfigKeys, stated: ConfigKeys) -> bool:
    """Tell whether a choice is another search than the stated one, or another kind of test of convergence."""
    if "name" in stated:
        return "name" in chosen and chosen["name"].name() != stated["name"].name().replace("_", "-").replace(" ", "-")
    return "when" in stated or ("when" in chosen and bool({*_TESTS, "norm"} & stated.keys()))


MOST_COMBINATIONS = 1_000_000


class Space:
    """All the candidates for one config."""

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        unknown = experiment.keys.get("unknown")
        self.settings = read_unknown(unknown, experiment.kind)
        entries = experiment.keys["algorithms"].items()
        if swept := next((algorithm for algorithm in experiment.algorithms if algorithm.point), None):
            raise experiment.keys["algorithms"].error(
                f"'{swept.label}' is part of a sweep, but fit needs one entry for each printed column. "
                "Put the values to search under 'unknown'."
            )
        self.methods = [
            MethodChoices(
                entry, algorithm, experiment.keys, self.settings, max(each.n for each in experiment.instances)
            )
            for entry, algorithm in zip(entries, experiment.algorithms, strict=True)
        ]
        for setting in self.settings:
            if setting.listed and all(setting.name in method.refusals for method in self.methods):
                raise self.methods[0].refusals[setting.name]
        if unknown and (size := math.prod(map(len, self.first_choices(self.methods)))) > MOST_COMBINATIONS:
            raise unknown.error(f"these choices have {size:,} combinations; there may be at most {MOST_COMBINATIONS:,}")

    def choices(self, setting: int, methods: Sequence[MethodChoices]) -> list[int]:
        """Return the choices of a setting that differ for at least one of these methods."""
        first: dict[tuple[int, ...], int] = {}
        for choice in range(len(self.settings[setting].choices)):
            first.setdefault(tuple(method.same_as[setting][choice] for method in methods), choice)
        return list(first.values())

    def combinations(self, methods: Sequence[MethodChoices], fixed: Mapping[int, int]) -> list[Candidate]:
        """Return every combination of the first choices, without `stop` and `offset`. Some settings may be `fixed`.

        The rivals' own programs come last. Beside them, the other methods have only the first search.
        """
        choices = [[fixed[k]] if k in fixed else own for k, own in enumerate(self.first_choices(methods)[:STOP])]
        usual = [(k, choices[k][0]) for k, setting in enumerate(self.settings) if setting.name in PARTS]
        plain, with_rivals = [], []
        for path in itertools.product(*choices):
            if not any(method.is_a_rival(path) and not method.algorithm.recipe.solver for method in methods):
                plain.append(path)
            elif all(path[k] == choice for k, choice in usual):
                with_rivals.append(path)
        return plain + with_rivals

    def first_choices(self, methods: Sequence[MethodChoices]) -> list[list[int]]:
        return [
            [choice for choice in self.choices(number, methods) if not setting.choices[choice].later]
            for number, setting in enumerate(self.settings)
        ]
