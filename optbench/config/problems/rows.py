"""A config's `problems`: names, sets and the user's own functions, each at its sizes and under one label."""

import logging
from collections.abc import Callable, Mapping
from dataclasses import replace

from optbench.config import limits
from optbench.config.algorithms.stop_reader import read_stop
from optbench.config.problems import catalogue
from optbench.config.problems.entry import FORMULA_KEYS, Entry, read_entry
from optbench.config.problems.instance import Instance
from optbench.config.problems.parameters import swept
from optbench.config.problems.repeats import Listed, one_identity_each, without_repeats
from optbench.config.problems.sets import SET_KEYS, fitted, names_set, selected
from optbench.config.problems.starts import read_starts
from optbench.config.syntax.node import Node
from optbench.core.stop import Stop
from optbench.support.wording import counted

log = logging.getLogger(__name__)

RUN_KEYS = ("stop", "starts")
"""The top-level keys that an entry of `problems` may set for itself."""
PROBLEM_KEYS = tuple(dict.fromkeys(("name", "like", "dimensions", *RUN_KEYS, *FORMULA_KEYS, "data")))
MOST_INSTANCES = 200_000


Lookup = Callable[[Node, int | None], tuple[str, Entry] | None]
"""The label and the problem that a name means at a size; None if there is nothing to run."""


def built_in(node: Node, n: int | None) -> tuple[str, Entry]:
    return node.name(), catalogue.find(node)


def read_problems(node: Node, dimensions: Node | None, override: Node | None, lookup: Lookup) -> list[Instance]:
    """Read the list of problems. `dimensions` apply to the entries that have none; an `override` applies to all.

    Nothing of size n is formed here: `check_instance` does that.
    """
    usual, forced = _sizes(dimensions), _sizes(override)
    items: list[Listed] = []
    count = 0
    for item in node.items():
        items.append(_listed(item, usual, forced, lookup))
        count += len(items[-1].instances)
        if count > MOST_INSTANCES:
            raise item.error(f"a config may have at most {MOST_INSTANCES:,} problems, counting each size")
    return one_identity_each(without_repeats(items))


def _listed(item: Node, usual: Mapping[int, Node], forced: Mapping[int, Node], lookup: Lookup) -> Listed:
    """Read one entry of the list, which is a set or a single problem."""
    given = item.fields((*SET_KEYS, *PROBLEM_KEYS)) if isinstance(item.value, dict) else {"name": item}
    own = _sizes(given.pop("dimensions", None))
    sizes = forced or own or usual
    stop = given.pop("stop", None)
    read_stop(stop, Stop())  # to find its mistakes now
    starts = read_starts(given.pop("starts")) if "starts" in given else None
    if "name" in given and names_set(given["name"]) and given.keys() <= {"name", "properties", "without"}:
        given["collection"] = given.pop("name")
    is_set = bool(given.keys() & SET_KEYS)
    instances = []
    if is_set:
        instances = _set(given, item, sizes)
    else:
        for suffix, point in swept(given):
            instances += _single(suffix, point, item, sizes, lookup)
    if stop or starts:
        instances = [replace(instance, stop=stop, starts=starts) for instance in instances]
    return Listed(item, is_set, instances)


def _sizes(node: Node | None) -> dict[int, Node]:
    if node and len(node.items()) > limits.MOST_DIMENSIONS:
        raise node.error(f"there may be at most {limits.MOST_DIMENSIONS:,} dimensions")
    return {limits.dimension(size): size for size in node.items()} if node else {}


def _single(
    suffix: str, given: Mapping[str, Node], item: Node, sizes: Mapping[int, Node], lookup: Lookup
) -> list[Instance]:
    """Read one problem at its sizes. The points of a sweep, which `suffix` tells apart, count as one function."""
    if not (name := given.get("name") or given.get("like")):
        raise item.error("this problem needs a 'name', as in name: mine")
    own = "f" in given and "like" not in given
    mine = _own(name, given, item) if own else None
    instances = []
    for n in sizes or [None]:
        if (found := mine or lookup(given.get("like", name), n)) is None:
            continue
        label, entry = found
        if not own and given.keys() != {"name"}:
            label, entry = name.label(), read_entry(name.label(), given, item, entry)
        if n is not None and not entry.sizes.allows(n):
            nearest = entry.sizes.nearest(n)
            advice = f"Use {nearest}, or give it sizes of its own: {{name: {label}, dimensions: [{nearest}]}}"
            if sizes[n].place.startswith("-"):  # a flag overrides a problem's own sizes too
                advice = f"Use {nearest}."
            raise sizes[n].error(f"'{label}' needs {entry.sizes}, so it cannot be run at n = {n}. {advice}")
        size = sizes[n] if n else replace(item, value=str(entry.sizes.usual))
        instances.append(Instance(label + suffix, entry, limits.dimension(size), size))
    return instances


def _own(name: Node, given: Mapping[str, Node], item: Node) -> tuple[str, Entry]:
    """Read a user's own problem. If its formulas do not use n, its usual size is the length of its start."""
    entry = read_entry(name.label(), given, item)
    function = entry.function
    if "sizes" not in given and isinstance(function.start, tuple) and not function.uses_n:
        entry = replace(entry, sizes=replace(entry.sizes, default=len(function.start)))
    return name.label(), entry


def _set(given: Mapping[str, Node], item: Node, sizes: Mapping[int, Node]) -> list[Instance]:
    for key, node in given.items():
        if key not in SET_KEYS:
            raise node.key_error(f"'{key}' does not go with a set, which takes {', '.join(SET_KEYS)}")
    instances = [
        Instance(entry.name, entry, n, sizes.get(n, item))
        for entry in selected(given, item)
        for n in fitted(entry, list(sizes))
    ]
    if moved := {i.label for i in instances if sizes and i.n not in sizes}:
        log.info(
            f"{item.place}: for {counted(len(moved), 'problem')} of this set, a requested n is not allowed. "
            "The nearest size that is allowed is used; see the n column."
        )
    return instances
