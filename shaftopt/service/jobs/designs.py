"""One design of an answer, as the page shows it."""

from itertools import pairwise
from typing import Any

from shaftopt.inputs.quantities.kinds import LENGTH, TEXT
from shaftopt.report import data, digest, mounts
from shaftopt.report.figures import MISSING, amount, cell, percent, size_figure
from shaftopt.report.limited import NONE_GOVERNS, worth_listing
from shaftopt.solving import GOOD, Answer, Column
from shaftopt.solving.answer import Jointly

_MOST_PARTS = 40
_SECTION = ("diameter", "end_diameter", "bore", "wall", "length", "material", "section")
_RATIOS = ("mass_ratio", "strength_ratio", "stiffness_ratio")


def worded(answer: Answer, row: int, names: list[str]) -> dict[str, str]:
    return _texts(answer, row, {name: answer.columns.get(name) for name in names})


def _texts(answer: Answer, row: int, columns: dict[str, Column | None]) -> dict[str, str]:
    texts = {name: cell(column, row, answer.units, True) for name, column in columns.items() if column}
    return {
        name: text for name, text in texts.items() if text not in (MISSING, "as given") and not text.startswith("∞")
    }


def of_design(answer: Answer, row: int) -> dict[str, Any]:
    origin = digest.judged(answer, row)
    chosen = digest.unlisted_choices(answer) if answer.layout else digest.chosen_names(answer, "swept", "open")
    names = [*chosen, *digest.result_names(answer)]
    return {
        "row": row,
        "name": answer.columns["name"].values[row] if answer.form == "sheet" else "",
        "status": answer.statuses[row],
        "good": answer.statuses[row] in GOOD,
        "reason": answer.reasons.get(row, ""),
        "governing": answer.governing[row],
        "jointly": isinstance(answer.governing[row], Jointly),
        "ungoverned": NONE_GOVERNS if origin and answer.statuses[row] == "solved" and not answer.governing[row] else "",
        "cautions": data.cautions_of(answer, row),
        "warnings": answer.warnings.get(row, []) if answer.form == "sheet" else [],
        "source": digest.source_of(answer, row),
        "values": worded(answer, row, names),
        "ratios": {name: percent(answer.columns[name].values[row]) for name in _RATIOS if name in answer.columns},
        "lighter": "mass_ratio" in answer.columns and bool(answer.columns["mass_ratio"].values[row] < 1),
        "limits": _limits(*origin, answer.governing[row]) if origin else [],
        "segments": _segments(*origin) if origin else [],
        "parts": _parts(*origin) if origin and not answer.layout else [],
        "parts_table": _parts_table(*origin) if origin and not answer.layout else [],
        "mounts": [mount._asdict() for mount in mounts.seated(answer, row)],
        "tables": {title: [one._asdict() for one in table] for title, table in mounts.tables(answer, row).items()},
        "has_length": answer.form not in ("size", "sheet") or bool(worded(answer, row, ["mass", "twist"])),
    }


def _limits(answer: Answer, row: int, governing: list[str]) -> list[dict[str, Any]]:
    return [
        {
            "name": one.check.name,
            "part": one.check.part,
            "origin": one.check.origin,
            "value": amount(one.values[row], one.kind, answer.units),
            "bound": digest.bound_text(answer, one, row),
            "use": data.finite(one.use[row]),
            "percent": percent(one.use[row]),
            "met": bool(one.met[row]),
            "governs": answer.governs(one, row, governing),
        }
        for one in worth_listing(answer, row, governing)[: 2 * _MOST_PARTS]
    ]


def _segments(answer: Answer, row: int) -> list[dict[str, Any]]:
    """What to draw, where the design is one line of round shafts."""
    if answer.layout:
        steps = [step._asdict() for step in answer.layout.steps(row)]
        unit = LENGTH.shown_in(answer.units).label
        worded = [{word: f"{size_figure(size, answer.units)} {unit}" for word, size in step.items()} for step in steps]
        return [step | {"text": text} for step, text in zip(steps, worded, strict=True)]
    members = answer.study.driveline.wholes if answer.study else []
    in_line = all(before.end == after.start for before, after in pairwise(members))
    round_shafts = all(member.kind == "shaft" and member.section.shape == "round" for member in members)
    if not in_line or not round_shafts or len(members) > _MOST_PARTS:
        return []
    segments = []
    for member in members:
        keys = (member.length, member.diameter, member.bore, member.end_diameter, member.end_bore)
        sizes = {
            key.quantity.word: data.finite(answer.columns[key].values[row]) for key in keys if key in answer.columns
        }
        if None in sizes.values() or not sizes.get("length") or not sizes.get("diameter"):
            return []
        segments.append({**sizes, "text": _of_part(answer, row, member.name, _SECTION)})
    return segments


def _parts(answer: Answer, row: int) -> list[dict[str, Any]]:
    parts = answer.study.parts[:_MOST_PARTS] if answer.study else []
    return [{"name": part.name, "values": _of_part(answer, row, part.name, digest.PART_VALUES)} for part in parts]


def _parts_table(answer: Answer, row: int) -> list[dict[str, Any]]:
    """Of several parts, with a column for each value that any of them has."""
    names = [part.name for part in answer.study.parts[:_MOST_PARTS]] if answer.study else []
    if len(names) < 2:
        return []
    known = [_of_part(answer, row, name, digest.PART_VALUES) for name in names]
    table = [mounts.Listed("part", "", True, names)]
    for word in digest.PART_VALUES:
        columns = [answer.column(name, word) if word in own else None for name, own in zip(names, known, strict=True)]
        kinds = {column.kind for column in columns if column}
        cells = [cell(column, row, answer.units, len(kinds) > 1) if column else MISSING for column in columns]
        unit = next(iter(kinds)).shown_in(answer.units).label if len(kinds) == 1 else ""
        table += [mounts.Listed(word, unit, TEXT in kinds, cells)] if kinds else []
    return [column._asdict() for column in table]


def _of_part(answer: Answer, row: int, part: str, words: tuple[str, ...]) -> dict[str, str]:
    bore = answer.column(part, "bore")
    idle = ("bore", "wall") if bore and not bore.values[row] else ()
    return _texts(answer, row, {word: answer.column(part, word) for word in words if word not in idle})
