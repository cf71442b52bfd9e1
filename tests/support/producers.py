"""A web server on this machine, which stands in for every producer."""

import hashlib
import threading
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from cohortspan.fetch import download
from cohortspan.fetch.run import SERVICES


@dataclass
class Site:
    address: str = ""
    pages: dict = field(default_factory=dict)
    """By path: a file's bytes, or a function that answers a request."""
    requests: list = field(default_factory=list)
    pauses: list = field(default_factory=list)
    """The seconds that the client chose to wait before each try. It does not really wait."""


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        self.server.site.requests.append(self)
        page = self.server.site.pages.get(self.path.partition("?")[0])
        if page is None:
            self.answer(404)
        elif callable(page):
            page(self)
        else:
            self.send_file(page)

    def do_POST(self):
        self.do_GET()

    def send_file(self, content):
        tag = f'"{hashlib.sha256(content).hexdigest()}"'
        if self.headers["If-None-Match"] == tag:
            self.answer(304)
        else:
            self.answer(200, content, {"ETag": tag})

    def answer(self, status, body=b"", headers=()):
        self.status = status
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | dict(headers)).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def site(monkeypatch):
    """With it, no test can reach a real producer or use a real account."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        site = server.site = Site(f"http://127.0.0.1:{server.server_port}")
        for name, service in SERVICES.items():
            monkeypatch.setenv(f"COHORTSPAN_{name.upper()}_URL", f"{site.address}/{name}")
            for credential in service.credentials:
                monkeypatch.delenv(credential, raising=False)
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.setattr(download, "time", SimpleNamespace(sleep=site.pauses.append))
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield site
        server.shutdown()
