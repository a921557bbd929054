"""How hard the searches for plans with overlaps try."""

SHARE_FOR_THE_BOUND = 0.5
"""Of the time left. Only a hard plan needs it all."""

FIRST_LISTS = 600
LATER_LISTS = 12_000
"""Tasks placed by lists: before the bound is known, and in each turn after that."""

MOST_PASSES = 30
"""Through one list, where a cycle of links pushes tasks that were already placed."""

EFFORTS = (0.15, 0.6, 2.5)
"""For each model of CP-SAT in each turn, in its own measure of work."""

PAUSES = (0, 1, 3, 12)
"""The most in those models. A schedule with more must be shorter to be kept."""

MOST_PAUSES_OF_A_TASK = 2
MOST_TASKS_FOR_A_MODEL = 500
MOST_TASKS_WITH_PAUSES = 80

SHORTEST_PIECE = 1 / 8
"""Of the shortest task. Beginning a task for an instant would keep a link, but be no plan for anyone."""

LARGEST_DENOMINATOR = 12
"""Ticks are cut into at most so many parts, to reach a bound that lies between two."""
