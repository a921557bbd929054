"""Plotly figures of instances and results. They need no Streamlit, so they work in a notebook."""

from rcsviz.figures.comparisons.price_ranking import prices
from rcsviz.figures.comparisons.schedules import side_by_side
from rcsviz.figures.comparisons.sweeps import sweep
from rcsviz.figures.graphs.colouring import coloring
from rcsviz.figures.instances.overview import instance
from rcsviz.figures.runs.convergence import compare, convergence
from rcsviz.figures.schedules.timelines import checked, gantt, profiles, schedule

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
