"""The query parameters of the routes that solve. They choose the form of an answer, and never a place on the server."""

from enum import StrEnum
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from shaftopt.solving.solve import METHODS
from shaftopt.study.language.title_fields import TITLE_FLAGS

Method = StrEnum("Method", list(METHODS))  # type: ignore[misc]
Cautions = Literal["warn", "enforce", "off"]
Output = Literal[
    "json", "csv", "xlsx", "png", "svg", "pdf", "report", "study", "dxf", "step", "drawing-svg", "drawing-pdf"
]
_OUTPUT = (
    "The form of the answer: JSON, a table, a plot, the calculation report, the study that reproduces it, "
    "or the shaft for the shop as DXF, STEP or a drawing."
)
_TIME_LIMIT = 'Stop the search with the best so far, after these seconds or a time such as "2 min".'
_CAUTIONS = "Warn of what the limits leave out, enforce it as a limit, or neither. It stands over the body's own."


def _title_field(name: str) -> Any:
    return Field(None, max_length=1000, description=f"For the title block of a report or drawing: {TITLE_FLAGS[name]}.")


class _Query(BaseModel):
    model_config = ConfigDict(extra="forbid", use_enum_values=True)

    units: Literal["SI", "US"] | None = Field(None, description="Units of display. JSON is always SI.")


class CurveQuery(_Query):
    output: Literal["json", "csv", "png", "svg", "pdf"] = Field("json", description="The form of the answer.")


class _AnswerQuery(_Query):
    output: Output = Field("json", description=_OUTPUT)
    cautions: Cautions | None = Field(None, description=_CAUTIONS)
    row: int = Field(0, ge=0, le=10**9, description="The design that a plot, report or drawing shows, counted from 0.")
    columns: str | None = Field(None, max_length=10_000, description="Of a CSV or workbook, such as mass,diameter.")
    project: str | None = _title_field("project")
    document_number: str | None = _title_field("document_number")
    revision: str | None = _title_field("revision")
    author: str | None = _title_field("author")
    checker: str | None = _title_field("checker")


class CompareQuery(_AnswerQuery):
    time_limit: str | None = Field(None, max_length=100, description=_TIME_LIMIT, examples=["10"])


class SizeQuery(_AnswerQuery):
    advice: bool = Field(False, description="Add what would help: relaxed limits, and runners-up.")


class RunQuery(SizeQuery, CompareQuery):
    method: Method = Field("auto", description="Force an optimiser.")  # type: ignore[assignment]
    trials: int | None = Field(None, ge=1, le=10**6, description="Optuna's trials.")
    seed: int = Field(0, ge=0, lt=2**31, description="Seed of a search that samples.")


class PageQuery(RunQuery):
    output: Output | Literal["view", "sketch"] = "view"  # type: ignore[assignment]
    default_cautions: Cautions = "enforce"
    watch: str | None = Field(None, max_length=100)
    shown: str | None = Field(None, max_length=100)
