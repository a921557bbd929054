"""The paper's method: Improve, any search on the length around it, and the reduction to few configurations."""

import math
from collections.abc import Sequence
from functools import partial

from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import LP_NOISE, OPTIMALITY_TOLERANCE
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
from rcsviz.solvers.exact.many_tasks import classes
from rcsviz.solvers.master_lp import Master, singles
from rcsviz.solvers.monitor import Monitor
from rcsviz.solvers.outcome import Outcome
from rcsviz.solvers.paper.improve import Batch, Rule
from rcsviz.solvers.paper.task_coverage import Coverage
from rcsviz.solvers.settings import Settings


def offers_for(problem: Problem, settings: Settings) -> list[Offer]:
    """The chosen oracle's, after that of any cheaper one that goes first. None for another method."""
    if settings.method != "paper":
        return []
    chosen = catalog.offer(settings.oracle, problem, settings.oracle_accuracy)
    if settings.oracle == "exact" and problem.rows > settings.paper_tuning.most_plain_rows and not settings.as_printed:
        return [catalog.scout(problem), chosen]
    return [chosen]


class PaperRun:
    def __init__(self, problem: Problem, offers: Sequence[Offer], settings: Settings, monitor: Monitor) -> None:
        self._problem = problem
        self._settings = settings
        self._monitor = monitor
        self._tuning = settings.paper_tuning
        self._oracles = [offer.make(settings.seed, monitor.stop) for offer in offers]
        self._pricer = catalog.pricer(problem, monitor.stop, settings.seed) if len(offers) > 1 else None
        self._ratio = offers[-1].ratio
        self._rule = Rule(
            epsilon=settings.epsilon,
            ratio=self._ratio,
            line_search=settings.step == "line-search" and not settings.as_printed,
            scaling=settings.scaling,
            stop_on_gap=settings.stop_on_gap,
            reuse=not settings.always_ask and not settings.as_printed,
            tuning=self._tuning,
        )
        # A search on the length may be off by what Lemma 2.1 leaves of 1 + ε.
        self._resolution = (1 + settings.epsilon) / self._rule.slack
        self._best: Coverage | None = None
        self._probes: list[Probe] = []
        self._finished = True
        self._bound = self._first_bound()

    def _first_bound(self) -> Bound:
        problem, stop = self._problem, self._monitor.stop
        bound = opening_bound(problem, math.inf, stop) if problem.has_dates else simple_bound(problem, stop)
        is_rigid = problem.graph is None and problem.order is None and not problem.knapsack.has_choices
        tuning = self._settings.exact_tuning
        if is_rigid and problem.rows > self._tuning.most_plain_rows and classes.are_few(problem, tuning.classes):
            prices = classes.ClassSolver(tuning, self._settings.seed, stop).prices(problem)
            bound = bound.better(late_bound(problem, prices))
        return bound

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
        """On the progress bar, this trial takes `share` after `before`."""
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
            if accepted:
                high = trial
            else:
                low = trial

    def _search_upwards(self) -> None:
        """Theorem 4.8. Try just above the lower bound. Either the stretched schedule is good enough, or the
        prices rule the trial out, and usually much more."""
        monitor = self._monitor
        before = 0.0
        while True:
            monitor.tighten(lower=self._bound.value)
            known = self._bound.value
            trial = known * self._resolution
            share = (1 - before) * self._tuning.share_of_a_trial
            run = self._try(trial, before, share)
            before += share
            assert self._best is not None
            raw = self._best.raw_objective
            self._bound = self._pushed(run, raw)
            monitor.tighten(lower=self._bound.value)
            promised = self._ratio * (1 + self._settings.epsilon) * self._bound.value
            if raw <= promised * (1 + LP_NOISE) or not self._finished:
                return
            if self._bound.value < max(trial * (1 - OPTIMALITY_TOLERANCE), (known + trial) / 2):
                self._finished = False  # a stop or rounding cut the proof short
                return

    def _pushed(self, run: Coverage, high: float) -> Bound:
        problem = self._problem
        if not math.isfinite(run.search.bound):
            return self._bound
        prices = run.search.bound_prices / problem.work
        oracle = self._oracles[-1]
        earnings = Earnings(problem, prices, lambda ready: oracle(problem.profits(ready)).bound, self._monitor.stop)
        proved = self._bound
        if run.search.bound < 1 - LP_NOISE:
            proved = proved.better(Bound(run.trial, prices))
        return earnings.push(proved, high)

    def _reduced(self, run: Coverage) -> list[Span]:
        """A basic solution over the configurations found. A stopped run may do better with a list schedule."""
        problem, stop = self._problem, self._monitor.stop
        options = [] if self._finished else good_list_schedules(problem, stop=stop)[:1]
        if self._finished or problem.rows * len(run.blocks) <= self._tuning.most_slots_after_a_stop:
            options.append(trimmed(problem, chained(self._basic_slots(run))))
        return min(options, key=partial(value_of, problem))

    def _basic_slots(self, run: Coverage) -> list[Slot]:
        problem, stop = self._problem, self._monitor.stop
        seconds = math.inf
        if stop.is_set():
            stop = Stop()
            seconds = self._tuning.grace
        blocks = run.blocks if problem.has_dates else None
        slots = run.slots()
        master = Master(problem, blocks, stop)
        master.add([*singles(problem, blocks), *((slot.items, slot.block) for slot in slots)])
        return master.slots() if master.solve(seconds) else slots
