"""Many files for the present instance, such as a class hands in: a table with a row for each, and one on the board."""

from collections.abc import Sequence
from dataclasses import dataclass

import pandas as pd
import streamlit as st

from rcsviz.analysis.marks import Marked, check_each, marks_sentence, marks_table
from rcsviz.formats.saved import spreadsheets
from rcsviz.model import Result
from rcsviz.model.numbers import plural
from rcsviz.ui import parts, words
from rcsviz.ui.pages.your_turn.rivals import best_of
from rcsviz.ui.session import Session

_MOST_FILES = 500
_ROWS_IN_VIEW = 10
_ROW_HEIGHT = 35  # pixels, as Streamlit draws it


@dataclass
class Pile:
    marked: list[Marked]
    contents: list[bytes]
    opened: int | None = None  # the row that is on the board


def upload(state: Session) -> None:
    key = f"pile-{uploads(state)}"

    def take_upload() -> None:
        take(state, [(file.name, file.getvalue()) for file in st.session_state[key]])

    label = f"Check many {state.instance.terms.answer}s at once, such as your students' CSV files"
    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=take_upload)


def uploads(state: Session) -> int:
    """With this in its key, a menu closes once its files are taken."""
    count: int = state.memory.get("piles", 0)
    return count


def take(state: Session, files: Sequence[tuple[str, bytes]]) -> None:
    """They join those that are there. Two may have one name, as all that were downloaded from this page do."""
    if not files:
        return
    state.memory["piles"] = uploads(state) + 1
    pile: Pile = state.memory.get("pile", Pile([], []))
    total = len(pile.marked) + len(files)
    if total > _MOST_FILES:
        st.toast(f"That would make {total:,} files, and the table holds {_MOST_FILES}. `rcsviz check` takes more.")
        return
    files = sorted(files, key=lambda file: file[0].casefold())
    marked = check_each(state.instance, files)
    state.memory["pile"] = Pile([*pile.marked, *marked], [*pile.contents, *(content for _, content in files)])


def show(state: Session) -> None:
    pile: Pile | None = state.memory.get("pile")
    if pile is None:
        return
    if pile.opened is None:
        _table(state, pile)
    else:
        _leafing(state, pile, pile.opened)


def open_row(state: Session, row: int | None) -> None:
    pile: Pile = state.memory["pile"]
    pile.opened = row
    state.turn.file = None if row is None else pile.contents[row]


def _table(state: Session, pile: Pile) -> None:
    best = None if state.hides_answers else best_of(state)[0]
    titles, *rows = table = marks_table(pile.marked, best)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown(f"**{words.literal(_summary(pile, best))}**", width="stretch")
        name = f"{words.file_stem(state.instance.name)}-checked.csv"
        parts.downloads("Download the table", [parts.File("All rows (CSV)", name, lambda: spreadsheets.to_csv(table))])
        st.button("Close the table", on_click=state.memory.pop, args=("pile", None), icon=":material/close:")
    frame = pd.DataFrame(rows, columns=titles)
    frame.insert(0, "open", ["Open" if mark.check else None for mark in pile.marked])
    opener = st.column_config.ButtonColumn(
        "", key="pile-row", on_click=lambda: open_row(state, st.session_state["pile-row"].row)
    )
    height = _ROW_HEIGHT * (1 + min(len(rows), _ROWS_IN_VIEW)) + 2
    st.dataframe(frame, hide_index=True, column_config={"open": opener}, height=height, placeholder="")


def _summary(pile: Pile, best: Result | None) -> str:
    return marks_sentence(pile.marked, best) if best else f"{plural(len(pile.marked), 'file')} checked."


def _leafing(state: Session, pile: Pile, row: int) -> None:
    readable = [other for other, mark in enumerate(pile.marked) if mark.check]
    neighbours = {
        "Previous file": max((other for other in readable if other < row), default=None),
        "Next file": min((other for other in readable if other > row), default=None),
    }
    with st.container(horizontal=True, vertical_alignment="center", key="remark-pile"):
        label = words.literal(pile.marked[row].label)
        st.markdown(f"File {row + 1} of {len(pile.marked)}: **{label}**", width="stretch")
        for title, other in neighbours.items():
            st.button(title, on_click=open_row, args=(state, other), disabled=other is None, type="tertiary")
        st.button("Back to the table", on_click=open_row, args=(state, None), type="tertiary")
