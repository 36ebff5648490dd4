"""A worker process: jobs come in on standard input, and replies leave on standard output."""

import contextlib
import os
import pickle
import queue
import signal
import sys
import threading
import traceback
from typing import BinaryIO

from shaftopt.inputs.errors import InputError
from shaftopt.service.messages import LENGTH, Job, Reply, framed, refusal

OUT_OF_MEMORY = refusal(
    422, "body", "this needs more memory than the service allows. Take fewer values, or use the command line."
)
_SPARE_SECONDS = 30


def main(memory_bytes: int, reply_bytes: int, seconds: int, niceness: int) -> None:
    # Whatever a library prints must stay out of the replies.
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    _confine(memory_bytes, niceness)
    _warm_up()
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(os.fdopen(os.dup(0), "rb"), jobs), daemon=True).start()
    reply = Reply(b"ready")
    while True:
        replies.write(framed(reply))
        replies.flush()
        _die_in(0)
        job = jobs.get()
        _die_in(seconds + _SPARE_SECONDS)
        reply = reply_to(job, reply_bytes)


def reply_to(job: Job, most_bytes: int) -> Reply:
    from shaftopt.service.tasks import perform

    try:
        reply = perform(job)
    except InputError as error:
        return refusal(422, error.place or "body", error.problem)
    except MemoryError:
        return OUT_OF_MEMORY
    except Exception:
        traceback.print_exc()
        return refusal(500, "service", "shaftopt failed on this request. The server's log has the cause.")
    if len(reply.content) > most_bytes:
        problem = f"the answer is larger than {most_bytes / 1e6:g} MB. Ask for CSV, or take fewer values."
        return refusal(422, "output", problem)
    return reply


def _listen(source: BinaryIO, jobs: "queue.SimpleQueue[Job]") -> None:
    """The pipe closes when the server ends, however it ends, and the worker ends with it."""
    try:
        while header := source.read(LENGTH.size):
            jobs.put(pickle.loads(source.read(*LENGTH.unpack(header))))
    finally:
        os._exit(0)


def _confine(memory_bytes: int, niceness: int) -> None:
    if sys.platform != "win32":
        import resource

        os.nice(niceness)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # a lower limit is in force already, or macOS declines
            resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))


def _die_in(seconds: int) -> None:
    """For when the server is gone and compiled code keeps `_listen` from running."""
    if sys.platform != "win32":
        signal.alarm(seconds)


def _warm_up() -> None:
    """Loads the engine, the units and the usual catalogs before the first request needs them."""
    reply_to(Job("size", b'{"power": "1 kW", "speed": "100 rpm", "material": "1045"}'), sys.maxsize)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
