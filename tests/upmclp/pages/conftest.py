import os
import shutil

import pytest


@pytest.fixture(scope="package")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    names = (os.environ.get("CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if not program:
        pytest.skip("no Chromium on PATH; set CHROMIUM to its location")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=program, args=["--disable-background-networking"]
        )


@pytest.fixture
def visit(browser):
    """Open a file on a small phone, offline. It must raise no error, and ask for nothing else."""
    context = browser.new_context(offline=True, viewport={"width": 320, "height": 640})
    tab = context.new_page()
    opened = set()
    trouble = []

    def on_request(request):
        if request.url not in opened:
            trouble.append(request.url)

    tab.on("pageerror", lambda error: trouble.append(error))
    tab.on("console", lambda message: trouble.append(message.text))  # Such as a refusal to load.
    tab.on("request", on_request)

    def show(path, anchor=""):
        opened.add(path.as_uri())
        tab.goto(f"{path.as_uri()}#{anchor}")
        return tab

    yield show
    width = tab.viewport_size["width"]
    assert tab.evaluate("document.documentElement.scrollWidth") <= width
    assert trouble == []
    context.close()
