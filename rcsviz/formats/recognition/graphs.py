"""Graph files that have no mark of their format. Tables without a header can look the same."""

import re
from collections import Counter

from rcsviz.formats.graphs.adjacency import adjacency_lines
from rcsviz.formats.graphs.metis import read_metis
from rcsviz.formats.graphs.notations import pairs_in
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import AmbiguousFormatError
from rcsviz.formats.recognition.shops import is_job_shop
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.units import is_quantity
from rcsviz.formats.text import PLAIN_NUMBER, token_lines
from rcsviz.model import InputError

_COUNT = re.compile("[0-9]{1,9}")
_Pairs = list[tuple[str, str]]


def rows_in(text: str) -> list[Row]:
    return [Row(line, list(tokens)) for line, tokens in token_lines(re.sub("[,;]", " ", text), ("#", "%"))]


def is_graph6(lines: list[list[str]]) -> bool:
    """One word on each line, whose first letter gives the vertices and so its length: a letter holds six pairs."""
    if not lines or any(len(tokens) > 1 for tokens in lines) or not re.fullmatch("[?-~]+", lines[0][0]):
        return False
    code = lines[0][0]
    size = ord(code[0]) - ord("?")
    pair_count = size * (size - 1) // 2
    return code.startswith("~") or len(code) == 1 + (pair_count + 5) // 6


def is_pair_notation(text: str) -> bool:
    pairs = pairs_in(text)
    return pairs is not None and not _are_names_beside_numbers([(pair.first, pair.second) for pair in pairs[:200]])


def graph_format(text: str, words: list[list[str]], hinted: str | None) -> str | None:
    """`words` are those of the first lines, and `hinted` is the format that the file's extension stands for."""
    if len(words[0]) > 1 and words[0][0].isdigit() and is_metis(text):
        return "metis"
    if _starts_with_counts(text, words):
        return "counted-edges"
    if hinted in ("edges", "adjacency"):
        return hinted
    if is_job_shop(text, words):
        return "jobshop"
    if is_adjacency_list(text):
        return "adjacency"
    if _are_carters_exams(words):
        return "carter"
    return "edges" if _is_edge_list(text, words) else None


def _are_carters_exams(words: list[list[str]]) -> bool:
    """His numbers are filled up with zeros, and students take different numbers of exams."""
    exams = [exam for line in words for exam in line]
    are_filled = all(re.fullmatch("[0-9]{4}", exam) for exam in exams) and min(exams).startswith("0")
    return are_filled and max(map(len, words)) > 2


def _is_edge_list(text: str, words: list[list[str]]) -> bool:
    """False only if it is rather a table. If it could be either, that is an error."""
    pairs = [(line[0], line[1]) for line in words if len(line) > 1]
    if not pairs or not all(map(_could_be_edge, words)):
        return False
    if any(line[-1].endswith("}") for line in words):  # as networkx writes them
        return True
    if _are_names_beside_numbers(pairs) or _are_numbers_under_titles(pairs):
        return False
    if _look_like_edges(pairs, is_spaced=not re.search("[,;]", text[:2_000])):
        return True
    if all(is_quantity(end) for pair in pairs for end in pair):
        raise AmbiguousFormatError({"table": "a table of tasks without a header", "edges": "an edge list"})
    raise InputError(
        "The file's format is not recognised. For a table of tasks, add a header with 'task' and 'duration'. "
        "For an edge list, add the header 'source,target', or pass --format edges."
    )


def _could_be_edge(line: list[str]) -> bool:
    """After the two ends may come a dict of attributes, or a weight."""
    return len(line) <= 2 or line[2].startswith("{") or (len(line) == 3 and is_quantity(line[2]))


def _are_names_beside_numbers(pairs: _Pairs) -> bool:
    return sum(not is_quantity(left) and is_quantity(right) for left, right in pairs) > len(pairs) / 2


def _are_numbers_under_titles(pairs: _Pairs) -> bool:
    first, *rest = pairs
    if not rest or any(map(is_quantity, first)):
        return False
    return all(is_quantity(end) for pair in rest for end in pair)


def _look_like_edges(pairs: _Pairs, *, is_spaced: bool) -> bool:
    """Vertices come again, or are numbered through; rows of durations and demands repeat and pair equal numbers."""
    uses = Counter(end for pair in pairs for end in pair)
    recur = max(uses.values()) > 1
    if not all(PLAIN_NUMBER.fullmatch(name) for name in uses):
        return recur and not any(is_quantity(name) and not name.isdecimal() for name in uses)
    if not all(re.fullmatch(r"[0-9]{1,18}(\.0+)?", name) for name in uses):
        return False
    numbers = {int(name.partition(".")[0]) for name in uses}
    are_numbered_through = min(numbers) <= 1 and len(numbers) >= 0.75 * (max(numbers) - min(numbers) + 1)
    if is_spaced:  # which tables seldom are
        return are_numbered_through or recur
    is_simple = len({(left, right) for left, right in pairs if left != right}) >= 0.9 * len(pairs)
    are_many = len(pairs) >= min(30, len(uses))
    return is_simple and (are_numbered_through or (recur and are_many))


def _starts_with_counts(text: str, words: list[list[str]]) -> bool:
    """The first line may have the number of vertices or of edges, or both."""
    first, *rest = words
    if len(first) > 2 or not rest or not all(map(_COUNT.fullmatch, first)):
        return False
    if any(len(line) not in (2, 3) for line in rest):
        return False
    if len(first) == 2 and int(first[1]) != _count_lines(text) - 1:
        return False
    edges = [row.cells[:2] for row in rows_in(text)[1:]]
    ends = {str(end) for edge in edges for end in edge}
    size = int(first[0])
    largest = max(map(int, ends)) if ends and all(map(_COUNT.fullmatch, ends)) else None
    if len(first) == 1:
        return size in (len(ends), len(edges)) or (largest is not None and largest < size)

    last_vertex = size - 1 if "0" in ends else size
    if len(ends) > size or (largest is not None and largest > last_vertex):
        return False
    if first[0] in ends and (len(ends) < size or len(edges) < 4):
        raise AmbiguousFormatError({"counted-edges": "edges after a line of counts", "edges": "edges only"})
    return True


def _count_lines(text: str) -> int:
    """Without blank ones and comments."""
    return len(re.findall(r"(?m)^[^\S\n]*[^\s#%]", text))


def is_metis(text: str) -> bool:
    """Its counts and its symmetry can hardly fit by chance, so reading it is the test."""
    counts = re.match(r"(?:%.*\n|\s)*([0-9]{1,9}) +([0-9]{1,9})", text)
    if not counts or _count_lines(text) > int(counts[1]) + 1:
        return False
    try:
        return len(read_metis(text, ReadOptions()).pairs) > 0
    except InputError:
        return False


def is_adjacency_list(text: str) -> bool:
    """Each vertex starts one line. With three on each line, it is no list of weighted edges only if symmetric."""
    if "{" in text or not _starts_like_adjacency_list(text[:20_000]):
        return False
    lines = adjacency_lines(text)
    arcs = {(vertex, neighbour) for vertex, *neighbours in lines for neighbour in neighbours}
    listed = {line[0] for line in lines}
    if len(listed) < len(lines) or any(vertex == neighbour for vertex, neighbour in arcs):
        return False
    written = (line for line in text.splitlines() if line.strip() and not line.startswith("#"))
    if all(re.match(r"\s*[^\s:,]+ ?:(\s|$)", line) for line in written):
        return True
    if len({len(line) for line in lines}) == 1:
        return all((neighbour, vertex) in arcs for vertex, neighbour in arcs)
    return all(neighbour in listed for _, neighbour in arcs)


def _starts_like_adjacency_list(start: str) -> bool:
    """A quick test, which allows for a last line that is cut."""
    lines = adjacency_lines(start)
    is_more_than_pairs = any(len(line) > 2 for line in lines) or bool(re.match(r"\s*\w+ ?:", start))
    return is_more_than_pairs and len({line[0] for line in lines}) >= len(lines) - 1
