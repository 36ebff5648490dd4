"""The table of rotating-shaft checks. Puts the forces on their lines, adds each check, and says what is left out."""

from collections.abc import Mapping, Sequence

from shaftopt.graph import Key
from shaftopt.inputs import InputError
from shaftopt.mechanics.torsion.network import Forest
from shaftopt.study.driveline import Driveline
from shaftopt.study.duty.service import Service
from shaftopt.study.language import Table
from shaftopt.study.loads.load import Load
from shaftopt.study.loads.running import refuse_idle_speeds
from shaftopt.study.parts import Materials, Part
from shaftopt.study.rotating.bending import forces
from shaftopt.study.rotating.bending.analysis import BENDING, note_gaps
from shaftopt.study.rotating.bending.column import COLUMN
from shaftopt.study.rotating.bending.wheels import add_wheel_forces
from shaftopt.study.rotating.disks import Disk
from shaftopt.study.rotating.fatigue.analysis import FATIGUE
from shaftopt.study.rotating.lines import Line, Lines
from shaftopt.study.rotating.rolling.analysis import ROLLING
from shaftopt.study.rotating.rotor import Rotor
from shaftopt.study.rotating.segments import add_segment
from shaftopt.study.rotating.vibration.forced import FORCED_RESPONSE
from shaftopt.study.rotating.vibration.torsional import TORSIONAL_VIBRATION
from shaftopt.study.rotating.vibration.whirl import WHIRL
from shaftopt.study.torsion.alternating import add_alternating_torques

# Each may use the values of those before it.
ANALYSES = (FORCED_RESPONSE, BENDING, FATIGUE, COLUMN, ROLLING, WHIRL, TORSIONAL_VIBRATION)
_NEVER = "a press fit's grip and wear"


def add_rotating(
    study: Table,
    driveline: Driveline,
    loads: Sequence[Load],
    parts: Sequence[Part],
    forest: Forest,
    running: Mapping[str, Key],
    materials: Materials,
    service: Service | None,
) -> list[Line]:
    """Comes after torsion, whose `forest` it shares, and before the safety factors and the totals."""
    lines = Lines(study, driveline)
    for load in loads:
        forces.refuse_idle_fields(load)
        forces.add_forces(load, lines)
    add_alternating_torques(driveline, loads, forest)
    add_wheel_forces(loads, lines)
    disks = [Disk(table, lines, materials) for table in study.named("disk", Disk.fields)]
    forces.refuse_mixed_moments(loads, lines)
    forces.add_thrust(study, lines)
    refuse_idle_speeds(driveline, loads, {*driveline.bearings, *(disk.station for disk in disks)})

    shafts = [member for member in driveline.members if member.section.shape == "round"]
    for shaft in dict.fromkeys([*shafts, *(shaft for line in lines.all for shaft in line.shafts)]):
        if shaft.name in driveline.stations and (lines.all or service or {"fatigue", "notch"} & set(study.raw)):
            problem = f"{shaft.name} is the name of a station too, so their results would clash. Give it another name."
            raise InputError(shaft.table.place, problem)
        add_segment(shaft, study.flag("shear_deformation", False))
    parts = [part for part in parts if part.kind != "coupling"]  # which has no stress
    rotor = Rotor(study, driveline, parts, shafts, loads, lines.all, disks, running, service)
    for analysis in ANALYSES:
        analysis.add(rotor)
    study.draft.later += [lambda: _note_scope(study, bool(running)), lambda: note_gaps(rotor)]
    return lines.all


def needs_of(word: str) -> str:
    """What a study must give, to have the result of this word; "" if no check gives one."""
    return next((text for one in ANALYSES for result, text in one.needs.items() if result.word == word), "")


def _note_scope(study: Table, turns: bool) -> None:
    draft, model = study.draft, study.model
    topics = [(topic, result.of(), one.vital) for one in ANALYSES for topic, result in one.covers.items()]
    missing = [topic for topic, key, _ in topics if key not in model]
    if turns and draft.caution_modes["whirl"] != "off":  # that caution has a note of its own
        missing = [topic for topic in missing if topic != "critical speed"]
    found = ["torsion", *(topic for topic, key, _ in topics if model.has(key))]
    draft.note(f"The results are elastic, and cover {', '.join(found)}. Not checked: {', '.join([*missing, _NEVER])}.")
    for topic, key, vital in topics:
        if key in model and not model.has(key):
            subject = f"Warning: {topic}" if vital else topic.capitalize()
            draft.note(f"{subject} is not checked: {model.why_missing(key)}")
