"""The samples, each with the sentence on what it shows."""

import streamlit as st

from rcsviz.examples.catalog import sample, samples
from rcsviz.ui.session import Session


def show(state: Session) -> None:
    groups = list(dict.fromkeys(entry.group for entry in samples().values()))
    opened = st.session_state.setdefault("first-sample-group", samples()[state.sample].group if state.sample else None)
    for tab, group in zip(st.tabs(groups, default=opened, key="sample-group", on_change="rerun"), groups, strict=True):
        # Only the open tab is built, since every card delays the first picture.
        own = [(name, entry) for name, entry in samples().items() if entry.group == group and tab.open]
        for first in range(0, len(own), 4):
            for column, (name, entry) in zip(tab.columns(4), own[first : first + 4], strict=False):
                with column.container(border=True, height="stretch", gap="xsmall"):
                    icon = ":material/check:" if name == state.sample else None
                    st.button(
                        f"**{entry.title}**",
                        key=f"sample-{name}",
                        on_click=_open,
                        args=(state, name),
                        icon=icon,
                        width="stretch",
                    )
                    st.caption(entry.lesson)


def _open(state: Session, name: str) -> None:
    state.load(sample(name), sample_name=name)
