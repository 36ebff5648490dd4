"""An answer as a notebook shows it."""

from shaftopt.report import headlines
from shaftopt.report.calculation import tables
from shaftopt.report.calculation.verdict import limits_table
from shaftopt.report.calculation.writing.markup import Content, bullets, tag
from shaftopt.solving import Answer, design_of


def notebook_html(answer: Answer) -> str:
    body: Content
    if len(answer) != 1 or answer.form == "sheet":
        body = tables.designs_table(answer, 20, 10)
    elif design := design_of(answer, 0):
        body = [tables.layout_tables(answer, 0), limits_table(design), tables.results_table(answer, 0)]
    else:
        body = tag("p", answer.reasons.get(0, ""))
    warnings = [note for note in answer.notes if note.startswith("Warning")]
    proof = [headlines.proof_line(answer)] if answer.goals or answer.study is None else []
    # The classes keep a notebook from reading dollar signs as mathematics.
    return tag(
        "div.tex2jax_ignore.mathjax_ignore",
        [tag("p", tag("b", "Caution, "), line) for line in answer.caution_lines()],
        tag("p", [tag("b", answer.title), tag("br")] if answer.title else "", headlines.headline(answer)),
        body,
        bullets(warnings),
        tag(
            "details",
            tag("summary", "Method, notes and assumptions"),
            bullets(proof + answer.notes[len(warnings) :]),
            open="open",
        ),
    )
