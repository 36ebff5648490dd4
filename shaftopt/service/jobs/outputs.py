"""An answer or a curve in the form that a request asks for."""

from collections.abc import Mapping

from shaftopt.inputs import InputError
from shaftopt.inputs.curves.curve import Curve
from shaftopt.report import data, drawing, spreadsheet
from shaftopt.service.jobs import names, sketch, view
from shaftopt.service.messages import JSON, Job, Reply, json_reply
from shaftopt.solving import Answer

MEDIA_TYPES = {
    "json": JSON,
    "csv": "text/csv",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "report": "text/html",
    "study": "application/toml",
    "dxf": drawing.FORMATS["dxf"],
    "step": drawing.FORMATS["step"],
}
_DRAWINGS = {"dxf": "dxf", "step": "step", "drawing-svg": "svg", "drawing-pdf": "pdf"}
PLOTS = ("png", "svg", "pdf")
TITLED = ("report", "study", *_DRAWINGS)


def of_answer(answer: Answer, job: Job, files: Mapping[str, bytes] | None = None) -> Reply:
    """`files` are those that a report lists besides the study's own, such as a spec sheet."""
    check_row(answer, job.row)
    if job.output == "json":
        return Reply("".join(data.json_pieces(answer)).encode())
    if job.output == "view":
        return json_reply(view.of_answer(answer))
    if job.output == "sketch":
        return json_reply(sketch.of_design(answer, job.row))
    stem = job.stem if job.output in ("csv", "xlsx") else names.of_row(job.stem, answer, job.row)
    answer = answer.titled(job.title_fields)
    if format := _DRAWINGS.get(job.output):
        name = f"{stem}{'-drawing' * (format in PLOTS)}.{format}"
        return Reply(drawing.drawing_bytes(answer, job.row, format), MEDIA_TYPES[format], name)
    if job.output in PLOTS:
        from shaftopt.report.plots import plot_bytes

        content = plot_bytes(answer, job.output, job.row)
    elif job.output == "report":
        from shaftopt.report.calculation import report_html

        content = report_html(answer, job.row, files).encode(errors="replace")
    else:
        content = (spreadsheet.as_csv if job.output == "csv" else spreadsheet.as_workbook)(answer, job.columns)
    return _download(content, job.output, stem)


def of_curve(curve: Curve, units: str, output: str) -> Reply:
    if output in ("json", "view"):
        return json_reply(data.curve_data(curve) if output == "json" else view.of_curve(curve, units))
    if output in PLOTS:
        from shaftopt.report.plots import curve_bytes

        return _download(curve_bytes(curve, units, output), output, names.stem_of(curve.name))
    return _download(spreadsheet.curve_csv(curve, units), "csv", names.stem_of(curve.name))


def check_row(answer: Answer, row: int) -> None:
    if row >= len(answer):
        raise InputError("row", f"rows count from 0, and the last of this answer is {len(answer) - 1}.")


def _download(content: bytes, output: str, stem: str) -> Reply:
    return Reply(content, MEDIA_TYPES[output], f"{stem}.{'html' if output == 'report' else output}")
