"""Why a schedule cannot be shorter: the cause, and what the prices mean."""

from dataclasses import replace

import pytest

import rcsviz
from rcsviz import ColoringInstance, Resource, ResourceInstance, Stop, Task, Vertex, examples
from rcsviz.analysis.parameters import parameter
from rcsviz.model import Lag
from tests.support import KINDS, optimum


@pytest.mark.parametrize(
    ("instance", "kind", "words"),
    [
        (examples.sample("three_on_two"), "resource", "machines"),
        (ResourceInstance([Task("long", 9), Task("short", 1)], machines=2), "task", "long alone"),
        (
            ResourceInstance([Task(n, 1, {"r": 3}) for n in "abc"], [Resource("r", 5)]),
            "conflict",
            "No two of a, b and c",
        ),
        (examples.sample("deliveries"), "window", "released"),
        (examples.cycle(5), "packing", "No clique"),
        (examples.queens(2), "conflict", "clique"),
        (ResourceInstance([]), "none", "no work"),
    ],
)
def test_bottlenecks(instance, kind, words):
    found = rcsviz.bottleneck(rcsviz.solve(instance))
    assert found.kind == kind
    assert words in found.sentence


@pytest.mark.parametrize("name", ["cluster", "rigid", "malleable_hypercube", "groetzsch", "deliveries"])
def test_an_unproved_bottleneck_speaks_of_the_bound(name):
    stop = Stop()
    stop.set()
    sentence = rcsviz.bottleneck(rcsviz.solve(examples.sample(name), stop=stop)).sentence
    assert "not proved necessary" in sentence
    assert not any(words in sentence for words in ("sets the length", "no room left"))


def three_that_fit_in_pairs(*resources):
    tasks = [Task(name, 2, {"RAM": 2}) for name in "abc"]
    return ResourceInstance(tasks, [Resource("RAM", 5), *resources])


@pytest.mark.parametrize("others", [(), (Resource("idle", 9),)])
def test_the_only_scarce_resource_is_named(others):
    sentence = rcsviz.bottleneck(rcsviz.solve(three_that_fit_in_pairs(*others))).sentence
    assert sentence.startswith("What sets the length is how the tasks fit into 5 RAM, of which they use 80.0%.")


def test_a_clique_is_named_whichever_prices_prove_the_bound():
    square = ColoringInstance([Vertex(name) for name in "abcd"], [("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    evenly = replace(rcsviz.solve(square), prices=dict.fromkeys("abcd", 0.5))
    assert rcsviz.verify(evenly) == []
    assert "form a clique" in rcsviz.bottleneck(evenly).sentence


def test_a_chain_counts_its_lags_and_names_only_tasks():
    instance = ResourceInstance(
        [Task("pour", 2), Task("frame", 3), Task("tidy", 1)], lags=[Lag("pour", "frame", lag=4)]
    )
    found = rcsviz.bottleneck(rcsviz.solve(instance))
    assert found.chain == ("pour", "frame")
    assert found.prices.keys() <= set(instance.names)
    assert "The chain pour → frame sets the length: it takes 9 with its lags" in found.sentence


def test_a_chain_explains_its_whole_length_also_above_the_bound():
    result = rcsviz.solve(ResourceInstance([Task("a", 2), Task("b", 3)], precedences=[("a", "b")]))
    sentence = rcsviz.bottleneck(replace(result, status="approximate", lower_bound=4)).sentence
    assert sentence == "The chain a → b sets the length: it takes 5, and no further resources would help."


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(4))
def test_no_cut_saves_more_than_the_prices_allow(kind, seed):
    instance = KINDS[kind](seed)
    result = rcsviz.solve(instance)
    found = rcsviz.bottleneck(result)
    assert found.caps_savings
    for name, run_times in zip(instance.names, instance.run_times, strict=True):
        varied = parameter(instance, f"{instance.terms.amount}:{name}")
        saved = result.objective - optimum(varied.set(instance, varied.get(instance) * 0.999))
        assert saved <= found.prices.get(name, 0) * 0.001 * min(run_times.values(), default=0) + 1e-6


def test_prices_cap_no_savings_under_a_budget_or_in_a_project():
    instance = three_that_fit_in_pairs()
    assert not rcsviz.bottleneck(rcsviz.solve(instance, max_preemptions=0)).caps_savings
    assert not rcsviz.bottleneck(rcsviz.solve(replace(instance, precedences=[("a", "b")]))).caps_savings


def test_a_multiple_of_the_prices_tells_the_same_savings():
    result = rcsviz.solve(three_that_fit_in_pairs())
    tiny = replace(result, prices=dict.fromkeys("abc", 5e-324))
    assert rcsviz.bottleneck(tiny).prices == pytest.approx(dict.fromkeys("abc", 0.5))
