"""The steps of a sketch, its stations, and the supports and wheels that sit on them."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

import numpy as np

from shaftopt.graph import Key
from shaftopt.inputs import printable
from shaftopt.inputs.quantities.kinds import FORCE, LENGTH
from shaftopt.report.figures import amount, cell, figure
from shaftopt.solving import Design
from shaftopt.solving.answer import Seated
from shaftopt.solving.explain.axis import Axis
from shaftopt.study.driveline import Bearing
from shaftopt.study.language import Table
from shaftopt.study.language.glossary import REACTION
from shaftopt.study.parts import Member
from shaftopt.study.rotating.rolling.bearing import Rolling

_OF_A_BELT = ("tension_ratio", "wrap_angle", "pull_factor")


def steps(axis: Axis, is_layout: bool) -> list[dict[str, Any]]:
    """Each part, with its pieces joined again. In a layout, neighbours of one diameter are one step."""
    design, found = axis.design, []
    runs = groupby(axis.stretches(), lambda pair: round(pair[0].outside[0], 7) if is_layout else pair[0].member.whole)
    for _, run in runs:
        pieces = list(run)
        (first, start), (last, end) = pieces[0], pieces[-1]
        member, length = first.member.whole, sum(design.get(one.member.length, 0) for one, _ in pieces)
        found.append(
            {
                "kind": member.kind,
                "name": "" if is_layout else printable(member.name),
                "x": [start[0], end[-1]],
                "outside": [first.outside[0], last.outside[-1]],
                "inside": np.nan_to_num([first.inside[0], last.inside[-1]]).tolist(),
                "size": "" if member.kind == "coupling" else _size(design, member),
                "length": figure(length / LENGTH.shown_in(design.answer.units).factor) if length else "",
            }
        )
    return found


def _size(design: Design, member: Member) -> str:
    def size(key: Key) -> str:
        units, column = design.answer.units, design.answer.columns.get(key)
        return cell(column, design.row, units) if column else figure(design.value(key) / LENGTH.shown_in(units).factor)

    shape = member.section.shape
    if shape in ("round", "plate"):
        taper = f" to {size(member.end_diameter)}" if member.section.tapered else ""
        return f"Ø{size(member.diameter)}{taper}" + (f" / {size(member.bore)}" if design.value(member.bore) else "")
    sides = filter(design.model.has, (member.width, member.height, member.wall))
    return "thin-walled cell" if shape == "thin_walled" else f"{shape} {' × '.join(map(size, sides))}"


def stations(axis: Axis) -> list[dict[str, Any]]:
    """Each name, with the bearing that stands there and its force."""
    design, found = axis.design, []
    for name, x in axis.x.items():
        notes = [printable(design.item(key))] if design.model.has(key := Rolling.designation.of(name)) else []
        if np.isfinite(force := design.get(Bearing.force.of(name))):
            notes.append(amount(round(force, 9), FORCE, design.answer.units))
        found += [] if axis.is_end_of_seat(name) else [{"x": x, "name": printable(name), "notes": notes}]
    return found


def supports(axis: Axis, seated: Sequence[Seated]) -> list[dict[str, Any]]:
    """A wall holds a torque. On bearings it would look like a clamp, so there that torque is drawn as a load."""
    design, widths = axis.design, {one.name: one.width for one in seated}
    found = [
        {
            "kind": "clamp" if one.clamped or one.tilt_stiffness else "bearing",
            "x": axis.x[name],
            "width": widths.get(name),
            "is_soft": bool(one.stiffness),
            "takes_thrust": bool(round(design.get(Bearing.thrust.of(name), 0), 9)),
        }
        for name, one in design.study.driveline.bearings.items()
    ]
    bent = axis.on_bearings()
    walls = [x for name, x in axis.x.items() if REACTION.of(name) in design.model and name not in bent]
    return found + [{"kind": "wall", "x": x} for x in walls]


def wheels(axis: Axis, seated: Sequence[Seated]) -> list[dict[str, Any]]:
    study = axis.design.study
    apexes = {load.station: _apex(load.table) for load in study.loads if "cone_angle" in load.table}
    if seated:
        return [
            {"kind": one.kind, "x": axis.x[one.name], "width": one.width, "apex": apexes.get(one.name, 0)}
            for one in seated
            if one.kind != "bearing"
        ]
    kinds = {station: "disk" for table, station in study.driveline.located if table.place.startswith("disk")}
    kinds |= {load.station: _kind(load.table) for load in study.loads if "pitch_diameter" in load.table}
    kinds |= {station: _kind(gear.table) for gear in study.driveline.gears for station in (gear.start, gear.end)}
    return [{"kind": kind, "x": axis.x[station], "apex": apexes.get(station, 0)} for station, kind in kinds.items()]


def _apex(table: Table) -> int:
    """The way along x in which a bevel gear's cone closes, which is against its thrust."""
    return {"+x": -1, "-x": 1}.get(str(table.raw.get("thrust")), 0)


def _kind(table: Table) -> str:
    is_belt = any(key in table for key in _OF_A_BELT) or ("cone_angle" not in table and _keeps_sense(table))
    return str(table.raw.get("wheel", "pulley" if is_belt else "gear")).strip().lower()


def _keeps_sense(table: Table) -> bool:
    return table.raw.get("reverses") is False and "shaft_angle" not in table


def meshes(axis: Axis) -> list[dict[str, Any]]:
    return [
        {"x": [axis.x[gear.start], axis.x[gear.end]], "text": f"1 : {figure(axis.design.value(gear.ratio), digits=3)}"}
        for gear in axis.design.study.driveline.gears
    ]
