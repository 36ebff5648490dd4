"""The bending of every line, and the worst of each result over the whole study."""

from collections.abc import Sequence

from shaftopt.inputs import listed
from shaftopt.mechanics.bending.beam import STANDARD_GRAVITY
from shaftopt.study.driveline import Bearing
from shaftopt.study.language.couplings import Bent, Site
from shaftopt.study.language.glossary import COMBINED_SHEAR_STRESS, SHEAR_STRESS, VON_MISES_STRESS
from shaftopt.study.parts import Member, names_of
from shaftopt.study.rotating.bending.deflections import LATERAL_DEFLECTION, SLOPE, add_deflections
from shaftopt.study.rotating.bending.forces import BENDING_MOMENT
from shaftopt.study.rotating.bending.moments import SHEAR_FORCE, SPAN, add_moments, moment_at, need
from shaftopt.study.rotating.bending.reactions import net_loads
from shaftopt.study.rotating.bending.stocky import remark_if_stocky
from shaftopt.study.rotating.bending.stresses import SURFACE, add_combined, add_stresses
from shaftopt.study.rotating.lines import PLANES, Line
from shaftopt.study.rotating.rotor import NEEDS_BEARINGS, Analysis, Rotor
from shaftopt.study.rotating.segments import SEGMENT

_COMBINED = (VON_MISES_STRESS, COMBINED_SHEAR_STRESS)
_NEEDS_CLAMP = "it needs a [[support]] with clamped = true or a tilt_stiffness."


def _add_bending(rotor: Rotor) -> None:
    draft, model, lines = rotor.study.draft, rotor.study.model, rotor.lines
    if not lines and not rotor.study.names(VON_MISES_STRESS.word):
        return
    for line in lines:
        if line.shears:
            need(line, Member.shear_modulus, "shear_deformation is to count")
        add_moments(line)
        if line.bearings and not line.stated_moments:
            add_deflections(line)
        if line.bearings and not line.shears:
            remark_if_stocky(line)
        for shaft in line.shafts:
            add_stresses(shaft, line)
        if line.bearings and line.planes:
            draft.bent.append(_load_case(line))
    for part in rotor.parts:
        # A limit on the whole study's von Mises stress must hold for the parts that do not bend, too.
        if VON_MISES_STRESS.of(part) not in model:
            add_combined(part, model.number(0))
    parts, bearings = [part.name for part in rotor.parts], [station for line in lines for station in line.bearings]
    owners = dict.fromkeys((BENDING_MOMENT, *_COMBINED, LATERAL_DEFLECTION, SHEAR_FORCE), parts)
    stated = any(line.stated_moments for line in lines)
    for result, names in (owners | {SLOPE: bearings, Bearing.force: bearings}).items():
        if keys := model.defined(map(result.of, names)):
            model.largest(draft.whole(result) if result == SHEAR_FORCE else result.of(), keys)
        elif stated:
            model.absent[result.of()] = "a stated bending_moment does not give it. Give the forces and the bearings."
    for result in (Bearing.thrust, Bearing.moment):
        if keys := model.defined(map(result.of, bearings)):
            model.largest(draft.whole(result), keys)
    if any(line.planes for line in lines):
        weight = "along −y" if any(line.weighed for line in lines) else "nothing unless self_weight = true"
        draft.note(f"{_assumed(lines)} Shafts and disks weigh {weight}.")
    elif bearings and not stated:
        draft.note("No force acts across the shaft, and these results leave out its weight, so they show no bending.")
    if any(line.tilt_held for line in lines):
        draft.note(
            "A support that resists tilt does so at one point, and takes no torque unless it is fixed. The study's "
            "slope is the largest at a support; each other station has its own."
        )


def _assumed(lines: Sequence[Line]) -> str:
    bearings = "Bearings are rigid and take no moment"
    if any(line.restraints for line in lines):
        bearings = "A support has no clearance, and yields or takes a moment only as given"
    if any(line.shears for line in lines):
        return f"{bearings}. Shear deformation counts, so a slope is the tilt of the cross-section."
    return f"{bearings}, and shear deformation is left out."


def _load_case(line: Line) -> Bent:
    sites: dict[str, Site] = {}
    for index, station in enumerate(line.stations):
        sites[SLOPE.of(station)] = Site("slope", index)
        sites[LATERAL_DEFLECTION.of(station)] = Site("deflection", index)
    bearings = dict(zip(map(Bearing.force.of, line.bearings), line.indices(line.bearings), strict=True))
    sites |= {key: Site("force", index) for key, index in bearings.items()}
    for index, shaft in enumerate(line.shafts):
        sites[moment_at(shaft, shaft.start)] = Site("moment", index)
        sites[moment_at(shaft, shaft.end)] = Site("moment", index + 1, before=True)
        sites[LATERAL_DEFLECTION.of(shaft)] = Site("deflection", index, along=True)
        if not shaft.section.tapered and shaft.rates is None:  # elsewhere the largest moment need not be the worst
            sites[BENDING_MOMENT.of(shaft)] = sites[SURFACE.of(shaft)] = Site("moment", index, along=True)
    forces, couples, per_length = map(list, zip(*(net_loads(line, plane) for plane in PLANES), strict=True))
    loads = [key for own in (*forces, *couples, *per_length) for key in own.values()]
    at_ends = [moment_at(shaft, at) for shaft in line.shafts for at in (shaft.start, shaft.end)]
    return Bent(
        segments=line.of_shafts(SEGMENT),
        bearings=line.indices(line.bearings),
        given=[*line.of_shafts(Member.length), *loads, *line.restraints.values()],
        restraints=line.restraints,
        forces=forces,
        couples=couples,
        per_length=per_length,
        gravity=-STANDARD_GRAVITY * line.weighed,
        spans=[tuple(span.of(shaft) for span in SPAN.values()) for shaft in line.shafts],
        resultants=[*dict.fromkeys(at_ends), *line.of_shafts(BENDING_MOMENT), *bearings],
        sites=sites,
    )


def note_gaps(rotor: Rotor) -> None:
    """Once the limits are read: the parts that nothing bends, and a stress limit that leaves bending out."""
    draft, lines = rotor.study.draft, rotor.lines
    bent = {shaft.name for line in lines if line.bearings or line.stated_moments for shaft in line.shafts}
    others = names_of(one for one in rotor.driveline.members if one.name not in bent and one in rotor.parts)
    if bent and others:
        draft.note(f"With no bearings, {listed(others)} is not checked for bending or critical speed.")
    limited = {check.key.quantity for check in draft.checks}
    loaded = any(line.planes or line.stated_moments or line.forces["x"] for line in lines)
    if loaded and SHEAR_STRESS in limited and limited.isdisjoint(_COMBINED):
        draft.note(
            "Warning: a limit on shear_stress, or an allowable_shear, holds for torsion alone. Limit "
            "combined_shear_stress or von_mises_stress to cover bending and thrust."
        )


BENDING = Analysis(
    _add_bending,
    {"bending": BENDING_MOMENT, "lateral deflection": LATERAL_DEFLECTION},
    dict.fromkeys((BENDING_MOMENT, LATERAL_DEFLECTION, SLOPE, SHEAR_FORCE), NEEDS_BEARINGS)
    | dict.fromkeys((Bearing.force, Bearing.force_y, Bearing.force_z), NEEDS_BEARINGS)
    | {Bearing.thrust: "only the bearing that takes an axial_force has it; thrust_bearing names that one."}
    | dict.fromkeys((Bearing.moment, Bearing.moment_y, Bearing.moment_z), _NEEDS_CLAMP)
    | dict.fromkeys(_COMBINED, f"{NEEDS_BEARINGS} Or limit shear_stress."),
)
