"""The table of the kinds of notch, and the reading of a study's notches."""

from collections.abc import Mapping, Sequence

from shaftopt.inputs import InputError, listed
from shaftopt.study.driveline import Driveline
from shaftopt.study.language import Table
from shaftopt.study.parts import names_of
from shaftopt.study.rotating.bending.stresses import Side
from shaftopt.study.rotating.fatigue.notches.cross_hole import CrossHole
from shaftopt.study.rotating.fatigue.notches.groove import Groove
from shaftopt.study.rotating.fatigue.notches.keyseat import Keyseat
from shaftopt.study.rotating.fatigue.notches.notch import FACTOR_KEYS, Notch
from shaftopt.study.rotating.fatigue.notches.press_fit import PressFit
from shaftopt.study.rotating.fatigue.notches.shoulder import Shoulder, is_joint
from shaftopt.study.rotating.fatigue.notches.spline import Spline
from shaftopt.study.rotating.rotor import Rotor

KINDS = {kind.kind: kind for kind in (Shoulder, Keyseat, Groove, CrossHole, PressFit, Spline)}
NOTCH_KEYS = (
    "name",
    "at",
    "from",
    "on",
    "kind",
    "radius",
    *FACTOR_KEYS,
    *(key for kind in KINDS.values() for key in kind.fields),
)


def read_notches(study: Table, driveline: Driveline, sides: Mapping[str, Sequence[Side]]) -> list[Notch]:
    notches = []
    for table in study.named("notch", NOTCH_KEYS):
        at = driveline.locate(table)
        if at not in sides:
            raise InputError(table.at("at"), f"notches are checked on round shafts, and none starts or ends at {at}.")
        if not any(key in table for key in ("kind", *FACTOR_KEYS)):
            *some, last = KINDS
            raise InputError(table.place, f"give its kind ({', '.join(some)} or {last}), or its factors in fatigue.")
        kind = KINDS[table.option("kind", tuple(KINDS), "")] if "kind" in table else Notch
        for other in KINDS.values():
            foreign = [key for key in other.fields if key not in kind.fields]
            table.refuse(foreign, f'goes only with kind = "{other.kind}". Give that, or remove it.')
        notches.append(kind(table, sides[at]))
    for notch in notches:
        notch.add_results()
    for kind in KINDS.values():
        if own := [notch for notch in notches if type(notch) is kind]:
            kind.add_totals(own)
    return notches


def unstated_steps(study: Table, notches: Sequence[Notch], sides: Mapping[str, Sequence[Side]]) -> list[Notch]:
    """A shoulder with the default fillet, wherever two shafts meet and the study describes no notch for the step."""
    stated = {notch.station for notch in notches if type(notch) in (Shoulder, Notch)}
    blank = Table(study.draft, {}, "", (), "step")
    joints = [here for station, here in sides.items() if is_joint(here) and station not in stated]
    return [Shoulder(blank, here) for here in joints if here[0].shaft.whole is not here[1].shaft.whole]


def needed_factors(rotor: Rotor, shaken: bool) -> list[str]:
    """The fields of the factors that its loads call for. `shaken` tells whether a torque alternates."""
    twisted = shaken or any(load.source for load in rotor.loads) or any(gear.offset for gear in rotor.driveline.gears)
    return [key for key, acts in zip(FACTOR_KEYS, (bool(rotor.lines), twisted), strict=True) if acts]


def note_unchecked(rotor: Rotor, notches: Sequence[Notch]) -> None:
    """What no criterion covers."""
    note = rotor.study.draft.note
    if len({notch.station for notch in notches}) < len(notches):
        note("Notches at one station are checked one at a time. Where they overlap, give their joint factors.")
    if others := names_of(part for part in rotor.parts if part not in rotor.shafts):
        note(f"Warning: the fatigue of {listed(others)} is not checked, only that of round shafts.")
