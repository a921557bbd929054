"""How much of a schedule stands where an earlier one had it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from rcsviz.model import Piece

ByTask = Mapping[str, Sequence[Piece]]


def by_task(pieces: Iterable[Piece]) -> ByTask:
    """Each task's in order. One without pieces has an empty list."""
    grouped: defaultdict[str, list[Piece]] = defaultdict(list)
    for piece in sorted(pieces, key=lambda piece: piece.start):
        grouped[piece.task].append(piece)
    return grouped


def shared_time(piece: Piece, other: Piece) -> float:
    return max(0.0, min(piece.end, other.end) - max(piece.start, other.start))


def twin_of(piece: Piece, earlier: ByTask) -> Piece | None:
    """The earlier piece of its task with which it shares the most time."""
    twin = max(earlier[piece.task], key=lambda other: shared_time(piece, other), default=None)
    return twin if twin and shared_time(piece, twin) else None


def kept_share(pieces: Sequence[Piece], earlier: ByTask) -> float:
    """Of all the time that the tasks run, the share in which they ran before too."""
    total = sum(piece.end - piece.start for piece in pieces)
    kept = sum(shared_time(piece, other) for piece in pieces for other in earlier[piece.task])
    return kept / total if total else 1.0
