"""The guard on damage, and what is said of a service whose damage is not summed."""

from collections.abc import Sequence

from shaftopt.graph import Working
from shaftopt.inputs import InputError, listed
from shaftopt.study.duty.service import Service
from shaftopt.study.language import Check, Draft, Table
from shaftopt.study.parts import Member, names_of
from shaftopt.study.rotating.fatigue.damage import DAMAGE, LIFE

_MOST = 0.3  # tests under mixed loads scatter widely about Miner's 1, and often fail far below it


def guard_damage(draft: Draft, shafts: Sequence[Member]) -> None:
    """Holds the damage of each shaft, except where the study limits that or its life."""
    model, whole = draft.model, draft.whole(DAMAGE)
    own = {
        check.key.owner
        for check in draft.checks
        if check.origin == "study" and (check.key.quantity, check.sense) in _REPLACING
    }
    free = [shaft for shaft in shafts if own.isdisjoint(("", shaft.name, shaft.whole.name))]
    guarded = [shaft for shaft in free if model.has(DAMAGE.of(shaft))]
    for shaft in (shaft for shaft in free if shaft not in guarded):
        draft.note(f"Warning: the damage of {shaft.whole.name} is not checked: {model.why_missing(DAMAGE.of(shaft))}")
    if not guarded:
        return
    some = "" if len(guarded) == len(shafts) else listed(names_of(guarded))
    key = model.largest(Working("guarded damage", DAMAGE.kind).of(), list(map(DAMAGE.of, guarded))) if some else whole
    draft.checks.append(Check(DAMAGE.word, key, "max", model.number(_MOST), "guard", some))
    draft.note(
        f"Guard{f' for {some}' if some else ''}: damage ≤ {_MOST} over the service, since Miner's sum is often too "
        "hopeful. A damage or a life of your own replaces it."
    )


def leave_uncounted(service: Service, settings: Table, criterion: str) -> None:
    """For "none", and for a criterion that has no S–N line here."""
    why = f'the fatigue criterion is "{criterion}", which sums no damage. Name "goodman" for that.'
    service.model.absent |= dict.fromkeys((DAMAGE.of(), LIFE.of()), why)
    settings.refuse(["miner"], f"has no effect, since {why}")
    for block in service.blocks:
        block.table.refuse(["starts"], f"has no effect, since {why}")
    if criterion == "none":
        service.draft.note('With fatigue = "none", no cycle of the service is counted, and there is no damage or life.')
    elif service.log:
        raise InputError(service.log.table.at("log"), f"the cycles of a log would go uncounted, since {why}")
    else:
        service.draft.note(
            f'The safeties of "{criterion}" hold in the worst block, however short. There is no damage or life.'
        )


_REPLACING = {(DAMAGE, "max"), (DAMAGE, "equal"), (LIFE, "min"), (LIFE, "equal")}
