"""The routes."""

from functools import cache
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Path, Query, Request, Response

from shaftopt.inputs import Attachments, quoted, suggestion
from shaftopt.inputs.catalogs.catalog import BUILT_IN, MaterialCatalog, catalog_table, load_catalog
from shaftopt.inputs.examples import example_files, example_titles
from shaftopt.report.data import FORMAT
from shaftopt.service import schema
from shaftopt.service.guard import respond
from shaftopt.service.jobs.outputs import MEDIA_TYPES
from shaftopt.service.messages import Reply, json_reply, refusal
from shaftopt.service.queries import CompareQuery, CurveQuery, PageQuery, RunQuery, SizeQuery
from shaftopt.study.language.title_fields import TITLE_FLAGS
from shaftopt.version import __version__

router = APIRouter()
_TOML, _FILE = MEDIA_TYPES["study"], "application/octet-stream"


def _solving(path: str, *bodies: str, also: str = "") -> Any:
    responses = schema.responses("Answer", downloads=True)
    return router.post(path, openapi_extra=schema.body(*bodies, also=also), responses=responses)


async def _handle(request: Request, task: str, query: Any) -> Response:
    for name in request.query_params:
        if len(request.query_params.getlist(name)) > 1:
            return respond(refusal(422, name, "this parameter is given twice. Keep one."))
    options = query.model_dump()
    titles = {name: text for name in TITLE_FLAGS if (text := options.pop(name, None)) is not None}
    return respond(await request.app.state.dispatcher.handle(request, task, options | {"title_fields": titles}))


@_solving("/v1/run", "Study", "Layout", "StudyText", also=_TOML)
async def run(request: Request, query: Annotated[RunQuery, Query()]) -> Response:
    """Solves a study or a layout: a check, a sizing, a Pareto set or a sweep."""
    return await _handle(request, "run", query)


@_solving("/v1/size", "Duty")
async def size(request: Request, query: Annotated[SizeQuery, Query()]) -> Response:
    """Sizes one round shaft or, given its diameter, checks it."""
    return await _handle(request, "size", query)


@_solving("/v1/sheet", "Sheet", also=_FILE)
async def sheet(request: Request, query: Annotated[SizeQuery, Query()]) -> Response:
    """Sizes every row of a spec sheet, or variant of a PDF data sheet. The other fields fill what the sheet lacks."""
    return await _handle(request, "sheet", query)


@_solving("/v1/compare", "Study", "StudyText", "Swap", also=_TOML)
async def compare(request: Request, query: Annotated[CompareQuery, Query()]) -> Response:
    """Sets solid beside hollow, for a study or for one diameter."""
    return await _handle(request, "compare", query)


@_solving("/v1/curve", "CurveRequest", also=_FILE)
async def curve(request: Request, query: Annotated[CurveQuery, Query()]) -> Response:
    """Says what is read from an engine curve, and its peak."""
    return await _handle(request, "curve", query)


@router.get("/v1/catalogs", responses=schema.responses("Rows"))
def catalogs() -> Response:
    """Lists the built-in catalogs."""
    return respond(_rows([{"catalog": name, "holds": holds} for name, holds in BUILT_IN.items()]))


@router.get("/v1/catalogs/{name}", responses=schema.responses("Rows"))
def catalog(name: Annotated[str, Path(examples=["metric-bar"])]) -> Response:
    """A built-in catalog's rows, as they are written."""
    return respond(_catalog(name) if name in BUILT_IN else _unknown("catalog", name, BUILT_IN))


@router.get("/v1/examples", responses=schema.responses("Rows"))
def examples() -> Response:
    """Lists the example studies."""
    return respond(_rows([{"example": name, "title": title} for name, title in example_titles().items()]))


@router.get("/v1/examples/{name}", responses=schema.responses("Example"))
def example(name: Annotated[str, Path(examples=["propeller-shaft"])]) -> Response:
    """An example study with its files, ready to post to /v1/run."""
    if name not in (known := example_titles()):
        return respond(_unknown("example", name, known))
    texts = {file: content.decode() for file, content in example_files(name, "name").items()}
    return respond(json_reply({"toml": texts.pop(f"{name}.toml"), "files": texts}))


@router.get("/health", responses=schema.responses("Health"), openapi_extra={"security": []})
async def health() -> Response:
    """Answers while the service is up, however busy it is."""
    return respond(json_reply({"status": "ok", "version": __version__}))


@router.post("/page/{task}", include_in_schema=False)
async def for_the_page(
    request: Request,
    task: Literal["run", "size", "sheet", "curve", "front", "hollow", "layout"],
    query: Annotated[PageQuery, Query()],
) -> Response:
    """Private to the page, which ships with it; so it is free to change."""
    return await _handle(request, task, query)


@router.get("/page/progress/{watch}", include_in_schema=False)
async def progress(request: Request, watch: str) -> Response:
    """How the search that was asked for under this name is going; "" if it has said nothing, or is over."""
    told = [pool.watched[watch].latest for pool in request.app.state.dispatcher.pools if watch in pool.watched]
    return respond(json_reply({"progress": "".join(told)}))


@router.get("/page/materials", include_in_schema=False)
def materials() -> Response:
    grades = load_catalog("materials", Attachments({}), "name")
    assert isinstance(grades, MaterialCatalog)
    return respond(_rows([{"name": grade.name, "label": grade.label} for grade in grades.grades]))


@router.get("/page/reference", include_in_schema=False)
def reference() -> Response:
    from shaftopt.service.jobs.reference import topics

    return respond(json_reply(topics()))


def _rows(rows: list[dict[str, str]]) -> Reply:
    return json_reply({"format": FORMAT, "rows": rows})


@cache
def _catalog(name: str) -> Reply:
    headers, rows = catalog_table(name, Attachments({}), "name")
    return _rows([dict(zip(headers, row, strict=True)) for row in rows])


def _unknown(kind: str, name: str, known: dict[str, str]) -> Reply:
    return refusal(404, "name", f"there is no {kind} {quoted(name)}. {suggestion(name, known)}")
