"""The interior of a loop: the trips, away from its ends, in which its tests of indices all come out the same.

A banded problem has terms such as `x[i-1] if i > 1 else 0`, or a sum from max(1, i - 5) to i. In the interior such a
branch is one of its sides, and such a sum has a fixed number of terms, which can be written out. That leaves straight
code, which does the same operations in the same order, and runs well in vectors.

The outcome of a test is guessed by trying it at a large n. The program checks each guess as it runs, so a wrong one
costs time and never changes a result.
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from optbench.machine.affine import Affine, AffineForms
from optbench.machine.program import SET, Branch, Clear, CountedLoop, Instruction, Read, Side, Update
from optbench.machine.values import FALSE, REAL, TRUE, TRUTH, WHOLE, Value, make, operands_first, variable, whole

_LARGE_N = 2**16
_MOST_TRIPS, _MOST_VALUES = 80, 2500
"""Inner loops are written out only up to this size in all, since more would take too long to compile."""
_DEEPEST = 3
"""Each loop around a test doubles the number of places at which it is tried."""

_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "icmp slt": operator.lt, "icmp sle": operator.le, "icmp eq": operator.eq,
    "icmp sgt": operator.gt, "icmp sge": operator.ge, "icmp ne": operator.ne,
}  # fmt: skip
_OPERATIONS: dict[str, Callable[..., int]] = {
    "add": operator.add, "sub": operator.sub, "mul": operator.mul, "lshr": operator.rshift, "sdiv": operator.floordiv,
    "select": lambda holds, a, b: a if holds else b, **_COMPARISONS,
}  # fmt: skip


@dataclass(frozen=True)
class Interior:
    loop: CountedLoop
    """It has the trip and the count of the whole loop, and a body with no loop in it."""
    margins: Sequence[Affine]
    """A trip is in the interior if all of these are positive."""

    def includes(self, trips: int) -> Value:
        """Test whether this many trips, from the present one on, are in the interior."""
        included = TRUE
        for margin in self.margins:
            least = self.loop.trip if margin.slope > 0 else self.loop.trip + (trips - 1)
            included &= least * margin.slope + margin.at_first_trip() > 0
        return included


def find_interior(loops: Sequence[CountedLoop]) -> Interior | None:
    """Find the interior of the last of these loops, each of which is inside the one before it.

    There is none if the loop holds another that cannot be written out.
    """
    rewriter = _Rewriter(loops)
    try:
        body = rewriter.statements(loops[-1].body, _Names())
    except _NotStraight:
        return None
    return Interior(replace(loops[-1], body=body), list(rewriter.margins.values()))


class _NotStraight(Exception):
    """The body cannot be made free of loops."""


@dataclass
class _Names:
    """What stands for each value, and what each total holds, at one place in the new body."""

    values: dict[Value, Value] = field(default_factory=dict)
    totals: dict[Value, Value] = field(default_factory=dict)
    """The totals that have been set within the branch that this place is in. They need no memory."""


class _Rewriter:
    def __init__(self, loops: Sequence[CountedLoop]) -> None:
        trip = loops[-1].trip
        self._changing = {trip}
        self._forms = AffineForms(trip, lambda v: v.reads_memory or not self._changing.isdisjoint(v.variables))
        self._places = _sample_places(loops) if len(loops) <= _DEEPEST else []
        self._trips_left, self._values_left = _MOST_TRIPS, _MOST_VALUES
        self._totals: set[Value] = set()
        self.margins: dict[object, Affine] = {}

    def statements(self, body: Sequence[Instruction], names: _Names) -> list[Instruction]:
        new: list[Instruction] = []
        for statement in body:
            match statement:
                case Update(array, _, operation, value) if self._is_total(statement, names):
                    value = self._value(value, names)
                    if operation != SET:
                        value = make(operation, REAL, names.totals[array], value)
                    names.totals[array] = value
                    self._totals.add(array)
                case Read(target, array) if array in names.totals:
                    names.values[target] = names.totals[array]
                case Update() | Read() if statement.array in self._totals:  # from within a branch that stays
                    raise _NotStraight
                case Update(array, position, operation, value):
                    new.append(Update(array, self._value(position, names), operation, self._value(value, names)))
                case Read(target, array, position):
                    new.append(Read(self._renamed(target, names), array, self._value(position, names)))
                case Branch():
                    new += self._branch(statement, names)
                case CountedLoop():
                    new += self._written_out(statement, names)
                case Clear():
                    raise _NotStraight
        return new

    def _is_total(self, update: Update, names: _Names) -> bool:
        begins_one = update.operation == SET and update.array.op == "stack" and update.array.detail == 1
        return begins_one or update.array in names.totals

    def _renamed(self, target: Value, names: _Names) -> Value:
        names.values[target] = variable(target.kind)
        self._changing.add(names.values[target])
        return names.values[target]

    def _branch(self, branch: Branch, names: _Names) -> list[Instruction]:
        condition = self._value(branch.condition, names)
        if condition is TRUE or condition is FALSE:
            side = branch.sides[0 if condition is TRUE else 1]
            body = self.statements(side.body, names)
            for target, result in zip(branch.targets, side.results, strict=True):
                names.values[target] = self._value(result, names)
            return body
        sides = []
        for side in branch.sides:
            inner = _Names(dict(names.values))
            body = self.statements(side.body, inner)
            sides.append(Side(body, [self._value(result, inner) for result in side.results]))
        return [Branch(condition, (sides[0], sides[1]), [self._renamed(target, names) for target in branch.targets])]

    def _written_out(self, loop: CountedLoop, names: _Names) -> list[Instruction]:
        count = self._forms.of(self._value(loop.count, names))
        if count is None or not count.is_constant or count.offset > self._trips_left:
            raise _NotStraight
        self._trips_left -= max(count.offset, 0)
        body = []
        for k in range(count.offset):
            body += self.statements(loop.body, _Names(names.values | {loop.trip: whole(k)}, names.totals))
            if self._values_left < 0:
                raise _NotStraight
        return body

    def _value(self, wanted: Value, names: _Names) -> Value:
        known = names.values
        for value in operands_first([wanted], lambda v: v in known or not v.variables):
            args = [known.get(arg, arg) for arg in value.args]
            known[value] = self._simplified(value, args) if args else value
            self._values_left -= 1
        return known.get(wanted, wanted)

    def _simplified(self, value: Value, args: list[Value]) -> Value:
        if value.op in _COMPARISONS and (difference := self._difference(*args)) is not None:
            return TRUE if _COMPARISONS[value.op](difference, 0) else FALSE
        if value.op == "select" and args[0].op == "constant":
            return args[1] if args[0] is TRUE else args[2]
        if value.kind == TRUTH and value.op in ("and", "or", "xor"):
            for fixed, other in args, args[::-1]:
                if fixed.op == "constant":
                    return _logic(value.op, fixed is TRUE, other)
        return make(value.op, value.kind, *args, detail=value.detail)

    def _difference(self, a: Value, b: Value) -> int | None:
        """Give a number that has the sign of a - b throughout the interior, if there is one."""
        difference = self._forms.of(a - b)
        if difference is None or not difference.slope:
            return difference.offset if difference and difference.is_constant else None
        tried = [_evaluated(a - b, place) for place in self._places]
        for sign in 1, -1:
            if tried and all(number is not None and sign * number > 0 for number in tried):
                margin = difference.times(sign)
                family = margin.slope, frozenset(margin.base)
                self.margins[family] = min(margin, self.margins.get(family, margin), key=lambda form: form.offset)
                return sign
        return None


def _logic(op: str, fixed: bool, other: Value) -> Value:
    """Simplify `and`, `or` or `xor` of a known truth and another."""
    if op == "and":
        return other if fixed else FALSE
    if not fixed:
        return other
    if op == "or" or other is FALSE:
        return TRUE
    return FALSE if other is TRUE else ~other


def _sample_places(loops: Sequence[CountedLoop]) -> list[dict[Value, Any]]:
    """Choose an early and a late trip of each loop, in all combinations. Give none if a count is not known."""
    places: list[dict[Value, Any]] = [{}]
    for loop in loops:
        outer, places = places, []
        for place in outer:
            if (count := _evaluated(loop.count, place)) is None:
                return []
            places += (place | {loop.trip: count * eighths // 8} for eighths in (1, 7))
    return places


def _evaluated(wanted: Value, place: dict[Value, Any]) -> int | None:
    """Work out a whole number where the variables have these values and every whole input is large."""
    for value in operands_first([wanted], place.__contains__):
        args = [place[arg] for arg in value.args]
        if value.kind == WHOLE and value.op in ("constant", "input"):
            place[value] = int(value.detail) if value.op == "constant" else _LARGE_N
        else:
            place[value] = _OPERATIONS[value.op](*args) if value.op in _OPERATIONS and None not in args else None
    result: int | None = place[wanted]
    return result
