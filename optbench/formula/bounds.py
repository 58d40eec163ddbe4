"""Check every index that a formula will use at a given n, and all its integer arithmetic. Compiled code checks none."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from optbench.formula.constants import (
    Values,
    constant,
    integer,
    is_whole,
    needs_integers,
    splits_into_integers,
    truth,
)
from optbench.formula.tree import LOOPS, Expr
from optbench.support.errors import InputError

MOST_TERMS = 10**9
"""The most terms of one sum, counted over all trips of the sums around it."""

_CHUNK = 1 << 15
_LARGEST_INTEGER = 9.2e18
_LARGEST_EXACT = 2**53
"""Above this, not every whole number is a double."""


@dataclass
class IndexRanges:
    """What checking has found out about some formulas at one n."""

    n: int
    maths: str
    uses_x: bool = False
    terms: int = 0
    """The number of terms of all sums and products."""
    ranges: dict[str, range] = field(default_factory=dict)
    """For each name of an index, a range that holds all its values."""
    unusable: set[Expr] = field(default_factory=set)
    """The hoisted parts that have no value at this n, and that only empty sums and branches never taken would use."""

    def check(self, e: Expr, for_each_i: bool = False) -> None:
        """Check a formula. With `for_each_i`, it is that of component i, for i = 1, ..., n."""
        if for_each_i:
            self.widen("i", 1, self.n)
        for checker in _Checker(self, counts_only=True), _Checker(self, counts_only=False):
            if for_each_i:
                for first in range(1, self.n + 1, _CHUNK):
                    i = np.arange(first, min(first + _CHUNK, self.n + 1))
                    checker.visit(e, {"n": self.n, "i": i}, len(i), False)
            else:
                checker.visit(e, {"n": self.n}, 1, False)
        self.terms += checker.terms.total()

    def pruned(self, e: Expr) -> Expr:
        """Return a formula with zeros in place of its unusable parts, which compiled code must not work out."""
        if not self.unusable:
            return e
        return e.but("num", (), 0.0) if e in self.unusable else e.but(args=tuple(map(self.pruned, e.args)))

    def widen(self, index: str, least: int, greatest: int) -> None:
        known = self.ranges.get(index, range(least, greatest + 1))
        self.ranges[index] = range(min(known.start, least), max(known.stop, greatest + 1))

    def range_of(self, index: str) -> range:
        return self.ranges.get(index, range(0))


def is_hoisted(e: Expr, guarded: bool) -> bool:
    """Say whether compiled code works this out once, ahead of the loops, even if they turn out to be empty."""
    return not e.indices and (e.op in LOOPS or not guarded)


class _Checker:
    def __init__(self, ranges: IndexRanges, counts_only: bool) -> None:
        """With `counts_only`, it does not go through the innermost terms, and so refuses a huge sum at once."""
        self.ranges, self.counts_only = ranges, counts_only
        self.done: set[Expr] = set()
        self.terms: Counter[int] = Counter()

    def visit(self, e: Expr, values: Values, count: int, guarded: bool) -> None:
        """Check e at `count` combinations of the enclosing indices."""
        if not e.args or (self.counts_only and not e.has_loop):
            return
        if not is_hoisted(e, guarded):
            self._node(e, values, count, guarded)
        elif e not in self.done:
            try:
                self._node(e, {"n": self.ranges.n}, 1, False)
                self.done.add(e)
            except InputError:
                if count or e.op == "scan":
                    raise
                self.ranges.unusable.add(e)

    def _node(self, e: Expr, values: Values, count: int, guarded: bool) -> None:
        if e.op == "if":
            self._branches(e, values, count, guarded)
        elif e.op in LOOPS:
            for limit in e.args[1:3]:
                self.visit(limit, values, count, guarded)
            for inner, size in self._iterations(e, values, count):
                self.visit(e.args[0], inner, size, guarded)
        else:
            for arg in e.args:
                self.visit(arg, values, count, guarded)
            self._operation(e, values, count)

    def _operation(self, e: Expr, values: Values, count: int) -> None:
        if e.op == "item":
            self._item(e, values, count)
        elif e.op == "partial":
            self._whole(e.args[1], values, count, "limit")
        elif needs_integers(e):
            for arg in e.args:
                self._refuse_overflow(arg, values, count)
            if e.op == "mod":
                divisor = np.abs(integer(e.args[1], values))
                unusable = (divisor == 0) | (divisor > _LARGEST_EXACT)
                if (k := _first(unusable, count)) is not None:
                    raise e.args[1].error(f"the divisor of mod is zero or above 2^53 {_when(values, k)}")
        elif e.op == "mod" and not e.args[0].active:
            dividend = np.abs(constant(e.args[0], values, self.ranges.maths))
            if (k := _first(dividend > _LARGEST_EXACT, count)) is not None:
                raise _too_large(e.args[0], values, k, "2^53")

    def _branches(self, e: Expr, values: Values, count: int, guarded: bool) -> None:
        self.visit(e.args[0], values, count, guarded)
        for branch, wanted in (e.args[1], True), (e.args[2], False):
            taken = np.broadcast_to(self._may_be(e.args[0], wanted, values), count)
            self.visit(branch, _selected(values, taken), int(taken.sum()), True)

    def _may_be(self, condition: Expr, wanted: bool, values: Values) -> Any:
        """Find where a condition can have the wanted truth value, whatever x is. One that is undecided can."""
        if not condition.active:
            holds, fails = truth(condition, values, self.ranges.maths)
            return ~fails if wanted else ~holds
        if condition.op == "not":
            return self._may_be(condition.args[0], not wanted, values)
        if condition.op in ("and", "or"):
            parts = np.broadcast_arrays(*(self._may_be(arg, wanted, values) for arg in condition.args))
            needs_all = (condition.op == "and") == wanted
            return np.all(parts, axis=0) if needs_all else np.any(parts, axis=0)
        return True

    def _item(self, e: Expr, values: Values, count: int) -> None:
        if e.active:
            shape = (self.ranges.n,)
            self.ranges.uses_x |= count > 0
        else:
            shape = e.value.shape if len(e.args) == 2 else (e.value.numbers.size,)
        for arg, size in zip(e.args, shape, strict=True):
            index = self._whole(arg, values, count, "index")
            if (k := _first((index < 1) | (index > size), count)) is not None:
                raise e.error(f"the index is {index[k]} {_when(values, k)}, but must be from 1 to {size}")

    def _whole(self, e: Expr, values: Values, count: int, role: str) -> Any:
        if is_whole(e):
            self._refuse_overflow(e, values, count)
            return np.broadcast_to(integer(e, values), count)
        if splits_into_integers(e):
            parts = [self._whole(arg, values, count, role) for arg in e.args]
            return parts[0] - parts[1] if e.op == "-" else sum(parts)
        value = np.broadcast_to(constant(e, values, self.ranges.maths), count)
        is_broken = ~(np.abs(value) < _LARGEST_EXACT) | (value != np.floor(value))
        if (k := _first(is_broken, count)) is not None:
            raise e.error(
                f"the {role} must be a whole number, but this is {value[k]:g} {_when(values, k)}. "
                "Choose another n, or round with floor(...)"
            )
        return value.astype(np.int64)

    def _refuse_overflow(self, e: Expr, values: Values, count: int) -> int:
        """Check every step of a whole expression, and return a bound on its size."""
        if e.op == "index":
            indices = self.ranges.range_of(e.value)
            return max(abs(indices.start), abs(indices.stop))
        if not e.args:
            return self.ranges.n if e.op == "name" else abs(int(e.value))
        sizes = [self._refuse_overflow(arg, values, count) for arg in e.args]
        match e.op:
            case "*":
                bound = math.prod(sizes)
            case "^":
                bound = sizes[0] ** sizes[1]
            case _:
                bound = sum(sizes)
        if bound > _LARGEST_INTEGER:
            size = np.abs(constant(e, values, self.ranges.maths))
            if (k := _first(size > _LARGEST_INTEGER, count)) is not None:
                raise _too_large(e, values, k, "2^63")
        return min(bound, 2**63)

    def _iterations(self, e: Expr, values: Values, count: int) -> Iterator[tuple[Values, int]]:
        """Yield the values of all indices at the terms of a loop, a chunk at a time, with the size of the chunk."""
        first, last = (self._whole(limit, values, count, "limit") for limit in e.args[1:3])
        stride = int(e.args[3].value)
        rough_lengths = np.maximum(np.floor((last.astype(float) - first) / stride) + 1, 0)
        self.terms[id(e)] += int(rough_lengths.sum())
        if self.terms[id(e)] > MOST_TERMS:
            raise e.error(f"at n = {self.ranges.n} this has more than {MOST_TERMS:,} terms")
        if self.counts_only and not e.args[0].has_loop:
            return
        lengths = np.maximum((last - first) // stride + 1, 0)
        ends = np.cumsum(lengths)
        total = int(lengths.sum())
        for begin in range(0, max(total, 1), _CHUNK):
            flat = np.arange(begin, min(begin + _CHUNK, total))
            owner = np.searchsorted(ends, flat, side="right")
            index = first[owner] + stride * (flat - ends[owner] + lengths[owner])
            if total:
                self.ranges.widen(e.value, int(index.min()), int(index.max()))
            yield {**_selected(values, owner), e.value: index}, len(flat)


def _first(is_wrong: Any, count: int) -> int | None:
    """Find the first of `count` combinations of the indices at which something is wrong."""
    return int(is_wrong.argmax()) if count and is_wrong.any() else None


def _too_large(e: Expr, values: Values, k: int, limit: str) -> Exception:
    return e.error(
        f"this number is above {limit} {_when(values, k)}, which is too large to be exact. "
        "Take remainders earlier, as in mod(mod(i^2, n)^2, n)"
    )


def _selected(values: Values, which: Any) -> Values:
    return {name: value if name == "n" else value[which] for name, value in values.items()}


def _when(values: Values, k: int) -> str:
    return "when " + ", ".join(f"{name} = {value if name == 'n' else value[k]}" for name, value in values.items())
