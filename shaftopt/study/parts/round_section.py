"""Round sections: solid, hollow, tapered, or from a catalog."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from shaftopt.graph import Array, Key, Node, Role
from shaftopt.inputs import InputError
from shaftopt.inputs.catalogs.stock import Stock
from shaftopt.inputs.quantities.kinds import LENGTH, NUMBER
from shaftopt.mechanics.torsion import members, sections
from shaftopt.search.problem import Continuous
from shaftopt.study.language import NOT_NEGATIVE, POSITIVE, Rule
from shaftopt.study.language.stock import are_items, by_size
from shaftopt.study.language.values import choose_stock, is_question, open_range, typed_text
from shaftopt.study.parts.member import Member, Section

KEYS = ("diameter", "bore", "bore_ratio", "wall", "end_diameter")
_HOLLOWS = {
    "bore": (Member.bore, NOT_NEGATIVE),
    "bore_ratio": (Member.bore_ratio, Rule("from 0 to below 1", 0, 1 - 1e-9)),
    "wall": (Member.wall, POSITIVE),
}
_STEEP_TAPER = np.radians(10)
_FROM_SHARE: dict[str, Callable[..., Array]] = {
    "bore": lambda share, diameter: (1 - share) * diameter,
    "wall": lambda share, diameter: share * diameter / 2,
    "bore_ratio": lambda share: 1 - share,
}


def round_section(shaft: Member) -> Section:
    table = shaft.table
    if "diameter" not in table:
        raise InputError(table.place, 'it has no section. Give diameter (or "?"), section = { catalog = … } or shape.')
    table.value(shaft.diameter)
    word = table.one_of(*_HOLLOWS)
    hollow = table.value(*_HOLLOWS[word]) if word else None
    _add_bore(shaft, hollow)
    if "end_diameter" in table:
        return _taper(shaft, hollow)
    if hollow:
        shaft.draft.later.append(lambda: _search_by_wall(shaft, hollow))
    return _uniform(shaft, bool(hollow))


def stock_round_section(shaft: Member, stock: list[Stock]) -> Section:
    draft, model = shaft.draft, shaft.model
    rows = by_size(stock)
    stock = [one[0] for one in rows]
    diameters = np.array([one.diameter for one in stock])
    walls = np.array([one.wall or diameter / 2 for one, diameter in zip(stock, diameters, strict=True)])
    hollow = any(one.wall is not None for one in stock)
    if draft.relaxed and not shaft.table.raw["section"].get("sweep") and not are_items(stock):
        model.put(open_range(draft, shaft.diameter, diameters.min(), diameters.max()))
        _add_bore(shaft, model.put(open_range(draft, shaft.wall, walls.min(), walls.max())) if hollow else None)
    else:
        bores = np.round(diameters - 2 * walls, 12)
        from_stock(shaft, rows, {shaft.diameter: diameters, shaft.bore: bores, shaft.wall: walls})
    return _uniform(shaft, hollow)


def from_stock(shaft: Member, rows: list[tuple[Stock, ...]], dimensions: Mapping[Key, np.ndarray]) -> None:
    """Defines the section's name and its dimensions, as one choice among these rows."""
    model, raw, place = shaft.model, shaft.table.raw["section"], shaft.table.at("section")
    index, role = choose_stock(shaft.draft, shaft.section_name, rows, raw, place)
    stock = [one[0] for one in rows]
    names = np.array([one.name for one in stock], dtype=object)
    model.put(Node(shaft.section_name, names.__getitem__, (index,), role, place, typed_text(raw)))
    model.add(shaft.stock, np.array(stock, dtype=object).__getitem__, index)
    for key, values in dimensions.items():
        model.add(key, values.__getitem__, index, role="input")


def _add_bore(shaft: Member, given: Key | None, far_end: bool = False) -> None:
    """Whichever of bore and wall was not given, at one end."""
    draft, model, (diameter, bore, wall) = shaft.draft, shaft.model, shaft.ring(far_end)
    if given is None:
        model.constant(bore, 0, "input")
    elif given == shaft.bore:
        problem = f"the bore must be smaller than the {diameter.quantity.word}."
        draft.require_below(given, diameter, shaft.table.at("bore"), problem)
        if far_end:
            model.alias(bore, given, "input")
    elif given == shaft.wall:
        problem = f"the wall cannot be more than half the {diameter.quantity.word}."
        draft.require_below(given, diameter, shaft.table.at("wall"), problem, share=0.5)
        model.add(bore, lambda diameter, wall: diameter - 2 * wall, diameter, given, role="input")
    else:
        model.add(bore, lambda diameter, ratio: ratio * diameter, diameter, given, role="input")
    if wall not in model:
        model.add(wall, lambda diameter, bore: (diameter - bore) / 2, diameter, bore, role="input")


def _uniform(shaft: Member, hollow: bool) -> Section:
    model, (diameter, bore, wall) = shaft.model, shaft.ring()
    model.add(shaft.area, sections.round_area, diameter, bore)
    if shaft.bore_ratio not in model:
        role: Role = "input" if hollow else "property"
        model.add(shaft.bore_ratio, lambda diameter, bore: bore / diameter, diameter, bore, role=role)
    model.add(shaft.torsion_constant, sections.round_torsion_constant, diameter, bore)
    model.add(shaft.torsion_modulus, sections.round_modulus, shaft.torsion_constant, diameter)
    return Section("round", model.add(shaft.size, lambda wall: 2 * wall, wall), diameter, bore if hollow else None)


def _taper(shaft: Member, hollow: Key | None) -> Section:
    model, diameters = shaft.model, (shaft.diameter, shaft.table.value(shaft.end_diameter))
    _add_bore(shaft, hollow, far_end=True)
    add_taper_figures(shaft)
    model.add(shaft.volume, members.taper_volume, *diameters, shaft.bore, shaft.end_bore, shaft.length)
    model.add(shaft.size, lambda *walls: 2 * np.maximum(*walls), shaft.wall, shaft.end_wall)
    shaft.draft.remark(
        lambda start, end, length: np.abs(end - start) / (2 * length) > np.tan(_STEEP_TAPER),
        *(*diameters, shaft.length),
        text=f"Warning: {shaft.name} tapers at over 10° a side, beyond the range of the slice-by-slice formula.",
    )
    envelope = model.largest(shaft.working("envelope", LENGTH), diameters)
    return Section("round", shaft.size, envelope, shaft.bore if hollow else None, tapered=True)


def add_taper_figures(shaft: Member) -> None:
    model = shaft.model
    model.add(shaft.profile, members.Taper, shaft.diameter, shaft.end_diameter, shaft.bore, shaft.end_bore)

    def least_area(taper: members.Taper) -> Array:
        """At the slender end."""
        return np.minimum(*(sections.round_area(taper.diameter_at(at), taper.bore_at(at)) for at in (0, 1)))

    def least_constant(taper: members.Taper) -> Array:
        """At the slender end."""
        return np.minimum(taper.constant_at(0), taper.constant_at(1))

    def least_modulus(taper: members.Taper) -> Array:
        """At the slender end."""
        return np.minimum(taper.modulus_at(0), taper.modulus_at(1))

    model.add(shaft.area, least_area, shaft.profile)
    model.add(shaft.torsion_constant, least_constant, shaft.profile)
    model.add(shaft.torsion_modulus, least_modulus, shaft.profile)


def _search_by_wall(shaft: Member, given: Key) -> None:
    """Changes the variable of a "?" to the wall's share of the radius, or to what the diameter adds to the bore.

    Every such design exists, and a thin wall is then a small number in its own right and not a small difference.
    """
    draft, model, table, diameter, word = shaft.draft, shaft.model, shaft.table, shaft.diameter, given.quantity.word
    function: Callable[..., Array]
    if is_question(table.raw[word]) and given not in model.upstream(diameter):
        key, new, function = given, shaft.wall.derived("share", NUMBER), _FROM_SHARE[word]
        variable, inputs = Continuous(new, None, 1.0, 0.2), (new,) if word == "bore_ratio" else (new, diameter)
    elif word == "bore" and is_question(table.raw["diameter"]) and diameter not in model.upstream(given):
        key, new, function = diameter, shaft.wall.derived("twice", NUMBER), np.add
        variable, inputs = Continuous(new, scale=0.01), (new, given)
    else:
        return
    del draft.variables[key]
    draft.variables[new] = variable
    model.put(Node(new, None, place=model.nodes[key].place))
    model.replace(replace(model.nodes[key], function=function, inputs=inputs))
    draft.requirements = [one for one in draft.requirements if one.place != table.at(word) or one.sense == "min"]
