"""What a method knows between two steps."""

import ctypes
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from optbench.core import kernels
from optbench.core.objective import Objective
from optbench.core.problem import Vector


def empty_vectors(count: int, n: int) -> list[Vector]:
    """Make vectors in one allocation. Each starts on a cache line, so that no load of a kernel straddles two."""
    stride = n + -n % 8
    room = np.empty(count * stride + 7)
    first = -ctypes.addressof(ctypes.c_char.from_buffer(room.data)) % 64 // 8  # `room.ctypes` takes longer than a step
    return [room[k : k + n] for k in range(first, first + count * stride, stride)]


def empty_vector(n: int) -> Vector:
    return empty_vectors(1, n)[0]


class State:
    """The newest point, the step that led to it, and their inner products, each worked out once.

    x, f, g             the newest point; gmax = max |g_i|
    x_old, f_old, g_old the point before it
    d, alpha            the last direction and step length: x = x_old + alpha d
    s, y                x - x_old and g - g_old
    d_new               the direction about to be searched, once `direct` has set it
    spare               two free vectors, for the first trial point and its gradient
    k, cycle            steps taken in all, and since the last restart
    f0                  the value at the start
    variables           what a method's formulas carry from step to step, by name
    watched             the latest values of its watched formulas

    These are there only after `keep_start` and `keep_older`, since they cost memory or time:

    g0                  the gradient at the start
    s_old, y_old, d_old, alpha_old
                        s, y, d and alpha as they were one iteration earlier
    beta_old, beta_new  the beta that formed d, and the one that formed d_new

    z, g_z              the trial that the last search accepted, and F there; see `keep_trial`
    u, u_old            the last two points before inertia moved them, from the first move of such a method on

    A product is named after its factors: gy = g.y, gold_d = g_old.d, g_dnew = g.d_new.
    A value that does not exist yet, such as y at the start, is NaN.
    The vectors are reused, so a part that wants one later must copy it.
    A vector that is passed in must be a contiguous array of n doubles. For speed, its length is not checked.
    """

    __slots__ = (  # with this many attributes, Python's own shortcut for reading them is off
        "_forms_s_and_y", "_keeps_older", "_s", "_s_products", "_y", "alpha", "alpha_old", "beta_new", "beta_old",
        "cycle", "d", "d_new", "d_old", "dd", "dnew_dnew", "dy", "f", "f0", "f_old", "g", "g0", "g_dnew", "g_gold",
        "g_old", "g_z", "gd", "gg", "gmax", "gold_d", "gold_gold", "gy", "k", "keeps_trial", "lanes", "n", "objective",
        "s_old", "spare", "u", "u_old", "variables", "watched",
        "x", "x_old", "y_old", "yy", "z",
    )  # fmt: skip

    u: Vector
    u_old: Vector

    def __init__(self, objective: Objective) -> None:
        self.objective, self.lanes = objective, objective.lanes
        self.n = n = objective.problem.n
        self.x, self.g, self.x_old, self.g_old, self.d, self.d_new, *self.spare, self._s, self._y = empty_vectors(10, n)
        self.x[:] = objective.problem.x0
        for vector in self.x_old, self.g_old, self.d:
            kernels.fill(vector, math.nan)
        self.f = self.f0 = objective.evaluate(self.x, self.g)
        self._take_products()
        self.k = self.cycle = 0
        self.f_old = self.alpha = math.nan
        self.gold_gold = self.gd = self.gold_d = self.dd = self.g_dnew = self.dnew_dnew = math.nan
        self.alpha_old = self.beta_old = self.beta_new = math.nan
        self.variables: dict[str, Any] = {}
        self.watched: dict[str, float] = {}
        self._s_products: tuple[float, float, float] | None = None
        self._keeps_older = self.keeps_trial = self._forms_s_and_y = False

    def keep_start(self) -> None:
        """Keep g0. Call this before the first step."""
        self.g0 = self.g.copy()

    def keep_older(self) -> None:
        """Keep the values of one iteration earlier. Call this before the first step."""
        self.s_old, self.y_old, self.d_old = empty_vectors(3, self.n)
        self.s_old[:] = self.y_old[:] = self.d_old[:] = math.nan
        self._keeps_older = True

    def keep_trial(self) -> None:
        """Keep z and g_z. Call this before the first step."""
        self.z, self.g_z = empty_vectors(2, self.n)
        self.z[:] = self.g_z[:] = math.nan
        self.keeps_trial = True

    def advance(self, alpha: float, x: Vector, f: float, g: Vector, slope: float) -> tuple[Vector, Vector]:
        """Take over x and g, found at a step alpha along d_new; return two vectors that are free in exchange."""
        if self._keeps_older:
            self._age()
        free = self.x_old, self.g_old
        self.x_old, self.x = self.x, x
        self.f_old, self.f = self.f, f
        self.g_old, self.g = self.g, g
        self.d, self.d_new = self.d_new, self.d
        self.alpha, self.gd = alpha, slope
        self.gold_gold, self.gold_d, self.dd = self.gg, self.g_dnew, self.dnew_dnew
        self._take_products()
        self._s_products = None
        self.k += 1
        self.cycle += 1
        return free

    def as_if_at(self, x: Vector, f: float, g: Vector) -> "State":
        """Return what a stopping test for equations would see of the next iterate, if it were this point."""
        there = object.__new__(type(self))
        for name in "objective", "lanes", "n", "f0", "g0", "g_old", "d":
            setattr(there, name, getattr(self, name, None))
        there.x, there.f, there.g, there.k = x, f, g, self.k + 1
        there._take_products()
        return there

    def _take_products(self) -> None:
        self.gmax, self.gg, self.g_gold, self.gy, self.yy, self.dy = kernels.gradient_products(
            self.g, self.g_old, self.d, self.lanes
        )

    def _age(self) -> None:
        """Give the last step's values their names with `_old`. The vectors change places, and none is copied."""
        self.s_old, self.y_old, self._s, self._y = self.s, self.y, self.s_old, self.y_old
        self.d_old, self.d = self.d, self.d_old
        self.alpha_old, self.beta_old = self.alpha, self.beta_new

    def direct(self, a: float, u: Vector, b: float = 0.0, v: Vector | None = None, *more: Any) -> None:
        """Set d_new = (a u + b v) + c w + ..., adding from the left. Only u and v may be d_new itself."""
        d_new = self.d_new
        self.g_dnew, self.dnew_dnew = kernels.combine(a, u, b, u if v is None else v, d_new, self.g, self.lanes)
        if more:
            self.g_dnew, self.dnew_dnew = self.combine(d_new, (1.0, d_new, *more))

    def descend(self) -> None:
        """Set d_new = -g. Its products are known already, to the last bit."""
        kernels.negate(self.g, self.d_new)
        self.g_dnew, self.dnew_dnew = -self.gg, self.gg

    def combine(self, out: Vector, terms: Sequence[Any]) -> tuple[float, float]:
        """Set out = (a u + b v) + c w + ... from the terms (a, u, b, v, ...). Return g.out and out.out."""
        if len(terms) == 2:
            return kernels.combine(terms[0], terms[1], 0.0, terms[1], out, self.g, self.lanes)
        products = kernels.combine(terms[0], terms[1], terms[2], terms[3], out, self.g, self.lanes)
        for i in range(4, len(terms), 2):
            products = kernels.combine(1.0, out, terms[i], terms[i + 1], out, self.g, self.lanes)
        return products

    def combination(self, *terms: Any) -> Vector:
        """Return a u + b v + ... as a new vector."""
        out = np.empty(self.n)
        self.combine(out, terms)
        return out

    def dot(self, u: Vector, v: Vector) -> float:
        """Return u.v, in the run's order of summation."""
        return kernels.dot(u, v, self.lanes)

    def _differences(self) -> tuple[float, float, float]:
        """Return s.s, s.y and s.g. The vectors s and y are formed too, once the method has been seen to need them."""
        if self._s_products is None:
            self._s_products = kernels.differences(
                self.x, self.x_old, self.g, self.g_old, self._s, self._y, self._forms_s_and_y, self.lanes
            )
        return self._s_products

    def _form_s_and_y(self) -> None:
        if not self._forms_s_and_y:
            self._forms_s_and_y, self._s_products = True, None
        self._differences()

    @property
    def s(self) -> Vector:
        self._form_s_and_y()
        return self._s

    @property
    def y(self) -> Vector:
        self._form_s_and_y()
        return self._y

    @property
    def ss(self) -> float:
        return self._differences()[0]

    @property
    def sy(self) -> float:
        return self._differences()[1]

    @property
    def sg(self) -> float:
        return self._differences()[2]


def _on_demand(place: int) -> Any:
    def product(state: "ResidualState") -> float:
        if state.products is None:
            state.products = kernels.gradient_products(state.g, state.g_old, state.d, state.lanes)
        return state.products[place]

    return property(product)


class ResidualState(State):
    """For equations F.F is known already, and a spectral method needs none of the other products of F."""

    __slots__ = ("products",)
    products: tuple[float, ...] | None
    gmax, g_gold, gy, yy, dy = map(_on_demand, (0, 2, 3, 4, 5))

    def _take_products(self) -> None:
        self.gg, self.products = self.f, None
