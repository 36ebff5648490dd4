"""The first lateral critical speed of each line on bearings, and its margin over the running speed."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Working
from shaftopt.inputs import listed
from shaftopt.inputs.quantities.kinds import NUMBER, SPEED
from shaftopt.mechanics.vibration import whirl
from shaftopt.study.cautions.whirl import CLOSEST, CRITICAL_SPEED, OF_LINE, SPEED_RATIO, add_whirl_caution
from shaftopt.study.language.couplings import Whirling
from shaftopt.study.loads.running import in_rpm
from shaftopt.study.parts import Member, names_of
from shaftopt.study.rotating.disks import CARRIED_MASS, Disk
from shaftopt.study.rotating.lines import Line
from shaftopt.study.rotating.rotor import NEEDS_BEARINGS, Analysis, Rotor
from shaftopt.study.rotating.segments import SEGMENT

_RUNNING_SPEED = Quantity("running_speed", SPEED, "ω_run", "Running speed")
_RATIO_OF_LINE = Working("speed ratio", NUMBER)


def _add_whirl(rotor: Rotor) -> None:
    draft, model, lines = rotor.study.draft, rotor.study.model, [line for line in rotor.lines if line.bearings]
    if not lines:
        return
    for line in lines:
        results = {CRITICAL_SPEED: _add_critical_speed(line, rotor.disks)}
        if speed := rotor.running.get(line.stations[0]):
            ratio = model.add(_RATIO_OF_LINE.of(line), np.divide, results[CRITICAL_SPEED], speed)
            results |= {_RUNNING_SPEED: speed, SPEED_RATIO: ratio}
        draft.later.append(partial(_advise, line, speed, any(disk.mass for disk in rotor.disks)))
        for shaft in line.shafts:
            for result, key in results.items():
                model.alias(result.of(shaft), key)
    model.smallest(CRITICAL_SPEED.of(), [OF_LINE.of(line) for line in lines])
    if ratios := model.defined(map(_RATIO_OF_LINE.of, lines)):
        model.smallest(SPEED_RATIO.of(), ratios)
    else:
        model.absent[SPEED_RATIO.of()] = "it needs a running speed. Give a load a speed, or a curve."
    given = any(line.restraints for line in lines)
    held, flexible = ("the supports as given", "housings") if given else ("rigid bearings", "bearings")
    draft.note(
        f"The critical speed is the first, on {held} and with no gyroscopic or axial effect. Flexible {flexible} "
        "and joints lower it, and so does any wheel that is not given as a disk.",
        CRITICAL_SPEED.of(),
    )


def _add_critical_speed(line: Line, disks: Sequence[Disk]) -> Key:
    model, count = line.model, len(line.shafts)
    carried: dict[str, list[Key]] = {}
    for disk in disks:
        if disk.mass and disk.station in line.stations and not line.is_still(disk.station):
            carried.setdefault(disk.station, []).append(disk.mass)
    masses = [model.total(CARRIED_MASS.of(station), keys) for station, keys in carried.items()]
    bearings, loaded = line.indices(line.bearings), line.indices(list(carried))
    restraints = list(line.restraints.values())

    def critical_speed(*values: Any) -> Array:
        held, carried = line.held_by(values[count : count + len(restraints)]), values[count + len(restraints) :]
        return whirl.critical_speed(values[:count], held, dict(zip(loaded, carried, strict=False)))

    beam = "a Timoshenko beam with no rotary inertia," if line.shears else "(EI v″)″ = ω² ρA v"
    held = "the supports as given" if restraints else "rigid bearings"
    critical_speed.__doc__ = f"The lowest ω of {beam} on {held}, with disks as point masses."
    # These are named so that one that is missing makes the result absent.
    needs = line.of_shafts(Member.youngs_modulus) + ([] if masses else line.of_shafts(Member.density))
    segments = line.of_shafts(SEGMENT)
    key = model.add(OF_LINE.of(line), critical_speed, *segments, *restraints, *masses, *needs)
    model.costly.add(key)
    given, at_stations = [*line.of_shafts(Member.length), *restraints, *masses], dict(zip(loaded, masses, strict=True))
    line.draft.whirling.append(Whirling(segments, bearings, given, key, at_stations, restraints=line.restraints))
    if light := names_of(shaft for shaft in line.shafts if shaft.density not in model):
        line.draft.note(f"Warning: with no density, the critical_speed leaves out the mass of {listed(light)}.", key)
    return key


def _advise(line: Line, running: Key | None, disks: bool) -> None:
    draft, critical = line.draft, OF_LINE.of(line)
    limited = line.model.upstream(*(check.key for check in draft.checks))
    if not running and critical not in limited:
        draft.note(f"No load gives {line.name} a speed, so its margin to the critical speed is unknown.", critical)
    if not running or not line.model.has(critical) or _RATIO_OF_LINE.of(line) in limited:
        return
    yields = line.soft or any(not line.supports[station].clamped for station in line.tilt_held)
    scales = not yields and not line.shears
    if add_whirl_caution(line.shafts, critical, running, False, disks, scales, spanned=len(line.bearings) > 1):
        return

    def warning(running: float, critical: float) -> str:
        """The study limits the critical speed, yet not enough for its own running speed."""
        where = "above" if running > critical else "within 25 % of"
        return (
            f"Warning: {line.name} runs at up to {in_rpm(running)}, {where} its critical speed of {in_rpm(critical)}. "
            "A study keeps them apart with a limit on critical_speed_ratio."
        )

    draft.remark(lambda running, critical: running > CLOSEST * (1 + 1e-6) * critical, running, critical, text=warning)


WHIRL = Analysis(
    _add_whirl, {"critical speed": CRITICAL_SPEED}, dict.fromkeys((CRITICAL_SPEED, SPEED_RATIO), NEEDS_BEARINGS)
)
