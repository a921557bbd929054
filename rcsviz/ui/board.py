"""The board on a page. It needs no Plotly, so unlike a chart it is there at once. figures/boards/ holds its scripts."""

from collections.abc import Callable
from typing import Any, NamedTuple

import streamlit as st

from rcsviz.analysis.by_hand.grid import Grids
from rcsviz.analysis.by_hand.verdict import Verdict
from rcsviz.figures.reports.scripts import board_stylesheet, bundle
from rcsviz.formats.saved.draft import draft_from
from rcsviz.model import InputError
from rcsviz.ui import words
from rcsviz.ui.turn import Turn

_KEY = "board"


class Score(NamedTuple):
    """A figure of the score line. Without a `text`, a button offers to show it."""

    role: str  # "rule", "best" or "bound"
    label: str
    about: str
    text: str | None = None
    value: float | None = None


@st.cache_resource(scope="session", show_spinner=False)
def _component() -> Callable[..., Any]:
    return st.components.v2.component(
        "rcsviz_board",
        html='<div class="rcs-board"></div>',
        css=board_stylesheet(),
        js=f"export default {bundle('figures/boards/board.js')}.mount;",
        isolate_styles=False,
    )


def board(turn: Turn, setup: str, verdict: Verdict, scores: list[Score], grids: Grids, lit: list[int]) -> None:
    news = {  # `News` in figures/boards/frame.js
        "setup": setup,
        "draft": turn.draft.model_dump(),
        "version": turn.version,
        "serial": turn.serial,
        "verdict": verdict._asdict(),
        "guidance": {
            "scores": [score._asdict() for score in scores],
            "grids": grids.steps,
            "grid": grids.usual,
            "lit": lit,
        },
    }
    _component()(key=_KEY, data=news, on_reported_change=lambda: _take(turn, st.session_state[_KEY].get("reported")))


def _take(turn: Turn, report: object) -> None:
    """A report on a draft that Python has since replaced comes too late."""
    if not isinstance(report, dict) or report.get("version") != turn.version:
        return
    turn.shows_best |= bool(report.get("reveal"))
    try:
        turn.draft = draft_from(report.get("draft"), turn.instance)
    except InputError as error:
        st.toast(words.literal(f"The last edit could not be kept. {error}"))
        turn.replace(turn.draft)
    else:
        turn.refusal = ""
        turn.serial = report.get("serial", 0)
