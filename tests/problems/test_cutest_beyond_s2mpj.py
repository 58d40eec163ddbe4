"""The problems of CUTEst that S2MPJ lacks, against second forms in NumPy and values that others record.

Each form follows the source that the problem's note names. Its gradient is taken by complex steps.
"""

from math import isqrt

import numpy as np
import pytest
from scipy.optimize import minimize

from optbench.config.problems import catalogue


def box(x):
    anchors = x[[0, -1, len(x) // 2 - 1]]
    return np.sum(np.add.outer(x, anchors) ** 2) - x.sum() / 2 + np.sum(x**4)


def boxpower(x):
    return x[0] ** 2 + np.sum((x[1:-1] + x[0] + x[-1]) ** 2) + x[-1] ** 20


def broydn7d(x):
    padded = np.pad(x, 1)
    groups = np.append((3 - 2 * x) * x - padded[:-2] - 2 * padded[2:] + 1, x.reshape(2, -1).sum(axis=0))
    return np.sum((groups * np.sign(groups.real)) ** (7 / 3))


def chainwoo(x):
    odd, even = x[::2], x[1::2]
    valley, offset = (even - odd**2) ** 2, (1 - odd) ** 2
    links = 10 * (even[:-1] + even[1:] - 2) ** 2 + np.diff(even) ** 2 / 10
    return 1 + np.sum(100 * valley[:-1] + 90 * valley[1:] + offset[:-1] + offset[1:] + links)


def dqdrtic(x):
    return np.convolve(x**2, [100, 100, 1], "valid").sum()


def sines(n):
    return np.sin(np.arange(1.0, n + 1) ** 2)


def root(n):
    matrix = sines(n).reshape(isqrt(n), -1)
    matrix[2, 0] = 0
    return matrix


def nonmsqrt(x):
    b = root(len(x))
    matrix = x.reshape(b.shape)
    return np.sum((matrix * matrix.sum(axis=1, keepdims=True) - b @ b) ** 2)


def penalty3(x):
    n = len(x)
    r, s = (x[:-2] + 2 * x[1:-1] + 10 * x[2:] - 1) ** 2, (2 * x[:-2] + x[1:-1] - 3) ** 2
    small = 1 + np.sum(r * np.exp(x[-1]) + s * np.exp(x[-2])) + np.outer(r, s).sum()
    return 0.001 * small + np.outer(x**2 - n, x**2 - n).sum() + np.sum((x[: n // 2] - 1) ** 2)


def srosenbr(x):
    return np.sum((x[1::2] - x[::2] ** 2) ** 2 / 0.01 + (x[::2] - 1) ** 2)


STARTS = {
    box: np.zeros,
    boxpower: lambda n: np.full(n, 0.99),
    broydn7d: np.ones,
    chainwoo: lambda n: np.append([-3, -1, -3, -1], np.full(n - 4, -2.0)),
    dqdrtic: lambda n: np.full(n, 3.0),
    nonmsqrt: lambda n: root(n).ravel() - 0.8 * sines(n),
    penalty3: lambda n: np.resize([1.0, -1.0], n),
    srosenbr: lambda n: np.resize([1.2, 1], n),
}


def problem_near(name, n):
    entry = catalogue.entry(f"cutest-all/{name}")
    return entry.function.problem(name, entry.sizes.nearest(n))


@pytest.mark.parametrize("size", [10, 37])
@pytest.mark.parametrize("form", STARTS, ids=lambda form: form.__name__)
def test_start_f_and_every_component_of_the_gradient_are_those_of_the_second_form(form, size):
    problem = problem_near(form.__name__, size)
    np.testing.assert_allclose(problem.x0, STARTS[form](problem.n), rtol=1e-13, atol=1e-15)
    for x in problem.x0, problem.x0 + np.random.default_rng(0).uniform(-1, 1, problem.n):
        f, g = problem.evaluate(x)
        expected = np.array([form(x + 1e-30j * unit).imag / 1e-30 for unit in np.eye(problem.n)])
        assert f == pytest.approx(form(x), rel=1e-12, abs=0)
        np.testing.assert_allclose(g, expected, rtol=1e-10, atol=1e-12 * abs(expected).max())


def test_the_start_of_penalty3_leads_to_the_value_that_cutest_records():
    problem = problem_near("penalty3", 50)
    end = minimize(problem.evaluate, problem.x0, jac=True, method="L-BFGS-B")
    assert end.fun == pytest.approx(0.001, rel=1e-3)


def test_every_problem_that_s2mpj_lacks_has_a_second_form():
    lacking = {name for name in catalogue.names("cutest-all") if "S2MPJ lacks" in catalogue.entry(name).note}
    assert lacking == {f"cutest-all/{form.__name__}" for form in STARTS}
