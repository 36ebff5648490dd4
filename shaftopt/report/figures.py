"""Numbers and users' text, as people read them."""

import math
from fractions import Fraction

import numpy as np

from shaftopt.inputs import printable
from shaftopt.inputs.quantities import Kind
from shaftopt.inputs.quantities.kinds import INCH, LENGTH, TEXT
from shaftopt.solving import Column

DIGITS = 4
MISSING = "–"
_STOCK_STEP = INCH / 32
_MOST_SAMPLED = 500
_ASCII = str.maketrans({"·": "*", "²": "^2", "³": "^3", "⁴": "^4"})
_SIGNS = {"max": "≤", "min": "≥", "equal": "="}


def figure(value: float, safe_side: int = 0, digits: int = DIGITS) -> str:
    """To four digits, or all before the point. `safe_side` of +1 or -1 rounds up or down."""
    if math.isnan(value) or math.isinf(value):
        return MISSING if math.isnan(value) else "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    magnitude = math.floor(math.log10(abs(value)))
    scientific = not -5 < magnitude < 9
    places = digits - 1 - magnitude if scientific else max(digits - 1 - magnitude, 0)
    if not scientific and math.isclose(value, round(value, places + 1), rel_tol=1e-11):
        places += 1  # a stock size such as 1.9375 in, or a value as it was typed
    elif safe_side and abs(magnitude) < 200:
        # The slack keeps a solver's 30.0000001 from showing as 30.01.
        scaled = value * 10.0**places
        value = (math.ceil(scaled - 1e-4) if safe_side > 0 else math.floor(scaled + 1e-4)) / 10.0**places
    if scientific:
        return f"{value:.{digits}g}"
    text = f"{value:.{places}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


def amount(value: float, kind: Kind, units: str, safe_side: int = 0) -> str:
    """An SI value in the units of display, with its unit."""
    unit = kind.shown_in(units)
    return MISSING if math.isnan(value) else f"{figure(value / unit.factor, safe_side)} {unit.label}".strip()


def as_understood(value: float, kind: Kind, units: str, also_in_si: bool) -> str:
    """An input, with digits enough to hold it against what was typed."""
    unit = kind.shown_in(units)
    in_si = f" = {figure(value)} {kind.si_unit}" if also_in_si else ""
    return f"{figure(value / unit.factor, digits=6)} {unit.label}".strip() + in_si


def size_figure(size: float, units: str) -> str:
    """A size in metres, in the units of display and without their name. Inch stock reads 1 7/8."""
    if units != "US" or not _in_stock_steps(np.array(size)):
        return figure(size / LENGTH.shown_in(units).factor)
    whole, part = divmod(Fraction(round(size / _STOCK_STEP), 32), 1)
    return " ".join(str(one) for one in (whole, part) if one) or "0"


def _in_stock_steps(sizes: np.ndarray) -> bool:
    steps = sizes / _STOCK_STEP
    return bool(((steps >= 0) & (steps < 1e5)).all() and (np.abs(steps - steps.round()) <= 1e-11 * steps).all())


def _is_inch_stock(column: Column, row: int) -> bool:
    """Of the column, so that 0.4, 0.5 and 0.6 read alike. A size that was solved for is no stock size."""
    sample = column.values[:_MOST_SAMPLED]
    sizes = np.append(sample[np.isfinite(sample)], column.values[row])
    return _in_stock_steps(sizes) and not column.safe_side()


def cell(column: Column, row: int, units: str, with_unit: bool = False) -> str:
    value = column.values[row]
    if column.kind == TEXT:
        return MISSING if value is None else printable(value)
    if units == "US" and column.kind == LENGTH and _is_inch_stock(column, row):
        return size_figure(value, units) + " in" * with_unit
    if with_unit:
        return amount(value, column.kind, units, column.safe_side())
    return figure(value / column.kind.shown_in(units).factor, column.safe_side())


def percent(share: float) -> str:
    """Never 100 % for what is just past it."""
    if not math.isfinite(share):
        return figure(share)
    return f"{figure(100 * share, 1)} %" if 1 + 1e-6 < share < 1.01 else f"{100 * share:.0f} %"


def sign_of(sense: str) -> str:
    return _SIGNS[sense]


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def heading(name: str, kind: Kind, units: str) -> str:
    """A column's header in a file; its unit is in ASCII, as pint reads it."""
    unit = kind.shown_in(units).label.translate(_ASCII)
    return f"{name} [{unit}]" if unit else name
