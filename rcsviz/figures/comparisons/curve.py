"""The length against the budget of preemptions."""

from collections.abc import Sequence

from rcsviz.figures.base.panel import HOVER, Panel
from rcsviz.figures.base.style import BLUE, GREEN, INK, ORANGE
from rcsviz.model import Result
from rcsviz.model.numbers import plural, show


def draw_curve(panel: Panel, points: Sequence[Result], chosen: int | None = None) -> None:
    """The points go by their budgets, and a click on one reports that. The chosen budget gets a ring."""
    instance = points[-1].instance
    budgets = [_budget(point) for point in points]
    proved = [point for point in points if point.status == "optimal"]
    unproved = [point for point in points if point.status != "optimal"]
    panel.line(budgets, [point.objective for point in points], BLUE, shape="hv", hoverinfo="skip", name="curve")
    if unproved:
        # A bound also holds for every smaller budget.
        bounds = [max(point.lower_bound for point in points[first:]) for first in range(len(points))]
        panel.line(
            budgets,
            bounds,
            GREEN,
            dash="dash",
            shape="vh",
            width=1.5,
            name="lower bound",
            showlegend=True,
            hoverinfo="skip",
        )
    for shown, name, colour, symbol in (
        (proved, "proved shortest", BLUE, "circle"),
        (unproved, "shortest found", ORANGE, "diamond"),
    ):
        panel.dots(
            [_budget(point) for point in shown],
            [point.objective for point in shown],
            colour,
            symbol=symbol,
            size=12,
            name=name,
            showlegend=bool(shown),
            cliponaxis=False,
            customdata=[(str(_budget(point)), _hover(point, points[-1].objective)) for point in shown],
            hovertemplate=HOVER,
        )
    ringed = [point.objective for point in points if point.max_preemptions == chosen]
    panel.dots([chosen], ringed, INK, symbol="circle-open", size=22, hoverinfo="skip", cliponaxis=False)
    ends = [points[0], points[-1]] if len(points) > 1 else points
    for point in ends:
        panel.note(f"<b>{show(point.objective, 5)}</b>", _budget(point), point.objective, xshift=16, yshift=18)
    span = max(budgets[-1], 1)
    panel.x.update(range=[-0.07 * span, 1.15 * span], dtick=1 if span <= 12 else None)
    panel.titles("preemptions allowed", instance.titled(instance.objective_name))
    panel.layout["showlegend"] = True
    panel.layout["legend"].update(orientation="v", y=0.86)


def _budget(point: Result) -> int:
    return point.max_preemptions or 0


def _hover(point: Result, shortest: float) -> str:
    excess = point.objective / shortest - 1 if shortest else 0
    length = point.instance.with_unit(point.objective)
    return f"at most {plural(_budget(point), 'preemption')}: {length} (+{excess:.2%})"
