"""What a kernel can call besides other kernels. Each function says in Python what its machine code does.

Lanes are eight doubles side by side. A compiler may not reorder a sum, so it cannot vectorize one unless it may pick an
order that depends on the processor. Spelling out eight partial sums gives that speed, and the same bits everywhere.
"""

import ctypes
import math
from collections.abc import Callable
from functools import partial, reduce
from typing import Any, NamedTuple, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from optbench.machine.llvm_text import Code, Register, constant, suffix_of, type_of
from optbench.machine.values import ARRAY, REAL, WHOLE
from optbench.machine.values import WIDTH as WIDTH

Doubles: TypeAlias = NDArray[np.float64]
Reals = TypeVar("Reals", float, Doubles)
Function = TypeVar("Function", bound=Callable[..., Any])


class KernelArray(NamedTuple):
    """A vector or a matrix in a kernel. Its rows lie one after another."""

    data: Register
    shape: tuple[Register, ...]


Held = Any
"""What an expression gives: a `Register`, a `KernelArray`, or a tuple of such things."""

STAND_INS: dict[object, Any] = {}
"""The functions that compiled code calls in place of others."""

EMITTERS: dict[object, Callable[..., Any]] = {}
"""For each primitive, the function that adds its instructions to a `Code` and returns its result."""


def _emitted_by(emit: Callable[..., Any]) -> Callable[[Function], Function]:
    def register(function: Function) -> Function:
        EMITTERS[function] = emit
        return function

    return register


@_emitted_by(lambda code, array, i: code.load(REAL, WIDTH, code.address(array.data, i)))
def load(array: Doubles, i: int) -> Doubles:
    """Return the lanes that begin at entry i."""
    return array[i : i + WIDTH].copy()


@_emitted_by(lambda code, array, i, lanes: code.store(lanes, code.address(array.data, i)))
def store(array: Doubles, i: int, lanes: Doubles) -> None:
    """Write lanes to the entries from i on."""
    array[i : i + WIDTH] = lanes


@_emitted_by(lambda code, number: code.spread(number, WIDTH))
def spread(number: float) -> Doubles:
    """Put the same number into every lane."""
    return np.full(WIDTH, number)


def _emit_max(code: Code, a: Register, b: Register) -> Register:
    return code.select(code.compare(">", b, a), b, a)


def _emit_min(code: Code, a: Register, b: Register) -> Register:
    return code.select(code.compare("<", b, a), b, a)


@_emitted_by(_emit_max)
def larger(a: Doubles, b: Doubles) -> Doubles:
    """Return max(a, b), lane by lane."""
    return np.where(b > a, b, a)


@_emitted_by(lambda code, reals: code.let(WHOLE, reals.lanes, f"bitcast {reals} to {type_of(WHOLE, reals.lanes)}"))
def as_bits(reals: float | Doubles) -> Any:
    """Return the 64 bits of a double, or of each lane."""
    return np.asarray(reals).view(np.uint64) if np.ndim(reals) else int(np.float64(reals).view(np.uint64))


@_emitted_by(lambda code, bits: code.let(REAL, bits.lanes, f"bitcast {bits} to {type_of(REAL, bits.lanes)}"))
def as_real(bits: Any) -> Any:
    """Return the double, or the lanes, with these bits."""
    return np.uint64(bits).view(np.float64)


def _emit_call(code: Code, address: Register, x: KernelArray, g: KernelArray) -> Register:
    inputs = code.let(ARRAY, 1, f"inttoptr {address} to {ARRAY}")
    return code.let(REAL, 1, f"call {REAL} {code.load(ARRAY, 1, inputs).name}({inputs}, {x.data}, {g.data})")


@_emitted_by(_emit_call)
def call_problem(address: int, x: Doubles, g: Doubles) -> float:
    """Call a compiled problem. At the address are its inputs, the first of which is the address of its code."""
    signature = ctypes.CFUNCTYPE(ctypes.c_double, *[ctypes.c_void_p] * 3)
    return signature(ctypes.c_int64.from_address(address).value)(address, x.ctypes.data, g.ctypes.data)


def _intrinsic(name: str) -> Callable[[Code, Register], Register]:
    return lambda code, x: code.call(REAL, x.lanes, f"llvm.{name}.{suffix_of(REAL, x.lanes)}", x)


def _from_the_left(emit: Callable[[Code, Register, Register], Register]) -> Callable[..., Register]:
    return lambda code, *operands: reduce(partial(emit, code), operands)


EMITTERS |= {
    abs: _intrinsic("fabs"),
    len: lambda code, array: array.shape[0],
    max: _from_the_left(_emit_max),
    min: _from_the_left(_emit_min),
    math.sqrt: _intrinsic("sqrt"),
    math.isfinite: lambda code, x: code.compare("<", _intrinsic("fabs")(code, x), constant(math.inf)),
}
