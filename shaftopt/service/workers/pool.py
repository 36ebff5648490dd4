"""Worker processes behind a bounded queue. loky runs each process; a worker is killed when its job must stop."""

import asyncio
from collections import deque
from concurrent.futures import Future
from typing import Any

from loky import BrokenProcessPool, ProcessPoolExecutor

from shaftopt.lifetime import parent_pipe
from shaftopt.service.messages import Job, Reply, out_of_time, refusal
from shaftopt.service.settings import TOKEN_VARIABLE, Settings
from shaftopt.service.workers import worker as inside
from shaftopt.service.workers.progress import SECONDS_APART, Listener

BUSY = refusal(429, "service", "the service is busy. Try again in a moment.")
STOPPED = refusal(409, "service", "the request was dropped, because the client left or the service is stopping.")
_NO_WORKER = refusal(500, "service", "a worker process could not start. The server's log has the cause.")
_KEPT_WARM = 2
_START_SECONDS = 120
_GRACE_SECONDS = 0.5  # letting a short job finish is cheaper than starting a new worker
_ENVIRONMENT = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1") | {TOKEN_VARIABLE: ""}


async def _result(future: Future[Any], seconds: float) -> Any:
    """Giving up on it must not cancel it: loky fails a killed worker's futures itself, and they must be pending."""
    waiting = asyncio.wrap_future(future)
    waiting.add_done_callback(asyncio.Future.exception)
    return await asyncio.wait_for(asyncio.shield(waiting), seconds)


class Worker:
    """An executor of one process, since an executor can only kill all of its processes at once."""

    def __init__(self, settings: Settings, niceness: int) -> None:
        self.settings = settings
        self.progress = Listener()
        bounds = settings.memory_bytes, niceness, parent_pipe(), self.progress.far_end
        self.executor = ProcessPoolExecutor(1, initializer=inside.prepare, initargs=bounds, env=_ENVIRONMENT)
        self.started = self.executor.submit(inside.warm_up)  # gives its process id

    async def perform(self, job: Job) -> Reply:
        settings = self.settings
        try:
            await _result(self.started, _START_SECONDS)
        except (TimeoutError, BrokenProcessPool):
            return _NO_WORKER
        try:
            solving = self.executor.submit(inside.reply_to, job, settings.reply_bytes, settings.time_limit)
            return await _result(solving, settings.job_seconds)
        except (MemoryError, BrokenProcessPool):
            return inside.OUT_OF_MEMORY  # compiled code that is refused memory ends its process

    async def kill(self) -> None:
        await asyncio.to_thread(self.executor.shutdown, kill_workers=True)
        self.progress.close()

    async def listen(self) -> None:
        self.progress.listen()
        self.progress.latest = ""  # that was of an earlier job
        while True:
            await asyncio.sleep(SECONDS_APART / 2)
            self.progress.listen()


class Pool:
    """At most `size` workers, started as they are needed."""

    def __init__(self, size: int, settings: Settings, niceness: int = 0) -> None:
        self.size, self.settings, self.niceness = size, settings, niceness
        self.idle: deque[Worker] = deque()  # the warmest at the right
        self.places = asyncio.Semaphore(size)
        self.present = 0
        self.watched: dict[str, Listener] = {}
        self.stopping = asyncio.Event()  # ends every solve at once, so that the requests in hand can be answered

    def open(self) -> None:
        self.idle.extend(Worker(self.settings, self.niceness) for _ in range(min(self.size, _KEPT_WARM)))

    async def close(self) -> None:
        self.stopping.set()
        await asyncio.gather(*(worker.kill() for worker in self.idle))

    async def run(self, job: Job, client_left: asyncio.Future[None]) -> Reply:
        if self.present >= self.size + self.settings.most_waiting:
            return BUSY
        self.present += 1
        try:
            try:
                await asyncio.wait_for(self.places.acquire(), self.settings.time_limit)
            except TimeoutError:
                return BUSY
            try:
                return STOPPED if self.stopping.is_set() or client_left.done() else await self._run(job, client_left)
            finally:
                self.places.release()
        finally:
            self.present -= 1

    async def _run(self, job: Job, client_left: asyncio.Future[None]) -> Reply:
        worker, reply = self.idle.pop() if self.idle else Worker(self.settings, self.niceness), STOPPED
        solving, stopping = asyncio.create_task(worker.perform(job)), asyncio.create_task(self.stopping.wait())
        if job.watch:
            self.watched[job.watch], listening = worker.progress, asyncio.create_task(worker.listen())
        try:
            await asyncio.wait((solving, client_left, stopping), return_when=asyncio.FIRST_COMPLETED)
            if not solving.done():
                await asyncio.wait((solving, stopping), timeout=_GRACE_SECONDS, return_when=asyncio.FIRST_COMPLETED)
            reply = solving.result() if solving.done() else STOPPED
            return reply
        except TimeoutError:
            return out_of_time(self.settings.time_limit)
        finally:
            if job.watch:
                self.watched.pop(job.watch, None)
                listening.cancel()
            solving.cancel()
            stopping.cancel()
            if reply in (STOPPED, _NO_WORKER, inside.OUT_OF_MEMORY):
                await worker.kill()
                if not self.stopping.is_set():
                    self.idle.appendleft(Worker(self.settings, self.niceness))
            else:
                self.idle.append(worker)
