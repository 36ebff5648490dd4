"""Adds the rotating-shaft checks that a study calls for, and says which it leaves out."""

from collections.abc import Sequence

from shaftopt.inputs.errors import InputError
from shaftopt.mechanics.network import Forest
from shaftopt.study.draft import Draft
from shaftopt.study.layout import Layout
from shaftopt.study.loads import Load
from shaftopt.study.model import Model
from shaftopt.study.parts import Part
from shaftopt.study.rotating import forces
from shaftopt.study.rotating.alternating import add_alternating_torques
from shaftopt.study.rotating.deflections import add_deflections
from shaftopt.study.rotating.disks import read_disks
from shaftopt.study.rotating.fatigue import add_fatigue
from shaftopt.study.rotating.lines import Line, Lines
from shaftopt.study.rotating.moments import add_moments, add_segment
from shaftopt.study.rotating.running import refuse_idle_speeds, running_speeds
from shaftopt.study.rotating.stresses import add_pure_shear, add_stresses
from shaftopt.study.rotating.torsional import add_torsional_frequency
from shaftopt.study.rotating.wheels import add_wheel_forces
from shaftopt.study.rotating.whirl import add_critical_speeds
from shaftopt.study.tables import Table
from shaftopt.study.totals import listed

_CHECKS = {
    "bending": "bending_moment",
    "lateral deflection": "lateral_deflection",
    "fatigue": "fatigue_factor",
    "critical speed": "critical_speed",
    "torsional vibration": "torsional_frequency",
}
_NEVER = "bearing life, press fits and wear"


def add_rotating(
    study: Table, layout: Layout, loads: Sequence[Load], parts: Sequence[Part], forest: Forest
) -> list[Line]:
    """Comes after torsion, whose `forest` it shares, and before the safety factors and the totals."""
    draft = study.draft
    lines = Lines(study, layout)
    for load in loads:
        forces.refuse_idle_fields(load)
        forces.add_forces(load, lines)
    add_alternating_torques(layout, loads, forest)
    add_wheel_forces(loads, lines)
    disks = read_disks(study, lines)
    forces.refuse_mixed_moments(loads, lines)
    forces.add_thrust(study, lines)
    refuse_idle_speeds(layout, loads, {*layout.bearings, *(disk.station for disk in disks)})

    shafts = [member for member in layout.members if member.section.shape == "round"]
    for shaft in shafts:
        if shaft.name in layout.stations and (lines.all or {"fatigue", "notch"} & set(study.raw)):
            problem = f"{shaft.name} is the name of a station too, so their results would clash. Give it another name."
            raise InputError(shaft.table.place, problem)
        add_segment(shaft)
    if lines.all or study.names("von_mises_stress"):
        _add_bending(draft, lines.all, parts)
    add_fatigue(study, lines, shafts, parts, loads)
    running = running_speeds(layout, loads)
    if borne := [line for line in lines.all if line.bearings]:
        add_critical_speeds(draft, borne, disks, running)
    add_torsional_frequency(layout, loads, disks, running, study.names("torsional_frequency"))
    draft.later.append(lambda: _note_scope(draft, layout, lines.all))
    return lines.all


def _add_bending(draft: Draft, lines: Sequence[Line], parts: Sequence[Part]) -> None:
    model = draft.model
    for line in lines:
        add_moments(line)
        if line.bearings and not line.stated_moments:
            add_deflections(line)
        for shaft in line.shafts:
            add_stresses(shaft, line)
    for part in parts:
        if f"{part.name}.von_mises_stress" not in model.nodes:
            add_pure_shear(part)
    names, bearings = [part.name for part in parts], [station for line in lines for station in line.bearings]
    for result in ("bending_moment", "von_mises_stress", "combined_shear_stress", "lateral_deflection"):
        _add_largest(model, result, names)
    for result in ("slope", "bearing_force"):
        _add_largest(model, result, bearings)
    if any(line.stated_moments for line in lines):
        for result in {"lateral_deflection", "slope", "bearing_force"} - model.nodes.keys():
            model.absent[result] = "a stated bending_moment does not give it. Give the forces and the bearings."
    if any(line.planes for line in lines):
        weight = "Shafts and disks weigh along −y." if any(line.weighed for line in lines) else ""
        draft.note(
            "Bearings are rigid and take no moment, and shear deformation is left out. "
            + (weight or "Shafts and disks weigh nothing unless self_weight = true.")
        )
    elif bearings and not any(line.stated_moments for line in lines):
        draft.note("No force acts across the shaft and its weight is left out, so nothing bends it.")


def _add_largest(model: Model, result: str, owners: Sequence[str]) -> None:
    if keys := [key for owner in owners if (key := f"{owner}.{result}") in model.nodes]:
        model.largest(result, model.nodes[keys[0]].kind, keys)


def _note_scope(draft: Draft, layout: Layout, lines: Sequence[Line]) -> None:
    model = draft.model
    missing = [words for words, result in _CHECKS.items() if result not in model.nodes]
    found = ["torsion", *(words for words, result in _CHECKS.items() if model.has(result))]
    draft.note(f"The results are elastic, and cover {', '.join(found)}. Not checked: {', '.join([*missing, _NEVER])}.")
    for words, result in _CHECKS.items():
        if result in model.nodes and (lacking := model.lacks(result)):
            subject = f"Warning: {words}" if result == "fatigue_factor" else words.capitalize()
            draft.note(f"{subject} is not checked: {model.absent.get(lacking[0], 'data is missing.')}")
    bent = {shaft.name for line in lines if line.bearings or line.stated_moments for shaft in line.shafts}
    if bent and (rest := [one.name for one in layout.members if one.name not in bent]):
        draft.note(f"With no bearings, {listed(rest)} is not checked for bending or critical speed.")
    limited = {check.name.rpartition(".")[2] for check in draft.checks}
    loaded = any(line.planes or line.stated_moments or line.forces["x"] for line in lines)
    if loaded and "shear_stress" in limited and limited.isdisjoint(("von_mises_stress", "combined_shear_stress")):
        draft.note(
            "Warning: a limit on shear_stress, or an allowable_shear, holds for torsion alone. Limit "
            "combined_shear_stress or von_mises_stress to cover bending and thrust."
        )
