"""Cools the walk once, from a schedule that need not keep the budget."""

from collections.abc import Iterator

import numpy as np

from rcsviz.compiled.arrays import Floats, IntTable
from rcsviz.compiled.stop import Stop
from rcsviz.problem.order import Bools, packed, unpacked
from rcsviz.problem.project import Project
from rcsviz.solvers.budget.basis import Basis, reduce_to_basis
from rcsviz.solvers.budget.walk import Best, Pace, Rules, walk
from rcsviz.solvers.projects.tree import Plan

KERNELS = (reduce_to_basis, walk)
_MOST_STAGES, _COOLING = 40, 10
_HEATS = (0.002, 0.04)  # at the start, as a share of the median duration


class Walker:
    """`whole` and `prices` are per task's row. The project's further rows, for dates, may pause freely."""

    def __init__(self, project: Project, whole: Bools, prices: Floats, budget: int, seed: int, stop: Stop) -> None:
        self._project, self._random, self._stop = project, np.random.default_rng(seed), stop
        steps = (0, project.rows - len(whole))
        prices, masks = np.pad(prices, steps), packed(np.array([np.pad(own, steps) for own in (whole | True, whole)]))
        self._rules = Rules(
            project.packing.words,
            project.order.before,
            project.order.after,
            bool(project.order.before.any()),
            masks[0],
            masks[1],
            prices,
            np.argsort(-prices, kind="stable"),
            2 * (len(whole) + budget),
            2 * int(whole.sum()),
        )
        self._scale = float(np.median(project.work[: len(whole)]))

    def cooled(self, plan: Plan, effort: float) -> Plan | None:
        """The shortest plan within the budget that the walk came across. `effort` is in about nanoseconds."""
        work, size, random = self._project.work, self._project.rows, self._random
        moves = int(effort / (50 + size + size**2 / 100))
        stages = min(max(moves // (200 * size), 4), _MOST_STAGES)
        best = Best(np.zeros((size, len(self._rules.whole)), np.int64), np.array([np.inf]))
        slots, lengths = _step_by_step(plan)
        hot = self._scale * np.exp(random.uniform(*np.log(_HEATS)))
        tolls = np.full(2, 2 * hot)
        for heat in np.geomspace(hot, hot / _COOLING, stages):
            # Each stage inverts its basis afresh, and changes the lengths a little so that no two are equal.
            if (basis := _basis(slots, lengths, work, self._stop)) is None:
                break
            basis.lengths[:] = np.maximum(basis.lengths, 0) + 1e-9 * work.min() * random.random(size)
            pace = Pace(moves // stages + 1, heat, min(0.01, 60 / (moves + 1)), tolls)
            walk(basis, self._rules, pace, best, int(random.integers(2**62)), self._stop.flag)
            slots, lengths = basis.sets[basis.order[1:-1]], basis.lengths[basis.order[1:-1]]
        return _exact_plan(best, work) if best.value[0] < np.inf else None


def _step_by_step(plan: Plan) -> tuple[IntTable, Floats]:
    """With slots of no length in between, so that one row starts or stops at a time. That adds no runs."""
    table = packed(plan.running)

    def steps() -> Iterator[tuple[int, float]]:
        running = 0
        for own, length in zip(table, plan.lengths.tolist(), strict=True):
            wanted = int.from_bytes(own.tobytes(), "little")
            while running != wanted:
                differing = running & ~wanted or running ^ wanted
                running ^= differing & -differing
                if running != wanted:
                    yield running, 0.0
            yield running, length

    sets, lengths = zip(*steps(), strict=True)
    words = np.frombuffer(b"".join(own.to_bytes(8 * table.shape[1], "little") for own in sets), np.int64)
    return words.reshape(len(sets), -1).copy(), np.array(lengths)


def _basis(slots: IntTable, lengths: Floats, work: Floats, stop: Stop) -> Basis | None:
    size = len(work)
    sets = packed(np.eye(size + 2, size, dtype=bool))
    basis = Basis(sets, np.zeros(size), np.eye(size), np.full(size + 2, size), np.full(size, -1))
    reduce_to_basis(slots, lengths, np.argsort(lengths <= 0, kind="stable"), work, basis, stop.flag)
    basis.order[1:-1] = np.argsort(basis.place)
    return None if stop.is_set() or basis.place.min() < 0 else basis


def _exact_plan(best: Best, work: Floats) -> Plan | None:
    """With lengths that are computed afresh. None if rounding has misled the walk."""
    running = unpacked(best.sets, len(work))
    lengths = np.linalg.lstsq(running.T.astype(float), work)[0]
    used = lengths > max(2e-9 * work.min(), 1e-13 * best.value[0])
    plan = Plan(running[used], lengths[used])
    return plan if np.allclose(plan.lengths @ plan.running, work, rtol=2e-7, atol=0) else None
