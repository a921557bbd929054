"""Applies edits to the instance. A bad edit stays in its table with a message, and the instance stays as it was."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeVar

import pandas as pd
import streamlit as st

from rcsviz.model import InputError, Instance
from rcsviz.ui import words
from rcsviz.ui.session import Session

Kind = TypeVar("Kind", bound=Instance)


class _Base(NamedTuple):
    key: str  # of the widget
    instance: Instance  # the one that it began with
    edits: int  # the session's count after the last edit that it knows of


class Editors:
    """An editor keeps edits relative to the table it was given, so that table must not change under it.
    Each therefore holds on to the instance it began with, until something else changes the instance."""

    def __init__(self, state: Session, messages: Any) -> None:
        self._state, self._messages = state, messages
        self._bases: dict[str, _Base] = st.session_state.setdefault("editor-bases", {})

    def key(self, name: str) -> str:
        base = self._bases.get(name)
        if base is None or base.edits != self._state.edits or base.key not in st.session_state:
            base = _Base(f"edit-{name}-{self._state.edits}", self._state.instance, self._state.edits)
            self._bases[name] = base
        return base.key

    def table(
        self,
        name: str,
        to_frame: Callable[[Kind], pd.DataFrame],
        rebuild: Callable[[Kind, pd.DataFrame], Kind],
        columns: dict[str, Any],
    ) -> None:
        key = self.key(name)
        base: Any = self._bases[name].instance
        frame = to_frame(base)
        edited = st.data_editor(
            frame,
            key=key,
            num_rows="dynamic",
            hide_index=True,
            column_config=columns,
            placeholder="",
        )
        touched = base is not self._state.instance or not edited.equals(frame)
        self.apply(name, lambda: rebuild(base, edited), touched)

    def apply(self, name: str, build: Callable[[], Instance], touched: bool) -> None:
        if not touched:
            return
        before = self._state.edits
        try:
            self._state.edit(build())
        except InputError as error:
            with self._messages:
                words.error(f"{error} The instance stays as it was until this is mended.")
        if self._state.edits != before:
            self._bases[name] = self._bases[name]._replace(edits=self._state.edits)
            st.rerun()  # the other editors start again from the changed instance
