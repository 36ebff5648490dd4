"""Where the service listens, who may use it, and how much one request may take."""

import ipaddress
import re
from dataclasses import dataclass, field

from shaftopt.inputs import InputError, quoted

TOKEN_VARIABLE = "SHAFTOPT_TOKEN"
_TOKEN = re.compile(r"[!-~]{16,}")
_LONGEST_RUN = 86_400


@dataclass(frozen=True)
class Settings:
    host: str = "127.0.0.1"
    token: str = field(default="", repr=False)
    time_limit: float = 60  # seconds for one search, and for its wait in the queue
    upload_seconds: float = 60
    body_bytes: int = 20_000_000
    held_bytes: int = 200_000_000  # of all bodies at once
    kept_bytes: int = 250_000_000  # of all the answers that are kept for the page's downloads
    reply_bytes: int = 250_000_000
    memory_bytes: int = 3_000_000_000  # address space of one worker
    quick_workers: int = 2
    study_workers: int = 4
    most_waiting: int = 200  # for each kind of worker

    @property
    def job_seconds(self) -> float:
        """With time, after a search that was stopped, to check its best design and write the reply."""
        return self.time_limit + min(max(self.time_limit / 4, 3), 60)

    def __post_init__(self) -> None:
        if not self.token and not is_loopback(self.host):
            raise InputError(
                "host",
                f"other machines can reach {quoted(self.host)}, so it needs a token. "
                f"Set {TOKEN_VARIABLE} to a secret of at least 16 characters.",
            )
        if self.token and not _TOKEN.fullmatch(self.token):
            raise InputError(TOKEN_VARIABLE, "a token is at least 16 ASCII letters, digits or signs, with no spaces.")
        if not 0 < self.time_limit <= _LONGEST_RUN:
            raise InputError("time_limit", f"give a number of seconds above 0 and up to {_LONGEST_RUN:,}.")


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"
