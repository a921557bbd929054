"""Step through Improve, for a lesson's instance or the visitor's."""

import uuid
from dataclasses import replace
from functools import partial

import streamlit as st

from rcsviz.examples import sample
from rcsviz.figures.player.message import message
from rcsviz.figures.player.showing import Showing
from rcsviz.figures.reports.pages import player_page
from rcsviz.model import Instance
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui import parts, words
from rcsviz.ui.jobs import Job, awaited
from rcsviz.ui.lessons.instances import four_tasks, two_tasks
from rcsviz.ui.lessons.texts import sections
from rcsviz.ui.pages.solve_settings import STEPS, usable
from rcsviz.ui.player import player
from rcsviz.ui.session import QUICK_SECONDS, Session, capped


def show(state: Session) -> None:
    instances: dict[str, tuple[str, Instance]] = {
        "yours": ("Your instance", state.instance),
        "four": ("Four tasks", four_tasks()),
        "two": ("Two tasks", two_tasks()),
        "graph": ("A graph", sample("groetzsch")),
    }
    if "lesson-instance" in st.session_state:
        instances["lesson"] = ("The lesson's", st.session_state["lesson-instance"])
    picture = st.container()
    row = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    with row:
        st.session_state.setdefault("steps-of", "four")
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
        method="paper",
        always_ask=True,
        epsilon=epsilon,
        step=step,
        binary_search=False,
        as_printed=False,
        time_limit=capped(QUICK_SECONDS),
    )
    with picture:

        def work(job: Job[str]) -> str:
            result = run(instance, settings, stop=job.stop, frames=[])
            return message(replace(Showing.of(result, uuid.uuid4().hex), opening=1))

        job = state.ask("steps", (instance, settings), work)
        recorded = awaited(job, "Recording the run", 2.0)
        if recorded:
            player(recorded, address="steps")
    if recorded:
        with row:
            page = partial(player_page, f"Algorithm Improve: {instance.name}", recorded)
            file = parts.File("For slides (HTML)", f"{words.file_stem(instance.name)}-steps.html", page)
            parts.downloads("Export", [file], "One file that works offline.")
