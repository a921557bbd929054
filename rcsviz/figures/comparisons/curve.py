"""The length against the budget of preemptions."""

from collections.abc import Sequence

from rcsviz.figures.base.canvas import Panel
from rcsviz.figures.base.style import BLUE, GREEN, INK, ORANGE
from rcsviz.model import Result
from rcsviz.model.numbers import plural, show


def draw_curve(panel: Panel, points: Sequence[Result], chosen: int | None = None) -> None:
    """A click on a point reports its budget."""
    instance, shortest = points[-1].instance, points[-1].objective
    budgets = [own.max_preemptions or 0 for own in points]
    panel.line(budgets, [own.objective for own in points], BLUE, shape="hv", hoverinfo="skip", name="curve")
    if any(own.status != "optimal" for own in points):
        bounds = [max(own.lower_bound for own in points[k:]) for k in range(len(points))]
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
    for is_proved, name, symbol in ((True, "proved shortest", "circle"), (False, "shortest found", "diamond")):
        shown = [own for own in points if (own.status == "optimal") == is_proved]
        hovers = [
            f"at most {plural(own.max_preemptions or 0, 'preemption')}: {instance.with_unit(own.objective)}"
            f" (+{own.objective / (shortest or 1) - bool(shortest):.2%})"
            for own in shown
        ]
        panel.dots(
            [own.max_preemptions for own in shown],
            [own.objective for own in shown],
            BLUE if is_proved else ORANGE,
            symbol=symbol,
            size=12,
            name=name,
            showlegend=bool(shown),
            cliponaxis=False,
            customdata=[(str(own.max_preemptions), hover) for own, hover in zip(shown, hovers, strict=True)],
            hovertemplate="%{customdata[1]}<extra></extra>",
        )
    ringed = [own.objective for own in points if own.max_preemptions == chosen]
    panel.dots([chosen], ringed, INK, symbol="circle-open", size=22, hoverinfo="skip", cliponaxis=False)
    for own in points[:: max(1, len(points) - 1)]:
        panel.note(f"<b>{show(own.objective, 5)}</b>", own.max_preemptions or 0, own.objective, xshift=16, yshift=18)
    span = max(budgets[-1], 1)
    panel.x.update(range=[-0.07 * span, 1.15 * span], dtick=1 if span <= 12 else None)
    panel.titles("preemptions allowed", instance.titled(instance.objective_name))
    panel.canvas.layout["showlegend"] = True
    panel.canvas.layout["legend"].update(orientation="v", y=0.86)
