"""Tables of figures, with a symbol and a unit over each column."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import NUMBER, Unit
from shaftopt.report.calculation.markup import Content, Html, joined, table, tag
from shaftopt.report.calculation.maths import letter
from shaftopt.report.figures import DIGITS, figure
from shaftopt.solving.explain.symbols import Symbol


class Figures(NamedTuple):
    """One column, in SI. NaN is a blank."""

    symbol: str  # the letter, then any subscript after "_"
    meaning: str
    unit: Unit
    values: Sequence[float]
    digits: int = DIGITS
    is_kept: bool = False  # even where it is zero or the same throughout

    def text(self, value: float) -> str:
        return "" if math.isnan(value) else figure(value / self.unit.factor, digits=self.digits).replace("-", "−")


def written(symbol: str) -> Html:
    name, _, subscript = symbol.partition("_")
    return tag("span.maths", letter(Symbol(name, subscript, "", NUMBER, 0)))


def column(symbol: str, meaning: str, kind: Kind, units: str, values: Sequence[float], kept: bool = False) -> Figures:
    return Figures(symbol, meaning, kind.shown_in(units), values, is_kept=kept)


def figures_table(
    heads: Sequence[str], labels: Sequence[Sequence[Content]], columns: Sequence[Figures], marked: Collection[int] = ()
) -> Html:
    """Columns of zeros are left out, and those that never vary are said once beneath. `marked` rows are bold."""
    texts = [[one.text(value) for value in one.values] for one in columns]
    said = [(one, own) for one, own in zip(columns, texts, strict=True) if one.is_kept or set(own) - {"", "0"}]
    same = [(one, own) for one, own in said if not one.is_kept and len(own) > 2 and len(set(own)) == 1]
    shown = [pair for pair in said if pair not in same]
    headers: list[Content] = [
        *heads,
        *([written(one.symbol), tag("br"), tag("small", one.unit.label)] for one, _ in shown),
    ]
    rows = [[*label, *(own[index] for _, own in shown)] for index, label in enumerate(labels)]
    rows = [[tag("b", one) for one in row] if index in marked else row for index, row in enumerate(rows)]
    legend: list[Content] = [[written(one.symbol), " ", _lowered(one.meaning)] for one, _ in shown if one.meaning]
    legend += [
        [_lowered(one.meaning), " ", written(one.symbol), f" = {own[0]} {one.unit.label}".rstrip(), " throughout"]
        for one, own in same
    ]
    body = table(headers, rows, range(len(heads), len(headers)), "figures" + ".wide" * (len(headers) > 14))
    key = tag("p.legend", [["; " * bool(index), one] for index, one in enumerate(legend)], ".") if legend else ""
    return joined(body, key) if body else Html()


def _lowered(meaning: str) -> str:
    return meaning if meaning.startswith(("Young", "Poisson")) else meaning[:1].lower() + meaning[1:]
