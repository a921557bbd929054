"""The exact method for independent tasks and graphs. `solvers.strategies` says when each part runs.

- `opening`, `warm_start`: a first schedule and bound.
- `many_tasks/`, `graphs/`: shortcuts for large instances.
- `method`, `dated`: the optimum, by `column_generation` with its helpers `first_order` and `merging`.
- `tuning`: the numbers of them all.
"""
