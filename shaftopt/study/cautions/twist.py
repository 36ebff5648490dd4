"""The caution `twist`: a line that winds up further than a machine usually bears."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from shaftopt.graph import Key, Term, Working
from shaftopt.inputs.quantities.kinds import ANGLE
from shaftopt.study.cautions.common import is_named, larger, line_name, member_lines, size_keys
from shaftopt.study.driveline import Driveline
from shaftopt.study.language import Check, Draft, glossary
from shaftopt.study.language.cautions import add_limit_caution, note_unchecked
from shaftopt.study.loads.inertia import Inertia
from shaftopt.study.loads.load import Load
from shaftopt.study.parts import Member, names_of

_MOST = np.radians(5)
_SILENCING = (
    *(glossary.TWIST, glossary.TWIST_RATE, glossary.ROTATION),
    *(glossary.STIFFNESS, glossary.SPRING_RATE, glossary.DEFLECTION),
)


def add_twist_cautions(driveline: Driveline, loads: Sequence[Load], names: Sequence[str]) -> None:
    """`names` are those of the study's limits and goals."""
    draft, model, lines = driveline.draft, driveline.model, member_lines(driveline)
    # Twist falls as the fourth power of the size; but a stiffer shaft takes more torque from a sudden stop.
    power = 2 if any(isinstance(load, Inertia) and load.stops for load in loads) else 4
    coupled = any(member.kind == "coupling" for member in driveline.members)
    for line in lines if draft.caution_modes["twist"] != "off" else ():
        stations = {station for member in line for station in (member.start, member.end)}
        owners = {*stations, *names_of(line)}
        if is_named(draft, names, _SILENCING, [*owners, *(load.name for load in loads)]):
            continue
        if coupled:
            twist = _twist_between_couplings(line)
        else:
            roots = {line[0].twist.magnitude, *stations}
            twist = next(key for key in model.nodes[glossary.TWIST.of()].inputs if key in roots or key.owner in roots)
        if model.has(twist):
            most = model.shared(Working("most twist", ANGLE).of(), lambda: _MOST)
            limit = Check(
                glossary.TWIST.word, twist, "max", most, part=line_name(line) if len(lines) > 1 or coupled else ""
            )
            add_limit_caution(
                draft, "twist", limit, *size_keys(line), text=partial(_text, draft, line_name(line), power)
            )
        elif draft.caution_modes["twist"] == "enforce":
            why = model.why_missing(twist)
            note_unchecked(draft, "twist", f"The wind-up of {line_name(line)} is not checked: {why}")


def _twist_between_couplings(line: Sequence[Member]) -> Key:
    """A coupling is built to wind up, and no larger shaft would cure that, so the caution leaves it out."""
    model, name = line[0].model, line_name(line)
    if len(line) == 1:
        return model.magnitude(line[0].twist)
    points = list(dict.fromkeys(glossary.ROTATION.of(at) for member in line for at in (member.start, member.end)))
    for member in (member for member in line if member.rates):
        start = glossary.ROTATION.of(member.start)
        points += [model.total(key.derived("rotation"), [start, key]) for key in (member.lowest, member.highest)]
    highest = model.largest(Working("highest rotation", ANGLE, "φ_max", "Highest rotation").of(name), points)
    lowest = model.smallest(Working("lowest rotation", ANGLE, "φ_min", "Lowest rotation").of(name), points)
    return model.total(Working("wind-up", ANGLE, "θ", "Twist of the line").of(name), [highest, Term(-1, lowest)])


def _text(draft: Draft, name: str, power: float, twist: float, most: float, *size: float) -> str:
    return (
        f"{name} winds up {draft.shown(twist, ANGLE, 1)}. For 5 deg it needs "
        f"{larger(draft, (twist / most) ** (1 / power), *size)}. If more is meant, set a limit on twist."
    )
