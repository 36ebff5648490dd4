"""Who may ask, and the headers on every response."""

import hmac
import re
from urllib.parse import quote

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from shaftopt.service.messages import Reply, refusal
from shaftopt.service.settings import Settings, is_loopback

_PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' blob:; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'"
)
_DOWNLOAD_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"
_HEADERS = {
    "content-security-policy": _PAGE_POLICY,
    "x-content-type-options": "nosniff",
    "referrer-policy": "same-origin",
    "cross-origin-resource-policy": "same-origin",
    "cache-control": "no-cache",
}
_BY_STATUS = {401: {"www-authenticate": "Bearer"}, 429: {"retry-after": "1"}}
_HOST = re.compile(r"(?:\[([0-9a-fA-F:.]+)\]|([\w.-]+))(?::\d{1,5})?")
_OPEN_PATHS = re.compile(r"/|/health|/openapi\.json|/static/(?:\w+/)?[\w.-]+")


def respond(reply: Reply) -> Response:
    headers = dict(_BY_STATUS.get(reply.status, {}))
    if reply.file_name:
        plain, exact = re.sub(r"[^A-Za-z0-9.-]", "_", reply.file_name), quote(reply.file_name, safe="")
        headers["content-disposition"] = f"attachment; filename=\"{plain}\"; filename*=UTF-8''{exact}"
        headers["content-security-policy"] = _DOWNLOAD_POLICY
    return Response(reply.content, reply.status, headers, reply.media_type)


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self.app, self.settings = app, settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "lifespan":
            return await self.app(scope, receive, send)

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                for name, value in _HEADERS.items():
                    headers.setdefault(name, value)
            await send(message)

        refused = self._refusal(scope)
        await (respond(refused) if refused else self.app)(scope, receive, send_with_headers)

    def _refusal(self, scope: Scope) -> Reply | None:
        headers = Headers(scope=scope)
        if is_loopback(self.settings.host):
            # Any web site can point its own name at 127.0.0.1, or post a form to it.
            host = _HOST.fullmatch(headers.get("host", ""))
            if not host or not is_loopback(host[1] or host[2]):
                return refusal(403, "Host", "this service answers only to localhost. Use that name, or 127.0.0.1.")
            if scope.get("method") not in ("GET", "HEAD") and _from_another_site(headers):
                return refusal(403, "Origin", "a page from another site cannot use this service.")
        if self.settings.token and not _OPEN_PATHS.fullmatch(scope["path"]):
            scheme, _, token = headers.get("authorization", "").partition(" ")
            matches = hmac.compare_digest(token.strip().encode(), self.settings.token.encode())
            if scheme.lower() != "bearer" or not matches:
                return refusal(401, "Authorization", 'send the service\'s token as "Authorization: Bearer TOKEN".')
        return None


def _from_another_site(headers: Headers) -> bool:
    own = [f"{scheme}://{headers['host']}".lower() for scheme in ("http", "https")]
    foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site")
    return foreign or headers.get("origin", own[0]).lower() not in own
