"""The tab that shows the scenario file, with its problems at their lines."""

from collections.abc import Callable, Sequence
from typing import Any

from nicegui import ui

from projector.app.screens.widgets import text
from projector.app.screens.window import Window
from projector.language import t
from projector.problems import MAX_PROBLEMS_SHOWN, Problem
from projector.report.text.direction import isolated
from projector.report.text.labels import sentence_case


class Editor:
    def __init__(
        self, window: Window, content: str, problems: Sequence[Problem], on_text: Callable[[str], None]
    ) -> None:
        self._window, self._known = window, content
        self._marks: list[tuple[int, str]] = []

        def changed(event: Any) -> None:
            if event.value != self._known:
                self._known = event.value
                on_text(event.value)

        text("p", t("This file is the whole plan. Edit it here, or with the sliders: each follows the other."), "note")
        self._editor = ui.codemirror(content, on_change=changed, language="TOML", line_wrapping=True)
        window.call("prepareEditor", self._editor.html_id, t("Scenario file"))
        self.show(content, problems)

    def show(self, content: str, problems: Sequence[Problem]) -> None:
        if content != self._known:
            self._known = content
            self._editor.value = content
        shown = problems[:MAX_PROBLEMS_SHOWN]
        marks = [(each.line, isolated(sentence_case(each.message))) for each in shown if each.line]
        if marks != self._marks:
            self._marks = marks
            # Setting the editor's own property would send the text again, and wipe out what has been typed meanwhile.
            self._window.call("markLines", self._editor.id, marks)
