"""Dense quasi-Newton methods: d = -H g, where H approximates the inverse Hessian.

Each update is written as H + p q' + q p', which keeps H symmetric to the last bit. It is held back and added during
the next step's products, so that a step passes over the matrix once.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np

from optbench.core import kernels
from optbench.core.kernels import dot
from optbench.core.parts import Direction
from optbench.core.problem import Vector
from optbench.core.state import State, empty_vector, empty_vectors
from optbench.formula.rule import Rule
from optbench.formula.tree import FormulaText
from optbench.machine.extension import Matrix, kernel
from optbench.machine.primitives import WIDTH, load, store
from optbench.methods.registry import part
from optbench.methods.statement import Formula, Statement
from optbench.support.options import NotNegative


@kernel
def update_and_multiply(
    H: Matrix, a: float, p: Vector, q: Vector, u: Vector, v: Vector, y: Vector, g: Vector, Hy: Vector, Hg: Vector
) -> None:
    """Set H = a H + p q' + u v', and then form H y and H g.

    The array holds H column by column, so every sum runs from index 1 upwards and the inner loop still vectorizes.
    """
    n = len(g)
    split = n - n % WIDTH
    for i in range(n):
        Hy[i] = Hg[i] = 0.0
    for j in range(n):
        column, qj, vj, yj, gj = H[j], q[j], v[j], y[j], g[j]
        for i in range(0, split, WIDTH):
            entries = a * load(column, i) + (load(p, i) * qj + load(u, i) * vj)
            store(column, i, entries)
            store(Hy, i, load(Hy, i) + entries * yj)
            store(Hg, i, load(Hg, i) + entries * gj)
        for i in range(split, n):
            column[i] = entry = a * column[i] + (p[i] * qj + u[i] * vj)
            Hy[i] += entry * yj
            Hg[i] += entry * gj


@dataclass
class QuasiNewton(Direction):
    """What the updates share. H starts as I, and again after each restart.

    scaling  `initial` replaces I by (s.y / y.y) I before the first update (Shanno and Phua 1978)
    secant   a formula for the vector that the update takes for y
    m        the update takes y + m s for y (Li and Fukushima 2001)
    sigma    turns the direction towards -g: d = -H g - sigma |H g| g (Luksan and Spedicato 2000)
    """

    scaled: ClassVar[bool] = True

    scaling: Literal["initial", "none"] = "initial"
    m: NotNegative = 0.0
    sigma: NotNegative = 0.0
    secant: Rule | None = None

    def storage(self, n: int) -> int:
        return n * n + 5 * n

    def reset(self, state: State) -> None:
        if not state.k:
            self.H = empty_vector(state.n * state.n).reshape(state.n, state.n)
            self.p, self.q, self.Hy, self.Hg, self.y = empty_vectors(5, state.n)
        self.fresh = True

    def update(self, state: State) -> bool:
        s, y, g, p, q, Hg = state.s, state.y, state.g, self.p, self.q, self.Hg
        sy, yy = state.sy, state.yy
        if self.secant:
            y = self.y
            _, yy = state.combine(y, self.secant.function(state))
            sy = state.dot(s, y)
            if not math.isfinite(sy + yy):
                raise ArithmeticError("the secant vector is undefined")
        if self.m:
            sy, yy = kernels.combine(1.0, y, self.m, s, self.y, s, state.lanes)
            y = self.y
        if self.fresh:
            self.H[:] = p[:] = q[:] = 0.0
            np.fill_diagonal(self.H, sy / yy if self.scaling == "initial" and sy > 0 else 1.0)
            self.fresh = False
        update_and_multiply(self.H, 1.0, p, q, q, p, y, g, self.Hy, Hg)
        if not self.correct(state, y, sy, yy):
            p[:] = q[:] = 0.0
        state.direct(-state.dot(q, g), p, -state.dot(p, g), q, -1.0, Hg)
        if self.sigma:
            state.direct(1.0, state.d_new, -self.sigma * math.sqrt(state.dnew_dnew), g)
        return True

    @abstractmethod
    def correct(self, state: State, y: Vector, sy: float, yy: float) -> bool:
        """Set p and q of the next update, or return False to skip it."""

    def blend(self, out: Vector, a: float, b: float, state: State) -> float:
        """Set out = a s + b H y, and return out.out."""
        return kernels.combine(a, state.s, b, self.Hy, out, state.g, state.lanes)[1]

    def update_statement(self, update: str, skipped: str = "") -> Statement:
        """`update` is the new H as a config would write it."""
        y = r"\hat{y}" if self.secant or self.m else "y"
        secant: Formula = (r"\hat{y}_{k-1} = ", self.secant or "y_{k-1}", " + m s_{k-1}" if self.m else "")
        turn = r" - \sigma \lVert H_k g_k \rVert g_k" if self.sigma else ""
        return Statement(
            f"takes $d_k = -H_k g_k{turn}$ with $H_0 = I$ and",
            [("H_k = ", FormulaText(update)), *([secant] if y != "y" else [])],
            constants={name: value for name, value in (("m", self.m), ("sigma", self.sigma)) if value},
            y=y,
        ).but(
            f"The update is skipped {skipped or f'unless $s_{{k-1}}^T {y}_{{k-1}} > 0$'}.",
            _scaling_statement(y) if self.scaling == "initial" else "",
        )


@part("direction", "bfgs", "Broyden (1970); Fletcher (1970); Goldfarb (1970); Shanno (1970)")
class Bfgs(QuasiNewton):
    """The dense BFGS update, skipped unless s.y > 0.

    H - (H y s' + s y'H) / s.y + (rho + y'H y / s.y) s s' / s.y, after which H y = rho s.
    """

    def rho(self, yHy: float, sy: float) -> float:
        """Return the factor of the secant equation H y = rho s."""
        return 1.0

    def correct(self, state: State, y: Vector, sy: float, yy: float) -> bool:
        if not sy > 0:
            return False
        yHy = state.dot(y, self.Hy)
        self.p[:] = state.s
        self.blend(self.q, (self.rho(yHy, sy) + yHy / sy) / (2 * sy), -1 / sy, state)
        return True

    def statement(self) -> Statement:
        return self.update_statement(
            "H - (outer(H*y, s) + outer(s, H*y))/dot(s, y) + (1 + dot(y, H*y)/dot(s, y))*(outer(s, s)/dot(s, y))"
        )


@part("direction", "al-bayati", "Al-Bayati (1991)")
class AlBayati(Bfgs):
    """The dense self-scaling update: BFGS with H y = rho s, where rho = y'H y / s.y.

    With m > 0 this is (26)-(27) of Al-Bayati and Hassan (2010).
    """

    def rho(self, yHy: float, sy: float) -> float:
        return yHy / sy

    def statement(self) -> Statement:
        return self.update_statement(
            "H - (outer(H*y, s) + outer(s, H*y))/dot(s, y) + (2*dot(y, H*y)/dot(s, y))*(outer(s, s)/dot(s, y))"
        )


@part("direction", "dfp", "Davidon (1959); Fletcher and Powell (1963)")
class Dfp(QuasiNewton):
    """The dense DFP update, skipped unless s.y > 0.

    H + s s' / s.y - H y y'H / y'H y: a difference of squares, so p and 2 q are the sum and difference of the roots.
    """

    def correct(self, state: State, y: Vector, sy: float, yy: float) -> bool:
        yHy = state.dot(y, self.Hy)
        if not (sy > 0 and yHy > 0):
            return False
        a, b = 1 / math.sqrt(sy), 1 / math.sqrt(yHy)
        self.blend(self.p, a, b, state)
        self.blend(self.q, a / 2, -b / 2, state)
        return True

    def statement(self) -> Statement:
        return self.update_statement("H + outer(s, s)/dot(s, y) - outer(H*y, H*y)/dot(y, H*y)")


@part("direction", "sr1", "Broyden (1967)")
class Sr1(QuasiNewton):
    """The dense symmetric rank-one update. H may become indefinite; an uphill direction restarts the method.

    H + r r' / r.y with r = s - H y, skipped if |r.y| <= 1e-8 |r| |y| (Nocedal and Wright 2006, section 6.2).
    """

    def correct(self, state: State, y: Vector, sy: float, yy: float) -> bool:
        rr = self.blend(self.p, 1.0, -1.0, state)
        ry = state.dot(self.p, y)
        if not abs(ry) > 1e-8 * math.sqrt(rr) * math.sqrt(yy):
            return False
        np.divide(self.p, 2 * ry, out=self.q)
        return True

    def statement(self) -> Statement:
        return self.update_statement("H + outer(s - H*y, s - H*y)/dot(s - H*y, y)", "if its denominator is nearly zero")


@kernel
def multiply_transposed(H: Matrix, w: Vector, out: Vector, lanes: bool) -> None:
    """Set out = H' w, for an array that holds H column by column."""
    for j in range(len(w)):
        out[j] = dot(H[j], w, lanes)


@dataclass
class TypedUpdate(Direction):
    """d = -H g, where the formula gives the new H from the last one. H need not be symmetric.

    H starts as I, and again after each restart. With `scaling: initial` it starts as (s.y / y.y) I.

    The formula gives a H + b I + a sum of outer products p q'. As in the built-in updates, that change is held back
    and made during the next step's products H y and H g.
    """

    scaled: ClassVar[bool] = True

    formula: Rule
    scaling: Literal["initial", "none"] = "none"

    def storage(self, n: int) -> int:
        return n * n + 8 * n

    def reset(self, state: State) -> None:
        if not state.k:
            self._lanes = state.lanes
            self._columns = empty_vector(state.n * state.n).reshape(state.n, state.n)
            self.Hy, self.Hg, self._zero = empty_vectors(3, state.n)
            self._zero[:] = 0.0
            self._room: list[Vector] = []
        self._a = self._b = 0.0
        self._held: list[Vector] | None = None
        """p and q of each outer product that is held back, or None if H is yet to be set up."""

    def update(self, state: State) -> bool:
        self._catch_up(state)
        self._a, self._b, pairs = self.formula.function(state, self)
        while len(self._room) < 2 * len(pairs):
            self._room += empty_vectors(2, state.n)
        self._held = held = self._room[: 2 * len(pairs)]
        terms = [-self._a, self.Hg]
        if self._b:
            terms += -self._b, state.g
        for (p_terms, q_terms), p, q in zip(pairs, held[::2], held[1::2], strict=True):
            state.combine(p, p_terms)
            terms += -state.combine(q, q_terms)[0], p
        state.g_dnew, state.dnew_dnew = state.combine(state.d_new, terms)
        return True

    def _catch_up(self, state: State) -> None:
        """Make the change that was held back, two outer products at a time, and form H y and H g."""
        columns, y, g, a, held = self._columns, state.y, state.g, self._a, self._held
        if held is None:
            columns[:] = 0.0
            is_scaled = self.scaling == "initial" and state.sy > 0
            self._b = state.sy / state.yy if is_scaled else 1.0
            held = []
        while not held or len(held) % 4:  # each pass takes four vectors, and H y and H g need at least one pass
            held += self._zero, self._zero
        for i in range(0, len(held), 4):
            update_and_multiply(columns, a, held[i], held[i + 1], held[i + 2], held[i + 3], y, g, self.Hy, self.Hg)
            a = 1.0
        if self._b:
            columns.reshape(-1)[:: state.n + 1] += self._b
            state.combine(self.Hy, (1.0, self.Hy, self._b, y))
            state.combine(self.Hg, (1.0, self.Hg, self._b, g))

    def times(self, w: Vector) -> Vector:
        """Return H w."""
        zero, (out, unused) = self._zero, empty_vectors(2, len(w))
        update_and_multiply(self._columns, 1.0, zero, zero, zero, zero, w, zero, out, unused)
        return out

    def transposed_times(self, w: Vector) -> Vector:
        """Return H' w."""
        out = np.empty(len(w))
        multiply_transposed(self._columns, w, out, self._lanes)
        return out

    def statement(self) -> Statement:
        statement = Statement("takes $d_k = -H_k g_k$ with $H_0 = I$ and", [("H_k = ", self.formula)])
        return statement.but(_scaling_statement("y") if self.scaling == "initial" else "")


def _scaling_statement(y: str) -> str:
    identity = rf"(s_{{k-1}}^T {y}_{{k-1}}/\lVert {y}_{{k-1}} \rVert^2) I"
    return f"The first update, and the first after a restart, starts from ${identity}$."
