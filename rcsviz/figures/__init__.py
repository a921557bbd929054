"""Plotly figures of instances and results. They need no Streamlit, so they work in a notebook."""

from rcsviz.figures.comparisons.what_if import prices, sweep
from rcsviz.figures.graphs.colour_classes import coloring
from rcsviz.figures.instances.overview import instance
from rcsviz.figures.runs.convergence import compare, convergence
from rcsviz.figures.schedules.timelines import checked, gantt, profiles, schedule, side_by_side

__all__ = [
    "checked",
    "coloring",
    "compare",
    "convergence",
    "gantt",
    "instance",
    "prices",
    "profiles",
    "schedule",
    "side_by_side",
    "sweep",
]
