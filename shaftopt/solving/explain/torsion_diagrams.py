"""What happens along each shaft line of one design, sampled for drawing."""

from dataclasses import dataclass

import numpy as np

from shaftopt.mechanics.torsion import members, sections
from shaftopt.solving.design import Design
from shaftopt.study.language.glossary import ROTATION, VON_MISES_STRESS
from shaftopt.study.parts import Member

_SAMPLES = 61
_COUPLING_SHARE = 0.15


@dataclass(frozen=True)
class Stretch:
    """One member. The arrays run from its start to its end, and are NaN where a value is not known."""

    member: Member
    x: np.ndarray
    outside: np.ndarray  # its height, seen from the side
    inside: np.ndarray
    torque: np.ndarray
    shear_stress: np.ndarray
    rotation: np.ndarray
    allowed_shear: float  # by the tightest of its limits on shear stress and on yield


@dataclass(frozen=True)
class DrawnLine:
    """Members joined with no gear between them. A wheel with no shaft is a line of one station."""

    stations: dict[str, float]
    stretches: list[Stretch]


def shaft_lines(design: Design) -> list[DrawnLine]:
    driveline = design.study.driveline
    forest = driveline.lines()
    lines = []
    for root in forest.floating:
        line = [member for member in driveline.members if forest.roots[member.start] == root]
        stations = _positions(design, line, root)
        with np.errstate(all="ignore"):
            lines.append(DrawnLine(stations, [_stretch(design, member, stations) for member in line]))
    return _in_train_order(design, lines)


def plate_stresses(design: Design, plate: Member) -> tuple[np.ndarray, np.ndarray]:
    """Radii from the bore to the rim, and the shear stress at each."""
    diameters = np.geomspace(design.value(plate.bore), design.value(plate.diameter), _SAMPLES)
    moduli = sections.plate_modulus(diameters, design.value(plate.thickness))
    return diameters / 2, abs(design.value(plate.torque)) / moduli


def _in_train_order(design: Design, lines: list[DrawnLine]) -> list[DrawnLine]:
    """A wheel with no shaft goes next to the line that it meshes with."""
    ordered = [line for line in lines if line.stretches]
    for wheel in (line for line in lines if not line.stretches):
        place = len(ordered)
        for gear in design.study.driveline.gears:
            for index, line in enumerate(ordered):
                if {gear.start, gear.end} & wheel.stations.keys():
                    for station in {gear.start, gear.end} & line.stations.keys():
                        place = index + (line.stations[station] > 0 or not line.stretches)
        ordered.insert(place, wheel)
    return ordered


def _length(design: Design, member: Member) -> float:
    """A coupling has none, and is given room for its symbol."""
    if member.kind == "coupling":
        shafts = [one for one in design.study.driveline.members if one.kind == "shaft"]
        return _COUPLING_SHARE * sum(design.value(shaft.length) for shaft in shafts)
    return design.value(member.thickness if member.kind == "plate" else member.length)


def _positions(design: Design, line: list[Member], root: str) -> dict[str, float]:
    """A chain is laid out straight whichever way its members point, so a folded shaft is drawn unfolded."""
    neighbours: dict[str, dict[str, Member]] = {root: {}}
    for member in line:
        neighbours.setdefault(member.start, {}).setdefault(member.end, member)
        neighbours.setdefault(member.end, {}).setdefault(member.start, member)
    ends = [station for station, near in neighbours.items() if len(near) == 1]
    chain = len(ends) == 2 and all(len(near) <= 2 for near in neighbours.values())
    waiting = [min(ends, key=lambda end: not any(member.start == end for member in line)) if chain else root]
    positions = {waiting[0]: 0.0}
    for station in waiting:
        for other, member in neighbours[station].items():
            if other not in positions:
                sense = 1 if chain or member.start == station else -1
                positions[other] = positions[station] + sense * _length(design, member)
                waiting.append(other)
    first = min(positions.values())
    return {station: x - first for station, x in sorted(positions.items(), key=lambda pair: pair[1])}


def _stretch(design: Design, member: Member, stations: dict[str, float]) -> Stretch:
    at = np.linspace(0, 1, _SAMPLES if member.rates or member.section.tapered else 2)
    start = design.get(ROTATION.of(member.start))
    torque, stress = design.get(member.torque), design.get(member.shear_stress)
    rotation = start + at * (design.get(ROTATION.of(member.end)) - start)
    if len(at) > 2:
        profile, length = design.raw(member.profile), _length(design, member)
        loading = design.raw(member.loading) if member.loading in design.model else members.Loading(length, torque)
        torque = loading.torque_at(at)
        stress = np.abs(torque) / profile.modulus_at(at)
        rotation = start + members.rotation_at(profile, loading, design.get(member.shear_modulus), at)
    x = stations[member.start] + at * (stations[member.end] - stations[member.start])
    outside, inside = _heights(design, member, at)
    along = (np.broadcast_to(values, at.shape) for values in (outside, inside, torque, stress, rotation))
    return Stretch(member, x, *along, _allowed_shear(design, member))  # type: ignore[call-arg, arg-type]


def _heights(design: Design, member: Member, at: np.ndarray) -> tuple[np.ndarray | float, np.ndarray | float]:
    shape = member.section.shape
    if shape == "coupling":
        return 0.0, 0.0
    if member.section.tapered:
        taper = design.raw(member.profile)
        return taper.diameter_at(at), taper.bore_at(at)
    if shape in ("round", "plate"):
        return design.value(member.diameter), design.value(member.bore)
    if shape == "thin_walled":
        # Its outline is not known, so a square of the same area stands in.
        side, wall = np.sqrt(design.value(member.enclosed_area)), design.value(member.wall)
        return side + wall, side - wall
    height = design.get(member.height, design.get(member.width))
    return height, height - 2 * design.value(member.wall) if shape == "box" else 0.0


def _allowed_shear(design: Design, member: Member) -> float:
    at_yield = np.nan_to_num(design.get(member.shear_yield_strength)) or design.get(member.yield_strength) / np.sqrt(3)
    by_yield = np.divide(at_yield, design.bound("min", member.safety_factor))
    if design.get(VON_MISES_STRESS.of(member), 0) > np.sqrt(3) * design.get(member.shear_stress) * (1 + 1e-9):
        by_yield = np.nan  # bending takes a share of the strength
    return float(np.fmin(design.bound("max", member.shear_stress), by_yield))
