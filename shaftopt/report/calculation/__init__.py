"""The calculation report: one self-contained HTML file that prints.

The `document` has a `title_block`, the `verdict` with its `cautions`, the `design_sections` and the `record`. A design
has `inputs`, `materials`, `tables` and `checks`; a `sizing` and a `supported` shaft have sections of their own.
`service` has the tables of a duty or a log, and `din743` those of its factors. All use `writing`.
"""

import os
from collections.abc import Mapping

from shaftopt.inputs import InputError, quoted
from shaftopt.solving import Answer


def check_name(path: str | os.PathLike[str]) -> None:
    if os.path.splitext(path)[1].lower() not in ("", ".html", ".htm"):
        problem = (
            f"a report is HTML, so end {quoted(os.fspath(path), 200)} in .html. For a PDF, print it from a browser."
        )
        raise InputError("report", problem)


def report_html(answer: Answer, row: int = 0, files: Mapping[str, bytes] | None = None) -> str:
    """The design in `row` is calculated. `files` are those used besides the study's own, such as a spec sheet."""
    from shaftopt.report.calculation.document import document

    return document(answer, row, files or {})
