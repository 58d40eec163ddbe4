"""A paper's numerical claims, measured in its printed cells, as run, and on equal terms."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Literal

import pandas as pd

from optbench.config.syntax import yaml_file
from optbench.config.syntax.node import Node, option_names, read_record
from optbench.render.text import marked_up
from optbench.results.columns import CASE
from optbench.results.costs import share, with_counted_flag
from optbench.study.study import Study
from optbench.support.options import Bounds, OptionError
from optbench.support.wording import listed

CLEAR_GAIN = 5.0
"""The saving, in percent, from which a claim without a figure holds."""

SHARE_OF_STATED, ROUNDING = 0.9, 0.5
"""A stated saving holds from this share of its figure, less this many points for the rounding of the figure."""

RULE = (
    "A saving compares totals over the runs that count for both sides, against the strongest of the rivals named. It "
    f"holds if it is at least {SHARE_OF_STATED:.0%} of the paper's figure, less {ROUNDING} points for rounding, or at "
    f"least {CLEAR_GAIN:.0f}% where the paper gives none, and the method fails on no more problems than that rival. "
    "Runs that stop at a limit count where the paper counts them, but never in the fair reading."
)

_VERDICTS = {
    (True, True, True): "holds",
    (True, True, False): "reproduces, but not on equal terms",
    (True, False, True): "holds on equal terms, but not as run",
    (True, False, False): "holds in print only",
    (False, True, True): "holds in our runs, but not in print",
    (False, True, False): "holds as run only",
    (False, False, True): "holds on equal terms only",
    (False, False, False): "does not hold",
}
"""By whether a claim holds in the printed cells, as run, and in the fair reading."""
_VERDICTS_WITHOUT_FAIR = {
    (True, True): "reproduces",
    (True, False): "holds in print only",
    (False, True): "holds in our runs, but not in print",
    (False, False): "does not hold",
}


@dataclass(frozen=True)
class Claim:
    """One entry of claims.yaml."""

    claim: str
    """It may have Greek letters and subscripts, as a display name may."""
    algorithm: str
    place: str = ""
    against: tuple[str, ...] = ()
    measure: Literal["saving", "solved", "failed"] = "saving"
    metric: Literal["noi", "nof", "nog"] = "nof"
    stated: Annotated[float, Bounds(at_least=0, at_most=100)] | None = None
    """The paper's figure, in percent."""
    problems: tuple[str, ...] = ()
    dimensions: tuple[int, ...] = ()
    at_each_size: bool = False
    """The saving is that of the size where it is smallest."""

    def __post_init__(self) -> None:
        if self.measure == "saving" and not self.against:
            raise OptionError("against", "a saving needs 'against': the algorithms that it is a saving over")
        if self.algorithm in self.against:
            raise OptionError("against", f"'against' names '{self.algorithm}', the algorithm of the claim itself")


@dataclass(frozen=True)
class Evidence:
    percent: float
    """NaN if the two sides solved nothing in common."""
    extra_failures: int
    """How many more runs the algorithm fails on than its most reliable rival."""
    holds: bool


@dataclass(frozen=True)
class CheckedClaim:
    """A claim with its evidence from three sources. Each is None if it lacks the runs that the claim speaks of."""

    claim: Claim
    printed: Evidence | None
    as_run: Evidence | None
    fair: Evidence | None

    @property
    def verdict(self) -> str:
        if self.printed and self.as_run and self.fair:
            holds = self.printed.holds, self.as_run.holds, self.fair.holds
            if holds == (True, False, False) and self.claim.against and self.as_run.percent >= CLEAR_GAIN:
                return "smaller as run; does not hold on equal terms"
            return _VERDICTS[holds]
        if self.printed and self.as_run:
            return _VERDICTS_WITHOUT_FAIR[self.printed.holds, self.as_run.holds]
        ours = self.fair or self.as_run
        if not ours:
            return "not measured"
        outcome = "holds" if ours.holds else "does not hold"
        where = "on equal terms" if self.fair else "in our runs"
        return f"{outcome} {where}" if self.printed else f"not in the tables; {outcome} {where}"


def read_claims(path: Path, runs: Collection[tuple[str, int, str]]) -> list[Claim]:
    """Read claims.yaml. `runs` has the problem, n and algorithm of every run that is printed or measured."""
    root = yaml_file.load(path)
    return [_read_claim(node, runs) for node in root.items()] if root.value else []


def _read_claim(node: Node, runs: Collection[tuple[str, int, str]]) -> Claim:
    claim, given = read_record(Claim, node), node.fields(option_names(Claim))
    if claim.measure != "saving":
        for key in given.keys() & {"against", "metric", "at_each_size"}:
            raise given[key].key_error(f"'{key}' goes with a saving, but this claim counts the runs {claim.measure}")
    problems, sizes, algorithms = (list(dict.fromkeys(column)) for column in zip(*runs, strict=True))

    def chosen(key: str, labels: list[str], what: str) -> tuple[str, ...]:
        return tuple(item.choice(labels, what) for item in given[key].items()) if key in given else ()

    for n in claim.dimensions:
        if n not in sizes:
            raise given["dimensions"].error(f"no table has n = {n}. The sizes are {listed(sorted(sizes), 20)}.")
    try:
        marked_up(claim.claim)
    except ValueError as error:
        raise given["claim"].error(str(error)) from None
    return replace(
        claim,
        algorithm=given["algorithm"].choice(algorithms, "algorithm"),
        against=chosen("against", algorithms, "algorithm"),
        problems=chosen("problems", problems, "problem"),
    )


def measure(claim: Claim, runs: pd.DataFrame) -> Evidence | None:
    """Evaluate a claim on runs that have a `counted` column. Return None if they lack what the claim speaks of."""
    if claim.problems:
        runs = runs[runs["problem"].isin(claim.problems)]
    if claim.dimensions:
        runs = runs[runs["n"].isin(claim.dimensions)]
    sides = {claim.algorithm, *claim.against}
    runs = runs[runs["algorithm"].isin(sides)]
    runs = runs[runs.groupby(CASE)["algorithm"].transform("size") == len(sides)]  # the cases that all sides ran
    if runs.empty:
        return None
    if claim.measure == "saving":
        return _saving(claim, runs)
    meant = runs["counted"] if claim.measure == "solved" else ~runs["counted"]
    percent = 100 * int(meant.sum()) / len(meant)
    return Evidence(percent, 0, percent > 0 if claim.stated is None else percent >= claim.stated)


def _saving(claim: Claim, runs: pd.DataFrame) -> Evidence | None:
    if runs["counted"].any() and runs[claim.metric].isna().all():  # the tables do not print this count
        return None
    parts = [part for _, part in runs.groupby("n")] if claim.at_each_size else [runs]
    savings = [
        100 - share(part, claim.algorithm, rival, claim.metric).percent for part in parts for rival in claim.against
    ]
    percent = math.nan if any(map(math.isnan, savings)) else min(savings)
    failures = (~runs["counted"]).groupby(runs["algorithm"]).sum()
    extra = max(0, int(failures[claim.algorithm] - failures[list(claim.against)].min()))
    needed = CLEAR_GAIN if claim.stated is None else SHARE_OF_STATED * claim.stated - ROUNDING
    return Evidence(percent, extra, percent >= needed and not extra)


def pooled(studies: Iterable[Study], fair: bool) -> pd.DataFrame:
    """Return the runs of all tables, each once. A run that stops at a limit never counts in the fair reading."""
    runs = [with_counted_flag(study.runs, not fair and study.layout.capped == "counted") for study in studies]
    return pd.concat(runs).drop_duplicates([*CASE, "algorithm"]).reset_index(drop=True)
