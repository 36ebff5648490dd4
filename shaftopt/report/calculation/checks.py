"""Each check as its steps: the equation, the numbers put in and the result; and then its margin."""

import numpy as np

from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report import digest
from shaftopt.report.calculation.markup import Content, Html, joined, table, tag
from shaftopt.report.calculation.maths import typeset
from shaftopt.report.calculation.steps import Steps
from shaftopt.report.calculation.substitution import substitute
from shaftopt.report.figures import amount, percent, sign_of
from shaftopt.report.limited import gaining_nothing
from shaftopt.solving import Design
from shaftopt.solving.answer import Verdict

_ALWAYS_WORKED = ("shear_stress", "safety_factor", "mass", "twist", "spring_rate", "deflection", "key_length")
_ALWAYS_ASKED = ("bearing_life",)  # a study names its bearings in order to have it
_ORIGINS = {"study": "the study", "guard": "default guard", "material": "the material", "caution": "enforced caution"}


def _outcome(design: Design, verdict: Verdict) -> Html:
    row, name = design.row, verdict.check.name
    if not verdict.met[row]:
        return tag("b.bad", "NOT MET")
    said = "nearest" if name in gaining_nothing(design.answer) else "governs"
    governs = name in design.answer.governing[row] and design.answer.is_tightest(verdict, row)
    return joined(tag("b.good", "Met"), f", {said}" if governs else "")


def _figures(design: Design, verdict: Verdict) -> tuple[str, str, str]:
    """The value, the limit, and the margin, which is negative past the limit."""
    value, bound, sense = verdict.values[design.row], verdict.bounds[design.row], verdict.check.sense
    margin = {"max": bound - value, "min": value - bound, "equal": -abs(value - bound)}[sense]
    if verdict.met[design.row] and margin < 1e-6 * abs(bound):
        margin = 0.0
    shown = [amount(one, verdict.kind, design.answer.units).replace("-", "−") for one in (value, bound, margin)]
    return shown[0], f"{sign_of(sense)} {shown[1]}", shown[2]


def limits_table(design: Design) -> Html:
    rows = []
    for one in design.verdicts():
        use, origin = percent(one.use[design.row]), _ORIGINS[one.check.origin]
        rows.append([one.check.label, *_figures(design, one), use, origin, _outcome(design, one)])
    return table(["Check", "Value", "Limit", "Margin", "Used", "Set by", "Result"], rows, range(1, 5))


class Calculation(Steps):
    def checks_and_results(self) -> Html:
        return joined([self._check(verdict) for verdict in self.design.verdicts()], self._other_results())

    def _check(self, verdict: Verdict) -> Html:
        check = verdict.check
        steps = self.steps([check.key, check.bound])
        value, limit, margin = _figures(self.design, verdict)
        subject = self.workings.expression(check.key)
        use = verdict.use[self.design.row]
        conclusion = tag(
            "div.conclusion" + ("" if verdict.met[self.design.row] else ".broken"),
            tag("span.maths", [typeset(subject, self.symbols), " = "] if subject.keys() else "", value),
            tag("span", f"Limit {limit}"),
            tag("span", f"Margin {margin}" + (f", {percent(use)} used" if np.isfinite(use) else "")),
            tag("span", _outcome(self.design, verdict)),
        )
        return joined(tag("h3", f"Check: {check.label}"), steps, self._enforced(verdict, limit), conclusion)

    def _enforced(self, verdict: Verdict, limit: str) -> Content:
        """The study does not state a caution's limit, so the report must say where it comes from."""
        if verdict.check.origin != "caution":
            return ""
        bound, working = self.workings.expression(verdict.check.bound), Html()
        if bound.keys():
            sides: list[Content] = [typeset(bound, self.symbols)]
            if bound.operands:
                inputs, _, _ = substitute(verdict.check.bound, bound, self.symbols, self.units)
                sides.append(typeset(bound, self.symbols, inputs))
            working = joined(": ", tag("span.maths", [[side, " = "] for side in sides], limit.partition(" ")[2]))
        return tag("p.aside.enforced", "An enforced caution sets this limit", working, ".")

    def _other_results(self) -> Html:
        answer, nodes = self.design.answer, self.design.model.nodes
        names = [*digest.result_names(answer), *([] if self.design.study.parts else answer.columns)]
        if self.design.verdicts():
            # The tables hold the rest.
            usual = _ALWAYS_WORKED if len(self.design.study.parts) < 3 else ()
            asked = (*(goal.name for goal in answer.goals), *self.design.study.raw.get("outputs", {}), *usual)
            asked += _ALWAYS_ASKED
            names = [name for name in names if name in asked]
        if self.design.unit_length:
            names = [name for name in names if name in _ALWAYS_WORKED[:2]]
        keys = [key for key in names if self.design.model.has(key) and nodes[key].kind != TEXT]
        steps = self.steps([key for key in keys if np.isfinite(self.design.value(key))])
        return joined(tag("h3", "Other results" if self.design.verdicts() else "Results"), steps) if steps else Html()
