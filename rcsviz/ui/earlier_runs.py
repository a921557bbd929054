"""Runs of the paper's method whose curves stay under the next one's, labelled by the settings in which they differ."""

from collections.abc import Callable, Sequence

from rcsviz.model.trace import TraceRow
from rcsviz.oracles.catalog import SCHEMES
from rcsviz.solvers.settings import Settings

Trace = Sequence[TraceRow]
_MOST_KEPT = 5  # with the present one
_WORDS: tuple[Callable[[Settings], str], ...] = (
    lambda settings: f"ε = {settings.epsilon:g}",
    lambda settings: f"{settings.oracle} oracle",
    lambda settings: f"δ = {settings.oracle_accuracy:g}" if settings.oracle in SCHEMES else "",
    lambda settings: "as printed" if settings.as_printed else "tuned",
    lambda settings: "paper's τ" if settings.step == "paper" else "line search",
    lambda settings: "with scaling" if settings.scaling else "no scaling",
    lambda settings: "stop on the gap" if settings.stop_on_gap else "stop on v",
    lambda settings: "binary search" if settings.binary_search else "one length",
    lambda settings: f"seed {settings.seed}",
)


def labels(runs: Sequence[Settings]) -> list[str]:
    """For each, those of its settings that not all share."""
    described = [_described(settings) for settings in runs]
    differing = [place for place, words in enumerate(zip(*described, strict=True)) if len(set(words)) > 1]
    return [", ".join(words[place] for place in differing if words[place]) for words in described]


def _described(settings: Settings) -> tuple[str, ...]:
    return tuple(word(settings) for word in _WORDS)


class EarlierRuns:
    def __init__(self) -> None:
        self._runs: dict[tuple[str, ...], tuple[Settings, Trace]] = {}

    def add(self, settings: Settings, trace: Trace) -> None:
        """It takes the place of one with the same settings, or of the oldest."""
        if settings.method != "paper" or not trace:
            return
        self._runs.pop(_described(settings), None)
        self._runs[_described(settings)] = (settings, trace)
        if len(self._runs) > _MOST_KEPT:
            del self._runs[next(iter(self._runs))]

    def clear(self) -> None:
        self._runs.clear()

    def keep_latest(self) -> None:
        self._runs = dict(list(self._runs.items())[-1:])

    def beside(self, settings: Settings) -> tuple[str, dict[str, Trace]]:
        """The label of a run with these settings, and the other runs by their labels."""
        if settings.method != "paper":
            return "", {}
        others = [run for words, run in self._runs.items() if words != _described(settings)]
        label, *other_labels = labels([settings, *(other for other, _ in others)])
        return label, {other_label: trace for other_label, (_, trace) in zip(other_labels, others, strict=True)}
