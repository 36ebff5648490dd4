"""An ISO 10303-21 file: its numbered entities, their text, and the product that holds each solid."""

import re
from collections.abc import Sequence

import numpy as np

from shaftopt.inputs import printable
from shaftopt.version import __version__

UNCERTAINTY = 1e-4  # mm
_LONGEST_TEXT = 250  # letters; many readers take no more
# OpenCascade takes a doubled quote before a comma or a bracket for the end of the text, so that goes by its code too.
_BY_CODE = re.compile(r"[^ -~]|\\|'(?= *[,)])")


class Word(str):
    """Written as it stands: a reference, an enumeration or a whole number."""


UNSET, DERIVED = Word("$"), Word("*")


class Exchange:
    def __init__(self) -> None:
        self.entities: list[str] = []

    def put(self, text: str) -> Word:
        self.entities.append(text)
        return Word(f"#{len(self.entities)}")

    def plain(self, kind: str, *values: object) -> Word:
        return self.put(kind + written(values))

    def add(self, kind: str, *values: object) -> Word:
        """An entity whose first attribute is a name, which is left empty."""
        return self.plain(kind, "", *values)

    def add_product(self, name: str, description: str, solid: Word, origin: Word) -> None:
        plain, name, description = self.plain, name[:_LONGEST_TEXT], description[:_LONGEST_TEXT]
        length = self.put("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))")
        angle = self.put("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))")
        solid_angle = self.put("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())")
        measure = Word(f"LENGTH_MEASURE({written(UNCERTAINTY)})")
        uncertainty = plain("UNCERTAINTY_MEASURE_WITH_UNIT", measure, length, "distance_accuracy_value", "")
        context = self.put(
            f"(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({uncertainty})) "
            f"GLOBAL_UNIT_ASSIGNED_CONTEXT(({length},{angle},{solid_angle})) REPRESENTATION_CONTEXT('',''))"
        )
        application = plain("APPLICATION_CONTEXT", "core data for automotive mechanical design processes")
        plain("APPLICATION_PROTOCOL_DEFINITION", "international standard", "automotive_design", 2000, application)
        product = plain("PRODUCT", name, name, description, [self.add("PRODUCT_CONTEXT", application, "mechanical")])
        plain("PRODUCT_RELATED_PRODUCT_CATEGORY", "part", UNSET, [product])
        formation = self.add("PRODUCT_DEFINITION_FORMATION", "", product)
        stage = plain("PRODUCT_DEFINITION_CONTEXT", "part definition", application, "design")
        shape = self.add("PRODUCT_DEFINITION_SHAPE", "", plain("PRODUCT_DEFINITION", "design", "", formation, stage))
        representation = self.add("ADVANCED_BREP_SHAPE_REPRESENTATION", [origin, solid], context)
        plain("SHAPE_DEFINITION_REPRESENTATION", shape, representation)

    def as_bytes(self, name: str, description: Sequence[str]) -> bytes:
        """With no date, so that a design always gives the same file."""
        system, most = f"shaftopt {__version__}", _LONGEST_TEXT
        texts = [text[start : start + most] for text in description for start in range(0, len(text), most)]
        header = [
            "FILE_DESCRIPTION" + written([texts, "2;1"]),
            "FILE_NAME" + written([name[:most], "2000-01-01T00:00:00", [""], [""], system, system, ""]),
            "FILE_SCHEMA" + written([["AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }"]]),
        ]
        data = [f"#{number}={text}" for number, text in enumerate(self.entities, 1)]
        lines = ["ISO-10303-21", "HEADER", *header, "ENDSEC", "DATA", *data, "ENDSEC", "END-ISO-10303-21"]
        return "".join(f"{line};\n" for line in lines).encode("ascii")


def written(value: object) -> str:
    if isinstance(value, Word):
        return value
    if isinstance(value, str):
        return "'" + _BY_CODE.sub(_encoded, printable(value)).replace("'", "''") + "'"
    if isinstance(value, bool):
        return ".T." if value else ".F."
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        return f"{round(value, 12) + 0.0:.12f}".rstrip("0")  # a real always has its point
    assert isinstance(value, list | tuple | np.ndarray)
    return f"({','.join(map(written, value))})"


def _encoded(letter: re.Match[str]) -> str:
    code = ord(letter[0])
    return f"\\X2\\{code:04X}\\X0\\" if code <= 0xFFFF else f"\\X4\\{code:08X}\\X0\\"
