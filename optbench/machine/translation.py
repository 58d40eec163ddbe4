"""Translate a function in a small part of Python into LLVM's text.

The function may use floats, ints, bools, lanes, arrays of doubles, and tuples of these; assignments, `if`, `while`,
`for` over a range, `continue` and `return`; the constants of its module; the primitives; and other such functions,
which are written out where they are called. A variable keeps the type of its first value.

The result is Python's, bit for bit, except that
- nothing is raised: a division by zero gives an infinity or NaN, and no index is checked;
- an int has 64 bits and wraps round, and the operands of `//`, `%` and `>>` count as unsigned.
"""

from __future__ import annotations

import ast
import builtins
from collections import ChainMap
from collections.abc import Callable, Sequence
from functools import cache, reduce
from pathlib import Path
from types import BuiltinFunctionType, FunctionType
from typing import Any

from optbench.machine.llvm_text import Code, Register, constant
from optbench.machine.primitives import EMITTERS, STAND_INS, Held, KernelArray
from optbench.machine.values import ARRAY, REAL, TRUTH, WHOLE

_REAL_OPERATIONS = {ast.Add: "fadd", ast.Sub: "fsub", ast.Mult: "fmul", ast.Div: "fdiv"}
_WHOLE_OPERATIONS = {
    ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.FloorDiv: "udiv", ast.Mod: "urem",
    ast.LShift: "shl", ast.RShift: "lshr", ast.BitXor: "xor", ast.BitAnd: "and",
}  # fmt: skip
_RELATIONS = {ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">=", ast.Eq: "==", ast.NotEq: "!="}


def translated_call(function: Any, arguments: Sequence[Held], code: Code, frame: Code) -> Held:
    """Add a call to the code and return its result. `frame` gets the lines that must begin the procedure."""
    function = STAND_INS.get(function, function)
    if function in EMITTERS:
        return EMITTERS[function](code, *arguments)
    if isinstance(function, BuiltinFunctionType):  # a kernel carries the function that it was made from
        function = vars(function.__self__)["__wrapped__"]
    return _Call(function, code, frame).write(arguments)


@cache
def _definitions(file: str) -> dict[str, ast.FunctionDef]:
    return {node.name: node for node in ast.parse(Path(file).read_bytes()).body if isinstance(node, ast.FunctionDef)}


def _each(action: Callable[..., Any], *helds: Held) -> Held:
    """Apply an action to the registers that stand at the same place in things of the same structure."""
    if isinstance(helds[0], Register):
        return action(*helds)
    parts = [_each(action, *items) for items in zip(*helds, strict=True)]
    return KernelArray(*parts) if isinstance(helds[0], KernelArray) else tuple(parts)


class _Variable:
    """Room on the stack, which LLVM later replaces by registers."""

    def __init__(self, code: Code, frame: Code) -> None:
        self.code, self.frame = code, frame
        self.first: Held = None

    def set(self, held: Held) -> None:
        if self.first is None:
            self.first, self.rooms = held, _each(lambda like: self.frame.let(ARRAY, 1, f"alloca {like.type}"), held)
        _each(self._store, held, self.first, self.rooms)

    def _store(self, register: Register, first: Register, room: Register) -> None:
        if register.type != first.type:
            raise TypeError(f"a variable that held a {first.type} is given a {register.type}")
        self.code.store(register, room)

    def get(self) -> Held:
        if self.first is None:
            return None
        return _each(lambda first, room: self.code.load(first.kind, first.lanes, room), self.first, self.rooms)


class _Call:
    """One call of a function, written out in full."""

    def __init__(self, function: FunctionType, code: Code, frame: Code) -> None:
        self.function, self.code, self.frame = function, code, frame
        self.variables: dict[str, _Variable] = {}
        self.result, self.end = _Variable(code, frame), code.label()
        self.loops: list[str] = []
        """Where `continue` goes, for each loop that is open."""

    def write(self, arguments: Sequence[Held]) -> Held:
        definition = _definitions(self.function.__code__.co_filename)[self.function.__name__]
        for parameter, argument in zip(definition.args.args, arguments, strict=True):
            self._assign(ast.Name(parameter.arg), argument)
        self._statements(definition.body)
        self.code.enter(self.end)
        return self.result.get()

    def _refusal(self, node: ast.AST) -> TypeError:
        return TypeError(f"{self.function.__name__} cannot be compiled, because of: {ast.unparse(node)}")

    # Statements

    def _statements(self, body: Sequence[ast.stmt]) -> None:
        for statement in body:
            match statement:
                case ast.Expr(ast.Constant(str())):
                    pass
                case ast.Expr(call):
                    self._value(call)
                case ast.Assign(targets, value):
                    held = self._value(value)
                    for target in targets:
                        self._assign(target, held)
                case ast.AugAssign(target, operator, value):
                    self._assign(target, self._value(ast.BinOp(target, operator, value)))
                case ast.If(test, body, otherwise):
                    self._branch(self._truth(test), self._statements, body, otherwise)
                case ast.While(test, body, []):
                    self._loop(test, body)
                case ast.For(target, ast.Call(ast.Name("range"), limits), body, []):
                    self._range(target, limits, body)
                case ast.Continue():
                    self._leave_for(self.loops[-1])
                case ast.Return(ast.expr() as value):
                    self.result.set(self._value(value))
                    self._leave_for(self.end)
                case _:
                    raise self._refusal(statement)

    def _assign(self, target: ast.expr, held: Held) -> None:
        match target:
            case ast.Name(name):
                self.variables.setdefault(name, _Variable(self.code, self.frame)).set(held)
            case ast.Tuple(targets):
                for inner, part in zip(targets, held, strict=True):
                    self._assign(inner, part)
            case ast.Subscript(vector, index):
                address = self.code.address(self._value(vector).data, self._value(index))
                self.code.store(_as_real(self.code, held), address)
            case _:
                raise self._refusal(target)

    def _leave_for(self, label: str) -> None:
        self.code.add(f"br label %{label}", f"{self.code.label()}:")  # what follows is never reached

    def _branch(self, condition: Register, write: Callable[[Any], object], if_true: object, if_false: object) -> None:
        first, second, after = self.code.label(), self.code.label(), self.code.label()
        self.code.jump(condition, first, second)
        for label, side in (first, if_true), (second, if_false):
            self.code.add(f"{label}:")
            write(side)
            self.code.add(f"br label %{after}")
        self.code.add(f"{after}:")

    def _loop(self, test: ast.expr, body: Sequence[ast.stmt]) -> None:
        again, inside, after = self.code.label(), self.code.label(), self.code.label()
        self.code.enter(again)
        self.code.jump(self._truth(test), inside, after)
        self.code.add(f"{inside}:")
        self.loops.append(again)
        self._statements(body)
        self.code.add(f"br label %{self.loops.pop()}", f"{after}:")

    def _range(self, target: ast.expr, limits: list[ast.expr], body: Sequence[ast.stmt]) -> None:
        """Write a `for` as a `while` over a hidden counter. The step must be a constant."""
        start, stop = limits[:2] if len(limits) > 1 else (ast.Constant(0), limits[0])
        step = self._fixed(limits[2]) if len(limits) == 3 else 1
        counter, end = ast.Name(f"{self.code.label()} counter"), ast.Name(f"{self.code.label()} end")
        self._statements([ast.Assign([counter], start), ast.Assign([end], stop)])
        test = ast.Compare(counter, [ast.Lt() if step > 0 else ast.Gt()], [end])
        self._loop(test, [ast.Assign([target], counter), ast.AugAssign(counter, ast.Add(), ast.Constant(step)), *body])

    # Expressions

    def _fixed(self, node: ast.expr) -> Any:
        """Give the Python object that a constant, or a name from outside the function, stands for."""
        match node:
            case ast.Constant(value):
                return value
            case ast.UnaryOp(ast.USub(), operand):
                return -self._fixed(operand)
            case ast.Attribute(owner, name):
                return getattr(self._fixed(owner), name)
            case ast.Name(name) if name not in self.variables:
                return ChainMap(self.function.__globals__, vars(builtins))[name]
        raise self._refusal(node)

    def _value(self, node: ast.expr) -> Held:
        code = self.code
        match node:
            case ast.Name(name) if name in self.variables:
                return self.variables[name].get()
            case ast.Tuple(items):
                return tuple(map(self._value, items))
            case ast.Call(function, arguments, []):
                return translated_call(self._fixed(function), list(map(self._value, arguments)), code, self.frame)
            case ast.Subscript(whole, part):
                return self._part(self._value(whole), part)
            case ast.IfExp(test, if_true, if_false):
                chosen = _Variable(code, self.frame)
                self._branch(self._truth(test), lambda side: chosen.set(self._value(side)), if_true, if_false)
                return chosen.get()
            case ast.BoolOp() | ast.Compare() | ast.UnaryOp(ast.Not()):
                return self._truth(node)
            case ast.UnaryOp(ast.USub(), operand):
                a = self._value(operand)
                return code.let(REAL, a.lanes, f"fneg {a}") if a.kind == REAL else code.binary("mul", a, -1)
            case ast.BinOp(left, operator, right):
                a, b = _alike(code, self._value(left), self._value(right))
                if operation := (_REAL_OPERATIONS if a.kind == REAL else _WHOLE_OPERATIONS).get(type(operator)):
                    return code.binary(operation, a, b)
                raise self._refusal(node)
        return constant(self._fixed(node))

    def _truth(self, node: ast.expr) -> Register:
        """Work out a condition. As in Python, `and` and `or` stop at the first operand that decides."""
        code = self.code
        match node:
            case ast.UnaryOp(ast.Not(), operand):
                return code.binary("xor", self._truth(operand), constant(True))
            case ast.BoolOp(operator, [first, *others]):
                rest = ast.BoolOp(operator, others) if len(others) > 1 else others[0]
                sides = (rest, ast.Constant(False)) if isinstance(operator, ast.And) else (ast.Constant(True), rest)
                outcome = _Variable(code, self.frame)
                self._branch(self._truth(first), lambda side: outcome.set(self._truth(side)), *sides)
                return outcome.get()
            case ast.Compare(left, operators, others):
                operands = [self._value(operand) for operand in (left, *others)]
                tests = [
                    code.compare(_RELATIONS[type(operator)], *_alike(code, a, b))
                    for operator, a, b in zip(operators, operands, operands[1:], strict=False)
                ]
                return reduce(lambda a, b: code.binary("and", a, b), tests)
        held = self._value(node)
        return held if held.kind == TRUTH else code.compare("!=", *_alike(code, held, constant(0)))

    def _part(self, whole: Held, part: ast.expr) -> Held:
        """Take a lane, an item of a tuple, an entry of a vector, a row of a matrix, or a slice of an array."""
        code = self.code
        if isinstance(whole, Register):
            return code.let(REAL, 1, f"extractelement {whole}, {self._value(part)}")
        if not isinstance(whole, KernelArray):
            return whole[self._fixed(part)]
        length, *row = whole.shape

        def address(index: Register) -> Register:
            return code.address(whole.data, code.binary("mul", index, row[0]) if row else index)

        match part:
            case ast.Slice(lower, upper, None):
                first = self._value(lower) if lower else constant(0)
                return KernelArray(
                    address(first), (code.binary("sub", self._value(upper) if upper else length, first), *row)
                )
        start = address(self._value(part))
        return KernelArray(start, tuple(row)) if row else code.load(REAL, 1, start)


def _as_real(code: Code, number: Register) -> Register:
    return code.let(REAL, 1, f"sitofp {number} to {REAL}") if number.kind == WHOLE else number


def _alike(code: Code, a: Register, b: Register) -> tuple[Register, Register]:
    """Give two operands one type: an int beside a float becomes a float, and a float beside lanes fills all lanes."""
    if REAL in (a.kind, b.kind):
        a, b = _as_real(code, a), _as_real(code, b)
    if a.lanes < b.lanes:
        a = code.spread(a, b.lanes)
    elif b.lanes < a.lanes:
        b = code.spread(b, a.lanes)
    return a, b
