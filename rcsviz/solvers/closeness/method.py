"""Pulls a result towards an earlier one. Its value and its bound stay, and every step is checked.

First the earlier pieces only get new times. If that cannot reach the value, many tasks get a new tail. Otherwise
column generation leaves as much work in its place as it can, and new times then rid its schedule of the slivers.
Without preemption, CP-SAT seeks the nearest order.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

from rcsviz.compiled.stop import Stop
from rcsviz.model import Instance, Piece, ResourceInstance, Result
from rcsviz.model.result import finish_times
from rcsviz.model.verify import schedule_faults
from rcsviz.oracles import catalog
from rcsviz.problem.program import Problem
from rcsviz.schedule import finish
from rcsviz.schedule.lag_results import as_solved, on_lanes
from rcsviz.schedule.overlap import by_task, kept_share
from rcsviz.schedule.place import placed
from rcsviz.schedule.spans import Span
from rcsviz.solvers.best import NO_GAP
from rcsviz.solvers.closeness import tuning
from rcsviz.solvers.closeness.machines import on_earlier_machines
from rcsviz.solvers.closeness.new_tail import with_new_tail
from rcsviz.solvers.closeness.refilling import Windows, refilled
from rcsviz.solvers.closeness.retiming import joined, retimed
from rcsviz.solvers.exact.warm_start import warm_start
from rcsviz.solvers.overlaps.ticks import TickPlan
from rcsviz.solvers.results import status_of
from rcsviz.solvers.settings import Settings

_MOST_MACHINES = 256


class Closeness:
    def __init__(self, instance: Instance, problem: Problem, earlier: Result, stop: Stop) -> None:
        self._instance, self._problem, self._earlier, self._stop = instance, problem, earlier, stop
        self._earlier_pieces = by_task(earlier.pieces)

    @staticmethod
    def is_wanted(instance: Instance, earlier: Result | None, settings: Settings) -> bool:
        """A rough schedule of the same instance is only something to start from."""
        if earlier is None or not (settings.polish and settings.stays_close) or settings.method != "exact":
            return False
        is_alike = earlier.instance.kind == instance.kind and 0 < len(earlier.pieces) <= tuning.MOST_PIECES
        is_final = earlier.status == "optimal" and earlier.max_preemptions == settings.max_preemptions
        return is_alike and (is_final or earlier.instance != instance)

    @cached_property
    def repaired(self) -> Result | None:
        """The earlier result with new times for its pieces, if that makes it a schedule of the instance."""
        pieces = retimed(self._instance, self._earlier.pieces, self._earlier_pieces, None, self._stop)
        unproved = replace(self._earlier, instance=self._instance, status="approximate", max_preemptions=None)
        return self._with(replace(unproved, lower_bound=0.0, objective=float("inf"), lag_prices=()), pieces)

    def closest(self, result: Result, solve: Callable[[Instance], Result]) -> Result:
        tried = [result]
        if self.repaired:
            tried += filter(None, [self._with(result, self.repaired.pieces)])
        if len(tried) > 1 and tried[-1].objective * NO_GAP < result.objective:  # the search was cut short
            return tried[-1]
        best = max(reversed(tried), key=self._merit)
        if self._merit(best) < tuning.CLOSE_ENOUGH:
            best = max([best, self._with_new_tail(best, solve)], key=self._merit)
        if self._merit(best) < tuning.CLOSE_ENOUGH and len(result.pieces) <= tuning.MOST_PIECES:
            best = max([best, *self._pulled_closer(best)], key=self._merit)
        if self._instance.network == "complete" and 0 < (self._instance.lanes or 0) <= _MOST_MACHINES:
            moved = on_earlier_machines(best.pieces, self._earlier_pieces, self._instance.lanes or 0)
            return self._with(best, moved) or best
        return best

    def _merit(self, result: Result) -> float:
        added = max(0, result.preemptions - self._earlier.preemptions) if self._instance.is_timed else 0
        return kept_share(result.pieces, self._earlier_pieces) - tuning.PREEMPTION * added / self._problem.rows

    def _with_new_tail(self, result: Result, solve: Callable[[Instance], Result]) -> Result:
        instance, problem = self._instance, self._problem
        is_free = not (problem.has_dates or instance.all_links or result.max_preemptions is not None)
        if isinstance(instance, ResourceInstance) and is_free and problem.rows >= tuning.FEWEST_FOR_A_NEW_TAIL:
            for share in tuning.HEADS:
                moment = share * min(result.objective, self._earlier.objective)
                pieces = None if self._stop.is_set() else with_new_tail(instance, self._earlier_pieces, moment, solve)
                if found := self._with(result, joined(pieces or ())):
                    return found
        return result

    def _pulled_closer(self, result: Result) -> list[Result]:
        found = [self._retimed(result, 0.0)]
        if result.max_preemptions == 0 or self._problem.relaxes:
            return [*found, self._reordered(result)]
        free = replace(found[0], max_preemptions=None)
        for turn in range(tuning.TURNS if self._problem.order else 1):
            free = self._with(free, self._refilled(free, turn)) or free
        usual = sum(self._problem.work) / self._problem.rows
        for thrift in tuning.THRIFTS:
            free = self._retimed(free, thrift * usual)
            found += filter(None, [self._with(result, free.pieces)])
            if free.preemptions <= self._earlier.preemptions:
                break
        return found

    def _reordered(self, result: Result) -> Result:
        instance = self._instance
        if not isinstance(instance, ResourceInstance) or len(instance.names) > tuning.MOST_REORDERED:
            return result
        from rcsviz.solvers.overlaps.model import nearest  # CP-SAT is slow to import

        plan = TickPlan.of(instance)
        starts = {
            task: round(pieces[0].start * plan.ticks_per_unit)
            for task, name in enumerate(plan.names)
            if (pieces := self._earlier_pieces[name])
        }
        upper = int(result.objective * NO_GAP * plan.ticks_per_unit)
        runs = nearest(plan, upper, starts, tuning.EFFORT_TO_REORDER, self._stop)
        pieces = sorted(plan.pieces(runs), key=lambda piece: piece.start) if runs else []
        return self._with(result, on_lanes(instance, pieces)) or result

    def _retimed(self, result: Result, thrift: float) -> Result:
        pieces = retimed(self._instance, result.pieces, self._earlier_pieces, result.objective, self._stop, thrift)
        return self._with(result, pieces) or result

    def _refilled(self, result: Result, turn: int) -> Sequence[Piece] | None:
        problem = self._problem
        spans = self._spans_of(result)
        windows = Windows(problem.release, result.objective - problem.delivery)
        if problem.order:
            windows = Windows(*finish.windows_in_order(problem, spans, turn))
        pricer = catalog.pricer(problem, self._stop)
        closer = refilled(problem, spans, self._spans_of(self._earlier), windows, pricer, self._stop)
        if closer is None:
            return None
        pieces = [piece for piece in placed(problem, closer, stay_put=True) if piece.task in self._instance.names]
        return on_lanes(self._instance, pieces) if self._instance.lags else pieces

    def _spans_of(self, result: Result) -> list[Span]:
        return warm_start(self._problem, as_solved(result)).sketch

    def _with(self, result: Result, pieces: Sequence[Piece] | None) -> Result | None:
        """The result with these pieces, if they are valid and no longer."""
        if not pieces:
            return None
        objective = max(finish_times(self._instance, pieces).values())
        if objective > result.objective * NO_GAP:
            return None
        status = status_of(objective, result.lower_bound, result.status != "stopped")
        bound = min(result.lower_bound, objective)
        changed = replace(result, pieces=tuple(pieces), objective=objective, status=status, lower_bound=bound)
        changed = replace(changed, fraction=None, stated_preemptions=None)
        return None if next(schedule_faults(changed), None) else changed
