"""The quick part of the tests, and a guard against hangs."""

import faulthandler
import sys
from collections import Counter

import pytest

pytest.register_assert_rewrite("tests.support")

QUICK_CASES = 2


def pytest_addoption(parser):
    about = f"leave out the browser tests and those marked slow, and try only {QUICK_CASES} cases of each other test"
    parser.addoption("--quick", action="store_true", help=about)


def pytest_configure(config):
    config.addinivalue_line("markers", "slow: one case takes seconds, so --quick leaves the test out")


def pytest_collection_modifyitems(config, items):
    if config.getoption("quick"):
        quick = quick_part(items)
        config.hook.pytest_deselected(items=list(set(items) - set(quick)))
        items[:] = quick


def uses_a_browser(item):
    return "browser" in item.fixturenames


def quick_part(items):
    chosen = []
    cases = Counter()
    for item in items:
        if uses_a_browser(item) or item.get_closest_marker("slow"):
            continue
        test = (item.path, item.originalname)
        cases[test] += 1
        if cases[test] <= QUICK_CASES:
            chosen.append(item)
    return chosen


@pytest.fixture
def watchdog():
    """Ends the process, with a traceback, if the test hangs. That works inside compiled code too."""
    faulthandler.dump_traceback_later(60, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()
