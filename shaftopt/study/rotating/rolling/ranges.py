"""Warnings for a rolling bearing that runs where its rating does not hold."""

from shaftopt.graph import Key
from shaftopt.inputs.quantities.kinds import FORCE, SPEED
from shaftopt.mechanics.elements.rolling_bearings import HEAVIEST_LOAD
from shaftopt.study.rotating.bending.deflections import SLOPE
from shaftopt.study.rotating.rolling.bearing import Rolling
from shaftopt.study.rotating.rolling.life import EQUIVALENT_LOAD


def add_range_remarks(bearing: Rolling, thrust: Key | None, speed: Key | None) -> None:
    draft, load, subject = bearing.draft, EQUIVALENT_LOAD.of(bearing), f"Warning: the bearing at {bearing.name}"
    draft.remark(
        lambda slope, most: slope > most,
        *(SLOPE.of(bearing), bearing.most_slope),
        text=lambda slope, most: (
            f"{subject} is tilted by {slope:.3g} rad, and its kind allows {most:g} rad at most, so it may not reach "
            "its rating. Limit slope."
        ),
    )
    if thrust:
        draft.remark(
            lambda thrust, rating: thrust > HEAVIEST_LOAD * rating,
            *(thrust, bearing.static_rating),
            text=f"{subject} takes a thrust above half its static rating, so its balls may ride the groove's edge.",
        )
    if not speed:
        return
    draft.remark(
        lambda load, rating: load > HEAVIEST_LOAD * rating,
        *(load, bearing.dynamic_rating),
        text=f"{subject} carries more than half its dynamic rating, which is beyond the range of ISO 281.",
    )
    draft.remark(
        lambda load, share, rating: load < share * rating,
        *(load, bearing.least_load, bearing.dynamic_rating),
        text=lambda _, share, rating: (
            f"{subject} carries less than {draft.shown(share * rating, FORCE)}, so it may skid. Preload it, or take a "
            "smaller one."
        ),
    )
    draft.remark(
        lambda speed, most: speed > most,
        *(speed, bearing.limiting_speed),
        text=lambda _, most: f"{subject} runs above its limiting speed of {draft.shown(most, SPEED)}.",
    )
