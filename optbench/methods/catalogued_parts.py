"""Registers the parts that `catalogue/parts/` gives as formulas."""

import re
from dataclasses import field, make_dataclass
from functools import partial
from typing import Annotated, Any, get_type_hints

import yaml

from optbench.formula.resolve import Definition
from optbench.formula.rule import Rule, Scope, Variable
from optbench.formula.tree import FormulaText
from optbench.methods.formula_parts import FORMULA_PARTS
from optbench.methods.registry import Options, Registered, exactly, register
from optbench.methods.searches.backtracking import Armijo
from optbench.methods.searches.bisection import Bisection
from optbench.support.folders import ALGORITHMS
from optbench.support.options import Bounds, OptionError

PartEntry = dict[str, Any]

_WORKERS = {**FORMULA_PARTS, "armijo": Armijo, "bisection": Bisection}
"""The classes that an entry may name as its `worker`, which evaluates its formulas."""
_BOUNDS = ("above", "at_least", "below", "at_most")


def _option_class(entry: PartEntry) -> type:
    """Make the dataclass of a part's options. An option that its worker also has keeps the worker's bounds."""
    inherited = get_type_hints(_WORKERS[entry["worker"]], include_extras=True)
    options: dict[str, PartEntry] = entry.get("options", {})
    fields = [
        (name, inherited.get(name) or _annotation(option), field(default=option["default"]))
        for name, option in options.items()
    ]

    def check_order(self: object) -> None:
        for name, option in options.items():
            if (other := option.get("below_option")) and not getattr(self, name) < getattr(self, other):
                raise OptionError(name, f"'{name}' must be below '{other}', which is {getattr(self, other):g}")

    namespace = {"__doc__": f"{entry['title']}\n\n{entry['about']}", "__post_init__": check_order}
    return make_dataclass("PartOptions", fields, namespace=namespace)


def _annotation(option: PartEntry) -> Any:
    limits = {key: option[key] for key in _BOUNDS if key in option}
    number: Any = Annotated[int if option.get("whole") else float, Bounds(**limits)]
    return number | None if "if_none" in option else number


def _formulas(entry: PartEntry, options: Options) -> tuple[type, Options]:
    """Write the options into the part's formulas."""

    def text(written: object) -> FormulaText:
        return FormulaText(str(written).strip(), entry["name"])

    words = re.findall(r"\w+", str([entry.get(key) for key in ("formulas", "where", "variables")]))
    values = {
        name: entry["options"][name]["if_none"] if value is None else exactly(value)
        for name, value in options
        if name in words
    }
    scope = Scope(
        tuple(Definition(text(head), text(body)) for head, body in (values | entry.get("where", {})).items()),
        tuple(Variable(name, text(v["start"]), text(v["next"])) for name, v in entry.get("variables", {}).items()),
        owner=entry["name"],
    )
    formulas = entry["formulas"].items()
    return _WORKERS[entry["worker"]], tuple(
        ("formula" if kind in FORMULA_PARTS else kind, Rule.of(kind, text(formula), scope))
        for kind, formula in formulas
    )


def _register_all() -> None:
    for path in sorted((ALGORITHMS / "parts").glob("*.yaml")):
        for entry in yaml.load(path.read_text("utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
            registered = Registered(
                _option_class(entry), entry["source"], partial(_formulas, entry), entry.get("called", "")
            )
            register(entry["kind"], entry["name"], registered)


_register_all()
