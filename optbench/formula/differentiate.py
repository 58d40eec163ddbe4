"""Write the procedures for f and its gradient, by reverse-mode differentiation that keeps the written order.

Every loop body and branch is a block that works out its own values and then sweeps back over them. Where f is linear
in a sum, its weight is known beforehand and one loop gives both value and gradient. Otherwise the sweep runs the loop
a second time. Whatever depends on no index is worked out once, in the outermost block.

A sum adds its terms one by one from the first index up, and so does a chain of + and -: sum(a + b, ...) runs
f = (f + a) + b. With `lanes`, an outermost sum with none inside it goes strip by strip instead: see `strips`.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import reduce

from optbench.formula import operations
from optbench.formula.bounds import is_hoisted
from optbench.formula.chain_rule import Adjoint, factor_weight, joined, operand_weight
from optbench.formula.constants import is_whole, needs_integers, splits_into_integers
from optbench.formula.inputs import Inputs, deserves_table
from optbench.formula.strips import Strip
from optbench.formula.tangent import with_tangents
from optbench.formula.tree import COMPARISONS, OPPOSITE, Expr
from optbench.machine.program import (
    ADD,
    INPUTS,
    MULTIPLY,
    SET,
    UNIT,
    Branch,
    Clear,
    CountedLoop,
    Instruction,
    Procedure,
    Read,
    Side,
    Update,
)
from optbench.machine.values import (
    ARRAY,
    REAL,
    WHOLE,
    Value,
    argument,
    clamped,
    make,
    real,
    select,
    stack_array,
    to_real,
    to_whole,
    variable,
    whole,
)

X, G = argument("x", ARRAY), argument("g", ARRAY)
_ARGUMENTS = (argument(INPUTS, ARRAY), X, G)
_FIRST = whole(0)


@dataclass
class Program:
    """Writes the procedures of one problem. Each is `double procedure(inputs, double *x, double *g)`."""

    lanes: bool
    maths: str
    untabulated: frozenset[Expr] = frozenset()
    """The constants that may not have a table."""
    inputs: Inputs = field(default_factory=Inputs)
    tables: dict[Expr, list[str]] = field(default_factory=dict)
    """The constants that have one, each with its indices from the slowest to the fastest."""
    is_differentiated_twice: bool = False

    def value(self, f: Expr) -> Procedure:
        """Write the procedure that returns f, and does not touch g."""
        top = _Block(self)
        return Procedure(f"{UNIT}.f", _ARGUMENTS, top.statements, [top.total_of(f, None)])

    def value_and_gradient(self, f: Expr, gradient: Expr | None) -> Procedure:
        """Write the procedure that also fills g. A given gradient is the formula of component i."""
        top, n = _Block(self), self.inputs.n()
        if gradient is None:
            top.clearing = Clear(G, n)
            top.emit(top.clearing)
            value = top.total_of(f, Adjoint(real(1.0)))
            top.sweep()
        else:
            value, k = top.total_of(f, None), variable(WHOLE)
            body = _Block(self, top, {"i": k + 1})
            body.emit(Update(G, k, SET, body.value(gradient)))
            top.emit(CountedLoop(k, n, body.statements))
        return Procedure(f"{UNIT}.fg", _ARGUMENTS, top.statements, [value])

    def hessian_product(self, f: Expr, gradient: Expr | None) -> Procedure:
        """Write the procedure that sets g to the Hessian at x times the first of the inputs."""
        self.is_differentiated_twice = True
        tangents = {X: self.inputs.vector("v"), G: G}
        return with_tangents(self.value_and_gradient(f, gradient), f"{UNIT}.hv", tangents, self.inputs.twin)

    def set_up(self) -> Procedure:
        """Write the procedure that fills the tables which the others read."""
        top = _Block(self, fills_tables=True)
        for e, names in self.tables.items():
            trips = {name: variable(WHOLE) for name in names}
            body = _Block(self, top, {name: self.inputs.least(name) + trip for name, trip in trips.items()})
            body.emit(Update(self.inputs.table(e), body.table_position(e), SET, body.value(e)))
            statements = body.statements
            for name, trip in reversed(trips.items()):
                statements = [CountedLoop(trip, self.inputs.width(name), statements)]
            top.emit(*statements)
        return Procedure(f"{UNIT}.set_up", _ARGUMENTS, top.statements, [real(0.0)], speed_matters=False)


class _Block:
    def __init__(
        self,
        program: Program,
        parent: _Block | None = None,
        indices: dict[str, Value] | None = None,
        is_branch: bool = False,
        fills_tables: bool = False,
    ) -> None:
        self.program, self.inputs = program, program.inputs
        self.top: _Block = parent.top if parent else self
        self.indices: dict[str, Value] = (parent.indices if parent else {}) | (indices or {})
        self.guarded: bool = is_branch or (parent is not None and parent.guarded)
        self.fills_tables: bool = parent.fills_tables if parent else fills_tables
        """A table also has entries that are never read. Their indices and limits were not checked, and are clamped."""
        self.strip: Strip | None = parent.strip if parent else None
        self.statements: list[Instruction] = []
        self.values: dict[Expr, Value] = {}
        """In the order in which they were worked out."""
        self.weights: dict[Expr, list[Adjoint | Value]] = {}
        """The parts of df / d(expression). A `Value` among them is a total that inner blocks add to."""
        self.shared: dict[Expr, Value] = {}
        """Those totals, in the outermost block."""
        self.clearing: Clear | None = None
        """In the outermost block, the statement that clears g, for as long as nothing has been added to g."""
        self.zero_factors: dict[Expr, tuple[Value, Value, Value]] = {}
        """For a product: the number of its zero factors, the product of the others, and the sum of those zeros."""

    def emit(self, *statements: Instruction) -> None:
        self.statements += statements

    def _new_total(self, start: float = 0.0) -> Value:
        total = stack_array(1)
        self.emit(Update(total, _FIRST, SET, real(start)))
        return total

    def _add(self, total: Value, value: Value) -> None:
        self.emit(self.strip.add_to_total(total, value) if self.strip else Update(total, _FIRST, ADD, value))

    def _read(self, array: Value, position: Value = _FIRST) -> Value:
        target = variable(REAL)
        self.emit(Read(target, array, position))
        return target

    def _outside(self, e: Expr) -> bool:
        return self is not self.top and is_hoisted(e, self.guarded)

    # Values

    def value(self, e: Expr) -> Value:
        if e.op == "num":
            return self.inputs.parameter(e) if e.parameter else real(e.value)
        if self._outside(e):
            return self.top.value(e)
        if e not in self.values:
            self.values[e] = self._from_table(e) if self._has_table(e) else self._work_out(e)
        return self.values[e]

    def _work_out(self, e: Expr) -> Value:
        match e.op:
            case "name" | "index" | "size":
                return to_real(self.whole(e))
            case "mod" if needs_integers(e):
                return to_real(self.whole(e))
            case "item":
                return (X if e.active else self.inputs.data(e))[self._position(e)]
            case "sum" | "if":
                return self._compound(e, None)
            case "prod":
                return self._product(e)
            case "scan":
                return self._scan(e)
            case "partial":
                return self._read(self.value(e.args[0]), self._terms_up_to(e.args[0], self.whole(e.args[1])))
        return operations.apply(e, [self.value(arg) for arg in e.args], self.program.maths)

    def whole(self, e: Expr) -> Value:
        """Work out an index or a limit in integers. `bounds` has checked that it is one."""
        match e.op:
            case "num":
                return whole(int(e.value) if abs(e.value) < 2**63 else 0)
            case "name":
                return self.inputs.n()
            case "index":
                return self.indices[e.value]
            case "size":
                return self.inputs.parameter(e)
        if splits_into_integers(e) or (is_whole(e) and not self._has_table(e)):
            return operations.apply(e, [self.whole(arg) for arg in e.args], self.program.maths)
        return to_whole(self.value(e))

    def _position(self, item: Expr) -> Value:
        position = self.whole(item.args[0]) - 1
        if len(item.args) == 2:
            position = position * self.inputs.columns(item) + (self.whole(item.args[1]) - 1)
        return clamped(position, 0, self.inputs.entries(item) - 1) if self.fills_tables else position

    def _truth(self, condition: Expr) -> tuple[Value, Value]:
        """Work out whether a condition holds and whether it fails. A comparison with NaN does neither."""
        if condition.op in COMPARISONS:
            a, b = map(self.whole if needs_integers(condition) else self.value, condition.args)
            return a.compare(condition.op, b), a.compare(OPPOSITE[condition.op], b)
        holding, failing = zip(*map(self._truth, condition.args), strict=True)
        if condition.op == "not":
            return failing[0], holding[0]
        if condition.op == "and":
            return reduce(operator.and_, holding), reduce(operator.or_, failing)
        return reduce(operator.or_, holding), reduce(operator.and_, failing)

    def _has_table(self, e: Expr) -> bool:
        return not self.fills_tables and deserves_table(e) and e not in self.program.untabulated

    def _from_table(self, e: Expr) -> Value:
        self.program.tables.setdefault(e, [name for name in self.indices if name in e.indices])
        return self.inputs.table(e)[self.table_position(e)]

    def table_position(self, e: Expr) -> Value:
        position = _FIRST
        for name in self.program.tables[e]:
            step = self.indices[name] - self.inputs.least(name)
            position = step if position is _FIRST else position * self.inputs.width(name) + step
        return position

    # Values with a known weight in f. A weight of None asks for no gradient.

    def total_of(self, f: Expr, weight: Adjoint | None) -> Value:
        total = self._new_total()
        self._accumulate(f, total, weight)
        return self._read(total)

    def _weighted(self, e: Expr, weight: Adjoint | None) -> Value:
        """Work out e, and send the weight times its gradient on the way into g."""
        if weight is None or not e.active:
            return self.value(e)
        if not self._outside(e) and e not in self.values:
            if e.op in ("sum", "if"):
                return self._compound(e, weight)
            if (weights := self._linear(e, weight)) is not None:
                args = [self._weighted(arg, w) for arg, w in zip(e.args, weights, strict=True)]
                return operations.apply(e, args, self.program.maths)
        value = self.value(e)
        self._add_weight(e, weight)
        return value

    def _linear(self, e: Expr, weight: Adjoint) -> list[Adjoint | None] | None:
        """Give the weights of the operands, if they do not depend on x."""
        w = weight.value
        match e.op:
            case "+" | "term":
                return [weight] * len(e.args)
            case "-":
                return [weight, weight.scaled_to(-w)]
            case "neg":
                return [weight.scaled_to(-w)]
            case "*" if not e.args[0].active:
                return [None, factor_weight(weight, self.value(e.args[0]))]
            case "*" if not e.args[1].active:
                return [factor_weight(weight, self.value(e.args[1])), None]
            case "/" if not e.args[1].active:
                return [weight.scaled_to(w / self.value(e.args[1])), None]
        return None

    def _accumulate(self, e: Expr, total: Value, weight: Adjoint | None) -> None:
        """Add e to a total, term by term."""
        if e.op in ("+", "-"):
            left, right = e.args
            self._accumulate(left, total, weight)
            if e.op == "-":
                self._add(total, -self._weighted(right, weight and weight.scaled_to(-weight.value)))
            elif right.op == "sum":
                self._accumulate(right, total, weight)
            else:
                self._add(total, self._weighted(right, weight))
        elif e.op == "sum" and not self._outside(e):
            self._loop(e, lambda body: body._accumulate(e.args[0], total, weight))
        else:
            self._add(total, self._weighted(e, weight))

    def _compound(self, e: Expr, weight: Adjoint | None) -> Value:
        if e.op == "sum":
            total = self._new_total()
            self._loop(e, lambda body: body._accumulate(e.args[0], total, weight))
            return self._read(total)
        holds, fails = self._truth(e.args[0])
        sides = []
        for branch in e.args[1:]:
            body = _Block(self.program, self, is_branch=True)
            value = body._weighted(branch, weight)
            body.sweep()
            sides.append(Side(body.statements, [value]))
        result = variable(REAL)
        self.emit(Branch(holds, (sides[0], sides[1]), [result]))
        is_always_decided = e.args[0].op in COMPARISONS and all(map(is_whole, e.args[0].args))
        return result if is_always_decided else select(holds | fails, result, math.nan)

    def _loop(self, e: Expr, fill: Callable[[_Block], object], backwards: bool = False) -> None:
        first, last, stride = self.whole(e.args[1]), self.whole(e.args[2]), int(e.args[3].value)
        if backwards:
            first, last, stride = last, first, -stride
        if self.fills_tables:
            least = self.inputs.least(e.value)
            beyond = least + self.inputs.width(e.value)
            first, last = clamped(first, least, beyond), clamped(last, least - 1, beyond - 1)
        distance = last - first if stride > 0 else first - last
        count = distance + 1 if abs(stride) == 1 else make("sdiv", WHOLE, distance + stride, whole(stride))
        strip = Strip(e) if self.program.lanes and self is self.top and Strip.suits(e) else None
        trip = strip.trip if strip else variable(WHOLE)
        body = _Block(self.program, self, {e.value: first + trip * stride})
        body.strip, clearing = strip, self.clearing
        fill(body)
        body.sweep()
        if strip and clearing and (block := strip.own_components()):  # if the blocks fill g, that saves a pass over it
            self.statements.remove(clearing)
            self.emit(Clear(G, select(clearing.count.equals(count * len(block)), 0, clearing.count)))
            body.statements[:0] = (Update(G, position, SET, real(0.0)) for position in block)
        if strip:
            self.emit(*strip.loop(count, body.statements, G, self.inputs.n()))
        else:
            self.emit(CountedLoop(trip, count, body.statements))

    def _product(self, e: Expr) -> Value:
        product, zeros, others = self._new_total(1.0), self._new_total(), self._new_total(1.0)
        zero_sum = self._new_total()

        def factor(body: _Block) -> None:
            u = body.value(e.args[0])
            body.emit(
                Update(product, _FIRST, MULTIPLY, u),
                Update(zeros, _FIRST, ADD, select(u.equals(0.0), 1.0, 0.0)),
                Update(zero_sum, _FIRST, ADD, select(u.equals(0.0), u, 0.0)),
                Update(others, _FIRST, MULTIPLY, select(u.equals(0.0), 1.0, u)),
            )

        self._loop(e, factor)
        self.zero_factors[e] = self._read(zeros), self._read(others), self._read(zero_sum)
        return self._read(product)

    def _terms_up_to(self, scan: Expr, index: Value) -> Value:
        """Count the terms that a running sum has once it includes this index."""
        count = (index - self.top.whole(scan.args[1])) * int(scan.args[3].value) + 1
        return select(count < 0, 0, count)

    def _scan(self, e: Expr) -> Value:
        """Fill and return the array of a running sum. Its first entry stays zero."""
        sums, total = self.inputs.running_sums(e, "sums"), self._new_total()

        def term(body: _Block) -> None:
            body._add(total, body.value(e.args[0]))
            body.emit(Update(sums, self._terms_up_to(e, body.indices[e.value]), SET, body._read(total)))

        self._loop(e, term)
        return sums

    # The sweep back

    def _add_weight(self, e: Expr, weight: Adjoint) -> None:
        if not e.active:
            return
        if not self._outside(e):
            self.weights.setdefault(e, []).append(weight)
            return
        if e not in self.top.shared:
            self.top.shared[e] = self.top._new_total()
            self.top.weights.setdefault(e, []).append(self.top.shared[e])
        self._add(self.top.shared[e], weight.value)

    def _gathered(self, total: Value) -> Adjoint:
        """Read a total of weights. If it is zero, no block may have used the node."""
        value = self._read(total)
        return Adjoint(value, may_be_infinite=True, unused=value.equals(0.0))

    def sweep(self) -> None:
        for e in reversed(list(self.values)):
            if e.op == "scan" and e in self.shared:
                self._sweep_scan(e)
            elif e in self.weights:
                parts = [self._gathered(part) if isinstance(part, Value) else part for part in self.weights.pop(e)]
                self._pass_on(e, joined(parts))

    def _pass_on(self, e: Expr, weight: Adjoint) -> None:
        match e.op:
            case "item":
                self.top.clearing, position = None, self._position(e)
                if self.strip:
                    self.emit(self.strip.add_to_gradient(G, e, position, weight.value, self.guarded))
                else:
                    self.emit(Update(G, position, ADD, weight.value))
            case "sum" | "if":
                self._compound(e, weight)
            case "prod":
                self._sweep_product(e, weight)
            case "partial":
                scan, index = e.args
                weights = self.top._scan_weights(scan)
                self.emit(Update(weights, self._terms_up_to(scan, self.whole(index)), ADD, weight.value))
            case _:
                args = [self.value(arg) for arg in e.args]
                for k, arg in enumerate(e.args):
                    if arg.active:
                        self._add_weight(arg, operand_weight(e, k, weight, self.values[e], args, self.program.maths))

    def _sweep_product(self, e: Expr, weight: Adjoint) -> None:
        zeros, nonzero_factors, zero_sum = self.zero_factors[e]

        def factor(body: _Block) -> None:
            u = body.value(e.args[0])
            beside_a_zero = real(0.0)
            if self.program.is_differentiated_twice:  # it is zero too, but its derivative is not
                beside_a_zero = select(zeros.equals(2.0), nonzero_factors * (zero_sum - u), 0.0)
            others = select(
                u.equals(0.0), select(zeros.equals(1.0), nonzero_factors, beside_a_zero), self.values[e] / u
            )
            body._add_weight(e.args[0], factor_weight(weight, others))

        self._loop(e, factor)

    def _scan_weights(self, scan: Expr) -> Value:
        """Give the array for the weights of all the partial sums of a running sum."""
        if scan not in self.shared:
            self.shared[scan] = self.inputs.running_sums(scan, "weights")
            self.emit(Clear(self.shared[scan], self._terms_up_to(scan, self.whole(scan.args[2])) + 1))
        return self.shared[scan]

    def _sweep_scan(self, e: Expr) -> None:
        """A term's weight is the sum of the weights of all the partial sums that hold it."""
        total = self._new_total()

        def term(body: _Block) -> None:
            body._add(total, body._read(self.shared[e], self._terms_up_to(e, body.indices[e.value])))
            body._weighted(e.args[0], body._gathered(total))

        self._loop(e, term, backwards=True)
