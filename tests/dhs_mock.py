"""A stand-in for the DHS API, on loopback."""

import json
import threading
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


@contextmanager
def dhs_mock(answer=None):
    """The server, with its `address` and `queries`. `answer` gives a status and a body for a query and its number."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            server.queries.append(dict(parse_qsl(urlsplit(self.path).query)))
            status, body = server.answer(server.queries[-1], len(server.queries))
            with suppress(OSError):  # the client has given up
                self.send_response(status)
                self.end_headers()
                self.wfile.write(json.dumps(body).encode())

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.answer, server.queries, server.address = answer, [], f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
