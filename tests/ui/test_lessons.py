"""The numbers that each lesson's text asserts, for settings across its controls."""

import json
import random
import re
from fractions import Fraction
from itertools import combinations, pairwise, product

import networkx as nx
import numpy as np
import pytest

from benchmarks.plain_cp_sat import shortest_found
from rcsviz.examples.puzzles import puzzles
from rcsviz.figures.player.message import message
from rcsviz.figures.player.showing import Showing
from rcsviz.ui.lessons import (
    LESSONS,
    NUMBERED,
    PUZZLES,
    binary_search,
    logarithms,
    oracle,
    partition,
    potential,
    preemption,
    runs,
)
from rcsviz.ui.lessons.place import NO_GUESS, Place, place_in, query_for
from rcsviz.ui.lessons.texts import filled, question
from tests.analysis.test_oracle_game import by_the_paper
from tests.project_support import project_optimum
from tests.support import all_configurations, optimum

UNREADABLE = re.compile(r"[{}]|\de[+-]\d|\bnan\b")


def narration(exhibit):
    """The sentence of each frame, if the picture is the player."""
    picture = exhibit.picture
    if not isinstance(picture, Showing):
        return []
    return [frame["sentence"] for frame in json.loads(message(picture))["frames"]]


def built(slug, **changes):
    return LESSONS[slug].build(**{**LESSONS[slug].usual, **changes})


def exhibits(slug, most=25):
    lesson = LESSONS[slug]
    everything = list(product(*(control.options for control in lesson.controls)))
    some = random.Random(1).sample(everything, min(most, len(everything)))
    for values in [lesson.usual.values(), *some]:
        settings = dict(zip(lesson.usual, values, strict=True))
        exhibit = lesson.build(**settings)
        assert not any(map(UNREADABLE.search, [filled(slug, exhibit.caption, exhibit.facts), *narration(exhibit)]))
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
        for option in getattr(control, "options", ()):
            place = Place(2, {**lesson.usual, control.key: option})
            assert place_in(lesson, query_for(lesson, place)) == place
        assert place_in(lesson, {f"set.{control.key}": "1e999?", "guess": "²"}) == Place(None, lesson.usual)


def test_a_link_with_a_setting_shows_its_picture():
    assert place_in(LESSONS["configurations"], {"set.memory": "12"}) == Place(NO_GUESS, {"memory": 12})


def test_each_lesson_leads_to_a_puzzle_and_each_puzzle_has_a_lesson():
    assert (PUZZLES.keys(), set(PUZZLES.values())) == (LESSONS.keys(), set(puzzles()))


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


def test_coverage():
    for _, exhibit, facts in exhibits("coverage"):
        assert facts["dearer"] == pytest.approx(facts["second_lead"] / facts["worst_lead"])
        for frame in exhibit.picture.frames:
            coverage, prices, _, chosen = runs.parts_of(frame)
            assert prices == pytest.approx(by_the_paper(coverage, 0.1).prices)
            assert chosen == []  # the oracle comes later
    assert LESSONS["coverage"].situation().panels == ["coverage", "outline"]
    assert right_answer("coverage") == f"{round((56.44 - 48.8) / (50.66 - 48.8))} times"


def test_logarithms():
    def potential_at(coverage, t):
        return by_the_paper(np.array(coverage) / 100, t).potential

    b, c, d = logarithms.OTHERS
    for settings, _, facts in exhibits("logarithms"):
        a, t = settings.values()
        for_a = potential_at([a + 1e-3, b, c, d], t) - potential_at([a - 1e-3, b, c, d], t)
        for_d = potential_at([a, b, c, d + 1e-3], t) - potential_at([a, b, c, d - 1e-3], t)
        assert facts["times"] == pytest.approx(for_a / for_d, rel=1e-3)
        assert facts["times"] == pytest.approx(facts["price"] / facts["price_of_d"])
    gains = np.diff([potential_at([a, b, c, d], 0.1) for a in range(b, 73)])
    assert min(gains) > 0 > max(np.diff(gains))
    assert right_answer("logarithms") == "Yes, but ever less"


def test_oracle():
    for _, exhibit, facts in exhibits("oracle"):
        instance = exhibit.instance
        durations = np.array([times[1] for times in instance.run_times])
        for frame in exhibit.picture.frames:
            _, prices, pays, chosen = runs.parts_of(frame)
            assert pays == pytest.approx(prices * facts["trial"] / durations)
            paid = dict(zip(instance.names, pays, strict=True))
            best = max(sum(paid[name] for name in names) for names in all_configurations(instance))
            assert pays[chosen].sum() == pytest.approx(best)
            assert facts["trial"] / best <= optimum(instance) + 1e-9
    usual = built("oracle")
    assert [set(names) for names in all_configurations(usual.instance) if usual.facts["top"] in names] == [{"D"}]
    assert LESSONS["oracle"].situation().frames[0].choice is None
    assert right_answer("oracle") == "B and C"


def test_steps():
    for _, exhibit, facts in exhibits("steps", 8):
        assert exhibit.picture.opening == oracle.ASKED_AT + 1
        assert facts["after"] > facts["before"]
        for frame, following in pairwise(exhibit.picture.frames[:200]):
            before, after = runs.parts_of(frame), runs.parts_of(following)
            left_out = np.setdiff1d(range(len(before.prices)), before.chosen)
            assert after.coverage[left_out] == pytest.approx((1 - frame.row.tau) * before.coverage[left_out])
            assert all(after.prices[left_out] > before.prices[left_out])
            gains_most = (after.coverage / before.coverage).argmax()
            assert after.prices[gains_most] < before.prices[gains_most]
            assert after.prices[before.chosen].sum() < before.prices[before.chosen].sum()
    assert right_answer("steps") == "It rises"


def test_stopping():
    for settings, exhibit, facts in exhibits("stopping"):
        assert facts["t"] == settings["epsilon"] / 5
        assert (exhibit.caption == "phases") == (settings["phases"] == "Several")
        assert facts["early_v"] == pytest.approx(
            (facts["offered"] - facts["current"]) / (facts["offered"] + facts["current"])
        )
        result = runs.recorded("Four tasks", settings["epsilon"], scaling=settings["phases"] == "Several")
        assert facts["excess"] == pytest.approx(result.raw_objective / optimum(exhibit.instance) - 1)
        assert facts["excess"] <= settings["epsilon"]
    usual = built("stopping").facts
    assert usual["early_v"] <= usual["epsilon"] < usual["early_excess"]
    assert right_answer("stopping") == "Not yet"


def test_the_mix_that_is_drawn_gives_the_coverage_beside_it():
    situation = LESSONS["coverage"].situation()
    (frame,) = situation.frames
    for task, times in enumerate(situation.instance.run_times):
        share = sum(part.length for part in frame.outline.slices if task in part.tasks) / frame.outline.value
        assert share * frame.trial / times[1] == pytest.approx(frame.priced.coverage[task])


def test_reduction():
    for _, exhibit, facts in exhibits("reduction"):
        assert facts["best"] == pytest.approx(optimum(exhibit.instance))
        assert facts["best"] <= facts["answer"] + 1e-9 < facts["raw"]
    (last,) = LESSONS["reduction"].situation().frames
    assert [part.size for part in last.outline.slices] == [1, 1, 1, 1, 2, 2, 2]
    assert right_answer("reduction") == "7.5, the optimum"


def test_exact():
    for _, exhibit, facts in exhibits("exact"):
        last = exhibit.picture.frames[-1]
        paid = dict(zip(exhibit.instance.names, last.priced.pays, strict=True))
        assert max(sum(paid[name] for name in names) for names in all_configurations(exhibit.instance)) <= 1 + 1e-9
        assert last.priced.prices.sum() == pytest.approx(optimum(exhibit.instance)) == facts["best"]
        assert last.choice is None
    (asked,) = LESSONS["exact"].situation().frames
    a, b, c, _ = asked.priced.pays
    assert (a + c, b + c) == pytest.approx((1, built("exact").facts["pay"]))
    assert right_answer("exact") == "B and C"


def played(**settings):
    exhibit = built("be-the-oracle", **{"player": "you", **settings})
    assert not any(map(UNREADABLE.search, narration(exhibit)))
    return exhibit, {action.label: action.changes for action in exhibit.actions}


def test_a_weak_oracle_stops_at_a_longer_schedule():
    exhibit = built("be-the-oracle")
    facts = exhibit.facts
    assert optimum(exhibit.instance) == pytest.approx(facts["best"])
    assert facts["best"] < facts["exact"] < facts["weak"] <= 1.25 * facts["best"] / facts["weak_share"]
    assert narration(exhibit)[-1].endswith("Improve stopped.")
    assert right_answer("be-the-oracle") == "It stops at a longer schedule"


def test_the_students_pay_stands_beside_the_best():
    exhibit, actions = played(picked="34")
    pays = runs.parts_of(exhibit.picture.frames[-1]).pays
    yours, best = pays[[3, 4]].sum(), pays[[0, 3, 4]].sum()
    assert f"pays {yours:.3g} and the best {best:.3g}: you have {yours / best:.0%}" in narration(exhibit)[-1]
    assert actions["Give this set"] == {"moves": "34", "picked": ""}


def test_a_set_that_does_not_fit_cannot_be_given():
    exhibit, actions = played(picked="14")
    assert "Draw and Sort cannot run together. They need 7 + 6 = 13 of Memory" in narration(exhibit)[-1]
    assert not actions["Give this set"]
    assert played(moves="34-14-02")[0].facts["rounds"] == "1 round"


def test_going_on_keeps_the_promise_and_can_be_undone():
    lengths = []
    for moves in ("034", "34-02", "3-4", "1"):
        exhibit, actions = played(moves=moves, player="stand-in")
        assert exhibit.caption == "over"
        assert exhibit.facts["length"] <= exhibit.facts["promise"]
        assert played(**{"moves": moves, **actions["Undo"]})[0].caption == "caption"
        lengths.append(exhibit.facts["length"])
    assert lengths == sorted(lengths)
    assert lengths[0] == pytest.approx(exhibit.facts["exact"])


def test_potential():
    for _, exhibit, facts in exhibits("potential", 4):
        assert facts["coarser"] < facts["iterations"] <= facts["bound"]
        assert narration(exhibit)[-1].startswith(f"After {facts['iterations']:,} iterations")
        assert narration(exhibit)[-1].endswith("Improve stops.")
    for size, epsilon in product(potential.SIZES[:2], potential.EPSILONS):
        result = potential.measured(size, epsilon, "Paper's τ")
        assert result.iterations <= potential.iteration_bound(size, epsilon)
        assert result.raw_objective <= (1 + epsilon) * optimum(result.instance)
    plain, scaled, searched = (built("potential", variant=name).facts["iterations"] for name in potential.VARIANTS)
    assert searched < scaled < plain
    assert round(built("potential").facts["times"]) == 4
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
            assert facts["best"] + 1e-9 >= facts["jump"] == 8 / 3
            assert max(map(len, all_configurations(exhibit.instance))) < 4
    usual = built("partition")
    assert usual.facts["total"] % 2
    assert built("partition", last=usual.facts["shown_last"]).caption == "split"
    assert right_answer("partition") == "At least 2.667"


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


def test_anomaly():
    for settings, exhibit, facts in exhibits("anomaly"):
        work = sum(task.duration for task in exhibit.instance.tasks)
        assert facts["best"] == pytest.approx(max(12 - 2 * settings["shorter"], work / settings["machines"]))
        assert facts["best"] <= facts["before"] == 12
        assert facts["after"] <= (2 - 1 / settings["machines"]) * facts["best"]
        assert (exhibit.caption == "caption") == (facts["after"] > 12)
    assert (right_answer("anomaly"), built("anomaly").facts["start"]) == ("15", 6)
    assert built("anomaly", machines=3, shorter=1).facts["after"] == 13
