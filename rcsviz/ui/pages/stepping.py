"""Step through Improve, for a lesson's instance or the visitor's."""

from dataclasses import replace
from functools import partial

import streamlit as st

from rcsviz.analysis.replay import record
from rcsviz.examples import sample
from rcsviz.figures.reports.pages import step_through_page
from rcsviz.figures.runs.step_through import MOST_TASKS, frames
from rcsviz.model import Instance
from rcsviz.solvers.settings import Settings
from rcsviz.ui import parts, words
from rcsviz.ui.chart import player
from rcsviz.ui.jobs import awaited
from rcsviz.ui.lessons.instances import four_tasks, two_tasks
from rcsviz.ui.lessons.texts import sections
from rcsviz.ui.pages.solve_settings import STEPS, usable
from rcsviz.ui.session import QUICK_SECONDS, Session, capped


def show(state: Session) -> None:
    instances: dict[str, tuple[str, Instance]] = {
        "yours": ("Your instance", state.instance),
        "four": ("Four tasks", four_tasks()),
        "two": ("Two tasks: the geometry", two_tasks()),
        "graph": ("A graph", sample("groetzsch")),
    }
    if "lesson-instance" in st.session_state:
        instances["lesson"] = ("The lesson's", st.session_state["lesson-instance"])
    picture = st.container()
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    with row:
        st.session_state.setdefault("steps-of", "yours" if len(state.instance.names) <= MOST_TASKS else "four")
        chosen = st.segmented_control(
            "Instance",
            list(instances),
            format_func=lambda key: instances[key][0],
            required=True,
            key="steps-of",
            persist_state="session",
        )
        epsilon = st.select_slider(
            "Error allowed, ε",
            (0.9, 0.5, 0.3, 0.2, 0.1, 0.05),
            0.3,
            key="steps-epsilon",
            persist_state="session",
            width=170,
        )
        step = parts.choice("Step rule", STEPS, "line-search", "steps-rule", persist_state="session")
    st.markdown(sections("steps")["intro"])
    _, instance = instances[chosen or "four"]
    settings = replace(
        usable(state) if chosen == "yours" else Settings(),
        epsilon=epsilon,
        step=step,
        binary_search=False,
        as_printed=False,
        time_limit=capped(QUICK_SECONDS),
    )
    with picture:
        if len(instance.names) > MOST_TASKS:
            st.info(
                f"Steps can be followed for up to {MOST_TASKS} tasks, and this instance has "
                f"{len(instance.names):,}. Here are four tasks instead."
            )
            instance = four_tasks()
            settings = replace(settings, oracle="exact")
        job = state.ask("steps", (instance, settings), lambda job: frames(record(instance, settings, job.stop)))
        recorded = awaited(job, "Recording the run", 2.0)
        if recorded:
            player(recorded, id(job))
    if recorded:
        with row:
            page = partial(step_through_page, f"Algorithm Improve: {instance.name}", recorded)
            file = parts.File("For slides (HTML)", f"{words.file_stem(instance.name)}-steps.html", page)
            parts.downloads("Export", [file], "One file that works offline.")
