"""The runs of one experiment, how they were set up, and what was found. Every report is a function of this."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

from optbench.core.problem import Vector
from optbench.methods.recipe import Algorithm
from optbench.report.layout import Layout
from optbench.report.mathematics.prose import say, sentences
from optbench.report.terms import Terms

if TYPE_CHECKING:
    import pandas as pd

    from optbench.config.experiment import Experiment
    from optbench.config.problems.entry import Entry

COLUMNS = (
    "problem", "n", "algorithm", "status", "solved", "noi", "nof", "nog", "f", "gnorm", "seconds",
    "restarts", "steepest", "start", "noise", "reason", "safeguards", "cpu_seconds", "timed_solves",
)  # fmt: skip
"""The columns of every table of runs. Those of the problems' measures follow them."""

CASE = ["problem", "n", "start"]
"""The columns that name what each algorithm is run on."""
OFFSETS = {count: f"{count} offset" for count in ("noi", "nof", "nog")}
"""The column that holds what is added to each count in print. A study has it only if some run has such an offset."""


@dataclass(frozen=True)
class Finding:
    """Something that a reader must know in order to weigh a conclusion."""

    fact: str
    """In the voice of a paper. It is empty if a paper has no need of it."""
    advice: str = ""
    """For the author alone."""

    @property
    def warning(self) -> str:
        return sentences(self.fact, self.advice)


@dataclass(frozen=True, eq=False)
class Study:
    name: str
    """A relative path without a suffix, for the files made from it."""
    title: str
    all_runs: pd.DataFrame
    """One row a run. The counts are as measured. `noise` is 0, or 1 to K for the perturbed repeats."""
    baseline: str
    caption: str = ""
    layout: Layout = field(default_factory=Layout)
    algorithms: tuple[Algorithm, ...] = ()
    """Empty if the runs come from another program."""
    functions: Mapping[str, str] = field(default_factory=dict)
    """The function behind each problem label; two labels may share one."""
    problem_sources: tuple[str, ...] = ()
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
    condition: str = ""
    """In a part of a study that has a list under `stop`, the words for its stopping rule."""
    findings: tuple[Finding, ...] = ()
    rematches: Study | None = None
    """The runs of the user's method on the terms of its rivals."""

    def __post_init__(self) -> None:
        if not self.terms:
            object.__setattr__(self, "terms", {algorithm.label: Terms.of(algorithm) for algorithm in self.algorithms})

    def as_printed(self) -> Study:
        """Return the study with its offsets added, for tables and audits. No comparison may use it."""
        runs = self.all_runs
        changed = {count: runs[count] + runs[column] for count, column in OFFSETS.items() if column in runs}
        if not changed:
            return self
        return replace(self, all_runs=runs.assign(**changed).drop(columns=[OFFSETS[count] for count in changed]))

    def without(self, labels: Collection[str]) -> Study:
        return replace(
            self,
            all_runs=self.all_runs[~self.all_runs["algorithm"].isin(labels)],
            algorithms=tuple(algorithm for algorithm in self.algorithms if algorithm.label not in labels),
            terms={label: terms for label, terms in self.terms.items() if label not in labels},
        )

    def titled(self, title: str) -> str:
        """Add the condition, if there is one, to the title of a table or a figure."""
        return say("@, with @", title, self.condition) if self.condition else title

    @cached_property
    def has_one_stop(self) -> bool:
        """Whether the algorithms share their stopping rule, as far as is known. If not, they have no order."""
        return len({frozenset(terms.stop.items()) for terms in self.terms.values()}) <= 1

    @cached_property
    def problems(self) -> dict[str, Entry]:
        """What is known about each problem, by its label."""
        return {instance.label: instance.entry for instance in self.experiment.instances} if self.experiment else {}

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
        return list(self.runs["algorithm"].unique())
