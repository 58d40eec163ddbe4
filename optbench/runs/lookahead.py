"""Compile the problems of waiting runs in the parent process, while the workers solve others."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice

from optbench.runs.tasks import Task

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
