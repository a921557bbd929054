"""Benchmark files are bare numbers. They differ in how many stand on each line."""

import re

from rcsviz.formats.benchmarks.swf import FIELDS
from rcsviz.formats.questions import AmbiguousFormatError
from rcsviz.formats.recognition.graphs import is_adjacency_list, is_metis, rows_in
from rcsviz.formats.text import PLAIN_NUMBER


def benchmark_format(text: str, lines: list[list[str]], hinted: str | None) -> str | None:
    """`lines` are the first ones, and `hinted` is the format that the file's extension stands for."""
    if not all(PLAIN_NUMBER.fullmatch(token) for tokens in lines[:3] for token in tokens[:50]):
        return None
    widths = [len(tokens) for tokens in lines]
    if widths[0] == FIELDS and widths[-1] >= FIELDS // 2:
        return "swf"
    if widths[0] == 1 and len(lines) > 1 and hinted not in ("edges", "adjacency"):
        return _packing_format(text, lines[0][0], widths, hinted)
    if widths[0] == 2 and _is_patterson(lines[0][1], widths, hinted) and not is_metis(text):
        return "patterson"
    could_be_edges = max(widths) <= 2 and len(lines) >= 3
    if hinted in ("patterson", "vbp", "bpplib", "swf") and not could_be_edges and not is_adjacency_list(text):
        return hinted
    return None


def _packing_format(text: str, first: str, widths: list[int], hinted: str | None) -> str | None:
    """The first number stands alone: VPSolver's dimensions, with as many capacities below, or BPPLIB's items."""
    if widths[1] > 1:
        count_follows = len(widths) == 2 or widths[2] == 1
        return "vbp" if first == str(widths[1]) and count_follows else None
    if first == "1" and widths[2:4] == [1, 2]:
        return "vbp"
    if set(widths[2:]) == {2}:
        return _packing_or_graph(text, hinted)
    return "bpplib" if max(widths) <= 2 else None


def _is_patterson(resources: str, widths: list[int], hinted: str | None) -> bool:
    """A capacity for each resource; then for each activity a duration, its demands and a count of successors."""
    if len(widths) < 3:
        return False
    if resources == "0":
        return hinted == "patterson"
    return resources == str(widths[1]) and widths[2] >= widths[1] + 2


def _packing_or_graph(text: str, hinted: str | None) -> str:
    """Two single numbers, then pairs: the count and capacity of sizes with copies, or the vertices and edges."""
    (first, *_), (second, *_), *pairs = (list(map(str, row.cells[:2])) for row in rows_in(text))
    ends = [int(end) for pair in pairs for end in pair if re.fullmatch("[0-9]{1,8}", end)]
    counts_pairs = first.isdecimal() and second == str(len(pairs)) and len(ends) == 2 * len(pairs)
    if hinted == "bpplib" or not counts_pairs:
        return "bpplib"
    if max(ends, default=0) > int(first[:9]) or any(left == right for left, right in pairs):
        return "bpplib"
    if first == second and 0 not in ends:
        raise AmbiguousFormatError({"bpplib": "sizes with their copies", "counted-edges": "a graph after two counts"})
    return "counted-edges"
