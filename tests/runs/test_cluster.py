"""Against a real scheduler and two real workers on loopback, each in a folder of its own."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from optbench.config.experiment import Overrides, load
from optbench.runs.runner import Resources
from optbench.study.plan import studies

pytest.importorskip("distributed")

PLUGINS = """
    import ctypes, faulthandler, os, time
    from helper import NAP

    def f(x):
        return float((x**4).sum()), 4 * x**3

    def slow(state):
        if "PAUSE" in os.environ:
            time.sleep(NAP)
        return state.dot(state.g, state.y) / state.dot(state.d, state.y)

    def hang(state, marker=os.devnull):
        with open(marker, "w") as file:
            file.write(str(os.getpid()))
        ctypes.PyDLL(None).sleep(1000)

    def crash(state):
        faulthandler.disable()
        ctypes.string_at(0)

    def fail(state):
        raise ValueError("no")
"""
CAMPAIGN = """
    algorithms: [{name: slow, beta: mine.py:slow}, {name: typed, beta: "dot(g, g) / dot(d, y)"}]
    problems: [rosenbrock, {name: quartic, f: mine.py:f, gradient: true, start: [1, 2]}]
    dimensions: [2]
    starts: {random: 30}
    stop: {iterations: 20}
"""


@pytest.fixture
def cluster(start, until, write, tmp_path_factory):
    def dask(*arguments):
        own = tmp_path_factory.mktemp(arguments[0])
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        return start("-m", "dask", *arguments, *local, cwd=own, env=os.environ | {"PAUSE": "1", "TMPDIR": own}, **quiet)

    write(PLUGINS, "mine.py")
    write("NAP = 0.01", "helper.py")
    contact = tmp_path_factory.mktemp("contact") / "scheduler.json"
    scheduler = dask("scheduler", "--port", 0, "--scheduler-file", contact)
    until(lambda: contact.exists() and contact.read_text().endswith("}"))
    address = json.loads(contact.read_text())["address"]
    # With a nanny a worker is a daemon process, which is the harder case; without one it stays dead when killed.
    workers = [dask("worker", address, "--nthreads", 1, nanny) for nanny in ("--no-nanny", "--nanny")]
    return SimpleNamespace(address=address, scheduler=scheduler, workers=workers)


def test_a_cluster_gives_the_same_runs_though_a_worker_is_killed(
    cluster, command, run, write, folder, stored, until, gone
):
    write(CAMPAIGN)
    here = run("--out", "here")
    process = command("--scheduler", cluster.address)
    until(lambda: "to compute" in process.stderr.readline())
    for name in "mine.py", "helper.py":  # the workers cannot be reading them
        (folder / name).rename(f"{name}.hidden")
    until(lambda: stored() > 10 and cluster.workers[0].children())
    children = cluster.workers[0].children(recursive=True)
    cluster.workers[0].kill()
    assert stored() < len(here)
    stderr = process.communicate()[1]
    assert process.returncode == 0, stderr
    assert gone(children)
    for name in "mine.py", "helper.py":
        (folder / f"{name}.hidden").rename(name)
    there = run()
    assert there.attrs["computed"] == 0
    assert there.equals(here)

    write(
        """
        algorithms:
          - {name: hang, beta: mine.py:hang, stop: {seconds: 0.2}}
          - {name: crash, beta: mine.py:crash}
          - {name: fail, beta: mine.py:fail}
          - fr
        problems: [rosenbrock]
        """
    )
    there = run("--scheduler", cluster.address)
    assert list(there["status"]) == ["time-limit", "crashed", "error", "converged"]
    assert there.equals(run("--out", "here"))

    # The workers get the bytes that were hashed, although their own folders and the config's have others by then.
    write("C = float(open('c.txt').read())\nf = lambda x: (C + x @ x, 2 * x)\nbeta = lambda state: C - 2", "data.py")
    write(
        """
        algorithms: [fr, {name: mine, beta: data.py:beta, data: c.txt}]
        problems: {name: a, f: data.py:f, gradient: true, start: [1, 2], data: c.txt}
        """
    )
    write("2", "c.txt")
    experiment = load(folder / "my.yaml", Overrides())
    for place in folder, *(Path(worker.cwd()) for worker in cluster.workers[1:]):
        (place / "c.txt").write_text("1")
    (study,) = studies([experiment], Resources(scheduler=cluster.address))
    assert list(study.runs["f"]) == pytest.approx([2, 2])


def test_a_killed_command_frees_the_cluster_and_a_lost_scheduler_is_named(
    cluster, command, write, folder, stored, until, gone
):
    marker = folder / "pid"
    write(
        f"""
        algorithms: [fr, {{name: hang, beta: mine.py:hang, parameters: {{marker: "{marker}"}}}}]
        problems: [rosenbrock]
        """
    )

    def hanging():
        marker.write_text("")
        process = command("--scheduler", cluster.address)
        return process, psutil.Process(int(until(marker.read_text)))

    process, child = hanging()
    assert until(stored) == 1
    process.kill()
    assert gone([child])

    process, child = hanging()
    cluster.scheduler.kill()
    stderr = process.communicate()[1]
    assert process.returncode == 1
    assert stderr.splitlines()[-1].startswith(f"lost the Dask scheduler at {cluster.address}")
    assert "Traceback" not in stderr, stderr


@pytest.mark.parametrize("listening", [False, True])
def test_a_scheduler_that_does_not_answer_is_named(cli, write, monkeypatch, listening):
    monkeypatch.setattr("optbench.runs.cluster.CONNECTING", 0.5)
    write("algorithms: [fr]\nproblems: [rosenbrock]")
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        if listening:
            held.listen()
        address = f"tcp://127.0.0.1:{held.getsockname()[1]}"
        assert f"no Dask scheduler answers at {address}" in cli("run", "my.yaml", "--scheduler", address, code=1).stderr


@pytest.mark.parametrize("address", ["", "tcp://127.0.0.1:port", "tcp://127.0.0.1:99999", "ftp://127.0.0.1:1"])
def test_a_malformed_address_is_bad_input(cli, write, address):
    write("algorithms: [fr]\nproblems: [rosenbrock]")
    assert "not an address" in cli("run", "my.yaml", "--scheduler", address, code=2).stderr


def test_without_dask_the_install_command_is_given(cli, write, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    write("algorithms: [fr]\nproblems: [rosenbrock]")
    assert "pip install" in cli("run", "my.yaml", "--scheduler", "unused", code=2).stderr
