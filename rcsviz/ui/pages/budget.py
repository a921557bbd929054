"""The Schedule page's limit on preemptions, and its hint that far fewer would do."""

import streamlit as st

from rcsviz.analysis.curve import bargain, within
from rcsviz.model import Result
from rcsviz.model.numbers import plural
from rcsviz.ui.jobs import awaited, meanwhile
from rcsviz.ui.session import QUICK_SECONDS, Session, capped

_FEWEST_FOR_A_HINT = 6
_HINT_SECONDS = 1.5


def _key(state: Session) -> str:
    return f"budget-{state.loads}"


def keep(state: Session, result: Result) -> None:
    """Show this schedule, with its budget in the control."""
    state.budget, state.memory["budgeted"] = result.max_preemptions, result
    st.session_state.pop(_key(state), None)


def applied(state: Session, free: Result) -> Result:
    """The result for the visitor's budget, or `free` while there is none."""
    budget = state.budget
    kept: Result | None = state.memory.get("budgeted")
    if budget is None or budget == free.max_preemptions or free.instance.refusal_of_budgets:
        state.drop("budget")
        return free
    if kept and kept.max_preemptions == budget and kept.instance == free.instance:
        return kept
    job = state.ask(
        "budget", (id(free), budget), lambda job: within(free, budget, capped(QUICK_SECONDS / 2), job.stop, kept)
    )
    return awaited(job, f"Searching with at most {plural(budget, 'preemption')}") or free


def control(state: Session, shown: Result) -> None:
    def change() -> None:
        state.budget = st.session_state[_key(state)]
        # A result from a file may have a budget of its own, and then its bound holds for that one only.
        if state.result and state.result.max_preemptions is not None:
            state.solve_quickly()

    refusal = shown.instance.refusal_of_budgets
    st.number_input(
        "Preemptions allowed",
        0,
        value=state.budget,
        placeholder="any",
        key=_key(state),
        on_change=change,
        disabled=refusal is not None,
        help="Only for rigid tasks."
        if refusal
        else "At most so many interruptions in all. What-if draws what each buys.",
    )
    if refusal or state.budget is not None or shown.preemptions < _FEWEST_FOR_A_HINT:
        return
    if cheap := meanwhile(state.ask("bargain", id(shown), lambda job: bargain(shown, _HINT_SECONDS, job.stop))):
        loss = cheap.objective / shown.objective - 1
        cost = f"only {max(loss, 1e-4):.2%} longer" if loss > 1e-9 else "just as short"
        st.caption(f"A schedule with {plural(cheap.preemptions, 'preemption')} is {cost}.")
        st.button("Show that", on_click=keep, args=(state, cheap))
