"""What a sum of damage assumes, and which cycles it counts."""

from collections.abc import Sequence

from shaftopt.graph import Key
from shaftopt.inputs.quantities.kinds import STRESS
from shaftopt.mechanics.fatigue import damage
from shaftopt.study.duty.service import Service
from shaftopt.study.parts import Member

_BELOW = {
    "haibach": "Below it the line goes on with the exponent 2k − 1 (Haibach)",
    "original": "Below it a cycle does no damage (the original rule), which is hopeful where others lie above it",
    "elementary": "Below it the same line goes on (the elementary rule)",
}


def note_method(service: Service, used: Key, rule: str, turning: bool, inside: bool) -> None:
    """`inside` says that a worst point may lie between the ends of a shaft."""
    draft = service.draft
    draft.note(
        "damage is Miner's sum at the worst point, with no safety factor, and life is the service time over it. "
        "The S–N line runs from 0.9 of the ultimate strength at 10³ cycles to the endurance limit at 10⁶, with the "
        f"full notch factors. {_BELOW[rule]}.",
        used,
    )
    if any("orders" in load.table for load in service.loads):
        draft.note(
            "With orders, every cycle has the bending and the largest vibratory torque over the loads' speeds, and "
            "cycles come at the rate of the highest order, and at least once a turn. That is on the safe side.",
            used,
        )
    elif turning:
        also = (
            " and of any alternating torque"
            if any(s.alternating_torque in draft.model for s in service.driveline.members)
            else ""
        )
        draft.note(f"Each turn is one cycle of bending{also}.", used)
    if service.blocks and not (turning or service.log or service.starts):
        draft.note(
            "Warning: nothing cycles, so damage is zero. A turn is a cycle of bending, and not of a steady torque. "
            "Give the bending, an alternating_torque, a log, or the starts of each block."
        )
    elif service.blocks:
        counted = "A start is one cycle from no load to the block's load and back" if service.starts else ""
        draft.note(
            f"{counted}; a change straight from one block's torque to another's is not counted."
            if counted
            else "A change of torque from one block to the next is not counted as a cycle. A block's starts count "
            "those from no load, and a log counts reversals.",
            used,
        )
    if inside and len(service.blocks) > 1:
        draft.note("Along a plain shaft, the worst points of the blocks are taken to coincide.", used)


def warn_of_low_cycles(shaft: Member, stresses: Sequence[Key]) -> None:
    """`stresses` are the fully reversed ones."""
    worst = shaft.model.largest(shaft.working("largest reversed stress", STRESS), stresses)
    text = (
        f"Warning: {shaft.whole.name} has cycles above 0.9 of its ultimate strength, with a life under 1,000 "
        "cycles. There it yields, and the damage is only a rough guide."
    )
    shaft.draft.remark(lambda own, most: own > damage.SHARE_AT_1000 * most, worst, shaft.ultimate_strength, text=text)
