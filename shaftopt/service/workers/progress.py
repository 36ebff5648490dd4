"""A worker tells the server how its search is going, for the page to ask."""

import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection

SECONDS_APART = 0.5


class Listener:
    """The server's end. It must listen while a job runs, or the pipe would fill and hold the worker up."""

    def __init__(self) -> None:
        self.pipe, self.far_end = Pipe(duplex=False)
        self.latest = ""

    def listen(self) -> None:
        with suppress(EOFError, OSError):
            while self.pipe.poll():
                self.latest = self.pipe.recv_bytes().decode(errors="replace")

    def close(self) -> None:
        self.pipe.close()
        self.far_end.close()


def teller(pipe: Connection) -> Callable[[str, float], None]:
    """The worker's end, for one job."""
    due = time.monotonic() + SECONDS_APART

    def tell(doing: str, fraction: float) -> None:
        nonlocal due
        if time.monotonic() >= due:
            due = time.monotonic() + SECONDS_APART
            # A message this short is written whole, so the server never waits for the rest of one.
            pipe.send_bytes(f"{doing}: {100 * fraction:.0f} %".encode()[:400])

    return tell
