"""The JSON Schema of a config, made from the keys and parts that the reader knows.

`python -m optbench.config.schema` writes the packaged copy anew.
"""

import json
import math
from collections.abc import Iterable
from dataclasses import fields, is_dataclass
from typing import Any, cast, get_args

from optbench.config import experiment, limits
from optbench.config.algorithms import draft
from optbench.config.algorithms.built_in import built_ins
from optbench.config.algorithms.part_reader import TYPED_OPTIONS
from optbench.config.paper import paper_ids
from optbench.config.problems import rows, sets, starts
from optbench.config.problems.catalogue import collections
from optbench.config.problems.sizes import Sizes
from optbench.config.reading import READINGS
from optbench.config.syntax.data_file import FILE_KEYS
from optbench.core.stop import Stop
from optbench.formula.tree import FormulaText
from optbench.methods.recipe import Offset
from optbench.methods.registry import Kind, parts
from optbench.report.figures.figure_options import Figures
from optbench.report.layout import Layout
from optbench.support.options import Bounds, OptionType, options_of
from optbench.support.packaged import SCHEMA

Schema = dict[str, Any]


def _ref(name: str) -> Schema:
    return {"$ref": f"#/definitions/{name}"}


def _either(*choices: Schema) -> Schema:
    return {"anyOf": list(choices)}


def _list(item: Schema) -> Schema:
    return {"type": "array", "items": item, "minItems": 1}


def _one_or_more(item: Schema) -> Schema:
    return _either(item, _list(item))


def _described(description: str, schema: Schema) -> Schema:
    return {"description": description, **({"allOf": [schema]} if "$ref" in schema else schema)}


def _mapping(keys: Iterable[str], known: dict[str, Schema], others: Schema | bool = False, **more: Any) -> Schema:
    """`keys` come from the reader, so that a key without a schema in `known` is an error here."""
    properties = {key: known[key] for key in keys}
    return {"type": "object", "properties": properties, "additionalProperties": others, **more}


def _named(value: Schema) -> Schema:
    """A mapping whose keys the user chooses."""
    return {"type": "object", "additionalProperties": value}


def _requiring(*keys: str) -> list[Schema]:
    return [{"required": [key]} for key in keys]


TEXT, NUMBER, WHOLE, FLAG, PLUGIN, SWEPT = map(_ref, ("text", "number", "whole", "flag", "plugin", "swept"))
POINT, FILE = _ref("point"), _ref("file")
MAPPING = {"type": "object"}
NONE = {"enum": ["none", None]}


def _typed(option: OptionType) -> Schema:
    if option.item and option.cls is dict:
        schema = _named(_typed(option.item))
    elif option.item and option.length:
        schema = _list(_typed(option.item)) | {"minItems": option.length, "maxItems": option.length}
    elif option.item:
        schema = _one_or_more(_typed(option.item))
    elif option.choices:
        schema = {"enum": list(option.choices)}
    elif option.cls in (int, float):
        schema = _bounded(WHOLE if option.cls is int else NUMBER, option.bounds)
    elif is_dataclass(option.cls) and not issubclass(option.cls, FormulaText):
        schema = _record(option.cls)
    else:
        schema = FLAG if option.cls is bool else TEXT
    return _either(schema, NONE) if option.optional else schema


def _bounded(number: Schema, bounds: Bounds) -> Schema:
    if bounds.among:
        schema: Schema = {"enum": [value for value in bounds.among if math.isfinite(value)]}
    else:
        limits = {
            "exclusiveMinimum": bounds.above,
            "minimum": bounds.at_least,
            "exclusiveMaximum": bounds.below,
            "maximum": bounds.at_most,
        }
        schema = {"allOf": [number]} | {key: limit for key, limit in limits.items() if limit not in (None, math.inf)}
    if not bounds.allows_infinity:
        return schema
    # JSON has no infinity, but YAML's .inf passes as a huge number.
    return _either(schema, {"enum": ["inf", "max"] if bounds.among else ["inf"]}, {"type": "number", "minimum": 1e308})


def _options(cls: type, swept: bool = False) -> dict[str, Schema]:
    defaults = {field.name: field.default for field in fields(cls)}
    options = {}
    for name, option in options_of(cls).items():
        options[name] = _one_or_more(_typed(option)) if swept else _either(_typed(option))
        if isinstance(default := defaults[name], bool | int | float | str) and default != math.inf:
            options[name]["default"] = default
    return options


def _record(cls: type, swept: bool = False) -> Schema:
    return _mapping(options := _options(cls, swept), options)


def _part(kind: Kind) -> Schema:
    """A part is a name, or a mapping of a name and options. Options alone change the part that the algorithm has."""
    named = _either({"enum": list(parts(kind))}, PLUGIN)
    with_options = {name: _ref(f"{kind}.{name}") for name in parts(kind)}
    cases = [{"if": _has("name", name), "then": schema} for name, schema in with_options.items()]
    if kind != "direction":  # its options may also be those of a formula
        cases.append({"if": {"required": ["name"]}, "else": _either(*with_options.values())})
    return _either(named, {"type": "object", "properties": {"name": named}, "allOf": cases})


def _part_definitions() -> dict[str, Schema]:
    definitions = {}
    for kind in get_args(Kind):
        definitions[kind] = _part(kind)
        for name, registered in parts(kind).items():
            options = {"name": {"description": registered.title}, **_options(registered.cls, swept=True)}
            definitions[f"{kind}.{name}"] = _part_options(options)
    return definitions


def _part_options(options: dict[str, Schema]) -> Schema:
    """Beside a formula, a part takes the definitions and the parameters of that formula."""
    formulas = [option for option in TYPED_OPTIONS if option in options]
    if not formulas:
        return _mapping(options, options)
    known = options | {"where": _ref("where"), "parameters": _ref("parameters")}
    return _mapping(known, known, SWEPT, anyOf=[{"propertyNames": {"enum": list(options)}}, *_requiring(*formulas)])


def _has(key: str, value: str) -> Schema:
    return {"properties": {key: {"const": value}}, "required": [key]}


def _shared() -> dict[str, Schema]:
    rules = _either(_one_or_more(_ref("restart")), NONE, {"const": []})
    return {
        "line_search": _described("A line search; a list gives a column for each.", _one_or_more(_ref("line_search"))),
        "restart": _described("Rules that send a method back to -g.", _one_or_more(rules)),
        "stop": _described("The stopping rule and its limits; lists are swept.", _one_or_more(_ref("swept_stop"))),
        "safeguard": _described("Restart along -g where the method would otherwise fail.", FLAG),
        "offset": _described("Added to the counts, to match a paper's way of counting.", _record(Offset)),
    }


def _built_in_options() -> list[Schema]:
    """An entry may set the options of its built-in method's direction, step rule or solver among its own keys."""
    cases = []
    for name, node in built_ins().items():
        options: Schema = {}
        for kind, part in draft.drafted(node, {}).keys.items():
            part_name = part.value.get("name", part).value if isinstance(part.value, dict) else part.value
            if kind in ("direction", "step", "solver") and (found := parts(cast(Kind, kind)).get(str(part_name))):
                options |= {key: _ref(f"{kind}.{part_name}/properties/{key}") for key in options_of(found.cls)}
        if inline := {key: schema for key, schema in options.items() if key not in draft.KEYS}:
            unchanged = {"not": _either(*_requiring(*draft.OWN_PARTS, "where"))}
            chosen = _either(_has("method", name), _has("name", name) | {"not": {"required": ["method"]}})
            cases.append({"if": chosen | unchanged, "then": {"properties": inline}})
    return cases


def _algorithm() -> Schema:
    name = _either(TEXT) | {"examples": list(built_ins())}
    variable = {"start": TEXT, "next": TEXT, "reset": FLAG}
    known = {
        "name": _described("A built-in algorithm, or the label of your own.", name),
        "method": _described("The built-in algorithm to start from.", {"enum": list(built_ins())}),
        "title": _described("A longer name, for reports.", TEXT),
        "source": _described("The literature, as 'Authors (year)'.", TEXT),
        "parameters": _ref("parameters"),
        "where": _ref("where"),
        "solver": _described("A whole solver: a rival, or FILE.py:NAME.", _ref("solver")),
        "beta": _described("The beta of d = -g + beta d: a formula, or FILE.py:NAME.", _either(TEXT, MAPPING)),
        "direction": _described("A formula, a built-in direction, or FILE.py:NAME.", _either(TEXT, _ref("direction"))),
        "update": _described("The next matrix H as a formula; the direction is -H g.", _either(TEXT, MAPPING)),
        "secant": _described("The vector that takes the place of y in a quasi-Newton method.", TEXT),
        "step": _described(
            "The first trial step: a formula, a built-in rule, or FILE.py:NAME.", _either(TEXT, _ref("step"))
        ),
        "first_step": _described("With a step formula, the trial step of the first iteration.", TEXT),
        "variables": _described("Values that are carried from step to step.", _named(_mapping(variable, variable))),
        "accelerate": _described("Andrei's acceleration of the accepted step.", FLAG),
        "descent_check": _described("Restart on a direction that is not downhill.", FLAG),
        "data": _ref("data"),
        **_shared(),
    }
    rules = {"anyOf": _requiring("name", "method"), "not": {"required": ["beta", "direction"]}}
    return _either(name, _mapping(draft.KEYS, known, SWEPT, allOf=_built_in_options(), **rules))


def _problem() -> Schema:
    known = {
        "name": _described("A built-in problem, or the label of your own.", TEXT),
        "like": _described("The built-in problem to start from.", TEXT),
        "dimensions": _ref("dimensions"),
        "f": _described("A formula in x[i] and n, or FILE.py:NAME.", TEXT),
        "start": _described("Numbers that repeat, a formula in i and n, or FILE.py:NAME.", POINT),
        "where": _ref("where"),
        "gradient": _described("Component i as a formula; for a Python f, FILE.py:NAME or true.", _either(TEXT, FLAG)),
        "lower_bound": _described("A bound on f that solvers may use.", NUMBER),
        "sizes": _described("The sizes that the function allows.", _either(WHOLE, _record(Sizes))),
        "minimum": _described("A formula in n, or values by n.", _either(TEXT, {"type": ["object", "null"]})),
        "minimizer": _described("Written like 'start'.", POINT),
        "parameters": _ref("parameters"),
        "measures": _described("Named formulas or FILE.py:NAME, worked out at the last x.", _named(TEXT)),
        "image": _described("FILE.py:NAME, which turns the last x into a picture.", PLUGIN),
        "starts": _ref("starts"),
        "stop": _described("Changes to the stopping rule for this entry alone.", _ref("stop")),
        "check_gradient": _described("Compare a Python gradient with finite differences.", FLAG),
        "data": _ref("data"),
        "collection": _described("Whole collections.", _one_or_more({"enum": ["all", *collections()]})),
        "properties": _described(
            "Keep the problems that have all of these.", _one_or_more({"enum": list(sets.SELECTABLE)})
        ),
        "without": _described("Properties and problems to leave out.", _one_or_more(TEXT)),
    }
    return _either(
        TEXT,
        _mapping(rows.PROBLEM_KEYS, known, anyOf=_requiring("name", "like")),
        _mapping(("name", *sets.SET_KEYS, *rows.RUN_KEYS), known, anyOf=_requiring(*sets.SET_KEYS[:-1])),
    )


def _starts() -> Schema:
    known = _options(starts.Draws) | {"point": POINT, "name": TEXT}
    drawn = _mapping(options_of(starts.Draws), known, required=["random"])
    given = _mapping(starts.POINT_KEYS, known, required=["point"])
    forms = _one_or_more(_either(NUMBER, _list(NUMBER), drawn, given))
    return _described("Factors of the standard start, points, or seeded random starts.", forms)


def schema() -> Schema:
    known = {
        "title": _described("The heading of the tables.", TEXT),
        "algorithms": _described("The columns. See: optbench list algorithms", _one_or_more(_ref("algorithm"))),
        "problems": _described("The rows. See: optbench list problems", _one_or_more(_ref("problem"))),
        "dimensions": _ref("dimensions"),
        "starts": _ref("starts"),
        "baseline": _described("The algorithm that counts as 100%.", TEXT),
        "summation": _described("The order in which sums are added.", {"enum": list(experiment.SUMMATIONS)}),
        "maths": _described("Whose exp, sin and the like the formulas call.", {"enum": list(experiment.MATHS)}),
        "published": _described("The printed table, for audit and fit.", _either(TEXT, MAPPING)),
        "unknown": _described("The settings that fit searches.", MAPPING),
        "layout": _described("The shape of the tables.", _record(Layout)),
        "figures": _described("The look of the plots.", _record(Figures)),
        "paper": _described(
            "Take algorithms, problems and rules from this paper: a name or a folder.",
            _either(TEXT) | {"examples": paper_ids()},
        ),
        "table": _described("The number of the paper's table.", TEXT),
        "reading": _described("How the paper is read.", {"enum": list(READINGS)}),
        **_shared(),
    }
    # Parsers of YAML 1.1 take 1e-5 for text, and those of YAML 1.2 take 10_000 for text.
    spelled = {"type": "string", "pattern": r"^[-+]?([0-9][0-9_]*\.?[0-9_]*|\.[0-9]+)([eEdD][-+]?[0-9]+)?$"}
    size = _either({"type": "integer", "minimum": 1, "maximum": limits.LARGEST_N}, spelled)
    file = {"file": TEXT, "column": _one_or_more(TEXT), "header": FLAG, "decimal": TEXT}
    definitions = {
        "text": {"type": ["string", "number"]},
        "number": _either({"type": "number"}, spelled),
        "whole": _either({"type": "integer"}, spelled),
        "flag": {"enum": [True, False, "yes", "no", "on", "off"]},
        "plugin": {"type": "string", "pattern": r"\.py::?\w+$"},
        "swept": _one_or_more(_either(TEXT, FLAG)),
        "file": _mapping(FILE_KEYS, file, required=["file"]),
        "point": _either(TEXT, _list(NUMBER), FILE),
        "where": _described("Named formulas and data.", _named(_either(POINT, _list(_list(NUMBER))))),
        "parameters": _described("Named values; a list is swept.", _named(SWEPT)),
        "data": _described("Files that a Python plug-in reads; a change in one runs it again.", _one_or_more(TEXT)),
        "dimensions": _described("The values of n.", _one_or_more(size)),
        "starts": _starts(),
        "stop": _record(Stop),
        "swept_stop": _record(Stop, swept=True),
        **_part_definitions(),
        "algorithm": _algorithm(),
        "problem": _problem(),
    }
    needs = [{"required": ["algorithms", "problems"]}, {"required": ["paper"]}]
    heading = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "optbench config"}
    return heading | _mapping(experiment.KEYS, known, anyOf=needs) | {"definitions": definitions}


def schema_text() -> str:
    """Return the schema as JSON, with a line for each key and each definition."""

    def lines(mapping: Schema, indent: str) -> str:
        def value(key: str) -> str:
            opened = not indent and key in ("properties", "definitions")
            return lines(mapping[key], "  ") if opened else json.dumps(mapping[key], allow_nan=False)

        return "{\n" + ",\n".join(f'{indent}  "{key}": {value(key)}' for key in mapping) + f"\n{indent}}}"

    return lines(schema(), "") + "\n"


if __name__ == "__main__":
    SCHEMA.write_text(schema_text(), encoding="utf-8")
