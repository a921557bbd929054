"""The numbers that each lesson's text asserts, for settings across its controls."""

import random
from fractions import Fraction
from itertools import combinations, pairwise, product

import networkx as nx
import pytest

import rcsviz
from benchmarks.plain_cp_sat import shortest_found
from rcsviz.analysis.replay import record
from rcsviz.examples import random_tasks
from rcsviz.solvers.settings import Settings
from rcsviz.ui.lessons import COURSE, LESSONS, instances, partition, potential
from rcsviz.ui.lessons.lesson import question, sections
from tests.project_support import project_optimum
from tests.support import all_configurations, optimum


def exhibits(slug, most=25):
    lesson = LESSONS[slug]
    settings = list(product(*(control.options for control in lesson.controls)))
    usual = tuple(control.usual for control in lesson.controls)
    for values in [usual, *random.Random(1).sample(settings, min(most, len(settings)))]:
        exhibit = lesson.build(*values)
        assert "{" not in exhibit.answer(sections(slug))
        yield values, exhibit, exhibit.facts


def test_preemption():
    stated = {"Two machines": (4, 4, 3), "Cluster": (24, 22, 20.5)}
    for (which, _), exhibit, facts in exhibits("preemption", 5):
        assert facts["best"] == pytest.approx(optimum(exhibit.instance))
        assert facts["none"] == pytest.approx(shortest_found(exhibit.instance, 60)[0])
        assert (exhibit.verdict == "as-good") == (facts["listed"] == facts["none"])
        if which in stated:
            assert (facts["listed"], facts["none"], facts["best"]) == pytest.approx(stated[which])


def test_configurations():
    for _, exhibit, facts in exhibits("configurations"):
        assert facts["count"] == len(all_configurations(exhibit.instance)) - 1
        terms = [Fraction(term) for term in facts["sum"].split(" + ")]
        assert len(terms) == facts["used"]
        assert sum(terms) == facts["best"]
        assert float(facts["best"]) == pytest.approx(optimum(exhibit.instance))


def test_prices():
    for (*prices, capacity), exhibit, facts in exhibits("prices"):
        paid = dict(zip("ABCD", prices, strict=True))
        assert facts["rate"] == max(sum(paid[name] for name in tasks) for tasks in all_configurations(exhibit.instance))
        assert facts["bound"] == pytest.approx(facts["total"] / facts["rate"])
        assert facts["bound"] <= facts["best"] + 1e-9
        assert LESSONS["prices"].build(*map(int, facts["hint"].split(",")), capacity).verdict == "tight"
    assert LESSONS["prices"].build(0, 0, 0, 0, 9).verdict == "none"


def test_the_advice_on_prices_is_true():
    verdicts = set()
    for (*prices, capacity), exhibit, facts in exhibits("prices"):
        verdicts.add(exhibit.verdict)
        for task, name in enumerate("ABCD"):
            raised = prices.copy()
            raised[task] += 1
            after = LESSONS["prices"].build(*raised, capacity).facts
            if exhibit.verdict == "balanced":
                assert after["rate"] > facts["rate"]
            elif name in facts["underpaid"].split(" or "):
                assert after["bound"] > facts["bound"]
    assert {"answer", "balanced"} <= verdicts


def test_potential():
    for _, _, facts in exhibits("potential", 4):
        assert facts["searched"] < facts["scaled"] <= facts["plain"] <= facts["bound"]
    for size, epsilon in product(potential.SIZES[:2], potential.EPSILONS):
        result = potential.measured(size, epsilon, "Paper's τ")
        assert result.iterations <= potential.iteration_bound(size, epsilon)
        assert result.raw_objective <= (1 + epsilon) * optimum(result.instance)


def test_binary_search():
    for (which, _), exhibit, facts in exhibits("binary-search"):
        assert facts["high"] / facts["low"] == pytest.approx(3 if which == "One resource" else 5)
        assert facts["low"] <= optimum(exhibit.instance) <= facts["high"]
        assert facts["best"] <= facts["raw"] <= facts["promise"]


def test_weak_oracles():
    for _, exhibit, facts in exhibits("weak-oracles", 4):
        assert len(exhibit.instance.tasks) == 12
        assert facts["best"] == pytest.approx(optimum(exhibit.instance))
        assert 1 < facts["reached"] <= facts["promised"]


def test_partition():
    for (last,), exhibit, facts in exhibits("partition"):
        sizes = [*partition.FIRST_SIZES, last]
        assert (exhibit.verdict == "split") == any(2 * sum(half) == sum(sizes) for half in combinations(sizes, 4))
        if exhibit.verdict == "split":
            assert sum(map(int, facts["first"].split("+"))) == sum(map(int, facts["rest"].split("+")))
        else:
            assert facts["best"] >= facts["jump"] == 2.25


def test_malleable():
    for (processors, share), exhibit, facts in exhibits("malleable"):
        assert facts["ideal"] * (1 - 1e-5) <= facts["line"] <= facts["cube"] * (1 + 1e-7)
        if processors == 4:
            assert facts["line"] == pytest.approx(optimum(exhibit.instance))
        assert (exhibit.verdict == "same") == (share == 1)
        assert exhibit.verdict == "same" or float(facts["extra"].removesuffix("%")) > 0
        if share == 1:
            assert facts["line"] == pytest.approx(facts["ideal"], rel=1e-5)


def test_colouring():
    known = {
        "C5": ("5/2", 3, 2),
        "C7": ("7/3", 3, 3),
        "Petersen": ("5/2", 3, 4),
        "Mycielski of C5": ("29/10", 4, 5),
        "and once more": ("941/290", 5, 11),
    }
    for (which,), exhibit, facts in exhibits("colouring"):
        assert (facts["value"], facts["ordinary"], facts["independent"], facts["clique"]) == (*known[which], 2)
        assert facts["makespan"] == pytest.approx(float(Fraction(facts["value"])))
        assert (exhibit.verdict == "uneven") == (facts["vertices"] / facts["independent"] < facts["makespan"] - 1e-6)


def test_shifting():
    for _, exhibit, facts in exhibits("shifting", 8):
        assert len(exhibit.instance.names) == 60
        assert facts["chosen"] <= facts["best"] <= facts["optimum"]
        assert facts["best"] >= facts["promise"]
    graph = nx.Graph(exhibit.instance.pairs.tolist())
    graph.add_nodes_from(range(60))
    parts = (nx.complement(graph.subgraph(part)) for part in nx.connected_components(graph))
    assert facts["optimum"] == sum(nx.max_weight_clique(part, None)[1] for part in parts)


def test_order():
    for (baking, _), exhibit, facts in exhibits("order"):
        assert facts["program"] == pytest.approx(max(2 + 3, 3 + baking))  # the busier machine
        assert facts["program"] < facts["best"] == pytest.approx(project_optimum(exhibit.instance))
        assert (facts["late"], facts["early"]) in exhibit.instance.precedences


def test_each_prediction_marks_what_really_happens():
    def fact(slug, key, *values):
        return LESSONS[slug].build(*values).facts[key]

    steps = record(instances.four_tasks(), Settings(epsilon=0.3), rcsviz.Stop()).steps
    left_out = [
        after.f[task] < step.f[task]
        for step, after in pairwise(steps[:6])
        for task in range(4)
        if not step.is_last_of_phase and task not in step.chosen[0]
    ]
    tries = rcsviz.solve(rcsviz.examples.sample("bakery"), "paper", binary_search=True).probes
    growth = fact("potential", "plain", "Paper's τ", 8, 0.1) / fact("potential", "plain", "Paper's τ", 8, 0.2)
    bounds = {fact("prices", "bound", *[price] * 4, 9) for price in (1, 2)}
    with_one_preemption = rcsviz.solve(rcsviz.examples.sample("three_on_two"), max_preemptions=1)
    promised_share = fact("shifting", "promise", 6, 0, 0, 1) / fact("shifting", "optimum", 6, 0, 0, 1)
    assert len(bounds) == 1
    assert set(left_out) == {True}
    assert round(growth) == 4
    assert all(12.7 < probe.trial / probe.lam < 14 for probe in tries)
    assert fact("weak-oracles", "reached", 3, 0.3, 0.5) < 1.5
    assert rcsviz.solve(random_tasks(12, 3, seed=5), "paper", epsilon=0.3, oracle="greedy").guarantee == pytest.approx(
        7.8
    )
    assert fact("partition", "best", 12) >= 2.25
    assert LESSONS["malleable"].build(8, 1.0).verdict == "same"
    assert {slug: question(slug).right for slug in COURSE} == {
        "preemption": f"{with_one_preemption.objective:g}",
        "configurations": f"{fact('configurations', 'best', 19)}",
        "prices": "It stays the same",
        "steps": "It falls",
        "potential": "Four times as many",
        "binary-search": f"{10 / 0.8}",
        "weak-oracles": "Under 1.5 times",
        "partition": "2.25 or more",
        "malleable": "No longer",
        "colouring": fact("colouring", "value", "C7"),
        "shifting": f"{promised_share:.0%}",
        "order": f"{fact('order', 'best', 4, 'reversed'):g}",
    }
