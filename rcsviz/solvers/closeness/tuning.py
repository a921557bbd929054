"""How hard a schedule is pulled towards an earlier one."""

SHARE_OF_THE_TIME = 0.15
"""Of a time limit, kept back from the search."""
MOST_PIECES = 6_000
"""Beyond, the linear programs take longer than a solve."""
MOST_CELLS = 150_000
"""Stretches × items."""

CLOSE_ENOUGH = 0.9
"""If the earlier pieces can keep this share of the work in its place, nothing else is tried."""
PREEMPTION = 0.3
"""An added one is worth so many average tasks' work that stays."""
THRIFTS = (0.1, 0.3, 1.0)
"""The same, in the passes that try to be rid of added pieces."""
FEWEST_FOR_A_NEW_TAIL = 60
"""Tasks."""
HEADS = (0.95, 0.88, 0.75, 0.6)
"""The shares of the earlier schedule that are kept before a new tail, in the order in which they are tried."""
MOST_REORDERED = 130
EFFORT_TO_REORDER = 0.15
"""Tasks, and CP-SAT's own measure of work."""
TURNS = 4
"""For a project, whose windows leave the slack between two tasks to one of them at a time."""

MOST_QUESTIONS = 4_000
"""To the oracle."""
PATIENCE, LEAST_PROGRESS = 3, 0.01
"""Refilling ends when so many rounds have kept less than this share more."""
EFFORT = 0
LEAST_GAIN = 1e-5
COLUMNS_A_STRETCH = 2
COLUMNS_A_ROUND = 400
