"""The order of summation called `lanes`, against a statement of it in NumPy."""

from functools import reduce
from operator import add

import numpy as np
import pytest

from optbench.formula.strips import LENGTH

SIZES = [2, 9, LENGTH, LENGTH + 4, 4 * LENGTH + 1, 9 * LENGTH + 12]


def in_strips(terms):
    return reduce(add, (reduce(add, terms[k::LENGTH]) for k in range(min(LENGTH, len(terms)))))


@pytest.mark.parametrize("n", SIZES)
def test_term_k_of_every_strip_joins_partial_sum_k(evaluate, n):
    x = np.random.default_rng(n).normal(size=n)
    f, g = evaluate("sum(x[i]*x[i+1]*x[1], i, 1, n - 1)", x)
    assert f == in_strips(x[:-1] * x[1:] * x[0])
    expected = np.r_[x[0] * x[1:], 0] + np.r_[0, x[0] * x[:-1]]
    expected[0] += in_strips(x[:-1] * x[1:])
    assert g == expected.tolist()


@pytest.mark.parametrize("n", [6, 10, LENGTH + 6, LENGTH + 12, 4 * LENGTH + 2])
@pytest.mark.parametrize(
    ("f", "reference"),
    [
        ("sum(x[i]*x[i+1], i, 1, n, 2)", lambda x: x[::2] @ x[1::2]),
        ("sum(x[i]*x[i+1], i, 2, n - 1, 2)", lambda x: x[1:-1:2] @ x[2::2]),
        ("sum(x[2*i]*x[2*i-1], i, 1, n/2) + sum(x[i]^2, i, 1, n)", lambda x: x[::2] @ x[1::2] + x @ x),
        ("sum(x[i]^2, i, 1, n, 2) + x[2]^2", lambda x: x[::2] @ x[::2] + x[1] ** 2),
        ("sum(x[i]*(x[i+1] if i > 1 else 0), i, 1, n, 2)", lambda x: x[2::2] @ x[3::2]),
        ("sum(x[i]*x[n], i, 1, n)", lambda x: x.sum() * x[-1]),
        ("sum(x[i]^2, i, 1, 0) + sum(x[i]*x[n+1-i], i, 1, n)", lambda x: x @ x[::-1]),
        ("sum(x[i+2]*(x[i-1] + 3*x[i]), i, 2, n - 2)", lambda x: x[3:] @ (x[:-3] + 3 * x[1:-2])),
        ("sum(x[i]*(x[i-5] if i > 5 else 0), i, 1, n)", lambda x: x[5:] @ x[:-5]),
        ("sum(x[i]*(x[i+9] if i + 9 <= n else 0), i, 1, n)", lambda x: x[9:] @ x[:-9]),
    ],
)
def test_blocks_and_bands_fill_the_whole_gradient_and_nothing_else(evaluate, f, reference, n):
    """For a quadratic of whole numbers, a central difference is exact."""
    x = np.random.default_rng(n).integers(-9, 9, n).astype(float)
    assert evaluate(f, x) == (reference(x), [(reference(x + e) - reference(x - e)) / 2 for e in np.eye(n)])
