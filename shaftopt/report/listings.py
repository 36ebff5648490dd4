"""The tables of what a shaft stands on and carries, for the terminal and the report alike."""

from typing import NamedTuple

from shaftopt.solving import Answer

_STATION = (
    *("rotation", "reaction", "bearing_force", "bending_moment", "lateral_deflection", "slope"),
    *("fatigue_factor", "damage"),
)
_REACTION = ("bearing_force_y", "bearing_force_z", "bearing_thrust", "bearing_moment_y", "bearing_moment_z")
_BEARING = (
    *("bearing", "bore", "outside_diameter", "width", "dynamic_rating"),
    *("equivalent_load", "bearing_life", "static_factor"),
)
_WHEEL = (
    "tangential_force",
    *(f"{word}_force{wheel}" for wheel in ("", 1, 2) for word in ("radial", "thrust")),
    "pull",
)


class Listing(NamedTuple):
    """A line for each owner, and a column for each word. A table with no owner is left out."""

    title: str
    owner: str
    owners: list[str]
    words: tuple[str, ...]


def of_stations(answer: Answer, brief: bool = False) -> list[Listing]:
    """`brief` leaves out the reactions in each plane where bearings are only named and take no thrust."""
    if answer.study is None:
        return []
    stations = answer.study.driveline.stations
    detailed = not brief or "support" in answer.study.raw or "bearing_thrust" in answer.columns

    def having(word: str) -> list[str]:
        return [station for station in stations if answer.column(station, word)]

    held = having("bearing_force")
    reactions = "Reactions on the shaft" + ", each at its own worst load" * bool(answer.study.service)
    return [
        Listing("Stations", "Station", list(stations) if len(stations) > 2 or (held and detailed) else [], _STATION),
        Listing(reactions, "Support", held if detailed else [], _REACTION),
        Listing("Bearings", "Support", having("bearing"), _BEARING),
        Listing("Keys", "Keyseat", having("key_width"), ("key_width", "key_height", "key_length")),
    ]


def of_wheels(answer: Answer) -> list[Listing]:
    def having(word: str) -> list[str]:
        return [name.removesuffix(f".{word}") for name in answer.columns if name.endswith(f".{word}")]

    sized = [name for name in having("inertia") if answer.column(name, "thickness")]
    return [
        Listing("Wheels", "Wheel", having("tangential_force"), _WHEEL),
        Listing("Disks", "Disk", sized, ("diameter", "bore", "thickness", "mass", "inertia")),
    ]
