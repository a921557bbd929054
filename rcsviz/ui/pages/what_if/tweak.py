"""Tweak: baseline and variant on one time axis, updated with every change."""

import streamlit as st

from rcsviz import figures
from rcsviz.analysis.summary import gap_text
from rcsviz.analysis.usage import utilisation
from rcsviz.formats.saved.scenarios import MOST_SCENARIOS
from rcsviz.model import Result
from rcsviz.model.tolerances import TIME_NOISE
from rcsviz.ui import parts, words
from rcsviz.ui.chart import chart
from rcsviz.ui.pages.what_if import tweak_controls, variant
from rcsviz.ui.session import Session

_SUPPLIES_SHOWN = 2


def show(state: Session, base: Result) -> None:
    left, right = st.columns([3, 1], gap="medium")
    with right.container(gap="xsmall"):
        tweak_controls.show(state)
    changed = state.changes.description(state.instance)
    with left.container(gap="xsmall"):
        top = st.container(horizontal=True, vertical_alignment="center", gap="medium")
        picture = st.container()
        status = st.container()
    with status:
        solved = variant.solved(state, base)
        if changed:
            st.caption(words.literal(f"Changed: {changed}. The other questions are about this variant too."))
        else:
            st.caption("Move any control. The variant is solved at once, and your instance stays as it is.")
    shown: Result = solved or state.memory.get("last-variant", base)
    state.memory["last-variant"] = shown
    with top:
        _objective(base, shown)
        _utilisations(base, shown)
        if base.instance.is_timed:
            _preemptions(base, shown)
        _actions(state, solved, changed)
    with picture:
        label = "Variant" if solved else "Previous variant"
        figure = figures.side_by_side({"Baseline": base, label: shown}, height=440, mark_moved=True)
        chart(figure, "tweak", "Baseline and variant on one time axis", revision=state.edits)


def _objective(base: Result, tweaked: Result) -> None:
    change = tweaked.objective - base.objective
    delta = None
    if base.objective and abs(change) > TIME_NOISE * base.objective:
        delta = f"{base.instance.with_unit(f'{change:+.4g}')} ({change / base.objective:+.1%})"
    label = tweaked.instance.objective_name.capitalize()
    if open_gaps := [result for result in (base, tweaked) if result.status != "optimal"]:
        label += f" (gap up to {gap_text(max(open_gaps, key=lambda result: result.gap))})"
    about = "The variant's value, and its change from the baseline."
    _metric(label, tweaked.instance.with_unit(tweaked.objective), about, delta)


def _utilisations(base: Result, tweaked: Result) -> None:
    before = {supply.name: share for supply, share in utilisation(base)}
    after = {supply.name: share for supply, share in utilisation(tweaked) if supply.name in before}
    busiest_first = sorted(after, key=lambda name: -max(before[name], after[name]))
    for name in busiest_first[:_SUPPLIES_SHOWN]:
        points = round(100 * (after[name] - before[name]), 1)
        delta = f"{points:+.1f} points" if points else None
        about = "Its utilisation over the whole schedule."
        _metric(words.literal(f"{name[:16]} used"), f"{after[name]:.1%}", about, delta, colour="off")


def _preemptions(base: Result, tweaked: Result) -> None:
    more = tweaked.preemptions - base.preemptions
    about = "How often a task is interrupted in the schedules shown. Fewer may be possible."
    _metric("Preemptions", f"{tweaked.preemptions:,}", about, f"{more:+,}" if more else None)


def _metric(label: str, value: str, about: str, delta: str | None, colour: str = "inverse") -> None:
    if delta is None:
        parts.metric(label, value, about, delta="no change", delta_color="off", delta_arrow="off")
    else:
        parts.metric(label, value, about, delta=delta, delta_color=colour)


def _actions(state: Session, solved: Result | None, changed: str) -> None:
    st.space("stretch")
    with st.container(horizontal=True, gap="xsmall", width="content"):
        st.button("Reset", on_click=state.reset_changes, disabled=not changed)
        is_pinned = any(scenario is solved for scenario in state.scenarios.values())
        st.button(
            "Pinned" if is_pinned else "Pin",
            on_click=state.pin,
            args=(changed or "Baseline", solved),
            icon=":material/push_pin:",
            disabled=solved is None or is_pinned or len(state.scenarios) >= MOST_SCENARIOS,
            help="Keep it as a scenario. Rename and compare them under Scenarios.",
        )
        st.button(
            "Adopt",
            on_click=state.adopt,
            args=(solved,),
            type="primary",
            disabled=solved is None or not changed,
            help="Make the variant your instance. Undo on the Instance page takes it back.",
        )
