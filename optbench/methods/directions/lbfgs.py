"""Limited-memory BFGS."""

import math
from typing import ClassVar

import numpy as np

from optbench.core.kernels import combine, differences, dot
from optbench.core.parts import Direction
from optbench.core.problem import Vector
from optbench.core.state import State, empty_vector
from optbench.formula.rule import Rule
from optbench.machine.extension import Matrix, kernel
from optbench.machine.primitives import WIDTH
from optbench.methods.registry import part
from optbench.methods.statement import Statement
from optbench.support.options import PositiveInt


@part("direction", "lbfgs", "Nocedal (1980); Liu and Nocedal (1989)")
class LimitedMemoryBfgs(Direction):
    """BFGS updates of (s.y / y.y) I by the last `memory` steps. A step with s.y <= 0 restarts the method.

    d = -H g, where each step in turn changes H to (I - s y' / s.y) H (I - y s' / s.y) + s s' / s.y.
    The formula `secant` gives a vector that takes the place of y.
    """

    memory: PositiveInt = 10
    secant: Rule | None = None
    scaled: ClassVar[bool] = True

    def __post_init__(self) -> None:
        self._pairs = self._numbers = np.empty((0, 0))
        self._seen = 0

    def storage(self, n: int) -> int:
        return 2 * self.memory * (n + WIDTH)

    def reset(self, state: State) -> None:
        self._seen = 0
        if not self._pairs.size:
            row = math.ceil(state.n / WIDTH) * WIDTH  # so that every row starts on a cache line
            self._pairs = empty_vector(2 * self.memory * row).reshape(-1, row)
            self._numbers = np.empty((2, self.memory))

    def update(self, state: State) -> bool:
        yy = state.yy
        if self.secant:
            row_of_y = self._pairs[self.memory + self._seen % self.memory, : state.n]
            _, yy = state.combine(row_of_y, self.secant.function(state))
        state.g_dnew, state.dnew_dnew = two_loop(
            state.x, state.x_old, state.g, state.g_old, self.secant is not None, yy,
            self._pairs, self._numbers, self._seen, state.d_new, state.lanes,
        )  # fmt: skip
        self._seen += 1
        if not state.g_dnew < 0:
            raise ArithmeticError("the curvature s.y is not positive")
        return True

    def statement(self) -> Statement:
        y, more = (r"\hat{y}", ", and") if self.secant else ("y", "")
        return Statement(
            rf"takes $d_k = -H_k g_k$, where $H_k$ is $(s_{{k-1}}^T {y}_{{k-1}}/\lVert {y}_{{k-1}} \rVert^2) I$ after "
            f"the BFGS updates by the last {self.memory:,} pairs $(s_j, {y}_j)${more}",
            [(r"\hat{y}_{k-1} = ", self.secant)] if self.secant else [],
            remarks=[rf"It is restarted if $s_{{k-1}}^T {y}_{{k-1}} \le 0$."],
        )


@kernel
def two_loop(
    x: Vector, x_old: Vector, g: Vector, g_old: Vector, has_y: bool, yy: float,
    pairs: Matrix, numbers: Matrix, k: int, d: Vector, lanes: bool,
) -> tuple[float, float]:  # fmt: skip
    """Store pair number k, set d = -H g, and return g.d and d.d (Nocedal and Wright 2006, algorithm 7.4).

    Pair k has row k mod m of s and of y. Each pass over d also takes the inner product that the next pass needs.
    `has_y` says that the row of y holds a secant vector already. `numbers` has a row for s.y and one for alpha.
    The first loop runs from the newest pair to the oldest, and its last pass also scales by gamma = s.y / y.y.
    """
    n, m = len(g), len(pairs) // 2
    s, y, sy, alpha = pairs[:m], pairs[m:], numbers[0], numbers[1]
    oldest = max(0, k - m + 1)
    _, sy[k % m], sg = differences(x, x_old, g, g_old, s[k % m][:n], d if has_y else y[k % m][:n], True, lanes)
    if has_y:
        sy[k % m] = dot(s[k % m][:n], y[k % m][:n], lanes)
    if not sy[k % m] > 0:
        return math.nan, math.nan
    product, square = -sg, 0.0
    for j in range(k, oldest - 1, -1):
        i = j % m
        alpha[i] = product / sy[i]
        sign, q = (-1.0, g) if j == k else (1.0, d)
        gamma, following = (sy[k % m] / yy, y[i][:n]) if j == oldest else (1.0, s[(j - 1) % m][:n])
        product, square = combine(gamma * sign, q, -gamma * alpha[i], y[i][:n], d, following, lanes)
    for j in range(oldest, k + 1):
        i = j % m
        following = g if j == k else y[(j + 1) % m][:n]
        product, square = combine(1.0, d, alpha[i] - product / sy[i], s[i][:n], d, following, lanes)
    return product, square
