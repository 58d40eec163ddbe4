import math
import random
import re

import pytest

from optbench.config.problems import catalogue
from optbench.formula.resolve import Definition
from optbench.formula.rule import Scope, Variable
from optbench.formula.tree import FormulaText
from optbench.render.latex import escaped
from optbench.render.mathematics.conversion import displayed, mathml, plain_text, printed_width
from optbench.render.mathematics.notation import MethodNotation, Notation
from optbench.render.mathematics.symbols import numeral, symbol_for
from optbench.render.page import html
from optbench.render.text import say


def definitions(where):
    return tuple(Definition(FormulaText(head), FormulaText(body)) for head, body in where.items())


def of_method(text, variables=(), **where):
    """The formula, and then the equations that define its symbols."""
    carried = tuple(Variable(name, FormulaText(start), FormulaText(step)) for name, start, step in variables)
    notation, formula = MethodNotation(Scope(definitions(where), carried)), FormulaText(text)
    names = notation.reached([formula])
    return [notation.latex(formula), *notation.equations(names), *notation.constants(names)]


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        ("dot(g,g_old)/norm(g_old)^2", r"\frac{g_k^T g_{k-1}}{\lVert g_{k-1} \rVert^2}"),
        ("-dot(g, g)/dot(d, g_old)", r"-\frac{\lVert g_k \rVert^2}{d_{k-1}^T g_{k-1}}"),
        ("-g + d*beta_old - dot(g, s_old)*y", r"-g_k + \beta_{k-1} d_{k-1} - (g_k^T s_{k-2}) y_{k-1}"),
        ("dot(g + g_old, 2*s - y)", r"(g_k + g_{k-1})^T (2 s_{k-1} - y_{k-1})"),
        ("H - outer(H*y, s)", r"H_{k-1} - H_{k-1} y_{k-1} s_{k-1}^T"),
        ("-g ./ (s.*y) + s.^2", r"-g_k \oslash (s_{k-1} \circ y_{k-1}) + s_{k-1}^{\circ 2}"),
        ("f_new <= max_last(f, 10)", r"f(x_k + \alpha_k d_k) \le \max_{0 \le j < 10} f_{k-j}"),
        ("0 <= alpha < 1 or k == 2", r"(0 \le \alpha_{k-1} < 1) \text{ or } k = 2"),
        ("norm_inf(g) > 2.5e-6*norm(g0)", r"\lVert g_k \rVert_{\infty} > 2.5 \times 10^{-6} \lVert g_0 \rVert"),
    ],
)
def test_a_method_is_set_in_the_notation_of_the_field(formula, latex):
    assert of_method(formula) == [latex]


def test_a_definition_keeps_a_name_that_a_paper_could_print():
    assert of_method("theta*sy + t", theta="f_old - f", sy="dot(s, y)", t="0.1") == [
        r"\theta_k s_{k-1}^T y_{k-1} + t",
        r"\theta_k = f_{k-1} - f_k",
        "t = 0.1",
    ]


def test_two_names_never_share_a_symbol():
    latex, *_ = of_method("eps + epsilon + beta_k + beta_old", eps="1", epsilon="2", beta_k="f - 1")
    assert len(set(latex.replace("_{k-1}", "_k").split(" + "))) == 4


def test_a_variable_reads_the_new_values_of_those_above_it_only():
    variables = [("q", "1", "q + c"), ("c", "f", "w + q + q_old")]
    assert of_method("c", variables, w="2*c")[1:] == [
        "q_0 = 1",
        "q_k = q_{k-1} + c_{k-1}",
        "c_0 = f_0",
        "c_k = 2 c_{k-1} + q_k + q_{k-1}",
        "w_k = 2 c_k",
    ]


def test_a_problem_has_its_indices_strides_and_the_sizes_of_its_data():
    where = (*definitions({"a": "x[i+1]", "r": "a - t[i]"}), Definition(FormulaText("t"), (1.0, 2.0, 3.0)))
    notation, f = Notation.of_problem(where), FormulaText("sum(r^2 + a, i, 1, len(t), 2)/2")
    assert notation.latex(f) == r"\frac{1}{2} \sum_{i=1,3,\dots}^3 [r_i^2 + x_{i+1}]"
    assert notation.equations(notation.reached([f])) == ["r_i = x_{i+1} - t_i"]


@pytest.mark.parametrize(
    ("name", "latex"),
    [("theta2", r"\theta_2"), ("L0", "L_0"), ("μ_max", r"\mu_{\mathrm{max}}"), ("x_bar", r"\bar{x}"), ("名", "v")],
)
def test_a_name_becomes_a_symbol(name, latex):
    assert symbol_for(name).latex() == latex


def value_of(latex, values):
    """Read scalar LaTeX as a mathematician does: a product binds tighter than a slash, and a slash than a sum."""
    latex = re.sub(r"\\(bigg?[lr]|cdot|times|,)", " ", latex)
    tokens = [*re.findall(r"\\[a-zA-Z]+|\d+\.?\d*|\S", re.sub(r"\^(\d)", r"^{\1}", latex)), ""]

    def take():
        return tokens.pop(0)

    def until_closed():
        value = total()
        assert take() in (")", "}", r"\rvert")
        return value

    def atom():
        token = take()
        if token in ("(", "{"):
            return until_closed()
        if token == r"\lvert":
            return abs(until_closed())
        if token == r"\frac":
            return atom() / atom()
        if token == r"\sinh":
            return math.sinh(atom())
        return values[token] if token in values else float(token)

    def product():
        value = 1.0
        while tokens[0] not in ("", "+", "-", "/", ")", "}", r"\rvert"):
            base = atom()
            value *= math.pow(base, atom()) if tokens[0] == "^" and take() else base
        return value

    def quotient():
        value = product()
        return value / product() if tokens[0] == "/" and take() else value

    def total():
        value = 0.0 if tokens[0] == "-" else quotient()
        while tokens[0] in ("+", "-"):
            value += quotient() if take() == "+" else -quotient()
        return value

    value = total()
    assert tokens == [""]
    return value


def random_formula(rng, depth):
    if not depth or rng.random() < 0.15:
        return rng.choice(["a", "b", "c", "1", "2", "0.5", "1e-4", "3e5"])
    left, right = random_formula(rng, depth - 1), random_formula(rng, depth - 1)
    forms = [*(f"({left} {sign} {right})" for sign in "+--**//"), f"(-{left})", f"abs({left})", f"sinh({left})"]
    return rng.choice([*forms, f"(({left})^2)", f"(a^{right})"])


def test_a_random_formula_means_in_print_what_it_means_in_a_config():
    rng, values, checked = random.Random(0), {"a": 1.3, "b": 0.7, "c": 2.1}, 0
    for _ in range(400):
        formula = random_formula(rng, 4)
        latex = Notation.of_problem(()).latex(FormulaText(formula))
        try:
            expected = eval(formula.replace("^", "**"), {"sinh": math.sinh, **values})
        except ArithmeticError:
            continue
        assert value_of(latex, values) == pytest.approx(expected, rel=1e-6, abs=1e-9), (formula, latex)
        checked += 1
    assert checked > 300


@pytest.mark.parametrize("value", [1e-6, 2.5e-7, 0.001, 0.85, 100, 2500, 1e4, 12345.678, -3e8, 1 / 3, 0])
def test_a_number_keeps_its_digits_and_loses_its_e(value):
    assert "e" not in numeral(value).replace(r"\times", "")
    assert value_of(numeral(value), {}) == pytest.approx(value, rel=1e-15)


def test_every_built_in_problem_is_set_without_code_and_converts():
    for name in catalogue.every_name():
        function = catalogue.entry(name).function
        notation = Notation.of_problem(function.where)
        for latex in (notation.latex(function.f), *notation.equations(notation.reached([function.f]))):
            assert not re.search(r"\*|x\[|operatorname\{(?!sign)|\de-", latex), name
            assert "\\" not in mathml(latex), name


def test_a_long_formula_is_broken_at_its_outer_signs_and_loses_nothing():
    (latex,) = of_method(" + ".join(f"{k}*(f - f_old - dot(g, s))" for k in range(2, 9)))
    lines = re.findall(r"^& (?:\\qquad )?(.*?)(?: \\\\)?$", displayed([latex], "", 252), re.MULTILINE)
    assert " ".join(lines) == latex
    assert [line[0] for line in lines[1:]] == ["+"] * (len(lines) - 1)
    assert max(map(printed_width, lines)) < 252 < printed_width(latex) / 2


def test_cases_that_are_too_wide_become_equations_and_what_cannot_break_gets_a_warning(caplog):
    terms = " + ".join(f"{k}*dot(g, s)" for k in range(2, 9))
    (cases,), (fraction,) = of_method(f"{terms} if k > 1 else 0"), of_method(f"1/({terms} + {terms})")
    narrow = displayed([f"b = {cases}"], ".", 252)
    assert (narrow.count("b = "), "resizebox" in narrow, caplog.text) == (2, False, "")
    assert "cases" in displayed([f"b = {cases}"], ".", 1000)
    assert "resizebox" in displayed([fraction], ".", 252)
    assert "cannot be broken" in caplog.text


def test_plain_text_keeps_a_factor_out_of_a_denominator():
    text = plain_text(r"\frac{a + b}{c} d_{k-1} - 10^{-6}")
    assert text.replace("\N{MINUS SIGN}", "-") == "((a + b)/c)d_{k-1} - 10^-6"


def test_a_users_text_stays_text_beside_mathematics():
    prose = say("{} has $p < {}$", "$x_1$ <b>{}", "0.05")
    assert str(prose) == "$x_1$ <b>{} has p < 0.05"
    assert html(prose).startswith("$x_1$ &lt;b&gt;{} has <math")
    assert escaped(prose).count("$") == 2


def test_a_case_breaks_between_its_conditions_and_not_inside_one():
    condition = r"1 \le i \le m \text{ and } 1 \le j \le m"
    cases = rf"\begin{{cases}} x_{{(j-1) m+i}}, & \text{{if }} {condition}, \\ 0, & \text{{otherwise}} \end{{cases}}"
    assert r"\text{ and } 1 \le j \le m" in displayed([f"v(i, j) = {cases}"], ".", 252)
