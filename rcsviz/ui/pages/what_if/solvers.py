"""Compare solvers: several runs' convergence laid over each other, with a table."""

from dataclasses import replace
from itertools import product

import pandas as pd
import streamlit as st

from rcsviz import figures
from rcsviz.analysis.summary import gap_text, status_text
from rcsviz.model import Instance, Result
from rcsviz.oracles.offer import Offer
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui import parts
from rcsviz.ui.chart import chart
from rcsviz.ui.jobs import Job, awaited
from rcsviz.ui.pages.solve_settings import EPSILONS, STEPS, offers_for
from rcsviz.ui.pages.what_if import variant
from rcsviz.ui.session import Session, quick_settings

_MOST_RUNS = 8
_HEIGHT = 470
_AXES = {"iteration": "Iterations", "seconds": "Time"}


def show(state: Session, subject: Result) -> None:
    instance = subject.instance
    left, right = st.columns([3, 1], gap="medium")
    with right.container(gap="xsmall"):
        wanted = _controls(state, instance)
        axis = parts.choice("Plot against", _AXES, "iteration", "compare-by", persist_state="session")
    finished: dict[Settings, Result] = state.remembered("compared", instance, dict)

    def work(job: Job[None]) -> None:
        for settings in wanted.values():  # one after the other, so that their times compare
            if settings not in finished:
                result = run(instance, settings, stop=job.stop)
                if job.stop.is_set():
                    return
                finished[settings] = result

    with left:
        picture = st.container()
        awaited(state.ask("compare", (instance, wanted), work), "Running the solvers", 1.0)
    results = {label: finished[settings] for label, settings in wanted.items() if settings in finished}
    with picture:
        chart(figures.compare(results, by=axis, height=_HEIGHT), "compare", "The runs' convergence", revision=axis)
    _table(results)
    if not instance.mix_is_schedule:
        st.caption(
            "With precedences, the ratio speaks only of the value before the reduction, which may be no schedule."
        )


def _controls(state: Session, instance: Instance) -> dict[str, Settings]:
    accuracy = state.settings.oracle_accuracy
    offered = [name for name, offer in offers_for(state, instance, accuracy).items() if isinstance(offer, Offer)]
    epsilons = st.multiselect("Tolerance ε", EPSILONS, [0.3, 0.1], key="compare-epsilons", persist_state="session")
    oracles = st.multiselect(
        "Oracles",
        offered,
        ["exact"],
        key=variant.widget_key(state, "compare-oracles"),
        persist_state="session",
        help=f"The schemes use the Solve page's δ = {accuracy:g}.",
    )
    steps = st.multiselect(
        "Step rules", list(STEPS), ["line-search"], STEPS.__getitem__, key="compare-steps", persist_state="session"
    )
    wanted = {}
    if st.checkbox("The exact method too", True, key="compare-exact", persist_state="session"):
        wanted["exact method"] = quick_settings()
    for epsilon, oracle, step in product(epsilons, oracles, steps):
        label = f"ε = {epsilon:g}, {oracle} oracle"
        if steps != ["line-search"]:
            label += f", {STEPS[step].lower()}"
        wanted[label] = replace(
            quick_settings(), method="paper", epsilon=epsilon, oracle=oracle, step=step, oracle_accuracy=accuracy
        )
    if len(wanted) > _MOST_RUNS:
        st.caption(f"That makes {len(wanted)} runs. The first {_MOST_RUNS} are shown.")
    return dict(list(wanted.items())[:_MOST_RUNS])


def _table(results: dict[str, Result]) -> None:
    rows = [
        {
            "run": label,
            "status": status_text(result),
            "value": result.objective,
            "lower bound": result.lower_bound,
            "gap": gap_text(result),
            "before the reduction": result.raw_objective,
            "ratio promised": result.guarantee,
            "iterations": result.iterations,
            "seconds": result.seconds,
        }
        for label, result in results.items()
    ]
    if rows:
        st.dataframe(pd.DataFrame(rows), hide_index=True, placeholder="")
