"""Groups of fields, as the browser's own controls. They keep their focus and their drag while answers arrive."""

import json
from collections.abc import Awaitable, Callable, Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import ui

from projector.app.forms.fields import RESET, Accepts, Field, Group
from projector.app.forms.grid import Grid
from projector.app.refusals import Refusal
from projector.app.screens import uploads
from projector.app.screens.window import Window
from projector.language import t
from projector.report.text.direction import isolated
from projector.sources.text import MEGABYTE

OnFiles = Callable[[str, list[Path]], Awaitable[None]]


class Form(ui.element, component="../static/form.js", dependencies=["../static/grid.js", "../static/drop.js"]):
    def __init__(
        self, window: Window, name: str, on_entry: Callable[[str, str], object], on_files: OnFiles | None = None
    ) -> None:
        super().__init__()
        self._entries = 0  # the browser's own number for the last that has arrived
        self._accepts: dict[str, Accepts] = {}
        self._key = uploads.add_receiver(uploads.Receiver(window, self._accepts, on_files)) if on_files else ""
        self.props.update(name=name, groups="[]", words=_words(), address=f"upload/{self._key}")

        async def enter(event: Any) -> None:
            self._entries = int(event.args[2])
            await window.action(partial(on_entry, str(event.args[0]), str(event.args[1])))()

        self.on("entry", enter)

    def _handle_delete(self) -> None:
        uploads.remove_receiver(self._key)
        super()._handle_delete()

    def show(
        self,
        groups: Iterable[Group],
        typed: Mapping[str, str] | None = None,
        errors: Mapping[str, Refusal | str] | None = None,
        is_locked: bool = False,
    ) -> None:
        groups, data = list(groups), []
        for group in groups:
            fields = [_plain(own, (typed or {}).get(own.id, RESET), (errors or {}).get(own.id)) for own in group.fields]
            data.append(
                vars(group) | {"heading": isolated(group.heading), "note": isolated(group.note), "fields": fields}
            )
        self._accepts.update({own.id: own.accepts for group in groups for own in group.fields if own.accepts})
        # The count makes a box show the file's value again, even where an entry changed nothing.
        props = {"groups": json.dumps(data), "locked": is_locked, "entries": self._entries}
        if any(self.props.get(key) != value for key, value in props.items()):
            self.props.update(props)


def _words() -> dict[str, str]:
    return {
        "reset": t("Reset"),
        "value": RESET,
        "remove": t("Remove"),
        "row": t("Row"),
        "paste": t("Type in the cells, or copy them from a spreadsheet and paste, with or without their headings."),
        "place": t("Where does this go?"),
        "leave_out": t("Leave it out"),
        "working": t("Reading\u2026"),
        "failed": t("The file did not arrive. Try again."),
        "again": t("Try again"),
    }


def _plain(field: Field, typed: str, error: Refusal | str | None) -> dict[str, Any]:
    shown = {key: getattr(field, key) for key in ("id", "kind", "tag", "can_reset")}
    shown |= {key: isolated(getattr(field, key) or "") for key in ("label", "unit", "help")}
    shown["options"] = [(value, isolated(label)) for value, label in field.options.items()]
    shown["slider"] = field.slider and vars(field.slider)
    shown["error"] = isolated(str(error or ""))
    shown["grid"] = field.grid and _plain_grid(field.grid) | {
        "marked": error.cells if isinstance(error, Refusal) else []
    }
    shown["accepts"] = field.accepts and _plain_accepts(field.accepts)
    return {key: value for key, value in shown.items() if value} | {"text": field.text if typed == RESET else typed}


def _plain_grid(grid: Grid) -> dict[str, Any]:
    columns = [
        {"heading": own.heading, "kind": own.kind, "default": own.default, "unit": isolated(own.unit)}
        for own in grid.columns
    ]
    either = grid.either and {
        "heading": grid.either.heading,
        "unit_heading": grid.either.unit_heading,
        "columns": [grid.either.column_for(row[0]) for row in grid.cells.rows],
    }
    return {
        "columns": columns,
        "either": either,
        "whole": grid.whole_column,
        "hints": grid.hints,
        "fixed": 0 if grid.can_grow else len(grid.values),
    }


def _plain_accepts(accepts: Accepts) -> dict[str, Any]:
    return {
        "suffixes": ",".join(accepts.suffixes),
        "files": accepts.most_files,
        "bytes": accepts.megabytes * MEGABYTE,
        "invitation": t("Choose or drop the files") if accepts.most_files > 1 else t("Choose or drop a file"),
        "limits": t(
            "{kinds}, up to {size:,} MB", kinds=", ".join(accepts.suffixes[: accepts.named]), size=accepts.megabytes
        ),
        "too_much": uploads.too_much(accepts),
    }
