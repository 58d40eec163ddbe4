"""The order of summation that is called `lanes`, in which no term of a sum has to wait for the one before it.

The terms are taken a strip at a time. Term k of every strip joins partial sum k, and the partial sums are added up in
order at the end. Where neighbouring terms touch the same x_i, their parts of the gradient wait in buffers until the
strip ends. The order of all additions is fixed here, so the bits do not depend on the width of a processor's vectors.
"""

from collections import defaultdict
from dataclasses import dataclass

from optbench.formula.constants import is_whole
from optbench.formula.tree import LOOPS, Expr
from optbench.machine.program import ADD, SET, Branch, Clear, CountedLoop, Instruction, Read, Side, Update
from optbench.machine.values import REAL, WHOLE, Value, clamped, real, select, stack_array, variable, whole

LENGTH = 128
_MARGIN = 8
"""The room before and after the terms of a buffer."""


@dataclass
class _Buffer:
    array: Value
    position: Value
    """The component of the gradient that entry k belongs to."""
    line: tuple[float, float]
    """The slope and the offset of its index."""
    always_used: bool = False
    """If only a branch uses the component, its position may be out of range for some terms."""


class Strip:
    def __init__(self, loop: Expr) -> None:
        self.number, self.k = variable(WHOLE), variable(WHOLE)
        self.trip = self.number * LENGTH + self.k
        self._buffered, self._stride = _overlapping(loop), loop.args[3].value
        self._partial_sums: dict[Value, Value] = {}
        self._buffers: dict[Expr, _Buffer] = {}
        self._components: dict[tuple[float, float] | None, Value | None] = {}
        """By the slope and the offset of its index, each component that a term adds to; None if only a branch does."""

    @staticmethod
    def suits(loop: Expr) -> bool:
        """Say whether a loop is a sum with no loop inside it."""
        return loop.op == "sum" and not any(e.op in LOOPS and e.indices for e in loop.args[0].walk())

    def add_to_total(self, total: Value, value: Value) -> Update:
        """Add to a total that lives outside the loop."""
        return Update(self._partial_sums.setdefault(total, stack_array(LENGTH)), self.k, ADD, value)

    def add_to_gradient(self, g: Value, item: Expr, position: Value, value: Value, guarded: bool) -> Update:
        line = _slope_and_offset(item.args[0])
        self._components[line] = self._components.get(line) if guarded else position
        if item not in self._buffered:
            return Update(g, position, ADD, value)
        new = _Buffer(stack_array(LENGTH + 2 * _MARGIN), position, self._buffered[item])
        buffer = self._buffers.setdefault(_without_names(item.args[0]), new)
        buffer.always_used |= not guarded
        return Update(buffer.array, self.k + _MARGIN, ADD, value)

    def own_components(self) -> list[Value]:
        """Return the components of the gradient that a term adds to, if they are a block that no other term touches."""
        positions = [position for position in self._components.values() if position is not None]
        slopes = {line and line[0] * self._stride for line in self._components}
        is_a_block = not self._buffers and len(positions) == len(self._components) and slopes == {len(positions)}
        return positions if is_a_block else []

    def loop(self, count: Value, body: list[Instruction], g: Value, n: Value) -> list[Instruction]:
        """Write the whole loop of `count` terms."""
        left = count - self.number * LENGTH
        length = select(left < LENGTH, left, LENGTH)
        emptying = [Update(buffer.array, self.k + _MARGIN, SET, real(0.0)) for buffer in self._buffers.values()]
        one_strip: list[Instruction] = [CountedLoop(self.k, length, [*emptying, *body])]
        for band in self._bands():
            one_strip += self._addition(band, length, g, n)
        used = clamped(count, 0, LENGTH)
        adding_up: list[Instruction] = []
        for total, partial_sums in self._partial_sums.items():
            part = variable(REAL)
            adding_up += Read(part, partial_sums, self.k), Update(total, whole(0), ADD, part)
        return [
            *(Clear(partial_sums, used) for partial_sums in self._partial_sums.values()),
            CountedLoop(self.number, (clamped(count, 0, 2**62) + (LENGTH - 1)) >> (LENGTH.bit_length() - 1), one_strip),
            CountedLoop(self.k, used, adding_up),
        ]

    def _bands(self) -> list[list[_Buffer]]:
        """Group the buffers that can be added to the gradient in one pass: all or none."""
        buffers = list(self._buffers.values())
        offsets = [buffer.line[1] for buffer in buffers if buffer.line[0] * self._stride == 1]
        if buffers and len(offsets) == len(buffers) and max(offsets) - min(offsets) <= _MARGIN:
            return [buffers]
        return [[buffer] for buffer in buffers]

    def _addition(self, band: list[_Buffer], length: Value, g: Value, n: Value) -> list[Instruction]:
        """Add each buffer in turn to each component. Beyond its ends a buffer holds zeros, which change no bit."""
        lowest = min(band, key=lambda buffer: buffer.line[1])
        shifts = [int(buffer.line[1] - lowest.line[1]) for buffer in band]
        before: list[Instruction] = []
        body: list[Instruction] = []
        for buffer, shift in zip(band, shifts, strict=True):
            ends = *map(whole, range(-shift, 0)), *(length + k for k in range(max(shifts) - shift))
            before += (Update(buffer.array, end + _MARGIN, SET, real(0.0)) for end in ends)
            part = variable(REAL)
            body += Read(part, buffer.array, self.k + (_MARGIN - shift)), Update(g, lowest.position, ADD, part)
        if not all(buffer.always_used for buffer in band):
            body = [Branch((lowest.position >= 0) & (lowest.position < n), (Side(body), Side()))]
        return [*before, CountedLoop(self.k, length + max(shifts), body)]


def _without_names(e: Expr) -> Expr:
    """Drop the marks of named sums, so that x[next] and x[i + 1] share a buffer."""
    return _without_names(e.args[0]) if e.op == "term" else e.but(args=tuple(map(_without_names, e.args)))


def _overlapping(loop: Expr) -> dict[Expr, tuple[float, float]]:
    """Find the x[a*i + c] of a sum whose c span more than one trip, each with its a and c."""
    by_slope: defaultdict[float, dict[Expr, float]] = defaultdict(dict)
    for e in loop.args[0].walk():
        if e.op == "item" and e.active:
            slope, offset = _slope_and_offset(e.args[0]) or (0, 0)
            if slope:
                by_slope[slope][e] = offset
    return {
        item: (slope, offset)
        for slope, offsets in by_slope.items()
        if max(offsets.values()) - min(offsets.values()) >= abs(slope) * loop.args[3].value
        for item, offset in offsets.items()
    }


def _slope_and_offset(e: Expr) -> tuple[float, float] | None:
    """Find a and c, if the index is a*i + c with whole numbers a and c."""
    if not is_whole(e):
        return None
    match e.op, [_slope_and_offset(arg) for arg in e.args]:
        case "num", _:
            return 0, e.value
        case "index", _:
            return 1, 0
        case "term", [line]:
            return line
        case "+", [(a, c), (b, d)]:
            return a + b, c + d
        case "-", [(a, c), (b, d)]:
            return a - b, c - d
        case ("*", [(0, factor), (a, c)]) | ("*", [(a, c), (0, factor)]):
            return factor * a, factor * c
    return None
