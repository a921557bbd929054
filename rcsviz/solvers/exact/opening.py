"""A first bound and a first schedule."""

import math

from rcsviz.proofs.bounds import priced, simple_bound
from rcsviz.proofs.dated_bounds import opening_bound
from rcsviz.schedule.lists import good_list_schedules
from rcsviz.schedule.wraparound import wrap_around
from rcsviz.solvers.search import Search


def simple_bounds(search: Search) -> None:
    if search.problem.has_dates:
        search.best.offer_bound(opening_bound(search.problem, math.inf, search.stop))
    else:
        search.best.offer_bound(simple_bound(search.problem, search.stop))


def list_schedules(search: Search) -> None:
    schedules = good_list_schedules(search.problem, search.best.bound.value, search.stop)
    for spans in schedules:
        search.best.offer(spans)
    search.spare_schedules += schedules


def wrap(search: Search) -> None:
    search.best.offer(wrap_around(search.problem))


def earlier_result(search: Search) -> None:
    problem, earlier = search.problem, search.earlier
    assert earlier is not None
    search.best.offer(earlier.spans)
    if earlier.prices.any() and not problem.has_dates and not search.best.is_optimal:
        best_paid = search.pricer(problem.profits(earlier.prices))
        search.best.offer_bound(priced(problem, earlier.prices, best_paid.bound))
