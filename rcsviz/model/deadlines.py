"""Deadlines as delivery times.

With q_j = H − d_j, the last delivery is H plus the worst delay, so making it least makes that least (Theorem 4.8).
"""

import math
from dataclasses import replace
from fractions import Fraction

from rcsviz.model.errors import InputError
from rcsviz.model.numbers import exact, finite
from rcsviz.model.resource import ResourceInstance


def aiming_at_deadlines(instance: ResourceInstance) -> ResourceInstance:
    """With the delivery times that make the worst delay least. H is so large that no other task decides."""
    due = [(task, exact(task.deadline)) for task in instance.tasks if task.deadline is not None]
    if not due:
        raise InputError("No task has a deadline, so there is no lateness. Assign a column (--column 'NAME=deadline').")
    if instance.has_deliveries and instance.deadline_shift is None:
        raise InputError("Lateness turns deadlines into delivery times, but the tasks have such times already.")
    unavoidable = max(exact(task.release) + exact(task.duration) - deadline for task, deadline in due)
    shift = 1 + math.ceil(max(horizon(instance) - unavoidable, *(deadline for _, deadline in due)))
    deliveries = {task.name: finite(shift - deadline, "A delivery time") for task, deadline in due}
    return replace(instance, tasks=[replace(task, delivery=deliveries.get(task.name, 0)) for task in instance.tasks])


def horizon(instance: ResourceInstance) -> Fraction:
    """A schedule that never stands still without need has ended by then."""
    lengths = [*(task.duration for task in instance.tasks), *(abs(lag.lag) for lag in instance.lags)]
    return exact(max((task.release for task in instance.tasks), default=0)) + sum(map(exact, lengths))
