"""Round sections: solid, hollow, tapered, or from a catalog."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.catalogs import Stock
from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import LENGTH, NUMBER
from shaftopt.mechanics import members, sections
from shaftopt.search.problem import Array, Continuous
from shaftopt.study.draft import Draft
from shaftopt.study.model import Node, Role
from shaftopt.study.tables import Table
from shaftopt.study.values import NOT_NEGATIVE, POSITIVE, Rule, choose, is_question, open_range, typed_text

KEYS = ("diameter", "bore", "bore_ratio", "wall", "end_diameter")
_BORE_RATIO = Rule("from 0 to below 1", 0, 1 - 1e-9)
_STEEP_TAPER = np.radians(10)
_FROM_SHARE: dict[str, Callable[..., Array]] = {
    "bore": lambda share, diameter: (1 - share) * diameter,
    "wall": lambda share, diameter: share * diameter / 2,
    "bore_ratio": lambda share: 1 - share,
}


@dataclass(frozen=True)
class Section:
    """What a shaft needs to know of its section, besides NAME.area, .torsion_constant and .torsion_modulus."""

    shape: str
    size: str  # the key of the ruling section, which sets a catalog material's strength
    envelope: str = ""  # the key of the diameter that holds it
    bore: str = ""  # a key that is positive where it is hollow
    tapered: bool = False


def round_section(table: Table) -> Section:
    draft, model, name = table.draft, table.draft.model, table.name
    if "diameter" not in table:
        raise InputError(table.place, 'it has no section. Give diameter (or "?"), section = { catalog = … } or shape.')
    diameter = table.value("diameter", LENGTH)
    hollow = table.one_of("bore", "bore_ratio", "wall")
    if hollow == "bore_ratio":
        table.value(hollow, NUMBER, _BORE_RATIO)
    elif hollow:
        table.value(hollow, LENGTH, NOT_NEGATIVE if hollow == "bore" else POSITIVE)
    _add_bore(table, hollow, "")
    if "end_diameter" in table:
        return _taper(table, hollow)
    if hollow:
        draft.later.append(lambda: _reframe(table, hollow))
    model.add(f"{name}.area", kinds.AREA, sections.round_area, diameter, f"{name}.bore")
    return _uniform(draft, name, hollow=bool(hollow))


def stock_round_section(table: Table, stock: list[Stock]) -> Section:
    draft, model, name = table.draft, table.draft.model, table.name
    stock = sorted({(one.diameter, one.wall): one for one in stock[::-1]}.values(), key=_by_size)
    diameters = np.array([one.diameter for one in stock])
    walls = np.array([one.wall or diameter / 2 for one, diameter in zip(stock, diameters, strict=True)])
    hollow = any(one.wall is not None for one in stock)
    if draft.relaxed and not table.raw["section"].get("sweep"):
        model.put(f"{name}.diameter", open_range(draft, f"{name}.diameter", LENGTH, diameters.min(), diameters.max()))
        if hollow:
            model.put(f"{name}.wall", open_range(draft, f"{name}.wall", LENGTH, walls.min(), walls.max()))
        _add_bore(table, "wall" if hollow else "", "")
    else:
        bores = np.round(diameters - 2 * walls, 12)
        from_stock(table, stock, diameter=diameters, bore=bores, wall=walls)
    model.add(f"{name}.area", kinds.AREA, sections.round_area, f"{name}.diameter", f"{name}.bore")
    return _uniform(draft, name, hollow)


def _by_size(stock: Stock) -> tuple[float, float]:
    return stock.diameter or 0, stock.wall or np.inf


def from_stock(table: Table, stock: list[Stock], **dimensions: np.ndarray) -> None:
    """Defines NAME.section, and its dimensions, as one choice among these rows."""
    draft, raw, place = table.draft, table.raw["section"], table.at("section")
    index, role = choose(draft, f"{table.name}.section", len(stock), raw, place, ordered=True)
    names = np.array([one.name for one in stock], dtype=object)
    draft.model.put(
        f"{table.name}.section", Node(kinds.TEXT, names.__getitem__, (index,), role, place, typed_text(raw))
    )
    draft.model.add(f"{table.name}:stock", kinds.TEXT, np.array(stock, dtype=object).__getitem__, index)
    for key, values in dimensions.items():
        draft.model.add(f"{table.name}.{key}", LENGTH, values.__getitem__, index, role="input")


def _add_bore(table: Table, hollow: str, end: str) -> None:
    """Whichever of bore and wall was not given, at the start or, with `end` as "end_", at the end."""
    draft, model, name = table.draft, table.draft.model, table.name
    diameter, bore, wall = (f"{name}.{end}{key}" for key in ("diameter", "bore", "wall"))
    given = f"{name}.{hollow}"
    if hollow == "bore":
        problem = f"the bore must be smaller than the {end}diameter."
        draft.require_below(given, diameter, table.at("bore"), problem)
        if end:
            model.alias(bore, LENGTH, given, "input")
    elif hollow == "wall":
        problem = f"the wall cannot be more than half the {end}diameter."
        draft.require_below(given, diameter, table.at("wall"), problem, share=0.5)
        model.add(bore, LENGTH, lambda diameter, wall: diameter - 2 * wall, diameter, given, role="input")
    elif hollow:
        model.add(bore, LENGTH, lambda diameter, ratio: ratio * diameter, diameter, given, role="input")
    else:
        model.constant(bore, LENGTH, 0, "input")
    if wall not in model.nodes:
        model.add(wall, LENGTH, lambda diameter, bore: (diameter - bore) / 2, diameter, bore, role="input")


def _uniform(draft: Draft, name: str, hollow: bool) -> Section:
    model = draft.model
    diameter, bore = f"{name}.diameter", f"{name}.bore"
    if f"{name}.bore_ratio" not in model.nodes:
        role: Role = "input" if hollow else "property"
        model.put(f"{name}.bore_ratio", Node(NUMBER, lambda diameter, bore: bore / diameter, (diameter, bore), role))
    constant = model.add(
        f"{name}.torsion_constant", kinds.SECOND_MOMENT, sections.round_torsion_constant, diameter, bore
    )
    model.add(f"{name}.torsion_modulus", kinds.VOLUME, sections.round_modulus, constant, diameter)
    size = model.add(f"{name}:size", LENGTH, lambda wall: 2 * wall, f"{name}.wall")
    return Section("round", size, diameter, bore if hollow else "")


def _taper(table: Table, hollow: str) -> Section:
    draft, model, name = table.draft, table.draft.model, table.name
    table.value("end_diameter", LENGTH)
    _add_bore(table, hollow, "end_")
    ends = [f"{name}.{key}" for key in ("diameter", "end_diameter", "bore", "end_bore")]
    profile = model.add(f"{name}:profile", NUMBER, members.Taper, *ends)

    def least_area(taper: members.Taper) -> Array:
        """At the slender end."""
        return np.minimum(*(sections.round_area(taper.diameter_at(at), taper.bore_at(at)) for at in (0, 1)))

    def least_constant(taper: members.Taper) -> Array:
        """At the slender end."""
        return np.minimum(taper.constant_at(0), taper.constant_at(1))

    def least_modulus(taper: members.Taper) -> Array:
        """At the slender end."""
        return np.minimum(taper.modulus_at(0), taper.modulus_at(1))

    model.add(f"{name}.area", kinds.AREA, least_area, profile)
    model.add(f"{name}.torsion_constant", kinds.SECOND_MOMENT, least_constant, profile)
    model.add(f"{name}.torsion_modulus", kinds.VOLUME, least_modulus, profile)
    model.add(f"{name}.volume", kinds.VOLUME, members.taper_volume, *ends, f"{name}.length")
    size = model.add(f"{name}:size", LENGTH, lambda *walls: 2 * np.maximum(*walls), f"{name}.wall", f"{name}.end_wall")
    draft.remark(
        lambda start, end, length: np.abs(end - start) / (2 * length) > np.tan(_STEEP_TAPER),
        *(ends[0], ends[1], f"{name}.length"),
        text=f"Warning: {name} tapers at over 10° a side, beyond the range of the slice-by-slice formula.",
    )
    envelope = model.largest(f"{name}:envelope", LENGTH, ends[:2])
    return Section("round", size, envelope, ends[2] if hollow else "", tapered=True)


def _reframe(table: Table, hollow: str) -> None:
    """Searches a "?" as a share of the diameter, or as what it adds to the bore.

    Every such design exists, and a thin wall is then a small number in its own right and not a small difference.
    """
    draft, model = table.draft, table.draft.model
    diameter, given = f"{table.name}.diameter", f"{table.name}.{hollow}"
    function: Callable[..., Array]
    if is_question(table.raw[hollow]) and given not in model.upstream(diameter):
        key, variable = given, Continuous(f"{table.name}.wall:share", None, 1.0, 0.2)
        function = _FROM_SHARE[hollow]
        inputs = (variable.name,) if hollow == "bore_ratio" else (variable.name, diameter)
    elif hollow == "bore" and is_question(table.raw["diameter"]) and diameter not in model.upstream(given):
        key, variable = diameter, Continuous(f"{table.name}.wall:twice", scale=0.01)
        function, inputs = np.add, (variable.name, given)
    else:
        return
    del draft.variables[key]
    draft.variables[variable.name] = variable
    model.put(variable.name, Node(NUMBER, None, place=model.nodes[key].place))
    model.replace(key, replace(model.nodes[key], function=function, inputs=inputs))
    draft.requirements = [one for one in draft.requirements if one.place != table.at(hollow) or one.sense == "min"]
