"""One design in full."""

from collections.abc import Sequence

import numpy as np

from shaftopt.inputs import printable
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report import digest, listings, mounts
from shaftopt.report.figures import MISSING, amount, cell, percent
from shaftopt.report.limited import NONE_GOVERNS, worth_listing
from shaftopt.report.terminal.text import aligned, short, titled, wrapped
from shaftopt.solving import GOOD, Answer

_MOST_PARTS = 40
_BAR = 20


def design_blocks(answer: Answer, row: int, width: int) -> list[list[str]]:
    chosen = [] if answer.form == "size" else digest.chosen_names(answer, "open")
    results = [name for name in digest.result_names(answer) if name not in chosen]
    if answer.layout:
        return [
            titled(
                "Chosen" if answer.status in GOOD else "Closest", _pairs(answer, row, digest.unlisted_choices(answer))
            ),
            wrapped(answer.reasons.get(row, ""), width, "", ""),
            *layout_blocks(answer, row, "" if answer.status in GOOD else " of the closest design"),
            titled("Limits", limit_lines(answer, row)),
            titled("Loads", load_lines(answer, row)),
            titled("Duty", _blocks(answer, row)),
            titled("Results", _pairs(answer, row, results)),
        ]
    parts = _parts(answer, row, width)
    return [
        titled(
            "Chosen" if answer.status in GOOD else "Closest",
            _pairs(answer, row, chosen) if len(chosen) < 9 or not parts else [],
        ),
        wrapped(answer.reasons.get(row, ""), width, "", ""),
        titled("Limits", limit_lines(answer, row)),
        titled("Parts", parts),
        *_listed(answer, row, listings.of_stations(answer, brief=True), width),
        titled("Loads", load_lines(answer, row)),
        *_listed(answer, row, listings.of_wheels(answer), width),
        titled("Duty", _blocks(answer, row)),
        titled("Results", _pairs(answer, row, results)),
    ]


def layout_blocks(answer: Answer, row: int, whose: str) -> list[list[str]]:
    blocks = []
    for title, table in mounts.tables(answer, row).items():
        lines = zip(*([one.name, one.unit, *map(short, one.cells)] for one in table), strict=True)
        blocks.append(titled(title + whose, aligned(list(lines), [one.is_text for one in table])))
    return blocks


def _pairs(answer: Answer, row: int, names: Sequence[str]) -> list[str]:
    pairs = [(printable(name), cell(answer.columns[name], row, answer.units, with_unit=True)) for name in names]
    pairs = [pair for pair in pairs if pair[1] not in (MISSING, "∞")]
    return aligned(pairs, (True, True)) if pairs else []


def limit_lines(answer: Answer, row: int) -> list[str]:
    if (origin := digest.judged(answer, row)) is None:
        return []
    lines, (solved, at) = [], origin
    for verdict in worth_listing(solved, at, answer.governing[row]):
        check, use = verdict.check, verdict.use[at]
        filled = int(np.clip(np.nan_to_num(use), 0, 1) * _BAR + 0.5)
        value = amount(verdict.values[at], verdict.kind, answer.units)
        bar, limit = "█" * filled + "·" * (_BAR - filled), digest.bound_text(solved, verdict, at)
        outcome = "BROKEN" if not verdict.met[at] else solved.governs(verdict, at, answer.governing[row])
        outcome += f" ({check.origin})" if check.origin != "study" else ""
        lines.append((printable(check.label), value, limit, percent(use), bar, outcome.strip()))
    none = [f"  {NONE_GOVERNS}"] if answer.statuses[row] == "solved" and not answer.governing[row] else []
    return aligned(lines, (True, False, True, False, True, True)) + none if lines else []


def _by_owner(answer: Answer, row: int, owners: Sequence[str], words: Sequence[str], width: int = 120) -> list[str]:
    """A table with a line for each part, station or load, and a column for each value that any of them has."""
    table = [["", "", *map(printable, owners)]]
    flush = [True]
    for word in words:
        columns = [answer.column(owner, word) for owner in owners]
        cells = [short(cell(column, row, answer.units)) if column else MISSING for column in columns]
        idle = {"bore": "0", "material": "as given", "service_factor": "1", "gear_ratio": "1", "efficiency": "1"}
        if set(cells) <= {MISSING, idle.get(word)} or (word == "wall" and not _is_hollow(answer, row, owners)):
            continue
        kind = next(column.kind for column in columns if column)
        table.append([word, kind.shown_in(answer.units).label, *cells])
        flush.append(kind == TEXT)
    if len(table) == 1:
        return []
    lines = aligned([line for line in zip(*table, strict=True) if any(line)], flush)
    if max(map(len, lines)) > width and len(owners) <= 4:
        return aligned([[line[0], *line[2:], line[1]] for line in table], [True, *[False] * len(owners), True])
    return lines


def _is_hollow(answer: Answer, row: int, owners: Sequence[str]) -> bool:
    bores = [answer.column(owner, "bore") for owner in owners if answer.column(owner, "wall")]
    return any(bore is None or bore.values[row] > 0 for bore in bores)


def _parts(answer: Answer, row: int, width: int) -> list[str]:
    parts = answer.study.parts if answer.study else []
    words = [word for word in digest.PART_VALUES if len(parts) > 1 or word not in digest.TOTALS]
    if "safety_factor" in answer.columns:
        words = [word for word in words if word != "von_mises_stress"]  # the factor tells it, in less room
    if answer.study and not any("alternating_torque" in load.table for load in answer.study.loads):
        words = [word for word in words if word != "alternating_torque"]  # it would repeat the vibratory torque
    lines = []
    for kind in dict.fromkeys(part.kind for part in parts):
        names = [part.name for part in parts if part.kind == kind]
        lines += _by_owner(answer, row, names[:_MOST_PARTS], words, width)
        lines += [f"  … and {len(names) - _MOST_PARTS} more"] if len(names) > _MOST_PARTS else []
    return lines


def _listed(answer: Answer, row: int, tables: Sequence[listings.Listing], width: int) -> list[list[str]]:
    return [titled(one.title, _by_owner(answer, row, one.owners[:_MOST_PARTS], one.words, width)) for one in tables]


def load_lines(answer: Answer, row: int) -> list[str]:
    origin = digest.judged(answer, row) if answer.layout else answer.origin(row)
    if origin is None or origin[0].study is None:
        return []
    names = [load.name for load in origin[0].study.loads][:_MOST_PARTS]
    sources = ("power", "displacement", "pressure", "inertia", "speed", "run_up_time", "force", "arm", "torque", "time")
    words = (*sources, "gear_ratio", "service_factor", "efficiency", "joint_angle", "design_torque")
    rotating: tuple[str, ...] = ("alternating_torque", "force_y", "force_z", "axial_force", "moment_y", "moment_z")
    rotating += ("force_y_per_length", "force_z_per_length")
    # A load at a distance also has the bending_moment of its station.
    rotating += ("bending_moment",) * any("bending_moment" in load.table for load in origin[0].study.loads)
    return _by_owner(*origin, names, (*words, "lowest_speed", "top_speed", *rotating))


def _blocks(answer: Answer, row: int) -> list[str]:
    blocks = answer.study.service.blocks if answer.study and answer.study.service else []
    scales = [f"scale.{name}" for block in blocks[:1] for name in block.scales]
    words = ("time", "speed", "cycles", "starts", "scale", *scales, "damage")
    return _by_owner(answer, row, [block.name for block in blocks[:_MOST_PARTS]], words)
