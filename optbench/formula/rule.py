"""A formula of a method: its text, the names that it may use, and the Python function that it becomes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields
from functools import cache, cached_property, partial
from typing import Any

from optbench.formula.constants import constant
from optbench.formula.elementary import ELEMENTARY, elementary
from optbench.formula.resolve import Definition, Language, resolve
from optbench.formula.rule_code import Writer
from optbench.formula.rule_matrix import MatrixWriter
from optbench.formula.rule_names import (
    CONDITION_KINDS,
    FUNCTIONS,
    LAST_TRIAL,
    OLDER,
    RESERVED,
    STATE_NAMES,
    TRIAL,
    WINDOWS,
    Shape,
    advice,
    advice_for_equations,
    names_of,
    shape,
)
from optbench.formula.tree import Expr, FormulaText


@dataclass(frozen=True)
class Variable:
    """A number or a vector that a method carries from step to step."""

    name: str
    start: FormulaText
    next: FormulaText
    """The value after each step. It sees the new values of the variables that are written above it."""
    reset: bool = False
    """If true, a restart takes the variable back to `start`."""


@dataclass(frozen=True)
class Scope:
    """The names that a formula sees beside those of the state."""

    where: tuple[Definition, ...] = ()
    variables: tuple[Variable, ...] = ()
    betas: tuple[tuple[str, Rule], ...] = ()
    """The built-in betas that are used by name."""
    owner: str = ""
    """The built-in part whose scope this is. It keeps that part's variables apart from the user's."""
    for_equations: bool = False

    def key(self, name: str) -> str:
        """Return the name under which the state holds a variable."""
        return f"{self.owner}: {name}" if self.owner else name

    def variable_rules(self, variable: Variable) -> tuple[Rule, Rule]:
        return Rule.of("start", variable.start, self), Rule.of("next", variable.next, self)


@dataclass(frozen=True)
class Rule(FormulaText):
    """The text of a method's formula, with all that gives it its meaning."""

    kind: str = "beta"
    """A key of `rule_names.NAMES`."""
    scope: Scope = Scope()

    @classmethod
    def of(cls, kind: str, source: FormulaText, scope: Scope | None = None) -> Rule:
        return cls(source.text, source.place, kind, scope or Scope())

    @cached_property
    def tree(self) -> Expr:
        """The formula with its definitions written out. Beside the nodes that `Expr` lists, it has these:

        variable            `value` is the variable's key in the state, and its shape
        beta                a built-in beta: `value` is its name, and args[0] its own tree
        max_last, min_last  `value` is the key under which the state holds the result
        """
        return _tree(self, vector_variables(self.scope), self.kind in CONDITION_KINDS)

    @cached_property
    def names(self) -> frozenset[str]:
        """The names of the state that the formula uses."""
        return frozenset(e.value for e in self.tree.walk() if e.op == "name")

    @property
    def uses_n(self) -> bool:
        return "n" in self.names

    @cached_property
    def uses_hessian(self) -> bool:
        return any(e.op == "hessian" for e in self.tree.walk())

    @cached_property
    def windows(self) -> list[Expr]:
        """The calls of `max_last` and `min_last`, each after those inside it."""
        return [e for e in reversed(list(self.tree.walk())) if e.op in WINDOWS]

    @cached_property
    def remembers(self) -> bool:
        """Whether the formula needs anything from earlier iterations that the state does not keep by itself."""
        return bool(self.windows or self.scope.variables or self.names.intersection(("g0", *OLDER, *LAST_TRIAL)))

    @cached_property
    def function(self) -> Callable[..., Any]:
        """The formula as a Python function of the state, and of the line or the matrix where its kind sees one.

        A direction, move or secant gives the terms (a, u, b, v, ...) of a u + b v + ..., and an update gives what
        `MatrixWriter.update` describes. A condition gives True, False, or None if it is undefined. Any other formula
        gives NaN or raises ArithmeticError if it is undefined.
        """
        return _function(self)

    @property
    def value(self) -> Callable[..., Any]:
        """The formula as a function that gives a number or a whole vector, whatever its kind usually gives."""
        return _value(self)

    def load_functions(self, maths: str) -> None:
        """Compile the elementary functions that the formula calls, so that no run's time includes that."""
        functions = elementary(maths)
        for e in self._elementary_calls:
            getattr(functions.vector if shape(e) is Shape.VECTOR else functions, "pow" if e.op == "^" else e.op)

    @cached_property
    def _elementary_calls(self) -> list[Expr]:
        return [e for e in self.tree.walk() if e.op in ELEMENTARY or (e.op == "^" and e.args[0].op != "norm")]

    def __getstate__(self) -> dict[str, Any]:
        """Leave the cached values out of a pickle."""
        return {field.name: getattr(self, field.name) for field in fields(self)}


def language(kind: str, scope: Scope | None = None) -> Language:
    """Return what a kind of formula may use. The user's own names take the place of all but the reserved ones."""
    scope = scope or Scope()
    defined = {definition.signature()[0] for definition in scope.where}.difference(RESERVED)
    names = [*names_of(kind, scope.for_equations), *(name for name, _ in scope.betas), *_variable_names(scope)]
    return Language(
        tuple(name for name in dict.fromkeys(names) if name not in defined),
        functions=tuple((name, counts) for name, counts in FUNCTIONS.items() if name not in defined),
        advice=partial(advice_for_equations, kind) if scope.for_equations else advice,
    )


def _variable_names(scope: Scope) -> dict[str, str]:
    """Return each name that reads a variable, with the name of that variable."""
    older = {f"{variable.name}_old": variable.name for variable in scope.variables}
    return older | {variable.name: variable.name for variable in scope.variables}


@cache
def vector_variables(scope: Scope) -> frozenset[str]:
    """Return the names of the variables that are vectors: those of which either formula gives a vector."""
    vectors: frozenset[str] = frozenset()
    while True:
        found = frozenset(
            variable.name
            for variable in scope.variables
            if any(shape(_tree(rule, vectors, False)) is not Shape.NUMBER for rule in scope.variable_rules(variable))
        )
        if found == vectors:
            return vectors
        vectors = found


def _fresh_tree(rule: Rule, vectors: frozenset[str], is_condition: bool) -> Expr:
    """Resolve a formula. Code is written from a fresh tree, since an equal formula may stand at another place."""
    scope = rule.scope
    variables, betas = _variable_names(scope), dict(scope.betas)

    def bound(e: Expr) -> Expr:
        if e.op == "name" and e.value in variables:
            own_shape = Shape.VECTOR if variables[e.value] in vectors else Shape.NUMBER
            return e.but("variable", (), (scope.key(e.value), own_shape))
        if e.op == "name" and e.value in betas:
            return e.but("beta", (betas[e.value].tree,), e.value)
        if e.op == "name" and e.value in STATE_NAMES:
            return e.but("name", (), STATE_NAMES[e.value])
        if e.op == "name" and e.value == "k" and rule.kind == "inertia":  # the state has yet to take the step
            return e.but("name", (), "k_new")
        args = tuple(map(bound, e.args))
        if e.op == "hessian" and scope.for_equations:
            raise e.error("equations have no Hessian, and their methods see only values of F")
        if e.op in WINDOWS:
            _check_window(e.op, *args)
            return e.but(e.op, args, f"{e.op}{args!r} in the {rule.kind} {rule.text}")
        return e.but(args=args)

    return bound(resolve(rule, language(rule.kind, scope), scope.where, condition=is_condition))


_tree = cache(_fresh_tree)


def _check_window(function: str, value: Expr, length: Expr) -> None:
    """Refuse arguments of `max_last` or `min_last` that the iterates do not give."""
    for node in value.walk():
        if node.op == "name" and node.value in (
            *TRIAL,
            "f_ref",
            "d_new",
            "z_new",
            "u",
            "u_old",
            "k_new",
            "beta_new",
            "H",
            "I",
        ):
            raise node.error(f"'{function}' looks back over the iterates, which have no '{node.value}'")
    for node in length.walk():
        if node.op in ("variable", *WINDOWS) or (node.op == "name" and node.value != "n"):
            raise node.error("the number of iterates may depend on parameters and n alone")
    if not any(node.op == "name" for node in length.walk()):
        count = float(constant(length, {}))
        if not (count >= 1 and count % 1 == 0):
            raise length.error(f"the number of iterates must be a whole number, 1 or more, but is {count:g}")


@cache
def _value(rule: Rule) -> Callable[..., Any]:
    tree = _fresh_tree(rule, vector_variables(rule.scope), False)
    writer = Writer(tree)
    writer.return_value(tree)
    return writer.function("state, line=None")


@cache
def _function(rule: Rule) -> Callable[..., Any]:
    if rule.kind in ("start", "next"):
        return rule.value
    tree = _fresh_tree(rule, vector_variables(rule.scope), rule.kind in CONDITION_KINDS)
    if rule.kind == "update":
        matrix_writer = MatrixWriter(tree)
        matrix_writer.update(tree)
        return matrix_writer.function("state, H")
    writer = Writer(tree)
    if rule.kind in CONDITION_KINDS:
        writer.return_condition(tree)
    elif rule.kind in ("direction", "first_direction", "move", "secant"):
        writer.return_terms(tree)
    else:
        writer.return_number(tree)
    return writer.function("state, line=None")
