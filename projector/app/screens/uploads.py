"""Files that are dropped on the page. They last only as long as they are being read."""

import secrets
import shutil
from collections.abc import Awaitable, Callable, Sequence
from pathlib import Path

from nicegui import app, ui
from starlette.datastructures import UploadFile
from starlette.requests import Request
from starlette.responses import Response

from projector.app.saving import safe_name
from projector.app.scratch import scratch_folder, without_scratch
from projector.app.screens.window import Window
from projector.app.work import in_thread
from projector.language import t
from projector.problems import InputError, RunError
from projector.report.text.direction import isolated
from projector.sources.text import MEGABYTE

MAX_FILES = 20
_FORM_BYTES = 100_000  # what the browser wraps the files in
_zones: dict[str, "DropZone"] = {}


class DropZone(ui.element, component="../static/drop.js"):
    def __init__(
        self,
        window: Window,
        label: str,
        suffixes: Sequence[str],
        megabytes: int,
        read: Callable[[list[Path]], Awaitable[None]],
        most_files: int = 1,
    ) -> None:
        super().__init__()
        self.window, self.suffixes, self.megabytes, self.read = window, suffixes, megabytes, read
        self.most_files, self._key = most_files, secrets.token_hex(8)
        _zones[self._key] = self
        limits = t("{kinds}, up to {size:,} MB", kinds=", ".join(suffixes), size=megabytes)
        self.too_much = t(
            "That is too much at once. Files: at most {count}, and {size:,} MB in all.",
            count=most_files,
            size=megabytes,
        )
        self.props.update(address=f"upload/{self._key}", accept=",".join(suffixes), files=most_files)
        self.props["bytes"] = megabytes * MEGABYTE
        self.props["words"] = {
            "label": label,
            "limits": limits,
            "too_much": self.too_much,
            "working": t("Reading\u2026"),
            "failed": t("The file did not arrive. Try again."),
            "again": t("Try again"),
        }

    def _handle_delete(self) -> None:
        _zones.pop(self._key, None)
        super()._handle_delete()

    async def receive(self, request: Request) -> None:
        length = request.headers.get("content-length", "")
        if not length.isdigit() or int(length) > self.megabytes * MEGABYTE + _FORM_BYTES:
            raise RunError(self.too_much)
        with scratch_folder() as folder:
            async with request.form(max_files=self.most_files, max_fields=0) as form:
                files = [file for _, file in form.multi_items() if isinstance(file, UploadFile)]
                paths = [await self._copy(file, folder) for file in files]
            if paths:
                await self.read(paths)

    async def _copy(self, file: UploadFile, folder: Path) -> Path:
        name = safe_name(file.filename or "")
        if Path(name).suffix.lower() not in self.suffixes:
            kinds = ", ".join(self.suffixes)
            raise InputError(name, t("is not a kind of file that is read here: {kinds}.", kinds=kinds))
        while (folder / name).exists():
            name = f"_{name}"
        with (folder / name).open("wb") as copy:
            await in_thread(shutil.copyfileobj, file.file, copy)
        return folder / name


def add_upload_route() -> None:
    @app.post("/upload/{key}", response_model=None)
    async def upload(key: str, request: Request) -> dict[str, str] | Response:
        if (zone := _zones.get(key)) is None:
            return Response(status_code=404)
        with zone.window.active():
            try:
                await zone.receive(request)
            except (InputError, RunError) as error:
                return {"error": isolated(without_scratch(str(error)))}
        return {}
