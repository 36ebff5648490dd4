"""Loads: each source of torque, and the factors between it and the shaft."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.curves import Curve, load_curve
from shaftopt.inputs.errors import InputError, quoted, suggestion
from shaftopt.inputs.kinds import FORCE, LENGTH, NUMBER, POWER, SPEED, TORQUE, TORQUE_PER_LENGTH
from shaftopt.search.problem import Array
from shaftopt.study.layout import WHEEL_KEYS, Layout
from shaftopt.study.materials import Materials
from shaftopt.study.members import Member
from shaftopt.study.model import Node, Term
from shaftopt.study.properties import give_properties
from shaftopt.study.speeds import spread_speed
from shaftopt.study.tables import Table
from shaftopt.study.values import ANY, COUNT, FRACTION, typed_text

_FACTORS = ("service_factor", "gear_ratio", "efficiency", "driven")
_COMPANIONS = {"arm": "force", "cable": "force", "on": "per_length", "per_length_end": "per_length"}


@dataclass
class Load:
    """NAME.design_torque is what reaches the shaft; for a distributed load, the whole of it."""

    table: Table
    source: str  # the key that gives its torque, or "" where it has none
    station: str
    member: Member | None = None  # that it is spread along
    curve: Curve | None = None
    sense: int = 1  # -1 where gears make its shaft turn backwards

    @property
    def name(self) -> str:
        return self.table.name


def read_loads(tables: Sequence[Table], layout: Layout, materials: Materials) -> list[Load]:
    loads = [_place(table, layout) for table in tables]
    for load in loads:
        _add_factors(load)
    _share_speeds(loads, layout)
    for load in loads:
        if load.source:
            SOURCES[load.source](load, materials)
            _add_design_torque(load)
    for member in layout.members:
        _add_rates(member, [load for load in loads if load.member is member])
    _warn_of_senses(loads)
    return loads


def _place(table: Table, layout: Layout) -> Load:
    source = table.one_of(*SOURCES)
    for key, owner in _COMPANIONS.items():
        if source != owner:
            table.refuse([key], f"goes only with {owner}. Give that, or remove {key}.")
    if not source:
        if not any(key in table for key in OTHER_SOURCES):
            sources = "torque, power with speed, curve, force with arm, friction, per_length, or force_y"
            raise InputError(table.place, f"the load has no source. Give {sources}.")
        table.refuse(("efficiency", "driven"), "acts on a torque, and this load has none. Remove it.")
    if not layout.members:
        raise InputError(
            table.place, "a load needs a shaft to act on. A spring or fasteners take theirs in their table."
        )
    if source != "per_length":
        return Load(table, source, layout.station(table.label("at", layout.last_station), table.at("at")))
    table.refuse(["at"], "does not go with a distributed load, which acts all along the shaft named by on.")
    shafts = {member.name: member for member in layout.members if member.kind == "shaft"}
    name = table.label("on", next(iter(shafts)) if len(shafts) == 1 else None)
    if name not in shafts:
        raise InputError(table.at("on"), f"no shaft is called {quoted(name)}. {suggestion(name, shafts)}")
    return Load(table, source, shafts[name].start, shafts[name])


def _add_factors(load: Load) -> None:
    table, draft = load.table, load.table.draft
    factor = table.value("service_factor", NUMBER, default=1)
    table.value("gear_ratio", NUMBER, default=1)
    table.value("efficiency", NUMBER, FRACTION, default=1)
    if "service_factor" in table:
        text = f"Warning: the service_factor of {load.name} is below 1, so it lowers the load."
        draft.remark(lambda factor: factor < 1, factor, text=text)
    elif load.source:
        draft.note("A load with no service_factor is taken as given, with no allowance for shock or starting.")


def _share_speeds(loads: Sequence[Load], layout: Layout) -> None:
    """One load's speed holds for its whole train. Each shaft gets NAME.speed, and each load that has none."""
    draft, model = layout.draft, layout.draft.model
    given = {}
    for load in loads:
        if "speed" in load.table:
            load.table.one_of("speed", "curve")
            own = load.table.value("speed", SPEED)
            ratio = f"{load.name}.gear_ratio"
            given[load.name] = model.add(f"{load.name}:shaft speed", SPEED, np.divide, own, ratio)
    speeds = spread_speed(layout, "speed", [(load.station, given[load.name]) for load in loads if load.name in given])
    for load in loads:
        if load.station not in speeds or load.source == "curve":
            continue
        speed, load.sense = speeds[load.station]
        if load.name not in given:
            model.add(f"{load.name}.speed", SPEED, np.multiply, speed, f"{load.name}.gear_ratio")
        elif speed != given[load.name]:
            gap = model.add(
                f"{load.name}.speed:gap", NUMBER, lambda a, b: np.maximum(a / b, b / a), speed, given[load.name]
            )
            problem = "this speed disagrees with that of another load on the same train. Give the speed once."
            draft.require(gap, "max", 1.02, load.table.at("speed"), problem)
    for member in layout.members:
        if member.start in speeds:
            model.alias(f"{member.name}.speed", SPEED, speeds[member.start][0])


def _torque(load: Load, _: Materials) -> None:
    load.table.value("torque", TORQUE, ANY)


def _power(load: Load, _: Materials) -> None:
    table, model, name = load.table, load.table.draft.model, load.name
    power = table.value("power", POWER, ANY)
    if f"{name}.speed" not in model.nodes:
        raise InputError(table.at("speed"), "a power gives a torque only with a speed. Add speed.")
    forward, backward = (lambda power, speed: power / speed), (lambda power, speed: -power / speed)
    model.add(f"{name}.torque", TORQUE, forward if load.sense > 0 else backward, power, f"{name}.speed")


def _curve(load: Load, _: Materials) -> None:
    table, draft, name = load.table, load.table.draft, load.name
    curve = load.curve = load_curve(table.raw["curve"], draft.files, table.at("curve"))
    peak = np.float64(curve.peak_torque)
    draft.model.put(
        f"{name}.torque", Node(TORQUE, lambda: peak, (), "input", table.at("curve"), typed_text(table.raw["curve"]))
    )
    draft.model.constant(f"{name}.speed", SPEED, curve.peak_speed, "input")
    for note in (curve.reading, *curve.notes):
        draft.note(note)


def _lever(load: Load, materials: Materials) -> None:
    table, draft, name = load.table, load.table.draft, load.name
    force, arm = table.value("force", FORCE, ANY), table.value("arm", LENGTH)
    draft.model.add(f"{name}.torque", TORQUE, lambda force, arm: force * arm, force, arm)
    draft.note("A lever is rigid and stays square to its force, so its tip travels along an arc.")
    if "cable" not in table:
        return
    cable = table.inner("cable", ("length", "area", "material"))
    length, area = cable.value("length", LENGTH), cable.value("area", kinds.AREA)
    give_properties(draft, cable.name, materials.of(cable))
    modulus = f"{cable.name}.youngs_modulus"
    if modulus not in draft.model.nodes:
        raise InputError(cable.at("material"), "a cable needs a material with a youngs_modulus.")
    draft.model.add(
        f"{name}:cable compliance", NUMBER, lambda length, area, e: length / (area * e), length, area, modulus
    )
    draft.model.add(
        f"{cable.name}.stress",
        kinds.STRESS,
        lambda force, factor, area: factor * np.abs(force) / area,
        *(force, f"{name}.service_factor", area),
    )
    draft.note(f"The cable's weight is left out, and its strength is not checked unless you limit {cable.name}.stress.")


def _friction(load: Load, _: Materials) -> None:
    model = load.table.draft.model
    patch = load.table.inner("friction", ("force", "coefficient", "count", "pressure", "diameter"))
    force, coefficient = patch.value("force", FORCE), patch.value("coefficient", NUMBER)
    count = patch.value("count", NUMBER, COUNT, default=1)
    diameter = f"{patch.name}.diameter"
    if patch.one_of("pressure", "diameter") == "pressure":
        pressure = patch.value("pressure", kinds.STRESS)
        model.add(diameter, LENGTH, lambda force, pressure: np.sqrt(4 * force / (np.pi * pressure)), force, pressure)
    elif "diameter" in patch:
        patch.value("diameter", LENGTH)
    else:
        raise InputError(patch.place, "give the patch's pressure or its diameter.")
    model.add(
        f"{load.name}.torque", TORQUE, lambda n, mu, f, d: n * mu * f * d / 3, count, coefficient, force, diameter
    )
    load.table.draft.note(
        "Each friction patch is round, pressed evenly by the whole force, and turns about its centre."
    )


def _distributed(load: Load, _: Materials) -> None:
    table, model, name = load.table, load.table.draft.model, load.name
    start = table.value("per_length", TORQUE_PER_LENGTH, ANY)
    if "per_length_end" in table:
        end = table.value("per_length_end", TORQUE_PER_LENGTH, ANY)
    else:
        end = model.alias(f"{name}.per_length_end", TORQUE_PER_LENGTH, start, "input")
    assert load.member is not None
    length = f"{load.member.name}.length"
    model.add(f"{name}.torque", TORQUE, lambda start, end, length: (start + end) / 2 * length, start, end, length)


def _driver_factor(service_factor: Array, gear_ratio: Array, efficiency: Array) -> Array:
    return service_factor * gear_ratio * efficiency


def _driven_factor(service_factor: Array, gear_ratio: Array, efficiency: Array) -> Array:
    return service_factor * gear_ratio / efficiency


def _add_design_torque(load: Load) -> None:
    table, model, name = load.table, load.table.draft.model, load.name
    driven = table.flag("driven", load.source == "friction")
    factors = [f"{name}.{key}" for key in _FACTORS[:3]]
    factor = model.add(f"{name}:factor", NUMBER, _driven_factor if driven else _driver_factor, *factors)
    torque = model.total(f"{name}.design_torque", TORQUE, [Term(1, f"{name}.torque", (factor,))])
    table.draft.demands.append(model.magnitude(torque))
    if f"{name}.speed" in model.nodes and load.source != "power":
        forward, backward = (lambda torque, speed: torque * speed), (lambda torque, speed: -torque * speed)
        model.add(f"{name}.power", POWER, forward if load.sense > 0 else backward, f"{name}.torque", f"{name}.speed")
    if "efficiency" in table:
        effect = "is driven, so its efficiency raises" if driven else "drives, so its efficiency lowers"
        table.draft.note(
            f"{name} {effect} the torque on the shaft{'' if driven else '; driven = true would raise it'}."
        )


def _add_rates(member: Member, loads: Sequence[Load]) -> None:
    if loads:
        start, end = (
            member.table.draft.model.total(
                f"{member.name}:{key}",
                TORQUE_PER_LENGTH,
                [Term(1, f"{load.name}.{key}", (f"{load.name}:factor",)) for load in loads],
            )
            for key in ("per_length", "per_length_end")
        )
        member.rates = start, end


def _warn_of_senses(loads: Sequence[Load]) -> None:
    """`driven` does not turn a load round, which a user may well expect of it."""
    driven = [load for load in loads if load.source and load.table.raw.get("driven")]
    driver = next((load for load in loads if load.source and not load.table.raw.get("driven")), None)
    for load in driven if driver else ():
        assert driver is not None
        load.table.draft.remark(
            lambda one, other, sense=load.sense * driver.sense: sense * one * other > 0,
            *(f"{load.name}.torque", f"{driver.name}.torque"),
            text=f"Warning: {load.name} is driven, yet turns the same way as {driver.name}. A take-off is negative.",
        )


SOURCES: dict[str, Callable[[Load, Materials], None]] = {
    "torque": _torque,
    "power": _power,
    "curve": _curve,
    "force": _lever,
    "friction": _friction,
    "per_length": _distributed,
}
OTHER_SOURCES = ("force_y", "force_z", "axial_force", "bending_moment", "alternating_torque", "speed")
ROTATING_LOAD_KEYS = (*OTHER_SOURCES[:-1], "pitch_diameter", *WHEEL_KEYS)
LOAD_KEYS = ("name", "at", *SOURCES, *_COMPANIONS, *_FACTORS, "speed", *ROTATING_LOAD_KEYS)
