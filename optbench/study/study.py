"""The runs of one experiment, how they were set up, and what was found. Every report is a function of this."""

from __future__ import annotations

import operator
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress
from typing import TYPE_CHECKING, Any

from optbench.core.problem import EQUATIONS, MINIMIZATION, ProblemKind, Vector
from optbench.methods.recipe import Algorithm
from optbench.render.records import Data, columns_of
from optbench.render.text import Quoted, Words, say, slug
from optbench.results.columns import CASE, OFFSETS, PREFERRED_COSTS, case_name, weights
from optbench.results.layout import Layout
from optbench.results.terms import Finding, Terms, column_names, label_of
from optbench.support.errors import InputError

if TYPE_CHECKING:
    import pandas as pd

    from optbench.config.experiment import Experiment
    from optbench.config.problems.entry import Entry


@dataclass(frozen=True, eq=False)
class Study:
    name: str
    """A relative path without a suffix, for the files made from it."""
    title: str
    data: Data
    """One row a run. The counts are as measured. `noise` is 0, or 1 to K for the perturbed repeats."""
    baseline: str
    caption: str = ""
    layout: Layout = field(default_factory=Layout)
    algorithms: tuple[Algorithm, ...] = ()
    """Empty if the runs come from another program."""
    functions: Mapping[str, str] = field(default_factory=dict)
    """The function behind each problem label; two labels may share one."""
    experiment: Experiment | None = None
    """The config as it was read, for reports that describe the set-up. None if another program made the runs."""
    measures: tuple[str, ...] = ()
    """The columns that hold the problems' measures. A problem that lacks a measure has NaN there."""
    points: Mapping[tuple[str, int, str, str], Vector] = field(default_factory=dict)
    """The last x of each run, by problem, n, algorithm and start. It is empty unless the points were asked for."""
    machines: tuple[Mapping[str, str], ...] = ()
    """The processor, the platform and the versions of each machine that did some of the runs."""
    terms: Mapping[str, Terms] = field(default_factory=dict)
    """By label. They are not known for the runs of another program."""
    names_baseline: bool = False
    """Whether the user chose the baseline, which is otherwise merely the first column."""
    condition: Words = ""
    """In a part of a study that has a list under `stop`, the words for its stopping rule."""
    unrepeatable: str = ""
    """Why a run was seen to depend on something that its config does not name, if one was."""
    findings: tuple[Finding, ...] = ()
    rematches: Study | None = None
    """The runs of the user's method on the terms of its rivals."""

    def __post_init__(self) -> None:
        if not self.terms:
            object.__setattr__(self, "terms", {algorithm.label: Terms.of(algorithm) for algorithm in self.algorithms})

    @property
    def description(self) -> str:
        """The user's own words on the experiment."""
        keys = self.experiment.keys if self.experiment else {}
        return keys["description"].label() if "description" in keys else ""

    def as_printed(self) -> Study:
        """Return the study with its offsets added, for tables and audits. No comparison may use it."""
        if not (offsets := {count: column for count, column in OFFSETS.items() if column in self.data}):
            return self
        runs = columns_of(self.data)
        for count, column in offsets.items():
            runs[count] = list(map(operator.add, runs[count], runs.pop(column)))
        return replace(self, data=runs)

    def with_baseline(self, name: str | None, place: str) -> Study:
        """Return the study with the baseline that the user names, if any."""
        if not name:
            return self
        names = {label: label for label in self.labels} | column_names(self.terms)
        return replace(self, baseline=names[label_of(name, list(names), place)], names_baseline=True)

    def method_named(self, name: str | None, place: str) -> str | None:
        """Return the column or the swept method that the user names, if any."""
        return label_of(name, [*self.labels, *(terms.method for terms in self.terms.values())], place) if name else None

    def without(self, labels: Collection[str]) -> Study:
        return replace(
            self,
            data=self.all_runs[~self.all_runs["algorithm"].isin(labels)],
            algorithms=tuple(algorithm for algorithm in self.algorithms if algorithm.label not in labels),
            terms={label: terms for label, terms in self.terms.items() if label not in labels},
        )

    def quote(self, value: Words | int, *words: str) -> Quoted:
        """Name a figure for a paper's macro. A method with one column here keeps its name if a sweep chooses anew."""
        methods = [terms.method for terms in self.terms.values()]
        short = {label: own.method for label, own in self.terms.items() if methods.count(own.method) == 1}
        key = slug(self.name, self.condition, *(short.get(word, word) for word in words))
        return Quoted(f"{value:,}" if isinstance(value, int) else value, key)

    def titled(self, title: Words) -> Words:
        """Add the condition, if there is one, to the title of a table or a figure."""
        return say("{}, with {}", title, self.condition) if self.condition else title

    @cached_property
    def has_one_stop(self) -> bool:
        """Whether the algorithms share their stopping rule, as far as is known. If not, they have no order."""
        return len({frozenset(terms.stop.items()) for terms in self.terms.values()}) <= 1

    @cached_property
    def kind(self) -> ProblemKind:
        return EQUATIONS if any(EQUATIONS.tolerance in terms.stop for terms in self.terms.values()) else MINIMIZATION

    @cached_property
    def watched(self) -> list[str]:
        """The names of the watched formulas."""
        return list(dict.fromkeys(name for algorithm in self.algorithms for name, _ in algorithm.recipe.watch))

    @cached_property
    def problems(self) -> dict[str, Entry]:
        """What is known about each problem, by its label."""
        return {instance.label: instance.entry for instance in self.experiment.instances} if self.experiment else {}

    @cached_property
    def all_runs(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(self.data) if isinstance(self.data, dict) else self.data

    def values(self, *names: str) -> Iterator[tuple[Any, ...]]:
        """Yield these columns of each run that is not a repeat."""
        columns = columns_of(self.data, "noise", *names)
        return compress(zip(*(columns[name] for name in names), strict=True), map(operator.not_, columns["noise"]))

    @cached_property
    def runs(self) -> pd.DataFrame:
        return self.all_runs[self.all_runs["noise"] == 0]

    @cached_property
    def repeats(self) -> list[pd.DataFrame]:
        """All the runs again, for each seed of `--noise`."""
        return [runs for seed, runs in self.all_runs.groupby("noise") if seed]

    @cached_property
    def labels(self) -> list[str]:
        """The algorithms, in the order of their columns."""
        return [label for (label,) in dict.fromkeys(self.values("algorithm"))]


def known_metrics(study: Study) -> list[str]:
    """Return the costs that every solved run has."""
    runs = study.all_runs
    return [name for name in _filled(runs) if runs.loc[runs["solved"], name].notna().all()]


def _filled(runs: pd.DataFrame) -> list[str]:
    """Return the costs that at least one run has."""
    return [name for name in PREFERRED_COSTS if name in runs and runs[name].notna().any()]


def chosen_metric(study: Study, wanted: str | None) -> str:
    """Return the wanted metric, or else the first that the runs have. Refuse one that a solved run lacks."""
    known, runs = known_metrics(study), study.all_runs
    candidates = known or _filled(runs) or ["nof"]
    metric = wanted or candidates[0]
    solved = runs[runs["solved"]].reindex(columns=[*CASE, "algorithm", *weights(metric)])
    for name in weights(metric):
        lacking = solved[solved[name].isna()]
        if lacking.empty:
            continue
        cause = f"there is no column '{name}'"
        if name in _filled(runs):
            run = lacking.iloc[0]
            cause = f"{run['algorithm']} solved {case_name(*run[CASE])}, but its {name.upper()} is missing"
        advice = f"Fill it in, or use --metric {' or '.join(known)}." if known else "Fill it in."
        raise InputError(f"{study.title}: {cause}. {advice}")
    return metric
