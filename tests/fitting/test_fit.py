"""Tables are made under known settings by `run`, and `fit` must find those settings again."""

import csv
import io
import json
import math
import random
from itertools import product, takewhile
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import minimize

import optbench
from optbench.config.experiment import Overrides, load
from optbench.config.problems import catalogue
from optbench.fitting.printed_runs import printed_runs
from optbench.fitting.scoring import LADDER, Scorer
from optbench.fitting.space import STOP, Space
from optbench.papers.printed import printed_cells
from optbench.runs.run import Run, execute
from optbench.runs.start_point import Start
from optbench.tabular.hints import NO_HINTS

NAMES = ["rosenbrock", "powell", "wood", "beale", "cubic", "shallow", "edger", "strait"]
PROBLEMS = f"problems: [{', '.join(NAMES)}]\ndimensions: 20\n"
PLAIN = f"algorithms: [fr, prp+]\n{PROBLEMS}"
SECRET = "line_search: {name: strong-wolfe, c2: 0.4}\nrestart: powell\nstop: {gradient: 1e-6, norm: inf}\n"
UNKNOWN = """published: table.csv
unknown:
  line_search: [{name: strong-wolfe, c2: [0.1, 0.4, 0.9]}, gilbert-nocedal, shanno-phua]
  restart: [none, powell]
  stop: {norm: [2, inf], gradient: [1e-5, 1e-6]}
  offset: usual
"""


@pytest.fixture
def fit(cli, write, runs_done):
    def fit(config, *flags):
        return cli("fit", write(config), "--jobs", 1, *flags).stdout

    return fit


def best(printed):
    return {(row["setting"], row["algorithm"]): row["value"] for row in json.loads(printed) if row["best"]}


def verdicts(cli, config):
    audit = cli("audit", config, "--format", "csv", "--jobs", 1).stdout
    return {cell["verdict"] for cell in csv.DictReader(io.StringIO(audit))}


def words(text):
    return " ".join(text.split())


def test_the_secret_settings_are_found_and_saved_for_audit(cli, fit, publish, folder):
    publish(PLAIN + SECRET + "offset: {nof: -1}")
    assert best(fit(PLAIN + UNKNOWN, "--format", "json", "--write", "other/best.yaml")) == {
        ("line_search", "all"): "{name: strong-wolfe, c2: 0.4}",
        ("restart", "all"): "powell",
        ("stop", "all"): "{norm: inf, gradient: 1e-6}",
        ("offset", "all"): "{nof: -1, nog: -1}",
    }
    assert verdicts(cli, "other/best.yaml") == {"exact"}
    assert (folder / "other/best.yaml").read_text().startswith("# The settings below were fitted")


def test_a_method_may_have_settings_of_its_own(fit, publish):
    own = "algorithms: [{name: prp+, line_search: gilbert-nocedal}, {name: lbfgs, memory: 3}, hs]\n"
    publish(own + PROBLEMS + "line_search: {name: strong-wolfe, c2: 0.9}")
    unknown = "unknown: {line_search: [{name: strong-wolfe, c2: [0.1, 0.9]}, gilbert-nocedal], memory: [3, 5, 10]}"
    config = f"algorithms: [prp+, lbfgs, hs]\n{PROBLEMS}published: table.csv\n{unknown}"
    assert best(fit(config, "--format", "json")) == {
        ("line_search", "prp+"): "gilbert-nocedal",
        ("line_search", "lbfgs, hs"): "{name: strong-wolfe, c2: 0.9}",
        ("memory", "lbfgs"): "3",
    }


def test_a_first_trial_leaves_a_built_in_method_what_it_is(cli, fit, publish):
    publish(f"algorithms: {{name: prp+, method: prp+, step: 1, first_step: 1}}\n{PROBLEMS}")
    fit(f"algorithms: prp+\n{PROBLEMS}published: table.csv\nunknown: {{first_trial: usual}}", "--write", "best.yaml")
    assert verdicts(cli, "best.yaml") == {"exact"}


def test_what_the_config_states_is_kept(fit, publish):
    stated = "line_search: {name: strong-wolfe, c1: 1e-4, c2: 0.4}\nrestart: powell\n"
    publish(PLAIN + SECRET)
    text = words(fit(f"{PLAIN}{stated}stop: {{gradient: 1e-6}}\npublished: table.csv"))
    assert "stop all {gradient: 1e-6, norm: inf}" in text
    assert "states about line_search, restart and stop was kept" in text
    assert "reproduce 32 of 32 printed counts" in text


def test_choices_that_the_table_cannot_tell_apart_are_named(fit, publish):
    publish(PLAIN + SECRET)
    unknown = "unknown: {line_search: {trials: [40, 50]}, restart: [none, powell]}"
    text = words(fit(f"{PLAIN}{SECRET}published: table.csv\n{unknown}"))
    assert "1 change also gives 32 exact counts, so the table does not fully decide line_search." in text
    assert "trials: 50} 32" in text
    assert "Tried 4 candidates" in text


@pytest.mark.parametrize("seed", range(2))
def test_a_shuffled_table_has_no_fit(fit, publish, folder, seed):
    publish(PLAIN + SECRET, lambda counts: random.Random(seed).sample(counts, len(counts)))
    assert "No fit: the best settings are not shown to do" in words(fit(PLAIN + UNKNOWN, "--write", "best.yaml"))
    assert load(Path("best.yaml"), Overrides()).fitted.fits is False
    assert "# No fit:" in (folder / "best.yaml").read_text()


def test_exact_counts_on_the_functions_that_were_fitted_on_are_no_evidence(fit, publish, runs_done):
    publish(PLAIN + SECRET)
    fit(PLAIN + UNKNOWN)
    fitted_on = {run.function for run in takewhile(lambda run: run.probe.most < math.inf, runs_done)}
    held_out = [catalogue.entry(f"classic/{name}").function not in fitted_on for name in NAMES for _ in range(2)]
    assert sum(held_out) == 8

    def spoiled(counts):
        return [(int(noi) + out, int(nof) + out) for (noi, nof), out in zip(counts, held_out, strict=True)]

    publish(PLAIN + SECRET, spoiled)
    first = json.loads(fit(PLAIN + UNKNOWN, "--format", "json"))[0]
    assert (first["exact"], first["held_out_exact"], first["fits"]) == (16, 0, False)


def test_two_functions_are_too_few(fit, publish):
    small = "algorithms: fr\nproblems: [rosenbrock, wood]\ndimensions: 20\n"
    publish(small + SECRET)
    assert "too few functions to tell a fit from chance" in words(fit(small + UNKNOWN))


def test_no_run_holds_a_printed_number_or_is_done_twice(fit, publish, runs_done):
    publish(PLAIN + SECRET)
    fit(f"{PLAIN}published: table.csv\nunknown: {{line_search: usual, restart: [none, powell], stop: usual}}")
    assert {bound for run in runs_done for bound in (*run.probe.enough, run.probe.most)} <= {0, *LADDER, math.inf}
    rules = {stop for run in runs_done for stop in (run.stop, *run.probe.stops)}
    assert {(stop.iterations, stop.evaluations, stop.soft_evaluations) for stop in rules} == {(10_000, None, None)}
    assert len({(run.function, run.recipe, run.probe) for run in runs_done}) == len(runs_done)


@pytest.mark.parametrize("methods", ["[fr, prp]", "[scipy-cg, scipy-lbfgsb]"])
def test_runs_that_are_shared_or_cut_short_score_as_ordinary_runs_do(fit, publish, write, methods):
    """At n = 4 the restart after n steps is due in most runs, and at n = 100 in few."""
    config = f"algorithms: {methods}\nproblems: [rosenbrock, wood, beale]\ndimensions: [4, 100]\n"
    publish(config + "restart: every-n\n" * (methods == "[fr, prp]"))
    unknown = "restart: [none, every-n, powell, [powell, every-n]], " * (methods == "[fr, prp]")
    unknown += "stop: [{gradient: [1e-3, 1e-5, 1e-6]}, {when: 'abs(f - f_old) < 1e-9'}]"
    space = Space(load(Path(write(f"{config}published: table.csv\nunknown: {{{unknown}}}")), Overrides()))
    table = [run for run in printed_runs(space, printed_cells(space.experiment, NO_HINTS)) if run.cells]
    scorer = Scorer(space, lambda runs: list(map(execute, runs)))
    pairs = list(product(table, product(*space.first_choices(space.methods))))
    expected = []
    for printed, candidate in pairs:
        method, problem = printed.method, printed.instance
        stop = method.variants[STOP][candidate[STOP]].stop
        outcome = execute(Run(problem.entry.function, problem.n, Start(), method.recipe(candidate[:STOP]), stop))
        expected.append(sum(printed.counts[:2] == (outcome.noi, outcome.nof)) * (outcome.status == "converged"))
    assert [score.exact[0] for score in scorer.scores(pairs)] == expected
    assert {0, 2} <= set(expected)


def test_the_answer_is_the_same_on_any_number_of_workers(cli, write, publish):
    publish(PLAIN + SECRET)
    one, three = (cli("fit", write(PLAIN + UNKNOWN), "--jobs", jobs).stdout for jobs in (1, 3))
    assert one == three


def test_a_row_that_is_another_function_or_has_another_start(fit, publish, monkeypatch):
    monkeypatch.setattr(catalogue, "every_name", lambda: [f"classic/{name}" for name in (*NAMES, "wolfe")])
    usual = "rosenbrock, powell, beale, cubic, shallow, edger, strait"
    rest = f"algorithms: [fr, prp+, dy]\ndimensions: 20\n{SECRET}"
    rows = "{name: A, like: wolfe}, {name: B, like: wood, start: 2}, {name: C, like: wood, start: 0.37}"
    publish(f"problems: [{usual}, {rows}]\n{rest}")
    rows = "{name: A, like: edger}, {name: B, like: wood}, {name: C, like: wood}"
    config = f"problems: [{usual}, {rows}]\n{rest}published: table.csv\nunknown: {{restart: [none, powell]}}"
    text = words(fit(config))
    assert "A like: classic/wolfe 6 of 6" in text
    assert "B start: 2 6 of 6" in text
    assert "C nothing beyond chance" in text
    assert "Rows that miss" not in fit(config, "--keep-problems")


def test_a_plug_in_is_found_from_the_saved_config(cli, publish, write, folder):
    write("def beta(state):\n    return 0.5 * (state.g @ state.y) / (state.d @ state.y)\n", "mine.py")
    own = "algorithms: {name: mine, beta: 'mine.py:beta'}\nproblems: [edger, strait]\ndimensions: 2\n"
    publish(own + SECRET)
    config = write(f"{own}{SECRET}published: table.csv\nunknown: {{offset: usual}}")
    cli("fit", config, "--jobs", 1, "--write", "other/best.yaml")
    assert "../mine.py:beta" in (folder / "other/best.yaml").read_text()
    assert verdicts(cli, "other/best.yaml") == {"exact"}


@pytest.mark.parametrize(
    ("unknown", "message"),
    [
        ("{nonsense: [1, 2]}", "unknown key 'nonsense'"),
        ("{line_search: [strong-wolf, armijo]}", "Did you mean 'strong-wolfe'?"),
        ("{line_search: {c2: [0.5, 2]}}", "'c2' must be"),
        ("{c2: [0.1, 0.9]}", "under 'line_search'"),
        ("{stop: {iterations: [10, 20]}}", "A limit goes under the config's own 'stop'"),
        ("{stop: {norm: [2, 3]}}", "'norm' must be"),
        ("{summation: [pairwise]}", "unknown summation 'pairwise'"),
        ("{accelerate: usual}", "has no usual choices"),
        ("{restart: []}", "one or more entries"),
        ("{name: [hs]}", "must leave 'fr' as one column"),
        ("{}", "'unknown' is empty"),
        ("[restart]", "must be a mapping"),
    ],
)
def test_mistakes_under_unknown_are_refused_by_run_too(refused, unknown, message):
    refused(f"algorithms: fr\nproblems: wood\nunknown: {unknown}", 3, message)


def test_other_mistakes(cli, write, refused):
    write("problem,n,algorithm,metric,value\nwood,4,fr,nof,F\n", "table.csv")
    small = "algorithms: fr\nproblems: wood\ndimensions: 4\n"
    refused(small + "published: nowhere.csv", 4, "there is no file 'nowhere.csv'")
    assert "Add a line such as published:" in cli("fit", write(small), code=2).stderr
    assert "nothing to fit" in cli("fit", write(small + "published: table.csv"), code=2).stderr
    swept = small + "published: table.csv\nrestart: [none, powell]"
    assert "Put the values to search under 'unknown'" in cli("fit", write(swept), code=2).stderr


def test_printed_failures_decide_between_choices_with_equal_counts(fit, publish):
    """With one trial allowed, the search fails on the steep function alone, and is as it was on the others."""
    easy = [f"{{name: q{k}, f: 'sum((i + {k}) * x[i]^2, i, 1, n)', start: 1}}" for k in range(10)]
    steep = "{name: steep, f: '1e9 * sum(x[i]^4, i, 1, n)', start: 1e-3}"
    table = f"algorithms: fr\nproblems: [{', '.join(easy)}, {steep}]\ndimensions: 20\n"
    publish(table + "line_search: {trials: 1}")
    text = words(fit(table + "published: table.csv\nunknown: {line_search: {trials: [40, 1]}}"))
    assert "line_search fr {trials: 1}" in text
    assert "1 change also gives 20 exact counts" in text
    assert "printed as failures: 1. Those that fail here too: 1." in text


def test_a_table_that_scipy_made_is_fitted_by_its_programs(fit, write):
    """The counts are those that SciPy reports by itself, with its defaults."""
    lines = ["problem,n,algorithm,noi,nof"]
    for name in *NAMES, "andrei/hager", "andrei/qf2":
        problem = optbench.get_problem(name, 20)
        for label, method in ("prp+", "CG"), ("lbfgs", "L-BFGS-B"):
            result = minimize(
                lambda x, p=problem: p.evaluate(x)[0],
                problem.x0,
                jac=lambda x, p=problem: p.evaluate(x)[1],
                method=method,
            )
            lines += [f"{name},20,{label},{result.nit},{result.nfev}"] * bool(result.success)
    write("\n".join(lines), "table.csv")
    config = PROBLEMS.replace("]", ", andrei/hager, andrei/qf2]") + "algorithms: [prp+, lbfgs]\npublished: table.csv"
    found = best(fit(config, "--format", "json", "--keep-problems"))
    assert (found["method", "prp+"], found["method", "lbfgs"]) == ("scipy-cg", "scipy-lbfgsb")
    assert "f_old - f" in found["stop", "lbfgs"]


def test_the_counts_decide_a_name_that_may_be_two_functions(cli, fit, publish, folder):
    publish(PLAIN.replace("strait]", "strait, {name: QUARTC, like: andrei/quartc}]") + SECRET)
    said = words(fit(PLAIN + UNKNOWN, "--write", "best.yaml"))
    assert "The row QUARTC is taken as andrei/quartc: it has" in said
    assert "fewer as cutest/quartc" in said
    assert verdicts(cli, "best.yaml") == {"exact"}


def test_a_problem_that_is_said_to_ignore_the_maths_does():
    """Of those that are not said to, some must differ, or the two maths could not be told apart here."""
    differ = {True: 0, False: 0}
    for name in catalogue.every_name()[::4]:
        function, n = catalogue.entry(name).function, optbench.get_problem(name).n
        ours, system = (optbench.get_problem(name, n, maths=maths) for maths in ("portable", "system"))
        x = ours.x0 + np.random.default_rng(0).uniform(0, 0.1, n)
        bits = [np.hstack([own.x0, *own.evaluate(x)]).tobytes() for own in (ours, system)]
        differ[function.ignores_maths()] += bits[0] != bits[1]
    assert differ[True] == 0 < differ[False]
