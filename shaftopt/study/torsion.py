"""Solves the torsion network: torques, rotations, reactions, twist and stiffness."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from shaftopt.inputs import kinds
from shaftopt.inputs.errors import InputError
from shaftopt.inputs.kinds import ANGLE, FORCE, LENGTH, NUMBER, TORQUE
from shaftopt.mechanics import members, network
from shaftopt.search.problem import Array
from shaftopt.study.layout import Gear, Layout
from shaftopt.study.loads import Load
from shaftopt.study.members import Member, add_response
from shaftopt.study.model import Term
from shaftopt.study.statics import Statics

_ROUNDING = 1e-3  # the share by which typed torques may miss their balance


def add_torsion(layout: Layout, loads: Sequence[Load], states_fixed: bool) -> network.Forest:
    draft, model = layout.draft, layout.draft.model
    torques = [load for load in loads if load.source]
    anchors = layout.fixed if states_fixed else _default_anchor(layout, torques)
    forest = network.span(layout.stations, layout.links, anchors)
    at_stations: dict[str, list[Term]] = {}
    for load in torques:
        at_stations.setdefault(load.station, []).append(Term(1, f"{load.name}.design_torque"))
        if load.station in layout.fixed and load.member is None:
            draft.note(f"Warning: {load.name} acts on the fixed station {load.station}, so no part carries it.")
    offsets = {link: key for link, joint in enumerate(layout.joints) if (key := _offset(joint))}
    statics = Statics(layout, forest, "", at_stations, offsets)
    for link, joint in enumerate(layout.joints):
        if isinstance(joint, Gear):
            _add_mesh_force(joint, statics.torques[link])
        else:
            add_response(joint, statics.torques[link], statics.twists[link])
            draft.later.append(partial(_need_torque, joint))
    for station in layout.stations:
        model.alias(f"{station}.rotation", ANGLE, statics.rotations[station])
    for station in anchors:
        model.total(f"{station}.reaction", TORQUE, [Term(-1, statics.net_loads[station])])
    for root in forest.floating:
        _require_balance(layout, statics, root, torques)
    _add_twist(layout, statics)
    _add_stiffness(layout, forest, torques)
    return forest


def _default_anchor(layout: Layout, loads: Sequence[Load]) -> list[str]:
    first = layout.stations[0]
    if any(load.station == first and load.member is None for load in loads):
        return []
    if len(layout.joints) > 1 or len(loads) > 1:
        layout.draft.note(f"No station is given as fixed, so {first} reacts the torque and rotations count from it.")
    return [first]


def _offset(joint: Member | Gear) -> str:
    if isinstance(joint, Gear) or joint.rates is None:
        return joint.offset if isinstance(joint, Gear) else ""
    model, name = joint.table.draft.model, joint.name
    loading = model.add(f"{name}:own loading", NUMBER, members.Loading, f"{name}.length", model.number(0), *joint.rates)
    return model.add(f"{name}:offset", ANGLE, members.rotation_at, f"{name}:profile", loading, f"{name}.shear_modulus")


def _add_mesh_force(gear: Gear, torque: str) -> None:
    model, name = gear.table.draft.model, gear.name
    on_second = model.alias(f"{name}:mesh torque", TORQUE, torque)
    if f"{name}.diameter2" in model.nodes:
        model.add(f"{name}.force", FORCE, lambda torque, d: 2 * np.abs(torque) / d, on_second, f"{name}.diameter2")


def _need_torque(member: Member) -> None:
    model = member.table.draft.model
    for key in model.lacks(f"{member.name}.torque"):
        problem = f"the layout is statically indeterminate, so its torques rest on stiffness. {model.absent[key]}"
        raise InputError(member.table.place, problem)


def _require_balance(layout: Layout, statics: Statics, root: str, loads: Sequence[Load]) -> None:
    draft, model, forest = layout.draft, layout.draft.model, statics.forest
    train = [station for station in layout.stations if forest.roots[station] == root]
    listed = ", ".join(train[:8]) + (", …" if len(train) > 8 else "")
    loads = [load for load in loads if load.station in train]
    if not loads and len(train) < len(layout.stations) and set(train).isdisjoint(layout.bearings):
        raise InputError(
            next(joint.table.place for joint in layout.joints if joint.start in train),
            f"stations {listed} join nothing: no gear, load or fixed station reaches them. Check from and to.",
        )
    draft.note(f"Nothing holds {listed}, so the torques must balance, and rotations count from {root}.")
    if not loads:
        return
    referred = []
    for load in loads:
        gains = tuple(gain for at in forest.path(load.station) for gain in layout.gain(forest.branches[at]))
        referred.append(model.total(f"{load.name}:referred", TORQUE, [Term(1, f"{load.name}.design_torque", gains)]))
    forward = model.add(f"{root}:forward", TORQUE, lambda *torques: sum(np.maximum(t, 0) for t in torques), *referred)

    def resisted(loops: Any, forward: Array, *torques: Array) -> Array:
        return np.where(network.turns_freely(loops, root), sum(np.maximum(-t, 0) for t in torques), forward)

    backward = model.add(f"{root}:backward", TORQUE, resisted, statics.loops(), forward, *referred)
    draft.later.append(lambda: _settle_balance(layout, listed, forward, backward))


def _settle_balance(layout: Layout, listed: str, forward: str, backward: str) -> None:
    draft, model = layout.draft, layout.draft.model
    if not model.is_fixed(forward, backward):
        draft.require(forward, "equal", backward, "fixed", "the torques do not balance.", "balance")
        return
    one_way, other_way = model.fixed_value(forward), model.fixed_value(backward)
    unit = TORQUE.shown_in(draft.units)
    excess = f"{(one_way - other_way) / unit.factor:.4g} {unit.label}"
    if abs(one_way - other_way) > _ROUNDING * max(one_way, other_way):
        raise InputError(
            "fixed",
            f"no station of {listed} is fixed, and the design torques there do not balance: {excess} is left over. "
            'Name the station that reacts it, as fixed = ["…"] at the top of the study, or give each take-off a '
            "negative sign and the same service_factor.",
        )
    if abs(one_way - other_way) > 1e-9 * one_way:
        draft.note(f"The torques miss their balance by {excess}, which is taken as rounding.")


def _add_twist(layout: Layout, statics: Statics) -> None:
    """The largest rotation between two points of one shaft line."""
    model = layout.draft.model
    lines = network.span(layout.stations, layout.links[: len(layout.members)], [])
    along = dict.fromkeys(lines.floating, model.number(0))
    for station, branch in lines.branches.items():
        step = Term(1 if branch.forward else -1, statics.twists[branch.link])
        along[station] = model.total(f"{station}:along", ANGLE, [along[branch.parent], step])
    twists = []
    for root in lines.floating:
        line = [member for member in layout.members if lines.roots[member.start] == root]
        if len(line) == 1:
            twists.append(model.magnitude(f"{line[0].name}.twist"))
        elif line:
            points = [along[station] for station in layout.stations if lines.roots[station] == root]
            points += [
                model.total(f"{member.name}:{end} along", ANGLE, [along[member.start], f"{member.name}:{end}"])
                for member in line
                for end in ("lowest", "highest")
                if member.rates
            ]
            highest = model.largest(f"{root}:line's highest", ANGLE, points)
            lowest = model.smallest(f"{root}:line's lowest", ANGLE, points)
            twists.append(model.total(f"{root}:line's twist", ANGLE, [highest, Term(-1, lowest)]))
    model.largest("twist", ANGLE, twists)


def _add_stiffness(layout: Layout, forest: network.Forest, loads: Sequence[Load]) -> None:
    draft, model = layout.draft, layout.draft.model
    point_loads = [load for load in loads if load.member is None]
    for load in point_loads:
        if load.source == "force":
            _add_travel(load)
    station = point_loads[0].station if point_loads else layout.last_station
    if len(point_loads) > 1 or forest.roots[station] in forest.floating or station not in forest.branches:
        model.absent["stiffness"] = "it needs one point load, away from a fixed station. Use a part's own stiffness."
        return
    unit = Statics(layout, forest, "unit ", {station: [Term(1, model.number(1))]}, {})
    compliance = model.alias(":compliance", NUMBER, unit.rotations[station])
    model.inverse("stiffness", kinds.STIFFNESS, compliance)
    if not point_loads and len(layout.joints) > 1:
        draft.note(f"With no point load, stiffness is that at station {station}.", "stiffness")
    if point_loads and point_loads[0].source == "force":
        name = point_loads[0].name
        reach = (f"{name}.arm", f"{name}.gear_ratio") * 2
        cable = [f"{name}:cable compliance"] if "cable" in point_loads[0].table else []
        travel = model.total(f"{name}:travel per force", NUMBER, [Term(1, compliance, reach), *cable])
        model.inverse(f"{name}.spring_rate", kinds.SPRING_RATE, travel)


def _add_travel(load: Load) -> None:
    """The travel of a lever's tip in the direction of its force, with the stretch of its cable."""
    model, name = load.table.draft.model, load.name
    terms = [Term(1, f"{load.station}.rotation", (f"{name}.arm", f"{name}.gear_ratio"))]
    if "cable" in load.table:
        terms.append(Term(1, f"{name}:cable compliance", (f"{name}.force", f"{name}.service_factor")))
    model.total(f"{name}.deflection", LENGTH, terms)
