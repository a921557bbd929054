import json
import math
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import rcsviz
from benchmarks.project_generator import random_project
from rcsviz import ColoringInstance, ParallelInstance, Resource, ResourceInstance, Task, Vertex, examples, figures
from rcsviz.analysis.replay import record
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.style import NEUTRAL
from rcsviz.figures.graphs.colour_classes import colour_classes
from rcsviz.figures.graphs.drawing import GraphDrawing
from rcsviz.figures.graphs.layout import positions
from rcsviz.figures.graphs.planar_layout import crosses
from rcsviz.figures.reports import pages
from rcsviz.figures.runs import convergence as runs
from rcsviz.figures.runs.step_through import frames
from rcsviz.model.trace import TraceRow
from rcsviz.solvers.settings import Settings

MARKUP = "<b>x</b> $a$ %{x} </script>"


def boxes(figure, name):
    """Each as (key, axis, left, length, middle, height, shade, opacity)."""
    return [
        (key, trace.yaxis, *values, trace.opacity)
        for trace in figure.select_traces({"name": name, "type": "bar"})
        for (key, _), *values in zip(
            trace.customdata, trace.base, trace.x, trace.y, trace.width, trace.marker.color, strict=True
        )
    ]


@pytest.fixture(scope="module")
def cluster():
    return rcsviz.solve(examples.sample("cluster"))


def test_the_gantt_chart_holds_the_pieces(cluster):
    drawn = sorted((key, left, left + length) for key, _, left, length, *_ in boxes(figures.gantt(cluster), "gantt"))
    assert drawn == [(p.task, p.start, pytest.approx(p.end)) for p in sorted(cluster.pieces)]


def test_profiles_hold_each_tasks_area_below_the_capacity(cluster):
    figure = figures.schedule(cluster)
    area = defaultdict(float)
    for key, axis, _, length, middle, height, *_ in boxes(figure, "profile"):
        area[key, axis] += length * height
        assert middle + height / 2 <= {"y2": 16, "y3": 64}[axis]
    tasks = cluster.instance.tasks
    assert area == pytest.approx(
        {(t.name, axis): t.duration * t.demand[r] for t in tasks for r, axis in (("CPU", "y2"), ("RAM", "y3"))}
    )
    assert [shape.y0 for shape in figure.layout.shapes if shape.name == "capacity"] == [16, 64]
    assert figure.layout.xaxis.matches == figure.layout.xaxis2.matches == "x3"


def test_a_task_keeps_its_colour_and_can_be_followed(cluster):
    figure = figures.schedule(cluster, highlight="Index")
    drawn = boxes(figure, "gantt") + boxes(figure, "profile")
    assert {box[0] for box in drawn if box[-1] == 1} == {"Index"}
    smaller = rcsviz.solve(replace(cluster.instance, tasks=cluster.instance.tasks[1:]))
    drawn += boxes(figures.side_by_side({"a": cluster, "b": smaller}), "gantt") + boxes(
        figures.instance(cluster.instance), "durations"
    )
    assert len({(box[0], box[-2]) for box in drawn}) == 10


def test_a_parallel_task_is_one_block():
    result = rcsviz.solve(examples.sample("rigid"))
    assert sorted(box[5] for box in boxes(figures.gantt(result), "gantt")) == sorted(
        len(p.machines) for p in result.pieces
    )


def test_dates_mark_the_task_that_sets_the_objective():
    result = rcsviz.solve(ResourceInstance([Task("a", 1, release=2, delivery=5), Task("b", 3)]))
    figure = figures.gantt(result)
    assert next(figure.select_traces({"name": "release"})).x == (2, 0)
    star = next(figure.select_traces({"name": "delivered last"}))
    assert (star.x, star.y) == ((8,), (figure.layout.yaxis.ticktext.index("a"),))


def test_many_pieces_take_few_traces():
    result = rcsviz.solve(ResourceInstance([Task(f"T{k}", 1 + k % 7) for k in range(5_000)], machines=9))
    figure = figures.schedule(result)
    assert len(figure.data) < 30
    assert len(next(figure.select_traces({"name": "gantt"})).x) == len(result.pieces)
    assert next(figure.select_traces({"name": "profile"})).y.max() == 9


def test_pies_are_sized_by_weight():
    result = rcsviz.solve(examples.sample("junction"))
    first = colour_classes(result)[0]
    lit = [t for t in figures.coloring(result, colour_class="A").select_traces({"name": "pies"}) if t.opacity == 1]
    outlines = np.split(lit[0].x + 1j * lit[0].y, np.flatnonzero(np.isnan(lit[0].x)) + 1)[:-1]
    angles = sorted(np.abs(np.angle((z[2:-2] - z[0]) / (z[1:-3] - z[0]))).sum() for z in outlines)
    assert angles == pytest.approx(
        sorted(math.tau * first.weight / v.weight for v in result.instance.vertices if v.name in first.members)
    )


def test_a_vertex_shows_its_classes():
    result = rcsviz.solve(examples.petersen())
    lit = {box[0] for box in boxes(figures.coloring(result, vertex="3"), "intervals") if box[-1] == 1}
    assert lit == {f"class:{own.letter}" for own in colour_classes(result) if "3" in own.members}


@pytest.mark.parametrize("seed", range(4))
def test_planar_graphs_are_drawn_without_crossings(seed):
    given = examples.planar(15 + 15 * seed, 0.6 + 0.1 * seed, seed=seed)
    graph = ColoringInstance([Vertex(name) for name in given.names], given.edges)
    assert crosses(np.random.default_rng(0).random((len(graph.names), 2)), graph.pairs, graph.pairs)
    assert not crosses(positions(graph), graph.pairs, graph.pairs)


def test_a_negative_error_survives_the_log_axis():
    trace = [TraceRow(k, 0, 2, 1, 0, -1.0, v, 0.1) for k, v in enumerate((0.5, 0.0, -0.2), 1)]
    figure = runs.trace_canvas(trace, ["error"], "makespan").figure()
    assert figure.layout.yaxis.type == "log"
    assert (figure.data[0].y > 0).all()
    assert list(figure.data[0].customdata) == [0.5, 0, -0.2]


def test_a_sweep_draws_a_line_only_where_the_optimum_is_known(cluster):
    def drawn(values):
        line, unsolved = figures.sweep(rcsviz.sweep(cluster.instance, {"CPU": values})).data[:2]
        return [np.reshape(trace.x, (-1, 1))[~np.isnan(trace.x)].ravel().tolist() for trace in (line, unsolved)]

    assert drawn([10, 20]) == [[], [10, 20, 20, 10, 10]]
    assert drawn([15, 16]) == [[15, 16, 16], []]  # all demands are whole
    assert drawn([15.5, 16.5])[0] == []
    assert drawn([90, 100]) == [[90, 100], []]  # equal at both ends


def test_sweeps_mark_unproved_points(cluster):
    table = rcsviz.sweep(cluster.instance, {"CPU": [8, 12, 16]})
    table.loc[1, "status"] = "stopped"
    figure = figures.sweep(table)
    assert list(next(figure.select_traces({"name": "not proved"})).x) == [12]
    heat = figures.sweep(rcsviz.sweep(cluster.instance, {"CPU": [12, 16], "RAM": [40, 50, 64]})).data[0]
    assert heat.z[2, 1] == pytest.approx(20.5)


def test_names_stay_text():
    tasks = [Task(MARKUP, 1, {MARKUP: 1}, 1), Task("b", 2, {MARKUP: 1})]
    for instance in (
        ResourceInstance(tasks, [Resource(MARKUP, 1)], name=MARKUP),
        ColoringInstance([Vertex(MARKUP), Vertex("b")], [(MARKUP, "b")]),
    ):
        result = rcsviz.solve(instance)
        drawn = [
            pages.main_figure(result).figure(),
            figures.instance(instance),
            figures.prices(result),
            figures.side_by_side({MARKUP: result}),
        ]
        texts = [
            json.dumps(json.loads(text))
            for text in (*(figure.to_json() for figure in drawn), frames(record(instance, Settings())))
        ]
        for text in texts:
            shown = text.replace(f'["{MARKUP}", ', "").replace(
                f'["vertex:{MARKUP}", ', ""
            )  # a click's key is never displayed
            assert "&lt;b&gt;x" in shown
            assert "<b>x" not in shown
        assert MARKUP not in pages.report(result)


@pytest.mark.parametrize(
    "instance",
    [
        ResourceInstance([], [Resource("r", 0)]),
        ParallelInstance([], 2),
        ColoringInstance([]),
        ColoringInstance([Vertex("a", 0)]),
    ],
)
def test_empty_instances_have_empty_figures(instance):
    result = rcsviz.solve(instance)
    for figure in (
        figures.instance(instance),
        pages.main_figure(result).figure(),
        figures.convergence(result),
        figures.prices(result),
        figures.side_by_side({"a": result}),
    ):
        assert not list(figure.select_traces({"type": "bar"}))


def test_a_shop_has_a_row_for_each_machine_and_a_colour_for_each_job():
    result = rcsviz.solve(examples.sample("job_shop"))
    figure, tasks = figures.schedule(result), {task.name: task for task in result.instance.tasks}
    bars, machines = figure.data[0], figure.layout.yaxis.ticktext
    drawn = [
        (tasks[name], round(y), colour)
        for (name, _), y, colour in zip(bars.customdata, bars.y, bars.marker.color, strict=True)
    ]
    assert all(list(task.demand) == [machines[row]] for task, row, _ in drawn)
    assert len({(task.group, colour) for task, _, colour in drawn}) == len({colour for *_, colour in drawn}) == 4


def test_a_large_project_shows_only_the_chosen_tasks_arrows():
    stop = rcsviz.Stop()
    stop.set()
    result = rcsviz.solve(random_project(120), stop=stop)

    def arrows(**chosen):
        traces = (own for own in figures.gantt(result, **chosen).data if own.name == "precedences")
        return sum(bool(size) for own in traces for size in own.marker.size)

    assert arrows() == 0
    assert arrows(highlight="T50") == sum("T50" in link for link in result.instance.precedences) > 0
    dots = figures.instance(result.instance).data[-1]
    across = {name: x for (name, _), x in zip(dots.customdata, dots.x, strict=True)}
    assert all(across[a] < across[b] for a, b in result.instance.precedences)


def test_rows_go_by_start_and_a_line_joins_a_tasks_pieces(cluster):
    figure = figures.gantt(cluster)
    starts = [min(p.start for p in cluster.pieces if p.task == name) for name in figure.layout.yaxis.ticktext]
    assert starts == sorted(starts)
    assert sorted(box[0] for box in boxes(figure, "joins")) == sorted(cluster.interrupted)


def test_a_task_keeps_its_level_when_one_beneath_it_ends():
    tasks = [Task("a", 1, {"R": 2}), Task("b", 3, {"R": 1}, release=0.5), Task("c", 1, {"R": 2}, release=2)]
    result = rcsviz.solve(ResourceInstance(tasks, [Resource("R", 3)]))
    assert sorted(box[0] for box in boxes(figures.profiles(result), "profile")) == ["a", "b", "c"]


def test_no_hue_stands_for_two_classes_and_pies_keep_apart():
    classes = colour_classes(rcsviz.solve(examples.mycielski(3)))
    hues = [own.shade for own in classes if own.shade != NEUTRAL]
    assert len(classes) > len(hues) == len(set(hues)) == NEUTRAL
    drawing = GraphDrawing(Canvas(400).panel(), examples.sample("masts"), aspect=1.5)
    assert pdist(drawing.points).min() >= 2 * drawing.radius


def test_only_what_moved_stands_out():
    before = rcsviz.solve(ResourceInstance([Task("a", 1), Task("b", 2)]))
    after = rcsviz.solve(ResourceInstance([Task("a", 1), Task("b", 3)]))
    figure = figures.side_by_side({"before": before, "after": after}, mark_moved=True)
    assert {box[0] for box in boxes(figure, "gantt") if box[-1] == 1} == {"b"}
