"""Problems and methods from a user's Python file."""

import json
import os
import pickle
import sys

import pytest

import optbench
from optbench.config.experiment import Overrides, load
from optbench.core.result import Status
from optbench.runs.run import execute
from optbench.study.plan import plan

MINE = '''
from dataclasses import dataclass
import numpy as np

def f(x, c=100):
    a, b = x[::2], x[1::2]
    return np.sum(c * (b - a**2) ** 2 + (1 - a) ** 2)

def gradient(x, c=100):
    a, b = x[::2], x[1::2]
    return np.column_stack([-4 * c * a * (b - a**2) - 2 * (1 - a), 2 * c * (b - a**2)]).ravel()

def both(x):
    return f(x), gradient(x)

def start(n):
    return [-1.2, 1] * (n // 2)

def fr(state):
    return state.dot(state.g, state.g) / state.dot(state.g_old, state.g_old)

def bb(state):
    return state.dot(state.s, state.s) / state.dot(state.s, state.y)

def powell(state, threshold):
    return abs(state.dot(state.g, state.g_old)) > threshold * state.dot(state.g, state.g)

@dataclass
class Remembering:
    """Fletcher-Reeves from the vectors that it has kept."""
    factor: "float" = 1
    def reset(self):
        self.g = None
    def __call__(self, state):
        old, self.g = state.g_old if self.g is None else self.g, state.g
        d = -state.g + self.factor * state.dot(state.g, state.g) / state.dot(old, old) * state.d
        state.d[:] = state.x[:] = 0
        return d

def fr_of_columns(state):
    return np.array([[fr(state)]])

def column(state):
    return (-state.g + fr(state) * state.d).reshape(-1, 1)

def halving(line, c1):
    t = 1.0
    while line.value(t) > line.f0 + c1 * t * line.slope0:
        t /= 2
    return t

def lbfgsb(fun, x0, jac, callback):
    from scipy.optimize import minimize
    return minimize(fun, x0, jac=jac, callback=callback, method="L-BFGS-B", tol=0)

def descend(fun, x0, jac, callback, steps=10**9):
    for _ in range(steps):
        x0 -= 1e-4 * jac(x0)
        callback(x0)
    return x0
'''
COUNTS = ["status", "noi", "nof", "nog"]


@pytest.fixture
def runs(write):
    write(MINE, "mine.py")

    def runs(algorithms, problems="rosenbrock", more="dimensions: 4"):
        return optbench.run(write(f"algorithms: [{algorithms}]\nproblems: [{problems}]\n{more}"), jobs=1)

    return runs


@pytest.mark.parametrize(
    ("built_in", "own"),
    [
        ("fr", "beta: mine.py:fr"),
        ("fr", "direction: mine.py:Remembering, factor: 1"),
        ("fr", "beta: mine.py:fr_of_columns"),
        ("fr", "direction: mine.py:column"),
        ("bb", "step: mine.py:bb"),
        ("{name: fr, restart: powell}", "method: fr, restart: {name: mine.py:powell, threshold: 0.2}"),
        (
            "{name: prp+, line_search: {name: armijo, c1: 0.1, initial: 1, shrink: 0.5}}",
            "method: prp+, line_search: {name: mine.py:halving, c1: 0.1}",
        ),
        ("scipy-lbfgsb", "solver: mine.py:lbfgsb"),
    ],
)
def test_a_plugin_has_the_counts_of_the_built_in_part_that_it_restates(runs, built_in, own):
    theirs, ours = runs(f"{built_in}, {{name: own, {own}}}")[[*COUNTS, "f"]].to_numpy().tolist()
    assert ours == theirs
    assert ours[0] == "converged"


def test_a_whole_solver_is_counted_and_judged_by_our_rule(runs):
    found = runs("{name: a, solver: mine.py:descend, steps: [3, 99]}", more="dimensions: 2\nstop: {iterations: 5}")
    assert found["algorithm"].tolist() == ["a (steps=3)", "a (steps=99)"]
    assert found[COUNTS].to_numpy().tolist() == [["gave-up", 3, 4, 4], ["iteration-limit", 5, 6, 6]]


def test_each_form_of_a_problem_is_the_same_problem(runs):
    forms = [
        "gradient: mine.py:gradient, f: mine.py:f, start: [-1.2, 1]",
        "gradient: true, f: mine.py:both, start: mine.py:start",
        "gradient: mine.py:gradient, f: mine.py:f, start: '1 - 2.2*mod(i, 2)', parameters: {c: 1e2}",
        "f: mine.py:f, start: [-1.2, 1]",
    ]
    found = runs("lbfgs", "rosenbrock, " + ", ".join(f"{{name: p{k}, {form}}}" for k, form in enumerate(forms)))
    assert found["solved"].all()
    assert len(found[COUNTS][:4].drop_duplicates()) == 1  # so the check of the gradient is outside the counts
    assert found["f"].max() < 1e-9


def test_finite_differences_are_declared(cli, write):
    write(MINE, "mine.py")
    result = cli("run", write("algorithms: lbfgs\nproblems: {name: a, f: mine.py:f, start: [-1.2, 1]}"), "-j1")
    assert "No gradient is supplied for a, so central finite differences" in result.stdout
    assert "finite differences" in result.stderr


def test_a_wrong_gradient_is_named_and_costs_only_its_own_runs(runs, write, cli):
    write("from mine import *\ndef wrong(x):\n    return gradient(x) * [1, 1, 1, 2]", "wrong.py")
    entry = "f: wrong.py:f, gradient: wrong.py:wrong, start: [-1.2, 1]"
    found = runs("fr", f"rosenbrock, {{name: a, {entry}}}, {{name: meant, {entry}, check_gradient: false}}")
    assert [status == "error" for status in found["status"]] == [False, True, False]
    words = "at the start, with n = 4, component 4 (g[3] in Python) is -176, but finite differences of f give -88"
    assert words in found["reason"][1]
    assert "not executed" in cli("check", "my.yaml").stderr
    assert (
        f"problem 'a': the gradient from wrong.py:wrong is wrong: {words}"
        in cli("check", "--plugins", "my.yaml", code=2).stderr
    )


def test_a_gradient_that_is_right_only_at_the_start_is_caught(runs, write):
    write("def f(x):\n    return sum(x**4 + x)\ndef g(x):\n    return 3 * x**3 + 1", "p.py")
    assert "near the start" in runs("fr", "{name: a, f: p.py:f, gradient: p.py:g, start: 0}")["reason"][0]


@pytest.mark.parametrize(
    ("key", "body", "reason"),
    [
        ("beta", "return state.gg", "p.py:2: AttributeError: the state has no 'gg' here; it has g, g_old"),
        ("beta", "pass", "p.py:p must return one real number, but gave None. Is a 'return' missing?"),
        ("beta", "return state.g * state.y", "p.py:p must return one real number, but gave an array of shape (4,)"),
        ("beta", "return state['g']", "Write state.g"),
        ("method: fr, restart", "return state.g > 0", "p.py:p must return True or False, but gave an array"),
        ("beta", "raise SystemExit(3)", "p.py:2: SystemExit: 3"),
        ("direction", "return state.g[1:]", "expected a vector of 4 real numbers, but found shape (3,)"),
        ("direction", "return state.dot(state.g, [1])", "p.py:2: ValueError: expected a vector of 4"),
        ("solver", "return others[0] * 0", "must call callback(x) after each iteration"),
        ("solver", "return state([1])", "expected a vector of 4"),
    ],
)
def test_a_faulty_method_gets_a_reason(runs, write, key, body, reason):
    write(f"def p(state, *others, **more):\n    {body}", "p.py")
    found = runs(f"fr, {{name: a, {key}: p.py:p}}")
    assert found["status"].tolist() == ["converged", "error"]
    assert reason in found["reason"][1]


@pytest.mark.parametrize(("key", "body"), [("beta", "1 / 0"), ("direction", "None"), ("direction", "state.g")])
def test_a_breakdown_restarts_the_method_and_is_counted(runs, write, key, body):
    write(f"def p(state):\n    return {body}", "p.py")
    sd, own = runs(f"sd, {{name: a, {key}: p.py:p}}", more="dimensions: 4\nstop: {iterations: 9}").itertuples()
    assert (own.f, own.restarts, own.steepest) == (sd.f, 8, 9)


def test_a_methods_globals_start_afresh_in_each_run(runs, write):
    write("calls = []\ndef p(state):\n    calls.append(1)\n    assert len(calls) == state.k\n    return 0", "p.py")
    found = runs("{name: a, beta: p.py:p}", more="dimensions: [2, 4, 6]\nstop: {iterations: 3}")
    assert set(found["status"]) == {"iteration-limit"}


def test_reading_a_config_executes_no_plugin(runs, write, folder, cli):
    write("import os\nopen('pids', 'a').write(f'{os.getpid()} ')\nfrom mine import *", "p.py")
    problem = "{name: a, f: p.py:f, start: p.py:start}"
    cli("check", write(f"algorithms: {{name: a, direction: p.py:Remembering}}\nproblems: {problem}"))
    assert not (folder / "pids").exists()
    runs("{name: a, direction: p.py:Remembering}", problem)
    assert str(os.getpid()) not in (folder / "pids").read_text().split()


def test_a_run_carries_its_files_and_their_imports(write, folder):
    """Two plug-ins have modules of the same names, and all the files are gone by the time of the runs."""
    carried = []
    for name, c in ("a", 2), ("b", 3):
        (folder / name / "pack").mkdir(parents=True)
        write(
            "import pack.inner\ndef f(x):\n    from pack import other\n    return pack.inner.C * other.D + x @ x",
            f"{name}/p.py",
        )
        write("from .other import D\nfrom helper import C", f"{name}/pack/inner.py")
        write("D = 10", f"{name}/pack/other.py")
        write(f"C = {c}", f"{name}/helper.py")
        path = write("algorithms: fr\nproblems: {name: p, f: p.py:f, start: [0]}", f"{name}/my.yaml")
        experiment = load(folder / path, Overrides())
        carried += [pickle.dumps(run) for _, run in plan(experiment)]
        (folder / name).rename(folder / f"gone-{name}")
    outcomes = [execute(pickle.loads(run)) for run in carried]
    assert [(outcome.status, outcome.f) for outcome in outcomes] == [(Status.CONVERGED, 20), (Status.CONVERGED, 30)]
    assert not {"helper", "pack"} & sys.modules.keys()


def test_a_plug_in_that_raises_an_os_error_is_executed_once(cli, write, folder):
    (folder / "exp").mkdir()
    write(f"open({str(folder / 'calls')!r}, 'a').write('x')\nopen('absent')\ndef beta(state): return 0", "exp/p.py")
    config = write("{algorithms: {name: a, beta: p.py:beta}, problems: wood, dimensions: 4}", "exp/my.yaml")
    assert "A relative path starts at the config's folder" in cli("run", config).stderr
    assert (folder / "calls").read_text() == "x"


def test_a_changed_data_file_gives_a_new_number(runs, write):
    write(
        "from pathlib import Path\nC = float(Path(__file__).with_name('c.txt').read_text())\nf = lambda x: C + x @ x",
        "p.py",
    )
    for c in 1, 2:
        write(str(c), "c.txt")
        assert runs("fr", "{name: a, f: p.py:f, start: 0, data: c.txt}")["f"][0] == c


def test_parameters_arrive_with_the_types_that_they_are_written_in(runs, write):
    write("def p(state, **given):\n    raise ValueError(given)", "p.py")
    found = runs("{name: a, beta: p.py:p, parameters: {a: 1, b: 1e3, c: true, d: word}}")
    assert "{'a': 1, 'b': 1000.0, 'c': True, 'd': 'word'}" in found["reason"][0]


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("algorithms: {name: a, beta: mien.py:fr}", "there is no file mien.py. Did you mean 'mine.py'?"),
        ("algorithms: {name: a, beta: mine.py:frr}", "mine.py defines no 'frr'. Did you mean 'fr'?"),
        ("algorithms: {name: a, beta: mine.py}", "say which function or class"),
        ("algorithms: {name: a, beta: mine:fr}", "FILE.py:NAME"),
        ("algorithms: mine.py:fr", "{name: mine, beta: mine.py:fr}"),
        ("algorithms: {name: a, solver: mine.py:descend, step_: 1}", "unknown key 'step_'"),
        ("algorithms: {name: fr, line_search: mine.py:halving}", "mine.py:halving needs 'c1'"),
        ("algorithms: {name: a, beta: mine.py:powell}", "needs 'threshold', but is called with (state)"),
        ("algorithms: {name: fr, line_search: {name: mine.py:halving, c1: 1, c2: 1}}", "unknown key 'c2'"),
        ("problems: {name: a, f: mine.py:f, start: 1, parameters: {k: 1}}", "unknown key 'k'"),
        ("problems: {name: a, f: mine.py:f, start: 1, gradient: 2*i}", "FILE.py:NAME, or true"),
        ("problems: {name: a, f: mine.py:f, start: 1, gradient: mine.py:both, parameters: {c: 1}}", "has no 'c'"),
        ("problems: {name: a, f: mine.py:f, start: 1, data: c.txt}", "cannot read c.txt"),
        ("problems: {name: a, f: 'x[1]', start: mine.py:start}", "goes with an f from a Python file"),
    ],
)
def test_a_mistake_in_the_config(refused, write, line, words):
    write(MINE, "mine.py")
    refused(("algorithms: fr\n" if line.startswith("problems") else "problems: wood\n") + line, 2, words)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x = 1\ndef p(state)\n    pass", "p.py:2: broken Python"),
        ("x = 1\nreturn 2", "p.py:2: broken Python"),
        ("import helper\np = helper.p", "helper.py:3: broken Python"),
        ("x = 1\ndef p():\n    pass", "p.py:2: 'p' must take (state)"),
    ],
)
def test_a_mistake_in_the_file_has_its_line(cli, write, text, message):
    write(text, "p.py")
    write("a = 1\nb = 2\n)", "helper.py")
    shown = cli("run", write("problems: wood\nalgorithms: {name: a, beta: p.py:p}"), code=2).stderr
    assert shown.startswith(message)
    assert "my.yaml:2" in shown


@pytest.mark.parametrize(
    ("start", "parameters", "expected"),
    [
        ("start(n, c=5): return [c] * n", "{c: 3}", [3] * 4),
        ("start(n, **more): return [more.get('c', 5)] * n", "{c: 3}", [3] * 4),
        ("start(n): return [5] * n", "{n: 2}", [5] * 4),
        ("start(n, c): return [c] * n", "{c: 3}", [3] * 4),
        ("start(n, c=5, own=0): return [c + own] * n", "{c: 3, own: 4}", [7] * 4),
        ("start(c=5): return [c] * 4", "{c: 3}", [3] * 4),
    ],
)
def test_which_parameters_a_start_gets(cli, write, start, parameters, expected):
    write(f"def f(x, c=0, n=0): return 0.0\ndef {start}", "p.py")
    problem = f"{{name: flat, f: p.py:f, start: p.py:start, parameters: {parameters}}}"
    config = write(f"{{algorithms: fr, problems: {problem}, dimensions: 4}}")
    result = cli("run", config, "--print-x", "--format", "json")
    assert [row["x"] for row in json.loads(result.stdout)] == expected
