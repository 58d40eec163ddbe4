"""One function counts once in a list of problems, and one label means one problem."""

import logging
from collections.abc import Sequence
from dataclasses import dataclass, replace

from optbench.config.problems.entry import Entry
from optbench.config.problems.instance import Instance
from optbench.config.syntax.node import Node
from optbench.support.wording import counted, folded
from optbench.tabular.function_names import functions_by_name

log = logging.getLogger(__name__)

Claim = tuple[str, int | None]
"""The identity of a function with a size, or with None for every size."""


@dataclass(frozen=True)
class Listed:
    """One entry of `problems`, with all that it stands for."""

    node: Node
    is_set: bool
    instances: list[Instance]


def without_repeats(items: Sequence[Listed]) -> list[Instance]:
    """A set adds no function that is named elsewhere in the list or that it, or an earlier set, has already."""
    _refuse_clashing_labels(items)
    named = [instance for item in items if not item.is_set for instance in item.instances]
    holders = {claim: instance.entry.name for instance in named for claim in _claims(instance)}
    labels = {instance.entry.name: instance.label for instance in named}
    named_sizes = {(instance.entry.name, instance.n) for instance in named}
    kept: dict[tuple[str, int], Instance] = {}
    for item in items:
        repeats = {}
        for instance in item.instances:
            name, n = instance.entry.name, instance.n
            if not item.is_set:
                if kept.setdefault((folded(instance.label), n), instance) is not instance:
                    raise item.node.error(f"problem '{instance.label}' is listed twice at n = {n}; rename or drop one")
            elif other := _earlier_holder(instance, holders):
                repeats[name] = other
            elif (name, n) not in named_sizes:
                label = labels.get(name, instance.label)
                kept.setdefault((folded(label), n), replace(instance, label=label))
        if repeats:
            example = " is ".join(next(iter(repeats.items())))
            log.info(
                f"{item.node.place}: left out {counted(len(repeats), 'problem')} that the list already has under "
                f"another name ({example})"
            )
    return list(kept.values())


def _earlier_holder(instance: Instance, holders: dict[Claim, str]) -> str | None:
    """Enter the problem's claims in `holders`. If another problem holds one of them, return its name."""
    for claim in _claims(instance):
        if holders.setdefault(claim, instance.entry.name) != instance.entry.name:
            return holders[claim]
    return None


def _claims(instance: Instance) -> list[Claim]:
    """A problem stands for its function at every size; one of a fixed size, such as Rosenbrock's own, at that only."""
    entry = instance.entry
    if entry.sizes.smallest == entry.sizes.max:
        return [(entry.identity, instance.n)]
    return [(entry.identity, None), (entry.identity, instance.n)]


def _refuse_clashing_labels(items: Sequence[Listed]) -> None:
    first: dict[str, tuple[Listed, Entry]] = {}
    for item in items:
        for instance in item.instances:
            other, entry = first.setdefault(folded(instance.label), (item, instance.entry))
            if other is not item and entry.function != instance.entry.function and not _same_row(instance, entry):
                raise item.node.error(
                    f"two problems are called '{instance.label}', here and at {other.node.place}; rename yours"
                )


def _same_row(instance: Instance, other: Entry) -> bool:
    """Tell whether both are a paper's problems under one label, whose meaning may depend on n."""
    return all(entry.name != instance.label and entry.source for entry in (instance.entry, other))


def one_identity_each(instances: list[Instance]) -> list[Instance]:
    """The user's entries are one function if they differ only in a start, in named numbers or in a size in the name."""
    entries = {id(instance.entry): instance.entry for instance in instances}
    first: dict[object, str] = {}
    by_name = functions_by_name(entry.name for entry in entries.values() if not entry.source)
    for key, entry in sorted(entries.items(), key=lambda item: not item[1].source):
        signs = [entry.function.form, *([] if entry.source else [by_name[entry.name]])]
        identity = next((first[sign] for sign in signs if sign in first), entry.identity)
        first |= {sign: identity for sign in signs if sign not in first}
        if identity != entry.identity and not entry.source:
            entries[key] = replace(entry, identity=identity)
    return [replace(instance, entry=entries[id(instance.entry)]) for instance in instances]
