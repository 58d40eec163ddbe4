import numpy as np
import pytest

from optbench.formula.function import Function
from optbench.formula.resolve import Definition
from optbench.formula.tree import Data, FormulaText


def as_body(body):
    if isinstance(body, str):
        return FormulaText(body)
    return body if isinstance(body, tuple) else Data.of(body)


@pytest.fixture
def definitions():
    return lambda where: tuple(Definition(FormulaText(head), as_body(body)) for head, body in where.items())


@pytest.fixture
def function(definitions):
    def function(f, where=None, start=(1.0,), gradient=None):
        start = FormulaText(start) if isinstance(start, str) else start
        return Function(
            FormulaText(f, "my.yaml:3"), start, gradient and FormulaText(gradient), where=definitions(where or {})
        )

    return function


@pytest.fixture
def evaluate(function):
    """f and g from compiled code. Also checks that f alone has the same bits, and that nothing beside g is written."""

    def evaluate(f, x, where=None, gradient=None, lanes=True, maths="portable"):
        n = len(x)
        problem = function(f, where, gradient=gradient).problem("f", n, lanes, maths)
        padded_x, padded_g = np.full(n + 128, np.nan), np.full(n + 128, -0.0)
        padded_x[64:-64], padded_g[64:-64] = x, np.nan
        value = problem.fg(padded_x[64:-64], padded_g[64:-64])
        assert problem.separate_f_and_g[0](padded_x[64:-64]).hex() == value.hex()
        assert {entry.hex() for entry in (*padded_g[:64], *padded_g[-64:])} == {"-0x0.0p+0"}
        return value, padded_g[64:-64].tolist()

    return evaluate
