"""Release and delivery times, at the sizes at which the dispatcher starts."""

import pytest

import rcsviz
from benchmarks.cases import FOLDER
from tests.support import assert_sound, needs_cases


@needs_cases
@pytest.mark.parametrize("name", ["dated_1", "dated_2"])
def test_times_in_tenths_leave_no_overlap_at_the_dispatchers_seams(name):
    result = rcsviz.solve(rcsviz.read(FOLDER / "faults" / f"{name}.json"))
    assert result.status == "optimal"
    assert_sound(result)
