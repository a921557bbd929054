"""One lesson on the Learn page: its idea and its question on the left, and its picture on the right."""

import threading
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import streamlit as st

from rcsviz.figures.player.message import message
from rcsviz.figures.player.showing import Showing
from rcsviz.figures.reports.pages import player_page
from rcsviz.model import Instance
from rcsviz.ui import navigation, parts
from rcsviz.ui.chart import chart
from rcsviz.ui.lessons import LESSONS, PUZZLES
from rcsviz.ui.lessons.lesson import Control, Exhibit, Picture, Settings
from rcsviz.ui.lessons.place import NO_GUESS, Place, place_in, query_for
from rcsviz.ui.lessons.texts import Question, filled, question, sections
from rcsviz.ui.pages import instance
from rcsviz.ui.player import player
from rcsviz.ui.session import USUAL_SETTINGS, Session

_one_at_a_time = threading.Lock()  # lessons take a second at most, so they need not queue behind long runs


@st.cache_resource(max_entries=200, show_spinner="Solving…")
def _exhibit(slug: str, settings: Settings) -> Exhibit:
    """Shared by all visitors, like the situation."""
    with _one_at_a_time:
        return LESSONS[slug].build(**settings)


@st.cache_resource(show_spinner="Solving…")
def _situation(slug: str) -> Picture:
    with _one_at_a_time:
        return LESSONS[slug].situation()


@st.cache_resource(max_entries=200, show_spinner=False)
def _message(slug: str, settings: Settings | None) -> str:
    """For the player. Without settings, that of the situation."""
    picture = _situation(slug) if settings is None else _exhibit(slug, settings).picture
    assert isinstance(picture, Showing)
    return message(picture)


class LessonView:
    def __init__(self, state: Session, slug: str) -> None:
        self._state = state
        self._slug = slug
        self._lesson = LESSONS[slug]
        self._text = sections(slug)

    @property
    def _place(self) -> Place:
        return place_in(self._lesson, self._state.lesson_queries[self._slug])

    def _go(self, place: Place) -> None:
        self._state.lesson_queries[self._slug] = query_for(self._lesson, place)

    def _change(self, changes: Settings) -> None:
        self._go(Place(self._place.guess, {**self._place.settings, **changes}))

    def _guess(self, guess: int | None) -> None:
        self._go(Place(guess, self._lesson.usual))

    def show(self) -> None:
        place = self._place
        self._go(place)  # without what could not be read
        words, stage = st.columns([1, 2.15], gap="medium")
        with stage:
            facts = _exhibit(self._slug, self._lesson.usual).facts
        with words:
            st.container(key="lesson-text").markdown(filled(self._slug, "intro", facts))
            with st.container(border=True, key="lesson-question", gap="xsmall"):
                asked = question(self._slug, facts)
                if place.guess is None:
                    self._ask(asked)
                else:
                    self._answer(asked, place.guess)
            if place.guess is not None:
                navigation.puzzle_button(PUZZLES[self._slug])
        with stage, st.container(key="lesson-stage", gap="xsmall"):
            if place.guess is None:
                with st.container(key="lesson-picture"):
                    self._draw(_situation(self._slug))
                st.container(key="lesson-caption").markdown(filled(self._slug, "situation", facts))
                return
            with st.container(key="lesson-picture"):
                exhibit = _exhibit(self._slug, place.settings)
                self._draw(exhibit.picture, place.settings)
            st.container(key="lesson-caption").markdown(filled(self._slug, exhibit.caption, exhibit.facts))
            self._controls(exhibit, place.settings)
        self._fold(exhibit)

    def _ask(self, asked: Question) -> None:
        st.markdown(f"**Predict.** {asked.words}")
        with st.container(horizontal=True, gap="xsmall"):
            for number, option in enumerate(asked.options, 1):
                st.button(option, key=f"guess-{self._slug}-{number}", on_click=self._guess, args=(number,))
        st.button("Just show me", on_click=self._guess, args=(NO_GUESS,), type="tertiary", icon=":material/visibility:")

    def _answer(self, asked: Question, guess: int) -> None:
        guessed = dict(enumerate(asked.options, 1)).get(guess)
        verdict = f"Answer: **{asked.right}**"
        if guessed == asked.right:
            verdict = f":green[**✓ Right:**] **{asked.right}**"
        elif guessed:
            verdict = f":orange[**✗ Not quite.**] {verdict}"
        st.markdown(f"{asked.words}\n\n{verdict}\n\n{asked.reason}")

    def _draw(self, picture: Picture, settings: Settings | None = None) -> None:
        if not isinstance(picture, Showing):
            chart(picture, "lesson", self._text["title"], revision=(self._slug, settings))
        elif settings is None:
            player(_message(self._slug, None))
        else:
            on_pick = self._pick if self._lesson.on_pick else None
            player(_message(self._slug, settings), address=self._slug, on_pick=on_pick)

    def _pick(self, task: int) -> None:
        assert self._lesson.on_pick is not None
        self._change(self._lesson.on_pick(self._place.settings, task))

    def _controls(self, exhibit: Exhibit, settings: Settings) -> None:
        with st.container(horizontal=True, vertical_alignment="bottom", gap="medium", key="lesson-controls"):
            for control in self._lesson.controls:
                if isinstance(control, Control):
                    self._control(control, settings[control.key])
            for label, changes, about, is_main in exhibit.actions:
                kind: Literal["primary", "secondary"] = "primary" if is_main else "secondary"
                st.button(label, on_click=self._change, args=(changes,), help=about, type=kind, disabled=not changes)

    def _control(self, control: Control, value: Any) -> None:
        key = f"lesson-{self._slug}-{control.key}"
        if st.session_state.get(key) != value:
            st.session_state[key] = value
        style: dict[str, Any] = {
            "key": key,
            "help": control.about,
            "on_change": lambda: self._change({control.key: st.session_state[key]}),
        }
        if isinstance(value, str):
            st.segmented_control(control.label, control.options, required=True, **style)
        else:
            st.select_slider(control.label, control.options, width=max(96, 8 * len(control.label) + 24), **style)

    def _fold(self, exhibit: Exhibit) -> None:
        """Beneath the first screen."""
        if "more" in self._text:
            with st.expander("More on this"):
                st.markdown(self._text["more"])
                if exhibit.further:
                    chart(exhibit.further, "further", "More on this", revision=self._slug)
        with st.container(horizontal=True, gap="xsmall"):
            st.button(
                "Ask again", on_click=self._guess, args=(None,), help="Hide the answer.", icon=":material/replay:"
            )
            replaces = "It replaces your instance, which Undo on the Instance page brings back."
            if st.button("Watch Improve solve it", help=f"Run this instance on the Solve page. {replaces}"):
                self._solve(exhibit.instance)
            if st.button("Edit this instance", help=replaces):
                instance.open_in_editor(self._state, exhibit.instance)
            if isinstance(exhibit.picture, Showing):
                page = partial(player_page, self._text["title"], _message(self._slug, self._place.settings))
                file = parts.File("For slides (HTML)", f"{self._slug}.html", page)
                parts.downloads("Export", [file], "One file that works offline.")

    def _solve(self, shown: Instance) -> None:
        state = self._state
        state.load(shown)
        state.settings = replace(USUAL_SETTINGS, method="paper", time_limit=state.settings.time_limit)
        state.start(state.settings)
        navigation.go_to("solve")
