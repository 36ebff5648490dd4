"""How long a search may take."""

from datetime import timedelta

from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.quantities import kinds
from shaftopt.inputs.quantities.parsing import as_text, parse_quantity, split_quantity


def read_time_limit(value: object) -> float | None:
    """In seconds, which is also what a bare number counts. None is no limit."""
    if value is None:
        return None
    value = value.total_seconds() if isinstance(value, timedelta) else value
    numeral = split_quantity(str(value))
    is_bare = numeral is not None and not numeral.rest
    if numeral is None:
        raise InputError("time_limit", f'{quoted(value)} is not a time. Give seconds, or a time such as "2 min".')
    seconds = parse_quantity(f"{as_text(value)} s" if is_bare else value, kinds.TIME, "time_limit")
    if seconds <= 0:
        raise InputError("time_limit", f"{quoted(value)} leaves no time. Give one above 0, or none for no limit.")
    return seconds
