"""[limits], and how a guard stands in where a study sets none of its own."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from shaftopt.graph import Array, Bound, Key, Model, Owner, Quantity, Working
from shaftopt.inputs import InputError, listed, quoted
from shaftopt.inputs.quantities import as_text, kinds, possible_kinds
from shaftopt.search.problem import Sense
from shaftopt.study.language import glossary
from shaftopt.study.language.draft import Check, Draft
from shaftopt.study.language.tables import Table
from shaftopt.study.language.values import (
    ANY,
    FORM_KEYS,
    NOT_NEGATIVE,
    check_keys,
    declare,
    is_formula,
    is_question,
    read_fixed,
)
from shaftopt.study.language.variables import check_formulas, resolve_name

KEYWAY_FACTOR = "keyway_factor"  # the variable by which a sizing allows for a keyway in its limits
_LIMIT_KEYS = ("min", "max", "target", "tolerance")


def as_limited(model: Model, key: Key) -> Key:
    """The key that limits and goals act on."""
    return model.magnitude(key) if key.owner and key.quantity.signed else key


def add_limits(draft: Draft, study: Table) -> None:
    raw = study.raw.get("limits", {})
    if not isinstance(raw, Mapping):
        raise InputError("limits", "write [limits], and under it one name = value on each line.")
    known = set(draft.formulas)
    for name, limit in flattened(raw, ""):
        try:
            _add_limit(draft, name, limit, f"limits.{name}")
        except InputError as slip:
            draft.slips.append(slip)
    check_formulas(draft, [key for key in draft.formulas if key not in known])


def flattened(raw: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    """TOML reads an unquoted AB.twist as a table AB."""
    for name, limit in raw.items():
        names_parts = isinstance(limit, Mapping) and limit and not set(limit) & {*_LIMIT_KEYS, *FORM_KEYS}
        if names_parts and not any(str(key).lower().startswith(("mi", "max", "targ")) for key in limit):
            yield from flattened(limit, f"{prefix}{name}.")
        else:
            yield f"{prefix}{name}", limit


def _add_limit(draft: Draft, name: str, raw: Any, place: str) -> None:
    model = draft.model
    if name == glossary.BUCKLING_FACTOR.of() and name in model.absent:
        draft.note("The limit on buckling_factor has no effect, since no part is a round tube.")
        return
    named = resolve_name(draft, name, place)
    key, kind, quantity = as_limited(model, named), model.nodes[named].kind, named.quantity
    if not isinstance(raw, Mapping) or set(raw) & {"step", "choices", "sweep", "catalog"}:
        if not quantity.limit:
            raise InputError(place, "say which way it is limited: { min = … }, { max = … } or { target = … }.")
        raw, places = {quantity.limit: raw}, {}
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
        bound = Bound(named if own_name else f"{named}.{side}", kind).of("limits")
        bounds[side] = _bound(draft, bound, raw[side], places.get(side, place), bool(quantity.limit or quantity.signed))
    if len(bounds) == 2 and model.is_fixed(*bounds.values()) and not any(b in draft.formulas for b in bounds.values()):
        low, high = (model.fixed_value(bound) for bound in bounds.values())
        if low > high:
            raise InputError(place, "min is above max. Swap them.")
    if "tolerance" in raw:
        bounds = _band(draft, bounds["target"], raw["tolerance"], places["tolerance"])
    for side, bound in bounds.items():
        sense: Sense = "equal" if side == "target" else "min" if side == "min" else "max"
        draft.checks.append(Check(str(named), key, sense, bound))
    if quantity == glossary.SAFETY_FACTOR and "min" in bounds:
        text = "Warning: the limit on safety_factor is below 1, so a part may yield."
        draft.remark(lambda least: least < 1, bounds["min"], text=text)


def _bound(draft: Draft, key: Key, raw: Any, place: str, unsigned: bool) -> Key:
    if is_question(raw) or (isinstance(raw, Mapping) and not raw.get("sweep")):
        raise InputError(place, "a limit cannot be left open. Give a value, or add sweep = true to try several.")
    per_length = key.quantity.kind == kinds.ANGLE and isinstance(raw, str) and "/" in raw and not is_formula(raw)
    if per_length and kinds.TWIST_RATE in possible_kinds(raw, place):
        raise InputError(place, f"{quoted(raw)} is an angle per length. Limit twist_rate with it.")
    declare(draft, key, raw, place, NOT_NEGATIVE if unsigned else ANY)
    if draft.model.nodes[key].role != "swept":
        draft.model.nodes[key].role = "property"
    return key


def _band(draft: Draft, target: Key, raw: Any, place: str) -> dict[str, Key]:
    kind, relative = target.quantity.kind, as_text(raw).strip().lower().endswith(("%", "percent"))
    if not relative and not isinstance(raw, str) and kind != kinds.NUMBER and not hasattr(raw, "units"):
        raise InputError(place, f'{quoted(raw)} has no unit. Write a percentage, such as "2 %", or a {kind.name}.')
    amount = read_fixed(raw, kinds.NUMBER if relative else kind, place, NOT_NEGATIVE)

    def edge(sign: int) -> Callable[[Array], Array]:
        return lambda target: target + sign * amount * (np.abs(target) if relative else 1)

    return {side: draft.model.add(target.derived(side), edge(sign), target) for side, sign in (("min", -1), ("max", 1))}


def add_guard(draft: Draft, owners: Sequence[Owner], result: Quantity, bound: Key, words: str) -> None:
    """Holds a result of these owners above the bound, except where the study limits it."""
    model, whole, word = draft.model, draft.whole(result), result.word
    own = {check.key for check in draft.checks if check.sense != "max" and check.origin == "study"}
    # A limit on a shaft holds for the pieces that places cut it into.
    own |= {piece for key in own - {whole} if model.nodes[key].form == "smallest" for piece in model.nodes[key].inputs}
    keys = tuple(key for owner in owners if model.has(key := result.of(owner)) and key not in own)
    if whole in own or not keys:
        return
    some = "" if keys == model.nodes[whole].inputs else listed(list({key.owner.partition(":")[0]: 0 for key in keys}))
    key = model.smallest(Working(f"guarded {word}", result.kind).of(keys[0].owner), keys) if some else whole
    draft.checks.append(Check(word, key, "min", bound, "guard", some))
    draft.note(f"Guard{f' for {some}' if some else ''}: {word} {words}. A {word} of your own replaces it.")
