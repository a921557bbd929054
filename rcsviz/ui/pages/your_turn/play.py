"""The board, with the buttons above it and the solver's remarks beneath."""

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from rcsviz.analysis.by_hand.drafts import draft_of
from rcsviz.analysis.by_hand.grid import grids
from rcsviz.analysis.by_hand.hints import Hint, hints
from rcsviz.analysis.by_hand.improve import Improvement, improved
from rcsviz.analysis.by_hand.numbers import amount_text
from rcsviz.analysis.by_hand.verdict import Checked, Verdict, checked, verdict
from rcsviz.examples.puzzles import puzzles
from rcsviz.figures.boards.setup import axis_for, setup_of
from rcsviz.formats.saved.draft import empty_draft, is_empty
from rcsviz.model import InputError, Instance, Piece
from rcsviz.rules import RULES
from rcsviz.ui import links, words
from rcsviz.ui.board import Score, board
from rcsviz.ui.jobs import Job, awaited
from rcsviz.ui.pages.your_turn import files
from rcsviz.ui.pages.your_turn.rivals import Rivals, rivals_of
from rcsviz.ui.session import Session, quick_settings
from rcsviz.ui.turn import Turn


def show(state: Session, heading: DeltaGenerator) -> None:
    instance, turn = state.instance, state.turn
    remarks = st.container(key="remarks", gap="xsmall")  # always there, so that the board keeps its place
    place_of_board = st.container(key="board-place")
    files.take_over(state)
    rivals = rivals_of(state)
    steps = state.remembered("hints", rivals.best, lambda: _hints(rivals))
    with heading:
        _start_menu(state, rivals)
        if not state.hides_answers:
            _hint_button(turn, len(steps))
            _improve_button(state)
    with remarks:
        _await_improvement(state)
    with heading:
        files.keep_menu(state)

    check = checked(instance, turn.draft)
    given = steps[: turn.hints]
    said, scores = _assessment(state, check, rivals, given)
    hint = given[-1] if given and turn.shows_hint and not state.hides_answers else None
    with remarks:
        if hint:
            _show_hint(turn, hint)
        elif turn.was_solved and not state.hides_answers and links.puzzle_of(instance):
            _solved(state)
        if turn.refusal:
            words.error(turn.refusal)
        if turn.notices:
            st.caption(words.literal(" ".join(turn.notices)))
    with place_of_board:
        setup = state.remembered("setup", None, lambda: setup_of(instance, rivals.likely_value))
        origin, end = axis_for(instance, rivals.likely_value)
        steps_of_grid = state.remembered("grids", rivals.best, lambda: grids(instance, end - origin, rivals.best))
        board(
            turn,
            setup,
            said,
            scores,
            steps_of_grid,
            [instance.names.index(name) for name in hint.names] if hint else [],
        )
    if turn.improvement:
        _show_changes(instance, turn.improvement)
    _list_faults(check)


def _assessment(state: Session, check: Checked, rivals: Rivals, given: list[Hint]) -> tuple[Verdict, list[Score]]:
    """As much as the visitor may see. Reaching the optimum brings the best out, and closes the hint."""
    if state.hides_answers:
        return verdict(check), []
    turn = state.turn
    said = verdict(check, rivals.bound.value, rivals.best, names_best=turn.shows_best)
    if said.tone == "optimal" and not turn.was_solved:
        turn.was_solved = turn.shows_best = True
        turn.shows_hint = False
    bounds = [rivals.bound.value, *(hint.bound for hint in given)]
    if turn.shows_best and rivals.best:
        bounds.append(rivals.best.proved_bound)
    return said, rivals.scores(max(bounds), shows_best=turn.shows_best)


def _hints(rivals: Rivals) -> list[Hint]:
    steps = hints(rivals.instance, rivals.bound, rivals.best)
    puzzle = links.puzzle_of(rivals.instance)
    return [*steps, Hint(puzzle.idea)] if puzzle and rivals.best else steps


def _start_menu(state: Session, rivals: Rivals) -> None:
    instance, turn = state.instance, state.turn

    def start_from(pieces: tuple[Piece, ...], is_best: bool = False) -> None:
        turn.shows_best |= is_best
        try:
            turn.replace(draft_of(instance, pieces))
        except InputError as error:
            turn.refusal = str(error)

    # A new key closes the menu once it has done its work.
    with st.popover("Start from", icon=":material/restart_alt:", key=f"start-{turn.version}"):
        st.button("Nothing", on_click=turn.replace, args=(empty_draft(instance),), width="stretch")
        if not state.hides_answers:
            for name, each in rivals.plays.items():
                st.button(f"The rule: {RULES[name].title}", on_click=start_from, args=(each.pieces,), width="stretch")
            if best := rivals.best:
                label = "The optimum" if best.is_proved_optimal else f"The solver's {instance.terms.answer}"
                st.button(label, on_click=start_from, args=(best.pieces, True), width="stretch")
        files.upload(state)


def _hint_button(turn: Turn, available: int) -> None:
    """After the last hint comes the first again."""

    def next_hint() -> None:
        turn.hints = turn.hints % available + 1 if turn.shows_hint else max(1, turn.hints)
        turn.shows_hint = True

    label = "Next hint" if turn.shows_hint else "Hint"
    st.button(label, on_click=next_hint, icon=":material/lightbulb:", key="hint")


def _show_hint(turn: Turn, hint: Hint) -> None:
    def close() -> None:
        turn.shows_hint = False

    with st.container(horizontal=True, vertical_alignment="center", key="remark-hint"):
        st.markdown(f":material/lightbulb: **Hint {turn.hints}.** {words.literal(hint.sentence)}", width="stretch")
        st.button("Close", on_click=close, type="tertiary")


def _solved(state: Session) -> None:
    in_order = list(puzzles().values())
    place = [puzzle.instance for puzzle in in_order].index(state.instance)
    with st.container(horizontal=True, vertical_alignment="center", key="remark-solved"):
        st.markdown(f"**The idea.** {words.literal(in_order[place].idea)}", width="stretch")
        for following in in_order[place + 1 : place + 2]:
            st.button("Next puzzle", on_click=state.load, args=(following.instance,), type="primary")


def _improve_button(state: Session) -> None:
    about = "The solver goes on from what you have, and lists what it changed. Undo brings yours back."
    if not st.button("Improve mine", icon=":material/auto_fix_high:", help=about):
        return
    instance, turn, draft, settings = state.instance, state.turn, state.turn.draft, quick_settings()
    if is_empty(draft):
        st.toast(f"There is nothing to improve yet. Begin a {instance.terms.answer} first.")
        return

    def work(job: Job[Improvement]) -> Improvement:
        return improved(instance, draft, settings, job.stop)

    turn.improvement = None
    state.drop("improve")
    state.ask("improve", draft, work)


def _await_improvement(state: Session) -> None:
    turn = state.turn
    if job := state.jobs.get("improve"):
        improvement = awaited(job, "Improving")
        if improvement or job.error:
            state.drop("improve")
        if improvement:
            turn.replace(improvement.draft)
            turn.improvement = improvement
    if turn.improvement:
        undo = " Undo and Redo switch between the two, and the table beneath lists the changes."
        sentence = words.literal(turn.improvement.sentence) + (undo if turn.improvement.changes else "")

        def close() -> None:
            turn.improvement = None

        with st.container(horizontal=True, vertical_alignment="center", key="remark-improved"):
            st.markdown(f":material/auto_fix_high: {sentence}", width="stretch")
            st.button("Close", on_click=close, type="tertiary", key="close-improvement")


def _show_changes(instance: Instance, improvement: Improvement) -> None:
    def amount(length: float) -> str:
        return amount_text(instance, length) if length else ""

    rows = [
        (", ".join(each.members), amount(each.before), amount(each.after), each.fate) for each in improvement.changes
    ]
    if rows:
        members = "running together" if instance.is_timed else "sharing a colour"
        columns = [members, instance.titled("in yours"), instance.titled("in the solver's"), "change"]
        st.dataframe(pd.DataFrame(rows, columns=columns), hide_index=True)


def _list_faults(check: Checked) -> None:
    """The board words one at a time, and shows each of a graph's on its edge."""
    if check.instance.is_timed and len(check.faults) > 1:
        st.dataframe(pd.DataFrame({"what is wrong": [fault.sentence for fault in check.faults]}), hide_index=True)
