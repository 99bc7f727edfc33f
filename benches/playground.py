"""The size of the built playground, and the time from a first visit to the lesson on Example 4."""

import functools
import gzip
import shutil
import statistics
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from playwright.sync_api import sync_playwright

SITE = Path(__file__).resolve().parent.parent / "web" / "dist"
VISITS = 7
STOPWATCH = """window.shown = new Promise((resolve) => new MutationObserver(
    () => document.querySelector("#report h2") && requestAnimationFrame(() => resolve(performance.now()))
).observe(document, { childList: true, subtree: true }))"""


class QuietFiles(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        pass


def main() -> None:
    size = sum(len(gzip.compress(path.read_bytes(), 6)) for path in SITE.iterdir())
    times: list[float] = []
    handler = functools.partial(QuietFiles, directory=str(SITE))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server, sync_playwright() as playwright:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        for _ in range(VISITS):
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-quic"])
            page = browser.new_page()
            page.add_init_script(STOPWATCH)
            page.goto(f"http://127.0.0.1:{server.server_port}/")
            times.append(page.evaluate("window.shown"))
            browser.close()
    print(
        f"{size / 1e6:.2f} MB with gzip; Example 4 in {statistics.median(times):.0f} ms, and {max(times):.0f} at worst"
    )


if __name__ == "__main__":
    main()
