"""The choices for one run, checked once."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from numbers import Integral, Real
from typing import Any

from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted
from rcsviz.oracles.catalog import ORACLES
from rcsviz.rules import RULES, rule_named
from rcsviz.solvers.exact.tuning import ExactTuning
from rcsviz.solvers.paper.tuning import PaperTuning

METHODS = ("exact", "paper", "rule")
STEPS = ("line-search", "paper")
_LEAST_ERROR = 0.000001  # a smaller ε or δ would be lost in the tolerances


@dataclass(frozen=True, kw_only=True)
class Settings:
    """docs/usage.md explains the public ones. Those from `epsilon` to `always_ask` apply to the method `paper`."""

    method: str = "exact"
    time_limit: float | None = None
    seed: int = 0
    polish: bool = True
    max_preemptions: int | None = None
    epsilon: float = 0.1
    oracle: str = "exact"
    oracle_accuracy: float = 0.3
    step: str = "line-search"
    scaling: bool = True
    stop_on_gap: bool = False
    binary_search: bool = False
    as_printed: bool = False  # the dashboard's: an oracle call in every iteration, the paper's τ and the binary search
    always_ask: bool = False  # the lessons': an oracle call in every iteration, and nothing else of the above
    stays_close: bool = True  # to the start, if there is one
    rule: str = "list"  # this and the next apply to the method `rule`
    order: tuple[str, ...] = ()

    # For benchmarks and tests.
    without: frozenset[str] = frozenset()  # names of strategies that must not run
    forced: frozenset[str] = frozenset()  # those that run wherever they are correct, even where they do not pay
    exact_tuning: ExactTuning = field(default_factory=ExactTuning, repr=False)
    paper_tuning: PaperTuning = field(default_factory=PaperTuning, repr=False)

    def __post_init__(self) -> None:
        for name, choices in (("method", METHODS), ("oracle", ORACLES), ("step", STEPS)):
            if getattr(self, name) not in choices:
                raise InputError(f"The {name} must be one of {', '.join(choices)}, not {quoted(getattr(self, name))}.")
        for name, value in (("epsilon", self.epsilon), ("oracle accuracy", self.oracle_accuracy)):
            if not isinstance(value, Real) or not _LEAST_ERROR <= value < 1:
                raise InputError(f"The {name} must be at least 0.000001 and below 1, not {quoted(value)}.")
        rule_named(self.rule)
        limit = self.time_limit
        if limit is not None and not (isinstance(limit, Real) and 0 < limit <= math.inf):
            raise InputError(f"The time limit must be a positive number of seconds, not {quoted(limit)}.")
        if not isinstance(self.seed, Integral) or self.seed < 0:
            raise InputError(f"The seed must be a whole number from 0 up, not {quoted(self.seed)}.")
        budget = self.max_preemptions
        if budget is not None and (not isinstance(budget, Integral) or budget < 0):
            raise InputError(f"The most preemptions must be a whole number from 0 up, not {quoted(budget)}.")

    def limits(self, instance: Instance) -> bool:
        """Whether a budget or whole tasks restrict the preemptions."""
        return self.max_preemptions is not None or bool(instance.unbroken)

    def refusal(self, instance: Instance) -> str | None:
        """Why the limits on preemptions cannot be kept with these settings, if so."""
        if not self.limits(instance) or (self.method == "rule" and self.max_preemptions is None):
            return None
        if self.method == "paper":
            return "The paper's method interrupts tasks freely. Use the exact method for a budget or for whole tasks."
        if self.max_preemptions == 0 and instance.overlaps:
            try:
                instance.earliest(is_unbroken=True)
            except InputError as error:
                return f"A task must pause here. {error}"
        return instance.refusal_of_budgets


def method_and_rule(method: str, rule: str | None, order: Iterable[str]) -> dict[str, Any]:
    """These three settings as callers give them, for whom a rule stands in place of the usual method."""
    if isinstance(order, str) or not isinstance(order, Iterable):
        raise InputError(f"The order must be a list of names, not {quoted(order)}.")
    names = tuple(map(str, order))
    if rule is None:
        if names or method == "rule":
            raise InputError(f"Name a rule as well: {', '.join(RULES)}.")
        return {"method": method}
    if method not in ("exact", "rule"):
        raise InputError("A rule runs in place of a method. Leave out the one or the other.")
    return {"method": "rule", "rule": rule, "order": names}
