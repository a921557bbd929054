"""What stays the same in the player during a run: its headings, the capacities and the graph."""

from collections.abc import Sequence

import numpy as np

from rcsviz.figures.base.panel import Spec
from rcsviz.figures.base.style import NEUTRAL, shade, shades
from rcsviz.figures.graphs.layout import mark_radius, positions
from rcsviz.figures.player.showing import Showing
from rcsviz.model import ColoringInstance, Instance
from rcsviz.model.common import Supply
from rcsviz.model.numbers import plural, show
from rcsviz.model.recording import MOST_IN_FULL, MOST_OUTLINED

MOST_ROWS = 24  # more tasks are shown as a distribution
DEAREST_FEW = 5
_MOST_TANKS = 10
_MOST_NEEDS = 3  # supplies that share the column; of more, each task names those that it takes
_MOST_EDGES = 6_000
_STRETCH = 1.6  # the graph's panel is wider than high


class Stage:
    def __init__(self, showing: Showing) -> None:
        self._showing = showing
        self.instance = showing.solved
        self.in_rows = len(self.instance.names) <= MOST_ROWS
        self._is_outlined = len(self.instance.names) <= MOST_OUTLINED
        self.supplies = _tightest(self.instance)[:_MOST_TANKS]
        self.graph = _drawable_graph(self.instance)
        self._shades = shades(showing.instance)
        # Each task takes one machine, which says nothing.
        self._needed = [supply for supply in self.supplies if supply.demands is not None or self.instance.has_widths]

    def described(self) -> Spec:
        return {
            "panels": list(self._showing.panels),
            "headings": self._headings(),
            "supplies": [
                {"name": supply.name, "capacity": supply.capacity, "unit": supply.unit} for supply in self.supplies
            ],
            "graph": _drawing(self.graph) if self.graph else None,
            "outlineRows": len(self.instance.names) if self._is_outlined else 0,
            "longestName": max(map(len, self.instance.names), default=0),
            "inRows": self.in_rows,
            "rows": len(self.instance.names) if self.in_rows else DEAREST_FEW,
        }

    def task(self, number: int) -> Spec:
        name = self.instance.names[number]
        return {"name": name, "colour": shade(self._shades.get(name, NEUTRAL)), "needs": self._needs(number)}

    def _needs(self, number: int) -> str:
        if self.instance.has_widths:
            widths = sorted(self.instance.run_times[number]) or [0]
            return str(widths[0]) if len(widths) == 1 else f"{widths[0]} to {widths[-1]}"
        amounts = {supply.name: supply.held_by(self.instance.names[number], None) for supply in self._needed}
        if len(amounts) <= _MOST_NEEDS:
            return " | ".join(map(show, amounts.values()))
        return ", ".join(
            name if amount == 1 else f"{name} {show(amount)}" for name, amount in amounts.items() if amount
        )

    def _headings(self) -> dict[str, tuple[str, str]]:
        """In the order of the step, which their numbers tell."""
        panels, terms = self._showing.panels, self.instance.terms
        is_improve = self._showing.method == "paper"
        allowed = "with no edge inside" if self.instance.conflicts is not None else "that fits"
        if self.instance.links:
            allowed = "that fits, no two linked"
        work = "work" if self.instance.is_timed else "weight"
        steps = {}
        if is_improve and "coverage" in panels:
            steps["coverage"] = (
                "Coverage f",
                f"the share of its {work} done within r",
            )
        if "prices" in panels:
            steps["price"] = (
                "Price p",
                "dearer near θ; ▲ rose, ▼ fell" if is_improve else f"for the whole {terms.item}",
            )
        if "choice" in panels:
            steps["choice"] = (
                "The choice" if is_improve else "New set (a column)",
                f"seeks the best-paid set {allowed}",
            )
        if "outline" in panels:
            steps["outline"] = self._outline_heading()
        is_numbered = is_improve and "price" in steps and len(steps) > 1
        headings = {}
        for number, (name, (title, explanation)) in enumerate(steps.items(), 1):
            headings[name] = (f"{number}. {title}" if is_numbered else title, explanation)
        headings["ledger"] = ("How the run ends", "the optimum lies between answer and bound")
        headings["answer"] = (f"The {terms.answer}", self._outline_hint())
        everyone = f"All {plural(len(self.instance.names), terms.item, terms.items)}"
        headings["spread"] = (f"{everyone} by their price", f"the highest first; below, the dearest {DEAREST_FEW}")
        if is_improve:
            hint = f"the worst first, against the dashed θ; below, the worst {DEAREST_FEW}"
            headings["spread"] = (f"{everyone} by their coverage", hint)
        if "choice" in panels and "prices" in panels:
            rate = "duration" if self.instance.is_timed else "weight"
            length = "stretch" if self.instance.has_dates else "r"
            headings["pay"] = ("Pay", f"p × {length} ÷ {rate}" if is_improve else f"p ÷ {rate}")
            if self._needed:
                names = [supply.name for supply in self._needed] if len(self._needed) <= _MOST_NEEDS else []
                headings["needs"] = ("Needs", " | ".join(names))
        return headings

    def _outline_heading(self) -> tuple[str, str]:
        if self._showing.method != "paper":
            return f"The {self.instance.terms.answer} so far", self._outline_hint()
        if "prices" not in self._showing.panels:  # then no step is shown either
            return "The mix", self._outline_hint()
        framed = "a column for each set; the choice is framed"
        return "The mix after it", framed if self._is_outlined else self._outline_hint()

    def _outline_hint(self) -> str:
        terms = self.instance.terms
        if self._is_outlined:
            return f"a row for each {terms.item}, a column for each set"
        return f"how many {terms.items} each set holds"


def _tightest(instance: Instance) -> Sequence[Supply]:
    """All supplies in their order; or, if there are too many to show, the most used first."""
    if len(instance.supplies) <= _MOST_TANKS:
        return instance.supplies
    durations = {
        name: min(times.values(), default=0) for name, times in zip(instance.names, instance.run_times, strict=True)
    }

    def use(supply: Supply) -> float:
        demands = supply.demands if supply.demands is not None else dict.fromkeys(durations, 1)
        return sum(durations[name] * demand for name, demand in demands.items()) / (supply.capacity or 1)

    return sorted(instance.supplies, key=use, reverse=True)


def _drawable_graph(instance: Instance) -> ColoringInstance | None:
    if isinstance(instance, ColoringInstance) and 0 < len(instance.names) <= MOST_IN_FULL:
        return instance
    return None


def _drawing(graph: ColoringInstance) -> Spec:
    points = positions(graph) * (_STRETCH, -1)  # the screen's y points down
    points = points - points.min(axis=0)
    side = float(points.max()) or 1.0
    edges = graph.pairs if len(graph.pairs) <= _MOST_EDGES else graph.pairs[:0]  # they would be one grey patch
    return {
        "points": np.round(points / side, 4).tolist(),
        "edges": edges.tolist(),
        "radius": min(mark_radius(points) / side, 0.045),
    }
