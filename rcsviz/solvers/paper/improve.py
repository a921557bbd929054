"""Algorithm Improve for max-min resource sharing: maximise min f_m(x) over a convex set B.

It knows only f, B and an oracle. B may be a product of blocks, each with points of its own in a reply.
The iterate is a mix of the oracle's points, and `f` is the same mix of their values. For a linear f that is
f(x). For a concave one it is at most f(x), so the guarantee holds all the more.
"""

import math
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from rcsviz.compiled.arrays import Floats, FloatTable, Ints
from rcsviz.compiled.stop import Stop
from rcsviz.model.tolerances import LP_NOISE
from rcsviz.solvers.paper.potential import LOG_COLUMNS, Mix, Phase, advance, evaluate
from rcsviz.solvers.paper.tuning import PaperTuning

Key = TypeVar("Key", bound=Hashable)


class Point(NamedTuple, Generic[Key]):
    """A point of one block, with the entries of f that are not zero there."""

    key: Key
    block: int
    rows: Ints
    values: Floats


class Reply(NamedTuple, Generic[Key]):
    points: Sequence[Point[Key]]
    bound: float
    """At least the maximum of p·f(x) over B, and so at least λ*."""


@dataclass(frozen=True, kw_only=True)
class Rule:
    epsilon: float
    ratio: float = 1.0
    line_search: bool = True
    scaling: bool = True
    stop_on_gap: bool = False
    reuse: bool = True
    """Step towards known points for as long as they give v > t, which is all that Lemma 2.3 needs."""
    tuning: PaperTuning = field(default_factory=PaperTuning)

    def batch_length(self, iterations: int) -> int:
        """The most steps before the oracle is asked again, after so many iterations."""
        if not self.reuse:
            return 1
        return min(1 + iterations // self.tuning.iterations_per_step, self.tuning.longest_batch)

    def phases(self, size: int) -> list[float]:
        """Each phase's t."""
        errors = []
        error = 1 - 1 / size
        while self.scaling and error > self.epsilon:
            errors.append(error)
            error /= 2
        return [error / 5 for error in (*errors, self.epsilon)]

    @property
    def slack(self) -> float:
        """What v ≤ t really proves in Lemma 2.1: (1 + t)²/(1 − t), somewhat below 1 + ε."""
        t = self.epsilon / 5
        return (1 + t) ** 2 / (1 - t)


class Answer(NamedTuple):
    pay: float  # p·f̂ for the reply's own points
    is_from_the_last: bool  # of the oracles


class Batch(NamedTuple):
    """Iterations in a row, between which the oracle is not asked."""

    phase: int
    t: float
    log: FloatTable  # φ, v, θ, λ, τ
    before: Floats  # f at the first of them
    answer: Answer | None  # to the prices there, if it was asked


Ask = Callable[[Floats, float], Reply[Key]]
"""From the prices, and the p·f̂ that gives v = t. A reply may leave out points that earn no more than that."""


class Improve(Generic[Key]):
    def __init__(self, start: Floats, blocks: int, oracles: Sequence[Ask[Key]], rule: Rule, stop: Stop) -> None:
        """`start` is f at the mean of the oracle's answers to the unit price vectors (Lemma 2.2).

        The last of `oracles` has the ratio c. Any before it are cheaper, and are used while they give v > t.
        """
        self.f = start.astype(float)
        self.target = np.zeros(len(start))
        self.bound = math.inf
        self.bound_prices = np.zeros(len(start))
        self.ratio = rule.ratio
        self.finished = False
        self._oracles = oracles
        self._rule = rule
        self._stop = stop
        self._iterations = 0
        self._phase_is_over = False
        self.keys: list[Key] = []  # of the points that the oracles have offered
        self._known: set[Key] = set()
        # The fields of a `Mix`, in which point 0 is the start.
        self._weights = np.ones(1)
        self._block = np.zeros(1, np.int64)
        self._starts = np.zeros(2, np.int64)
        self._rows = np.zeros(0, np.int64)
        self._values = np.zeros(0)
        self._chosen = np.zeros(blocks, np.int64)

    @property
    def lam(self) -> float:
        return float(self.f.min())

    @property
    def start_weight(self) -> float:
        return float(self._weights[0])

    @property
    def weight_of_keys(self) -> Floats:
        return self._weights[1:]

    @property
    def weights(self) -> dict[Key, float]:
        return dict(zip(self.keys, self.weight_of_keys.tolist(), strict=True))

    @property
    def chosen(self) -> list[Key]:
        """The points that the last step went towards."""
        return [self.keys[number - 1] for number in self._chosen if number]

    def run(self, next_watched: Callable[[int], int] | None = None) -> Iterator[Batch]:
        """`next_watched` gives the first iteration from a given one on, counted from 1, that is to be a batch by
        itself. That changes no number of the run."""
        rule = self._rule
        for phase, t in enumerate(rule.phases(len(self.f))):
            self._phase_is_over = False
            while not self._phase_is_over:
                prices = evaluate(self.f, t)[2]
                needed = float(prices @ self.f) * (1 + t + LP_NOISE) / (1 - t)
                for oracle in self._oracles:
                    reply = self._ask(oracle, prices, needed)
                    answer = Answer(_offered(reply, prices), oracle is self._oracles[-1])
                    if answer.pay > needed:
                        break
                if self._stop.is_set():
                    return
                goal = self.bound / (rule.ratio * rule.slack) if rule.stop_on_gap else math.inf
                yield from self._steps(phase, float(t), goal, answer, next_watched)
                if self.lam >= goal:
                    self.finished = True
                    return
        # Should a randomised oracle have missed its ratio in the deciding call, report the one it certified.
        self.ratio = max(rule.ratio, reply.bound / needed * (1 - LP_NOISE))
        self.finished = True

    def _steps(
        self, phase: int, t: float, goal: float, answer: Answer | None, next_watched: Callable[[int], int] | None
    ) -> Iterator[Batch]:
        """From one call of the oracle to the next."""
        left = self._rule.batch_length(self._iterations)
        theta = math.inf
        while left:
            length = left
            if next_watched:
                unwatched = next_watched(self._iterations + 1) - self._iterations - 1
                length = min(left, max(unwatched, 1))
            before = self.f.copy()
            log = np.empty((length, LOG_COLUMNS))
            settings = Phase(t, bool(self._rule.line_search), goal, answer is not None, theta)
            done, self._phase_is_over = advance(self._mix(), settings, log, self._stop.flag)
            self._iterations += done
            if done:
                yield Batch(phase, t, log[:done], before, answer)
            if done < length or self._phase_is_over:
                return
            left -= done
            theta = float(log[-1, 2])
            answer = None

    def _mix(self) -> Mix:
        return Mix(
            self.f, self._weights, self._block, self._starts, self._rows, self._values, self._chosen, self.target
        )

    def _ask(self, oracle: Ask[Key], prices: Floats, needed: float) -> Reply[Key]:
        reply = oracle(prices, needed)
        if reply.bound / prices.sum() < self.bound:
            self.bound = reply.bound / float(prices.sum())
            self.bound_prices = prices
        new = [point for point in reply.points if point.key not in self._known]
        if new:
            self.keys += [point.key for point in new]
            self._known.update(point.key for point in new)
            self._weights = np.append(self._weights, np.zeros(len(new)))
            self._block = np.append(self._block, [point.block for point in new])
            self._starts = np.append(self._starts, self._starts[-1] + np.cumsum([len(point.rows) for point in new]))
            self._rows = np.concatenate([self._rows, *(point.rows for point in new)])
            self._values = np.concatenate([self._values, *(point.values for point in new)])
        return reply


def _offered(reply: Reply[Key], prices: Floats) -> float:
    best: dict[int, float] = {}
    for point in reply.points:
        best[point.block] = max(best.get(point.block, 0.0), float(prices[point.rows] @ point.values))
    return sum(best.values())


def maximise_smallest(
    f: Callable[[Floats], Floats], oracle: Callable[[Floats], Floats], size: int, epsilon: float, ratio: float = 1.0
) -> Floats:
    """Maximise the smallest of several concave, non-negative functions over a convex set B, by Algorithm Improve.

    Args:
        f: From a point of B to the functions' values there.
        oracle: From prices p to a point of B at which p·f is within the factor `ratio` of its maximum.
        size: How many functions there are.
        epsilon: The error allowed, ε.
        ratio: The oracle's ratio c.

    Returns:
        An x with min f(x) ≥ λ*/(c(1 + ε)), where λ* is the maximum.

    Example:
        >>> x = maximise_smallest(lambda x: x * [1, 3], lambda p: np.eye(2)[(p * [1, 3]).argmax()], 2, 0.01)
        >>> x.round(2).tolist()
        [0.75, 0.25]
    """
    everything = np.arange(size)

    def reply(prices: Floats, needed: float) -> Reply[tuple[float, ...]]:
        x = np.asarray(oracle(prices), dtype=float)
        values = np.asarray(f(x), dtype=float)
        return Reply([Point(tuple(x.tolist()), 0, everything, values)], ratio * float(prices @ values))

    start = np.mean([oracle(unit) for unit in np.eye(size)], axis=0)
    if not np.min(f(start)) > 0:
        raise ValueError("Every function must be positive somewhere on B.")
    search = Improve(np.asarray(f(start)), 1, [reply], Rule(epsilon=epsilon, ratio=ratio), Stop())
    for _ in search.run():
        pass
    mixed = sum(weight * np.array(x) for x, weight in search.weights.items())
    return np.asarray(search.start_weight * start + mixed)
