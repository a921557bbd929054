"""A lag is drawn on its link, and never as a task."""

import pytest

from rcsviz import ResourceInstance, Task, figures
from rcsviz.model import Lag, Piece, Result
from tests.figures.reading import boxes, trace_named


@pytest.fixture(scope="module")
def slab():
    """Pour ends at 2 and dries until 5. Build runs from 5 to 6, and the milestone comes at 7.5."""
    tasks = [Task("Pour", 2), Task("Fence", 3), Task("Build", 1), Task("Open", 0)]
    lags = [Lag("Pour", "Build", lag=3), Lag("Build", "Open", lag=1.5)]
    instance = ResourceInstance(tasks, machines=1, precedences=[("Fence", "Build")], lags=lags, time_unit="d")
    pieces = (Piece("Pour", 0, 2, (0,)), Piece("Fence", 2, 5, (0,)), Piece("Build", 5, 6, (0,)))
    return Result(instance=instance, method="list", status="approximate", objective=7.5, lower_bound=0, pieces=pieces)


def lag_labels(figure):
    return {note.text: note for note in figure.layout.annotations if note.name == "lag"}


def test_the_wait_runs_from_the_end_of_the_first_task_and_is_labelled(slab):
    figure = figures.gantt(slab, by="task")
    rows = figure.layout.yaxis.ticktext
    waits = trace_named(figure, "lags")
    assert waits.x == pytest.approx((2, 5, None, 6, 7.5, None))
    assert [rows[row] for row in waits.y[::3]] == ["Pour", "Build"]
    assert {words: note.x for words, note in lag_labels(figure).items()} == pytest.approx({"+3 d": 3.5, "+1.5 d": 6.75})
    assert lag_labels(figure)["+3 d"].hovertext == "Build waits 3 d after Pour"
    assert trace_named(figure, "milestones").x == pytest.approx((7.5,))
    assert sorted(rows) == ["Build", "Fence", "Open", "Pour"]


def test_on_one_machine_the_wait_passes_beside_the_bars(slab):
    figure = figures.gantt(slab, by="machine")
    level = trace_named(figure, "lags").y[0]
    assert all(abs(level - box.middle) > box.height / 2 for box in boxes(figure, "gantt"))


def test_the_network_labels_the_arrow_and_counts_the_lags_in_its_chain(slab):
    figure = figures.instance(slab.instance)
    across = {box.key: box.left + box.length / 2 for box in boxes(figure, "network")}
    labels = lag_labels(figure)
    assert sorted(across) == ["Build", "Fence", "Open", "Pour"]
    assert across["Pour"] < labels["+3 d"].x < across["Build"] < labels["+1.5 d"].x < across["Open"]
    assert "the longest chain, 7.5 d" in figure.layout.annotations[0].text
    assert "waits for Fence, Pour +3 d" in dict(trace_named(figure, "network").customdata)["Build"]


def test_a_network_without_room_for_labels_marks_its_lags_by_colour():
    tasks = [Task(f"T{number}", 1) for number in range(30)]
    precedences = [(f"T{number}", f"T{number + 1}") for number in range(1, 29)]
    figure = figures.instance(ResourceInstance(tasks, precedences=precedences, lags=[Lag("T0", "T1", lag=2)]))
    assert trace_named(figure, "lags").x == (0, 1, None)
    assert not lag_labels(figure)
