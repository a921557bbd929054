"""Section 2's statements, held against the running code."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import brentq, minimize_scalar

import rcsviz
from rcsviz import examples
from rcsviz.solvers.monitor import MOST_ROWS
from rcsviz.solvers.paper import potential
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from tests.support import CASES, KINDS, assert_sound, needs_cases, optimum


@pytest.mark.parametrize("seed", range(40))
def test_proposition_2_1(seed):
    draw = np.random.default_rng(seed)
    size = int(draw.integers(1, 300))
    t = float(10 ** draw.uniform(-3, -0.7))
    f = 10 ** draw.uniform(-6, 6) * 10 ** draw.uniform(0, draw.choice([1e-4, 1, 8]), size)
    theta, phi, prices = potential.evaluate(f, t)
    root = brentq(lambda x: t * x / size * (1 / (f - x)).sum() - 1, f.min() / 2, f.min() * (1 - 1e-13), xtol=1e-300)
    assert theta == pytest.approx(root, rel=1e-12)
    assert f.min() / (1 + t) <= theta <= f.min() / (1 + t / size)
    assert prices.sum() == pytest.approx(1)
    assert prices @ f == pytest.approx((1 + t) * theta)
    assert phi == pytest.approx(np.log(theta) + t * np.log(f - theta).mean())


@pytest.mark.parametrize("step", ["paper", "line-search"])
@pytest.mark.parametrize("seed", range(6))
def test_lemma_2_3(seed, step):
    size = 3 + seed
    trace = rcsviz.solve(examples.random_tasks(size, 2, seed=seed), "paper", epsilon=0.5, step=step).trace
    steps = [(a, b) for a, b in pairwise(trace) if b.iteration == a.iteration + 1 and a.phase == b.phase]
    assert steps
    for a, b in steps:
        assert a.v > a.t
        assert b.potential - a.potential >= a.t * a.v**2 / (4 * size)
    assert trace[-1].v <= trace[-1].t == 0.1


def steps_of(instance, **settings):
    """Each iteration that moves: its frame, and the f of the oracle's choice."""
    for frame in run(instance, Settings(method="paper", **settings), frames=[]).frames:
        if frame.row.v > frame.row.t:
            target = np.zeros(len(instance.names))
            for task in frame.choice.tasks:
                target[task] = frame.trial / instance.tasks[task].duration
            yield frame, target


def test_the_papers_step_is_what_it_says():
    instance = examples.random_tasks(6, 1, seed=1)
    for frame, target in steps_of(instance, epsilon=0.5, step="paper"):
        row, (_, prices, _, f, _, size) = frame.row, frame.priced
        assert row.tau == pytest.approx(row.t * row.theta * row.v / (2 * size * (prices @ target + prices @ f)))


def test_the_line_search_finds_the_peak():
    for frame, target in steps_of(examples.random_tasks(6, 1, seed=1), epsilon=0.3):
        f, t = frame.priced.coverage, frame.row.t

        def descent(tau, f=f, t=t, target=target):
            return -potential.evaluate(f + tau * (target - f), t)[1]

        peak = minimize_scalar(descent, bounds=(0, 0.999), options={"xatol": 1e-9})
        assert frame.row.tau == pytest.approx(peak.x, rel=0.02)


MODES = [
    {},
    {"oracle": "greedy"},
    {"scaling": False},
    {"stop_on_gap": True},
    {"binary_search": True},
    {"step": "paper", "epsilon": 0.6},
]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(30))
def test_guarantee_against_an_lp_over_all_configurations(kind, seed):
    instance = KINDS[kind](seed)
    result = rcsviz.solve(instance, "paper", **{"epsilon": 0.15, **MODES[seed % len(MODES)]})
    best = optimum(instance)
    assert_sound(result)
    assert result.lower_bound <= best * (1 + 1e-7)
    assert best * (1 - 1e-7) <= result.objective <= result.raw_objective * (1 + 1e-7)
    assert result.raw_objective <= result.guarantee * best
    assert all(row.lower_bound <= best * (1 + 1e-7) for row in result.trace)


def test_non_linear_concave_functions():
    """max min a_m·√x_m over the simplex is 1/√(Σ 1/a_m²)."""
    a = np.array([1.0, 2.0, 0.5, 3.0])
    x = rcsviz.maximise_smallest(lambda x: a * np.sqrt(x), lambda p: (p * a) ** 2 / ((p * a) ** 2).sum(), 4, 0.02)
    best = (a**-2).sum() ** -0.5
    assert x.sum() == pytest.approx(1)
    assert best / 1.02 <= (a * np.sqrt(x)).min() <= best


def test_the_trace_stays_bounded_and_keeps_every_phase():
    result = rcsviz.solve(examples.random_tasks(20, seed=1), "paper", step="paper")
    assert result.iterations > 50 * MOST_ROWS
    assert len(result.trace) <= MOST_ROWS
    ends = {row.phase: row for row in result.trace}
    assert [row.t for row in ends.values()] == pytest.approx([0.19, 0.095, 0.0475, 0.02375, 0.02])
    assert all(row.v <= row.t for row in ends.values())
    assert result.trace[-1].iteration == result.iterations


def test_stopping_on_the_gap_saves_iterations():
    instance = examples.random_tasks(20, seed=1)
    early, full = (rcsviz.solve(instance, "paper", stop_on_gap=gap) for gap in (True, False))
    assert early.iterations < full.iterations
    assert early.raw_objective <= 1.1 * early.lower_bound


RUNS = [
    ({"epsilon": 0.1}, "one_resource_30 machines_25 decimals_20 j3013_1 N1C1W1_A Falkenauer_u120_00"),
    ({"epsilon": 0.1, "step": "paper"}, "one_resource_30"),
    ({"oracle": "fptas"}, "one_resource_30 machines_25 rigid_20 malleable_line_8 malleable_hypercube_8 dates_10"),
    ({"oracle": "ptas"}, "decimals_20 unit_disks_60 disks_50 mug88_1"),
    ({"oracle": "lp-rounding"}, "three_resources_40"),
    ({"oracle": "randomized-rounding"}, "three_resources_40"),
    ({"oracle": "exact"}, "dates_two_resources_9 myciel4 GEOM20"),
    ({"oracle": "greedy"}, "myciel4"),
]


@needs_cases
@pytest.mark.parametrize(("settings", "name"), [(settings, name) for settings, names in RUNS for name in names.split()])
def test_cases_with_known_optima(settings, name):
    result = rcsviz.solve(CASES[name].read(), "paper", **{"epsilon": 0.3, "oracle_accuracy": 0.5, **settings})
    assert_sound(result)
    assert result.raw_objective <= result.guarantee * CASES[name].at_most
    assert result.lower_bound <= CASES[name].at_most * (1 + 1e-6)
