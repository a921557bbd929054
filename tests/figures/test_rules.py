import json

import pytest

import rcsviz
from rcsviz import ColoringInstance, ResourceInstance, examples
from rcsviz.figures.rules.message import can_be_played, message
from rcsviz.rules import applicable, play


def sent(instance, rule):
    played = play(instance, rule)
    return played, json.loads(message(rcsviz.solve(instance, rule=rule), played, "run", "play"))


@pytest.mark.parametrize("name", ["cluster", "deliveries", "studio", "job_shop", "malleable_line", "junction", "masts"])
def test_each_piece_appears_with_its_decision(name):
    instance = examples.sample(name)
    for rule in applicable(instance):
        played, document = sent(instance, rule.name)
        sentences = [frame["sentence"] for frame in document["frames"]]
        assert sentences[1:-1] == [decision.sentence for decision in played.decisions]
        traces = document["figure"]["data"]
        assert all(len(trace["steps"]) == len(trace["x"]) for trace in traces if "steps" in trace)
        (bars,) = (trace for trace in traces if trace.get("name") in ("gantt", "intervals"))
        for step, decision in enumerate(played.decisions, 1):
            drawn = sum(length for length, first in zip(bars["x"], bars["steps"], strict=True) if first == step)
            assert drawn == pytest.approx(sum(piece.end - piece.start for piece in decision.pieces))


def test_many_boxes_become_outlines_that_keep_their_steps():
    played, document = sent(examples.random_tasks(400), "list")
    outlines = [trace for trace in document["figure"]["data"] if trace.get("name") == "gantt"]
    starts = {step: left for trace in outlines for step, left in zip(trace["steps"][::5], trace["x"][::5], strict=True)}
    assert starts == {step: decision.time for step, decision in enumerate(played.decisions, 1) if decision.pieces}


def test_the_smallest_and_the_largest():
    for empty in (ResourceInstance([], [], 2), ColoringInstance([], [])):
        assert len(sent(empty, "list")[1]["frames"]) == 2
    assert sent(examples.random_graph(250, 0.02), "dsatur")[1]["list"] == []
    assert not can_be_played(play(examples.random_tasks(4001), "list"))
