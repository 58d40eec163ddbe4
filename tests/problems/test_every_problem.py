"""What each entry of the catalogue says about itself, checked numerically. The papers' own forms are included."""

import math
from itertools import combinations, islice

import numpy as np
import pytest
from scipy.optimize import minimize
from scipy.sparse.csgraph import connected_components

import optbench
from optbench.config.algorithms.names import built_ins
from optbench.config.problems import catalogue
from optbench.formula.function import Function
from optbench.formula.tree import FormulaText

ENTRIES = [catalogue.entry(name) for name in catalogue.every_name(variants=True) if "monotone/" not in name]

WRONG_GRADIENT = {"threeterm/denschnf"}
"""The paper's counts come out only with the slip that its program must have had."""

DEARER_THAN_LINEAR = {
    "mgh/chebyquad",
    *(f"cutest/{name}" for name in ("eigenals", "eigenbls", "eigencls", "hilberta", "hilbertb", "mancino")),
    *(f"cutest-all/{name}" for name in ("msqrtals", "msqrtbls", "nonmsqrt", "spin2ls")),
}
"""Every residual depends on many variables, each in its own way."""

TOO_BADLY_SCALED = {"cutest/scurly20", "cutest/scurly30"}
"""No descent comes to an end on these. They are curly20 and curly30 in other units."""


def each(condition=lambda entry: True):
    return pytest.mark.parametrize("entry", [e for e in ENTRIES if condition(e)], ids=lambda entry: entry.name)


def declared(tag):
    return each(lambda entry: tag in entry.properties and entry.name not in TOO_BADLY_SCALED)


def near(entry, n=12):
    return entry.function.problem(entry.name, entry.sizes.nearest(n))


def around(x, count, spread=0.2):
    """Random points whose components keep their size, so that they stay where f is defined."""
    size = np.where(x == 0, 1, abs(x))
    return x + spread * size * np.random.default_rng(0).uniform(-1, 1, (count, len(x)))


def gradient(problem, x):
    return problem.evaluate(x)[1]


def descend(problem, x):
    """By SciPy, until no progress is possible."""
    options = {"ftol": 1e-15, "gtol": 1e-10, "maxcor": 15, "maxfun": 2000, "maxls": 50}
    with np.errstate(all="ignore"):
        return minimize(problem.evaluate, x, jac=True, method="L-BFGS-B", options=options)


# The gradient


def gradient_error(problem, x):
    """The worst component's relative distance from the best of its central differences."""
    g, worst = gradient(problem, x), 0.0
    for i, unit in enumerate(np.eye(problem.n)):
        steps = abs(x[i]) * 10.0 ** np.arange(-9, 2)
        slopes = [(problem.evaluate(x + h * unit)[0] - problem.evaluate(x - h * unit)[0]) / (2 * h) for h in steps]
        worst = np.maximum(worst, np.nanmin(abs(slopes - g[i])) / (abs(g[i]) + 1e-3 * abs(g * x).max() / abs(x[i])))
    return worst


@each(lambda entry: entry.name not in WRONG_GRADIENT)
def test_the_gradient_agrees_with_finite_differences(entry):
    problem = near(entry)
    is_narrow = entry.name == "cutest-all/eckerle4ls"  # further from its start, f is flat to the last bit
    for x in around(problem.x0, 2, spread=0.02 if is_narrow else 0.2):
        assert gradient_error(problem, x) < 1e-5


@each()
def test_the_product_with_the_hessian_agrees_with_differences_of_the_gradient(entry):
    problem = near(entry)
    (x,) = around(problem.x0, 1, spread=0.02)
    v = x * np.random.default_rng(1).uniform(-1, 1, problem.n)
    product = problem.hessian(x, v).copy()
    with np.errstate(all="ignore"):
        slopes = [
            (gradient(problem, x + h * v) - gradient(problem, x - h * v)) / (2 * h) for h in 10.0 ** np.arange(-9, 0)
        ]
    assert (
        np.nanmin(abs(slopes - product), axis=0) <= 1e-5 * (abs(product) + 1e-3 * abs(product * x).max() / abs(x))
    ).all()


@pytest.mark.parametrize("name", sorted(WRONG_GRADIENT))
def test_a_gradient_that_is_wrong_on_purpose_is_seen_to_be_wrong(name):
    entry = catalogue.entry(name)
    problem = near(entry)
    assert gradient_error(problem, around(problem.x0, 1)[0]) > 1e-2
    assert name not in catalogue.every_name()
    assert entry.note or entry.evidence


# Sizes, cost and credit


@each()
def test_the_start_is_usable_from_the_smallest_size_to_a_large_odd_one(entry):
    sizes = entry.sizes
    for n in sizes.smallest, sizes.nearest(sizes.smallest + 1), sizes.usual, sizes.nearest(1201), sizes.nearest(10_007):
        problem = entry.function.problem(entry.name, n)
        f, g = problem.evaluate(problem.x0)
        assert math.isfinite(f), n
        assert np.isfinite(g).all(), n


def grows_linearly(function, small, large):
    per_variable = [function.terms(n) / n for n in (small, large)]
    return per_variable[1] <= 1.5 * per_variable[0]


@each(lambda entry: entry.sizes.nearest(300) > 200)
def test_an_evaluation_takes_a_number_of_operations_in_proportion_to_n(entry):
    linear = grows_linearly(entry.function, entry.sizes.nearest(100), entry.sizes.nearest(300))
    assert linear == (entry.name not in DEARER_THAN_LINEAR)


@each(lambda entry: entry.name not in DEARER_THAN_LINEAR)
def test_both_orders_of_summation_give_one_function(entry):
    problem = near(entry, 601)
    (x,) = around(problem.x0, 1)
    f, g = problem.evaluate(x)
    expected_f, expected_g = entry.function.problem(entry.name, problem.n, lanes=False).evaluate(x)
    assert f == pytest.approx(expected_f, rel=1e-8)
    np.testing.assert_allclose(g, expected_g, rtol=1e-8, atol=1e-8 * abs(expected_g).max())


def test_a_double_sum_is_seen_to_cost_more():
    assert not grows_linearly(Function(FormulaText("sum(sum(x[i]*x[j]/(i + j), j, 1, n), i, 1, n)"), (1.0,)), 20, 60)


@each(lambda entry: entry.name in catalogue.every_name())
def test_a_problem_of_a_collection_has_a_title(entry):
    assert entry.title


@each()
def test_the_source_names_authors_and_a_year(entry):
    for work in entry.source.split("; "):
        authors, _, year = work.rpartition(" (")
        assert authors
        assert 1900 < int(year[:4]) < 2030


# The minimum


def minimizer(entry, n):
    return entry.function.point(entry.minimizer, n)


@each(lambda entry: entry.minimizer is not None)
def test_the_minimizer_is_stationary_and_has_the_minimum(entry):
    for n in {entry.sizes.smallest, entry.sizes.nearest(13), entry.sizes.nearest(120)}:
        problem = entry.function.problem(entry.name, n)
        x = minimizer(entry, n)
        f, g = problem.evaluate(x)
        nearby = [problem.evaluate(point) for point in around(x, 5, spread=1e-3)]
        assert f == pytest.approx(entry.minimum(n), rel=1e-10, abs=1e-12)
        assert abs(g).max() <= 1e-6 * max(abs(slope).max() for _, slope in nearby)
        assert all(value >= f - 1e-14 * abs(f) for value, _ in nearby)


def starts(problem):
    """The problem's own, then random ones at several scales."""
    yield problem.x0
    random = np.random.default_rng(0)
    while True:
        yield problem.x0 * random.uniform(-2, 2, problem.n)
        for scale in 1, 3, 10, 300:
            yield scale * random.uniform(-1, 1, problem.n)


@each(lambda entry: isinstance(entry.least, FormulaText) and entry.name not in TOO_BADLY_SCALED)
def test_a_minimum_given_by_a_formula_is_reached_and_never_undercut(entry):
    problem = near(entry, 6)
    least = entry.minimum(problem.n)
    reached = entry.minimizer is not None
    for count, x in enumerate(islice(starts(problem), 100)):
        f = descend(problem, x).fun
        assert not f < least - 1e-5 * abs(least) - 1e-9
        reached = reached or f == pytest.approx(least, rel=1e-5, abs=1e-8)
        if reached and count >= 2:
            break
    assert reached


def values_reached(problem):
    """Which minimum SciPy finds can depend on the processor's BLAS. The last try is the same on every machine."""
    for x in islice(starts(problem), 30):
        yield minimize(problem.evaluate, descend(problem, x).x, jac=True, method="BFGS").fun
    yield optbench.minimize(problem, method="sr1", tol=1e-9).fun


@each(lambda entry: isinstance(entry.least, tuple) and any(n <= 100 for n, _ in entry.least))
def test_a_published_minimum_is_reached_to_its_printed_digits(entry):
    for n, least in entry.least:
        if n <= 100:
            problem = entry.function.problem(entry.name, n)
            with np.errstate(all="ignore"):
                assert any(f == pytest.approx(least, rel=5e-5, abs=1e-10) for f in values_reached(problem)), n


# Properties


def is_quadratic(entry):
    problem = near(entry)
    a, b = around(problem.x0, 2, spread=0.9)
    ends = gradient(problem, a), gradient(problem, b)
    return bool(np.all(abs(sum(ends) - 2 * gradient(problem, (a + b) / 2)) <= 1e-12 * np.abs(ends).max(axis=0)))


def largest_block(entry, n):
    """The most variables that are tied together, directly or through others, by the Hessian."""
    problem = near(entry, n)
    tied = np.zeros((problem.n, problem.n), dtype=bool)
    for x in *around(problem.x0, 1), *around(np.ones(problem.n), 1, spread=0.5):
        tied |= [abs(gradient(problem, x + 0.1 * x * unit) - gradient(problem, x)) > 0 for unit in np.eye(problem.n)]
    return np.bincount(connected_components(tied, directed=False)[1]).max()


def structure(entry):
    small, large = largest_block(entry, 30), largest_block(entry, 60)
    return {"separable"} if large == 1 else {"block-separable"} if small == large else set()


@each(lambda entry: entry.properties or entry.name in catalogue.every_name())
def test_it_is_called_quadratic_exactly_if_its_gradient_is_affine(entry):
    assert ("quadratic" in entry.properties) == is_quadratic(entry)


@each(lambda e: e.sizes.nearest(30) < 50 < e.sizes.nearest(60) and (e.properties or e.name in catalogue.every_name()))
def test_it_is_called_separable_or_block_separable_exactly_if_its_hessian_is_so(entry):
    assert {"separable", "block-separable"} & set(entry.properties) == structure(entry)


@declared("convex")
def test_a_convex_function_has_no_negative_curvature(entry):
    problem = near(entry, 6)
    assert "multimodal" not in entry.properties
    for x in islice(starts(problem), 40):
        steps = 1e-5 * np.maximum(abs(x), 1e-2)
        with np.errstate(all="ignore"):
            rows = [gradient(problem, x + h) - gradient(problem, x - h) for h in np.diag(steps)] / steps[:, None]
        if np.isfinite(rows).all():
            curvatures = np.linalg.eigvalsh(rows + rows.T)
            assert curvatures[0] >= -1e-5 * abs(curvatures).max() - 1e-6


@declared("least-squares")
def test_a_sum_of_squares_is_never_negative(entry):
    problem = near(entry, 6)
    assert not any(descend(problem, x).fun < -1e-12 for x in islice(starts(problem), 3))


@declared("multimodal")
def test_a_multimodal_function_has_two_minimizers_with_a_ridge_between_them(entry):
    def ridge(problem, a, b):
        top = max(problem.evaluate(a.x + t * (b.x - a.x))[0] for t in (0.03, 0.11, 0.3, 0.5, 0.77, 0.9, 0.97))
        ends = max(a.fun, b.fun)
        return top > ends + 1e-4 * abs(ends) + 1e-6 and abs(a.x - b.x).max() > 1e-2 * abs(a.x).max()

    for problem in near(entry, 4), near(entry, 12), near(entry, 30):
        found = [] if entry.minimizer is None else [descend(problem, minimizer(entry, problem.n))]
        for x in islice(starts(problem), 100):
            end = descend(problem, x)
            if math.isfinite(end.fun) and abs(end.jac * end.x).max() < 1e-4 * max(1, abs(end.fun)):
                if any(ridge(problem, end, other) for other in found):
                    return
                found.append(end)
    pytest.fail("every descent ended in one valley")


@declared("unbounded")
def test_an_unbounded_function_falls_far_below_its_start(entry):
    problem = near(entry, 6)
    assert not entry.least
    assert any(descend(problem, x).fun < -1e3 for x in islice(starts(problem), 30))


# Identity


def fingerprint(entry, n):
    """f at two points that have nothing to do with the start."""
    problem = entry.function.problem(entry.name, n)
    values = [problem.evaluate(x)[0] for x in around(np.full(n, 0.7), 2, spread=0.5)]
    assert np.isfinite(values).all(), entry.name
    return np.array(values)


@each(lambda entry: entry.identity != entry.name)
def test_entries_with_one_identity_are_one_function(entry):
    original = catalogue.entry(entry.identity)
    shared = [n for n in range(1, 130) if entry.sizes.allows(n) and original.sizes.allows(n)]
    for n in shared[len(shared) // 10], shared[-1]:
        np.testing.assert_allclose(fingerprint(entry, n), fingerprint(original, n), rtol=1e-10)


def test_entries_with_different_identities_are_different_functions():
    prints = {}
    for entry in ENTRIES:
        if entry.name not in WRONG_GRADIENT:  # to a solver that is another problem, whatever its f
            n = entry.sizes.nearest(60)
            prints.setdefault(entry.identity, (n, fingerprint(entry, n)))
    twins = [
        (first, second)
        for (first, (n, a)), (second, (m, b)) in combinations(prints.items(), 2)
        if n == m and (abs(a - b) <= 1e-12 * abs(a)).all()
    ]
    assert not twins, "the later of each pair needs same_as"


@each(lambda entry: entry.name in catalogue.every_name())
def test_a_problem_that_differs_from_the_one_that_its_bare_name_means_says_so(entry):
    meant = catalogue.namesakes(entry.name)[0]
    assert entry.identity == meant.identity or entry.note


def test_there_are_at_least_150_distinct_scalable_functions():
    entries = map(catalogue.entry, catalogue.every_name())
    assert len({entry.identity for entry in entries if entry.sizes.scalable}) >= 150


def test_no_problem_has_the_name_of_an_algorithm():
    names = {name.partition("/")[2] for name in catalogue.every_name()} | catalogue.short_names().keys()
    assert names.isdisjoint(built_ins())
