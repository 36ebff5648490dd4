"""Plain data into a Study: read for each order of its places, with its cautions and its load cases."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, TypeVar

from shaftopt.inputs import Files, InputError
from shaftopt.study.cautions.anchor import add_anchor_caution
from shaftopt.study.cautions.common import limited_names
from shaftopt.study.cautions.form import add_form_cautions
from shaftopt.study.cautions.turn import add_turn_cautions
from shaftopt.study.cautions.twist import add_twist_cautions
from shaftopt.study.cautions.weight import add_weight_cautions
from shaftopt.study.cautions.whirl import add_bare_whirl_cautions
from shaftopt.study.language import Draft
from shaftopt.study.language.cautions import CHECKS, note_unchecked
from shaftopt.study.language.slips import gathered
from shaftopt.study.places.distances import may_have_distances, with_bearings_placed
from shaftopt.study.places.orders import Order, find_orders
from shaftopt.study.reading import Study, read_study, read_top, settle_requirements

_Read = TypeVar("_Read")


def build_study(
    raw: Mapping[str, Any], files: Files, units: str | None = None, relaxed: bool = False, cautions: str | None = None
) -> Study:
    """`units` and `cautions` stand over the study's own."""
    raw = with_bearings_placed(raw)
    given = raw if cautions is None else {**raw, "cautions": cautions}
    blank = partial(Draft, files, needs_of=_needs_of, relaxed=relaxed)
    orders = [Order()]
    if may_have_distances(given):
        orders = _with_slips(blank(), raw, lambda draft: find_orders(read_top(draft, given, units)))
    studies, refused = [], []
    for order in orders:
        try:
            studies.append(_with_slips(blank(), raw, partial(read_study, raw=given, units=units, order=order)))
        except InputError as error:
            refused.append((order, error))
    if not studies:
        raise refused[0][1]
    for study in studies:
        _add_cautions(study)
        if study.service:
            study.service.lay_out({goal.key: goal.maximise for goal in study.goals})
            _with_slips(study.draft, raw, settle_requirements)
        study.orders = studies if len(studies) > 1 else ()
        for problem, order in {error.problem: order for order, error in reversed(refused)}.items():
            study.draft.note(f"Warning: designs are left out whose places lie as {order}, since {problem}")
    return studies[0]


def _with_slips(draft: Draft, raw: Mapping[str, Any], read: Callable[[Draft], _Read]) -> _Read:
    """Raises all the slips of a reading as one error."""
    try:
        result = read(draft)
    except InputError as slip:
        draft.slips.append(slip)
    if draft.slips:
        raise gathered(draft, raw) from None
    return result


def _add_cautions(study: Study) -> None:
    """Those that no part adds itself. They come last, since a limit or a goal may silence one."""
    draft, driveline = study.draft, study.driveline
    if driveline.members:
        add_bare_whirl_cautions(driveline, study.running)
        add_twist_cautions(driveline, study.loads, [*limited_names(draft), *(goal.name for goal in study.goals)])
        add_form_cautions(driveline.wholes, study.materials)
    if driveline.members and "fixed" not in study.raw:
        add_anchor_caution(driveline, study.loads)
    if driveline.bearings and "self_weight" not in study.raw and draft.caution_modes["weight"] != "off":
        weighed = Draft(draft.files, relaxed=draft.relaxed, assumes_weight=True)
        try:
            add_weight_cautions(draft, read_study(weighed, study.raw, draft.units, study.order).draft)
        except InputError as error:
            note_unchecked(draft, "weight", f"The effect of weight is not checked: {error.problem}")
    add_turn_cautions(draft)
    draft.cautions.sort(key=lambda caution: CHECKS.index(caution.check))
    if off := [check for check, mode in draft.caution_modes.items() if mode == "off"]:
        draft.note(f"Cautions are off{'' if len(off) == len(CHECKS) else ' for ' + ', '.join(off)}.")


def _needs_of(word: str) -> str:
    from shaftopt.study.rotating.checks import needs_of  # only for a message, so plain torsion never loads it

    return needs_of(word)
