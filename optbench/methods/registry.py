"""Parts by name. A part is a dataclass whose fields are its options, or an entry of the catalogue of parts."""

import inspect
import pkgutil
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cache, cached_property
from importlib import import_module
from typing import Any, Literal, TypeVar, dataclass_transform

import optbench.methods
from optbench.formula.rule import Rule, Scope
from optbench.formula.tree import FormulaText
from optbench.support.options import options_of

Kind = Literal["direction", "step", "line_search", "restart", "solver"]
Class = TypeVar("Class", bound=type)


Options = tuple[tuple[str, Any], ...]


@dataclass(frozen=True)
class Registered:
    cls: type
    """The dataclass of the part's options. Unless the part has `formulas`, it is also the part itself."""
    source: str
    """The literature, as "Authors (year)", with semicolons between works."""
    formulas: Callable[[Options], tuple[type, Options]] | None = None
    """For a part of the catalogue: gives the class that does its work, and the formulas that this class takes."""
    called: str = ""
    """Its name in a sentence, if that is not its name in a config."""

    @property
    def title(self) -> str:
        return (inspect.getdoc(self.cls) or "").partition("\n")[0]

    @property
    def about(self) -> str:
        """The rest of the docstring."""
        return (inspect.getdoc(self.cls) or "").partition("\n")[2]


_parts: defaultdict[Kind, dict[str, Registered]] = defaultdict(dict)


@dataclass_transform(eq_default=False)
def part(kind: Kind, name: str, source: str = "", called: str = "") -> Callable[[Class], Class]:
    """Make a class a dataclass, and offer it to configs. The first line of its docstring describes it to users."""

    def registered(cls: Class) -> Class:
        register(kind, name, Registered(dataclass(cls, repr=False, eq=False), source, called=called))
        return cls

    return registered


def register(kind: Kind, name: str, registered: Registered) -> None:
    _parts[kind][name] = registered


@cache
def parts(kind: Kind) -> dict[str, Registered]:
    """Return the parts of one kind by name."""
    for module in pkgutil.walk_packages(optbench.methods.__path__, "optbench.methods."):
        import_module(module.name)
    return dict(sorted(_parts[kind].items()))


@dataclass(frozen=True)
class PartSpec:
    """A part and all its options: enough to build it anywhere, and to tell whether two are the same."""

    cls: type
    name: str
    options: Options = ()
    source: str = field(default="", compare=False)
    formulas: Options = ()
    """The formulas of a part of the catalogue, with its options written into them."""
    given: tuple[str, ...] = field(default=(), compare=False)
    """The names of the options that the config or the built-in method wrote."""
    called: str = field(default="a routine in Python", compare=False)
    """Its name in a sentence."""

    @classmethod
    def of(cls, kind: Kind, name: str, /, **options: Any) -> "PartSpec":
        """Return a registered part with these options, which the caller has checked, and its defaults for the rest."""
        registered = parts(kind)[name]
        complete = tuple(
            (option, options.get(option, getattr(registered.cls, option, None)))
            for option in options_of(registered.cls)
        )
        worker, formulas = registered.formulas(complete) if registered.formulas else (registered.cls, ())
        return cls(worker, name, complete, registered.source, formulas, tuple(options), registered.called or name)

    @property
    def rules(self) -> list[Rule]:
        """The part's formulas."""
        return [value for _, value in (*self.options, *self.formulas) if isinstance(value, Rule)]

    @property
    def all_rules(self) -> list[Rule]:
        """Its formulas, with those of their variables."""
        scopes = dict.fromkeys(rule.scope for rule in self.rules)
        return [
            *self.rules,
            *(own for scope in scopes for each in scope.variables for own in scope.variable_rules(each)),
        ]

    @property
    def scopes(self) -> list[Scope]:
        """The names that a plug-in sees beside those of the state."""
        return [value for _, value in self.options if isinstance(value, Scope)]

    @cached_property
    def _arguments(self) -> dict[str, Any]:
        passed_on = (option for option in self.options if not self.formulas or option[0] in options_of(self.cls))
        return dict((*passed_on, *self.formulas))

    def build(self) -> Any:
        return self.cls(**self._arguments)

    def __str__(self) -> str:
        options = ", ".join(f"{key} = {spelled(value)}" for key, value in self.options if value is not None)
        if not options:
            return self.name
        typed = [value for _, value in self.options if isinstance(value, Rule)]
        return f"{self.name} ({options}{explained(typed)})"

    @property
    def depends_on_n(self) -> bool:
        return self.build().depends_on_n or any(rule.uses_n for rule in self.all_rules)


def spelled(value: Any) -> str:
    """Write an option as a config would give it."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, FormulaText):
        return value.text.strip()
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def exactly(value: float) -> str:
    """Write a number with as few digits as give it back exactly."""
    return spelled(value) if float(spelled(value)) == value else repr(value)


def explained(rules: Iterable[Rule]) -> str:
    """Return ", where ..." with the definitions and the variables of these formulas, or nothing if they have none."""
    clauses: list[str] = []
    for rule in rules:
        clauses += [f"{definition.head.text} = {spelled(definition.body)}" for definition in rule.scope.where]
        clauses += [f"{name} = {spelled(beta)}{explained([beta])}" for name, beta in rule.scope.betas]
        uses_variables = any(e.op == "variable" for e in rule.tree.walk())
        for variable in rule.scope.variables if uses_variables else ():
            when = "at the start and at each restart" if variable.reset else "at the start"
            clauses.append(f"{variable.name} = {spelled(variable.start)} {when} and then {spelled(variable.next)}")
    return f", where {', '.join(dict.fromkeys(clauses))}" if clauses else ""
