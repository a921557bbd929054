"""Three ways to score a mix, as one task's coverage grows."""

import numpy as np

from rcsviz.compiled.arrays import Floats
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel, Spec
from rcsviz.figures.base.style import BLUE, INK, MUTED, PAPER, RED, aside, shade
from rcsviz.solvers.paper.potential import evaluate
from rcsviz.ui.lessons.instances import four_tasks
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

OTHERS = (56, 59, 68)  # the coverage of B, C and D, in per cent
_RANGE = np.linspace(46, 72, 261)  # of A's
_NAMES = "ABCD"


def _coverage(of_a: float) -> Floats:
    return np.array([per_cent / 100 for per_cent in (of_a, *OTHERS)])


def situation() -> Canvas:
    canvas = Canvas(HEIGHT)
    _draw_simple_scores(_scores_panel(canvas, 1))
    return canvas


def build(a: int, t: float) -> Exhibit:
    canvas = Canvas(HEIGHT)
    scores = _scores_panel(canvas, 0.58)
    _draw_simple_scores(scores)
    potentials = np.array([evaluate(_coverage(of_a), t)[1] for of_a in _RANGE])
    gains = _draw_score(scores, potentials, "<b>potential φ</b>", BLUE, "solid")
    scores.dots([a], [np.interp(a, _RANGE, gains)], INK, hoverinfo="skip")
    theta, _, prices = evaluate(_coverage(a), t)
    leads = 100 * (_coverage(a) - theta)
    _draw_logarithm(canvas.panel(x=(0.67, 1), title="ln (f − θ)" + aside("steepest for the worst")), leads)
    facts = {"a": a, "b": OTHERS[0], "price": prices[0], "price_of_d": prices[3], "times": leads[3] / leads[0]}
    return Exhibit(four_tasks(), canvas, facts)


def _scores_panel(canvas: Canvas, width: float) -> Panel:
    panel = canvas.panel(x=(0, width), title="How each score grows" + aside("as A is covered better"))
    for name, coverage in zip(_NAMES[1:], OTHERS, strict=True):
        panel.rule(x=coverage, colour=shade(_NAMES.index(name)), dash="dot")
        panel.note(name, coverage, 0, inside="y", yanchor="bottom", xanchor="left")
    panel.x.update(range=[_RANGE[0], _RANGE[-1]], ticksuffix="%", showgrid=False, title={"text": "coverage of A"})
    panel.y.update(range=[0, 0.225], showticklabels=False, showgrid=False)
    return panel


def _draw_simple_scores(panel: Panel) -> None:
    """By their logarithms, which is the potential's scale."""
    coverages = np.array([_coverage(of_a) for of_a in _RANGE])
    _draw_score(panel, np.log(coverages.mean(axis=1)), "average: all tasks count alike", MUTED, "dashdot")
    _draw_score(panel, np.log(coverages.min(axis=1)), "least, λ: only the worst counts", RED, "dash")


def _draw_score(panel: Panel, scores: Floats, label: str, colour: str, dash: str) -> Floats:
    gains: Floats = scores - scores[0]
    panel.line(_RANGE, gains, colour, dash=dash, width=3, hoverinfo="skip")
    style: Spec = {"xanchor": "right", "yanchor": "bottom", "bgcolor": PAPER, "yshift": 3}
    panel.note(label, _RANGE[-1], gains[-1], font={"color": colour, "size": 15}, **style)
    return gains


def _draw_logarithm(panel: Panel, leads: Floats) -> None:
    """With each task's tangent."""
    curve = np.geomspace(leads.min() / 3, 1.2 * leads.max(), 80)
    panel.line(curve, np.log(curve), MUTED, width=1.5, hoverinfo="skip")
    for number, (name, lead) in enumerate(zip(_NAMES, leads, strict=True)):
        along = np.array([-1, 1]) * min(lead / 2, leads.max() / 12)
        panel.line(lead + along, np.log(lead) + along / lead, shade(number), width=5, hoverinfo="skip")
        panel.dots([lead], [np.log(lead)], INK, size=6, hoverinfo="skip")
        panel.note(f"<b>{name}</b>", lead, np.log(lead), xshift=12, yshift=-12)
    panel.x.update(rangemode="tozero", title={"text": "lead over θ, in points"})
    panel.y.update(showticklabels=False, showgrid=False)


LESSON = Lesson(
    situation,
    build,
    [
        Control("a", "Coverage of A, in %", range(46, 73), 51),
        Control("t", "The small number t", (0.2, 0.1, 0.05, 0.01), 0.1, "The smaller it is, the more φ is like λ."),
    ],
)
