"""What a run may try."""

from collections.abc import Sequence
from typing import Any

from rcsviz.oracles import catalog
from rcsviz.oracles.offer import Offer
from rcsviz.problem.program import Problem
from rcsviz.schedule import finish
from rcsviz.schedule.dispatch import dispatch
from rcsviz.solvers.budget import method as budget
from rcsviz.solvers.colouring.tabu import recolour
from rcsviz.solvers.exact import column_generation, dispatching, first_order, graphs
from rcsviz.solvers.paper import potential
from rcsviz.solvers.projects import method as projects
from rcsviz.solvers.settings import Settings


def kernels_for(problem: Problem, settings: Settings, offers: Sequence[Offer]) -> list[Any]:
    """All that a run may call."""
    needed = [*catalog.pricer_kernels(problem), *finish.KERNELS, *(projects.KERNELS if problem.order else ())]
    if offers:
        return [*needed, *potential.KERNELS, *(kernel for offer in offers for kernel in offer.kernels)]
    needed += budget.KERNELS if settings.limits(problem.instance) else ()
    needed += [recolour] if problem.graph is not None and problem.rows >= graphs.LARGE else []
    needed += [dispatch] if dispatching.may_apply(problem) else []
    return [*needed, first_order.hybrid_gradient] if problem.rows >= column_generation.ROUGH_FROM else needed
