from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest

import rcsviz
from benchmarks.project_generator import random_project
from rcsviz import Resource, ResourceInstance, Task, examples, figures
from rcsviz.analysis.deciders import critical_links
from rcsviz.figures.reports import pages
from tests.figures.reading import boxes, bright_keys, trace_named


def test_the_gantt_chart_holds_the_pieces(cluster):
    drawn = sorted((box.key, box.left, box.left + box.length) for box in boxes(figures.gantt(cluster), "gantt"))
    assert drawn == [(piece.task, piece.start, pytest.approx(piece.end)) for piece in sorted(cluster.pieces)]


def test_profiles_hold_each_tasks_area_below_the_capacity(cluster):
    figure = figures.schedule(cluster)
    area = defaultdict(float)
    for box in boxes(figure, "profile"):
        area[box.key, box.axis] += box.length * box.height
        assert box.middle + box.height / 2 <= {"y2": 16, "y3": 64}[box.axis]
    for task in cluster.instance.tasks:
        assert area.pop((task.name, "y2")) == pytest.approx(task.duration * task.demand["CPU"])
        assert area.pop((task.name, "y3")) == pytest.approx(task.duration * task.demand["RAM"])
    assert not area
    assert [shape.y0 for shape in figure.layout.shapes if shape.name == "capacity"] == [16, 64]
    assert figure.layout.xaxis.matches == figure.layout.xaxis2.matches == "x3"


def test_a_task_keeps_its_colour_and_can_be_followed(cluster):
    figure = figures.schedule(cluster, highlight="Index")
    drawn = boxes(figure, "gantt") + boxes(figure, "profile")
    assert bright_keys(drawn) == {"Index"}
    smaller = rcsviz.solve(replace(cluster.instance, tasks=cluster.instance.tasks[1:]))
    drawn += boxes(figures.side_by_side({"a": cluster, "b": smaller}), "gantt")
    drawn += boxes(figures.instance(cluster.instance), "durations")
    assert len({(box.key, box.shade) for box in drawn}) == 10


def test_a_parallel_task_is_one_block():
    result = rcsviz.solve(examples.sample("rigid"))
    heights = [box.height for box in boxes(figures.gantt(result), "gantt")]
    assert sorted(heights) == sorted(len(piece.machines) for piece in result.pieces)


def test_dates_mark_the_task_that_sets_the_objective():
    result = rcsviz.solve(ResourceInstance([Task("a", 1, release=2, delivery=5), Task("b", 3)]))
    figure = figures.gantt(result)
    assert trace_named(figure, "release").x == (2, 0)
    star = trace_named(figure, "delivered last")
    assert (star.x, star.y) == ((8,), (figure.layout.yaxis.ticktext.index("a"),))


def test_many_pieces_take_few_traces():
    result = rcsviz.solve(ResourceInstance([Task(f"T{k}", 1 + k % 7) for k in range(5_000)], machines=9))
    figure = figures.schedule(result)
    assert len(figure.data) < 30
    assert len(trace_named(figure, "gantt").x) == len(result.pieces)
    assert trace_named(figure, "profile").y.max() == 9


def test_a_shop_has_a_row_for_each_machine_and_a_colour_for_each_job():
    result = rcsviz.solve(examples.sample("job_shop"))
    figure = figures.schedule(result)
    tasks = {task.name: task for task in result.instance.tasks}
    machines = figure.layout.yaxis.ticktext
    drawn = [(tasks[box.key], round(box.middle), box.shade) for box in boxes(figure, "gantt")]
    assert all(list(task.demand) == [machines[row]] for task, row, _ in drawn)
    assert len({(task.group, colour) for task, _, colour in drawn}) == len({colour for *_, colour in drawn}) == 4


def test_a_large_project_shows_only_the_critical_or_the_chosen_tasks_arrows():
    stop = rcsviz.Stop()
    stop.set()
    result = rcsviz.solve(random_project(120), stop=stop)

    def arrows(**chosen):
        traces = figures.gantt(result, **chosen).select_traces({"name": "precedences"})
        return sum(np.count_nonzero(trace.marker.size) for trace in traces)

    assert 0 < arrows() <= len(critical_links(result)) < 30
    assert arrows(highlight="T50") == sum("T50" in link for link in result.instance.precedences) > 0
    dots = figures.instance(result.instance).data[-1]
    across = {name: x for (name, _), x in zip(dots.customdata, dots.x, strict=True)}
    assert all(across[first] < across[second] for first, second in result.instance.precedences)


def test_rows_go_by_start_and_a_line_joins_a_tasks_pieces(cluster):
    figure = figures.gantt(cluster)
    names = figure.layout.yaxis.ticktext
    starts = [min(piece.start for piece in cluster.pieces if piece.task == name) for name in names]
    assert starts == sorted(starts)
    assert sorted(box.key for box in boxes(figure, "joins")) == sorted(cluster.interrupted)


def test_a_task_keeps_its_level_when_one_beneath_it_ends():
    tasks = [Task("a", 1, {"R": 2}), Task("b", 3, {"R": 1}, release=0.5), Task("c", 1, {"R": 2}, release=2)]
    result = rcsviz.solve(ResourceInstance(tasks, [Resource("R", 3)]))
    assert sorted(box.key for box in boxes(figures.profiles(result), "profile")) == ["a", "b", "c"]


def test_a_bound_that_is_only_stated_is_called_so(cluster):
    proved = replace(cluster, status="stopped", lower_bound=20)
    stated = replace(proved, checked_bound=0.0)
    assert ">lower bound 20 " in figures.gantt(proved).layout.annotations[-1].text
    assert ">stated lower bound 20 " in figures.gantt(stated).layout.annotations[-1].text
    assert "Why it cannot be less than 20" in pages.report(proved)
    assert "Why it cannot be less" not in pages.report(stated)


def test_a_start_before_time_0_is_on_the_axis(cluster):
    first, *rest = cluster.pieces
    early = replace(cluster, pieces=(first._replace(start=-3.0), *rest))
    begin, end = figures.gantt(early).layout.xaxis.range
    assert begin < -3
    assert end > cluster.objective
