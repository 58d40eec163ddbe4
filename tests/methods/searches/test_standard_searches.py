import itertools
import math
import re
from pathlib import Path

import numpy as np
import pytest

import optbench
from optbench.methods.registry import PartSpec
from optbench.methods.searches.interpolation import cubic_minimum, quadratic_minimum, secant_zero

STANDARD = [
    "exact",
    "armijo",
    "goldstein",
    "wolfe",
    "strong-wolfe",
    "approximate-wolfe",
    "gll",
    "zhang-hager",
    "gilbert-nocedal",
]


@pytest.fixture
def search(line_of):
    """Search phi(t) = (value, slope) from 0; return the line and the steps tried."""

    def search(name, phi, first, **options):
        tried = []
        line = line_of(phi, first, tried)
        assert PartSpec.of("line_search", name, **options).build().search(line)
        return line, tried

    return search


# The six test functions of More and Thuente (1994), section 5.
def rational(t):
    return -t / (t * t + 2), (t * t - 2) / (t * t + 2) ** 2


def quintic(t):
    u = t + 0.004
    return u**5 - 2 * u**4, 5 * u**4 - 8 * u**3


def wavy(t, beta=0.01, w=39 * math.pi / 2):
    u = t - 1
    f, slope = (abs(u), math.copysign(1, u)) if abs(u) >= beta else (u * u / (2 * beta) + beta / 2, u / beta)
    return f + (1 - beta) / w * math.sin(w * t), slope + (1 - beta) * math.cos(w * t)


def convex(b1, b2):
    def phi(t):
        g1, g2, r1, r2 = math.hypot(1, b1) - b1, math.hypot(1, b2) - b2, math.hypot(1 - t, b2), math.hypot(t, b1)
        return g1 * r1 + g2 * r2, g1 * (t - 1) / r1 + g2 * t / r2

    return phi


FIRST_STEPS = [1e-3, 1e-1, 1e1, 1e3]
TABLES = [  # function, c1, c2, and from each first step the number of trials and the final step
    (rational, 1e-3, 0.1, [6, 3, 1, 4], [1.4, 1.4, 10, 37]),
    (quintic, 0.1, 0.1, [12, 8, 8, 11], [1.6, 1.6, 1.6, 1.6]),
    (wavy, 0.1, 0.1, [12, 12, 10, 13], [1, 1, 1, 1]),
    (convex(1e-3, 1e-3), 1e-3, 1e-3, [4, 1, 3, 4], [0.085, 0.1, 0.35, 0.83]),
    (convex(1e-2, 1e-3), 1e-3, 1e-3, [6, 3, 7, 8], [0.075, 0.078, 0.073, 0.076]),
    (convex(1e-3, 1e-2), 1e-3, 1e-3, [13, 11, 8, 11], [0.93, 0.93, 0.92, 0.92]),
]


@pytest.mark.parametrize(("phi", "c1", "c2", "counts", "steps"), TABLES)
def test_strong_wolfe_reproduces_the_tables_of_more_and_thuente(search, phi, c1, c2, counts, steps):
    trials = [search("strong-wolfe", phi, first, c1=c1, c2=c2)[1] for first in FIRST_STEPS]
    assert [len(tried) for tried in trials] == counts
    assert [float(f"{tried[-1]:.2g}") for tried in trials] == steps


def holds(name, t, change, slope, slope0):
    """Each search's conditions at its defaults. At a first step the non-monotone ones are Armijo's."""
    armijo = change <= 1e-4 * t * slope0
    return {
        "exact": change < 0 and abs(slope) <= 1e-7,
        "goldstein": 0.75 * t * slope0 <= change <= 0.25 * t * slope0,
        "wolfe": armijo and slope >= 0.1 * slope0,
        "strong-wolfe": armijo and abs(slope) <= -0.1 * slope0,
        "gilbert-nocedal": armijo and abs(slope) <= -0.1 * slope0,
        "approximate-wolfe": slope >= 0.9 * slope0
        and (change <= 0.1 * t * slope0 or (change <= 1e-6 and slope <= -0.8 * slope0)),
    }.get(name, armijo)


@pytest.mark.parametrize("name", STANDARD)
@pytest.mark.parametrize("phi", [table[0] for table in TABLES])
def test_an_accepted_step_satisfies_its_conditions(search, name, phi):
    f0, slope0 = phi(0.0)
    for first in 10 ** np.random.default_rng(0).uniform(-6, 4, 40):
        t = search(name, phi, float(first))[0].t
        f, slope = phi(t)
        assert holds(name, t, f - f0, slope, slope0), first


def bumpy(rng):
    """A random smooth function of the step, which starts downhill and grows in the end."""
    a, w, steepness = rng.uniform(0, 1, 3), rng.uniform(0.2, 9, 3), 10 ** rng.uniform(-2, 1)

    def phi(t):
        waves = [(a[k] * (1 - math.cos(w[k] * t)) / w[k], a[k] * math.sin(w[k] * t)) for k in range(3)]
        return steepness * t**4 - t + sum(f for f, _ in waves), 4 * steepness * t**3 - 1 + sum(g for _, g in waves)

    return phi


PROMISES = {  # each is a function of c1, c2, the step, the change of f and the slope, where the slope at 0 is -1
    "strong-wolfe": lambda c1, c2, t, change, slope: change <= -c1 * t and abs(slope) <= c2,
    "gilbert-nocedal": lambda c1, c2, t, change, slope: change <= -c1 * t and abs(slope) <= c2,
    "bisection": lambda c1, c2, t, change, slope: change <= -c1 * t and slope >= -c2,
    "wolfe": lambda c1, c2, t, change, slope: change <= -c1 * t and slope >= -c2,
    "approximate-wolfe": lambda c1, c2, t, change, slope: change <= -c1 * t and slope >= -c2,
    "goldstein": lambda c1, c2, t, change, slope: -(1 - c1) * t <= change <= -c1 * t,
    **dict.fromkeys(["armijo", "gll", "zhang-hager"], lambda c1, c2, t, change, slope: change <= -c1 * t),
}


@pytest.mark.parametrize("name", PROMISES)
def test_a_search_keeps_its_promise_for_any_constants(search, name):
    rng = np.random.default_rng(1)
    for _ in range(150):
        phi, c1, first = bumpy(rng), rng.uniform(0.01, 0.45), 10 ** rng.uniform(-3, 2)
        c2 = rng.uniform(c1 + 0.01, 0.95)
        options = {"c1": c1, "c2": c2} if "wolfe" in name or name in ("gilbert-nocedal", "bisection") else {"c1": c1}
        t = search(name, phi, first, **options)[0].t
        assert PROMISES[name](c1, c2, t, *phi(t))


def test_bundays_step_is_no_higher_than_the_start_and_flat_enough_on_a_convex_function(search):
    rng = np.random.default_rng(2)
    for least, share, first in zip(
        rng.uniform(0.5, 5, 50), rng.uniform(0.01, 0.9, 50), rng.uniform(0.01, 9, 50), strict=True
    ):

        def phi(t, least=least):
            return (t - least) ** 4 + (t - least) ** 2, 4 * (t - least) ** 3 + 2 * (t - least)

        f, slope = phi(search("bunday", phi, first, slope=share)[0].t)
        assert f <= phi(0)[0]
        assert abs(slope) <= -share * phi(0)[1]


def test_the_step_of_yuan_wei_and_lu_meets_their_two_conditions(search):
    rng = np.random.default_rng(3)
    for _ in range(100):
        phi, delta, first = bumpy(rng), rng.uniform(0.05, 0.45), 10 ** rng.uniform(-3, 2)
        delta1, sigma = delta * rng.uniform(0.1, 0.9), rng.uniform(0.5, 0.95)
        t = search("yuan-wei-lu", phi, first, delta=delta, delta1=delta1, sigma=sigma)[0].t
        change, slope = phi(t)
        assert change <= -delta * t + t * min(delta1, delta * t / 2)
        assert slope >= -sigma + min(delta1, delta * t)


@pytest.mark.parametrize(("first", "accepted"), [(0.09, False), (0.11, True), (1.79, True), (1.81, False)])
def test_where_f_has_settled_the_slopes_alone_decide(search, first, accepted):
    """Hager and Zhang's (2005) condition is -0.9 <= slope / |slope at 0| <= 0.8, and here that ratio is t - 1."""
    _, tried = search("approximate-wolfe", lambda t: (1e20, t - 1), first)
    assert (tried == [first]) == accepted


def test_hz_is_charged_only_for_the_values_that_it_computes_and_uses():
    problem, calls = optbench.get_problem("cutest/engval1", 50), []

    def f(x):
        calls.append(x)
        return problem.evaluate(x)[0]

    result = optbench.minimize(f, problem.x0, jac=lambda x: problem.evaluate(x)[1], method="hz", tol=1e-9)
    assert result.nfev == len(calls) < 2 * result.nit + 1


@pytest.mark.parametrize(
    "name",
    [
        "strong-wolfe",
        "wolfe",
        "gilbert-nocedal",
        "approximate-wolfe",
    ],
    ids=str,
)
@pytest.mark.parametrize(
    "problem", ["wood", "cutest/bdqrtic", "andrei/diagonal2", "andrei/ext-cliff", "cutest/penalty1"]
)
def test_the_compiled_search_makes_the_trials_of_the_interpreted_one(problem, name):
    """A limit on evaluations must be checked at each trial, so with one the search is interpreted."""
    problem = optbench.get_problem(problem, 40)
    for scale, direction in itertools.product([1, 7, 1e3], ["prp+", "lbfgs"]):
        method = {"method": direction, "line_search": name}
        compiled, interpreted = (
            optbench.minimize(
                problem, scale * problem.x0, method=method, stop={"gradient": 0, "iterations": 60, **limit}
            )
            for limit in ({}, {"evaluations": 10**9})
        )
        assert (compiled.status, compiled.nfev, compiled.njev) == (
            interpreted.status,
            interpreted.nfev,
            interpreted.njev,
        )
        assert compiled.x.tobytes() == interpreted.x.tobytes()


def test_gilbert_nocedal_goes_on_from_an_acceptable_first_trial_to_the_minimum_of_a_parabola(search):
    def parabola(t):
        return (t - 1) ** 2, 2 * (t - 1)

    assert search("strong-wolfe", parabola, 1.05)[1] == [1.05]
    for first in 0.95, 1.05:
        assert search("gilbert-nocedal", parabola, first)[1] == [first, pytest.approx(1, abs=1e-12)]
    assert abs(search("gilbert-nocedal", parabola, 1.0)[0].t - 1) <= 0.1


def test_gilbert_nocedal_gives_the_iterations_that_hager_and_zhang_print_for_cg_plus():
    """Hager and Zhang (2006) print 499 iterations and 1003 evaluations for PRP+ on DIXON3DQ at n = 500."""
    method, stop = {"method": "prp+", "line_search": "gilbert-nocedal"}, {"gradient": 1e-6, "norm": "inf"}
    result = optbench.minimize(optbench.get_problem("cutest/dixon3dq", 500), method=method, stop=stop)
    assert (result.nit, result.nfev) == (499, pytest.approx(1003, abs=1))


@pytest.mark.parametrize("name", ["strong-wolfe", "wolfe", "gilbert-nocedal"])
def test_no_step_is_longer_than_the_largest(name):
    problem, points = optbench.get_problem("wood", 4), []
    method = {"method": "lbfgs", "line_search": {"name": name, "max_step": 0.25}}
    assert optbench.minimize(problem, method=method, callback=points.append).success
    assert np.linalg.norm(np.diff([problem.x0, *points], axis=0), axis=1).max() == pytest.approx(0.25)


@pytest.mark.parametrize("name", STANDARD)
@pytest.mark.parametrize("beyond", [(math.inf, math.inf), (math.nan, math.nan), (-5.0, math.nan), (1e300, 1e300)])
def test_a_search_comes_back_from_where_f_cannot_be_used(search, name, beyond):
    line, _ = search(name, lambda t: ((t - 1) ** 2, 2 * (t - 1)) if t < 3 else beyond, 1e12)
    assert 0 < line.t < 2


@pytest.mark.parametrize("name", STANDARD)
@pytest.mark.parametrize(
    "phi",
    [lambda t: (t * t - t, 2 * t - 1), lambda t: (1 - t * (t - 1) ** 2, (t - 1) * (1 - 3 * t))],
    ids=["mirror point", "local maximum"],
)
def test_a_first_trial_with_the_same_f_is_not_accepted(search, name, phi):
    line, tried = search(name, phi, 1.0)
    assert tried[0] == 1
    assert line.f < line.f0


@pytest.mark.parametrize("name", ["exact", "wolfe", "strong-wolfe", "approximate-wolfe"])
def test_slopes_lead_on_where_rounding_hides_the_decrease(search, name):
    line, _ = search(name, lambda t: (1e20 + (t - 1) ** 2 + 2e4 * (t > 0), 2 * (t - 1)), 7.0)  # f is one ulp too high
    assert abs(line.t - 1) <= 0.9


def test_without_its_allowance_for_rounding_strong_wolfe_is_the_plain_search():
    problem, stop = optbench.get_problem("cutest/bdqrtic", 300), {"gradient": 1e-8}
    plain = {"method": "lbfgs", "line_search": {"rounding": 0}}
    assert optbench.minimize(problem, method="lbfgs", stop=stop).success
    assert optbench.minimize(problem, method=plain, stop=stop).status == "line-search-failed"


def test_armijo_with_a_fixed_factor_is_the_textbook_rule(search):
    _, tried = search("armijo", lambda t: ((t - 0.1) ** 2, 2 * (t - 0.1)), 5.0, initial=1.0, shrink=0.5)
    assert tried == [1, 0.5, 0.25, 0.125]


@pytest.mark.parametrize("name", ["armijo", "goldstein", "gll", "zhang-hager"])
def test_searches_on_values_count_one_gradient_a_step(name):
    result = optbench.minimize(optbench.get_problem("rosenbrock", 2), method={"method": "bb", "line_search": name})
    assert result.success
    assert result.njev == result.nit + 1 < result.nfev


def values_of_bb(line_search):
    problem, values = optbench.get_problem("rosenbrock", 2), []
    optbench.minimize(
        problem, method={"method": "bb", "line_search": line_search}, callback=lambda x: values.append(x.copy())
    )
    return np.array([problem.evaluate(x)[0] for x in [problem.x0, *values]])


def test_gll_lets_f_rise_but_only_up_to_the_largest_in_its_memory():
    f = values_of_bb({"name": "gll", "memory": 2})
    assert all(f[k] < f[max(0, k - 2) : k].max() for k in range(1, len(f)))
    assert (np.diff(f) > 0).any()


def test_zhang_hager_keeps_f_below_the_weighted_mean_of_its_past():
    f = values_of_bb("zhang-hager")
    assert all(f[k] < np.average(f[:k], weights=0.85 ** np.arange(k)[::-1]) for k in range(1, len(f)))
    assert (np.diff(f) > 0).any()


@pytest.mark.parametrize("forgetful", [{"name": "gll", "memory": 1}, {"name": "zhang-hager", "eta": 0}])
def test_a_non_monotone_search_without_a_past_is_armijo(forgetful):
    assert values_of_bb(forgetful).tolist() == values_of_bb("armijo").tolist()


def test_interpolation_is_exact_on_polynomials():
    a, b = (0.5, 0.5**3 - 6, 0.75 - 12), (3.0, 27.0 - 36, 27.0 - 12)  # t^3 - 12 t
    assert cubic_minimum(*a, *b) == pytest.approx(2)
    assert cubic_minimum(*b, *a) == pytest.approx(2)
    assert math.isnan(cubic_minimum(0, 0, -1, 1, -2, -4))  # -t^3 - t
    assert quadratic_minimum(1, 4, -4, 4, 1) == pytest.approx(3)  # (t - 3)^2
    assert secant_zero(1, -4, 4, 2) == pytest.approx(3)


@pytest.mark.parametrize(
    ("name", "option", "value"),
    [
        ("strong-wolfe", "c1", 0), ("strong-wolfe", "c2", 1), ("wolfe", "c2", 1e-5), ("wolfe", "rounding", -1),
        ("wolfe", "trials", 0), ("approximate-wolfe", "c1", 0.5), ("approximate-wolfe", "c2", 0.01),
        ("approximate-wolfe", "epsilon", -1), ("goldstein", "c1", 0.5), ("exact", "tolerance", 0),
        ("armijo", "c1", 1), ("armijo", "shrink", 1), ("armijo", "initial", 0), ("gll", "memory", 0),
        ("zhang-hager", "eta", 1.5),
    ],
)  # fmt: skip
def test_an_option_out_of_range_is_refused_by_name(name, option, value):
    method = {"method": "sd", "line_search": {"name": name, option: value}}
    with pytest.raises(optbench.InputError, match=f"'{option}' must"):
        optbench.minimize(optbench.get_problem("rosenbrock", 2), method=method)


def test_the_manual_gives_the_defaults_that_the_searches_have():
    page = (Path(__file__).parents[3] / "docs" / "methods.md").read_text("utf-8")
    page = page.partition("## Line searches")[2].partition("\n## ")[0]
    rows = re.findall(r"^\| `([\w-]+)` \|.*\| (.*) \|$", page, re.MULTILINE)
    stated = [(name, *option) for name, options in rows for option in re.findall(r"`(\w+): ([\d.e-]+)`", options)]
    assert len(stated) > 15
    for name, option, value in stated:
        assert dict(PartSpec.of("line_search", name).options)[option] == float(value), (name, option)


def first_step(search, f, slope):
    """Return the trials and the accepted point of one search from x = 0, where the slope is -1."""
    trials = []

    def value(x):
        trials.append(float(x[0]))
        return f(x[0])

    method = {"method": "sd", "line_search": search}
    result = optbench.minimize(value, [0.0], jac=lambda x: [slope(x[0])], method=method, options={"maxiter": 1})
    return trials[1:], result.x[0]


def test_zoom_takes_the_steps_of_the_textbook():
    """Worked by hand for a minimum at 5.3: 8 is above f(4), and of the midpoints only 5.25 is flat enough."""
    trials, _ = first_step({"name": "zoom", "c2": 0.02}, lambda t: (t - 5.3) ** 2 / 10.6, lambda t: (t - 5.3) / 5.3)
    assert trials == pytest.approx([1, 2, 4, 8, 6, 5, 5.5, 5.25])


@pytest.mark.parametrize("options", [{}, {"interval": 3}])
def test_golden_sections_find_the_minimum_to_their_tolerance(options):
    search = {"name": "golden-section", "tolerance": 1e-4, **options}
    trials, step = first_step(search, lambda t: math.exp(t) - 2 * t, lambda t: math.exp(t) - 2)
    assert step == pytest.approx(math.log(2), abs=3e-4)
    sections = math.ceil(math.log(1e-4) / math.log((math.sqrt(5) - 1) / 2))
    assert len(trials) == (0 if options else 2) + 2 + sections + 1
