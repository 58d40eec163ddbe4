"""The limits on a plan: its runs, its dimensions and its memory. Each is checked before anything large is built."""

from collections.abc import Mapping, Sequence
from math import prod

from optbench.config.syntax.node import Node
from optbench.methods.recipe import Algorithm
from optbench.support import memory
from optbench.support.wording import counted

MOST_RUNS = 2_000_000
LARGEST_N = 100_000_000
MOST_DIMENSIONS = 1000

_GB = 1e9
_ALWAYS_FIT = 10**6
"""So many numbers need no look at the machine's memory."""


def dimension(node: Node) -> int:
    if (n := node.integer(1)) > LARGEST_N:
        raise node.error(f"n may be at most {LARGEST_N:,}, not {n:,}")
    return n


def plan_factors(algorithms: int, starts: Sequence[int], noise: int) -> dict[str, int]:
    """Return the counts whose product is the number of runs. `starts` has the number of starts of each problem size."""
    factors = {"algorithm": algorithms}
    if len(set(starts)) > 1:
        factors["starting point"] = sum(starts)
    else:
        factors["problem size"] = len(starts)
        if starts[0] > 1:
            factors["start"] = starts[0]
    if noise:
        factors["repeat"] = 1 + noise
    return factors


def spelled_plan(factors: Mapping[str, int]) -> str:
    """Describe a plan's size, as in "6 runs (2 algorithms x 3 problem sizes)"."""
    return f"{counted(prod(factors.values()), 'run')} ({' x '.join(counted(k, name) for name, k in factors.items())})"


def check_runs(factors: Mapping[str, int], at: Node) -> None:
    if prod(factors.values()) > MOST_RUNS:
        raise at.error(f"this plan has {spelled_plan(factors)}, but may have at most {MOST_RUNS:,}. Split the config.")


def check_memory(algorithm: Algorithm, n: int, at: Node) -> None:
    check_storage(algorithm.label, n, algorithm.recipe.build().storage(n), at)


def check_storage(label: str, n: int, doubles: int, at: Node) -> None:
    """Refuse a run that would not fit in memory."""
    if doubles > _ALWAYS_FIT and 8 * doubles > (limit := memory.limit()):
        advice = ", or a method that stores less, such as lbfgs or hz" * (doubles > 100 * n)
        raise at.error(
            f"'{label}' needs {8 * doubles / _GB:,.2f} GB of memory at n = {n:,}, but there are {limit / _GB:,.2f} GB. "
            f"Use a smaller n{advice}."
        )
