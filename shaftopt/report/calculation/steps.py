"""The numbered steps of a calculation: the equation, the numbers put in and the result."""

from shaftopt.report.calculation.markup import Content, Html, joined, tag
from shaftopt.report.calculation.maths import letter, quantity, typeset
from shaftopt.report.calculation.substitution import displayed, substitute
from shaftopt.solving import Design
from shaftopt.solving.explain.equations import Step, Workings

_MOST_STEPS = 60  # for one check
_MOST_IN_ALL = 250
_MOST_LISTED = 24


class Steps:
    """Writes each step once, numbered through the whole report."""

    def __init__(self, design: Design) -> None:
        self.design, self.units, self.workings = design, design.answer.units, Workings(design)
        self.symbols, self.count = self.workings.symbols, 0
        self._listed: dict[tuple[str, ...], int] = {}  # the step that first listed these inputs

    def steps(self, keys: list[str]) -> Html:
        steps, skipped = self.workings.steps_to(keys, _MOST_STEPS if self.count < _MOST_IN_ALL else 3)
        lines = [self._step(step) for step in steps]
        if skipped:
            also = "Found in the same way, and not written out: "
            lines.insert(0, tag("p.aside", also, tag("span.maths", self._values(skipped)), "."))
        return joined(lines)

    def _step(self, step: Step) -> Html:
        self.count += 1
        symbol = self.symbols[step.key]
        shown, about = displayed(symbol.value, symbol.kind, self.units), joined(step.about)
        sides: list[Content] = []
        if step.equation is None and step.inputs:
            first = self._listed.setdefault(tuple(step.inputs), self.count)
            values = tag("span.maths", self._values(step.inputs)) if first == self.count else f"the values of ({first})"
            about = joined(about, " With ", values, ".")
        elif step.equation is not None:
            inputs, result, empirical = substitute(step.key, step.equation, self.symbols, self.units)
            sides += [typeset(step.equation, self.symbols)] if inputs else []
            if step.equation.size > 2 or step.equation.op not in ("symbol", "-", "abs"):
                sides.append(typeset(step.equation, self.symbols, inputs))
            sides += [quantity(result)] if result.unit != shown.unit and result.number else []
            about = joined(about, " The constants are for SI base units." if empirical else "")
        sides.append(tag("b", quantity(shown)))
        equation = tag("div.maths", letter(symbol), [[" ", tag("span.side", "= ", side)] for side in sides])
        body = tag("div", equation, tag("p.aside", about) if about else "")
        return tag("div.step", tag("div.meaning", symbol.meaning), body, tag("div.count", f"({self.count})"))

    def _values(self, keys: list[str]) -> Content:
        symbols = [self.symbols[key] for key in keys[:_MOST_LISTED]]
        shown = [(letter(one), " = ", quantity(displayed(one.value, one.kind, self.units))) for one in symbols]
        values = [[", " if index else "", tag("span.whole", one)] for index, one in enumerate(shown)]
        return [values, f" and {len(keys) - _MOST_LISTED:,} more" if len(keys) > _MOST_LISTED else ""]
