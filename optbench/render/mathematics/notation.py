"""The symbols of one method or one problem, and the equations that define them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Self

from optbench.formula.parse import parse
from optbench.formula.resolve import Definition
from optbench.formula.rule import Rule, Scope, vector_variables
from optbench.formula.rule_names import FOR_EQUATIONS
from optbench.formula.tree import COMPARISONS, CONDITIONS, Data, Expr, FormulaText, names_reached, number
from optbench.render.mathematics.symbols import Glossary, Symbol, is_letter, symbol_for
from optbench.render.mathematics.typesetting import Typesetter

_TRIAL_POINT = r"(x_k + \alpha_k d_k)"
_LAGS = {"x": 0, "g": 0, "d": 1, "s": 1, "y": 1}
STATE = {
    **{name: Symbol(name, lag=lag, shape="vector") for name, lag in _LAGS.items()},
    **{f"{name}_old": Symbol(name, lag=lag + 1, shape="vector") for name, lag in _LAGS.items()},
    "f": Symbol("f", lag=0), "f_old": Symbol("f", lag=1), "f0": Symbol("f", "0"),
    "g0": Symbol("g", "0", shape="vector"),
    "alpha": Symbol(r"\alpha", lag=1), "alpha_old": Symbol(r"\alpha", lag=2), "beta_old": Symbol(r"\beta", lag=1),
    "d_new": Symbol("d", lag=0, shape="vector"), "alpha_new": Symbol(r"\alpha", lag=0),
    "beta_new": Symbol(r"\beta", lag=0),
    "f_new": Symbol("f" + _TRIAL_POINT), "g_new": Symbol("g" + _TRIAL_POINT, shape="vector"),
    "f_ref": Symbol("R", lag=0), "cycle": Symbol(r"\ell", lag=0), "ones": Symbol(r"\mathbf{1}", shape="vector"),
    "H": Symbol("H", lag=1, shape="matrix"), "I": Symbol("I", shape="matrix"), "k": Symbol("k"), "n": Symbol("n"),
}  # fmt: skip
"""The names that a method's formulas see. The newest iterate is x_k, so the last step has the subscript k - 1."""

_OF_EQUATIONS = {
    "g": Symbol("F", lag=0), "g_old": Symbol("F", lag=1), "g0": Symbol("F", "0"), "g_new": Symbol("F(z_k)"),
    "g_z": Symbol("F(z_{k-1})"), "z": Symbol("z", lag=1), "z_new": Symbol("z", lag=0), "u": Symbol("u", lag=0),
    "u_old": Symbol("u", lag=1),
}  # fmt: skip
_OF_THE_TEXT = {"the trial step": Symbol(r"\bar{\alpha}", lag=0)}
"""A symbol that the text about line searches has taken. No formula can have this name."""
_PROBLEM = {"x": Symbol("x"), "n": Symbol("n"), "f": Symbol("f")}
_CLASSICAL_BETAS = ("fr", "prp", "hs", "dy", "cd", "ls")
_SHORT_CALLS = ("dot", "norm", "norm_inf")


def beta_symbol(name: str) -> Symbol:
    """The name must be made of ASCII letters, digits and the signs + - and _."""
    letters = name.replace("_plus", "+").replace("_", "-").replace("-", r"\text{-}")
    return Symbol(r"\beta", above=rf"\mathrm{{{letters}}}", lag=0)


class Notation:
    """A definition keeps its name if a paper could print it. A short one with a name like `sy` is written out."""

    def __init__(
        self, given: Mapping[str, Symbol], where: Sequence[Definition], glossary: Glossary | None = None
    ) -> None:
        self.glossary = glossary or Glossary()
        self.definitions: dict[str, tuple[tuple[str, ...], Expr]] = {}
        """The arguments and the formula of each definition."""
        self.data: dict[str, Data] = {}
        for definition in where:
            name, arguments = definition.signature()
            if isinstance(definition.body, FormulaText):
                self.definitions[name] = arguments, parse(definition.body)
            else:
                self.data[name] = definition.body if isinstance(definition.body, Data) else Data.of(definition.body)
        self.definitions = {name: (names, self._simplified(body)) for name, (names, body) in self.definitions.items()}
        self.given = {name: symbol for name, symbol in given.items() if name not in (*self.definitions, *self.data)}
        self.symbols, self.written_out = dict(self.given), dict[str, Expr]()
        self.typesetter = Typesetter(self.symbols, self.written_out, self.definitions)
        for name in self.data:
            self.symbols[name] = Glossary().symbol(symbol_for(name), name, self.symbols.values())
        for name in self.definitions:
            self._choose_symbol(name)

    @classmethod
    def of_problem(cls, where: Sequence[Definition], has_instances: bool = False) -> Self:
        """The seed of random instances stays a name, since it has many values."""
        if has_instances:
            return cls(_PROBLEM | {"seed": symbol_for("seed")}, [own for own in where if own.head.text != "seed"])
        return cls(_PROBLEM, where)

    def _choose_symbol(self, name: str) -> None:
        if name in self.symbols or name in self.written_out:
            return
        arguments, body = self.definitions[name]
        for inner in body.names():
            if inner in self.definitions and inner not in (name, *arguments):
                self._choose_symbol(inner)
        is_short = body.op in ("name", "num") or (body.op == "call" and body.value in _SHORT_CALLS)
        if not arguments and (body.op == "item" or body.op in CONDITIONS or (is_short and not is_letter(name))):
            self.written_out[name] = body
            return
        free = self._free_names(body, arguments)
        varies = any(self.given[inner].lag is not None or inner == "k" for inner in free if inner in self.given)
        symbol = self._varying_symbol(name, body) if varies else symbol_for(name)
        indices = sorted(inner for inner in free if inner not in (*self.given, *self.data, "pi"))
        symbol = replace(
            symbol,
            below=",".join(filter(None, [symbol.below, *(symbol_for(index).latex() for index in indices)])),
            shape=self.typesetter.binding_names(arguments).shape(body),
        )
        glossary = Glossary() if self._is_constant(name) else self.glossary  # each method has constants of its own
        self.symbols[name] = glossary.symbol(symbol, self.meaning(body), self.symbols.values())

    def meaning(self, e: Expr) -> tuple[Expr, ...]:
        """Return a formula with the definitions that it uses, but without the values of its constants."""
        names = [name for name in names_reached([e], self.bodies) if name in self.definitions]
        return e, *(self.definitions[name][1] for name in names if not self._is_constant(name))

    def _varying_symbol(self, name: str, body: Expr) -> Symbol:
        """Choose the symbol of a definition that changes with the iteration."""
        if name.endswith("_old"):
            return replace(symbol_for(name.removesuffix("_old")), lag=1)
        return replace(symbol_for(name.removesuffix("_k")), lag=0)

    def _free_names(self, e: Expr, bound: Sequence[str] = ()) -> set[str]:
        """Return the names that a formula uses, directly or through definitions, and does not define itself."""
        if e.op == "call" and e.value in ("sum", "prod") and len(e.args) > 1:
            bound = [*bound, e.args[1].value]
        free = set().union(*(self._free_names(arg) for arg in e.args))
        if e.op in ("name", "call", "item") and e.value in self.definitions and e.value not in bound:
            arguments, body = self.definitions[e.value]
            free |= self._free_names(body, arguments)
        elif e.op in ("name", "item"):
            free.add(e.value)
        return free.difference(bound)

    def _simplified(self, e: Expr) -> Expr:
        """Put numbers in the place of len(t) and size(A, 2), and make the choices that a parameter decides."""
        if e.op == "if" and e.args[0].op == "==":
            left, right = (self._number(side) for side in e.args[0].args)
            if left is not None and right is not None:
                return self._simplified(e.args[1] if left == right else e.args[2])
        if e.op == "call" and e.value in ("len", "size") and e.value not in self.definitions:
            if e.args[0].value not in self.data:
                return e.but("name", (), "n")
            data = self.data[e.args[0].value]
            if len(e.args) == 2:
                return number((*data.shape, 1)[int(e.args[1].value) - 1])
            return number(data.shape[0] if data.shape[0] > 1 else data.shape[-1])
        args = tuple(map(self._simplified, e.args))
        return e.but("call", args, e.value) if e.op == "item" and e.value in self.definitions else e.but(args=args)

    def _number(self, e: Expr) -> float | None:
        if e.op == "name" and e.value in self.definitions:
            e = self.definitions[e.value][1]
        return e.value if e.op == "num" else None

    def tree(self, formula: FormulaText) -> Expr:
        return self._simplified(parse(formula))

    def latex(self, formula: FormulaText, iterate: str = "k", small: bool = False) -> str:
        return replace(self.typesetter, iterate=iterate, small=small).latex(self.tree(formula))

    def in_full(self) -> Self:
        """From now on, write out every definition that has no arguments."""
        for name, (arguments, body) in self.definitions.items():
            if not arguments:
                self.written_out[name] = body
        return self

    def reached(self, formulas: Iterable[FormulaText]) -> list[str]:
        return names_reached(map(self.tree, formulas), self.bodies)

    def bodies(self, name: str) -> list[Expr]:
        """Return the formulas that give a name its meaning."""
        return [self.definitions[name][1]] if name in self.definitions else []

    def equations(self, names: Iterable[str]) -> list[str]:
        """Define those of the names that stand for a formula."""
        return [self._equation(name) for name in names if self._is_named(name) and not self._is_constant(name)]

    def constants(self, names: Iterable[str]) -> list[str]:
        """Define those of the names that stand for a number."""
        return [self._equation(name) for name in names if self._is_named(name) and self._is_constant(name)]

    def _is_named(self, name: str) -> bool:
        return name in self.definitions and name not in self.written_out

    def _is_constant(self, name: str) -> bool:
        arguments, body = self.definitions[name]
        return not arguments and all(e.op in ("num", "neg") for e in body.walk())

    def _equation(self, name: str) -> str:
        arguments, body = self.definitions[name]
        head = self.symbols[name].latex()
        if arguments:
            head += f"({', '.join(symbol_for(argument).latex() for argument in arguments)})"
        return f"{head} = {self.typesetter.binding_names(arguments).latex(body)}"


class MethodNotation(Notation):
    """Beside its definitions, a method may have variables that it carries along, and use built-in betas by name."""

    def __init__(self, scope: Scope, kind: str = "", glossary: Glossary | None = None) -> None:
        glossary = glossary or Glossary()
        self._is_step = kind == "step"
        self.variables = {variable.name: variable for variable in scope.variables}
        self.betas = dict(scope.betas)
        given = STATE | _OF_THE_TEXT
        if glossary.vector == "F":  # a built-in beta still says g
            for name, symbol in _OF_EQUATIONS.items():
                given[name] = given[FOR_EQUATIONS.get(name, name)] = replace(symbol, shape="vector")
            given["f_new"] = Symbol("f(z_k)")
        for name, rule in self.betas.items():
            given[name] = named_beta(name.upper().replace("_PLUS", "+"), rule, glossary)
        if kind != "beta" and "beta" in (*self.variables, *(definition.signature()[0] for definition in scope.where)):
            del given["beta_old"], given["beta_new"]  # so that the method's own beta gets the plain letter
        vectors = vector_variables(scope)
        for name, variable in self.variables.items():
            others = [symbol for key, symbol in given.items() if key != name]
            symbol = replace(symbol_for(name), lag=0, shape="vector" if name in vectors else "number")
            symbol = glossary.symbol(symbol, (variable.start, variable.next), others)
            given |= {name: symbol, f"{name}_old": replace(symbol, lag=1)}
        super().__init__(given, scope.where, glossary)

    def _varying_symbol(self, name: str, body: Expr) -> Symbol:
        """A quotient that is named `prp` is a beta, and in a step rule one that is named `short` is a step."""
        if body.op == "/" and name in _CLASSICAL_BETAS:
            return beta_symbol(name.upper())
        if body.op == "/" and self._is_step and not is_letter(name):
            return Symbol(r"\alpha", above=symbol_for(name).latex(), lag=0)
        if re.fullmatch("beta_(?!k$|old$|bar$|hat$|tilde$|star$)[A-Za-z]+", name):
            return beta_symbol(name.removeprefix("beta_").upper())
        return super()._varying_symbol(name, body)

    def acts_on_components(self, trees: Iterable[Expr]) -> bool:
        """Tell whether a vector is multiplied, compared or given to a function component by component."""
        return any(
            e.value == "."
            or (e.op in ("call", *COMPARISONS) and e.value != "hessian" and self.typesetter.shape(e) == "vector")
            for tree in trees
            for e in tree.walk()
        )

    def bodies(self, name: str) -> list[Expr]:
        if variable := self.variables.get(name):
            return [self.tree(variable.start), self.tree(variable.next)]
        if name.removesuffix("_old") in self.variables:
            return [Expr("name", value=name.removesuffix("_old"))]
        return super().bodies(name)

    def equations(self, names: Iterable[str]) -> list[str]:
        """The variables come first, in the order in which they are worked out."""
        names = list(names)
        found = [equation for name in self.variables if name in names for equation in self._recurrence(name)]
        for name in names:
            if name in self.betas and name not in self.definitions:
                rule = self.betas[name]
                notation = MethodNotation(rule.scope, glossary=Glossary(self.glossary.vector)).in_full()
                found.append(f"{self.symbols[name].latex()} = {notation.latex(rule)}")
            else:
                found += super().equations([name])
        return found

    def _recurrence(self, name: str) -> list[str]:
        """In its `next` formula, a variable and those below it still have the value of the iteration before.

        A definition that reads such a variable is written out there, since its symbol stands for the newer value.
        """
        variable, symbol, order = self.variables[name], self.symbols[name], list(self.variables)
        older = {other: replace(self.symbols[other], lag=1) for other in order[order.index(name) :]}
        stale = {
            key: body
            for key, (arguments, body) in self.definitions.items()
            if not arguments and older.keys() & self._free_names(body)
        }
        typesetter = Typesetter(self.symbols | older, self.written_out | stale)
        first, start = symbol.latex("0"), self.latex(variable.start, iterate="0")
        step = f"{symbol.latex()} = {typesetter.latex(self.tree(variable.next))}"
        return [step] if first == start else [f"{first} = {start}", step]  # L may start at a parameter called L0


def named_beta(name: str, rule: Rule, glossary: Glossary) -> Symbol:
    notation = MethodNotation(rule.scope)
    return glossary.symbol(beta_symbol(name), notation.meaning(notation.tree(rule)))
