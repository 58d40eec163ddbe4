"""A test function given by formulas."""

from dataclasses import dataclass
from functools import cache, lru_cache

import numpy as np

from optbench.core.maths import PORTABLE, SYSTEM
from optbench.core.problem import Problem, Vector
from optbench.formula.bounds import Survey
from optbench.formula.compiled import Compiled, Edition, Evaluator
from optbench.formula.constants import NUMPY, constant
from optbench.formula.resolve import Definition, Language, resolve
from optbench.formula.running_sums import with_running_sums
from optbench.formula.tree import Expr, FormulaText

OBJECTIVE = Language(("n",), arrays=("x",), loops=True)
GRADIENT = Language(("n",), arrays=("x",), indices=("i",), loops=True)
START = Language(("n",), indices=("i",), loops=True)
OF_SIZE = Language(("n",), loops=True)

_LONGEST_KEPT_START = 10_000


@dataclass(frozen=True)
class Function:
    f: FormulaText
    start: FormulaText | tuple[float, ...]
    """A formula in i and n, or numbers that repeat."""
    where: tuple[Definition, ...] = ()
    gradient: FormulaText | None = None
    """The formula of component i, in place of the derived gradient."""
    lower_bound: float | None = None

    def check(self, n: int) -> None:
        """Refuse a formula that cannot be read, or cannot be used at this n."""
        _survey(self, n, PORTABLE)

    def terms(self, n: int) -> int:
        """Count the terms of all sums and products that one evaluation works out."""
        return _survey(self, n, PORTABLE).terms

    def x0(self, n: int, maths: str = PORTABLE) -> Vector:
        if isinstance(self.start, tuple):
            return np.tile(self.start, n // len(self.start) + 1)[:n]
        if n <= _LONGEST_KEPT_START:
            return _kept_start(self.start, self.where, n, maths).copy()
        return _start(self.start, self.where, n, maths)

    def at_size(self, formula: FormulaText, n: int) -> float:
        """Evaluate a formula in n that may use this function's definitions."""
        return _at_size(_tree(formula, OF_SIZE, self.where), n)

    def prepare(self, n: int, lanes: bool = True, maths: str = PORTABLE) -> None:
        """Compile ahead of the first run."""
        self._edition(_survey(self, n, maths), lanes)

    def _edition(self, survey: Survey, lanes: bool) -> Edition:
        f = survey.pruned(_tree(self.f, OBJECTIVE, self.where))
        gradient = survey.pruned(_tree(self.gradient, GRADIENT, self.where)) if self.gradient else None
        return _compiled(self.where, f, gradient, lanes, survey.maths, True).edition(survey)

    def problem(self, name: str, n: int, lanes: bool = True, maths: str = PORTABLE) -> Problem:
        survey = _survey(self, n, maths)
        code = Evaluator(self._edition(survey, lanes), survey)
        return Problem(
            name,
            self.x0(n, maths),
            code.fg,
            code.address,
            separate_f_and_g=(code.value, code.fg),
            lower_bound=self.lower_bound,
            value_address=code.value_address,
        )

    def check_measure(self, formula: FormulaText, n: int) -> None:
        """Refuse a measure that cannot be read, or cannot be used at this n."""
        _measure_survey(self, formula, n, PORTABLE)

    def measure(self, formula: FormulaText, x: Vector, maths: str = PORTABLE) -> float:
        """Evaluate at x a formula that may use this function's definitions, and `f` for its value."""
        survey = _measure_survey(self, formula, len(x), maths)
        code = _compiled(self.where, survey.pruned(_measure_tree(self, formula)), None, True, maths, False)
        return Evaluator(code.edition(survey), survey).value(np.array(x, dtype=np.float64))


@cache
def _tree(source: FormulaText, language: Language, where: tuple[Definition, ...]) -> Expr:
    return with_running_sums(resolve(source, language, where))


@cache
def _compiled(
    where: tuple[Definition, ...], f: Expr, gradient: Expr | None, lanes: bool, maths: str, with_gradient: bool
) -> Compiled:
    """Equal trees may name their parameters differently, so the definitions are part of the key."""
    return Compiled(f, gradient, lanes, maths, with_gradient)


@cache
def _survey(function: Function, n: int, maths: str) -> Survey:
    f = _tree(function.f, OBJECTIVE, function.where)
    if not f.active:
        raise function.f.error(0, "f does not depend on x")
    survey = Survey(n, maths)
    survey.check(f)
    if not survey.uses_x:
        raise function.f.error(0, f"at n = {n}, f uses no x[i]. A sum is empty if its first index is above its last")
    if function.gradient:
        survey.check(_tree(function.gradient, GRADIENT, function.where), for_each_i=True)
    if isinstance(function.start, FormulaText):
        Survey(n, maths).check(_tree(function.start, START, function.where), for_each_i=True)
        function.x0(n, maths)
    return survey


def _start(formula: FormulaText, where: tuple[Definition, ...], n: int, maths: str) -> Vector:
    x = np.empty(n)
    x[:] = constant(
        _tree(formula, START, where), {"n": n, "i": np.arange(1, n + 1)}, NUMPY if maths == SYSTEM else maths
    )
    if not np.isfinite(x).all():
        raise formula.error(0, f"the start is not finite at i = {np.isfinite(x).argmin() + 1}, n = {n}")
    return x


_kept_start = lru_cache(maxsize=16)(_start)


@cache
def _at_size(e: Expr, n: int) -> float:
    Survey(n, PORTABLE).check(e)
    return float(constant(e, {"n": n}))


def _measure_tree(function: Function, formula: FormulaText) -> Expr:
    where = function.where
    if all(definition.signature()[0] != "f" for definition in where):
        where = (*where, Definition(FormulaText("f"), function.f))
    return _tree(formula, OBJECTIVE, where)


@cache
def _measure_survey(function: Function, formula: FormulaText, n: int, maths: str) -> Survey:
    survey = Survey(n, maths)
    survey.check(_measure_tree(function, formula))
    return survey
