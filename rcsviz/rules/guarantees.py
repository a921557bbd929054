"""What the textbook proves for a rule. Each function returns a guarantee only where its theorem's premises hold."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from rcsviz.model.numbers import plural, show
from rcsviz.rules.colouring import graph_of
from rcsviz.rules.jobs import Jobs


class Guarantee(NamedTuple):
    short: str
    sentence: str
    ratio: Fraction | None = None
    """To the best schedule without preemption, or with `meets_optimum` to the optimum."""
    meets_optimum: bool = False
    most: float | None = None
    """A bound on the value itself."""


def _optimal(where: str) -> Guarantee:
    return Guarantee("optimal", f"The rule is optimal {where}.", Fraction(1), meets_optimum=True)


def _within(ratio: Fraction, formula: str, where: str, source: str) -> Guarantee:
    factor = str(ratio) if ratio.denominator < 100 else show(float(ratio))
    stated = f"{formula} = {factor}" if formula else factor
    sentence = f"{where}, the rule takes at most {stated} times as long as the best schedule without preemption"
    return Guarantee(f"at most {factor} × the best without preemption", f"{sentence} ({source}).", ratio)


def _if_nothing_is_scarce(jobs: Jobs) -> Guarantee | None:
    if jobs.machines_alone is not None and jobs.machines_alone >= len(jobs.working):
        return _optimal("where all tasks fit together, since each starts as early as it may")
    return None


def of_any_list(jobs: Jobs) -> Guarantee | None:
    instance, machines = jobs.instance, jobs.machines_alone
    if plenty := _if_nothing_is_scarce(jobs):
        return plenty
    has_waits = instance.has_dates or bool(instance.waits)
    if machines and has_waits:
        return _within(Fraction(2), "", "On machines with dates or lags", "by Graham's argument")
    if machines:
        return _within(2 - Fraction(1, machines), "2 − 1/m", f"On {plural(machines, 'machine')}", "Graham")
    if instance.links or has_waits or instance.network != "complete":
        return None
    if jobs.is_malleable:
        return _within(Fraction(2), "", "With widths that balance time and area", "Ludwig and Tiwari")
    scarce = sum(sum(held) > capacity for capacity, held in jobs.limits)
    where = f"With {plural(scarce, 'scarce resource')}"
    if instance.lanes and sum(jobs.widths) > instance.lanes:
        where += f", counting the {instance.terms.lane}s as one"
    return _within(Fraction(scarce + 1), "s + 1", where, "Garey and Graham")


def of_longest_first(jobs: Jobs) -> Guarantee | None:
    instance, machines = jobs.instance, jobs.machines_alone
    if not machines or machines >= len(jobs.working) or instance.links or instance.has_dates:
        return of_any_list(jobs)
    ratio = Fraction(4, 3) - Fraction(1, 3 * machines)
    return _within(ratio, "4/3 − 1/(3m)", f"On {plural(machines, 'machine')}", "Graham")


def of_critical_path(jobs: Jobs) -> Guarantee | None:
    """Without links or dates, a task's path is its duration."""
    instance, waiting = jobs.instance, jobs.waiting
    is_forest = any(max(map(len, linked), default=0) <= 1 for linked in (waiting.successors, waiting.predecessors))
    are_alike = len(set(jobs.durations)) == 1 and not instance.has_dates and not instance.waits
    if instance.links and is_forest and are_alike and 0 < (jobs.machines_alone or 0) < len(jobs.working):
        sentence = "For tasks of equal length in a tree, no schedule without preemption is shorter (Hu)."
        return Guarantee("the best without preemption", sentence, Fraction(1))
    return of_longest_first(jobs)


def of_wrap_around(jobs: Jobs) -> Guarantee:
    cuts = plural((jobs.machines_alone or 1) - 1, "preemption")
    return _optimal(f"on machines alone, with at most m − 1 = {cuts} (McNaughton)")


def of_largest_delivery(jobs: Jobs) -> Guarantee | None:
    if jobs.machines_alone == 1 and not jobs.instance.waits and not jobs.instance.unbroken:
        return _optimal("on one machine (Jackson)")
    return _if_nothing_is_scarce(jobs)


def of_greedy_colouring(jobs: Jobs) -> Guarantee:
    graph = graph_of(jobs)
    weights = np.array([vertex.weight for vertex in graph.vertices], dtype=float)
    most = max((float(weights[vertex] + weights[graph.neighbours[vertex]].sum()) for vertex in jobs.working), default=0)
    if jobs.common_duration == 1:
        short = f"at most {plural(round(most), 'colour')}"
        return Guarantee(short, f"The rule takes {short}, one more than the most neighbours (Δ + 1).", most=most)
    sentence = f"The rule takes at most {show(most)}, the most that a vertex and its neighbours weigh together."
    return Guarantee(f"at most {show(most)}", sentence, most=most)


def of_dsatur(jobs: Jobs) -> Guarantee:
    if jobs.common_duration and _is_bipartite(jobs):
        return _optimal("on a bipartite graph with equal weights (Brélaz)")
    return of_greedy_colouring(jobs)


def _is_bipartite(jobs: Jobs) -> bool:
    """Give each vertex an even and an odd copy, and let edges change the parity. Only an odd cycle joins the two."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    size, pairs = len(jobs.names), graph_of(jobs).pairs
    first, second = pairs[np.isin(pairs, jobs.working).all(axis=1)].T
    ends = np.append(first, second), np.append(second, first) + size
    _, part = connected_components(coo_array((np.ones(len(ends[0])), ends), shape=(2 * size, 2 * size)), directed=False)
    return bool((part[:size] != part[size:]).all())
