"""The Schedule page's limit on preemptions, and its hint that far fewer would do."""

import streamlit as st

from rcsviz.analysis.curve import bargain, within
from rcsviz.analysis.plan_words import is_plan
from rcsviz.model import Result
from rcsviz.model.numbers import plural
from rcsviz.model.tolerances import TIME_NOISE
from rcsviz.ui.jobs import awaited, meanwhile
from rcsviz.ui.session import QUICK_SECONDS, Session, capped

_FEWEST_FOR_A_HINT = 6
_HINT_SECONDS = 1.5
_SMALLEST_PRINTED = 0.01 / 100  # so that no loss reads as 0.00%
_ABOUT = "At most so many interruptions in all. What-if draws what each buys."


def _key(state: Session) -> str:
    return f"budget-{state.loads}"


def keep(state: Session, result: Result) -> None:
    """Show this schedule, with its budget in the control."""
    state.budget = result.max_preemptions
    state.memory["budgeted"] = result


def applied(state: Session, free: Result) -> Result:
    """The result for the visitor's budget, or `free` while there is none."""
    budget = state.budget
    kept: Result | None = state.memory.get("budgeted")
    if budget is None or budget == free.max_preemptions or free.instance.refusal_of_budgets:
        state.drop("budget")
        return free
    if kept and kept.max_preemptions == budget and kept.instance == free.instance:
        return kept
    seconds = capped(QUICK_SECONDS / 2)
    job = state.ask("budget", (free, budget), lambda job: within(free, budget, seconds, job.stop, kept))
    return awaited(job, f"Searching with at most {plural(budget, 'preemption')}") or free


def control(state: Session, shown: Result, *, is_final: bool) -> None:
    def change() -> None:
        state.budget = st.session_state[_key(state)]
        # A result from a file may come with a budget, and then its bound holds for that one only.
        if state.result and state.result.max_preemptions is not None:
            state.solve_quickly()

    def forbid() -> None:
        st.session_state[_key(state)] = 0 if st.session_state[f"{_key(state)}-none"] else None
        change()

    is_refused = shown.instance.refusal_of_budgets is not None
    if is_plan(shown.instance):
        st.session_state[f"{_key(state)}-none"] = state.budget == 0
        about = "Everybody finishes a task before taking up another."
        st.toggle("No interruptions", key=f"{_key(state)}-none", on_change=forbid, help=about)
    st.session_state[_key(state)] = state.budget
    st.number_input(
        "Preemptions allowed",
        min_value=0,
        value=None,
        placeholder="any",
        key=_key(state),
        on_change=change,
        disabled=is_refused,
        help="Only for rigid tasks." if is_refused else _ABOUT,
    )
    if is_final and not is_refused and state.budget is None and shown.preemptions >= _FEWEST_FOR_A_HINT:
        _hint(state, shown)


def _hint(state: Session, shown: Result) -> None:
    cheap = meanwhile(state.ask("bargain", shown, lambda job: bargain(shown, _HINT_SECONDS, job.stop)))
    if cheap is None:
        return
    loss = cheap.objective / shown.objective - 1
    cost = f"only {max(loss, _SMALLEST_PRINTED):.2%} longer" if loss > TIME_NOISE else "just as short"
    st.caption(f"A schedule with {plural(cheap.preemptions, 'preemption')} is {cost}.")
    st.button("Show that", on_click=keep, args=(state, cheap))
