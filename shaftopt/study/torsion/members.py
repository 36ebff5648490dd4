"""What a member's torque does to it: stress, twist and buckling."""

import numpy as np

from shaftopt.graph import Array, Key
from shaftopt.inputs.quantities.kinds import ANGLE, TORQUE
from shaftopt.mechanics.torsion import members, sections
from shaftopt.study.parts import Member


def add_response(member: Member, end_torque: Key, twist: Key) -> None:
    """The member's results, from the torque at its end and its twist from end to end."""
    model = member.model
    if member.rates is not None:
        _add_varying_response(member, end_torque, member.rates)
    else:
        model.alias(member.torque, end_torque)
        if member.kind != "coupling":
            model.add(member.shear_stress, _stress, member.torque, member.torsion_modulus)
        model.alias(member.twist, twist)
        if member.kind == "shaft":
            model.add(member.twist_rate, _twist_rate, member.torque, member.shear_modulus, member.torsion_constant)
    if member.section.shape == "round" and member.section.bore:
        _add_buckling(member)


def _stress(torque: Array, torsion_modulus: Array) -> Array:
    return np.abs(torque) / torsion_modulus


def _twist_rate(torque: Array, shear_modulus: Array, torsion_constant: Array) -> Array:
    return np.abs(torque) / (shear_modulus * torsion_constant)


def _add_varying_response(shaft: Member, end_torque: Key, rates: tuple[Key, Key]) -> None:
    model, along = shaft.model, (shaft.profile, shaft.loading, shaft.shear_modulus)
    model.add(shaft.loading, members.Loading, shaft.length, end_torque, *rates)
    model.add(shaft.torque, members.Loading.worst_torque, shaft.loading)
    if shaft.section.tapered:
        model.add(shaft.shear_stress, members.worst_stress, shaft.profile, shaft.loading)
        model.add(shaft.twist_rate, members.worst_twist_rate, *along)
    else:
        model.add(shaft.shear_stress, _stress, shaft.torque, shaft.torsion_modulus)
        model.add(shaft.twist_rate, _twist_rate, shaft.torque, shaft.shear_modulus, shaft.torsion_constant)
    extremes = model.add(shaft.working("extremes", ANGLE), members.rotation_extremes, *along)
    model.add(shaft.lowest, lambda extremes: extremes[0], extremes)
    model.add(shaft.highest, lambda extremes: extremes[1], extremes)
    model.add(shaft.twist, _widest_twist, shaft.lowest, shaft.highest)


def _widest_twist(lowest: Array, highest: Array) -> Array:
    """The largest rotation between two points, from ∫ T dx / (G J)."""
    return np.where(highest >= -lowest, 1, -1) * (highest - lowest)


def _add_buckling(shaft: Member) -> None:
    model, ends = shaft.model, []
    for end, symbol, where in [("", "T_cr", ""), ("end_", "T_cr,end", " at the end")][: 1 + shaft.section.tapered]:
        diameter, bore, wall = shaft.ring(bool(end))
        as_tube = shaft.working(f"{end}tube buckling", TORQUE, symbol, f"Buckling torque{where}", inline=True)
        model.add(as_tube, sections.tube_buckling_torque, diameter, wall, shaft.youngs_modulus, shaft.poisson_ratio)
        ends.append(model.add(shaft.working(f"{end}buckling", TORQUE), _if_hollow, as_tube, bore))
    critical = model.smallest(shaft.buckling_torque, ends)
    factor = model.add(shaft.buckling_factor, lambda limit, torque: limit / np.abs(torque), critical, shaft.torque)
    shaft.draft.note("Buckling torque is the classical long-tube value, with no knock-down for imperfections.", factor)


def _if_hollow(buckling_torque: Array, bore: Array) -> Array:
    """A solid bar does not buckle."""
    return buckling_torque if np.all(bore > 0) else np.where(bore > 0, buckling_torque, np.inf)
