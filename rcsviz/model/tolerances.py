"""How far two floats may differ and still count as equal. Each is relative, and the loosest comes first.

What the solvers allow themselves lies well below what the checks allow, so that their rounding never adds up to a
fault. A tolerance that only one algorithm needs stands beside it, under a name of its own.
"""

OPTIMALITY_TOLERANCE = 1e-6
"""A result whose gap is at most this is called optimal. Saved results depend on it."""

SAME = 1 + OPTIMALITY_TOLERANCE
"""Two objectives within this ratio count as equal."""

WORK_TOLERANCE = 1e-6
"""The share of a task's work that a valid schedule may lack or exceed."""

PROOF_MARGIN = 5e-7
"""A proof is replayed this far below its bound: at the bound itself, what is earned and what is owed are equal."""

PLAN_TOLERANCE = 2e-7
"""The share of a task's work that a solver's plan may be off by. Finishing it must not use up `WORK_TOLERANCE`."""

SHORTEST_SHARE = 1e-7
"""Of the schedule's length. Heuristics that subtract times stand aside for a shorter task, as they would lose it."""

WORK_CRUMB = 1e-8
"""The share of a task's work that may be dropped, where a piece for it would only add a preemption."""

TIME_NOISE = 1e-9
"""Of the objective: a shorter gap in a task is no preemption. Saved counts of preemptions depend on it."""

WORK_NOISE = 1e-9
"""Of a duration: a task with no more than this left has ended, in a schedule that is built from event to event."""

LP_NOISE = 1e-9
"""How far a linear program's solution may be off. A column that gains less is not worth a pivot."""

SEARCH_SLACK = 1e-10
"""A branch must promise this much more than the best set known. It is below `LP_NOISE`, so no useful column is lost."""

ROUNDING = 1e-12
"""The error of a sum of some thousand floats. A bound that is such a sum is widened by it."""

SLIVER = 1e-14
"""Of the schedule's length: a stretch this short lies between two floats that stand for the same moment."""

NOT_ZERO = 1e-100
"""Added to a divisor that may be 0. It changes no other, and the quotient stays finite."""
