"""The columns of a list of rolling bearings. Its symbols keep their case, since d is the bore and D the outside."""

import re
from functools import lru_cache

from shaftopt.inputs import Files, InputError
from shaftopt.inputs.quantities.kinds import FORCE, LENGTH, MASS, NUMBER, SPEED
from shaftopt.inputs.tables import Table, read_table, unit_of_kind
from shaftopt.inputs.tables.headers import LONGEST_HEADER, Meaning, Term, Vocabulary, partings
from shaftopt.inputs.tables.table import listed

NEEDED = {"name": "name", "bore": "d [mm]", "dynamic_rating": "C [kN]", "static_rating": "C0 [kN]"}
_VOCABULARY = Vocabulary(
    {
        "name": Term(
            (),
            "designation, bearing, bearing number, bearing no, bearing designation, kurzzeichen, bezeichnung, lager, "
            "model, part number, part no, number, reference, code",
        ),
        "family": Term((), "type, kind, bauart, typ, lagerart"),
        "bore": Term(
            (LENGTH,),
            "bore diameter, inner diameter, inside diameter, id, shaft diameter, bohrung, innendurchmesser, alesage",
        ),
        "outside_diameter": Term((LENGTH,), "outer diameter, od, outside, aussendurchmesser, diametre exterieur"),
        "width": Term((LENGTH,), "breite, largeur"),
        "dynamic_rating": Term((FORCE,), "dynamic, dyn, dynamic capacity, dynamische tragzahl, dynamisch, dynamique"),
        "static_rating": Term((FORCE,), "static, stat, static capacity, statische tragzahl, statisch, statique"),
        "least_shoulder": Term((LENGTH,), "shoulder, shoulder diameter, min shoulder, abutment diameter"),
        "largest_fillet": Term((LENGTH,), "fillet, fillet radius, max fillet"),
        "mass": Term((MASS,), "weight, masse, gewicht, poids"),
        "limiting_speed": Term((SPEED,), "max speed, maximum speed, speed limit, grenzdrehzahl, vitesse limite"),
        "corner_radius": Term((LENGTH,), "chamfer"),
        "f0": Term((NUMBER,), "calculation factor, factor"),
        "source": Term((), "maker, manufacturer, brand, hersteller"),
        "checked": Term((), ""),
    },
    fillers="basic load rating ratings radial principal boundary dimensions bearing charge de",
)
_SYMBOLS = {
    "bore": r"[Øø⌀]? ?d",
    "outside_diameter": r"[Øø⌀]? ?D",
    "width": r"[Bb]",
    "dynamic_rating": r"[Cc](?:[_ ]?(?:r|10|dyn))?",
    "static_rating": r"[Cc][_ ]?(?:[0oO₀][_ ]?r?|stat)",
    "least_shoulder": r"d_?a,? ?min\.?",
    "largest_fillet": r"r_?as?,? ?max\.?",
    "corner_radius": r"r(?:_?s|1,2)?,? ?min\.?",
    "mass": r"m",
    "limiting_speed": r"n_?(?:G|max|lim)",
    "f0": r"f_?[0o₀]",
}
_WITH_SYMBOL = {
    field: re.compile(rf"(?:(.*?)[ ,_]+)??\(?(?:{symbol})\)?(?:[ ,]+(.*))?") for field, symbol in _SYMBOLS.items()
}
_HEADING = re.compile(r"(?i)(?:(?:principal|boundary|main|abutment|and|fillet) )*(?:dimensions?|diameter)|")


@lru_cache(maxsize=4096)
def _meaning(header: str) -> Meaning:
    """By its symbol, where any words beside that agree; or else by its words."""
    found = []
    for name, unit, bracketed in partings(header[:LONGEST_HEADER]):
        for field, pattern in _WITH_SYMBOL.items():
            kinds, written = _VOCABULARY.terms[field].kinds, pattern.fullmatch(name.strip())
            if not written or (unit and not unit_of_kind(unit, kinds)):
                continue
            words = " ".join(filter(None, written.groups()))
            is_heading = _HEADING.fullmatch(words) or _VOCABULARY.fillers.issuperset(words.lower().split())
            if (is_heading or _VOCABULARY.field_of(words) == field) and (unit or bracketed or name == header):
                found.append(Meaning(field, unit_of_kind(unit, kinds), kinds))
    return max(found, key=lambda one: bool(one.unit)) if found else _VOCABULARY.meaning(header)


def lists_bearings(table: Table) -> bool:
    return bool(table.columns_of("dynamic_rating") and table.columns_of("static_rating"))


def read_bearing_table(name: str, files: Files, place: str) -> Table:
    sheet_fix = "Keep each catalog in a file of its own."
    return read_table(name, files, place, _meaning, suits=lists_bearings, sheet_fix=sheet_fix)


def refuse_missing_columns(table: Table) -> None:
    if missing := [header for field, header in NEEDED.items() if not table.columns_of(field)]:
        case = " The bore is a small d, and a capital D is the outside." if NEEDED["bore"] in missing else ""
        raise InputError(
            table.place,
            f"a list of bearings needs columns such as {listed(missing)}.{case} "
            f"Its columns are {listed([column.header for column in table.columns])}.",
        )
