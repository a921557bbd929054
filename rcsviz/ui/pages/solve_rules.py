"""The Solve page's part for the classical rules: choosing one and its list, playing it, and the table of all."""

import random
import uuid
from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from rcsviz.analysis.standings import Standing, rule_standings, solver_standings
from rcsviz.figures.base.boxes import MOST_BARS
from rcsviz.figures.reports.pages import main_figure
from rcsviz.figures.rules.message import can_be_played, message
from rcsviz.formats.saved.spreadsheets import to_csv
from rcsviz.model import Instance, Result
from rcsviz.rules import RULES, Play, applicable, play
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui import parts, words
from rcsviz.ui.chart import chart, mount
from rcsviz.ui.jobs import Job, meanwhile
from rcsviz.ui.session import Session, capped
from rcsviz.ui.standings import show_standings

_PLAYER = "rule-player"
_PATIENCE = 1.5  # seconds for which the page waits, rather than be drawn twice
_RIVAL_SECONDS = 5.0  # for each solver in the table


def usable(state: Session) -> Settings:
    """With a rule that applies to the instance, and a list of names that it has."""
    settings, names = state.settings, set(state.instance.names)
    rule = settings.rule if settings.rule in _titles(state) else "list"
    return replace(settings, rule=rule, order=tuple(name for name in dict.fromkeys(settings.order) if name in names))


def _titles(state: Session) -> dict[str, str]:
    return state.remembered("rules", None, lambda: {rule.name: rule.title for rule in applicable(state.instance)})


def controls(state: Session) -> None:
    """A rule takes only a moment, so it runs as soon as it is chosen, or if there is nothing else to show."""
    state.settings = replace(usable(state), method="rule")
    key = f"setting-rule-{state.edits}"
    parts.choice(
        "Rule",
        _titles(state),
        state.settings.rule,
        key,
        on_change=lambda: _start(state, replace(state.settings, rule=st.session_state[key]), is_watched=True),
        help="Only those that apply to this instance. The table below says what each does, or why it does not apply.",
    )
    with st.popover("The list", icon=":material/reorder:"):
        _list_controls(state)
    has_run = state.run is not None and state.run.instance is state.instance
    if state.current_result is None and not has_run:
        state.start(state.settings)
    if state.run and state.run.settings.method == "rule":
        state.run.job.wait(_PATIENCE)


def _start(state: Session, settings: Settings, *, is_watched: bool) -> None:
    state.settings = settings
    state.start(settings, is_watched=is_watched)


def _reorder(state: Session, order: Sequence[str]) -> None:
    """The player then opens at its end, where the effect shows."""
    _start(state, replace(state.settings, order=tuple(order)), is_watched=False)


def _list_controls(state: Session) -> None:
    names, order = state.instance.names, state.settings.order
    whole = list(dict.fromkeys([*order, *names]))
    if RULES[state.settings.rule].sorts:
        st.caption("This rule has an order of its own. The list only breaks its ties.")
    with st.container(horizontal=True):
        st.button("Reverse", on_click=_reorder, args=(state, whole[::-1]))
        st.button("Shuffle", on_click=lambda: _reorder(state, random.sample(whole, len(whole))))
        st.button("As in the instance", on_click=_reorder, args=(state, ()), disabled=not order)

    def put_first() -> None:
        chosen, st.session_state[key] = st.session_state[key], None
        if chosen is not None:
            _reorder(state, list(dict.fromkeys([chosen, *order])))

    key = f"put-first-{state.edits}"
    st.selectbox("Put first", names, None, key=key, on_change=put_first)


def picture(state: Session, result: Result) -> None:
    def reordered() -> None:
        order = st.session_state[_PLAYER].get("reordered")
        if isinstance(order, list) and state.is_current and result.rule:
            state.settings = replace(state.settings, rule=result.rule)
            _start(state, replace(state.settings, method="rule", order=tuple(map(str, order))), is_watched=False)

    present_run = state.run if state.run and state.run.job.value is result else None
    opening = "play" if present_run and present_run.is_watched else "end"
    if sent := state.remembered(_PLAYER, result, lambda: _message(result, opening)):
        mount(_PLAYER, {"json": sent, "rule": True, "about": "The rule, decision by decision"}, reordered=reordered)
    else:
        figure = state.remembered("rule-picture", result, lambda: main_figure(result))
        chart(figure, "rule", "The rule's result", revision=id(result))
        st.caption(f"This is the finished picture: past {MOST_BARS:,} boxes, it is not played step by step.")


def _played(result: Result) -> Play:
    return play(result.instance, result.rule or "", result.order)


def _message(result: Result, opening: str) -> str | None:
    if len(result.pieces) > MOST_BARS or not can_be_played(played := _played(result)):
        return None
    return message(result, played, uuid.uuid4().hex, opening)


def decisions_download(result: Result) -> None:
    def table() -> bytes:
        rows = [(step, decision.task, decision.sentence) for step, decision in enumerate(_played(result).decisions, 1)]
        return to_csv([("step", result.instance.terms.item, "decision"), *rows])

    name = f"{words.file_stem(result.instance.name)}-decisions.csv"
    parts.downloads("Export the decisions", [parts.File("Decisions (CSV)", name, table)])


def table(state: Session) -> None:
    instance, order = state.instance, state.settings.order
    rules = state.ask("rule-standings", (state.edits, order), lambda job: rule_standings(instance, order))
    solvers = state.ask("solver-standings", state.edits, lambda job: _solver_standings(instance, job))
    rules.wait(_PATIENCE)
    pending = next((job for job in (rules, solvers) if not job.done), None)
    if rows := [*(rules.value or ()), *(solvers.value or ())]:
        value_title = instance.titled(words.capitalised(instance.objective_name))
        show_standings(rows, value_title=value_title, chosen=state.settings.rule)
    if error := rules.error or solvers.error:
        words.error(error)
    if pending:
        st.caption(f":material/hourglass_top: {pending.held_up() or 'More rows are on their way.'}")
        meanwhile(pending)
        if pending.done:  # just now, so that nothing watches it
            st.rerun()


def _solver_standings(instance: Instance, job: Job[list[Standing]]) -> list[Standing]:
    def solved(settings: Settings, free: Result | None = None) -> Result | None:
        if settings.refusal(instance) or job.stop.is_set():
            return None
        return run(instance, replace(settings, time_limit=capped(_RIVAL_SECONDS)), stop=job.stop, free=free)

    exact = solved(Settings())
    unbroken = solved(Settings(max_preemptions=0), None if instance.unbroken else exact)
    return solver_standings(paper=solved(Settings(method="paper")), unbroken=unbroken, exact=exact)
