"""Which oracles there are, what each promises for an instance, and why one does not apply."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from rcsviz.compiled.kernels import Ints, Stop
from rcsviz.model import InputError, ParallelInstance
from rcsviz.model.errors import quoted
from rcsviz.oracles.graph import exact as graph_exact
from rcsviz.oracles.graph import shifting, tree_tables
from rcsviz.oracles.graph.elimination import planar_ranks
from rcsviz.oracles.graph.search import branch
from rcsviz.oracles.knapsack import exact as knapsack_exact
from rcsviz.oracles.knapsack import fptas, greedy, randomized
from rcsviz.oracles.knapsack import ptas as knapsack_ptas
from rcsviz.oracles.knapsack.lp_rounding import LpRounding
from rcsviz.oracles.knapsack.surrogate import surrogate
from rcsviz.oracles.protocol import Oracle, Pricer
from rcsviz.problem.packing import Packing
from rcsviz.problem.program import Problem

SCHEMES = ("fptas", "ptas", "large-capacity")  # the oracles that take an accuracy δ
_ACCURACIES = (0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
_SURELY_SMALL, _LARGEST_PIECE, _MOST_SHIFTED_VERTICES = 60, 250, 400_000
_WIDEST_SAFE_BAND = 8  # past it, bags of three vertices a layer are too large anyway


class NotApplicableError(InputError):
    """The message says why, as a sentence about the oracle."""


class TooSlowError(NotApplicableError):
    """The scheme applies, but not at this accuracy."""


@dataclass(frozen=True)
class Offer:
    ratio: float
    theorem: str
    method: str
    make: Callable[[int, Stop], Oracle]  # from a seed
    kernels: tuple[Any, ...] = ()


def pricer(problem: Problem, stop: Stop, seed: int = 0) -> Pricer:
    if problem.graph is not None:
        return graph_exact.ExactGraph(problem.graph, stop, seed)
    return knapsack_exact.ExactKnapsack(problem.knapsack, stop, seed)


def pricer_kernels(problem: Problem) -> tuple[Any, ...]:
    return graph_exact.KERNELS if problem.graph is not None else knapsack_exact.KERNELS


def _exact(problem: Problem, accuracy: float) -> Offer:
    theorem = "Theorem 3.1" if problem.packing else "Theorem 6.1"
    method = "dynamic programming, or branch and bound"
    return Offer(1, theorem, method, lambda seed, stop: pricer(problem, stop, seed), pricer_kernels(problem))


def _greedy(problem: Problem, accuracy: float) -> Offer:
    if problem.packing is None:
        return Offer(
            greedy.GreedyGraph.ratio_for(problem.conflicts),
            "Theorem 6.1",
            "takes vertices by weight ÷ (degree + 1); c is the highest degree",
            lambda seed, stop: greedy.GreedyGraph(problem.conflicts, stop),
            (greedy.pick_greedily, branch),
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
    _require_quick(accuracy, lambda delta: fptas.table_cells(packing, delta) <= fptas.MOST_CELLS)
    theorem, knapsack = ("4.7", "cardinality-constrained knapsack") if shape[2] else ("4.6", "knapsack")
    if isinstance(problem.instance, ParallelInstance):
        theorem, knapsack = "5.1" if problem.instance.topology == "complete" else "5.2", "multiple-choice knapsack"
    return Offer(
        1 / (1 - accuracy),
        f"Theorem {'4.8' if problem.has_dates else theorem}",
        f"profit scaling for the {knapsack}",
        lambda seed, stop: fptas.ProfitScaling(problem, accuracy, stop),
        (fptas.lightest_ways, greedy.pack_greedily, surrogate),
    )


def _ptas(problem: Problem, accuracy: float) -> Offer:
    if problem.packing is None:
        return _shifting(problem, accuracy)
    packing = _packing(problem)
    _require_quick(accuracy, lambda delta: knapsack_ptas.guesses(packing, delta) <= knapsack_ptas.MOST_GUESSES)
    return Offer(
        1 / (1 - accuracy),
        "Theorem 4.4",
        f"guesses up to {knapsack_ptas.guess_size(packing, accuracy)} tasks and rounds the LP for the rest",
        lambda seed, stop: knapsack_ptas.GuessAndRound(packing, accuracy, stop),
    )


def _shifting(problem: Problem, accuracy: float) -> Offer:
    graph, disks = problem.conflicts, shifting.disks_of(problem)
    if disks is None and not shifting.is_planar(graph):
        raise NotApplicableError("It needs disks or a planar graph, and this graph is neither.")

    def shifts(delta: float) -> list[shifting.Shift] | None:
        period = shifting.layer_period(delta) if disks is None else shifting.grid_period(delta)
        if period ** (1 if disks is None else 2) * max(graph.size, 200) > _MOST_SHIFTED_VERTICES:
            return None
        return shifting.layer_shifts(graph, period) if disks is None else shifting.disk_shifts(disks, period)

    def is_quick(delta: float) -> bool:
        own = shifts(delta)
        return own is not None and shifting.programme_for(graph, own, None, room=0.25) is not None

    def safe_stages() -> Ints:
        if disks is not None:
            return -shifting.disk_levels(disks, shifting.grid_period(accuracy))
        return planar_ranks(graph) if shifting.layer_period(accuracy) <= _WIDEST_SAFE_BAND else np.zeros(1, np.int64)

    chosen = shifts(accuracy)
    programme = cache(lambda: shifting.programme_for(graph, chosen or [], safe_stages))
    theorem, method, piece = "6.3", "Baker's layers", "band"
    if disks is not None:
        uniform, piece = len(set(disks[:, 2])) <= 1, "cell"
        theorem, method = ("6.3", "a shifted grid") if uniform else ("6.2", "shifted grids, one for each size of disk")
    # The tables of a small graph are left until the run, so that listing the oracles needs no compiled code.
    if chosen is not None and (graph.size <= _SURELY_SMALL or programme()):
        method += f"; dynamic programming over a tree decomposition of each {piece}"
    elif chosen is None or max(map(len, shifting.pieces_of(graph, chosen[0])), default=0) > _LARGEST_PIECE:
        raise TooSlowError(f"At δ = {accuracy:g} it would take too long here. {_advice(accuracy, is_quick)}")
    else:
        method += (
            f". At this δ the tables are too large, so the exact oracle takes one {piece} at a time, which can "
            f"take exponential time. For tables, {_advice(accuracy, is_quick).removesuffix('.').replace('No', 'no')}"
        )
    return Offer(
        1 / (1 - accuracy),
        f"Corollary {theorem}",
        method,
        lambda seed, stop: shifting.Shifting(graph, chosen, programme(), stop),
        (*graph_exact.KERNELS, *tree_tables.KERNELS),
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
    smallest, needed = randomized.smallest_capacity(packing), randomized.capacity_needed(packing, accuracy)
    if smallest < needed:
        advice = _advice(accuracy, lambda delta: smallest >= randomized.capacity_needed(packing, delta))
        raise NotApplicableError(
            f"At δ = {accuracy:g} each capacity must be {needed:.1f} times its largest demand, "
            f"and one is only {smallest:.1f} times. {advice}"
        )
    return Offer(
        1 / (1 - accuracy),
        "Theorem 4.2",
        "scales the LP solution down by δ/2 and rounds at random",
        lambda seed, stop: randomized.RandomRounding.for_large_capacities(packing, accuracy, seed, stop),
    )


def _packing(problem: Problem, *, choices: bool = False) -> Packing:
    if problem.packing is None:
        raise NotApplicableError("It solves knapsacks, and a colouring needs independent sets.")
    if problem.packing.has_choices and not choices:
        raise NotApplicableError("It takes one demand per task, and malleable tasks have a choice. Use fptas.")
    return problem.packing


def _advice(accuracy: float, works: Callable[[float], bool]) -> str:
    found = next((delta for delta in _ACCURACIES if delta > accuracy and works(delta)), None)
    return f"δ = {found:g} works." if found else "No δ up to 0.9 works."


def _require_quick(accuracy: float, is_quick: Callable[[float], bool]) -> None:
    if not is_quick(accuracy):
        raise TooSlowError(f"At δ = {accuracy:g} it would take too long here. {_advice(accuracy, is_quick)}")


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


def least_ratio(name: str, problem: Problem, claimed: float) -> float:
    """The c that the oracle has here; for a scheme, with the δ that would give it the ratio `claimed`."""
    accuracy = max(1e-6, 1 - 1 / claimed) if claimed >= 1 else 1e-6
    try:
        # Whether `fptas` and `ptas` apply does not depend on δ, and a large one is quickest to ask about.
        found = _OFFERS[name](problem, 0.9 if name in ("fptas", "ptas") else accuracy * (1 + 1e-9))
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
