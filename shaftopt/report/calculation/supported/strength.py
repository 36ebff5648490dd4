"""The stresses and the safety of each length, and of each section at which fatigue is checked."""

import math
from collections.abc import Sequence
from functools import partial

from shaftopt.graph import Key, Quantity, Working
from shaftopt.report.calculation.supported.repeated import Case, Repeated
from shaftopt.report.calculation.writing.markup import Content, tag
from shaftopt.report.calculation.writing.maths import subscripted
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.report.figures import amount, figure
from shaftopt.solving import Design
from shaftopt.solving.explain.workings.symbols import cleared
from shaftopt.study.language.glossary import MASS, VON_MISES_STRESS
from shaftopt.study.parts import Member
from shaftopt.study.rotating.bending.forces import AXIAL_FORCE, BENDING_MOMENT
from shaftopt.study.rotating.bending.stresses import varies_inside
from shaftopt.study.rotating.fatigue.din743.symbols import FATIGUE_SAFETY, YIELD_SAFETY
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR, FATIGUE_STRENGTH
from shaftopt.study.rotating.fatigue.points import FIRST_CYCLE_FACTOR, PLAIN_FATIGUE
from shaftopt.study.rotating.lines import PLANES, Line

# What only goes into the moments and the torques, which a row has.
_OF_BENDING = ("E", "ρ", "ν", *(f"M_{plane}" for plane in PLANES))
_OF_LOADS = (*_OF_BENDING, "L", "G", "T_v")


def lengths(steps: Steps, lines: Sequence[Line]) -> Repeated:
    """The first of each one's results is its stress."""
    cases, model = [], steps.design.model
    for shaft in (shaft for line in lines for shaft in line.shafts):
        results = VON_MISES_STRESS.of(shaft), shaft.safety_factor, shaft.twist
        labels = [f"{shaft.start}–{shaft.end}"]
        owners = [shaft.name, shaft.whole.name]
        besides = [shaft.torque, BENDING_MOMENT.of(shaft), AXIAL_FORCE.of(shaft), shaft.yield_strength]
        besides += [FATIGUE_STRENGTH.of(shaft), plain] if model.has(plain := PLAIN_FATIGUE.of(shaft)) else []
        name = f"From {shaft.start} to {shaft.end}"
        cases.append(
            Case(labels, list(filter(model.has, results)), owners, name, owners, list(filter(model.has, besides)))
        )
    return Repeated(steps, cases, without=_OF_BENDING)


def about_lengths(design: Design, lines: Sequence[Line]) -> Content:
    """Where the solver samples a length, a reader still needs the way to its figures."""
    sampled = [shaft for line in lines for shaft in line.shafts if varies_inside(shaft, line)]
    if not sampled:
        return ""
    said = (
        "M is the largest along the length. With Z = 2 J / D, a round length of one diameter and torque has its worst "
        "point there: σ_b = 2 M / Z, σ_x = |F_x| / A, τ = |T| / Z and σ′ = √((σ_b + σ_x)² + 3 τ²)."
    )
    if any(design.model.has(PLAIN_FATIGUE.of(shaft)) for shaft in sampled):
        said += " Its factor against fatigue follows from these as at a station, with no notch factor."
    return tag("p.legend", subscripted(said))


def about_sections(design: Design, is_finite: bool) -> Content:
    said = "Each row is the worse side of its station, with that side's M and T."
    if any(table.raw.get("full_length") for table, _ in design.study.driveline.located):
        said += " A keyseat of full length takes the largest M along that side."
    if any(node.quantity.symbol == "D_r" for node in design.model.nodes.values()):
        said += " Where a notch has a root diameter D_r, its stresses are taken on that."
    if is_finite:
        said += " The factor n_f is for infinite life. It may be under 1, since the damage is what is limited."
    return tag("p.legend", subscripted(said))


def mass(steps: Steps) -> Content:
    design, parts = steps.design, steps.design.study.driveline.wholes
    if not all(isinstance(one, Member) for one in design.study.parts) or not design.model.has(MASS.of()):
        return ""
    steps.workings.take_as_known([MASS.of()])
    unit = MASS.kind.shown_in(steps.units)
    terms = [figure(design.value(one.mass) / unit.factor) for one in parts if design.model.has(one.mass)]
    sides = [" + ".join(terms)] * (len(terms) > 1) + [amount(design.value(MASS.of()), MASS.kind, steps.units)]
    return tag("p", "The mass is each part's density times its volume: ", " = ".join(sides), ".")


def sections(steps: Steps) -> Repeated:
    """Each station's worst side in fatigue, and in yield if that is another. Its results are those two factors."""
    design = steps.design
    factors = (
        _at_points(design, FATIGUE_FACTOR, FATIGUE_SAFETY),
        _at_points(design, FIRST_CYCLE_FACTOR, YIELD_SAFETY),
    )
    cases, at_far_end = [], []
    for station in (at for line in design.study.lines for at in line.stations):
        sides = [[key for (at, _), key in keys.items() if at == station] for keys in factors]
        for point in dict.fromkeys(min(own, key=partial(factor, design)).point for own in sides if own):
            results = [keys[station, point] for keys in factors if (station, point) in keys]
            if not all(math.isinf(factor(design, key)) for key in results):
                members = design.study.driveline.members
                shaft = next(one for one in members if point.endswith((f" on {one.name}", f"end of {one.name}")))
                cases.append(_section(design, shaft, results))
                at_far_end.append(station == shaft.end)
    repeated = Repeated(steps, cases, without=_OF_LOADS)
    for row, is_far in zip(repeated.rows, at_far_end, strict=True):
        # A taper's row has the diameter and the bore of its own end.
        far = {symbol: row.pop(f"{symbol}_end") for symbol in "Dd" if f"{symbol}_end" in row}
        row |= far if is_far else {}
    return repeated


def _section(design: Design, shaft: Member, results: Sequence[Key]) -> Case:
    station, point, driveline = results[0].owner, results[0].point, design.study.driveline
    notch = point.removesuffix(f" on {shaft.name}")
    tables = [table for table, _ in driveline.located if table.place.startswith("notch") and table.name == notch]
    meeting = [one for one in driveline.members if station in (one.start, one.end) and one.kind == "shaft"]
    meeting = [one for one in meeting if one.section.shape == "round"]
    sizes = {design.get(one.ring(one.section.tapered and station == one.end).diameter) for one in meeting}
    kind = "step" if notch != point and len(sizes) > 1 else "plain"
    kind = str(tables[0].raw.get("kind", "notch")).replace("_", " ") if tables else kind
    owners = [station, notch, shaft.name, shaft.whole.name, "fatigue"]
    return Case([station, kind], results, owners, f"{station}: {kind} on {shaft.whole.name}", results[:1])


def factor(design: Design, key: Key) -> float:
    value = cleared(design.value(key), key.quantity.kind)
    return math.inf if math.isnan(value) else value


def _at_points(design: Design, *alike: Quantity) -> dict[tuple[str, str], Key]:
    keys = (node.key for node in design.model.nodes.values() if type(node.quantity) is Working)
    symbols = [one.symbol for one in alike]
    found = [key for key in keys if key.point and key.quantity.symbol in symbols and design.model.has(key)]
    least: dict[tuple[str, str], Key] = {}
    for key in found:  # a log gives a point two factors
        least[key.owner, key.point] = min(least.get((key.owner, key.point), key), key, key=partial(factor, design))
    return least
