"""Serves the page on this computer alone."""

import errno
import gc
import secrets
import socket
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from nicegui import app, ui

from projector.app.guard import Guard
from projector.app.screens.page import add_page
from projector.app.starting import from_argument
from projector.app.work import stop_work
from projector.problems import RunError
from projector.sources.scratch import remove_scratch_folders

_LOOPBACK = "127.0.0.1"
_USUAL_PORT = 8210  # a browser keeps unsaved work by port, so the same one is tried first
_RECONNECT_SECONDS = 30
_ICON = Path(__file__).with_name("static") / "icon.svg"


def serve(file: Path | None, port: int | None, dhs_api: str, on_ready: Callable[[str], None]) -> None:
    """Until Ctrl-C. `on_ready` is told the page's address."""
    if file:
        from_argument(file)  # a file that cannot be read is reported in the terminal
    listener, token = _listening(port), secrets.token_urlsafe(24)
    port = listener.getsockname()[1]
    add_page(file, dhs_api)
    site = FastAPI(openapi_url=None)
    ui.run_with(
        site,
        mount_path=f"/{token}",
        title="projector",
        favicon=_ICON,
        language="en-US",
        reconnect_timeout=_RECONNECT_SECONDS,
        message_history_length=20,
        binding_refresh_interval=None,
        gzip_middleware_factory=None,
        tailwind=False,
        show_welcome_message=False,
    )
    app.on_startup(lambda: on_ready(f"http://{_LOOPBACK}:{port}/{token}/"))
    app.on_shutdown(_tidy_up)
    # Unlike the other commands, this one lasts, so its garbage must be collected. What is loaded by now need not be.
    gc.freeze()
    gc.set_threshold(20_000)
    settings = uvicorn.Config(
        Guard(site, port, token), log_level="warning", ws="wsproto", proxy_headers=False, timeout_graceful_shutdown=1
    )
    try:
        with suppress(KeyboardInterrupt):
            uvicorn.Server(settings).run([listener])
    finally:
        _tidy_up()  # a second Ctrl-C skips the server's own shutdown


def _tidy_up() -> None:
    stop_work()
    remove_scratch_folders()


def _listening(port: int | None) -> socket.socket:
    try:
        return socket.create_server((_LOOPBACK, _USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return _listening(0)
        cause = "is in use by another program" if error.errno == errno.EADDRINUSE else "cannot be used"
        raise RunError(f"Port {port} {cause}. Choose another with --port, or leave it out for a free one.") from None
