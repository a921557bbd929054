"""An instance with too many tasks for a row each: durations against demands, and each resource's load."""

import numpy as np

from rcsviz.analysis.chains import longest_chain_in
from rcsviz.analysis.clock import Clock
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import HOVER, Panel
from rcsviz.figures.base.style import BLUE, MUTED, ORANGE, aside, text
from rcsviz.model import Instance
from rcsviz.model.common import Supply

_MOST_LOADS = 6
_MOST_DOTS = 3_000


def draw_distributions(canvas: Canvas, instance: Instance) -> None:
    """A malleable task counts with its fewest processors."""
    modes = {name: min(times.items()) for name, times in zip(instance.names, instance.run_times, strict=True) if times}
    lengths = np.array([time for _, time in modes.values()], dtype=float)
    shares = {supply.name: _shares(supply, modes) for supply in instance.supplies if supply.capacity}
    loads = dict(sorted(((name, float(share @ lengths)) for name, share in shares.items()), key=lambda pair: -pair[1]))
    tightest = next(iter(loads), None)
    title = "Tasks" + aside(f"how long, and how much of {text(tightest, 24)}" if tightest else "how long")
    demands = 100 * shares[tightest] if tightest else np.zeros(len(lengths))
    _draw_tasks(canvas.panel(x=(0, 0.5), title=title), instance, list(modes), lengths, demands)
    needs = {text(name, 20): load for name, load in list(loads.items())[:_MOST_LOADS]}
    needs["longest task"] = max((min(times.values()) for times in instance.run_times if times), default=0)
    if instance.links:
        needs["longest chain"] = longest_chain_in(instance).length
    _draw_loads(canvas.panel(x=(0.64, 1), title="Load" + aside("the time that each alone needs")), instance, needs)


def _shares(supply: Supply, modes: dict[str, tuple[int, float]]) -> np.ndarray:
    return np.array([supply.held_by(name, range(width)) / supply.capacity for name, (width, _) in modes.items()])


def _draw_tasks(panel: Panel, instance: Instance, names: list[str], lengths: np.ndarray, demands: np.ndarray) -> None:
    """Tasks that would cover each other are one dot, which grows with their number."""
    digits = 60 if len(names) <= _MOST_DOTS else 25
    cells = np.round(
        [np.log10(lengths) * digits / max(1, np.ptp(np.log10(lengths))), demands * digits / (demands.max() or 1)]
    )
    _, firsts, counts = np.unique(cells.T, axis=0, return_index=True, return_counts=True)
    clock = Clock(instance, float(lengths.max()))
    about = [
        (
            names[first],
            f"{text(names[first])}{f' and {count - 1:,} like it' if count > 1 else ''}: {clock.length(lengths[first])}",
        )
        for first, count in zip(firsts, counts, strict=True)
    ]
    sizes = 4 + 12 * np.sqrt(counts / max(counts.max(), 8))
    panel.dots(
        lengths[firsts],
        demands[firsts],
        BLUE,
        size=sizes,
        opacity=0.6,
        name="tasks",
        customdata=about,
        hovertemplate=HOVER,
    )
    panel.titles(instance.titled("duration"))
    panel.x.update(type="log" if lengths.max() > 30 * lengths.min() else "linear", exponentformat="none")
    if panel.x["type"] == "log":
        panel.x["dtick"] = 1
    panel.y.update(ticksuffix="%", rangemode="tozero")


def _draw_loads(panel: Panel, instance: Instance, needs: dict[str, float]) -> None:
    most = max(needs.values())
    clock = Clock(instance, most)
    panel.bars(
        list(needs.values()),
        list(range(len(needs))),
        [ORANGE if need == most else MUTED for need in needs.values()],
        orientation="h",
        name="loads",
        text=[clock.length(float(f"{need:.3g}")) for need in needs.values()],
        textposition="outside",
        cliponaxis=False,
        hoverinfo="skip",
    )
    panel.y.update(tickvals=list(range(len(needs))), ticktext=list(needs), autorange="reversed", showgrid=False)
    panel.x.update(visible=False, range=[0, 1.35 * most])
