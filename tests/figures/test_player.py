"""The player's message, for every kind of run."""

import json
import re
from dataclasses import replace

import pytest

import rcsviz
from rcsviz import ColoringInstance, Resource, ResourceInstance, Task, examples
from rcsviz.examples.catalog import samples
from rcsviz.figures.player.message import message
from rcsviz.figures.player.showing import Live, Showing
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui.earlier_runs import EarlierRuns


def sent(instance, **settings):
    result = run(instance, Settings(time_limit=20, **settings), frames=[])
    return result, json.loads(message(Showing.of(result)))


def assert_complete(described):
    """The browser would fail on a task that it was not told of."""
    for frame in described["frames"]:
        named = [row["task"] for row in frame["rows"]] + [task for tank in frame["tanks"] for task, _ in tank["parts"]]
        assert {str(task) for task in named} <= set(described["tasks"])
        assert not re.search(r"\b(nan|inf|None)\b", " ".join([frame["sentence"], *frame["formulas"]]))


@pytest.mark.parametrize("method", ["paper", "exact"])
@pytest.mark.parametrize("name", samples())
def test_every_sample_plays_to_its_answer(name, method):
    instance = examples.sample(name)
    if Settings(method=method).refusal(instance):
        pytest.skip("the paper's method preempts")
    result, described = sent(instance, method=method, epsilon=0.5)
    assert_complete(described)
    *steps, answer = described["frames"]
    assert answer["isAnswer"]
    assert {entry["kind"]: entry["value"] for entry in answer["ledger"]}["answer"] == result.objective
    for frame in steps:
        for supply, tank in zip(described["stage"]["supplies"], frame["tanks"], strict=False):
            assert tank["load"] <= supply["capacity"]


@pytest.mark.parametrize(
    "instance",
    [
        ResourceInstance([], [Resource("r", 0)]),
        ColoringInstance([]),
        ResourceInstance([Task("only", 2)]),
        ResourceInstance([Task("milestone", 0), Task("a", 1), Task("b", 2)], machines=1),
    ],
)
@pytest.mark.parametrize("method", ["paper", "exact"])
def test_the_smallest_instances(instance, method):
    assert_complete(sent(instance, method=method)[1])


def test_many_tasks_show_a_distribution_and_the_worst_few():
    result, described = sent(examples.random_tasks(120, 2, seed=1), method="paper", epsilon=0.9)
    frame, shown = result.frames[40], described["frames"][40]
    worst = sorted(frame.priced.coverage)
    assert [row["coverage"] for row in shown["rows"]] == pytest.approx(worst[:5])
    assert shown["spread"] == pytest.approx(worst, rel=1e-5)


def test_a_saved_result_plays_its_curves(tmp_path):
    rcsviz.save(rcsviz.solve(examples.sample("cluster"), "paper"), tmp_path / "result.json")
    described = json.loads(message(Showing.of(rcsviz.read_result(tmp_path / "result.json"))))
    assert described["stage"]["panels"] == ["curves"]
    assert_complete(described)


def test_a_live_run_sends_each_frame_once():
    result, whole = sent(examples.sample("cluster"), method="paper", epsilon=0.5)
    live = replace(Showing.of(result), result=None, live=Live(1.0, ""))
    later = json.loads(message(live, 10))
    assert "stage" not in later
    assert [frame["sentence"] for frame in later["frames"]] == [frame["sentence"] for frame in whole["frames"][10:-1]]


def test_earlier_runs_are_labelled_by_what_differs():
    trace = rcsviz.solve(examples.petersen(), "paper").trace
    first, earlier = Settings(method="paper"), EarlierRuns()
    for settings in (first, replace(first, epsilon=0.3), replace(first, time_limit=5), Settings(method="exact")):
        earlier.add(settings, trace)
    label, others = earlier.beside(replace(first, oracle="greedy"))
    assert label == "ε = 0.1, greedy oracle"
    assert list(others) == ["ε = 0.3, exact oracle", "ε = 0.1, exact oracle"]
    assert earlier.beside(first) == ("ε = 0.1", {"ε = 0.3": trace})
