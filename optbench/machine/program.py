"""Statements and procedures: the parts of a program that happen in an order."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from optbench.machine.values import Value, gather_into

SET, ADD, MULTIPLY = "set", "fadd", "fmul"

INPUTS = "inputs"
"""The name of the argument that points to the record of inputs."""

UNIT = "$unit"
"""Stands in a procedure's name for a prefix that no other module has."""


def portable_symbol(name: str, lanes: int) -> str:
    return f"optbench.{name}.{lanes}"


@dataclass(frozen=True, eq=False)
class Update:
    """Set array[position] to the value, add the value to it, or multiply it by the value."""

    array: Value
    position: Value
    operation: str
    value: Value


@dataclass(frozen=True, eq=False)
class Read:
    """Set a variable to array[position], for an array that the procedure changes."""

    target: Value
    array: Value
    position: Value


@dataclass(frozen=True, eq=False)
class Clear:
    """Set the first `count` entries of an array to zero. The count must not be negative."""

    array: Value
    count: Value


@dataclass(frozen=True, eq=False)
class CountedLoop:
    """Run the body with the variable `trip` set to 0, 1, ..., count - 1."""

    trip: Value
    count: Value
    body: Sequence[Instruction]


@dataclass(frozen=True, eq=False)
class Side:
    """One side of a branch."""

    body: Sequence[Instruction] = ()
    results: Sequence[Value] = ()


@dataclass(frozen=True, eq=False)
class Branch:
    """Run the first side if the condition holds, and else the second. Then set the variables to its results."""

    condition: Value
    sides: tuple[Side, Side]
    targets: Sequence[Value] = ()


Instruction = Update | Read | Clear | CountedLoop | Branch


@dataclass(frozen=True, eq=False)
class Procedure:
    """A function of machine code. It returns no real number, one or two."""

    name: str
    arguments: Sequence[Value]
    body: Sequence[Instruction]
    results: Sequence[Value] = ()
    on_vectors: bool = False
    """Whether each argument and result is a vector of lanes."""
    speed_matters: bool = True
    """Whether its loops are worth the time that it takes to compile them for vectors."""


def always_needed(body: Sequence[Instruction], results: Sequence[Value] = ()) -> set[Value]:
    """Find the values that are needed whenever the body runs, whatever its branches and loops do."""
    roots = list(results)
    for statement in body:
        match statement:
            case Update():
                roots += statement.position, statement.value
            case Read():
                roots.append(statement.position)
            case Clear() | CountedLoop():
                roots.append(statement.count)
            case Branch():
                roots.append(statement.condition)
    return gather_into(set(), roots)


def within_branches(body: Sequence[Instruction], guarded: bool = False) -> Iterator[tuple[Instruction, bool]]:
    """Yield the statements of a body and of its branches in order, each with whether a branch guards it."""
    for statement in body:
        yield statement, guarded
        if isinstance(statement, Branch):
            for side in statement.sides:
                yield from within_branches(side.body, True)


def without_dead_code(procedure: Procedure) -> Procedure:
    """Drop the statements that change neither a result nor an array of the caller."""
    live = gather_into(set(), procedure.results)
    while True:
        before = len(live)
        body = _live_statements(procedure.body, live)
        if len(live) == before:
            return replace(procedure, body=body)


def _live_statements(body: Sequence[Instruction], live: set[Value]) -> list[Instruction]:
    """Keep the statements that set something live, and add what they need to `live`."""
    kept: list[Instruction] = []
    for statement in reversed(body):
        match statement:
            case Update() if statement.array.op != "stack" or statement.array in live:
                gather_into(live, (statement.position, statement.value))
            case Clear() if statement.array.op != "stack" or statement.array in live:
                gather_into(live, (statement.count,))
            case Read() if statement.target in live:
                gather_into(live, (statement.array, statement.position))
            case CountedLoop() if inner := _live_statements(statement.body, live):
                gather_into(live, (statement.count,))
                statement = replace(statement, body=inner)
            case Branch() if branch := _live_branch(statement, live):
                statement = branch
            case _:
                continue
        kept.append(statement)
    return kept[::-1]


def _live_branch(branch: Branch, live: set[Value]) -> Branch | None:
    wanted = [k for k, target in enumerate(branch.targets) if target in live]
    sides = []
    for side in branch.sides:
        results = [side.results[k] for k in wanted]
        sides.append(Side(_live_statements(side.body, gather_into(live, results)), results))
    if not wanted and not any(side.body for side in sides):
        return None
    gather_into(live, (branch.condition,))
    return Branch(branch.condition, (sides[0], sides[1]), [branch.targets[k] for k in wanted])
