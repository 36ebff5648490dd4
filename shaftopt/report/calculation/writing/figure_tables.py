"""Tables of figures, with a symbol and a unit over each column."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import NUMBER, Unit
from shaftopt.report.calculation.writing.markup import Content, Html, joined, separated, table, tag
from shaftopt.report.calculation.writing.maths import letter, numeral
from shaftopt.report.calculation.writing.substitution import rounded
from shaftopt.report.figures import DIGITS, figure
from shaftopt.solving.explain.workings.symbols import Symbol

_MOST_ACROSS = 14


class Figures(NamedTuple):
    """One column, in SI. NaN is a blank."""

    symbol: str  # the letter, then any subscript after "_"
    meaning: str
    unit: Unit
    values: Sequence[float]
    is_kept: bool = False  # even where it is zero or the same throughout

    def text(self, value: float) -> str:
        if not self.unit.label and 1e6 <= abs(value) < math.inf:  # a count of cycles
            return numeral(rounded(value, DIGITS))
        return "" if math.isnan(value) else figure(value / self.unit.factor).replace("-", "−")


_Shown = tuple[Figures, list[str]]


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
    is_large = len(labels) > 2 or len(said) > _MOST_ACROSS
    same = [(one, own) for one, own in said if not one.is_kept and is_large and len(set(own)) == 1]
    shown = [pair for pair in said if pair not in same]
    meanings = [[written(one.symbol), " ", _lowered(one.meaning)] for one, _ in shown if one.meaning]
    constants = [
        [_lowered(one.meaning), " ", written(one.symbol), f" = {own[0]}\u00a0{one.unit.label}".rstrip()]
        for one, own in same
    ]
    legend = [_sentence(meanings), ["Throughout, ", _sentence(constants)] if same else ""]
    body = joined([_table(heads, labels, part, marked) for part in _halves(shown)])
    return joined(body, tag("p.legend", legend) if meanings or same else "") if body else Html()


def _sentence(clauses: Sequence[Content]) -> Content:
    return [separated(clauses, "; "), ". "] if clauses else ""


def _halves(shown: Sequence[_Shown]) -> list[Sequence[_Shown]]:
    """A table that is too wide for the page is parted near its middle, where the unit changes."""
    if len(shown) <= _MOST_ACROSS:
        return [shown]
    changes = [at for at in range(1, len(shown)) if shown[at][0].unit != shown[at - 1][0].unit]
    cut = min(changes or [len(shown) // 2], key=lambda at: abs(2 * at - len(shown)))
    return [*_halves(shown[:cut]), *_halves(shown[cut:])]


def _table(
    heads: Sequence[str], labels: Sequence[Sequence[Content]], shown: Sequence[_Shown], marked: Collection[int]
) -> Html:
    headers = [*heads, *([written(one.symbol), tag("br"), tag("small", one.unit.label)] for one, _ in shown)]
    rows = [[*label, *(own[index] for _, own in shown)] for index, label in enumerate(labels)]
    rows = [[tag("b", one) for one in row] if index in marked else row for index, row in enumerate(rows)]
    return table(headers, rows, range(len(heads), len(headers)), "figures")


def _lowered(meaning: str) -> str:
    return meaning if meaning.startswith(("Young", "Poisson")) else meaning[:1].lower() + meaning[1:]
