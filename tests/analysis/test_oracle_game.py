"""Improve with a visitor as its oracle, against the paper's formulas and against the solver."""

import random
from typing import NamedTuple

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

from rcsviz import InputError, Resource, ResourceInstance, Task
from rcsviz.analysis.oracle_game import OracleGame
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from tests.support import optimum


class Formulas(NamedTuple):
    theta: float
    potential: float
    prices: np.ndarray


def by_the_paper(f, t):
    share = t / len(f)
    theta = brentq(lambda level: share * level * np.sum(1 / (f - level)) - 1, 0, min(f) * (1 - 1e-12), xtol=1e-15)
    return Formulas(theta, np.log(theta) + share * np.log(f - theta).sum(), share * theta / (f - theta))


def best_step(f, target, t):
    def loss(tau):
        return -by_the_paper((1 - tau) * f + tau * target, t).potential

    return minimize_scalar(loss, bounds=(0, 0.999), options={"xatol": 1e-9}).x


def tasks(seed):
    chance = random.Random(seed)
    listed = [Task(name, chance.uniform(1, 9), {"Memory": chance.randint(2, 7)}) for name in "ABCDE"]
    return ResourceInstance(listed, [Resource("Memory", 11)])


@pytest.mark.parametrize("seed", range(4))
def test_each_step_is_the_papers(seed):
    instance = tasks(seed)
    alone = 10 / np.array([task.duration for task in instance.tasks])
    game = OracleGame(instance, trial=10, epsilon=0.25)
    assert game.coverage == pytest.approx(alone / 5)
    for _ in range(6):
        f, chosen = game.coverage.copy(), list(game.poorest(0.85))
        target = np.where(np.isin(range(5), chosen), alone, 0)
        theta, potential, prices = by_the_paper(f, 0.05)
        game.play(chosen)
        frame = game.frames[-1]
        v = (prices @ target - prices @ f) / (prices @ target + prices @ f)
        assert (frame.row.theta, frame.row.potential, frame.row.v) == pytest.approx((theta, potential, v))
        assert frame.priced.prices == pytest.approx(prices)
        assert frame.row.tau == pytest.approx(best_step(f, target, 0.05), rel=0.01)
        assert game.coverage == pytest.approx((1 - frame.row.tau) * f + frame.row.tau * target)


def test_the_best_choices_make_the_solvers_run():
    settings = Settings(method="paper", epsilon=0.3, scaling=False, always_ask=True)
    solved = run(tasks(1), settings, frames=[]).frames
    game = OracleGame(tasks(1), solved[0].trial, 0.3)
    for frame in solved[:25]:
        game.play(game.best())
        assert game.frames[-1].priced.coverage == pytest.approx(frame.priced.coverage)
        assert game.frames[-1].row.tau == pytest.approx(frame.row.tau)


@pytest.mark.parametrize("share", [1, 0.8, 0.5])
def test_a_weak_oracle_keeps_the_theorems_promise(share):
    for seed in range(3):
        game = OracleGame(tasks(seed), 10, 0.4)
        game.play_on(share)
        best = optimum(tasks(seed))
        assert min(game.shares) >= share - 1e-9
        assert game.frames[-1].row.lower_bound <= best + 1e-9 <= game.length <= best * 1.4 / share


def test_a_preview_takes_no_step_and_a_set_that_does_not_fit_is_refused():
    instance = ResourceInstance([Task("A", 1, {"Memory": 5}), Task("B", 2, {"Memory": 7})], [Resource("Memory", 11)])
    game = OracleGame(instance, 3, 0.25)
    assert game.preview([1]).row.tau > 0
    with pytest.raises(InputError, match=r"They need 5 \+ 7 = 12 of Memory, which has only 11\."):
        game.play([0, 1])
    assert (game.coverage.tolist(), game.frames) == ([1.5, 0.75], [])
