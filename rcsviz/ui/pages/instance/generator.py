"""Seeded random instances, graph families and the Partition construction."""

import re
from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from rcsviz import examples
from rcsviz.formats.text import plain_count
from rcsviz.model import InputError, Instance, limits
from rcsviz.model.parallel import TOPOLOGIES
from rcsviz.ui import words
from rcsviz.ui.session import Session

Recipe = Callable[[], Instance]
LAW_NAMES = {"amdahl": "Amdahl", "power": "Power law", "linear": "Linear"}


def show(state: Session) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        kind = st.selectbox("What", list(_RECIPES), key="generator-kind", persist_state="session", width=210)
        recipe = _RECIPES[kind]()
        pressed = st.button("Generate", type="primary", icon=":material/casino:")
    if pressed:
        try:
            state.load(recipe())
        except InputError as error:
            words.error(str(error))


def _whole(label: str, low: int, high: int, usual: int, about: str | None = None) -> int:
    return st.number_input(
        label,
        low,
        high,
        usual,
        help=about,
        key=f"generate-{label}-{low}-{high}-{usual}",
        persist_state="session",
        width=135,
    )


def _seed() -> int:
    return _whole("Seed", 0, 10**9, 1, "The same seed gives the same instance.")


def _resource_tasks() -> Recipe:
    tasks = _whole("Tasks", 1, limits.TASKS, 20)
    resources = _whole("Resources", 0, 100, 2)
    machines = _whole("Machines", 0, limits.PROCESSORS, 0, "0 for as many as needed.")
    low, high = st.slider("Demands, % of capacity", 1, 100, (10, 60), width=190)
    dates = st.checkbox("Release and delivery times")
    return partial(
        examples.random_tasks,
        tasks,
        resources,
        demands=(low / 100, high / 100),
        machines=machines or None,
        dates=dates,
        seed=_seed(),
    )


def _parallel_tasks() -> Recipe:
    tasks = _whole("Tasks", 1, limits.TASKS, 8)
    processors = _whole("Processors", 1, 4096, 16)
    law = st.selectbox("Speed-up", ["rigid", *LAW_NAMES], 1, lambda name: LAW_NAMES.get(name, "None: rigid"), width=150)
    topology = st.selectbox("Network", TOPOLOGIES, width=150)
    return partial(
        examples.random_parallel,
        tasks,
        processors,
        law=None if law == "rigid" else law,
        topology=topology,
        seed=_seed(),
    )


def _weights_and_seed() -> dict[str, Any]:
    return {"heaviest": _whole("Heaviest weight", 1, 1000, 1), "seed": _seed()}


def _density(usual: float) -> float:
    return st.slider("Share of possible edges", 0.0, 1.0, usual, 0.01, width=200)


def _partition() -> Recipe:
    text = st.text_input(
        "Sizes",
        "3, 5, 6, 8, 9, 13",
        help="An even number of whole sizes. Can they be split into two halves of equal count and sum?",
        width=320,
    )
    return lambda: examples.partition([plain_count(token, "Sizes") for token in re.split(r"[\s,;]+", text) if token])


_RECIPES: dict[str, Callable[[], Recipe]] = {
    "Tasks with resources": _resource_tasks,
    "Parallel tasks": _parallel_tasks,
    "Cycle": lambda: partial(examples.cycle, _whole("Vertices", 3, limits.TASKS, 7)),
    "Petersen graph": lambda: examples.petersen,
    "Kneser graph": lambda: partial(
        examples.kneser, _whole("Things, n", 2, 100, 6), _whole("Subset size, k", 1, 50, 2)
    ),
    "Mycielski graph": lambda: partial(examples.mycielski, _whole("Steps from C5", 0, 8, 2)),
    "Queens graph": lambda: partial(examples.queens, _whole("Rows", 1, 26, 6)),
    "Random graph": lambda: partial(
        examples.random_graph, _whole("Vertices", 1, limits.TASKS, 20), _density(0.25), **_weights_and_seed()
    ),
    "Planar graph": lambda: partial(
        examples.planar, _whole("Vertices", 4, limits.TASKS, 30), _density(0.8), **_weights_and_seed()
    ),
    "Unit disks": lambda: partial(examples.disks, _whole("Disks", 1, limits.TASKS, 40), **_weights_and_seed()),
    "Disks of any radii": lambda: partial(
        examples.disks, _whole("Disks", 1, limits.TASKS, 40), (0.2, 1.0), **_weights_and_seed()
    ),
    "Partition construction": _partition,
}
