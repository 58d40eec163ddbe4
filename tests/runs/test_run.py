"""What a run reports besides its counts: measures, the last point and times."""

import itertools
import math

import numpy as np
import pytest

import optbench
from optbench.runs import run as run_module
from optbench.runs import runner
from optbench.runs.run import execute
from optbench.runs.runner import Resources
from optbench.study.plan import plan, studies

MINE = """
    import numpy as np
    def f(x, c): return np.sum((x - c) ** 2), 2 * (x - c)
    def grid(n, fill): return np.full((n, n), fill).ravel()
    def listed(fill): return [fill] * 3
    def distance(x, c, unit): return np.abs(x - c).max() / unit
    def total(x): return x.sum()
    def broken(x): return x
"""


def test_measures_and_points_are_columns_and_are_stored(write, cli):
    write(MINE, "mine.py")
    write(
        """
        algorithms: hz
        problems:
          - {name: a, f: "(x[1] - 3)^2 + (x[2] - 4)^2", start: [0, 0], measures: {first: "x[1]", total: mine.py:total}}
          - name: b
            f: mine.py:f
            gradient: true
            start: [5, 6]
            parameters: {c: 2, unit: 1e-3}
            measures: {first: "x[1]", distance: mine.py:distance}
        """
    )
    computed, reused = (optbench.run("my.yaml", jobs=1, x=True) for _ in range(2))
    assert list(computed.columns[-4:]) == ["first", "total", "distance", "x"]
    expected = [[3, 7, math.nan], [2, math.nan, 0]]
    np.testing.assert_allclose(computed[["first", "total", "distance"]], expected, atol=1e-6)
    np.testing.assert_allclose(np.stack(computed["x"]), [[3, 4], [2, 2]])
    assert reused.drop(columns="x").equals(computed.drop(columns="x"))  # the times too
    assert np.array_equal(np.stack(reused["x"]), np.stack(computed["x"]))


def test_a_measure_that_fails_does_not_cost_the_counts(run, write, stored):
    write(MINE, "mine.py")
    write("algorithms: hz\nproblems: {name: a, f: 'x[1]^2 + x[2]^2', start: [1, 2], measures: {m: mine.py:broken}}")
    (row,) = run().itertuples()
    assert (row.status, row.m, stored()) == ("converged", "", 0)
    assert "the measure 'm' failed: mine.py:broken must give one number" in row.reason


@pytest.mark.parametrize(("start", "sizes"), [("grid", [4, 9]), ("listed", [3])])
def test_a_start_gets_the_parameters_and_its_length_sets_n(run, write, start, sizes):
    write(MINE, "mine.py")
    entry = f"{{name: a, f: mine.py:f, gradient: true, start: mine.py:{start}, parameters: {{c: 2, fill: 5}}}}"
    write(f"algorithms: hz\nproblems: {entry}\ndimensions: [2, 3]\nstop: {{iterations: 0}}")
    rows = run()
    assert (list(rows["n"]), list(rows["f"])) == (sizes, [9 * n for n in sizes])


def test_a_fault_of_f_is_not_hidden_by_the_search_for_n(run, write):
    write(MINE, "mine.py")
    write("algorithms: hz\nproblems: {name: a, f: mine.py:broken, start: mine.py:listed, parameters: {fill: 1}}")
    (row,) = run().itertuples()
    assert row.n == 3
    assert "must give one number" in row.reason


def test_a_wrong_gradient_formula_is_an_error_unless_it_is_meant(run, write):
    entry = "{{name: p{}, f: 'x[1]^2 + x[2]^2', gradient: '{}', start: [1, 1]}}"
    entries = [entry.format(k, gradient) for k, gradient in enumerate(["-2 * x[i]", "3 * x[i]", "2 * x[i]"])]
    entries.append(entry.format("3, check_gradient: false", "3 * x[i]"))
    write(f"algorithms: lbfgs\nproblems: [{', '.join(entries)}]")
    rows = run()
    assert list(rows["status"]) == ["error", "error", "converged", "converged"]
    assert "component 1 (g[0] in Python) is -2, but finite differences of f give 2" in rows.attrs["stderr"]
    assert [bool(reason) for reason in rows["reason"]] == [True, True, False, False]


@pytest.mark.parametrize(("timed", "tick", "repeated"), [(False, 0.001, False), (True, 0.001, True), (True, 1, False)])
def test_only_a_short_run_whose_time_is_wanted_is_repeated(read, monkeypatch, timed, tick, repeated):
    """Each look at a clock moves it on by one tick."""
    monkeypatch.setattr(run_module, "perf_counter", itertools.count(0, tick).__next__)
    monkeypatch.setattr(run_module, "process_time", itertools.count(0, tick / 2).__next__)
    ((_, run),) = plan(read("algorithms: fr\nproblems: rosenbrock\ndimensions: 2"), timed)
    outcome = execute(run)
    assert (outcome.timed_solves > 1) == repeated
    assert (outcome.seconds, outcome.cpu_seconds) == pytest.approx((tick, tick / 2))


@pytest.mark.parametrize(
    ("first_timed", "long_enough", "reused"), [(True, False, True), (False, True, True), (False, False, False)]
)
def test_timed_and_untimed_runs_serve_each_other(read, folder, monkeypatch, first_timed, long_enough, reused):
    monkeypatch.setattr(runner, "SHORTEST_TIMING", 0.0 if long_enough else math.inf)
    experiment = read("algorithms: fr\nproblems: rosenbrock\ndimensions: 2")

    def seconds(timed, fresh=False):
        (study,) = studies([experiment], Resources(folder, 1, fresh), timed)
        return study.runs["seconds"].item()

    first = seconds(first_timed)
    assert (seconds(not first_timed) == first) == reused
    assert seconds(not first_timed, fresh=True) != first
    assert seconds(first_timed) != first


def test_a_table_of_times_asks_for_timed_runs(read):
    for metric, timed in ("nof", False), ("seconds", True), ("cpu_seconds", True):
        ((_, run),) = plan(read(f"algorithms: fr\nproblems: rosenbrock\nlayout: {{metrics: [{metric}]}}"))
        assert run.timed == timed


def test_an_offset_changes_the_reported_counts_and_not_the_run(read, folder):
    experiment = read(
        "algorithms: [fr, {name: b, method: fr, offset: {nof: -1, noi: 1}}]\nproblems: wood\ndimensions: 4"
    )
    (study,) = studies([experiment], Resources(jobs=1))
    assert list(study.as_printed().runs[["noi", "nof", "nog"]].diff().iloc[1]) == [1, -1, 0]
    assert list(study.runs[["noi", "nof", "nog"]].diff().iloc[1]) == [0, 0, 0]
    assert study.machines[0]["processor"]
