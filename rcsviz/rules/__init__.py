"""The classical rules, which every course teaches first. Each records its decisions, with a sentence for each.

They are plain Python and count in whole numbers, so that a tie is a tie. `solvers/by_rule.py` adds a bound.
"""

from rcsviz.rules.catalog import RULES, Rule, applicable, play, rule_named
from rcsviz.rules.decisions import Decision, Play
from rcsviz.rules.guarantees import Guarantee

__all__ = ["RULES", "Decision", "Guarantee", "Play", "Rule", "applicable", "play", "rule_named"]
