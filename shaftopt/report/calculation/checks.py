"""Each check as its steps: the equation, the numbers put in and the result; and then its margin."""

import numpy as np

from shaftopt.graph import Key
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report import digest
from shaftopt.report.calculation.writing.markup import Content, Html, joined, tag
from shaftopt.report.calculation.writing.maths import typeset
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.report.calculation.writing.substitution import substitute
from shaftopt.report.figures import amount, percent
from shaftopt.solving import Design
from shaftopt.solving.answer import Verdict
from shaftopt.study.rotating.fatigue.notches.keyseat import KEY_LENGTH

_ALWAYS_WORKED = ("shear_stress", "safety_factor", "mass", "twist", "spring_rate", "deflection")
_PER_LENGTH = ("shear_stress", "safety_factor")  # those that need no length


def is_with_weight(verdict: Verdict) -> bool:
    return verdict.check.origin == "caution" and verdict.check.part.endswith("with weight")


def without_weight(design: Design, verdict: Verdict) -> Verdict | None:
    """The same limit with no weight, where that says enough: the weight neither governs nor is what breaks it."""
    if not is_with_weight(verdict) or design.governs(verdict):
        return None
    label = verdict.check.label.replace(", with weight", "").replace(" (with weight)", "")
    plain = next((one for one in design.verdicts() if one.check.label == label), None)
    return plain if plain and (verdict.met[design.row] or not plain.met[design.row]) else None


def outcome(design: Design, verdict: Verdict) -> Html:
    if not verdict.met[design.row]:
        return tag("b.bad", "NOT MET")
    remark = design.governs(verdict)
    return joined(tag("b.good", "Met"), f", {remark}" if remark else "")


def figures_of(design: Design, verdict: Verdict) -> tuple[str, str, str]:
    """The value, the limit, and the margin, which is negative past the limit."""
    value, bound, sense = verdict.values[design.row], verdict.bounds[design.row], verdict.check.sense
    margin = {"max": bound - value, "min": value - bound, "equal": -abs(value - bound)}[sense]
    if verdict.met[design.row] and margin < 1e-6 * abs(bound):
        margin = 0.0
    shown = [amount(one, verdict.kind, design.answer.units).replace("-", "−") for one in (value, margin)]
    return shown[0], digest.bound_text(design.answer, verdict, design.row).replace("-", "−"), shown[1]


class Calculation(Steps):
    def __init__(self, design: Design) -> None:
        super().__init__(design)
        self.beside: list[Steps] = []  # those of one load case, or of another diameter
        self.chapter = ""  # the one being written
        self.chapters: dict[str, str] = {}  # by each check's label

    def references(self) -> list[str]:
        return [*super().references(), *(work for steps in self.beside for work in steps.references())]

    def worth_working(self) -> list[Verdict]:
        """A limit that is held with weight too is worked without, unless the weight decides."""
        return [one for one in self.design.verdicts() if not without_weight(self.design, one)]

    def checks_and_results(self) -> Html:
        checks = [[tag("h3", f"Check: {one.check.label}"), self.check(one)] for one in self.worth_working()]
        return joined(checks, self.results())

    def check(self, verdict: Verdict, worst: Key | None = None) -> Html:
        """With `worst`, a table has the check's other values, and this one alone is worked."""
        check, row = verdict.check, self.design.row
        self.chapters[check.label] = self.chapter
        steps = self.steps([worst or check.key, check.bound])
        subject = self.workings.expression(worst or check.key)
        self.workings.take_as_known([check.key])
        value, limit, margin = figures_of(self.design, verdict)
        is_signed = worst is not None and not np.isclose(self.design.value(worst), verdict.values[row])
        letters = tag("span.abs", typeset(subject, self.symbols)) if is_signed else typeset(subject, self.symbols)
        conclusion = tag(
            "div.conclusion" + ("" if verdict.met[row] else ".broken"),
            tag("b", check.label) if worst else "",
            tag("span.maths", [letters, " = "] if subject.keys() else "", value),
            tag("span", f"Limit {limit}"),
            tag(
                "span",
                f"Margin {margin}" + (f", {percent(verdict.use[row])} used" if np.isfinite(verdict.use[row]) else ""),
            ),
            tag("span", outcome(self.design, verdict)),
        )
        return joined(steps, self._enforced(verdict, limit), conclusion)

    def _enforced(self, verdict: Verdict, limit: str) -> Content:
        """The study does not state a caution's limit, so the report must say where it comes from."""
        bound = self.workings.expression(verdict.check.bound)
        if verdict.check.origin != "caution" or not bound.operands:
            return ""
        inputs, _, _ = substitute(verdict.check.bound, bound, self.symbols, self.units)
        sides = [[typeset(bound, self.symbols, numbers), " = "] for numbers in (None, inputs)]
        working = tag("span.maths", sides, limit.partition(" ")[2])
        return tag("p.aside.enforced", "An enforced caution sets this limit: ", working, ".")

    def results(self, beside_tables: bool = False) -> Html:
        """Those that no check has worked out."""
        design, answer, nodes = self.design, self.design.answer, self.design.model.nodes
        names = [*digest.result_names(answer), *([] if design.study.parts else answer.columns)]
        if design.verdicts() or beside_tables:
            # The tables hold the rest.
            usual = _ALWAYS_WORKED if len(design.study.parts) < 3 and not beside_tables else ()
            asked = (*(goal.name for goal in answer.goals), *design.study.raw.get("outputs", {}), *usual)
            names = [name for name in names if name in asked]
        if design.unit_length:
            names = [name for name in names if name in _PER_LENGTH]
        names += [] if beside_tables else map(KEY_LENGTH.of, design.study.driveline.stations)
        keys = [key for key in names if design.model.has(key) and nodes[key].kind != TEXT]
        steps = self.steps([key for key in keys if np.isfinite(design.value(key))])
        heading = "" if beside_tables else tag("h3", "Other results" if design.verdicts() else "Results")
        return joined(heading, steps) if steps else Html()
