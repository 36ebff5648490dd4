"""Inside a worker process: its bounds, and one job into one reply."""

import contextlib
import math
import os
import signal
import sys
import traceback
from dataclasses import replace
from multiprocessing.connection import Connection

from shaftopt.inputs import InputError
from shaftopt.lifetime import end_with_parent
from shaftopt.service.messages import Job, Reply, refusal, slips_reply
from shaftopt.service.workers.progress import teller

OUT_OF_MEMORY = refusal(
    422, "body", "this needs more memory than the service allows. Take fewer values, or use the command line."
)
_SPARE_SECONDS = 90
_to_server: Connection | None = None


def prepare(memory_bytes: int, niceness: int, server_alive: Connection, to_server: Connection) -> None:
    global _to_server
    _to_server = to_server
    end_with_parent(server_alive)
    os.dup2(2, 1)  # whatever a library prints goes to the log
    if sys.platform != "win32":
        import resource

        os.nice(niceness)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):  # a lower limit is in force already, or macOS declines
            resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))


def warm_up() -> int:
    """Loads the engine, the units and the usual catalogs before the first request needs them."""
    reply_to(Job("size", b'{"power": "1 kW", "speed": "100 rpm", "material": "1045"}'), sys.maxsize, 600)
    return os.getpid()


def reply_to(job: Job, most_bytes: int, seconds: float = 60) -> Reply:
    from shaftopt.service.jobs.tasks import perform

    _die_in(math.ceil(seconds) + _SPARE_SECONDS)
    try:
        progress = teller(_to_server) if job.watch and _to_server else None
        reply = perform(replace(job, most_seconds=seconds, progress=progress))
    except InputError as error:
        return slips_reply(error)
    except MemoryError:
        return OUT_OF_MEMORY
    except Exception:
        traceback.print_exc()
        return refusal(500, "service", "shaftopt failed on this request. The server's log has the cause.")
    finally:
        _die_in(0)
    if len(reply.content) > most_bytes:
        problem = f"the answer is larger than {most_bytes / 1e6:g} MB. Ask for CSV, or take fewer values."
        return refusal(422, "output", problem)
    return reply


def _die_in(seconds: int) -> None:
    """For when the server is gone and compiled code keeps the worker from seeing it."""
    if sys.platform != "win32":
        signal.alarm(seconds)
