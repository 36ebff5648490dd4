"""The fields of `size`, for one shaft or for many alike, as a study."""

from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import Any, TypeAlias

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.catalogs import MaterialCatalog, SectionCatalog, load_catalog
from shaftopt.inputs.curves import CURVE_HINTS
from shaftopt.inputs.errors import InputError, quoted
from shaftopt.inputs.files import Files
from shaftopt.inputs.grades import is_unlisted_metal
from shaftopt.inputs.kinds import Amount
from shaftopt.inputs.size_fields import TWIST_RATE
from shaftopt.study.values import PerCase

Duty: TypeAlias = dict[str, Any]  # a field's Amount, text or flag
SHAFT = "shaft"
LOADS = ("torque", "power", "curve")
_AGREEMENT = 0.02
_PROPERTIES = ("shear_modulus", "density", "yield_strength")
_LOAD_FIELDS = ("torque", "power", "speed", "gear_ratio", "service_factor", "efficiency")
_ROTATING_FIELDS = frozenset(("bending_moment", "keyway", "top_speed"))


def completed(row: Duty, defaults: Duty) -> Duty:
    """A row with what it lacks filled in, and its load reduced to one source."""
    duty = {**defaults, **row}
    if any(field in row for field in LOADS):
        duty = {field: value for field, value in duty.items() if field in row or field not in LOADS}
    if "curve" in duty and ("torque" in duty or "power" in duty):
        raise InputError("curve", "a curve sets the torque, so it cannot go with a torque or a power. Keep one.")
    if "power" in duty and "speed" not in duty:
        raise InputError("speed", "a power gives a torque only with a speed. Give the speed.")
    if "torque" in duty and "power" in duty:
        stated, derived = abs(duty["torque"].value), abs(duty["power"].value / duty["speed"].value)
        if abs(stated - derived) > _AGREEMENT * max(stated, derived):
            problem = f"{quoted(duty['torque'].text)} disagrees with the power and speed, which give {derived:.4g} N·m."
            raise InputError("torque", f"{problem} Keep the one that the shaft must carry.")
        del duty["power" if stated >= derived else "torque"]
    if duty.get("keyway") is False:
        del duty["keyway"]
    if "bending_moment" in duty and not duty["bending_moment"].value:
        del duty["bending_moment"]
    if rotating := _rotating(duty):
        rotating.check_row(duty)
    return duty


def _rotating(duty: Duty) -> ModuleType | None:
    """What a bending moment, a keyway or a top speed needs, which torsion alone never loads."""
    if _ROTATING_FIELDS.isdisjoint(duty):
        return None
    from shaftopt.study.rotating import duty as rotating

    return rotating


def likeness(duty: Duty) -> tuple[Any, ...]:
    """Duties with the same likeness differ only in numbers, and are solved together."""
    return tuple([(field, value.kind.name if type(value) is Amount else value) for field, value in duty.items()])


def merged(duties: Sequence[Duty]) -> Duty:
    """Alike duties as one, whose numbers are columns."""
    duty = dict(duties[0])
    for field, value in duties[0].items():
        if isinstance(value, Amount) and len(duties) > 1:
            duty[field] = PerCase(np.array([one[field].value for one in duties]))
    return duty


def has_idle_material(duty: Duty, files: Files) -> bool:
    """Whether the material is one that we do not list, in a row that gives every figure that its limits need."""
    strong = "yield_strength" in duty or ("max_stress" in duty and "safety_factor" not in duty)
    stiff = "shear_modulus" in duty or not {"max_twist", "top_speed"} & duty.keys()
    if "material" not in duty or not strong or not stiff:
        return False
    catalog = load_catalog("materials", files, "material")
    return isinstance(catalog, MaterialCatalog) and is_unlisted_metal(duty["material"], catalog.grades)


def check_duty(duty: Duty) -> None:
    if not any(field in duty for field in LOADS):
        raise InputError("torque", "there is no load. Give a torque, a power with its speed, or a curve.")
    has_strength = "material" in duty or "yield_strength" in duty
    if "safety_factor" in duty and not has_strength:
        raise InputError("safety_factor", "a safety factor needs a strength. Give a material or a yield_strength.")
    if not has_strength and "max_stress" not in duty and "max_twist" not in duty:
        raise InputError("max_stress", "nothing limits the shaft. Give a max_stress, a material, or a max_twist.")
    if "max_twist" in duty and "material" not in duty and "shear_modulus" not in duty:
        raise InputError("shear_modulus", "a twist limit needs a shear_modulus or a material. Give one.")
    if "max_twist" in duty and duty["max_twist"].kind == kinds.ANGLE and "length" not in duty:
        raise InputError("length", 'a twist angle needs a length. Give one, or a limit per length such as "1 deg/m".')


def as_study(duty: Duty, first: Duty, units: str) -> dict[str, Any]:
    """The study that finds the required diameter. `first` is one of the duties that `duty` was merged from."""
    shaft = {"name": SHAFT, "length": duty.get("length", "1 m"), "diameter": "?"}
    if "bore_ratio" in duty:
        shaft["bore_ratio"] = duty["bore_ratio"]
    if properties := {field: duty[field] for field in _PROPERTIES if field in duty}:
        shaft["material"] = {"grade": duty["material"], **properties} if "material" in duty else properties
    elif "material" in duty:
        shaft["material"] = duty["material"]
    load = {field: duty[field] for field in _LOAD_FIELDS if field in duty}
    if "curve" in duty:
        hints = {hint: duty[hint] for hint in CURVE_HINTS if hint in duty}
        load["curve"] = {"file": duty["curve"], **hints} if hints else duty["curve"]
        load.pop("speed", None)
    twist = "twist" if "max_twist" in first and first["max_twist"].kind == kinds.ANGLE else "twist_rate"
    fields = {"max_stress": "shear_stress", "max_twist": twist, "safety_factor": "safety_factor"}
    limits = {limit: duty[field] for field, limit in fields.items() if field in duty}
    if TWIST_RATE in duty:
        limits["twist_rate"] = duty[TWIST_RATE]
    study = {"units": units, "shaft": shaft, "load": load, "limits": limits}
    if rotating := _rotating(duty):
        rotating.extend_study(study, duty)
    return study


def catalog_of(duty: Duty, units: str) -> str:
    return duty.get("catalog", "inch-bar" if units == "US" else "metric-bar")


def from_stock(study: Mapping[str, Any], catalog: str, files: Files) -> dict[str, Any]:
    """The same study, choosing from a catalog."""
    stock = load_catalog(catalog, files, "catalog")
    if not isinstance(stock, SectionCatalog) or any(one.shape != "round" for one in stock.sections):
        raise InputError("catalog", f"{quoted(catalog)} does not hold round bars or tubes. Use a study for it.")
    shaft = {**study["shaft"], "diameter": {"catalog": catalog}}
    if any(one.wall is not None for one in stock.sections):
        shaft["section"] = shaft.pop("diameter")
        shaft.pop("bore_ratio", None)
    return {**study, "shaft": shaft}


def field_at(place: str) -> str:
    """The field behind a place in the study."""
    last = place.rpartition(".")[2] if place.startswith(("shaft.", "load.", "limits.")) and "," not in place else place
    renamed = {"shear_stress": "max_stress", "twist": "max_twist", "twist_rate": "max_twist", "grade": "material"}
    return renamed.get(last, last)


def extra_results(duty: Duty) -> dict[str, str]:
    """The further columns that this duty calls for, and the values of the study that fill them."""
    return rotating.results(duty) if (rotating := _rotating(duty)) else {}


def extra_notes(duty: Duty) -> list[str]:
    return rotating.assumptions(duty) if (rotating := _rotating(duty)) else []
