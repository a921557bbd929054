import pytest

import rcsviz


@pytest.fixture(scope="session")
def cluster():
    return rcsviz.solve(rcsviz.examples.sample("cluster"))
