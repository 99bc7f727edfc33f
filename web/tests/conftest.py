import functools
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect, sync_playwright

WEB = Path(__file__).resolve().parent.parent
expect.set_options(timeout=30_000)


class PlainFiles(SimpleHTTPRequestHandler):
    """A server that does not know WebAssembly."""

    extensions_map = {".wasm": "application/octet-stream"}

    def log_message(self, *_):
        pass


@pytest.fixture(scope="session")
def site():
    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(PlainFiles, directory=WEB)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/dist/"
        server.shutdown()


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-quic"])


class Playground:
    def __init__(self, page, site):
        self.page, self.site = page, site
        self.input, self.verdict, self.status = map(page.locator, ["#input", ".verdict", "#status"])

    def open(self, wait=True, **fields):
        self.page.goto("about:blank")
        self.page.goto(f"{self.site}#{urlencode(fields)}")
        if wait:
            self.settle()

    def settle(self):
        self.page.wait_for_selector("#report[aria-busy=false]:not(.outdated)", state="attached")

    def type(self, text):
        self.input.fill(text)
        self.settle()

    def copy(self, kind):
        button = self.page.locator(f"[data-copy={kind}]")
        button.click()
        expect(button).to_have_text("Copied")
        return self.page.evaluate("navigator.clipboard.readText()")


@pytest.fixture
def play(browser, site):
    """Any console message, error, dialog or request to another place fails the test."""
    context = browser.new_context(permissions=["clipboard-read", "clipboard-write"])
    page, complaints = context.new_page(), []
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.message))
    page.on("dialog", lambda dialog: complaints.append(dialog.message))
    context.on("request", lambda request: request.url.startswith(site) or complaints.append(request.url))
    yield Playground(page, site)
    context.close()
    assert complaints == []
