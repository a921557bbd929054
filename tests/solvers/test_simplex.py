"""The simplex method for a project's antichains, on a project that can be followed by hand, and against HiGHS."""

from itertools import combinations

import numpy as np
import pytest
from scipy.optimize import linprog

from benchmarks.project_generator import random_project
from rcsviz import ResourceInstance, Stop, Task
from rcsviz.compiled.helpers import UNLIMITED
from rcsviz.oracles.antichain.exact import space_of
from rcsviz.oracles.antichain.search import Effort, empty_pool
from rcsviz.problem.formulation import formulate
from rcsviz.problem.order import packed, unpacked
from rcsviz.problem.project import with_steps
from rcsviz.solvers.projects.sequence import put_in_order
from rcsviz.solvers.projects.simplex import Goal, solve_program

# Three unit tasks on two machines: each pair runs for a half.
THREE_ON_TWO = with_steps(formulate(ResourceInstance([Task(name, 1) for name in "abc"], machines=2)))
A_BEFORE_B = THREE_ON_TWO.order.split(0, 1, precedes=True)
TO_THE_END = Goal(known=0.0, cutoff=np.inf, effort=Effort(UNLIMITED, UNLIMITED), most_work=UNLIMITED)


def solved(project, order=None, start=None, pool=None, stop=None, **goal):
    if start is None:
        start = packed(np.eye(project.rows, dtype=bool))
    pool = pool or empty_pool(10, project.rows)
    halt = (stop or Stop()).flag
    return solve_program(space_of(project, order), project.work, start, pool, TO_THE_END._replace(**goal), halt)


def in_use(solution):
    names = ["".join(np.array(list("abc"))[members]) for members in unpacked(solution.basis, 3)]
    return {name: length for name, length in zip(names, solution.lengths, strict=True) if length > 1e-9}


def antichains(project):
    """As a table with a line for each, by brute force."""
    precedes = project.order.table()
    subsets = (list(rows) for size in range(project.rows) for rows in combinations(range(project.rows), size + 1))
    allowed = [rows for rows in subsets if not precedes[np.ix_(rows, rows)].any() and project.packing.holds(rows)]
    return np.array([np.isin(np.arange(project.rows), rows) for rows in allowed])


def test_from_single_rows_it_finds_the_columns_and_the_prices_that_prove_them():
    solution = solved(THREE_ON_TWO)
    assert in_use(solution) == {"ab": 0.5, "ac": 0.5, "bc": 0.5}
    assert solution.prices == pytest.approx([0.5, 0.5, 0.5])
    assert (solution.value, solution.bound, solution.is_finished) == (1.5, pytest.approx(1.5), True)


def test_a_child_starts_from_its_parents_basis_and_drives_the_barred_column_out():
    parent = solved(THREE_ON_TWO)
    child = solved(THREE_ON_TWO, A_BEFORE_B, start=parent.basis)
    assert (child.value, child.bound) == (2, pytest.approx(2))
    assert "ab" not in in_use(child) and "ab" in in_use(parent)


def test_while_a_barred_column_is_in_use_the_value_is_infinite():
    child = solved(THREE_ON_TWO, A_BEFORE_B, start=solved(THREE_ON_TWO).basis, most_work=0)
    assert (child.value, child.is_finished) == (np.inf, False)


def test_columns_that_depend_on_others_give_way_to_single_rows():
    thrice_the_same = packed(np.array([[True, True, False]] * 3))
    assert solved(THREE_ON_TWO, start=thrice_the_same).value == 1.5


def test_it_ends_as_soon_as_it_meets_a_known_bound_or_proves_the_cutoff():
    full = solved(THREE_ON_TWO)
    met = solved(THREE_ON_TWO, known=1.5)
    assert (met.value, met.is_finished) == (1.5, True) and met.work < full.work
    cut_off = solved(THREE_ON_TWO, cutoff=1.2)
    assert 1.2 <= cut_off.bound <= 1.5 < cut_off.value and cut_off.is_finished


def test_columns_in_the_pool_save_searches():
    pool = empty_pool(10, 3)
    first = solved(THREE_ON_TWO, pool=pool)
    found = pool.written[0]
    assert solved(THREE_ON_TWO, pool=pool).work < first.work
    assert pool.written[0] == found > 0


def test_a_stop_leaves_the_start():
    stop = Stop()
    stop.set()
    solution = solved(THREE_ON_TWO, stop=stop)
    assert (in_use(solution), solution.is_finished) == ({"a": 1, "b": 1, "c": 1}, False)


@pytest.mark.parametrize("seed", range(5))
def test_the_invariants_hold_wherever_it_ends_and_the_end_is_the_optimum(seed):
    project = with_steps(formulate(random_project(9, seed, capacity=18)))
    columns = antichains(project)
    optimum = linprog(np.ones(len(columns)), A_eq=columns.T, b_eq=project.work).fun
    for most_work in (1_000, 5_000, 12_000, UNLIMITED):
        solution = solved(project, most_work=most_work)
        assert solution.lengths @ unpacked(solution.basis, 9) == pytest.approx(project.work)
        assert solution.lengths.min() > -1e-7
        assert (columns @ solution.prices).max() <= 1 + 1e-12
        assert solution.bound == pytest.approx(solution.prices @ project.work)
    assert solution.value == pytest.approx(optimum) == solution.bound


def test_a_solution_is_a_schedule_only_if_its_columns_have_an_order():
    """With a before b and c before d, the columns ad and bc would each have to come first."""
    tasks = [Task(name, 1) for name in "abcd"]
    order = formulate(ResourceInstance(tasks, precedences=[("a", "b"), ("c", "d")])).order

    def ordered(*columns):
        sets = packed(np.array([[name in column for name in "abcd"] for column in columns]))
        sequence, blame = put_in_order(sets, np.ones(len(columns)), *order)
        return [columns[k] for k in sequence], ["abcd"[i] + "abcd"[j] for i, j in np.argwhere(blame)]

    assert ordered("bd", "ac") == (["ac", "bd"], [])
    assert ordered("ad", "bc") == ([], ["ad", "cb"])
