"""The samples, each with the sentence on what it shows."""

import streamlit as st

from rcsviz.examples.catalog import sample, samples
from rcsviz.ui.session import Session

_CARDS_IN_A_ROW = 4


def show(state: Session) -> None:
    groups = list(dict.fromkeys(entry.group for entry in samples().values()))
    opened = st.session_state.setdefault("first-sample-group", samples()[state.sample].group if state.sample else None)
    tabs = st.tabs(groups, default=opened, key="sample-group", on_change="rerun")
    for tab, group in zip(tabs, groups, strict=True):
        if tab.open:  # every card delays the first picture
            with tab:
                _cards(state, [name for name, entry in samples().items() if entry.group == group])


def _cards(state: Session, names: list[str]) -> None:
    for first in range(0, len(names), _CARDS_IN_A_ROW):
        for column, name in zip(st.columns(_CARDS_IN_A_ROW), names[first:], strict=False):
            entry = samples()[name]
            with column.container(border=True, height="stretch", gap="xsmall"):
                st.button(
                    f"**{entry.title}**",
                    key=f"sample-{name}",
                    on_click=_open,
                    args=(state, name),
                    icon=":material/check:" if name == state.sample else None,
                    width="stretch",
                )
                st.caption(entry.lesson)


def _open(state: Session, name: str) -> None:
    state.load(sample(name), sample_name=name)
