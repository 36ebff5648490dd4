"""A typed unit into its SI factor, resolved by the kind of value expected.

pint misreads much of what engineers type ("Nm", "PS", "ft-lb"), so the text is taken apart here
into single, clean names. `unit_sizes` holds the usual ones, and pint is asked about the rest.
"""

import re
from collections import defaultdict
from functools import cache, lru_cache
from itertools import product
from math import isclose, pi, prod
from typing import Any, NamedTuple

from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.quantities import kinds, unit_names
from shaftopt.inputs.quantities.kinds import Dimension, Kind
from shaftopt.inputs.quantities.numerals import plain
from shaftopt.inputs.quantities.unit_sizes import SIZES

CURRENCY = re.compile(
    rf"(?:US\$|[€£$¥₹]|(?<![a-z])(?:{'|'.join(unit_names.CURRENCY_CODES.split())})(?![a-z]))", re.IGNORECASE
)

_MOST_FACTORS = 5
_LONGEST_UNIT = 80
_AS_WEIGHT, _OTHER_CASE = 1, 2  # how far a reading strays from what was typed
_FACTOR = re.compile(r"""([^\W\d_]+|[°%"'])(?:\^\(([-+]?\d)\)|\^?([-+]?\d))?(?!\d)[ *._-]*""")
_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r" ?(\*\*|\^) ?", "^"),
        (r"(?:^|[ _])(?:per|pro|par)[ _]", "/"),
        (r"(?<![a-z])(?:lbs?|pounds?)[ _-](?:f|force)(?![a-z])", "lbf"),
        (r"(?<![a-z])(?:kg|kilograms?)[ _-](?:f|force)(?![a-z])", "kgf"),
        (r"(?<![a-z])(?:oz|ounces?)[ _-](?:f|force)(?![a-z])", "ozf"),
        (r"\b(?:sq|square)[. ]*(in|inch|inches|ft|foot|feet|[mc]?m)\b", r"\1^2"),
        (r"\b(?:cu|cubic)[. ]*(in|inch|inches|ft|foot|feet|[mc]?m)\b", r"\1^3"),
        (r" x ", "*"),
        (r"(?<![a-z])(k(?= (?:w|n|nm|pa|rpm)\b)|[mg](?= pa\b)) ", r"\1"),
        (r"^(ft|in)/(lbs?|lbf|oz)$", r"\1*\2"),
    )
]
_SCALED_RPM = re.compile(r"(?:rpm ?[x*/] ?(10{2,3})|[x*]? ?(10{2,3}) ?[x*]? ?rpm)", re.IGNORECASE)
_POWER_OF_TEN = re.compile(r"[x*]? ?(?:10\^|1e)([-+]?\d)[ *]+(.+)")
_BY_LOWER_CASE: dict[str, list[tuple[str, str]]] = defaultdict(list)
for _spelling, _name in unit_names.SPELLINGS:
    _BY_LOWER_CASE[_spelling.lower()].append((_spelling, _name))

_EXAMPLES = {
    kinds.TORQUE: "N*m, kN*m, lbf*ft or lbf*in",
    kinds.POWER: "W, kW, hp or PS",
    kinds.SPEED: "rpm, rev/s or rad/s",
    kinds.STRESS: "MPa, psi or ksi",
    kinds.LENGTH: "mm, m, in or ft",
    kinds.ANGLE: "deg or rad",
    kinds.DISPLACEMENT: "cc/rev, L/rev or in^3/rev",
    kinds.TIME: "s, ms, min or h",
    kinds.LIFE: "h, days or years",
}
# Spellings that are clear only where this kind is expected.
_OWN_SPELLINGS = {
    kinds.DISPLACEMENT: (
        (r"(?i)^(?:ml|ccm|ccr|millilit(?:er|re)s?)\b", "cc"),
        (r"(?i)^(?:ci[dr]?|cipr)\b", "in^3"),
    ),
    kinds.TIME: ((r"^(?:ms|msecs?)$", "millisecond"),),
    kinds.LIFE: ((r"^(?:ms|msecs?)$", "millisecond"), (r"^d$", "day"), (r"(?i)^(?:std\.?|stunden?|heures?)$", "h")),
}


class Reading(NamedTuple):
    """One way to understand a unit."""

    factor: float
    dimension: Dimension
    stray: int
    names: tuple[str, ...]


class _Option(NamedTuple):
    powers: tuple[tuple[str, int], ...]
    stray: int


def unit_factor(unit: str, kind: Kind, place: str) -> float:
    """The SI value of one `unit` of this kind."""
    if not isinstance(unit, str):
        raise InputError(place, f"a unit is text, such as {example_units(kind)}; got {quoted(unit)}.")
    found = fits(unit, kind)
    if len(found) == 1:
        return found[0].factor
    raise InputError(place, _ambiguity(unit, found) if found else _misfit(unit, kind))


def example_units(kind: Kind) -> str:
    return _EXAMPLES.get(kind) or " or ".join(dict.fromkeys((kind.metric.label, kind.customary.label))) or "%"


def a_kind(kind: Kind) -> str:
    return f"{'an' if kind.name[0] in 'aeiou' else 'a'} {kind.name}"


def currency_in(text: str) -> str:
    found = CURRENCY.search(text)
    return unit_names.CURRENCY_SIGNS.get(found[0].upper(), found[0].upper()) if found else ""


@lru_cache(maxsize=4096)
def fits(unit: str, kind: Kind) -> tuple[Reading, ...]:
    """The best readings of a unit as this kind: none if it is not one, several if it is ambiguous."""
    if kind == kinds.PRICE:
        unit = CURRENCY.sub("", unit, count=1).strip()
    for pattern, spelling in _OWN_SPELLINGS.get(kind, ()):
        unit = re.sub(pattern, spelling, unit)
    found = [fit for reading in readings(unit) for fit in _as_kind(reading, kind)]
    if not found:
        return ()
    least = min(reading.stray for reading in found)
    # In a text that is all capitals, "MN" no longer tells mega from milli.
    if not (unit.isupper() and least >= _OTHER_CASE):
        found = [reading for reading in found if reading.stray == least]
    return tuple({f"{reading.factor:.9e}": reading for reading in found}.values())


def _as_kind(reading: Reading, kind: Kind) -> list[Reading]:
    given, wanted = reading.dimension, kind.dimension
    if kind == kinds.SPEED and given == kinds.FREQUENCY.dimension:
        revolutions = reading._replace(factor=reading.factor * 2 * pi)
        return [revolutions, reading] if reading.names == ("second",) else [revolutions]
    if kind == kinds.FREQUENCY and given == kinds.SPEED.dimension:
        return [reading._replace(factor=reading.factor / (2 * pi))]
    if kind == kinds.DISPLACEMENT and given == wanted._replace(angle=-1):
        return [reading._replace(factor=_without_noise(reading.factor * 2 * pi))]
    if given != wanted or (wanted == kinds.STRESS.dimension and reading.factor < 1):
        return []
    if ("percent" in reading.names) != (kind == kinds.NUMBER and bool(reading.names)):
        return []
    return [reading]


def _ambiguity(unit: str, found: tuple[Reading, ...]) -> str:
    if found[0].names == ("second",):
        return f"{quoted(unit)} is ambiguous: it may count revolutions or radians. Write rev/s or rad/s."
    meanings = " or ".join(" ".join(reading.names) for reading in found)
    return f"{quoted(unit)} is ambiguous: it may be {meanings}. Mind the case: m is milli and M is mega (mW, MW, mN*m)."


def _misfit(unit: str, kind: Kind) -> str:
    fix = "Give a plain number." if kind == kinds.NUMBER else f"Use a unit such as {example_units(kind)}."
    if not unit.strip():
        return f"{a_kind(kind)} needs a unit. {fix}"
    others = [(found[0].stray, other) for other in kinds.KINDS if (found := fits(unit, other))]
    if others:
        other = min(others, key=lambda pair: pair[0])[1]
        return f"{quoted(unit)} is the unit of {a_kind(other)}, not of {a_kind(kind)}. {fix}"
    return f"{quoted(unit)} is not a known unit of {kind.name}. {fix}"


@lru_cache(maxsize=4096)
def readings(unit: str) -> tuple[Reading, ...]:
    """Every way to understand a unit, whatever its kind, the most literal first."""
    if len(unit) > _LONGEST_UNIT:
        return ()
    scale, text = _scale_and_unit(plain(unit))
    if not text:
        return (Reading(1.0, Dimension(), 0, ()),)
    factors: list[list[_Option]] = []
    for position, part in enumerate(text.split("/")):
        part = part.strip()
        bracketed = part.startswith("(") and part.endswith(")")
        part = part[1:-1] if bracketed else part
        if position == 0 and part in ("", "1") and "/" in text:
            continue
        if position and (count := re.match(r"[1-9]\d{0,3} ?(?=[^\W\d])", part)):  # deg/100 mm
            scale, part = scale / int(count[0]), part[count.end() :]
        found = _factors(part, -1 if position else 1)
        # "a/b*c" is read in two ways by different people.
        if not found or (position and len(found) > 1 and not bracketed):
            return ()
        factors += found
    if len(factors) > _MOST_FACTORS:
        return ()
    return tuple(sorted((_combine(scale, options) for options in product(*factors)), key=lambda one: one.stray))


def _scale_and_unit(text: str) -> tuple[float, str]:
    if scaled := _SCALED_RPM.fullmatch(text):
        return float(scaled[1] or scaled[2]), "rpm"
    scale = 1.0
    if scaled := _POWER_OF_TEN.fullmatch(text):
        scale, text = 10.0 ** int(scaled[1]), scaled[2]
    text = unit_names.IDIOMS.get(text.lower(), text)
    if re.fullmatch(r"([^\W\d]\. ?)+[^\W\d]\.?", text) and re.sub("[. ]", "", text).lower() in _BY_LOWER_CASE:
        undotted = re.sub("[. ]", "", text)
        text = text if undotted.lower() in ("mn", "mm", "gm") else undotted  # r.p.m., but not m.N
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    return scale, text


def _factors(text: str, sign: int) -> list[list[_Option]]:
    """The options for each factor of a product, or nothing if one of them is unknown."""
    factors = []
    position = 0
    while position < len(text):
        found = _FACTOR.match(text, position)
        if not found:
            return []
        options = _options(found[1], int(found[2] or found[3] or 1), sign)
        if not options or (found[3] in ("0", "1")):
            return []
        factors.append(options)
        position = found.end()
    return factors


def _options(word: str, power: int, sign: int) -> list[_Option]:
    options = [_Option(((name, power * sign),), stray) for name, stray in _names(word)]
    if options:
        return options
    # A force and a length run together: Nm, ftlb, kgm2.
    for cut in range(1, len(word)):
        for (first, first_stray), (second, second_stray) in product(_names(word[:cut]), _names(word[cut:])):
            pair = {first, second}
            if (
                pair & unit_names.FORCES
                and pair & unit_names.LENGTHS
                and not any("metric_ton" in name for name in pair)
            ):
                options.append(_Option(((first, sign), (second, power * sign)), first_stray + second_stray))
    return options or [_Option(((name, power * sign),), 0) for name in _spelled_out(word)]


def _names(word: str) -> list[tuple[str, int]]:
    strays: dict[str, int] = {}
    for spelling, name in _BY_LOWER_CASE.get(word.lower(), ()):
        stray = 0 if spelling == word else _OTHER_CASE
        strays[name] = min(stray, strays.get(name, stray))
    weights = [
        (unit_names.WEIGHTS[name], stray + _AS_WEIGHT) for name, stray in strays.items() if name in unit_names.WEIGHTS
    ]
    return [*strays.items(), *(weights if word.lower() != "lbm" else ())]


def _spelled_out(word: str) -> list[str]:
    """Prefixed names in full, such as "millinewton", which leave no room for doubt."""
    found = re.fullmatch(
        r"((?:nano|micro|milli|centi|deci|deca|hecto|kilo|mega|giga)(?:meter|gram|newton|pascal|watt|hertz|radian|second))s?",
        word.lower().replace("metre", "meter"),
    )
    return [found[1]] if found else []


def _combine(scale: float, options: tuple[_Option, ...]) -> Reading:
    parts = [(_si(name), power) for option in options for name, power in option.powers]
    return Reading(
        _without_noise(scale * prod(factor**power for (factor, _), power in parts)),
        Dimension(*(sum(dimension[axis] * power for (_, dimension), power in parts) for axis in range(4))),
        sum(option.stray for option in options),
        tuple(name for option in options for name, _ in option.powers),
    )


@cache
def _si(name: str) -> tuple[float, Dimension]:
    found = SIZES.get(name) or in_si(_registry().Quantity(1.0, name))
    assert found is not None
    return found


def in_si(quantity: Any) -> tuple[float, Dimension] | None:
    """A pint quantity of any registry as an SI value and a dimension; None if it is not mechanical."""
    root = quantity.to_root_units()
    powers = dict(root.unit_items())
    dimension = Dimension(*(powers.pop(name, 0) for name in ("meter", "gram", "second", "radian")))
    return None if powers else (_without_noise(float(root.magnitude) / 1000.0**dimension.mass), dimension)


def _without_noise(factor: float) -> float:
    short = float(f"{factor:.13g}")
    return short if isclose(short, factor, rel_tol=1e-15) else factor


@cache
def _registry() -> Any:
    import pint

    # Not the application registry, which the caller's program may have redefined.
    return pint.UnitRegistry()
