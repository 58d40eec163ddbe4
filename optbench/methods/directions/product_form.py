"""Variable metric updates in product form, H = U U', started from H = 0.

With y* = y + m s, b = s.y* > 0 and c = U' y*, the update

    U <- [U - s c' / b,  sqrt(rho / b) s]

is H <- (I - s y*' / b) H (I - y* s' / b) + rho s s' / b, after which H y* = rho s. rho = 1 gives BFGS, and
rho = c.c / b = y*' H y* / b gives Al-Bayati's self-scaling update. The direction is d = -U U' g.

From H = 0, H is a multiple of s s' in exact arithmetic, so each step continues the last one until a restart. This is
not a method to recommend: it is here because the tables of Al-Bayati and Hassan (2010) point to it.
"""

import math
from typing import Annotated, ClassVar, Literal

import numpy as np

from optbench.core import kernels
from optbench.core.parts import Direction
from optbench.core.problem import Vector
from optbench.core.state import State, empty_vectors
from optbench.methods.registry import part
from optbench.methods.statement import Statement
from optbench.support.options import Bounds, NotNegative, Positive


@part("direction", "product-form", "Al-Bayati and Hassan (2010)")
class ProductForm(Direction):
    """The BFGS or the self-scaling update in product form, H = U U', started from H = 0 at each restart.

    `rho` is `one` for BFGS, or `self-scaling` for y'H y / s.y. The first update after a restart, when H = 0, takes
    `first_rho`. `m` puts y + m s in place of y. The method restarts when U has `columns` columns.
    """

    scaled: ClassVar[bool] = True

    rho: Literal["one", "self-scaling"] = "one"
    first_rho: Positive = 1.0
    m: NotNegative = 0.0
    columns: Annotated[int, Bounds(at_least=1, at_most=1000)] = 10

    def storage(self, n: int) -> int:
        return (self.columns + 1) * n

    def reset(self, state: State) -> None:
        if not state.k:
            self._y, *self._room = empty_vectors(self.columns + 1, state.n)
        self.U: list[Vector] = []

    def update(self, state: State) -> bool:
        if len(self.U) == self.columns:
            return False
        s, y = state.s, self._y
        b = kernels.combine(1.0, state.y, self.m, s, y, s, state.lanes)[0]
        if b > 0:
            self._add_pair(state, s, y, b)
        if not self.U:
            return False
        first, *others = self.U
        state.direct(-state.dot(first, state.g), first)
        for u in others:
            state.direct(1.0, state.d_new, -state.dot(u, state.g), u)
        return True

    def _add_pair(self, state: State, s: Vector, y: Vector, b: float) -> None:
        yHy = 0.0
        for u in self.U:
            c = state.dot(u, y)
            yHy += c * c
            kernels.combine(1.0, u, (-1 / b) * c, s, u, s, state.lanes)
        rho = 1.0 if self.rho == "one" else yHy / b
        column = self._room[len(self.U)]
        np.multiply(s, math.sqrt((rho if self.U else self.first_rho) / b), out=column)
        self.U.append(column)

    def statement(self) -> Statement:
        return Statement(
            "takes $d_k = -U_k U_k^T g_k$, where $U_k U_k^T$ is the BFGS update in product form, started from zero at "
            "each restart"
        ).but(
            rho=r"The update is self-scaling, with the factor $y_{k-1}^T H_{k-1} y_{k-1}/(s_{k-1}^T y_{k-1})$.",
            first_rho="The first update after a restart is scaled by ${first_rho}$.",
            m="The update takes $y_{k-1} + {m} s_{k-1}$ in place of $y_{k-1}$.",
            columns="The method is restarted when $U_k$ has ${columns}$ columns.",
        )
