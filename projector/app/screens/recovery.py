"""Unsaved work is copied to the browser's own storage, so that it outlasts a closed tab or a stopped server."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from nicegui import Client

from projector.app import saving, starting
from projector.app.open_plan import OpenPlan
from projector.app.screens.widgets import box, button, text
from projector.app.screens.window import Window
from projector.language import t
from projector.problems import InputError


def remember(window: Window, plan: OpenPlan) -> None:
    if plan.has_unsaved_work:
        entry = {"name": plan.saved.path.name, "text": plan.state.text, "fingerprint": plan.saved.fingerprint}
        window.call("remember", entry)
    else:
        window.call("forget")


async def offer_earlier_work(window: Window, file: Path | None) -> None:
    """Offers the latest work that no open tab is working on."""
    live = [client.tab_id for client in Client.instances.values() if client.has_socket_connection]
    entry = None
    with suppress(TimeoutError):
        entry = await window.call("earlier", live)
    if not entry:
        return

    def restore() -> None:
        discard()
        window.open(_restored(entry, file))

    def discard() -> None:
        window.call("forget", entry["tab"])
        offer.delete()

    with window.client.content, box("offer", "aside", t("Unsaved work")) as offer:
        text("p", t("You have unsaved work on {name} from earlier.", name=entry["name"]))
        button(window, t("Restore it"), restore, look="unelevated")
        button(window, t("Discard it"), discard)


def _restored(entry: dict[str, Any], file: Path | None) -> OpenPlan:
    """Back on its own file, if that is still as it was; otherwise as a new plan."""
    text = str(entry["text"])
    openers = [partial(starting.from_argument, file)] if file else []
    for opener in [*openers, *(partial(saving.opened, path) for path in starting.files_here())]:
        with suppress(InputError):
            plan = opener()
            if (plan.saved.path.name, plan.saved.fingerprint) == (entry["name"], entry["fingerprint"]):
                return plan.changed(replace(plan.state, text=text))
    return saving.unsaved(str(entry["name"]), text)
