import pickle

import pytest

from rcsviz import (
    ColoringInstance,
    InputError,
    ParallelInstance,
    ParallelTask,
    Resource,
    ResourceInstance,
    Task,
    Vertex,
)
from rcsviz.model.numbers import evenly_spaced
from tests.support import KINDS


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: Task("a", -1), "'a': the duration must not be negative"),
        (lambda: Task("a", float("nan")), "finite"),
        (lambda: Task("a", 1, {"r": float("inf")}), "demand for 'r'"),
        (lambda: Task("a", True), "must be a number"),
        (lambda: Task(" ", 1), "empty"),
        (lambda: Task("a\x00", 1), "control character"),
        (lambda: ResourceInstance([Task("a", 1), Task("a", 2)]), "numbers 1 and 2"),
        (lambda: ResourceInstance([Task("a", 1, {"x": 1})]), "unknown resource 'x'"),
        (lambda: ResourceInstance([Task("a", 1, {"x": 3})], [Resource("x", 2)]), "needs 3 of 'x'.*is 2"),
        (lambda: ResourceInstance([], machines=0), "machines"),
        (lambda: ResourceInstance([Task("a", 1e-6, release=1e9)]), "too short to place"),
        (lambda: ParallelInstance([ParallelTask("a", {3: 1})], 4, "hypercube"), "powers of two"),
        (lambda: ParallelInstance([], 4, "ring"), "'ring'"),
        (lambda: ParallelTask("a", {1: 0, 2: 1}), "some of its times are 0"),
        (lambda: ColoringInstance([Vertex("a")], [("a", "b")]), "unknown vertex 'b'"),
        (lambda: ColoringInstance([Vertex("a")], [("a", "a")]), "itself"),
        (lambda: ColoringInstance([Vertex("a", 1, 0, 0, 1), Vertex("b")]), "'b' has no radius"),
    ],
)
def test_bad_data_is_named(build, message):
    with pytest.raises(InputError, match=message):
        build()


def test_disks_that_touch_as_typed_are_adjacent():
    def edges(x):
        return ColoringInstance([Vertex("a", 1, 0.1, 0, 0.15), Vertex("b", 1, x, 0, 0.15)]).pairs.tolist()

    assert 0.4 - 0.1 > 0.15 + 0.15  # in floats they miss
    assert edges(0.4) == [[0, 1]]
    assert edges(0.4000001) == []


def test_repeated_edges_count_once():
    assert ColoringInstance([Vertex("a"), Vertex("b")], [("b", "a"), ("a", "b")]).edges == (("a", "b"),)


@pytest.mark.parametrize("kind", KINDS)
def test_instances_are_values(kind):
    instance = KINDS[kind](3)
    copy = pickle.loads(pickle.dumps(instance))
    assert copy == instance
    assert hash(copy) == hash(instance)
    assert KINDS[kind](4) != instance


def test_ranges_step_in_decimals():
    assert evenly_spaced(0.1, 0.4, 0.1) == [0.1, 0.2, 0.3, 0.4]
