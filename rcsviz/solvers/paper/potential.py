"""Section 2's formulas, compiled: θ, the potential, the prices, the error v and the step."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted

LOG_COLUMNS = 5  # φ, v, θ, λ, τ
_MOST_NEWTON_STEPS = 60  # a guard: a handful is usual
_LAST_THETA_STEP = 1e-7  # of λ − θ: convergence is quadratic, so such a step leaves about 1e-14
_LAST_TAU_STEP = 1e-3  # of τ: φ is flat at its peak, so this loses about a millionth of the gain
_NARROWEST_BRACKET = 1e-6  # of τ, where Newton's steps keep leaving it
_SAFE_PRODUCT = 1e100  # times one more factor, it is still a float


@helper
def _smallest(f: Floats) -> float:
    lam = np.inf
    for value in f:
        lam = min(lam, value)
    return lam


@helper
def _theta(f: Floats, t: float, guess: float) -> float:
    """The root of (tθ/M) Σ 1/(f_m − θ) = 1, by Newton's method on 1/Σ − tθ/M, which is concave and nearly
    straight."""
    lam = _smallest(f)
    share = t / len(f)
    low, high = lam / (1 + t), lam / (1 + share)
    theta = min(max(guess, low), high)
    for _ in range(_MOST_NEWTON_STEPS):
        first, second = 0.0, 0.0
        for value in f:
            inverse = 1 / (value - theta)
            first += inverse
            second += inverse * inverse
        shift = (1 / first - share * theta) / (second / (first * first) + share)
        theta = min(max(theta + shift, low), high)
        if abs(shift) <= _LAST_THETA_STEP * (lam - theta):
            break
    return theta


@helper
def _potential(f: Floats, t: float, theta: float) -> float:
    total = 0.0
    product = 1.0
    for value in f:  # one logarithm for many factors
        product *= value - theta
        if not 1 / _SAFE_PRODUCT < product < _SAFE_PRODUCT:
            total += np.log(product)
            product = 1.0
    return float(np.log(theta) + t / len(f) * (total + np.log(product)))


@kernel
def evaluate(f: Floats, t: float) -> tuple[float, float, Floats]:
    """θ(f), the reduced potential φ_t(f), and the prices p(f)."""
    theta = _theta(f, t, np.inf)
    prices = np.empty(len(f))
    for m in range(len(f)):
        prices[m] = t / len(f) * theta / (f[m] - theta)
    return theta, _potential(f, t, theta), prices


@helper
def _line_search(f: Floats, target: Floats, t: float, theta: float, tau: float, trial: Floats) -> float:
    """The maximiser of the concave φ_t on the way to `target`: Newton's method inside a bracket."""
    low, high = 0.0, 1.0
    for _ in range(_MOST_NEWTON_STEPS):
        for m in range(len(f)):
            trial[m] = f[m] + tau * (target[m] - f[m])
        theta = _theta(trial, t, theta)
        # Up to a factor: Φ's slope in τ, and its second derivatives in τ, in both, and in θ.
        slope, along, mixed = 0.0, 0.0, 0.0
        across = len(f) / (t * theta * theta)
        for m in range(len(f)):
            inverse = 1 / (trial[m] - theta)
            change = (target[m] - f[m]) * inverse
            slope += change
            along += change * change
            mixed += change * inverse
            across += inverse * inverse
        if slope > 0:
            low = tau
        else:
            high = tau
        shift = slope / (along - mixed * mixed / across)
        if abs(shift) <= _LAST_TAU_STEP * tau or high - low <= _NARROWEST_BRACKET * high:
            break
        tau += shift
        if not low < tau < high:
            tau = (low + high) / 2
    return tau


class Mix(NamedTuple):
    """The iterate, as weights on the known points. Point 0 is the start."""

    f: Floats
    weights: Floats
    block: Ints  # per point
    starts: Ints  # of each point's entries in the next two: those of f that are not zero there
    rows: Ints
    values: Floats
    chosen: Ints  # per block, the point that the last step went towards
    target: Floats  # f̂, the sum of those points


class Phase(NamedTuple):
    t: float
    line_search: bool
    goal: float  # a λ at which to end early
    is_asked: bool  # whether the caller has asked the oracle for the prices of the first iteration
    theta: float  # of the iteration before, as a first guess


@step
def _choose(mix: Mix, prices: Floats, earned: Floats) -> float:
    """Set f̂ from each block's best-paid known point, and return p·f̂."""
    for block in range(len(mix.chosen)):
        mix.chosen[block] = 0
        earned[block] = 0.0
    for point in range(1, len(mix.weights)):
        value = 0.0
        for entry in range(mix.starts[point], mix.starts[point + 1]):
            value += prices[mix.rows[entry]] * mix.values[entry]
        block = mix.block[point]
        if value > earned[block]:
            mix.chosen[block] = point
            earned[block] = value
    for m in range(len(prices)):
        mix.target[m] = 0.0
    offered = 0.0
    for block in range(len(mix.chosen)):
        offered += earned[block]
        point = mix.chosen[block]
        for entry in range(mix.starts[point], mix.starts[point + 1]):
            mix.target[mix.rows[entry]] += mix.values[entry]
    return offered


@step
def _move(mix: Mix, tau: float) -> None:
    """x ← (1 − τ)x + τx̂."""
    for m in range(len(mix.f)):
        mix.f[m] += tau * (mix.target[m] - mix.f[m])
    for point in range(len(mix.weights)):
        mix.weights[point] *= 1 - tau
    for point in mix.chosen:
        if point:
            mix.weights[point] += tau


@kernel
def advance(mix: Mix, phase: Phase, log: FloatTable, halt: Flag) -> tuple[int, bool]:
    """Iterate on the known points, in place, with one row of `log` each.

    Returns the iterations done, and whether the phase is over: v ≤ t in an iteration for whose prices the
    caller has asked the oracle. In any other, v ≤ t only means that it is time to ask again.
    """
    f, t = mix.f, phase.t
    size = len(f)
    prices, trial = np.empty(size), np.empty(size)
    earned = np.empty(len(mix.chosen))
    theta = phase.theta
    for iteration in range(len(log)):
        is_asked = phase.is_asked and iteration == 0
        theta = _theta(f, t, theta)
        lam = _smallest(f)
        if not is_asked and (lam >= phase.goal or halted(halt)):
            return iteration, False
        current = 0.0
        for m in range(size):
            prices[m] = t / size * theta / (f[m] - theta)
            current += prices[m] * f[m]
        offered = _choose(mix, prices, earned)
        v = (offered - current) / (offered + current)
        if v <= t and not is_asked:
            return iteration, False
        tau = 0.0
        if v > t:
            tau = t * theta * v / (2 * size * (offered + current))
            if phase.line_search:
                tau = _line_search(f, mix.target, t, theta, tau, trial)
        for column, value in enumerate((_potential(f, t, theta), v, theta, lam, tau)):
            log[iteration, column] = value
        if v <= t:
            return 1, True
        _move(mix, tau)
    return len(log), False


KERNELS = (evaluate, advance)
