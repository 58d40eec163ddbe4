"""The pool's side of one worker process."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from types import ModuleType
from typing import Any

import psutil

from optbench.core.result import Status
from optbench.machine.extension import load_kernels
from optbench.runs import failures
from optbench.runs.environment import environment
from optbench.runs.outcome import Outcome
from optbench.runs.tasks import Files, Finished, Outbox, Task
from optbench.runs.worker import Heartbeat, serve
from optbench.support import memory
from optbench.support.errors import MachineError

CAN_FORK = sys.platform == "linux"
"""Windows has no fork, and macOS's own libraries do not survive one."""

STALL = 600.0
"""Seconds without an evaluation after which a run that has no `stop.seconds` is taken to hang."""

CHUNK_SECONDS, LARGEST_CHUNK = 0.02, 64
"""Short runs are given to a worker several at a time: about this much work, and at most this many."""

_starting_lock = threading.Lock()


class WorkerProcess:
    def __init__(self, may_fork: bool) -> None:
        fork = may_fork and _fork_is_safe()
        if fork:
            load_kernels()  # once for all workers
        context: Any = multiprocessing.get_context("fork" if fork else "spawn")
        self.tasks: dict[int, Task] = {}
        """What it has been given and has not answered, by ticket."""
        self.files: Files = frozenset()
        """The plug-in files that it has executed."""
        self.problems: set[int] = set()
        """The identities of the problems that it has loaded."""
        self.chunk = 1
        """How many tasks it should be given at a time."""
        self.inherited = memory.resident(os.getpid()) if fork else 0
        self._kills = memory.system_kills()
        self._evaluations, self._stalled = 0, 0.0
        self._outbox = Outbox()
        try:
            with _starting():
                self._heartbeat = context.RawValue(Heartbeat)
                self.connection, other_end = context.Pipe()
                arguments = other_end, self._heartbeat, os.getpid(), fork
                self.process = context.Process(target=serve, args=arguments, daemon=True)
                # Python warns of a fork beside any other thread, but `_fork_is_safe` has looked at them.
                quiet = warnings.catch_warnings(action="ignore", category=DeprecationWarning) if fork else nullcontext()
                with other_end, quiet:
                    self.process.start()
        except OSError as error:
            raise MachineError(f"cannot start a worker: {error}. Try fewer --jobs.") from error

    @property
    def ended(self) -> bool:
        return bool(self.connection.closed)

    def give(self, tasks: list[Task]) -> None:
        """Send tasks to an idle worker. They have the same plug-in files, and only the first a new problem."""
        self.tasks, self.files = {task.ticket: task for task in tasks}, tasks[0].files
        self.problems.add(id(tasks[0].run.function))
        self._heartbeat.ticket = tasks[0].ticket
        message = self._outbox.message(tasks)
        with suppress(OSError):  # it has died, which `receive` will find
            self.connection.send_bytes(message)

    def receive(self) -> list[Finished | None]:
        """Read one message of answers, or find that the process has died."""
        try:
            answers = pickle.loads(self.connection.recv_bytes())
        except (EOFError, OSError):
            return [self._died()]
        for answer in answers:
            if isinstance(answer, MachineError):
                raise answer
            if answer.outcome.status is Status.OUT_OF_MEMORY:
                self.kill()  # a plug-in may still hold what it took
        return [self._finished(*answer) for answer in answers]

    def inspect(self, elapsed: float) -> Finished | None:
        """End the run if it is overdue, or if its process is gone while a child of that keeps the pipe open."""
        task, deadline = self.tasks.get(self._heartbeat.ticket), self._heartbeat.deadline
        if self._has_news():
            return None
        if not self.process.is_alive():
            return self._died()
        if task is None:  # it is between two tasks
            return None
        evaluations, limit = self._heartbeat.evaluations, task.run.stop.seconds
        self._stalled = self._stalled + elapsed if evaluations == self._evaluations else 0.0
        self._evaluations = evaluations
        if 0 < deadline < time.monotonic():
            reason = f"still busy after the limit of {limit:g} s, so it was killed and its counts are not known"
        elif self._stalled > STALL + (limit or 0):
            reason = f"killed after {STALL:g} s without an evaluation; 'stop: {{seconds: ...}}' sets another limit"
        else:
            return None
        self.kill()
        return self._finished(task.ticket, Outcome(Status.TIME_LIMIT, seconds=limit or STALL, reason=reason))

    def abort(self, outcome: Outcome) -> Finished | None:
        """Kill the worker, and give this outcome to the run that it was doing, if there was one."""
        self.kill()
        ticket = self._heartbeat.ticket
        return self._finished(ticket, outcome) if ticket in self.tasks else None

    def kill(self) -> None:
        """Kill the worker and whatever a plug-in has started from it."""
        if self.process.is_alive():
            children = []
            if self.files:
                with suppress(psutil.Error, OSError):
                    children = psutil.Process(self.process.pid).children(recursive=True)
            self.process.kill()
            for child in children:
                with suppress(psutil.Error):
                    child.kill()
        self.process.join()
        self.connection.close()

    def _has_news(self) -> bool:
        try:
            return self.connection.poll()
        except OSError:  # how Windows reports the pipe of a dead process
            return False

    def _finished(self, ticket: int, outcome: Outcome) -> Finished:
        if self.tasks.pop(ticket, None) is None:
            raise MachineError("a worker answered for a run that it was not doing. Finished runs are kept.")
        self._stalled = 0.0
        seconds = outcome.seconds * outcome.timed_solves  # NaN if the run raised an exception
        fit_in_a_chunk = int(CHUNK_SECONDS / max(seconds, 1e-6)) if seconds < CHUNK_SECONDS else 1
        self.chunk = min(self.chunk + 1, fit_in_a_chunk, LARGEST_CHUNK)
        outcome.environment = environment()
        return Finished(ticket, outcome)

    def _died(self) -> Finished | None:
        self.process.join(1)
        self.kill()
        outcome = failures.died(self.process.exitcode, memory.system_kills() > self._kills)
        if not self._heartbeat.ready:
            raise MachineError(f"cannot start a worker: {outcome.reason}")
        return self.abort(outcome)


def _fork_is_safe() -> bool:
    """A forked process keeps the locks that other threads hold at that moment, and nobody ever releases them.

    So only the main thread forks, and only while no other thread is in optbench or is importing a module.
    """
    if not CAN_FORK or threading.current_thread() is not threading.main_thread():
        return False
    others = [frame for thread, frame in sys._current_frames().items() if thread != threading.get_ident()]
    modules = {str(frame.f_globals.get("__name__")) for top in others for frame, _ in traceback.walk_stack(top)}
    return not any(module.startswith(("optbench.", "importlib.")) for module in modules)


@contextmanager
def _starting() -> Iterator[None]:
    """Change this process for as long as it takes to start a worker, in one thread at a time.

    The worker must not see Ctrl-C before it can ignore it, nor the user's script, which `spawn` would run again. And
    this process may be a daemon, as a Dask worker is, and Python does not let a daemon have children.
    """
    with _starting_lock:
        this, main = multiprocessing.current_process(), sys.modules["__main__"]
        daemon, this.daemon, sys.modules["__main__"] = this.daemon, False, ModuleType("__main__")
        if sys.platform != "win32":
            mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            yield
        finally:
            this.daemon, sys.modules["__main__"] = daemon, main
            if sys.platform != "win32":
                signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _unlock_in_child() -> None:
    """A forked worker begins inside `_starting`, and its plug-ins may start workers of their own."""
    global _starting_lock
    _starting_lock = threading.Lock()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_unlock_in_child)
