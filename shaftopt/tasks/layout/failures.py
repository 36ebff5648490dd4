"""What goes wrong with a layout, in the terms of its mounts."""

from collections.abc import Mapping
from typing import Any

from shaftopt.inputs import InputError


def placed(slip: InputError, places: Mapping[str, str], raw: Mapping[str, Any]) -> InputError:
    for own in sorted(places, key=len, reverse=True):
        if slip.place == own or slip.place.startswith((f"{own}.", f"{own}[")):
            return InputError(places[own] + slip.place.removeprefix(own), slip.problem)
    return InputError(slip.place, slip.problem)


def refuse_imbalance(writer: Any, space: Any) -> None:
    pass


def refuse_short_lives(writer: Any, space: Any, answer: Any) -> None:
    pass
