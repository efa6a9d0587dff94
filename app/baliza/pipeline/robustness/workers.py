"""Do a job's tasks on local threads or on a Dask cluster. Either way, outcomes arrive in the order of the tasks."""

import collections
import contextlib
import threading
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from typing import Any

import baliza
from baliza.core.errors import Cancelled, InputError
from baliza.core.i18n import msg
from baliza.pipeline.robustness.job import Job, Outcome
from baliza.pipeline.robustness.surface import Check
from baliza.probability.blocks import cores, keep_freed_memory

_POLL = 0.05  # seconds between looks at Cancel
_CONNECT_TIMEOUT = 10  # seconds
_DEFAULT_MOST_THREADS = 8  # beyond this they mostly wait for the interpreter's lock
_MOST_THREADS = 64


def outcomes(job: Job, workers: int | None, scheduler: str, check: Check) -> Generator[Outcome]:
    """Close the generator to stop the work. `check` is called from the caller's thread only."""
    with _on_cluster(job, scheduler) if scheduler else _on_threads(job, workers) as (submit, width):
        waiting: collections.deque[Any] = collections.deque()
        for task in range(job.tasks):
            waiting.append(submit(task))
            if len(waiting) > width + 1:  # only a few ahead, so that memory does not grow with the trials
                yield _awaited(waiting.popleft(), check)
        while waiting:
            yield _awaited(waiting.popleft(), check)


def _awaited(future: Any, check: Check) -> Outcome:
    while True:
        check()
        try:
            return future.result(_POLL)
        except TimeoutError:
            if future.done():
                return future.result()


@contextlib.contextmanager
def _on_threads(job: Job, workers: int | None) -> Iterator[tuple[Callable[[int], Any], int]]:
    count = min(workers or min(cores(), _DEFAULT_MOST_THREADS), _MOST_THREADS)
    stop = threading.Event()

    def check() -> None:
        if stop.is_set():
            raise Cancelled

    pool = ThreadPoolExecutor(count, "robustness")
    try:
        yield lambda task: pool.submit(job.perform, task, check), count
    finally:
        stop.set()
        pool.shutdown(cancel_futures=True)


def _prepare_worker() -> str:
    keep_freed_memory()
    return baliza.__version__


@contextlib.contextmanager
def _on_cluster(job: Job, address: str) -> Iterator[tuple[Callable[[int], Any], int]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        raise InputError(msg("a scheduler needs Dask; install Baliza with its extra, “cluster”")) from None
    try:
        client = Client(address, timeout=_CONNECT_TIMEOUT, set_as_default=False)
    except (OSError, ValueError, RuntimeError) as error:
        cause = msg("no Dask scheduler answers at “{address}” ({reason})", address=address, reason=error)
        raise InputError(cause) from None
    try:
        threads = sum(client.nthreads().values())
        if not threads:
            raise InputError(msg("the scheduler at “{address}” has no workers", address=address))
        if any(version != baliza.__version__ for version in client.run(_prepare_worker, on_error="return").values()):
            raise InputError(msg("every worker needs Baliza {version} installed", version=baliza.__version__))
        [remote] = client.scatter([job], broadcast=True, hash=False)
        yield lambda task: client.submit(Job.perform, remote, task, pure=False), 2 * threads
    except (OSError, CancelledError, KilledWorker) as error:
        cause = msg("the cluster at “{address}” failed during the run ({reason})", address=address, reason=error)
        raise InputError(cause) from None
    finally:
        client.close()
