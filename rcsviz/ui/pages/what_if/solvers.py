"""Compare solvers: several runs' convergence on one pair of plots, with a table."""

from dataclasses import replace
from itertools import product

import pandas as pd
import streamlit as st

from rcsviz import figures
from rcsviz.analysis.summary import gap_text
from rcsviz.model import Result
from rcsviz.oracles.offer import Offer
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run
from rcsviz.ui import parts
from rcsviz.ui.chart import chart
from rcsviz.ui.jobs import Job, awaited
from rcsviz.ui.pages.solve_settings import EPSILONS, STEPS, offers_for
from rcsviz.ui.pages.what_if.baseline import quick
from rcsviz.ui.session import Session

_MOST_RUNS = 8


def show(state: Session, base: Result) -> None:
    left, right = st.columns([3, 1], gap="medium")
    with right.container(gap="xsmall"):
        wanted = _controls(state)
        by = parts.choice(
            "Plot against",
            {"iteration": "Iterations", "seconds": "Time"},
            "iteration",
            "compare-by",
            persist_state="session",
        )
    instance = state.instance
    known: dict[Settings, Result] = state.memory.setdefault("compared", {})

    def work(job: Job[None]) -> None:
        for settings in wanted.values():  # one after the other, so that their times compare
            if settings not in known and not job.stop.is_set():
                result = run(instance, settings, stop=job.stop)
                known.update({} if job.stop.is_set() else {settings: result})

    with left:
        picture = st.container()
        awaited(state.ask("compare", wanted, work), "Running the solvers", 1.0)
    results = {label: known[settings] for label, settings in wanted.items() if settings in known}
    with picture:
        chart(figures.compare(results, by=by), "compare", "The runs' convergence", revision=by)
    rows = [
        (
            label,
            r.status,
            r.objective,
            r.lower_bound,
            gap_text(r),
            r.raw_objective,
            r.guarantee,
            r.iterations,
            r.seconds,
        )
        for label, r in results.items()
    ]
    columns = [
        "run",
        "status",
        "value",
        "lower bound",
        "gap",
        "before the reduction",
        "ratio promised",
        "iterations",
        "seconds",
    ]
    st.dataframe(pd.DataFrame(rows, columns=columns), hide_index=True, placeholder="")
    if instance.links:
        st.caption(
            "With precedences, the ratio speaks only of the value before the reduction, which may be no schedule."
        )


def _controls(state: Session) -> dict[str, Settings]:
    accuracy = state.settings.oracle_accuracy
    oracles = [name for name, offer in offers_for(state, accuracy).items() if isinstance(offer, Offer)]
    epsilons = st.multiselect("Error allowed, ε", EPSILONS, [0.3, 0.1], key="compare-epsilons", persist_state="session")
    chosen = st.multiselect(
        "Oracles",
        oracles,
        ["exact"],
        key=f"compare-oracles-{state.edits}",
        persist_state="session",
        help=f"The schemes use the Solve page's δ = {accuracy:g}.",
    )
    steps = st.multiselect(
        "Step rules", list(STEPS), ["line-search"], STEPS.__getitem__, key="compare-steps", persist_state="session"
    )
    wanted = (
        {"exact method": quick()}
        if st.checkbox("The exact method too", True, key="compare-exact", persist_state="session")
        else {}
    )
    for epsilon, oracle, step in product(epsilons, chosen, steps):
        label = f"ε = {epsilon:g}, {oracle} oracle" + (f", {STEPS[step].lower()}" if steps != ["line-search"] else "")
        wanted[label] = replace(
            quick(), method="paper", epsilon=epsilon, oracle=oracle, step=step, oracle_accuracy=accuracy
        )
    if len(wanted) > _MOST_RUNS:
        st.caption(f"That makes {len(wanted)} runs. The first {_MOST_RUNS} are shown.")
    return dict(list(wanted.items())[:_MOST_RUNS])
