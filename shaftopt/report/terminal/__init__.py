"""An answer as plain `text` for a terminal: one `design` in full, or the `rows` of several; and its `notes`."""

from shaftopt.inputs import printable
from shaftopt.report import headlines
from shaftopt.report.terminal.design import design_blocks, layout_blocks, limit_lines, load_lines
from shaftopt.report.terminal.notes import MOST_UNGROUPED, note_lines
from shaftopt.report.terminal.rows import advice_lines, reason_lines, row_lines, source_lines
from shaftopt.report.terminal.text import aligned, titled, wrapped
from shaftopt.solving import Answer


def as_text(answer: Answer, width: int = 120) -> str:
    cautions = [line for text in answer.caution_lines() for line in wrapped(text, width, "  ! ")]
    heading = [printable(line) for line in (answer.title, headlines.headline(answer)) if line]
    blocks = [titled("CAUTION", cautions), heading]
    if answer.form in ("check", "optimum", "size") or (answer.form == "front" and len(answer) == 1):
        blocks += design_blocks(answer, 0, width)
    else:
        blocks += [
            row_lines(answer, width, answer.form in ("front", "compare")),
            source_lines(answer, width),
            reason_lines(answer, width),
        ]
        if answer.form == "front":
            blocks += layout_blocks(answer, 0, " of the first design") or [titled("Loads", load_lines(answer, 0))]
            blocks.append(titled("Limits at the first design", limit_lines(answer, 0)))
    if answer.advice:
        blocks.append(advice_lines(answer.advice, answer.units, width))
    if answer.was_searched:
        blocks.append(wrapped(headlines.proof_line(answer), width, "", ""))
    blocks.append(note_lines(answer.notes, width))
    if len(answer.notes) > MOST_UNGROUPED:  # the top has then left the screen
        raised = dict.fromkeys(one.check for one in answer.cautions)
        blocks.append(
            wrapped(f"As above: {heading[-1]}" + f"; CAUTION: {', '.join(raised)}" * bool(raised), width, "", "")
        )
    return "\n\n".join("\n".join(block) for block in blocks if block)
