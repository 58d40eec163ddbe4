"""Eight trips at a time must give the bits of one trip after another, whatever the trips have in common."""

import random
from dataclasses import replace

import numpy as np
import pytest

from optbench.formula import elementary
from optbench.formula import function as functions

INDICES = [
    "i", "i + 1", "i + 2", "i + 5", "2*i", "2*i + 1", "2*i + 3", "3*i - 1", "9*i", "n + 1 - i", "i + m", "i + m + 1",
    "1", "n", "mod(7*i, m) + 1", "floor(i/2) + 1", "k[i]",
]  # fmt: skip


def random_sum(rng):
    indices = rng.choice([INDICES[:4], INDICES[4:7], ["i", "i + m", "i + m + 1"], INDICES])

    def factor():
        item = f"x[{rng.choice(indices)}]"
        guarded = [
            f"(x[i - 3] if i > 3 else {item})",
            f"({item} if x[i] > 0 else 0.5)",
            f"(x[n + 9] if n < 0 else {item})",
        ]
        return rng.choice([item] * 6 + guarded)

    term = f"{factor()}*{factor()} - {factor()}{rng.choice(['*', '/'])}{factor()}"
    return f"sum({term}, i, {rng.choice([1, 2])}, 43, {rng.choice([1, 1, 2, 4])})"


def random_band(rng):
    """A sum of 1 to n whose terms test their index, or hold short sums and products."""

    def factor(depth=0):
        a, b = rng.randint(1, 9), rng.randint(0, 3)
        inner = rng.choice(
            ["x[j]", "x[j]*x[i]", "(x[j] if j != i else 2)", "(x[j] if x[j] > 0 else x[1])", "sin(x[j]*j)"]
        )
        nested = factor(depth + 1) if depth < 2 else "x[i]"
        return rng.choice([
            f"(x[i - {a}] if i > {a} else {nested})",
            f"(x[i + {a}]*{nested} if i + {a} <= n else 0.5)",
            f"(x[i - 1]*x[i + 1] if i != 1 and not i == n else {nested})",
            f"(x[n - i] if i < n - {a} or i < 0 else x[1])",
            f"({nested} if i + i >= m + {a} else x[2])",
            f"(x[{a}] if i > m else {nested})",
            f"({nested} if x[i] > 0 else x[max(1, i - {a})])",
            f"sum({inner}, j, max(1, i - {a}), min(n, i + {b}))",
            f"sum({inner}, j, i + {b}, min(n, i + {a}))",
            f"sum({inner}, j, 1, {a})",
            f"prod(1 + {inner}, j, max(1, i - {b}), i)",
        ])  # fmt: skip

    return f"sum(({factor()} - {factor()}*{factor()})^2, i, 1, n, {rng.choice([1, 1, 1, 2])})"


@pytest.fixture
def both_ways(evaluate, monkeypatch):
    def both_ways(*arguments, **options):
        in_vectors = evaluate(*arguments, **options)
        load = elementary.load
        monkeypatch.setattr(
            elementary, "load", lambda procedures: load([replace(p, speed_matters=False) for p in procedures])
        )
        monkeypatch.setattr(functions, "_compiled", functions._compiled.__wrapped__)
        return in_vectors, evaluate(*arguments, **options)

    return both_ways


@pytest.mark.parametrize("seed", range(30))
def test_random_sums(both_ways, seed):
    rng = random.Random(seed)
    text, lanes = random_sum(rng), rng.random() < 0.5
    x = np.random.default_rng(seed).normal(size=400)
    where = {"m": f"n - {rng.choice([397, 380])}", "k": tuple(float(rng.randint(1, 5)) for _ in range(43))}
    in_vectors, one_by_one = both_ways(text, x, where, lanes=lanes)
    assert in_vectors == one_by_one, text


@pytest.mark.parametrize("seed", range(40))
def test_random_bands(both_ways, seed):
    """Near its ends, and wherever a guess about a test is wrong, a loop must leave its interior."""
    rng = random.Random(seed)
    text, n = random_band(rng), rng.choice([9, 23, 128, 131, 300])
    x = np.random.default_rng(seed).normal(size=n)
    where = {"m": rng.choice(["20", "n - 5", "n - 100"])}
    in_vectors, one_by_one = both_ways(text, x, where, lanes=rng.random() < 0.5)
    assert in_vectors == one_by_one, text
