"""What can hold a schedule up, in words. A cause speaks only if its own figures reach the lower bound."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from rcsviz.analysis.chains import Chain
from rcsviz.analysis.clock import Clock
from rcsviz.analysis.summary import limits_text
from rcsviz.analysis.usage import busiest, utilisation
from rcsviz.compiled.arrays import Ints
from rcsviz.compiled.stop import Stop
from rcsviz.model import Result
from rcsviz.model.common import Supply
from rcsviz.model.numbers import show
from rcsviz.model.tolerances import SAME
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import heavy_clique

_MOST_NAMED = 6


class Cause(NamedTuple):
    kind: str
    sentence: str
    shown: float = 0.0
    """The length that its figures show without any other proof. It may be above the result's bound."""


@dataclass(frozen=True)
class Evidence:
    result: Result
    problem: Problem
    rows: Ints  # those with a price, highest first
    chain: Chain | None  # a project's longest

    @property
    def bound(self) -> str:
        return self.span(self.result.lower_bound)

    def span(self, time: float) -> str:
        return Clock.of(self.result).length(time)

    def reaches_bound(self, figure: float) -> bool:
        return figure * SAME >= self.result.lower_bound

    def explains_all(self, figure: float) -> bool:
        return figure * SAME >= self.result.objective or self.result.status == "optimal"

    def sets(self, figure: float) -> str:
        return "sets the length" if self.explains_all(figure) else "sets a lower bound"

    def names_of(self, rows: Ints) -> list[str]:
        """Of many, those come first that make up most of the bound, as in the chart."""
        names = [self.problem.instance.names[task] for task in self.problem.task[rows]]
        if len(names) > _MOST_NAMED:
            names.sort(key=lambda name: -self.result.prices.get(name, 0.0))
        return names


def cause_of(evidence: Evidence) -> Cause:
    for explain in _CAUSES:
        if cause := explain(evidence):
            return cause
    return _packing(evidence)


def _deadlines(evidence: Evidence) -> Cause | None:
    result = evidence.result
    shift = result.instance.deadline_shift
    if shift is None:
        return None
    priced = [name for name in evidence.names_of(evidence.rows) if name in result.instance.names]
    chained = [result.instance.names[task] for task in evidence.chain.tasks] if evidence.chain else []
    names = chained if evidence.chain and evidence.reaches_bound(evidence.chain.length) else priced
    work = f"The work of {_listed(names)}" if names else "The plan"
    return Cause("window", f"{work} leaves a worst delay of at least {evidence.span(result.lower_bound - shift)}.")


def _chain(evidence: Evidence) -> Cause | None:
    chain, instance = evidence.chain, evidence.result.instance
    if chain is None:
        return None
    names = [instance.names[task] for task in chain.tasks]
    if len(names) > _MOST_NAMED:
        names = [*names[:2], f"({len(names) - 4:,} more)", *names[-2:]]
    path, takes = " → ".join(names), _chain_takes(evidence, chain)
    if evidence.reaches_bound(chain.length):
        subject = f"The chain {path}" if len(names) > 1 else f"{path} alone"
        ending = ", and no further resources would help." if evidence.explains_all(chain.length) else "."
        return Cause("chain", f"{subject} {evidence.sets(chain.length)}: it takes {takes}{ending}", chain.length)
    need = f"{evidence.bound} {limits_text(evidence.result)}".strip()
    used = busiest(evidence.result)
    return Cause(
        "resource" if used and used[1] * SAME >= 1 else "packing",
        f"Resources are the cause. The longest chain, {path}, takes only {takes}; since tasks compete for "
        f"resources, they need at least {need}.{_busiest_remark(evidence.result)}",
    )


def _chain_takes(evidence: Evidence, chain: Chain) -> str:
    """Its length, and what that holds besides work."""
    instance = evidence.result.instance
    names = [instance.names[task] for task in chain.tasks]
    release, _ = instance.dates[chain.tasks[0]]
    _, delivery = instance.dates[chain.tasks[-1]]
    lagged = {link.pair for link in instance.all_links if not link.is_plain}
    has_lags = any(pair in lagged for pair in pairwise(names))
    extras = [
        word
        for word, counts in (
            ("release", release),
            ("overlaps and lags" if instance.overlaps else "lags", has_lags),
            ("delivery", delivery),
        )
        if counts
    ]
    length = evidence.span(chain.length)
    return f"{length} with its {_listed(extras)}" if extras else length


def _no_prices(evidence: Evidence) -> Cause | None:
    idle = evidence.problem.idle_bound
    if len(evidence.rows):
        return None
    if idle and evidence.reaches_bound(idle):
        late = f"is released and delivered so late that no schedule is done before {evidence.span(idle)}"
        return Cause("task", f"A task without work {late}.")
    return Cause("none", "The result carries no prices." if evidence.problem.rows else "There is no work to do.")


def _limit_on_preemptions(evidence: Evidence) -> Cause | None:
    result = evidence.result
    prices_suffice = not evidence.problem.has_dates and evidence.reaches_bound(sum(result.prices.values()))
    if not result.is_limited or prices_suffice:
        return None
    words = f"No schedule {limits_text(result)} gets below {evidence.bound}. The prices alone may explain less."
    return Cause("packing", words)


def _one_task(evidence: Evidence) -> Cause | None:
    problem, row = evidence.problem, evidence.rows[0]
    release, work, delivery = problem.release[row], problem.work[row], problem.delivery[row]
    length = float(release + work + delivery)
    if len(evidence.rows) > 1 or not evidence.reaches_bound(length):
        return None
    (name,) = evidence.names_of(evidence.rows)
    if not problem.instance.is_timed:
        return Cause("task", f"Vertex {name} alone needs a weight of {evidence.span(work)}.", length)
    if problem.has_dates:
        reason = f"it is released at {evidence.span(release)} and runs for {evidence.span(work)}"
    else:
        reason = f"it needs {evidence.span(work)} even when nothing holds it up"
    if delivery:
        reason += f", and then takes {evidence.span(delivery)} to deliver"
    return Cause("task", f"{name} alone {evidence.sets(length)}: {reason}.", length)


def _window(evidence: Evidence) -> Cause | None:
    problem, rows = evidence.problem, evidence.rows
    if not problem.has_dates:
        return None
    facts = f"{_listed(evidence.names_of(rows))} are released at {evidence.span(problem.release[rows].min())} or later"
    if least_delivery := problem.delivery[rows].min():
        facts += f", need at least {evidence.span(least_delivery)} for delivery"
    done = "be delivered" if problem.delivery[rows].any() else "end"
    return Cause("window", f"{facts}, and get in each other's way too much to {done} before {evidence.bound}.")


def _full_supply(evidence: Evidence) -> Cause | None:
    used = busiest(evidence.result)
    if used is None:
        return None
    supply, share = used
    if not evidence.reaches_bound(share * evidence.result.objective):
        return None
    if evidence.result.status == "optimal":
        subject = f"{supply.name} is"
        if supply.demands is None:
            lane = evidence.result.instance.terms.lane
            subject = f"The only {lane} is" if supply.capacity == 1 else f"All {show(supply.capacity)} {lane}s are"
        reason = "so there is no room left to pack more tightly"
        return Cause("resource", f"{subject} in full use from start to finish, {reason}.")
    if evidence.problem.knapsack.has_choices:  # what malleable tasks use depends on the schedule, and proves nothing
        return None
    return Cause("resource", f"All tasks together use enough to keep {supply.name} in full use for {evidence.bound}.")


def _conflict(evidence: Evidence) -> Cause | None:
    problem, rows = evidence.problem, evidence.rows
    is_graph = not problem.instance.is_timed
    if not _exclude_each_other(problem, rows):
        if not is_graph:
            return None
        rows = np.sort(heavy_clique(problem.conflicts, problem.work, Stop()))  # other prices may prove the same
    work = float(problem.work[rows].sum())
    if not evidence.reaches_bound(work):
        return None
    if len(rows) == 1:
        return _one_task(replace(evidence, rows=rows))
    names, total = _listed(evidence.names_of(rows)), evidence.span(work)
    if is_graph:
        words = f"Vertices {names} form a clique: no two may share a colour, and they weigh {total}."
    else:
        words = f"No two of {names} fit at the same time, and one after the other they take {total}."
    return Cause("conflict", words, work)


_CAUSES: Sequence[Callable[[Evidence], Cause | None]] = (
    _deadlines,
    _chain,
    _no_prices,
    _limit_on_preemptions,
    _one_task,
    _window,
    _full_supply,
    _conflict,
)
"""The first that speaks is the answer. Each may take for granted that those above it did not."""


def _packing(evidence: Evidence) -> Cause:
    """When nothing simpler explains the bound."""
    result, names = evidence.result, evidence.names_of(evidence.rows)
    if not result.instance.is_timed:
        return Cause(
            "packing",
            "No clique that was found is heavy enough. But an independent set can hold only so "
            f"many of the vertices {_listed(names)}, and covering them all takes at least {evidence.bound}.",
        )
    need = f"In any combination, {_listed(names)} need at least {evidence.bound}"
    scarce = [(supply, share) for supply, share in utilisation(result) if _is_scarce(evidence, supply)]
    if len(scarce) == 1:
        supply, share = scarce[0]
        limit = f"how the tasks fit into {supply.capacity_text} {supply.name}"
        sets = evidence.sets(result.lower_bound)
        return Cause("packing", f"What {sets} is {limit}, of which they use {share:.1%}. {need}.")
    if scarce:
        need += f", as they compete for {_listed([supply.name for supply, _ in scarce])}"
    return Cause("packing", f"{need}.{_busiest_remark(result)}")


def _is_scarce(evidence: Evidence, supply: Supply) -> bool:
    """Whether it is too little for all priced tasks at once."""
    if supply.demands is None:
        return bool(evidence.problem.width[evidence.problem.fastest[evidence.rows]].sum() > supply.capacity)
    return sum(supply.held_by(name, None) for name in evidence.names_of(evidence.rows)) > supply.capacity


def _busiest_remark(result: Result) -> str:
    used = busiest(result)
    return f" Busiest is {used[0].name}, at {used[1]:.1%}." if used else ""


def _listed(names: Sequence[str]) -> str:
    if len(names) == 1:
        return names[0]
    if len(names) > _MOST_NAMED:
        return f"{', '.join(names[:4])} and {len(names) - 4:,} others"
    return f"{', '.join(names[:-1])} and {names[-1]}"


def _exclude_each_other(problem: Problem, rows: Ints) -> bool:
    if problem.graph is not None:
        return len(problem.graph.induced(rows).neighbours) == len(rows) * (len(rows) - 1)
    packing = problem.knapsack
    weights = packing.weights[np.searchsorted(problem.row, rows)]
    return all((weights[k + 1 :] + weights[k] > packing.capacity).any(axis=1).all() for k in range(len(rows)))
