"""Solves the shares of a sweep: here, on this machine's other cores, or on a Dask cluster."""

import logging
import queue
import sys
import time
import warnings
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TypeAlias

import numpy as np

from shaftopt.lifetime import end_with_parent, exiting_on_sigterm, parent_pipe
from shaftopt.search.problem import SearchError
from shaftopt.search.task import Outcome, Task

Method: TypeAlias = Callable[[Task], Outcome]
Finished: TypeAlias = Generator[tuple[int, Outcome], None, None]  # each share's index and outcome, in any order

WORTH_SHARING = 5.0  # seconds of work left; starting the processes takes one or two
_ATTEMPTS = 3  # in a row, that finish no share
_MOST_ON_WINDOWS = 60  # it cannot wait on more processes at once
_CONNECT_SECONDS = 10
_WORKER_SECONDS = 60
_POLL_SECONDS = 1


class Lost(SearchError):
    """The shares that are not finished yet never will be."""


def on_this_machine(method: Method, shares: list[Task]) -> Finished:
    """Starts alone, and calls in the other cores once the pace shows that they will pay."""
    workers = shares[0].options.workers
    for index, share in enumerate(shares):
        began = time.perf_counter()
        yield index, method(share)
        left = len(shares) - index - 1
        # The first share also pays for imports, so it says little about the pace.
        seconds = min((time.perf_counter() - began) * left, share.options.time_left)
        if workers != 1 and index and left > 1 and seconds > WORTH_SHARING:
            with exiting_on_sigterm():
                yield from _in_processes(method, dict(enumerate(shares[index + 1 :], index + 1)), workers or -1)
            return


def _in_processes(method: Method, left: dict[int, Task], workers: int) -> Finished:
    """One worker's death ends the whole pool, so a new pool takes the shares that are left."""
    import joblib

    workers = min(workers, _MOST_ON_WINDOWS) if sys.platform == "win32" else workers
    settings = {"initializer": end_with_parent, "initargs": (parent_pipe(),), "return_as": "generator_unordered"}
    failures = 0
    while left:
        calls = [joblib.delayed(_solve_share)(method, index, share) for index, share in left.items()]
        try:
            with _dropped_quietly(joblib.Parallel(workers, "loky", **settings)(calls)) as finished:
                for index, outcome in finished:
                    del left[index]
                    failures = 0
                    yield index, outcome
        except (BrokenExecutor, MemoryError):
            failures += 1
            if failures == _ATTEMPTS:
                problem = f"a worker process was lost {_ATTEMPTS} times running, perhaps for want of memory."
                raise Lost("workers", f"{problem} Run it again with fewer workers.") from None


@contextmanager
def _dropped_quietly(finished: Finished) -> Iterator[Finished]:
    """joblib warns of the shares that a stopped sweep leaves, which we report ourselves."""
    try:
        yield finished
    finally:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", UserWarning)
            finished.close()


def _solve_share(method: Method, index: int, share: Task) -> tuple[int, Outcome]:
    with np.errstate(all="ignore"):
        return index, method(share)


def on_cluster(method: Method, shares: list[Task]) -> Finished:
    """Dask itself gives a lost worker's shares to another."""
    address = shares[0].options.scheduler
    with _client(address) as client:
        import cloudpickle
        from distributed import KilledWorker

        done: queue.SimpleQueue[Any] = queue.SimpleQueue()
        killed = False
        try:
            # As bytes, the problem travels once, and Dask does not look inside it. As a task, and not as scattered
            # data, it outlives the worker that holds it.
            work = client.submit(bytes, cloudpickle.dumps((method, shares[0])), pure=False)
            left = {client.submit(_solve_packed, work, *one, pure=False) for one in enumerate(s.cases for s in shares)}
            for future in left:
                future.add_done_callback(done.put)
            while left:
                try:
                    future = done.get(timeout=_POLL_SECONDS)
                    yield future.result(_CONNECT_SECONDS)
                except queue.Empty:
                    _await_worker(client, address)
                    continue
                except TimeoutError:  # the result went with its worker, and is being found again
                    _await_worker(client, address)
                    future.add_done_callback(done.put)
                    continue
                except (KilledWorker, MemoryError):
                    killed = True
                left.remove(future)
        except ImportError as error:
            problem = f"a worker cannot load the study ({error}). Install the same shaftopt on every worker."
            raise Lost("scheduler", problem) from error
        except Exception as error:  # what a closed client raises depends on how far it has got with closing
            if isinstance(error, SearchError) or not (isinstance(error, OSError | CancelledError) or _is_cut(client)):
                raise
            raise Lost("scheduler", f"the Dask scheduler at {address} was lost. Start it, and run again.") from None
        if killed:
            problem = "the Dask workers that took some rows were lost again and again, perhaps for want of memory."
            raise Lost("scheduler", f"{problem} See their logs, and run again.")


def _is_cut(client: Any) -> bool:
    return bool(client.status != "running")


@contextmanager
def _client(address: str | None) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError as error:
        raise SearchError("scheduler", 'it needs Dask. Install it with: pip install "shaftopt[dask]"') from error
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        problem = f"no Dask scheduler answers at {address}. Start one, and give its address as tcp://HOST:PORT."
        raise SearchError("scheduler", problem) from error
    log = logging.getLogger("distributed.client")

    def matters(record: logging.LogRecord) -> bool:
        """Dask logs a traceback as it gives up on a lost scheduler, which we report ourselves."""
        return not (record.exc_info and _is_cut(client))

    log.addFilter(matters)
    try:
        with client:
            yield client
    finally:
        log.removeFilter(matters)


def _await_worker(client: Any, address: str | None) -> None:
    deadline = time.monotonic() + _WORKER_SECONDS
    while not client.nthreads(callback_timeout=_WORKER_SECONDS):
        if time.monotonic() > deadline:
            raise Lost("scheduler", f"the cluster at {address} has no workers. Start one, and run again.")
        time.sleep(_POLL_SECONDS)


def _solve_packed(work: bytes, index: int, cases: np.ndarray) -> tuple[int, Outcome]:
    import cloudpickle

    method, share = cloudpickle.loads(work)
    return _solve_share(method, index, replace(share, cases=cases))
