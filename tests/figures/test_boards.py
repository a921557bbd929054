"""The boards' rules and edits, run in Node and held against the checker."""

import json
import os
import random
import shutil
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest

import rcsviz
from rcsviz.analysis.by_hand.drafts import draft_of, most_folds
from rcsviz.analysis.by_hand.numbers import amount_text
from rcsviz.analysis.by_hand.verdict import checked
from rcsviz.figures.boards.setup import setup_of
from rcsviz.figures.reports.scripts import bundle
from rcsviz.formats.saved.draft import Colour, ColouringDraft, Placed, ScheduleDraft, draft_from
from rcsviz.model.precedences import Lag
from rcsviz.rules import play
from tests.support import graph_instance, parallel_instance, resource_instance

_MODULES = ("numbers", "schedule/rules", "schedule/edits", "schedule/lanes", "schedule/snapping")


def in_node(function, cases, modules=_MODULES):
    """What a JavaScript function makes of each case. All that the modules export is in `board`."""
    node = shutil.which("node", path=os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]))
    exports = ", ".join(f"...{bundle(f'figures/boards/{module}.js')}" for module in modules)
    script = f"const board = {{ {exports} }}; console.log(JSON.stringify({json.dumps(cases)}.map({function})));"
    return json.loads(subprocess.run([node, "-"], input=script.encode(), stdout=subprocess.PIPE, check=True).stdout)


def case(instance, draft):
    return {"setup": json.loads(setup_of(instance, 100)), "draft": draft.model_dump()}


def timed_instance(seed):
    """Resources, machines, dates, links with and without lags, milestones, whole tasks, or widths."""
    draw = random.Random(seed)
    if seed % 4 == 0:
        return parallel_instance(seed, rigid=seed % 8 == 0)
    instance = resource_instance(seed, dates=seed % 4 == 1)
    names = draw.sample(instance.names, len(instance.names))
    pairs = [(a, b) for k, a in enumerate(names) for b in names[k + 1 :] if seed % 3 == 0 and draw.random() < 0.3]
    return replace(
        instance,
        tasks=[replace(task, preemptible=draw.random() < 0.8) for task in instance.tasks],
        precedences=pairs[::2],
        lags=[Lag(a, b, lag=draw.choice([0.1, 2])) for a, b in pairs[1::2]],
    )


def meddled_schedule(instance, seed):
    """A valid one after a few edits, so that many lie right on the edge between valid and not."""
    draw = random.Random(seed)
    pieces = list(draft_of(instance, play(instance, "list").pieces).pieces)
    for _ in range(draw.choice([0, 1, 1, 2, 4])):
        if not pieces:
            break
        piece = pieces.pop(draw.randrange(len(pieces)))
        length = piece.end - piece.start
        ends = [0.0, *(time for other in pieces for time in (other.start, other.end))]
        start = max(0.0, draw.choice([*ends, max(ends)]) + draw.choice([0, 0, -length, 1 / 3, -1e-5, -1e-13]))
        share = draw.choice([0, 0, 0, 1 / 3, 1 / 2])
        if share:
            pieces.append(piece.model_copy(update={"end": piece.start + share * length}))
        if draw.random() < 0.9:
            pieces.append(piece.model_copy(update={"start": start, "end": start + (1 - share) * length}))
    return ScheduleDraft(pieces=pieces)


def test_the_browser_and_the_checker_agree_on_schedules():
    instances = [timed_instance(seed) for seed in range(600)]
    drafts = [meddled_schedule(instance, seed) for seed, instance in enumerate(instances)]
    judge = """({ setup, draft }) => {
      const timing = new board.Timing(setup, draft.pieces);
      const about = (fault) => (fault.task === undefined ? setup.supplies[fault.supply] : setup.tasks[fault.task]).name;
      return {
        value: timing.value,
        unfinished: setup.tasks.filter((_, task) => timing.left(task)).map((task) => task.name),
        faults: board.faultsOf(timing).map((fault) => [about(fault), fault.start, fault.end, fault.sentence]),
      };
    }"""
    seen = Counter()
    for instance, draft, said in zip(
        instances, drafts, in_node(judge, list(map(case, instances, drafts))), strict=True
    ):
        check = checked(instance, draft)
        assert said["value"] == pytest.approx(check.value)
        assert said["unfinished"] == [violation.task for violation in check.unfinished]
        in_python = {(fault.supply or fault.task, round(fault.start, 8), round(fault.end, 8)) for fault in check.faults}
        assert {(name, round(start, 8), round(end, 8)) for name, start, end, _ in said["faults"]} == in_python
        seen["valid"] += check.is_valid
        seen["unfinished"] += bool(check.unfinished)
        for words in ("too much", "release", "ends at", "wait until", "twice", "pauses"):
            seen[words] += any(words in fault[-1] for fault in said["faults"])
    assert min(seen.values()) >= 5, seen


def meddled_colouring(graph, seed):
    draw = random.Random(seed)
    draft = draft_of(graph, play(graph, "dsatur").pieces)
    colours = [colour.model_copy(deep=True) for colour in draft.colours]
    fold = draft.fold
    mode = draw.choice([draft.mode, "ordinary", "weighed", "folded" if most_folds(graph) else "weighed"])
    if mode == "folded" and draft.mode == "ordinary":
        fold = draw.randint(1, most_folds(graph))
        colours = [colour.model_copy(deep=True) for colour in colours * fold]
    weighty = [vertex for vertex, times in enumerate(graph.run_times) if times]
    for _ in range(draw.choice([0, 1, 2])):
        place = draw.randrange(len(colours))
        members = sorted(set(colours[place].members) ^ {draw.choice(weighty)})
        colours[place] = Colour(weight=colours[place].weight * draw.choice([1, 1, 1 / 3, 2]), members=members)
    return ColouringDraft(mode=mode, fold=fold, colours=colours)


def test_the_browser_and_the_checker_agree_on_colourings():
    graphs = [graph for graph in map(graph_instance, range(320)) if any(graph.run_times)]
    drafts = [meddled_colouring(graph, seed) for seed, graph in enumerate(graphs)]
    judge = """({ setup, draft }) => {
      const { value, lacks, clashes } = board.assess(setup, draft);
      const unfinished = setup.vertices.filter((_, vertex) => lacks[vertex]).map((vertex) => vertex.name);
      return { value, unfinished, clashes: clashes.flatMap((clash) => clash.shared).length };
    }"""
    seen = Counter()
    verdicts = in_node(judge, list(map(case, graphs, drafts)), ["colouring/rules"])
    for graph, draft, said in zip(graphs, drafts, verdicts, strict=True):
        check = checked(graph, draft)
        assert said["value"] == pytest.approx(check.value)
        assert said["unfinished"] == [violation.task for violation in check.unfinished]
        assert said["clashes"] == len(check.faults)
        seen[draft.mode, check.is_valid, bool(check.faults)] += 1
    assert len(seen) == 9
    assert min(seen.values()) >= 5, seen


def test_clicking_the_tasks_in_order_gives_a_valid_schedule_in_lanes_that_do_not_overlap():
    instances = [timed_instance(seed) for seed in range(1, 120) if seed % 3]
    fill = """({ setup }) => {
      let pieces = [];
      for (const task of setup.tasks.keys()) {
        const timing = new board.Timing(setup, pieces);
        if (!timing.left(task)) continue;
        pieces = board.arranged(setup, [...pieces, board.firstFit(timing, board.rest(timing, task))], pieces.length);
      }
      return { pieces };
    }"""
    documents = in_node(fill, [case(instance, ScheduleDraft()) for instance in instances])
    for instance, document in zip(instances, documents, strict=True):
        draft = draft_from(document, instance)
        assert checked(instance, draft).is_valid
        for lane in {lane for piece in draft.pieces for lane in piece.lanes}:
            assert lane < (instance.lanes or len(draft.pieces))
            spans = sorted((piece.start, piece.end) for piece in draft.pieces if lane in piece.lanes)
            assert all(end <= start + 1e-9 for (_, end), (start, _) in pairwise(spans))


def test_cutting_widening_and_joining_keep_the_work():
    instance = rcsviz.ParallelInstance([rcsviz.ParallelTask("A", {1: 6, 2: 4})], 2)
    edit = """({ setup, draft }) => {
      const [first, second] = board.halves(setup, draft.pieces[0], 1.5);
      const wider = board.withWidth(setup, second, 2);
      const beyond = board.endingAt(new board.Timing(setup, [first]), first, 99);
      return [first, wider, board.joined(setup, [wider, first]), beyond].map(({ start, end }) => [start, end]);
    }"""
    draft = ScheduleDraft(pieces=[Placed(task=0, start=0, end=6)])
    assert in_node(edit, [case(instance, draft)]) == [[[0, 1.5], [1.5, 4.5], [0, 6], [0, 6]]]


def test_either_end_of_a_piece_snaps_to_another_piece_before_the_grid():
    instance = rcsviz.ResourceInstance([rcsviz.Task("A", 3.3), rcsviz.Task("B", 2)])
    snap = """({ setup, draft }) => {
      const snapping = new board.Snapping(setup, draft.pieces, 1, 1);
      const near = [8.4, 3.2, 6.9, -3].map((time) => snapping.near(time, 0.15, 2));
      return [...near, snapping.next(8, 1), snapping.next(8.4, 1), snapping.next(5, -1, { leaps: true })];
    }"""
    draft = ScheduleDraft(pieces=[Placed(task=0, start=5.1, end=8.4)])
    assert in_node(snap, [case(instance, draft)]) == [[8.4, 3.1, 7, 0, 8.4, 9, 0]]


def test_times_read_the_same_on_both_sides_and_can_be_typed_back():
    instance = rcsviz.examples.sample("cluster")
    times = [0, 3, 2.5, 7 / 3, 235 / 6, 19.6875, 1200, 0.1 + 0.2]
    texts = in_node("board.timeText", times)
    assert texts == ["0", "3", "2.5", "7/3", "39 1/6", "19.6875", "1,200", "0.3"]
    assert texts == [amount_text(instance, time) for time in times]
    assert in_node("board.typedNumber", [*texts, "2,5"]) == pytest.approx([*times, 2.5])
    assert in_node("board.typedNumber", ["", "-1", "1/0", "x", "1 2"]) == [None] * 5
