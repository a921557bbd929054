"""The address bar. It names the instance, an exercise, and the lesson with its settings, so that a reload keeps them.

Only a change of page or of lesson is a step in the browser's history. Everything else rewrites the present step.
"""

import uuid

import streamlit as st

from rcsviz.model import InputError
from rcsviz.ui import links
from rcsviz.ui.scripts import run_script
from rcsviz.ui.session import Session


def query_of(state: Session, lesson: str | None) -> dict[str, str]:
    return links.to_lesson(state, lesson) | state.remembered("address", state.exercise, lambda: _lasting(state))


def keep_current(state: Session, lesson: str | None) -> None:
    query = query_of(state, lesson)
    st.session_state["address-query"] = query
    governed = ["lesson", "guess", "set", *links.KEYS]
    if lesson and "guess" not in query:  # afterwards, the player keeps its position there
        governed.append("at")
    # Back and Forward change the address too, so the script has to run every time.
    run_script("address", {"governed": governed, "query": list(query.items()), "run": uuid.uuid4().hex})


def present_query() -> dict[str, str]:
    query: dict[str, str] = st.session_state.get("address-query", {})
    return query


def _lasting(state: Session) -> dict[str, str]:
    try:
        return links.lasting(state)
    except InputError:  # too large for an address
        return {}
