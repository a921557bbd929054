"""What an oracle promises for an instance, or why it does not apply."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from rcsviz.compiled.stop import Stop
from rcsviz.model import InputError
from rcsviz.oracles.protocol import Oracle

_ACCURACIES = (0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9)
LOOSEST_ACCURACY = _ACCURACIES[-1]


class NotApplicableError(InputError):
    """The message says why, as a sentence about the oracle."""


class TooSlowError(NotApplicableError):
    """The scheme applies, but not at this accuracy."""


@dataclass(frozen=True)
class Offer:
    ratio: float
    theorem: str
    method: str
    make: Callable[[int, Stop], Oracle]  # from a seed
    kernels: tuple[Any, ...] = ()


def advice(accuracy: float, works: Callable[[float], bool]) -> str:
    for delta in _ACCURACIES:
        if delta > accuracy and works(delta):
            return f"δ = {delta:g} works."
    return f"No δ up to {LOOSEST_ACCURACY:g} works."


def too_slow(accuracy: float, is_quick: Callable[[float], bool]) -> TooSlowError:
    return TooSlowError(f"At δ = {accuracy:g} it would take too long here. {advice(accuracy, is_quick)}")


def require_quick(accuracy: float, is_quick: Callable[[float], bool]) -> None:
    if not is_quick(accuracy):
        raise too_slow(accuracy, is_quick)
