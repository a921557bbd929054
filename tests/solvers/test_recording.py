"""The frames that a run keeps for the player are the run itself."""

from itertools import pairwise

import numpy as np
import pytest

from rcsviz import Lag, ResourceInstance, Task, examples
from rcsviz.model.recording import MOST_IN_FULL, Source
from rcsviz.solvers.recorder import ALL_UP_TO, next_kept
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from tests.support import KINDS, assert_sound


def recorded(instance, **settings):
    return run(instance, Settings(**settings), frames=[])


def without_clock(row):
    return row._replace(seconds=0)


@pytest.mark.parametrize("method", ["paper", "exact"])
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(3))
def test_recording_changes_nothing(kind, seed, method):
    instance = KINDS[kind](seed)
    plain, watched = run(instance, Settings(method=method)), recorded(instance, method=method)
    assert (watched.pieces, watched.iterations) == (plain.pieces, plain.iterations)
    assert (watched.raw_objective, watched.lower_bound) == (plain.raw_objective, plain.lower_bound)
    rows = {row.iteration: row for row in plain.trace}
    for frame in watched.frames:
        if frame.row.iteration in rows:
            np.testing.assert_equal(without_clock(frame.row), without_clock(rows[frame.row.iteration]))


@pytest.mark.parametrize("name", ["cluster", "deliveries", "groetzsch", "studio"])
def test_a_frame_satisfies_the_papers_formulas(name):
    for frame in recorded(examples.sample(name), method="paper").frames:
        row, f, prices = frame.row, frame.priced.coverage, frame.priced.prices
        assert prices == pytest.approx(row.t / len(f) * row.theta / (f - row.theta))
        assert prices.sum() == pytest.approx(1)
        assert frame.current == pytest.approx(prices @ f)
        assert row.v == pytest.approx((frame.offered - frame.current) / (frame.offered + frame.current), abs=1e-9)


def test_each_step_moves_the_coverage_towards_the_choice():
    instance = examples.sample("cluster")
    durations = np.array([task.duration for task in instance.tasks])
    for frame, following in pairwise(recorded(instance, method="paper").frames[:ALL_UP_TO]):
        target = np.isin(np.arange(len(durations)), frame.choice.tasks) * frame.trial / durations
        f = frame.priced.coverage
        assert following.priced.coverage == pytest.approx(f + frame.row.tau * (target - f))


def test_the_outline_does_the_work_of_every_task():
    instance = examples.sample("cluster")
    for frame in recorded(instance, method="paper").frames[::20]:
        done = np.zeros(len(instance.tasks))
        for piece in frame.outline.slices:
            done[list(piece.tasks)] += piece.length
        assert min(done / [task.duration for task in instance.tasks]) == pytest.approx(1)
        assert sum(piece.length for piece in frame.outline.slices) == pytest.approx(frame.outline.value)


def test_a_new_column_pays_more_than_it_costs():
    frames = recorded(examples.sample("groetzsch")).frames
    columns = [frame for frame in frames if frame.source is Source.COLUMN]
    assert columns
    for frame in columns:
        assert frame.choice.pay == pytest.approx(frame.priced.pays[frame.choice.tasks].sum())
        assert frame.choice.pay > frame.current == 1
        assert frame.priced.prices.sum() == pytest.approx(frame.outline.value)  # duality
        for used in frame.outline.slices:
            assert frame.priced.pays[list(used.tasks)].sum() == pytest.approx(1)


def test_every_early_iteration_is_kept_and_the_later_ones_are_thinned():
    result = recorded(examples.random_tasks(20, seed=1), method="paper", step="paper")
    kept = [frame.row.iteration for frame in result.frames]
    assert kept[:ALL_UP_TO] == list(range(1, ALL_UP_TO + 1))
    assert kept == sorted(set(kept))
    assert kept[-1] == result.iterations > 100 * len(kept)


def test_a_billion_iterations_leave_fewer_than_a_thousand_frames():
    iteration = frames = 0
    while iteration < 10**9:
        iteration = next_kept(iteration + 1)
        frames += 1
    assert frames < 1_000


def test_a_frame_of_many_tasks_keeps_the_distribution_and_the_worst():
    size = MOST_IN_FULL + 1
    for frame in recorded(examples.random_tasks(size, 1, seed=1), method="paper", epsilon=0.9).frames:
        assert len(frame.priced.tasks) < 10
        assert frame.priced.task_count == size
        assert frame.priced.spread[0] == frame.priced.coverage.min() == frame.row.lam


def test_a_recorded_run_with_a_lag_ends_in_a_result_without_it():
    plan = ResourceInstance([Task("prime", 3), Task("coat", 2), Task("tidy", 5)], lags=[Lag("prime", "coat", lag=5)])
    result = recorded(plan, method="paper", epsilon=0.3)
    assert result.frames
    assert {piece.task for piece in result.pieces} == set(plan.names)
    assert_sound(result)
