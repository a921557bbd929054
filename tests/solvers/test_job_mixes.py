"""The methods for many tasks, against plain column generation and known values."""

import csv
import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

import rcsviz
from benchmarks import job_mixes
from benchmarks.cases import FOLDER
from rcsviz import Resource, ResourceInstance, Task, examples
from rcsviz.analysis.small import unpreempted
from rcsviz.compiled.stop import Stop
from rcsviz.model.verify import schedule_faults
from rcsviz.oracles.catalog import pricer
from rcsviz.problem.formulation import formulate
from rcsviz.schedule.checks import fault_in
from rcsviz.schedule.finish import tidied
from rcsviz.schedule.lists import good_list_schedules
from rcsviz.schedule.spans import value_of
from rcsviz.solvers.exact.many_tasks import tails, tight_fill
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.search import Search
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.solvers.strategies import TABLE
from tests.solvers.forcing import SHORTCUTS
from tests.support import assert_sound, needs_cases


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    "build",
    [
        lambda seed: job_mixes.cluster(200, seed, spread=2),
        lambda seed: job_mixes.arrivals(45, seed, load=1 + seed),
        lambda seed: job_mixes.malleable(70, seed, processors=128),
    ],
    ids=["cluster", "arrivals", "malleable"],
)
def test_a_job_mix_has_the_optimum_that_column_generation_alone_finds(build, seed):
    result = rcsviz.solve(build(seed), polish=False)
    assert result.status == "optimal"
    plain = run(build(seed), Settings(polish=False, without=SHORTCUTS))
    assert result.objective == pytest.approx(plain.objective, rel=2e-6)
    assert_sound(result)


def test_deliveries_mirror_releases():
    arriving = job_mixes.arrivals(60, 4)
    leaving = replace(arriving, tasks=[replace(task, release=0, delivery=task.release) for task in arriving.tasks])
    result = rcsviz.solve(leaving, polish=False)
    assert result.objective == pytest.approx(rcsviz.solve(arriving, polish=False).objective, rel=2e-6)
    assert_sound(result)


@pytest.mark.parametrize("seed", range(25))
def test_the_knapsack_of_many_items_in_few_sizes_is_exact(seed):
    draw = random.Random(seed)
    sizes = [(draw.randint(3, 9), draw.randint(0, 9)) for _ in range(4)]
    kinds = [draw.randrange(4) for _ in range(400)]
    tasks = [Task(f"T{k}", 1, dict(zip("ab", sizes[kind], strict=True))) for k, kind in enumerate(kinds)]
    problem = formulate(ResourceInstance(tasks, [Resource("a", 20), Resource("b", 17)]))
    profits = np.array([sum(sizes[kind]) + draw.choice([0, 0, 0, 0, draw.randrange(3)]) for kind in kinds], float)
    ranked = [sorted(profits[np.equal(kinds, kind)], reverse=True) for kind in range(4)]
    best = max(
        sum(sum(of_a_kind[:count]) for of_a_kind, count in zip(ranked, counts, strict=True))
        for counts in product(range(7), repeat=4)
        if (np.array(counts) @ sizes <= (20, 17)).all()
    )
    found = pricer(problem, Stop())(profits)
    assert len(set(found.items)) == len(found.items)
    assert (np.array(sizes)[np.take(kinds, found.items)].sum(axis=0) <= (20, 17)).all()
    assert (found.value, found.bound) == pytest.approx((best, best))


@needs_cases
@pytest.mark.slow
@pytest.mark.parametrize("name", ["cluster_500", "cluster_1000", "cluster_5000", "arrivals_200", "malleable_500"])
def test_the_known_workloads_are_proved(name):
    listing = csv.DictReader((FOLDER / "workloads" / "expected.tsv").read_text().splitlines(), delimiter="\t")
    known = next(row for row in listing if row["file"] == f"{name}.json.gz")
    result = rcsviz.solve(rcsviz.read(FOLDER / "workloads" / known["file"]), polish=False)
    assert result.status == "optimal"
    assert float(known["at_least"]) * (1 - 1e-6) <= result.objective <= float(known["at_most"]) * (1 + 1e-6)
    assert_sound(result)


def test_the_papers_method_keeps_its_ratio_on_a_job_mix():
    instance = job_mixes.cluster(150, 1)
    result = rcsviz.solve(instance, "paper", epsilon=0.3, polish=False)
    assert result.raw_objective <= 1.3 * rcsviz.solve(instance, polish=False).objective
    assert result.guarantee == pytest.approx(1.3)
    assert_sound(result)


@pytest.mark.parametrize("seed", range(3))
def test_a_tail_that_is_solved_afresh_fits_its_head(seed):
    problem = formulate(job_mixes.arrivals(130, seed, load=0.8))
    search = Search(problem, Settings(), TABLE, Monitor())
    listed = good_list_schedules(problem)[0]
    for size in (30, 60):
        spans = tails.redone_after(search, listed, tails.last_ends(problem, listed)[-size - 1])
        assert value_of(problem, spans) <= value_of(problem, listed) * (1 + 1e-9)
        assert fault_in(problem, spans) is None
        assert list(schedule_faults(unpreempted(problem, tidied(problem, spans, 0.0, Stop())))) == []


@pytest.mark.parametrize("seed", range(3))
def test_searching_for_a_tight_fill_beats_plain_lists(seed):
    problem = formulate(examples.random_tasks(800, 3, demands=(0.01, 0.3), seed=seed))
    search = Search(problem, Settings(), TABLE, Monitor())
    tight_fill.fill_tightly(search)
    result = unpreempted(problem, search.best.spans)
    assert list(schedule_faults(result)) == []
    assert result.objective < value_of(problem, good_list_schedules(problem)[0])
