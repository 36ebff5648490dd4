"""Alternating torques: those stated, as a load case of the torsion network, and the vibratory ones on top."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from shaftopt.graph import Array, Key, Node, Quantity, Term, Working
from shaftopt.inputs.quantities.kinds import NUMBER, STRESS, TORQUE
from shaftopt.mechanics.torsion import network
from shaftopt.study.driveline import Driveline, Gear
from shaftopt.study.language import ANY
from shaftopt.study.language.glossary import ALTERNATING_TORQUE
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Member
from shaftopt.study.torsion.response import ROUNDING
from shaftopt.study.torsion.statics import CYCLIC, Statics

# Signed. Of a load or a gear it is the whole amplitude. Of a member it is the stated share, which alone has a phase.
AMPLITUDE = Working("alternating torque", TORQUE, "T_a", "Alternating torque")
_STATED = Working("stated amplitude", TORQUE, "T_a,s", "Stated alternating torque")
# The forced response defines these four, after they are named here.
VIBRATORY_TORQUE = Quantity("vibratory_torque", TORQUE, "T_v", "Vibratory torque", "max")  # of a member or a gear
HUB_VIBRATION = Working("hub vibration", TORQUE, "T_v,hub", "Vibratory torque that enters the shaft")  # at a station
ORDER = Quantity("order", NUMBER, "j", "Order")  # of a load, by its number
ORDERS_AMPLITUDE = Working("orders' amplitude", TORQUE, "T_o", "Sum of the orders' amplitudes")  # of a load


def add_alternating_torques(driveline: Driveline, loads: Sequence[Load], forest: network.Forest) -> None:
    exciting = [load for load in loads if "orders" in load.table]
    trains = driveline.trains() if exciting else {}
    excited = [station for station in trains if any(trains[station] == trains[load.station] for load in exciting)]
    if shaking := any("alternating_torque" in load.table for load in loads):
        _carry_stated(driveline, loads, forest, excited)
    for load in exciting:
        _widen(load, ORDERS_AMPLITUDE.of(load))
    for joint in driveline.joints:
        vibratory = [VIBRATORY_TORQUE.of(joint)] if joint.start in excited else []
        if isinstance(joint, Gear):
            if vibratory:
                _widen(joint, *vibratory)
        elif amplitudes := [*([joint.model.magnitude(AMPLITUDE.of(joint))] if shaking else []), *vibratory]:
            joint.model.total(joint.alternating_torque, amplitudes)
            if joint.kind != "coupling":
                _raise_to_peak(joint)


def shaft_factors(load: Load) -> tuple[Key, ...]:
    """Those between an amplitude as the load gives it and as the shaft takes it."""
    return (load.factor,) if load.source else (load.service_factor, load.gear_ratio)


def _widen(owner: Load | Gear, vibratory: Key) -> None:
    def in_its_sense(stated: Array, vibratory: Array) -> Array:
        """The stated amplitude, with the vibratory one added in the same sense."""
        return stated + np.copysign(vibratory, stated)

    model, key = owner.model, AMPLITUDE.of(owner)
    if _STATED.of(owner) in model:
        model.add(key, in_its_sense, _STATED.of(owner), vibratory)
    else:
        model.alias(key, vibratory)


def _carry_stated(driveline: Driveline, loads: Sequence[Load], forest: network.Forest, excited: Sequence[str]) -> None:
    draft, model = driveline.draft, driveline.model
    shaking = [load for load in loads if "alternating_torque" in load.table]
    at_stations: dict[str, list[Term]] = {}
    on_shafts: dict[Load, Key] = {}
    for load in shaking:
        name, amplitude = load.name, load.table.value(ALTERNATING_TORQUE, ANY)
        stated = _STATED.of(load) if "orders" in load.table else AMPLITUDE.of(load)
        on_shaft = on_shafts[load] = model.total(stated, [Term(1, amplitude, shaft_factors(load))])
        at_stations.setdefault(load.station, []).append(Term(1, on_shaft))
        draft.demands.append(model.magnitude(amplitude))
        if load.station in driveline.fixed:
            draft.note(f"Warning: {name} acts on the fixed station {load.station}, so no part carries it.")
    forest, free = _reacted(driveline, loads, forest, set(at_stations))
    statics = Statics(driveline, forest, CYCLIC, at_stations, {})
    for root in free:
        _require_balance(
            statics, root, {load: key for load, key in on_shafts.items() if forest.roots[load.station] == root}
        )
    for link, joint in enumerate(driveline.joints):
        widened = isinstance(joint, Gear) and joint.start in excited
        model.alias((_STATED if widened else AMPLITUDE).of(joint), statics.torques[link])
    draft.note(
        "Alternating torques are amplitudes, in phase, with their load's factors and no dynamic magnification. "
        "Stresses, factors and wheel forces are those at the peak; torque, twist and rotation are the steady ones."
    )


def _reacted(
    driveline: Driveline, loads: Sequence[Load], forest: network.Forest, shaken: set[str]
) -> tuple[network.Forest, list[str]]:
    """The forest for this load case, and the roots that hold nothing, where the amplitudes must balance."""
    roots = list(dict.fromkeys(forest.roots.values()))
    anchors, free = [root for root in roots if root not in forest.floating], []
    for root in roots:
        own = {station for station in shaken if forest.roots[station] == root}
        # The default anchor never swallows a load.
        if not own or not (root in forest.floating or (root in own and root not in driveline.fixed)):
            continue
        others = [load for load in loads if load.source and forest.roots[load.station] == root]
        others = [load for load in others if load.station not in own]
        if len(own) == len(others) == 1 and others[0].member is None and not forest.chords:
            anchors = [anchor for anchor in anchors if anchor != root] + [others[0].station]
            driveline.draft.note(f"{others[0].name} reacts the alternating torque, being the only other load.")
        else:
            free.append(root)
    return forest if forest.chords else network.span(driveline.stations, driveline.links, anchors), free


def _require_balance(statics: Statics, root: str, amplitudes: Mapping[Load, Key]) -> None:
    draft, model = statics.driveline.draft, statics.model
    sizes = [model.magnitude(key) for key in amplitudes.values()]
    slack = model.total(Working("alternating slack", TORQUE).of(root), [Term(ROUNDING, size) for size in sizes])
    problem = (
        "nothing reacts the alternating torques, and they do not balance. Give the take-off's with a negative sign, "
        'or name the station that reacts them, as fixed = ["…"] at the top of the study.'
    )
    place = next(iter(amplitudes)).table.at("alternating_torque")
    draft.require(model.magnitude(statics.net_loads[root]), "max", slack, place, problem, "balance")


def _raise_to_peak(member: Member) -> None:
    """Stress and buckling follow the largest torque of the cycle."""
    model, steady = member.model, member.working("steady shear stress", STRESS, "τ_m", "Steady shear stress")
    amplitude = member.alternating_torque
    model.put(replace(model.nodes.pop(member.shear_stress), key=steady))
    model.add(member.shear_stress, lambda tau, t_a, z: tau + t_a / z, steady, amplitude, member.torsion_modulus)
    if member.buckling_factor in model:
        inputs = member.buckling_torque, member.torque, amplitude
        model.replace(Node(member.buckling_factor, lambda t_cr, t, t_a: t_cr / (np.abs(t) + t_a), inputs))
