"""Open exactify's HTML reports in Chromium and test them, and compile its LaTeX with pdflatex."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, Page, sync_playwright

FIXTURES = Path(__file__).resolve().parent.parent / "fixtures"
MARKUP = "<img src=x onerror=alert(1)><b id=injected>"
PHONE = 360

# Each report, and the number of pictures in it.
REPORTS: dict[str, tuple[list[str], int]] = {
    "example4": (["recover", "--explain", str(FIXTURES / "example4.txt")], 2),
    "refined": (["recover", "--explain", str(FIXTURES / "three-digits.txt")], 3),
    "roots": (["check", "--explain", str(FIXTURES / "roots.txt")], 5),
    "failed": (["recover", "--explain", "--poly", "x^2 - 2", "--factor", "x - 7.1", "--factor", "x + 9.2"], 1),
    "factor": (["factor", "--explain", "(3alpha + k_1)^2 (7β - é + 10^40)"], 2),
    "number": (["rationalize", "--explain", "-N", "10", "1619/1810"], 2),
    "inexact": (["factor", "--inexact", "--explain", "--file", str(FIXTURES / "inexact.txt")], 3),
    "quotient": (["cancel", "--explain", "(s^2 + 4.44288s + 4.93480)/(s^2 + 3.22144s + 2.22144)"], 3),
    "plain": (["factor", "x^105 - 1"], 0),
    "check": (["check", str(FIXTURES / "roots.txt")], 2),
    "algebraic": (["factor", "--over", "C", "--explain", "(x^3 - 2y^3)(x^2 + I*y^2)"], 0),
    "generators": (["factor", "--over", "R", "(x^3 - 2)(x^4 + 1)"], 0),
    "identify": (["identify", "--explain", "[0.623489801858733, 2.356194490192345]"], 2),
}


def expect(holds: bool, what: str) -> None:
    if not holds:
        raise AssertionError(what)


def report(binary: Path, arguments: list[str], form: str) -> str:
    run = subprocess.run([str(binary), *arguments, "--format", form], capture_output=True, text=True, check=False)
    expect(run.returncode in (0, 1), f"{arguments}: {run.stderr}")
    return run.stdout


def open_page(browser: Browser, path: Path, complaints: list[str]) -> Page:
    """Console messages, errors, dialogs and requests for anything else go to `complaints`."""
    page = browser.new_page(viewport={"width": 1000, "height": 800})
    page.on("console", lambda message: complaints.append(message.text))
    page.on("pageerror", lambda error: complaints.append(error.message))
    page.on("dialog", lambda dialog: complaints.append(dialog.message))
    page.on("request", lambda request: complaints.append(request.url) if request.url != path.as_uri() else None)
    page.goto(path.as_uri())
    return page


def check_rendering(page: Page, pictures: int) -> None:
    expect(page.locator("svg").count() == pictures, f"{page.locator('svg').count()} pictures, not {pictures}")
    for shown in [page.locator("math").first, *page.locator("svg").all()]:
        box = shown.bounding_box()
        expect(box is not None and box["width"] > 3 and box["height"] > 3, "a formula or picture has no size")
    background = "getComputedStyle(document.body).backgroundColor"
    light = page.evaluate(background)
    page.emulate_media(color_scheme="dark")
    expect(page.evaluate(background) != light, "the page has no dark form")
    page.set_viewport_size({"width": PHONE, "height": 700})
    expect(page.evaluate("document.documentElement.scrollWidth") <= PHONE, "the page is wider than a phone")


def check_slider(page: Page) -> None:
    for digits, rung in (("2", "refined"), ("3", "divisor"), ("12", "convergent")):
        page.locator("input[type=range]").fill(digits)
        expect(page.locator("output").inner_text() == digits, "the slider does not show its value")
        expect(page.locator(".stop:visible strong").inner_text() == rung, f"{digits} digits do not show {rung}")


def check_markup(page: Page) -> None:
    expect(page.locator("img, #injected").count() == 0, "the user's markup became elements")
    expect(MARKUP in page.locator("main").inner_text(), "the user's markup is not shown as text")


def check_latex(source: str, folder: Path) -> None:
    if not source.startswith("\\documentclass"):
        source = f"\\documentclass{{article}}\n\\begin{{document}}\n{source}\\end{{document}}\n"
    (folder / "report.tex").write_text(source)
    command = ["pdflatex", "-halt-on-error", "-interaction=nonstopmode", "report.tex"]
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", check=False)
    expect(run.returncode == 0, run.stdout[-600:])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path)
    binary, failed = parser.parse_args().binary, 0
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        folder = Path(name)
        hostile = folder / f"{MARKUP}.txt"
        hostile.write_text(f"{MARKUP} $&%\\_{{\np = 4x^2 - 1\ng1 = x - 0.5\ng2 = x + 0.5\n")
        reports = REPORTS | {"markup": (["check", "--explain", str(hostile)], 5)}
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-quic"])
        for title, (arguments, pictures) in reports.items():
            complaints: list[str] = []
            try:
                (folder / "report.html").write_text(report(binary, arguments, "html"))
                page = open_page(browser, folder / "report.html", complaints)
                if title == "example4":
                    check_slider(page)
                if title == "markup":
                    check_markup(page)
                check_rendering(page, pictures)
                expect(not complaints, f"the browser reported {complaints}")
                check_latex(report(binary, arguments, "latex"), folder)
            except AssertionError as error:
                failed += 1
                print(f"{title}: {error}")
    print(f"pages: {len(reports) - failed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main())
