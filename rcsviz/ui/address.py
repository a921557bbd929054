"""The address bar. It names the instance and the lesson, so that a reload loses neither.

Only a change of page or of lesson is a step in the browser's history. Everything else rewrites the present step.
"""

import uuid

import streamlit as st

from rcsviz.model import InputError
from rcsviz.ui import links
from rcsviz.ui.scripts import run_script
from rcsviz.ui.session import Session


def keep_current(state: Session, lesson: str | None) -> None:
    query = {"lesson": lesson} if lesson else {}
    query |= state.remembered("address", state.edits, lambda: _naming(state))
    st.session_state["address-query"] = query
    # Back and Forward change the address too, so the script has to run every time.
    run_script("address", {"governed": ["lesson", *links.KEYS], "query": list(query.items()), "run": uuid.uuid4().hex})


def present_query() -> dict[str, str]:
    query: dict[str, str] = st.session_state.get("address-query", {})
    return query


def _naming(state: Session) -> dict[str, str]:
    try:
        return links.naming(state.instance, state.sample)
    except InputError:  # too large for an address
        return {}
