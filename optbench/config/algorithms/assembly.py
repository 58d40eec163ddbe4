"""The recipe of an algorithm's draft, once each of its parameters has one value."""

from optbench.config.algorithms.draft import DIRECTION_KEYS, PART_KEYS, Draft
from optbench.config.algorithms.part_reader import is_formula, is_plugin, options_of, read_part, refuse_misnamed
from optbench.config.syntax.node import Node
from optbench.config.syntax.option_reader import option_names, read_options
from optbench.formula.tree import FormulaText
from optbench.methods.formula_parts import FORMULA_PARTS, FormulaSpec
from optbench.methods.recipe import Recipe
from optbench.methods.registry import PartSpec


def recipe(draft: Draft) -> Recipe:
    keys, data = draft.keys, draft.keys.get("data")
    if data and not any(is_plugin(keys[key]) for key in PART_KEYS if key in keys):
        raise data.key_error("'data' names the files that a Python plug-in reads, but this algorithm has no plug-in")
    if "solver" in keys:
        return Recipe(solver=_own_part("solver", draft))
    if "first_step" in keys and not ("step" in keys and is_formula("step", keys["step"])):
        raise keys["first_step"].key_error("'first_step' goes with a 'step' formula")
    restarts = keys["restart"].items() if "restart" in keys and keys["restart"].value else []
    built = Recipe(
        direction=_direction(draft),
        line_search=read_part("line_search", keys["line_search"], {}, draft, data),
        step=_own_part("step", draft) if "step" in keys else None,
        restarts=tuple(read_part("restart", node, {}, draft, data) for node in restarts if not node.says_none),
        accelerate="accelerate" in keys and keys["accelerate"].flag(),
        descent_check="descent_check" not in keys or keys["descent_check"].flag(),
        safeguard="safeguard" not in keys or keys["safeguard"].flag(),
    )
    has_a_rule = built.step and (isinstance(keys["step"].value, dict) or isinstance(keys["step"].plain(), str))
    if has_a_rule and built.line_search and dict(built.line_search.options).get("initial"):
        raise keys["line_search"].error(
            f"'initial' is always the first trial, so the step of '{draft.label}' would never be used. Delete one."
        )
    for rule in built.rules:
        if "beta" not in keys and "beta_old" in rule.names:
            raise rule.error(
                max(rule.text.find("beta_old"), 0),
                "'beta_old' needs a method with a 'beta'. With a 'direction', carry your beta under 'variables'",
            )
    return built


def _direction(draft: Draft) -> PartSpec:
    [key] = (key for key in DIRECTION_KEYS if key in draft.keys)
    direction = _own_part(key, draft)
    if "secant" in draft.keys and "secant" not in option_names(direction.cls):
        advice = "It goes with method: bfgs, lbfgs, dfp, sr1 or al-bayati"
        if key == "update":
            advice = "Define the vector under 'where', and use it in the update in place of y"
        raise draft.keys["secant"].key_error(f"this direction takes no 'secant'. {advice}")
    return direction


def _own_part(key: str, draft: Draft) -> PartSpec:
    node, parameters = draft.keys[key], _option_parameters(key, draft)
    if not is_formula(key, node):
        if key == "direction" and "secant" in draft.keys and not is_plugin(node):
            refuse_misnamed("secant", draft.keys["secant"], draft)
            parameters["secant"] = draft.keys["secant"]
        return read_part(key, node, parameters, draft, draft.keys.get("data"))
    refuse_misnamed(key, node, draft)
    rules = {"formula": draft.rule(key, node)}
    if key == "step" and "first_step" in draft.keys:
        rules["first_step"] = draft.rule("first_step", draft.keys["first_step"])
    options = {name: parameters[name] for name in options_of(key, node).names if name in parameters}
    return FormulaSpec.under(key, **read_options(FORMULA_PARTS[key], options, node, rules))


def _option_parameters(key: str, draft: Draft) -> dict[str, Node]:
    """Return the parameters that may set options of the part under this key.

    A condition's sigma must not also set the option sigma of BFGS, so the parameters of formulas are left out.
    """
    if not draft.parameters:
        return {}
    node, words = draft.keys[key], draft.reached([*draft.formulas(), *map(FormulaText, draft.variables)])
    options = options_of(key, node).names
    if is_plugin(node):
        return {name: value for name, value in draft.parameters.items() if name not in words or name in options}
    for name in draft.parameters.keys() & set(words) & set(options):
        draft.parameters[name].warn(
            f"'{name}' is taken as the name in your formula. "
            f"To set the option of that name as well, write {key}: {{{name}: ...}}"
        )
    return {name: value for name, value in draft.parameters.items() if name not in words}
