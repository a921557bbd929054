"""A result in plain words, for the terminal, the dashboard and the report.

A sentence states only figures that it has worked out from the result, and tells what is proved from what is stated.
"""

import math
from decimal import ROUND_CEILING, Context
from fractions import Fraction
from typing import NamedTuple

from rcsviz.analysis.clock import Clock
from rcsviz.model import Result
from rcsviz.model.numbers import plural, show
from rcsviz.model.result import Leaf, configurations
from rcsviz.model.tolerances import SAME, TIME_NOISE
from rcsviz.proofs.budget_bounds import grid_steps, rounded_up
from rcsviz.rules import rule_named

_LARGEST_DENOMINATOR_OF_A_TIME = 1_000  # a larger one says less than the decimal
_OBJECTIVE_HELP = {
    "makespan": "When the last task ends (C max).",
    "last delivery": "The latest end of a task plus its delivery time: max (Cⱼ + qⱼ).",
    "total colour weight": (
        "The weights of all colour classes added up. Its minimum is the fractional chromatic number χf."
    ),
}


class Headline(NamedTuple):
    label: str
    value: str
    about: str


def headlines(result: Result) -> list[Headline]:
    """The finishing date if there is one, then the value, its bound and the gap. Short, for people."""
    instance, clock = result.instance, Clock.of(result)
    found = []
    if clock.calendar:
        found.append(Headline("Finish", clock.moment(clock.horizon, is_end=True), "When the last task ends."))
    found.append(value_headline(result))
    found.append(Headline(bound_label(result), _bound_text(result), bound_help(result)))
    gap = gap_text(result) if result.lateness is None else clock.length(result.objective - result.lower_bound)
    if result.status == "optimal" and result.lateness is not None:
        gap = instance.with_unit(0)
    return [*found, Headline("Gap", gap, "How far the value can at most be above the optimum.")]


def value_headline(result: Result) -> Headline:
    instance, clock = result.instance, Clock.of(result)
    if result.lateness is not None:
        about = "The most by which a task ends after its deadline (L max). Below 0 there is time to spare."
        return Headline("Worst delay", clock.length(result.lateness), about)
    name, exactly = instance.objective_name, instance.with_unit(value_text(result))
    short = clock.length(result.objective) if instance.is_timed else exactly
    if result.fraction is not None and result.fraction.denominator > 1:
        exactly = instance.with_unit(str(result.fraction))
    return Headline(name.capitalize(), short, _OBJECTIVE_HELP[name] + ("" if exactly in short else f" Here {exactly}."))


def _bound_text(result: Result) -> str:
    return Clock.of(result).length(result.lower_bound - (result.instance.deadline_shift or 0))


def value_text(result: Result) -> str:
    """The objective, as a fraction too where that is confirmed and says more than the decimal."""
    fraction, decimal = result.fraction, show(result.objective)
    if fraction is None or fraction.denominator == 1:
        return decimal
    is_exact = fraction == Fraction(decimal.replace(",", ""))
    if result.instance.is_timed and (is_exact or fraction.denominator > _LARGEST_DENOMINATOR_OF_A_TIME):
        return decimal
    return f"{fraction} {'=' if is_exact else '≈'} {decimal}"


def is_bound_proved(result: Result) -> bool:
    return result.lower_bound <= result.proved_bound * SAME


def status_text(result: Result) -> str:
    if result.status == "optimal" and not result.is_proved_optimal:
        return "optimal as stated, not proved"
    return result.status


def gap_text(result: Result) -> str:
    if math.isinf(result.gap):
        return "unknown"
    gap = "0%" if result.status == "optimal" else f"{_at_most(100 * result.gap, 3)}%"
    return gap if is_bound_proved(result) else f"{gap} as stated"


def bound_label(result: Result) -> str:
    return "Lower bound" if is_bound_proved(result) else "Stated lower bound"


def bound_help(result: Result) -> str:
    if unproved := check_sentence(result):
        return f"It is stated that no {_rivals(result)} does better. {unproved}"
    return f"No {_rivals(result)} does better. The saved result holds the proof."


def limits_text(result: Result) -> str:
    """Which schedules the bound speaks of, such as 'with at most 3 preemptions'."""
    if result.max_preemptions == 0:
        return "without preemption"
    limits = []
    if result.max_preemptions:
        limits.append(f"at most {plural(result.max_preemptions, 'preemption')}")
    if result.instance.unbroken:
        limits.append(f"{plural(len(result.instance.unbroken), 'task')} kept whole")
    return f"with {' and '.join(limits)}" if limits else ""


def sentence(result: Result) -> str:
    """What was reached, and how good it is."""
    reached = _schedule_sentence(result) if result.instance.is_timed else _colouring_sentence(result)
    if result.status == "optimal":
        return f"{reached} {_optimality_sentence(result)}"
    if result.status == "stopped":
        reached = f"The search was cut short. {reached}"
    if math.isinf(result.gap):
        return f"{reached} There is no lower bound to compare it with."
    nothing = "No" if is_bound_proved(result) else "It is stated that no"
    if result.lateness is not None:
        return f"{reached} {nothing} {_rivals(result)} gets it below {_bound_text(result)}."
    return (
        f"{reached} {nothing} {_rivals(result)} gets below {_bound_text(result)}, so "
        f"this is within {_at_most(100 * result.gap, 3)}% of the best."
    )


def check_sentence(result: Result) -> str | None:
    """Where a part of the bound is only stated."""
    if is_bound_proved(result):
        return None
    stated = result.instance.with_unit(result.lower_bound)
    if result.proof_unchecked:
        return f"The file states a bound of {stated}, and rechecking its proof takes longer. Run rcsviz verify."
    proved = result.instance.with_unit(result.proved_bound)
    return f"What is saved can prove a bound of {proved}. From there to {stated} it rests on the search alone."


def ratio_sentence(result: Result) -> str | None:
    """For a rule, its guarantee. For the paper's method, the ratio promised beside the ratio reached."""
    if result.rule:
        guarantee = rule_named(result.rule).guarantee(result.instance)
        return guarantee.sentence if guarantee else "The textbook promises nothing for this rule on such an instance."
    if result.raw_objective is None or not result.proved_bound:
        return None
    raw = show(result.raw_objective)
    final_ratio = _at_most(max(1, result.objective / result.proved_bound), 4)
    if not result.instance.mix_is_schedule:
        sentences = [f"Improve reached {raw} with configurations that may have no valid order."]
        if result.guarantee:
            sentences.append(f"The theorem's ratio {_at_most(result.guarantee, 4)} holds for that value only.")
        sentences.append(f"The schedule made from them is at most {final_ratio} × the optimum, by its bound.")
        return " ".join(sentences)
    raw_ratio = _at_most(result.raw_objective / result.proved_bound, 4)
    reached = (
        f"Improve itself reached {raw}, at most {raw_ratio} × the optimum; "
        f"after the reduction it is at most {final_ratio} ×."
    )
    if result.guarantee is None:
        return f"This run promises nothing beyond its bound. {reached}"
    return f"The theorem promises {_at_most(result.guarantee, 4)} × the optimum. {reached}"


def _at_most(number: float, digits: int) -> str:
    """Rounded up, since 1.0004 is not at most 1."""
    without_noise = Context(prec=10).create_decimal(number)
    return show(float(Context(prec=digits, rounding=ROUND_CEILING).create_decimal(without_noise)), digits)


def _rivals(result: Result) -> str:
    return f"{result.instance.terms.answer} {limits_text(result)}".strip()


def _schedule_sentence(result: Result) -> str:
    instance, clock = result.instance, Clock.of(result)
    if result.lateness is not None:
        return f"The worst delay is {clock.length(result.lateness)}, with {plural(result.preemptions, 'preemption')}."
    when = f"after {clock.in_words(result.objective)}" if instance.unit else f"by time {show(result.objective)}"
    done = "delivered" if instance.has_deliveries else "done"
    return f"Every task is {done} {when}, with {plural(result.preemptions, 'preemption')}."


def _colouring_sentence(result: Result) -> str:
    weights = configurations(result.pieces).values()
    total = sum(weights)
    # A colouring from a file may leave stretches empty, which the objective counts and no class does.
    weight = value_text(result) if math.isclose(total, result.objective, rel_tol=TIME_NOISE) else show(total)
    classes = plural(len(weights), "colour class", "colour classes")
    return f"With {classes} of total weight {weight}, every vertex gets as much colour as it needs."


def _optimality_sentence(result: Result) -> str:
    instance = result.instance
    better = f"is {instance.terms.better}" if result.lateness is None else "has a smaller worst delay"
    claim = f"no {_rivals(result)} {better}"
    if not result.is_proved_optimal:
        source = "The file" if result.proof_unchecked else "The search"
        return f"{source} states that {claim}, but no proof of that has been checked."
    cases = sum(isinstance(case, Leaf) for case in result.branching)
    if cases:
        prices = f"Prices for each of {cases:,} cases" if cases > 1 else "The prices"
        return f"{_together(prices, _rounding_aid(result))} prove that {claim}."
    total = sum(result.prices.values()) + sum(result.lag_prices)
    if not total:
        return f"The instance itself shows that {claim}."
    if result.lower_bound <= total * SAME:
        return f"The prices prove that {claim}."
    aids = _rounding_aid(result)
    if instance.has_dates or instance.links:
        aids = ["the waits before and after the tasks", *aids]
    elif math.isclose(rounded_up(instance, result.max_preemptions, total), result.lower_bound):
        return (
            f"The prices add up to {instance.with_unit(total)}, and from there the next length that the best such "
            f"schedule can have is {instance.with_unit(result.lower_bound)}. So {claim}."
        )
    return f"{_together('The prices', aids)} prove that {claim}."


def _rounding_aid(result: Result) -> list[str]:
    """With few preemptions, a bound may have been rounded up to a grid."""
    if grid_steps(result.instance, result.max_preemptions):
        return ["the few lengths that the best such schedule can have"]
    return []


def _together(prices: str, aids: list[str]) -> str:
    return f"{prices}, together with {' and '.join(aids)}," if aids else prices
