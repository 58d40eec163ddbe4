"""Recognize a large problem that is only many copies of a small one."""

from optbench.formula.constants import constant
from optbench.formula.function import OBJECTIVE, START, Function
from optbench.formula.resolve import resolve
from optbench.formula.tree import Expr, FormulaText


def is_one_block_repeated(function: Function, n: int) -> bool:
    """Tell whether f adds up the same term over separate blocks of x, and every block has the same start.

    A method that treats all components alike then takes the same steps in every block, whatever n is.
    """
    f = _without_constants(resolve(function.f, OBJECTIVE, function.where))
    if f.op != "sum" or not _is_the_same_everywhere(f.args[0]):
        return False
    first, stride = (float(constant(f.args[k], {"n": n})) for k in (1, 3))
    indices = [e.args[0] for e in f.args[0].walk() if e.op == "item"]
    block, following = ([float(constant(e, {"n": n, f.value: i})) for e in indices] for i in (first, first + stride))
    if max(block) >= min(following):
        return False
    if isinstance(function.start, FormulaText):
        return _is_the_same_everywhere(resolve(function.start, START, function.where))
    return isinstance(function.start, tuple) and (min(following) - min(block)) % len(function.start) == 0


def _without_constants(e: Expr) -> Expr:
    """Strip the constant factors and terms that stand around the part of a formula that depends on x."""
    active = [arg for arg in e.args if arg.active]
    if e.op in ("+", "-", "*", "/", "term") and len(active) == 1:
        return _without_constants(active[0])
    return e


def _is_the_same_everywhere(e: Expr) -> bool:
    """Tell whether a formula uses n and the index of its sum only to choose components of x."""
    if e.op == "item":
        return e.value == "x"
    return e.op not in ("index", "name", "sum", "prod") and all(map(_is_the_same_everywhere, e.args))
