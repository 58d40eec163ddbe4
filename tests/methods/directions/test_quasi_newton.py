"""The dense updates against their printed formulas and their theory."""

import math

import numpy as np
import pytest

import optbench
from optbench.core.line import Line
from optbench.core.objective import Objective
from optbench.core.problem import Problem
from optbench.core.state import State
from optbench.core.stop import Stop
from optbench.methods.registry import PartSpec

UPDATES = ["bfgs", "dfp", "sr1", "al-bayati"]


def product_form(H, s, y, rho):
    V = np.eye(len(s)) - np.outer(s, y) / (s @ y)
    return V @ H @ V.T + rho * np.outer(s, s) / (s @ y)


PRINTED = {
    "bfgs": lambda H, s, y: product_form(H, s, y, 1),
    "al-bayati": lambda H, s, y: product_form(H, s, y, y @ H @ y / (s @ y)),
    "dfp": lambda H, s, y: H + np.outer(s, s) / (s @ y) - np.outer(H @ y, H @ y) / (y @ H @ y),
    "sr1": lambda H, s, y: H + np.outer(s - H @ y, s - H @ y) / ((s - H @ y) @ y),
}


def convex(n, quartic=0.0):
    """x'A x / 2 + quartic * sum(x^4), and A."""
    rng = np.random.default_rng(n)
    Q = np.linalg.qr(rng.normal(size=(n, n)))[0]
    A = Q * np.linspace(0.5, 8, n) @ Q.T

    def fg(x, g):
        g[:] = A @ x + 4 * quartic * x**3
        return x @ A @ x / 2 + quartic * np.sum(x**4)

    return Problem("convex", rng.normal(size=n), fg), A


class Walk:
    """Feeds a direction with steps of the test's choosing."""

    def __init__(self, problem, name, **options):
        self.state = State(Objective(problem, Stop()))
        self.line = Line(self.state, scaled=True)
        self.direction = PartSpec.of("direction", name, **options).build()
        self.direction.reset(self.state)

    def step(self, s):
        """Move by s; return the next direction."""
        self.state.direct(1.0, s)
        self.line.begin(math.nan)
        self.line.at(1.0)
        self.line.accept()
        assert self.direction.update(self.state)
        return self.state.d_new.copy()

    @property
    def H(self):
        held_back = np.outer(self.direction.p, self.direction.q)
        return self.direction.H + (held_back + held_back.T)


@pytest.mark.parametrize("name", UPDATES)
@pytest.mark.parametrize("options", [{}, {"m": 0.3}, {"sigma": 0.1}, {"scaling": "initial", "m": 0.3}], ids=str)
def test_the_direction_is_that_of_the_printed_formula(name, options):
    n, rng = 11, np.random.default_rng(1)
    walk, H = Walk(convex(n, 0.2)[0], name, **{"scaling": "none", **options}), np.eye(n)
    for k in range(8):
        d = walk.step(s := rng.normal(size=n))
        y, g = walk.state.y + options.get("m", 0) * s, walk.state.g
        scales = k == 0 and "scaling" in options
        if scales:
            H *= s @ y / (y @ y)
        if not (scales and name == "sr1"):  # scaling makes its denominator zero
            H = PRINTED[name](H, s, y)
        expected = -H @ g - options.get("sigma", 0) * np.linalg.norm(H @ g) * g
        assert d == pytest.approx(expected, rel=1e-9, abs=1e-11)


@pytest.mark.parametrize("name", UPDATES)
@pytest.mark.parametrize("m", [0, 0.5])
def test_each_update_is_symmetric_and_satisfies_its_secant_equation(name, m):
    n, rng = 9, np.random.default_rng(2)
    walk, before = Walk(convex(n, 0.2)[0], name, scaling="none", m=m), np.eye(n)
    for _ in range(20):
        walk.step(s := rng.normal(size=n))
        y, H = walk.state.y + m * s, walk.H
        rho = y @ before @ y / (s @ y) if name == "al-bayati" else 1
        assert H @ y == pytest.approx(rho * s, rel=1e-9, abs=1e-9)
        assert (H == H.T).all()
        assert name == "sr1" or np.linalg.eigvalsh(H).min() > 0
        before = H


@pytest.mark.parametrize("name", UPDATES)
def test_exact_steps_are_conjugate_and_end_a_quadratic_in_n(name):
    problem, A = convex(n := 7)
    walk, steps = Walk(problem, name, scaling="none"), []
    d = -walk.state.g
    for _ in range(n):
        steps.append(-(walk.state.g @ d) / (d @ A @ d) * d)
        d = walk.step(steps[-1])
    S = np.array([s / math.sqrt(s @ A @ s) for s in steps])
    assert np.abs(walk.state.x).max() < 1e-10
    assert np.allclose(S @ A @ S.T, np.eye(n), atol=1e-8)
    assert name == "al-bayati" or np.allclose(walk.H @ A, np.eye(n), atol=1e-7)


def test_sr1_finds_the_inverse_hessian_from_any_n_steps():
    problem, A = convex(n := 6)
    walk = Walk(problem, "sr1", scaling="none")
    for s in np.random.default_rng(3).normal(size=(n, n)):
        walk.step(s)
    assert np.allclose(walk.H @ A, np.eye(n), atol=1e-9)


@pytest.mark.parametrize("name", ["bfgs", "dfp", "al-bayati"])
def test_negative_curvature_leaves_the_matrix_alone(name):
    def saddle(x, g):
        g[:] = 3 * x[0], -x[1]
        return (3 * x[0] ** 2 - x[1] ** 2) / 2

    walk = Walk(Problem("saddle", np.ones(2), saddle), name)
    walk.step(np.array([1.0, 0.5]))
    before = walk.H
    d = walk.step(np.array([0.0, 1.0]))
    assert (before == walk.H).all()
    assert d == pytest.approx(-before @ walk.state.g)


@pytest.mark.parametrize("name", UPDATES)
def test_a_restart_forgets_the_past(name):
    problem, steps = convex(5)[0], np.random.default_rng(4).normal(size=(4, 5))
    used, new = Walk(problem, name), Walk(problem, name)
    for s in steps[:3]:
        used.step(s)
    used.direction.reset(used.state)
    used.step(steps[3])
    new.step(steps[3])
    assert np.allclose(used.H, new.H)


def test_the_declared_memory_covers_the_arrays():
    walk = Walk(convex(30)[0], "bfgs")
    held = sum(value.size for value in vars(walk.direction).values() if isinstance(value, np.ndarray))
    assert walk.direction.storage(30) == held


@pytest.mark.parametrize("name", [*UPDATES, "mbfgs", "al-bayati-hassan"])
def test_the_built_ins_solve_wood(name):
    result = optbench.minimize(optbench.get_problem("wood", 12), method=name, stop={"iterations": 1000})
    assert result.success
    assert result.x == pytest.approx(1, abs=1e-4)


@pytest.mark.parametrize("option", [{"m": -1}, {"sigma": -1}, {"scaling": "always"}], ids=str)
def test_a_bad_option_is_named(option):
    with pytest.raises(optbench.InputError, match=next(iter(option))):
        optbench.minimize(optbench.get_problem("wood", 4), method={"name": "bfgs", **option})
