"""The table of the rules and the solvers."""

from collections.abc import Sequence

import streamlit as st

from rcsviz.analysis.standings import Standing
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import SAME
from rcsviz.ui import words

_LEAST_EXCESS_SHOWN = 0.001


def show_standings(rows: Sequence[Standing], *, value_title: str = "Value", chosen: str | None = None) -> None:
    """The row of the rule `chosen` is bold. Values are compared with the optimum only if a row holds it."""
    optimum = next((row.objective for row in rows if row.is_optimum), None)
    columns = {"Method": [row.title for row in rows], value_title: [_number(row.objective) for row in rows]}
    if optimum:
        columns["Above the optimum"] = [_excess(row.objective, optimum) for row in rows]
    if any(row.preemptions is not None for row in rows):
        columns["Preemptions"] = [_number(row.preemptions) for row in rows]
    alignment = "|---|" + "--:|" * (len(columns) - 1) + "---|---|"
    columns["Guarantee"] = [row.guarantee for row in rows]
    columns["How it works, or why it does not apply"] = [words.literal(row.note).replace("|", "\\|") for row in rows]

    lines = [f"| {' | '.join(columns)} |", alignment]
    for row, *cells in zip(rows, *columns.values(), strict=True):
        if row.objective is None:
            cells = [cell and f":gray[{cell}]" for cell in cells]
        elif chosen and row.rule == chosen:
            cells[:2] = (f"**{cell}**" for cell in cells[:2])
        lines.append(f"| {' | '.join(cells)} |")
    st.markdown("\n".join(lines))


def _number(value: float | None) -> str:
    return "" if value is None else show(value)


def _excess(objective: float | None, optimum: float) -> str:
    if objective is None:
        return ""
    if objective <= optimum * SAME:
        return "0%"
    excess = objective / optimum - 1
    return f"{excess:.1%}" if excess >= _LEAST_EXCESS_SHOWN else f"under {_LEAST_EXCESS_SHOWN:.1%}"
