"""Typesets equations in plain HTML, which wraps at the margin and needs no maths font."""

import math
import re
from collections.abc import Mapping

from shaftopt.graph.tracing import Expr
from shaftopt.report.calculation.writing.markup import Content, Html, joined, separated, tag
from shaftopt.report.calculation.writing.substitution import Reading
from shaftopt.solving.explain.workings.symbols import Symbol, Symbols

_CONSTANTS = (
    (math.pi, "π"),
    (2 * math.pi, "2π"),
    (math.pi / 2, "(π/2)"),
    (math.pi / 4, "(π/4)"),
    (4 - math.pi, "(4 − π)"),
    (math.pi**2, "π<sup>2</sup>"),
    (math.pi**5, "π<sup>5</sup>"),
    (math.sqrt(2), "√2"),
    (math.sqrt(3), "√3"),
    (math.sqrt(3) / 2, "(√3/2)"),
)


def numeral(number: float) -> Html:
    """Every digit of a rounded number, with a power of a thousand where it would be long."""
    if not math.isfinite(number):
        return Html("not defined" if math.isnan(number) else "∞" if number > 0 else "−∞")
    power = 0 if number == 0 or 1e-3 <= abs(number) < 1e6 else 3 * math.floor(math.log10(abs(number)) / 3)
    digits = f"{number / 10.0**power + 0.0:.12g}".replace("-", "−")
    return joined(digits, ["×10", tag("sup", str(power).replace("-", "−"))] if power else [])


def quantity(reading: Reading) -> Html:
    return tag("span.whole", numeral(reading.number), f" {reading.unit.label}".rstrip())


def letter(symbol: Symbol) -> Html:
    name = tag("i" if len(stem := symbol.letter.rstrip("′")) == 1 and stem.isalpha() else "span.word", symbol.letter)
    return tag("span.whole", name, tag("sub", symbol.subscript) if symbol.subscript else "")


def subscripted(text: str) -> Html:
    """Words in which a lone letter may have a subscript, as in K_f."""
    pieces = re.split(r"(?<=\b[^\W\d])_([^\W_]+)", text)
    return joined(tag("sub", one) if index % 2 else one for index, one in enumerate(pieces))


def typeset(equation: Expr, symbols: Symbols, numbers: Mapping[str, Reading] | None = None, flat: bool = False) -> Html:
    """In symbols, or with these numbers in their place. Where it is `flat`, a fraction keeps to the line."""
    return _Typesetter(symbols, numbers, flat).write(equation)


class _Typesetter:
    def __init__(self, symbols: Symbols, numbers: Mapping[str, Reading] | None, flat: bool) -> None:
        self.symbols, self.numbers, self.flat = symbols, numbers, flat
        self._inner = self if flat else _Typesetter(symbols, numbers, True)  # for within a fraction or an exponent

    def write(self, part: Expr) -> Html:
        op, operands = part.op, part.operands
        if op == "symbol":
            return letter(self.symbols[part.key]) if self.numbers is None else quantity(self.numbers[part.key])
        if op == "number":
            named = (name for value, name in _CONSTANTS if math.isclose(value, part.value, rel_tol=1e-14))
            return Html(next(named, "")) or numeral(float(f"{part.value:.7g}"))
        if op == "+":
            return joined(self.write(operands[0]), [self._term(term) for term in operands[1:]])
        if op == "-":
            return joined("−", self._factor(operands[0]))
        if op == "*":
            return joined(self._factor(operands[0]), [[self._times(one), self._factor(one)] for one in operands[1:]])
        if op == "/" and self.flat:
            below = operands[1]
            written = self._bracketed(below) if self._is_long(below) else self._factor(below)
            return joined(self._factor(operands[0]), "\u2009/\u2009", written)
        if op == "/":
            return tag("span.fraction", [tag("span", self._inner.write(one)) for one in operands])
        if op == "^":
            return joined(
                self._base(operands[0]),
                tag("sup", "1/3" if operands[1].is_number(1 / 3) else self._inner.write(operands[1])),
            )
        if op in ("sqrt", "abs"):
            return tag(f"span.{op}", tag("span", self.write(operands[0])))
        listed = separated(map(self.write, operands))
        return joined(op, self._bracketed(part, listed))

    def _times(self, factor: Expr) -> str:
        first = factor.operands[0] if factor.op == "^" else factor
        is_numeral = (first.op == "number" and not self.write(first).startswith(("π", "√"))) or self._is_constant(first)
        return " × " if self.numbers is not None or is_numeral else "\u2009"

    def _is_constant(self, part: Expr) -> bool:
        return part.op == "symbol" and self.symbols[part.key].letter[:1].isdigit()

    def _term(self, term: Expr) -> Content:
        return [" − ", self._factor(term.operands[0])] if term.op == "-" else [" + ", self._factor(term)]

    def _factor(self, part: Expr) -> Html:
        negative = part.op == "symbol" and self.numbers is not None and self.numbers[part.key].number < 0
        return self._bracketed(part) if part.op in ("+", "-") or negative else self.write(part)

    def _base(self, part: Expr) -> Html:
        simple = part.op in ("number", "abs") or (part.op == "symbol" and self.numbers is None)
        if part.op == "symbol" and self.numbers is not None:
            number, unit = self.numbers[part.key]
            simple = not unit.label and 1e-3 <= number < 1e6
        return self.write(part) if simple else self._bracketed(part)

    def _bracketed(self, part: Expr, content: Content = "") -> Html:
        content, is_tall = content or self.write(part), not self.flat and _is_tall(part) and part.size < 30
        return tag("span.brackets", tag("span", content)) if is_tall else joined("(", content, ")")

    def _is_long(self, part: Expr) -> bool:
        """Whether a slash before it could be taken to end within it, as in 2π or 5×10⁶."""
        is_number = part.op == "number" or (part.op == "symbol" and self.numbers is not None)
        return part.op == "*" or (is_number and any(sign in self.write(part) for sign in ("×", "2π")))


def _is_tall(part: Expr) -> bool:
    return part.op == "/" or any(map(_is_tall, part.operands))
