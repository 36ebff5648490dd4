"""Disks: the wheels, rotors and flywheels that a shaft carries."""

from dataclasses import dataclass

from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import INERTIA, MASS
from shaftopt.mechanics.bending import STANDARD_GRAVITY
from shaftopt.study.model import Term
from shaftopt.study.rotating.lines import Lines
from shaftopt.study.tables import Table
from shaftopt.study.values import NOT_NEGATIVE

_KEYS = ("name", "at", "mass", "inertia")


@dataclass(frozen=True)
class Disk:
    name: str
    station: str
    mass: str  # a key, or ""
    inertia: str


def read_disks(study: Table, lines: Lines) -> list[Disk]:
    return [_disk(table, lines) for table in study.named("disk", _KEYS)]


def _disk(table: Table, lines: Lines) -> Disk:
    station = lines.layout.station(table.label("at"), table.at("at"))
    if "mass" not in table and "inertia" not in table:
        raise InputError(table.place, "give its mass, for the critical speed; its inertia, for torsion; or both.")
    line = lines.on_bearings(station)
    if line is None and "inertia" not in table:
        table.refuse(["mass"], f"counts only on a shaft with bearings, and none through {station} has any. Remove it.")
    mass, inertia = (
        table.value(key, kind, NOT_NEGATIVE) if key in table else ""
        for key, kind in (("mass", MASS), ("inertia", INERTIA))
    )
    if line and not mass and station not in line.bearings:
        table.draft.note(f"Warning: {table.name} has no mass, so the critical_speed leaves it out and is too high.")
    if line and mass and line.weighed:
        line.push("y", station, Term(-STANDARD_GRAVITY, mass))
    if mass and line is None:
        table.draft.note(f"With no bearings, the mass of {table.name} has no effect; only its inertia counts.")
    elif mass:
        table.draft.note("A disk is a point at its station, and its mass is no part of the study's mass.")
    return Disk(table.name, station, mass, inertia)
