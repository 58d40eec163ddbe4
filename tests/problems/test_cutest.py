"""The CUTEst collection against S2MPJ, the translation of CUTEst by S. Gratton and Ph. L. Toint (BSD-3-Clause)."""

from math import isqrt

import numpy as np
import pytest
from scipy.optimize import minimize

from optbench.config.problems import catalogue

RENAMED = {f"DIXMAAN{letter}": f"DIXMAAN{letter}1" for letter in "AEIM"} | {"10FOLDTRLS": "n10FOLDTRLS"}
NOT_IN_S2MPJ = {"cutest/arglinc", "cutest/eigencls", "cutest/testquad"}


NOT_IN_S2MPJ |= {name for name in catalogue.names("cutest-all") if "S2MPJ lacks" in catalogue.entry(name).note}
NAMES = [name for name in (*catalogue.names("cutest"), *catalogue.names("cutest-all")) if name not in NOT_IN_S2MPJ]


def parameters(name, n):
    """What S2MPJ calls the size of a problem with n variables."""
    if name.startswith("DIXMAAN"):
        return [n // 3]
    if name.startswith("YATP"):
        return [isqrt(n + 1) - 1]
    return {
        "ARGLINA": [n, 2 * n],
        "ARGLINB": [n, 2 * n],
        "CRAGGLVY": [n // 2 - 1],
        "CYCLIC3LS": [n - 2],
        "CYCLOOCFLS": [(n + 4) // 3],
        "DECONVU": [],
        "EIGENALS": [isqrt(n)],
        "EIGENBLS": [isqrt(n)],
        "FMINSRF2": [isqrt(n)],
        "FMINSURF": [isqrt(n)],
        "INTEQNELS": [n - 2],
        "MODBEALE": [n // 2],
        "MSQRTALS": [isqrt(n)],
        "MSQRTBLS": [isqrt(n)],
        "NCB20": [n - 10],
        "SPIN2LS": [n // 2 - 1],
        "SPINLS": [(isqrt(8 * n) - 3) // 2],
        "SPMSRTLS": [(n + 2) // 3],
        "VAREIGVL": [n - 1],
        "WOODS": [n // 4],
    }.get(name, [n])


@pytest.mark.parametrize("name", NAMES)
def test_start_f_and_every_component_of_the_gradient_are_those_of_s2mpj(name):
    s2mpj = pytest.importorskip("optiprofiler.problem_libs.s2mpj")
    entry, theirs = catalogue.entry(name), name.partition("/")[2].upper()
    random = np.random.default_rng(0)
    sizes = {"NONDQUAR": (8, 38), "DECONVU": (63,)}.get(theirs, (8, 37))  # in CUTEst these two allow fewer sizes
    for n in {entry.sizes.nearest(size) for size in sizes}:
        problem = entry.function.problem(name, n)
        size = [] if entry.sizes.min == entry.sizes.max else parameters(theirs, n)
        reference = s2mpj.s2mpj_load(RENAMED.get(theirs, theirs), *size)
        np.testing.assert_allclose(problem.x0, reference.x0, rtol=1e-13, atol=1e-15)
        # Steps in proportion to the start suit the problems whose variables are scaled.
        size = np.where(problem.x0 == 0, 1, abs(problem.x0))
        for x in problem.x0, problem.x0 + 0.3 * size * random.uniform(-1, 1, n):
            f, g = problem.evaluate(x)
            expected = reference.grad(x)
            assert f == pytest.approx(reference.fun(x), rel=1e-10, abs=0)
            np.testing.assert_allclose(g, expected, rtol=1e-10, atol=1e-10 * abs(expected).max())


@pytest.mark.parametrize("order", [3, 9])
def test_eigencls_is_solved_by_the_eigenvectors_of_wilkinsons_matrix(order):
    matrix = np.diag(np.arange(order // 2, -order // 2, -1.0)) + np.eye(order, k=1) + np.eye(order, k=-1)
    values, vectors = np.linalg.eigh(matrix)
    problem = catalogue.entry("cutest/eigencls").function.problem("eigencls", order * (order + 1))
    assert problem.evaluate(np.column_stack([values, vectors]).ravel())[0] < 1e-24
    assert problem.evaluate(problem.x0)[0] == pytest.approx(np.sum(np.triu(matrix - np.eye(order)) ** 2))


def test_testquad_has_three_clusters_of_eigenvalues_and_a_quarter_spread_evenly():
    problem = catalogue.entry("cutest/testquad").function.problem("testquad", 14)
    bands = [(1, 10, 3), (499_995, 500_005, 3), (999_990, 1e6, 3), (1, 1e6, 5)]
    np.testing.assert_allclose(problem.evaluate(problem.x0)[1], np.concatenate([np.linspace(*band) for band in bands]))


def test_arglinc_has_the_minima_that_cutest_and_hager_and_zhang_record():
    entry = catalogue.entry("cutest/arglinc")
    assert [entry.minimum(10), entry.minimum(50)] == pytest.approx([6.13513513, 26.1269035], rel=1e-8)
    assert round(entry.minimum(500), 1) == 251.1


@pytest.mark.parametrize("name", ["bdqrtic", "cragglvy", "edensch", "freuroth"])
def test_the_start_leads_to_the_minima_that_cutest_records_for_large_sizes(name):
    entry = catalogue.entry(f"cutest/{name}")
    for n, least in entry.least[1:]:
        problem = entry.function.problem(name, n)
        end = minimize(problem.evaluate, problem.x0, jac=True, method="L-BFGS-B", options={"ftol": 1e-12})
        assert end.fun == pytest.approx(least, rel=5e-5), n
