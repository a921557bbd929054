"""Samples, seeded generators, graph families and the paper's two reductions."""

from rcsviz.examples.catalog import sample, sample_names
from rcsviz.examples.graphs import cycle, disks, kneser, mycielski, petersen, planar, queens, random_graph
from rcsviz.examples.reductions import graph_as_schedule, partition
from rcsviz.examples.tasks import random_parallel, random_tasks, speed_up

__all__ = [
    "cycle",
    "disks",
    "graph_as_schedule",
    "kneser",
    "mycielski",
    "partition",
    "petersen",
    "planar",
    "queens",
    "random_graph",
    "random_parallel",
    "random_tasks",
    "sample",
    "sample_names",
    "speed_up",
]
