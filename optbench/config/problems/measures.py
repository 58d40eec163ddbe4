"""What a problem reports about the last point of a run: its `measures` and its `image`."""

from collections.abc import Mapping

from optbench.config.syntax.node import Node
from optbench.config.syntax.plugin_reference import names_plugin, read_plugin
from optbench.formula.tree import FormulaText
from optbench.plugins.plugin_file import Plugin
from optbench.report.layout import HEADINGS, metric_key

Measures = tuple[tuple[str, FormulaText | Plugin], ...]


def read_measures(node: Node, parameters: Mapping[str, Node], data: Node | None) -> Measures:
    """Read named formulas and Python functions. The functions may take `parameters` and read the files of `data`."""
    from optbench.report.study import COLUMNS  # late, because it loads pandas

    measures: list[tuple[str, FormulaText | Plugin]] = []
    taken = {*COLUMNS, *HEADINGS, "config", "counted", "setup"}
    for name, value in node.entries().items():
        if not name.isidentifier():
            raise value.key_error(f"'{name}' cannot name a measure. Use letters, digits and _, as in max_error")
        if metric_key(name).casefold() in taken:
            raise value.key_error(f"'{name}' is already a column of the results; give this measure another name")
        taken.add(name.casefold())
        measure = read_function_of_x(value, parameters, data) if names_plugin(value) else value.source()
        measures.append((name, measure))
    return tuple(measures)


def read_function_of_x(node: Node, parameters: Mapping[str, Node], data: Node | None) -> Plugin:
    if not names_plugin(node):
        raise node.error("a Python function belongs here, written as FILE.py:NAME")
    reference = read_plugin(node, "x", data=data)
    reference.parameters(parameters)  # refuses a function that needs another parameter
    return reference.plugin
