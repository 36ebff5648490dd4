"""Shares a sweep's cases among processes or a Dask cluster.

The shares are the same whoever solves them, so the rows are too, to the last bit.
"""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from shaftopt.search.designs import join
from shaftopt.search.problem import Proof, SearchError
from shaftopt.search.task import Outcome, Task, stopped

Method = Callable[[Task], Outcome]

WORTH_SHARING = 5.0  # seconds of work left; starting the processes takes one or two
_CONNECT_SECONDS = 10
_STRONGEST_FIRST: tuple[Proof, ...] = ("exact", "local", "heuristic")


def run(method: Method, task: Task, cases_a_share: int) -> Outcome:
    if len(task.cases) <= cases_a_share and not task.options.scheduler:
        return method(task)
    silent = replace(task.options, progress=None)
    starts = range(0, len(task.cases), cases_a_share)
    shares = [Task(task.problem, silent, task.cases[start : start + cases_a_share]) for start in starts]
    outcomes: list[Outcome] = []
    try:
        for outcome in (_on_cluster if task.options.scheduler else _here)(method, shares):
            outcomes.append(outcome)
            if outcome.interrupted:
                raise KeyboardInterrupt
            task.report("Solving the sweep", len(outcomes) / len(shares))
    except KeyboardInterrupt:
        if not outcomes:
            raise
        return stopped(join([outcome.points for outcome in outcomes]), "The sweep")
    weakest = max(outcomes, key=lambda outcome: _STRONGEST_FIRST.index(outcome.proof))
    notes = tuple(dict.fromkeys(note for outcome in outcomes for note in outcome.notes))
    return replace(weakest, points=join([outcome.points for outcome in outcomes]), notes=notes)


def _solve_share(method: Method, share: Task) -> Outcome:
    with np.errstate(all="ignore"):
        return method(share)


def _here(method: Method, shares: list[Task]) -> Iterator[Outcome]:
    """Starts alone, and calls in the other cores once the pace shows that they will pay."""
    workers = shares[0].options.workers
    for done, share in enumerate(shares, 1):
        began = time.perf_counter()
        yield method(share)
        left = len(shares) - done
        # The first share also pays for imports, so it says little about the pace.
        if workers != 1 and done > 1 and left > 1 and (time.perf_counter() - began) * left > WORTH_SHARING:
            import joblib

            parallel = joblib.Parallel(n_jobs=workers or -1, return_as="generator")
            yield from parallel(joblib.delayed(_solve_share)(method, each) for each in shares[done:])
            return


def _on_cluster(method: Method, shares: list[Task]) -> Iterator[Outcome]:
    try:
        import cloudpickle
        from distributed import Client
    except ImportError as error:
        raise SearchError("scheduler", 'it needs Dask. Install it with: pip install "shaftopt[dask]"') from error
    address = shares[0].options.scheduler
    try:
        client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        problem = f"no Dask scheduler answers at {address}. Start one, and give its address as tcp://HOST:PORT."
        raise SearchError("scheduler", problem) from error
    with client:
        try:
            client.wait_for_workers(1, timeout=6 * _CONNECT_SECONDS)
        except TimeoutError as error:
            raise SearchError("scheduler", f"the cluster at {address} has no workers. Start one.") from error
        # As bytes, the problem travels once, and Dask does not look inside it.
        work = client.scatter(cloudpickle.dumps((method, shares[0])), hash=False)
        futures = [client.submit(_solve_packed, work, share.cases, pure=False) for share in shares]
        for future in futures:
            try:
                yield future.result()
            except ImportError as error:
                problem = f"a worker cannot load the study ({error}). Install the same shaftopt on every worker."
                raise SearchError("scheduler", problem) from error


def _solve_packed(work: bytes, cases: np.ndarray) -> Outcome:
    import cloudpickle

    method, share = cloudpickle.loads(work)
    return _solve_share(method, replace(share, cases=cases))
