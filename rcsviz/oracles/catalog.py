"""Which oracles there are, what each promises for an instance, and why one does not apply."""

import math
from typing import Any

from rcsviz.compiled.stop import Stop
from rcsviz.model import InputError
from rcsviz.model.errors import quoted
from rcsviz.oracles.antichain import exact as antichain
from rcsviz.oracles.graph import exact as graph_exact
from rcsviz.oracles.graph.greedy import GreedyGraph, pick_greedily
from rcsviz.oracles.graph.search import branch
from rcsviz.oracles.graph.shifting_offer import shifting_offer
from rcsviz.oracles.knapsack import exact as knapsack_exact
from rcsviz.oracles.knapsack import fptas, greedy, randomized
from rcsviz.oracles.knapsack import ptas as knapsack_ptas
from rcsviz.oracles.knapsack.lp_rounding import LpRounding
from rcsviz.oracles.knapsack.surrogate import surrogate
from rcsviz.oracles.offer import LOOSEST_ACCURACY, NotApplicableError, Offer, TooSlowError, advice, require_quick
from rcsviz.oracles.protocol import Pricer
from rcsviz.oracles.tuning import SCHEME
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem
from rcsviz.problem.project import without_dates

SCHEMES = ("fptas", "ptas", "large-capacity")  # the oracles that take an accuracy δ
_FINEST_ACCURACY = 1e-6  # for a claimed ratio of 1 or less, which no scheme has
_RATIO_ROUNDING = 1 + 1e-9  # a δ that is worked back from its ratio must not fall short of the one that was used


def pricer(problem: Problem, stop: Stop, seed: int = 0) -> Pricer:
    if problem.order is not None:
        return antichain.ExactAntichain(without_dates(problem), stop, seed)
    if problem.graph is not None:
        return graph_exact.ExactGraph(problem.graph, stop, seed)
    return knapsack_exact.ExactKnapsack(problem.knapsack, stop, seed)


def pricer_kernels(problem: Problem) -> tuple[Any, ...]:
    if problem.order is not None:
        return antichain.KERNELS
    return graph_exact.KERNELS if problem.graph is not None else knapsack_exact.KERNELS


def _exact(problem: Problem, accuracy: float) -> Offer:
    theorem = "Theorem 3.1" if problem.packing else "Theorem 6.1"
    method = "dynamic programming, or branch and bound"
    if problem.order is not None:
        theorem = "Theorem 2.1"
        method = "branch and bound over sets in which no task waits for another"
    return Offer(1, theorem, method, lambda seed, stop: pricer(problem, stop, seed), pricer_kernels(problem))


def _greedy(problem: Problem, accuracy: float) -> Offer:
    _require_no_order(problem)
    if problem.packing is None:
        return Offer(
            GreedyGraph.ratio_for(problem.conflicts),
            "Theorem 6.1",
            "takes vertices by weight ÷ (degree + 1); c is the highest degree",
            lambda seed, stop: GreedyGraph(problem.conflicts, stop),
            (pick_greedily, branch),
        )
    return Offer(
        greedy.GreedyKnapsack.ratio_for(problem.packing),
        "Theorem 3.1",
        "packs by profit ÷ size; c is twice the number of scarce resources",
        lambda seed, stop: greedy.GreedyKnapsack(problem),
        (greedy.pack_greedily, surrogate),
    )


def _fptas(problem: Problem, accuracy: float) -> Offer:
    packing = _packing(problem, choices=True)
    shape = fptas.shape(packing)
    if shape is None:
        raise NotApplicableError("It takes one resource: with two there is no FPTAS unless P = NP (Theorem 4.5).")
    require_quick(accuracy, lambda delta: fptas.table_cells(packing, delta) <= SCHEME.most_fptas_cells)
    if problem.instance.has_widths:
        theorem = "5.1" if problem.instance.network == "complete" else "5.2"
        knapsack = "multiple-choice knapsack"
    elif shape.most_items:
        theorem, knapsack = "4.7", "cardinality-constrained knapsack"
    else:
        theorem, knapsack = "4.6", "knapsack"
    if problem.has_dates:
        theorem = "4.8"
    return Offer(
        1 / (1 - accuracy),
        f"Theorem {theorem}",
        f"profit scaling for the {knapsack}",
        lambda seed, stop: fptas.ProfitScaling(problem, accuracy, stop),
        (fptas.lightest_ways, greedy.pack_greedily, surrogate),
    )


def _ptas(problem: Problem, accuracy: float) -> Offer:
    if problem.packing is None:
        return shifting_offer(problem, accuracy)
    packing = _packing(problem)
    require_quick(accuracy, lambda delta: knapsack_ptas.guesses(packing, delta) <= SCHEME.most_ptas_guesses)
    return Offer(
        1 / (1 - accuracy),
        "Theorem 4.4",
        f"guesses up to {knapsack_ptas.guess_size(packing, accuracy)} tasks and rounds the LP for the rest",
        lambda seed, stop: knapsack_ptas.GuessAndRound(packing, accuracy, stop),
    )


def _lp_rounding(problem: Problem, accuracy: float) -> Offer:
    packing = _packing(problem)
    method = "keeps the whole tasks of a basic LP solution, or the best single task"
    return Offer(packing.dimensions + 1, "Corollary 4.2", method, lambda seed, stop: LpRounding(packing, stop))


def _randomized(problem: Problem, accuracy: float) -> Offer:
    packing = _packing(problem)
    return Offer(
        2 * randomized.damping(packing),
        "Theorem 4.1",
        "scales the LP solution down, rounds at random and repairs",
        lambda seed, stop: randomized.RandomRounding.for_any_capacity(packing, seed, stop),
    )


def _large_capacity(problem: Problem, accuracy: float) -> Offer:
    packing = _packing(problem)
    smallest = randomized.smallest_capacity(packing)
    needed = randomized.capacity_needed(packing, accuracy)
    if smallest < needed:
        remedy = advice(accuracy, lambda delta: smallest >= randomized.capacity_needed(packing, delta))
        raise NotApplicableError(
            f"At δ = {accuracy:g} each capacity must be {needed:.1f} times its largest demand, "
            f"and one is only {smallest:.1f} times. {remedy}"
        )
    return Offer(
        1 / (1 - accuracy),
        "Theorem 4.2",
        "scales the LP solution down by δ/2 and rounds at random",
        lambda seed, stop: randomized.RandomRounding.for_large_capacities(packing, accuracy, seed, stop),
    )


def _require_no_order(problem: Problem) -> None:
    if problem.order is not None:
        raise NotApplicableError("It knows no precedences, so its ratio would not hold.")


def _packing(problem: Problem, *, choices: bool = False) -> Packing:
    _require_no_order(problem)
    if problem.packing is None:
        raise NotApplicableError("It solves knapsacks, and a colouring needs independent sets.")
    if problem.packing.has_choices and not choices:
        raise NotApplicableError("It takes one demand per task, and malleable tasks have a choice. Use fptas.")
    return problem.packing


_OFFERS = {
    "exact": _exact,
    "greedy": _greedy,
    "fptas": _fptas,
    "ptas": _ptas,
    "lp-rounding": _lp_rounding,
    "randomized-rounding": _randomized,
    "large-capacity": _large_capacity,
}
ORACLES = tuple(_OFFERS)


def offer(name: str, problem: Problem, accuracy: float) -> Offer:
    try:
        return _OFFERS[name](problem, accuracy)
    except NotApplicableError as reason:
        raise InputError(f"The oracle {quoted(name)} does not apply. {reason}") from None


def scout(problem: Problem) -> Offer:
    """A cheap oracle to ask before the exact one. Its ratio does not matter."""
    if problem.order is None:
        return _greedy(problem, 0.0)
    project = without_dates(problem)
    return Offer(math.inf, "", "a short search", lambda seed, stop: antichain.ExactAntichain(project, stop).quickly)


def least_ratio(name: str, problem: Problem, claimed: float) -> float:
    """The c that the oracle has here; for a scheme, with the δ that would give it the ratio `claimed`."""
    accuracy = _FINEST_ACCURACY
    if claimed >= 1:
        accuracy = max(accuracy, 1 - 1 / claimed)
    # Whether `fptas` and `ptas` apply does not depend on δ, and a large one is quickest to ask about.
    asked = LOOSEST_ACCURACY if name in ("fptas", "ptas") else accuracy * _RATIO_ROUNDING
    try:
        found = _OFFERS[name](problem, asked)
    except TooSlowError:
        return 1 / (1 - accuracy)
    return 1 / (1 - accuracy) if name in SCHEMES else found.ratio


def offers(problem: Problem, accuracy: float) -> dict[str, Offer | str]:
    """Each oracle's offer, or the reason why it has none."""
    found: dict[str, Offer | str] = {}
    for name, propose in _OFFERS.items():
        try:
            found[name] = propose(problem, accuracy)
        except NotApplicableError as reason:
            found[name] = str(reason)
    return found
