"""A supplier's list: a catalog of sizes whose rows also give a shaft its grade and its price."""

import numpy as np

from shaftopt.graph import Array, Working
from shaftopt.inputs import InputError, listed, quoted
from shaftopt.inputs.quantities import kinds
from shaftopt.study.language.draft import Offers
from shaftopt.study.parts.materials import Material, Materials, Option, add_currency, add_name
from shaftopt.study.parts.member import Member

_PER_LENGTH = Working("price per length", kinds.NUMBER, "p_L", "Listed price of a metre", source="The supplier's list")
_PER_MASS = Working("price per mass", kinds.NUMBER, "p_m", "Listed price of a kilogram", source="The supplier's list")


def offers_of(shaft: Member) -> Offers | None:
    return shaft.draft.offers.get(shaft.section_name) or shaft.draft.offers.get(shaft.diameter)


def listed_material(shaft: Member, materials: Materials) -> Material | None:
    """The grade of the row taken, where the study gives the shaft no material."""
    draft, offers = shaft.draft, offers_of(shaft)
    if offers is None or "material" in shaft.table or materials.default:
        return None
    names = [rows[0].material for rows in offers.rows]
    if not any(names):
        return None
    options: dict[str, Option] = {}
    for name, rows in zip(names, offers.rows, strict=True):
        try:
            options[name] = options.get(name) or _option(materials, name, offers.place)
        except InputError as error:
            problem = f"in the row {quoted(rows[0].name)}, {error.problem}"
            if materials.are_needed:
                raise InputError(offers.place, problem) from None
            draft.note(f"Warning: the materials of {offers.place} are not used: {problem}")
            return None
    of_row = np.array([list(options).index(name) for name in names])
    index = draft.model.add(shaft.working("listed grade", kinds.NUMBER), of_row.__getitem__, offers.choice)
    material = Material(list(options.values()), offers.place, index, offers.role, listed=True)
    add_name(draft, shaft.material_name, material, offers.role)
    return material


def _option(materials: Materials, name: str, place: str) -> Option:
    if not name:
        raise InputError(place, "the material is blank. Fill it in, or give the shaft a material.")
    return materials.by_name(name, place)


def add_listed_cost(shaft: Member) -> None:
    draft, offers = shaft.draft, offers_of(shaft)
    stock = [rows[0] for rows in offers.rows] if offers else []
    if offers is None or all(one.price is None for one in stock):
        return
    add_currency(draft, next((one.currency for one in stock if one.currency), ""), offers.place)
    factors = []
    for per, price, amount in (("length", _PER_LENGTH, shaft.length), ("mass", _PER_MASS, shaft.mass)):
        if any(one.price_per == per for one in stock):
            prices = np.array([np.nan if one.price is None else one.price * (one.price_per == per) for one in stock])
            factors += [draft.model.add(price.of(shaft), prices.__getitem__, offers.choice), amount]
    draft.model.add(shaft.cost, _cost if len(factors) == 2 else _mixed_cost, *factors)
    draft.note(
        f"The cost of {shaft.name} is the listed price of its own length, with no cutting or offcut.", shaft.cost
    )
    if unpriced := [one.name for one in stock if one.price is None]:
        some = listed(unpriced)
        draft.note(f"Warning: the list has no price for {some}, so no limit or goal on cost accepts them.", shaft.cost)


def _cost(price: Array, amount: Array) -> Array:
    return price * amount


def _mixed_cost(per_length: Array, length: Array, per_mass: Array, mass: Array) -> Array:
    return per_length * length + per_mass * mass
