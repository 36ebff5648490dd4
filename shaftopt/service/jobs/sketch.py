"""What the page draws of one design."""

from typing import Any

from shaftopt.solving import Answer


def of_design(answer: Answer, row: int) -> dict[str, Any] | None:
    return None
