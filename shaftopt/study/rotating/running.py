"""The highest speed at which each station runs."""

from collections.abc import Sequence

from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import SPEED
from shaftopt.mechanics.network import span
from shaftopt.search.problem import Array
from shaftopt.study.layout import Layout
from shaftopt.study.loads import OTHER_SOURCES, Load
from shaftopt.study.model import Model
from shaftopt.study.speeds import spread_speed


def running_speeds(layout: Layout, loads: Sequence[Load]) -> dict[str, str]:
    """By station, the key of the highest of any stated speed and any curve's top speed, through ratios and gears."""
    model = layout.draft.model
    found: dict[str, list[str]] = {}
    for load in loads:
        if load.curve is not None:
            top = model.constant(f"{load.name}:top speed", SPEED, load.curve.top_speed, "input")
            own = model.add(f"{load.name}:top shaft speed", SPEED, _on_shaft, top, f"{load.name}.gear_ratio")
        elif "speed" in load.table:
            own = f"{load.name}:shaft speed"
        else:
            continue
        for station, (speed, _) in spread_speed(layout, f"speed from {load.name}", [(load.station, own)]).items():
            found.setdefault(station, []).append(speed)
    return {station: model.largest(f"{station}:running speed", SPEED, speeds) for station, speeds in found.items()}


def refuse_idle_speeds(layout: Layout, loads: Sequence[Load], vibrating: set[str]) -> None:
    """A load that is only a speed must serve a vibration check, or another load that has none."""
    trains = span(layout.stations, layout.links, []).roots
    takers = {load.station for load in loads if load.source not in ("", "curve") and "speed" not in load.table}
    served = {trains[station] for station in vibrating | takers}
    for load in loads:
        only_speed = not load.source and [key for key in OTHER_SOURCES if key in load.table] == ["speed"]
        if only_speed and trains[load.station] not in served:
            raise InputError(
                load.table.place,
                "the load gives only a speed, which nothing uses. Add its power or torque; or bearings, to set the "
                "speed against the critical speed.",
            )


def in_rpm(speed: float) -> str:
    return f"{speed / SPEED.metric.factor:,.0f} rpm"


def is_limited(model: Model, checked: Sequence[str], key: str) -> bool:
    """Whether any of the checked keys rests on this one."""
    return key in model.upstream(*checked)


def _on_shaft(top_speed: Array, gear_ratio: Array) -> Array:
    return top_speed / gear_ratio
