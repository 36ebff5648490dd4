"""Tables of results, for the report and for a notebook."""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import zip_longest
from typing import Any

from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report import digest, listings, mounts
from shaftopt.report.calculation.cautions import checks_raised
from shaftopt.report.calculation.writing.markup import Content, Html, joined, table, tag
from shaftopt.report.figures import MISSING, cell
from shaftopt.report.limited import governing_text
from shaftopt.solving import GOOD, Answer, Column, Design
from shaftopt.study.language.values import typed_text
from shaftopt.study.parts import Member

_MOST_OWNERS = 60
_IN_BENDING = ("shear_force", "bending_moment", "lateral_deflection")


def _header(name: str, column: Column, units: str) -> Content:
    unit = column.kind.shown_in(units).label
    return [name.replace("_", " "), [tag("br"), tag("small", unit)] if unit else ""]


def designs_table(answer: Answer, most_rows: int, most_columns: int, also: Sequence[int] = ()) -> Html:
    marks, named = digest.row_marks(answer), digest.table_columns(answer, most_columns)
    rows = sorted({*digest.thinned_rows(answer, most_rows), *marks, *also})
    columns = list(named.values())

    def remark(row: int) -> Content:
        governing = governing_text(answer.governing[row])
        if answer.statuses[row] not in GOOD:
            return tag("span.bad", answer.reasons.get(row) or f"breaks {governing}")
        return [governing, tag("b", f" ({marks[row]})") if row in marks else ""]

    headers = [_header(name, column, answer.units) for name, column in named.items()]
    cells = [[f"{row + 1:,}", *(cell(column, row, answer.units) for column in columns), remark(row)] for row in rows]
    last = ["governing" * bool(answer.uses)]
    if answer.cautions:
        last.append("cautions")
        cells = [[*line, tag("b.caution", checks_raised(answer, row))] for line, row in zip(cells, rows, strict=True)]
    if any(sources := [digest.source_of(answer, row) for row in rows]):
        last.append("as printed")
        cells = [[*line, source] for line, source in zip(cells, sources, strict=True)]
    numeric = [0, *(index for index, column in enumerate(columns, 1) if column.kind != TEXT)]
    cut = tag("p.aside", f"{len(rows):,} of {len(answer):,} rows are shown; the CSV holds all.")
    shown = table(["No.", *headers, *last], cells, numeric, "compact")
    return joined(shown, cut if len(rows) < len(answer) else "")


def results_table(answer: Answer, row: int, told: Collection[str] = ()) -> Html:
    """What was chosen, and what it gives, but for the values `told` elsewhere."""
    sized = ["required_diameter", "diameter", "required_bore", "material"] if answer.form in ("size", "sheet") else []
    chosen = digest.unlisted_choices(answer) if answer.layout else digest.chosen_names(answer, "swept", "open")
    names = dict.fromkeys([*sized, *(chosen if len(chosen) <= 12 else []), *digest.result_names(answer)])
    pairs = [
        (name, cell(answer.columns[name], row, answer.units, True))
        for name in names
        if name in answer.columns and name not in told
    ]
    return pairs_table("Result", "Value", [pair for pair in pairs if pair[1] not in (MISSING, "∞", "as given")], 3)


def layout_tables(answer: Answer, row: int, titles: Sequence[str] = ("Mounts", "Steps")) -> Html:
    """Nothing, unless it is a layout."""
    blocks = []
    for listed in (own for title, own in mounts.tables(answer, row).items() if title in titles):
        headers = [
            [one.name.replace("_", " "), [tag("br"), tag("small", one.unit)] if one.unit else ""] for one in listed
        ]
        numeric = [index for index, one in enumerate(listed) if not one.is_text]
        blocks.append(table(headers, zip(*(one.cells for one in listed), strict=True), numeric, "compact"))
    return joined(blocks)


def typed_layout(raw: Mapping[str, Any]) -> Content:
    """What a layout's user gave, which comes before the study that was written for it."""
    owners = [{"name": "layout", **raw.get("layout", {})}, *raw["mount"]]
    rows = [
        [
            str(one.get("name", "")),
            tag("code", ", ".join(f"{key} = {typed_text(one[key])}" for key in one if key != "name")),
        ]
        for one in owners
    ]
    said = "This is the shaft found for that layout. Its x runs from its left end."
    return [table(["Mount", "As typed"], rows, style="compact.typed"), tag("p", said)]


def pairs_table(name: str, value: str, pairs: Sequence[tuple[str, Content]], across: int = 2) -> Html:
    """In columns, side by side."""
    rows = max(math.ceil(len(pairs) / across), 1)
    across = math.ceil(len(pairs) / rows)
    columns = [pairs[index * rows : (index + 1) * rows] for index in range(across)]
    lines = [[one for pair in line for one in pair] for line in zip_longest(*columns, fillvalue=("", ""))]
    return table([name, value] * across, lines, style="pairs")


def part_tables(design: Design) -> Html:
    study, answer = design.study, design.answer
    blocks, held = [], bool(study.driveline.bearings)
    for kind in dict.fromkeys(part.kind for part in study.parts):
        names = [part.name for part in study.parts if part.kind == kind]
        results = [w for w in digest.PART_VALUES if (one := answer.column(names[0], w)) and one.role == "result"]
        sizes = [word for word in digest.PART_VALUES if word not in results]
        blocks += [_by_owner(design, kind.capitalize(), names, words) for words in (sizes, results)]
        blocks.append(_by_owner(design, kind.capitalize(), names, _IN_BENDING) if held else Html())
    tables = (*listings.of_stations(answer), *listings.of_wheels(answer))
    blocks += [_by_owner(design, one.owner, one.owners, one.words) for one in tables]
    apart = "Each figure is that of its own worst load, so they need not occur together."
    return joined(blocks, tag("p.aside", apart) if study.service else "")


def _by_owner(design: Design, title: str, owners: Sequence[str], words: Sequence[str]) -> Html:
    answer, shown = design.answer, owners[:_MOST_OWNERS]
    headers: list[Content] = [title]
    cells, numeric = [list(shown)], []
    hollow = any(design.get(Member.bore.of(owner), 1) for owner in shown)
    for word in words:
        columns = [answer.column(owner, word) for owner in shown]
        texts = [cell(column, design.row, answer.units) if column else MISSING for column in columns]
        if set(texts) <= {MISSING, "as given"} or (word in ("bore", "wall") and not hollow):
            continue
        known = next(column for column in columns if column)
        numeric += [len(headers)] * (known.kind != TEXT)
        headers.append(_header(word, known, answer.units))
        cells.append(texts)
    cut = tag("p.aside", f"The first {len(shown)} of {len(owners):,} are shown.") if len(shown) < len(owners) else ""
    return joined(table(headers, zip(*cells, strict=True), numeric, "compact"), cut) if len(headers) > 1 else Html()
