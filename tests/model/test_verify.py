"""The checker's rules one by one, and the figures that a result states about its schedule."""

import random
from dataclasses import replace
from itertools import combinations

import pytest

from rcsviz import ColoringInstance, ParallelInstance, ParallelTask, Resource, ResourceInstance, Result, Task, Vertex
from rcsviz.model import Lag, Piece
from rcsviz.model.checker import Attempt, Leeway, violations
from rcsviz.model.verify import schedule_faults

UNIX = 1_800_000_000


def faults(instance, *pieces, **fields):
    made = tuple(Piece(*piece) for piece in pieces)
    result = Result(
        instance=instance,
        method="exact",
        status="approximate",
        objective=max(piece.end for piece in made),
        lower_bound=0,
        pieces=made,
    )
    return " ".join(schedule_faults(replace(result, **fields)))


def pair(second, **more):
    return ResourceInstance([Task("a", 1, {"r": 0.1}), Task("b", 1, {"r": second})], [Resource("r", 0.3)], **more)


def wide(topology):
    return ParallelInstance([ParallelTask("a", {2: 1})], 4, topology)


def test_capacities_are_checked_in_decimals():
    assert faults(pair(0.2), ("a", 0, 1), ("b", 0, 1)) == ""
    assert "up to 0.3000001 of 0.3 r" in faults(pair(0.2000001), ("a", 0, 1), ("b", 0, 1))


def test_a_tiny_piece_does_not_escape():
    instance = ResourceInstance([Task("a", 1e9, {"r": 1}), Task("b", 0.001, {"r": 1})], [Resource("r", 1)])
    assert "too much is in use" in faults(instance, ("a", 0, 1e9), ("b", 0, 0.001))


@pytest.mark.parametrize(
    ("instance", "pieces", "message"),
    [
        (pair(0.2), [("a", 0, 1), ("b", 0, 0.9)], "b ends at 0.9 with 90.0% of its work"),
        (pair(0.2), [("a", 0, 1), ("b", 0, 0.99999)], "99.999% of its work"),
        (pair(0.2), [("a", 0, 1), ("b", 0, 1.1)], "110.0% of its work"),
        (pair(0.2), [("a", 0, 1)], "b never runs"),
        (pair(0), [("a", 0, 0.5), ("a", 0.2, 0.7), ("b", 0, 1)], "runs twice"),
        (pair(0), [("c", 0, 1)], "not in the instance"),
        (pair(0), [("a", float("nan"), 1)], "no length"),
        (pair(0), [("a", float("-inf"), 1)], "no length"),
        (pair(0), [("a", 0, 1, (0,)), ("b", 0, 1)], "has none"),
        (pair(0, machines=2), [("a", 0, 1, (0,)), ("b", 0, 1, (0,))], "b takes a machine that is in use by a"),
        (pair(0, machines=2), [("a", 0, 1, (0,)), ("b", 0, 1, (2,))], "no valid machines"),
        (pair(0, machines=2), [("a", 0, 1, (0,)), ("b", 0, 1, (10**30,))], "no valid machines"),
        (pair(0, machines=2), [("a", 0, 1), ("b", 0, 1)], "no valid machines"),
        (pair(0, precedences=[("a", "b")]), [("a", 0, 1), ("b", 0.5, 1.5)], "before a ends at 1"),
        (pair(0, lags=[Lag("a", "b", lag=2)]), [("a", 0, 1), ("b", 2.5, 3.5)], "must wait until 3: 2 after a ends"),
        (ResourceInstance([Task("a", 1, release=1)]), [("a", 0.5, 1.5)], "before its release"),
        (ResourceInstance([Task("a", 1, delivery=2)]), [("a", 0, 1)], "value is 3"),
        (ResourceInstance([Task("a", 0)]), [("a", 0, 1)], "no work to do"),
        (ResourceInstance([Task("a", 2, preemptible=False)]), [("a", 0, 1), ("a", 2, 3)], "not preemptible"),
        (wide("line"), [("a", 0, 1, (0, 2))], "not adjacent"),
        (wide("hypercube"), [("a", 0, 1, (1, 2))], "aligned"),
        (wide("complete"), [("a", 0, 1, (1, 1))], "no valid machines"),
        (wide("complete"), [("a", 0, 1, (1,))], "no work to do on 1"),
        (ColoringInstance([Vertex("a"), Vertex("b")], [("a", "b")]), [("a", 0, 1), ("b", 0.5, 1.5)], "neighbour a"),
    ],
)
def test_each_rule(instance, pieces, message):
    assert message in faults(instance, *pieces)


def test_claims_about_the_result():
    pieces = [("a", 0, 1), ("b", 1, 2)]
    assert "called optimal" in faults(pair(0), *pieces, status="optimal", lower_bound=1)
    assert "above the objective" in faults(pair(0), *pieces, lower_bound=3)
    assert "0 preemptions, not 4" in faults(pair(0), *pieces, stated_preemptions=4)
    assert "its budget is 0" in faults(pair(0), ("a", 0, 0.5), ("a", 1, 1.5), ("b", 0, 1), max_preemptions=0)


def test_a_late_clock_forgives_nothing_more():
    instance = ResourceInstance([Task("a", 100, release=UNIX, preemptible=False)])
    assert faults(instance, ("a", UNIX, UNIX + 100)) == ""
    assert "before its release" in faults(instance, ("a", UNIX - 0.01, UNIX + 99.99))
    assert "not preemptible" in faults(instance, ("a", UNIX, UNIX + 50), ("a", UNIX + 51, UNIX + 101))
    assert "value is" in faults(instance, ("a", UNIX, UNIX + 100), objective=UNIX + 99)


def test_the_noise_of_floats_is_forgiven_unless_the_check_is_exact():
    pieces = [Piece("a", 0, 1), Piece("b", 1 - 1e-16, 2)]
    assert list(violations(Attempt(pair(0.3), pieces))) == []
    (overlap,) = violations(Attempt(pair(0.3), pieces, Leeway(is_exact=True)))
    assert overlap.supply == "r"


def test_an_overload_lasts_on_while_tasks_take_turns():
    instance = ResourceInstance(
        [Task("a", 2, {"r": 2}), Task("b", 1, {"r": 1}), Task("c", 1, {"r": 2})], [Resource("r", 2)]
    )
    (overload,) = violations(Attempt(instance, [Piece("a", 0, 2), Piece("b", 0, 1), Piece("c", 1, 2)]))
    assert overload.sentence == "From 0 to 2, too much is in use: up to 4 of 2 r."


@pytest.mark.parametrize("seed", range(10))
def test_each_clash_of_colours_is_found_once(seed):
    draw = random.Random(seed)
    starts = {name: draw.randint(0, 4) for name in "abcdefg"}
    edges = [edge for edge in combinations(starts, 2) if draw.random() < 0.5]
    graph = ColoringInstance([Vertex(name, 2) for name in starts], edges)
    found = violations(Attempt(graph, [Piece(name, start, start + 2) for name, start in starts.items()]))
    shared = [(max(starts[a], starts[b]), min(starts[a], starts[b]) + 2) for a, b in edges]
    assert sorted((clash.start, clash.end) for clash in found) == sorted((a, b) for a, b in shared if a < b)


def test_a_schedule_long_before_time_0_breaks_only_the_releases():
    found = violations(Attempt(pair(0.3), [Piece("a", -UNIX, 1 - UNIX), Piece("b", 1 - UNIX, 2 - UNIX)]))
    assert [(violation.task, violation.end) for violation in found] == [("a", 0), ("b", 0)]
