"""The paper's method: Improve, any search on the length around it, and the reduction to few configurations."""

import math
from collections.abc import Callable, Sequence
from functools import partial

from rcsviz.compiled.stop import Stop
from rcsviz.model.trace import Probe
from rcsviz.oracles import catalog
from rcsviz.oracles.offer import Offer
from rcsviz.problem.program import Problem
from rcsviz.proofs.bounds import Bound, priced, simple_bound
from rcsviz.proofs.dated_bounds import Earnings, late_bound, opening_bound
from rcsviz.schedule.lists import bracket, good_list_schedules
from rcsviz.schedule.order import chained
from rcsviz.schedule.spans import Slot, Span, value_of
from rcsviz.schedule.trim import trimmed
from rcsviz.solvers.exact import classes
from rcsviz.solvers.master_lp import Master, singles
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.paper.improve import Batch, Rule
from rcsviz.solvers.paper.task_coverage import Coverage
from rcsviz.solvers.settings import Settings

Watcher = Callable[[Coverage, Batch], None]
_MANY = 120  # rows
GRACE = 0.4  # seconds for the reduction after a stop
_MOST_SLOTS_AFTER_A_STOP = 10_000


def scouts(problem: Problem, settings: Settings) -> bool:
    """Whether the greedy oracle goes first. On large instances the exact one can take long over a single answer."""
    return settings.oracle == "exact" and problem.rows > _MANY and not settings.as_printed


def offers_for(problem: Problem, settings: Settings) -> list[Offer]:
    """The chosen oracle's, after that of any cheaper one that goes first."""
    chosen = catalog.offer(settings.oracle, problem, settings.oracle_accuracy)
    return [catalog.scout(problem), chosen] if scouts(problem, settings) else [chosen]


class PaperRun:
    def __init__(
        self,
        problem: Problem,
        offers: Sequence[Offer],
        settings: Settings,
        monitor: Monitor,
        watcher: Watcher | None = None,
    ) -> None:
        """With a `watcher`, the oracle is asked in every iteration and the watcher sees each one."""
        self._problem, self._settings, self._monitor, self._watcher = problem, settings, monitor, watcher
        self._oracles = [own.make(settings.seed, monitor.stop) for own in offers]
        self._oracle, offer = self._oracles[-1], offers[-1]
        self._rule = Rule(
            epsilon=settings.epsilon,
            ratio=offer.ratio,
            line_search=settings.step == "line-search" and not settings.as_printed,
            scaling=settings.scaling,
            stop_on_gap=settings.stop_on_gap,
            reuse=watcher is None and not settings.as_printed,
        )
        # A search on the length may be off by what Lemma 2.1 leaves of 1 + ε.
        self._resolution = (1 + settings.epsilon) / self._rule.slack
        self._ratio = offer.ratio
        self._best: Coverage | None = None
        self._probes: list[Probe] = []
        self._finished = True
        stop = monitor.stop
        self._pricer = catalog.pricer(problem, stop, settings.seed) if scouts(problem, settings) else None
        self._bound = opening_bound(problem, math.inf, stop) if problem.has_dates else simple_bound(problem, stop)
        if problem.rows > _MANY and classes.suits(problem):
            prices = classes.class_prices(problem, settings.seed, stop)
            self._bound = self._bound.better(late_bound(problem, prices))

    def solve(self) -> Outcome:
        if self._problem.has_dates:
            self._search_upwards()
        elif self._settings.binary_search or self._settings.as_printed:
            self._bisect()
        else:
            self._try(self._bound.value)  # f is linear, so any one length will do
        assert self._best is not None
        guarantee = self._ratio * (1 + self._settings.epsilon) if self._finished else None
        spans = self._reduced(self._best)
        return Outcome(spans, self._bound, self._finished, guarantee, self._best.raw_objective, tuple(self._probes))

    def _try(self, trial: float, before: float = 0.0, share: float = 1.0) -> Coverage:
        problem = self._problem
        run = Coverage(problem, trial, self._oracles, self._rule, self._monitor, self._pricer)
        run.run(partial(self._on_batch, before, share))
        self._finished = run.search.finished
        self._ratio = max(self._ratio, run.search.ratio)
        if self._best is None or run.raw_objective < self._best.raw_objective:
            self._best = run
        if not problem.has_dates and math.isfinite(run.search.bound):
            prices = run.search.bound_prices / run.search.bound_prices.sum()
            self._bound = self._bound.better(priced(problem, prices / problem.work, run.search.bound / trial))
        return run

    def _on_batch(self, before: float, share: float, run: Coverage, batch: Batch) -> None:
        self._monitor.report(before + share * run.share_done(batch))
        self._monitor.sketch(run.slots)
        if self._watcher:
            self._watcher(run, batch)

    def _bracket(self) -> tuple[float, float]:
        return bracket(self._problem, self._bound.value)[:2]

    def _bisect(self) -> None:
        """Section 3. If r is at least the optimum, Improve reaches λ ≥ 1/(c·slack). If it does not, r is below."""
        low, high = self._bracket()
        steps = max(1, math.ceil(math.log2(max(1.0, math.log(high / low) / math.log(self._resolution)))))
        for step in range(steps):
            trial = math.sqrt(low * high)
            lam = self._try(trial, step / steps, 1 / steps).search.lam
            if not self._finished:
                return
            accepted = lam * self._ratio * self._rule.slack >= 1
            self._probes.append(Probe(low, high, trial, lam, accepted))
            low, high = (low, trial) if accepted else (trial, high)

    def _search_upwards(self) -> None:
        """Theorem 4.8. Try just above the lower bound. Either the stretched schedule is good enough, or the
        prices rule the trial out, and usually much more."""
        monitor = self._monitor
        before = 0.0
        while True:
            monitor.tighten(lower=self._bound.value)
            known = self._bound.value
            trial = known * self._resolution
            run = self._try(trial, before, (1 - before) * 0.8)
            before += (1 - before) * 0.8
            assert self._best is not None
            raw = self._best.raw_objective
            self._bound = self._pushed(run, raw)
            monitor.tighten(lower=self._bound.value)
            if raw <= self._ratio * (1 + self._settings.epsilon) * self._bound.value * (1 + 1e-9) or not self._finished:
                return
            if self._bound.value < max(
                trial * (1 - 1e-6), (known + trial) / 2
            ):  # a stop or rounding cut the proof short
                self._finished = False
                return

    def _pushed(self, run: Coverage, high: float) -> Bound:
        problem = self._problem
        if not math.isfinite(run.search.bound):
            return self._bound
        prices = run.search.bound_prices / problem.work
        earnings = Earnings(problem, prices, lambda own: self._oracle(problem.profits(own)).bound, self._monitor.stop)
        proved = self._bound.better(Bound(run.trial, prices)) if run.search.bound < 1 - 1e-9 else self._bound
        return earnings.push(proved, high)

    def _reduced(self, run: Coverage) -> list[Span]:
        """A basic solution over the configurations found. A stopped run may do better with a list schedule."""
        problem, stop = self._problem, self._monitor.stop
        options = [] if self._finished else good_list_schedules(problem, stop=stop)[:1]
        if self._finished or problem.rows * len(run.blocks) <= _MOST_SLOTS_AFTER_A_STOP:
            options.append(trimmed(problem, chained(self._basic_slots(run))))
        return min(options, key=partial(value_of, problem))

    def _basic_slots(self, run: Coverage) -> list[Slot]:
        problem, stop = self._problem, self._monitor.stop
        blocks, slots = run.blocks if problem.has_dates else None, run.slots()
        master = Master(problem, blocks, Stop() if stop.is_set() else stop)
        master.add([*singles(problem, blocks), *((slot.items, slot.block) for slot in slots)])
        return master.slots() if master.solve(GRACE if stop.is_set() else math.inf) else slots
