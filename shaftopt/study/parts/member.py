"""A member: a part that carries torque from one station to another, and the values that it hands out."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs.quantities import kinds
from shaftopt.inputs.quantities.kinds import ANGLE, LENGTH, NUMBER
from shaftopt.study.language import glossary
from shaftopt.study.parts.part import Part


@dataclass(frozen=True)
class Section:
    """What a member needs to know of its section, besides its area, torsion constant and torsion modulus."""

    shape: str
    size: Key  # the ruling section, which sets a catalog material's strength
    envelope: Key | None = None  # the diameter that holds it
    bore: Key | None = None  # positive where it is hollow
    tapered: bool = False


class Ring(NamedTuple):
    """A round section, at one end of a shaft."""

    diameter: Key
    bore: Key
    wall: Key


class Member(Part):
    """A positive torque turns its end forward of its start. It has only those dimensions that its shape has."""

    start: str
    end: str
    section: Section
    rates: tuple[Key, Key] | None = None  # the torque per length at its start and its end
    holes: tuple[Key, ...] = ()  # the diameters of its cross holes
    necks: tuple[Key, ...] = ()  # the plastic moduli at its grooves and holes
    cut_from: "Member | None" = None
    cut_into: "Sequence[Member]" = ()
    fractions: tuple[Key, ...] = ()  # of a piece: how far along the whole it starts and ends

    length = glossary.LENGTH
    diameter = glossary.DIAMETER
    outer_diameter = glossary.OUTER_DIAMETER
    thickness = glossary.THICKNESS
    bore = Quantity("bore", LENGTH, "d", "Bore")
    wall = Quantity("wall", LENGTH, "t", "Wall")
    bore_ratio = Quantity("bore_ratio", NUMBER, "c", "Bore ratio")
    end_diameter = Quantity("end_diameter", LENGTH, "D_end", "Diameter at the end")
    end_bore = Quantity("end_bore", LENGTH, "d_end", "Bore at the end")
    end_wall = Quantity("end_wall", LENGTH, "t_end", "Wall at the end")
    width = Quantity("width", LENGTH, "b", "Width")
    height = Quantity("height", LENGTH, "h", "Height")
    corner_radius = Quantity("corner_radius", LENGTH, "r_c", "Corner radius")
    enclosed_area = Quantity("enclosed_area", kinds.AREA, "A_m", "Area within the mid-line")
    section_name = Quantity("section", kinds.TEXT)
    stock = Working("stock", kinds.TEXT)  # its row of the catalog
    size = Working("size", LENGTH)
    torsion_constant = Quantity("torsion_constant", kinds.SECOND_MOMENT, "J", "Torsion constant")
    torsion_modulus = Quantity("torsion_modulus", kinds.VOLUME, "Z", "Section modulus in torsion")
    profile = Working("profile", NUMBER)  # a Prism or a Taper
    compliance = Working("compliance", kinds.COMPLIANCE, "c", "Rotation per torque", inline=True)
    stiffness = glossary.STIFFNESS

    speed = glossary.SPEED
    twist = glossary.TWIST
    twist_rate = glossary.TWIST_RATE
    alternating_torque = glossary.ALTERNATING_TORQUE
    buckling_torque = Quantity("buckling_torque", kinds.TORQUE, "T_cr", "Buckling torque", "min")
    buckling_factor = glossary.BUCKLING_FACTOR
    loading = Working("loading", NUMBER)  # its torque along it, as a Loading
    lowest = Working("lowest", ANGLE, "ψ_low", "Lowest rotation within the part")
    highest = Working("highest", ANGLE, "ψ_high", "Highest rotation within the part")

    @property
    def whole(self) -> "Member":
        """A place by distance cuts a shaft into pieces, each of which is a member."""
        return self.cut_from or self

    @property
    def pieces(self) -> "Sequence[Member]":
        return self.cut_into or [self]

    def ring(self, far_end: bool = False) -> Ring:
        """Only a taper has a ring of its own at its far end."""
        if far_end:
            return Ring(self.end_diameter, self.end_bore, self.end_wall)
        return Ring(self.diameter, self.bore, self.wall)


def at_fraction(start: Array, end: Array, fraction: Array) -> Array:
    return start + (end - start) * fraction


def end_to_end(shafts: Sequence[Member]) -> list[Member]:
    """In order along their line; empty where they do not form one."""
    starts, ends = {shaft.start: shaft for shaft in shafts}, {shaft.end for shaft in shafts}
    chain = [shaft for shaft in shafts if shaft.start not in ends]
    if len(chain) != 1 or not len(starts) == len(ends) == len(shafts):
        return []
    while chain[-1].end in starts:
        chain.append(starts[chain[-1].end])
    return chain if len(chain) == len(shafts) else []
