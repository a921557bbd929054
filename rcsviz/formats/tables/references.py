"""A cell that lists other tasks, such as '2, 3FS+1d' or 'Parts arrive; Paint, first coat'."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from rcsviz.formats.tables.cell_numbers import is_blank

_SEPARATOR = re.compile(r"([,;|/&]| \+ | and | und | et | )")
_PLAIN_KINDS = ("", "FS", "EA", "FD", "FC")  # finish to start in English, German, French and Spanish
_SUFFIX = re.compile(
    r"(?i)[ :(-]*(FS|SS|FF|SF|EA|AA|EE|AE|FD|DD|DF|FC|CC|CF)?"
    r"((?(1)[ =]*[+-]?| ?[+-]) ?P?[0-9][0-9.]*(?:,[0-9]+(?= ?(?:d|t|h|w|j|min|std)))? ?[^\W\d]{0,9}[%.?]?)?\)?"
)
_LONGEST_SUFFIX, _MOST_WORDS = 24, 60


class Reference(NamedTuple):
    label: str
    is_plain: bool = True  # finish to start
    lag: str = ""  # with its sign if it is a lead


class UnknownReferenceError(LookupError):
    """Its argument is the part of the cell that names nothing."""


def references(cell: str, is_known: Callable[[str], bool]) -> Iterator[Reference]:
    """A name may hold separators itself, so the longest stretch that names something is taken."""
    parts, at = _SEPARATOR.split(cell), 0
    if not is_known(cell) and (is_blank(cell) or cell.casefold() in ("0", "none", "keine", "start", "[]")):
        return
    while at < len(parts):
        if not parts[at].strip("[]'\" "):
            at += 2
            continue
        for end in range(min(len(parts), at + 2 * _MOST_WORDS + 1), at, -2):
            if found := _reference("".join(parts[at:end]), is_known):
                yield found
                at = end + 1
                break
        else:
            raise UnknownReferenceError(re.split("[,;|]", "".join(parts[at:]))[0] or parts[at])


def _reference(text: str, is_known: Callable[[str], bool]) -> Reference | None:
    for label in dict.fromkeys((text, text.strip("[]'\""), re.sub(r"^#|\.0$", "", text))):
        if is_known(label):
            return Reference(label)
    for cut in range(len(text) - 1, max(0, len(text) - _LONGEST_SUFFIX), -1) if text[-1:] not in " ,;" else ():
        if is_known(text[:cut]) and (match := _SUFFIX.fullmatch(text, cut)) and any(match.groups()):
            lag = (match[2] or "").replace(" ", "").lstrip("=+")
            return Reference(text[:cut], (match[1] or "").upper() in _PLAIN_KINDS, lag * bool(re.search("[1-9]", lag)))
    return None


def listed(names: Collection[str]) -> str:
    return "; ".join(names)
