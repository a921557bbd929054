import json

import pytest

import rcsviz
from rcsviz import ColoringInstance, ParallelInstance, Resource, ResourceInstance, Task, Vertex, figures
from rcsviz.figures.reports import pages
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run

MARKUP = "<b>x</b> $a$ %{x} </script>"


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
        for figure in drawn:
            shown = json.dumps(json.loads(figure.to_json()))
            for key in (MARKUP, f"vertex:{MARKUP}"):  # what a click reports is never displayed
                shown = shown.replace(f'["{key}", ', "")
            assert "&lt;b&gt;x" in shown
            assert "<b>x" not in shown
        assert MARKUP not in pages.report(run(instance, Settings(method="paper"), frames=[]))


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
