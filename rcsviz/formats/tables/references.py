"""A cell that lists other tasks, such as '2, 3FS+1d' or 'Parts arrive; Paint, first coat'."""

import re
from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from typing import NamedTuple

from rcsviz.formats.tables.cell_numbers import is_blank
from rcsviz.formats.tables.units import time_unit
from rcsviz.formats.working_time import Time
from rcsviz.model.relations import Link

_SEPARATOR = re.compile(r"([,;|/&]| \+ | and | und | et | )")
_NO_TASK = ("0", "none", "keine", "start", "[]", "nan", "null", "na", "nil", "ninguna", "aucune", "нет", "无")
# In English, German, French, Spanish, Portuguese, Italian and Russian.
_SPELLINGS = {
    "FS": "FS EA FD FC TI FI ОН",
    "SS": "SS AA DD CC II НН",
    "FF": "FF EE TT ОО",
    "SF": "SF AE DF CF IT IF НО",
}
_KINDS = {word: kind for kind, words in _SPELLINGS.items() for word in words.split()}
_SUFFIX = re.compile(
    rf"""(?:[ :(-]*(?P<kind>{"|".join(_KINDS)})|[ :(]*)
    (?P<lag>
        (?(kind)[ =>:]*[+-]?|[ ]?[+-])                # without a kind, only its sign shows a lag
        [ ]?(?:P-?)?[0-9][0-9.]*                      # GanttProject writes P2D and P-2D
        (?:,[0-9]+(?=[ ]?(?:d|t|h|w|j|min|std)))?     # without a unit after it, a comma starts the next task
        [ ]?[^\W\d]{{0,9}}[%.?]?
    )?
    \)?""",
    re.IGNORECASE | re.VERBOSE,
)
# Between bare numbers, a hyphen begins a lead.
_RANGE = re.compile(
    r"(?<![^,; ])(?P<stem>[^\W\d]{0,9})(?P<first>[0-9]{1,6}) ?(?:[–~]|\.\.|-(?=[^\W\d])) ?"
    r"(?P=stem)(?P<last>[0-9]{1,6})(?![^,; ])"
)
_LONGEST_RANGE = 200
_LONGEST_SUFFIX = 40  # any lag that `written` gives
_MOST_WORDS = 60  # in a name


class Reference(NamedTuple):
    label: str
    kind: str = "FS"
    lag: Time | None = Time(Fraction())
    """Negative for a lead. Its unit may also be '%', of the first task's duration. None if it cannot be read."""


class UnknownReferenceError(LookupError):
    """Its argument is the part of the cell that names nothing."""


def references(
    cell: str, is_known: Callable[[str], bool], on_unknown: Callable[[str], None] | None = None
) -> Iterator[Reference]:
    """A name may hold separators itself, so the longest stretch that names something is taken."""
    if not is_known(cell) and (is_blank(cell) or cell.casefold() in _NO_TASK):
        return
    cell = _RANGE.sub(lambda match: _spelt_out(match, is_known), cell)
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
            if on_unknown is None:
                raise UnknownReferenceError(re.split("[,;|]", rest)[0] or parts[start])
            on_unknown(parts[start].strip())
            start += 2


def _spelt_out(match: re.Match[str], is_known: Callable[[str], bool]) -> str:
    """'A1–A3' as 'A1;A2;A3', if it names nothing itself and each of those does."""
    stem, first, last = match["stem"], match["first"], match["last"]
    labels = [f"{stem}{number:0{len(first)}}" for number in range(int(first), int(last) + 1)[:_LONGEST_RANGE]]
    is_range = 1 < len(labels) < _LONGEST_RANGE and not is_known(match[0]) and all(map(is_known, labels))
    return ";".join(labels) if is_range else match[0]


def _reference(text: str, is_known: Callable[[str], bool]) -> Reference | None:
    for label in (text, text.strip("[]'\""), re.sub(r"^#|\.0$", "", text)):
        if is_known(label):
            return Reference(label)
    if text.endswith((" ", ",", ";")):
        return None
    for cut in range(len(text) - 1, max(0, len(text) - _LONGEST_SUFFIX), -1):
        suffix = _SUFFIX.fullmatch(text, cut) if is_known(text[:cut]) else None
        if suffix and (suffix["kind"] or suffix["lag"]):
            return Reference(text[:cut], _KINDS.get((suffix["kind"] or "").upper(), "FS"), _lag(suffix["lag"] or "0"))
    return None


def _lag(text: str) -> Time | None:
    match = re.fullmatch(r"[^0-9]*([0-9]+\.?[0-9]*) ?(.*?)[.?]?", text.replace(",", "."))
    if match is None:
        return None
    value, word = Fraction(match[1]) * (-1 if "-" in text else 1), match[2].casefold()
    if not value or word in ("", "%"):
        return Time(value, word if value else "")
    unit = {"m": "min", "t": "d", "g": "d"}.get(word) or time_unit(word)
    return Time(value, unit) if unit else None


def written(label: str, link: Link, unit: str) -> str:
    """Such as '3FS+2d', which `references` reads."""
    if link.is_plain:
        return label
    return f"{label}{link.label}{unit if link.lag else ''}"


def listed(names: Collection[str]) -> str:
    return "; ".join(names)
