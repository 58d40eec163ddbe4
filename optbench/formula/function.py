"""What defines a problem at every size, and a problem that is given by formulas."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import TYPE_CHECKING, Self

import numpy as np

from optbench.core.problem import EQUATIONS, MINIMIZATION, PORTABLE, ConvexSet, Problem, ProblemKind, Vector
from optbench.formula.bounds import IndexRanges
from optbench.formula.constants import constant, depends_on_maths
from optbench.formula.parse import parse
from optbench.formula.resolve import Definition, Language, resolve
from optbench.formula.running_sums import with_running_sums
from optbench.formula.set_formulas import Point, SetFormulas
from optbench.formula.sparse_sums import with_sparse_sums
from optbench.formula.tree import Expr, FormulaText, names_reached, number
from optbench.support.errors import InputError

if TYPE_CHECKING:
    from optbench.formula.compiled import Compiled

OBJECTIVE = Language(("n",), arrays=("x",), loops=True)
GRADIENT = Language(("n",), arrays=("x",), indices=("i",), loops=True)
START = Language(("n",), indices=("i",), loops=True)
OF_SIZE = Language(("n",), loops=True)

_LONGEST_KEPT_START = 10_000


@dataclass(frozen=True, kw_only=True)
class ProblemDefinition(ABC):
    """A problem at every size, whether its f is a formula or Python code."""

    where: tuple[Definition, ...] = ()
    lower_bound: float | None = None
    feasible: SetFormulas | None = None
    """Equations have a set, even if it is the whole space. Their `f` gives F."""

    @property
    def kind(self) -> ProblemKind:
        return EQUATIONS if self.feasible else MINIMIZATION

    def set_at(self, n: int, maths: str = PORTABLE) -> ConvexSet | None:
        if not self.feasible:
            return None
        return self.feasible.at_size(n, lambda own: self.point(own, n, maths), lambda own: self.at_size(own, n))

    @property
    @abstractmethod
    def uses_n(self) -> bool:
        """Whether f is known to depend on n."""

    @property
    @abstractmethod
    def form(self) -> Hashable:
        """What stays the same when only a start or a named number changes."""

    @abstractmethod
    def check(self, n: int) -> None:
        """Refuse a formula that cannot be read, or cannot be used at this n."""

    @abstractmethod
    def with_seed(self, seed: int) -> Self:
        """Return the problem with another value of its parameter `seed`."""

    def ignores_last_variable(self, n: int) -> bool:
        """Tell whether f is known to fit fewer variables, as a formula of x[1] and x[2] does at n = 100."""
        return False

    def ignores_maths(self) -> bool:
        """Tell whether it is known to call no elementary function."""
        return False

    def prepare(self, n: int, lanes: bool = True, maths: str = PORTABLE) -> None:  # noqa: B027
        """Compile ahead of the first run."""

    def point(self, written: Point, n: int, maths: str = PORTABLE) -> Vector:
        if isinstance(written, tuple):
            return np.tile(written, n // len(written) + 1)[:n]
        if n <= _LONGEST_KEPT_START:
            return _kept_start(written, self.where, n, maths).copy()
        return _start(written, self.where, n, maths)

    def at_size(self, formula: FormulaText, n: int) -> float:
        """Evaluate a formula in n that may use the problem's definitions."""
        return _at_size(_tree(formula, OF_SIZE, self.where), n)

    def reached(self, formulas: Iterable[FormulaText]) -> list[str]:
        """Return the names in these formulas, and in the definitions that they use."""
        bodies = {own.signature()[0]: own.body for own in self.where if isinstance(own.body, FormulaText)}
        return names_reached(map(parse, formulas), lambda name: [parse(bodies[name])] if name in bodies else [])

    @property
    def _where_of_measures(self) -> tuple[Definition, ...]:
        return self.where

    def check_measure(self, formula: FormulaText, n: int) -> None:
        _measure_ranges(formula, self._where_of_measures, n, PORTABLE)

    def measure(self, formula: FormulaText, x: Vector, maths: str = PORTABLE) -> float:
        """Evaluate at x a formula that may use the problem's definitions."""
        where = self._where_of_measures
        ranges = _measure_ranges(formula, where, len(x), maths)
        code = _compiled(self.where, ranges.pruned(_tree(formula, OBJECTIVE, where)), None, True, maths, 0)
        return code.evaluator(ranges).value(np.array(x, dtype=np.float64))


@dataclass(frozen=True)
class Function(ProblemDefinition):
    f: FormulaText
    start: Point
    gradient: FormulaText | None = None
    """The formula of component i, in place of the derived gradient."""

    @property
    def uses_n(self) -> bool:
        if "n" in self.reached([self.f]):
            return True
        component = self.trees()[1] if self.kind == EQUATIONS else None
        return bool(component and any(e.op == "item" and e.active and "i" in e.indices for e in component.walk()))

    def trees(self) -> tuple[Expr, Expr | None]:
        """Return f, and component i of the vector that goes where g is, if that has a formula."""
        if self.kind == EQUATIONS:
            return number(0), _tree(self.f, GRADIENT, self.where)
        f = _tree(self.f, OBJECTIVE, self.where)
        return f, _tree(self.gradient, GRADIENT, self.where) if self.gradient else None

    @property
    def form(self) -> Hashable:
        return parse(self.f), frozenset(definition for definition in self.where if not _is_a_number(definition.body))

    def ignores_maths(self) -> bool:
        start = _tree(self.start, START, self.where) if isinstance(self.start, FormulaText) else None
        return self.kind == MINIMIZATION and not any(map(depends_on_maths, filter(None, [*self.trees(), start])))

    def check(self, n: int) -> None:
        _ranges(self, n, PORTABLE)

    def ignores_last_variable(self, n: int) -> bool:
        if n == 1 or self.uses_n:
            return False
        try:
            replace(self, start=(0.0,), gradient=None).check(n - 1)
        except InputError:
            return False
        return True

    def with_seed(self, seed: int) -> Self:
        where = (replace(own, body=FormulaText(str(seed))) if own.head.text == "seed" else own for own in self.where)
        return replace(self, where=tuple(where))

    def terms(self, n: int) -> int:
        """Count the terms of all sums and products that one evaluation works out."""
        return _ranges(self, n, PORTABLE).terms

    def x0(self, n: int, maths: str = PORTABLE) -> Vector:
        return self.point(self.start, n, maths)

    def prepare(self, n: int, lanes: bool = True, maths: str = PORTABLE) -> None:
        self._code(ranges := _ranges(self, n, maths), lanes).variant(ranges)

    def _code(self, ranges: IndexRanges, lanes: bool, derivatives: int = 1) -> Compiled:
        f, gradient = self.trees()
        gradient = gradient and ranges.pruned(gradient)
        return _compiled(self.where, ranges.pruned(f), gradient, lanes, ranges.maths, derivatives)

    def problem(self, name: str, n: int, lanes: bool = True, maths: str = PORTABLE) -> Problem:
        ranges = _ranges(self, n, maths)
        code = self._code(ranges, lanes).evaluator(ranges)
        second = cache(lambda: self._code(ranges, lanes, 2).evaluator(ranges))
        return Problem(
            name,
            self.x0(n, maths),
            code.fg,
            code.address,
            separate_f_and_g=(code.value, code.fg),
            lower_bound=self.lower_bound,
            value_address=code.value_address,
            feasible=self.set_at(n, maths),
            hessian=lambda x, v: second().hessian(x, v),
        )

    @property
    def _where_of_measures(self) -> tuple[Definition, ...]:
        """A measure may use `f` too."""
        is_taken = any(definition.signature()[0] == "f" for definition in self.where)
        return self.where if is_taken or self.kind == EQUATIONS else (*self.where, Definition(FormulaText("f"), self.f))


def _is_a_number(body: object) -> bool:
    return isinstance(body, FormulaText) and all(e.op in ("num", "neg") for e in parse(body).walk())


@cache
def _tree(source: FormulaText, language: Language, where: tuple[Definition, ...]) -> Expr:
    return with_running_sums(with_sparse_sums(resolve(source, language, where)))


@cache
def _compiled(
    where: tuple[Definition, ...], f: Expr, gradient: Expr | None, lanes: bool, maths: str, derivatives: int
) -> Compiled:
    """Equal trees may name their parameters differently, so the definitions are part of the key."""
    from optbench.formula.compiled import Compiled

    return Compiled(f, gradient, lanes, maths, derivatives)


@cache
def _ranges(function: Function, n: int, maths: str) -> IndexRanges:
    f, component = function.trees()
    name = "F" if function.kind == EQUATIONS else "f"
    if not (component if component and function.kind == EQUATIONS else f).active:
        raise function.f.error(0, f"{name} does not depend on x")
    ranges = IndexRanges(n, maths)
    ranges.check(f)
    f_uses_x = ranges.uses_x
    if component:
        ranges.check(component, for_each_i=True)
    if not (ranges.uses_x if function.kind == EQUATIONS else f_uses_x):
        raise function.f.error(
            0, f"at n = {n}, {name} uses no x[i]. A sum is empty if its first index is above its last"
        )
    if isinstance(function.start, FormulaText):
        function.x0(n, maths)
    return ranges


def _start(formula: FormulaText, where: tuple[Definition, ...], n: int, maths: str) -> Vector:
    IndexRanges(n, maths).check(_tree(formula, START, where), for_each_i=True)
    x = np.empty(n)
    x[:] = constant(_tree(formula, START, where), {"n": n, "i": np.arange(1, n + 1)}, maths)
    if not np.isfinite(x).all():
        raise formula.error(0, f"the start is not finite at i = {np.isfinite(x).argmin() + 1}, n = {n}")
    return x


_kept_start = lru_cache(maxsize=16)(_start)


@cache
def _at_size(e: Expr, n: int) -> float:
    IndexRanges(n, PORTABLE).check(e)
    return float(constant(e, {"n": n}))


@cache
def _measure_ranges(formula: FormulaText, where: tuple[Definition, ...], n: int, maths: str) -> IndexRanges:
    ranges = IndexRanges(n, maths)
    ranges.check(_tree(formula, OBJECTIVE, where))
    return ranges
