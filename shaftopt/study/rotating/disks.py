"""Disks: the wheels, rotors and flywheels that a shaft carries."""

from shaftopt.graph import Quantity, Term, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import INERTIA, MASS
from shaftopt.mechanics.bending.beam import STANDARD_GRAVITY
from shaftopt.study.language import NOT_NEGATIVE, Item, Table, glossary
from shaftopt.study.rotating.lines import Lines

CARRIED_MASS = Working("disk mass", MASS, "m", "Mass of the disks")  # at a station
_INERTIA = Quantity("inertia", INERTIA, "I", "Moment of inertia")


class Disk(Item):
    fields = ("name", "at", "from", "mass", "inertia")

    def __init__(self, table: Table, lines: Lines) -> None:
        super().__init__(table)
        self.station = station = lines.driveline.locate(table)
        if "mass" not in table and "inertia" not in table:
            raise InputError(table.place, "give its mass, for the critical speed; its inertia, for torsion; or both.")
        line = lines.on_bearings(station)
        if line is None and "inertia" not in table:
            reason = f"counts only on a shaft with bearings, and none through {station} has any. Remove it."
            table.refuse(["mass"], reason)
        self.mass = table.value(glossary.MASS, NOT_NEGATIVE) if "mass" in table else None
        self.inertia = table.value(_INERTIA, NOT_NEGATIVE) if "inertia" in table else None
        if line and not self.mass and station not in line.bearings:
            self.draft.note(f"Warning: {self.name} has no mass, so the critical_speed leaves it out and is too high.")
        if line and self.mass and line.weighed:
            line.push("y", station, Term(-STANDARD_GRAVITY, self.mass))
        if self.mass and line is None:
            self.draft.note(f"With no bearings, the mass of {self.name} has no effect; only its inertia counts.")
        elif self.mass:
            self.draft.note("A disk is a point at its station, and its mass is no part of the study's mass.")
