"""How a problem from a Python file is written in a config."""

from collections.abc import Mapping
from dataclasses import replace

from optbench.config.syntax.node import Node
from optbench.config.syntax.plugin_reference import Reference, names_plugin, read_plugin
from optbench.formula.tree import FormulaText
from optbench.plugins.plugin_file import Plugin
from optbench.plugins.plugin_problem import PluginProblem


def is_python(given: Mapping[str, Node]) -> bool:
    """Tell whether `f` is a plug-in, and refuse the keys that go with the other kind of `f`."""
    if "f" in given and names_plugin(given["f"]):
        if "where" in given:
            raise given["where"].key_error("'where' goes with a formula; a Python function takes 'parameters'")
        return True
    for key, node in given.items():
        if key == "data" and _functions_of_x(given):
            continue
        if key == "data" or (key in ("gradient", "start") and names_plugin(node)):
            raise node.key_error(f"this '{key}' goes with an f from a Python file, as in f: mine.py:f")
    return False


def read_plugin_problem(given: Mapping[str, Node], written_start: FormulaText | tuple[float, ...]) -> PluginProblem:
    f = read_plugin(given["f"], "x", data=given.get("data"))
    values = given["parameters"].entries() if "parameters" in given else {}
    takers = [f, *_functions_of_x(given)]
    start: Plugin | FormulaText | tuple[float, ...] = written_start
    if names_plugin(given["start"]):
        takers.append(reference := read_plugin(given["start"]))
        start = reference.plugin
        _check_start(reference, values)
    for name, node in values.items():
        if not any(taker.signature.takes(name) for taker in takers):
            raise node.unknown_key([name for taker in takers for name in taker.signature.names])
    f.parameters(values)
    return PluginProblem(
        f.plugin,
        start,
        _gradient(given["gradient"], values, f) if "gradient" in given else False,
        tuple((name, values[name].plain()) for name in sorted(values)),
        "check_gradient" not in given or given["check_gradient"].flag(),
        lower_bound=given["lower_bound"].number() if "lower_bound" in given else None,
    )


def _functions_of_x(given: Mapping[str, Node]) -> list[Reference]:
    """Return the plug-ins among the measures and the image, which may take parameters too."""
    nodes = list(given["measures"].entries().values()) if "measures" in given else []
    if "image" in given:
        nodes.append(given["image"])
    return [read_plugin(node, "x") for node in nodes if names_plugin(node)]


def _check_start(start: Reference, values: Mapping[str, Node]) -> None:
    """A start may take n as its first argument. All its other arguments are parameters, or have a default."""
    signature = start.signature
    needed = tuple(name for name in signature.required if name != signature.names[0])
    replace(start, signature=replace(signature, required=needed), arguments=("n",)).parameters(values)


def _gradient(node: Node, values: Mapping[str, Node], f: Reference) -> Plugin | bool:
    if not names_plugin(node):
        if node.name() not in ("true", "false"):
            raise node.error("the gradient of a Python f is FILE.py:NAME, or true if f returns the pair (f, gradient)")
        return node.flag()
    gradient = read_plugin(node, "x")
    if missing := dict(f.parameters(values)).keys() - dict(gradient.parameters(values)).keys():
        raise node.error(f"{gradient.plugin} must take the same parameters as f, but has no '{min(missing)}'")
    return gradient.plugin
