from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest

import rcsviz
from rcsviz import examples
from rcsviz.analysis.chromatic import ordinary_colouring
from rcsviz.analysis.colours import heaviest_clique_found
from rcsviz.examples.catalog import HOME, samples
from rcsviz.problem.formulation import formulate
from rcsviz.rules import RULES, play
from rcsviz.schedule.lists import longest_task_first
from rcsviz.schedule.spans import value_of
from tests.support import assert_sound, graph_instance, optimum

STATED = {
    "cluster": Fraction(41, 2), "three_on_two": 3, "c5": Fraction(5, 2), "petersen": Fraction(5, 2),
    "groetzsch": Fraction(29, 10), "junction": 65, "map": Fraction(7, 2), "c5_schedule": Fraction(5, 2),
    "partition_yes": 2, "partition_no": 3, "list_worst": 4, "longest_worst": 9, "anomaly": 12, "crown": 2,
}  # fmt: skip


@pytest.mark.parametrize("name", samples())
def test_each_sample_runs_with_its_own_settings(name):
    instance = examples.sample(name)
    best, rough = rcsviz.solve(instance), rcsviz.solve(instance, "paper", **samples()[name].settings)
    assert_sound(best)
    assert_sound(rough)
    assert rough.raw_objective <= rough.guarantee * best.objective
    assert best.fraction == STATED.get(name, best.fraction)


def test_the_other_claims_of_the_catalogue():
    for name, length in (("cluster", 24), ("three_on_two", 4)):
        problem = formulate(examples.sample(name))
        assert value_of(problem, longest_task_first(problem)) == length
    for name, clique, ordinary in (("c5", 2, 3), ("groetzsch", 2, 4), ("map", 3, 4)):
        graph = examples.sample(name)
        assert (heaviest_clique_found(graph).weight, ordinary_colouring(graph).weight) == (clique, ordinary)
    assert heaviest_clique_found(examples.sample("junction")).weight == 60
    causes = {
        name: rcsviz.bottleneck(rcsviz.solve(examples.sample(name))) for name in ("gpu_jobs", "building_site", "map")
    }
    assert causes["gpu_jobs"].sentence.startswith("GPU is in full use")
    assert causes["building_site"].kind == "packing"
    assert nx.is_isomorphic(nx.Graph(examples.sample("map").edges).subgraph(causes["map"].prices), nx.wheel_graph(6))


def test_the_worst_cases_are_as_bad_as_the_catalogue_says():
    for name, rule, length in (("list_worst", "list", 7), ("longest_worst", "longest-first", 11)):
        instance = examples.sample(name)
        assert play(instance, rule).objective == length == RULES[rule].guarantee(instance).ratio * STATED[name]
    anomaly = examples.sample("anomaly")
    shorter = replace(anomaly, tasks=[replace(task, duration=task.duration - 1) for task in anomaly.tasks])
    assert [play(case, "list").objective for case in (anomaly, replace(anomaly, machines=4), shorter)] == [12, 15, 13]
    assert [play(examples.sample("crown"), rule).objective for rule in ("list", "dsatur")] == [5, 2]


def test_every_file_is_in_the_catalogue():
    files = {path.name for path in (HOME / "sample_instances").iterdir()} - {"catalog.toml"}
    assert files == {entry.file for entry in samples().values()}


def test_families_are_the_graphs_they_are_named_for():
    for ours, theirs in (
        (examples.petersen(), nx.petersen_graph()),
        (examples.kneser(5, 2), nx.petersen_graph()),
        (examples.mycielski(2), nx.mycielski_graph(5)),
    ):
        assert nx.is_isomorphic(nx.Graph(ours.edges), theirs)
    assert len(examples.queens(8).pairs) == 728
    assert nx.is_planar(nx.Graph(examples.planar(80, 1.0).edges))
    assert examples.random_tasks(9, seed=1) == examples.random_tasks(9, seed=1) != examples.random_tasks(9, seed=2)


def test_speed_up_laws():
    assert examples.speed_up(8, [1, 4], "amdahl", 0.5) == {1: 8, 4: 5}
    assert examples.speed_up(8, [4], "power", 0.5) == {4: 4}
    assert examples.speed_up(8, [4], "linear") == {4: 2}


@pytest.mark.parametrize("seed", range(10))
def test_a_graph_as_a_schedule_has_the_same_optimum(seed):
    graph = graph_instance(seed, 8)
    assert rcsviz.solve(examples.graph_as_schedule(graph)).objective == pytest.approx(optimum(graph))


@pytest.mark.parametrize("last", range(4, 16))
def test_partition_gap(last):
    sizes = [3, 5, 6, 8, 9, last]
    value = rcsviz.solve(examples.partition(sizes)).fraction
    if any(2 * sum(half) == sum(sizes) for half in combinations(sizes, 3)):
        assert value == 2
    else:
        assert value >= 2 + Fraction(2, 6)
