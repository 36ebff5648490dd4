"""The first lateral critical speed of each line on bearings, and its margin over the running speed."""

from collections.abc import Mapping, Sequence
from typing import Any

from shaftopt.inputs.kinds import MASS, NUMBER, SPEED
from shaftopt.mechanics import vibration
from shaftopt.search.problem import Array
from shaftopt.study.draft import Draft
from shaftopt.study.rotating.disks import Disk
from shaftopt.study.rotating.lines import Line
from shaftopt.study.rotating.running import in_rpm, is_limited
from shaftopt.study.totals import listed

CLOSEST = 0.75  # the share of the critical speed up to which a shaft runs with no warning


def add_critical_speeds(draft: Draft, lines: Sequence[Line], disks: Sequence[Disk], running: Mapping[str, str]) -> None:
    model = draft.model
    speeds, ratios = [], []
    for line in lines:
        speeds.append(_add_critical_speed(draft, line, disks))
        results = {"critical_speed": (SPEED, speeds[-1])}
        if speed := running.get(line.stations[0]):
            ratios.append(model.add(line.key("speed ratio"), NUMBER, _ratio, speeds[-1], speed))
            results |= {"running_speed": (SPEED, speed), "critical_speed_ratio": (NUMBER, ratios[-1])}
        draft.later.append(lambda line=line, speed=speed: _advise(draft, line, speed))  # type: ignore[misc]
        for shaft in line.shafts:
            for result, (kind, key) in results.items():
                model.alias(f"{shaft.name}.{result}", kind, key)
    model.smallest("critical_speed", SPEED, speeds)
    if ratios:
        model.smallest("critical_speed_ratio", NUMBER, ratios)
    else:
        model.absent["critical_speed_ratio"] = "it needs a running speed. Give a load a speed, or a curve."
    draft.note(
        "The critical speed is the first, on rigid bearings and with no gyroscopic or axial effect. Flexible bearings "
        "and joints lower it, and so does any wheel that is not given as a disk.",
        "critical_speed",
    )


def _add_critical_speed(draft: Draft, line: Line, disks: Sequence[Disk]) -> str:
    model, count = draft.model, len(line.shafts)
    carried: dict[str, list[str]] = {}
    for disk in disks:
        if disk.mass and disk.station in line.stations and disk.station not in line.bearings:
            carried.setdefault(disk.station, []).append(disk.mass)
    masses = [model.total(f"{station}:disk mass", MASS, keys) for station, keys in carried.items()]
    bearings, loaded = line.indices(line.bearings), line.indices(list(carried))

    def critical_speed(*values: Any) -> Array:
        """The lowest ω of (EI v″)″ = ω² ρA v on rigid bearings, with disks as point masses."""
        return vibration.critical_speed(values[:count], bearings, dict(zip(loaded, values[count:], strict=False)))

    # These are named so that one that is missing makes the result absent.
    needs = line.of_shafts(".youngs_modulus") + ([] if masses else line.of_shafts(".density"))
    key = model.add(line.key("critical speed"), SPEED, critical_speed, *line.of_shafts(":segment"), *masses, *needs)
    model.costly.add(key)
    if light := [name for name in line.of_shafts("") if f"{name}.density" not in model.nodes]:
        draft.note(f"Warning: with no density, the critical_speed leaves out the mass of {listed(light)}.", key)
    return key


def _advise(draft: Draft, line: Line, running: str | None) -> None:
    model, critical, checked = draft.model, line.key("critical speed"), [check.key for check in draft.checks]
    if not running:
        if not is_limited(model, checked, critical):
            draft.note(f"No load gives {line.name} a speed, so its margin to the critical speed is unknown.", critical)
        return
    if is_limited(model, checked, line.key("speed ratio")):
        return

    def warning(running: float, critical: float) -> str:
        where = "above" if running > critical else "within 25 % of"
        return (
            f"Warning: {line.name} runs at up to {in_rpm(running)}, {where} its critical speed of {in_rpm(critical)}. "
            "A study keeps them apart with a limit on critical_speed_ratio."
        )

    draft.remark(lambda running, critical: running > CLOSEST * (1 + 1e-6) * critical, running, critical, text=warning)


def _ratio(critical_speed: Array, running_speed: Array) -> Array:
    return critical_speed / running_speed
