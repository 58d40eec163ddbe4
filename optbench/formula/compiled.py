"""A formula as machine code, and that code set up for one n."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from optbench.core import kernels
from optbench.core.problem import Vector
from optbench.formula import elementary
from optbench.formula.bounds import IndexRanges
from optbench.formula.differentiate import Program
from optbench.formula.inputs import Supplier, records, too_large
from optbench.formula.tree import Expr
from optbench.machine import native

_NOTHING = np.empty(0)


@dataclass(frozen=True)
class CompiledVariant:
    """The machine code of a formula, for one choice of tables."""

    addresses: Sequence[int]
    """Where the procedures are: for f, then for f and g if that was asked for, and last for filling any tables."""
    suppliers: Sequence[Supplier]
    tables: Sequence[Expr]


class Compiled:
    """A formula that is compiled when it is first needed. Another n needs new code only if other tables fit."""

    def __init__(self, f: Expr, gradient: Expr | None, lanes: bool, maths: str, derivatives: int = 1) -> None:
        """With 0 derivatives the code gives f, with 1 also the gradient, and with 2 only products with the Hessian."""
        self._f, self._gradient, self._derivatives = f, gradient, derivatives
        self._lanes, self._maths = lanes, maths
        self._variants: dict[frozenset[Expr], CompiledVariant] = {}
        self._tables: dict[frozenset[Expr], list[Expr]] = {}

    def variant(self, ranges: IndexRanges, untabulated: frozenset[Expr] = frozenset()) -> CompiledVariant:
        """Give the code for a ranges's n. The parts of a constant that gets no table may ask for tables in turn."""
        with native.LOCK:
            if refused := too_large(self._tables.get(untabulated, ()), ranges):
                return self.variant(ranges, untabulated | refused)
            if untabulated not in self._variants:
                program = Program(self._lanes, self._maths, untabulated)
                is_second = self._derivatives == 2
                procedures = [program.hessian_product(self._f, self._gradient) if is_second else program.value(self._f)]
                if self._derivatives == 1:
                    procedures.append(program.value_and_gradient(self._f, self._gradient))
                tables = self._tables[untabulated] = list(program.tables)
                if too_large(tables, ranges):
                    return self.variant(ranges, untabulated)
                if tables:
                    procedures.append(program.set_up())
                self._variants[untabulated] = CompiledVariant(
                    elementary.load(procedures), program.inputs.suppliers, tables
                )
            return self._variants[untabulated]

    def evaluator(self, ranges: IndexRanges) -> "Evaluator":
        return Evaluator(self.variant(ranges), ranges)


class Evaluator:
    """Machine code with its inputs for one n. Its addresses are valid for as long as it lives."""

    def __init__(self, variant: CompiledVariant, ranges: IndexRanges) -> None:
        self._n = ranges.n
        self._inputs = [supply(ranges) for supply in variant.suppliers]
        self._records = records(variant.addresses, self._inputs)
        start, step = self._records.ctypes.data, self._records.strides[0]
        self.value_address, self.address = start, start + step
        if variant.tables:
            kernels.evaluate(start + step * (len(self._records) - 1), _NOTHING, _NOTHING)

    def value(self, x: Vector) -> float:
        if len(x) != self._n:
            raise ValueError(f"x must have {self._n} components")
        return kernels.evaluate(self.value_address, x, _NOTHING)

    def hessian(self, x: Vector, v: Vector) -> Vector:
        """Return the Hessian at x times v, if that is what was compiled."""
        if not len(x) == len(v) == self._n:
            raise ValueError(f"x and v must have {self._n} components")
        self._inputs[0][:] = v
        kernels.evaluate(self.value_address, x, product := np.empty(self._n))
        return product

    def fg(self, x: Vector, g: Vector) -> float:
        if not len(x) == len(g) == self._n:
            raise ValueError(f"x and g must have {self._n} components")
        return kernels.evaluate(self.address, x, g)
