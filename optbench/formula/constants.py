"""Work out, with NumPy, the parts of a formula that do not depend on x: starts, minima, indices and limits.

The arithmetic is that of compiled code, so an index that is checked here is the index that is used there.
"""

from collections.abc import Callable, Mapping
from functools import reduce
from typing import Any

import numpy as np

from optbench.core.problem import PORTABLE
from optbench.formula.elementary import ELEMENTARY, elementary
from optbench.formula.tree import COMPARISONS, Expr

Values = Mapping[str, Any]
"""n, and arrays of equal length for the indices."""


MOST_TERMS = 10**8

HIGHEST_PRODUCT = 64
"""Whole powers up to this are products, which round the same way everywhere."""

_EXACT: dict[str, Callable[..., Any]] = {
    "+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "neg": np.negative, "term": np.positive,
    "min": np.minimum, "max": np.maximum, "mod": np.mod, "abs": np.abs, "sign": np.sign, "sqrt": np.sqrt,
    "floor": np.floor, "ceil": np.ceil,
    "<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal, "==": np.equal, "!=": np.not_equal,
}  # fmt: skip


def whole_exponent(power: Expr) -> int | None:
    """Give the exponent of a power that is worked out as a product."""
    p = power.args[1]
    if p.op == "num" and p.value.is_integer() and abs(p.value) <= HIGHEST_PRODUCT:
        return int(p.value)
    return None


def depends_on_maths(tree: Expr) -> bool:
    return any(e.op in ELEMENTARY or (e.op == "^" and not whole_exponent(e)) for e in tree.walk())


def by_squaring(u: Any, k: int) -> Any:
    """Raise numbers or a `Value` to a whole power other than 0."""
    if k < 0:
        return 1.0 / by_squaring(u, -k)
    if k == 1:
        return u
    if k % 2:
        return by_squaring(u, k - 1) * u
    half = by_squaring(u, k // 2)
    return half * half


def splitmix(seed: Any, k: Any, constant: Callable[[int], Any]) -> Any:
    """Return 52 bits of output number k of the generator SplitMix64, for unsigned arrays or for a `Value`."""
    z = seed + k * constant(0x9E3779B97F4A7C15)
    z = (z ^ (z >> constant(30))) * constant(0xBF58476D1CE4E5B9)
    z = (z ^ (z >> constant(27))) * constant(0x94D049BB133111EB)
    return (z ^ (z >> constant(31))) >> constant(12)


def is_whole(e: Expr) -> bool:
    """Say whether integer arithmetic gives the value, whatever n is."""
    if e.op == "num":
        return abs(e.value) < 2**31 and e.value.is_integer()
    if e.op == "^":
        return (whole_exponent(e) or 0) > 0 and is_whole(e.args[0])
    if e.op in ("+", "-", "*", "neg", "term", "mod", "min", "max", "abs"):
        return all(map(is_whole, e.args))
    return e.op in ("name", "index", "size")


def needs_integers(e: Expr) -> bool:
    """Say whether the operands of a remainder or a comparison are worked out in integers.

    Rounding would make a remainder or an equality of whole numbers meaningless. A test such as i + 1 < n comes out the
    same either way, but in integers the compiler can see for which trips of a loop it holds.
    """
    if e.op in ("mod", "==", "!="):
        return all(map(is_whole, e.args))
    return e.op in COMPARISONS and all(map(_is_sum_of_indices, e.args))


def _is_sum_of_indices(e: Expr) -> bool:
    """Say whether this adds up indices, sizes and whole numbers. A parameter would have to become part of the code."""
    if e.op in ("+", "-", "neg", "term"):
        return all(map(_is_sum_of_indices, e.args))
    return not e.args and is_whole(e) and not (e.op == "num" and e.parameter)


def splits_into_integers(index: Expr) -> bool:
    """Say whether the operands of an index or a limit, as in i + n/2, are each turned into an integer first."""
    return index.op == "term" or (index.op in ("+", "-") and any(map(is_whole, index.args)))


def integer(e: Expr, values: Values) -> Any:
    """Evaluate a whole expression in integers of 64 bits, for all the index values at once."""
    if e.op in ("num", "size"):
        return np.int64(e.value)
    if e.op in ("name", "index"):
        return np.asarray(values[e.value], dtype=np.int64)
    args = [integer(arg, values) for arg in e.args]
    with np.errstate(all="ignore"):
        return by_squaring(args[0], int(args[1])) if e.op == "^" else _exactly(e.op, args)


def constant(e: Expr, values: Values, maths: str = PORTABLE) -> Any:
    """Evaluate an expression without x, for all the index values at once."""
    match e.op:
        case "num" | "size":
            return np.float64(e.value)
        case "name" | "index":
            return np.asarray(values[e.value], dtype=np.float64)
        case "item":
            return _entry(e, values, maths)
        case "sum" | "prod":
            return _reduced(e, values, maths)
        case "partial":
            term, fixed, _, direction = e.args[0].args
            limits = (fixed, e.args[1]) if direction.value > 0 else (e.args[1], fixed)
            whole_sum = e.but("sum", (term, *limits, direction.but("num", (), 1.0)), e.args[0].value)
            return _reduced(whole_sum, values, maths)
        case "if":
            holds, fails = truth(e.args[0], values, maths)
            if_true, if_false = (constant(branch, values, maths) for branch in e.args[1:])
            return np.where(holds, if_true, np.where(fails, if_false, np.nan))
        case "mod" if needs_integers(e):
            return integer(e, values).astype(np.float64)
    args = [constant(arg, values, maths) for arg in e.args]
    with np.errstate(all="ignore"):
        if e.op == "^":
            return np.where(np.isnan(args[0]) | np.isnan(args[1]), np.nan, _power(e, args[0], args[1], maths))
        if e.op == "random":
            seed, k = (np.asarray(arg).astype(np.int64).astype(np.uint64) for arg in args)
            return (splitmix(seed, k, np.uint64) + 0.5) * 2.0**-52
        if e.op in ELEMENTARY:
            return getattr(elementary(maths).vector, e.op)(*args)
        return _exactly(e.op, args)


def truth(condition: Expr, values: Values, maths: str) -> tuple[Any, Any]:
    """Find where a condition holds and where it fails. A comparison with NaN does neither."""
    if condition.op in COMPARISONS:
        if needs_integers(condition):
            a, b = (integer(side, values) for side in condition.args)
        else:
            a, b = (constant(side, values, maths) for side in condition.args)
        holds = _EXACT[condition.op](a, b)
        is_decided = ~(np.isnan(a) | np.isnan(b))
        return holds & is_decided, ~holds & is_decided
    holding, failing = zip(*(truth(part, values, maths) for part in condition.args), strict=True)
    if condition.op == "not":
        return failing[0], holding[0]
    if condition.op == "and":
        return reduce(np.logical_and, holding), reduce(np.logical_or, failing)
    return reduce(np.logical_or, holding), reduce(np.logical_and, failing)


def _exactly(op: str, args: list[Any]) -> Any:
    return reduce(_EXACT[op], args) if op in ("min", "max") else _EXACT[op](*args)


def _power(e: Expr, base: Any, exponent: Any, maths: str) -> Any:
    if k := whole_exponent(e):
        return by_squaring(base, k)
    return elementary(maths).vector.pow(base, exponent)


def _entry(e: Expr, values: Values, maths: str) -> Any:
    """Read data. An index may be anything in a branch that is not taken."""
    indices = [np.clip(np.nan_to_num(constant(arg, values, maths)), 1, 2**31).astype(np.int64) - 1 for arg in e.args]
    position = indices[0] if len(indices) == 1 else indices[0] * e.value.shape[1] + indices[1]
    return np.take(e.value.numbers, position, mode="clip")


def _reduced(e: Expr, values: Values, maths: str) -> Any:
    names = sorted(e.indices)
    operation = np.add if e.op == "sum" else np.multiply

    def one(*indices: float) -> float:
        here = {"n": values["n"], **dict(zip(names, indices, strict=True))}
        first, last, stride = (constant(arg, here, maths) for arg in e.args[1:])
        if not abs(last - first) < MOST_TERMS:
            raise e.error(f"a sum of constants may have at most {MOST_TERMS:,} terms")
        index = np.arange(first, last + 1, stride)
        terms = np.broadcast_to(constant(e.args[0], {**here, e.value: index}, maths), index.shape)
        if not len(terms):
            return float(operation.reduce(terms))
        return float(operation.accumulate(terms)[-1])  # one by one, where `reduce` promises no order

    with np.errstate(all="ignore"):
        if not names:
            return np.float64(one())
        if np.sum(constant(e.args[2], values, maths) - constant(e.args[1], values, maths)) > 10 * MOST_TERMS:
            raise e.error(f"at n = {values['n']} this has more than {10 * MOST_TERMS:,} terms")
        return np.vectorize(one, otypes=[float])(*(values[name] for name in names))
