"""The Partition construction, and the gap in its optima."""

from functools import cache

from rcsviz.examples import partition
from rcsviz.figures.base.canvas import Box, Canvas
from rcsviz.figures.base.style import BLUE, INK, RED, text
from rcsviz.model import Result
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

FIRST_SIZES, LAST_SIZES = (3, 5, 6, 8, 9, 12, 14), range(4, 21)


@cache
def _solved(last: int) -> Result:
    return solve(partition([*FIRST_SIZES, last]))


def build(last: int) -> Exhibit:
    result, sizes = _solved(last), [*FIRST_SIZES, last]
    instance, jump = result.instance, 2 + 2 / len(sizes)
    canvas = Canvas(HEIGHT)
    gantt, values = (
        canvas.panel(x=(0, 0.44), title="A shortest schedule"),
        canvas.panel(x=(0.54, 1), title="Its length, for each last size"),
    )
    row = {name: k for k, name in enumerate(instance.names)}
    gantt.boxes(
        [
            Box(
                p.start,
                p.end,
                row[p.task] - 0.42,
                row[p.task] + 0.42,
                row[p.task],
                str(sizes[row[p.task]]),
                text(p.task),
            )
            for p in result.pieces
        ]
    )
    gantt.rows([f"size {size}" for size in sizes])
    gantt.rule(x=2, colour=INK)
    gantt.x.update(range=[0, 3.05], title={"text": "time"})
    ends = [LAST_SIZES[0] - 0.7, LAST_SIZES[-1] + 0.7]
    values.line(
        [*ends, *ends[::-1]],
        [2.005, 2.005, jump, jump],
        RED,
        width=0,
        fill="toself",
        fillcolor="rgba(224,72,77,0.14)",
        hoverinfo="skip",
    )
    values.note("no optimum lies in here", sum(ends) / 2, (2 + jump) / 2, font={"color": RED})
    values.dots(list(LAST_SIZES), [_solved(size).objective for size in LAST_SIZES], BLUE, hoverinfo="x+y")
    values.dots([last], [result.objective], INK, symbol="circle-open", size=22, hoverinfo="skip")
    values.x.update(range=ends, title={"text": "last size"})
    opening = {piece.task for piece in result.pieces if piece.start == 0}
    first, rest = (
        " + ".join(str(sizes[k]) for name, k in row.items() if (name in opening) == early) for early in (True, False)
    )
    facts = {"best": result.objective, "jump": jump, "first": first, "rest": rest}
    return Exhibit(instance, canvas.figure(), facts, "split" if result.objective < 2 + 1e-9 else "answer")


LESSON = Lesson([Control("The last size", LAST_SIZES, 11, "The others are 3, 5, 6, 8, 9, 12 and 14.")], build)
