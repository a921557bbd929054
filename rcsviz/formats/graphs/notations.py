"""Edges as Python prints them or as one writes them by hand: (1, 2), [['a', 'b'], ['b', 'c']], a -- b or 1-2."""

import io
import re
from typing import NamedTuple

from rcsviz.model import limits

_NO_VALUE = r"(?:null|None|NaN|nan|Infinity|inf)\b"
_END = rf"""'[^'\n]+'|"[^"\n]+"|(?!{_NO_VALUE})[^\s,;:'"()\[\]{{}}]+"""
# Only a tuple may have a third entry, since lists of three could be the rows of a matrix.
_BRACKETED = re.compile(
    rf"""(?:(?P<tuple>\()|[\[{{]) \s* (?P<first>{_END}) (?:\s*[,;]\s*|[ \t]+) (?P<second>{_END}) \s*
    (?(tuple) (?P<attributes>,\s*(?:[0-9.eE+-]+|\{{[^{{}}]*\}})\s*)? \) | [\]}}] )""",
    re.VERBOSE,
)
_OPENING = re.compile(r"\s*(?:\w+ *= *)?(?:\w+(?=\())?(?P<brackets>[(\[{\s]*)")  # such as 'edges = EdgeView(['
_BETWEEN = re.compile(r"[\s,;]*")
_CLOSING = re.compile(r"[\s,;)\]}]*")
_JOINED = re.compile(r"([\w.]+)(?: *(?:--|->|<->|→|–|—) *| +- +|(?<=[0-9])-(?=[0-9]))([\w.]+)[,;]?")


class Pair(NamedTuple):
    first: str
    second: str
    has_attributes: bool = False


def pairs_in(text: str) -> list[Pair] | None:
    """None unless the whole text, but for comments, is written in one of these ways."""
    text = re.sub(r"(?m)^[ \t]*[#%].*", "", text)
    return _bracketed(text) or _joined(text)


def _bracketed(text: str) -> list[Pair] | None:
    opening = _OPENING.match(text)
    if opening is None or not opening["brackets"].strip():
        return None
    position = opening.start("brackets") + len(opening["brackets"].rstrip()) - 1  # the innermost bracket
    pairs = []
    gaps: set[str] = set()
    while match := _BRACKETED.match(text, position):
        pairs.append(Pair(match["first"].strip("'\""), match["second"].strip("'\""), bool(match["attributes"])))
        limits.require_at_most(len(pairs), limits.EDGES, "edges")
        if _CLOSING.fullmatch(text, match.end()):
            # Two on each line are rather one edge between vertices with names such as (0, 1).
            are_alike = all("," in gap for gap in gaps) or all("\n" in gap for gap in gaps)
            return pairs if are_alike else None
        gap = _BETWEEN.match(text, match.end())
        position = gap.end() if gap else match.end()
        gaps.add(text[match.end() : position])
    return None


def _joined(text: str) -> list[Pair] | None:
    pairs = []
    for line in filter(None, map(str.strip, io.StringIO(text))):
        match = _JOINED.fullmatch(line)
        if match is None:
            return None
        pairs.append(Pair(match[1], match[2]))
        limits.require_at_most(len(pairs), limits.EDGES, "edges")
    return pairs or None
