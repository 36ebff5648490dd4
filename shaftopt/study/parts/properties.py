"""Gives a part the properties of its material, with the strength of the band that its size falls in."""

from typing import Any

import numpy as np

from shaftopt.graph import Array, Key, Node, Working
from shaftopt.inputs.catalogs.grades import Band
from shaftopt.inputs.quantities import kinds
from shaftopt.study.language import Check, Draft, Item
from shaftopt.study.language.glossary import SHEAR_STRESS
from shaftopt.study.parts import materials
from shaftopt.study.parts.materials import PROPERTIES, Material, add_name

_STRENGTHS = ("yield_strength", "ultimate_strength")
EDGE = 3e-9  # a size that rounding has carried past a band's end still lies in that band
ANY_SIZE = 1e6  # m; stands in for a band with no end, since optimisers cannot scale infinity


class Body(Item):
    """Anything that is made of a material."""

    material: Material | None
    ruling_size: Key | None = None  # where its strength follows its size; `bands` then defines its band
    material_name = materials.MATERIAL
    shear_modulus = materials.SHEAR_MODULUS
    youngs_modulus = materials.YOUNGS_MODULUS
    poisson_ratio = materials.POISSON_RATIO
    density = materials.DENSITY
    yield_strength = materials.YIELD_STRENGTH
    ultimate_strength = materials.ULTIMATE_STRENGTH
    shear_yield_strength = materials.SHEAR_YIELD_STRENGTH
    allowable_shear = materials.ALLOWABLE_SHEAR
    endurance_limit = materials.ENDURANCE_LIMIT
    price = materials.PRICE
    band = Working("band", kinds.NUMBER)  # the index of its grade's size band


def give_properties(body: Body, material: Material | None, size: Key | None = None, bore: Key | None = None) -> None:
    """`size` is the ruling section, and `bore` is positive where it is a tube."""
    draft, model = body.draft, body.model
    body.material = material
    if material is not None and body.material_name not in model:
        add_name(draft, body.material_name, material, "input")
    if material is not None and size and _has_bands(body, material, size):
        body.ruling_size = size
    band = body.band if body.ruling_size else None
    for word, quantity in PROPERTIES.items():
        key = quantity.of(body)
        if key not in model and (material is None or not _add_property(draft, key, material, band)):
            model.absent[key] = f"{body.name} has no {word}. Give it a material with one."
    if material is None or not size:
        return
    _keep_to_product_form(body, material, size, bore)
    if body.allowable_shear in model:
        stress = SHEAR_STRESS.of(body)
        draft.checks.append(Check(SHEAR_STRESS.word, stress, "max", body.allowable_shear, "material", body.name))


def bands_of(material: Material) -> list[tuple[Band, ...]]:
    """An option whose strengths are both stated in the study has no bands."""
    return [
        option.grade.bands if option.grade and not option.keys.keys() >= set(_STRENGTHS) else ()
        for option in material.options
    ]


def padded(rows: list[list[Any]], padding: float) -> np.ndarray:
    width = max(1, *map(len, rows))
    return np.array([row + [padding] * (width - len(row)) for row in rows], dtype=float)


def _tabulated(material: Material, prop: str) -> tuple[dict[int, Key], np.ndarray, list[str]]:
    """By option, the keys that the study gives and the catalog's figures; and the options that have neither."""
    options = material.options
    keyed = {index: option.keys[prop] for index, option in enumerate(options) if prop in option.keys}
    if prop in _STRENGTHS:
        rows = [[getattr(one, prop) for one in option.grade.bands] if option.grade else [] for option in options]
    else:
        rows = [[option.numbers.get(prop)] for option in options]
    table = padded(rows, np.nan)
    return keyed, table, [options[i].name for i in np.flatnonzero(np.isnan(table[:, 0])) if i not in keyed]


def _add_property(draft: Draft, key: Key, material: Material, band: Key | None) -> bool:
    options, prop = material.options, key.quantity.word
    if prop not in material.tables:
        material.tables[prop] = _tabulated(material, prop)
    keyed, table, without = material.tables[prop]
    if len(options) == 1 and keyed:
        draft.model.alias(key, keyed[0], "property")
        return True
    if len(without) == len(options):
        return False
    if prop == "allowable_shear":
        table[np.isnan(table)] = np.inf
    elif without and prop != "shear_yield_strength":
        names = ", ".join(without[:5]) + (", …" if len(without) > 5 else "")
        draft.note(f"Warning: no {prop} is known for {names}, so no limit or goal that needs it accepts them.", key)

    def from_catalog(index: Array, band: Array, *given: Array) -> Array:
        """From the material's catalog entry."""
        value = table[index, band]
        for option, other in zip(keyed, given, strict=True):
            value = np.where(index == option, other, value)
        return value

    column = band if band and prop in _STRENGTHS else draft.model.first_index()
    draft.model.put(Node(key, from_catalog, (material.index, column, *keyed.values()), "property"))
    return True


def _has_bands(body: Body, material: Material, size: Key) -> bool:
    keep_within_bands(body, material, size)
    return max(map(len, bands_of(material))) > 1


def keep_within_bands(body: Body, material: Material, size: Key, what: str = "") -> None:
    """Keeps to the sizes for which a strength is known. `what` names the size, where it is not the part's own."""
    bands = bands_of(material)
    first = np.array([one[0].over if one else 0.0 for one in bands])
    last = np.array([min(one[-1].up_to, ANY_SIZE) if one else ANY_SIZE for one in bands])
    if np.any(first > 0) or np.any(last < ANY_SIZE):
        _keep_within(body, material, size, first, last, what or body.name)


def _keep_within(body: Body, material: Material, size: Key, first: np.ndarray, last: np.ndarray, what: str) -> None:
    draft, model = body.draft, body.model
    smallest = model.shared(body.working("smallest size", kinds.LENGTH), first.__getitem__, material.index)
    largest = model.shared(body.working("largest size", kinds.LENGTH), last.__getitem__, material.index)
    if material.picked:
        problem = "the catalog gives no strength for this material at this size."
        draft.require(size, "max", largest, material.place, problem, body.material_name)
        if np.any(first > 0):
            draft.require(size, "min", smallest, material.place, problem, body.material_name)
        return
    unit = kinds.LENGTH.shown_in(draft.units)

    def warning(size: float, smallest: float, largest: float, name: str) -> str:
        reach = f"up to {largest / unit.factor:.4g}" if size > smallest else f"over {smallest / unit.factor:.4g}"
        return (
            f"Warning: {what} is beyond the size bands of {name}, whose strength is known only {reach} "
            f"{unit.label}. The nearest band's figure is used and may be too high: get the strength for this size "
            "from your supplier."
        )

    sizes = size, smallest, largest, body.material_name
    draft.remark(lambda size, low, high, _: (size > high * (1 + EDGE)) | (size < low), *sizes, text=warning)


def _keep_to_product_form(body: Body, material: Material, size: Key, bore: Key | None) -> None:
    """Some strengths hold only for drawn tube, and only up to some wall."""
    draft, model, grades = body.draft, body.model, [option.grade for option in material.options]
    tube_only = np.array([bool(grade and grade.tube_only) for grade in grades])
    largest = np.array([2 * grade.max_wall if grade and grade.max_wall else ANY_SIZE for grade in grades])
    if not tube_only.any() and np.all(largest == ANY_SIZE):
        return

    def largest_as_tube(index: Array, bore: Array) -> Array:
        return np.where(bore > 0, largest[index], np.where(tube_only[index], 1 / ANY_SIZE**2, ANY_SIZE))

    bound = body.working("largest tube", kinds.LENGTH)
    model.add(bound, largest_as_tube, material.index, bore or model.number(0))
    if material.picked:
        problem = "this material's strength holds only for tube of a thinner wall."
        draft.require(size, "max", bound, material.place, problem, body.material_name)
    else:
        part = body.name
        draft.remark(
            lambda size, bound, _: size > bound * (1 + EDGE),
            *(size, bound, body.material_name),
            text=lambda _, __, name: f"Warning: the strength of {name} holds for thinner-walled tube than {part} is.",
        )
