"""A table of every factor of DIN 743, with a column for each notch."""

from shaftopt.graph import Key, Quantity
from shaftopt.report.calculation.writing.formulas import formula_table
from shaftopt.report.calculation.writing.markup import Content, Html, table, tag
from shaftopt.report.calculation.writing.maths import letter, subscripted
from shaftopt.report.calculation.writing.steps import Steps
from shaftopt.report.figures import MISSING, figure
from shaftopt.solving import Design
from shaftopt.solving.explain.din743 import Point, checked_points
from shaftopt.solving.explain.load_cases import worst_case
from shaftopt.solving.explain.workings.symbols import Symbol, cleared
from shaftopt.study.rotating.fatigue.endurance import FATIGUE_FACTOR

_ACROSS, _MOST_POINTS = 6, 30
_READING = (
    "A dash marks a value that does not enter at that point; K_F and γ_F are then 1. A load that does not alternate "
    "needs no β or K. No surface is strengthened, so K_V is 1."
)


def factor_tables(design: Design) -> Content:
    if not checked_points(design):
        return ""
    design, case = worst_case(design, FATIGUE_FACTOR.of(), min)
    points = checked_points(design)
    said = f"The figures are those {case}, where the safety against fatigue is least. " if case else ""
    said += f"The first {_MOST_POINTS} of {len(points)} points are shown. " * (len(points) > _MOST_POINTS)
    starts = range(0, min(len(points), _MOST_POINTS), _ACROSS)
    tables = [_table(design, points[at : at + _ACROSS]) for at in starts]
    return [tag("p.aside", said, subscripted(_READING)), tables, _formulas(design, points[:_MOST_POINTS])]


def _formulas(design: Design, points: list[Point]) -> Html:
    columns = [{key.quantity.symbol: key for key in point.factors} for point in points]
    symbols = [quantity.symbol for quantity in _merged([point.factors for point in points])]
    rows = [[column.get(symbol) for column in columns] for symbol in symbols]
    return formula_table(Steps(design), rows, [point.factors[-1] for point in points])


def _table(design: Design, points: list[Point]) -> Html:
    columns = [{key.quantity.symbol: key for key in point.factors} for point in points]
    rows = []
    for quantity in _merged([point.factors for point in points]):
        unit, (name, _, subscript) = quantity.kind.shown_in(design.answer.units), quantity.symbol.partition("_")
        keys = [column.get(quantity.symbol) for column in columns]
        cells = [figure(cleared(design.value(key), quantity.kind) / unit.factor) if key else MISSING for key in keys]
        rows.append([quantity.meaning, letter(Symbol(name, subscript, "", quantity.kind, 0)), *cells, unit.label])
    headers = [[point.station, tag("br"), tag("small", point.name)] for point in points]
    return table(["Factor", "", *headers, ""], rows, range(2, 2 + len(points)), "compact")


def _merged(lists: list[list[Key]]) -> list[Quantity]:
    """Each symbol once, placed before the first that follows it in its own list."""
    merged: list[Quantity] = []
    for keys in lists:
        at = len(merged)
        for key in keys[::-1]:
            symbols = [one.symbol for one in merged]
            if key.quantity.symbol in symbols:
                at = min(at, symbols.index(key.quantity.symbol))
            else:
                merged.insert(at, key.quantity)
    return merged
