"""Write procedures as LLVM's text.

LLVM's optimizer takes several times as long as all the rest of compiling, so the three things that we need of it are
done here. A value is worked out once, in the outermost scope that is sure to need it. A value that does not change in
a loop is worked out before the loop. The `Interior` of a loop runs eight trips at a time, as its `VectorPlan` says, and
the other trips run one by one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from optbench.machine.interior import Interior, find_interior
from optbench.machine.llvm_text import PURE, Code, Module, Register, constant_vector, suffix_of, type_of
from optbench.machine.program import (
    INPUTS,
    Branch,
    Clear,
    CountedLoop,
    Instruction,
    Procedure,
    Read,
    Update,
    always_needed,
    portable_symbol,
    without_dead_code,
)
from optbench.machine.values import ARRAY, REAL, REAL_PAIR, TRUTH, WHOLE, WIDTH, Value, operands_first, select, whole
from optbench.machine.vector_plan import (
    Band,
    Pending,
    StridedGroup,
    VectorPlan,
    update_band,
    update_entry,
    update_lane_by_lane,
    update_stretch,
)

_SYSTEM_INTRINSICS = frozenset({"exp", "log", "log2", "log10", "sin", "cos", "pow"})


def lowered(procedures: Sequence[Procedure]) -> str:
    """Write the text of a module."""
    module = Module()
    lines = [line for procedure in procedures for line in _Writer(module, without_dead_code(procedure)).lines()]
    return "\n".join([*module.declarations, *lines, ""])


@dataclass(eq=False)
class _Scope:
    """A piece of code that runs as a whole, with the values that it has worked out."""

    parent: _Scope | None
    code: Code
    needed: set[Value]
    """What is needed whenever this scope runs."""
    eager: bool = False
    """Whether it takes any value that cannot fault, even one that may not be needed."""
    trips: _Trips | None = None
    """Set inside the body of a loop that runs in vectors."""
    mask: Register | None = None
    """There, the lanes for which this scope runs; None stands for all."""
    registers: dict[Value, Register] = field(default_factory=dict)
    vectors: dict[Value, Register] = field(default_factory=dict)
    """Numbers that have been spread over the lanes."""

    def outwards(self) -> Iterator[_Scope]:
        scope: _Scope | None = self
        while scope:
            yield scope
            scope = scope.parent

    def knows(self, value: Value) -> bool:
        return value in self.home(value).registers

    def home(self, value: Value) -> _Scope:
        scope = self
        while value not in scope.registers and scope.parent:
            scope = scope.parent
        return scope

    def __getitem__(self, value: Value) -> Register:
        return self.home(value).registers[value]


@dataclass(eq=False)
class _Trips:
    """Eight trips of a loop that run together. The register of an affine number holds its first lane alone."""

    plan: VectorPlan
    before: _Scope
    pending: dict[object, Pending] = field(default_factory=dict)
    loaded: dict[StridedGroup, Register] = field(default_factory=dict)
    sides: dict[tuple[_Scope, Value, int], _Scope] = field(default_factory=dict)

    def slope(self, value: Value) -> int | None:
        """Give the step from lane to lane of an affine whole number."""
        affine = self.plan.affine(value) if value.kind == WHOLE else None
        return affine.slope if affine else None


class _Writer:
    def __init__(self, module: Module, procedure: Procedure) -> None:
        self.module, self.procedure = module, procedure
        self.lanes = WIDTH if procedure.on_vectors else 1
        self.frame = Code(module)
        self.top = _Scope(None, Code(module), always_needed(procedure.body, procedure.results))
        self.loops: list[CountedLoop] = []
        """The loops that are being written, from the outermost in."""

    def lines(self) -> list[str]:
        procedure, code = self.procedure, self.top.code
        for argument in procedure.arguments:
            self.top.registers[argument] = Register(f"%{argument.detail}", argument.kind, self.lanes)
        self._statements(procedure.body, self.top)
        results = [self._register(result, self.top) for result in procedure.results]
        returned = results[0] if results else Register("", "void")
        if len(results) == 2:
            returned = Register("poison", REAL_PAIR, self.lanes)
            for k, result in enumerate(results):
                returned = code.let(REAL_PAIR, self.lanes, f"insertvalue {returned}, {result}, {k}")
        arguments = ", ".join(str(self.top[argument]) for argument in procedure.arguments)
        head = f"define {returned.type} @{procedure.name}({arguments}) nounwind {{"
        return [head, *self.frame.lines, *code.lines, f"ret {returned}", "}"]

    def _reserve(self, like: Register) -> Register:
        return self.frame.let(ARRAY, 1, f"alloca {like.type}")

    # Statements

    def _statements(self, body: Sequence[Instruction], scope: _Scope) -> None:
        for statement in body:
            match statement:
                case Update() if scope.trips:
                    scope.trips.pending[statement] = self._pending(statement, scope, scope.trips)
                case Update():
                    array, position = (self._register(v, scope) for v in (statement.array, statement.position))
                    value = self._register(statement.value, scope)
                    update_entry(scope.code, scope.code.address(array, position), statement.operation, value)
                case Read():
                    scope.registers[statement.target] = self._load(statement.array, statement.position, scope)
                case Clear():
                    array, size = (self._register(v, scope) for v in (statement.array, statement.count * 8))
                    zero, volatile = Register("0", "i8"), Register("false", TRUTH)
                    scope.code.call("void", 1, "llvm.memset.p0.i64", array, zero, size, volatile)
                case CountedLoop():
                    self._loop(statement, scope)
                case Branch() if scope.trips:
                    self._masked_branch(statement, scope, scope.trips)
                case Branch():
                    self._branch(statement, scope)

    def _branch(self, branch: Branch, scope: _Scope) -> None:
        condition = self._register(branch.condition, scope)
        rooms = [self._reserve(Register("", target.kind, self.lanes)) for target in branch.targets]
        sides = [_Scope(scope, Code(self.module), always_needed(side.body, side.results)) for side in branch.sides]
        for side, inner in zip(branch.sides, sides, strict=True):
            self._statements(side.body, inner)
            for result, room in zip(side.results, rooms, strict=True):
                inner.code.store(self._register(result, inner), room)
        code = scope.code
        first, second, after = code.label(), code.label(), code.label()
        code.jump(condition, first, second)
        for label, inner in zip((first, second), sides, strict=True):
            code.add(f"{label}:", *inner.code.lines, f"br label %{after}")
        code.add(f"{after}:")
        for target, room in zip(branch.targets, rooms, strict=True):
            scope.registers[target] = code.load(target.kind, self.lanes, room)

    def _masked_branch(self, branch: Branch, scope: _Scope, trips: _Trips) -> None:
        """Run both sides, each for its own lanes. A later branch on the same condition reuses their values."""
        results = []
        for k, (side, condition) in enumerate(zip(branch.sides, (branch.condition, ~branch.condition), strict=True)):
            if (inner := trips.sides.get((scope, branch.condition, k))) is None:
                mask = self._vector(condition, scope)
                if scope.mask:
                    mask = scope.code.binary("and", scope.mask, mask)
                inner = trips.sides[scope, branch.condition, k] = _Scope(scope, scope.code, set(), False, trips, mask)
            inner.needed |= always_needed(side.body, side.results)
            self._statements(side.body, inner)
            results.append([self._vector(result, inner) for result in side.results])
        for target, if_true, if_false in zip(branch.targets, *results, strict=True):
            scope.registers[target] = scope.code.select(self._vector(branch.condition, scope), if_true, if_false)

    def _loop(self, loop: CountedLoop, scope: _Scope) -> None:
        count = self._register(loop.count, scope)
        before = _Scope(scope, Code(self.module), always_needed(loop.body), eager=True)
        code, counter = Code(self.module), self._reserve(count)
        begin, in_vectors, singly, after = (code.label() for _ in range(4))
        self.loops.append(loop)
        interior = find_interior(self.loops) if self.procedure.speed_matters else None
        next_trip = singly
        if interior and (plan := VectorPlan(interior.loop, before.needed)).worthwhile:
            code.enter(in_vectors)
            self._vector_trips(code, interior, _Trips(plan, before), counter)
            code.proceed_if(code.binary("icmp slt", code.load(WHOLE, 1, counter), count), after)
            if interior.margins:  # the interior may begin after any trip
                next_trip = in_vectors
        code.enter(singly)
        body = _Scope(before, code, before.needed, registers={loop.trip: code.load(WHOLE, 1, counter)})
        self._statements(loop.body, body)
        self.loops.pop()
        code.store(following := code.binary("add nuw nsw", body[loop.trip], 1), counter)
        code.jump(code.binary("icmp slt", following, count), next_trip, after)
        scope.code.store(Register("0", WHOLE), counter)
        scope.code.jump(scope.code.binary("icmp sgt", count, 0), begin, after)
        scope.code.add(f"{begin}:", *before.code.lines, *code.lines, f"{after}:")

    def _vector_trips(self, code: Code, interior: Interior, trips: _Trips, counter: Register) -> None:
        """Run eight trips at a time for as long as the next eight are in the interior."""
        loop, plan, again, after = interior.loop, trips.plan, code.label(), code.label()
        fits = (loop.trip < select(plan.valid, loop.count - (WIDTH - 1), whole(0))) & interior.includes(WIDTH)

        def go_on_or_leave() -> None:
            test = _Scope(trips.before, code, set(), registers={loop.trip: code.load(WHOLE, 1, counter)})
            code.jump(self._register(fits, test), again, after)

        go_on_or_leave()
        code.add(f"{again}:")
        body = _Scope(trips.before, code, plan.needed, True, trips, registers={loop.trip: code.load(WHOLE, 1, counter)})
        self._statements(loop.body, body)
        for updates in plan.vector_updates:
            if isinstance(updates, Band):
                update_band(code, updates, trips.pending)
            else:
                update_stretch(code, updates, trips.pending)
        if plan.lane_by_lane:
            update_lane_by_lane(code, [trips.pending[update] for update in plan.lane_by_lane], self._reserve)
        code.store(code.binary("add nuw nsw", body[loop.trip], WIDTH), counter)
        go_on_or_leave()
        code.add(f"{after}:")

    def _pending(self, update: Update, scope: _Scope, trips: _Trips) -> Pending:
        always_valid = scope.mask is None or update.array.op == "stack"
        one_entry = trips.slope(update.position) == 0 and always_valid
        if update in trips.plan.lane_by_lane and not one_entry:
            position = self._vector(update.position, scope)
        else:
            position = self._register(update.position, scope)
        array, value = self._register(update.array, scope), self._vector(update.value, scope)
        return Pending(array, position, update.operation, value, scope.mask)

    # Values

    def _register(self, wanted: Value, scope: _Scope) -> Register:
        """Work out a value, unless this scope or one around it has done so."""
        for value in operands_first([wanted], scope.knows):
            home = self._best_scope(value, scope)
            home.registers[value] = self._compute(value, home)
        return scope[wanted]

    def _best_scope(self, value: Value, scope: _Scope) -> _Scope:
        if not value.args:
            return self.top
        best = scope
        for outer in scope.outwards():
            if value in outer.needed or (outer.eager and not value.may_fault):
                best = outer
            if any(arg in outer.registers for arg in value.args):
                break
        return best

    def _vector(self, value: Value, scope: _Scope) -> Register:
        """Work out a value with all its lanes."""
        register = self._register(value, scope)
        if register.lanes > 1:
            return register
        if scope.trips is None:
            return scope.code.spread(register, WIDTH)
        home = scope.home(value)
        if home.trips is None:
            home = scope.trips.before
        if value not in home.vectors:
            vector = home.code.spread(register, WIDTH)
            if slope := scope.trips.slope(value):
                vector = home.code.binary("add", vector, constant_vector(WHOLE, (slope * k for k in range(WIDTH))))
            home.vectors[value] = vector
        return home.vectors[value]

    def _compute(self, value: Value, scope: _Scope) -> Register:
        """Write the instruction of a value whose operands are known."""
        code, trips = scope.code, scope.trips
        match value.op:
            case "constant":
                return Register(value.detail, value.kind)
            case "input":
                return code.load(value.kind, 1, code.address(Register(f"%{INPUTS}", ARRAY), value.detail))
            case "stack":
                aligned = ", align 64" if value.detail > 1 else ""
                return self.frame.let(ARRAY, 1, f"alloca [{value.detail} x double]{aligned}")
            case "table":
                name, entries = f"@table{next(self.module.numbers)}", ", ".join(f"i64 {k}" for k in value.detail)
                self.module.declarations[f"{name} = private constant [{len(value.detail)} x i64] [{entries}]"] = None
                return Register(name, ARRAY)
            case "load":
                return self._load(value.args[0], value.args[1], scope, value)
            case "sitofp" if trips and (slope := trips.slope(value.args[0])):  # few processors convert vectors
                first = code.spread(code.let(REAL, 1, f"sitofp {scope[value.args[0]]} to double"), WIDTH)
                return code.binary("fadd", first, constant_vector(REAL, (f"{slope * k}.0" for k in range(WIDTH))))
        args = [scope[arg] for arg in value.args]
        has_lanes = any(arg.lanes > 1 for arg in args)
        if trips and trips.slope(value) is None:
            has_lanes = has_lanes or any(trips.slope(arg) for arg in value.args)
        if has_lanes:
            args = [self._vector(arg, scope) for arg in value.args]
        return self._instruction(value, args, code)

    def _instruction(self, value: Value, args: list[Register], code: Code) -> Register:
        kind, lanes, name = value.kind, args[0].lanes, value.detail
        match value.op:
            case "select":
                return code.select(*args)
            case "fneg" | "freeze":
                return code.let(kind, lanes, f"{value.op} {args[0]}")
            case "sitofp" | "fptosi" | "bitcast":
                return code.let(kind, lanes, f"{value.op} {args[0]} to {type_of(kind, lanes)}")
            case "part":
                return code.let(kind, lanes, f"extractvalue {args[0]}, {name}")
            case "any":
                if lanes == 1:
                    return args[0]
                return code.call(TRUTH, 1, f"llvm.vector.reduce.or.{suffix_of(TRUTH, lanes)}", *args)
            case "portable":
                return code.call(kind, lanes, portable_symbol(name, lanes), *args, attributes=PURE)
            case "system" if name not in _SYSTEM_INTRINSICS:
                return code.call(kind, lanes, name, *args, attributes=PURE)
            case "system" | "intrinsic":
                return code.call(kind, lanes, f"llvm.{name}.{suffix_of(kind, lanes)}", *args)
        return code.binary(value.op, *args)

    def _load(self, array: Value, position: Value, scope: _Scope, load: Value | None = None) -> Register:
        code, trips = scope.code, scope.trips
        start, first = self._register(array, scope), self._register(position, scope)
        if trips is None:
            return code.load(REAL, first.lanes, code.address(start, first))
        if trips.slope(position) == 1:
            return code.load(REAL, WIDTH, code.address(start, first), scope.mask)
        if load is None or load not in trips.plan.shared_loads:
            return code.load(REAL, WIDTH, code.address(start, self._vector(position, scope)), scope.mask)
        group, column = trips.plan.shared_loads[load]
        lanes = WIDTH * group.slope
        if group not in trips.loaded:
            mask = None
            if group.slope - 1 not in group.columns:  # the end of the group may lie outside the array
                used = lanes - group.slope + max(group.columns) + 1
                mask = constant_vector(TRUTH, ["true"] * used + ["false"] * (lanes - used))
            trips.loaded[group] = code.load(REAL, lanes, code.address(code.address(start, first), -column), mask)
        return code.shuffle(trips.loaded[group], None, range(column, lanes, group.slope))
