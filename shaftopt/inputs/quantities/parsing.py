"""A quantity as an engineer types it, into an SI float."""

import re
from decimal import Decimal
from math import isclose, isfinite, pi
from numbers import Integral, Real
from typing import Any

from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.limits import MAX_QUANTITY_LENGTH
from shaftopt.inputs.quantities import kinds, units
from shaftopt.inputs.quantities.kinds import KINDS, Amount, Dimension, Kind, kind_with
from shaftopt.inputs.quantities.numerals import Numeral, leading_numeral, plain
from shaftopt.inputs.quantities.unit_names import SPELLINGS

_PREFIX = re.compile(rf"(?:[Øø⌀∅]|{units.CURRENCY.pattern}) ?", re.IGNORECASE)
_FEET_AND_INCHES = re.compile(r"""(?:ft\.?|feet|foot|')[ -]*(\d[\d ./-]*(?:in|inch|inches|"))\.?""", re.IGNORECASE)
_RESTATED = re.compile(r"([^()]+?) ?\((\d[^()]*)\)")  # "15 kW (20 hp)"
_LIKELY_THOUSANDS = re.compile(r"[1-9]\.\d{3}|[1-9]\d\.\d\d0")
_LEAST_REAL = {kinds.MODULUS: 3e8, kinds.DENSITY: 25}
_SYMBOLS = {name: spelling for spelling, name in reversed(SPELLINGS)} | {"degree": "deg", "turn": "rev"}


def parse_quantity(value: object, kind: Kind, place: str) -> float:
    """The SI value of text, a bare number, an `Amount` or a pint quantity."""
    if isinstance(value, Amount) and value.kind.dimension == kind.dimension and isfinite(value.value):
        return value.value
    text = _text_of(value, place, kind)
    numeral = _numeral(text, place, kind)
    if problem := two_values(numeral, kind):
        raise InputError(place, problem)
    doubtful_speed = kind == kinds.SPEED and _LIKELY_THOUSANDS.fullmatch(numeral.digits) and numeral.ambiguous
    if doubtful_speed and isclose(units.unit_factor(numeral.rest or "rad/s", kind, place), pi / 30):
        raise InputError(place, ambiguous_number(numeral))
    if kind == kinds.LIFE and re.fullmatch(r"[1-9]\d{0,2}\.\d00", numeral.digits) and numeral.ambiguous:
        raise InputError(place, ambiguous_number(numeral))  # "20.000 h" is twenty thousand in much of Europe
    return si_value(numeral.value("."), numeral.rest, kind, text, place)


def read_amount(value: object, allowed: tuple[Kind, ...], place: str) -> Amount:
    """The value as the first of the allowed kinds that its unit fits."""
    text = _text_of(value, place, allowed[0])
    if isinstance(value, Amount) and value.kind in allowed:
        return value
    kind = kind_for(_numeral(text, place, allowed[0]).rest, allowed)
    return Amount(parse_quantity(text, kind, place), kind, text.strip())


def kind_for(unit: str, allowed: tuple[Kind, ...]) -> Kind:
    return next((kind for kind in allowed[1:] if units.fits(unit, kind)), allowed[0])


def possible_kinds(value: object, place: str) -> list[Kind]:
    """Every kind that the value reads as, the most natural first."""
    if isinstance(value, Amount):
        return [value.kind, *(kind for kind in KINDS if kind.dimension == value.kind.dimension and kind != value.kind)]
    text = _text_of(value, place, None)
    unit = _numeral(text, place, kinds.STRESS).rest
    found, refusal = [], None
    for kind in KINDS:
        try:
            parse_quantity(text, kind, place)
            found.append(kind)
        except InputError as error:
            if units.fits(unit, kind):
                refusal = refusal or error
    if found:
        return sorted(found, key=lambda kind: _unnaturalness(unit, kind))
    if refusal:
        raise refusal
    if not units.readings(unit):
        raise InputError(place, f'{quoted(unit)} is not a known unit. Write a number and a unit, such as "25 mm".')
    if any(reading.factor >= kinds.LIFE.metric.factor for reading in units.fits(unit, kinds.LIFE)):
        parse_quantity(text, kinds.LIFE, place)
        return [kinds.LIFE]
    dimension = units.readings(unit)[0].dimension
    made = kind_with(dimension)
    if made.dimension != dimension:
        unit = _si_unit(dimension)
        made = Kind(f"quantity in {unit}", dimension, unit, kinds.Unit(unit, 1), kinds.Unit(unit, 1))
    parse_quantity(text, made, place)
    return [made]


def _unnaturalness(unit: str, kind: Kind) -> tuple[int, bool, bool]:
    if not units.fits(unit, kind):
        return 0, False, False
    reading = units.fits(unit, kind)[0]
    names_a_length = len(reading.names) > 1
    second_choice = (
        (kind == kinds.FORCE and names_a_length)
        or (kind == kinds.STRESS and reading.factor >= 1e9)
        or (kind == kinds.SPEED and any("hertz" in name for name in reading.names))
    )
    # A pound alone, or per length, is more often a force than a mass in shaft work; per volume it is neither's rival.
    return reading.stray // 2, second_choice, reading.stray % 2 != ("force_pound" in reading.names)


def as_text(value: object) -> str:
    """Text that parses back to the same value."""
    if isinstance(value, str):
        return value
    if isinstance(value, Amount):
        try:
            if parse_quantity(value.text, value.kind, "") == value.value:
                return value.text
        except InputError:
            pass
        unit = f"{units.currency_in(value.text)}/kg" if value.kind == kinds.PRICE else value.kind.si_unit
        return f"{_number_text(value.value)} {unit}".strip()
    if _is_pint(value):
        return _pint_text(value)
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        return _number_text(value)
    return str(value)


def currency_of(value: object) -> str:
    """The currency that a price names, or ""."""
    text = value.text if isinstance(value, Amount) else value
    return units.currency_in(text) if isinstance(text, str) else ""


def si_value(number: float, unit: str, kind: Kind, text: str, place: str) -> float:
    """A number and the text that followed it, in SI. `text` is the whole, for messages."""
    if kind == kinds.NUMBER and unit.startswith(":"):
        value = _ratio(number, unit, text, place)
    elif kind == kinds.NUMBER and unit in ("", "x", "*"):
        value = number
    elif not unit:
        raise InputError(
            place, f"{quoted(text)} has no unit. Give {units.a_kind(kind)} in {units.example_units(kind)}."
        )
    elif kind == kinds.LENGTH and (inches := _FEET_AND_INCHES.fullmatch(unit)) and number >= 0:
        value = scaled(number * kinds.FOOT + parse_quantity(inches[1], kind, place), 1.0)
    elif (restated := _RESTATED.fullmatch(unit)) and units.fits(restated[1], kind):
        value = scaled(number, units.unit_factor(restated[1], kind, place))
        if not isclose(value, parse_quantity(restated[2], kind, place), rel_tol=0.03):
            raise InputError(place, f"the two values in {quoted(text)} differ. Give the one that applies.")
    elif not units.fits(unit, kind) and re.match(r"[-+*^(:.,\d±~]|/ ?\d|to\b", unit) and not units.readings(unit):
        raise InputError(place, f"{quoted(text)} is not one number with a unit. Give a single {kind.name}, worked out.")
    else:
        value = scaled(number, units.unit_factor(unit, kind, place))
    if not isfinite(value):
        raise InputError(place, f"{quoted(text)} is too large to be {units.a_kind(kind)}.")
    return value


def scaled(number: float, factor: float) -> float:
    """The product without its rounding noise, so that 2.5 in and 63.5 mm are the same float."""
    return number if factor == 1 else float(f"{number * factor:.15g}")


def ambiguous_number(numeral: Numeral) -> str:
    small, large = sorted(abs(numeral.value(mark)) for mark in ".,")
    decimal = f"{small:g}0" if re.fullmatch(r"\d+\.\d{3}", f"{small:g}") else f"{small:g}"
    return f'"{numeral.digits}" is ambiguous: it may be {small:g} or {large:g}. Write {decimal} or {large:g}.'


def two_values(numeral: Numeral, kind: Kind) -> str:
    """What is wrong with a number that is really two, as on the plate of a two-speed motor; or ""."""
    of_an_inch = kind == kinds.LENGTH and re.search(r"/(?:2|4|8|16|32|64|128)$", numeral.digits)
    if kind == kinds.NUMBER or of_an_inch or not numeral.is_a_pair:
        return ""
    return f'"{numeral.digits}" looks like two values. Give the one that applies, or write a fraction as a decimal.'


def _ratio(first: float, rest: str, text: str, place: str) -> float:
    second = leading_numeral(rest[1:].strip())
    if second is None or second.rest or second.ambiguous or second.value(".") <= 0:
        raise InputError(place, f'{quoted(text)} is not a ratio. Write it as "3.8:1" or 3.8.')
    below = second.value(".")
    if 0 < first < below:
        # Makers write a reduction both as 20:1 and as 1:20.
        raise InputError(
            place,
            f"{quoted(text)} is ambiguous. Write a plain number: {below / first:.6g} for a reduction, "
            f"or {first / below:.6g} for a step up.",
        )
    return first / below


def _numeral(text: str, place: str, kind: Kind) -> Numeral:
    if len(text) > MAX_QUANTITY_LENGTH:
        raise InputError(place, f"{quoted(text)} is too long: the limit is {MAX_QUANTITY_LENGTH} characters.")
    numeral = split_quantity(text)
    if numeral is None:
        problem = f"{quoted(text)} does not start with a finite number" if text.strip() else "the value is empty"
        raise InputError(place, f'{problem}. Write a number, and its unit if it has one, such as "25 mm".')
    if numeral.ambiguous and "," in numeral.digits and not _has_thousands(numeral, kind):
        raise InputError(place, ambiguous_number(numeral))
    return numeral


def _has_thousands(numeral: Numeral, kind: Kind) -> bool:
    """True of "70,000 psi", "7,850 kg/m^3" and "20,000 h", whose other reading nobody would write."""
    found = units.fits(numeral.rest, kind)
    if numeral.digits.endswith(",000") and units.fits(numeral.rest, kinds.LIFE) and kind != kinds.TIME:
        return True
    if kind == kinds.STRESS:
        return len(found) == 1 and found[0].factor <= 1.001 * kinds.PSI
    return len(found) == 1 and abs(numeral.value(",")) * found[0].factor < _LEAST_REAL.get(kind, 0)


def split_quantity(text: str) -> Numeral | None:
    """The number and the unit of a text, past a leading Ø or currency."""
    if len(text) > MAX_QUANTITY_LENGTH:
        return None
    text = plain(text)
    prefix = _PREFIX.match(text)
    return leading_numeral(text[prefix.end() :] if prefix else text)


def _text_of(value: object, place: str, kind: Kind | None) -> str:
    if isinstance(value, str | Amount | Real | Decimal) and not isinstance(value, bool):
        return as_text(value)
    if _is_pint(value):
        try:
            return as_text(value)
        except InputError as error:
            raise InputError(place, error.problem) from None
    wanted = (
        "a number" if kind == kinds.NUMBER else f"{units.a_kind(kind) if kind else 'a number'} with its unit, as text"
    )
    given = {dict: "a table", list: "a list", tuple: "a list", type(None): "nothing"}.get(type(value))
    raise InputError(place, f"expected {wanted}; got {given or quoted(value)}.")


def _number_text(number: Any) -> str:
    if isinstance(number, Integral) and abs(int(number)) < 10**15:
        return str(int(number))
    try:
        text = repr(float(number))
    except (OverflowError, ValueError):
        return "inf"
    return f"{text}0" if _LIKELY_THOUSANDS.fullmatch(text.lstrip("-")) else text


def _is_pint(value: object) -> bool:
    return hasattr(value, "to_root_units") and hasattr(value, "unit_items")


def _pint_text(quantity: Any) -> str:
    if getattr(quantity.magnitude, "ndim", 0) or isinstance(quantity.magnitude, complex):
        raise InputError("", "expected one real value; got an array or a complex number.")
    powers = dict(quantity.unit_items())
    if "number_meter" in powers or "petasiemens" in powers:
        problem = 'pint reads "Nm" as a yarn count and "PS" as petasiemens. Use "N*m" or "metric_horsepower".'
        raise InputError("", problem)
    found = units.in_si(1.0 * quantity.units)
    if found is None or any(power != int(power) for power in found[1]):
        raise InputError("", f"{quoted(quantity.units)} is not a unit of mechanics.")
    factor, dimension = found
    dimension = _of_power_and_speed(quantity, dimension)
    unit = _product({_SYMBOLS.get(name, name): power for name, power in powers.items()})
    # The symbols are kept only if we read them as the quantity's own registry does.
    if any(
        one.stray == 0 and one.dimension == dimension and isclose(one.factor, factor) for one in units.readings(unit)
    ):
        return f"{_number_text(quantity.magnitude)} {unit}".strip()
    return f"{_number_text(float(quantity.magnitude) * factor)} {_si_unit(dimension)}".strip()


def _of_power_and_speed(quantity: Any, dimension: Dimension) -> Dimension:
    """Drops the radian of a power over a speed, or of a torque times one. N*m/rad stays a stiffness."""
    factors = {
        (found[1], power)
        for name, power in quantity.unit_items()
        if (found := units.in_si(type(quantity)(1.0, name))) is not None
    }
    if dimension == kinds.TORQUE.dimension._replace(angle=-1) and (kinds.POWER.dimension, 1) in factors:
        return kinds.TORQUE.dimension
    if dimension == kinds.POWER.dimension._replace(angle=1):
        return kinds.POWER.dimension
    if dimension == kinds.POWER.dimension and (kinds.FREQUENCY.dimension, 1) in factors:
        problem = f"{quoted(quantity.units)} is ambiguous: if it counts revolutions, the power is 2π times as much."
        raise InputError("", f"{problem} Multiply the torque by a speed in rpm or rad/s.")
    return dimension


def _si_unit(dimension: Dimension) -> str:
    return _product(dict(zip(("m", "kg", "s", "rad"), dimension, strict=True)))


def _product(powers: dict[str, float]) -> str:
    def raised(name: str, power: float) -> str:
        return name if power == 1 else f"{name}^{power:g}"

    above = "*".join(raised(name, power) for name, power in powers.items() if power > 0)
    below = "".join(f"/{raised(name, -power)}" for name, power in powers.items() if power < 0)
    return (above or ("1" if below else "")) + below
