"""What the text says about a part is checked against what the part does."""

# ruff: noqa: RUF001
import re
from dataclasses import dataclass
from itertools import pairwise
from typing import get_args

import numpy as np
import pytest
from scipy.optimize import rosen, rosen_der

import optbench
from optbench.config.algorithms.names import built_ins, kind_of
from optbench.core.objective import Objective
from optbench.core.parts import LineSearch
from optbench.core.problem import EQUATIONS, MINIMIZATION
from optbench.core.stop import Stop
from optbench.formula.rule import Scope
from optbench.methods.recipe import Recipe
from optbench.methods.registry import Kind, PartSpec, Registered, parts
from optbench.render.latex import escaped
from optbench.render.mathematics.symbols import Glossary
from optbench.render.text import say
from optbench.reports.method_paragraphs import method_paragraphs
from optbench.reports.statements import declared, gaps, of_part
from optbench.results.layout import Layout
from optbench.support.options import options_of

START = np.array([-1.2, 1.0, -0.5, 0.8])


def points_of(method):
    """The iterates of a short run on Rosenbrock's function, and every point at which f was evaluated."""
    iterates, trials = [START], []

    def f(x):
        trials.append(x.copy())
        return rosen(x)

    optbench.minimize(
        f, START, jac=rosen_der, method=method, callback=lambda x: iterates.append(x.copy()),
        stop={"iterations": 12},
    )  # fmt: skip
    return iterates, trials


@pytest.fixture
def text_of(read):
    def text_of(algorithms, more=""):
        experiment = read(f"algorithms: {algorithms}\nproblems: rosenbrock\ndimensions: 2\n{more}")
        return " ".join(map(str, method_paragraphs(experiment.algorithms, Layout()))).replace("\N{MINUS SIGN}", "-")

    return text_of


@pytest.mark.parametrize("name", ["bfgs", "al-bayati", "dfp", "sr1"])
def test_the_stated_update_is_the_built_in_one(name):
    [(_, update)] = PartSpec.of("direction", name).build().statement().formulas
    search = {"name": "strong-wolfe", "c2": 0.1}
    built_in, _ = points_of({"name": "a", "direction": {"name": name, "scaling": "none"}, "line_search": search})
    stated, _ = points_of({"name": "b", "update": update.text, "line_search": search})
    assert np.array(stated) == pytest.approx(np.array(built_in), rel=1e-6)


class Names(dict):
    """Python's own arithmetic for a formula, with its definitions worked out when they are needed."""

    def value(self, formula):
        self.where = {own.head.text: own.body for own in getattr(formula, "scope", Scope()).where} or self.where
        return eval(f"({formula.text.replace('^', '**')})", {}, self)

    where = None

    def __missing__(self, name):
        return self.value(self.where[name])


def reference(search, values):
    """R_k, as its printed definition gives it."""
    if "memory" in vars(search):
        return max(values[-search.memory :])
    mean, weight = values[0], 1
    for f in values[1:]:
        past = getattr(search, "eta", 0) * weight
        mean, weight = (past * mean + f) / (past + 1), past + 1
    return mean


SEARCHES = [
    *((name, {}) for name in parts("line_search") if name not in ("none", "bunday", "derivative-free", "two-sided")),
    ("luksan", {"always_wolfe": True}),
    ("armijo", {"shrink": 0.3, "c1": 0.4}),
    *(("modified-armijo", {"rule": rule, "c2": 0.5}) for rule in (13, 15)),
    *(("max-armijo", {"condition": k}) for k in range(20, 26)),
]


def accepted_steps(spec, direction, problem):
    """Yield the names of the conditions for each step that a real run accepts, from f and g worked out afresh."""
    problem, points = optbench.get_problem(problem, 8), []
    search, loop = spec.build(), Recipe(PartSpec.of("direction", direction), spec).build()
    loop.solve(Objective(problem, Stop(gradient=1e-2, iterations=25)), lambda s: points.append((s.x.copy(), s.alpha)))
    values = [problem.evaluate(x)[0] for x, _ in points]
    assert len(points) > 4
    for k, ((x, _), (x_new, alpha)) in enumerate(pairwise(points)):
        yield Names(
            f=values[k], g=problem.evaluate(x)[1], f_new=values[k + 1], g_new=problem.evaluate(x_new)[1], n=8,
            alpha_new=alpha, d_new=(x_new - x) / alpha, f_ref=reference(search, values[: k + 1]), dot=np.dot, abs=abs,
            norm=np.linalg.norm, min=min, max_last=lambda _, m, seen=values[: k + 1]: max(seen[-m:]),
        )  # fmt: skip


@pytest.mark.parametrize(("name", "options"), SEARCHES, ids=str)
@pytest.mark.parametrize(("direction", "problem"), [("steepest", "wood"), ("lbfgs", "rosenbrock"), ("dfp", "powell")])
def test_every_accepted_step_meets_the_printed_conditions(name, options, direction, problem):
    search = PartSpec.of("line_search", name, **options | ({"tolerance": 1e-4} if name == "exact" else {}))
    statement = search.build().statement()
    assert statement.formulas
    for names in accepted_steps(search, direction, problem):
        names.update(statement.constants)
        assert all(names.value(condition) for (condition,) in statement.formulas)


def test_the_two_searches_without_conditions_do_what_their_words_say():
    for names in accepted_steps(PartSpec.of("line_search", "bunday", slope=0.1), "lbfgs", "rosenbrock"):
        assert names["f_new"] <= names["f"]
        assert abs(names["g_new"] @ names["d_new"]) <= 0.1 * abs(names["g"] @ names["d_new"]) or names["alpha_new"] > 1
    iterates, trials = points_of({"name": "bb", "line_search": "none"})
    assert np.array_equal(iterates, trials)


@dataclass
class Undeclared(LineSearch):
    shrink: float = 0.25
    mode: str = "quick"

    def search(self, line):
        return False


def test_a_part_that_declares_nothing_is_only_named(text_of, monkeypatch):
    monkeypatch.setitem(parts("line_search"), "novel", Registered(Undeclared, ""))
    text = text_of("[fr]", "line_search: novel")
    assert "is found by the line search novel, with shrink = 0.25. Its option mode is quick." in text
    assert "backtracking" not in text
    assert "first trial" not in text


def test_bisection_is_stated_as_it_works(text_of):
    text = text_of("[fr]", "line_search: {name: bisection, trials: 10, accept_failure: true}")
    assert "After 10 bisections without such a step, the last trial is taken if f is finite there." in text
    assert "search fails after" not in text
    assert "The search fails after 10 bisections." in text_of("[fr]", "line_search: {name: bisection, trials: 10}")


def test_no_symbol_has_two_definitions(text_of):
    mine = '{name: mine, beta: "max(0, beta_N) + 0*fr", where: {beta_N: "dot(g, y) / dot(g_old, g_old)"}}'
    text = text_of(f"[{mine}, hz, fr, {{name: N, beta: hs}}]")
    defined = re.findall(r"(β\S+) = (.*?)[.,] ", text.partition("takes")[2])
    assert len(set(defined)) == len(dict(defined)) == 8


def test_a_users_source_is_never_one_of_our_references(read):
    own = "{name: mine, beta: hs, source: Andrei (2008), accelerate: true}"
    algorithms = read(f"algorithms: [{own}, fr]\nproblems: wood").algorithms
    text = " ".join(map(escaped, method_paragraphs(algorithms, Layout())))
    assert "Andrei (2008)" in text
    assert set(re.findall(r"cite\{(\w+)", text)) == {"FletcherReeves1964", "MoreThuente1994", "Andrei2009"}


def test_the_stated_first_trial_is_the_one_that_is_tried(text_of):
    assert "= 1/‖g_0‖, α_k′ = α_{k-1} (g_{k-1}^T d_{k-1})/(g_k^T d_k)" in text_of("[sd]")
    (x0, x1, *_), trials = points_of("sd")
    g0, g1 = rosen_der(x0), rosen_der(x1)
    after_x1 = trials[max(k for k, x in enumerate(trials) if (x == x1).all()) + 1]
    assert trials[1] == pytest.approx(x0 - g0 / np.linalg.norm(g0))
    assert after_x1 == pytest.approx(x1 - g1 * (g0 @ (x1 - x0)) / (g1 @ -g1))


def other_values(option, default):
    """Values of an option beside its default."""
    if option.cls in (int, float):
        numbers = [*option.bounds.among, *(default * k for k in (0.5, 2) if default), 0.3, 3, 21]
        return [option.cls(x) for x in numbers if option.bounds.allows(option.cls(x))]
    return [not default] if option.cls is bool else option.choices


@pytest.mark.parametrize(("kind", "name"), [(kind, name) for kind in get_args(Kind) for name in parts(kind)])
def test_every_option_of_every_part_changes_its_words(kind, name):
    def words(**options):
        spec = PartSpec.of(kind, name, **options)
        trial = declared(spec, kind).first_trial
        return of_part(spec, kind, Glossary()), trial and say(trial.words, **gaps(spec))

    if name == "cg-descent":
        pytest.importorskip("pycgdescent")
    defaults = dict(PartSpec.of(kind, name).options)
    for key, option in options_of(parts(kind)[name].cls).items():
        if values := [value for value in other_values(option, defaults[key]) if value != defaults[key]]:
            assert words(**{key: values[0]}) != words(), key


def test_no_built_in_method_or_search_is_stated_with_code(text_of, read):
    methods = [name for name in built_ins() if name != "cg-descent" and kind_of(name) == MINIMIZATION]
    usable = [name for name in parts("line_search") if name not in ("derivative-free", "two-sided")]
    searches = [f"{{name: s{k}, method: fr, line_search: {name}}}" for k, name in enumerate(usable)]
    text = text_of(f"[{', '.join([*methods, *searches])}]")
    for_equations = [name for name in built_ins() if kind_of(name) == EQUATIONS]
    algorithms = read(f"algorithms: {for_equations}\nproblems: monotone/linear").algorithms
    text += " ".join(map(str, method_paragraphs(algorithms, Layout())))
    assert re.findall(r"dot\(|norm\(|_old|_new|\de-\d|[*@$\\]|Its option|cited work \[|true|false", text) == []


def test_an_internal_option_is_mentioned_only_if_it_is_set(text_of):
    assert "fails after" not in text_of("[fr]")
    text = text_of("[fr]", "line_search: {name: wolfe, c2: 0.9, trials: 7}")
    assert "with c_1 = 10^-4 and c_2 = 0.9." in text
    assert "fails after 7 interpolations" in text


def test_methods_that_share_a_search_get_it_once_with_their_own_constants(text_of):
    text = text_of("[fr, dy, lbfgs]")
    assert text.count("strong Wolfe") == 1
    assert "c_2 = 0.1 for fr and dy, and c_2 = 0.9 for lbfgs" in text


def test_a_sweep_is_stated_once(text_of):
    text = text_of("[{name: dl, t: [0.1, 1]}]")
    assert text.count("takes") == 1
    assert "t = 0.1 for dl (t=0.1), and t = 1 for dl (t=1)" in text


def test_every_typed_part_is_stated(text_of):
    text = text_of(
        """[{name: A, update: "H + outer(s, s)/dot(s, y)", restart: {when: "k == 7"},
             line_search: {name: gll, memory: 3, initial: 2, accept: "f_new <= f_ref - alpha_new^2"}},
            {name: B, method: lbfgs, secant: "y + q*s", variables: {q: {start: 1, next: q/2, reset: true}}}]""",
        'stop: {when: "norm(g) <= 1e-5*max(1, norm(x))"}',
    )
    expected = [
        "H_k = H_{k-1} + (s_{k-1} s_{k-1}^T)/(s_{k-1}^T y_{k-1})",
        "restarted with d_k = -g_k if k = 7",
        "≤ R_k - α_k^2, where R_k = max_{0≤j<M} f_{k-j}, with M = 3",
        "For A, the first trial step is 2.",
        "= y_{k-1} + q_k s_{k-1}, where q_0 = 1",
        "A restart sets q_k by the formula for q_0",
        "solved if ‖g_k‖ ≤ 10^-5 max {1, ‖x_k‖}.",
    ]
    assert [words for words in expected if words not in text] == []
