"""Starts `projector app`, and drives it with the Chromium that is installed."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import contextmanager
from urllib.parse import urlsplit

from playwright.sync_api import expect, sync_playwright

CHROMIUM = os.environ.get("PROJECTOR_BROWSER") or shutil.which("chromium") or shutil.which("chromium-browser")
_QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
_PATIENCE_MILLISECONDS = 60_000
LAPTOP, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 800}

expect.set_options(timeout=_PATIENCE_MILLISECONDS)


@contextmanager
def serving(folder, *arguments, command=(sys.executable, "-m", "projector"), **environment):
    """The server's process, with its `address`. Its `errors` are known once it has stopped."""
    process = subprocess.Popen(
        [*command, "app", "--no-browser", "--port", "0", *map(str, arguments)],
        cwd=folder,
        env={key: value for key, value in os.environ.items() if not key.startswith("PYTEST")} | environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )
    try:
        process.address = process.stdout.readline().strip()
        assert process.address, process.stderr.read()
        yield process
    finally:
        process.send_signal(signal.SIGTERM if sys.platform == "win32" else signal.SIGINT)
        try:
            process.errors = process.communicate(timeout=60)[1]
        finally:
            process.kill()


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        # Without UTF-8, Chromium on Linux calls a file "download" if its name is not ASCII.
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=_QUIET, env=os.environ | {"LC_ALL": "C.UTF-8"})


class Tab:
    """One tab of the page. `faults` gathers its console's errors, and any request for another server."""

    def __init__(self, context, address):
        self.page, self.faults, own = context.new_page(), [], urlsplit(address).netloc
        self.page.set_default_timeout(_PATIENCE_MILLISECONDS)

        def check(request):
            if not request.url.startswith(("data:", "blob:")) and urlsplit(request.url).netloc != own:
                self.faults.append(request.url)

        self.page.on("request", check)
        self.page.on("websocket", check)
        self.page.on("console", lambda message: message.type == "error" and self.faults.append(message.text))
        self.page.on("pageerror", lambda error: self.faults.append(str(error)))
        self.page.on("dialog", lambda dialog: (self.faults.append(dialog.message), dialog.dismiss()))
        self.page.goto(address)
        self.answer = self.page.locator(".headline .answer")

    def field(self, name):
        return self.page.locator(f'[data-field="{name}"]')

    def box(self, name):
        self._reveal(name)
        return self.field(name).locator("[type=text]")

    def _reveal(self, name):
        if name.startswith("lever."):
            self.unfold("levers")

    def slider(self, name):
        self._reveal(name)
        return self.field(name).get_by_role("slider")

    def enter(self, name, text):
        self.box(name).fill(str(text))
        self.box(name).press("Enter")

    def choose(self, name, label):
        self.field(name).locator("select").select_option(label=label)

    def press(self, label):
        inside = self.page.get_by_role("dialog") if self.page.get_by_role("dialog").count() else self.page
        inside.get_by_role("button", name=label, exact=True).click()

    def unfold(self, group):
        details = self.page.locator(f'[data-group="{group}"]')
        if details.get_attribute("open") is None:
            details.locator("summary").click()

    def turn_to(self, label):
        tab = self.page.get_by_role("tab", name=label, exact=True)
        tab.click()
        expect(self.page.get_by_role("tabpanel", name=label)).to_be_visible()
        self.rest()

    def rest(self):
        """Until the whole file has been run."""
        self.page.wait_for_timeout(300)
        expect(self.page.locator(".plan-screen:not(.busy)")).to_be_visible()

    def says(self, text):
        expect(self.answer).to_contain_text(text)

    def upload(self, field, name, content):
        self.drop(field, {"name": name, "mimeType": "text/plain", "buffer": content.encode()})

    def drop(self, field, *files):
        self.field(field).locator("[type=file]").set_input_files(list(files))

    def pick(self, name, label):
        self.field(name).get_by_role("button", name=label).click()

    def cell(self, grid, row, column):
        return self.field(grid).locator("tbody tr").nth(row).locator("td").nth(column).locator("input")

    def paste(self, grid, text, row=0, column=0):
        """Through the browser's own clipboard."""
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.cell(grid, row, column).press("Control+v")
        self.rest()

    def type_row(self, grid, row, *cells):
        self.cell(grid, row, 0).focus()
        for position, cell in enumerate(cells):
            self.page.keyboard.type(str(cell))
            self.page.keyboard.press("Tab" if cells[position + 1 :] else "Enter")

    def download(self, label, folder):
        with self.page.expect_download() as event:
            self.press(label)
        event.value.save_as(path := folder / event.value.suggested_filename)
        return path


if __name__ == "__main__":
    # python tests/browser.py PICTURE [COMMAND]: checks an installed command's page from an empty folder, and draws it.
    picture, *command = sys.argv[1:]
    with (
        tempfile.TemporaryDirectory() as empty,
        serving(empty, command=command or ["projector"]) as server,
        chromium() as browser,
    ):
        tab = Tab(browser.new_context(viewport=LAPTOP), server.address)
        tab.press("Kenya: fertility from 2022 to 2030")
        tab.says("to 67.2%")
        tab.rest()
        expect(tab.slider("goal.target")).to_be_visible()
        tab.page.screenshot(path=picture)
        assert tab.faults == []
