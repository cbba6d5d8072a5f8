"""Who may reach the server, and how it starts and stops."""

import http.client
import socket
import subprocess
import sys
from urllib.parse import urlsplit

import pytest

from browser import serving

SOCKET = "_nicegui_ws/socket.io/?EIO=4&transport="
UPGRADE = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "MDEyMzQ1Njc4OWFiY2RlZg==",
}


def status(port, path, method="GET", **headers):
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        connection.request(method, path, headers=headers)
        return connection.getresponse().status
    finally:
        connection.close()


def test_only_our_own_page_is_let_in_and_ctrl_c_ends_it(tmp_path):
    with serving(tmp_path) as server:
        address = urlsplit(server.address)
        port, home, ours = address.port, address.path, f"http://{address.netloc}"
        assert address.hostname == "127.0.0.1" and len(home) > 30
        for path, headers, welcome in [
            ("", {}, 200),
            ("favicon.ico", {}, 200),
            (SOCKET + "polling", {}, 200),
            (SOCKET + "websocket", UPGRADE, 101),
        ]:
            assert status(port, home + path, Origin=ours, **headers) == welcome
            for wrong in ("/", home[:-2] + "/", "/%C3%A9/", "//"):
                assert status(port, wrong + path, Origin=ours, **headers) == 403
            for origin in ("http://elsewhere.example", "null", f"http://127.0.0.1:{port + 1}"):
                assert status(port, home + path, Origin=origin, **headers) == 403
            foreign = f"elsewhere.example:{port}"
            assert status(port, home + path, Host=foreign, Origin=f"http://{foreign}", **headers) == 403
        assert status(port, home + SOCKET + "websocket", **UPGRADE) == 403
        assert (
            status(port, home + "upload/x/logo", "POST") == status(port, "/upload/x/logo", "POST", Origin=ours) == 403
        )
        assert status(port, home + "upload/x/logo", "POST", Origin=ours) == 404
    assert server.returncode == 0 and "Traceback" not in server.errors
    assert list(tmp_path.iterdir()) == []


def test_it_listens_on_loopback_alone():
    from projector.app.server import _listening

    with _listening(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_busy_port_and_a_missing_file_are_explained(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = cli("app", "--no-browser", "--port", port := taken.getsockname()[1])
    assert result.exit_code == 1 and f"Port {port} is in use" in result.stderr
    assert "no such file" in cli("app", "--no-browser", "nowhere.toml").stderr


@pytest.mark.parametrize("arguments", [["--help"], ["run", "bangladesh_2020", "--no-plots"]])
def test_no_other_command_imports_the_page(arguments):
    imports = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "projector", *arguments], capture_output=True, text=True
    ).stderr
    assert "projector.cli" in imports and "nicegui" not in imports
