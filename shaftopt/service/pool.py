"""Worker processes that are killed when their job must stop."""

import asyncio
import contextlib
import math
import os
import pickle
import sys
from collections import deque

from shaftopt.service.messages import LENGTH, Job, Reply, framed, refusal
from shaftopt.service.settings import TOKEN_VARIABLE, Settings
from shaftopt.service.worker import OUT_OF_MEMORY

BUSY = refusal(429, "service", "the service is busy. Try again in a moment.")
STOPPED = refusal(409, "service", "the request was dropped, because the client left or the service is stopping.")
_KEPT_WARM = 2
_START_SECONDS = 120
_GRACE_SECONDS = 0.5  # letting a short job finish is cheaper than starting a new worker
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class Worker:
    def __init__(self, settings: Settings, niceness: int) -> None:
        self.limits = (settings.memory_bytes, settings.reply_bytes, math.ceil(settings.time_limit), niceness)
        self.process: asyncio.subprocess.Process | None = None
        self.ready = self.killed = False

    async def start(self) -> None:
        if self.process and self.process.returncode is None:
            return
        environment = {name: value for name, value in os.environ.items() if name != TOKEN_VARIABLE}
        self.process = await asyncio.create_subprocess_exec(
            *(sys.executable, "-P", "-m", "shaftopt.service.worker", *map(str, self.limits)),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            env=environment | _ONE_THREAD | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            process_group=0,  # Ctrl-C is for the server alone
        )
        self.ready = self.killed = False

    async def perform(self, job: Job, seconds: float) -> Reply:
        await self.start()
        if not self.ready:
            await asyncio.wait_for(self._receive(), _START_SECONDS)
            self.ready = True
        assert self.process and self.process.stdin
        self.process.stdin.write(framed(job))
        return await asyncio.wait_for(self._receive(), seconds)

    async def _receive(self) -> Reply:
        assert self.process and self.process.stdout
        pipe = self.process.stdout
        return pickle.loads(await pipe.readexactly(*LENGTH.unpack(await pipe.readexactly(LENGTH.size))))

    def kill(self) -> None:
        # Only once: a second kill would reap the process behind asyncio's back.
        if self.process and not self.killed:
            self.killed = True
            with contextlib.suppress(ProcessLookupError):
                self.process.kill()

    async def stop(self) -> None:
        self.kill()
        process, self.process = self.process, None
        if process and process.stdout:
            await process.stdout.read()  # an unread pipe would keep the wait from ending
            await process.wait()


class Pool:
    """A fixed number of workers, started as they are needed, and a bounded queue before them."""

    def __init__(self, size: int, settings: Settings, niceness: int = 0) -> None:
        self.settings = settings
        self.workers = [Worker(settings, niceness) for _ in range(size)]
        self.idle = deque(self.workers)  # the warmest at the right
        self.places = asyncio.Semaphore(size)
        self.present = 0
        self.closed = False

    async def open(self) -> None:
        for worker in self.workers[-_KEPT_WARM:]:
            await worker.start()

    def abort(self) -> None:
        """Ends every solve at once, so that the requests in hand can be answered and the server can stop."""
        self.closed = True
        for worker in self.workers:
            worker.kill()

    async def close(self) -> None:
        self.abort()
        await asyncio.gather(*(worker.stop() for worker in self.idle))

    async def run(self, job: Job, client_left: asyncio.Future[None]) -> Reply:
        if self.present >= len(self.workers) + self.settings.most_waiting:
            return BUSY
        self.present += 1
        try:
            try:
                async with asyncio.timeout(self.settings.time_limit):
                    await self.places.acquire()
            except TimeoutError:
                return BUSY
            try:
                return STOPPED if self.closed or client_left.done() else await self._run(job, client_left)
            finally:
                self.places.release()
        finally:
            self.present -= 1

    async def _run(self, job: Job, client_left: asyncio.Future[None]) -> Reply:
        worker, seconds, reusable = self.idle.pop(), self.settings.time_limit, False
        solving = asyncio.ensure_future(worker.perform(job, seconds))
        try:
            await asyncio.wait((solving, client_left), return_when=asyncio.FIRST_COMPLETED)
            if not solving.done():
                await asyncio.wait((solving,), timeout=_GRACE_SECONDS)
            if not solving.done():
                return STOPPED
            reply = solving.result()
            reusable = reply != OUT_OF_MEMORY
            return reply
        except (TimeoutError, asyncio.IncompleteReadError) as error:
            if self.closed:
                return STOPPED
            if not worker.ready:
                return refusal(500, "service", "a worker process could not start. The server's log has the cause.")
            if isinstance(error, asyncio.IncompleteReadError):
                return OUT_OF_MEMORY  # compiled code that is refused memory ends its process
            problem = f"the solve was stopped at the service's time limit of {seconds:g} s."
            return refusal(422, "body", f"{problem} Take fewer values, or use the command line.")
        finally:
            if reusable:
                self.idle.append(worker)
            else:
                await self._replace(worker, solving)

    async def _replace(self, worker: Worker, solving: asyncio.Future[Reply]) -> None:
        try:
            worker.kill()
            solving.cancel()
            await asyncio.gather(solving, return_exceptions=True)
            await worker.stop()
            if not self.closed:
                await worker.start()
        finally:
            # Behind the workers that are warm, and before those that were never started.
            self.idle.insert(sum(one.process is None for one in self.idle), worker)
