"""One browser tab: its language, what it remembers across a reload, and its messages."""

import inspect
import json
from collections.abc import Awaitable, Callable, Iterator, MutableMapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from nicegui import Client, ui

from projector.app.open_plan import OpenPlan
from projector.language import speaking, t
from projector.problems import InputError, RunError, without_scratch
from projector.report.text.direction import isolated


@dataclass(frozen=True)
class Window:
    client: Client
    memory: MutableMapping[str, Any]  # kept on the server, for this tab alone
    redraw: Callable[[], None]

    @property
    def language(self) -> str:
        return str(self.memory["language"])

    def open(self, plan: OpenPlan | None) -> None:
        """None goes back to the start."""
        self.memory.update(plan=plan, tab=None, pending=None, start=None)
        self.call("forget")
        self.redraw()

    @contextmanager
    def active(self) -> Iterator[None]:
        with self.client, speaking(self.language):
            yield

    def action(self, act: Callable[[], object]) -> Callable[[], Awaitable[None]]:
        """A button's handler, in the tab's language. A refusal is shown as a message."""

        async def handle() -> None:
            with self.active():
                try:
                    if inspect.iscoroutine(pending := act()):
                        await pending
                except (InputError, RunError) as error:
                    self.tell(str(error), is_bad=True)

        return handle

    def tell(self, message: str, is_bad: bool = False) -> None:
        ui.notify(
            isolated(without_scratch(message)),
            color="negative" if is_bad else "dark",
            multi_line=True,
            timeout=0 if is_bad else 3000 + 50 * len(message),
            actions=[{"label": t("Close"), "color": "white", "noCaps": True}],
        )

    def call(self, function: str, *arguments: object) -> Awaitable[Any]:
        """One of the functions in static/page.js."""
        return self.client.run_javascript(f"projector.{function}(...{json.dumps(arguments)})", timeout=10)
