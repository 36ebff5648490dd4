"""Gives a part the properties of its material, with the strength of the band that its size falls in."""

from typing import Any

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.catalogs import Band
from shaftopt.search.problem import Array, Discrete
from shaftopt.study.draft import Check, Draft, Requirement
from shaftopt.study.materials import PROPERTIES, Material, add_name
from shaftopt.study.model import Node

_STRENGTHS = ("yield_strength", "ultimate_strength")
_EDGE = 3e-9  # a size that rounding has carried past a band's end still lies in that band
_ANY_SIZE = 1e6  # m; stands in for a band with no end, since optimisers cannot scale infinity


def give_properties(draft: Draft, part: str, material: Material | None, size: str = "", bore: str = "") -> None:
    """Defines PART.shear_modulus and the rest. `size` is the key of the ruling section, `bore` that of a tube's."""
    model = draft.model
    if material is not None and f"{part}.material" not in model.nodes:
        add_name(draft, f"{part}.material", material, "input")
    band = _add_band(draft, part, material, size) if material is not None and size else ""
    for prop in PROPERTIES:
        key = f"{part}.{prop}"
        if key not in model.nodes and (material is None or not _add_property(draft, key, prop, material, band)):
            model.absent[key] = f"{part} has no {prop}. Give it a material with one."
    if material is None or not size:
        return
    _keep_to_product_form(draft, part, material, size, bore)
    if f"{part}.allowable_shear" in model.nodes:
        stress, allowed = f"{part}.shear_stress", f"{part}.allowable_shear"
        draft.checks.append(Check("shear_stress", stress, "max", allowed, "material", part))


def _bands(material: Material) -> list[tuple[Band, ...]]:
    """An option whose strengths are both stated in the study has no bands."""
    return [
        option.grade.bands if option.grade and not option.keys.keys() >= set(_STRENGTHS) else ()
        for option in material.options
    ]


def _padded(rows: list[list[Any]], padding: float) -> np.ndarray:
    width = max(1, *map(len, rows))
    return np.array([row + [padding] * (width - len(row)) for row in rows], dtype=float)


def _add_property(draft: Draft, key: str, prop: str, material: Material, band: str) -> bool:
    options, kind = material.options, PROPERTIES[prop]
    keyed = {index: option.keys[prop] for index, option in enumerate(options) if prop in option.keys}
    if len(options) == 1 and keyed:
        draft.model.alias(key, kind, keyed[0], "property")
        return True
    if prop in _STRENGTHS:
        rows = [[getattr(one, prop) for one in option.grade.bands] if option.grade else [] for option in options]
    else:
        rows = [[option.numbers.get(prop)] for option in options]
    table = _padded(rows, np.nan)
    without = [option.name for i, option in enumerate(options) if i not in keyed and np.isnan(table[i, 0])]
    if len(without) == len(options):
        return False
    if prop == "allowable_shear":
        table[np.isnan(table)] = np.inf
    elif without:
        names = ", ".join(without[:5]) + (", …" if len(without) > 5 else "")
        draft.note(f"Warning: no {prop} is known for {names}, so no limit or goal that needs it accepts them.", key)

    def from_catalog(index: Array, band: Array, *given: Array) -> Array:
        """From the material's catalog entry."""
        value = table[index, band]
        for option, other in zip(keyed, given, strict=True):
            value = np.where(index == option, other, value)
        return value

    column = band if band and prop in _STRENGTHS else draft.model.first_index()
    draft.model.put(key, Node(kind, from_catalog, (material.index, column, *keyed.values()), "property"))
    return True


def _add_band(draft: Draft, part: str, material: Material, size: str) -> str:
    """The key of the band's index, or "" where size does not matter."""
    model, bands = draft.model, _bands(material)
    first = np.array([one[0].over if one else 0.0 for one in bands])
    last = np.array([min(one[-1].up_to, _ANY_SIZE) if one else _ANY_SIZE for one in bands])
    if np.any(first > 0) or np.any(last < _ANY_SIZE):
        _keep_within(draft, part, material, size, first, last)
    if max(map(len, bands)) < 2:
        return ""
    edges = _padded([[band.up_to for band in one[:-1]] for one in bands], np.inf)

    def natural(index: Array, size: Array) -> Array:
        return sum((size > edge[index] * (1 + _EDGE)).astype(np.intp) for edge in edges.T)

    key = model.add(f"{part}:band", kinds.NUMBER, natural, material.index, size)
    draft.regimes.append(Discrete(key, edges.shape[1] + 1, ordered=True))
    lows = np.hstack([np.full((len(bands), 1), 1 / _ANY_SIZE**2), np.minimum(edges * (1 + 2 * _EDGE), _ANY_SIZE)])
    highs = np.hstack([np.minimum(edges, _ANY_SIZE), np.full((len(bands), 1), _ANY_SIZE)])
    for sense, ends in (("min", lows), ("max", highs)):
        bound = model.add(f"{key} {sense}", kinds.LENGTH, lambda i, band, ends=ends: ends[i, band], material.index, key)
        draft.requirements.append(Requirement(size, "min" if sense == "min" else "max", bound, "", "", "", key))
    draft.note("Catalog strength is that of the part's size band; a tube counts as twice its wall.")
    return key


def _keep_within(draft: Draft, part: str, material: Material, size: str, first: np.ndarray, last: np.ndarray) -> None:
    model = draft.model
    smallest = model.add(f"{part}:smallest size", kinds.LENGTH, first.__getitem__, material.index)
    largest = model.add(f"{part}:largest size", kinds.LENGTH, last.__getitem__, material.index)
    if material.picked:
        problem = "the catalog gives no strength for this material at this size."
        draft.require(size, "max", largest, material.place, problem, f"{part}.material")
        if np.any(first > 0):
            draft.require(size, "min", smallest, material.place, problem, f"{part}.material")
        return
    unit = kinds.LENGTH.shown_in(draft.units)

    def warning(size: float, smallest: float, largest: float, name: str) -> str:
        reach = f"up to {largest / unit.factor:.4g}" if size > smallest else f"over {smallest / unit.factor:.4g}"
        return (
            f"Warning: {part} is beyond the size bands of {name}, whose strength is known only {reach} {unit.label}. "
            "The nearest band's figure is used and may be too high: get the strength for this size from your supplier."
        )

    draft.remark(
        lambda size, smallest, largest, _: (size > largest * (1 + _EDGE)) | (size < smallest),
        *(size, smallest, largest, f"{part}.material"),
        text=warning,
    )


def _keep_to_product_form(draft: Draft, part: str, material: Material, size: str, bore: str) -> None:
    """Some strengths hold only for drawn tube, and only up to some wall."""
    model, grades = draft.model, [option.grade for option in material.options]
    tube_only = np.array([bool(grade and grade.tube_only) for grade in grades])
    largest = np.array([2 * grade.max_wall if grade and grade.max_wall else _ANY_SIZE for grade in grades])
    if not tube_only.any() and np.all(largest == _ANY_SIZE):
        return

    def largest_as_tube(index: Array, bore: Array) -> Array:
        return np.where(bore > 0, largest[index], np.where(tube_only[index], 1 / _ANY_SIZE**2, _ANY_SIZE))

    bound = model.add(f"{part}:largest tube", kinds.LENGTH, largest_as_tube, material.index, bore or model.number(0))
    if material.picked:
        problem = "this material's strength holds only for tube of a thinner wall."
        draft.require(size, "max", bound, material.place, problem, f"{part}.material")
    else:
        draft.remark(
            lambda size, bound, _: size > bound * (1 + _EDGE),
            *(size, bound, f"{part}.material"),
            text=lambda _, __, name: f"Warning: the strength of {name} holds for thinner-walled tube than {part} is.",
        )
