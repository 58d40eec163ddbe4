"""A plug-in that misbehaves costs its own run and no other."""

import multiprocessing
import pickle
import sys
import time
from collections import deque
from contextlib import closing
from pathlib import Path

import psutil
import pytest

from optbench.config.experiment import Overrides, load
from optbench.formula.function import Function
from optbench.runs import failures, pool, process, worker
from optbench.runs.keys import Keys
from optbench.runs.run import execute
from optbench.runs.runner import Resources, Runner
from optbench.runs.tasks import distinct_tasks, in_order, take
from optbench.study.plan import plan
from optbench.support.errors import MachineError

GOOD = "algorithms: [fr, hz, lbfgs, bb]\nproblems: [rosenbrock, wood]\ndimensions: [4, 100]\nstarts: {random: 2}"


def planned():
    return [run for _, run in plan(load(Path("my.yaml"), Overrides()))]


def tasks():
    return in_order(distinct_tasks(planned(), Keys()))


@pytest.fixture
def bad(write):
    """Of three runs, the second does this at line 5 of its file."""

    def bad(statement, stop="{}"):
        write(
            f"""
            import ctypes, faulthandler, os, signal, subprocess, sys, time
            import numpy as np
            HOARD, SLEEPER = [], [sys.executable, '-c', 'import time; time.sleep(1000)']
            def beta(state):
                {statement}
                return 0.0
            """,
            "bad.py",
        )
        write(
            f"""
            algorithms: [fr, {{name: bad, beta: bad.py:beta, stop: {stop}}}, dy]
            problems: [rosenbrock]
            dimensions: [2]
            """
        )

    return bad


BRIEF = "{seconds: 0.1}"
POSIX = pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
SLEEP_IN_C = "ctypes.PyDLL('kernel32').Sleep(10**6)" if sys.platform == "win32" else "ctypes.PyDLL(None).sleep(1000)"


@pytest.mark.parametrize(
    ("statement", "stop", "status", "reason"),
    [
        ("raise ValueError('no')", "{}", "error", "bad.py:5: ValueError: no"),
        ("sys.exit(3)", "{}", "error", "bad.py:5: SystemExit: 3"),
        ("raise KeyboardInterrupt", "{}", "error", "bad.py:5: KeyboardInterrupt"),
        ("raise ValueError('\\udc80' * 10**6)", "{}", "error", "bad.py:5: ValueError"),
        ("import not_installed_yet", "{}", "error", "bad.py:5: ModuleNotFoundError"),
        ("open('not-mounted')", "{}", "error", "bad.py:5: FileNotFoundError"),
        pytest.param("faulthandler.disable(); ctypes.string_at(0)", "{}", "crashed", "signal 11", marks=POSIX),
        ("os._exit(0)", "{}", "crashed", "exited with code 0"),
        pytest.param("os.kill(os.getpid(), signal.SIGKILL)", "{}", "crashed", "signal 9", marks=POSIX),
        ("np.ones(2**58)", "{}", "out-of-memory", "bad.py:5: MemoryError"),
        ("while True: pass", BRIEF, "time-limit", "limit of 0.1 s"),
        (SLEEP_IN_C, BRIEF, "time-limit", "limit of 0.1 s"),  # C code that keeps the GIL
    ],
)
def test_a_failure_costs_one_run(run, bad, statement, stop, status, reason):
    bad(statement, stop)
    rows = run()
    assert list(rows["status"]) == ["converged", status, "converged"]
    assert reason in rows["reason"][1]
    assert len(rows["reason"][1]) <= failures.LONGEST_REASON
    assert f"bad on rosenbrock (n = 2): {status}" in rows.attrs["stderr"]
    assert not multiprocessing.active_children()
    assert run().attrs["computed"] == 1


def test_a_greedy_plugin_is_stopped_within_the_budget(run, bad, monkeypatch, forking):
    monkeypatch.setenv("OPTBENCH_MEMORY_GB", "0.2")
    bad("for _ in range(100): HOARD.append(np.ones(2**21)); time.sleep(0.02)", "{iterations: 2}")
    rows = run()
    assert list(rows["status"]) == ["converged", "out-of-memory", "converged"]
    assert "may use 0.2 GB" in rows["reason"][1]


def test_a_kill_for_memory_is_told_from_a_crash(run, bad, monkeypatch, posix):
    counter = iter(range(1000))
    monkeypatch.setattr(pool.memory, "system_kills", lambda: next(counter))
    bad("os.kill(os.getpid(), signal.SIGKILL)")
    assert run()["status"][1] == "out-of-memory"


def test_a_hang_ends_without_a_limit_but_slow_progress_does_not(run, bad, monkeypatch, forking):
    bad("pass")
    run()  # compiles, and stores the other two runs
    monkeypatch.setattr(process, "STALL", 2.0)
    bad("time.sleep(1000)")
    assert "without an evaluation" in run()["reason"][1]
    bad("time.sleep(0.1)", "{iterations: 30}")
    assert run()["status"][1] == "iteration-limit"


def test_a_plugin_that_hangs_as_it_is_imported_is_stopped(run, bad, write, monkeypatch, forking):
    monkeypatch.setattr(worker, "LOADING", 0.1)
    bad("pass", BRIEF)
    write("def beta(state): ...\nwhile True: pass", "bad.py")
    assert list(run()["status"]) == ["converged", "time-limit", "converged"]


def test_what_a_killed_plugin_started_is_killed_too(run, bad, folder, gone):
    bad("open('pid', 'w').write(str(subprocess.Popen(SLEEPER).pid)); time.sleep(1000)", "{seconds: 1}")
    assert run()["status"][1] == "time-limit"
    pid = int((folder / "pid").read_text())
    assert not psutil.pid_exists(pid) or gone([psutil.Process(pid)])


def test_the_time_limit_holds_inside_one_compiled_evaluation(run, write):
    term = "sin(1e15 * " * 16 + "x[i] * j" + ")" * 16  # ten million of these take many seconds
    write(
        f"""
        algorithms: [fr]
        problems: [{{name: slow, f: "sum(sum({term}, j, 1, 200), i, 1, n)", start: [1]}}]
        dimensions: [50000]
        stop: {{seconds: 0.1}}
        """
    )
    rows = run()
    assert rows["status"][0] == "time-limit"
    assert "killed" in rows["reason"][0]


def test_a_run_that_stops_itself_in_time_keeps_its_counts_and_is_tried_again(run, bad):
    bad("time.sleep(0.01)", "{seconds: 0.3}")
    rows = run()
    assert (rows["status"][1], rows["reason"][1]) == ("time-limit", "")
    assert rows["nof"][1] > 0
    assert run().attrs["computed"] == 1


def test_no_clock_runs_while_compiling(run, write, monkeypatch, forking):
    prepare = Function.prepare
    monkeypatch.setattr(Function, "prepare", lambda *arguments: time.sleep(1.5) or prepare(*arguments))
    monkeypatch.setattr(worker, "LOADING", 0.1)
    write("algorithms: [fr]\nproblems: [rosenbrock]\ndimensions: [2]\nstop: {seconds: 0.5}")
    assert run()["status"][0] == "converged"


def test_what_a_plugin_prints_stays_off_stdout(command, bad):
    bad("print('from python'); os.write(1, b'from below')", "{iterations: 2}")
    stdout, stderr = command("--format", "csv").communicate()
    assert [line.split(",")[2] for line in stdout.splitlines()] == ["algorithm", "fr", "bad", "dy"]
    assert "from python" in stderr
    assert "from below" in stderr


def test_blas_has_one_thread_in_a_worker(run, bad):
    bad("import threadpoolctl; sys.exit(str({p['num_threads'] for p in threadpoolctl.threadpool_info()} | {1}))")
    assert run()["reason"][1].endswith("{1}")


def test_counts_are_those_of_one_process_for_any_jobs(run, write):
    write(GOOD)
    one, three = run(), run("--jobs", 3, "--fresh")
    assert one.equals(three)
    assert [(o.noi, o.nof) for o in map(execute, planned())] == list(zip(one["noi"], one["nof"], strict=True))


def test_a_script_needs_no_main_guard_with_fork_or_without(run, write, start):
    write(GOOD)
    write(
        """
        import optbench
        from optbench.runs import process
        print("began")
        for process.CAN_FORK in process.CAN_FORK, False:
            print(optbench.run("my.yaml", jobs=1, fresh=True)["nof"].sum())
        """,
        "script.py",
    )
    total = str(run()["nof"].sum())
    assert start("script.py").communicate()[0].split() == ["began", total, total]


def test_a_worker_with_other_code_refuses(write):
    write(GOOD)
    other = deque([tasks()[0]._replace(key=b"made from other code")])
    with closing(pool.Pool(1, 10**10, may_fork=False)) as workers, pytest.raises(MachineError, match="same versions"):
        list(workers.finish(other))


def test_one_runner_does_many_batches_on_the_same_workers(write):
    write(GOOD)
    runs, expected = planned(), [(own.nof, own.f) for own in map(execute, planned())]
    with Runner(Resources(jobs=2)) as runner:
        batches = [runner.compute(runs[first:]) for first in (0, 30, 5)]
        assert len(multiprocessing.active_children()) == 2
    assert [[(own.nof, own.f) for own in batch] for batch in batches] == [expected, expected[30:], expected[5:]]
    assert not Path("results").exists()


def test_a_crash_in_a_chunk_of_short_runs_costs_that_run_alone(run, write, monkeypatch):
    monkeypatch.setattr(process, "CHUNK_SECONDS", 1000)
    monkeypatch.setattr("optbench.runs.tasks.MOST_REMEMBERED", 10)
    write("import os\ndef beta(state, t):\n    if t == 20: os._exit(1)\n    return t / 1000", "mine.py")
    sweep = f"{{name: a, beta: mine.py:beta, t: {list(range(60))}}}"
    write(f"algorithms: {sweep}\nproblems: rosenbrock\ndimensions: 2\nstop: {{iterations: 3}}")
    rows = run()
    assert list(rows.index[rows["status"] == "crashed"]) == [20]
    assert list(rows["f"].drop(20).astype(float)) == [execute(own).f for k, own in enumerate(planned()) if k != 20]


def test_more_workers_than_one_wait_can_hold(run, write, monkeypatch):
    """Windows waits for at most 61 connections at a time."""
    wait = pool.wait
    monkeypatch.setattr(pool, "MOST_WAITED_FOR", 2)
    monkeypatch.setattr(pool, "wait", lambda group, timeout: wait(group, timeout) if len(group) <= 2 else 1 / 0)
    write(GOOD)
    assert run("--jobs", 3)["solved"].any()


def test_a_pipe_that_breaks_as_on_windows_is_a_crash(run, bad, monkeypatch):
    def poll(connection, timeout=0):
        raise BrokenPipeError

    monkeypatch.setattr(type(multiprocessing.Pipe()[0]), "poll", poll)
    bad("time.sleep(0.2); os._exit(1)")
    assert list(run()["status"]) == ["converged", "crashed", "converged"]


def test_a_fault_of_the_compiler_is_no_result(cli, write, monkeypatch, stored, forking):
    monkeypatch.setattr(Function, "prepare", lambda *_: pickle.loads(b"damaged"))
    write(GOOD)
    assert "cannot compile" in cli("run", "my.yaml", "-j1", code=1).stderr
    assert stored() == 0


def test_two_threads_can_each_run_a_config(write, start):
    write("algorithms: [fr, hz]\nproblems: rosenbrock")
    write(
        """
        import optbench
        from concurrent.futures import ThreadPoolExecutor
        with ThreadPoolExecutor(2) as threads:
            print(*threads.map(lambda n: set(optbench.run("my.yaml", dimensions=n, jobs=1)["n"]), [10, 20]))
        """,
        "two.py",
    )
    assert start("two.py").communicate(timeout=300)[0].split() == ["{10}", "{20}"]


def test_a_compile_cache_that_cannot_be_written_costs_no_result(cli, write, monkeypatch, stored):
    monkeypatch.setenv("OPTBENCH_CACHE", write("algorithms: [fr]\nproblems: [{name: p, f: 'x[1]^2 + 77', start: [1]}]"))
    assert "Every run was solved" in cli("run", "my.yaml").stdout
    assert stored() == 1


@pytest.mark.parametrize(("size", "processes"), [(4, 2), (6, 1)])
def test_runs_that_do_not_fit_together_take_turns(write, size, processes):
    write(GOOD)
    large = deque(task._replace(size=size * 10**9) for task in list(tasks())[:4])
    with closing(pool.Pool(3, 10**10)) as workers:
        assert len(list(workers.finish(large))) == 4
        assert len(multiprocessing.active_children()) == processes


def test_large_runs_come_first_and_problems_take_turns(write):
    write("algorithms: [fr, dy, bfgs]\nproblems: [rosenbrock, wood]\ndimensions: [40, 100]")
    order = [task.run for task in tasks()]
    assert [run.n for run in order] == [100] * 2 + [40] * 2 + [100] * 4 + [40] * 4
    assert all(a.function != b.function for a, b in zip(order[::2], order[1::2], strict=True))


def test_a_worker_goes_on_with_its_own_problem_but_does_not_put_off_large_runs(write):
    write("algorithms: [fr, dy]\nproblems: [rosenbrock, wood]\ndimensions: [4, 8, 100000]")
    queue = tasks()
    first, second = (task.run.function for task in list(queue)[:2])

    def taken(*loaded):
        return [(task.run.function, task.run.n) for task in take(queue, set(map(id, loaded)), 9)]

    assert taken() == [(first, 100000)]
    assert taken(first) == [(first, 100000)]
    assert taken(second) == [(second, 100000)] * 2
    assert taken(second) == [(second, 8), (second, 8), (second, 4), (second, 4)]
    assert len(queue) == 4
