"""Share, in the top bar of every page: the link to what the visitor has there, or to an exercise on their instance."""

import streamlit as st

from rcsviz.analysis.by_hand.drafts import draft_csv
from rcsviz.formats.saved.draft import is_empty
from rcsviz.formats.saved.instance_json import instance_document, to_text
from rcsviz.model import InputError, Instance
from rcsviz.ui import links, parts, words
from rcsviz.ui.scripts import run_script
from rcsviz.ui.session import Session

_KINDS = {"page": "This page", "exercise": "As an exercise"}
_CONTENTS = {
    "instance": "this instance and your solver settings",
    "your-turn": "this instance and any attempt of yours",
    "solve": "this instance and your solver settings, ready to run",
    "schedule": "this instance and any limit on preemptions, and solves it afresh",
    "what-if": "this instance, this question and your tweak",
    "learn": "this lesson as you have set it",
}


@st.fragment
def button(state: Session, page: str) -> None:
    menu = st.popover("Share", icon=":material/link:", type="tertiary", key="share-menu", on_change="rerun")
    if menu.open:
        with menu, st.container(width=440, gap="xsmall"):
            _panel(state, page)


def _panel(state: Session, page: str) -> None:
    kind = "page"
    if page != "learn" and not state.hides_answers:  # a lesson is not about the visitor's instance
        kind = parts.choice("What to share", _KINDS, kind, "share-kind", label_visibility="collapsed")
    try:
        if kind == "exercise":
            _exercise_link(state)
        else:
            _page_link(state, page)
    except InputError as error:
        st.markdown(words.literal(str(error)))
        _downloads(state, page if kind == "page" else "instance")


def _page_link(state: Session, page: str) -> None:
    _link_box(query=links.to_page(state, page))
    contents = "this exercise and any attempt of yours, for handing in" if state.hides_answers else _CONTENTS[page]
    st.caption(f"It opens with {contents}. All of that is inside the link, and the server stores nothing.")


def _exercise_link(state: Session) -> None:
    if not any(state.instance.run_times):
        st.markdown("This instance has nothing to do yet, so it makes no exercise.")
        return
    _link_box(query=links.to_exercise(state), longestText=links.LONGEST_EXERCISE)
    st.caption(
        "It opens on Your turn with this instance and your text, but without your attempt, the hints, the scores and "
        "the other pages. **That hides the answers from view, and is no lock:** students can leave the exercise and "
        "see them. They hand in a link from Share, which you open, or a CSV file, which Files on Your turn checks."
    )


def _link_box(**order: object) -> None:
    run_script("link_box", {"longestQuery": links.LONGEST_QUERY, **order})


def _downloads(state: Session, page: str) -> None:
    """In place of a link."""
    instance = state.instance
    files = [_instance_file("Download the instance (JSON)", instance, "")]
    if page == "what-if" and (variant := _variant(state)):
        files.append(_instance_file("Download the tweaked variant (JSON)", variant, "-variant"))
    if page == "your-turn" and not is_empty(state.turn.draft):
        files.append(attempt_file(state))
    parts.download_buttons(files)
    st.caption("An instance opens again on the Instance page, under Upload or paste.")


def _variant(state: Session) -> Instance | None:
    try:
        return state.changes.applied(state.instance) if state.changes else None
    except InputError:  # the page says why
        return None


def _instance_file(label: str, instance: Instance, suffix: str) -> parts.File:
    name = f"{words.file_stem(instance.name)}{suffix}.json"
    return parts.File(label, name, lambda: to_text(instance_document(instance)))


def attempt_file(state: Session) -> parts.File:
    instance = state.instance
    answer = instance.terms.answer
    name = f"{words.file_stem(instance.name)}-my-{answer}.csv"
    return parts.File(f"Download my {answer} (CSV)", name, lambda: draft_csv(instance, state.turn.draft))
