"""The fields of `size`, for one shaft or for many alike, as a study."""

from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import Any, TypeAlias

from shaftopt.inputs import Files, InputError, quoted
from shaftopt.inputs.catalogs.catalog import MaterialCatalog, SectionCatalog, load_catalog
from shaftopt.inputs.catalogs.grades import is_unlisted_metal
from shaftopt.inputs.quantities import Amount, kinds
from shaftopt.inputs.sheets.fields import LOADS, TWIST_RATE, has_strength
from shaftopt.study.language.values import PerCase
from shaftopt.tasks.size import drives

Spec: TypeAlias = dict[str, Any]  # a field's Amount, text or flag
SHAFT = "shaft"
PROPERTIES = ("shear_modulus", "density", "yield_strength", "shear_yield_strength")
IN_HAND = ("diameter", "bore", "wall")
_ROTATING_FIELDS = frozenset(("bending_moment", "keyway", "top_speed", "cross_hole"))
_IDLE_AT_ZERO = frozenset(("keyway", "sudden_stop", "bending_moment", "cross_hole", "bore"))
_NEED_A_LENGTH = ("whirl", "twist", "key")


def completed(row: Spec, defaults: Spec) -> Spec:
    """A row with what it lacks filled in, and its load reduced to one source."""
    spec = {**defaults, **row}
    for field in _IDLE_AT_ZERO.intersection(spec):
        if not getattr(spec[field], "value", spec[field]):
            del spec[field]
    spec = drives.with_one_drive(spec, row)
    if rotating := _rotating(spec):
        rotating.check_row(spec)
    return spec


def _rotating(spec: Spec) -> ModuleType | None:
    """What a bending moment, a keyway, a hole or a top speed needs, which torsion alone never loads."""
    if _ROTATING_FIELDS.isdisjoint(spec):
        return None
    from shaftopt.tasks.size import rotating as rotating

    return rotating


def likeness(spec: Spec) -> tuple[Any, ...]:
    """Specs with the same likeness differ only in numbers, and are solved together."""
    return tuple([(field, value.kind.name if isinstance(value, Amount) else value) for field, value in spec.items()])


def merged(specs: Sequence[Spec]) -> Spec:
    """Alike specs as one, whose numbers are columns."""
    spec = dict(specs[0])
    for field, value in specs[0].items():
        if isinstance(value, Amount) and len(specs) > 1:
            spec[field] = PerCase([one[field] for one in specs])
    return spec


def has_idle_material(spec: Spec, files: Files) -> bool:
    """Whether the material is one that we do not list, in a row that gives every figure that its limits need."""
    strong = has_strength(spec, by_name=False) or ("max_stress" in spec and "safety_factor" not in spec)
    stiff = "shear_modulus" in spec or not {"max_twist", "top_speed"} & spec.keys()
    if "material" not in spec or not strong or not stiff:
        return False
    catalog = load_catalog("materials", files, "material")
    return isinstance(catalog, MaterialCatalog) and is_unlisted_metal(spec["material"], catalog.grades)


def has_load(spec: Spec) -> bool:
    return not spec.keys().isdisjoint(LOADS)


def unloaded(spec: Spec) -> Spec:
    """Without its source of torque, so that its study finds the most that the bar carries."""
    sources = (*LOADS, "pressure", "run_up_time", "sudden_stop", *(("speed",) if "curve" in spec else ()))
    return {field: value for field, value in spec.items() if field not in sources}


def check_spec(spec: Spec, listed: bool = False) -> None:
    """`listed` says that the catalog's rows give the material."""
    if not has_load(spec) and "diameter" not in spec:
        raise InputError("torque", "there is no load. Give a torque, a power with its speed, or a curve.")
    if len(hollows := [field for field in ("bore", "wall", "bore_ratio") if field in spec]) > 1:
        raise InputError(hollows[0], f"{hollows[1]} sets the bore too. Keep one.")
    if listed and _rotating(spec) and "max_stress" not in spec:
        raise InputError(
            "material", "a keyway, a hole or a moment needs one grade. Name one of the list's as material."
        )
    if listed:
        spec = {**spec, "material": ""}
    if "safety_factor" in spec and not has_strength(spec):
        raise InputError("safety_factor", "a safety factor needs a strength. Give a material or a yield_strength.")
    if not has_strength(spec) and "max_stress" not in spec and "max_twist" not in spec:
        raise InputError("max_stress", "nothing limits the shaft. Give a max_stress, a material, or a max_twist.")
    if "max_twist" in spec and "material" not in spec and "shear_modulus" not in spec:
        raise InputError("shear_modulus", "a twist limit needs a shear_modulus or a material. Give one.")
    if "max_twist" in spec and spec["max_twist"].kind == kinds.ANGLE and "length" not in spec:
        raise InputError("length", 'a twist angle needs a length. Give one, or a limit per length such as "1 deg/m".')


def as_study(spec: Spec, first: Spec, units: str) -> dict[str, Any]:
    """The study that finds the diameter, or checks the one given. `first` is one of the specs merged in `spec`."""
    shaft = {"name": SHAFT, "length": spec.get("length", "1 m"), "diameter": "?"}
    shaft |= {field: spec[field] for field in (*IN_HAND, "bore_ratio") if field in spec}
    if properties := {field: spec[field] for field in PROPERTIES if field in spec}:
        shaft["material"] = {"grade": spec["material"], **properties} if "material" in spec else properties
    elif "material" in spec:
        shaft["material"] = spec["material"]
    loads = drives.loads_of(spec)
    twist = "twist" if "max_twist" in first and first["max_twist"].kind == kinds.ANGLE else "twist_rate"
    fields = {"max_stress": "shear_stress", "max_twist": twist, "safety_factor": "safety_factor"}
    limits = {limit: spec[field] for field, limit in fields.items() if field in spec}
    if TWIST_RATE in spec:
        limits["twist_rate"] = spec[TWIST_RATE]
    study = {"units": units, "shaft": shaft, "load": loads if len(loads) > 1 else loads[0], "limits": limits}
    mode = spec.get("cautions", "warn")
    if "length" not in spec and mode != "off":
        study["cautions"] = {"default": mode, **dict.fromkeys(_NEED_A_LENGTH, "off")}
    elif mode != "warn":
        study["cautions"] = mode
    if rotating := _rotating(spec):
        rotating.extend_study(study, spec)
    return study


def catalog_of(spec: Spec, units: str) -> str:
    return spec.get("catalog", "inch-bar" if units == "US" else "metric-bar")


def _stock(catalog: str, files: Files) -> SectionCatalog:
    stock = load_catalog(catalog, files, "catalog")
    if not isinstance(stock, SectionCatalog) or any(one.shape != "round" for one in stock.sections):
        raise InputError("catalog", f"{quoted(catalog)} does not hold round bars or tubes. Use a study for it.")
    return stock


def sizes_of(catalog: str, files: Files) -> list[float]:
    return [one.diameter for one in _stock(catalog, files).sections if one.diameter]


def is_listed(spec: Spec, catalog: str, files: Files) -> bool:
    """Whether the shaft takes its material from the rows of a supplier's list."""
    if "catalog" not in spec or not spec.keys().isdisjoint(("material", "diameter", *PROPERTIES)):
        return False
    return any(one.material for one in _stock(catalog, files).sections)


def from_stock(study: Mapping[str, Any], catalog: str, files: Files) -> dict[str, Any]:
    """The same study, choosing from a catalog."""
    shaft = {**study["shaft"], "diameter": {"catalog": catalog}}
    if any(one.wall is not None for one in _stock(catalog, files).sections):
        shaft["section"] = shaft.pop("diameter")
        shaft.pop("bore_ratio", None)
    return {**study, "shaft": shaft}


def field_at(place: str) -> str:
    """The field behind a place in the study."""
    if place.startswith("notch") and place.endswith(".diameter"):
        return "cross_hole"
    last = (
        place.rpartition(".")[2]
        if place.startswith(("shaft.", "load.", "load[", "limits.")) and "," not in place
        else place
    )
    renamed = {"shear_stress": "max_stress", "twist": "max_twist", "twist_rate": "max_twist", "grade": "material"}
    return renamed.get(last, last)


def extra_results(spec: Spec) -> dict[str, str]:
    """The further columns that this spec calls for, and the values of the study that fill them."""
    return rotating.results(spec) if (rotating := _rotating(spec)) else {}


def extra_notes(spec: Spec) -> list[str]:
    notes = drives.assumptions(spec) + (rotating.assumptions(spec) if (rotating := _rotating(spec)) else [])
    if "length" not in spec and spec.get("cautions") == "enforce":
        notes.append("Warning: with no length given, the cautions on whirl and wind-up cannot be enforced. Give one.")
    elif "length" not in spec and spec.get("cautions") != "off":
        notes.append("With no length given, whirl and wind-up are not checked.")
    elif spec.keys().isdisjoint(("speed", "curve", "top_speed")) and spec.get("cautions") != "off":
        notes.append(
            "Warning: with no speed given, whirl is not checked. Give a top_speed."
            if spec.get("cautions") == "enforce"
            else "With no speed given, whirl is not checked."
        )
    return notes
