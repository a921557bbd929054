"""Section 2's formulas, compiled: θ, the potential, the prices, the error v and the step."""

from typing import NamedTuple

import numpy as np

from rcsviz.compiled.arrays import Flag, Floats, FloatTable, Ints
from rcsviz.compiled.kernels import helper, kernel, step
from rcsviz.compiled.stop import halted

LOG_COLUMNS = 5  # φ, v, θ, λ, τ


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
    lam, share = _smallest(f), t / len(f)
    low, high = lam / (1 + t), lam / (1 + share)
    theta = min(max(guess, low), high)
    for _ in range(60):
        first, second = 0.0, 0.0
        for value in f:
            inverse = 1 / (value - theta)
            first += inverse
            second += inverse * inverse
        step = (1 / first - share * theta) / (second / (first * first) + share)
        theta = min(max(theta + step, low), high)
        if abs(step) <= 1e-7 * (lam - theta):  # convergence is quadratic, so this step leaves about 1e-14
            break
    return theta


@helper
def _potential(f: Floats, t: float, theta: float) -> float:
    total, product = 0.0, 1.0
    for value in f:  # one logarithm for many factors
        product *= value - theta
        if not 1e-100 < product < 1e100:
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
    for _ in range(50):
        for m in range(len(f)):
            trial[m] = f[m] + tau * (target[m] - f[m])
        theta = _theta(trial, t, theta)
        slope, along, mixed, across = 0.0, 0.0, 0.0, len(f) / (t * theta * theta)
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
        step = slope / (along - mixed * mixed / across)
        if abs(step) <= 1e-3 * tau or high - low <= 1e-6 * high:
            break
        tau = tau + step if low < tau + step < high else (low + high) / 2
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


@step
def _choose(mix: Mix, prices: Floats, earned: Floats) -> float:
    """Set f̂ from each block's best-paid known point, and return p·f̂."""
    for k in range(len(mix.chosen)):
        mix.chosen[k], earned[k] = 0, 0.0
    for point in range(1, len(mix.weights)):
        value = 0.0
        for e in range(mix.starts[point], mix.starts[point + 1]):
            value += prices[mix.rows[e]] * mix.values[e]
        if value > earned[mix.block[point]]:
            mix.chosen[mix.block[point]], earned[mix.block[point]] = point, value
    for m in range(len(prices)):
        mix.target[m] = 0.0
    offered = 0.0
    for k in range(len(mix.chosen)):
        offered += earned[k]
        for e in range(mix.starts[mix.chosen[k]], mix.starts[mix.chosen[k] + 1]):
            mix.target[mix.rows[e]] += mix.values[e]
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

    Returns the iterations done, and whether the phase is over: v ≤ t in the first iteration, for whose
    prices the caller has asked the oracle. Later on, v ≤ t only means that it is time to ask again.
    """
    f, t, size, theta = mix.f, phase.t, len(mix.f), np.inf
    prices, trial, earned = np.empty(size), np.empty(size), np.empty(len(mix.chosen))
    for iteration in range(len(log)):
        theta, lam = _theta(f, t, theta), _smallest(f)
        if iteration and (lam >= phase.goal or halted(halt)):
            return iteration, False
        current = 0.0
        for m in range(size):
            prices[m] = t / size * theta / (f[m] - theta)
            current += prices[m] * f[m]
        offered = _choose(mix, prices, earned)
        v = (offered - current) / (offered + current)
        if v <= t and iteration:
            return iteration, False
        tau = t * theta * v / (2 * size * (offered + current)) if v > t else 0.0
        if phase.line_search and v > t:
            tau = _line_search(f, mix.target, t, theta, tau, trial)
        log[iteration, 0], log[iteration, 1] = _potential(f, t, theta), v
        log[iteration, 2], log[iteration, 3], log[iteration, 4] = theta, lam, tau
        if v <= t:
            return 1, True
        _move(mix, tau)
    return len(log), False


KERNELS = (evaluate, advance)
