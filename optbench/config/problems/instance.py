"""A problem at one size."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from optbench.config.algorithms.stop_reader import read_stop
from optbench.config.problems.entry import Entry
from optbench.config.syntax.node import Node
from optbench.config.syntax.option_reader import option_names
from optbench.core.stop import Stop
from optbench.formula.tree import FormulaText
from optbench.report.terms import stop_settings
from optbench.runs.start_point import Start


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
    for point in (entry.minimizer, *(start.given for start in starts)):
        if isinstance(point, FormulaText):
            entry.function.point(point, n)
    for _, measure in entry.measures:
        if isinstance(measure, FormulaText):
            entry.function.check_measure(measure, n)
