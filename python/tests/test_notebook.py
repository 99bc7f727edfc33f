import shutil
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from playwright.sync_api import sync_playwright

NOTEBOOK = Path(__file__).resolve().parents[2] / "examples" / "tour.ipynb"


def test_the_tour_runs_and_its_lessons_fit_their_frames():
    notebook = NotebookClient(nbformat.read(NOTEBOOK, 4)).execute()
    outputs = [output["data"].get("text/html", "") for cell in notebook.cells for output in cell.get("outputs", [])]
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_content("<!DOCTYPE html><h1>Around</h1>" + "".join(outputs))
        page.wait_for_function(
            "[...document.querySelectorAll('iframe')]"
            ".every(frame => frame.offsetHeight >= frame.contentDocument.documentElement.offsetHeight)"
        )
        assert [frame.locator("svg").count() > 0 for frame in page.frames] == [False, True, True]
        assert page.evaluate("getComputedStyle(document.querySelector('h1')).fontSize") == "32px"
