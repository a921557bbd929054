"""Hints, each of which gives more away than the one before. None says whether a bound can be reached."""

import math
from typing import NamedTuple

from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.analysis.by_hand.bounds import Bound, listed
from rcsviz.analysis.by_hand.mixes import members_of, mix_of
from rcsviz.analysis.by_hand.numbers import amount_text, amount_with_unit, as_fraction
from rcsviz.model import Instance, Result
from rcsviz.model.tolerances import OPTIMALITY_TOLERANCE, SAME

_MOST_PRICES_NAMED = 6


class Hint(NamedTuple):
    sentence: str
    bound: float = 0.0
    """The one that it proves."""
    names: tuple[str, ...] = ()
    """The tasks or vertices to point at."""


def hints(instance: Instance, plain: Bound, best: Result | None) -> list[Hint]:
    """The plain bound, the solver's if that is higher, and one configuration of the solver's answer."""
    found = [Hint(f"{_no_less(instance, plain.value)} {plain.reason}", plain.value, tuple(plain.names))]
    if best is None:
        return found
    if best.proved_bound > plain.value * SAME:
        sentence = f"The bound can be raised. {_no_less(instance, best.proved_bound)} {_reason(best)}"
        found.append(Hint(sentence, best.proved_bound))
    return [*found, _configuration(best)]


def _no_less(instance: Instance, bound: float) -> str:
    return f"No {instance.terms.answer} gets below {amount_with_unit(instance, bound)}."


def _reason(best: Result) -> str:
    instance = best.instance
    bound = best.proved_bound
    prices = {name: price for name, price in best.prices.items() if price > OPTIMALITY_TOLERANCE * bound}
    prices_suffice = math.isclose(sum(prices.values()), bound, rel_tol=OPTIMALITY_TOLERANCE)
    if instance.has_dates or instance.links or best.is_limited or not prices_suffice:
        if best.is_proved_optimal:
            return bottleneck(best).sentence
        return "The solver's proof puts a price on each task's work."
    if any(len(times) > 1 for times in instance.run_times):
        return _by_prices(instance, prices, "for a whole task")
    work = {
        name: min(times.values(), default=0) for name, times in zip(instance.names, instance.run_times, strict=True)
    }
    rates = {name: price / work[name] for name, price in prices.items()}
    rate = as_fraction(max(rates.values()), len(rates))
    if rate is None or rate.numerator != 1 or min(rates.values()) * SAME < rate:
        return _by_prices(instance, rates, f"per unit of {instance.terms.amount}")
    who = f"all {len(rates)}" if len(rates) == len(instance.names) else listed(list(rates))
    total = amount_with_unit(instance, sum(work[name] for name in rates))
    together = "run at once" if instance.is_timed else "share a colour"
    if rate == 1:
        return f"Of {who}, no two can {together}, and together they need {total}."
    return f"Of {who}, at most {rate.denominator} can {together}, and together they need {total}."


def _by_prices(instance: Instance, prices: dict[str, float], per: str) -> str:
    alike: dict[str, list[str]] = {}
    for name in sorted(prices, key=lambda name: -prices[name]):
        alike.setdefault(amount_text(instance, prices[name]), []).append(name)
    offers = [f"{price} to {listed(names)}" for price, names in alike.items()]
    if len(offers) > _MOST_PRICES_NAMED:
        offers[_MOST_PRICES_NAMED:] = ["less to the others"]
    if instance.is_timed:
        limit = "No tasks that fit together earn more than 1 in a unit of time"
    else:
        limit = "No colour earns more than its weight"
    return f"Pay, {per}, {'; '.join(offers)}. {limit}, and all the pay adds up to the bound."


def _configuration(best: Result) -> Hint:
    """The one that has the most work in it."""
    instance = best.instance
    lengths = mix_of(instance, best.pieces)
    chosen = max(lengths, key=lambda members: len(members) * lengths[members])
    names = tuple(instance.names[task] for task, _ in chosen)
    length = amount_with_unit(instance, lengths[chosen])
    answer = instance.terms.answer
    source = f"In one optimal {answer}" if best.is_proved_optimal else f"In the solver's {answer}"
    if not instance.is_timed:
        return Hint(f"{source}, a colour of weight {length} goes to {listed(names)}, and to no others.", names=names)
    who = members_of(instance, chosen)
    runs = "run together, with nothing else," if len(who) > 1 else "runs alone"
    return Hint(f"{source}, {listed(who)} {runs} for {length} in all.", names=names)
