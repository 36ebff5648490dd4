"""An answer as plain text for a terminal."""

import textwrap
from collections.abc import Sequence

import numpy as np

from shaftopt.inputs import printable
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report import digest, listings, mounts
from shaftopt.report.figures import MISSING, amount, cell, clipped, percent, sign_of
from shaftopt.report.limited import NO_GAIN, gaining_nothing
from shaftopt.solving import GOOD, Answer
from shaftopt.solving.answer import Advice

_MOST_ROWS = {"front": 12, "compare": 12, "sweep": 40, "sheet": 40}
_MOST_PARTS = 40
_LONGEST_CELL = 40
_BAR = 20


def as_text(answer: Answer, width: int = 120) -> str:
    cautions = [line for text in answer.caution_lines() for line in _wrapped(text, width, "  ! ")]
    heading = [printable(line) for line in (answer.title, digest.headline(answer)) if line]
    blocks = [_titled("CAUTION", cautions), heading]
    if answer.form in ("check", "optimum", "size") or (answer.form == "front" and len(answer) == 1):
        blocks += _design(answer, 0, width)
    else:
        blocks += [
            _rows(answer, width, answer.form in ("front", "compare")),
            _sources(answer, width),
            _reasons(answer, width),
        ]
        if answer.form == "front":
            blocks += _laid_out(answer, 0, " of the first design") or [_titled("Loads", _loads(answer, 0))]
            blocks.append(_titled("Limits at the first design", _limits(answer, 0)))
    if answer.advice:
        blocks.append(_advice(answer.advice, answer.units, width))
    if answer.was_searched:
        blocks.append(_wrapped(digest.proof_line(answer), width, "", ""))
    blocks.append(_titled("Notes and assumptions", [line for note in answer.notes for line in _wrapped(note, width)]))
    return "\n\n".join("\n".join(block) for block in blocks if block)


def aligned(rows: Sequence[Sequence[str]], left: Sequence[bool]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [
        "  ".join(
            ["", *((c.ljust if flush else c.rjust)(w) for c, w, flush in zip(row, widths, left, strict=True))]
        ).rstrip()
        for row in rows
    ]


def _titled(title: str, lines: list[str]) -> list[str]:
    return [title, *lines] if lines else []


def _wrapped(text: str, width: int, first: str = "  - ", rest: str = "    ") -> list[str]:
    return textwrap.wrap(printable(text), width, initial_indent=first, subsequent_indent=rest, break_on_hyphens=False)


def _short(text: str) -> str:
    return clipped(text, _LONGEST_CELL)


def _design(answer: Answer, row: int, width: int) -> list[list[str]]:
    chosen = [] if answer.form == "size" else digest.chosen_names(answer, "open")
    results = [name for name in digest.result_names(answer) if name not in chosen]
    if answer.layout:
        return [
            _titled(
                "Chosen" if answer.status in GOOD else "Closest", _pairs(answer, row, digest.unlisted_choices(answer))
            ),
            _wrapped(answer.reasons.get(row, ""), width, "", ""),
            *_laid_out(answer, row, "" if answer.status in GOOD else " of the closest design"),
            _titled("Limits", _limits(answer, row)),
            _titled("Loads", _loads(answer, row)),
            _titled("Duty", _blocks(answer, row)),
            _titled("Results", _pairs(answer, row, results)),
        ]
    parts = _parts(answer, row, width)
    return [
        _titled(
            "Chosen" if answer.status in GOOD else "Closest",
            _pairs(answer, row, chosen) if len(chosen) < 9 or not parts else [],
        ),
        _wrapped(answer.reasons.get(row, ""), width, "", ""),
        _titled("Limits", _limits(answer, row)),
        _titled("Parts", parts),
        *_listed(answer, row, listings.of_stations(answer, brief=True), width),
        _titled("Loads", _loads(answer, row)),
        *_listed(answer, row, listings.of_wheels(answer), width),
        _titled("Duty", _blocks(answer, row)),
        _titled("Results", _pairs(answer, row, results)),
    ]


def _laid_out(answer: Answer, row: int, whose: str) -> list[list[str]]:
    blocks = []
    for title, table in mounts.tables(answer, row).items():
        lines = zip(*([one.name, one.unit, *map(_short, one.cells)] for one in table), strict=True)
        blocks.append(_titled(title + whose, aligned(list(lines), [one.is_text for one in table])))
    return blocks


def _pairs(answer: Answer, row: int, names: Sequence[str]) -> list[str]:
    pairs = [(printable(name), cell(answer.columns[name], row, answer.units, with_unit=True)) for name in names]
    pairs = [pair for pair in pairs if pair[1] not in (MISSING, "∞")]
    return aligned(pairs, (True, True)) if pairs else []


def _limits(answer: Answer, row: int) -> list[str]:
    if (origin := digest.judged(answer, row)) is None:
        return []
    lines, (solved, at) = [], origin
    for verdict in sorted(solved.shown_verdicts(at), key=lambda one: one.check.origin == "caution"):
        check, use = verdict.check, verdict.use[at]
        governs = check.name in answer.governing[row] and solved.is_tightest(verdict, at)
        if check.origin == "caution" and check.part and verdict.met[at] and not governs:
            continue  # each limit has a twin with weight, and each part its own cautions: too many to list
        said = "nearest" if check.name in gaining_nothing(answer) else "governs"
        filled = int(np.clip(np.nan_to_num(use), 0, 1) * _BAR + 0.5)
        value, bound = (amount(one[at], verdict.kind, answer.units) for one in (verdict.values, verdict.bounds))
        bar, limit = "█" * filled + "·" * (_BAR - filled), f"{sign_of(check.sense)} {bound}"
        outcome = "BROKEN" if not verdict.met[at] else said if governs else ""
        outcome += f" ({check.origin})" if check.origin != "study" else ""
        lines.append((printable(check.label), value, limit, percent(use), bar, outcome.strip()))
    return aligned(lines, (True, False, True, False, True, True)) if lines else []


def _by_owner(answer: Answer, row: int, owners: Sequence[str], words: Sequence[str], width: int = 120) -> list[str]:
    """A table with a line for each part, station or load, and a column for each value that any of them has."""
    table = [["", "", *map(printable, owners)]]
    flush = [True]
    for word in words:
        columns = [answer.column(owner, word) for owner in owners]
        cells = [_short(cell(column, row, answer.units)) if column else MISSING for column in columns]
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
    return [_titled(one.title, _by_owner(answer, row, one.owners[:_MOST_PARTS], one.words, width)) for one in tables]


def _loads(answer: Answer, row: int) -> list[str]:
    origin = (answer, row) if answer.layout else answer.origin(row)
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


def _rows(answer: Answer, width: int, in_full: bool = False) -> list[str]:
    """`in_full` adds a second table, of the limited values that the first has no room for."""
    rows, marks = digest.thinned_rows(answer, _MOST_ROWS.get(answer.form, 40)), digest.row_marks(answer)
    rows = sorted({*rows, *marks})
    numbered = answer.form not in ("sheet", "swap")
    first = [["", "", *(str(row + 1) for row in rows)]] if numbered else []
    last = (
        [["governing", "", *(_short(printable(", ".join(answer.governing[row]))) for row in rows)]]
        if answer.uses
        else []
    )
    if answer.cautions:
        raised = [dict.fromkeys(one.check for one in answer.cautions if one.rows[row]) for row in rows]
        last.append(["cautions", "", *map(", ".join, raised)])
    if marks or any(answer.statuses[row] not in GOOD for row in rows):
        tags = [marks.get(row, "") if answer.statuses[row] in GOOD else answer.statuses[row].upper() for row in rows]
        last.append(["", "", *(f"← {printable(tag)}" if tag else "" for tag in tags)])
    columns = digest.table_columns(answer)
    texts = {
        name: [_short(printable(name)), column.kind.shown_in(answer.units).label]
        + [_short(cell(column, row, answer.units)) for row in rows]
        for name, column in columns.items()
    }

    def table(names: list[str], last: list[list[str]]) -> tuple[list[str], list[str]]:
        """Its lines, and the names that had room."""
        widths = np.cumsum([max(map(len, column)) + 2 for column in (*first, *last, *map(texts.__getitem__, names))])
        names = names[: max(int((widths[len(first + last) :] <= width).sum()), 3)]
        flush = [False] * len(first) + [columns[name].kind == TEXT for name in names] + [True] * len(last)
        lines = aligned(list(zip(*first, *map(texts.__getitem__, names), *last, strict=True)), flush)
        return [line for line in lines if line], names

    lines, shown = table(list(columns), last)
    if in_full and (limited := [name for name in columns if name in answer.uses and name not in shown]):
        more, also = table(limited, [])
        lines, shown = [*lines, "", *more], shown + also
    cuts = [f"{len(rows)} of {len(answer):,} rows"] * (len(rows) < len(answer))
    cuts += [f"{len(shown)} of {len(answer.columns)} columns"] * (len(shown) < len(columns))
    return lines + ([f"  Showing {' and '.join(cuts)}; --csv and --json hold all."] if cuts else [])


def _sources(answer: Answer, width: int) -> list[str]:
    rows = [row for row in digest.thinned_rows(answer, _MOST_ROWS["sheet"]) if digest.source_of(answer, row)]
    texts = [f"{answer.columns['name'].values[row]}: {digest.source_of(answer, row)}" for row in rows]
    return _titled("As printed in the data sheet", [line for text in texts for line in _wrapped(text, width)])


def _reasons(answer: Answer, width: int) -> list[str]:
    names = answer.columns["name"].values if answer.form == "sheet" else None
    alike: dict[str, list[int]] = {}
    for row in sorted(answer.reasons):
        alike.setdefault(answer.reasons[row], []).append(row)

    def whose(rows: list[int]) -> str:
        if len(rows) == len(answer) > 1:
            return "Every row"
        first = ", ".join(f"row {row + 1}" if names is None else str(names[row]) for row in rows[:5])
        return f"{first} and {len(rows) - 5:,} more" if len(rows) > 5 else first

    texts = [f"{whose(rows)}: {reason}" for reason, rows in list(alike.items())[:10]]
    if rest := sum(map(len, list(alike.values())[10:])):
        texts.append(f"and {rest:,} more; --csv and --json hold every reason.")
    return _titled("Rows with no design", [line for text in texts for line in _wrapped(text, width)])


def _advice(advice: Advice, units: str, width: int) -> list[str]:
    def outcome(goal: float, gain: float | None) -> str:
        reached = f"{advice.goal.name} {amount(goal, advice.kind, units)}"
        if gain is None:
            return f"a design fits, with {reached}"
        return (
            f"{reached}, {100 * gain:.1f} % {'more' if advice.goal.maximise else 'less'}"
            if gain > NO_GAIN
            else "no gain"
        )

    texts = [
        f"Relaxing {one.limit} by 10 %: {'still nothing fits' if one.goal is None else outcome(one.goal, one.gain)}."
        for one in advice.sensitivities
    ]
    if advice.continuous is not None:
        texts.append(f"With any size to be had: {outcome(advice.continuous, advice.continuous_gain)}.")
    lines = [line for text in texts for line in _wrapped(text, width)]
    if advice.runners_up:
        lines += ["  - Runners-up:", *(f"  {line}" for line in _rows(advice.runners_up, width - 2))]
    return _titled("What would help", lines)
