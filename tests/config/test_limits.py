"""Each stated limit is refused with its reason, before anything large is built."""

from functools import reduce

import pytest

import optbench
from optbench.config.algorithms import sweeps
from optbench.formula.function import Function

BASE = "algorithms: [fr]\nproblems: [rosenbrock]\n"


def listed(values):
    return str(list(values))


@pytest.fixture
def nothing_large(monkeypatch):
    for name in "check", "x0":
        monkeypatch.setattr(Function, name, lambda *_: pytest.fail("something of size n was formed"))


def test_the_size_of_the_file(cli, write):
    cli("check", write(BASE + "#" * (1_000_000 - len(BASE))))
    assert "at most 1,000,000 bytes" in cli("check", write(BASE + "#" * 1_000_000), code=2).stderr


@pytest.mark.parametrize(
    ("value", "words"),
    [
        ("[" * 100_000, "nest at most 20 deep"),
        ("{a: " * 30 + "}" * 30, "nest at most 20 deep"),
        ("[&a0 x, " + ", ".join(f"&a{k + 1} [*a{k}]" for k in range(30)) + "]", "its aliases included"),
        ("[&a0 x, " + ", ".join(f"&a{k + 1} [{f'*a{k}, ' * 9}]" for k in range(12)) + "]", "aliases written out"),
        (f"[&a {'x' * 100_000}{', *a' * 30}]", "aliases written out"),
        ("&a [*a]", "contain itself"),
        ("&a {<<: *a}", "contain itself"),
    ],
    ids=["lists", "mappings", "deep aliases", "many aliases", "long aliases", "cycle", "merge cycle"],
)
def test_nesting_and_aliases(refused, value, words):
    refused(f"{BASE}title: {value}", 3, words)


@pytest.mark.parametrize(
    ("beta", "words"),
    [("f" + " + f" * 3000, "characters"), ("abs(" * 150 + "f" + ")" * 150, "nest at most"), ("b0", "written out")],
    ids=["long", "deep", "doubling"],
)
def test_formulas(refused, beta, words):
    doubling = ", ".join(f"b{k}: b{k + 1} + b{k + 1}" for k in range(40))
    refused(f"problems: wood\nalgorithms: {{name: a, beta: '{beta} + b0', where: {{{doubling}, b40: f}}}}", 2, words)


def nested(form, times, core):
    return reduce(lambda inner, k: form.format(inner, j=f"j{k}"), range(times), core)


@pytest.mark.parametrize("form", ["norm(g*{})", "norm_inf(-g*{})"])
def test_a_deep_formula_does_not_grow_as_code(read, form):
    assert read(f"problems: wood\nalgorithms: {{name: a, beta: '{nested(form, 48, 'f')}'}}").algorithms


@pytest.mark.parametrize(
    ("key", "formula", "words"),
    [
        ("f", nested("sum({} + x[{j}], {j}, 1, 1)", 9, "1"), "at most 8 deep"),
        ("f", "sum(sum(x[i]*x[j], j, 1, n), i, 1, n)", "more than 1,000,000,000 terms"),
        ("start", "sum(j, j, 1, i)", "more than 1,000,000,000 terms"),
        ("minimum", "sum(sum(i*j, j, 1, n), i, 1, n)", "more than 1,000,000,000 terms"),
    ],
    ids=["deep", "f", "start", "minimum"],
)
def test_sums(refused, key, formula, words):
    problem = {"name": "a", "f": "x[1]", "start": 1, "dimensions": 1_000_000, key: formula}
    refused(f"algorithms: fr\nproblems: {problem}", 2, words)


def test_a_plan_is_counted_before_it_is_built(refused, monkeypatch, nothing_large):
    monkeypatch.setattr(sweeps, "recipe", lambda _: pytest.fail("a column was built"))
    sweep = f"problems: wood\nalgorithms: {{name: hz, eta: {listed(range(100))}, theta: %s}}\n"
    refused(sweep % listed(range(101)), 2, "at most 10,000 algorithms")
    words = "3,000,000 runs (10,000 algorithms x 1 problem size x 300 starts), but may have at most 2,000,000"
    refused(sweep % listed(range(100)) + "starts: {random: 300}", 1, words)


def test_noise_counts_towards_the_plan(cli, write):
    config = write(BASE + "starts: {random: 3000}")
    assert "3,003,000 runs" in cli("check", config, "--noise", 1000, code=2).stderr


@pytest.mark.parametrize(
    ("addition", "words"),
    [
        ("dimensions: 1e12", "n may be at most 100,000,000"),
        (f"dimensions: {listed(range(2, 2004, 2))}", "at most 1,000 dimensions"),
        ("starts: {random: 1e9}", "at most 100,000 starts"),
    ],
    ids=["n", "dimensions", "starts"],
)
def test_counts(refused, nothing_large, addition, words):
    refused(BASE + addition, 3, words)


def test_memory_in_a_config_and_on_the_command_line(refused, cli, write, nothing_large):
    refused("algorithms: [fr, bfgs]\nproblems: wood\ndimensions:\n- 4\n- 1e6", 5, "'bfgs' needs 8,000.", "lbfgs")
    config = write("algorithms: bfgs\nproblems: wood")
    assert cli("run", config, "--dimensions", "1e6", code=2).stderr.startswith("--dimensions: 'bfgs' needs")
    assert "'bfgs' needs" in cli("solve", "wood", "-n", "1e6", "-a", "bfgs", code=2).stderr


def test_memory_in_python(monkeypatch, nothing_large):
    with pytest.raises(optbench.InputError, match="'bfgs' needs 8,000"):
        optbench.minimize(lambda x: pytest.fail("evaluated"), [0.0] * 1_000_000, method="bfgs")
    monkeypatch.setenv("OPTBENCH_MEMORY_GB", "1")
    with pytest.raises(optbench.InputError, match=r"there are 1\.00 GB"):
        optbench.get_problem("wood", n=100_000_000)


def test_a_clusters_memory_may_be_stated(cli, write, monkeypatch):
    monkeypatch.setenv("OPTBENCH_MEMORY_GB", "10000")
    assert "ok" in cli("check", write("algorithms: bfgs\nproblems: wood\ndimensions: 1e6")).stdout


@pytest.mark.parametrize("command", [["check"], ["run", "--dry-run"]])
def test_the_plans_size_is_shown_and_nothing_is_run(cli, write, folder, command):
    config = write("algorithms: [fr, {name: dl, t: [1, 2]}]\nproblems: wood\ndimensions: [4, 8]\nstarts: {random: 100}")
    shown = cli(*command, config, "--noise", 4).stdout
    assert shown == "my.yaml: ok, 3,000 runs (3 algorithms x 2 problem sizes x 100 starts x 5 repeats)\n"
    assert not (folder / "results").exists()
