"""A run's result depends on its key alone: not on what ran before it, on the working folder, or on `--jobs`."""

import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from optbench.config.experiment import Overrides, load
from optbench.runs.runner import Resources, Runner
from optbench.study.plan import plan, studies

READS_C = "C = float(open('c.txt').read())\ndef f(x): return x @ x + C, 2 * x"
READS_BESIDE = READS_C.replace("'c.txt'", "__file__.replace('p.py', 'c.txt')")


@pytest.fixture
def files(folder):
    def files(texts):
        for name, text in texts.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_text(text, encoding="utf-8")

    return files


def config(*problems, algorithms="hz"):
    entries = [f"{{name: p{k}, gradient: true, start: [1, 2], {keys}}}" for k, keys in enumerate(problems)]
    return f"algorithms: [{algorithms}]\nproblems: [{', '.join(entries)}]\n"


@pytest.mark.skipif(not hasattr(os, "fork"), reason="the plug-in forks")
@pytest.mark.parametrize("child", ["sys.exit(0)", "return 0.5"])
def test_a_plugins_child_process_does_not_answer(run, files, child):
    beta = "return s.dot(s.g, s.y) / s.dot(s.d, s.y)"
    files({"m.py": f"import os, sys\ndef beta(s):\n    if s.k == 1 and not os.fork():\n        {child}\n    {beta}"})
    files({"my.yaml": "algorithms: [{name: mine, beta: m.py:beta}, fr, hs, hz]\nproblems: rosenbrock\ndimensions: 4"})
    files({"alone.yaml": "algorithms: [hs, fr, hz]\nproblems: rosenbrock\ndimensions: 4"})
    hs, fr, hz = run("--out", "alone", config="alone.yaml")["nof"]
    assert list(run()["nof"]) == [hs, fr, hs, hz]


@pytest.mark.parametrize("draw", ["rng.uniform(-2, 2, n)", "np.random.rand(n)", "[random.random() for _ in range(n)]"])
def test_all_algorithms_get_the_same_random_start(run, files, draw):
    setup = "import random, numpy as np\nrng = np.random.default_rng(0)\nf = lambda x: (x @ x, 2 * x)"
    files({"p.py": f"{setup}\ndef start(n): return {draw}"})
    text = config("f: p.py:f", algorithms="fr, hz, lbfgs").replace("[1, 2]", "p.py:start")
    files({"my.yaml": text + "dimensions: 10\nstop: {iterations: 0}"})
    assert set(run()["status"]) == {"iteration-limit"}
    assert len({*run()["f"], *run("--fresh")["f"]}) == 1


def test_randomness_without_a_seed_is_noticed(run, files):
    files(
        {"p.py": "import numpy as np\nrng = np.random.default_rng()\nC = rng.random()\nstart = lambda n: rng.random(n)"}
    )
    files({"q.py": "from p import C, start\nf = lambda x: (x @ x, 2 * x)\nshifted = lambda x: (x @ x + C, 2 * x)"})
    files({"my.yaml": config("f: q.py:f", "f: q.py:shifted").replace("[1, 2]", "q.py:start", 1)})
    rows = run()
    assert list(rows["status"]) == ["error", "converged"]
    assert "another start each time" in rows["reason"][0]
    assert "another value at the same point" in rows["reason"][1]
    assert run().attrs["reused"] == 0


def test_twins_in_two_folders_each_read_their_own_file(run, files, stored):
    files({"a/p.py": READS_BESIDE, "a/c.txt": "1", "b/p.py": READS_BESIDE, "b/c.txt": "1000"})
    files({"my.yaml": config("f: a/p.py:f", "f: b/p.py:f")})
    rows = run()
    assert list(rows["f"]) == pytest.approx([1, 1000])
    assert rows["reason"].str.contains("c.txt, so this run is not stored").all()
    assert stored() == 0

    files({"my.yaml": config("f: a/p.py:f, data: [a/c.txt, b/c.txt]", "f: b/p.py:f, data: [a/c.txt, b/c.txt]")})
    run()
    assert (list(run()["f"]), stored()) == (pytest.approx([1, 1000]), 2)


def test_twin_configs_in_one_command_do_not_share_runs(run, files):
    for name, c in ("a", "1"), ("b", "1000"):
        files({f"{name}/p.py": READS_C, f"{name}/c.txt": c, f"{name}/my.yaml": config("f: p.py:f")})
    assert list(run("b/my.yaml", config="a/my.yaml")["f"]) == pytest.approx([1, 1000])


@pytest.mark.parametrize("reader", [READS_C, "import numpy\nf = lambda x: (x @ x + numpy.loadtxt('c.txt'), 2 * x)"])
def test_a_relative_path_starts_at_the_config(run, files, reader):
    files({"c.txt": "1", "exp/c.txt": "2", "exp/p.py": reader})
    files({"exp/my.yaml": config("f: p.py:f, data: c.txt")})
    rows = run(config="exp/my.yaml")
    assert (rows["f"][0], rows["reason"][0]) == (pytest.approx(2), "")


@pytest.mark.parametrize("reader", [READS_C, READS_BESIDE])
@pytest.mark.parametrize("change", [lambda path: path.write_text("77"), Path.unlink])
def test_the_bytes_that_were_hashed_are_the_bytes_that_are_read(files, folder, reader, change):
    files({"p.py": reader, "c.txt": "1", "my.yaml": config("f: p.py:f, data: c.txt")})
    experiment = load(folder / "my.yaml", Overrides())
    change(folder / "c.txt")
    assert studies([experiment], Resources(jobs=1))[0].runs["f"][0] == pytest.approx(1)


def test_a_data_file_that_changes_in_the_middle_of_a_run(run, files, folder):
    edit = f"pathlib.Path({str(folder / 'c.txt')!r}).write_text('7.0')"
    files({"p.py": f"import pathlib\n{edit}\n{READS_C}", "c.txt": "1", "my.yaml": config("f: p.py:f, data: c.txt")})
    assert run()["f"][0] == pytest.approx(1)


def test_a_changed_file_that_is_read_by_its_absolute_path_is_an_error(files, folder):
    files({"p.py": READS_C.replace("'c.txt'", repr(str(folder / "c.txt"))), "c.txt": "1"})
    files({"my.yaml": config("f: p.py:f, data: c.txt")})
    experiment = load(folder / "my.yaml", Overrides())
    files({"c.txt": "77"})
    (outcome,) = studies([experiment], Resources(jobs=1))[0].runs.itertuples()
    assert outcome.status == "error"
    assert "is not the file that was there" in outcome.reason


def test_logs_and_the_files_of_libraries_are_not_taken_for_data(run, files, stored):
    notes = "open('notes', 'w').close(); open('notes').close(); open('log', 'a').close()"
    files({"p.py": f"import scipy.stats\n{notes}\nf = lambda x: (x @ x, 2 * x)", "my.yaml": config("f: p.py:f")})
    assert (run()["reason"][0], stored()) == ("", 1)


def test_what_each_execution_of_a_file_holds_is_freed(run, files, monkeypatch, forking):
    """The runs' 30 copies of 32 MB would not fit."""
    monkeypatch.setenv("OPTBENCH_MEMORY_GB", "0.4")
    files({"p.py": "import numpy as np\nLARGE = np.ones(2**22)\nf = lambda x: (x @ x, 2 * x)"})
    files({"my.yaml": config("f: p.py:f") + "starts: {random: 30}"})
    assert run()["solved"].all()


ILL_BEHAVED = {
    "moves.py": "import os\nos.chdir('sub')\nf = lambda x: (x @ x + float(open('c.txt').read()), 2 * x)",
    "sub/c.txt": "500",
    "reads.py": READS_C,
    "c.txt": "1",
    "counts.py": "calls = []\ndef f(x):\n    calls.append(1)\n    return x @ x + len(calls) / 1e9, 2 * x",
    "patches.py": "import math, os\nmath.pi = 3\nos.environ['C'] = os.environ.get('C', '') + '1'\n"
    "f = lambda x: (x @ x + int(os.environ['C']), 2 * x)",
    "trusts.py": "import math, os\nf = lambda x: (x @ x + math.pi + int(os.environ.get('C', 0)), 2 * x)",
    "borrows.py": "import sys\nsys.path.append('lib')\nimport far\n"
    "far.uses += 1\nf = lambda x: (x @ x + far.uses, 2 * x)",
    "lib/far.py": "uses = 0",
    "draws.py": "import numpy as np\nnp.seterr(all='raise')\nbeta = lambda state: np.random.rand() / 10",
}


def test_the_order_of_a_plan_and_the_number_of_jobs_change_no_number(files):
    problems = ["f: moves.py:f, data: sub/c.txt", "f: reads.py:f, data: c.txt"]
    problems += [f"f: {name}.py:f, check_gradient: false" for name in ("counts", "patches", "trusts", "borrows")]
    text = config(*problems, algorithms="fr, hz, {name: draws, beta: draws.py:beta}")
    files({**ILL_BEHAVED, "my.yaml": text.replace("problems: [", "problems: [rosenbrock, ") + "dimensions: 2"})
    runs = [run for _, run in plan(load(Path("my.yaml"), Overrides()))]
    rng, results = random.Random(12), []
    for jobs in 1, 2, 3:
        order = rng.sample(range(len(runs)), len(runs))
        with Runner(Resources(jobs=jobs)) as runner:
            outcomes = runner.compute([runs[k] for k in order])
        by_run = dict(zip(order, outcomes, strict=True))
        results.append([(own.status, own.noi, own.nof, own.f) for own in map(by_run.get, range(len(runs)))])
    assert results[0] == results[1] == results[2]
    assert [f for *_, f in results[0][::3]] == pytest.approx([0, 500, 1, 0, 1, 3.14159265, 1], abs=1e-6)


def test_a_plugin_shows_only_the_warnings_that_python_would_show(write, folder):
    write("2", "c.txt")
    write("C = float(open('c.txt').read())\nf = lambda x: (C + x @ x, 2 * x)", "p.py")
    write("algorithms: fr\nproblems: {name: p, f: p.py:f, data: c.txt, start: [1, 1]}")
    command = [sys.executable, "-c", "from optbench.cli.main import main; main()", "run", "my.yaml"]
    assert "Warning" not in subprocess.run(command, capture_output=True, text=True, check=True).stderr
