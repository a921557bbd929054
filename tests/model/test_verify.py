from dataclasses import replace

import pytest

from rcsviz import ColoringInstance, ParallelInstance, ParallelTask, Resource, ResourceInstance, Result, Task, Vertex
from rcsviz.model import Piece
from rcsviz.model.verify import schedule_faults


def faults(instance, *pieces, **fields):
    made = tuple(Piece(*piece) for piece in pieces)
    result = Result(
        instance=instance,
        method="exact",
        status="approximate",
        objective=max(p.end for p in made),
        lower_bound=0,
        pieces=made,
    )
    return " ".join(schedule_faults(replace(result, **fields)))


def pair(second, **more):
    return ResourceInstance([Task("a", 1, {"r": 0.1}), Task("b", 1, {"r": second})], [Resource("r", 0.3)], **more)


def test_capacities_are_checked_in_decimals():
    assert faults(pair(0.2), ("a", 0, 1), ("b", 0, 1)) == ""
    assert "over capacity" in faults(pair(0.2000001), ("a", 0, 1), ("b", 0, 1))


def test_a_tiny_piece_does_not_escape():
    instance = ResourceInstance([Task("a", 1e9, {"r": 1}), Task("b", 0.001, {"r": 1})], [Resource("r", 1)])
    assert "over capacity" in faults(instance, ("a", 0, 1e9), ("b", 0, 0.001))


def wide(topology):
    return ParallelInstance([ParallelTask("a", {2: 1})], 4, topology)


@pytest.mark.parametrize(
    ("instance", "pieces", "message"),
    [
        (pair(0.2), [("a", 0, 1), ("b", 0, 0.9)], "0.9000000 of the work of 'b'"),
        (pair(0.2), [("a", 0, 1), ("b", 0, 1.1)], "1.1000000 of the work"),
        (pair(0), [("a", 0, 0.5), ("a", 0.2, 0.7), ("b", 0, 1)], "runs twice"),
        (pair(0), [("c", 0, 1)], "not in the instance"),
        (pair(0, machines=2), [("a", 0, 1, (0,)), ("b", 0, 1, (0,))], "in use"),
        (pair(0, machines=2), [("a", 0, 1, (0,)), ("b", 0, 1, (2,))], "no valid machines"),
        (pair(0, machines=2), [("a", 0, 1), ("b", 0, 1)], "no valid machines"),
        (ResourceInstance([Task("a", 1, release=1)]), [("a", 0.5, 1.5)], "before its release"),
        (ResourceInstance([Task("a", 1, delivery=2)]), [("a", 0, 1)], "value is 3"),
        (wide("line"), [("a", 0, 1, (0, 2))], "not adjacent"),
        (wide("hypercube"), [("a", 0, 1, (1, 2))], "aligned"),
        (wide("complete"), [("a", 0, 1, (1,))], "no work to do on 1"),
        (ColoringInstance([Vertex("a"), Vertex("b")], [("a", "b")]), [("a", 0, 1), ("b", 0.5, 1.5)], "neighbour"),
    ],
)
def test_each_rule(instance, pieces, message):
    assert message in faults(instance, *pieces)


def test_claims_about_the_result():
    pieces = [("a", 0, 1), ("b", 1, 2)]
    assert "called optimal" in faults(pair(0), *pieces, status="optimal", lower_bound=1)
    assert "above the objective" in faults(pair(0), *pieces, lower_bound=3)
    assert "0 preemptions, not 4" in faults(pair(0), *pieces, stated_preemptions=4)
