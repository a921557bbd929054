"""A result in plain words, for the terminal, the dashboard and the report."""

import math
from fractions import Fraction

from rcsviz.model import Result
from rcsviz.model.numbers import plural, show
from rcsviz.model.result import Leaf, configurations


def value_text(result: Result) -> str:
    """The objective, as a fraction too where that is confirmed and says more than the decimal."""
    fraction, decimal = result.fraction, show(result.objective)
    if fraction is None or fraction.denominator == 1:
        return decimal
    is_exact = fraction == Fraction(decimal.replace(",", ""))
    if result.instance.is_timed and (is_exact or fraction.denominator > 1_000):
        return decimal
    return f"{fraction} {'=' if is_exact else '≈'} {decimal}"


def gap_text(result: Result) -> str:
    return "0%" if result.status == "optimal" else f"{show(100 * result.gap, 3)}%"


def _span_text(result: Result, value: str) -> str:
    """Many seconds or minutes in a unit that one can picture, with the instance's own beside it."""
    own = result.instance.with_unit(value)
    hours = result.objective / {"s": 3_600, "min": 60}.get(result.instance.unit, math.inf)
    return f"{show(hours, 4)} h ({own})" if hours >= 2 else own


def limits_text(result: Result) -> str:
    """Which schedules the bound speaks of, such as 'with at most 3 preemptions'."""
    budget, whole = result.max_preemptions, len(result.instance.unbroken)
    if budget == 0:
        return "without preemption"
    parts = [f"at most {plural(budget, 'preemption')}"] if budget else []
    parts += [f"{plural(whole, 'task')} kept whole"] if whole else []
    return f"with {' and '.join(parts)}" if parts else ""


def sentence(result: Result) -> str:
    value = value_text(result)
    noun, verb = result.instance.terms.answer, result.instance.terms.better
    noun = f"{noun} {limits_text(result)}".strip()
    if not result.instance.is_timed:
        classes = plural(len(configurations(result.pieces)), "colour class", "colour classes")
        reached = f"Every vertex is covered by {classes} of total weight {value}."
    else:
        done = "delivered" if result.instance.has_deliveries else "done"
        when = f"after {_span_text(result, value)}" if result.instance.unit else f"by time {value}"
        reached = f"Every task is {done} {when}, with {plural(result.preemptions, 'preemption')}."
    if result.status == "optimal":
        return f"{reached} {_proof(result)} that no {noun} is {verb}."
    stopped = "The search was cut short. " if result.status == "stopped" else ""
    return (
        f"{stopped}{reached} No {noun} gets below {result.instance.with_unit(result.lower_bound)}, so "
        f"this is within {gap_text(result)} of the best."
    )


def _proof(result: Result) -> str:
    if result.checked_bound is not None:
        return "A search shows"
    cases = sum(isinstance(case, Leaf) for case in result.branching)
    return f"Prices for each of {cases:,} cases prove" if cases > 1 else "The prices prove"


def check_sentence(result: Result) -> str | None:
    """Where `verify` cannot check the whole bound."""
    if result.checked_bound is None:
        return None
    checked, bound = (result.instance.with_unit(own) for own in (result.checked_bound, result.lower_bound))
    return f"The saved prices prove a bound of {checked}. From there to {bound} it rests on the search alone."


def ratio_sentence(result: Result) -> str | None:
    """For the paper's method: the ratio promised beside the ratio reached."""
    if result.raw_objective is None or not result.lower_bound:
        return None
    if result.instance.links:
        promise = (
            f" The theorem's ratio {show(result.guarantee, 4)} holds for that value only." if result.guarantee else ""
        )
        return (
            f"Improve reached {show(result.raw_objective)} with configurations that may have no valid order.{promise} "
            f"The schedule made from them is at most {show(1 + result.gap, 4)} × the optimum, by its bound."
        )
    reached = (
        f"Improve itself reached {show(result.raw_objective)}, at most "
        f"{show(result.raw_objective / result.lower_bound, 4)} "
        f"× the optimum; after the reduction it is at most {show(1 + result.gap, 4)} ×."
    )
    if result.guarantee is None:
        return f"A stopped run promises nothing beyond its bound. {reached}"
    return f"The theorem promises {show(result.guarantee, 4)} × the optimum. {reached}"
