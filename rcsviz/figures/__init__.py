"""Plotly figures of instances and results. They need no Streamlit, so they work in a notebook."""

from rcsviz.figures.colour_classes import coloring
from rcsviz.figures.instances import instance
from rcsviz.figures.runs import compare, convergence
from rcsviz.figures.timelines import checked, gantt, profiles, schedule, side_by_side
from rcsviz.figures.what_if import prices, sweep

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
