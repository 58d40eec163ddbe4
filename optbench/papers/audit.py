"""All that an audit finds about one paper or config."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from optbench.config.keys import Fitted
from optbench.papers.anomalies import Anomaly
from optbench.papers.cells import NEAR, REPEATS, scored
from optbench.papers.claims import CheckedClaim
from optbench.papers.established import Reproduction
from optbench.results.layout import Layout
from optbench.study.study import Study

LITERAL_SIZES = 1000
"""The largest n at which the literal reading is scored beside another one, if the paper has such sizes.

A method that is read literally often runs to its limit, and at larger sizes that takes most of an audit's time.
"""


@dataclass(frozen=True)
class Tally:
    """How many counts have each verdict and cause. A cell that is printed as F, or was not run, is left out."""

    verdicts: Counter[str]
    causes: Counter[str]

    @classmethod
    def of(cls, cells: pd.DataFrame) -> "Tally":
        numbers = scored(cells)
        return cls(Counter(numbers["verdict"]), Counter(numbers.get("cause", ())))

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(self.verdicts + other.verdicts, self.causes + other.causes)

    def __str__(self) -> str:
        return f"{self.within('exact'):,} of {self.total:,}"

    @property
    def total(self) -> int:
        return self.verdicts.total()

    def within(self, verdict: str) -> int:
        """Count those with this verdict or a nearer one."""
        return sum(self.verdicts[near] for near in NEAR[: NEAR.index(verdict) + 1])


@dataclass(frozen=True, eq=False)
class Audit:
    paper: str
    """The name of its folder of results."""
    source: str
    title: str
    reading: str
    """The reading that the cells were measured under; empty if the configs set their own rules."""
    default_reading: str
    """The reading that the claims were measured under, besides the fair one."""
    inference: str
    """How firmly the printed counts point to the as-run reading."""
    rules: str
    """What the paper's folder says of the reading."""
    suffix: str
    """Sets its files apart from those of an audit without flags."""
    studies: dict[str, Study]
    """The runs of each printed table, by its number."""
    cells: pd.DataFrame
    """It has a column `cause` under the default reading. Under another, the other rules are the cause of a miss."""
    literal: Tally | None
    """The score of the literal reading, if the paper has one and the cells were measured under another.

    It may cover fewer cells: see `LITERAL_SIZES`.
    """
    anomalies: list[Anomaly]
    claims: list[CheckedClaim]
    command: str
    """What repeats it. It names no folder of this machine."""
    fits: list[Fitted]
    """The evidence of each table whose settings `fit` chose."""

    @cached_property
    def score(self) -> Tally:
        return Tally.of(self.cells)

    @cached_property
    def beats_chance(self) -> bool:
        reproduction = Reproduction(self.cells)
        return all(own.fits for own in self.fits) and reproduction.beats_chance(reproduction.runs)

    @property
    def reproduces(self) -> str:
        if not self.beats_chance:
            return "not shown"
        exact, total = self.score.within("exact"), self.score.total
        return "in full" if exact == total else "mostly" if 2 * exact >= total else "in part"

    def layout_of(self, anomaly: Anomaly) -> Layout:
        return self.studies[anomaly.tables[0]].layout

    @property
    def repeats(self) -> int:
        """How often a run that misses was repeated with noise."""
        return max(len(study.repeats) for study in self.studies.values()) or REPEATS
