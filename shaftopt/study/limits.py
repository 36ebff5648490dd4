"""[limits], and the guards that hold where a study sets none of its own."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.errors import InputError, quoted
from shaftopt.inputs.kinds import Kind
from shaftopt.inputs.quantities import as_text, possible_kinds
from shaftopt.search.problem import Sense
from shaftopt.study.draft import Check, Draft
from shaftopt.study.model import Model
from shaftopt.study.parts import Part
from shaftopt.study.tables import Table
from shaftopt.study.totals import ROTATING_NEEDS, listed
from shaftopt.study.values import ANY, FORM_KEYS, NOT_NEGATIVE, check_keys, declare, is_question, read_fixed
from shaftopt.study.variables import check_formulas, resolve_name

_LIMIT_KEYS = ("min", "max", "target", "tolerance")
_STRESSES = ("shear_stress", "von_mises_stress", "combined_shear_stress")
_MAXIMA = (
    *_STRESSES,
    *("stress", "twist", "twist_rate", "rotation", "deflection", "lateral_deflection", "slope"),
    *("mass", "volume", "cost", "diameter", "outer_diameter", "solid_length"),
    *("bending_moment", "bearing_force", "key_length"),
)
_MINIMA = (
    *("safety_factor", "buckling_factor", "fatigue_factor", "first_cycle_factor", "buckling_torque"),
    *("critical_speed", "critical_speed_ratio", "torsional_frequency", "surge_frequency"),
)
_BY_MAGNITUDE = (
    "torque",
    "design_torque",
    "twist",
    "rotation",
    "reaction",
    "slope",
    "deflection",
    "lateral_deflection",
)


def _result_word(model: Model, key: str) -> str:
    """What kind of result a key is, such as "twist"; nothing for the user's own variables and outputs."""
    return "" if model.nodes[key].place.startswith(("variables.", "outputs.")) else key.rpartition(".")[2]


def as_limited(model: Model, key: str) -> str:
    """The key that limits and goals act on."""
    return model.magnitude(key) if "." in key and _result_word(model, key) in _BY_MAGNITUDE else key


def add_limits(draft: Draft, study: Table) -> None:
    raw = study.raw.get("limits", {})
    if not isinstance(raw, Mapping):
        raise InputError("limits", "write [limits], and under it one name = value on each line.")
    known = set(draft.formulas)
    for name, limit in _flattened(raw, ""):
        _add_limit(draft, name, limit, f"limits.{name}")
    check_formulas(draft, [key for key in draft.formulas if key not in known])


def _flattened(raw: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    """TOML reads an unquoted AB.twist as a table AB."""
    for name, limit in raw.items():
        names_parts = isinstance(limit, Mapping) and limit and not set(limit) & {*_LIMIT_KEYS, *FORM_KEYS}
        if names_parts and not any(str(key).lower().startswith(("mi", "max", "targ")) for key in limit):
            yield from _flattened(limit, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", limit


def _add_limit(draft: Draft, name: str, raw: Any, place: str) -> None:
    model = draft.model
    if name == "buckling_factor" and name in model.absent:
        draft.note("The limit on buckling_factor has no effect, since no part is a round tube.")
        return
    owner, _, result = name.rpartition(".")
    is_known = not owner or f"{owner}.rotation" in model.nodes or f"{owner}.shear_stress" in model.nodes
    if is_known and result in ROTATING_NEEDS and name not in model.nodes and result not in model.nodes:
        raise InputError(place, f"{name} cannot be found: {model.absent.get(result, ROTATING_NEEDS[result])}")
    named = resolve_name(model, name, place)
    key, kind, word = as_limited(model, named), model.nodes[named].kind, _result_word(model, named)
    if not isinstance(raw, Mapping) or set(raw) & {"step", "choices", "sweep", "catalog"}:
        if word not in (*_MAXIMA, *_MINIMA):
            raise InputError(place, "say which way it is limited: { min = … }, { max = … } or { target = … }.")
        raw, places = {"max" if word in _MAXIMA else "min": raw}, {}
    else:
        check_keys(raw, _LIMIT_KEYS, place)
        places = {side: f"{place}.{side}" for side in raw}
    sides = [side for side in ("min", "max", "target") if side in raw]
    if not sides or ("target" in raw and len(sides) > 1) or ("tolerance" in raw and "target" not in raw):
        raise InputError(place, "give min, max or both; or a target, with a tolerance if you wish.")
    bounds = {}
    for side in sides:
        swept = [one for one in sides if isinstance(raw[one], Mapping)]
        own_name = len(sides) == 1 or swept == [side]
        bound = f"limits.{named}" if own_name else f"limits.{named}.{side}"
        unsigned = key != named or word in (*_MAXIMA, *_MINIMA, "torque")
        bounds[side] = _bound(draft, bound, raw[side], kind, places.get(side, place), unsigned)
    if len(bounds) == 2 and model.is_fixed(*bounds.values()) and not any(b in draft.formulas for b in bounds.values()):
        low, high = (model.fixed_value(bound) for bound in bounds.values())
        if low > high:
            raise InputError(place, "min is above max. Swap them.")
    if "tolerance" in raw:
        bounds = _band(draft, bounds["target"], raw["tolerance"], kind, places["tolerance"])
    for side, bound in bounds.items():
        sense: Sense = "equal" if side == "target" else "min" if side == "min" else "max"
        draft.checks.append(Check(named, key, sense, bound))
    if word == "safety_factor" and "min" in bounds:
        text = "Warning: the limit on safety_factor is below 1, so a part may yield."
        draft.remark(lambda least: least < 1, bounds["min"], text=text)


def _bound(draft: Draft, name: str, raw: Any, kind: Kind, place: str, unsigned: bool) -> str:
    if is_question(raw) or (isinstance(raw, Mapping) and not raw.get("sweep")):
        raise InputError(place, "a limit cannot be left open. Give a value, or add sweep = true to try several.")
    try:
        declare(draft, name, raw, kind, place, NOT_NEGATIVE if unsigned else ANY)
    except InputError as error:
        if (
            kind == kinds.ANGLE
            and isinstance(raw, str)
            and "/" in raw
            and kinds.TWIST_RATE in possible_kinds(raw, place)
        ):
            raise InputError(place, f"{quoted(raw)} is an angle per length. Limit twist_rate with it.") from None
        raise error
    if draft.model.nodes[name].role != "swept":
        draft.model.nodes[name].role = "property"
    return name


def _band(draft: Draft, target: str, raw: Any, kind: Kind, place: str) -> dict[str, str]:
    relative = as_text(raw).strip().lower().endswith(("%", "percent"))
    if not relative and not isinstance(raw, str) and kind != kinds.NUMBER and not hasattr(raw, "units"):
        raise InputError(place, f'{quoted(raw)} has no unit. Write a percentage, such as "2 %", or a {kind.name}.')
    amount = read_fixed(raw, kinds.NUMBER if relative else kind, place, NOT_NEGATIVE)
    return {
        side: draft.model.add(
            f"{target}:{side}",
            kind,
            lambda target, sign=sign: target + sign * amount * (np.abs(target) if relative else 1),
            target,
        )
        for side, sign in (("min", -1), ("max", 1))
    }


def add_guards(draft: Draft, parts: Sequence[Part]) -> None:
    """An optimiser goes wherever nothing stops it."""
    model = draft.model
    capped = {check.key for check in draft.checks if check.sense != "min" and check.origin == "study"}
    by_stress = [part for part in parts if any({stress, f"{part.name}.{stress}"} & capped for stress in _STRESSES)]
    allowed = [part for part in parts if part not in by_stress and f"{part.name}.allowable_shear" in model.nodes]
    others = [part for part in parts if part not in by_stress and part not in allowed]
    add_guard(draft, by_stress, "safety_factor", model.number(1), "≥ 1, beside the stress limit")
    add_guard(draft, others, "safety_factor", model.number(2), "≥ 2 against yield")
    for part in allowed:
        # In a catalog, some grades may have an allowable and others none.
        least = model.add(f"{part.name}:least factor", kinds.NUMBER, _least_factor, f"{part.name}.allowable_shear")
        add_guard(draft, [part], "safety_factor", least, "≥ 1 where there is an allowable_shear, and else ≥ 2")
    add_guard(draft, parts, "buckling_factor", model.number(2), "≥ 2 on round tubes, which covers the usual knock-down")
    if unchecked := [part.name for part in others if not model.has(f"{part.name}.safety_factor")]:
        draft.note(
            f"Warning: the strength of {listed(unchecked)} is not checked. Give a yield_strength or a stress limit."
        )


def _least_factor(allowable_shear: Any) -> Any:
    return np.where(np.isfinite(allowable_shear), 1.0, 2.0)


def add_guard(draft: Draft, parts: Sequence[Part], result: str, bound: str, words: str) -> None:
    model = draft.model
    own = {check.key for check in draft.checks if check.sense != "max" and check.origin == "study"}
    guarded = [part.name for part in parts if model.has(key := f"{part.name}.{result}") and key not in own]
    if result in own or not guarded:
        return
    keys = tuple(f"{name}.{result}" for name in guarded)
    everywhere = keys == model.nodes[result].inputs
    key = result if everywhere else model.smallest(f"{guarded[0]}:guarded {result}", kinds.NUMBER, keys)
    draft.checks.append(Check(result, key, "min", bound, "guard", "" if everywhere else listed(guarded)))
    where = "" if everywhere else f" for {listed(guarded)}"
    draft.note(f"Guard{where}: {result} {words}. A {result} of your own replaces it.")
