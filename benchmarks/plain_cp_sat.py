"""The usual CP-SAT model for scheduling without preemption, with its default settings."""

from ortools.sat.python import cp_model

from rcsviz.model import ResourceInstance
from rcsviz.model.numbers import whole_units


def shortest_found(instance: ResourceInstance, seconds: float) -> tuple[float, float]:
    """The length and CP-SAT's bound."""
    tasks = instance.tasks
    model = cp_model.CpModel()
    unit, *times = whole_units([1, *(time for task in tasks for time in (task.duration, task.release, task.delivery))])
    durations, releases, deliveries = times[::3], times[1::3], times[2::3]
    horizon = sum(durations) + max(releases) + max(deliveries)
    starts = [model.new_int_var(release, horizon, "") for release in releases]
    intervals = [model.new_fixed_size_interval_var(*pair, "") for pair in zip(starts, durations, strict=True)]
    for capacity, demands in [*instance.whole_demands, (instance.machines or len(tasks), [1] * len(tasks))]:
        model.add_cumulative(intervals, demands, capacity)
    for first, second in (map(instance.names.index, pair) for pair in instance.precedences):
        model.add(starts[first] + durations[first] <= starts[second])
    length = model.new_int_var(0, horizon, "")
    model.add_max_equality(length, [sum(parts) for parts in zip(starts, durations, deliveries, strict=True)])
    model.minimize(length)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = seconds
    solver.solve(model)
    return solver.objective_value / unit, solver.best_objective_bound / unit
