import os

import pytest

from benchmarks import browser as harness


@pytest.fixture(scope="module")
def browser():
    if harness.find_chromium() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "no Chromium or Chrome found; install one or set RCSVIZ_BROWSER"
        )
    with harness.chromium() as started:
        # One context for all pages shares the cache of scripts. Each page is still a visitor of its own.
        yield started.new_context(viewport={"width": 1280, "height": 900})


@pytest.fixture(scope="module")
def server(browser):
    with harness.dashboard(RCSVIZ_WORKERS="2", RCSVIZ_MAX_SECONDS="300") as started:
        yield started
        assert "Traceback" not in started.output()
        assert "deprecat" not in started.output().lower()


@pytest.fixture
def visit(browser, server):
    """Opens a page as a new visitor. Any script error, or request that leaves the server, fails the test."""
    pages, faults = [], []

    def open_page(path="/", chart=None):
        page = browser.new_page()
        pages.append(page)
        harness.follow(page)
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda r: r.url.startswith((server.url, "data:", "blob:", "file:")) or faults.append(r.url))
        page.goto(path if "://" in path else server.url + path)
        if chart:
            harness.settled(page, chart)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert faults == []
