"""The Partition construction, and the gap in its optima."""

from functools import cache

from rcsviz.examples import partition
from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import BLUE, INK, RED, text
from rcsviz.model import Result
from rcsviz.model.tolerances import SAME
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

FIRST_SIZES = (3, 5, 6, 8, 9, 12, 14)
LAST_SIZES = range(4, 21)


@cache
def _solved(last: int) -> Result:
    return solve(partition([*FIRST_SIZES, last]))


def build(last: int) -> Exhibit:
    result = _solved(last)
    sizes = dict(zip(result.instance.names, [*FIRST_SIZES, last], strict=True))
    jump = 2 + 2 / len(sizes)
    canvas = Canvas(HEIGHT)
    _draw_schedule(canvas.panel(x=(0, 0.44), title="A shortest schedule"), result, sizes)
    _draw_optima(canvas.panel(x=(0.54, 1), title="Its length, for each last size"), last, jump)
    opening = {piece.task for piece in result.pieces if piece.start == 0}
    facts = {
        "best": result.objective,
        "jump": jump,
        "first": " + ".join(str(size) for name, size in sizes.items() if name in opening),
        "rest": " + ".join(str(size) for name, size in sizes.items() if name not in opening),
    }
    return Exhibit(result.instance, canvas.figure(), facts, "split" if result.objective <= 2 * SAME else "answer")


def _draw_schedule(panel: Panel, result: Result, sizes: dict[str, int]) -> None:
    boxes = []
    for task, start, end, _ in result.pieces:
        row = result.instance.names.index(task)
        boxes.append(Box(start, end, row - 0.42, row + 0.42, row, str(sizes[task]), text(task)))
    draw_boxes(panel, boxes)
    panel.rows([f"size {size}" for size in sizes.values()])
    panel.rule(x=2, colour=INK)
    panel.x.update(range=[0, 3.05], title={"text": "time"})


def _draw_optima(panel: Panel, last: int, jump: float) -> None:
    left, right = LAST_SIZES[0] - 0.7, LAST_SIZES[-1] + 0.7
    panel.line(
        [left, right, right, left],
        [2.005, 2.005, jump, jump],
        RED,
        width=0,
        fill="toself",
        fillcolor="rgba(224,72,77,0.14)",
        hoverinfo="skip",
    )
    panel.note("no optimum lies in here", (left + right) / 2, (2 + jump) / 2, font={"color": RED})
    panel.dots(list(LAST_SIZES), [_solved(size).objective for size in LAST_SIZES], BLUE, hoverinfo="x+y")
    panel.dots([last], [_solved(last).objective], INK, symbol="circle-open", size=22, hoverinfo="skip")
    panel.x.update(range=[left, right], title={"text": "last size"})


LESSON = Lesson([Control("The last size", LAST_SIZES, 11, "The others are 3, 5, 6, 8, 9, 12 and 14.")], build)
