"""A test problem with what is known about it, and how one is written in YAML."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from optbench.config.problems.measures import Measures, read_function_of_x, read_measures
from optbench.config.problems.parameters import as_definitions
from optbench.config.problems.python_entry import is_python, read_plugin_problem
from optbench.config.problems.sizes import Sizes
from optbench.config.syntax.definitions import read_numbers, read_where, unused
from optbench.config.syntax.node import Node
from optbench.config.syntax.option_reader import read_record
from optbench.config.syntax.plugin_reference import refuse_file_name
from optbench.formula.function import Function
from optbench.formula.resolve import Definition
from optbench.formula.tree import FormulaText
from optbench.plugins.plugin_file import Plugin
from optbench.plugins.plugin_problem import PluginProblem
from optbench.support.packaged import is_packaged

FORMULA_KEYS = (
    "f", "start", "where", "parameters", "gradient", "lower_bound", "sizes", "minimum", "minimizer", "measures",
    "image", "check_gradient",
)  # fmt: skip
PROPERTIES = ("quadratic", "convex", "least-squares", "separable", "block-separable", "multimodal", "unbounded")


@dataclass(frozen=True)
class Entry:
    name: str
    """The full name, collection/name, or else the user's label."""
    function: Function | PluginProblem
    identity: str
    """Shared by the entries that are one function, whatever their start or their order of operations."""
    sizes: Sizes = field(default_factory=Sizes)
    title: str = ""
    source: str = ""
    properties: tuple[str, ...] = ()
    least: FormulaText | tuple[tuple[int, float], ...] = ()
    """The minimum: a formula in n, or its value at some sizes."""
    minimizer: FormulaText | tuple[float, ...] | None = None
    note: str = ""
    evidence: str = ""
    """Why a paper's variant is taken to be what it ran, or printed."""
    by_name_only: bool = False
    """No set includes it. A problem that joins a released collection has this, so that old configs keep their rows."""
    measures: Measures = ()
    """Named quantities that are worked out at the last point of each run."""
    image: Plugin | None = None
    """Turns a last point into a picture."""
    check_gradient: bool = True
    """False if its gradient formula may be wrong, as that of a paper's variant may be on purpose."""

    def minimum(self, n: int) -> float | None:
        return self.function.at_size(self.least, n) if isinstance(self.least, FormulaText) else dict(self.least).get(n)


def read_entry(name: str, given: Mapping[str, Node], at: Node, like: Entry | None = None) -> Entry:
    """Read the keys that define a problem. Those that are left out come from `like`."""
    in_python = is_python(given)
    for key, example in ("f", "f: sum(x[i]^2, i, 1, n)"), ("start", "start: [1]"):
        if key not in given and (not like or in_python):
            raise at.error(f"problem '{name}' needs '{key}', as in {example}")
    function: Function | PluginProblem
    if in_python:
        function = read_plugin_problem(given, read_numbers(given["start"]))
    elif like and isinstance(like.function, PluginProblem):
        raise at.error(f"{like.name} is written in Python, so it cannot be changed here. Give '{name}' its own 'f'.")
    else:
        function = _read_function(given, like.function if like and isinstance(like.function, Function) else None)
    entry = _inheriting(name, function, given, like)
    if "check_gradient" in given:
        if not function.gradient:
            raise given["check_gradient"].key_error("there is no 'gradient' to check. Add one, or delete this key.")
        entry = replace(entry, check_gradient=given["check_gradient"].flag())
    elif "gradient" in given:
        entry = replace(entry, check_gradient="evidence" not in given)
    elif like and "f" not in given:
        entry = replace(entry, check_gradient=like.check_gradient)
    if "sizes" in given:
        entry = replace(entry, sizes=_read_sizes(given["sizes"]))
    if "minimum" in given:
        entry = replace(entry, least=_read_minimum(given["minimum"]))
    if "minimizer" in given:
        entry = replace(entry, minimizer=read_numbers(given["minimizer"]))
    python_parameters = given["parameters"].entries() if in_python and "parameters" in given else {}
    data = None if in_python else given.get("data")  # a Python f carries the data for all its functions
    if "measures" in given:
        measures = dict(entry.measures) | dict(read_measures(given["measures"], python_parameters, data))
        entry = replace(entry, measures=tuple(measures.items()))
    if "image" in given:
        entry = replace(entry, image=read_function_of_x(given["image"], python_parameters, data))
    if isinstance(function, Function) and not is_packaged(at.folder):
        _check_use(entry, function, given)
    return entry


def _inheriting(name: str, function: Function | PluginProblem, given: Mapping[str, Node], like: Entry | None) -> Entry:
    """Keep as much of what is known about `like` as still holds for this function."""
    if not like:
        return Entry(name, function, name)
    if "f" in given:
        return Entry(name, function, name, like.sizes, like.title)
    if given.keys() & {"where", "parameters"}:
        return Entry(name, function, name, like.sizes, like.title, measures=like.measures, image=like.image)
    return replace(like, name=name, function=function, note="", evidence="")


def _read_function(given: Mapping[str, Node], like: Function | None) -> Function:
    function = like or Function(given["f"].source(), ())
    if "f" in given:
        refuse_file_name(given["f"])
        function = replace(function, f=given["f"].source(), gradient=None)
    if "start" in given:
        function = replace(function, start=read_numbers(given["start"]))
    if own := _own_definitions(given):
        names = {definition.signature()[0] for definition in own}
        inherited = (definition for definition in function.where if definition.signature()[0] not in names)
        function = replace(function, where=(*inherited, *own))
    if "gradient" in given:
        function = replace(function, gradient=given["gradient"].source())
    if "lower_bound" in given:
        function = replace(function, lower_bound=given["lower_bound"].number())
    return function


def _own_definitions(given: Mapping[str, Node]) -> tuple[Definition, ...]:
    where = read_where(given["where"]) if "where" in given else ()
    return (*where, *(as_definitions(given["parameters"]) if "parameters" in given else ()))


def _check_use(entry: Entry, function: Function, given: Mapping[str, Node]) -> None:
    """Refuse a parameter or a definition that no formula uses. It is often a misspelt name."""
    formulas = [function.f, function.start, function.gradient, entry.least, entry.minimizer]
    words = function.reached(
        each for each in (*formulas, *dict(entry.measures).values()) if isinstance(each, FormulaText)
    )
    known = [name for definition in function.where if (name := definition.signature()[0]) in words]
    for key in "parameters", "where":
        for written, node in given[key].entries().items() if key in given else ():
            if (name := written.partition("(")[0].strip()) not in words:
                raise unused(node.key_error, f"'{entry.name}'", name, known)


def _read_sizes(node: Node) -> Sizes:
    if isinstance(node.value, dict):
        return read_record(Sizes, node)
    return Sizes(node.integer(1), node.integer(1))


def _read_minimum(node: Node) -> FormulaText | tuple[tuple[int, float], ...]:
    if isinstance(node.value, dict):
        return tuple(((value.key or value).integer(1), value.number()) for value in node.value.values())
    return () if node.value is None else node.source()
