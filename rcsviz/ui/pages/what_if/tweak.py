"""Tweak: what a change does, in one picture that is also a control."""

from functools import partial

import streamlit as st

from rcsviz.analysis import summary
from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.analysis.clock import Clock
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.comparisons.difference import difference
from rcsviz.figures.comparisons.recolouring import recolouring
from rcsviz.formats.saved.scenarios import MOST_SCENARIOS
from rcsviz.model import Result
from rcsviz.model.tolerances import TIME_NOISE
from rcsviz.schedule.overlap import by_task, kept_share
from rcsviz.ui import parts, words
from rcsviz.ui.chart import chart
from rcsviz.ui.pages.what_if import in_the_picture, tweak_controls, variant
from rcsviz.ui.session import Session

_GRAPH_HEIGHT = 420


def show(state: Session, base: Result) -> None:
    left, right = st.columns([3, 1], gap="medium")
    with right.container(gap="xsmall"):
        tweak_controls.show(state, base)
    changed = state.changes.description(state.instance)
    with left.container(gap="xsmall"):
        top = st.container(horizontal=True, vertical_alignment="center", gap="medium")
        picture = st.container()
        status = st.container(gap="xsmall")
    with status:
        solved = variant.solved(state, base)
    previous: Result = state.memory.get("last-variant", base)
    shown = state.memory["last-variant"] = solved or previous
    with top:
        _objective(base, shown)
        if base.instance.is_timed:
            _preemptions(base, shown)
        _actions(state, solved, changed)
    with picture:
        canvas = _picture(state, base, shown, previous)
        on_click = partial(in_the_picture.apply, state, shown, canvas.scale)
        chart(canvas, "tweak", "What the change did", revision=state.edits, on_click=on_click)
    with status:
        if solved:
            st.markdown(state.remembered("tweak-words", (base, shown), lambda: _sentence(base, shown, changed)))


def _picture(state: Session, base: Result, shown: Result, previous: Result) -> Canvas:
    if not base.instance.is_timed:
        return recolouring(base, shown, _GRAPH_HEIGHT, state.memory.get("chosen-vertex"))
    return difference(base, shown, previous, st.session_state.get(tweak_controls.task_key(state)))


def _sentence(base: Result, shown: Result, changed: str) -> str:
    cause = words.literal(bottleneck(shown).sentence)
    if not changed:
        return cause
    kept = kept_share(shown.pieces, by_task(base.pieces))
    stays = f" {kept:.0%} of the work stays at its time." if base.instance.is_timed else ""
    return f"**{words.literal(f'Changed: {changed}.')}**{stays} {cause}"


def _objective(base: Result, tweaked: Result) -> None:
    clock = Clock.of(tweaked)
    change = tweaked.objective - base.objective
    delta = None
    if base.objective and abs(change) > TIME_NOISE * base.objective:
        delta = f"{'+' if change > 0 else '-'}{clock.length(float(f'{abs(change):.4g}'))}"
        delta += f" ({change / base.objective:+.1%})" if tweaked.lateness is None else ""
    label, value, about = summary.value_headline(tweaked)
    if open_gaps := [result for result in (base, tweaked) if result.status != "optimal"]:
        label += f" (gap up to {summary.gap_text(max(open_gaps, key=lambda result: result.gap))})"
    _metric(label, value, f"{about} Beneath it, the change from your instance as it is.", delta)
    if clock.calendar:
        finish, before = (Clock.of(one).moment(Clock.of(one).horizon, is_end=True) for one in (tweaked, base))
        _metric("Finish", finish, "When the last task ends.", None if finish == before else f"was {before}", "off")


def _preemptions(base: Result, tweaked: Result) -> None:
    more = tweaked.preemptions - base.preemptions
    about = "How often a task is interrupted in the schedules shown. Fewer may be possible."
    _metric("Preemptions", f"{tweaked.preemptions:,}", about, f"{more:+,}" if more else None)


def _metric(label: str, value: str, about: str, delta: str | None, colour: str = "inverse") -> None:
    if delta is None:
        parts.metric(label, value, about, delta="no change", delta_color="off", delta_arrow="off")
    else:
        parts.metric(
            label, value, about, delta=delta, delta_color=colour, delta_arrow="off" if colour == "off" else "auto"
        )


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
            help="Keep it as a scenario. Rename and compare them under Compare.",
        )
        st.button(
            "Adopt",
            on_click=state.adopt,
            args=(solved,),
            type="primary",
            disabled=solved is None or not changed,
            help="Make the variant your instance. Undo on the Instance page takes it back.",
        )
