"""A NaN is never hidden, and the gradient is never NaN where the function is smooth."""

import math

import mpmath
import numpy as np
import pytest

import optbench
from optbench.formula.elementary import ELEMENTARY
from optbench.support.options import Fraction


@pytest.mark.parametrize(
    ("text", "x", "f", "g"),
    [
        ("sum(sqrt(x[i]), i, 1, n) if x[1] > 0 else (x[1] + 3)^2", [-1, 4], 4, [4, 0]),
        ("sum(sqrt(x[i]), i, 1, n) if x[1] > 1 else (x[1] + 3)^2", [0, 0], 9, [6, 0]),
        ("prod(log(x[i]), i, 1, n) if x[1] > 0 else x[2]", [-1, 4], 4, [0, 1]),
        ("sum(sum(sqrt(x[j]), j, 1, i)^2, i, 1, n) if x[1] > 0 else x[2]", [-1, 0], 0, [0, 1]),
        ("x[2] + sum(x[i]*sin(sqrt(x[1])), i, 7, n)", [-1, 4], 4, [0, 1]),
        ("sum(x[1]^(j - 1), j, 1, 3)", [0], 1, [1]),
        ("sqrt(x[1]^2 + x[2]^2)^3 + x[1]", [0, 0], 0, [1, 0]),
        ("sqrt(sum(x[i]^2, i, 1, n))^2 + x[1]", [0] * 9, 0, [1] + [0] * 8),
        ("sqrt(x[1]^4)", [0], 0, [0]),
        ("sum(1/(1 + exp(-x[i])), i, 1, n)", [-800] * 8 + [0], 0.5, [0] * 8 + [0.25]),
        ("tanh(x[2]*exp(x[1]))", [800, 1], 1, [0, 0]),
        ("exp(-1/x[1]^2)", [0], 0, [0]),
        ("min(1, exp(x[1]))", [800], 1, [0]),
        ("max(1, sqrt(x[1]))", [0], 1, [0]),
        ("sqrt(max(0, x[1]))", [-1], 0, [0]),
        ("sqrt(floor(x[1]))", [0.5], 0, [0]),
        ("sqrt(0*x[1] + x[2]^4)", [1, 0], 0, [0, 0]),
        ("1 if x[1] > 0 and log(x[1]) > 1 else x[1]", [-2], -2, [1]),
        ("x[1] if x[1] < 0 or log(x[1]) > 1 else 1", [-2], -2, [1]),
    ],
)
def test_a_smooth_function_has_a_gradient(evaluate, text, x, f, g):
    assert evaluate(text, x) == (f, g)


@pytest.mark.parametrize("text", ["sqrt(x[1])^2", "cos(sqrt(x[1]))", "1/(1 + 1/x[1])"])
def test_zero_times_a_pole_is_not_taken_for_zero(evaluate, text):
    """The slopes from the right are 1, -1/2 and 1. A gradient of zero would be a false convergence."""
    assert math.isnan(evaluate(text, [0])[1][0])


@pytest.mark.parametrize(
    "term",
    [
        "max(0, BAD)", "max(BAD, 0)", "min(0, BAD, 1)", "sign(BAD)", "BAD^0", "1^BAD", "BAD^(i - i)", "mod(BAD, 2)",
        "(1 if BAD > 0 else 2)", "(1 if BAD != 0 else 2)", "(1 if not BAD > 0 else 2)",
        "(1 if i > 0 and BAD < 1 else 2)",
    ],
)  # fmt: skip
def test_no_operation_hides_a_nan(function, evaluate, term):
    text = f"sum({term}, i, 1, n)".replace("BAD", "sqrt(x[i])")
    for place in 3, 8:  # in a vector, and among the trips that are left over
        assert math.isnan(evaluate(text, np.where(np.arange(9) == place, -1, 1))[0])
    with pytest.raises(ValueError, match="the start is not finite at i = 1"):
        function("x[1]", start=term.replace("BAD", "sqrt(i - 2)")).check(3)


def solved(write, f, start):
    problem = f"{{name: p, f: '{f}', start: {start}, dimensions: [{len(start)}]}}"
    return optbench.run(write(f"algorithms: hz\nproblems: {problem}\nstop: {{iterations: 100}}"), jobs=1).iloc[0]


@pytest.mark.parametrize(
    ("f", "start", "least"),
    [
        ("sum(sqrt(x[i]), i, 1, n) if x[1] > 0 else (x[1]+3)^2", [-1, 4], 0),
        ("sum(x[1]^(j-1), j, 1, 3)", [0], 0.75),
    ],
)
def test_a_run_converges_through_such_points(write, f, start, least):
    run = solved(write, f, start)
    assert (run["status"], run["f"]) == ("converged", pytest.approx(least, abs=1e-9))


def test_a_run_does_not_converge_outside_the_domain_whatever_the_order_of_max(write):
    runs = [solved(write, f"max({pair}) + (x[1]+2)^2", [3]) for pair in ("0, log(x[1])", "log(x[1]), 0")]
    assert runs[0]["status"] == runs[1]["status"] != "converged"
    assert runs[0]["f"] == runs[1]["f"] >= 4


SIZES = [1e-300, 1e-100, 1e-17, 1e-8, 1e-3, 0.5, 1 - 1e-8, 1 - 2**-53, 1 + 1e-8, 4.5, 9, 20, 40, 300, 700, 1e8, 1e100]


@pytest.mark.parametrize("maths", ["portable", "system"])
@pytest.mark.parametrize("name", [*(name for name in ELEMENTARY if name != "pow"), "sqrt", "abs"])
def test_every_slope_agrees_with_mpmath_at_large_and_tiny_arguments(evaluate, name, maths):
    exact = {"log2": lambda u: mpmath.log(u, 2), "abs": abs}.get(name) or getattr(mpmath, name)
    tried = 0
    for x in (sign * size for size in SIZES for sign in (1, -1)):
        f, (slope,) = evaluate(f"{name}(x[1])", [x], maths=maths)
        if math.isfinite(f):
            with mpmath.workdps(1200):
                h = mpmath.mpf(10) ** -400
                wanted = float((exact(x + h) - exact(x - h)) / (2 * h))
            assert slope == pytest.approx(wanted, rel=1e-12, abs=1e-305), x
            tried += 1
    assert tried >= 16


def test_the_slope_of_a_remainder_where_the_quotient_rounds_to_a_whole_number(evaluate):
    assert evaluate("mod(x[1], x[2])", [1, 0.1])[1] == [1, -(Fraction(1) // Fraction(0.1))]


@pytest.mark.parametrize("terms", [99, 101, 1200])
def test_a_long_chain_of_terms_is_not_deep(evaluate, terms):
    signs = [-1 if k % 3 == 2 else 1 for k in range(terms)]
    text = "".join(f"{'+' if sign > 0 else '-'}x[{k % 2 + 1}]^2" for k, sign in enumerate(signs))
    first, second = sum(signs[::2]), sum(signs[1::2])
    assert evaluate(text, [3, 5]) == (9 * first + 25 * second, [6 * first, 10 * second])
    assert evaluate("*".join(["x[1]"] * terms), [1]) == (1, [terms])


@pytest.mark.parametrize(
    "term",
    [
        "(sum(x[j], j, 1, 3) if n >= 3 else 0)",
        "sum(x[i]*sum(x[j], j, 1, 3) if i > 2 else 0, i, 1, n)",
        "sum(x[1] + x[2] + x[3], i, 3, n)",
        "sum(x[i]*(x[1] + x[2] + x[3]), i, 3, n)",
    ],
)
def test_a_part_that_is_not_reached_at_one_size_may_be_out_of_range(evaluate, term):
    assert evaluate(f"x[1]^2 + {term}", [3, 5]) == (9, [6, 0])
    assert evaluate(f"x[1]^2 + {term}", [3, 5, 1])[0] == 18
    with pytest.raises(ValueError, match="the index is 3"):
        evaluate(f"x[1]^2 + {term} + sum(x[j], j, 1, 3)", [3, 5])
