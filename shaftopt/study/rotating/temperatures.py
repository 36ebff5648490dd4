"""Temperatures. Their scales do not share a zero, so they are turned into kelvin before they are declared."""

import re
from collections.abc import Mapping

from shaftopt.inputs.errors import InputError, quoted
from shaftopt.inputs.kinds import NUMBER, Amount, Dimension, Kind, Unit
from shaftopt.inputs.quantities import as_text, parse_quantity
from shaftopt.study.tables import Table
from shaftopt.study.values import Rule, declare, is_formula, is_question

FREEZING = 273.15
TEMPERATURE = Kind("temperature", Dimension(), "K", Unit("K", 1), Unit("K", 1))
_RULE = Rule("above absolute zero and at most 600 °C, beyond which creep governs", 1e-300, FREEZING + 600 + 1e-9)
_WRITTEN = re.compile(r"(.*\d) ?(?:[°º]|deg(?:rees?)?)?[ _]?(c|f|k|celsius|fahrenheit|kelvin)", re.IGNORECASE)
_SCALES = {"c": (1, FREEZING), "f": (5 / 9, 459.67), "k": (1, 0)}  # a degree in kelvin, and degrees below its zero


def declare_temperature(table: Table, key: str) -> str:
    draft, raw, place = table.draft, table.raw[key], table.at(key)
    kelvin = _in_kelvin(raw, place)
    if id(raw) in draft.sweep_order:
        draft.sweep_order[id(kelvin)] = draft.sweep_order[id(raw)]
    if is_formula(raw):
        draft.note(f"The formula for {place} gives a plain number, in kelvin.")
    name = declare(draft, f"{table.name}.{key}", kelvin, TEMPERATURE, place, _RULE)
    return name


def _in_kelvin(raw: object, place: str, is_step: bool = False) -> object:
    if isinstance(raw, Mapping):
        return {
            key: _in_kelvin(one, f"{place}.{key}", key == "step") if key in ("min", "max", "step", "choices") else one
            for key, one in raw.items()
        }
    if isinstance(raw, list | tuple):
        return [_in_kelvin(one, place) for one in raw]
    if is_formula(raw) or is_question(raw):
        return raw
    # A pint quantity is spelled out here, since the shared reader takes only the units of mechanics.
    text = (
        f"{raw.magnitude} {raw.units}" if hasattr(raw, "magnitude") and hasattr(raw, "units") else as_text(raw).strip()
    )
    if not (written := _WRITTEN.fullmatch(text[:100])):
        raise InputError(place, f'{quoted(text)} is not a temperature with its unit. Write "80 degC", degF or K.')
    degree, zero = _SCALES[written[2][0].lower()]
    return Amount(degree * (parse_quantity(written[1], NUMBER, place) + (0 if is_step else zero)), TEMPERATURE, text)
