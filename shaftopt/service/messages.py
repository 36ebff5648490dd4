"""What passes between the server and its workers."""

import json
import math
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

from shaftopt.inputs import InputError

JSON = "application/json"
_SYNTAX_LINE = re.compile(r"(?:body|toml), line (\d+)")


@dataclass(frozen=True)
class Job:
    """The body is still bytes, so that even reading it counts against the worker's limits."""

    task: str
    body: bytes = b""
    is_json: bool = True
    output: str = "json"
    units: str | None = None
    cautions: str | None = None  # over the body's own
    default_cautions: str | None = None  # where neither the query nor the body has any
    row: int = 0
    columns: str | None = None
    title_fields: Mapping[str, str] = field(default_factory=dict)  # by query parameter
    advice: bool = False
    method: str = "auto"
    trials: int | None = None
    seed: int = 0
    time_limit: str | None = None  # as the request gives it
    watch: str | None = None  # the name under which the page asks for its progress
    shown: str | None = None  # the `watch` of the answer that this is a download of
    kept: bytes = b""  # that answer, which the server adds
    # The worker adds these.
    stem: str = "shaft"  # of the names of its downloads
    most_seconds: float = math.inf
    progress: Callable[[str, float], None] | None = None


@dataclass(frozen=True)
class Reply:
    content: bytes
    media_type: str = JSON
    file_name: str = ""
    status: int = 200
    kept: bytes = b""  # the answer itself, for the server to keep


def json_reply(data: Any, status: int = 200) -> Reply:
    return Reply(json.dumps(data, allow_nan=False).encode(), status=status)


def refusal(status: int, place: str, message: str) -> Reply:
    return json_reply({"place": place[:500], "message": message[:5000]}, status)


def out_of_time(seconds: float) -> Reply:
    problem = f"the solve was stopped at the service's time limit of {seconds:g} s."
    return refusal(422, "body", f"{problem} Take fewer values, or use the command line.")


def slips_reply(error: InputError) -> Reply:
    """The first slip in the form of every refusal, with its line and with any others."""

    def told(slip: InputError) -> dict[str, Any]:
        data = {"place": (slip.place or "body")[:500], "message": slip.problem[:5000]}
        in_place = _SYNTAX_LINE.fullmatch(slip.place)
        line = int(in_place[1]) if in_place else slip.line
        return data | ({"line": line} if line else {})

    return json_reply(told(error) | ({"others": list(map(told, error.others))} if error.others else {}), 422)
