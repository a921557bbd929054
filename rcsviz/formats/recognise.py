"""Recognises a format by its content, on positive evidence only. The file's extension only settles doubts."""

import re
from itertools import islice

from rcsviz.formats.graphs import edge_list, enrolments
from rcsviz.formats.graphs.matrix import matrix_in
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.recognition import graphs
from rcsviz.formats.recognition.benchmarks import benchmark_format
from rcsviz.formats.recognition.plans import plan_format
from rcsviz.formats.tables import titles
from rcsviz.formats.tables.grid import Grid, Row
from rcsviz.formats.text import token_lines

_BY_SUFFIX = {
    "json": "json", "csv": "table", "tsv": "table", "sm": "psplib", "mm": "psplib", "rcp": "patterson",
    "bpp": "bpplib", "vbp": "vbp", "swf": "swf", "col": "dimacs", "wcol": "dimacs", "clq": "dimacs",
    "dimacs": "dimacs", "g6": "graph6", "graph6": "graph6", "s6": "graph6", "graphml": "graphml", "gml": "gml",
    "edges": "edges", "edgelist": "edges", "el": "edges", "adjlist": "adjacency", "adj": "adjacency",
    "graph": "metis", "metis": "metis", "dot": "dot", "gv": "dot", "gexf": "gexf", "net": "pajek",
    "stu": "carter", "gan": "gan", "mmd": "mermaid",
}  # fmt: skip
_BY_MARK = (
    ("json", r"\A\s*(//.*\n\s*)?(\{|\[\s*[\[{\]0-9\"])"),
    ("graphml", r"(?s)\A\s*<.*<graphml|\A\s*<graphml"),
    ("gexf", r"(?s)\A\s*<.*<gexf|\A\s*<gexf"),
    ("graph6", r"\A\s*(>>(graph|sparse)6<<|:[?-~]+\s*$|:[?-~]+\n:)"),
    ("dimacs", r"(?im)^[^\S\n]*p[^\S\n]+(edges?|col)[^\S\n]+\S+[^\S\n]+\S+[^\S\n]*$"),
    ("psplib", r"(?im)^[^\S\n]*(PRECEDENCE RELATIONS:|jobs \(incl)"),
    ("dot", r'(?im)^[^\S\n]*(strict\s+)?(di)?graph\s*("[^"\n]*"|[\w.]+)?\s*\{'),
    ("gml", r"(?m)^[^\S\n]*graph\s*\["),
    ("pajek", r"(?im)^[^\S\n]*\*vertices[^\S\n]+[0-9]"),
    ("leda", r"(?m)^LEDA\.GRAPH"),
    ("counted-edges", r"(?i)\A%%MatrixMarket matrix coordinate"),
    ("swf", r"(?im)^[^\S\n]*;[^\S\n]*Max(Procs|Nodes|Jobs)[^\S\n]*:"),
    ("orlib", r"\A\s*[0-9]+ *\n *[A-Za-z]\S* *\n *[0-9.]+ +[0-9]+ +[0-9]+ *\n"),
)
_GRAPH_WORDS = {"name", "vertex", "node"}  # a table's titles that may also stand in a matrix's corner
_TASK_WORDS = {"task", "job", "duration", "time", "capacity", "weight"}
_NAME_TITLES = set(titles.TASK_TITLES["task"].split())
_DURATION_TITLES = set(titles.TASK_TITLES["duration"].split())
_SURE_DURATIONS = {"duration", "processingtime", "runtime", "dauer", "hours", "minutes", "days"}
_LINES_SAMPLED = 200
_TOKENS_SAMPLED = 50  # of each line


def recognise(text: str, suffix: str) -> str:
    """The format's name. "table" stands for any grid: `recognise_grid` tells those apart."""
    if plan := plan_format(text):
        return plan
    lines = [tokens for _, tokens in islice(token_lines(text, ("#", "%", ";")), _LINES_SAMPLED)]
    if graphs.is_graph6(lines):
        return "graph6"
    if graphs.is_pair_notation(text):
        return "edges"
    for name, mark in _BY_MARK:
        if re.search(mark, text[:200_000]):
            return name
    if suffix in ("md", "markdown") and "|" in text:
        return "table"
    hinted = _BY_SUFFIX.get(suffix)
    if not lines:
        return hinted or "table"
    words = [re.split(r"[\s,;|]+", " ".join(tokens[:_TOKENS_SAMPLED])[:2_000]) for tokens in lines]
    if _has_header(words) or _lists_enrolments(text):
        return "table"
    if hinted == "carter":
        return hinted
    may_be_square = len(words[0]) + 1 >= min(len(lines), _TOKENS_SAMPLED - 1)
    if may_be_square and _is_matrix(graphs.rows_in(text)):
        return "matrix"
    return benchmark_format(text, lines, hinted) or graphs.graph_format(text, words, hinted) or hinted or "table"


def recognise_grid(grid: Grid, options: ReadOptions) -> str:
    """One of "edges", "enrolments", "matrix" and "table"."""
    if options.columns or not grid.rows:
        return "table"
    if header := edge_list.find_header([row.cells for row in grid.rows[:10]]):
        return "table" if _lists_trips(grid, grid.rows[header.place], options) else "edges"
    shares_something = options.capacities or options.machines
    if not shares_something and enrolments.are_enrolments(grid.rows):
        return "enrolments"
    if any(titles.key(cell) in _TASK_WORDS for cell in grid.rows[0].cells):
        return "table"
    return "matrix" if _is_matrix(grid.rows) else "table"


def _has_header(words: list[list[str]]) -> bool:
    """Some words are enough alone. Others, such as 'p' or 'id', only as a name beside a duration in the first line."""
    keys = {titles.key(word) for line in words[:10] for word in line}
    if edge_list.find_header(words) or keys & (_TASK_WORDS | _GRAPH_WORDS):
        return True
    first_keys = set(map(titles.key, words[0]))
    return bool(first_keys & _NAME_TITLES and first_keys & _DURATION_TITLES)


def _lists_enrolments(text: str) -> bool:
    lines = text[:20_000].split("\n")[:10]
    return any(enrolments.find_header([re.split(marks, line) for line in lines]) for marks in ("[,;|\t]", " +"))


def _is_matrix(rows: list[Row]) -> bool:
    matrix = matrix_in(rows)
    return matrix is not None and matrix.is_evident


def _lists_trips(grid: Grid, header: Row, options: ReadOptions) -> bool:
    """Trips from one place to another are tasks, not edges, if they take time. Something to share makes that likely."""
    keys = {titles.with_time_unit(str(cell))[0] for cell in header.cells}
    has_capacity_row = titles.key(grid.rows[-1].filled[0]) in titles.CAPACITY_LABELS
    if options.capacities or options.machines or has_capacity_row:
        return bool(keys & {*_SURE_DURATIONS, "time", "task"})
    return "from" in keys and bool(keys & _SURE_DURATIONS)
