"""What was assumed about a plan, where the visitor can change it: its starts, its deadlines and its working time."""

from typing import Any

import streamlit as st

from rcsviz.formats.reading import Reading
from rcsviz.formats.working_time import NONSTOP, Week
from rcsviz.ui.pages.instance.pending import Pending


def show(pending: Pending, reading: Reading) -> None:
    instance, options = pending.instance, pending.options
    if reading.format == "json" or reading.is_log or instance is None:
        return

    def answering(option: str, shown: object) -> dict[str, Any]:
        key = pending.key(option, shown)
        return {"value": shown, "key": key, "on_change": lambda: pending.answer(**{option: st.session_state[key]})}

    if instance.planned:
        releases = dict(zip(instance.names, instance.dates, strict=True))
        are_kept = all(releases[name][0] >= start for name, (start, _) in instance.planned.items())
        about = "No task starts before its date in the file."
        st.toggle("Keep start dates", help=about, **answering("keep_starts", are_kept))
    if instance.deadlines or (reading.table and reading.table.having("deadline")):
        about = "Make the worst delay least, in place of the length."
        st.toggle("Aim at the deadlines", help=about, **answering("lateness", options.lateness))
    if not instance.unit or reading.format == "mermaid" or not (instance.calendar or reading.table):
        return
    week = NONSTOP if reading.table and reading.table.runs_nonstop else Week()
    if instance.calendar:
        week = Week(instance.calendar.hours_per_day, len(instance.calendar.weekdays))
    hours, days = options.hours_per_day or week.hours_per_day, options.days_per_week or week.days
    with st.popover(f"{days} days of {hours:g} h", icon=":material/calendar_month:", help="The working week."):
        st.number_input("Working days in a week, from Monday on", 1, 7, **answering("days_per_week", days))
        st.number_input("Hours in a day", 1.0, 24.0, step=0.5, **answering("hours_per_day", float(hours)))
