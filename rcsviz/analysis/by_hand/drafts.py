"""From a draft to the pieces that the checker and the solvers know, and back."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from rcsviz.analysis.by_hand.numbers import as_fraction, common_step
from rcsviz.formats.saved import spreadsheets
from rcsviz.formats.saved.draft import (
    MOST_COLOURS,
    MOST_FOLDS,
    MOST_LANES,
    MOST_PIECES,
    Colour,
    ColouringDraft,
    Draft,
    Placed,
    ScheduleDraft,
)
from rcsviz.model import InputError, Instance, Piece
from rcsviz.model.result import configurations, machine_numbers
from rcsviz.model.tolerances import SAME, TIME_NOISE
from rcsviz.schedule.lanes import lanes_for

_MOST_FOLDED_COLOURS = 19  # as many as there are hues

_Classes = list[tuple[frozenset[str], float]]


def pieces_of(instance: Instance, draft: Draft) -> list[Piece]:
    """By start. A piece lists as many machines as it is wide, but always the first ones. Colours lie end to end."""
    names = instance.names
    pieces = []
    if isinstance(draft, ScheduleDraft):
        for placed in sorted(draft.pieces, key=lambda placed: placed.start):
            machines = machine_numbers(placed.width) if instance.lanes else None
            pieces.append(Piece(names[placed.task], placed.start, placed.end, machines))
        return pieces
    start = 0.0
    for colour in draft.colours:
        shares = {vertex: _share(instance, draft, colour, vertex) for vertex in colour.members}
        pieces += [Piece(names[vertex], start, start + share) for vertex, share in shares.items()]
        start += max(shares.values(), default=0.0)
    return pieces


def _share(graph: Instance, draft: ColouringDraft, colour: Colour, vertex: int) -> float:
    """How much of the colour the vertex gets."""
    if draft.mode == "ordinary":
        return graph.run_times[vertex][1]
    return 1 / draft.fold if draft.mode == "folded" else colour.weight


def draft_of(instance: Instance, pieces: Sequence[Piece]) -> Draft:
    """Pieces that only place a milestone are left out."""
    places = {name: place for place, name in enumerate(instance.names)}
    working = [piece for piece in pieces if instance.run_times[places[piece.task]]]
    if not instance.is_timed:
        return _colouring_of(instance, working)
    if len(working) > MOST_PIECES:
        raise InputError(f"This schedule has {len(working):,} pieces, and the timeline takes {MOST_PIECES}.")
    placed = []
    for piece, free_lanes in zip(working, lanes_for(working), strict=True):
        if piece.start < 0:
            raise InputError(f"{piece.task} starts before time 0, where the timeline begins.")
        has_lanes = piece.machines and max(piece.machines) < MOST_LANES
        lanes = sorted(piece.machines or ()) if has_lanes else [free_lanes[0] % MOST_LANES]
        width = instance.width_of(piece.machines)
        placed.append(Placed(task=places[piece.task], start=piece.start, end=piece.end, width=width, lanes=lanes))
    return ScheduleDraft(pieces=placed)


def _colouring_of(graph: Instance, pieces: Sequence[Piece]) -> ColouringDraft:
    """In the plainest of the three modes that can express it."""
    classes = _classes_of(pieces)
    if len(classes) > MOST_COLOURS:
        raise InputError(f"This colouring has {len(classes):,} colours, and the palette takes {MOST_COLOURS}.")
    colours = [Colour(weight=weight, members=sorted(map(graph.names.index, members))) for members, weight in classes]
    members = [vertex for colour in colours for vertex in colour.members]
    if len(set(members)) == len(members) and all(_weighs_as_its_heaviest(graph, colour) for colour in colours):
        return ColouringDraft(colours=colours)
    fold = _fold_of(graph, colours)
    if fold is None:
        return ColouringDraft(mode="weighed", colours=colours)
    equal = [
        Colour(weight=1 / fold, members=each.members) for each in colours for _ in range(round(each.weight * fold))
    ]
    return ColouringDraft(mode="folded", fold=fold, colours=equal)


def _classes_of(pieces: Sequence[Piece]) -> _Classes:
    """Pieces that start together are one class, if each class ends before the next. Else time is cut at every end."""
    by_start: defaultdict[float, list[Piece]] = defaultdict(list)
    for piece in pieces:
        by_start[piece.start].append(piece)
    spans = [(start, max(piece.end for piece in by_start[start])) for start in sorted(by_start)]
    if all(end <= following * (1 + TIME_NOISE) for (_, end), (following, _) in pairwise(spans)):
        return [(frozenset(piece.task for piece in by_start[start]), end - start) for start, end in spans]
    shortest = TIME_NOISE * min(piece.end - piece.start for piece in pieces)
    return [(members, weight) for members, weight in configurations(pieces).items() if weight > shortest]


def _weighs_as_its_heaviest(graph: Instance, colour: Colour) -> bool:
    heaviest = max(graph.run_times[vertex][1] for vertex in colour.members)
    return heaviest / SAME <= colour.weight <= heaviest * SAME


def _fold_of(graph: Instance, colours: Sequence[Colour]) -> int | None:
    """The b of an a:b colouring with these weights, where a and b are small."""
    weights = [as_fraction(colour.weight, MOST_FOLDS) for colour in colours]
    fractions = [weight for weight in weights if weight]
    if len(fractions) < len(weights):
        return None
    fold = common_step(fractions).denominator
    return fold if fold <= most_folds(graph) and sum(fractions) * fold <= _MOST_FOLDED_COLOURS else None


def most_folds(graph: Instance) -> int:
    """The most colours per unit of weight that a vertex can be given. That takes small, whole weights."""
    weights = [times[1] for times in graph.run_times if times]
    if not all(isinstance(weight, int) for weight in weights):
        return 0
    return int(MOST_FOLDS // max(weights, default=1))


def draft_csv(instance: Instance, draft: Draft) -> bytes:
    """As `rcsviz check` reads it."""
    names = instance.names
    rows: spreadsheets.Rows
    if isinstance(draft, ScheduleDraft):
        columns = 4 if instance.has_widths else 3
        in_order = sorted(draft.pieces, key=lambda piece: piece.start)
        rows = [("task", "start", "end", "processors")]
        rows += [(names[piece.task], piece.start, piece.end, piece.width) for piece in in_order]
    else:
        columns = 2 if draft.mode == "ordinary" else 3
        rows = [("vertex", "colour", "weight")]
        for number, colour in enumerate(draft.colours, 1):
            rows += [(names[vertex], number, _share(instance, draft, colour, vertex)) for vertex in colour.members]
    return spreadsheets.to_csv(row[:columns] for row in rows)
