"""Data, parameters, tables of constants and measures."""

import math
import pickle
import re

import numpy as np
import pytest

from optbench.formula import inputs
from optbench.formula.tree import Data, FormulaText
from optbench.machine import native
from optbench.machine.lowering import lowered
from optbench.support.errors import InputError

LEAST_SQUARES = "sum((sum(A[i, j]*x[j], j, 1, size(A, 2)) - b[i])^2, i, 1, len(b)) + weight*sum(x[j]^2, j, 1, len(x))"


@pytest.fixture
def modules(monkeypatch):
    """The text of every module that is loaded during a test."""
    texts, load = [], native.load

    def watched(procedures, load_portable):
        addresses = load(procedures, load_portable)
        texts.append(lowered(procedures))
        return addresses

    monkeypatch.setattr(native, "load", watched)
    return texts


def test_one_compilation_serves_all_data_and_parameters(evaluate, modules):
    rng = np.random.default_rng(0)
    for rows, columns, weight in (5, 3, 0.0), (11, 20, 1.0), (2, 2, 2.0), (9, 9, -2.5), (300, 9, 1e-3):
        a, b, x = rng.normal(size=(rows, columns)), rng.normal(size=rows), rng.normal(size=columns)
        f, g = evaluate(LEAST_SQUARES, x, {"A": a, "b": b, "weight": repr(weight)})
        residual = a @ x - b
        assert f == pytest.approx(residual @ residual + weight * x @ x, rel=1e-12)
        assert g == pytest.approx(2 * a.T @ residual + 2 * weight * x, rel=1e-10)
    assert len(set(modules)) == 1


def test_one_compilation_serves_every_size_start_and_spelling(function, modules):
    first = function("sum(x[i]^2 + 17, i, 1, n)").problem("a", 3)
    second = function("sum( x[k]**2+17, k, 1, n )", start=(2.0,)).problem("b", 500)
    assert len(set(modules)) == 1
    assert (first.evaluate(first.x0)[0], second.evaluate(second.x0)[0]) == (54, 10500)


def test_whole_numbers_in_data_serve_as_indices(evaluate):
    rng = np.random.default_rng(1)
    edges, x = rng.integers(1, 8, (40, 2)), rng.normal(size=7)
    f, g = evaluate("sum(sqrt(1 + (x[E[k, 1]] - x[E[k, 2]])^2), k, 1, len(E))", x, {"E": edges})
    gaps = x[edges[:, 0] - 1] - x[edges[:, 1] - 1]
    slopes = gaps / np.sqrt(1 + gaps**2)
    assert f == pytest.approx(np.sqrt(1 + gaps**2).sum())
    assert g == pytest.approx(np.bincount(edges[:, 0] - 1, slopes, 7) - np.bincount(edges[:, 1] - 1, slopes, 7))


@pytest.mark.parametrize("shape", [(3,), (3, 1), (1, 3)])
def test_one_row_or_one_column_is_a_vector(function, evaluate, shape):
    where = {"b": np.reshape([4, 5, 6], shape)}
    assert evaluate("sum(b[i]*x[i], i, 1, len(b))", [1, 1, 1], where) == (15, [4, 5, 6])
    assert function("x[1]", where, start="b[i]").x0(3).tolist() == [4, 5, 6]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("x[1]*A[1, 3]", "the index is 3 when n = 2, but must be from 1 to 2"),
        ("x[1]*A[4, 1]", "the index is 4 when n = 2, but must be from 1 to 3"),
        ("sum(x[A[i, 2]], i, 1, 2)", "the index is 4 when n = 2, i = 2"),
        ("x[t[1]]", "the index must be a whole number, but this is 1.5"),
        ("x[1]*A[1]", "'A' is a matrix; write A[i, j]"),
        ("x[1]*A[1][2]", "write A[i, j]"),
        ("x[1]*A(1, 2)", "an index takes square brackets: A[i, j]"),
        ("x[1, 2]", "'x' is a vector; write x[i]"),
        ("x[1]*len(2)", "write len(t)"),
        ("x[1]*size(A)", "size(A, 1)"),
    ],
)
def test_a_mistake_with_data_is_named(function, text, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        function(text, {"A": [[1, 2], [3, 4], [5, 6]], "t": [1.5]}).check(2)


def test_a_definition_takes_precedence_over_a_newer_function(evaluate):
    assert evaluate("len*x[1] + size(2) + log10[1]", [1], {"len": "3", "size(k)": "10*k", "log10": (100.0,)})[0] == 123


def test_data_is_equal_by_its_numbers_and_shape():
    data = Data.of([[1, 2], [3, 4]])
    assert pickle.loads(pickle.dumps(data)) == data == Data.of(np.array([[1.0, 3], [2, 4]]).T)
    assert len({data, Data.of([1, 2, 3, 4]), Data.of([[1, 2], [3, 5]])}) == 3


def procedure(text, name):
    return re.search(rf"define double @\$unit\.{name}\(.*?\n}}", text, re.DOTALL)[0]


def test_constants_are_worked_out_when_the_problem_is_set_up(function, modules):
    function("sum(exp(i/n)*x[i]^2 + tan(n)*x[i], i, 1, n)").prepare(10)
    assert "@optbench" in procedure(modules[-1], "set_up")
    assert "@optbench" not in procedure(modules[-1], "f") + procedure(modules[-1], "fg")


def test_a_shared_subexpression_is_computed_once_and_f_alone_leaves_out_the_gradient(function, modules):
    function("sum(sin(x[i])*cos(x[i]) + (sinh(x[i]) if i > 1 else 0)*sinh(x[i]), i, 1, n)").prepare(10)
    for lanes in 1, 8:
        calls = {name: re.findall(rf"@optbench\.(\w+)\.{lanes}", procedure(modules[-1], name)) for name in ("f", "fg")}
        assert sorted(calls["f"]) == ["sincos", "sinh"]
        assert set(calls["fg"]) == {"cosh", "sincos", "sinh"}
        assert calls["fg"].count("sincos") == calls["fg"].count("sinh") == 1


@pytest.mark.parametrize("maths", ["portable", "system"])
def test_tables_change_no_bit(evaluate, monkeypatch, maths):
    text = (
        "sum(sum(sin(i*j)*x[j], j, 1, n)^2 + (log(t[i - 20])*x[i] if i > 20 else i^0.3)"
        " + x[mod(3*i, n) + 1]*sum(1/(i + k), k, 1, i, 2), i, 1, n) + sum(x[i]/sqrt(i), i, 3, n, 4)*sum(1/i, i, 1, n)"
    )
    x, where = np.linspace(-1, 2, 23), {"t": (2.0, 3.0, 4.0)}
    with_tables = evaluate(text, x, where, maths=maths)
    monkeypatch.setattr(inputs, "MOST_ENTRIES", 0)
    assert evaluate(text, x, where, maths=maths) == with_tables
    assert math.isfinite(with_tables[0])


def test_tables_take_little_memory_at_any_size(function):
    problem = function("sum(exp(i/n)*x[i]^2, i, 1, n)").problem("large", 2 * inputs.MOST_ENTRIES)
    assert not [entry for entry in problem.fg.__self__._inputs if isinstance(entry, np.ndarray)]
    assert problem.evaluate(problem.x0)[0] / problem.n == pytest.approx(math.e - 1, rel=1e-5)


def test_a_measure_sees_x_f_and_the_definitions(function):
    fit = function("sum((x[1] - t[j])^2, j, 1, len(t))", {"t": [1, 3]})
    measures = {"x[1]": 5, "sqrt(f/len(t))": math.sqrt(10), "10*log10(x[1]*20)": 20, "n": 1}
    assert {text: fit.measure(FormulaText(text), np.array([5.0])) for text in measures} == measures
    with pytest.raises(InputError, match="the index is 2"):
        fit.check_measure(FormulaText("x[2]"), 1)
