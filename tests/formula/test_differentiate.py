"""Values and gradients against Python's own arithmetic, differentiated by a complex step or central differences."""

import cmath
import math
import random
from functools import reduce
from operator import add

import numpy as np
import pytest

from optbench.formula.tree import ARGUMENTS

X = [0.31, 0.72, 0.53, 0.94, 0.15, 0.66, 0.87, 0.28, 0.49, 0.83, 0.11]
"""Long enough for a loop to run both in vectors and one trip at a time."""


def central_differences(value, x, h=1e-6):
    return [(value(x + h * unit) - value(x - h * unit)) / (2 * h) for unit in np.eye(len(x))]


@pytest.mark.parametrize("name", ARGUMENTS)
def test_every_function_has_numpys_value_and_its_own_slope(evaluate, name):
    count = ARGUMENTS[name][0]
    reference = {"min": np.minimum, "max": np.maximum}.get(name) or getattr(np, name)
    text = f"{name}({', '.join(f'x[{k + 1}]' for k in range(count))})"
    for x in np.array([0.8, 0.3]), np.array([0.2, 0.7]), np.array([-0.8, 0.3]):
        if x[0] > 0 or name not in ("log", "log2", "log10", "sqrt"):
            f, g = evaluate(text, x)
            assert f == pytest.approx(reference(*x[:count]), rel=1e-14)
            assert g == pytest.approx(central_differences(lambda x: reference(*x[:count]), x), rel=1e-8, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "x", "f", "g"),
    [
        ("prod(x[i], i, 1, n)", [2, 0, 5], 0, [0, 10, 0]),
        ("prod(x[i], i, 1, n)", [0, 3, 0], 0, [0, 0, 0]),
        ("x[1]^0 + x[2]^1 + x[3]^2", [0, 0, 0], 1, [0, 1, 0]),
        ("x[1]^3 + x[2]^-2", [-2, -2], -7.75, [12, 0.25]),
        ("x[1]^x[2]", [0, 2], 0, [0, 0]),
        ("x[1]^100", [-1], 1, [-100]),
        ("abs(x[1])", [0], 0, [0]),
        ("max(x[1], x[2], x[3])", [1, 2, 2], 2, [0, 0.5, 0.5]),
        ("min(x[1], x[2], x[3], x[4])", [2, 2, 2, 2], 2, [0.25] * 4),
        ("min(x[1], x[1])", [4], 4, [1]),
        ("sqrt(x[1]) if x[1] > 0 else -x[1]", [-4], 4, [-1]),
        ("x[2]", [1, 2, 3], 2, [0, 1, 0]),
    ],
)
def test_zeros_ties_and_negative_bases(evaluate, text, x, f, g):
    assert evaluate(text, x) == (f, g)


def test_a_given_gradient_is_used_as_written_even_if_wrong(evaluate):
    assert evaluate("sum(x[i]^2, i, 1, n)", [1, 2], gradient="i + sum(x[j], j, 1, n)") == (5, [4, 5])


FUNCTIONS = [
    "sin({})", "(-{})", "({}**2)", "((2 + cos({}))**1.5)", "atan({})", "exp(sin({}))", "log(2 + sin({}))", "tanh({})",
    "sqrt(1 + {}**2)", "(1.5**cos({}))", "((2 + sin({}))**-3)", "tan(sin({}))", "asin(sin({})/2)", "cosh(sin({}))",
]  # fmt: skip


def random_formula(rng, depth, indices=()):
    """One expression in the formula language and in Python, where x[0] is padding."""

    def sub(*more):
        return random_formula(rng, depth - 1, (*indices, *more))

    def both(text, python=None, *parts):
        return text.format(*(p[0] for p in parts)), (python or text).format(*(p[1] for p in parts))

    i = rng.choice([*indices, *indices, "n", "2"])
    if depth == 0:
        return both(rng.choice([f"x[{i}]", f"x[{i}]", f"x[n + 1 - {i}]", f"x[mod(3*{i}, n) + 1]", f"({i}/n)", "0.7"]))
    match rng.choice(["operator"] * 3 + ["function", "function", "sum", "sum", "sum", "prod", "if", "twice"]):
        case "operator":
            return both(rng.choice(["({} + {})", "({} - {})", "({}*{})", "({}/(3 + sin({})))"]), None, sub(), sub())
        case "function":
            return both(rng.choice(FUNCTIONS), None, sub())
        case "twice":
            return both("({0}*cos({0}) + {0})", None, sub())
        case "if":
            if rng.random() < 0.5:
                return both(f"({{}} if x[{i}] > 0.6 else {{}})", f"({{}} if x[{i}].real > 0.6 else {{}})", sub(), sub())
            return both(f"(x[{i} - 1]*{{}} if {i} > 1 else {{}})", None, sub(), sub())
        case loop:
            j, stride = "ijklm"[len(indices)], rng.choice([1, 1, 1, 2])
            first, last = rng.choice(
                [("1", "n"), ("2", "n - 1"), ("1", i), ("2", f"{i} - 1"), (i, "n"), (f"1 + {i}", "n"), (i, "3")]
            )
            text = f"{loop}(sin({{}}), {j}, {first}, {last}, {stride})"
            python = f"{loop}(sin({{}}) for {j} in range({first}, {last} + 1, {stride}))"
            if loop == "sum" and rng.random() < 0.7:  # f is then linear in the term, which takes another path
                text, python = text.replace("sin({})", "{}"), python.replace("sin({})", "{}")
            return both(text, python, sub(j))


def by_complex_step(python, x):
    names = vars(cmath) | {"n": len(x), "prod": math.prod, "mod": int.__mod__}
    code = compile(python, "reference", "eval")
    values = [complex(eval(code, names | {"x": [None, *(x + 1e-30j * unit).tolist()]})) for unit in np.eye(len(x))]
    return values[0].real, [value.imag / 1e-30 for value in values]


def random_formulas(seed, count):
    rng = random.Random(seed)
    return [[f"x[1] + {text}" for text in random_formula(rng, rng.choice([2, 3, 4]))] for _ in range(count)]


@pytest.mark.parametrize("seed", range(4))
def test_random_formulas(evaluate, seed):
    for text, python in random_formulas(seed, 25):
        expected_f, expected_g = by_complex_step(python, X)
        f, g = evaluate(text, X, lanes=seed % 2 == 0, maths="portable" if seed < 3 else "system")
        assert [f, *g] == pytest.approx([expected_f, *expected_g], rel=1e-9, abs=1e-10), text


def test_compiled_code_gives_nan_or_infinity_outside_the_domain(function):
    problem = function("log(x[1]) + 1/x[2] + exp(x[3])").problem("edges", 3)
    assert math.isnan(problem.evaluate([-1, 1, 1])[0])
    assert problem.evaluate([1, 0, 1])[0] == problem.evaluate([1, 1, 1000])[0] == math.inf


def test_without_lanes_compiled_sums_add_in_the_order_written(function):
    """Counts depend on the last bit, so nothing may be regrouped or fused."""
    x = np.random.default_rng(1).normal(size=1000).tolist()
    one_by_one = reduce(add, (term for v in x for term in (v * v, 0.1 * v)))
    in_pairs = reduce(add, (v * v + 0.1 * v for v in x))
    assert one_by_one != in_pairs
    assert function("sum(x[i]^2 + 0.1*x[i], i, 1, n)").problem("a", len(x), False).evaluate(x)[0] == one_by_one
    assert (
        function("sum(t, i, 1, n)", {"t": "x[i]^2 + 0.1*x[i]"}).problem("b", len(x), False).evaluate(x)[0] == in_pairs
    )


def test_a_whole_power_is_a_product(evaluate):
    for v in np.random.default_rng(2).normal(size=20).tolist():
        assert evaluate("x[1]^3", [v])[0] == v * v * v
        assert evaluate("x[1]^4", [v])[0] == (v * v) * (v * v)


@pytest.mark.parametrize(
    ("first", "last"),
    [("1", "i"), ("2", "i - 1"), ("i", "n"), ("i + 2", "n - 1"), ("1 + i", "n"), ("next", "n"), ("1", "n")],
)
def test_a_sum_up_to_or_from_the_outer_index_costs_one_pass(function, evaluate, first, last):
    x, where = np.linspace(0.1, 1, 30), {"next": "i + 1"}
    text = f"sum(x[i]*sum(sin(x[j]), j, {first}, {last})^2, i, 1, n)"
    f, g = evaluate(text, x, where)
    inner = f"sum(sin(x[j]) for j in range({first.replace('next', 'i + 1')}, {last} + 1))"
    expected_f, expected_g = by_complex_step(f"sum(x[i]*{inner}**2 for i in range(1, n + 1))", x)
    assert [f, *g] == pytest.approx([expected_f, *expected_g], rel=1e-12)
    assert len(x) <= function(text, where).terms(len(x)) <= 2 * len(x)
