"""The step rules, directions and searches of the two-point, pair conjugate and step-length papers."""

import math
from itertools import pairwise
from types import SimpleNamespace

import numpy as np
import pytest

import optbench
from optbench.config.algorithms.sweeps import read_algorithms
from optbench.config.syntax.node import Node
from optbench.core.line import Line
from optbench.core.objective import Objective
from optbench.core.state import State
from optbench.core.stop import Stop
from optbench.methods import two_point
from optbench.methods.pair_conjugate import GradientDifference
from optbench.methods.two_point import TwoPoint
from optbench.plugins.python_problem import python_problem

CURVATURES = np.array([1.0, 2.0, 3.5, 5.0, 9.0])
START = np.array([1.0, -0.6, 0.4, 0.3, -0.2])


def quadratic(x):
    return x @ (CURVATURES * x) / 2, CURVATURES * x


def exponential(x):
    """The paper's model, F(q) = a^(e1 q / (e2 (1 - q))), with (e1 / e2) ln a = 1.5."""
    q, g = (value / 4 for value in quadratic(x))
    f = math.exp(1.5 * q / (1 - q)) if q < 1 else math.inf
    return f, f * 1.5 / (1 - q) ** 2 * g


def path(fun, method, x0=START, **stop):
    """Every iterate, with the step that led to it."""
    algorithm = read_algorithms([Node.of(method, "test")], {}, Stop(**stop))[0]
    points = []

    def note(s):
        points.append(SimpleNamespace(x=s.x.copy(), f=s.f, g=s.g.copy(), d=s.d.copy(), t=s.alpha, nof=s.objective.nof))

    algorithm.recipe.build().solve(Objective(python_problem("f", fun, x0, None), algorithm.stop), note)
    return points


def line_after_a_step(fun, t):
    state = State(Objective(python_problem("f", fun, START, None), Stop()))
    line = Line(state, False)
    state.direct(-1.0, state.g)
    line.begin(math.nan)
    line.at(t)
    line.accept()
    return line


@pytest.mark.parametrize("formula", ["alpha1", "alpha2"])
def test_on_a_quadratic_the_first_two_steps_invert_the_rayleigh_quotient(formula):
    line = line_after_a_step(quadratic, 0.07)
    s = line.state.s
    assert TwoPoint(formula).propose(line) == pytest.approx(s @ s / (s @ (CURVATURES * s)))


def test_the_model_recovers_the_derivatives_of_its_own_function():
    before, after = path(exponential, {"name": "sd", "line_search": "exact"}, iterations=1)
    model = two_point.fit(before.f, after.f, after.t * (before.g @ after.d) / 2)
    q_old, q = (quadratic(point.x)[0] / 4 for point in (before, after))

    def slope(q):
        return math.exp(1.5 * q / (1 - q)) * 1.5 / (1 - q) ** 2

    assert model.rho == pytest.approx(slope(q_old) / slope(q), rel=1e-6)
    assert model.first == pytest.approx(slope(q), rel=1e-6)
    assert model.second == pytest.approx((slope(q + 1e-6) - slope(q - 1e-6)) / 2e-6, rel=1e-5)
    assert math.isnan(two_point.fit(1.0, -1.0, -1.0).rho)


def test_alpha3_solves_equation_33():
    t = path(exponential, {"name": "sd", "line_search": "exact"}, iterations=1)[1].t
    line = line_after_a_step(exponential, t)
    state, s = line.state, line.state.s
    model = two_point.fit(state.f_old, state.f, t * state.gold_d / 2)
    root = 1 / TwoPoint("alpha3").propose(line)
    s4 = (s @ s) ** 2
    assert root**2 * model.second * s4 / 2 + root * 1.5 * model.first * (s @ s) == pytest.approx(state.f_old - state.f)


def test_the_hybrid_takes_the_first_of_its_steps_that_is_below_one():
    chosen = set()
    for scale in 0.01, 0.2, 1.0, 30.0:
        for fun in quadratic, exponential:
            line = line_after_a_step(lambda x, fun=fun, scale=scale: tuple(scale * v for v in fun(x)), 0.05 / scale)
            steps = {"alpha3": TwoPoint().alpha3(line.state, line.state.alpha * line.state.alpha * line.state.dd)}
            steps |= {name: TwoPoint(name).propose(line) for name in ("alpha2", "alpha1")}
            name = next((name for name, step in steps.items() if 0 < step < 1), "alpha1")
            assert TwoPoint("hybrid").propose(line) == steps[name]
            chosen.add(name)
    assert len(chosen) == 3


@pytest.mark.parametrize("method", ["two-point-1", "two-point-2", "pair-conjugate", "pair-conjugate-adaptive"])
def test_a_cubic_search_is_exact_on_a_quadratic(method):
    for before, after in pairwise(path(quadratic, method, iterations=4)):
        assert after.g @ after.d == pytest.approx(0, abs=1e-9 * abs(before.g @ after.d))


@pytest.mark.parametrize("method", ["two-point-1", "two-point-2", "two-point-3", "two-point-hybrid"])
def test_without_rho_a_quadratic_ends_in_n_steps(method):
    method = {"method": method, "rho": "never"}
    assert len(path(quadratic, method, gradient=1e-9)) - 1 == len(START)


def test_rho_turns_fletcher_reeves_beta_into_that_of_the_inner_quadratic():
    """After the first exact step HS is FR, and g = F' grad q makes rho times its beta the conjugate one."""
    method = {"name": "m", "direction": "extended-hs", "line_search": "exact"}
    _, first, second = path(exponential, method, iterations=2)
    assert second.d @ (CURVATURES * first.d) == pytest.approx(0, abs=1e-6 * abs(first.d @ (CURVATURES * first.d)))
    _, first, second = path(exponential, method | {"rho": "never"}, iterations=2)
    assert abs(second.d @ (CURVATURES * first.d)) > 1e-3 * abs(first.d @ (CURVATURES * first.d))


def test_a_pair_conjugate_direction_is_conjugate_to_y():
    points = path(quadratic, {"method": "pair-conjugate", "restart": "none"}, iterations=4)
    for old, new, following in zip(points, points[1:], points[2:], strict=False):
        v = CURVATURES * (new.g - old.g)
        assert following.d @ v == pytest.approx(0, abs=1e-6 * np.linalg.norm(following.d) * np.linalg.norm(v))


def test_the_gradient_difference_step_is_cauchys_on_a_quadratic():
    line = line_after_a_step(quadratic, 0.07)
    state = line.state
    state.direct(-30.0, state.g)
    step = GradientDifference().propose(line)
    assert 30 * step == pytest.approx(state.gg / (state.g @ (CURVATURES * state.g)))
    assert 0.25 < 30 * line.t <= 0.5


def rosenbrock(x):
    return optbench.get_problem("rosenbrock", 4).evaluate(x)


@pytest.mark.parametrize("rule", [13, 14, 15])
def test_a_modified_armijo_step_meets_its_rule(rule):
    search = {"name": "modified-armijo", "rule": rule, "c2": 0.6}
    points = path(rosenbrock, {"method": "prp+", "line_search": search}, [-1.2, 1, 0, 2], iterations=60)
    assert len(points) > 20
    for old, new in pairwise(points):
        extra = {13: 0, 14: new.d @ new.d, 15: old.g @ old.g}[rule]
        assert new.f - old.f <= 1e-4 * new.t * (old.g @ new.d) - 0.36 * new.t * extra + 1e-14


@pytest.mark.parametrize("condition", range(19, 26))
def test_a_non_monotone_step_is_the_first_that_meets_its_condition(condition):
    search = {"name": "max-armijo", "condition": condition, "c1": 0.3, "initial": 0.5}
    points = path(quadratic, {"method": "sd", "line_search": search}, iterations=25)

    def meets(k, t):
        g, s = points[k].g, -t * points[k].g
        a, b, c = -0.3 * t * (g @ g), 0.3 * t * (s @ g), 0.3 * t * (s @ s)
        allowed = {19: a, 20: b, 21: c, 22: a + b, 23: a + c, 24: b + c, 25: a + b + c}[condition]
        return quadratic(points[k].x + s)[0] - max(p.f for p in points[max(0, k - 4) : k + 1]) <= allowed

    for k, new in enumerate(points[1:]):
        assert meets(k, new.t)
        assert new.t == 0.5 or not meets(k, 2 * new.t)
    assert any(new.f > old.f for old, new in pairwise(points))


@pytest.mark.parametrize("method", ["ssw16", "ssw17", "ssw18", "ssw19"])
def test_shi_and_shens_estimates_lie_in_the_spectrum_and_cost_one_evaluation_a_step(method):
    points = path(quadratic, method)
    estimates = np.array([0.8 / point.t for point in points[1:]])
    assert np.linalg.norm(points[-1].g) <= 1e-5
    assert points[-1].nof == len(points)
    assert ((estimates >= 1 - 1e-6) & (estimates <= 9 + 1e-6)).all()
    assert method == "ssw19" or (np.diff(estimates) >= -1e-12).all()


def test_nssw_follows_equation_32_and_step_6():
    points = path(quadratic, "nssw", iterations=4)
    v, lipschitz = 0.8, 1.0
    for old, new, following in zip(points, points[1:], points[2:], strict=False):
        s, y = new.x - old.x, new.g - old.g
        v = 0.05**v if new.f > old.f else v
        terms = (
            s @ s / (y @ s),
            y @ s / math.hypot(*y),
            new.g @ y / math.hypot(*s),
            (2 * (old.f - new.f) + y @ s) / (s @ s),
        )
        lipschitz = max(lipschitz, *terms)
        assert following.t == pytest.approx(v / lipschitz)
    assert v != 0.8


def test_a_fixed_step_contracts_each_component_by_its_own_factor():
    points = path(quadratic, {"method": "fixed-step", "first": 0.05}, iterations=10)
    assert points[-1].x == pytest.approx(START * (1 - 0.05 * CURVATURES) * (1 - 0.01 * CURVATURES) ** 9)
