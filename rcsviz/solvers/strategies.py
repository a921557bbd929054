"""The table of all that a run may try, from top to bottom. `search.Strategy` explains an entry's fields.

To add one, write a function that hands schedules or bounds to `search.best`, and enter it here. Its numbers go into
its method's `tuning`. The tests then force it on small instances, and `python -m benchmarks strategies` shows what
it earns.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any

from rcsviz.model.tolerances import SHORTEST_SHARE
from rcsviz.oracles import catalog
from rcsviz.oracles.offer import Offer
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import Bound
from rcsviz.proofs.certificate import unit_prices
from rcsviz.schedule import finish
from rcsviz.schedule.dispatch import dispatch
from rcsviz.schedule.wraparound import has_only_machines
from rcsviz.solvers.budget import method as budget
from rcsviz.solvers.colouring.tabu import recolour
from rcsviz.solvers.exact import dated, method, opening
from rcsviz.solvers.exact.column_generation import generation_kernels
from rcsviz.solvers.exact.graphs import components, odd_cycles, orbits, whole_colours
from rcsviz.solvers.exact.many_tasks import classes, dispatching, tails, tight_fill, widths
from rcsviz.solvers.exact.merging import merged_rows
from rcsviz.solvers.exact.warm_start import warm_start
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.overlaps.method import OverlapSearch
from rcsviz.solvers.paper import potential
from rcsviz.solvers.paper.method import PaperRun
from rcsviz.solvers.projects import method as projects
from rcsviz.solvers.projects.paper import ProjectPaperRun
from rcsviz.solvers.search import Role, Search, Strategy
from rcsviz.solvers.settings import Settings


def _improve(search: Search) -> None:
    kind = PaperRun if search.problem.order is None else ProjectPaperRun
    search.conclude(kind(search.problem, search.offers, search.settings, search.monitor).solve())


def _improve_kernels(search: Search) -> list[Any]:
    kernels = [*potential.KERNELS, *(kernel for offer in search.offers for kernel in offer.kernels)]
    if search.problem.order is not None:
        kernels += projects.KERNELS
    return kernels


def _keep_the_budget(search: Search) -> None:
    most = search.settings.max_preemptions
    searches = budget.BudgetSearch(search.problem, most, search.monitor, search.seed, search.best.offer)
    search.conclude(searches.solve(partial(_without_the_budget, search), search.start))


def _without_the_budget(search: Search, monitor: Monitor) -> Outcome:
    problem, free = search.problem, search.free
    if free is None:
        return search.below(monitor=monitor).run()
    bound = Bound(free.lower_bound, unit_prices(problem, free))
    spans = warm_start(problem, free).sketch
    return Outcome(spans, bound, finished=True, branching=free.branching, checked_bound=free.checked_bound)


def _branch_and_price(search: Search) -> None:
    searches = projects.ProjectSearch(search.problem, search.monitor, search.seed, search.best)
    search.conclude(searches.solve(search.start))


def _is_rigid(search: Search) -> bool:
    """Each task runs in one way, and only resources or machines keep tasks apart."""
    packing = search.problem.knapsack
    return search.problem.graph is None and packing.dimensions > 0 and not packing.has_choices


def _is_malleable(search: Search) -> bool:
    return search.problem.knapsack.has_choices and search.problem.knapsack.dimensions == 1


def _is_undated(search: Search) -> bool:
    return not search.problem.has_dates


def _is_graph(search: Search) -> bool:
    return search.problem.graph is not None and _is_undated(search)


def _loses_no_task(search: Search) -> bool:
    """Whether a float can hold each task's length anywhere in the best schedule."""
    return not search.best.schedules or bool(search.problem.work.min() >= SHORTEST_SHARE * search.best.value)


def _has_equal_weights(search: Search) -> bool:
    """Before the run, any graph may turn out to have such a component."""
    return not search.best.schedules or bool(search.problem.work.min() == search.problem.work.max())


def _is_large_graph(search: Search) -> bool:
    return search.problem.rows >= search.tuning.graphs.fewest_vertices


def _lists_may_win(search: Search) -> bool:
    """An earlier optimum that is still valid is better. Only McNaughton's rule would preempt where a list does not."""
    earlier = search.earlier
    return not (earlier and earlier.spans and earlier.was_optimal) or has_only_machines(search.problem)


def _dispatching_pays(search: Search) -> bool:
    problem, tuning = search.problem, search.tuning
    if problem.has_dates:
        return problem.rows >= tuning.dispatching.fewest_with_dates
    fewest = tuning.dispatching.fewest_without_dates
    return problem.rows >= fewest and merged_rows(problem) >= fewest and not classes.are_few(problem, tuning.classes)


def _tails_pay(search: Search) -> bool:
    problem, tuning = search.problem, search.tuning.dispatching
    return bool(problem.release.any()) and problem.rows >= 2 * tuning.tail_sizes[0] and search.best.gap > tuning.near


def _tight_fill_pays(search: Search) -> bool:
    problem, tuning = search.problem, search.tuning.tight_fill
    is_crowded = problem.work.sum() >= tuning.fewest_at_once * search.best.bound.value
    is_large = problem.rows >= tuning.fewest_rows and problem.knapsack.dimensions > 1
    is_open = search.best.gap > search.tuning.dispatching.near
    return bool(is_large and is_crowded and is_open) and _dispatching_pays(search)


TABLE = (
    # What the caller or the instance asks for. No strategy further down knows about these.
    Strategy(
        name="overlaps",
        why="With SS, FF, SF or leads the problem is a relaxation. It gives the bound; other searches keep the links.",
        role=Role.REDUCTION,
        handles=lambda search: search.problem.relaxes is not None,
        run=lambda search: search.conclude(OverlapSearch(search).solve()),
    ),
    Strategy(
        name="improve",
        why="The paper's algorithm, with its guarantee.",
        role=Role.METHOD,
        handles=lambda search: search.settings.method == "paper",
        run=_improve,
        kernels=_improve_kernels,
    ),
    Strategy(
        name="budget",
        why="The linear program preempts freely. It gives the bound, and other searches keep the limits.",
        role=Role.REDUCTION,
        handles=lambda search: search.settings.limits(search.problem.instance),
        run=_keep_the_budget,
        kernels=lambda search: budget.KERNELS,
    ),
    Strategy(
        name="project",
        why="With precedences, a solution of the linear program need not have an order. Branching finds one.",
        role=Role.METHOD,
        handles=lambda search: search.problem.order is not None,
        run=_branch_and_price,
        kernels=lambda search: [*projects.KERNELS, *generation_kernels(search.problem, search.tuning.generation)],
    ),
    # A first bound and a first schedule. Often they meet.
    Strategy(
        name="simple bounds",
        why="The longest task, a resource's total use or a clique is often the optimum.",
        role=Role.OPENING,
        run=opening.simple_bounds,
    ),
    Strategy(
        name="list schedules",
        why="They are there at once, and never preempt.",
        role=Role.OPENING,
        pays=_lists_may_win,
        run=opening.list_schedules,
    ),
    Strategy(
        name="wrap-around",
        why="McNaughton's rule is optimal on machines alone, with at most m − 1 preemptions.",
        role=Role.OPENING,
        handles=lambda search: has_only_machines(search.problem),
        run=opening.wrap,
    ),
    Strategy(
        name="earlier result",
        why="After a small change, its schedule often stays valid and its prices tight.",
        role=Role.OPENING,
        handles=lambda search: search.start is not None,
        run=opening.earlier_result,
    ),
    # Many tasks, for which a row each would be slow.
    Strategy(
        name="classes",
        why="Job mixes have few distinct demands, and a row for each of those mostly suffices.",
        role=Role.SHORTCUT,
        handles=lambda search: _is_rigid(search) and _is_undated(search),
        pays=lambda search: classes.are_few(search.problem, search.tuning.classes),
        run=classes.by_classes,
    ),
    Strategy(
        name="dispatching",
        why="Filling the resources by price at each event comes close in moments, and its prices give a bound.",
        role=Role.SHORTCUT,
        handles=lambda search: _is_rigid(search) and _loses_no_task(search),
        pays=_dispatching_pays,
        run=dispatching.dispatch_by_prices,
        kernels=lambda search: [dispatch],
    ),
    Strategy(
        name="tails",
        why="With releases, only the last busy stretch sets the length, and that is small enough to solve exactly.",
        role=Role.SHORTCUT,
        handles=lambda search: _is_rigid(search) and _loses_no_task(search),
        pays=_tails_pay,
        run=tails.solve_afresh,
    ),
    Strategy(
        name="tight fill",
        why="With many small tasks, a list schedule that searches for each fill beats minutes of column generation.",
        role=Role.SHORTCUT,
        handles=lambda search: _is_rigid(search) and _is_undated(search),
        pays=_tight_fill_pays,
        run=tight_fill.fill_tightly,
    ),
    Strategy(
        name="widths",
        why="For a target length, malleable tasks are nearly rigid, and rigid ones are quickly packed.",
        role=Role.SHORTCUT,
        handles=lambda search: _is_malleable(search) and _is_undated(search) and _loses_no_task(search),
        pays=lambda search: search.problem.rows >= search.tuning.widths.fewest_rows,
        run=widths.fit_widths,
    ),
    # Graphs.
    Strategy(
        name="components",
        why="Many vertices always find room, and each component of the rest need only be as good as the worst.",
        role=Role.REDUCTION,
        handles=_is_graph,
        run=components.by_components,
    ),
    Strategy(
        name="odd cycles",
        why="Column generation needs a round for each vertex of a long odd cycle, whose value is known.",
        role=Role.SHORTCUT,
        handles=_is_graph,
        pays=_is_large_graph,
        run=odd_cycles.by_odd_cycles,
    ),
    Strategy(
        name="whole colours",
        why="Where a clique is tight, a tabu search finds an ordinary colouring that meets it.",
        role=Role.SHORTCUT,
        handles=lambda search: _is_graph(search) and _has_equal_weights(search),
        pays=_is_large_graph,
        run=whole_colours.by_whole_colours,
        kernels=lambda search: [recolour],
    ),
    Strategy(
        name="orbits",
        why="A symmetric graph needs only a row for each orbit, and is very degenerate with one for each vertex.",
        role=Role.SHORTCUT,
        handles=_is_graph,
        pays=_is_large_graph,
        run=orbits.by_orbits,
    ),
    # Column generation, which always reaches the optimum.
    Strategy(
        name="merged rows",
        why="Tasks with equal demands share a row where that loses nothing, which removes their symmetry.",
        role=Role.METHOD,
        handles=lambda search: search.problem.graph is None and _is_undated(search),
        run=method.generate_for_merged_rows,
        kernels=lambda search: generation_kernels(search.problem, search.tuning.generation),
    ),
    Strategy(
        name="column generation",
        why="It solves the linear program over all configurations.",
        role=Role.METHOD,
        handles=_is_undated,
        run=method.generate,
        kernels=lambda search: generation_kernels(search.problem, search.tuning.generation),
    ),
    Strategy(
        name="time blocks",
        why="With dates, that program needs a trial value, which cuts time into blocks.",
        role=Role.METHOD,
        run=dated.raise_the_trial,
        kernels=lambda search: generation_kernels(search.problem, search.tuning.generation),
    ),
)


def kernels_for(problem: Problem, settings: Settings, offers: Sequence[Offer]) -> list[Any]:
    """All that a run may call."""
    needed = [*catalog.pricer_kernels(problem), *finish.KERNELS]
    if problem.rows:
        needed += Search(problem, settings, TABLE, Monitor(), offers).kernels()
    return needed
