"""NiceGUI drops a message of over 1 MB from the browser, so static/page.js sends a long one in parts."""

import json
from typing import Any

from nicegui import Client, ui


def receive_in_parts(client: Client) -> None:
    parts: list[str] = []
    handlers = {"event": client.handle_event, "javascript_response": client.handle_javascript_response}

    def receive(event: Any) -> None:
        kind, position, count, part = event.args
        parts[position:] = [part]  # a first part replaces what a lost connection left
        if len(parts) == count:
            message = json.loads("".join(parts))
            parts.clear()
            handlers[kind](message)

    ui.on("part", receive)
