"""Why is it this long: the bottleneck, the prices, and what more of each supply buys."""

from itertools import zip_longest

import pandas as pd
import streamlit as st

from rcsviz import figures
from rcsviz.analysis.bottleneck import Bottleneck, bottleneck
from rcsviz.analysis.goal import Margin, margin
from rcsviz.analysis.parameters import parameter_of
from rcsviz.analysis.usage import utilisation
from rcsviz.figures.schedules.timelines import chain_chart
from rcsviz.model import Result
from rcsviz.model.common import Supply
from rcsviz.model.numbers import show as number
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
    if not used:
        _cause(base, cause)
        return
    left, right = st.columns([1, 1.15], gap="medium")
    with left:
        _cause(base, cause)
    with right:
        _margins(state, base, used)


def _cause(base: Result, cause: Bottleneck) -> None:
    if cause.chain:
        chart(chain_chart(base, cause.chain, 400), "chain", "The longest chain of tasks", revision=id(base))
        gap = "a lag passes, or this schedule runs" if base.instance.waits else "this schedule runs"
        st.caption(f"Each task waits for the one above it. In any gap, {gap} other tasks instead.")
        return
    chart(figures.prices(base, height=400), "prices", "Tasks ranked by price", revision=id(base))
    if cause.caps_savings:
        st.caption(
            "Shortening a task gains at most its price per unit, and the price holds only for small changes. "
            "A task without a price gains nothing."
        )
    else:
        st.caption(
            "Here the prices explain only a lower bound. Shortening a task may gain more or less than its price, "
            "also if it has none."
        )


def _margins(state: Session, base: Result, used: list[tuple[Supply, float]]) -> None:
    def work(job: Job[list[Margin]]) -> list[Margin]:
        return [margin(base, parameter_of(supply), _SECONDS_EACH, job.stop) for supply, _ in used]

    st.markdown("**What more would buy**")
    margins = awaited(state.ask("margins", base, work), "Trying larger capacities") or []
    rows = [
        (supply.name, f"{share:.1%} of {supply.capacity_text}", *_cells(found))
        for (supply, share), found in zip_longest(used, margins)
    ]
    then = base.instance.titled(f"{base.instance.objective_name} then")
    columns = ["supply", "used", "one more saves", "least that helps", then]
    st.dataframe(pd.DataFrame(rows, columns=columns), hide_index=True)
    st.caption(
        "Each figure comes from solving again. More capacity helps only once another set "
        "of tasks fits, so one more unit may buy nothing."
    )
    if not all(found.proved for found in margins):
        st.caption("≈ marks figures from solves that ran out of time before a proof.")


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
