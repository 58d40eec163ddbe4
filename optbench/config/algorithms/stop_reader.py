"""A config's `stop`, as a change of a stopping rule."""

from optbench.config.algorithms.names import Names, checked
from optbench.config.syntax.node import Node, option_names, read_options
from optbench.core.stop import Stop
from optbench.formula.rule_history import StopRule


def read_stop(node: Node | None, base: Stop, names: Names | None = None) -> Stop:
    """Return `base` with the changes of a `stop` mapping. Its `when` sees the parameters and definitions of `names`.

    Either of `gradient` and `when` takes the place of the other, unless the mapping gives both.
    """
    if node is None:
        return base
    given, options = node.fields(option_names(Stop)), dict(vars(base))
    if "gradient" in given:
        options["when"] = None
    when = given.pop("when", None)
    if when is not None and not when.says_none:
        scope = (Names(names.parameters, names.where) if names else Names()).scope([when.source()])
        rule = checked(StopRule.of("stop", when.source(), scope))
        if "beta_old" in rule.names:
            raise when.error("a stopping rule cannot use 'beta_old', since it must serve any method")
        options |= {"when": rule, "gradient": 0.0}
    elif when is not None and base.when:
        options |= {"when": None, "gradient": base.gradient or Stop.gradient}
    return Stop(**read_options(Stop, given, node, options))
