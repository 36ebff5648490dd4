"""The shaft once more, with its weight, where an enforced caution holds a limit so and the weight decides."""

import math
from collections.abc import Sequence

from shaftopt.graph import Key
from shaftopt.graph.twins import origin_of
from shaftopt.report.calculation.checks import Calculation
from shaftopt.report.calculation.din743 import factor_tables
from shaftopt.report.calculation.supported import elements, statics, stiffness, strength, topics
from shaftopt.report.calculation.supported.moments import moments
from shaftopt.report.calculation.writing.markup import Content, tag
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.solving.answer import Verdict
from shaftopt.solving.explain.free_bodies import supported_lines
from shaftopt.solving.explain.load_cases import most_stressed_case, with_weight
from shaftopt.solving.explain.workings.worst import worst_of
from shaftopt.study.language.glossary import REACTION

_SAID = "The same shaft, level, with its own weight and that of its disks along −y. Each formula is as worked above."


def chapter(calculation: Calculation, verdicts: Sequence[Verdict]) -> Content:
    if not verdicts:
        return ""
    design, case = most_stressed_case(with_weight(calculation.design))
    steps, lines, words = Steps(design), supported_lines(design), set(map(topics.word_of, verdicts))
    steps.count = calculation.count
    statics.take_sums_as_known(steps, "x")
    masses = [key for line in lines for key in statics.disk_masses(line)]
    steps.workings.take_as_known(filter(calculation.workings.is_known, masses))
    torques = (REACTION.of(at) for line in lines for at in line.stations)  # the weight changes none
    steps.workings.take_as_known(filter(design.model.has, torques))
    parts: list[Content] = [tag("p", _SAID, f" The tables are those {case}." if case else ""), steps.steps(masses)]
    for line in lines:
        parts.append(tag("h3", f"Line {line.name}") if len(lines) > 1 else "")
        parts += [statics.reactions(steps, line), moments(steps, line)]
        parts.append(stiffness.deflections(steps, line) if words.intersection(topics.BENDING) else "")
    if words.intersection((*topics.FATIGUE, *topics.FIRST_CYCLE)):
        parts.append(factor_tables(design) or strength.sections(steps).table(["At", "Notch"]))
    if words.intersection((*topics.NOMINAL, *topics.FATIGUE, *topics.FIRST_CYCLE)):
        parts.append(strength.lengths(steps, lines).table(["Length"]))
    if words.intersection(topics.BEARINGS) and not case:
        parts.append(elements.bearings(steps, lines).table(["At", "Bearing"]))
    calculation.count = steps.count
    tabled = (*topics.BENDING, *topics.FATIGUE, *topics.FIRST_CYCLE, *topics.NOMINAL, *topics.BEARINGS * (not case))
    for verdict in verdicts:
        worst = worst_of(calculation.design, verdict.check.key)
        if topics.word_of(verdict) in tabled and math.isclose(
            design.get(_plain(worst)), calculation.design.value(worst)
        ):
            calculation.workings.take_as_known([worst])
        parts.append(calculation.check(verdict, worst))
    return parts


def _plain(twin: Key) -> Key:
    return origin_of(twin.quantity).of(twin.owner, twin.number, twin.point)
