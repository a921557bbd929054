import faulthandler
import sys

import pytest

pytest.register_assert_rewrite("tests.support")


@pytest.fixture
def watchdog():
    """Ends the process, with a traceback, if the test hangs. That works inside compiled code too."""
    faulthandler.dump_traceback_later(60, exit=True, file=sys.__stderr__)
    yield
    faulthandler.cancel_dump_traceback_later()
