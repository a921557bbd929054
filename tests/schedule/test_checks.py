"""The solvers' quick checks of configurations and spans."""

import math
from dataclasses import replace
from itertools import combinations

import pytest

from rcsviz import ParallelInstance, ParallelTask, Resource, ResourceInstance, Task
from rcsviz.problem.formulation import formulate
from rcsviz.schedule.checks import can_run, fault_in, runnable_parts
from rcsviz.schedule.spans import Span
from rcsviz.schedule.steps import as_slots
from tests.support import KINDS, all_configurations

TWO_OF_THREE = ResourceInstance([Task(name, 1, {"R": 2}) for name in "abc"], [Resource("R", 5)])
VALID = [Span(0, 0, 1), Span(1, 0, 1), Span(2, 1, 2)]


@pytest.mark.parametrize("kind", ["resource", "graph"])
def test_exactly_the_sets_that_brute_force_lists_can_run(kind):
    for seed in range(30):
        instance = KINDS[kind](seed)
        problem = formulate(instance)
        names = [instance.names[task] for task in problem.task]
        sets = [items for size in range(problem.rows + 1) for items in combinations(range(problem.rows), size)]
        listed = {frozenset(rates) for rates in all_configurations(instance)}
        assert can_run(problem, sets).tolist() == [frozenset(names[k] for k in items) in listed for items in sets]


def test_a_task_runs_once_and_in_one_way():
    problem = formulate(ParallelInstance([ParallelTask("a", {1: 4, 2: 3}), ParallelTask("b", {1: 1})], 8))
    assert can_run(problem, [(0, 2), (1, 2), (0, 1), (2, 2)]).tolist() == [True, True, False, False]


def test_a_configuration_keeps_the_items_that_fit():
    assert runnable_parts(formulate(TWO_OF_THREE), [(0, 1, 2), (), (1, 2)]) == [(0, 1), (), (1, 2)]


@pytest.mark.parametrize(
    ("spans", "words"),
    [
        (VALID[:2], "'c' does not get exactly its work"),
        ([*VALID[:2], Span(2, 1, 2.01)], "'c' does not get exactly its work"),
        ([*VALID[:2], Span(2, 0.99, 1.99)], "'c' cannot start at 0.99"),
        ([*VALID[:2], Span(2, 1, 1.5), Span(2, 1.25, 1.75)], "'c' cannot start at 1.25"),
        ([Span(0, -0.5, 0.5), *VALID[1:]], "'a' runs before its release"),
        ([*VALID[:2], Span(2, 1, math.nan)], "no numbers"),
    ],
)
def test_faults(spans, words):
    assert fault_in(formulate(TWO_OF_THREE), VALID) is None
    assert words in fault_in(formulate(TWO_OF_THREE), spans)


def test_an_order_holds_for_all_pieces():
    problem = formulate(replace(TWO_OF_THREE, precedences=[("a", "c")]))
    assert can_run(problem, [(0, 1), (0, 2)]).tolist() == [True, False]
    assert fault_in(problem, VALID) is None
    assert fault_in(problem, [Span(0, 0, 0.5), Span(1, 0, 1), Span(2, 0.5, 1.5), Span(0, 1.5, 2)])


def test_an_overlap_by_rounding_is_forgiven_but_makes_no_column():
    problem = formulate(TWO_OF_THREE)
    spans = [*VALID[:2], Span(2, 1 - 1e-12, 2)]
    assert fault_in(problem, spans) is None
    assert [slot.items for slot in as_slots(problem, spans)] == [(0, 1), (2,)]
