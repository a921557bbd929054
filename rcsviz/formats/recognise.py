"""Recognises a text format by its content. The file's extension only settles doubts."""

import re
from itertools import islice

from rcsviz.formats.benchmarks.swf import FIELDS
from rcsviz.formats.graphs import edge_list
from rcsviz.formats.tables.columns import key
from rcsviz.formats.text import PLAIN_NUMBER, token_lines

_BY_SUFFIX = {
    "json": "json", "csv": "table", "tsv": "table", "sm": "psplib", "mm": "psplib", "rcp": "patterson",
    "bpp": "bpplib", "vbp": "vbp", "swf": "swf", "col": "dimacs", "wcol": "dimacs", "clq": "dimacs",
    "dimacs": "dimacs", "g6": "graph6", "graph6": "graph6", "graphml": "graphml", "gml": "gml",
    "edges": "edges", "edgelist": "edges", "el": "edges",
}  # fmt: skip
_BY_MARK = (
    ("json", r"\A\s*(//.*\n\s*)?(\{|\[\s*[\[{\]0-9\"])"),
    ("graphml", r"(?s)\A\s*<.*<graphml|\A\s*<graphml"),
    ("graph6", r"\A\s*>>graph6<<"),
    ("dimacs", r"(?im)^[^\S\n]*p[^\S\n]+(edges?|col)[^\S\n]+\S+[^\S\n]+\S+[^\S\n]*$"),
    ("psplib", r"(?im)^[^\S\n]*(PRECEDENCE RELATIONS:|jobs \(incl)"),
    ("gml", r"(?m)^[^\S\n]*graph\s*\["),
    ("swf", r"(?im)^[^\S\n]*;[^\S\n]*Max(Procs|Nodes|Jobs)[^\S\n]*:"),
)
_TABLE_WORDS = {"task", "job", "name", "duration", "time", "vertex", "node", "capacity", "weight"}


def detect(text: str, suffix: str) -> str:
    head = text[:200_000]
    for name, mark in _BY_MARK:
        if re.search(mark, head):
            return name
    hinted = _BY_SUFFIX.get(suffix)
    lines = [tokens for _, tokens in islice(token_lines(text, ("#", "%", ";")), 200)]
    if not lines:
        return hinted or "table"
    words = [re.split(r"[\s,;|]+", " ".join(tokens[:50])[:2000]) for tokens in lines]
    if any(edge_list.is_header(cells) for cells in words[:10]):
        return "edges"
    if all(PLAIN_NUMBER.fullmatch(token) for tokens in lines[:3] for token in tokens[:50]):
        return _numeric_format(lines, hinted)
    if len(lines[0]) == 1 and _has_graph6_length(lines[0][0]) and all(len(tokens) == 1 for tokens in lines):
        return "graph6"
    if any(key(word) in _TABLE_WORDS for cells in words[:10] for word in cells):
        return "table"
    pairs = all(len(cells) <= 2 or cells[2].startswith("{") for cells in words)
    numbers = all(cell.isdigit() for cells in words for cell in cells[:2])
    if pairs and any(len(cells) > 1 for cells in words):
        # Two columns of names are edges, but names beside numbers are tasks with unknown column titles.
        kinds = {tuple(bool(PLAIN_NUMBER.fullmatch(cell)) for cell in cells) for cells in words[1:]}
        if numbers or kinds == {(False, False)} or (hinted != "table" and kinds != {(False, True)}):
            return "edges"
    return hinted or "table"


def _numeric_format(lines: list[list[str]], hinted: str | None) -> str:
    """Files of bare numbers differ in how many stand on each line."""
    shape = [len(tokens) for tokens in lines]
    if shape[0] == FIELDS:
        return "swf"
    if shape[0] == 1 and len(shape) > 1:
        if shape[1] > 1:
            return "vbp" if lines[0][0] == str(shape[1]) or hinted != "edges" else "edges"
        one_dimension = lines[0] == ["1"] and len(shape) > 3 and shape[2:4] == [1, 2]
        return "vbp" if one_dimension else "edges" if hinted == "edges" else "bpplib"
    if shape[0] == 2 and len(shape) > 2 and lines[0][1].isdigit():
        resources = lines[0][1]
        if (str(shape[1]) == resources and shape[2] >= shape[1] + 2) or (resources == "0" and hinted == "patterson"):
            return "patterson"
    if hinted in ("patterson", "vbp", "bpplib", "swf") and (max(shape) > 2 or len(shape) < 3):
        return hinted
    return "edges" if 2 <= max(shape) <= 3 else hinted or "table"


def _has_graph6_length(token: str) -> bool:
    if not re.fullmatch("[?-~]+", token):
        return False
    size = ord(token[0]) - 63
    return size == 63 or len(token) == 1 + (size * (size - 1) // 2 + 5) // 6
