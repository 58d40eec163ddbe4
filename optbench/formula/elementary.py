"""The elementary functions of either maths, to be called from compiled code and from Python."""

from collections.abc import Callable, Sequence
from ctypes import PYFUNCTYPE, c_double, c_int64, c_void_p
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from optbench.core.problem import SYSTEM, Vector
from optbench.formula.portable import exponential, logarithm, trigonometric
from optbench.machine import native
from optbench.machine.program import SET, UNIT, CountedLoop, Procedure, Update, portable_symbol
from optbench.machine.values import ARRAY, REAL, REAL_PAIR, WHOLE, WIDTH, Value, argument, make, variable

_OF_ONE_NUMBER: dict[str, Callable[[Value], Value]] = {
    "exp": exponential.exp, "expm1": exponential.expm1,
    "sinh": exponential.sinh, "cosh": exponential.cosh, "tanh": exponential.tanh,
    "log": logarithm.log, "log1p": logarithm.log1p, "log2": logarithm.log2, "log10": logarithm.log10,
    "asin": trigonometric.asin, "acos": trigonometric.acos, "atan": trigonometric.atan,
}  # fmt: skip

ELEMENTARY = (*_OF_ONE_NUMBER, "sin", "cos", "tan", "pow")


def elementary_call(name: str, maths: str, *args: Value) -> Value:
    """Call an elementary function. The portable sine and cosine of one argument come from a single call."""
    if maths == SYSTEM:
        return make("system", REAL, *args, detail=name)
    if name in ("sin", "cos"):
        both = make("portable", REAL_PAIR, *args, detail="sincos")
        return make("part", REAL, both, detail=0 if name == "sin" else 1)
    return make("portable", REAL, *args, detail=name)


def load(procedures: Sequence[Procedure]) -> list[int]:
    """Compile procedures, and the portable functions that they call. Return the address of each procedure."""
    return native.load(procedures, _load_portable)


@cache
def _load_portable(name: str) -> None:
    for_numbers = _portable_procedure(name)
    load([for_numbers, replace(for_numbers, name=portable_symbol(name, WIDTH), on_vectors=True)])


def _portable_procedure(name: str) -> Procedure:
    symbol, x, y = portable_symbol(name, 1), argument("x", REAL), argument("y", REAL)
    if name == "pow":
        return Procedure(symbol, [x, y], [], [logarithm.power(x, y)])
    if name in _OF_ONE_NUMBER:
        return Procedure(symbol, [x], [], [_OF_ONE_NUMBER[name](x)])
    reduction, angle = trigonometric.reduced(x)
    results = [trigonometric.tan(angle)] if name == "tan" else trigonometric.sin_and_cos(angle)
    return Procedure(symbol, [x], [reduction], results)


class _OnFirstUse:
    """Each name in `library.ELEMENTARY` is an attribute, and is compiled when it is first read."""

    def __init__(self, build: Callable[[str, str], Callable[..., Any]], maths: str) -> None:
        self._build, self._maths = build, maths

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name not in ELEMENTARY:
            raise AttributeError(name)
        with native.LOCK:
            function = self._build(name, self._maths)
        setattr(self, name, function)
        return function


class Functions(_OnFirstUse):
    """`exp(x)` takes a number, and `vector.exp(v)` acts on each component of an array; and so on.

    Outside its domain or range a function gives NaN or an infinity, and raises no error.
    """

    def __init__(self, maths: str) -> None:
        super().__init__(_for_numbers, maths)
        self.vector = _OnFirstUse(_for_arrays, maths)


@cache
def elementary(maths: str) -> Functions:
    return Functions(maths)


def _argument_names(name: str) -> str:
    return "xy" if name == "pow" else "x"


def _for_numbers(name: str, maths: str) -> Callable[..., float]:
    numbers = [argument(letter, REAL) for letter in _argument_names(name)]
    (address,) = load([Procedure(UNIT, numbers, [], [elementary_call(name, maths, *numbers)])])
    return PYFUNCTYPE(c_double, *[c_double] * len(numbers))(address)


def _for_arrays(name: str, maths: str) -> Callable[..., Vector]:
    sources = [argument(letter, ARRAY) for letter in _argument_names(name)]
    count, target, k = argument("count", WHOLE), argument("target", ARRAY), variable(WHOLE)
    store = Update(target, k, SET, elementary_call(name, maths, *(source[k] for source in sources)))
    (address,) = load([Procedure(UNIT, [count, target, *sources], [CountedLoop(k, count, [store])])])
    compiled = PYFUNCTYPE(None, c_int64, c_void_p, *[c_void_p] * len(sources))(address)

    def apply(*arguments: ArrayLike) -> Vector:
        if len(arguments) > 1:
            arguments = np.broadcast_arrays(*arguments)
        arrays = [np.asarray(array, dtype=np.float64, order="C") for array in arguments]
        result = np.empty(arrays[0].shape)
        compiled(result.size, result.ctypes.data, *(array.ctypes.data for array in arrays))
        return result

    return apply
