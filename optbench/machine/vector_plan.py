"""Decide how a loop can run eight trips at a time and still give the bits of one trip after another.

Values without side effects can always be worked out side by side. What must be kept is the order of the updates to
each entry of an array. If the position is slope * trip + base + offset, an entry is reached by the largest offset
first, so whole vectors can be updated in the order of falling offsets. Any other update is done lane by lane.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial, reduce
from itertools import combinations, pairwise, zip_longest
from typing import NamedTuple

from optbench.machine.affine import Affine, AffineForms
from optbench.machine.llvm_text import Code, Register, repeated
from optbench.machine.program import (
    ADD,
    MULTIPLY,
    SET,
    Branch,
    CountedLoop,
    Read,
    Update,
    always_needed,
    within_branches,
)
from optbench.machine.values import REAL, TRUE, TRUTH, WHOLE, WIDTH, Value

STEEPEST = 8
"""The largest slope for which it pays to load all the entries in between."""

_MOST_BASES = 6
"""Every two bases need a test that their updates do not meet."""

_COSTLY, _CHEAP = frozenset({"portable", "fdiv", "intrinsic"}), ("fadd", "fsub", "fmul")
_ARITHMETIC_PER_ACCESS = 8
"""This many cheap operations in vectors pay for an access that goes lane by lane. One costly operation pays for all."""


@dataclass(eq=False)
class StridedGroup:
    """WIDTH * slope entries of an array in a row, which are loaded or updated together."""

    slope: int
    columns: dict[int, list[Update | Value]]
    """The updates or loads, in order, by the distance of their first lane from the start. Distance 0 is there."""


@dataclass(eq=False)
class Band:
    """Additions of slope 1 whose vectors overlap. They share a load and a store, so that none waits for another's."""

    additions: list[tuple[int, Update]]
    """In the order in which they must be done, each with the distance of its first lane from the start."""


class VectorPlan:
    def __init__(self, loop: CountedLoop, safe: set[Value]) -> None:
        """The loop has no other inside it. `safe` is what may be worked out before it, unless it changes."""
        self.loop, self._safe = loop, safe
        self.needed = always_needed(loop.body)
        self._variables = {loop.trip}
        self.affine = AffineForms(loop.trip, self.varies).of
        self.vector_updates: list[StridedGroup | Band] = []
        """The updates of whole vectors, in the order in which they must be done."""
        self.lane_by_lane: list[Update] = []
        self._guarded: set[Update] = set()
        self.shared_loads: dict[Value, tuple[StridedGroup, int]] = {}
        """The stretch and the column of each load with a slope above 1."""
        self.valid = TRUE
        """What must hold when the loop begins, or else it runs one trip at a time."""
        self.worthwhile = self._plan()

    def _plan(self) -> bool:
        updates: defaultdict[Value, list[Update]] = defaultdict(list)
        read, values = set(), set(self.needed)
        for statement, guarded in within_branches(self.loop.body):
            match statement:
                case Update():
                    updates[statement.array].append(statement)
                    if guarded:
                        self._guarded.add(statement)
                case Read():
                    read.add(statement.array)
                    self._variables.add(statement.target)
                case Branch():
                    self._variables.update(statement.targets)
                    for side in statement.sides:
                        values |= always_needed(side.body, side.results)
        operations = [value.op for value in values if self.varies(value)]
        # The C library has no vectors, and LLVM might replace a call whose operand has become a constant.
        calls_library = "system" in operations or any(value.op == "system" for value in values - self._safe)
        if calls_library or read & updates.keys():
            return False
        one_by_one = {array for array, its_updates in updates.items() if not self._plan_updates(its_updates)}
        self.lane_by_lane = [update for array in updates if array in one_by_one for update in updates[array]]
        self._plan_loads()
        arithmetic = sum(map(operations.count, _CHEAP))
        scattered = sum(map(self._is_gathered, values)) + len(self.lane_by_lane)
        pays = arithmetic >= _ARITHMETIC_PER_ACCESS * scattered or not _COSTLY.isdisjoint(operations)
        return pays or not self.lane_by_lane

    def _is_gathered(self, value: Value) -> bool:
        if value.op != "load" or not self.varies(value) or value in self.shared_loads:
            return False
        position = self.affine(value.args[1])
        return position is None or position.slope != 1

    def varies(self, value: Value) -> bool:
        """Say whether a value must be worked out inside the loop. A load under a branch must."""
        return not self._variables.isdisjoint(value.variables) or (value.reads_memory and value not in self._safe)

    def _plan_updates(self, updates: list[Update]) -> bool:
        """Plan the updates to one array as updates of whole vectors, if that is possible."""
        by_base: defaultdict[object, list[tuple[Affine, Update]]] = defaultdict(list)
        slopes = set()
        for update in updates:
            position = self.affine(update.position)
            if position is None or not 1 <= position.slope <= STEEPEST:
                return False
            slopes.add(position.slope)
            by_base[frozenset(position.base)].append((position, update))
        if len(slopes) > 1 or len(by_base) > _MOST_BASES:
            return False
        spans = []
        for accesses in by_base.values():
            if self._suits_a_band(accesses):
                self.vector_updates.append(_band(accesses))
            else:
                self.vector_updates += reversed(_stretches(accesses))
            positions = sorted((position for position, _ in accesses), key=lambda position: position.offset)
            spans.append((positions[0].at_first_trip(), positions[-1].at_first_trip() + WIDTH * positions[0].slope))
        for (begin, end), (other_begin, other_end) in combinations(spans, 2):
            self.valid &= (end <= other_begin) | (other_end <= begin)
        return True

    def _suits_a_band(self, accesses: list[tuple[Affine, Update]]) -> bool:
        """Say whether the updates with one base are unguarded additions of slope 1 whose vectors overlap."""
        offsets = sorted({position.offset for position, _ in accesses})
        overlap = len(offsets) > 1 and all(b - a < WIDTH for a, b in pairwise(offsets))
        plain = all(
            at.slope == 1 and update.operation == ADD and update not in self._guarded for at, update in accesses
        )
        return overlap and plain

    def _plan_loads(self) -> None:
        groups: defaultdict[object, list[tuple[Affine, Update | Value]]] = defaultdict(list)
        for load in self.needed:
            if load.op == "load" and (position := self.affine(load.args[1])) and 1 < position.slope <= STEEPEST:
                groups[load.args[0], position.slope, frozenset(position.base)].append((position, load))
        for accesses in groups.values():
            for stretch in _stretches(accesses):
                for column, loads in stretch.columns.items():
                    self.shared_loads.update((load, (stretch, column)) for load in loads if isinstance(load, Value))


def _band(accesses: Sequence[tuple[Affine, Update]]) -> Band:
    falling = sorted(accesses, key=lambda pair: -pair[0].offset)
    lowest = falling[-1][0].offset
    return Band([(position.offset - lowest, update) for position, update in falling])


def _stretches(accesses: Sequence[tuple[Affine, Update | Value]]) -> list[StridedGroup]:
    """Group accesses with one slope and one base by their offsets, from the lowest up."""
    stretches: list[StridedGroup] = []
    start = 0
    for position, access in sorted(accesses, key=lambda pair: pair[0].offset):
        if not stretches or position.offset - start >= position.slope:
            start = position.offset
            stretches.append(StridedGroup(position.slope, {}))
        stretches[-1].columns.setdefault(position.offset - start, []).append(access)
    return stretches


_NEUTRAL = {ADD: "-0.0", MULTIPLY: "1.0"}
"""The operand that changes no bit of any number."""


class Pending(NamedTuple):
    """An update whose operands have been worked out."""

    array: Register
    position: Register
    """For a stretch, that of the first lane."""
    operation: str
    value: Register
    mask: Register | None
    """The lanes in which it happens, if it is under a branch."""


def update_entry(code: Code, address: Register, operation: str, value: Register) -> None:
    if operation != SET:
        value = code.binary(operation, code.load(REAL, 1, address), value)
    code.store(value, address)


def update_stretch(code: Code, stretch: StridedGroup, pending: Mapping[object, Pending]) -> None:
    """Load a stretch once, apply its updates, and store it once."""
    columns = [[pending[update] for update in stretch.columns.get(k, ())] for k in range(stretch.slope)]
    first = columns[0][0]
    address = code.address(first.array, first.position)
    masks = [_lanes_reached(code, column) for column in columns]
    mask = None
    if any(masks):
        mask = _interleaved(code, [lanes or repeated(TRUTH, "true", WIDTH) for lanes in masks])
    entries = code.load(REAL, WIDTH * stretch.slope, address, mask)
    for updates in zip_longest(*columns):
        (operation,) = {update.operation for update in updates if update}
        if operation == SET:
            assert not mask
            entries = _interleaved(code, [update.value for update in updates])
        else:
            neutral = repeated(REAL, _NEUTRAL[operation], WIDTH)
            operands = [_neutral_outside_mask(code, update) if update else neutral for update in updates]
            entries = code.binary(operation, entries, _interleaved(code, operands))
    code.store(entries, address, mask)


def update_band(code: Code, band: Band, pending: Mapping[object, Pending]) -> None:
    """Load the entries of a band once, add each vector in its place, and store them once."""
    (farthest, _), (_, nearest) = band.additions[0], band.additions[-1]
    address = code.address(pending[nearest].array, pending[nearest].position)
    neutral = repeated(REAL, _NEUTRAL[ADD], WIDTH)
    for start, end in pairwise([*range(0, farthest + 1, WIDTH), farthest + WIDTH]):  # the last piece may be longer
        piece = code.address(address, start)
        entries = code.load(REAL, end - start, piece)
        for distance, update in band.additions:
            lanes = [k - distance if 0 <= k - distance < WIDTH else WIDTH for k in range(start, end)]
            if min(lanes) < WIDTH:
                entries = code.binary(ADD, entries, code.shuffle(pending[update].value, neutral, lanes))
        code.store(entries, piece)


def update_lane_by_lane(code: Code, updates: Sequence[Pending], reserve: Callable[[Register], Register]) -> None:
    """Do all the updates of lane 0, then all of lane 1, and so on. `reserve` gives room on the stack for a vector."""

    def kept(vector: Register) -> Register:
        room = reserve(vector)
        code.store(vector, room)
        return room

    waiting = []
    for update in updates:
        positions = None
        if update.position.lanes > 1 and update.mask:  # a lane outside the mask leaves the first entry as it is
            positions = kept(code.select(update.mask, update.position, repeated(WHOLE, "0", WIDTH)))
        elif update.position.lanes > 1:
            positions = kept(update.position)
        waiting.append((update, positions, kept(_neutral_outside_mask(code, update))))
    before, again, after = code.label(), code.label(), code.label()
    code.add(f"br label %{before}", f"{before}:", f"br label %{again}", f"{again}:")
    lane = code.let(WHOLE, 1, f"phi i64 [0, %{before}], [%{again}.next, %{again}]")
    for update, positions, values in waiting:
        position = code.load(WHOLE, 1, code.address(positions, lane)) if positions else update.position
        value = code.load(REAL, 1, code.address(values, lane))
        update_entry(code, code.address(update.array, position), update.operation, value)
    code.add(f"%{again}.next = add {lane}, 1")
    code.jump(code.binary("icmp slt", lane, WIDTH - 1), again, after)
    code.add(f"{after}:")


def _neutral_outside_mask(code: Code, update: Pending) -> Register:
    if update.mask is None:
        return update.value
    return code.select(update.mask, update.value, repeated(REAL, _NEUTRAL[update.operation], WIDTH))


def _lanes_reached(code: Code, updates: Sequence[Pending]) -> Register | None:
    """Find the lanes in which any of the updates happens. None stands for all."""
    masks = [update.mask for update in updates if update.mask]
    if len(masks) < len(updates):
        return None
    return reduce(partial(code.binary, "or"), masks) if masks else repeated(TRUTH, "false", WIDTH)


def _interleaved(code: Code, columns: Sequence[Register]) -> Register:
    """Make one vector of lane 0 of each column, then lane 1 of each, and so on."""
    count = len(columns)
    if count == 1:
        return columns[0]
    while len(columns) > 1:  # join them end to end, two at a time
        pairs = zip_longest(columns[::2], columns[1::2])
        columns = [code.shuffle(a, b, range(2 * a.lanes)) for a, b in pairs]
    return code.shuffle(columns[0], None, (WIDTH * column + lane for lane in range(WIDTH) for column in range(count)))
