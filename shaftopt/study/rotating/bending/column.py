"""Buckling under thrust: a guard between named supports, and the caution `column` where none are named."""

from collections.abc import Sequence
from functools import partial, reduce
from itertools import pairwise

import numpy as np

from shaftopt.graph import Array, Key, Quantity, Term, Working
from shaftopt.inputs import listed
from shaftopt.inputs.quantities.kinds import FORCE, LENGTH, NUMBER, TORQUE
from shaftopt.mechanics.bending import slender
from shaftopt.mechanics.notation import cited
from shaftopt.study.cautions.common import is_named, larger, limited_names, size_keys
from shaftopt.study.language import Check, Draft
from shaftopt.study.language.cautions import add_limit_caution
from shaftopt.study.language.limits import add_guard
from shaftopt.study.parts import Member, names_of
from shaftopt.study.parts.bending_figures import gyration
from shaftopt.study.rotating.bending.forces import AXIAL_FORCE
from shaftopt.study.rotating.lines import Line
from shaftopt.study.rotating.rotor import Analysis, Rotor

_BOOK, _BOUND = "Shigley 11e, ch. 4", "Dunkerley's bound"
COLUMN_FACTOR = Quantity(
    "column_factor", NUMBER, "n_c", "Safety factor against buckling as a column", "min", source=_BOOK
)
_THRUST = Working("thrust", FORCE, "P", "Largest compressive force in the span")
_SPAN = Working("span length", LENGTH, "L_s", "Length of the span")
_EFFECTIVE = Working("effective length", LENGTH, "L_e", "Effective length", source=_BOOK)
_ON_RIGID = Working("rigid column factor", NUMBER, "n_c0", "Factor against buckling on rigid supports", source=_BOOK)
_SWAY = Working("sway share", NUMBER, "s", "Thrust over that which tips the spans on their supports", source=_BOUND)
_LEAST = 2  # for crookedness and an eccentric load, which the formulas leave out


def _add_columns(rotor: Rotor) -> None:
    draft, model, lines = rotor.study.draft, rotor.study.model, [line for line in rotor.lines if line.forces["x"]]
    if not lines:
        return
    for line in lines:
        _add_line(line)
    model.smallest(draft.whole(COLUMN_FACTOR), [key for line in lines for key in line.of_shafts(COLUMN_FACTOR)])
    draft.later.append(lambda: _limit(draft, [line for line in lines if _may_be_compressed(line)]))


def _add_line(line: Line) -> None:
    model, ends = line.model, sorted({0, *line.indices(line.bearings), len(line.shafts)})
    spans = [line.shafts[start:end] for start, end in pairwise(ends)]
    lengths = [model.total(_SPAN.of(span[0]), [shaft.length for shaft in span]) for span in spans]
    thrusts = [model.add(_THRUST.of(span[0]), _compression, *map(AXIAL_FORCE.of, span)) for span in spans]
    factors: dict[Member, list[Key]] = {shaft: [] for shaft in line.shafts}
    for index, span in enumerate(spans):
        length, thrust, bending = lengths[index], thrusts[index], span
        held = [line.supports[at] for at in (span[0].start, span[-1].end) if at in line.supports]
        if len(held) == 1 and (held[0].clamped or len(line.bearings) == 1):
            length = model.total(_EFFECTIVE.of(span[0]), [Term(2, length)])
        elif len(held) == 1:
            behind = 1 if index == 0 else index - 1
            key, bending = _EFFECTIVE.of(span[0]), span + spans[behind]
            length = model.add(key, _overhang_length, length, lengths[behind], thrust, thrusts[behind])
        for shaft in bending:
            for far_end in range(1 + shaft.section.tapered):
                factors[shaft].append(_add_factor(shaft, index, far_end, length, thrust))
    sway = _add_sway(line, spans, lengths, thrusts)
    for shaft, keys in factors.items():
        if sway is None:
            model.smallest(COLUMN_FACTOR.of(shaft), keys)
        else:
            rigid = model.smallest(_ON_RIGID.of(shaft), keys)
            model.add(COLUMN_FACTOR.of(shaft), _with_sway, rigid, sway)


def _add_sway(line: Line, spans: Sequence[Sequence[Member]], lengths: list[Key], thrusts: list[Key]) -> Key | None:
    """The share that the thrust is of one that would tip straight spans over on their supports; None where none yields.

    It is P a / k_θ for a cantilever, and P (1 / k₁ + 1 / k₂) / L for a span, to which its overhangs add.
    """
    model, shares = line.model, []
    held = [[line.supports[at] for at in (span[0].start, span[-1].end) if at in line.supports] for span in spans]
    for index, supports in enumerate(held):
        key = Working("sway", NUMBER).of(spans[index][0])
        if len(line.bearings) == 1 and (tilt := supports[0].tilt_stiffness) and not supports[0].clamped:
            shares.append(model.add(key, lambda p, a, k: p * a / k, thrusts[index], lengths[index], tilt))
        elif len(supports) == 2 and (soft := [one.stiffness for one in supports if one.stiffness]):
            tipping = [at for at in range(len(spans)) if at == index or (abs(at - index) == 1 and len(held[at]) == 1)]
            work = model.total(key.derived("work", TORQUE), [Term(1, thrusts[at], (lengths[at],)) for at in tipping])
            shares.append(
                model.add(key, lambda w, b, *ks: sum(w / (k * b**2) for k in ks), work, lengths[index], *soft)
            )
    return model.total(_SWAY.of(line), shares) if shares else None


def _add_factor(shaft: Member, span: int, far_end: int, length: Key, thrust: Key) -> Key:
    """As if the whole span had this section, so that the least is on the safe side and each step stands alone."""

    def buckling_load(length: Array, diameter: Array, bore: Array, modulus: Array, strength: Array) -> Array:
        area = np.pi * (diameter**2 - bore**2) / 4
        return slender.column_load(length, slender.round_gyration(diameter, bore), area, modulus, strength)

    model, number = shaft.model, 2 * span + far_end or ""
    load = Working("column load", FORCE, "P_cr", "Buckling load").of(shaft, number)
    strength = model.or_number(shaft.yield_strength, np.inf)
    if shaft.section.shape == "round":
        model.add(load, buckling_load, length, *shaft.ring(bool(far_end))[:2], shaft.youngs_modulus, strength)
    else:
        model.add(load, slender.column_load, length, gyration(shaft), shaft.area, shaft.youngs_modulus, strength)
    return model.add(Working("column ratio", NUMBER).of(shaft, number), np.divide, load, thrust)


@cited(_BOUND)
def _with_sway(on_rigid: Array, share: Array) -> Array:
    return 1 / (1 / on_rigid + share)


def _compression(*axial_forces: Array) -> Array:
    return np.abs(reduce(np.minimum, axial_forces, 0.0))


def _overhang_length(overhang: Array, span: Array, thrust: Array, behind: Array) -> Array:
    return slender.overhang_length(overhang, span, np.where(thrust > behind, behind / thrust, 1.0))


def _may_be_compressed(line: Line) -> bool:
    model = line.model
    return any(not model.is_fixed(key) or model.fixed_value(key) < 0 for key in line.of_shafts(AXIAL_FORCE))


def _limit(draft: Draft, lines: Sequence[Line]) -> None:
    model, shafts = draft.model, [shaft for line in lines for shaft in line.shafts]
    if unknown := names_of(shaft for shaft in shafts if not model.has(COLUMN_FACTOR.of(shaft))):
        draft.note(f"Warning: with no modulus, {listed(unknown)} is not checked for buckling as a column.")
    if len(unknown) == len(shafts):
        return
    draft.note(
        "As a column, each span is pinned at its ends and has its thinnest section and its largest thrust throughout "
        "(Euler, or Johnson where it is stocky). Thrust does not add to the bending moments."
    )
    if any(line.restraints for line in lines):
        draft.note(
            "A cantilever buckles as a span of twice its length, and a support that yields lowers the column_factor. "
            "A span between two supports gains nothing from their clamping, which is on the safe side."
        )
    borne = [shaft for line in lines if line.bearings for shaft in line.shafts]
    add_guard(draft, borne, COLUMN_FACTOR, model.number(_LEAST), f"≥ {_LEAST} against buckling under thrust")
    for line in lines:
        keys, names = line.of_shafts(COLUMN_FACTOR), names_of(line.shafts)
        if line.bearings or not all(map(model.has, keys)):
            continue
        if not is_named(draft, limited_names(draft), [COLUMN_FACTOR], names):
            least = model.smallest(line.working("column factor", NUMBER), keys)
            limit = Check(COLUMN_FACTOR.word, least, "min", model.number(_LEAST))
            add_limit_caution(draft, "column", limit, *size_keys(line.shafts), text=partial(_text, line))


def _text(line: Line, factor: float, least: float, *size: float) -> str:
    # Euler's load rises as the fourth power of the size, and Johnson's at least as its square.
    cure = larger(line.draft, (least / factor) ** 0.5, *size)
    return (
        f"Between pinned ends, {line.name} has a factor of only {line.draft.shown(factor, NUMBER, -1)} against "
        f"buckling under its thrust. For {_LEAST}, {cure} is enough; or name its supports."
    )


COLUMN = Analysis(_add_columns, {}, {COLUMN_FACTOR: "it needs a load with an axial_force."})
