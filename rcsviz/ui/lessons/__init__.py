"""The lessons. Each has a module that computes its picture, and its words in text/ under the same name."""

from rcsviz.ui.lessons import (
    binary_search,
    colouring,
    configurations,
    malleable,
    order,
    partition,
    potential,
    preemption,
    prices,
    shifting,
    weak_oracles,
)

LESSONS = {
    "preemption": preemption.LESSON,
    "configurations": configurations.LESSON,
    "prices": prices.LESSON,
    "potential": potential.LESSON,
    "binary-search": binary_search.LESSON,
    "weak-oracles": weak_oracles.LESSON,
    "partition": partition.LESSON,
    "malleable": malleable.LESSON,
    "colouring": colouring.LESSON,
    "shifting": shifting.LESSON,
    "order": order.LESSON,
}
COURSE = list(LESSONS)
COURSE.insert(COURSE.index("potential"), "steps")  # the step-through is a page by itself
_RELEASED = (
    "preemption configurations prices potential binary-search weak-oracles partition malleable colouring shifting order"
)
NUMBERED = {str(number): slug for number, slug in enumerate(_RELEASED.split(), 1)}
"""Older links name lessons by the numbers that they had then."""
