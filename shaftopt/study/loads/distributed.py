"""Torque spread along one shaft, evenly or as a ramp."""

from collections.abc import Sequence

from shaftopt.graph import Array, Key, Quantity, Term
from shaftopt.inputs.quantities.kinds import TORQUE, TORQUE_PER_LENGTH
from shaftopt.study.driveline import Driveline
from shaftopt.study.language import ANY
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Materials, Member
from shaftopt.study.parts.member import at_fraction


class Distributed(Load):
    """Its torque is the whole of it, and its station the start of its shaft."""

    source, companions = "per_length", ("on", "per_length_end")
    member: Member
    at_start = Quantity("per_length", TORQUE_PER_LENGTH, "q", "Torque per length")
    at_end = Quantity("per_length_end", TORQUE_PER_LENGTH, "q_end", "Torque per length at the end")

    def locate(self, driveline: Driveline) -> str:
        self.table.refuse(
            ["at", "from"], "does not go with a distributed load, which acts all along the shaft named by on."
        )
        self.member = driveline.pieces_on(self.table)[0].whole
        return self.member.start

    def add_torque(self, materials: Materials) -> None:
        start, end = self.table.value(self.at_start, ANY), self.at_end
        if "per_length_end" in self.table:
            self.table.value(end, ANY)
        else:
            self.model.alias(end, start, "input")
        self.model.add(self.torque, _whole_torque, start, end, self.member.length)


def add_rates(member: Member, loads: Sequence[Load]) -> None:
    """Sums the loads that are spread along this member, or along the shaft that it is a piece of."""
    model, whole = member.model, member.whole
    if not (own := [load for load in loads if load.member is whole]):
        return
    rates = Distributed.at_start, Distributed.at_end
    start, end = keys = [whole.working(rate.word, rate.kind, rate.symbol, rate.meaning) for rate in rates]
    for key, rate in zip(keys, rates, strict=True):
        if key not in model:
            model.total(key, [Term(1, rate.of(load), (load.factor,)) for load in own])
    whole.rates = start, end
    if member is not whole:
        pairs = zip(keys, member.fractions, strict=True)
        near, far = (model.add(key.quantity.of(member), at_fraction, start, end, at) for key, at in pairs)
        member.rates = near, far


def spread_torque(piece: Member) -> Key:
    """All that is spread along a piece."""
    assert piece.rates is not None
    key = piece.working("spread torque", TORQUE, "T_q", "Torque spread along the piece")
    return piece.model.add(key, _whole_torque, *piece.rates, piece.length)


def _whole_torque(start: Array, end: Array, length: Array) -> Array:
    return (start + end) / 2 * length
