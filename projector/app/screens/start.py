"""The first screen: what projector does, and the three ways to begin."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from nicegui import ui

from projector.app import saving, starting
from projector.app.attachments import SUFFIXES
from projector.app.forms.fields import Accepts, Field, Group
from projector.app.open_plan import OpenPlan
from projector.app.screens.form import Form
from projector.app.screens.new_plan import NewPlan
from projector.app.screens.uploads import MAX_FILES
from projector.app.screens.widgets import box, button, language_button, text
from projector.app.screens.window import Window
from projector.app.work import in_thread
from projector.language import t
from projector.sources.packed_plan import MAX_MEGABYTES, SUFFIX

_NAMED = dict.fromkeys(suffix for suffixes in SUFFIXES.values() for suffix in suffixes)
_PLANS = Accepts((".toml", SUFFIX, *_NAMED), MAX_MEGABYTES, MAX_FILES, named=2)


class StartScreen(ui.element):
    def __init__(self, window: Window, dhs_api: str) -> None:
        super().__init__()
        self._window = window
        with self.classes("start-screen"):
            with box("bar", "header"):
                with box("names"):
                    text("h1", "projector")
                    text("p", t(
                        "Set a family planning or fertility target. See what it takes, how likely it is and what it "
                        "costs, and get a brief to send."
                    ))  # fmt: skip
                with box("tools"):
                    language_button(window)
            with box("cards"):
                NewPlan(window, dhs_api)
                with box("column"):
                    self._build_files()
                    self._build_examples()

    def _build_examples(self) -> None:
        with box("card", "section"):
            text("h2", t("Open an example"))
            with box("examples"):
                for example in starting.examples(self._window.language):
                    with box("example"):
                        self._link(example.title, partial(starting.from_example, example.name))
                        text("p", example.about, "note")

    def _build_files(self) -> None:
        async def read(_: str, paths: list[Path]) -> None:
            self._window.open(await in_thread(starting.from_upload, paths))

        with box("card", "section"):
            text("h2", t("Open a saved plan"))
            for path in starting.files_here():
                self._link(path.name, partial(saving.opened, path))
            field = Field("plan files", "file", t("A plan, with any files that came with it"), accepts=_PLANS)
            Form(self._window, "open", lambda *_: None, read).show([Group("open", "", [field])])

    def _link(self, label: str, opener: Callable[[], OpenPlan]) -> None:
        async def open_it() -> None:
            self._window.open(await in_thread(opener))

        button(self._window, label, open_it, look="flat dense align=left").classes("link")
