"""DIMACS graphs, as text or binary, with `n` or `v` lines for vertex weights."""

import re

import numpy as np

from rcsviz.formats.graphs.building import edge_weights_notice, without_loops
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.text import plain_amount, plain_count, token_lines
from rcsviz.model import ColoringInstance, InputError, Vertex, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, plural


def read_dimacs(text: str, options: ReadOptions) -> ColoringInstance:
    lines = token_lines(text, ("c", "C", "#", "%"))
    line, header = next(lines, (1, [""]))
    if len(header) != 4 or header[0].lower() != "p" or header[1].lower() not in ("edge", "edges", "col"):
        raise InputError(f"Line {line}: expected 'p edge VERTICES EDGES', found {quoted(' '.join(header))}.")
    size, announced = (plain_count(token, f"Line {line}") for token in header[2:])
    limits.require_at_most(size, limits.TASKS, "vertices")
    limits.require_at_most(announced, limits.EDGES, "edges")
    # All edges of a vertex share the one string.
    names = {str(number): str(number) for number in range(1, size + 1)}

    def vertex(token: str, line: int) -> str:
        name = names.get(token) or names.get(str(plain_count(token, f"Line {line}")))
        if name is None:
            raise InputError(f"Line {line}: there is no vertex {token}; vertices are numbered 1 to {size}.")
        return name

    edges: list[tuple[str, str]] = []
    weights: dict[str, Number] = {}
    edge_weights = 0
    passed_over = 0
    is_geometric = bool(re.search(r"(?m)^[dD] ", text))  # then `v` lines hold coordinates
    for line, tokens in lines:
        kind = tokens[0].lower()
        if kind == "e" and len(tokens) in (3, 4):
            edges.append((vertex(tokens[1], line), vertex(tokens[2], line)))
            if len(tokens) == 4:
                edge_weights += 1
        elif kind in ("d", "x") or (kind == "v" and (is_geometric or len(tokens) > 3)):
            passed_over += 1
        elif kind in ("n", "v") and len(tokens) == 3:
            weight = plain_amount(tokens[2], f"Line {line}")
            if weights.setdefault(vertex(tokens[1], line), weight) != weight:
                raise InputError(f"Line {line}: vertex {tokens[1]} is given a second, different weight.")
        else:
            raise InputError(f"Line {line}: expected 'e A B' or 'n VERTEX WEIGHT', found {quoted(' '.join(tokens))}.")
    notices = []
    # Headers count edges once or twice, whichever way the lines list them.
    if announced not in (len(edges), 2 * len(edges), len(edges) / 2):
        notices.append(
            f"The header announces {plural(announced, 'edge')}, but the file lists {len(edges):,}. Is it complete?"
        )
    if passed_over:
        notices.append(f"Ignored {plural(passed_over, 'line')} of geometry or parameters.")
    if edge_weights:
        notices.append(edge_weights_notice(edge_weights))
    return without_loops([Vertex(name, weights.get(name, 1)) for name in names], edges, notices)


def text_of_binary(data: bytes) -> str | None:
    """A binary file has the length of its preamble, the preamble, and the lower triangle of the matrix as bits."""
    head = re.match(rb"([0-9]{1,9})\r?\n(?=[cp]\b)", data)
    if head is None:
        return None
    offset = head.end() + int(head[1])
    preamble = data[head.end() : offset].decode("latin-1")
    problem = re.search(r"(?m)^p\s+\w+\s+([0-9]{1,18})", preamble)
    if problem is None:
        return None
    size = int(problem[1])
    limits.require_at_most(size, limits.TASKS, "vertices")
    if len(data) < offset + sum(row // 8 + 1 for row in range(size)):
        raise InputError(f"The binary DIMACS file ends before the last of its {size} vertices. Fetch it again.")
    limits.require_at_most(int.from_bytes(data[offset:]).bit_count(), limits.EDGES, "edges")
    lines = [preamble]
    for row in range(size):
        length = row // 8 + 1
        bits = np.unpackbits(np.frombuffer(data, np.uint8, length, offset))[: row + 1]
        lines += [f"e {row + 1} {other + 1}" for other in np.flatnonzero(bits).tolist()]
        offset += length
    return "\n".join(lines)
