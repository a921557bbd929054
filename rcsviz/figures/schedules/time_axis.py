"""The time axis: its range, its dates or hours, and the days off. parts/ticks.js renews the ticks after a zoom."""

import datetime as dt
import math
from collections.abc import Sequence

from rcsviz.analysis.clock import DAY, HOUR, MINUTE, Clock, day_text, last_end, time_of_day
from rcsviz.figures.base.panel import Panel, Spec
from rcsviz.figures.base.scale import Scale
from rcsviz.figures.base.style import MUTED
from rcsviz.model import Calendar, Result

_MOST_TICKS = 8
_MARGIN_DAYS = 7
_STEPS = (  # in seconds
    *(1, 2, 5, 15, 30),
    *(minutes * MINUTE for minutes in (1, 2, 5, 15, 30)),
    *(hours * HOUR for hours in (1, 2, 3, 6, 12)),
    *(days * DAY for days in (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)),
)
_EPOCH = dt.date(1970, 1, 1)


def clock_for(results: Sequence[Result], reach: float = 0) -> Clock:
    """It covers all the results, and the time `reach`."""
    longest = max(results, key=last_end)
    return Clock(longest.instance, max(last_end(longest), reach))


def scale_for(clock: Clock) -> Scale:
    """A day off is as wide as a working day. Nights take no room."""
    calendar, unit = clock.calendar, clock.instance.unit
    if calendar is None or not calendar.has_days_off:
        return Scale()
    day = float(calendar.seconds_in("d") / calendar.seconds_in(unit))
    shown = calendar.day_at(0, unit), calendar.day_at(1.02 * clock.horizon + _MARGIN_DAYS * day, unit)
    return Scale(
        [
            (float(calendar.time_at(first, unit)), day * ((last - first).days + 1))
            for first, last in calendar.days_off(*shown)
        ]
    )


def time_axis(panel: Panel, results: Sequence[Result], reach: float = 0) -> None:
    """From 0, or from earlier if somebody's schedule starts too soon."""
    clock = clock_for(results, reach)
    instance = clock.instance
    begin = min([0, *(piece.start for result in results for piece in result.pieces)])
    length = panel.scale.end(clock.horizon) - begin
    panel.x["range"] = [begin - 0.004 * length, begin + (1.015 * length or 1)]
    title = instance.titled(instance.terms.axis)
    if clock.calendar or clock.is_long:
        ticks = _ticks(clock)
        panel.x.update(tickvals=[panel.scale.start(time) for time in ticks], ticktext=list(ticks.values()))
        title = instance.terms.axis
    if clock.calendar:
        panel.x.update(ticklabelposition="outside right", ticks="outside", tickcolor=MUTED)  # a day follows its tick
        title = _dates_title(clock, clock.calendar, panel.scale)
    panel.x["title"] = {"text": title, "standoff": 4}


def shade_days_off(panel: Panel) -> None:
    scale = panel.scale
    path = "".join(f"M{scale.end(time):f},0H{scale.start(time):f}V1H{scale.end(time):f}Z" for time, _ in scale.pauses)
    if path:
        panel.area(path, MUTED, 0.16, name="days off")


def clock_spec(clock: Clock, scale: Scale) -> Spec:
    """`Timekeeping` in parts/clock.js."""
    calendar, unit = clock.calendar, clock.instance.unit
    days = None
    if calendar:
        first = calendar.day_at(0, unit)
        days = {
            "first": (first - _EPOCH).days,
            "begin": float(calendar.time_at(first, unit)),
            "length": float(calendar.seconds_in("d") / calendar.seconds_in(unit)),
            "hours": calendar.hours,
        }
    return {
        "unit": unit,
        "unitSeconds": clock.unit_seconds,
        "isLong": clock.is_long,
        "countsDays": clock.counts_days,
        "steps": _STEPS,
        "pauses": scale.pauses,
        "days": days,
    }


def _dates_title(clock: Clock, calendar: Calendar, scale: Scale) -> str:
    unit = clock.instance.unit
    first, last = calendar.day_at(0, unit).year, calendar.day_at(clock.horizon, unit, is_end=True).year
    years = str(first) if first == last else f"{first} to {last}"
    is_shaded = any(time < clock.horizon for time, _ in scale.pauses)
    return f"{years}; days off are shaded" if is_shaded else years


def _ticks(clock: Clock) -> dict[float, str]:
    """Their labels, by time."""
    calendar, unit = clock.calendar, clock.instance.unit
    if calendar is None:
        return {time: clock.length(time) if time else "0" for time in _round_times(clock, 0)}
    first, last = calendar.day_at(0, unit), calendar.day_at(clock.horizon, unit, is_end=True)
    days = (last - first).days + 1
    if days <= 2:
        times = _round_times(clock, float(calendar.time_at(first, unit)))
        moments = {time: calendar.moment_at(time, unit) for time in times}
        return {time: f"{time_of_day(moment)}<br>{day_text(moment)}" for time, moment in moments.items()}
    every_day = (first + dt.timedelta(number) for number in range(days))
    times = [float(calendar.time_at(day, unit)) for day in every_day if _has_tick(day, days / _MOST_TICKS)]
    if days > 14 * _MOST_TICKS:
        return {time: f"{calendar.day_at(time, unit):%b %Y}" for time in times}
    return {time: day_text(calendar.day_at(time, unit)) for time in times}


def _round_times(clock: Clock, origin: float) -> list[float]:
    least = clock.horizon * clock.unit_seconds / _MOST_TICKS
    step = next((step for step in _STEPS if step >= least), least) / clock.unit_seconds
    counts = range(math.ceil(-origin / step), math.floor((clock.horizon - origin) / step) + 1)
    return [origin + count * step for count in counts]


def _has_tick(day: dt.date, apart: float) -> bool:
    """Among ticks that are at least so many days apart."""
    if apart <= 1:
        return True
    if apart <= 2:
        return day.isoweekday() in (1, 3, 5)
    if apart <= 14:
        return day.toordinal() % (7 if apart <= 7 else 14) == 1
    months = next((months for months in (1, 2, 3, 6, 12, 24) if 31 * months >= apart), 60)
    return day.day == 1 and (12 * day.year + day.month - 1) % months == 0
