"""Lower bounds that can be worked out by hand, each with its reason. None tells whether it can be reached."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rcsviz.analysis.by_hand.numbers import amount_with_unit
from rcsviz.analysis.chains import longest_chain_in
from rcsviz.analysis.colours import heaviest_clique_found
from rcsviz.model import ColoringInstance, Instance
from rcsviz.model.common import Supply
from rcsviz.model.numbers import plural, show


class Bound(NamedTuple):
    value: float
    reason: str
    names: Sequence[str] = ()
    """The tasks or vertices that it rests on, if those are a few."""


def plain_bound(instance: Instance) -> Bound:
    """The highest. The instance must have some work."""
    if isinstance(instance, ColoringInstance):
        return _clique(instance)
    bounds = [*_single_tasks(instance), *_chain(instance)]
    bounds += [_load(instance, supply) for supply in instance.supplies if supply.capacity]
    return max(bounds, key=lambda bound: bound.value)


def listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if len(names) > 1 else names[0]


def _clique(graph: ColoringInstance) -> Bound:
    names, weight = heaviest_clique_found(graph)
    if len(names) == 1:
        return Bound(weight, f"{names[0]} alone needs that much.", names)
    return Bound(weight, f"{listed(names)} are neighbours, so each needs colours of its own.", names)


def _single_tasks(instance: Instance) -> Iterator[Bound]:
    for name, times, (release, delivery) in zip(instance.names, instance.run_times, instance.dates, strict=True):
        fastest = min(times.values(), default=0)
        steps = [f"runs for {amount_with_unit(instance, fastest)}" + (" at its fastest" if len(times) > 1 else "")]
        if release:
            steps.insert(0, f"is released at {amount_with_unit(instance, release)}")
        if delivery:
            steps.append(f"takes {amount_with_unit(instance, delivery)} to deliver")
        yield Bound(release + fastest + delivery, f"{name} alone {listed(steps)}.", [name])


def _chain(instance: Instance) -> Iterator[Bound]:
    if instance.links:
        tasks, length = longest_chain_in(instance)
        names = [instance.names[task] for task in tasks]
        yield Bound(length, f"The chain {' → '.join(names)} takes that long, as each waits for the one before.", names)


def _load(instance: Instance, supply: Supply) -> Bound:
    """All that the tasks take of a supply, spread evenly between their first release and their least delivery."""
    areas = {}
    for task, (name, times) in enumerate(zip(instance.names, instance.run_times, strict=True)):
        area = min((supply.held_by(name, range(width)) * time for width, time in times.items()), default=0)
        if area:
            areas[task] = area
    total = sum(areas.values())
    busy = total / supply.capacity
    if supply.demands is None:
        lanes = plural(int(supply.capacity), instance.terms.lane)
        work = f"One {instance.terms.lane} would have work for {amount_with_unit(instance, total)}"
        reason = f"{work}. Shared evenly among {lanes}, that is {amount_with_unit(instance, busy)}."
    elif all(demand in (0, supply.capacity) for demand in supply.demands.values()):
        reason = f"The tasks that need {supply.name} must take turns, and run for {amount_with_unit(instance, busy)}."
    else:
        work = f"Added up over all tasks, {supply.name} × duration is {show(total)}"
        reason = f"{work}. With {supply.capacity_text} at a time, that takes {amount_with_unit(instance, busy)}."
    release = min((instance.dates[task][0] for task in areas), default=0)
    delivery = min((instance.dates[task][1] for task in areas), default=0)
    if release:
        reason += f" None of it can start before {amount_with_unit(instance, release)}."
    if delivery:
        reason += f" The last delivery adds at least {amount_with_unit(instance, delivery)}."
    return Bound(release + busy + delivery, reason)
