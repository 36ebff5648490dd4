"""Takes a request's body, within bounds, and hands it to a worker."""

import asyncio
import codecs
from dataclasses import replace

from starlette.requests import ClientDisconnect, Request

from shaftopt.service.messages import Job, Reply, refusal
from shaftopt.service.settings import Settings
from shaftopt.service.workers.pool import BUSY, STOPPED, Pool
from shaftopt.service.workers.shown import GONE, Shown

_QUICK_TASKS = ("size", "curve", "front", "hollow", "layout")
_QUICK_OUTPUTS = ("json", "view", "sketch", "csv", "study")
_QUICK_BYTES = 100_000
_STUDY_NICENESS = 5


class Dispatcher:
    """Sizings have workers of their own and the higher priority, so no number of long studies can hold them up."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.quick = Pool(settings.quick_workers, settings)
        self.studies = Pool(settings.study_workers, settings, _STUDY_NICENESS)
        self.pools = (self.quick, self.studies)
        self.shown = Shown(settings.kept_bytes)
        self.held_bytes = 0

    async def handle(self, request: Request, task: str, options: dict[str, object]) -> Reply:
        body = bytearray()
        try:
            if refused := await self._receive(request, body):
                return refused
            is_json = "json" in request.headers.get("content-type", "").lower() or _starts_an_object(body)
            job = Job(task, bytes(body), is_json, **options)  # type: ignore[arg-type]
            return await self._run(request, job)
        finally:
            self.held_bytes -= len(body)

    async def _run(self, request: Request, job: Job) -> Reply:
        if job.shown:
            if (kept := self.shown.get(job.shown)) is None:
                return GONE
            job = replace(job, kept=kept)
        client_left = asyncio.ensure_future(_disconnection(request))
        try:
            reply = await (self.quick if _is_quick(job) else self.studies).run(job, client_left)
        finally:
            client_left.cancel()
        if reply.kept and job.watch:
            self.shown.keep(job.watch, reply.kept)
        return reply

    async def _receive(self, request: Request, body: bytearray) -> Reply | None:
        settings = self.settings
        try:
            async with asyncio.timeout(settings.upload_seconds):
                async for chunk in request.stream():
                    if len(body) + len(chunk) > settings.body_bytes:
                        problem = f"the request is larger than {settings.body_bytes / 1e6:g} MB."
                        return refusal(413, "body", f"{problem} Split it, or use the command line.")
                    if self.held_bytes + len(chunk) > settings.held_bytes and len(body) + len(chunk) > _QUICK_BYTES:
                        return BUSY
                    body += chunk
                    self.held_bytes += len(chunk)
        except TimeoutError:
            return refusal(408, "body", f"the request did not arrive within {settings.upload_seconds:g} s.")
        except ClientDisconnect:
            return STOPPED
        return None


def _starts_an_object(body: bytearray) -> bool:
    """`curl -d` calls its JSON a form."""
    return body[:1000].removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"{")


def _is_quick(job: Job) -> bool:
    return job.task in _QUICK_TASKS and job.output in _QUICK_OUTPUTS and len(job.body) <= _QUICK_BYTES


async def _disconnection(request: Request) -> None:
    while (await request.receive())["type"] != "http.disconnect":
        pass
