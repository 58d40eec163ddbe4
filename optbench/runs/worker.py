"""Inside a worker process: receive runs, do them, and send back the outcome of each."""

import ctypes
import gc
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
from contextlib import suppress
from functools import partial
from multiprocessing.connection import Connection
from pathlib import Path

from threadpoolctl import threadpool_limits

from optbench.core.objective import Objective
from optbench.formula import compiled  # noqa: F401  (a forked worker must not load this later than the command's keys)
from optbench.machine import lowering, translation  # noqa: F401
from optbench.runs import failures
from optbench.runs.environment import environment
from optbench.runs.keys import Keys
from optbench.runs.run import execute
from optbench.runs.tasks import Finished, Inbox, Task
from optbench.support import memory
from optbench.support.errors import MachineError

GRACE = 0.5
"""Seconds beyond `stop.seconds` for a run to stop by itself, at its next evaluation, and so keep its counts."""

LOADING = 10.0
"""Seconds beyond `stop.seconds` for the work around a solve: loading plug-ins, checking them, and the measures."""

HELD_BACK = 0.01
"""Seconds for which the outcomes of tiny runs are collected, since a message costs as much as such a run."""

MOST_GARBAGE = 32 * 2**20
"""A worker that has grown by this many bytes collects its garbage, since a cycle of references may hold vectors."""

_THREADS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_PR_SET_PDEATHSIG = 1


class Heartbeat(ctypes.Structure):
    """What the pool can see of a worker without asking it, in shared memory."""

    _fields_ = (
        ("ready", ctypes.c_bool),
        ("ticket", ctypes.c_int64),  # of the task that was begun last
        ("deadline", ctypes.c_double),  # by time.monotonic; 0 while no clock runs
        ("evaluations", ctypes.c_int64),  # of the current run, brought up to date now and then
    )


def serve(connection: Connection, heartbeat: Heartbeat, parent: int, forked: bool) -> None:
    """Do the tasks that arrive until the connection closes.

    A process that was not forked has read its code anew, so it checks that this is the code in the keys.
    """
    _settle(parent)
    worker = _Worker(heartbeat, None if forked else Keys())
    threading.Thread(target=worker.watch, daemon=True).start()
    heartbeat.ready = True
    inbox = Inbox()
    with suppress(EOFError, ConnectionError):
        while True:
            tasks, answers, due = inbox.tasks(connection.recv_bytes()), [], time.monotonic() + HELD_BACK
            for task in tasks:
                answers.append(worker.attempt(task))
                if task is tasks[-1] or task.files or time.monotonic() > due:
                    connection.send_bytes(pickle.dumps(answers))
                    answers, due = [], time.monotonic() + HELD_BACK
                worker.tidy(task)


def _settle(parent: int) -> None:
    """Set up the signals, the output and the threads of a new worker."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group; the parent deals with it
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, ctypes.c_ulong(signal.SIGKILL))
        if os.getppid() != parent:
            os._exit(1)
        with suppress(OSError):
            Path("/proc/self/oom_score_adj").write_text("1000")  # if the system must kill, it starts here
    multiprocessing.current_process().daemon = False  # a plug-in may start processes
    with suppress(OSError):
        os.dup2(2, 1)  # stdout is for results
    sys.stdout = sys.stderr
    os.environ.update(dict.fromkeys(_THREADS, "1"))
    threadpool_limits(1)
    gc.freeze()  # which makes a collection after a run cheap
    gc.set_threshold(700)


class _Worker:
    def __init__(self, heartbeat: Heartbeat, keys: Keys | None) -> None:
        self.heartbeat, self.keys = heartbeat, keys
        self.objective: Objective | None = None
        self.tidy_size = memory.resident(os.getpid())
        self.unchecked_bytes = 0

    def watch(self) -> None:
        """Show the pool that the run makes progress, and end with the parent where the system does not see to that."""
        parent = multiprocessing.parent_process()
        assert parent is not None
        while parent.is_alive():
            parent.join(0.5)
            if objective := self.objective:
                self.heartbeat.evaluations = objective.nof + objective.nog
        os._exit(1)

    def attempt(self, task: Task) -> Finished | MachineError:
        """Do a task. A MachineError is returned for the pool to raise, since no other run could be trusted either."""
        self.heartbeat.ticket = task.ticket
        try:
            self._check_code(task)
            return Finished(task.ticket, execute(task.run, clock=partial(self._watch_solve, task.run.stop.seconds)))
        except MachineError as error:
            return error
        except BaseException as error:
            return Finished(task.ticket, failures.raised(error))
        finally:
            self.heartbeat.deadline, self.objective = 0, None

    def tidy(self, task: Task) -> None:
        """Collect garbage if this task may have made the process grow, and it has. A collection takes long."""
        self.unchecked_bytes += task.size
        if task.files or self.unchecked_bytes > MOST_GARBAGE / 8:
            self.unchecked_bytes = 0
            if memory.resident(os.getpid()) > self.tidy_size + MOST_GARBAGE:
                gc.collect()
                self.tidy_size = memory.resident(os.getpid())

    def _check_code(self, task: Task) -> None:
        if self.keys and self.keys.of(task.run) != task.key:
            raise MachineError(
                "a worker's optbench or rival library is not the one that this command started with. Install the "
                f"same versions everywhere, then repeat the command. The worker has: {environment()}"
            )

    def _watch_solve(self, limit: float | None, objective: Objective | None) -> None:
        self.objective = objective
        if limit:
            self.heartbeat.deadline = time.monotonic() + limit + (GRACE if objective else LOADING)
