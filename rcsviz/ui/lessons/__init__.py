"""The lessons. Each has a module that computes its picture, and its words in text/ under the same name."""

from rcsviz.ui.lessons import (
    anomaly,
    be_the_oracle,
    binary_search,
    colouring,
    configurations,
    coverage,
    exact,
    logarithms,
    malleable,
    oracle,
    order,
    partition,
    potential,
    preemption,
    prices,
    reduction,
    shifting,
    steps,
    stopping,
    weak_oracles,
)

LESSONS = {
    "preemption": preemption.LESSON,
    "configurations": configurations.LESSON,
    "prices": prices.LESSON,
    "coverage": coverage.LESSON,
    "logarithms": logarithms.LESSON,
    "oracle": oracle.LESSON,
    "steps": steps.LESSON,
    "stopping": stopping.LESSON,
    "reduction": reduction.LESSON,
    "be-the-oracle": be_the_oracle.LESSON,
    "weak-oracles": weak_oracles.LESSON,
    "potential": potential.LESSON,
    "binary-search": binary_search.LESSON,
    "exact": exact.LESSON,
    "partition": partition.LESSON,
    "malleable": malleable.LESSON,
    "colouring": colouring.LESSON,
    "shifting": shifting.LESSON,
    "order": order.LESSON,
    "anomaly": anomaly.LESSON,
}
PUZZLES = {
    "preemption": "three-on-two",
    "configurations": "five-duets",
    "prices": "full-oven",
    "coverage": "three-on-two",
    "logarithms": "five-duets",
    "oracle": "full-oven",
    "steps": "five-duets",
    "stopping": "two-cooks",
    "reduction": "three-on-two",
    "be-the-oracle": "full-oven",
    "weak-oracles": "seating-plan",
    "potential": "five-duets",
    "binary-search": "rush-order",
    "exact": "five-duets",
    "partition": "two-cooks",
    "malleable": "spare-processor",
    "colouring": "five-cycle",
    "shifting": "petersen",
    "order": "garden-shed",
    "anomaly": "worth-the-wait",
}
"""For each lesson, the puzzle that is nearest to its idea."""
_RELEASED = (
    "preemption configurations prices potential binary-search weak-oracles partition malleable colouring shifting order"
)
NUMBERED = {str(number): slug for number, slug in enumerate(_RELEASED.split(), 1)}
"""Older links name lessons by the numbers that they had then."""
