import os

import pytest

from benchmarks import browser as harness


@pytest.fixture(scope="session")
def browser():
    if harness.find_chromium() is None:
        reason = "no Chromium or Chrome found; install one or set RCSVIZ_BROWSER"
        if os.environ.get("CI"):
            pytest.fail(reason)
        pytest.skip(reason)
    with harness.chromium() as started:
        # One context for all pages shares the cache of scripts. Each page is still a visitor by itself.
        yield started.new_context(viewport={"width": 1280, "height": 900})


@pytest.fixture(scope="session")
def server(browser):
    with harness.dashboard(RCSVIZ_WORKERS="2") as started:
        yield started
        assert_quiet(started.output())


def assert_quiet(log):
    assert "Traceback" not in log
    assert "deprecat" not in log.lower()


@pytest.fixture
def visit(browser, server):
    """Opens a page as a new visitor. An error on either side, or a request that leaves the server, fails the test."""
    faults = []
    logged_before = len(server.output())

    def check_address(request):
        if not request.url.startswith((server.url, "data:", "blob:", "file:")):
            faults.append(request.url)

    def open_page(path="/", chart=None):
        page = browser.new_page()
        harness.follow(page)
        page.set_default_timeout(60_000)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", check_address)
        page.goto(path if "://" in path else server.url + path)
        if chart:
            harness.settled(page, chart)
        return page

    yield open_page
    for page in browser.pages:
        if page.url.startswith(server.url):
            page.evaluate("localStorage.clear()")  # the chosen theme
        page.close()
    assert faults == []
    assert_quiet(server.output()[logged_before:])
