"""Seeded property tests of the config and formula parsers."""

import math
import re

import pytest
import yaml
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from optbench import InputError
from optbench.config.keys import ALGORITHM_KEYS, PROBLEM_KEYS, TOP_KEYS
from optbench.config.syntax import yaml_file
from optbench.config.syntax.node import Node
from optbench.formula.constants import constant
from optbench.formula.function import OF_SIZE, Function
from optbench.formula.resolve import resolve
from optbench.formula.rule import Rule
from optbench.formula.rule_names import NAMES
from optbench.formula.tree import FormulaText
from optbench.support.user_files import decoded

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=120)
PLACED = re.compile(r"my\.yaml:\d+: ")


def trees(keys, leaves):
    def grown(inner):
        return st.lists(inner, max_size=3) | st.dictionaries(keys, inner, max_size=3)

    return st.recursive(leaves, grown, max_leaves=6)


def plain(node):
    if isinstance(node.value, dict):
        return {key: plain(value) for key, value in node.value.items()}
    return [plain(item) for item in node.value] if isinstance(node.value, list) else node.value


@seeded
@given(
    trees(st.text("abé_", min_size=1), st.none() | st.text(" abé:#,-[{'\"*&01\n", max_size=8)),
    st.sampled_from([False, True, None]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_what_pyyaml_writes_is_read_back(data, flow, encoding):
    text = yaml.safe_dump([data, data], default_flow_style=flow, allow_unicode=True)  # the second is an alias
    saved = text.replace("\n", "\r\n").encode(encoding)
    assert plain(yaml_file.parse(decoded(saved, "my.yaml", ""), "my.yaml")) == [data, data]


@seeded
@given(st.floats(allow_nan=False, allow_infinity=False), st.integers(-(2**53), 2**53))
def test_numbers_are_read_exactly(real, whole):
    for text in repr(real), f"{real:.17E}", repr(real).replace("-", "\N{MINUS SIGN}"):
        assert Node(text, "here").number() == real
    assert Node(f"{whole:_}", "here").integer() == whole


def read_or_placed(read, text):
    try:
        return bool(read(text).instances)
    except InputError as error:
        return PLACED.match(str(error))


@seeded
@given(st.text() | st.text(" \n\t:-,[]{}'\"&*!|>#?<a1"))
def test_any_text_is_refused_with_its_place(read, text):
    assert read_or_placed(read, "algorithms: fr\n" + text)


KEYS = [*TOP_KEYS, *ALGORITHM_KEYS, *PROBLEM_KEYS, "t", "c2", "random", "min", "collection"]
WORDS = [None, "", "fr", "dl", "wolfe", "powell", "none", "wood", "classic", "x[1]^2", "-g", "t", "a.py:f", "twopoint"]
values = trees(st.sampled_from(KEYS), st.sampled_from([*WORDS, 0, 4, -1, 0.5, 1e300, True]))


@settings(seeded, max_examples=400)
@given(st.data())
def test_any_value_under_any_key_is_read_or_refused_with_its_place(read, data):
    algorithm, problem = {"name": "dl"}, {"name": "wood"}
    top = {"algorithms": [algorithm], "problems": [problem], "dimensions": 4}
    owners = (top, TOP_KEYS), (algorithm, (*ALGORITHM_KEYS, "t")), (problem, PROBLEM_KEYS)
    owner, keys = data.draw(st.sampled_from(owners))
    owner |= data.draw(st.dictionaries(st.sampled_from(list(keys)), values, min_size=1, max_size=2))
    assert read_or_placed(read, yaml.safe_dump(top))


def joined(left, operator, right):
    """Formulas are (text, value, precedence), with no more brackets than mathematics needs."""
    level, function = {
        "+": (1, float.__add__), "-": (1, float.__sub__), "*": (2, float.__mul__), "/": (2, float.__truediv__),
        "^": (4, math.pow),
    }[operator]  # fmt: skip
    needs = (level + 1, 3) if operator == "^" else (level, level + 1)
    a, b = (text if own >= need else f"({text})" for (text, _, own), need in zip((left, right), needs, strict=True))
    try:
        value = function(left[1], right[1]) if abs(left[1]) + abs(right[1]) < 1e6 else math.nan
    except (ArithmeticError, ValueError):
        value = math.nan
    return f"{a} {operator} {b}", value, level


def negated(formula):
    text, value, level = formula
    return f"-{text}" if level >= 3 else f"-({text})", -value, 3


arithmetic = st.recursive(
    st.sampled_from([("n", 3.0, 5), ("2", 2.0, 5), ("0.5", 0.5, 5), ("1e1", 10.0, 5)]),
    lambda inner: st.builds(joined, inner, st.sampled_from("+-*/^"), inner) | inner.map(negated),
    max_leaves=8,
)


@seeded
@given(arithmetic, st.sampled_from([("", ""), ("^", "**"), ("-", "\N{MINUS SIGN}"), (" ", ""), (" ", "\n ")]))
def test_a_formula_has_the_value_of_the_tree_that_it_was_written_from(formula, spelling):
    text, value, _ = formula
    assume(math.isfinite(value))
    tree = resolve(FormulaText(text.replace(*spelling)), OF_SIZE)
    assert constant(tree, {"n": 3}) == pytest.approx(value, rel=1e-9, abs=1e-9)


FORMS = [
    "({} + {})", "{} * {}", "{} / {}", "{} ^ {}", "x[{}] - {}", "dot({}, {})", "max({}, {})", "mod({}, {})",
    "sum({}, i, 1, {})", "prod({}, j, {}, n)", "({} if {} else 1)", "{} < {}", "norm({}) * {}", "{}({})", "{}.{}",
]  # fmt: skip
soups = st.recursive(
    st.sampled_from(["x[i]", "x[1]", "x", "g", "d", "i", "j", "n", "f", "0", "-1", "0.5", "1e300", "exp", "'a'"]),
    lambda inner: st.builds(str.format, st.sampled_from(FORMS), inner, inner),
    max_leaves=6,
)


@settings(seeded, max_examples=400)
@given(soups | st.text(max_size=20), st.sampled_from(["f", "start", *NAMES]))
def test_any_formula_is_accepted_or_refused_with_its_position(text, kind):
    source, message = FormulaText(text, "my.yaml:1"), None
    try:
        if kind in NAMES:
            assert Rule.of(kind, source).function
        else:
            (Function(source, (1.0,)) if kind == "f" else Function(FormulaText("x[1]"), source)).check(4)
    except InputError as error:
        message = str(error)
    assert message is None or re.match(r"my\.yaml:1: .* \(at character \d+ of the formula\)\n", message, re.DOTALL)
