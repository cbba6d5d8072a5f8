"""Files that are dropped on the page. They last only as long as they are being read, unless the plan keeps a copy."""

import secrets
import shutil
from collections.abc import Awaitable, Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from nicegui import app
from starlette.datastructures import UploadFile
from starlette.requests import Request
from starlette.responses import Response

from projector.app.forms.fields import Accepts
from projector.app.screens.window import Window
from projector.app.wording import in_page_words
from projector.app.work import in_thread
from projector.language import t
from projector.problems import InputError, RunError
from projector.report.text.direction import isolated
from projector.sources.scratch import safe_name, scratch_folder
from projector.sources.text import MEGABYTE

MAX_FILES = 20
_FORM_BYTES = 100_000  # what the browser wraps the files in


@dataclass(frozen=True)
class Receiver:
    """Takes the files of one form."""

    window: Window
    accepts: Mapping[str, Accepts]  # by the id of each field
    read: Callable[[str, list[Path]], Awaitable[None]]

    async def receive(self, name: str, request: Request) -> None:
        accepts, length = self.accepts[name], request.headers.get("content-length", "")
        if not length.isdigit() or int(length) > accepts.megabytes * MEGABYTE + _FORM_BYTES:
            raise RunError(too_much(accepts))
        with scratch_folder() as folder:
            async with request.form(max_files=accepts.most_files, max_fields=0) as form:
                files = [file for _, file in form.multi_items() if isinstance(file, UploadFile)]
                paths = [await _copy(file, folder, accepts) for file in files]
            if paths:
                await self.read(name, paths)


_receivers: dict[str, Receiver] = {}


def add_receiver(receiver: Receiver) -> str:
    _receivers[key := secrets.token_hex(8)] = receiver
    return key


def remove_receiver(key: str) -> None:
    _receivers.pop(key, None)


def too_much(accepts: Accepts) -> str:
    limits = {"count": accepts.most_files, "size": accepts.megabytes}
    return t("That is too much at once. Files: at most {count}, and {size:,} MB in all.", **limits)


async def _copy(file: UploadFile, folder: Path, accepts: Accepts) -> Path:
    name = safe_name(file.filename or "")
    if Path(name).suffix.lower() not in accepts.suffixes:
        kinds = ", ".join(accepts.suffixes)
        raise InputError(name, t("is not a kind of file that is read here: {kinds}.", kinds=kinds))
    while (folder / name).exists():
        name = f"_{name}"
    with (folder / name).open("wb") as copy:
        await in_thread(shutil.copyfileobj, file.file, copy)
    return folder / name


def add_upload_route() -> None:
    @app.post("/upload/{key}/{name}", response_model=None)
    async def upload(key: str, name: str, request: Request) -> dict[str, str] | Response:
        if (receiver := _receivers.get(key)) is None or name not in receiver.accepts:
            return Response(status_code=404)
        with receiver.window.active():
            try:
                await receiver.receive(name, request)
            except (InputError, RunError) as error:
                return {"error": isolated(in_page_words(str(error)))}
        return {}
