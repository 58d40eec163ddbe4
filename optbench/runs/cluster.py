"""Send runs to a Dask cluster, in batches because a Dask task costs more than a small run."""

import asyncio
import logging
import math
import pickle
import threading
import time
import uuid
from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing, contextmanager
from queue import Empty, SimpleQueue
from typing import Any

from optbench.core.result import Status
from optbench.runs.outcome import Outcome
from optbench.runs.pool import Pool
from optbench.runs.tasks import Finished, Task
from optbench.support import memory
from optbench.support.errors import InputError, MachineError

log = logging.getLogger(__name__)

SLICE = 1.0
"""Seconds after which a batch starts no more runs and hands the rest back, to be shared out again."""

LINGER = 5.0
"""Seconds for which the child process waits for another batch."""

_thread = threading.local()


def do_batch(pickled: bytes, topic: str) -> tuple[list[Finished], float]:
    """Do as many runs of the batch as fit in one slice of time. Return their outcomes, and the seconds taken."""
    from distributed import get_worker

    worker = get_worker()
    key, tasks = worker.get_current_task(), deque(pickle.loads(pickled))
    if hasattr(_thread, "pool"):
        _thread.closer.cancel()
        _thread.closer.join()
    else:
        budget = min(memory.budget(), worker.memory_manager.memory_limit or memory.budget())
        _thread.pool = Pool(1, budget, may_fork=False)  # a process with threads must not fork

    began, done = time.monotonic(), []
    try:
        for finished in _thread.pool.finish(tasks, lambda: worker.state.tasks[key].state != "cancelled"):
            worker.log_event(topic, pickle.dumps(finished))
            done.append(finished)
            if time.monotonic() - began > SLICE:
                tasks.clear()
    except BaseException:
        _thread.pool.close()
        raise
    finally:
        _thread.closer = threading.Timer(LINGER, _thread.pool.close)
        _thread.closer.daemon = True
        _thread.closer.start()
    return done, time.monotonic() - began


CONNECTING = 3.0
"""Seconds to wait for the scheduler's answer."""

LARGEST_BATCH = 200


def on_cluster(tasks: deque[Task], address: str) -> Iterator[Finished]:
    with _quiet(), closing(_connected(address)) as client:
        yield from _Campaign(client, address, tasks).finish()


@contextmanager
def _quiet() -> Iterator[None]:
    """Silence Dask, which logs tracebacks for faults that this module reports in one line."""
    try:
        import distributed
    except ImportError as error:
        raise InputError(
            '--scheduler needs Dask. Install it with: pip install "dask[distributed]" '
            '(or, in the checkout: pip install ".[dask]")'
        ) from error
    with ExitStack() as restore:
        for logger in map(logging.getLogger, (distributed.__name__, distributed.client.__name__)):
            restore.callback(logger.setLevel, logger.level)
            logger.setLevel(logging.CRITICAL + 1)
        yield


def _connected(address: str) -> Any:
    from distributed import Client
    from distributed.comm import get_address_host_port

    try:
        host, port = get_address_host_port(address)
        if not host or not 0 < port < 2**16:
            raise ValueError(address)
    except (ValueError, NotImplementedError) as error:
        raise InputError(f"--scheduler: '{address}' is not an address such as tcp://HOST:8786") from error
    try:
        with ThreadPoolExecutor(1) as thread:  # a notebook's own thread has an event loop already
            kind = thread.submit(asyncio.run, asyncio.wait_for(_identity(address), CONNECTING + 0.5)).result()
        if kind != "Scheduler":
            raise ValueError(f"that is a {kind}")
        return Client(address, timeout=CONNECTING, set_as_default=False, name="optbench")
    except Exception as error:  # Dask raises OSError, TimeoutError, TypeError and more, by what it met
        raise MachineError(
            f"no Dask scheduler answers at {address} ({str(error) or 'no reply'}). Check the address that "
            "'dask scheduler' printed, or leave out --scheduler to run on this machine."
        ) from error


async def _identity(address: str) -> str:
    """Ask what is at the address. A Client would wait for ever on a port that accepts a connection and says nothing."""
    from distributed import Security, rpc

    async with rpc(address, timeout=CONNECTING, connection_args=Security().get_connection_args("client")) as server:
        return (await server.identity())["type"]


class _Campaign:
    """Workers announce each run as it ends. A batch's result repeats them, since an announcement may be lost."""

    def __init__(self, client: Any, address: str, tasks: deque[Task]) -> None:
        self.client, self.address, self.waiting = client, address, tasks
        self.topic = f"optbench-{uuid.uuid4().hex}"
        self.unfinished = {task.ticket for task in tasks}
        self.batches: dict[Any, list[Task]] = {}
        self.news: SimpleQueue[Any] = SimpleQueue()
        self.batch_size, self.sent = 1, 0
        self.threads, self.counted_at = -1, 0.0
        """The threads of all workers, which is -1 until they are first counted, and when that was last done."""

    def finish(self) -> Iterator[Finished]:
        with self._explained():
            self.client.subscribe_topic(self.topic, lambda event: self.news.put(event[1]))
        while self.unfinished:
            with self._explained():
                self._count_threads()
                self._submit()
                arrived = self._receive()
            for finished in arrived:
                if finished.ticket in self.unfinished:
                    self.unfinished.remove(finished.ticket)
                    yield finished

    def _count_threads(self) -> None:
        if self.client.status != "running":
            raise OSError("the connection is closed")
        if time.monotonic() - self.counted_at > 2:
            threads = sum(self.client.nthreads().values())
            if self.threads and not threads:
                log.info(f"Waiting for workers to join the scheduler at {self.address}")
            self.threads, self.counted_at = threads, time.monotonic()

    def _submit(self) -> None:
        """Send enough batches that no worker waits, and that an adaptive cluster sees a reason to grow."""
        window = 3 * self.threads + 4
        while self.waiting and len(self.batches) < window:
            size = min(self.batch_size, math.ceil(len(self.waiting) / window))
            self._send([self.waiting.popleft() for _ in range(size)])

    def _send(self, batch: list[Task]) -> None:
        self.sent += 1
        name = f"{self.topic}-{self.sent}"
        future = self.client.submit(do_batch, pickle.dumps(batch), self.topic, key=name, priority=-self.sent)
        self.batches[future] = batch
        future.add_done_callback(self.news.put)

    def _receive(self) -> list[Finished]:
        from distributed import KilledWorker

        try:
            news = self.news.get(timeout=1)
        except Empty:
            return []
        if isinstance(news, bytes):
            return [pickle.loads(news)]
        batch = self.batches.pop(news)
        try:
            done, seconds = news.result()
        except KilledWorker:
            if len(batch) == 1:
                lost = Outcome(Status.CRASHED, reason="one Dask worker after another died while it held this run")
                return [Finished(batch[0].ticket, lost)]
            for task in batch:  # one by one, so that the others do not share the blame
                if task.ticket in self.unfinished:
                    self._send([task])
            return []
        answered = {finished.ticket for finished in done}
        self.waiting.extendleft(task for task in reversed(batch) if task.ticket not in answered)
        fits_in_half_a_slice = int(SLICE / 2 * len(done) / max(seconds, 1e-3))
        self.batch_size = max(1, min(LARGEST_BATCH, 4 * len(done), fits_in_half_a_slice))
        return done

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except MachineError:
            raise
        except Exception as error:
            kept = "Finished runs are kept: the same command goes on from there."
            if self.client.status != "running" or isinstance(error, OSError):
                raise MachineError(f"lost the Dask scheduler at {self.address}. {kept}") from error
            raise MachineError(
                f"the Dask cluster at {self.address} could not do the runs ({type(error).__name__}: {error}). Its "
                f"scheduler and workers need the same optbench as this command. {kept}"
            ) from error
