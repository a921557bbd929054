"""A project's longest chain, as its owner sees it: with the lags in its length, but not among its tasks."""

from typing import NamedTuple

from rcsviz.model import Instance
from rcsviz.problem.formulation import formulate
from rcsviz.problem.program import Problem
from rcsviz.proofs.project_bounds import chain_length, critical_chain


class Chain(NamedTuple):
    tasks: list[int]
    length: float
    """With the first task's release and the last one's delivery time."""


def longest_chain_in(instance: Instance, problem: Problem | None = None) -> Chain:
    """`problem` is the instance's, if that is at hand."""
    if instance.overlaps:
        return Chain(*instance.longest_chain)
    problem = problem or formulate(instance)
    with_lags = critical_chain(problem)
    tasks = [task for task in with_lags if task < len(instance.names)]
    return Chain(tasks, chain_length(problem.instance, with_lags))
