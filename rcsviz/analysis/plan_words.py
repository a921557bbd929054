"""What a result means for a plan: beside the file's own schedule, and for its deadlines."""

from rcsviz.analysis.clock import Clock, last_end
from rcsviz.formats.planning import NO_DURATION
from rcsviz.formats.text import first_few
from rcsviz.model import Instance, Result
from rcsviz.model.numbers import plural, show
from rcsviz.model.tolerances import SAME

_MOST_NAMED = 4


def is_plan(instance: Instance) -> bool:
    has_working_days = bool(instance.calendar and not instance.calendar.is_nonstop)
    has_people = any(supply.is_person for supply in instance.supplies)
    return has_working_days or has_people or bool(instance.planned or instance.deadlines)


def plan_sentences(result: Result) -> list[str]:
    unknown = [notice for notice in result.instance.notices if notice.startswith(NO_DURATION)]
    return [*filter(None, (_beside_the_plan(result), _about_deadlines(result))), *unknown]


def _beside_the_plan(result: Result) -> str | None:
    planned, length, clock = result.planned, last_end(result), Clock.of(result)
    if not planned:
        return None
    yours = f"Your plan takes {clock.in_words(planned)}"
    limits = _limits_of(result.instance)
    if result.status != "optimal" or result.lateness is not None:
        return f"{yours}. This schedule keeps its {limits}, and takes {clock.in_words(length)}."
    optimum = clock.length(length) if clock.is_long else show(length)
    if length * SAME < planned:
        return f"{yours}. Its {limits} allow {optimum}."
    if length > planned * SAME:
        return f"{yours}, but its {limits} need {optimum}."
    return f"{yours}, and its {limits} allow no less."


def _limits_of(instance: Instance) -> str:
    has = {
        "links": instance.links,
        "people": any(supply.is_person for supply in instance.supplies),
        "resources": any(not supply.is_person for supply in instance.supplies),
        "start dates": any(release for release, _ in instance.dates),
    }
    *others, last = [word for word, counts in has.items() if counts] or ["durations"]
    return f"{', '.join(others)} and {last}" if others else last


def _about_deadlines(result: Result) -> str | None:
    if not result.delays:
        return None
    clock = Clock.of(result)
    missed = sorted((name for name, delay in result.delays.items() if delay > 0), key=lambda name: -result.delays[name])
    if not missed:
        return "This schedule meets every deadline."
    named = first_few((f"{name} by {clock.length(result.delays[name])}" for name in missed), _MOST_NAMED)
    aim = "" if result.lateness is not None else " This schedule does not aim at them."
    return f"Missed {plural(len(missed), 'deadline')}: {named}.{aim}"
