"""The optimum of a problem without dates, by column generation."""

from rcsviz.schedule.order import chained
from rcsviz.schedule.spans import Slot, length_of
from rcsviz.schedule.trim import trimmed
from rcsviz.solvers.exact.column_generation import Generation
from rcsviz.solvers.exact.merging import MergedSolver, alike, lossless, merged
from rcsviz.solvers.search import Search


def generate(search: Search) -> None:
    generation = Generation(search.problem, search.pricer, search.best.bound, search.stop, search.tuning.generation)
    offer_slots(search, generation.run([(items, 0) for items in search.known], search.report_round))
    search.best.offer_bound(generation.bound)


def generate_for_merged_rows(search: Search) -> None:
    problem = search.problem
    groups = merged(problem, lossless(problem, alike(problem)))
    solver = MergedSolver(search.tuning, search.seed, search.stop)
    solved = solver.generate(groups, search.best.bound, search.known, search.report_round)
    search.best.offer(solved.spans(problem))
    search.best.offer_bound(solved.bound)


def offer_slots(search: Search, slots: list[Slot]) -> None:
    if slots and length_of(slots) < search.best.value:
        search.best.offer(trimmed(search.problem, chained(slots)))
