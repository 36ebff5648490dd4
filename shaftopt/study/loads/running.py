"""The highest speed at which each station runs."""

from collections.abc import Sequence

import numpy as np

from shaftopt.graph import Key, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import SPEED
from shaftopt.study.driveline import Driveline
from shaftopt.study.driveline.speeds import spread_speed
from shaftopt.study.loads.load import OTHER_SOURCES, Load
from shaftopt.study.loads.speed_range import TOP_SPEED

RUNNING_SPEED = Working("running speed", SPEED, "ω_run", "Running speed")


def running_speeds(driveline: Driveline, loads: Sequence[Load]) -> dict[str, Key]:
    """By station, the highest of any stated speed and the top of any range or curve, through ratios and gears."""
    model = driveline.model
    found: dict[str, list[Key]] = {}
    for load in loads:
        if "speed_range" in load.table and load.curve is None:
            own = model.add(load.working("top shaft speed", SPEED), np.divide, TOP_SPEED.of(load), load.gear_ratio)
        elif load.curve is not None:
            top = load.working("top speed", SPEED, "ω_top", "Top speed of the curve")
            model.constant(top, load.curve.top_speed, "input")
            if "speed_range" in load.table:
                top = model.largest(top.derived("or range"), [top, TOP_SPEED.of(load)])
            own = model.add(load.working("top shaft speed", SPEED), np.divide, top, load.gear_ratio)
        elif "speed" in load.table:
            own = load.shaft_speed
        else:
            continue
        reached = spread_speed(driveline, Working(f"speed from {load.name}", SPEED), [(load.station, own)])
        for station, (speed, _) in reached.items():
            found.setdefault(station, []).append(speed)
    return {station: model.largest(RUNNING_SPEED.of(station), speeds) for station, speeds in found.items()}


def refuse_idle_speeds(driveline: Driveline, loads: Sequence[Load], vibrating: set[str]) -> None:
    """A load that is only a speed, on a train with no torque and nothing to vibrate, has lost its power."""
    trains = driveline.trains()
    takers = {load.station for load in loads if load.source}
    served = {trains[station] for station in vibrating | takers}
    for load in loads:
        only_speed = not load.source and {key for key in OTHER_SOURCES if key in load.table} <= {"speed", "speed_range"}
        if only_speed and trains[load.station] not in served:
            raise InputError(
                load.table.place,
                "the load gives only a speed, which nothing uses. Add its power or torque; or bearings, to set the "
                "speed against the critical speed.",
            )


def in_rpm(speed: float) -> str:
    return f"{speed / SPEED.metric.factor:,.0f} rpm"
