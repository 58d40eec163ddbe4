"""A problem at one size."""

import logging
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from functools import lru_cache

from optbench.config.algorithms.stop_reader import read_stop
from optbench.config.problems.entry import Entry
from optbench.config.syntax.node import Node
from optbench.config.syntax.option_reader import option_names
from optbench.core.stop import Stop
from optbench.formula.function import Function
from optbench.formula.tree import FormulaText
from optbench.report.terms import stop_settings
from optbench.runs.start_point import Start
from optbench.support.errors import InputError

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Instance:
    """A problem at one size, under the label that its rows get."""

    label: str
    entry: Entry
    n: int
    size: Node | None = field(default=None, compare=False, repr=False)
    """Where the size was asked for."""
    stop: Node | None = field(default=None, repr=False)
    """The keys of the stopping rule that this problem sets for itself."""
    starts: Mapping[str, Start] | None = field(default=None, hash=False)
    """The problem's own starts by label, in place of the config's."""

    @property
    def own_stop(self) -> dict[str, str]:
        """The settings that this problem puts in place of those of any algorithm."""
        settings = stop_settings(self.stop_rule(Stop()))
        return {key: settings.get(key, "none") for key in (self.stop.fields(option_names(Stop)) if self.stop else ())}

    def stop_rule(self, usual: Stop) -> Stop:
        """Return an algorithm's stopping rule with this problem's changes."""
        return usual if self.stop is None else _changed_stop(self.stop, usual)


_changed_stop = lru_cache(maxsize=256)(read_stop)


def check_instance(instance: Instance, starts: Iterable[Start]) -> None:
    """Refuse a formula of the problem, or of one of its starts, that cannot be used at this size."""
    entry, n = instance.entry, instance.n
    entry.function.check(n)
    entry.minimum(n)
    for point in (start.given for start in starts):
        if isinstance(point, FormulaText):
            replace(entry.function, start=point).check(n)
    for _, measure in entry.measures:
        if isinstance(measure, FormulaText):
            owner = entry.function if isinstance(entry.function, Function) else Function(measure, ())
            owner.check_measure(measure, n)


def warn_of_bad_minimizers(instances: Iterable[Instance]) -> None:
    """Warn once of each minimizer that cannot be worked out. It is only for the record, so the runs can go ahead."""
    faults: dict[str, InputError] = {}
    for instance in instances:
        entry = instance.entry
        if isinstance(entry.minimizer, FormulaText):
            try:
                replace(entry.function, start=entry.minimizer).check(instance.n)
            except InputError as error:
                faults.setdefault(entry.name, error)
    for name, fault in faults.items():
        log.warning(f"the minimizer of '{name}' cannot be worked out. No run needs it.\n{fault}")
