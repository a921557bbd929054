"""The Solve page's controls, and which oracles apply."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from rcsviz.model.numbers import show
from rcsviz.oracles.catalog import SCHEMES, offers
from rcsviz.oracles.offer import Offer
from rcsviz.problem.formulation import formulate
from rcsviz.solvers.settings import Settings
from rcsviz.ui import parts, words
from rcsviz.ui.pool import operator_limits
from rcsviz.ui.session import Session, capped

METHODS = {"paper": "Paper's method", "exact": "Exact"}
STEPS = {"line-search": "Line search", "paper": "Paper's τ"}
EPSILONS = (0.9, 0.5, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.001)
_ACCURACIES = (0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2, 0.15, 0.1, 0.05, 0.02, 0.01)
_PLAYBACK = {0.0: "Instant", 4.0: "Fast", 12.0: "Slow", 40.0: "Very slow"}
_FOR_PROJECTS = (
    "With precedences, the paper's Algorithm Improve gives a bound, and a schedule with no promised ratio. "
    "The exact method, branch and price, works towards the optimum itself."
)


def offers_for(state: Session, accuracy: float) -> dict[str, Offer | str]:
    if state.memory.get("offers", (None,))[0] != accuracy:
        state.memory["offers"] = (accuracy, offers(formulate(state.instance), accuracy))
    found: dict[str, Offer | str] = state.memory["offers"][1]
    return found


def usable(state: Session) -> Settings:
    """The visitor's settings, with the exact method or oracle in place of one that this instance rules out."""
    settings = replace(state.settings, method="exact") if state.instance.unbroken else state.settings
    if settings.oracle != "exact" and isinstance(offers_for(state, settings.oracle_accuracy)[settings.oracle], str):
        return replace(settings, oracle="exact")
    return settings


def _key(state: Session, name: str) -> str:
    """A sample brings its own settings, so the widgets start afresh with each instance."""
    return f"setting-{name}-{state.loads}"


def controls(state: Session) -> None:
    """Shows the controls and keeps their values in the session."""
    now, key = state.settings, partial(_key, state)
    chosen: dict[str, Any] = {}
    subject = "The linear program's value, but not the schedule's," if state.instance.links else "The result"
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        chosen["method"] = parts.choice(
            "Method",
            METHODS,
            "exact" if state.instance.unbroken else now.method,
            key("method"),
            help=_FOR_PROJECTS
            if state.instance.links
            else "The paper's Algorithm Improve comes within 1 + ε of the optimum. The exact "
            "method, column generation, proves the optimum itself.",
        )
        if chosen["method"] == "paper":
            chosen["epsilon"] = st.select_slider(
                "Error allowed, ε",
                sorted({*EPSILONS, now.epsilon}, reverse=True),
                now.epsilon,
                key=key("epsilon"),
                width=170,
                help=f"{subject} is at most c(1 + ε) times the optimum. Halving ε "
                "takes about four times as many iterations.",
            )
            chosen |= _oracle(state)
            chosen["as_printed"] = parts.choice(
                "Variant",
                {False: "Tuned", True: "Exactly as printed"},
                now.as_printed,
                key("printed"),
                help="As printed: an oracle call in every iteration, the paper's tiny step τ, and the binary search. "
                "That takes far more iterations, so choose a large ε. Both have the same guarantee.",
            )
        most = operator_limits().seconds
        chosen["time_limit"] = st.number_input(
            "Time limit, s",
            0.1,
            most,
            max(0.1, capped(now.time_limit)),
            10.0,
            "%g",
            key=key("limit"),
            width=130,
            help=f"A run that reaches it still gives a valid schedule. This server allows {most:g} s.",
        )
    with st.container(horizontal=True, vertical_alignment="center", gap="medium"):
        st.markdown(
            "Playback",
            width="content",
            help="Small runs end before the eye can follow. The solver runs at full speed; only the plots are slowed.",
        )
        state.playback = parts.choice("Playback", _PLAYBACK, state.playback, "playback", label_visibility="collapsed")
        with st.popover("More switches", icon=":material/tune:"):
            if chosen["method"] == "paper":
                chosen |= _switches(state, chosen["as_printed"])
            st.toggle(
                "Log scale",
                key="log-iterations",
                persist_state="session",
                help="A logarithmic iteration axis shows the early phases too.",
            )
    state.settings = replace(now, **chosen)


def _switches(state: Session, as_printed: bool) -> dict[str, Any]:
    now, key = state.settings, partial(_key, state)
    return {
        "step": parts.choice(
            "Step rule",
            STEPS,
            now.step,
            key("step"),
            disabled=as_printed,
            help="How far to move towards the oracle's choice: as far as raises the potential most, or the paper's τ.",
        ),
        "scaling": st.toggle(
            "Error scaling", now.scaling, key=key("scaling"), help="Run in phases, halving ε each time (Theorem 2.3)."
        ),
        "stop_on_gap": st.toggle(
            "Stop on the gap",
            now.stop_on_gap,
            key=key("gap"),
            help="Stop as soon as the lower bound certifies the promised ratio, even while v > t.",
        ),
        "binary_search": st.toggle(
            "Binary search on r",
            now.binary_search,
            key=key("search"),
            disabled=as_printed or state.instance.has_dates,
            help="Search for the length r as the paper does. One run at any r gives the same "
            "guarantee. With release times there is always a search.",
        ),
    }


def _oracle(state: Session) -> dict[str, Any]:
    now, key = state.settings, partial(_key, state)
    accuracy = st.session_state.get(key("accuracy"), now.oracle_accuracy)
    found = offers_for(state, accuracy)
    # A scheme that only this δ rules out stays in the list, or its δ could never be changed.
    names = [
        name
        for name, offer in found.items()
        if isinstance(offer, Offer) or (offer.endswith(" works.") and "No δ" not in offer)
    ]
    oracle = st.selectbox(
        "Oracle",
        names,
        names.index(now.oracle) if now.oracle in names else 0,
        key=key(f"oracle-{state.edits}"),
        width=190,
        help="It finds the best-paid set of tasks that can run together, or one "
        "within a factor c of it. See the table below.",
    )
    if oracle in SCHEMES:
        accuracy = st.select_slider(
            "Oracle's error, δ",
            sorted({*_ACCURACIES, accuracy}, reverse=True),
            accuracy,
            key=key("accuracy"),
            width=150,
            help="The scheme's answers are within 1 − δ of the best, so c = 1/(1 − δ).",
        )
    return {"oracle": oracle, "oracle_accuracy": accuracy}


def obstacle(state: Session) -> str | None:
    """Why the chosen method or oracle cannot run."""
    settings = state.settings
    if refusal := settings.refusal(state.instance):
        return words.literal(refusal)
    offer = offers_for(state, settings.oracle_accuracy)[settings.oracle] if settings.method == "paper" else None
    return offer if isinstance(offer, str) else None


def oracle_table(state: Session) -> None:
    settings = state.settings
    lines = [
        "| Oracle | Ratio c | Promise c(1 + ε) | In the paper | How it works, or why it does not apply |",
        "|---|--:|--:|---|---|",
    ]
    for name, offer in offers_for(state, settings.oracle_accuracy).items():
        if isinstance(offer, str):
            lines.append(f"| :gray[{name}] | | | :gray[not here] | :gray[{offer}] |")
        else:
            label = f"**{name}**" if name == settings.oracle else name
            lines.append(
                f"| {label} | {show(offer.ratio, 3)} | {show(offer.ratio * (1 + settings.epsilon), 3)} | "
                f"{offer.theorem} | {offer.method[0].upper()}{offer.method[1:]}. |"
            )
    st.markdown("\n".join(lines))
