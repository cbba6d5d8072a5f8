"""Small parts that the screens share."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial

from babel import Locale
from nicegui import ui
from nicegui.elements.mixins.text_element import TextElement

from projector.app.screens.window import Window
from projector.language import languages
from projector.report.text.direction import isolated
from projector.report.text.labels import sentence_case


class _Sentence(TextElement):
    def _text_to_model_text(self, text: str) -> None:
        super()._text_to_model_text(isolated(text))


def text(tag: str, words: str = "", classes: str = "") -> TextElement:
    return _Sentence(tag=tag, text=words).classes(classes)


def box(classes: str, tag: str = "div", label: str = "") -> ui.element:
    element = ui.element(tag).classes(classes)
    if label:
        element.props["aria-label"] = label
    return element


def button(
    window: Window, label: str, act: Callable[[], object], icon: str | None = None, look: str = "flat"
) -> ui.button:
    return ui.button(isolated(label), icon=icon, on_click=window.action(act)).props(f"no-caps {look}")


def icon_button(window: Window, label: str, act: Callable[[], object], icon: str) -> ui.button:
    made = button(window, "", act, icon, "flat round dense")
    made.props.update({"aria-label": label, "title": label})
    return made


def language_button(window: Window) -> None:
    """A button for each other language, under its own name."""

    def switch(code: str) -> None:
        window.memory["language"] = code
        window.redraw()
        window.call("focus", ".language")

    for code in languages():
        if code != window.language:
            name = sentence_case(Locale.parse(code).get_display_name() or code)
            button(window, name, partial(switch, code)).props(f"lang={code}").classes("language")


@contextmanager
def dialog(window: Window, heading: str) -> Iterator[ui.dialog]:
    """It opens at once, and is deleted when it closes."""
    with window.client.content, ui.dialog() as made, ui.card().classes("dialog"):
        made.props["aria-label"] = heading
        text("h2", heading)
        yield made
    made.on("hide", made.delete)
    made.open()
