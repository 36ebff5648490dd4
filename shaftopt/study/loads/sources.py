"""The table of the kinds of load, and the reading of a study's loads together."""

from collections.abc import Sequence

import numpy as np

from shaftopt.graph import Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import NUMBER, SPEED
from shaftopt.study.driveline import Driveline
from shaftopt.study.driveline.speeds import spread_speed
from shaftopt.study.language import Table
from shaftopt.study.loads.distributed import Distributed, add_rates
from shaftopt.study.loads.friction import Friction
from shaftopt.study.loads.hydraulic import Hydraulic
from shaftopt.study.loads.inertia import Inertia
from shaftopt.study.loads.lever import Lever
from shaftopt.study.loads.load import OTHER_SOURCES, ROTATING_LOAD_KEYS, SPREAD_KEYS, Load, TorqueLoad
from shaftopt.study.loads.log import LogLoad
from shaftopt.study.loads.machines import CurveLoad, PowerLoad
from shaftopt.study.loads.speed_range import SAME_SPEED, share_speed_ranges
from shaftopt.study.loads.universal_joint import add_joint
from shaftopt.study.parts import Materials

SOURCES = {
    kind.source: kind
    for kind in (TorqueLoad, PowerLoad, CurveLoad, LogLoad, Hydraulic, Inertia, Lever, Friction, Distributed)
}
_COMPANIONS = {field: source for source, kind in SOURCES.items() for field in kind.companions}
_FACTORS = ("service_factor", "gear_ratio", "efficiency", "driven", "joint_angle")
LOAD_KEYS = ("name", "at", "from", *SOURCES, *_COMPANIONS, *_FACTORS, "speed", *ROTATING_LOAD_KEYS)


def read_loads(tables: Sequence[Table], driveline: Driveline, materials: Materials) -> list[Load]:
    loads = [_load(table, driveline) for table in tables]
    for load in loads:
        load.add_factors()
    _share_speeds(loads, driveline)
    share_speed_ranges(loads, driveline)
    for load in loads:
        if load.source:
            load.add_torque(materials)
            add_joint(load)
            load.add_design_torque()
    for member in driveline.members:
        add_rates(member, loads)
    _warn_of_senses([load for load in loads if load.source])
    return loads


def _load(table: Table, driveline: Driveline) -> Load:
    source = table.one_of(*SOURCES)
    for key, owner in _COMPANIONS.items():
        if key == "on" and source != owner and table.raw.keys().isdisjoint(SPREAD_KEYS):
            table.refuse([key], "goes only with per_length or force_y_per_length. Give one, or remove on.")
        elif key != "on" and source != owner:
            table.refuse([key], f"goes only with {owner}. Give that, or remove {key}.")
    if not source:
        if not any(key in table for key in OTHER_SOURCES):
            sources = ", ".join(kind.summary or kind.source for kind in SOURCES.values())
            raise InputError(table.place, f"the load has no source. Give {sources}, or force_y.")
        table.refuse(("efficiency", "driven", "joint_angle"), "acts on a torque, and this load has none. Remove it.")
    if not driveline.members:
        problem = "a load needs a shaft to act on. A spring or fasteners take theirs in their table."
        raise InputError(table.place, problem)
    return SOURCES.get(source, Load)(table, driveline)


def _share_speeds(loads: Sequence[Load], driveline: Driveline) -> None:
    """One load's speed holds for its whole train. Each shaft gets a speed, and each load that has none."""
    model, given = driveline.model, [load for load in loads if "speed" in load.table]
    for load in given:
        load.table.one_of("speed", "curve")
        model.add(load.shaft_speed, np.divide, load.table.value(load.speed), load.gear_ratio)
    at_station = Working("speed", SPEED, "ω", "Speed")
    speeds = spread_speed(driveline, at_station, [(load.station, load.shaft_speed) for load in given])
    for load in loads:
        if load.station not in speeds or isinstance(load, CurveLoad):
            continue
        speed, load.sense = speeds[load.station]
        if load not in given:
            model.add(load.speed, np.multiply, speed, load.gear_ratio)
        elif speed != load.shaft_speed:
            gap = load.speed.derived("gap", NUMBER)
            model.add(gap, lambda a, b: np.maximum(a / b, b / a), speed, load.shaft_speed)
            problem = "this speed disagrees with that of another load on the same train. Give the speed once."
            driveline.draft.require(gap, "max", SAME_SPEED, load.table.at("speed"), problem)
    for member in driveline.members:
        if member.start in speeds:
            model.alias(member.speed, speeds[member.start][0])


def _warn_of_senses(loads: Sequence[Load]) -> None:
    """`driven` does not turn a load round, which a user may well expect of it."""
    driven = [load for load in loads if load.table.raw.get("driven")]
    fix = "A take-off is negative."
    for driver in [load for load in loads if load not in driven][:1]:
        for load in driven:
            load.draft.remark(
                lambda one, other, sense=load.sense * driver.sense: sense * one * other > 0,
                *(load.torque, driver.torque),
                text=f"Warning: {load.name} is driven, yet turns the same way as {driver.name}. {fix}",
            )
