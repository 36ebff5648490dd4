"""Solves the torsion network: torques, rotations, reactions, twist and stiffness."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from shaftopt.graph import Array, Key, Term, Working
from shaftopt.inputs import InputError
from shaftopt.inputs.quantities.kinds import ANGLE, NUMBER, TORQUE
from shaftopt.mechanics.torsion import members, network
from shaftopt.study.driveline import Driveline, Gear
from shaftopt.study.driveline.gears import OFFSET
from shaftopt.study.language.glossary import REACTION, ROTATION, STIFFNESS, TWIST
from shaftopt.study.loads.distributed import spread_torque
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Member
from shaftopt.study.torsion.members import add_response
from shaftopt.study.torsion.statics import STEADY, UNIT, Statics
from shaftopt.study.torsion.trains import join_loads

ROUNDING = 1e-3  # the share by which typed torques may miss their balance
_ALONG = Working("along", ANGLE, "ψ", "Rotation from the start of the line")
_HIGHEST = Working("line's highest", ANGLE, "ψ_max", "Highest rotation of the line")
_LOWEST = Working("line's lowest", ANGLE, "ψ_min", "Lowest rotation of the line")
_LINE_TWIST = Working("line's twist", ANGLE, "θ", "Twist of the line", inline=True)


def add_torsion(driveline: Driveline, loads: Sequence[Load], states_fixed: bool) -> network.Forest:
    draft, model = driveline.draft, driveline.model
    torques = [load for load in loads if load.source]
    anchors = driveline.fixed if states_fixed else _default_anchor(driveline, torques)
    forest = network.span(driveline.stations, driveline.links, anchors)
    join_loads(driveline, forest, torques)
    at_stations: dict[str, list[Term]] = {}
    for load in torques:
        if load.member is None or not load.member.cut_into:
            at_stations.setdefault(load.station, []).append(Term(1, load.design_torque))
        if load.station in driveline.fixed and load.member is None:
            draft.note(f"Warning: {load.name} acts on the fixed station {load.station}, so no part carries it.")
    for piece in (member for member in driveline.members if member.rates and member.cut_from):
        at_stations.setdefault(piece.start, []).append(Term(1, spread_torque(piece)))
    offsets = {link: key for link, joint in enumerate(driveline.joints) if (key := _offset(joint))}
    statics = Statics(driveline, forest, STEADY, at_stations, offsets)
    for link, joint in enumerate(driveline.joints):
        if isinstance(joint, Gear):
            joint.add_response(statics.torques[link])
        else:
            add_response(joint, statics.torques[link], statics.twists[link])
            draft.later.append(partial(_need_torque, joint))
    for station in driveline.stations:
        model.alias(ROTATION.of(station), statics.rotations[station])
    for station in anchors:
        model.total(REACTION.of(station), [Term(-1, statics.net_loads[station])])
    for root in forest.floating:
        _require_balance(driveline, statics, root, torques)
    _add_twist(driveline, statics)
    compliance = _add_stiffness(driveline, forest, torques)
    for load in torques:
        load.add_response(compliance)
    return forest


def _default_anchor(driveline: Driveline, loads: Sequence[Load]) -> list[str]:
    first = driveline.stations[0]
    if any(load.station == first and load.member is None for load in loads):
        return []
    if len(driveline.joints) > 1 or len(loads) > 1:
        driveline.draft.note(f"No station is given as fixed, so {first} reacts the torque and rotations count from it.")
    return [first]


def _offset(joint: Member | Gear) -> Key | None:
    if isinstance(joint, Gear):
        return joint.offset
    if joint.rates is None:
        return None
    model, loading = joint.model, joint.working("own loading", NUMBER)
    model.add(loading, members.Loading, joint.length, model.number(0), *joint.rates)
    return model.add(OFFSET.of(joint), members.rotation_at, joint.profile, loading, joint.shear_modulus)


def _need_torque(member: Member) -> None:
    model = member.model
    for key in model.lacks(member.torque):
        problem = f"the layout is statically indeterminate, so its torques rest on stiffness. {model.absent[key]}"
        raise InputError(member.table.place, problem)


def _require_balance(driveline: Driveline, statics: Statics, root: str, loads: Sequence[Load]) -> None:
    draft, model, forest = driveline.draft, driveline.model, statics.forest
    train = [station for station in driveline.stations if forest.roots[station] == root]
    listed = ", ".join(train[:8]) + (", …" if len(train) > 8 else "")
    loads = [load for load in loads if load.station in train]
    if not loads and len(train) < len(driveline.stations) and set(train).isdisjoint(driveline.bearings):
        problem = f"stations {listed} join nothing: no gear, load or fixed station reaches them. Check from and to."
        raise InputError(next(joint.table.place for joint in driveline.joints if joint.start in train), problem)
    draft.note(f"Nothing holds {listed}, so the torques must balance, and rotations count from {root}.")
    if not loads:
        return
    referred = []
    for load in loads:
        gains = tuple(gain for at in forest.path(load.station) for gain in driveline.gain(forest.branches[at]))
        referred.append(model.total(load.working("referred", TORQUE), [Term(1, load.design_torque, gains)]))
    forward, backward = (Working(word, TORQUE).of(root) for word in ("forward", "backward"))
    model.add(forward, lambda *torques: sum(np.maximum(t, 0) for t in torques), *referred)

    def resisted(loops: Any, forward: Array, *torques: Array) -> Array:
        return np.where(network.turns_freely(loops, root), sum(np.maximum(-t, 0) for t in torques), forward)

    model.add(backward, resisted, statics.loops(), forward, *referred)
    draft.later.append(lambda: _settle_balance(driveline, listed, forward, backward))


def _settle_balance(driveline: Driveline, listed: str, forward: Key, backward: Key) -> None:
    draft, model = driveline.draft, driveline.model
    if not model.is_fixed(forward, backward):
        draft.require(forward, "equal", backward, "fixed", "the torques do not balance.", "balance")
        return
    one_way, other_way = model.fixed_value(forward), model.fixed_value(backward)
    unit = TORQUE.shown_in(draft.units)
    excess = f"{(one_way - other_way) / unit.factor:.4g} {unit.label}"
    if abs(one_way - other_way) > ROUNDING * max(one_way, other_way):
        raise InputError(
            "fixed",
            f"no station of {listed} is fixed, and the design torques there do not balance: {excess} is left over. "
            'Name the station that reacts it, as fixed = ["…"] at the top of the study, or give each take-off a '
            "negative sign and the same service_factor.",
        )
    if abs(one_way - other_way) > 1e-9 * one_way:
        draft.note(f"The torques miss their balance by {excess}, which is taken as rounding.")


def _add_twist(driveline: Driveline, statics: Statics) -> None:
    """The largest rotation between two points of one shaft line."""
    model = driveline.model
    lines = driveline.lines()
    along = dict.fromkeys(lines.floating, model.number(0))
    for station, branch in lines.branches.items():
        step = Term(1 if branch.forward else -1, statics.twists[branch.link])
        along[station] = model.total(_ALONG.of(station), [along[branch.parent], step])
    twists = []
    for root in lines.floating:
        line = [member for member in driveline.members if lines.roots[member.start] == root]
        if len(line) == 1:
            twists.append(model.magnitude(line[0].twist))
        elif line:
            points = [along[station] for station in driveline.stations if lines.roots[station] == root]
            points += [
                model.total(member.working(f"{extreme.quantity.word} along", ANGLE), [along[member.start], extreme])
                for member in line
                for extreme in (member.lowest, member.highest)
                if member.rates
            ]
            highest, lowest = model.largest(_HIGHEST.of(root), points), model.smallest(_LOWEST.of(root), points)
            twists.append(model.total(_LINE_TWIST.of(root), [highest, Term(-1, lowest)]))
    model.largest(TWIST.of(), twists)


def _add_stiffness(driveline: Driveline, forest: network.Forest, loads: Sequence[Load]) -> Key | None:
    """Gives the compliance at the one point load, or else at the last station."""
    model, stiffness, point_loads = driveline.model, STIFFNESS.of(), [load for load in loads if load.member is None]
    station = point_loads[0].station if point_loads else driveline.last_station
    if len(point_loads) > 1 or forest.roots[station] in forest.floating or station not in forest.branches:
        model.absent[stiffness] = "it needs one point load, away from a fixed station. Use a part's own stiffness."
        return None
    unit = Statics(driveline, forest, UNIT, {station: [Term(1, model.number(1))]}, {})
    compliance = model.alias(Member.compliance.of(), unit.rotations[station])
    model.inverse(stiffness, compliance)
    if not point_loads and len(driveline.joints) > 1:
        driveline.draft.note(f"With no point load, stiffness is that at station {station}.", stiffness)
    return compliance
