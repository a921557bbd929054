"""The one checker of schedules and colourings. It shares no code with the solvers.

`rules.py` lists what a schedule must keep, and `attempt.py` works out the times that the rules look at.
"""

from rcsviz.model.checker.attempt import Attempt, Leeway
from rcsviz.model.checker.rules import RULES, Violation, violations

__all__ = ["RULES", "Attempt", "Leeway", "Violation", "violations"]
