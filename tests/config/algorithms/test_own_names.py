"""A user's own names come before every name that is not reserved."""

import pytest

import optbench

PROBLEM = optbench.get_problem("wood", 4)


def path(method):
    return list(optbench.minimize(PROBLEM, method=method, stop={"iterations": 8}).x)


@pytest.mark.parametrize(
    "name",
    ["hs", "dy", "prp_plus", "beta_old", "y_old", "f0", "g0", "cycle", "ones", "H", "I", "outer", "sum", "max_last"],
)  # fmt: skip
def test_a_parameter_or_a_definition_may_have_the_name(name):
    expected = path({"beta": "0.25"})
    assert path({"beta": name, name: 0.25}) == expected
    assert path({"beta": name, "parameters": {name: 0.25}}) == expected
    assert path({"beta": name, "where": {name: "1/4"}}) == expected
    assert path({"beta": f"{name}(2)", "where": {f"{name}(v)": "v/8"}}) == expected


def test_a_built_in_beta_keeps_its_own_names():
    rules = {"line_search": "strong-wolfe", "restart": "none"}
    assert path({"beta": "hz + 0*theta + 0*beta_n", "theta": 7, "where": {"beta_n": "5"}}) == path(
        {"name": "hz", **rules}
    )
    assert path({"beta": "hdyz + 0*hs", "where": {"hs": "5"}}) == path("hdyz")


def test_a_built_in_part_keeps_its_own_variables():
    own = {"beta": "0*L", "variables": {"L": {"start": 5, "next": "2*L"}}}
    assert path({**own, "step": "lipschitz-estimate"}) == path({"beta": "0", "step": "lipschitz-estimate"})


def test_the_sigma_of_a_condition_is_not_the_sigma_of_bfgs(caplog):
    search = {"name": "bisection", "curvature": "dot(g_new, d_new) >= sigma*dot(g, d_new)"}
    expected = path({"name": "bfgs", "line_search": {"name": "bisection", "c2": 0.5}})
    assert path({"name": "bfgs", "line_search": search, "sigma": 0.5}) == expected
    assert "is taken as the name in your formula" in caplog.text


def test_a_plugin_keeps_a_parameter_that_is_named_like_a_key(read, write):
    write("def beta(state, offset, safeguard, data): return 0", "mine.py")
    entry = "{name: a, beta: mine.py:beta, parameters: {offset: 1, safeguard: false, data: text}}"
    [algorithm] = read(f"problems: wood\nalgorithms: {entry}").algorithms
    assert dict(dict(algorithm.recipe.direction.options)["parameters"]) == {
        "offset": 1,
        "safeguard": False,
        "data": "text",
    }
    assert algorithm.recipe.safeguard
