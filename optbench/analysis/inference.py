"""The interval and the tests behind a verdict. Their data are one number for each test function."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import stats

from optbench.core.problem import Vector

LEVEL = 0.05
"""The significance level of every test."""
RESAMPLES = 4999
FEWEST = 5
"""With fewer functions than this, resampling them says nothing."""


def interval(values: Vector) -> tuple[float, float]:
    """Return a seeded bootstrap interval for the mean, of confidence 1 - LEVEL.

    Plain percentiles are too narrow for a few dozen values, so we use the expanded ones of Hesterberg (2015): each
    tail has the probability Phi(sqrt(n / (n - 1)) t), where t is Student's LEVEL / 2 quantile for n - 1 degrees of
    freedom.
    """
    n = len(values)
    if n < FEWEST:
        return math.nan, math.nan
    tail = stats.norm.cdf(math.sqrt(n / (n - 1)) * stats.t.ppf(LEVEL / 2, n - 1))
    low, high = stats.bootstrap(
        (np.sort(values),),
        np.mean,
        n_resamples=RESAMPLES,
        batch=max(1, 10**6 // n),
        confidence_level=1 - 2 * tail,
        method="percentile",
        random_state=np.random.default_rng(0),
    ).confidence_interval
    return float(low), float(high)


def signed_rank(differences: Vector) -> tuple[int, float]:
    """Return the sign of the sum of the signed ranks, and the two-sided p of Wilcoxon (1945). Zeros are left out."""
    differences = differences[differences != 0]
    if not len(differences):
        return 0, 1.0
    side = int(np.sign(np.sum(np.sign(differences) * stats.rankdata(np.abs(differences)))))
    if len(differences) == 1:
        return side, 1.0
    method = "exact" if len(differences) <= 50 else "auto"  # cautious with ties, and far quicker than permuting them
    return side, float(stats.wilcoxon(differences, method=method).pvalue)


def holm(p: Sequence[float]) -> list[float]:
    """Correct m p-values by the method of Holm (1979): multiply the least by m, the next by m - 1, and so on.

    The chance that any true null hypothesis gets a corrected p below a level is then at most that level.
    """
    order = np.argsort(p)
    corrected = np.empty(len(p))
    corrected[order] = np.maximum.accumulate(np.sort(p) * np.arange(len(p), 0, -1))
    return [min(1.0, float(value)) for value in corrected]
