"""The habits of MATLAB, Fortran and papers get advice that fits them."""

import re

import pytest

import optbench


@pytest.mark.parametrize(
    ("line", "advice"),
    [
        ("dimensions: [100 200]", "Put commas between numbers"),
        ("dimensions: 100:100:500", "There are no ranges"),
        ("dimensions: 100 % the size", "A comment begins with #"),
        ("% my first test", "A comment begins with #"),
        ("starts: [[-1.2; 1]]", "Put commas between numbers"),
        ("stop: {MaxFunEvals: 100}", "Did you mean 'evaluations'"),
        ("line_search: {name: wolfe, sigma: 0.9}", "Did you mean 'c2'"),
        ("algorithms: [fr prp]", "[fr, prp]"),
        ("algorithms: Fletcher Reeves", "Its name here is 'fr'"),
        ("algorithms: {name: a, beta: mu*hs}", "parameters: {mu: 0.1}"),
        ("algorithms: {name: a, direction: -g + beta*d}", "Define it under 'where'"),
        ("algorithms: {name: a, beta: norm(g_new)}", "the newest is g"),
        ("algorithms: {name: a, beta: ls-cd}", "is called ls_cd"),
        ("algorithms: {name: a, beta: b, where: {b: fr-ls-cd}}", "is called ls_cd"),
        ("algorithms: {name: a, beta: 0.5*prp+ + 0.5*hs}", "is called prp_plus"),
        ("algorithms: {name: a, beta: p.py:beta}", "read state.g_old"),
        ("problems: {name: a, f: rosen.m, start: 1}", "written in Python"),
        ("problems: {name: a, f: 'x[1]^2', start: x0.txt}", "{file: x0.txt"),
    ],
)
def test_a_mistake_gets_advice(refused, write, line, advice):
    write("def beta(g, g_old):\n    pass", "p.py")
    others = [other for other in ("algorithms: fr", "problems: wood") if other[:8] != line[:8]]
    refused("\n".join([line, *others]), 1, advice)


@pytest.mark.parametrize("entry", ["beta: ls - cd", "beta: prp+hs", "beta: prp+ hs", "beta: ls-cd, ls: 1, cd: 2"])
def test_sums_and_differences_of_betas_are_formulas(read, entry):
    assert read(f"problems: wood\nalgorithms: {{name: a, {entry}}}").algorithms[0].label == "a"


@pytest.mark.parametrize(
    ("body", "advice"),
    [
        ("x[0]^2", "written **"),
        ("x[1] + x[2]", "first index is 0"),
        ("x(1)", "square brackets"),
        ("sqrt(x[0])", "write np.sqrt"),
        ("None", "Is a 'return' missing?"),
    ],
)
def test_a_habit_in_a_plugin_gets_advice(write, body, advice):
    write(f"def f(x):\n    return {body}", "p.py")
    runs = optbench.run(write("algorithms: fr\nproblems: {name: a, f: p.py:f, start: [1, 2]}"), jobs=1)
    assert advice in runs["reason"][0]


@pytest.mark.parametrize(
    ("f", "n", "is_slip"),
    [("x[1]^2 + x[2]^2", 100, True), ("x[1]^2 + x[2]^2", 2, False), ("sum(x[i]^2, i, 1, 100)", 100, False)],
)
def test_a_size_that_a_formula_does_not_fill_is_refused(cli, write, f, n, is_slip):
    config = write(f"algorithms: fr\nproblems: {{name: a, f: '{f}', start: [1, 1]}}\ndimensions: {n}")
    assert (f"does not use x[{n}]" in cli("check", config, code=2 * is_slip).stderr) == is_slip


@pytest.mark.parametrize("part", ["step: 1", "beta: prp", "direction: -g"])
def test_another_method_under_the_name_of_a_built_in_one_is_refused(refused, part):
    refused(f"problems: wood\nalgorithms:\n  - {{name: FR, {part}}}", 3, "add method: fr", "another name")


@pytest.mark.parametrize("entry", ["name: fr, method: prp+", "method: fr, beta: prp", "name: bb, method: bb, step: 1"])
def test_a_built_in_name_does_not_cover_another_method(refused, entry):
    refused(f"problems: wood\nalgorithms: {{{entry}}}", 2, "this entry is another method")


@pytest.mark.parametrize(
    "text",
    [
        "algorithms: {name: a, step: 1/k, line_search: {name: armijo, initial: 1}}\nproblems: wood",
        "stop: {gradient: [1e-3, 1e-9]}\nalgorithms: fr\nproblems: {name: wood, stop: {gradient: 0.1}}",
        "stop: {gradient: 1e-3}\nalgorithms: {name: fr, stop: {gradient: 0.1}}\nproblems: wood",
    ],
)
def test_a_setting_that_another_one_always_replaces_is_refused(cli, write, text):
    assert re.match(r"my.yaml:1: .*(never be used|has no effect)", cli("check", write(text), code=2).stderr)


@pytest.mark.parametrize(
    ("text", "is_slip"),
    [
        ("def p(state, c):\n    d = -state.g", True),
        ("class p:\n    def __init__(self, c):\n        pass\n    def __call__(self, state):\n        d = 1", True),
        ("def p(state, c):\n    if state.k > 1:\n        return -state.g", False),
    ],
)
def test_a_direction_without_a_return_is_refused(cli, write, text, is_slip):
    write(text, "p.py")
    shown = cli(
        "check", write("problems: wood\nalgorithms: {name: a, direction: p.py:p, c: [1, 2]}"), code=2 * is_slip
    ).stderr
    assert shown.count("my.yaml:2: p.py:p has no 'return' with a value, so every step goes along -g") == is_slip


def test_a_warning_is_given_once_for_a_whole_sweep(cli, write):
    config = "problems: wood\nalgorithms: [fr, {name: scipy-lbfgsb, memory: [3, 5]}]\nline_search: armijo"
    assert cli("check", write(config)).stderr.count("keeps its own line search") == 1


@pytest.mark.parametrize(("saved", "typed"), [("my.yaml", "my"), ("my.yaml.txt", "my.yaml")])
def test_an_end_of_a_name_that_windows_hides_is_pointed_out(cli, write, saved, typed):
    write("problems: wood\nalgorithms: fr", saved)
    assert f"There is '{saved}'" in cli("check", typed, code=2).stderr


def test_show_knows_the_title_of_an_algorithm(cli):
    assert "Its name here is 'fr'" in cli("show", "Fletcher-Reeves", code=2).stderr
