"""The stresses and the safety of each length, and of each section at which fatigue is checked."""

import math
from collections.abc import Sequence

from shaftopt.graph import Key, Quantity, Working
from shaftopt.report.calculation.markup import Content, tag
from shaftopt.report.calculation.steps import Steps
from shaftopt.report.calculation.supported.repeated import Case, Repeated
from shaftopt.report.figures import amount, figure
from shaftopt.solving import Design
from shaftopt.solving.explain.symbols import cleared
from shaftopt.study.language.glossary import MASS, VON_MISES_STRESS
from shaftopt.study.rotating.fatigue.din743.symbols import FATIGUE_SAFETY, YIELD_SAFETY
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR
from shaftopt.study.rotating.fatigue.points import FIRST_CYCLE_FACTOR
from shaftopt.study.rotating.lines import PLANES, Line


def lengths(steps: Steps, lines: Sequence[Line]) -> Repeated:
    """The first of each one's results is its stress."""
    cases, model = [], steps.design.model
    for shaft in (shaft for line in lines for shaft in line.shafts):
        results = VON_MISES_STRESS.of(shaft), shaft.safety_factor, shaft.twist
        labels = [f"{shaft.start}–{shaft.end}"]
        owners = [shaft.name, shaft.whole.name]
        cases.append(
            Case(labels, list(filter(model.has, results)), owners, f"From {shaft.start} to {shaft.end}", owners)
        )
    return Repeated(steps, cases)


def mass(steps: Steps) -> Content:
    design, parts = steps.design, steps.design.study.driveline.wholes
    if len(design.study.driveline.members) != len(design.study.parts) or not design.model.has(MASS.of()):
        return ""
    steps.workings.take_as_known([MASS.of()])
    unit = MASS.kind.shown_in(steps.units)
    terms = [figure(design.value(one.mass) / unit.factor) for one in parts if design.model.has(one.mass)]
    sides = [" + ".join(terms)] * (len(terms) > 1) + [amount(design.value(MASS.of()), MASS.kind, steps.units)]
    return tag("p", "The mass is each part's density times its volume: ", " = ".join(sides), ".")


def sections(steps: Steps) -> Repeated:
    """Each station's worst side in fatigue, and in yield if that is another. Its results are those two factors."""
    design = steps.design
    fatigue, first_cycle = (
        _at_points(design, FATIGUE_FACTOR, FATIGUE_SAFETY),
        _at_points(design, FIRST_CYCLE_FACTOR, YIELD_SAFETY),
    )
    shafts = {member.name: member for member in design.study.driveline.members}
    notches = {table.name: table for table, _ in design.study.driveline.located if table.place.startswith("notch")}
    cases, at_far_end = [], []
    for station in (at for line in design.study.lines for at in line.stations):
        points = [point for at, point in fatigue if at == station]
        worst = [
            min(own, key=lambda point: factor(design, keys[station, point]))
            for keys in (fatigue, first_cycle)
            if (own := [point for point in points if (station, point) in keys])
        ]
        for point in dict.fromkeys(worst):
            results = [keys[station, point] for keys in (fatigue, first_cycle) if (station, point) in keys]
            if all(math.isinf(factor(design, key)) for key in results):
                continue
            shaft = next(shafts[name] for name in shafts if point.endswith((f" on {name}", f"end of {name}")))
            notch = point.removesuffix(f" on {shaft.name}")
            kind = (
                notches[notch].raw.get("kind", "notch") if notch in notches else "step" if notch != point else "plain"
            )
            owners = [station, notch, shaft.name, shaft.whole.name, "fatigue"]
            cases.append(
                Case([station, kind], results, owners, f"{station}: {kind} on {shaft.whole.name}", results[:1])
            )
            at_far_end.append(station == shaft.end)
    repeated = Repeated(steps, cases)
    for row, is_far in zip(repeated.rows, at_far_end, strict=True):
        # A taper's row has the diameter and the bore of its own end.
        far = {symbol: row.pop(f"{symbol}_end") for symbol in "Dd" if f"{symbol}_end" in row}
        row |= far if is_far else {}
        for plane in PLANES:
            row.pop(f"M_{plane}", None)
    return repeated


def factor(design: Design, key: Key) -> float:
    value = cleared(design.value(key), key.quantity.kind)
    return math.inf if math.isnan(value) else value


def _at_points(design: Design, *alike: Quantity) -> dict[tuple[str, str], Key]:
    keys = (node.key for node in design.model.nodes.values() if type(node.quantity) is Working)
    symbols = [one.symbol for one in alike]
    found = [key for key in keys if key.point and key.quantity.symbol in symbols and design.model.has(key)]
    return {(key.owner, key.point): key for key in found}
