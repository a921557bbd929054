"""The player on a page. figures/player/ holds what it shows and how."""

from collections.abc import Callable
from dataclasses import dataclass

import streamlit as st

from rcsviz.figures.player.message import message
from rcsviz.figures.player.showing import Showing
from rcsviz.ui.chart import mount

_KEY = "player"


@dataclass
class Feed:
    """How many of a live run's frames the browser has been sent."""

    sent: int = 0


def live_player(showing: Showing, feed: Feed) -> None:
    """For a fragment that runs again and again with the same `feed`."""

    def start_again() -> None:
        feed.sent = 0

    first = feed.sent
    feed.sent = len(showing.frames)
    _mount({"json": message(showing, first)}, missed=start_again)


def player(sent: str, *, address: str = "", on_pick: Callable[[int], None] | None = None) -> None:
    """`sent` is a whole `message`, which is worth caching.

    With an `address`, the player keeps its position in the page's address for as long as this word stays the same.
    With `on_pick`, the tasks can be clicked, and it is told their numbers.
    """

    def picked() -> None:
        task = st.session_state[_KEY].get("picked")
        if on_pick and isinstance(task, int):
            on_pick(task)

    _mount({"json": sent, "address": address, "clickable": on_pick is not None}, picked=picked)


def _mount(order: dict[str, object], **callbacks: Callable[[], None]) -> None:
    mount(_KEY, order | {"player": True, "about": "The run, step by step"}, **callbacks)
