"""A data sheet as a spec sheet: a row for each variant, which quotes where its load is printed."""

import re
from collections.abc import Collection
from contextlib import suppress
from pathlib import PurePath

from shaftopt.inputs import InputError, listed, quoted
from shaftopt.inputs.datasheets.document import BY_HAND, Clock, Document, read_document
from shaftopt.inputs.datasheets.figures import Figure
from shaftopt.inputs.datasheets.labels import names_a_gear
from shaftopt.inputs.datasheets.layout import pages_of
from shaftopt.inputs.datasheets.loads import Doubt, Load
from shaftopt.inputs.datasheets.pages import figures_of
from shaftopt.inputs.datasheets.request import GEARED, DataSheet
from shaftopt.inputs.datasheets.variants import Variant, matching, unplaced_peaks, variants_of
from shaftopt.inputs.sheets.fields import SizeValue, read_size_value

_HEADERS = ["name", "page", "label", "as printed", "torque [N*m]"]
_MOST_LISTED = 8
_RULE = (
    "The load is the most that the data sheet says the machine gives, taken at the shaft that it rates. Graphs and "
    "pictures are not read. Check each figure against its page, which is counted from the first of the file."
)
_SHORT_OF_A_PEAK = {
    "rated": "only a rated torque was found. At a start or a stall the machine may give several times more.",
    "plain": "the sheet does not say whether this torque is a peak or only a rated one.",
    "power": "only a rated power and speed were found. They give a mean torque, with no start, stall or firing pulses.",
}
_CURE = "Allow for the peak with a service factor, or give it yourself as the torque."


def read_data_sheet(name: str, data: bytes, variant: str | None, page: int | None) -> DataSheet:
    clock = Clock(name)
    document = read_document(name, data, page, clock)
    pages = [part for raw in document.pages for part in pages_of(raw, clock)]
    figures = figures_of(pages)
    geared = {one.number for one in pages if names_a_gear(one.text)}
    try:
        variants = variants_of(figures, document.page_count)
    except Doubt as doubt:
        raise InputError(name, _question(doubt, document)) from None
    for one in variants:
        one.name = one.name or _stem(name)
    chosen = variants if variant is None else matching(variants, variant)
    if not chosen:
        names = [quoted(one.name) for one in variants]
        more = f" and {len(names) - 30} more" if len(names) > 30 else ""
        raise InputError(
            "variant", f"{quoted(name)} has no variant {quoted(variant)}. It has {', '.join(names[:30])}{more}."
        )
    doubts = [one.doubt for one in chosen if one.doubt]
    if len(doubts) == len(chosen):
        found = [f"{quoted(one.name)}, {text}" for one in chosen if one.doubt for text in one.doubt.candidates]
        raise InputError(name, _question(Doubt(doubts[0].cause, found), document))
    notes = [_RULE, *_unit_notes([one.load for one in chosen if one.load])]
    if any(one.page in geared for one in chosen):
        notes.append(GEARED)
    if strays := unplaced_peaks(figures, variants):
        notes.append(f"Warning: a lesser peak stands under no variant, and is not used: {strays[0]}.")
    notes += _foreign_notes(figures, [one.load for one in chosen if one.load])
    if document.blank:
        notes.append(_unread(document))
    if variant is not None and len(chosen) > 1:
        notes.append(f"{len(chosen)} variants match {quoted(variant)}, and each is sized.")
    return _sheet(chosen, notes, document)


def with_load_given(name: str, data: bytes, variant: str | None, page: int | None) -> DataSheet:
    """One row with no load of its own, since the user's stands over the data sheet's."""
    title, note = variant or _stem(name), "The load is the one given. None is taken from the data sheet."
    warnings = {}
    with suppress(InputError):  # what cannot be read is the usual reason for giving a load
        read = read_data_sheet(name, data, variant, page)
        _, source = max((row[-1] or 0, text) for row, text in zip(read.numbers, read.sources, strict=True))
        warnings[0] = [f"Warning: the load given stands over the data sheet's, whose largest is on {source}."]
    return DataSheet(["name"], [[title]], [[None]], [title], [{}], [None], {}, [], (note,), [""], warnings)


def _stem(name: str) -> str:
    return PurePath(name.replace("\\", "/")).stem


def _question(doubt: Doubt, document: Document) -> str:
    found = doubt.candidates
    more = f". Those are the first of {len(found)}" if len(found) > _MOST_LISTED else ""
    candidates = f" Candidates: {'; '.join(found[:_MOST_LISTED])}{more}." if found else ""
    pages = {page for text in found for page in re.findall(r"page (\d+), ", text)[:1]}
    fix = f"Choose a page with --page, or {BY_HAND}." if len(pages) > 1 else f"Read the sheet, and {BY_HAND}."
    return f"{doubt.cause}, so nothing is sized.{candidates} {_unread(document) + ' ' if document.blank else ''}{fix}"


def _unread(document: Document) -> str:
    pages = listed([str(number) for number in document.blank])
    return (
        f"Pages {pages} have no text, and were not read."
        if len(document.blank) > 1
        else f"Page {pages} has no text, and was not read."
    )


def _foreign_notes(figures: list[Figure], loads: list[Load]) -> list[str]:
    """Names the larger torques on the same pages that were put down to a brake or a screw."""
    pages, least = {one.figure.page for one in loads}, min(one.torque for one in loads)
    foreign = [one for one in figures if (one.quantity, one.grade) == ("torque", "foreign") and one.page in pages]
    names = list(dict.fromkeys(quoted(one.label) for one in foreign if one.value > least))
    return [f"Not the machine's own torque, so not used: {listed(names)}."] if names else []


def _unit_notes(loads: Collection[Load]) -> list[str]:
    notes = []
    for unit in dict.fromkeys(one.figure.unit for one in loads):
        if unit and unit.quantity == "torque" and (unit.name.startswith(("kgf", "gf")) or "/" in unit.printed):
            notes.append(f"{quoted(unit.printed)} is read as {unit.name.replace('*', '·')}.")
    return notes


def _sheet(variants: list[Variant], notes: list[str], document: Document) -> DataSheet:
    sheet = DataSheet(_HEADERS, [], [], [], [], [], {}, [], tuple(notes), [], {})
    for index, variant in enumerate(variants):
        load = variant.load
        sheet.names.append(variant.name)
        quotation = [load.label, load.printed, f"{load.torque:.6g}"] if load else [""] * 3
        sheet.cells.append([variant.name, str(variant.page), *quotation])
        sheet.numbers.append([None, variant.page, None, None, load.torque if load else None])
        sheet.rows.append(_fields(load) if load else {})
        sheet.errors.append(_question(variant.doubt, document._replace(blank=[])) if variant.doubt else None)
        sheet.sources.append(str(load or ""))
        if load and (warnings := _warnings(load)):
            sheet.warnings[index] = warnings
    return sheet


def _fields(load: Load) -> dict[str, SizeValue]:
    figure = load.figure
    if load.multiple:
        return {"torque": _amount("torque", load.torque, "N*m")}
    printed = [one for one in (figure, figure.speed) if one]
    return {
        one.quantity: _amount(one.quantity, one.value / one.unit.factor, one.unit.name) for one in printed if one.unit
    }


def _amount(field: str, number: float, unit: str) -> SizeValue:
    digits = re.sub(r"^\d+\.\d{3}$", r"\g<0>0", f"{number:.12g}")  # 1.250 alone could be thousands
    return read_size_value(field, f"{digits} {unit}", field)


def _warnings(load: Load) -> list[str]:
    texts = [load.remark]
    if not load.is_peak:
        texts.append(f"{_SHORT_OF_A_PEAK['power' if load.figure.speed else load.figure.grade]} {_CURE}")
    if load.figure.is_loose:
        texts.append("the figure stands in a sentence, and in no table. Check that it is this machine's.")
    if any(one and one.is_carried for one in (load.figure, load.multiple)):
        texts.append("the table carries on here without its headings, which are taken from its earlier part.")
    if load.figure.is_shared:
        texts.append("the figure is printed once in the middle of several variants, and is taken to hold for each.")
    return [f"Warning: {text}" for text in texts if text]
