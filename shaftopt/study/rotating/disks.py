"""Disks: the wheels, rotors and flywheels that a shaft carries."""

from shaftopt.graph import Key, Quantity, Term, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import INERTIA, MASS
from shaftopt.mechanics.bending.beam import STANDARD_GRAVITY
from shaftopt.mechanics.elements import disks
from shaftopt.study.language import NOT_NEGATIVE, Table, glossary
from shaftopt.study.parts import Body, Materials, Member, give_properties
from shaftopt.study.rotating.lines import Lines

CARRIED_MASS = Working("disk mass", MASS, "m", "Mass of the disks")  # at a station
_INERTIA = Quantity("inertia", INERTIA, "I", "Moment of inertia")
_SIZE_KEYS = ("diameter", "thickness", "bore", "material")


class Disk(Body):
    """Given by its mass and its inertia, or by its size."""

    fields = ("name", "at", "from", "mass", "inertia", *_SIZE_KEYS)
    mass: Key | None
    inertia: Key | None

    def __init__(self, table: Table, lines: Lines, materials: Materials) -> None:
        super().__init__(table)
        self.station = station = lines.driveline.locate(table)
        line = lines.on_bearings(station)
        if "mass" in table or "inertia" in table:
            reason = "cannot be given with mass or inertia, which follow from a disk's size. Keep one or the other."
            table.refuse(_SIZE_KEYS, reason)
            if line is None and "inertia" not in table:
                reason = f"counts only on a shaft with bearings, and none through {station} has any. Remove it."
                table.refuse(["mass"], reason)
            self.mass = table.value(glossary.MASS, NOT_NEGATIVE) if "mass" in table else None
            self.inertia = table.value(_INERTIA, NOT_NEGATIVE) if "inertia" in table else None
        elif any(key in table for key in _SIZE_KEYS):
            self._read_size(materials)
        else:
            problem = "give its diameter and thickness; or its mass, for the critical speed, its inertia, for torsion"
            raise InputError(table.place, f"{problem}, or both.")
        if line and not self.mass and not line.is_still(station):
            self.draft.note(f"Warning: {self.name} has no mass, so the critical_speed leaves it out and is too high.")
        if line and self.mass and line.weighed:
            line.push("y", station, Term(-STANDARD_GRAVITY, self.mass))
        if self.mass and line is None:
            self.draft.note(f"With no bearings, the mass of {self.name} has no effect; only its inertia counts.")
        elif self.mass:
            self.draft.note("A disk is a point at its station, and its mass is no part of the study's mass.")

    def _read_size(self, materials: Materials) -> None:
        table, model = self.table, self.model
        diameter, thickness = table.value(glossary.DIAMETER), table.value(glossary.THICKNESS)
        bore = table.value(Member.bore, NOT_NEGATIVE, default=0)
        if "bore" in table:
            self.draft.require_below(bore, diameter, table.at("bore"), "the bore must be smaller than the diameter.")
        give_properties(self, materials.of(table))
        if self.density not in model:
            problem = "its mass needs a density. Give it a material with one, or give one at the top of the study."
            raise InputError(table.at("material"), problem)
        self.mass = model.add(glossary.MASS.of(self), disks.disk_mass, self.density, diameter, bore, thickness)
        self.inertia = model.add(_INERTIA.of(self), disks.disk_inertia, self.mass, diameter, bore)
        form = "plain disk" if "bore" in table else "plain disk with no bore"
        made = "" if "material" in table else ", of the study's material"
        self.draft.note(f"{self.name} is a {form}{made}. Its own stress is not checked.")
