"""The section that a cross hole or a spline leaves, which counts in its shaft's static stresses."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from shaftopt.graph import Array, Key, Model, Node, Working
from shaftopt.graph.twins import reading
from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import AREA, NUMBER, STRESS, VOLUME
from shaftopt.mechanics.bending import beam
from shaftopt.study.language.glossary import COMBINED_SHEAR_STRESS, VON_MISES_STRESS
from shaftopt.study.rotating.bending.forces import AXIAL_FORCE, BENDING_MOMENT
from shaftopt.study.rotating.bending.stresses import Side, add_yield_factor

NET_SHEAR = Working("net shear stress", STRESS, "τ_net", "Shear stress on the net section")


class NetFigures(NamedTuple):
    """Functions of the dimensions of a net section."""

    area: Callable[..., Array]
    bending_modulus: Callable[..., Array]
    torsion_modulus: Callable[..., Array]


def add_net_stresses(side: Side, point: str, figures: NetFigures, section: Sequence[Key]) -> None:
    """Makes the shaft's stresses and safety factor the worse of the full section and this one."""
    shaft, model, shear = side.shaft, side.shaft.model, NET_SHEAR.of(side.station, point=point)

    def net(word: str, symbol: str, meaning: str, kind: Kind = STRESS) -> Key:
        key = Working(f"net {word}", kind, symbol, f"{meaning} the net section")
        return key.of(side.station, point=shear.point)

    modulus = net("torsion modulus", "Z_net", "Torsion modulus of", VOLUME)
    model.add(modulus, figures.torsion_modulus, *section)
    model.add(shear, _peak_shear, side.torque, model.or_number(shaft.alternating_torque), modulus)
    _count(model, shaft.shear_stress, shear)
    if VON_MISES_STRESS.of(shaft) not in model:
        return
    terms = []
    for load, function, size, stress in (
        (
            BENDING_MOMENT.of(side.station),
            figures.bending_modulus,
            net("bending modulus", "Z_b,net", "Bending modulus of", VOLUME),
            net("bending stress", "σ_b,net", "Bending stress on"),
        ),
        (
            AXIAL_FORCE.of(shaft),
            figures.area,
            net("area", "A_net", "Area of", AREA),
            net("axial stress", "σ_x,net", "Axial stress on"),
        ),
    ):
        if load in model:
            terms.append(model.add(stress, _stress, load, model.add(size, function, *section)))
    normal = model.total(net("normal stress", "σ_net", "Normal stress on"), terms)
    von_mises = net("von Mises stress", "σ′_net", "Von Mises stress on")
    combined = net("combined shear stress", "τ_c,net", "Combined shear stress on")
    model.add(von_mises, beam.von_mises_stress, normal, shear)
    model.add(combined, beam.combined_shear_stress, normal, shear)
    _count(model, VON_MISES_STRESS.of(shaft), von_mises)
    _count(model, COMBINED_SHEAR_STRESS.of(shaft), combined)
    # Where the line does not bend, the part's own factor comes later, and follows its shear stress.
    if shaft.safety_factor in model:
        factor = net("safety factor", "n_net", "Safety factor of", NUMBER)
        _count(model, shaft.safety_factor, add_yield_factor(factor, shaft, normal, shear))


def _peak_shear(steady: Array, alternating: Array, modulus: Array) -> Array:
    return (np.abs(steady) + alternating) / modulus


def _stress(load: Array, size: Array) -> Array:
    return np.abs(load) / size


def _count(model: Model, result: Key, at_notch: Key) -> None:
    """Makes a result the worse of itself and the net section's. The shaft's other values keep to the full section."""
    quantity = result.quantity
    symbol = f"{quantity.symbol}{',' if '_' in quantity.symbol else '_'}full"
    meaning = f"{quantity.meaning}, full section"
    full = Working(f"full {quantity.word}", quantity.kind, symbol, meaning, source=quantity.source).of(result.owner)
    rivals = model.nodes[result].inputs if full in model else (full,)
    if full not in model:
        model.put(replace(model.nodes[result], key=full))
        for node in [node for node in model.nodes.values() if _follows(node, result)]:
            model.replace(reading(node, {result: full}))
    del model.nodes[result]
    (model.smallest if quantity.limit == "min" else model.largest)(result, [*rivals, at_notch])


def _follows(node: Node, result: Key) -> bool:
    """Whether it is a value of the same part that uses this result. A user's formula takes the result as shown."""
    return node.key.owner == result.owner and result in node.inputs and not node.typed
