"""From the one load case that the tables show to the checks over all the cases of a duty or a log."""

import math
from collections.abc import Sequence

from shaftopt.graph import Key
from shaftopt.graph.twins import origin_of
from shaftopt.report.calculation.supported.repeated import Case, Repeated
from shaftopt.report.calculation.writing.steps import Steps

_STATICS = ("M", "M_y", "M_z", "T", "F_x", "R", "R_y", "R_z")  # in any case, they follow as in the one shown


def carry_over(drawn: Steps, whole: Steps) -> None:
    """The two number their steps as one, and what is found for the drawn case is not found again."""
    whole.count = drawn.count = max(whole.count, drawn.count)
    if drawn is whole:
        return
    whole.workings.givens |= drawn.workings.givens  # so that the table of inputs has them
    nodes = drawn.design.model.nodes
    found = {_name(nodes[key].key): drawn.design.item(key) for key in nodes if drawn.workings.is_known(key)}
    known = []
    for node in whole.design.model.nodes.values():
        if (value := found.get(_name(node.key))) is not None and whole.design.model.has(node.key):
            own = whole.design.item(node.key)
            is_same = isinstance(own, float) and math.isclose(own, value, rel_tol=1e-12)
            known += [node.key] * (is_same or origin_of(node.quantity).symbol in _STATICS)
    whole.workings.take_as_known(known)


def _name(key: Key) -> tuple[str, ...]:
    """The same in every load case."""
    return origin_of(key.quantity).word, key.owner, key.number, key.point


def damage_by_block(whole: Steps, total: Key) -> Repeated:
    """At the point whose damage is `total`."""
    service = whole.design.study.service
    assert service is not None
    shares = [steps["share"] for steps in service.points if steps["sum"] == total]
    if not shares or not service.by_block:
        return Repeated(whole, [])
    keys = [case.twins.get(shares[0], shares[0]) for case in service.by_block.cases]
    shafts = [member.name for member in whole.design.study.driveline.members if total.point.endswith(member.name)]
    owners = [total.owner, *shafts]
    return by_block(whole, [Case([one.name], [key], owners) for one, key in zip(service.blocks, keys, strict=True)])


def by_block(whole: Steps, cases: Sequence[Case]) -> Repeated:
    """Each row goes back to its block's own moments and reactions, even that of the block that has been drawn."""
    nodes = whole.design.model.nodes
    return Repeated(whole, cases, is_found=lambda key: origin_of(nodes[key].quantity).symbol in _STATICS)
