"""Alternating torques, carried through the torsion network as a load case of their own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shaftopt.inputs.kinds import NUMBER, STRESS, TORQUE
from shaftopt.mechanics import network
from shaftopt.search.problem import Array
from shaftopt.study.layout import Gear, Layout
from shaftopt.study.loads import Load
from shaftopt.study.members import Member
from shaftopt.study.model import Term
from shaftopt.study.statics import Statics
from shaftopt.study.values import ANY

_ROUNDING = 1e-3  # the share by which typed amplitudes may miss their balance


def add_alternating_torques(layout: Layout, loads: Sequence[Load], forest: network.Forest) -> bool:
    """Gives each load, gear and member that has one a signed amplitude, NAME:alternating torque."""
    draft, model = layout.draft, layout.draft.model
    shaking = [load for load in loads if "alternating_torque" in load.table]
    if not shaking:
        return False
    at_stations: dict[str, list[Term]] = {}
    for load in shaking:
        name, amplitude = load.name, load.table.value("alternating_torque", TORQUE, ANY)
        factors = (f"{name}:factor",) if load.source else (f"{name}.service_factor", f"{name}.gear_ratio")
        on_shaft = model.total(f"{name}:alternating torque", TORQUE, [Term(1, amplitude, factors)])
        at_stations.setdefault(load.station, []).append(Term(1, on_shaft))
        draft.demands.append(model.magnitude(amplitude))
        if load.station in layout.fixed:
            draft.note(f"Warning: {name} acts on the fixed station {load.station}, so no part carries it.")
    forest, free = _reacted(layout, loads, forest, set(at_stations))
    statics = Statics(layout, forest, "cyclic ", at_stations, {})
    for root in free:
        _require_balance(statics, root, [load for load in shaking if forest.roots[load.station] == root])
    for link, joint in enumerate(layout.joints):
        model.alias(f"{joint.name}:alternating torque", TORQUE, statics.torques[link])
        if not isinstance(joint, Gear):
            _raise_to_peak(joint)
    draft.note(
        "Alternating torques are amplitudes, in phase, with their load's factors and no dynamic magnification. "
        "Stresses, factors and wheel forces are those at the peak; torque, twist and rotation are the steady ones."
    )
    return True


def _reacted(
    layout: Layout, loads: Sequence[Load], forest: network.Forest, shaken: set[str]
) -> tuple[network.Forest, list[str]]:
    """The forest for this load case, and the roots that hold nothing, where the amplitudes must balance."""
    roots = list(dict.fromkeys(forest.roots.values()))
    anchors, free = [root for root in roots if root not in forest.floating], []
    for root in roots:
        own = {station for station in shaken if forest.roots[station] == root}
        # The default anchor never swallows a load.
        if not own or not (root in forest.floating or (root in own and root not in layout.fixed)):
            continue
        others = [load for load in loads if load.source and forest.roots[load.station] == root]
        others = [load for load in others if load.station not in own]
        if len(own) == len(others) == 1 and others[0].member is None and not forest.chords:
            anchors = [anchor for anchor in anchors if anchor != root] + [others[0].station]
            layout.draft.note(f"{others[0].name} reacts the alternating torque, being the only other load.")
        else:
            free.append(root)
    return forest if forest.chords else network.span(layout.stations, layout.links, anchors), free


def _require_balance(statics: Statics, root: str, loads: Sequence[Load]) -> None:
    draft, model = statics.layout.draft, statics.model
    sizes = [model.magnitude(f"{load.name}:alternating torque") for load in loads]
    slack = model.total(f"{root}:alternating slack", TORQUE, [Term(_ROUNDING, size) for size in sizes])
    problem = (
        "nothing reacts the alternating torques, and they do not balance. Give the take-off's with a negative sign, "
        'or name the station that reacts them, as fixed = ["…"] at the top of the study.'
    )
    place = loads[0].table.at("alternating_torque")
    draft.require(model.magnitude(statics.net_loads[root]), "max", slack, place, problem, "balance")


def _raise_to_peak(member: Member) -> None:
    """Stress and buckling follow the largest torque of the cycle."""
    model, name = member.table.draft.model, member.name
    amplitude = model.alias(f"{name}.alternating_torque", TORQUE, model.magnitude(f"{name}:alternating torque"))
    steady = model.put(f"{name}:steady shear stress", model.nodes.pop(f"{name}.shear_stress"))
    model.add(f"{name}.shear_stress", STRESS, _peak_stress, steady, amplitude, f"{name}.torsion_modulus")
    if (key := f"{name}.buckling_factor") in model.nodes:
        inputs = f"{name}.buckling_torque", f"{name}.torque", amplitude
        model.replace(key, replace(model.nodes[key], kind=NUMBER, function=_buckling_factor, inputs=inputs))


def _peak_stress(steady_stress: Array, alternating_torque: Array, torsion_modulus: Array) -> Array:
    return steady_stress + alternating_torque / torsion_modulus


def _buckling_factor(buckling_torque: Array, torque: Array, alternating_torque: Array) -> Array:
    return buckling_torque / (np.abs(torque) + alternating_torque)
