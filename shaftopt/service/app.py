"""The application: routes, the page's files, and errors in one form."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from shaftopt.service import schema
from shaftopt.service.guard import Guard, respond
from shaftopt.service.messages import Reply, refusal
from shaftopt.service.routes import router
from shaftopt.service.settings import Settings
from shaftopt.service.workers.dispatch import Dispatcher
from shaftopt.version import __version__

_PAGE = Path(__file__).parent / "page"
# Not from `mimetypes`: on Windows that may call a script plain text, and browsers then refuse it.
_PAGE_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}


class _Service(FastAPI):
    def openapi(self) -> dict[str, Any]:
        document = super().openapi()
        parts = document.setdefault("components", {})
        parts.setdefault("schemas", {}).update(schema.components())
        parts["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        if self.state.dispatcher.settings.token:
            document["security"] = [{"token": []}]
        return document


def create_app(settings: Settings) -> FastAPI:
    dispatcher = Dispatcher(settings)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        try:
            for pool in dispatcher.pools:
                pool.open()
            yield
        finally:
            for pool in dispatcher.pools:
                await pool.close()

    app = _Service(
        title="shaftopt",
        version=__version__,
        description="Finds the lightest shaft that can be bought, and proves it.",
        docs_url=None,  # these pages load their scripts from other sites
        redoc_url=None,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
        lifespan=lifespan,
        exception_handlers={RequestValidationError: _bad_parameter, HTTPException: _bad_address},
    )
    app.state.dispatcher = dispatcher
    app.add_middleware(Guard, settings=settings)
    app.include_router(router)
    _add_page(app)
    return app


def _add_page(app: FastAPI) -> None:
    files = {
        path.relative_to(_PAGE).as_posix(): Reply(path.read_bytes(), _PAGE_TYPES[path.suffix])
        for path in _PAGE.rglob("*")
        if path.suffix in _PAGE_TYPES
    }

    @app.api_route("/", methods=["GET", "HEAD"], include_in_schema=False)
    async def page() -> Response:
        return respond(files["index.html"])

    @app.get("/static/{name:path}", include_in_schema=False)
    async def static(name: str) -> Response:
        if name not in files:
            raise HTTPException(404)
        return respond(files[name])


async def _bad_parameter(_: Request, error: RequestValidationError) -> Response:
    first = error.errors()[0]
    if first["type"] == "extra_forbidden":
        message = "this route has no such parameter. /openapi.json lists them; inputs go in the body."
    else:
        message = f"{first['msg'][:1].lower()}{first['msg'][1:]}."
    return respond(refusal(422, str(first["loc"][-1]), message))


async def _bad_address(request: Request, error: HTTPException) -> Response:
    place = "method" if error.status_code == 405 else "path"
    response = respond(refusal(error.status_code, place, f"{error.detail.lower()}. /openapi.json lists the routes."))
    response.headers.update(error.headers or {})
    return response
