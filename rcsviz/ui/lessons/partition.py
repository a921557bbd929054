"""The Partition construction, and the gap in its optima."""

from dataclasses import replace
from functools import cache

from rcsviz.examples import partition
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import BLUE, INK, RED, aside, shades
from rcsviz.figures.schedules.paint import Paint
from rcsviz.figures.schedules.usage_profile import draw_profile
from rcsviz.model import Result
from rcsviz.model.tolerances import SAME
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

FIRST_SIZES = (3, 5, 6, 8, 9, 12, 14)
LAST_SIZES = range(4, 21)
_SPLITS = 11  # a last size with which there is a split


@cache
def _solved(last: int) -> Result:
    instance = partition([*FIRST_SIZES, last])
    # The tasks go by their sizes, which is all that fits on a narrow box. A prime tells an equal size apart.
    names = [*map(str, FIRST_SIZES), f"{last}′" if last in FIRST_SIZES else str(last)]
    tasks = [replace(task, name=name) for task, name in zip(instance.tasks, names, strict=True)]
    return solve(replace(instance, tasks=tasks))


def _sizes(last: int) -> dict[str, int]:
    return dict(zip(_solved(last).instance.names, [*FIRST_SIZES, last], strict=True))


def _halves(last: int) -> list[str]:
    """The sizes that run first, and the others, as sums."""
    opening = {piece.task for piece in _solved(last).pieces if piece.start == 0}
    first = [str(size) for name, size in _sizes(last).items() if name in opening]
    rest = [str(size) for name, size in _sizes(last).items() if name not in opening]
    return [" + ".join(first), " + ".join(rest)]


def situation() -> Canvas:
    canvas = Canvas(HEIGHT)
    _draw_schedule(canvas, _SPLITS, width=1)
    return canvas


def build(last: int) -> Exhibit:
    result = _solved(last)
    sizes = _sizes(last)
    jump = len(sizes) / (len(sizes) / 2 - 1)
    canvas = Canvas(HEIGHT)
    _draw_schedule(canvas, last, width=0.5)
    _draw_optima(canvas.panel(x=(0.6, 1), title="The makespan, for each size"), last, jump)
    facts = {
        "best": result.objective,
        "jump": jump,
        "halves": " = ".join(_halves(last)),
        "shown_halves": " = ".join(_halves(_SPLITS)),
        "shown_last": _SPLITS,
        "last": last,
        "total": sum(sizes.values()),
        "nearly": 2 * sum(sizes.values()) / (sum(sizes.values()) - 1),
    }
    return Exhibit(result.instance, canvas, facts, "split" if result.objective <= 2 * SAME else "caption")


def _draw_schedule(canvas: Canvas, last: int, width: float) -> None:
    result = _solved(last)
    largest = max(*FIRST_SIZES, last)
    titles = ["First resource" + aside("a task needs its size"), "Second" + aside(f"it needs {largest} minus its size")]
    for supply, title, place in zip(result.instance.supplies, titles, ((0.5, 1), (0, 0.38)), strict=True):
        panel = canvas.panel((0, width), place, title)
        draw_profile(panel, result, supply, Paint(shades(result.instance)))
        panel.rule(x=2, colour=INK)
        panel.y.update(title={"text": "in use"})
        panel.x.update(range=[0, 1.02 * result.objective], dtick=0.5, showticklabels=False)
    panel.x.update(showticklabels=True, title={"text": "time"})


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
    panel.x.update(range=[left, right], title={"text": "the size that changes"})


LESSON = Lesson(situation, build, [Control("last", "The size that changes", LAST_SIZES, _SPLITS - 1)])
