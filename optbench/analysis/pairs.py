"""Algorithms compared in pairs. The unit of evidence is the function, however many sizes and starts it has."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal

import numpy as np
import pandas as pd

from optbench.analysis.inference import LEVEL, holm, interval, signed_rank
from optbench.core.problem import Vector
from optbench.render.text import Text
from optbench.results.columns import TIMES
from optbench.results.costs import above_zero, costs
from optbench.study.study import Study

_FAILURE = 1e9
"""The log ratio of a case that only one side solves: it outranks any difference in cost."""
NEARLY_AS_MANY = 0.95
"""An algorithm solves nearly as many problems as another if it solves at least this share of that one's number."""

Doubt = Literal["stop", "implementation", "chance", "failures", "mean", "interval", "rounding"]
Verdict = Literal["better", "worse", "mixed", "no evidence", "not comparable"]


@dataclass(frozen=True)
class Pair:
    """Ratios are the algorithm's cost over the baseline's, on the cases that both solved; NaN if there are none."""

    algorithm: str
    baseline: str
    solved: int
    baseline_solved: int
    wins: int = 0
    ties: int = 0
    losses: int = 0
    total_ratio: float = math.nan
    mean_ratio: float = math.nan
    """The geometric mean, in which every function has the same weight."""
    low: float = math.nan
    high: float = math.nan
    band: tuple[float, float] | None = None
    """The range of `mean_ratio` over the run and its perturbed repeats."""
    differing: int = 0
    """The number of functions on which the two differ."""
    side: int = 0
    """Where the test leans: -1 for the algorithm, 1 for the baseline."""
    p: float = math.nan
    p_solved: float = math.nan
    """The same test on failures alone."""
    p_corrected: float = math.nan
    obstacle: Literal["stop", "implementation"] | None = None
    """Why they cannot be compared: their stopping rules differ, or the cost is a time and only one runs in Python."""
    differences: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    """The line searches and the restart rules of the two, where those differ."""
    terms_of: str = ""
    """In a rematch, the one of the two whose line search or restart rule the other has taken."""

    @property
    def more_reliable_side(self) -> int:
        """Return -1 if the algorithm is the more reliable, 1 if the baseline is, and 0 if neither is.

        A difference in the number solved does not count if it is both slight and within chance. The test on costs has
        already charged each of those failures as the greatest of losses.
        """
        fewer, more = sorted((self.solved, self.baseline_solved))
        if fewer >= NEARLY_AS_MANY * more and not self.p_solved < LEVEL:
            return 0
        return int(np.sign(self.baseline_solved - self.solved))

    @property
    def doubt(self) -> Doubt | None:
        """Name what stands against the side that the test leans to, if anything does."""
        if self.obstacle:
            return self.obstacle
        if not self.p_corrected < LEVEL:
            return "chance"
        if self.more_reliable_side == -self.side:
            return "failures"
        if self.more_reliable_side == self.side and self.p_solved < LEVEL:
            return None
        if np.sign(self.mean_ratio - 1) != self.side:
            return "mean"
        if self.low <= 1 <= self.high:
            return "interval"
        if self.band and self.band[0] <= 1 <= self.band[1]:
            return "rounding"
        return None

    @property
    def is_trade_off(self) -> bool:
        """Whether one side is the more reliable, while the other is clearly cheaper where both succeed."""
        if self.more_reliable_side < 0:
            return self.low > 1
        return self.more_reliable_side > 0 and self.high < 1

    @property
    def verdict(self) -> Verdict:
        match self.doubt:
            case None:
                return "better" if self.side < 0 else "worse"
            case "chance" if not self.is_trade_off:
                return "no evidence"
            case "stop" | "implementation":
                return "not comparable"
        return "mixed"


class Comparison:
    """Every algorithm against the study's baseline or, if one is `proposed`, that one against each of its rivals."""

    def __init__(self, study: Study, metric: str, proposed: str | None = None) -> None:
        self.study, self.metric, self.proposed = study, metric, proposed
        self.baseline = study.baseline
        self.focus = proposed or study.baseline
        """The algorithm that is in every pair."""
        self.costs = costs(study.runs, metric)
        self.problems = self.costs.index.get_level_values("problem")
        self.function_of, functions = pd.factorize(self.problems.map(lambda p: study.functions.get(p, p)), sort=True)
        self.cases, self.functions = len(self.costs), len(functions)
        self.in_python = timed_in_python(study) if metric in TIMES else []
        studies = [each for each in (study, study.rematches) if each]
        self._terms = {label: terms for each in studies for label, terms in each.terms.items()}
        seeds = [[each.runs, *([] if metric in TIMES else each.repeats)] for each in studies]  # noise slows a run down
        spent = [
            costs(pd.concat(runs), metric).reindex(self.costs.index).fillna(np.inf)
            for runs in zip(*seeds, strict=False)
        ]
        self._costs, self._logs = spent[0], [np.log(above_zero(each)) for each in spent]

    @cached_property
    def pairs(self) -> list[Pair]:
        others = [label for label in self.study.labels if label != self.focus]
        sides = [(self.focus, other) if self.proposed else (other, self.focus) for other in others]
        return _corrected([self._pair(*both) for both in sides])

    @cached_property
    def rematches(self) -> list[Pair]:
        """The pairs that were run again with one side on the terms of the other, under their first labels."""
        stand_ins = {terms.rematch: label for label, terms in self._terms.items() if terms.rematch}
        pairs = []
        for pair in self.pairs:
            first, second = pair.algorithm, pair.baseline
            if label := stand_ins.get((first, second)):
                pair = replace(self._pair(label, second), algorithm=first, terms_of=second)
            elif label := stand_ins.get((second, first)):
                pair = replace(self._pair(first, label), baseline=second, terms_of=first)
            pairs.append(pair)
        return [pair for pair in _corrected(pairs) if pair.terms_of]

    @property
    def tests(self) -> int:
        """The number of comparisons that the p-values are corrected for."""
        return sum(not pair.obstacle for pair in self.pairs)

    def other(self, pair: Pair) -> str:
        """Return the algorithm of the pair that is not in every pair."""
        return pair.baseline if self.proposed else pair.algorithm

    def name(self, label: str) -> Text:
        return self.study.layout.name(label)

    def _pair(self, label: str, baseline: str) -> Pair:
        """Compare two algorithms. The test has one score for each function, and a lower score favours `label`.

        A score is the function's mean log ratio of costs, plus _FAILURE times its excess share of failures.
        """
        own, base = self._costs[label].to_numpy(), self._costs[baseline].to_numpy()
        solved = int(np.isfinite(own).sum()), int(np.isfinite(base).sum())
        terms = [self._terms[each] for each in (label, baseline) if each in self._terms]
        if len(terms) == 2 and terms[0].stop != terms[1].stop:
            return Pair(label, baseline, *solved, obstacle="stop")
        only_one_in_python = self.metric in TIMES and len({each.code == "python" for each in terms}) == 2
        both = np.isfinite(own) & np.isfinite(base)
        log_ratios = [_log_ratios(logs[label].to_numpy(), logs[baseline].to_numpy()) for logs in self._logs]
        means = [self.function_means(at_seed) for at_seed in log_ratios]
        ratios = [math.exp(at_seed.mean()) if len(at_seed) else math.nan for at_seed in means]
        band = [ratio for ratio in ratios if not math.isnan(ratio)]
        low, high = np.exp(interval(means[0]))
        extra_failures = self.function_means(np.isinf(own).astype(float) - np.isinf(base))
        scores = extra_failures * _FAILURE + self.function_means(np.nan_to_num(log_ratios[0]))
        scores = scores.round(12)  # so that gains and losses which cancel leave no trace of rounding
        side, p = signed_rank(scores)
        return Pair(
            label,
            baseline,
            *solved,
            wins=int((own < base).sum()),
            ties=int((own == base).sum()),
            losses=int((own > base).sum()),
            total_ratio=ratio_of_totals(own[both], base[both]),
            mean_ratio=ratios[0],
            low=float(low),
            high=float(high),
            band=(min(band), max(band)) if len(ratios) > 1 and band else None,
            differing=int(np.count_nonzero(scores)),
            side=side,
            p=p,
            p_solved=signed_rank(extra_failures)[1],
            obstacle="implementation" if only_one_in_python else None,
            differences=terms[0].differences(terms[1]) if len(terms) == 2 else {},
        )

    def function_means(self, values: Vector) -> Vector:
        """Average a value over each function's cases, leaving out NaN and the functions that have nothing else."""
        known = ~np.isnan(values)
        counts = np.bincount(self.function_of[known], minlength=self.functions)
        sums = np.bincount(self.function_of[known], values[known], minlength=self.functions)
        return sums[counts > 0] / counts[counts > 0]


def _corrected(pairs: list[Pair]) -> list[Pair]:
    p_values = iter(holm([pair.p for pair in pairs if not pair.obstacle]))
    return [pair if pair.obstacle else replace(pair, p_corrected=next(p_values)) for pair in pairs]


def _log_ratios(own_logs: Vector, base_logs: Vector) -> Vector:
    """The result is NaN for a case unless both sides solved it."""
    own, base = (np.where(np.isfinite(logs), logs, np.nan) for logs in (own_logs, base_logs))
    return own - base


def ratio_of_totals(own: Vector, base: Vector) -> float:
    """The ratio is undefined, and NaN, if the baseline spent nothing."""
    return float(own.sum() / base.sum()) if base.sum() else math.nan


def timed_in_python(study: Study) -> list[str]:
    """Return the algorithms that have a Python plug-in for a part, unless they all do."""
    labels = [label for label, terms in study.terms.items() if terms.code == "python"]
    return labels if len(labels) < len(study.terms) else []
