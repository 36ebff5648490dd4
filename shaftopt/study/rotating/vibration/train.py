"""Stations that turn together, as the solvers of torsional vibration take them."""

from typing import Any

from shaftopt.graph import Array, Key, Working
from shaftopt.inputs.quantities.kinds import INERTIA, NUMBER
from shaftopt.mechanics.bending.segment import Segment
from shaftopt.mechanics.vibration.torsional_elements import Train
from shaftopt.mechanics.vibration.torsional_modes import RigidMesh, TorsionSegment, round_torsion_segments
from shaftopt.study.parts import Member, names_of
from shaftopt.study.rotating.rotor import Rotor
from shaftopt.study.rotating.segments import SEGMENT

_TRAIN = Working("train", NUMBER)


class TorsionalTrain:
    """`key` gives it as a `Train`, whose parts are `members` and whose meshes are `gears`."""

    def __init__(self, rotor: Rotor, root: str) -> None:
        driveline, trains = rotor.driveline, rotor.driveline.trains()
        self.stations = [station for station in driveline.stations if trains[station] == root]
        self.members = [member for member in driveline.members if member.start in self.stations]
        self.gears = [gear for gear in driveline.gears if gear.start in self.stations]
        self.disks = [disk for disk in rotor.disks if disk.station in self.stations]
        self.loads = [load for load in rotor.loads if load.station in self.stations]
        self.fixed = [station for station in driveline.fixed if station in self.stations]
        self.carried: dict[str, list[Key]] = {}
        for disk in self.disks:
            if disk.inertia:
                self.carried.setdefault(disk.station, []).append(disk.inertia)
        self.model, self.key = driveline.model, _TRAIN.of(root)
        if self.key not in self.model:
            self._add()

    @property
    def weightless(self) -> list[str]:
        """The shafts and plates whose own inertia is left out."""
        return names_of(one for one in self.members if one.kind != "coupling" and not has_inertia(one))

    def _add(self) -> None:
        count, stations, fixed = len(self.members), list(self.carried), self.fixed
        pairs = [(gear.start, gear.end) for gear in self.gears]

        def train(*values: Any) -> Train:
            supply = iter(values[count:])
            disks = {station: next(supply) for station in stations}
            return Train(values[:count], disks, [RigidMesh(*pair, next(supply)) for pair in pairs], fixed)

        inertia = Working("disk inertia", INERTIA)
        inertias = [self.model.total(inertia.of(station), keys) for station, keys in self.carried.items()]
        self.model.add(self.key, train, *map(_add_pieces, self.members), *inertias, *(one.gain for one in self.gears))


def has_inertia(member: Member) -> bool:
    return member.section.shape == "round" and member.density in member.model


def _add_pieces(member: Member) -> Key:
    def round_pieces(segment: Segment, shear_modulus: Array) -> list[TorsionSegment]:
        """The shaft's torsional stiffness and its own inertia."""
        return round_torsion_segments(*ends, segment, shear_modulus)

    def spring(stiffness: Array) -> list[TorsionSegment]:
        """The part as a spring with no inertia."""
        return [TorsionSegment(*ends, stiffness)]

    model, key, ends = member.model, member.working("pieces", NUMBER), (member.start, member.end)
    if member.section.shape == "round":
        return model.add(key, round_pieces, SEGMENT.of(member), member.shear_modulus)
    return model.add(key, spring, member.stiffness)
