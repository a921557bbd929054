"""Why a schedule cannot be shorter, read from its prices."""

import math
from dataclasses import dataclass, field

import numpy as np

from rcsviz.analysis.causes import Evidence, cause_of
from rcsviz.analysis.chains import longest_chain_in
from rcsviz.analysis.summary import check_sentence
from rcsviz.compiled.arrays import Floats
from rcsviz.model import Result
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import LP_NOISE, OPTIMALITY_TOLERANCE
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.proofs.prices import scaled, task_prices


@dataclass(frozen=True)
class Bottleneck:
    """Why a schedule cannot be shorter.

    Attributes:
        kind: "resource", "task", "conflict", "window", "packing", "chain" or "none".
        sentence: The cause in words.
        prices: Per unit of duration, for the tasks that have one in the proof of the bound, highest first.
        chain: In a project, the tasks of a longest chain of links, in order.
        caps_savings: Whether a small cut in a task's duration saves at most its price per unit, and nothing if it
            has none. That holds for a proved optimum without links or limits on preemptions. Otherwise the prices
            are only a part of the proof: shortening a task may save more, or less, also one without a price.
    """

    kind: str
    sentence: str
    prices: dict[str, float]
    chain: tuple[str, ...] = ()
    caps_savings: bool = field(default=False, kw_only=True)


def bottleneck(result: Result) -> Bottleneck:
    """Say why a schedule cannot be shorter.

    Args:
        result: From `solve` or `read_result`.

    Returns:
        The `kind` of cause, a `sentence` on it, the `prices` of the tasks in the proof, and a project's longest
        `chain`. Only if `caps_savings` is true is a price the most that shortening its task can save.

    Example:
        >>> from rcsviz import examples, solve
        >>> bottleneck(solve(examples.sample("gpu_jobs"))).kind
        'resource'
    """
    instance = result.instance
    problem = formulate(instance)
    prices = _unit_prices(problem, result)
    priced = np.count_nonzero(prices > LP_NOISE * prices.max(initial=0))
    rows = np.argsort(-prices, kind="stable")[:priced]
    ranked = {instance.names[problem.task[row]]: float(prices[row]) for row in rows}
    chain = longest_chain_in(instance, problem) if instance.links else None

    evidence = Evidence(result, problem, rows, chain)
    kind, sentence, shown = cause_of(evidence)
    explained = max(shown, result.lower_bound)
    if not evidence.explains_all(explained) and result.lateness is None:
        sentence += f" That explains {show(explained)} of {show(result.objective)}; the rest is not proved necessary."
    unproved = check_sentence(result)
    if unproved and not shown:
        sentence += f" {unproved}"
    on_chain = tuple(instance.names[task] for task in chain.tasks) if chain else ()
    caps_savings = result.is_proved_optimal and not result.is_limited and not instance.links
    return Bottleneck(kind, sentence, ranked, on_chain, caps_savings=caps_savings)


def _unit_prices(problem: Problem, result: Result) -> Floats:
    """A row for a lag has none. Any multiple of the prices proves the same, but only one tells what a cut saves."""
    prices = task_prices(problem, result)
    add_up_to_the_bound = not (problem.has_dates or problem.order or result.is_limited)
    is_in_scale = math.isclose(prices.sum(), result.lower_bound, rel_tol=OPTIMALITY_TOLERANCE)
    if add_up_to_the_bound and prices.any() and not is_in_scale:
        prices = scaled(prices)
        prices *= result.lower_bound / prices.sum()
    return prices / problem.work
