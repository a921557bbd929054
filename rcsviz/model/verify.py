"""Checks a result's schedule, and the figures that it states about that schedule."""

from collections.abc import Iterator

from rcsviz.model.checker import Attempt, violations
from rcsviz.model.result import Result
from rcsviz.model.tolerances import ROUNDING, SAME, TIME_NOISE, WORK_TOLERANCE


def schedule_faults(result: Result) -> Iterator[str]:
    """A sentence for each broken rule. The lower bound's proof is checked in `proofs.certificate`."""
    attempt = Attempt(result.instance, result.pieces)
    for violation in violations(attempt):
        yield violation.sentence
    if not attempt.malformed:
        yield from _value_faults(result, attempt)
        yield from _preemption_faults(result, attempt)


def _value_faults(result: Result, attempt: Attempt) -> Iterator[str]:
    if not abs(attempt.value - result.objective) <= WORK_TOLERANCE * attempt.span + ROUNDING * attempt.value:
        yield f"The schedule's value is {attempt.value}, not {result.objective}."
    if result.lower_bound > result.objective * SAME:
        yield "The lower bound is above the objective."
    if result.status == "optimal" and result.objective > result.lower_bound * SAME:
        yield "The result is called optimal, but a gap to its bound is left."


def _preemption_faults(result: Result, attempt: Attempt) -> Iterator[str]:
    budget, stated = result.max_preemptions, result.stated_preemptions
    if budget is None and stated is None:
        return
    shortest = TIME_NOISE * result.objective  # as saved results count them
    count = sum(end - start > shortest for gaps in attempt.gaps.values() for start, end in gaps)
    if budget is not None and count > budget:
        yield f"The schedule has {count} preemptions, but its budget is {budget}."
    if stated is not None and stated != count:
        yield f"The schedule has {count} preemptions, not {stated}."
