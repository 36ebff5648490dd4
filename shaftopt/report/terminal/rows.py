"""Several designs as a table, and advice."""

import numpy as np

from shaftopt.inputs import printable
from shaftopt.inputs.quantities.kinds import TEXT
from shaftopt.report import digest
from shaftopt.report.figures import amount, cell
from shaftopt.report.limited import governing_text
from shaftopt.report.terminal.text import aligned, short, titled, wrapped
from shaftopt.solving import GOOD, Answer
from shaftopt.solving.advice import NO_GAIN
from shaftopt.solving.answer import Advice
from shaftopt.solving.gap import per_cent

_MOST_ROWS = {"front": 12, "compare": 12, "sweep": 40, "sheet": 40}


def row_lines(answer: Answer, width: int, in_full: bool = False, governed: bool = True) -> list[str]:
    """`in_full` adds a table of the limited values that had no room, and one of a layout's sizes."""
    rows, marks = digest.thinned_rows(answer, _MOST_ROWS.get(answer.form, 40)), digest.row_marks(answer)
    rows = sorted({*rows, *marks})
    numbered = answer.form not in ("sheet", "swap")
    first = [["", "", *(str(row + 1) for row in rows)]] if numbered else []
    last = []
    if answer.uses and governed:
        last.append(["governing", "", *(short(printable(governing_text(answer.governing[row]))) for row in rows)])
    if answer.cautions:
        raised = [dict.fromkeys(one.check for one in answer.cautions if one.rows[row]) for row in rows]
        last.append(["cautions", "", *map(", ".join, raised)])
    if marks or any(answer.statuses[row] not in GOOD for row in rows):
        tags = [marks.get(row, "") if answer.statuses[row] in GOOD else answer.statuses[row].upper() for row in rows]
        last.append(["", "", *(f"← {printable(tag)}" if tag else "" for tag in tags)])
    columns = digest.table_columns(answer)
    texts = {
        name: [short(printable(name)), column.kind.shown_in(answer.units).label]
        + [short(cell(column, row, answer.units)) for row in rows]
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
    for wanted in (digest.chosen_names(answer, "open") if answer.layout else (), answer.uses) if in_full else ():
        if rest := [name for name in columns if name in wanted and name not in shown]:
            more, also = table(rest, [])
            lines, shown = [*lines, "", *more], shown + also
    cuts = [f"{len(rows)} of {len(answer):,} rows"] * (len(rows) < len(answer))
    cuts += [f"{len(shown)} of {len(answer.columns)} columns"] * (len(shown) < len(columns))
    lines += ["  The knee is the best compromise, with each goal scaled from its best to its worst."] * (
        answer.knee is not None
    )
    return lines + ([f"  Showing {' and '.join(cuts)}; --csv and --json hold all."] if cuts else [])


def source_lines(answer: Answer, width: int) -> list[str]:
    rows = [row for row in digest.thinned_rows(answer, _MOST_ROWS["sheet"]) if digest.source_of(answer, row)]
    texts = [f"{answer.columns['name'].values[row]}: {digest.source_of(answer, row)}" for row in rows]
    return titled("As printed in the data sheet", [line for text in texts for line in wrapped(text, width)])


def reason_lines(answer: Answer, width: int) -> list[str]:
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
    return titled("Rows with no design", [line for text in texts for line in wrapped(text, width)])


def advice_lines(advice: Advice, units: str, width: int) -> list[str]:
    def outcome(goal: float, gain: float | None) -> str:
        reached = f"{advice.goal.name} {amount(goal, advice.kind, units)}"
        if gain is None:
            return f"a design fits, with {reached}"
        share = f"{100 * gain:.1f} %" if gain >= 5e-4 else "a little"
        return f"{reached}, {share} {'more' if advice.goal.maximise else 'less'}" if gain > NO_GAIN else "no gain"

    texts = [
        f"Relaxing {one.limit} by 10 %: {'still nothing fits' if one.goal is None else outcome(one.goal, one.gain)}."
        for one in advice.sensitivities
    ]
    if better := advice.next_better:
        eased = [f"{name} by {per_cent(by)}" if np.isfinite(by) else name for name, by in better.relaxed.items()]
        texts.append(f"Relaxing {' and '.join(eased)}: {outcome(better.goal, better.gain)}.")
    if advice.continuous is not None:
        texts.append(f"With any size to be had: {outcome(advice.continuous, advice.continuous_gain)}.")
    lines = [line for text in texts for line in wrapped(text, width)]
    if advice.runners_up:
        lines += ["  - Runners-up:", *(f"  {line}" for line in row_lines(advice.runners_up, width - 2, governed=False))]
    return titled("What would help", lines)
