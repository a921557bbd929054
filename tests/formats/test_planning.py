"""What a plan means, whatever its format."""

from dataclasses import replace

import pytest

import rcsviz
from rcsviz import InputError, ResourceInstance, Task
from rcsviz.formats.options import ReadOptions

LOOSE = ResourceInstance([Task("a", 2, planned=(0, 2)), Task("b", 3, planned=(5, 8), deadline=6)])


def releases(instance, **options):
    return [task.release for task in ReadOptions(**options).apply(instance, is_saved=False).tasks]


def test_starts_are_kept_if_asked_or_if_nothing_else_holds_the_tasks_back():
    linked = replace(LOOSE, precedences=[("a", "b")])
    assert releases(LOOSE) == releases(linked, keep_starts=True) == [0, 5]
    assert releases(linked) == releases(LOOSE, machines=1) == releases(LOOSE, keep_starts=False) == [0, 0]


def test_a_saved_instance_is_taken_at_its_word():
    assert rcsviz.read(LOOSE) == LOOSE
    assert rcsviz.solve(rcsviz.read(LOOSE, keep_starts=True, lateness=True)).lateness == 2


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"keep_starts": True}, "no starts to keep"),
        ({"lateness": True}, "No task has a deadline"),
        ({"hours_per_day": 25}, "from 1 to 24"),
        ({"days_per_week": 0}, "from 1 to 7"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(options, message):
    with pytest.raises(InputError, match=message):
        rcsviz.read(b"task,duration\na,2", **options)
