"""The tab that shows the scenario file, with its problems at their lines."""

from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Any

from nicegui import ui

from projector.app.screens.widgets import text
from projector.app.screens.window import Window
from projector.language import t
from projector.problems import MAX_PROBLEMS_SHOWN, Problem
from projector.report.text.labels import sentence_case


class Editor:
    def __init__(
        self, window: Window, content: str, problems: Sequence[Problem], on_text: Callable[[str], None]
    ) -> None:
        self._known, self._marks = content, _marks(content, problems)

        def changed(event: Any) -> None:
            if event.value != self._known:
                self._known = event.value
                on_text(event.value)

        text("p", t("This file is the whole plan. Edit it here, or with the sliders: each follows the other."), "note")
        self._editor = ui.codemirror(
            content, on_change=changed, language="TOML", line_wrapping=True, decorations=self._marks
        )
        window.call("nameEditor", t("Scenario file"))

    def show(self, content: str, problems: Sequence[Problem]) -> None:
        if content != self._known:
            self._known = content
            self._editor.value = content
        if (marks := _marks(content, problems)) != self._marks:
            self._marks = marks
            # Setting the property would send the text again, and wipe out what has been typed meanwhile.
            self._editor.run_method("setDecorations", marks)


def _marks(content: str, problems: Sequence[Problem]) -> list[dict[str, Any]]:
    ends = list(accumulate(len(line) + 1 for line in content.split("\n"))) if problems else []
    marks: list[dict[str, Any]] = []
    for problem in problems[:MAX_PROBLEMS_SHOWN]:
        if problem.line and problem.line <= len(ends):
            message = {"position": ends[problem.line - 1] - 1, "text": sentence_case(problem.message)}
            marks.append({"kind": "line", "line": problem.line, "class": "bad-line"})
            marks.append({"kind": "widget", "class": "line-problem", **message})
    return marks
