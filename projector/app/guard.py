"""Lets through only the requests of our own page.

The token is the first part of every path, so that no cookie carries it to other servers on this computer.
"""

import secrets
from dataclasses import dataclass

from starlette.datastructures import Headers, MutableHeaders
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

_HEADERS = {
    # Vue compiles its templates in the browser, which needs eval.
    "Content-Security-Policy": "default-src 'self' 'unsafe-inline' 'unsafe-eval' data: blob:; frame-ancestors 'none'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_REFUSAL = (
    "Open the whole address that `projector app` printed.\n"
    "Ouvrez l\u2019adresse compl\u00e8te affich\u00e9e par `projector app`.\n"
)


@dataclass(frozen=True)
class Guard:
    app: ASGIApp
    port: int
    token: str

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        if scope["type"] == "lifespan" or self._is_ours(scope):
            await self.app(scope, receive, send_with_headers)
        elif scope["type"] == "websocket":
            await send({"type": "websocket.close"})
        else:
            await PlainTextResponse(_REFUSAL, 403)(scope, receive, send_with_headers)

    def _is_ours(self, scope: Scope) -> bool:
        headers, first_part = Headers(scope=scope), scope["path"].removeprefix("/").partition("/")[0]
        hosts, origins = headers.getlist("host"), headers.getlist("origin")
        port = "" if self.port == 80 else f":{self.port}"
        # A browser names the origin of every socket and upload, but not of a page that is simply opened.
        may_lack_origin = scope["type"] == "http" and scope["method"] in ("GET", "HEAD")
        return (
            secrets.compare_digest(first_part.encode(errors="replace"), self.token.encode())
            and hosts in ([f"127.0.0.1{port}"], [f"localhost{port}"])
            and (origins == [f"http://{hosts[0]}"] or (may_lack_origin and not origins))
        )
