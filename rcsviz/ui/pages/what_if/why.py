"""Why is it this long: the bottleneck, the prices, and what more of each supply buys."""

from itertools import zip_longest

import pandas as pd
import streamlit as st

from rcsviz import figures
from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.analysis.goal import Margin, margin
from rcsviz.analysis.usage import utilisation
from rcsviz.figures.schedules.timelines import chain_chart
from rcsviz.model import Result
from rcsviz.model.numbers import show as number
from rcsviz.model.parameter import Parameter
from rcsviz.ui import words
from rcsviz.ui.chart import chart
from rcsviz.ui.jobs import Job, awaited
from rcsviz.ui.session import Session

_MOST_SUPPLIES = 20
_SECONDS_EACH = 3.0


def show(state: Session, base: Result) -> None:
    cause = bottleneck(base)
    st.markdown(f"#### {words.literal(cause.sentence)}", anchors=False)
    used = sorted(utilisation(base), key=lambda pair: -pair[1])[:_MOST_SUPPLIES]
    left, right = st.columns([1, 1.15], gap="medium") if used else (st.container(), None)
    with left:
        if cause.chain:
            chart(chain_chart(base, cause.chain, 400), "chain", "The longest chain of tasks", revision=id(base))
            st.caption("Each task waits for the one above it. In any gap, this schedule runs other tasks instead.")
        else:
            _prices(base)
    if right is None:
        return
    varied = [Parameter("capacity", resource=s.name) if s.demands is not None else Parameter(s.name) for s, _ in used]

    def work(job: Job[list[Margin]]) -> list[Margin]:
        return [margin(base, supply, _SECONDS_EACH, job.stop) for supply in varied]

    with right:
        st.markdown("**What more would buy**")
        margins = awaited(state.ask("margins", id(base), work), "Trying larger capacities")
        rows = [
            (supply.name, f"{share:.1%} of {supply.capacity_text}", *_cells(found))
            for (supply, share), found in zip_longest(used, margins or [])
        ]
        columns = [
            "supply",
            "used",
            "one more saves",
            "least that helps",
            base.instance.titled(f"{base.instance.objective_name} then"),
        ]
        st.dataframe(pd.DataFrame(rows, columns=columns), hide_index=True)
        st.caption(
            "Each figure comes from solving again. More capacity helps only once another set "
            "of tasks fits, so one more unit may buy nothing."
        )
        if margins and not all(found.proved for found in margins):
            st.caption("≈ marks figures from solves that ran out of time before a proof.")


def _prices(base: Result) -> None:
    chart(figures.prices(base, height=400), "prices", "Tasks ranked by price", revision=id(base))
    st.caption(
        "Shortening a task gains at most its price per unit, and the price holds only for "
        "small changes. A task without a price gains nothing."
        if base.status == "optimal" and not base.is_limited
        else "Here the prices explain only a lower bound. Shortening any task may still help the schedule."
    )


def _cells(found: Margin | None) -> tuple[str, str, str]:
    if found is None:
        return "…", "…", "…"
    about = "" if found.proved else "≈ "
    if found.smallest_help is None:
        return about + "0", about + "none helps", ""
    return (
        about + number(found.one_more_saves, 4),
        f"{about}+{number(found.smallest_help, 12)}",
        about + number(found.then),
    )
