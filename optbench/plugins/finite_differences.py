"""Derivatives from values of f alone: a gradient for those who supply none, and a check for those who do."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from optbench.core.problem import Problem, Vector
from optbench.support.errors import InputError

ValueFunction = Callable[[Vector], float]

EPS = float(np.finfo(float).eps)
STEP = EPS ** (1 / 3)
"""The relative step that balances the truncation error of a central difference against its rounding error."""
AGREEMENT = 1e-4
"""The relative difference up to which a supplied derivative agrees with an estimate."""
ALL_COMPONENTS = 60
"""The largest n at which every component is checked by itself."""


COARSE = 1e-5
"""A quotient is in doubt if one rounding of f changes it by more than this, the usual tolerance on the gradient."""
FELT = 100
"""Such a quotient needs a step that changes f by this many roundings."""
USUAL_STEPS = {"2-point": EPS**0.5, "3-point": STEP, "cs": EPS**0.5}
"""SciPy's names for forward differences, central differences and complex steps, each with its relative step."""


@dataclass(frozen=True, eq=False)
class Differences:
    """A way to estimate a gradient. Component i takes the step `absolute`, or else `relative` * max(|x_i|, 1)."""

    scheme: str = "3-point"
    relative: Vector | None = None
    absolute: Vector | None = None

    def gradient(self, value: Callable[[Any], Any], x: Vector, g: Vector) -> None:
        """Write the estimate into g. For complex steps, `value` must take and return complex numbers."""
        steps = (USUAL_STEPS[self.scheme] if self.relative is None else self.relative) * np.maximum(np.abs(x), 1.0)
        if self.absolute is not None:
            steps = np.where(x + self.absolute == x, steps, self.absolute)  # a step must not vanish in rounding
        if self.scheme == "cs":  # f(x + ih) = f(x) + ih f'(x) + O(h^2)
            point = x.astype(complex)
            for i, (xi, h) in enumerate(zip(x, steps, strict=True)):
                point[i] = complex(xi, h)
                g[i], point[i] = value(point).imag / h, xi
            return
        quotients = _Quotients(value, x)
        for i, h in enumerate(steps.tolist()):
            g[i] = quotients.slope(i, h, self.scheme == "2-point")
        if quotients.unresolved == len(x):
            raise InputError(
                f"f stays at {quotients.f:g} when x changes, so finite differences cannot give its gradient. "
                "Supply the gradient, or remove a large constant from f"
            )


CENTRAL = Differences()


class _Quotients:
    """Difference quotients at one point. A step that is lost in the rounding of f is lengthened until f feels it."""

    def __init__(self, value: ValueFunction, x: Vector) -> None:
        self.value, self.point = value, x.astype(float)
        self.unresolved = 0
        """The number of components in which rounding may hide a slope at every step."""

    @cached_property
    def f(self) -> float:
        return self.value(self.point)

    def slope(self, i: int, h: float, forward: bool) -> float:
        above, below, width = self._ends(i, h, forward)
        longest = max(abs(self.point[i]), 1.0)
        while self._is_lost(above, below, width) and abs(h := 10 * h) <= longest:
            try:
                longer = self._ends(i, h, False)
            except Exception:  # the step has left the domain of f
                break
            if not math.isfinite(longer[0] - longer[1]):
                break
            above, below, width = longer
        if above == below == self.f and _spacing(above, below) > COARSE * abs(width):
            self.unresolved += 1
        return (above - below) / width

    def _ends(self, i: int, h: float, forward: bool) -> tuple[float, float, float]:
        """Return f on either side, and the distance between the two points."""
        xi = float(self.point[i])
        below = self.f if forward else self._at(i, xi - h)
        return self._at(i, xi + h), below, (xi + h) - (xi if forward else xi - h)

    def _at(self, i: int, moved: float) -> float:
        xi, self.point[i] = self.point[i], moved
        try:
            return self.value(self.point)
        finally:
            self.point[i] = xi

    def _is_lost(self, above: float, below: float, width: float) -> bool:
        if not abs(above - below) <= 1e-4 * abs(above):  # even single precision resolves this
            return False
        spacing = _spacing(above, below)
        noise = FELT * spacing if spacing > COARSE * abs(width) else 0.0
        return abs(above - below) <= noise and abs(above - self.f) <= noise


def _spacing(a: float, b: float) -> float:
    """Return the gap between neighbouring values of f, which is that of single precision if both values fit it."""
    is_single = all(math.ldexp(math.frexp(value)[0], 24).is_integer() for value in (a, b))
    return math.ulp(a) * (2**29 if is_single else 1)


@dataclass(frozen=True)
class Mismatch:
    index: int
    """The component, counted from 0."""
    supplied: float
    estimated: float


def wrong_component(value: ValueFunction, x: Vector, g: Vector) -> Mismatch | None:
    """Find a component of g that differences of f contradict beyond doubt. It takes O(log n) values of f."""
    f = value(x)
    if not math.isfinite(f):
        return None
    n = len(x)
    # A mistake is most often in the first block or at the ends, where the formula has its special cases.
    suspects = range(n) if n <= ALL_COMPONENTS else dict.fromkeys([0, 1, 2, 3, n - 2, n - 1, _worst(value, x, g)])
    for i in suspects:
        if math.isfinite(g[i]) and (estimate := _contradiction(value, x, f, i, float(g[i]))) is not None:
            return Mismatch(i, float(g[i]), estimate)
    return None


def _worst(value: ValueFunction, x: Vector, g: Vector) -> int:
    """Bisect towards the half of the components along which g predicts the change of f less well."""
    random = np.random.default_rng(0)
    v = STEP * np.maximum(np.abs(x), 1) * random.uniform(0.5, 1.5, len(x)) * random.choice((-1, 1), len(x))

    def misfit(first: int, end: int) -> float:
        step = np.zeros_like(x)
        step[first:end] = v[first:end]
        return abs(value(x + step) - value(x - step) - 2 * float(np.sum(g * step)))

    first, end = 0, len(x)
    while end - first > 1:
        middle = (first + end) // 2
        first, end = (first, middle) if misfit(first, middle) > misfit(middle, end) else (middle, end)
    return first


def _contradiction(value: ValueFunction, x: Vector, f: float, i: int, supplied: float) -> float | None:
    """Return the derivative in x_i if no step of any length gives the supplied one and some steps agree on another.

    The function's scale is unknown, so the steps go down a long ladder. An estimate's doubt is its distance from
    those of its neighbours, plus the rounding of f, plus the gap between its two one-sided slopes (a kink).
    """
    xi, point = float(x[i]), x.copy()

    def slope(h: float) -> tuple[float, float]:
        """Return the central difference with the step h, and its own doubt."""
        point[i] = above = xi + h
        f_above = value(point)
        point[i] = below = xi - h
        f_below = value(point)
        forward, backward = (f_above - f) / (above - xi), (f - f_below) / (xi - below)
        return (forward + backward) / 2, abs(forward - backward) + 4 * EPS * max(abs(f_above), abs(f_below)) / h

    def agrees(estimate: float) -> bool:
        return abs(estimate - supplied) <= AGREEMENT * abs(supplied)

    size = max(abs(xi), 1.0)
    if agrees(slope(STEP * size)[0]):
        return None
    shortest = 1e-15 * max(abs(xi), 1e-30) if xi else 1e-20
    steps = np.geomspace(0.1 * size, shortest, int(1.5 * math.log10(size / shortest)))  # three for two powers of ten
    ladder = [slope(float(h)) for h in steps]
    while ladder[-1][0] == 0 and any(estimate for estimate, _ in ladder):
        ladder.pop()  # f no longer feels these steps
    if any(agrees(estimate) for estimate, _ in ladder if estimate):
        return None
    rungs = [
        (abs(estimate - longer) + abs(estimate - shorter) + doubt, estimate)
        for (longer, _), (estimate, doubt), (shorter, _) in zip(ladder, ladder[1:], ladder[2:], strict=False)
    ]
    doubt, best = min((rung for rung in rungs if math.isfinite(rung[0])), default=(math.inf, math.nan))
    if any(abs(other - best) > 10 * (own + doubt) for own, other in rungs):
        return None  # f has one slope in the large and another in the small
    return best if abs(best - supplied) > 10 * doubt + AGREEMENT * abs(best) else None


def gradient_complaint(problem: Problem, *outside_domain: type[Exception]) -> str:
    """Describe a wrong component of the gradient, or return "" if none is found.

    A point near the start is checked too, because terms often vanish at a start of zeros or ones. The exceptions
    `outside_domain` mean that f has no value at a point.
    """
    x0, scratch = problem.x0, np.empty(problem.n)

    def value(x: Vector) -> float:
        try:
            return problem.separate_f_and_g[0](x) if problem.separate_f_and_g else problem.fg(x, scratch)
        except outside_domain:
            return math.nan

    beside = x0 + np.random.default_rng(0).uniform(0.1, 0.3, problem.n) * np.where(x0 == 0, 1, x0)
    with np.errstate(all="ignore"):
        for where, x in ("at the start", x0), ("near the start", beside):
            if math.isfinite(value(x)) and (wrong := wrong_component(value, x, problem.evaluate(x)[1])):
                return (
                    f"{where}, with n = {problem.n}, component {wrong.index + 1} (g[{wrong.index}] in Python) is "
                    f"{wrong.supplied:.7g}, but finite differences of f give {wrong.estimated:.7g}"
                )
    return ""
