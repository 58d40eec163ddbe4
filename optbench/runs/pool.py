"""Worker processes that each do one run at a time, so that a hang, a crash or a lack of memory costs that run alone.

A ready-made pool would not do: its clock would run while a problem compiles, and none watches memory.
"""

import os
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from functools import partial
from itertools import islice
from multiprocessing.connection import wait

from optbench.core.result import Status
from optbench.runs.outcome import Outcome
from optbench.runs.process import WorkerProcess
from optbench.runs.tasks import Finished, Task, take
from optbench.support import memory

REACH = 200
"""How many of the waiting runs are looked at."""


def compile_ahead(waiting: Iterable[Task], is_interrupted: Callable[[], object]) -> None:
    """Put the code of the next runs into the cache on disk, until there is something else to do.

    A problem that has been compiled costs next to nothing here. A fault is left for the run's worker to report.
    """
    seen = set()
    for task in islice(waiting, REACH):
        run = task.run
        if id(run.function) not in seen:
            if is_interrupted():
                return
            seen.add(id(run.function))
            with suppress(Exception):
                run.function.prepare(run.n, run.lanes, run.maths)


TICK = 0.05
"""Seconds between looks at the workers' clocks and memory."""

SMALL_WORKER = 2**29
"""A worker of fewer bytes than this is not the reason why a machine's memory has run out."""

MOST_WAITED_FOR = 60 if sys.platform == "win32" else 10**6
"""Windows cannot wait for more connections than this in one call."""


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Pool:
    """Starts workers as they are needed, also after `close`. `budget` is the bytes that they may use together."""

    def __init__(self, jobs: int | None, budget: int, may_fork: bool = True) -> None:
        self.jobs, self.budget, self.may_fork = jobs or usable_cores(), budget, may_fork
        self._workers: list[WorkerProcess] = []

    def close(self) -> None:
        while self._workers:
            self._workers.pop().kill()

    def finish(self, tasks: deque[Task], wanted: Callable[[], bool] = lambda: True) -> Iterator[Finished]:
        """Take tasks from the left until there are none, or until their outcomes are no longer wanted."""
        try:
            looked = time.monotonic()
            self._hand_out(tasks)
            while busy := self._busy():
                done = [answer for worker in _with_news(busy, TICK) for answer in worker.receive()]
                if not done and len(busy) < usable_cores():  # a quiet tick, and a core to spare
                    compile_ahead(tasks, partial(_need_attention, busy, looked + 4 * TICK))
                if (elapsed := time.monotonic() - looked) >= TICK:
                    if not wanted():
                        return
                    looked += elapsed
                    awake = min(elapsed, 1.0)  # the time for which a laptop slept is no stall
                    done += [worker.inspect(awake) for worker in self._busy()]
                    done.append(self._enforce_budget())
                self._drop_ended(tasks)
                try:
                    self._hand_out(tasks)  # first, so that the workers do not wait for the store
                finally:
                    yield from filter(None, done)
        finally:
            if self._busy():  # their answers must not reach the next call
                self.close()

    def _busy(self) -> list[WorkerProcess]:
        return [worker for worker in self._workers if worker.tasks and not worker.ended]

    def _drop_ended(self, tasks: deque[Task]) -> None:
        """Forget the workers that have ended. The tasks that they did not get to go back to the queue."""
        for worker in [worker for worker in self._workers if worker.ended]:
            tasks.extendleft(reversed(worker.tasks.values()))
            self._workers.remove(worker)

    def _hand_out(self, tasks: deque[Task]) -> None:
        """Keep all workers busy, except that a large run waits until it fits in memory beside those under way."""
        while tasks and len(busy := self._busy()) < self.jobs:
            in_use = sum(max(task.size for task in worker.tasks.values()) for worker in busy)
            if busy and in_use + tasks[0].size > self.budget:
                return
            worker = self._idle_worker(tasks[0])
            share = max(len(tasks) // (2 * self.jobs), worker.chunk // 4, 1)  # leaves enough for the others
            worker.give(take(tasks, worker.problems, min(worker.chunk, share)))

    def _idle_worker(self, task: Task) -> WorkerProcess:
        """Find or start a worker that has executed no plug-in files but those of this task.

        A plug-in can change its process for good, for example by setting a library's precision.
        """
        idle = [worker for worker in self._workers if not worker.tasks]
        for worker in idle:
            if worker.files in (task.files, frozenset()):
                return worker
        if idle:
            idle[0].kill()
            self._workers.remove(idle[0])
        self._workers.append(WorkerProcess(self.may_fork))
        return self._workers[-1]

    def _enforce_budget(self) -> Finished | None:
        """Kill the largest worker if together they use too much memory."""
        sizes = {worker: memory.resident(worker.process.pid) for worker in self._workers if not worker.ended}
        growth = {worker: size - worker.inherited for worker, size in sizes.items()}
        if not growth:
            return None
        largest = max(growth, key=growth.__getitem__)
        is_over_budget = sum(growth.values()) > self.budget
        starves_the_machine = growth[largest] > SMALL_WORKER and memory.nearly_gone()
        if not (is_over_budget or starves_the_machine):
            return None
        reason = (
            f"stopped at {sizes[largest] / 1e9:.1f} GB of memory; "
            f"all workers together may use {self.budget / 1e9:.1f} GB"
        )
        if len(sizes) > 1:
            reason += ", so fewer --jobs may help"
        return largest.abort(Outcome(Status.OUT_OF_MEMORY, reason=reason))


def _need_attention(workers: list[WorkerProcess], next_look: float) -> bool:
    return time.monotonic() > next_look or bool(_with_news(workers, 0))


def _with_news(workers: list[WorkerProcess], patience: float) -> list[WorkerProcess]:
    """Wait up to so many seconds for workers that have answered or died."""
    connections = [worker.connection for worker in workers]
    groups = [connections[first : first + MOST_WAITED_FOR] for first in range(0, len(connections), MOST_WAITED_FOR)]
    timeout = patience if len(groups) == 1 else min(patience, 0.001)
    ready = [connection for group in groups for connection in wait(group, timeout)]
    return [worker for worker in workers if worker.connection in ready]
