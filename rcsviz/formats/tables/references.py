"""A cell that lists other tasks, such as '2, 3FS+1d' or 'Parts arrive; Paint, first coat'."""

import re
from collections.abc import Callable, Collection, Iterator
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from rcsviz.formats.tables.cell_numbers import is_blank
from rcsviz.formats.tables.units import SECONDS, time_terms
from rcsviz.model.numbers import Number

_SEPARATOR = re.compile(r"([,;|/&]| \+ | and | und | et | )")
_NO_TASK = ("0", "none", "keine", "start", "[]")
_FINISH_TO_START = ("", "FS", "EA", "FD", "FC")  # in English, German, French and Spanish
_SUFFIX = re.compile(
    r"""[ :(-]*
    (?P<kind>FS|SS|FF|SF|EA|AA|EE|AE|FD|DD|DF|FC|CC|CF)?
    (?P<lag>
        (?(kind)[ =]*[+-]?|[ ]?[+-])                  # without a kind, only its sign shows a lag
        [ ]?P?[0-9][0-9.]*
        (?:,[0-9]+(?=[ ]?(?:d|t|h|w|j|min|std)))?     # without a unit after it, a comma starts the next task
        [ ]?[^\W\d]{0,9}[%.?]?
    )?
    \)?""",
    re.IGNORECASE | re.VERBOSE,
)
_LONGEST_SUFFIX = 40  # any lag that `with_lag` writes
_MOST_WORDS = 60  # in a name


class Reference(NamedTuple):
    label: str
    is_plain: bool = True  # finish to start
    lag: str = ""  # with its sign if it is a lead

    def lag_in(self, unit: str | None) -> Fraction | None:
        """None if that cannot be told: the lag is a percentage, or has a unit where the durations have none."""
        text = self.lag.replace(",", ".").rstrip("?.") or "0"
        try:
            if re.fullmatch(r"[0-9.]+", text):
                return Fraction(text)
            terms = time_terms(text)
            if unit is None or terms is None:
                return None
            return sum((Fraction(term.number) * SECONDS[term.unit] for term in terms), Fraction()) / SECONDS[unit]
        except ValueError:
            return None


class UnknownReferenceError(LookupError):
    """Its argument is the part of the cell that names nothing."""


def references(cell: str, is_known: Callable[[str], bool]) -> Iterator[Reference]:
    """A name may hold separators itself, so the longest stretch that names something is taken."""
    if not is_known(cell) and (is_blank(cell) or cell.casefold() in _NO_TASK):
        return
    parts = _SEPARATOR.split(cell)  # words at the even places, and the separators between them
    start = 0
    while start < len(parts):
        if not parts[start].strip("[]'\" "):
            start += 2
            continue
        for stop in range(min(len(parts), start + 2 * _MOST_WORDS + 1), start, -2):
            if reference := _reference("".join(parts[start:stop]), is_known):
                yield reference
                start = stop + 1
                break
        else:
            rest = "".join(parts[start:])
            raise UnknownReferenceError(re.split("[,;|]", rest)[0] or parts[start])


def _reference(text: str, is_known: Callable[[str], bool]) -> Reference | None:
    for label in (text, text.strip("[]'\""), re.sub(r"^#|\.0$", "", text)):
        if is_known(label):
            return Reference(label)
    if text.endswith((" ", ",", ";")):
        return None
    for cut in range(len(text) - 1, max(0, len(text) - _LONGEST_SUFFIX), -1):
        suffix = _SUFFIX.fullmatch(text, cut) if is_known(text[:cut]) else None
        if suffix and (suffix["kind"] or suffix["lag"]):
            kind = (suffix["kind"] or "").upper()
            lag = (suffix["lag"] or "").replace(" ", "").lstrip("=+")
            is_zero = not re.search("[1-9]", lag)
            return Reference(text[:cut], kind in _FINISH_TO_START, "" if is_zero else lag)
    return None


def with_lag(label: str, lag: Number, unit: str) -> str:
    """Such as '3FS+2d', which `references` reads."""
    if not lag:
        return label
    return f"{label}FS+{Decimal(repr(lag)):f}{unit}"


def listed(names: Collection[str]) -> str:
    return "; ".join(names)
