"""Small parts that the screens share."""

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from typing import Any

from babel import Locale
from nicegui import ui
from nicegui.elements.mixins.text_element import TextElement

from projector.app.forms.fields import RESET, Field, Group
from projector.app.screens.window import Window
from projector.language import languages, t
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


class Form(ui.element, component="../static/form.js"):
    """Groups of fields, as the browser's own controls. They keep their focus and their drag while answers arrive."""

    def __init__(self, name: str, on_entry: Callable[[str, str], object]) -> None:
        super().__init__()
        self.props.update(name=name, groups="[]", words={"reset": t("Reset"), "value": RESET})
        self._entries = 0

        def enter(event: Any) -> None:
            self._entries += 1
            on_entry(str(event.args[0]), str(event.args[1]))

        self.on("entry", enter)

    def show(
        self,
        groups: Iterable[Group],
        typed: Mapping[str, str] | None = None,
        errors: Mapping[str, str] | None = None,
        is_locked: bool = False,
    ) -> None:
        def plain(field: Field) -> dict[str, Any]:
            shown = {key: getattr(field, key) for key in ("id", "kind", "tag", "can_reset")}
            shown |= {key: isolated(getattr(field, key) or "") for key in ("label", "unit", "help")}
            shown["options"] = [(value, isolated(label)) for value, label in field.options.items()]
            shown["slider"] = field.slider and vars(field.slider)
            shown["error"] = isolated((errors or {}).get(field.id, ""))
            entered = (typed or {}).get(field.id, RESET)
            text = field.text if entered == RESET else entered
            return {key: value for key, value in shown.items() if value} | {"text": text}

        def plain_group(group: Group) -> dict[str, Any]:
            words = {"heading": isolated(group.heading), "note": isolated(group.note)}
            return vars(group) | words | {"fields": [*map(plain, group.fields)]}

        data = json.dumps([*map(plain_group, groups)])
        # The count makes a box show the file's value again, even where an entry changed nothing.
        props = {"groups": data, "locked": is_locked, "entries": self._entries}
        if any(self.props.get(key) != value for key, value in props.items()):
            self.props.update(props)
