"""Notches: where they are, and their fatigue notch factors on each shaft that meets them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from shaftopt.inputs.errors import InputError, quoted, suggestion
from shaftopt.inputs.kinds import LENGTH, NUMBER
from shaftopt.mechanics import notches as fits
from shaftopt.search.problem import Array
from shaftopt.study.layout import Layout
from shaftopt.study.rotating.endurance import STEEL
from shaftopt.study.rotating.stresses import Side
from shaftopt.study.tables import Table
from shaftopt.study.values import Rule

FACTOR_KEYS = ("bending_factor", "torsion_factor")
_OWN_KEYS = {"shoulder": (), "keyseat": ("standard", "key_yield_strength"), "groove": ("depth",)}
_KEYS = ("name", "at", "on", "kind", "radius", *FACTOR_KEYS, *(key for keys in _OWN_KEYS.values() for key in keys))
_FACTOR = Rule("1 or more", 1)
_DEFAULT_RADIUS = 0.02  # of the diameter


@dataclass
class Notch:
    table: Table  # empty for a step that the study says nothing of
    kind: str  # or "", where only its factors are given
    station: str
    sides: list[Side]  # the shafts that it is checked on


class Raiser(NamedTuple):
    """The keys of a notch's fatigue factors on one side, and of the diameter that carries the nominal stress."""

    bending: str
    torsion: str
    diameter: str


class _Shape(NamedTuple):
    """The keys of the stress concentration factors, and of the root radius, or "" where it is not known."""

    bending: str
    torsion: str
    radius: str


def read_notches(study: Table, layout: Layout, sides: Mapping[str, Sequence[Side]]) -> list[Notch]:
    return [_notch(table, layout, sides) for table in study.named("notch", _KEYS)]


def _notch(table: Table, layout: Layout, sides: Mapping[str, Sequence[Side]]) -> Notch:
    station = layout.station(table.label("at"), table.at("at"))
    here = {side.shaft.name: side for side in sides.get(station, ())}
    if not here:
        raise InputError(table.at("at"), f"notches are checked on round shafts, and none starts or ends at {station}.")
    has_factors = any(key in table for key in FACTOR_KEYS)
    if "kind" not in table and not has_factors:
        raise InputError(table.place, "give its kind (shoulder, keyseat or groove), or its factors in fatigue.")
    kind = table.option("kind", tuple(_OWN_KEYS), "") if "kind" in table else ""
    for other, keys in _OWN_KEYS.items():
        if other != kind:
            table.refuse(keys, f'goes only with kind = "{other}". Give that, or remove it.')
    if has_factors:
        table.refuse(["radius"], "has no effect beside bending_factor and torsion_factor. Keep one or the other.")
    elif kind == "shoulder":
        table.refuse(["on"], "is not needed: a shoulder's fillet lies on the thinner shaft. Remove it.")
        if not is_joint(list(here.values())):
            problem = f"a shoulder is the step between two round shafts in line, and {station} does not join two."
            raise InputError(table.at("at"), f"{problem} Add the next shaft, or give the notch's factors.")
    if "on" in table:
        name = table.label("on")
        if name not in here:
            raise InputError(table.at("on"), f"no round shaft {quoted(name)} meets {station}. {suggestion(name, here)}")
        here = {name: here[name]}
    return Notch(table, kind, station, list(here.values()))


def is_joint(sides: Sequence[Side]) -> bool:
    """Whether two shafts meet end to end here, and not as a core and its sleeve."""
    return len(sides) == 2 and len({end for side in sides for end in (side.shaft.start, side.shaft.end)}) == 3


def unstated_steps(study: Table, notches: Sequence[Notch], sides: Mapping[str, Sequence[Side]]) -> list[Notch]:
    """A shoulder with the default fillet, wherever two shafts meet and the study describes no notch for the step."""
    stated = {notch.station for notch in notches if notch.kind in ("shoulder", "")}
    return [
        Notch(Table(study.draft, {}, "", (), f"{station}:step"), "shoulder", station, list(here))
        for station, here in sides.items()
        if is_joint(here) and station not in stated
    ]


def add_raisers(notch: Notch, needed: Sequence[str]) -> list[Raiser]:
    """One for each side. `needed` names the factors whose stresses the study has."""
    table, model = notch.table, notch.table.draft.model
    diameters = [_net_diameter(notch, side) for side in notch.sides]
    if any(key in table for key in FACTOR_KEYS):
        for key in needed:
            if key not in table:
                raise InputError(table.at(key), f"{key} is missing. Give it too; 1 means no notch effect.")
        given = [table.value(key, NUMBER, _FACTOR) if key in table else model.number(1) for key in FACTOR_KEYS]
        return [Raiser(given[0], given[1], diameter) for diameter in diameters]
    radius = table.value("radius", LENGTH) if "radius" in table else ""
    raisers = []
    for side, diameter in zip(notch.sides, diameters, strict=True):
        prefix = prefix_of(notch, side)
        shape = _SHAPES[notch.kind](notch, side, radius)
        factors = [
            _add_fatigue_factor(side, f"{prefix} {word}", concentration, shape.radius, sensitivity)
            for word, concentration, sensitivity in (
                ("bending", shape.bending, _bending_sensitivity),
                ("torsion", shape.torsion, _torsion_sensitivity),
            )
        ]
        raisers.append(Raiser(factors[0], factors[1], diameter))
        if side.shaft.section.bore:
            _remark(
                side,
                lambda bore, *factors: (bore > 0) & (np.maximum(*factors) > 1),
                *(side.dimension("bore"), *factors),
                text=f"Warning: {side.shaft.name} is hollow, and its notch factors are those of a solid shaft.",
            )
    return raisers


def prefix_of(notch: Notch, side: Side) -> str:
    """What the working values of a notch on one side are called."""
    return f"{notch.station}:{notch.table.name.rpartition(':')[2]} on {side.shaft.name}"


def _remark(side: Side, condition: Callable[..., Array], *keys: str, text: str) -> None:
    """A remark that is made only where the shaft's fatigue factor is found."""
    found = f"{side.shaft.name}.fatigue_factor"
    side.shaft.table.draft.remark(lambda *values: condition(*values[:-1]), *keys, found, text=text)


def _net_diameter(notch: Notch, side: Side) -> str:
    table, draft = notch.table, notch.table.draft
    if notch.kind != "groove":
        return side.dimension("diameter")
    depth = key if (key := f"{table.name}.depth") in draft.model.nodes else table.value("depth", LENGTH)
    draft.require_below(depth, side.dimension("wall"), table.at("depth"), f"the groove cuts through {side.shaft.name}.")
    return draft.model.add(f"{prefix_of(notch, side)} root", LENGTH, _root_diameter, side.dimension("diameter"), depth)


def _shoulder(notch: Notch, side: Side, radius: str) -> _Shape:
    draft, model, prefix, station = notch.table.draft, notch.table.draft.model, prefix_of(notch, side), notch.station
    own, other = side.dimension("diameter"), next(one for one in notch.sides if one is not side).dimension("diameter")
    if not radius:
        radius = model.add(f"{prefix} radius", LENGTH, _default_radius, own)
        text = "A step in diameter with no radius given takes a sharp fillet, of 0.02 of the smaller diameter."
        _remark(side, np.greater, other, own, text=text)
    if notch.table.raw:
        text = f"Warning: the shafts at {station} have the same diameter, so {notch.table.name} is no shoulder."
        draft.remark(np.equal, own, other, text=text)
    # Seen from the thicker side there is no step, and the fits give 1.
    large = model.largest(f"{prefix} large diameter", LENGTH, [own, other])
    for word, outside, reach in (
        ("bending", fits.shoulder_bending_outside_range, "0.1 to 20"),
        ("torsion", fits.shoulder_torsion_outside_range, "0.25 to 4"),
    ):
        _remark(
            side,
            lambda load, *geometry, outside=outside: (load != 0) & outside(*geometry),
            *(f"{station}.bending_moment" if word == "bending" else f"{side.shaft.name}.shear_stress", large, own),
            radius,
            text=f"Warning: the step at {station} is outside the {word} fit's range, {reach} fillet radii high, so "
            "its factor is a cautious extension.",
        )
    return _Shape(
        model.add(f"{prefix} bending concentration", NUMBER, fits.shoulder_bending_factor, large, own, radius),
        model.add(f"{prefix} torsion concentration", NUMBER, fits.shoulder_torsion_factor, large, own, radius),
        radius,
    )


def _keyseat(notch: Notch, side: Side, radius: str) -> _Shape:
    draft, model, prefix = notch.table.draft, notch.table.draft.model, prefix_of(notch, side)
    diameter = side.dimension("diameter")
    if not radius:
        draft.note("A keyseat with no radius is end-milled, with stress concentrations of 2.14 and, in torsion, 3.0.")
        radius = model.add(f"{prefix} radius", LENGTH, _default_radius, diameter)
        return _estimated(notch, fits.END_MILLED_KEYSEAT, radius)
    draft.note("A keyseat's factors are those of its floor fillet; a fitted key and the seat's ends may raise them.")
    text = f"Warning: the radius of {notch.table.name} is outside its fit's range, 0.005 to 0.04 of the diameter"
    _remark(
        side, fits.keyseat_outside_range, diameter, radius, text=f"{text}, so its factors are a cautious extension."
    )
    return _Shape(
        model.add(f"{prefix} bending concentration", NUMBER, fits.keyseat_bending_factor, diameter, radius),
        model.add(f"{prefix} torsion concentration", NUMBER, fits.keyseat_torsion_factor, diameter, radius),
        radius,
    )


def _groove(notch: Notch, side: Side, radius: str) -> _Shape:
    draft, model, prefix = notch.table.draft, notch.table.draft.model, prefix_of(notch, side)
    draft.note("A groove's stresses are those on its root diameter; safety_factor is that of the full section.")
    if not radius:
        draft.note("A groove with no radius is a sharp ring groove, with notch factors of 5 and, in torsion, 3.")
        return _estimated(notch, fits.RING_GROOVE, "")
    geometry = side.dimension("diameter"), f"{prefix} root", radius
    text = f"Warning: {notch.table.name} is outside its fit's range, 0.25 to 50 root radii deep"
    _remark(side, fits.groove_outside_range, *geometry, text=f"{text}, so its factors are a cautious extension.")
    return _Shape(
        model.add(f"{prefix} bending concentration", NUMBER, fits.groove_bending_factor, *geometry),
        model.add(f"{prefix} torsion concentration", NUMBER, fits.groove_torsion_factor, *geometry),
        radius,
    )


def _estimated(notch: Notch, estimate: fits.NotchEstimate, radius: str) -> _Shape:
    model = notch.table.draft.model
    return _Shape(model.number(estimate.bending), model.number(estimate.torsion), radius)


def _add_fatigue_factor(side: Side, prefix: str, concentration: str, radius: str, fit: Callable[..., Array]) -> str:
    model, name = side.shaft.table.draft.model, side.shaft.name
    if not radius:
        return concentration
    family, strength = f"{name}:family", f"{name}.ultimate_strength"
    full = "Notches take their full stress concentration, except in a plain or alloy steel of known ultimate strength."
    if strength not in model.nodes:
        _remark(side, lambda factor: factor > 1, concentration, text=full)
        return concentration
    _remark(side, lambda factor, family: (factor > 1) & (family != STEEL), concentration, family, text=full)
    _remark(
        side,
        lambda factor, family, strength: (factor > 1) & (family == STEEL) & fits.sensitivity_outside_range(strength),
        *(concentration, family, strength),
        text=f"Warning: the strength of {name} is outside 345 to 1517 MPa, the range of the notch sensitivity fits. A "
        "weaker steel takes the value at 345 MPa, and a stronger one full sensitivity.",
    )
    sensitivity = model.add(f"{prefix} sensitivity", NUMBER, fit, strength, radius, family)
    return model.add(f"{prefix} factor", NUMBER, fits.fatigue_notch_factor, concentration, sensitivity)


def _bending_sensitivity(ultimate_strength: Array, radius: Array, family: Array) -> Array:
    """Neuber's notch sensitivity in bending for a plain or alloy steel, and 1 for any other material."""
    return np.where(family == STEEL, fits.bending_sensitivity(ultimate_strength, radius), 1.0)


def _torsion_sensitivity(ultimate_strength: Array, radius: Array, family: Array) -> Array:
    """Neuber's notch sensitivity in torsion for a plain or alloy steel, and 1 for any other material."""
    return np.where(family == STEEL, fits.torsion_sensitivity(ultimate_strength, radius), 1.0)


def _default_radius(diameter: Array) -> Array:
    return _DEFAULT_RADIUS * diameter


def _root_diameter(diameter: Array, depth: Array) -> Array:
    return diameter - 2 * depth


_SHAPES = {"shoulder": _shoulder, "keyseat": _keyseat, "groove": _groove}
