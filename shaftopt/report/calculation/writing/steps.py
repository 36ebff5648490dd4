"""The numbered steps of a calculation: the equation, the numbers put in, the result and the source."""

import math
from collections.abc import Iterable

from shaftopt.graph.tracing import Expr
from shaftopt.inputs.quantities.kinds import NUMBER
from shaftopt.report.calculation.writing.markup import Content, Html, joined, separated, tag
from shaftopt.report.calculation.writing.maths import letter, numeral, quantity, subscripted, typeset
from shaftopt.report.calculation.writing.substitution import displayed, rounded, substitute
from shaftopt.solving import Design
from shaftopt.solving.explain.workings.equations import Workings
from shaftopt.solving.explain.workings.recording import spread
from shaftopt.solving.explain.workings.sources import works_of
from shaftopt.solving.explain.workings.symbols import Symbols
from shaftopt.solving.explain.workings.tracer import Step

_MOST_STEPS = 60  # for one check
_MOST_IN_ALL = 250
_MOST_INPUTS = 6  # of a method, that are listed with it
_MOST_SKIPPED = 12
_MOST_FLAT = 5  # the size below which a fraction keeps to the line
_FROM_TABLES = " Its inputs are the dimensions, materials and loads of the tables above."


class Steps:
    """Writes each step once, numbered through the whole report."""

    def __init__(self, design: Design) -> None:
        self.design, self.units, self.workings = design, design.answer.units, Workings(design)
        self.symbols, self.count = self.workings.symbols, 0
        self._sources: dict[str, None] = {}
        self._parts: dict[str, str] = {}  # the part that each letter last stood for
        self._method = ""  # of the step before, if it had no equation

    def steps(self, keys: Iterable[str], at: Iterable[str] = ()) -> Html:
        """`at` has the owners that the heading names, or keys of theirs, as for `Symbols.at`."""
        steps, skipped = self.workings.steps_to(keys, _MOST_STEPS if self.count < _MOST_IN_ALL else 3)
        symbols, self._parts, self._method = self.symbols.at(at), {}, ""
        lines = [self._step(step, symbols) for step in steps]
        if skipped:
            listed = self._values(skipped, symbols) if len(skipped) <= _MOST_SKIPPED else "the other values put in"
            lines.insert(0, tag("p.aside", "Found in the same way, and not written out: ", listed, "."))
        return joined(lines)

    def source(self, key: str) -> str:
        """Of a value that stands in a table."""
        step = self.workings.step_of(key)
        if step and step.source:
            self._sources[step.source] = None
        return step.source if step else ""

    def formula(self, key: str, at: Iterable[str] = ()) -> Html:
        """In symbols alone, with its named parts and its notes: the legend of a table's row or column."""
        step, symbols = self.workings.step_of(key), self.symbols.at(at)
        if step is None:
            return Html()
        if step.equation is None:
            return joined(subscripted(step.about))
        equations = {key: step.equation} | self._parts_of(step.equation)
        written = [
            [letter(symbols[one]), " = ", typeset(equation, symbols, flat=True)] for one, equation in equations.items()
        ]
        notes = joined(self._units(step.equation, symbols, with_values=False), subscripted(step.about))
        return joined(tag("span.maths", separated(written, "; ")), [" ", tag("span.note", notes)] if notes else "")

    def references(self) -> list[str]:
        """In full, the works that have been cited so far."""
        return works_of(self._sources)

    def _step(self, step: Step, symbols: Symbols) -> Html:
        self.count += 1
        self._sources[step.source] = None
        if step.equation is None:
            before, said = Html(), self._method_of(step, symbols)
        else:
            before, self._method = self._new_parts(step.equation, symbols), ""
            said = joined(self._units(step.equation, symbols), subscripted(step.about))
        note = [" ", tag("span.note", said)] if said else ""
        line = tag("div.maths", self._line(step.key, step.equation, symbols), note)
        meaning = tag("div.meaning", symbols[step.key].meaning, tag("div.source", step.source) if step.source else "")
        return tag("div.step", meaning, tag("div", before, line), tag("div.count", f"({self.count})"))

    def _line(self, key: str, equation: Expr | None, symbols: Symbols, is_part: bool = False) -> Html:
        symbol, sides = symbols[key], list[Html]()
        shown, remark = displayed(symbol.value, symbol.kind, self.units), ""
        if equation is not None:
            inputs, result, empirical = substitute(key, equation, symbols, self.units)
            flat = equation.size < _MOST_FLAT or is_part
            sides += [typeset(equation, symbols, flat=flat)] if inputs else []
            is_polynomial = is_part and _is_plain_polynomial(equation, symbols)
            if not is_polynomial and (equation.size > 2 or equation.op not in ("symbol", "-", "abs", "number")):
                sides.append(typeset(equation, symbols, inputs, flat))
            sides += [quantity(result)] if result.unit != shown.unit and result.number else []
            remark = " The constants are for SI base units." if empirical else ""
        sides.append(quantity(shown) if is_part else tag("b", quantity(shown)))
        written = [[" ", tag("span.side", "= ", side)] for side in dict.fromkeys(sides)]
        return joined(letter(symbol), written, tag("span.note", remark) if remark else "")

    def _parts_of(self, equation: Expr) -> dict[str, Expr]:
        locals_ = self.workings.locals
        used = {key: locals_[key] for key in spread(equation, locals_) if key in locals_}
        parts = {key: local.equation for key, local in used.items() if local.equation is not None and not local.unit}
        first = [key for key, one in parts.items() if self.workings.inputs(one) and parts.keys().isdisjoint(one.keys())]
        return {key: parts[key] for key in (*first, *parts)}

    def _new_parts(self, equation: Expr, symbols: Symbols) -> Html:
        """Its named parts, but for those that the steps before it have given."""
        lines = []
        for key, own in self._parts_of(equation).items():
            if self._parts.get(written := self.workings.locals[key].written) != key:
                self._parts[written] = key
                lines.append(tag("span.term", self._line(key, own, symbols, is_part=True)))
        return tag("div.maths.terms", separated(lines, " ")) if lines else Html()

    def _units(self, equation: Expr, symbols: Symbols, with_values: bool = True) -> Content:
        """Those that an empirical formula takes its values in."""
        locals_, said = self.workings.locals, []
        for key in spread(equation, locals_):
            if (local := locals_.get(key)) and local.unit and local.equation is not None:
                is_foreign = symbols[local.equation.key].kind.shown_in(self.units).label != local.unit
                size = [" (", numeral(rounded(local.value, 5)), ")"] if is_foreign and with_values else ""
                said.append(
                    tag("span.whole", letter(symbols[key]), " in ", {"in": "inches"}.get(local.unit, local.unit), size)
                )
        return ["With ", separated(said), ". "] if said else ""

    def _method_of(self, step: Step, symbols: Symbols) -> Content:
        said = subscripted(step.about)
        if len(step.inputs) > _MOST_INPUTS:
            said = joined(said, _FROM_TABLES)
        elif step.inputs:
            said = joined(said, " With ", self._values(step.inputs, symbols), ".")
        is_repeated, self._method = bool(step.inputs) and said == self._method, said
        return "Likewise." if is_repeated else said

    def _values(self, keys: list[str], symbols: Symbols) -> Html:
        shown = [(symbols[key], displayed(symbols[key].value, symbols[key].kind, self.units)) for key in keys]
        return separated([tag("span.whole", letter(one), " = ", quantity(reading)) for one, reading in shown])


def _is_plain_polynomial(equation: Expr, symbols: Symbols) -> bool:
    """Whether it is long, and its one number, as printed beside it, gives it without being put in."""
    values = {key: rounded(symbols[key].value) for key in equation.keys() if symbols[key].kind == NUMBER}  # noqa: SIM118
    is_of_one = len(values) == len(equation.keys()) == 1 and equation.size > 9
    return is_of_one and math.isclose(equation.evaluate(values), equation.value, rel_tol=5e-4)
