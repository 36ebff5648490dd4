"""Which columns of a curve's table hold speed, torque and power."""

import re
from dataclasses import replace
from functools import lru_cache

from shaftopt.inputs import InputError, quoted, suggestion
from shaftopt.inputs.quantities import kinds
from shaftopt.inputs.quantities.parsing import split_quantity
from shaftopt.inputs.tables import BLANKS, Column, Table, starts_with_number, unit_of_kind, words_of
from shaftopt.inputs.tables.headers import (
    CORRECTED_OR_CENTI,
    LONGEST_HEADER,
    Meaning,
    is_unit,
    partings,
    without_remarks,
)
from shaftopt.inputs.tables.table import is_formula

ROLES = {"speed": kinds.SPEED, "torque": kinds.TORQUE, "power": kinds.POWER}

# Torque comes first, since "torque at rated speed" is a torque.
_NAMES = {
    "torque": r"torq|drehmoment|\b(?:trq|tq|moment|couple|coppia|koppel|par)\b|^(?:m|md|mt|t|c|mfull|mdrag)$",
    "power": r"power|leistung|\b(?:pwr|puissance|potenza|potencia|vermogen)\b|^p$",
    "speed": r"speed|rpm|drehzahl|\b(?:spd|vitesse|regime|velocidad|velocita|velocity|toerental|revs|omega|ω)\b|^n$",
}
_SOMETHING_ELSE = re.compile(r"\b(?:factor|ratio|ripple|constant|inertia|error|time|efficiency|vehicle|road|wind)\b")
_SCALE = re.compile(
    r"(?:\bx|[*/÷]) ?10+\b|\b10+(?: ?x|\^|s?[\])]? *$)|\b0\.0*1\b|\b1e\d|thousand|\b(?:k|kilo|milli|mega) *$", re.I
)
_ELECTRICAL = re.compile(r"\b(?:suppl|input|p?in\b|elec|elek|batt|dc\b|loss|verlust|consum|aufnahme|absorb|fuel)")
_CORRECTED = re.compile(r"^C(?=(?i:ft|lb|kw|kg|ps))")  # a dynamometer's CFtLb
_ROAD_SPEED = re.compile(r"\b(?:mph|kph|kmh|km h)\b")


def hint(name: str) -> str:
    """A hint as a study and as the command line write it."""
    return f"{name} (--{name.replace('_', '-')})"


@lru_cache(maxsize=4096)
def curve_meaning(header: str) -> Meaning:
    """Looser than a spec sheet's names: a dynamometer adds words of its own to every header."""
    if len(header) > LONGEST_HEADER or header in BLANKS:
        return Meaning()
    if _SOMETHING_ELSE.search(" ".join(words_of(header))):
        return Meaning()
    return _by_unit(header, "") or _by_unit(without_remarks(header), header) or _by_name_alone(header)


def _by_unit(header: str, whole_header: str) -> Meaning | None:
    for name, unit, bracketed in partings(header):
        named = _named_role(" ".join(words_of(name)))
        for role, kind in ROLES.items():
            spelling = unit_of_kind(unit, (kind,)) or unit_of_kind(_CORRECTED.sub("", unit), (kind,))
            if not spelling or _is_part_of_a_unit(name, bracketed):
                continue
            # Hz may be the supply's, so it counts only with the name of a speed.
            unit_suffices = "hz" not in unit.lower() and (bracketed or not named)
            if named == role or unit_suffices:
                # A scale beside the unit may multiply or divide, so the unit counts as unknown.
                scaled = _SCALE.search(name) or _SCALE.search(whole_header) or CORRECTED_OR_CENTI.match(unit)
                return Meaning(role, "" if scaled else spelling, (kind,))
    return None


def _is_part_of_a_unit(name: str, bracketed: bool) -> bool:
    """True of the "g" before "kW" in "BSFC g/kW", and of the "A" in "A/Nm"."""
    last = re.split(r"[ _]", name.strip())[-1]
    return not bracketed and len(last) > 1 and is_unit(last) and last.lower() not in ("in", "rpm", "min", "md")


def _named_role(words: str) -> str:
    return next((role for role, pattern in _NAMES.items() if re.search(pattern, words)), "")


def _by_name_alone(header: str) -> Meaning:
    words = " ".join(words_of(header))
    role = _named_role(words)
    stated = [unit for _, unit, bracketed in partings(header) if bracketed and is_unit(unit)]
    vehicle = role == "speed" and (_ROAD_SPEED.search(words) or any("/" in unit for unit in stated))
    if not role or vehicle or "%" in stated or header.endswith("%") or re.search(r"\bp ?u$", words):
        return Meaning()
    in_rpm = role == "speed" and "rpm" in words.split() and not stated and not re.search(r"\d\d|\bk\b|thousand", words)
    return Meaning(role, "rpm" if in_rpm else "", (ROLES[role],))


def has_numbers(column: Column) -> bool:
    return any(map(starts_with_number, column.cells)) or any(map(is_formula, column.cells))


def is_electrical(column: Column) -> bool:
    """True of a power that goes into the machine, and so says nothing of its torque."""
    name = re.sub(r"\bin (?=\w+$)", "", " ".join(words_of(column.header)))
    return bool(_ELECTRICAL.search(name))


def columns_by_role(table: Table, hints: dict[str, str]) -> dict[str, list[Column]]:
    """The candidates for each role: the column that a hint names, or else every one that looks the part."""
    numeric = [_by_its_cells(column) for column in table.columns if has_numbers(column)]
    hinted = {role: hinted_column(table, role, hints[f"{role}_column"]) for role in ROLES if f"{role}_column" in hints}
    taken = [column.position for column in hinted.values()]
    if len(set(taken)) < len(taken):
        raise InputError(table.place, "two hints name the same column. Speed, torque and power each need their own.")
    free = [column for column in numeric if column.position not in taken]
    found = {
        role: [hinted[role]] if role in hinted else [column for column in free if column.meaning.field == role]
        for role in ROLES
    }
    for role, columns in found.items():
        live = [column for column in columns if len(columns) == 1 or not _is_dead(column)]
        for column in columns if live else ():
            if column not in live:
                table.note(f"{quoted(column.header)} holds no measurement, and was not used.")
        found[role] = live or columns
    if "power" in hinted and "torque" not in hinted:
        found["torque"] = []
    unknown = [column for column in free if not column.meaning.field]
    if len(numeric) == 2:
        # Two bare columns are speed and then load, once the user has said in which units.
        if not found["speed"] and unknown and "speed_unit" in hints:
            found["speed"] = [_as_role(unknown.pop(0), "speed")]
        load = next((role for role in ("torque", "power") if f"{role}_unit" in hints), "")
        if load and unknown and found["speed"] and not found["torque"] and not found["power"]:
            found[load] = [_as_role(unknown[0], load)]
    return found


def _is_dead(column: Column) -> bool:
    """True of a sensor that is not connected: it logs zeros, or one code such as -999."""
    logged = set(filter(starts_with_number, column.cells))
    if len(logged) > 4 or any(map(is_formula, column.cells)):
        return False
    values = {numeral.value(".") if (numeral := split_quantity(cell)) else 1.0 for cell in logged}
    return len(values) == 1 and values <= {0, -1, -999, -9999, -99999, -32767, -32768}


def _by_its_cells(column: Column) -> Column:
    numeral = split_quantity(next(filter(starts_with_number, column.cells), ""))
    if column.meaning.field or not numeral or "hz" in numeral.rest.lower():
        return column
    role = next((role for role, kind in ROLES.items() if unit_of_kind(numeral.rest, (kind,))), "")
    return _as_role(column, role) if role else column


def _as_role(column: Column, role: str) -> Column:
    if column.meaning.field == role:
        return column
    kind = ROLES[role]
    header = column.header[:LONGEST_HEADER]
    units = [unit for _, unit, bracketed in partings(header) if bracketed and is_unit(unit)]
    if (meaning := curve_meaning(header)).field == role:
        units.insert(0, meaning.unit)
    return replace(column, meaning=Meaning(role, units[0] if units else "", (kind,)))


def columns_named(table: Table, wanted: str) -> list[Column]:
    """Those that a hint may mean: by header, by name without the unit, by number or by letter."""
    words = words_of(wanted)
    for matches in (
        lambda column: column.header == " ".join(wanted.split()),
        lambda column: words_of(column.header) == words,
        lambda column: any(
            words_of(name) == words and is_unit(unit) for name, unit, _ in partings(column.header[:LONGEST_HEADER])
        ),
        lambda column: wanted.strip() == str(column.position + 1),
        lambda column: column.position < 26 and wanted.strip() == chr(ord("A") + column.position),
    ):
        if found := list(filter(matches, table.columns)):
            return found
    return []


def hinted_column(table: Table, role: str, wanted: str) -> Column:
    found = columns_named(table, wanted)
    if len(found) == 1 and has_numbers(found[0]):
        return _as_role(found[0], role)
    if found:
        numbers = " or ".join(str(column.position + 1) for column in found[:20])
        problem = f"names several columns. Give its number: {numbers}." if len(found) > 1 else "holds no numbers."
        raise InputError(table.place, f"{hint(f'{role}_column')} {quoted(wanted)} {problem}")
    headers = [column.header for column in table.columns]
    problem = f"there is no column {quoted(wanted)} for {hint(f'{role}_column')}. {suggestion(wanted, headers)}"
    raise InputError(table.place, problem)
