"""Tweak: baseline and variant on one time axis, updated with every change."""

import streamlit as st

from rcsviz import figures
from rcsviz.analysis.summary import gap_text
from rcsviz.analysis.usage import utilisation
from rcsviz.formats.saved.scenarios import MOST_SCENARIOS
from rcsviz.model import InputError, Result
from rcsviz.model.names import as_name
from rcsviz.solvers.solve import run
from rcsviz.ui import parts, words
from rcsviz.ui.chart import chart
from rcsviz.ui.jobs import awaited
from rcsviz.ui.pages.what_if import changes
from rcsviz.ui.pages.what_if.baseline import quick
from rcsviz.ui.session import Session


def show(state: Session, base: Result) -> None:
    left, right = st.columns([3, 1], gap="medium")
    with right.container(gap="xsmall"):
        changed = changes.controls(state)
    described = changed.described(state.instance)
    with left.container(gap="xsmall"):
        top, picture, status = (
            st.container(horizontal=True, vertical_alignment="center", gap="medium"),
            st.container(),
            st.container(),
        )
    with status:
        fresh = _variant(state, base, changed) if described else base
        st.caption(
            words.literal("Changed: " + "; ".join(described))
            if described
            else "Move any control. The variant is solved at once, and your instance stays as it is."
        )
    variant: Result = fresh or state.memory.get("variant", base)
    state.memory["variant"] = variant
    with top:
        _differences(base, variant)
        _actions(state, fresh, described)
    with picture:
        label = "Variant" if fresh else "Previous variant"
        chart(
            figures.side_by_side({"Baseline": base, label: variant}, height=440, mark_moved=True),
            "tweak",
            "Baseline and variant on one time axis",
            revision=state.edits,
        )


def _variant(state: Session, base: Result, changed: changes.Changes) -> Result | None:
    try:
        instance = changed.applied(state.instance)
    except InputError as error:
        state.drop("tweak")
        words.error(f"That change leaves no schedule. {error}")
        return None
    return awaited(
        state.ask("tweak", instance, lambda job: run(instance, quick(), start=base, stop=job.stop)),
        "Solving the variant",
    )


def _differences(base: Result, variant: Result) -> None:
    change = variant.objective - base.objective
    moved = abs(change) > 1e-9 * base.objective
    amount = base.instance.with_unit(f"{change:+.4g}")
    delta = f"{amount} ({change / base.objective:+.1%})" if moved and base.objective else "no change"
    unproved = [result for result in (base, variant) if result.status != "optimal"]
    label = variant.instance.objective_name.capitalize() + (
        f" (gap up to {gap_text(max(unproved, key=lambda r: r.gap))})" if unproved else ""
    )
    _metric(
        label,
        variant.instance.with_unit(variant.objective),
        "The variant's value, and its change from the baseline.",
        delta,
        "inverse" if moved else "off",
    )
    before = {supply.name: share for supply, share in utilisation(base)}
    shared = [(supply.name, share) for supply, share in utilisation(variant) if supply.name in before]
    for name, share in sorted(shared, key=lambda pair: -max(pair[1], before[pair[0]]))[:2]:
        points = 100 * (share - before[name])
        _metric(
            words.literal(f"{name[:16]} used"),
            f"{share:.1%}",
            "Its utilisation over the whole schedule.",
            f"{points:+.1f} points" if abs(points) >= 0.05 else "no change",
            "off",
        )
    if base.instance.is_timed:
        more = variant.preemptions - base.preemptions
        _metric(
            "Preemptions",
            f"{variant.preemptions:,}",
            "How often a task is interrupted in the schedules shown. Fewer may be possible.",
            f"{more:+,}" if more else "no change",
            "inverse" if more else "off",
        )


def _metric(label: str, value: str, about: str, delta: str, colour: str) -> None:
    parts.metric(
        label, value, about, delta=delta, delta_color=colour, delta_arrow="off" if delta == "no change" else "auto"
    )


def _actions(state: Session, variant: Result | None, described: list[str]) -> None:
    st.space("stretch")
    with st.container(horizontal=True, gap="xsmall", width="content"):
        st.button("Reset", on_click=changes.reset, args=(state,), disabled=not described)
        pinned = any(kept is variant for kept in state.scenarios.values())
        full = pinned or len(state.scenarios) >= MOST_SCENARIOS
        if (
            st.button(
                "Pinned" if pinned else "Pin",
                icon=":material/push_pin:",
                disabled=variant is None or full,
                help="Keep it as a scenario. Rename and compare scenarios under Keep and share.",
            )
            and variant
        ):
            pin(state, "; ".join(described) or "Baseline", variant)
            st.rerun()
        st.button(
            "Adopt",
            on_click=adopt,
            args=(state, variant),
            type="primary",
            disabled=variant is None or not described,
            help="Make the variant your instance. Undo on the Instance page takes it back.",
        )


def pin(state: Session, name: str, result: Result) -> None:
    name = as_name(name)[:120]
    if state.scenarios.get(name) is not result:
        free = next(
            label
            for k in range(1, len(state.scenarios) + 2)
            if (label := name if k == 1 else f"{name} ({k})") not in state.scenarios
        )
        state.scenarios[free] = result


def adopt(state: Session, result: Result) -> None:
    state.edit(result.instance)
    state.result, state.budget = result, state.budget if result.max_preemptions is None else result.max_preemptions
