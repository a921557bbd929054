"""The error v, the threshold t and the tolerance ε, beside what the mix really is above the optimum."""

import math
from collections.abc import Sequence

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import BLUE, GREEN, INK, ORANGE, RED
from rcsviz.model.numbers import show
from rcsviz.model.recording import Frame
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson
from rcsviz.ui.lessons.runs import TASKS, recorded

_LOWEST = 0.013  # on the axis
_PHASES = ("One", "Several")


def _until_below(frames: Sequence[Frame], epsilon: float) -> Sequence[Frame]:
    first = next(place for place, frame in enumerate(frames) if frame.row.v <= epsilon)
    return frames[: first + 1]


def situation() -> Canvas:
    epsilon = LESSON.usual["epsilon"]
    return _picture(_until_below(recorded(TASKS.usual, epsilon).frames, epsilon), epsilon)


def build(epsilon: float, phases: str) -> Exhibit:
    result = recorded(TASKS.usual, epsilon, scaling=phases == "Several")
    frames = result.frames
    best = solve(result.instance).objective
    excess = [frame.trial / frame.row.lam / best - 1 for frame in frames]
    early = _until_below(frames, epsilon)
    canvas = _picture(frames, epsilon)
    panel = canvas.panels[0]
    _draw(panel, frames, [frame.row.t for frame in frames], "threshold t", RED, dash="dash", shape="hv")
    _draw(panel, frames, excess, "excess length", BLUE, width=3.5)
    panel.dots([early[-1].row.iteration], [excess[len(early) - 1]], INK, hoverinfo="skip")
    thresholds = list(dict.fromkeys(frame.row.t for frame in frames))
    facts = {
        "epsilon": epsilon,
        "t": thresholds[-1],
        "earlier": ", ".join(show(t, 2) for t in thresholds[:-1]),
        "offered": early[-1].offered,
        "current": early[-1].current,
        "early_v": early[-1].row.v,
        "early_excess": excess[len(early) - 1],
        "iterations": result.iterations,
        "excess": excess[-1],
    }
    return Exhibit(result.instance, canvas, facts, "caption" if len(thresholds) == 1 else "phases")


def _picture(frames: Sequence[Frame], epsilon: float) -> Canvas:
    canvas = Canvas(HEIGHT, showlegend=True)
    canvas.layout["legend"].update(x=0, xanchor="left", yanchor="bottom")
    panel = canvas.panel()
    _draw(panel, frames, [epsilon] * len(frames), "tolerance ε (asked for)", GREEN, dash="dot")
    _draw(panel, frames, [frame.row.v for frame in frames], "error v (measured)", ORANGE, width=1.8)
    asked = _until_below(frames, epsilon)[-1].row
    panel.dots([asked.iteration], [asked.v], INK, hoverinfo="skip", cliponaxis=False)
    panel.x.update(type="log", tickvals=[1, 3, 10, 30, 100, 300, 1000], title={"text": "iteration"})
    ticks = [0.02, 0.05, 0.1, 0.2, 0.3, 0.5, 1]
    panel.y.update(type="log", range=[math.log10(_LOWEST), 0.15], tickvals=ticks, tickformat=".0%")
    return canvas


def _draw(
    panel: Panel,
    frames: Sequence[Frame],
    values: Sequence[float],
    label: str,
    colour: str,
    *,
    dash: str = "solid",
    shape: str = "linear",
    width: float = 2.5,
) -> None:
    iterations = [frame.row.iteration for frame in frames]
    panel.line(
        iterations, values, colour, dash=dash, shape=shape, width=width, name=label, showlegend=True, hoverinfo="x+y"
    )


LESSON = Lesson(
    situation,
    build,
    [
        Control("epsilon", "Tolerance ε", (0.5, 0.3, 0.2, 0.1), 0.2),
        Control("phases", "Phases", _PHASES, "One", "By default, Solve starts with a high t and lowers it in phases."),
    ],
)
