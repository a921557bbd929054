"""The Solve page's controls, and which oracles apply."""

from dataclasses import replace
from typing import Any

import streamlit as st

from rcsviz.model import Instance
from rcsviz.model.numbers import show
from rcsviz.oracles.catalog import SCHEMES, offers
from rcsviz.oracles.offer import Offer
from rcsviz.problem.formulation import formulate
from rcsviz.solvers.settings import Settings
from rcsviz.ui import parts, words
from rcsviz.ui.pages import solve_rules
from rcsviz.ui.pool import operator_limits
from rcsviz.ui.session import Session, capped, quick_settings

METHODS = {"paper": "Paper's method", "exact": "Exact", "rule": "Classical rule"}
STEPS = {"line-search": "Line search", "paper": "Paper's τ"}
EPSILONS = (0.9, 0.5, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.001)
_ACCURACIES = (0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.25, 0.2, 0.15, 0.1, 0.05, 0.02, 0.01)
_SHORTEST_LIMIT = 0.1  # seconds
_ABOUT_METHODS = (
    "The paper's Algorithm Improve comes within 1 + ε of the optimum. "
    "The exact method, column generation, proves the optimum itself. "
    "A classical rule is quick and simple, and may miss the optimum."
)
_METHODS_FOR_PROJECTS = (
    "With precedences, the paper's Algorithm Improve gives a bound, and a schedule with no promised ratio. "
    "The exact method, branch and price, works towards the optimum itself. "
    "A classical rule is quick and simple, and may miss the optimum."
)


def offers_for(state: Session, instance: Instance, accuracy: float) -> dict[str, Offer | str]:
    """Each oracle's offer, or why it has none."""
    return state.remembered("offers", (instance, accuracy), lambda: offers(formulate(instance), accuracy))


def _refusal_of_oracle(state: Session) -> str | None:
    offer = offers_for(state, state.instance, state.settings.oracle_accuracy)[state.settings.oracle]
    return offer if isinstance(offer, str) else None


def usable(state: Session) -> Settings:
    """The visitor's settings, with the exact method or oracle in place of one that this instance rules out."""
    if state.settings.method == "rule":
        return quick_settings() if state.instance.overlaps else solve_rules.usable(state)
    settings = replace(state.settings, method=_usable_method(state))
    if settings.oracle != "exact" and _refusal_of_oracle(state):
        return replace(settings, oracle="exact")
    return settings


def _usable_method(state: Session) -> str:
    method, instance = state.settings.method, state.instance
    if (method == "paper" and instance.unbroken) or (method == "rule" and instance.overlaps):
        return "exact"
    return method


def obstacle(state: Session) -> str | None:
    """Why the chosen method or oracle cannot run."""
    if refusal := state.settings.refusal(state.instance):
        return words.literal(refusal)
    if state.settings.method == "paper":
        return _refusal_of_oracle(state)
    return None


def _key(state: Session, name: str) -> str:
    """A sample brings settings with it, so the widgets start afresh with each instance."""
    return f"setting-{name}-{state.loads}"


def controls(state: Session) -> None:
    """Shows the controls and keeps their values in the session."""
    chosen: dict[str, Any] = {}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        about = _ABOUT_METHODS if state.instance.mix_is_schedule else _METHODS_FOR_PROJECTS
        methods = dict(METHODS)
        if state.instance.overlaps:
            del methods["rule"]
            about += " Here none applies: rules know only links from a finish to a start, without leads."
        chosen["method"] = parts.choice("Method", methods, _usable_method(state), _key(state, "method"), help=about)
        if chosen["method"] == "rule":
            solve_rules.controls(state)
            return
        if chosen["method"] == "paper":
            chosen["epsilon"] = _epsilon(state)
            chosen |= _oracle(state)
            chosen["as_printed"] = _as_printed(state)
            chosen["step"] = _step(state, chosen["as_printed"])
        with st.popover("More switches", icon=":material/tune:"):
            chosen["time_limit"] = _time_limit(state)
            if chosen["method"] == "paper":
                chosen |= _switches(state, chosen["as_printed"])
            st.toggle(
                "Log scale",
                key="log-iterations",
                persist_state="session",
                help="A logarithmic iteration axis shows the early phases too.",
            )
    state.settings = replace(state.settings, **chosen)


def _epsilon(state: Session) -> float:
    subject = "The result" if state.instance.mix_is_schedule else "The linear program's value, but not the schedule's,"
    return st.select_slider(
        "Tolerance ε",
        sorted({*EPSILONS, state.settings.epsilon}, reverse=True),
        state.settings.epsilon,
        key=_key(state, "epsilon"),
        width=170,
        help=f"{subject} is at most c(1 + ε) times the optimum. Halving ε takes about four times as many iterations.",
    )


def _oracle(state: Session) -> dict[str, Any]:
    settings = state.settings
    accuracy = st.session_state.get(_key(state, "accuracy"), settings.oracle_accuracy)
    names = [name for name, offer in offers_for(state, state.instance, accuracy).items() if _can_be_chosen(offer)]
    oracle = st.selectbox(
        "Oracle",
        names,
        names.index(settings.oracle) if settings.oracle in names else 0,
        key=_key(state, f"oracle-{state.edits}"),
        width=190,
        help="It finds the best-paid set of tasks that can run together, or one "
        "within a factor c of it. See the table below.",
    )
    if oracle in SCHEMES:
        accuracy = st.select_slider(
            "Oracle's error, δ",
            sorted({*_ACCURACIES, accuracy}, reverse=True),
            accuracy,
            key=_key(state, "accuracy"),
            width=150,
            help="The scheme's answers are within 1 − δ of the best, so c = 1/(1 − δ).",
        )
    return {"oracle": oracle, "oracle_accuracy": accuracy}


def _can_be_chosen(offer: Offer | str) -> bool:
    """A scheme that only this δ rules out stays in the list, or its δ could never be changed."""
    if isinstance(offer, Offer):
        return True
    return offer.endswith(" works.") and "No δ" not in offer


def _as_printed(state: Session) -> bool:
    return parts.choice(
        "Variant",
        {False: "Tuned", True: "Exactly as printed"},
        state.settings.as_printed,
        _key(state, "printed"),
        help="As printed: an oracle call in every iteration, the paper's tiny step τ, and the binary search. "
        "That takes far more iterations, so choose a large ε. Both have the same guarantee.",
    )


def _step(state: Session, as_printed: bool) -> str:
    return parts.choice(
        "Step rule",
        STEPS,
        state.settings.step,
        _key(state, "step"),
        disabled=as_printed,
        help="How far to move towards the oracle's choice: as far as raises the potential most, or the paper's τ.",
    )


def _time_limit(state: Session) -> float:
    longest = operator_limits().seconds
    return st.number_input(
        "Time limit, s",
        min_value=_SHORTEST_LIMIT,
        max_value=longest,
        value=max(_SHORTEST_LIMIT, capped(state.settings.time_limit)),
        step=10.0,
        format="%g",
        key=_key(state, "limit"),
        width=130,
        help=f"A run that reaches it still gives a valid schedule. This server allows {longest:g} s.",
    )


def _switches(state: Session, as_printed: bool) -> dict[str, Any]:
    settings = state.settings
    return {
        "scaling": st.toggle(
            "Error scaling",
            settings.scaling,
            key=_key(state, "scaling"),
            help="Run in phases, halving ε each time (Theorem 2.3).",
        ),
        "stop_on_gap": st.toggle(
            "Stop on the gap",
            settings.stop_on_gap,
            key=_key(state, "gap"),
            help="Stop as soon as the lower bound certifies the promised ratio, even while v > t.",
        ),
        "binary_search": st.toggle(
            "Binary search on r",
            settings.binary_search,
            key=_key(state, "search"),
            disabled=as_printed or state.instance.has_dates,
            help="Search for the length r as the paper does. One run at any r gives the same "
            "guarantee. With release times there is always a search.",
        ),
    }


def oracle_table(state: Session) -> None:
    settings = state.settings
    lines = [
        "| Oracle | Ratio c | Promise c(1 + ε) | In the paper | How it works, or why it does not apply |",
        "|---|--:|--:|---|---|",
    ]
    for name, offer in offers_for(state, state.instance, settings.oracle_accuracy).items():
        if isinstance(offer, str):
            lines.append(f"| :gray[{name}] | | | :gray[not here] | :gray[{offer}] |")
        else:
            label = f"**{name}**" if name == settings.oracle else name
            lines.append(
                f"| {label} | {show(offer.ratio, 3)} | {show(offer.ratio * (1 + settings.epsilon), 3)} | "
                f"{offer.theorem} | {words.capitalised(offer.method)}. |"
            )
    st.markdown("\n".join(lines))
