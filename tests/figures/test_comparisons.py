import numpy as np
import pytest

import rcsviz
from rcsviz import ResourceInstance, Task, examples, figures
from tests.figures.reading import boxes, bright_keys, trace_named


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
    assert list(trace_named(figure, "not proved").x) == [12]
    heat = figures.sweep(rcsviz.sweep(cluster.instance, {"CPU": [12, 16], "RAM": [40, 50, 64]})).data[0]
    assert heat.z[2, 1] == pytest.approx(20.5)


def test_only_what_moved_stands_out():
    before = rcsviz.solve(ResourceInstance([Task("a", 1), Task("b", 2)]))
    after = rcsviz.solve(ResourceInstance([Task("a", 1), Task("b", 3)]))
    figure = figures.side_by_side({"before": before, "after": after}, mark_moved=True)
    assert bright_keys(boxes(figure, "gantt")) == {"b"}


def test_prices_promise_a_saving_only_where_they_cap_it(cluster):
    project = rcsviz.solve(examples.sample("studio"))
    assert "most that the makespan falls" in figures.prices(cluster).layout.xaxis.title.text
    assert "not what shortening saves" in figures.prices(project).layout.xaxis.title.text
