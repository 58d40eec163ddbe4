"""Reading a formula: what it means, and what is said when it means nothing."""

import math
import re

import pytest

from optbench.support.errors import InputError


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-x[1]^2", -9),
        ("(-x[1])^2", 9),
        ("-2^2*x[1]", -12),
        ("2^x[1]^2", 512),
        ("2^3^2 + x[1]", 515),
        ("2^-x[1]", 0.125),
        ("2*x[1]^2 + 1", 19),
        ("x[1]**2", 9),
        ("2.*x[1].^2 ./ 3", 6),
        ("12/x[1]/2", 2),
        ("12/x[1]*2", 8),
        ("10 - x[1] - 2", 5),
        ("1/2*x[1]", 1.5),
        ("+x[1] - -1", 4),
        ("1e-1*x[1] + .7", 1),
        ("pi*x[1]", 3 * math.pi),
        ("ln(x[1]) + arctan(1)", math.log(3) + math.pi / 4),
        ("mod(-1, x[1])", 2),
        ("1 + x[1] if x[1] < 0 else 7", 7),
        ("1 if 2 < x[1] <= 3 else 0", 1),
        ("1 if 3 < x[1] <= 4 else 0", 0),
        ("1 if x[1] > 0 or x[1] < 0 and x[1] == 5 else 0", 1),
        ("1 if not x[1] != 3 else 0", 1),
        ("  x[1]\n\t+ 1", 4),
        ("2\N{MULTIPLICATION SIGN}x[1]\N{SUPERSCRIPT TWO} \N{MINUS SIGN} 2\N{MIDDLE DOT}x[1]", 12),
    ],
)
def test_a_formula_reads_as_in_mathematics(evaluate, text, value):
    assert evaluate(text, [3])[0] == pytest.approx(value, rel=1e-15)


def refusal(function, text, where=None, n=4):
    """The first line of the message, and the text from its caret on."""
    with pytest.raises(InputError) as caught:
        function(text, where).check(n)
    message, excerpt, caret = str(caught.value).split("\n")
    return message, excerpt[caret.index("^") :]


@pytest.mark.parametrize(
    ("text", "cause", "culprit"),
    [
        ("sum(sinn(x[i]), i, 1, n)", "unknown function 'sinn'. Did you mean 'sin'", "sinn("),
        ("x[1]^2 + x12^2", "Write x[12].", "x12"),
        ("sum(x_i^2, i, 1, n)", "Write x[i].", "x_i"),
        ("x[1]^2 + x[2]^2 + m", "unknown name 'm'", "m"),
        (
            "x[1]\N{SUPERSCRIPT TWO} \N{MINUS SIGN} \N{GREEK SMALL LETTER BETA}*q",
            "unknown name",
            "\N{GREEK SMALL LETTER BETA}*q",
        ),
        ("sum(x[i], i, 1, n) + x[i]", "unknown name 'i'", "i]"),
        ("1 + x^2", "'x' is a vector, but a number belongs here", "x^2"),
        ("1 + x(1)", "an index takes square brackets", "x(1)"),
        ("x[1] + n[1]", "'n' cannot be indexed", "n[1]"),
        ("x[1] + n(2)", "is a '*' missing", "n(2)"),
        ("1 + 2(x[1])", "a '*' is missing", "2(x"),
        ("2*(x[1] + 1", "never closed", "(x[1]"),
        ("x[1] + 1)", "unmatched", ")"),
        ("x[1]*0,5", "decimals take a point", "x[1]"),
        ("1 + x[1] % 2", "mod(a, b)", "x[1] %"),
        ("1 + |x[1]|", "abs(a)", "|x[1]|"),
        ("2*[x[1] + 1]", "group with ( )", "[x[1]"),
        ("x[1]'*x[2]", "there is no transpose", "'*x"),
        ("2*\u2016x[1]\u2016", "write norm(v)", "\u2016x"),
        (r"\frac{1}{x[1]}", "not LaTeX", "frac"),
        ("x[1]^T*x[2]", "there is no transpose", "T*x"),
        ("1 if x[1] > 0 && x[2] > 0 else 0", "write 'and'", "&& x"),
        ("1 if x[1] > 0 || x[2] > 0 else 0", "write 'or'", "| x"),
        ("1 if x[1] ~= 0 else 0", "write != for ~=", "= 0"),
        ("1 if x[1] = 0 else 0", "equality is written ==", ""),
        ("x[1] # why", "no meaning", "# why"),
        ("x[1]*1e999", "too large", "1e999"),
        ("1 + sin(x[1], 2)", "'sin' takes 1 argument, not 2", "sin("),
        ("1 + sum(x[i], 1, n)", "write sum(term, i, first, last)", "sum("),
        ("sum(x[n], n, 1, 2)", "'n' already has a meaning", "n, 1"),
        ("sum(x[i], i, 1, n, 0)", "stride", "0)"),
        ("sum(x[i], i, 1, x[2])", "a limit cannot depend on x", "x[2]"),
        ("x[x[2]]", "an index cannot depend on x", "x[2]"),
        ("1 + (x[1] > 0)", "a condition is not a number", "x[1] >"),
        ("1 if x[1] else 2", "a condition such as", "x[1] else"),
        ("n^2", "f does not depend on x", "n^2"),
        ("1 + sum(x[i+1], i, 1, n)", "the index is 5 when n = 4, i = 4, but must be from 1 to 4", "x[i+1]"),
        ("1 + sum(x[i], i, 0, n - 1)", "the index is 0 when n = 4, i = 0", "x[i]"),
        ("sum(x[i], i, 1, n/3)", "the limit must be a whole number, but this is 1.33333", "n/3"),
        ("x[n/8]", "the index must be a whole number", "n/8"),
    ],
)
def test_a_mistake_is_named_and_pointed_at(function, text, cause, culprit):
    message, pointed = refusal(function, text)
    assert message.startswith("my.yaml:3: ")
    assert cause in message
    assert pointed.startswith(culprit)
    assert text[int(re.search(r"at character (\d+)", message)[1]) - 1 :] == pointed


@pytest.mark.parametrize("text", ["2 x[1]", "2x[1]", "x[1] +", "x[1] +* 2", "f = x[1]"])
def test_broken_syntax_gets_advice(function, text):
    assert "is an operator or a value missing" in refusal(function, text)[0]


@pytest.mark.parametrize(
    "text",
    [
        "print(x[1])",
        "math.sin(x[1])",
        "x[1].real",
        "x[1] + 'text'",
        "x[1] + True",
        "x[1] + 2j",
        "x[1:2]",
        "x[1] << 2",
        "(y := x[1])",
        "(lambda: x[1])()",
        "sum(x[i] for i in range(n))",
        "max(x[1], 2, key=abs)",
        "max(*x)",
        "x[1]; x[2]",
        "",
    ],
)
def test_python_that_is_not_arithmetic_is_refused(function, text):
    assert refusal_text(function, text).startswith("my.yaml:3: ")


def refusal_text(function, text, where=None):
    with pytest.raises(InputError) as caught:
        function(text, where).check(4)
    return str(caught.value)


@pytest.mark.parametrize(
    ("text", "where", "cause"),
    [
        ("x[1]" + " + 1" * 3000, {}, "at most 10000 characters"),
        ("(" * 500 + "x[1]" + ")" * 500, {}, "nest at most"),
        ("-" * 5000 + "x[1]", {}, "nest at most"),
        ("a40", {"a0": "x[1]"} | {f"a{k + 1}": f"a{k}*a{k}" for k in range(40)}, "definitions written out"),
        ("sum(x[1], i, 1, 1e12)", {}, "more than 1,000,000,000 terms"),
        ("a", {"a": "b + x[1]", "b": "a"}, "defined in terms of itself"),
        ("r", {"r(i)": "x[i]"}, "'r' is defined as 'r(i)'"),
        ("x[1]", {"sin": "2"}, "'sin' already has a meaning"),
        ("x[1]", {"r(1)": "2"}, "a definition is named like"),
        ("y[4]*x[1]", {"y": (1.0, 2.0, 3.0)}, "must be from 1 to 3"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_limits_and_bad_definitions(function, text, where, cause):
    assert cause in refusal_text(function, text, where)


@pytest.mark.parametrize(
    ("text", "where", "value"),
    [
        ("2*a", {"a": "x[1] + 1"}, 4),
        ("sum(a, i, 1, n)", {"a": "i*x[i]"}, 14),
        ("lambda*x[2]", {"lambda": "5"}, 10),
        ("sum(y[i]*x[i], i, 1, n)", {"y": (100.0, 10.0, 1.0)}, 123),
        ("r(r(x[2]))", {"r(t)": "t^2"}, 16),
        ("sum(r(j), j, 1, n)", {"r(i)": "sum(x[i]*j, j, 1, 2)"}, 18),  # the argument j is not the inner sum's j
        ("sum(sum(x[i], i, 1, i), i, 1, n)", {}, 10),
        ("f*g*x[1] + sum(k, k, 1, v0)", {"f": "2", "g": "3", "v0": "2"}, 9),  # names that the generated code uses
    ],
)
def test_definitions_are_written_out_in_place(evaluate, text, where, value):
    assert evaluate(text, [1, 2, 3], where)[0] == value


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sum(x[i-1] if i > 1 else 0, i, 1, n)", 3),
        ("sum(0 if i == n or x[i] > 1 else x[i+1], i, 1, n)", 2),
        ("x[1] + sum(x[i], i, 7, n)", 1),
        ("x[1] + prod(x[i], i, 7, n)", 2),
        ("sum(x[mod(i, n) + 1]*i, i, 1, n)", 11),
        ("x[floor(n/2)] + (x[9] if n > 8 else 0)", 1),
    ],
)
def test_an_index_that_is_never_used_may_be_out_of_range(evaluate, text, value):
    assert evaluate(text, [1, 2, 3])[0] == value


def test_a_condition_on_x_guards_no_index(function):
    assert "the index is 0" in refusal_text(function, "sum(x[i-1] if x[i] > 0 else 0, i, 1, n)")


@pytest.mark.parametrize(
    ("start", "expected"),
    [
        ((1.0, 2.0, 3.0), [1, 2, 3, 1]),
        ("2", [2, 2, 2, 2]),
        ("i/n if i > 1 else -1", [-1, 0.5, 0.75, 1]),
        ("sum(j, j, 1, i)", [1, 3, 6, 10]),
        ("sum(sum(k, k, j, i), j, 1, i)", [1, 5, 14, 30]),
        ("i*sum(sum(k, k, 1, j), j, 1, n)", [20, 40, 60, 80]),
        ("prod(j, j, 1, i)", [1, 2, 6, 24]),
    ],
)
def test_a_start_is_a_pattern_or_a_formula(function, start, expected):
    assert function("x[1]", start=start).x0(4).tolist() == expected


def test_a_start_that_is_not_finite_is_refused(function):
    with pytest.raises(InputError, match="not finite at i = 3"):
        function("x[1]", start="1/(i - 3)").check(4)
