"""What a strategy is, and how a search goes down a table of them. The table itself is in `strategies`."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from functools import cached_property
from typing import Any

from rcsviz.compiled.stop import Stop
from rcsviz.model import Result
from rcsviz.model.recording import Frame
from rcsviz.model.trace import TraceRow
from rcsviz.oracles import catalog
from rcsviz.oracles.offer import Offer
from rcsviz.oracles.protocol import Pricer
from rcsviz.problem.program import Configuration, Problem
from rcsviz.proofs.bounds import Bound
from rcsviz.schedule.spans import Span
from rcsviz.solvers import recorder
from rcsviz.solvers.best import Best
from rcsviz.solvers.exact.tuning import ExactTuning
from rcsviz.solvers.exact.warm_start import WarmStart, configurations_of, warm_start
from rcsviz.solvers.monitor import Monitor, Scene
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.settings import Settings


class Role(Enum):
    OPENING = auto()
    """Takes a moment, so it runs even after a stop."""
    SHORTCUT = auto()
    """May improve the schedule or the bound. The search then goes on."""
    REDUCTION = auto()
    """Hands smaller or looser problems to the strategies below it, and ends the search."""
    METHOD = auto()
    """Does all that can be done, and ends the search."""


@dataclass(frozen=True, kw_only=True)
class Strategy:
    name: str
    why: str
    role: Role
    handles: Callable[["Search"], bool] = lambda search: True
    """Where it is correct."""
    pays: Callable[["Search"], bool] = lambda search: True
    """Where it is also worth its time. Both are asked when its turn comes. For a strategy with kernels they are
    also asked before anything has run, and must not refuse then what they would accept later."""
    run: Callable[["Search"], None]
    """It hands what it finds to `search.best`."""
    kernels: Callable[["Search"], Sequence[Any]] = lambda search: ()
    """Beyond those of the problem's oracle and of `schedule.finish`."""

    @property
    def ends_the_search(self) -> bool:
        return self.role in (Role.REDUCTION, Role.METHOD)

    def applies(self, search: "Search") -> bool:
        if self.name in search.settings.without or not self.handles(search):
            return False
        return self.name in search.settings.forced or self.pays(search)


@dataclass
class Log:
    """Of a whole run, with the searches on its parts."""

    strategies: list[str] = field(default_factory=list)
    """Those that ran, each once."""
    running: str = ""
    faults: list[str] = field(default_factory=list)
    """Why a schedule or bound was refused. Each is a bug."""


@dataclass(eq=False)
class Search:
    """One problem on its way down the table."""

    problem: Problem
    settings: Settings
    table: Sequence[Strategy]
    monitor: Monitor
    offers: Sequence[Offer] = ()
    """The oracles of the paper's method."""
    start: Result | None = None
    free: Result | None = None
    """A checked result for this very problem without its limits on preemptions."""
    log: Log = field(default_factory=Log)
    given_bound: Bound | None = None
    """For a part: what the whole needs anyway. To do better is of no use."""
    other_parts: float = 0.0
    """For a part: the value of the rest, below which the whole's cannot fall."""

    def __post_init__(self) -> None:
        self.best = Best(self.problem, self.log.faults.append, self.given_bound)
        self.spare_schedules: list[list[Span]] = []
        """Valid or not, their configurations may be useful."""
        self._claims: Outcome | None = None
        self._still_to_try = list(self.table)

    @property
    def stop(self) -> Stop:
        return self.monitor.stop

    @property
    def seed(self) -> int:
        return self.settings.seed

    @property
    def tuning(self) -> ExactTuning:
        return self.settings.exact_tuning

    @property
    def is_over(self) -> bool:
        return self.best.is_optimal or self.stop.is_set()

    @cached_property
    def pricer(self) -> Pricer:
        return catalog.pricer(self.problem, self.stop, self.seed)

    @cached_property
    def earlier(self) -> WarmStart | None:
        """What the start still offers."""
        return warm_start(self.problem, self.start) if self.start else None

    @cached_property
    def known(self) -> list[Configuration]:
        """The configurations that column generation starts from. A strategy may add to them."""
        schedules = [self.best.spans]
        if self.problem.rows <= self.tuning.most_rows_for_spares:
            schedules += [spans for spans in self.spare_schedules if spans != self.best.spans][: self.tuning.spares]
        known = [items for spans in schedules for items in configurations_of(spans)]
        if self.earlier and self.earlier.spans != self.best.spans:
            known += self.earlier.configurations(self.problem)
        return known

    def run(self) -> Outcome:
        """Try each strategy that applies, until the schedule meets the bound or one of them ends the search."""
        while self._still_to_try and not self.best.is_optimal:
            strategy = self._still_to_try.pop(0)
            is_too_late = self.stop.is_set() and self.best.schedules and strategy.role is not Role.OPENING
            if is_too_late or not strategy.applies(self):
                continue
            self.log.running = strategy.name
            if strategy.name not in self.log.strategies:
                self.log.strategies.append(strategy.name)
            before = self.best.value, self.best.bound.value
            strategy.run(self)
            if self._claims:  # such a method keeps its own trace
                break
            if self.best.schedules and (self.best.value, self.best.bound.value) != before:
                self.report()
            if strategy.ends_the_search:
                break
        if self._claims:
            return self._claims
        spans = self.best.spans if self.best.schedules else []
        return Outcome(spans, self.best.bound, finished=not self.stop.is_set())

    def kernels(self) -> list[Any]:
        """Of the strategies that `run` may come to."""
        kernels: list[Any] = []
        for strategy in self.table:
            needed = strategy.kernels(self)
            is_method = strategy.role is Role.METHOD
            if (needed or is_method) and strategy.applies(self):  # asking can take a while
                kernels += needed
                if is_method:
                    break
        return kernels

    def below(self, **changes: Any) -> "Search":
        """A new search, by the strategies below the one that is running."""
        return replace(self, table=list(self._still_to_try), **changes)

    def conclude(self, outcome: Outcome) -> None:
        """For a method that claims more than a schedule and a bound, such as a guarantee or a branching."""
        self.best.offer(outcome.spans)
        self.best.offer_bound(outcome.bound)
        self._claims = outcome

    def heartbeat(self, *_: object) -> None:
        """Lets the progress follow the clock during work whose values mean nothing for the whole."""
        self.monitor.report(0.0)

    def report(self) -> None:
        self.report_round(self.best.value, self.best.bound.value)

    def report_round(self, upper: float, lower: float, scene: Scene | None = None) -> None:
        """For the trace: values of which the schedule or the proof is not handed in yet."""
        self.monitor.round(max(upper, self.other_parts), lower, scene or self.best_frame)

    def best_frame(self, row: TraceRow) -> Frame:
        """The best schedule and the best bound's prices, for the player."""
        best = self.best
        spans = best.spans if best.schedules else []
        return recorder.standing(self.problem, spans, best.bound, self.log.running, row)
