"""Values: the expressions of a program. Each is an instruction of LLVM with its operands, and has no side effect.

Python's operators build them, so `a * b + 1.0` is a value. Building the same expression twice gives the same object,
which is how a shared subexpression comes to be computed once. No operation is ever regrouped or fused.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Iterable, Iterator
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

REAL, WHOLE, TRUTH, ARRAY = "double", "i64", "i1", "ptr"
"""The kinds of value, as LLVM names them. An array holds real numbers."""

WIDTH = 8
"""The number of lanes in a vector."""

REAL_PAIR = "pair"
"""The result of a function that returns two real numbers."""

Operand: TypeAlias = "Value | float"
"""A Python number stands for a constant of the other operand's kind."""


class Value:
    """`op` is an instruction, such as "fadd" or "fcmp olt", or one of these:

    constant    `detail` is its text
    argument    `detail` is the name of an argument of the procedure
    input       `detail` is a place in the record of inputs
    stack       an array of `detail` numbers that belongs to one call of the procedure
    table       an array whose entries have the bits in `detail`
    variable    a value that a statement sets, such as the counter of a loop
    load        args[0][args[1]], from an array that the procedure does not change
    intrinsic   `detail` names an exact function of LLVM, such as sqrt
    portable    `detail` names one of our elementary functions
    system      `detail` names a function of the C library
    part        number `detail` of a pair
    any         whether the condition holds in any lane of a vector
    """

    __slots__ = ("__weakref__", "args", "detail", "kind", "op", "reads_memory", "variables")

    def __init__(self, op: str, kind: str, args: tuple[Value, ...] = (), detail: Any = None) -> None:
        self.op, self.kind, self.args, self.detail = op, kind, args, detail
        self.variables: frozenset[Value] = frozenset([self] if op == "variable" else ())
        """The variables that it depends on."""
        self.reads_memory: bool = self.may_fault
        """Whether it depends on a load that may fault."""
        for arg in args:
            if not arg.variables <= self.variables:
                self.variables = self.variables | arg.variables if self.variables else arg.variables
            self.reads_memory |= arg.reads_memory

    @property
    def may_fault(self) -> bool:
        """Whether it may be worked out only where the program asks for it. Every array has a first entry."""
        return self.op == "load" and self.args[1].detail != "0"

    def __bool__(self) -> bool:
        raise TypeError("a value is not known until the program runs; use `select`")

    def _arithmetic(self, operation: str, other: Operand) -> Value:
        return make("f" + operation if self.kind == REAL else operation, self.kind, self, self._like(other))

    def _like(self, other: Operand) -> Value:
        if isinstance(other, Value):
            assert other.kind == self.kind, (self.kind, other.kind)
            return other
        return real(other) if self.kind == REAL else whole(int(other))

    def __add__(self, other: Operand) -> Value:
        return self._arithmetic("add", other)

    def __sub__(self, other: Operand) -> Value:
        if self.kind == WHOLE and self.op == "constant" and isinstance(other, int):
            return whole(int(self.detail) - other)
        return self._arithmetic("sub", other)

    def __mul__(self, other: Operand) -> Value:
        return self._arithmetic("mul", other)

    def __truediv__(self, other: Operand) -> Value:
        return make("fdiv", REAL, self, self._like(other))

    def __radd__(self, other: float) -> Value:
        return self._like(other) + self

    def __rsub__(self, other: float) -> Value:
        return self._like(other) - self

    def __rmul__(self, other: float) -> Value:
        return self._like(other) * self

    def __rtruediv__(self, other: float) -> Value:
        return self._like(other) / self

    def __neg__(self) -> Value:
        return make("fneg", REAL, self) if self.kind == REAL else 0 - self

    def __abs__(self) -> Value:
        return intrinsic("fabs", self) if self.kind == REAL else select(self < 0, -self, self)

    def __and__(self, other: Operand) -> Value:
        return make("and", self.kind, self, self._like(other))

    def __or__(self, other: Operand) -> Value:
        return make("or", self.kind, self, self._like(other))

    def __xor__(self, other: Operand) -> Value:
        return make("xor", self.kind, self, self._like(other))

    def __invert__(self) -> Value:
        return self ^ TRUE

    def __lshift__(self, bits: Operand) -> Value:
        return make("shl", WHOLE, self, self._like(bits))

    def __rshift__(self, bits: Operand) -> Value:
        """Shift zeros in from the left."""
        return make("lshr", WHOLE, self, self._like(bits))

    def compare(self, relation: str, other: Operand) -> Value:
        """Compare by one of < <= > >= == !=. With a NaN, every relation is false."""
        real_test, whole_test = RELATIONS[relation]
        return make(real_test if self.kind == REAL else whole_test, TRUTH, self, self._like(other))

    def __lt__(self, other: Operand) -> Value:
        return self.compare("<", other)

    def __le__(self, other: Operand) -> Value:
        return self.compare("<=", other)

    def __gt__(self, other: Operand) -> Value:
        return self.compare(">", other)

    def __ge__(self, other: Operand) -> Value:
        return self.compare(">=", other)

    def equals(self, other: Operand) -> Value:
        return self.compare("==", other)

    def __getitem__(self, position: Value | int) -> Value:
        """Load from an array, counting from 0."""
        return make("load", REAL, self, position if isinstance(position, Value) else whole(position))


RELATIONS = {
    "<": ("fcmp olt", "icmp slt"), "<=": ("fcmp ole", "icmp sle"), "==": ("fcmp oeq", "icmp eq"),
    ">": ("fcmp ogt", "icmp sgt"), ">=": ("fcmp oge", "icmp sge"), "!=": ("fcmp one", "icmp ne"),
}  # fmt: skip
"""The instruction that compares real numbers, and the one for whole numbers."""

_made: WeakValueDictionary[tuple[Any, ...], Value] = WeakValueDictionary()


def make(op: str, kind: str, *args: Value, detail: Any = None) -> Value:
    """Find or build a value. The caller holds `native.LOCK`, so that two threads cannot build the same one."""
    key = (op, kind, detail, *map(id, args))  # an id is not reused while the value, which holds its args, is alive
    value = _made.get(key)
    if value is None:
        value = _made[key] = Value(op, kind, args, detail)
    return value


def real(number: float) -> Value:
    return make("constant", REAL, detail=real_text(number))


def real_text(number: float) -> str:
    """Spell a real number exactly, as LLVM reads it."""
    return "0x" + struct.pack(">d", number).hex()


def whole(number: int) -> Value:
    return make("constant", WHOLE, detail=str(number))


TRUE, FALSE = make("constant", TRUTH, detail="true"), make("constant", TRUTH, detail="false")


def argument(name: str, kind: str) -> Value:
    return make("argument", kind, detail=name)


def variable(kind: str) -> Value:
    """Make a value that differs from all others, for a statement to set."""
    return Value("variable", kind)


def stack_array(length: int) -> Value:
    """Make an array. One of length 1 is a total: it belongs to the body that sets it, and is not used outside that."""
    return Value("stack", ARRAY, detail=length)


def select(condition: Value, if_true: Operand, if_false: Operand) -> Value:
    """Choose between two values, both of which are worked out. Two Python numbers are real."""
    model = next((v for v in (if_true, if_false) if isinstance(v, Value)), real(0.0))
    return make("select", model.kind, condition, model._like(if_true), model._like(if_false))


def clamped(value: Value, least: Operand, greatest: Operand) -> Value:
    """Move a value into a range. A NaN stays."""
    value = select(value > greatest, greatest, value)
    return select(value < least, least, value)


def is_nan(a: Value, b: Value | None = None) -> Value:
    """Test whether a or b is NaN."""
    return make("fcmp uno", TRUTH, a, a if b is None else b)


def intrinsic(name: str, *args: Value) -> Value:
    return make("intrinsic", REAL, *args, detail=name)


def sqrt(value: Value) -> Value:
    return intrinsic("sqrt", value)


def with_sign_of(source: Value, magnitude: Value) -> Value:
    return intrinsic("copysign", magnitude, source)


def to_real(value: Value) -> Value:
    return make("sitofp", REAL, value)


def to_whole(value: Value) -> Value:
    """Drop the fraction. A number that does not fit gives an arbitrary result."""
    return make("freeze", WHOLE, make("fptosi", WHOLE, value))


def bits_of(value: Value) -> Value:
    return make("bitcast", WHOLE, value)


def from_bits(bits: Value) -> Value:
    return make("bitcast", REAL, bits)


def operands_first(roots: Iterable[Value], is_known: Callable[[Value], bool]) -> Iterator[Value]:
    """Yield the unknown values that the roots need, each after its operands. The caller makes each one known."""
    for root in roots:
        waiting = [root]
        while waiting:
            value = waiting[-1]
            if is_known(value):
                waiting.pop()
            elif unknown := [arg for arg in value.args if not is_known(arg)]:
                waiting += reversed(unknown)
            else:
                yield waiting.pop()


def gather_into(found: set[Value], roots: Iterable[Value]) -> set[Value]:
    """Add the roots and all that they need to a set, and return it."""
    waiting = list(roots)
    while waiting:
        value = waiting.pop()
        if value not in found:
            found.add(value)
            waiting += value.args
    return found
