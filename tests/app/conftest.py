import os

import pytest

from browser import CHROMIUM, LAPTOP, Tab, chromium, serving
from dhs_mock import dhs_mock


@pytest.fixture(scope="module")
def browser():
    if CHROMIUM is None:
        reason = "needs Chromium on the PATH, or its path in PROJECTOR_BROWSER"
        pytest.fail(reason) if os.environ.get("PROJECTOR_REQUIRE_BROWSER") else pytest.skip(reason)
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def dhs():
    with dhs_mock() as mock:
        yield mock


@pytest.fixture(scope="module")
def server(browser, dhs, tmp_path_factory):
    """Started with no file, in a `folder` of its own, and with its own `scratch` for temporary files."""
    folder, scratch = tmp_path_factory.mktemp("work"), tmp_path_factory.mktemp("scratch")
    with serving(folder, "--api-url", dhs.address, TMPDIR=str(scratch), no_proxy="127.0.0.1") as process:
        process.folder, process.scratch = folder, scratch
        yield process
    assert "Traceback" not in process.errors, process.errors


@pytest.fixture
def new_tab(browser, server):
    """Opens tabs in one window. None may log an error, or ask anything of another server."""
    context, tabs = browser.new_context(viewport=LAPTOP), []

    def new_tab(example=None, address=None):
        tabs.append(tab := Tab(context, address or server.address))
        if example:
            tab.press(example)
        return tab

    yield new_tab
    faults = [fault for tab in tabs for fault in tab.faults]
    context.close()
    assert faults == []
