"""Simulated annealing over schedules that are basic solutions of the linear program, with their columns in order.

An *edge* is the start or the end of a run, so n tasks with p preemptions have 2(n + p) edges. The *energy* is the
length plus a toll on each edge. The toll rises while there are too many edges and falls otherwise, which keeps the
walk near the budget. It may be over the budget on its way; only schedules within it are kept.

Invariants, between any two moves:
1. Each column is a configuration: it fits, and none of its rows waits for another.
2. The lengths are not negative and give each row its work, and `Basis.inverse` inverts the columns.
3. No column stands before one that it waits for. `Basis.place` and the `Links` agree with the order.
4. The walk's running totals are the schedule's length and its edges.

| File | Job |
|---|---|
| `walker` | Python's side: cools the walk in stages, from a plan to a plan |
| `anneal` | The loop |
| `exchange`, `reorder` | The two moves: a pivot of the simplex method, and a change of order |
| `energy` | What a move costs |
| `rules`, `basis`, `links` | What is given, the schedule, and where the precedences let a row go |
"""
