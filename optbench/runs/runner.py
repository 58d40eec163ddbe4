"""Get the outcome of every run: from the store, or else from a worker."""

import logging
from collections import deque
from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from optbench.runs.keys import Key, Keys
from optbench.runs.outcome import Outcome
from optbench.runs.run import SHORTEST_TIMING, Run
from optbench.runs.store import Store
from optbench.runs.tasks import Finished, Task, distinct_tasks, in_order
from optbench.support import memory
from optbench.support.wording import counted

if TYPE_CHECKING:  # a command whose runs are all stored loads neither
    from tqdm import tqdm

    from optbench.runs.pool import Pool

log = logging.getLogger(__name__)

STORE = "runs.sqlite"


@dataclass(frozen=True)
class Resources:
    """Where and how runs are done. None of this changes a count."""

    out: Path = Path("results")
    jobs: int | None = None
    fresh: bool = False
    scheduler: str | None = None


def progress_bar(**options: Any) -> "tqdm[Any]":
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[type-arg]
        monitor_interval = 0  # its thread would be running while workers are forked

    return Bar(leave=False, **options)


class Runner:
    """Does any number of batches of runs on the same workers, which end with the `with` block."""

    def __init__(self, resources: Resources) -> None:
        self.resources = resources
        self._keys = Keys()
        self._pool: Pool | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.close()

    def compute(self, runs: Sequence[Run]) -> list[Outcome]:
        """Compute the outcomes, in the order of the runs, with no store and no message. Equal runs are done once."""
        tasks = distinct_tasks(runs, self._keys)
        with closing(self._finish(in_order(tasks))) as finished:
            found = dict(finished)
        return [found[task.ticket] for task in tasks]

    def outcomes(self, runs: Sequence[Run], quiet: bool = False) -> list[Outcome]:
        """Return the outcomes in the order of the runs. Those not in the store are computed, and stored as they end."""
        tasks = distinct_tasks(runs, self._keys)
        with closing(Store(self.resources.out / STORE)) as store:
            stored = store.find({task.key for task in tasks})  # even for `fresh`, which must not write over damage
            if not (self.resources.fresh or store.is_empty()):
                stored |= self._stored_twins([task for task in tasks if task.key not in stored], store)
            reusable = stored if self._code_is_trusted and not self.resources.fresh else {}
            found = {task.ticket: outcome for task in tasks if (outcome := reusable.get(task.key))}
            missing = in_order(not_found := [task for task in tasks if task.ticket not in found])
            if not quiet:
                _announce(len(tasks), len(tasks) - len(not_found), len(missing))
                _explain_changes(store, [task.key for task in missing if task.key not in stored], bool(stored))
            if missing:
                found |= self._compute_and_store(missing, store, quiet)
        return [found[task.ticket] for task in tasks]

    def _twin_key(self, run: Run) -> Key:
        """Give the key of the run that differs from this one only in whether it is timed."""
        return self._keys.of(replace(run, timed=not run.timed))

    def _stored_twins(self, tasks: Sequence[Task], store: Store) -> dict[Key, Outcome]:
        """Find the outcomes of twins. One that was not timed serves a timed run only if it took long enough."""
        twins = {self._twin_key(task.run): task for task in tasks}
        return {
            twins[key].key: outcome
            for key, outcome in store.find(twins).items()
            if not twins[key].run.timed or outcome.seconds >= SHORTEST_TIMING
        }

    @cached_property
    def _code_is_trusted(self) -> bool:
        if edited := self._keys.code.edited:
            log.warning(f"{edited[0]} changed after it was loaded, so no run is reused or stored until Python restarts")
        return not edited

    def _compute_and_store(self, tasks: deque[Task], store: Store, quiet: bool) -> dict[int, Outcome]:
        keys = {task.ticket: task.key for task in tasks}
        replaced = [*keys.values(), *(self._twin_key(task.run) for task in tasks)] if self.resources.fresh else []
        found: dict[int, Outcome] = {}
        progress = progress_bar(total=len(tasks), disable=quiet or None, unit="run", miniters=1, smoothing=0.05)
        with closing(self._finish(tasks)) as finished, progress:
            for ticket, outcome in finished:
                if self._code_is_trusted:
                    if replaced and not found:
                        store.remove(replaced)  # or an interrupted command would resume from the old runs
                    if outcome.storable:
                        store.add(keys[ticket], outcome)
                found[ticket] = outcome
                progress.update()
        return found

    def _finish(self, tasks: deque[Task]) -> Generator[Finished, None, None]:
        if self.resources.scheduler is None:
            from optbench.runs.pool import Pool

            self._pool = self._pool or Pool(self.resources.jobs, int(min(memory.budget(), memory.limit())))
            yield from self._pool.finish(tasks)
        else:
            from optbench.runs.cluster import on_cluster

            yield from on_cluster(tasks, self.resources.scheduler)


def _announce(total: int, reused: int, missing: int) -> None:
    line = f"{counted(total, 'run')}: {reused:,} reused, {missing:,} to compute"
    if repeats := total - reused - missing:
        line += f", {repeats:,} the same as another"
    log.info(line)


def _explain_changes(store: Store, missing: list[Key], any_stored: bool) -> None:
    """Say so if runs are computed again only because the code is not the one that did the stored runs."""
    if outdated := store.count_outdated(missing):
        log.info(f"optbench or a rival library has changed: {counted(outdated, 'stored run')} to compute again")
    elif missing and not any_stored and store.has_first_format_runs():
        log.info("optbench has changed since version 0.1.0, so the runs that it stored here must be computed again")
