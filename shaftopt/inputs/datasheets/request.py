"""What a data sheet is asked, and what it gives: the part of this package that every sizing loads."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from shaftopt.inputs import InputError, quoted
from shaftopt.inputs.sheets.contents import Sheet

CHOICES = {
    "variant": "the one model to size, by its name or a part of it",
    "page": "the one page to read, counted from the first of the file",
}
GEARED = (
    "The data sheet speaks of a gear. Its figure is taken as past that gear: if it is the bare motor's, give the gear "
    "ratio."
)


@dataclass(frozen=True)
class DataSheet(Sheet):
    cells: list[list[str]]
    numbers: list[list[float | None]]
    sources: list[str]  # of each row's load: the page, the label and the figure, as printed
    warnings: dict[int, list[str]]  # by row


def is_pdf(name: str, data: bytes) -> bool:
    """A file that only claims to be one is taken for a damaged one."""
    return data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"%PDF") or name.lower().endswith(".pdf")


def read_choices(fields: Mapping[str, Any]) -> tuple[str | None, int | None]:
    variant, page = fields.get("variant"), fields.get("page")
    if variant is not None and (type(variant) not in (str, int) or not str(variant).strip()):
        raise InputError("variant", f"expected a name, as text; got {quoted(variant)}.")
    digits = str(page).strip()
    if page is not None and not (digits.isdecimal() and len(digits) < 10 and int(digits) > 0):
        raise InputError("page", f"{quoted(page)} is not a page. Give one whole number, counted from 1.")
    return None if variant is None else str(variant).strip(), None if page is None else int(digits)


def without_choices(fields: Mapping[str, Any], has_pdf: bool) -> dict[str, Any]:
    for choice in CHOICES:
        if fields.get(choice) is not None and not has_pdf:
            raise InputError(choice, "this chooses within a maker's data sheet in PDF, and none is given. Remove it.")
    return {field: value for field, value in fields.items() if field not in CHOICES}
