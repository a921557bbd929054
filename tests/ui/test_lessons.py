"""The numbers that each lesson's text asserts, for settings across its controls."""

import random
from fractions import Fraction
from itertools import combinations, product

import networkx as nx
import pytest

from benchmarks.plain_cp_sat import shortest_found
from rcsviz.ui.lessons import LESSONS, NUMBERED, binary_search, partition, potential, preemption
from rcsviz.ui.lessons.place import NO_GUESS, Place, place_in, query_for
from rcsviz.ui.lessons.texts import filled, question
from tests.project_support import project_optimum
from tests.support import all_configurations, optimum


def built(slug, **changes):
    return LESSONS[slug].build(**{**LESSONS[slug].usual, **changes})


def exhibits(slug, most=25):
    lesson = LESSONS[slug]
    everything = list(product(*(control.options for control in lesson.controls)))
    some = random.Random(1).sample(everything, min(most, len(everything)))
    for values in [lesson.usual.values(), *some]:
        settings = dict(zip(lesson.usual, values, strict=True))
        exhibit = lesson.build(**settings)
        assert "{" not in filled(slug, exhibit.caption, exhibit.facts)
        yield settings, exhibit, exhibit.facts


def right_answer(slug):
    return question(slug, built(slug).facts).right


@pytest.mark.parametrize("slug", LESSONS)
def test_each_lesson_has_a_question_with_different_options(slug):
    facts = built(slug).facts
    asked = question(slug, facts)
    assert len(set(asked.options)) == len(asked.options) > 1
    assert filled(slug, "intro", facts)
    assert filled(slug, "situation", facts)


@pytest.mark.parametrize("slug", LESSONS)
def test_every_setting_comes_back_from_an_address(slug):
    lesson = LESSONS[slug]
    for control in lesson.controls:
        for option in control.options:
            place = Place(2, {**lesson.usual, control.key: option})
            assert place_in(lesson, query_for(lesson, place)) == place
        assert place_in(lesson, {f"set.{control.key}": "1e999?", "guess": "²"}) == Place(None, lesson.usual)


def test_a_link_with_a_setting_shows_its_picture():
    assert place_in(LESSONS["configurations"], {"set.memory": "12"}) == Place(NO_GUESS, {"memory": 12})


def test_numbers_in_older_links():
    assert [NUMBERED[number] for number in ("1", "4", "11")] == ["preemption", "potential", "order"]


def test_preemption():
    results = [preemption.shortest(budget) for budget in preemption.BUDGETS]
    assert [result.status for result in results] == ["optimal"] * 4
    assert [result.objective for result in results] == pytest.approx([14, 11.5, 11, 11])
    for settings, exhibit, facts in exhibits("preemption"):
        assert facts["length"] == results[settings["allowed"]].objective
        assert facts["best"] == pytest.approx(optimum(exhibit.instance)) == results[facts["enough"]].objective
    assert facts["none"] == pytest.approx(shortest_found(exhibit.instance, 60)[0])
    assert right_answer("preemption") == "Only 11.5"


def test_configurations():
    for _, exhibit, facts in exhibits("configurations"):
        assert facts["count"] == len(all_configurations(exhibit.instance)) - 1
        lengths = dict(term.split(" for ") for term in facts["lengths"].split(", "))
        assert len(lengths) == facts["used"]
        assert sum(map(Fraction, lengths.values())) == Fraction(facts["best"])
        assert float(Fraction(facts["best"])) == pytest.approx(optimum(exhibit.instance))
        for task in exhibit.instance.tasks:
            assert sum(Fraction(length) for names, length in lengths.items() if task.name in names) == task.duration
    usual = built("configurations")
    assert {"".join(sorted(names)) for names in all_configurations(usual.instance)} == {"", *"ABCD", "AB", "AC", "BC"}
    assert usual.facts["whole"] == pytest.approx(shortest_found(usual.instance, 60)[0])
    assert float(right_answer("configurations")) == 2 + (4 + 3 + 4) / 2


def test_prices():
    for settings, exhibit, facts in exhibits("prices"):
        sets = all_configurations(exhibit.instance)
        assert facts["rate"] == max(sum(settings[name.lower()] for name in tasks) for tasks in sets)
        assert facts["bound"] == pytest.approx(facts["total"] / facts["rate"])
        assert facts["bound"] <= facts["best"] + 1e-9
        (best_pay,) = exhibit.actions
        assert set(best_pay.changes.values()) <= set(LESSONS["prices"].controls[0].options)
        assert built("prices", **settings | best_pay.changes).caption == "tight"
    assert built("prices", a=0, b=0, c=0, d=0).caption == "none"
    assert built("prices").instance == built("configurations").instance
    even = dict.fromkeys("abcd", 1)
    doubled = {name: built("prices", **even | {name: 2}).facts for name in even}
    helpful = [f"{name.upper()}'s" for name, facts in doubled.items() if facts["bound"] > facts["even_bound"]]
    assert helpful == [right_answer("prices")]


def test_the_advice_on_prices_is_true():
    captions = set()
    for settings, exhibit, facts in exhibits("prices"):
        captions.add(exhibit.caption)
        for name in "abcd":
            after = built("prices", **settings | {name: settings[name] + 1}).facts
            if exhibit.caption == "balanced":
                assert after["rate"] > facts["rate"]
            elif name.upper() in facts["underpaid"].split(" or "):
                assert after["bound"] > facts["bound"]
    assert {"caption", "balanced"} <= captions


def test_potential():
    for _, _, facts in exhibits("potential", 4):
        assert facts["searched"] < facts["scaled"] <= facts["plain"] <= facts["bound"]
    for size, epsilon in product(potential.SIZES[:2], potential.EPSILONS):
        result = potential.measured(size, epsilon, "Paper's τ")
        assert result.iterations <= potential.iteration_bound(size, epsilon)
        assert result.raw_objective <= (1 + epsilon) * optimum(result.instance)
    assert round(built("potential").facts["plain"] / built("potential", epsilon=0.2).facts["plain"]) == 4
    assert right_answer("potential") == "Four times as many"


def test_binary_search():
    for settings, exhibit, facts in exhibits("binary-search"):
        best = optimum(exhibit.instance)
        t = settings["epsilon"] / 5
        assert facts["enough"] == pytest.approx((1 - t) / (1 + t) ** 2)
        assert facts["high"] / facts["low"] == pytest.approx(2 * len(exhibit.instance.resources) + 1)
        assert facts["low"] <= best <= facts["high"]
        assert facts["best"] <= facts["raw"] <= facts["promise"]
        for probe in binary_search.searched(**settings).probes:
            assert probe.accepted == (probe.lam >= facts["enough"])
            assert probe.accepted or probe.trial < best
            assert probe.trial / probe.lam == pytest.approx(facts["raw"], rel=0.01)
    usual = built("binary-search").facts
    assert right_answer("binary-search") == f"{usual['first_reach'] * usual['second'] / usual['first']:.0%}"


def test_weak_oracles():
    for settings, exhibit, facts in exhibits("weak-oracles", 4):
        assert len(exhibit.instance.tasks) == 12
        assert facts["best"] == pytest.approx(optimum(exhibit.instance))
        assert facts["ratio"] == pytest.approx(2 * settings["resources"])
        assert 1 < facts["least"] <= facts["greedy"] <= min(facts["most"], facts["promised"])
    assert right_answer("weak-oracles") == "1.1 times"


def test_partition():
    for settings, exhibit, facts in exhibits("partition"):
        sizes = [*partition.FIRST_SIZES, settings["last"]]
        assert (exhibit.caption == "split") == any(2 * sum(half) == sum(sizes) for half in combinations(sizes, 4))
        if exhibit.caption == "split":
            first, rest = (sum(map(int, half.split("+"))) for half in facts["halves"].split("="))
            assert first == rest
        else:
            assert facts["best"] >= facts["jump"] == 2.25
            assert max(map(len, all_configurations(exhibit.instance))) < 4
    usual = built("partition")
    assert usual.facts["total"] % 2
    assert built("partition", last=usual.facts["shown_last"]).caption == "split"
    assert right_answer("partition") == "At least 2.25"


def test_malleable():
    for settings, exhibit, facts in exhibits("malleable"):
        assert facts["ideal"] * (1 - 1e-5) <= facts["line"] <= facts["cube"] * (1 + 1e-7)
        if settings["processors"] == 4:
            assert facts["line"] == pytest.approx(optimum(exhibit.instance))
        assert (exhibit.caption == "same") == (settings["share"] == 1)
        assert exhibit.caption == "same" or f"{facts['extra']:.2%}" != "0.00%"
        if settings["share"] == 1:
            assert facts["line"] == pytest.approx(facts["ideal"], rel=1e-5)
    assert right_answer("malleable") == "About 2%"


def test_colouring():
    known = {
        "Cycle of 5": ("5/2", 3, 2),
        "Cycle of 7": ("7/3", 3, 3),
        "Petersen": ("5/2", 3, 4),
        "Mycielski 11": ("29/10", 4, 5),
        "Mycielski 23": ("941/290", 5, 11),
    }
    for settings, exhibit, facts in exhibits("colouring"):
        assert (facts["value"], facts["ordinary"], facts["independent"]) == known[settings["graph"]]
        assert not any(nx.triangles(nx.Graph(exhibit.instance.pairs.tolist())).values())
        counted = Fraction(facts["vertices"], int(facts["independent"]))
        assert (exhibit.caption == "uneven") == (counted < Fraction(facts["value"]))
    assert right_answer("colouring") == "7/3"


def test_shifting():
    for settings, exhibit, facts in exhibits("shifting", 8):
        assert len(exhibit.instance.names) == 60
        assert facts["survives"] == (settings["period"] - 1) ** 2 == pytest.approx(facts["share"] * facts["shifts"])
        assert max(facts["chosen"], facts["share"] * facts["optimum"]) <= facts["best"] <= facts["optimum"]
    graph = nx.Graph(exhibit.instance.pairs.tolist())
    graph.add_nodes_from(range(60))
    parts = (nx.complement(graph.subgraph(part)) for part in nx.connected_components(graph))
    assert facts["optimum"] == sum(nx.max_weight_clique(part, None)[1] for part in parts)
    assert right_answer("shifting") == "9"


def test_order():
    for settings, exhibit, facts in exhibits("order"):
        assert facts["program"] == pytest.approx(max(2 + 3, 3 + settings["baking"]))  # the busier machine
        assert facts["program"] < facts["best"] == pytest.approx(project_optimum(exhibit.instance))
        assert (facts["late"], facts["early"]) in exhibit.instance.precedences
    assert float(right_answer("order")) == pytest.approx(project_optimum(built("order").instance))
