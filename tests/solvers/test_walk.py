"""The walk over ordered bases, step by step, and its invariants after any number of moves."""

import numpy as np
import pytest

from benchmarks.project_generator import random_project
from rcsviz import ResourceInstance, Stop, Task
from rcsviz.problem.formulation import formulate
from rcsviz.problem.order import packed, unpacked
from rcsviz.problem.project import with_steps
from rcsviz.solvers.budget.walk.anneal import no_best, walk
from rcsviz.solvers.budget.walk.basis import basis_from, step_by_step
from rcsviz.solvers.budget.walk.energy import ANY_EDGE, WHOLE_TASKS_EDGE, Pace
from rcsviz.solvers.budget.walk.rules import rules_for
from rcsviz.solvers.budget.walk.walker import Walker
from rcsviz.solvers.projects.plan import Plan

# Three unit tasks on two machines take 2, or 1.5 if one of them pauses.
THREE_ON_TWO = with_steps(formulate(ResourceInstance([Task(name, 1) for name in "abc"], machines=2)))
HALVES = np.full(3, 0.5)
NONE_WHOLE = np.zeros(3, dtype=bool)


def plan(*slots):
    running = np.array([[name in members for name in "abc"] for members, _ in slots])
    return Plan(running, np.array([length for _, length in slots], dtype=float))


WRAPPED = plan(("ab", 0.5), ("ac", 0.5), ("bc", 0.5))


def spelled(sets):
    return ["".join(np.array(list("abc"))[running]) for running in unpacked(sets, 3)]


def pauses_per_row(running):
    starts = running & ~np.vstack([np.zeros_like(running[:1]), running[:-1]])
    return starts.sum(axis=0) - 1


def one_after_another(project):
    order = np.argsort(project.order.table().sum(axis=0), kind="stable")
    return Plan(np.eye(project.rows, dtype=bool)[order], project.work[order])


def test_a_plan_is_spelled_out_so_that_one_row_changes_at_a_time():
    sets, lengths = step_by_step(plan(("ab", 1), ("c", 1)))
    assert spelled(sets) == ["a", "ab", "b", "", "c"]
    assert lengths.tolist() == [0, 1, 0, 0, 1]


def test_a_basis_keeps_the_order_and_is_filled_up_with_slots_of_no_length():
    basis = basis_from(*step_by_step(plan(("ab", 1), ("c", 1))), THREE_ON_TWO.work, Stop())
    assert spelled(basis.sets[basis.order]) == ["", "a", "ab", "c", ""]
    assert basis.lengths[basis.order[1:-1]].tolist() == [0, 1, 1]


def test_a_slot_too_many_trades_its_length_without_making_the_schedule_longer():
    loose = plan(("a", 0.5), ("b", 0.5), ("ab", 0.5), ("c", 1))
    basis = basis_from(packed(loose.running), loose.lengths, THREE_ON_TWO.work, Stop())
    assert (loose.value, basis.lengths.sum()) == (2.5, 2)


def test_slots_that_cannot_tell_two_rows_apart_give_no_basis():
    together = plan(("ab", 1), ("c", 1))
    assert basis_from(packed(together.running), together.lengths, THREE_ON_TWO.work, Stop()) is None


@pytest.mark.parametrize(("budget", "factor"), [(0, 1.01), (1, 0.99)])
def test_the_toll_rises_over_the_budget_and_falls_within_it(budget, factor):
    rules = rules_for(THREE_ON_TWO, NONE_WHOLE, HALVES, budget)
    pace = Pace(moves=1, heat=1.0, drift=0.01, tolls=np.ones(2))
    best = no_best(rules)
    walk(basis_from(*step_by_step(WRAPPED), THREE_ON_TWO.work, Stop()), rules, pace, best, 0, Stop().flag)
    assert (pace.tolls[ANY_EDGE], pace.tolls[WHOLE_TASKS_EDGE]) == (factor, 0.99)
    assert best.length[0] == (1.5 if budget else np.inf)


@pytest.mark.parametrize(("budget", "length"), [(0, 2), (1, 1.5)])
@pytest.mark.parametrize("start", [one_after_another(THREE_ON_TWO), WRAPPED], ids=["too long", "too many pauses"])
def test_cooling_finds_the_best_within_the_budget_from_either_side(start, budget, length):
    found = Walker(THREE_ON_TWO, NONE_WHOLE, HALVES, budget, 0, Stop()).cooled(start, 1e6)
    assert found.value == pytest.approx(length)
    assert pauses_per_row(found.running).sum() == budget


def test_the_pause_goes_to_the_task_that_may_have_it():
    whole = np.array([True, True, False])
    found = Walker(THREE_ON_TWO, whole, HALVES, 1, 0, Stop()).cooled(WRAPPED, 1e6)
    assert (found.value, pauses_per_row(found.running).tolist()) == (pytest.approx(1.5), [0, 0, 1])


def assert_is_a_schedule(project, running):
    assert all(project.packing.holds(np.flatnonzero(members)) for members in running)
    first_slot = running.argmax(axis=0)
    last_slot = len(running) - 1 - running[::-1].argmax(axis=0)
    assert all(last_slot[earlier] < first_slot[later] for earlier, later in np.argwhere(project.order.table()))


@pytest.mark.parametrize("moves", [30, 1_000, 30_000])
@pytest.mark.parametrize("size", [12, 70], ids=["one word", "two words"])
def test_the_invariants_hold_after_any_number_of_moves(size, moves):
    project = with_steps(formulate(random_project(size)))
    whole = np.arange(size) % 4 == 0
    rules = rules_for(project, whole, project.packing.shares.mean(axis=1), budget=3)
    basis = basis_from(*step_by_step(one_after_another(project)), project.work, Stop())
    best = no_best(rules)
    walk(basis, rules, Pace(moves, heat=0.2, drift=0.01, tolls=np.ones(2)), best, size, Stop().flag)

    columns = unpacked(basis.sets[:size], size)
    assert_is_a_schedule(project, columns[basis.order[1:-1]])
    assert basis.lengths.min() >= 0 and basis.lengths @ columns == pytest.approx(project.work)
    assert np.allclose(columns @ basis.inverse, np.eye(size))
    assert basis.order[basis.place].tolist() == list(range(size))

    kept = unpacked(best.sets, size)
    assert_is_a_schedule(project, kept)
    assert pauses_per_row(kept).sum() <= 3 and not pauses_per_row(kept)[whole].any()
    assert np.linalg.solve(kept.T, project.work).sum() == pytest.approx(best.length[0])
    if moves >= 1_000:
        assert best.length[0] < project.work.sum()
