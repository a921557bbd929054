"""Somebody's file as a draft."""

from fractions import Fraction

from rcsviz.analysis.audit import Check
from rcsviz.analysis.by_hand.drafts import draft_of
from rcsviz.analysis.by_hand.verdict import checked
from rcsviz.formats.saved.draft import Draft
from rcsviz.model import Piece

_DENOMINATORS = (12, 60, 1_000)


def draft_from_file(check: Check) -> tuple[Draft, list[str]]:
    """With notices. A file is forgiven its rounding and a draft is not, so 0.333 becomes 1/3 if that makes it valid."""
    instance, notices = check.instance, list(check.notices)
    typed = draft_of(instance, check.pieces)
    if check.violations or checked(instance, typed).is_valid:
        return typed, notices
    for denominator in _DENOMINATORS:
        pieces = [_in_fractions(piece, denominator) for piece in check.pieces]
        meant = draft_of(instance, [piece for piece in pieces if piece.end > piece.start])
        if checked(instance, meant).is_valid:
            return meant, [*notices, "Rounded numbers are read as the fractions that they stand for."]
    return typed, [*notices, "The file is valid, with what a file is forgiven. Here its numbers count exactly."]


def _in_fractions(piece: Piece, denominator: int) -> Piece:
    start, end = (float(Fraction(time).limit_denominator(denominator)) for time in (piece.start, piece.end))
    return piece._replace(start=start, end=end)
