"""Many schedules or colourings for one instance, such as a class hands in: a row for each."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from rcsviz.analysis.audit import Check, check_schedule
from rcsviz.analysis.summary import limits_text
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.numbers import plural


class Marked(NamedTuple):
    label: str
    check: Check | None
    error: str | None = None
    """Why it could not be read."""


def check_each(instance: Instance, sources: Iterable[tuple[str, Any]]) -> list[Marked]:
    """Each source comes with a label. One that cannot be read does not stop the others."""
    marked = []
    for label, source in sources:
        try:
            marked.append(Marked(label, check_schedule(instance, source)))
        except InputError as error:
            marked.append(Marked(label, None, str(error)))
    return marked


def marks_table(marked: Sequence[Marked], best: Result | None) -> list[list[object]]:
    """The titles, and a row for each. Only valid ones are compared, and with the optimum only if that is proved."""
    instance = next((mark.check.instance for mark in marked if mark.check), best.instance if best else None)
    is_timed = instance is None or instance.is_timed
    columns: dict[str, list[object]] = {
        "file": [mark.label for mark in marked],
        "verdict": [_verdict(mark.check) for mark in marked],
        instance.titled(instance.objective_name) if instance else "value": [
            mark.check and mark.check.objective for mark in marked
        ],
    }
    if best:
        title = "% above the optimum" if best.is_proved_optimal else "% above the bound"
        columns[title] = [_percent_above(mark.check, best.proved_bound) for mark in marked]
    if is_timed:
        columns["preemptions"] = [mark.check and mark.check.preemptions for mark in marked]
    else:
        columns["colours"] = [mark.check and mark.check.colours for mark in marked]
    columns["first fault"] = [_first_fault(mark) for mark in marked]
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def marks_sentence(marked: Sequence[Marked], best: Result) -> str:
    instance = best.instance
    valid = sum(mark.check is not None and not mark.check.violations for mark in marked)
    tally = f"Valid: {valid:,} of {len(marked):,}."
    limits = limits_text(best) if instance.is_timed else "with fractions of colours"
    value = instance.with_unit(best.objective)
    if best.is_proved_optimal:
        return f"{tally} The optimum {limits}".rstrip() + f" is {value}."
    return (
        f"{tally} The optimum {limits}".rstrip() + f" is between {instance.with_unit(best.proved_bound)} and {value}."
    )


def _verdict(check: Check | None) -> str:
    if check is None:
        return "unreadable"
    return plural(len(check.violations), "violation") if check.violations else "valid"


def _percent_above(check: Check | None, bound: float) -> float | None:
    if check is None or check.violations or not bound:
        return None
    return round(max(0.0, 100 * (check.objective / bound - 1)), 1)


def _first_fault(mark: Marked) -> str:
    if mark.check and mark.check.violations:
        return mark.check.violations[0].sentence
    return mark.error or ""
