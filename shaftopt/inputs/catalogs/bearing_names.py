"""What a rolling bearing's name says: its family, and the suffixes that leave its ratings as they are."""

import re
from typing import NamedTuple

from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.tables import words_of

DEEP_GROOVE, SELF_ALIGNING = "deep groove ball", "self-aligning ball"
CYLINDRICAL, NEEDLE, SPHERICAL = "cylindrical roller", "needle roller", "spherical roller"
FAMILIES = (DEEP_GROOVE, CYLINDRICAL, NEEDLE, SPHERICAL, SELF_ALIGNING)
NOT_RATED = "angular contact, tapered or thrust"  # their contact angle turns radial load into thrust

# In order: a "tapered roller" is no plain "roller".
_BY_WORDS = (
    (NOT_RATED, r"angular|taper|thrust|axial|schrag|kegel|conique|oblique|butee|four point"),
    (SELF_ALIGNING, r"self ?align\w* ball|pendelkugel"),
    (SPHERICAL, r"spherical roller|^spherical$|pendelrollen|^srb$"),
    (NEEDLE, r"needle|nadel|aiguille"),
    (CYLINDRICAL, r"cylind|zylinder|^roller(?: bearings?)?$|^crb$|^n(?:u|j|up)?$"),
    (DEEP_GROOVE, r"deep ?groove|rillen|^(?:radial )?ball(?: bearings?)?$|^kugellager$|^dgbb$|rigide"),
)
_BY_NAME = (
    (DEEP_GROOVE, r"(?:6\d{2,4}|16[01]\d\d|6\d{1,2}/\d+)(?!\d)"),
    (CYLINDRICAL, r"N(?:U|J|UP|F)?\d{3}"),
    (NEEDLE, r"(?:R?NA|NKI?|[HB]K)\d"),
    (SPHERICAL, r"2[1-4]\d{3}(?!\d)"),
    (NOT_RATED, r"(?:7\d{3,4}|3\d{3,4}|5\d{4}|QJ\d+)(?!\d)"),
)
_SUFFIXES = {
    "seals": r"2?RS[HRL1]?|2?RZ|2?[HB]RS|DDU?|VV|LL[UBH]|UU",
    "shields": r"ZZ|2?ZR?",
    "a clearance": r"C[2-5NM]",
    "a snap ring groove": r"NR?",
    "a precision class": r"P[056]",
    "a cage or an inner design": r"EC(?:ML|[PJM])?|TVP2?|TVH|TN[9H]?|XL|M[1AL]?|[EJC]",
}
_SUFFIX = re.compile("[ ./-]*(?:" + "|".join(f"({pattern})" for pattern in _SUFFIXES.values()) + ")")
_MAKER = re.compile(r"^(?:SKF|FAG|INA|NSK|NTN|KOYO|NACHI|TIMKEN|SNR)[ -]*")


class Reading(NamedTuple):
    """A name in a list, and what else was typed."""

    name: str
    extras: list[str]


def plain_name(name: str) -> str:
    """So that "nu 206", "NU-206" and "NU206" are one."""
    return re.sub(r"^([A-Z]+)[ _-]+(?=\d)", r"\1", " ".join(name.upper().split()))


def family_of(stated: str, name: str, place: str) -> str:
    """One of FAMILIES, or NOT_RATED. A stated family comes before the name's series."""
    words, plain = " ".join(words_of(stated)), _MAKER.sub("", plain_name(name))
    found = [family for family, pattern in _BY_WORDS if re.search(pattern, words)]
    if not stated:
        found = [family for family, pattern in _BY_NAME if re.match(pattern, plain_name(plain))]
    if found:
        return found[0]
    cause = f"{quoted(stated)} is not a known family" if stated else "nothing says what kind of bearing this is"
    raise InputError(place, f"{cause}. Give its family: {', '.join(map(quoted, FAMILIES))}.")


def match_name(typed: str, names: list[str]) -> Reading | None:
    """The longest of the names that leaves only a maker and known suffixes. Others may change the bore."""
    text = plain_name(typed)
    bare = plain_name(_MAKER.sub("", text))
    for name in sorted(names, key=len, reverse=True):
        plain = plain_name(name)
        if re.sub("[ -]", "", plain) == re.sub("[ -]", "", text) and _digits(plain) == _digits(text):
            return Reading(name, [])
        if bare.startswith(plain) and (extras := _suffixes(bare[len(plain) :])) is not None:
            return Reading(name, ["a maker"] * (bare != text) + extras)
    return None


def _digits(name: str) -> list[str]:
    return re.findall(r"\d+", name)


def _suffixes(rest: str) -> list[str] | None:
    meanings = []
    while rest:
        if not (found := _SUFFIX.match(rest)):
            return None
        assert found.lastindex
        meanings.append(f"{list(_SUFFIXES)[found.lastindex - 1]} ({found[found.lastindex]})")
        rest = rest[found.end() :]
    return meanings
