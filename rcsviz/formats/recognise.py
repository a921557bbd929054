"""Recognises a format by its content, on positive evidence only. The file's extension only settles doubts."""

import re
from collections import Counter
from itertools import islice

from rcsviz.formats.benchmarks.swf import FIELDS
from rcsviz.formats.graphs import adjacency, edge_list
from rcsviz.formats.options import ReadOptions
from rcsviz.formats.questions import AmbiguousFormatError
from rcsviz.formats.tables import titles
from rcsviz.formats.tables.grid import Grid, Row
from rcsviz.formats.tables.units import is_quantity
from rcsviz.formats.text import PLAIN_NUMBER, token_lines
from rcsviz.model import InputError

_BY_SUFFIX = {
    "json": "json", "csv": "table", "tsv": "table", "sm": "psplib", "mm": "psplib", "rcp": "patterson",
    "bpp": "bpplib", "vbp": "vbp", "swf": "swf", "col": "dimacs", "wcol": "dimacs", "clq": "dimacs",
    "dimacs": "dimacs", "g6": "graph6", "graph6": "graph6", "s6": "graph6", "graphml": "graphml", "gml": "gml",
    "edges": "edges", "edgelist": "edges", "el": "edges", "adjlist": "adjacency", "adj": "adjacency",
    "graph": "metis", "metis": "metis", "dot": "dot", "gv": "dot", "gexf": "gexf", "net": "pajek",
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
_EXPORT = "Export the tasks as xlsx or CSV."
_IN_PYTHON = "Load it in Python, and pass the DataFrame or graph."
_NOT_READ = (
    (rb"\A%PDF", "a PDF", "Copy the table out of it, and paste that."),
    (rb"\A(\x89PNG|\xff\xd8\xff|GIF8)", "a picture", _EXPORT),
    (rb"\A(PAR1|ARROW1)", "a Parquet or Arrow file", _IN_PYTHON),
    (rb"\ASQLite format", "an SQLite database", _EXPORT),
    (rb"\A(\x80[\x02-\x05]|\x93NUMPY)", "a pickle or NumPy file", _IN_PYTHON),
    (rb"\A(BZh[0-9]1AY|\xfd7zXZ|7z\xbc\xaf|Rar!)", "an archive other than gzip", "Unpack it first."),
    (rb"\AERMHDR", "a Primavera XER file", _EXPORT),
    (rb"schemas\.microsoft\.com/project", "Microsoft Project XML", _EXPORT),
    (rb"(?s)\A.{0,200}<project\b", "a GanttProject or Planner file", _EXPORT),
    (rb"(?i)\A\W*<(!doctype html|html|table)\b", "an HTML page", "Copy the table out of it, and paste that."),
    (rb"\A\W*BEGIN:VCALENDAR", "an iCalendar file", _EXPORT),
    (
        rb"(?m)\A[\s0-9]+^[\s0-9]+\[-?[0-9]+\]",
        "an RCPSP/max file, with time lags between its tasks",
        "Use a PSPLIB or Patterson file.",
    ),
    (
        rb"(?m)^p\s+(w?cnf|sp|max|min|asn|tw|td)\s+[0-9]",
        "a DIMACS file of another problem than colouring",
        "A graph needs 'p edge'.",
    ),
    (rb"(?m)^(NODE_COORD|EDGE_WEIGHT)_SECTION", "a TSPLIB file", "Give the graph as an edge list."),
    (rb"\A(>>digraph6<<|&[?-~]+\s*\Z)", "a digraph6 file", "Write the graph as graph6."),
    (rb"\A%%MatrixMarket matrix array", "a dense Matrix Market file", "Write it in the coordinate form."),
    (rb"(?s)\A\W*<\?xml(?!.*<(graphml|gexf))", "XML other than GraphML and GEXF", _EXPORT),
)
_TABLE_WORDS = {"task", "job", "name", "duration", "time", "vertex", "node", "capacity", "weight"}
_TITLES = {role: set(words.split()) for role, words in titles.TASK_TITLES.items()}
_SURE_DURATIONS = {"duration", "processingtime", "runtime", "dauer", "hours", "minutes", "days"}
_EDGES, _TABLE = "an edge list", "a table of tasks without a header"


def refuse_by_name(data: bytes) -> None:
    for mark, what, remedy in _NOT_READ:
        if re.search(mark, data[:20_000]):
            raise InputError(f"This is {what}, which rcsviz does not read. {remedy}")


def recognise(text: str, suffix: str) -> str:
    """ "table" also stands for edge tables with a header and for matrices: `recognise_grid` tells those apart."""
    lines = [tokens for _, tokens in islice(token_lines(text, ("#", "%", ";")), 200)]
    if lines and all(len(tokens) == 1 for tokens in lines) and _has_graph6_length(lines[0][0]):
        return "graph6"
    for name, mark in _BY_MARK:
        if re.search(mark, text[:200_000]):
            return name
    hinted = _BY_SUFFIX.get(suffix)
    if not lines:
        return hinted or "table"
    words = [re.split(r"[\s,;|]+", " ".join(tokens[:50])[:2000]) for tokens in lines]
    if edge_list.find_header(words) or any(titles.key(word) in _TABLE_WORDS for cells in words[:10] for word in cells):
        return "table"
    if all(any(titles.key(word) in _TITLES[role] for word in words[0]) for role in ("task", "duration")):
        return "table"
    if len(words[0]) >= min(len(lines), 49) - 1 and (matrix := adjacency.matrix_in(_rows(text))) and matrix.is_evident:
        return "matrix"
    if all(PLAIN_NUMBER.fullmatch(token) for tokens in lines[:3] for token in tokens[:50]) and (
        benchmark := _benchmark_format(lines, text, hinted)
    ):
        return benchmark
    return _graph_format(text, words, hinted) or hinted or "table"


def recognise_grid(grid: Grid, options: ReadOptions) -> str:
    """One of "edges", "matrix" and "table"."""
    if options.columns:
        return "table"
    if header := edge_list.find_header([row.cells for row in grid.rows[:10]]):
        keys = [titles.with_time_unit(str(cell))[0] for cell in grid.rows[header.place].cells]
        # Trips from one place to another are tasks, if they have a duration and something to share.
        is_shared = (
            options.capacities or options.machines or titles.key(grid.rows[-1].filled[0]) in titles.CAPACITY_LABELS
        )
        is_plan = (is_shared or "from" in keys) and set(keys) & (
            _SURE_DURATIONS | ({"time", "task"} if is_shared else set())
        )
        return "table" if is_plan else "edges"
    if (
        any(titles.key(cell) in _TABLE_WORDS - {"name", "node", "vertex"} for cell in grid.rows[0].cells)
        if grid.rows
        else True
    ):
        return "table"
    matrix = adjacency.matrix_in(grid.rows)
    return "matrix" if matrix and matrix.is_evident else "table"


def _rows(text: str) -> list[Row]:
    return [Row(line, list(tokens)) for line, tokens in token_lines(re.sub("[,;]", " ", text), ("#", "%"))]


def _benchmark_format(lines: list[list[str]], text: str, hinted: str | None) -> str | None:
    """Files of bare numbers differ in how many stand on each line."""
    shape = [len(tokens) for tokens in lines]
    if shape[0] == FIELDS and shape[-1] >= FIELDS // 2:
        return "swf"
    if shape[0] == 1 and len(shape) > 1 and hinted not in ("edges", "adjacency"):
        if shape[1] > 1:
            return "vbp" if lines[0][0] == str(shape[1]) and shape[2:3] in ([], [1]) else None
        if lines[0] == ["1"] and shape[2:4] == [1, 2]:
            return "vbp"
        return _packing_or_graph(text, hinted) if set(shape[2:]) == {2} else "bpplib" if max(shape) <= 2 else None
    if shape[0] == 2 and len(shape) > 2 and lines[0][1].isdigit() and not _is_metis(text):
        resources = lines[0][1]
        if (str(shape[1]) == resources and shape[2] >= shape[1] + 2) or (resources == "0" and hinted == "patterson"):
            return "patterson"
    is_no_pair = max(shape) > 2 or len(shape) < 3
    return (
        hinted
        if hinted in ("patterson", "vbp", "bpplib", "swf") and is_no_pair and not _is_adjacency_list(text)
        else None
    )


def _packing_or_graph(text: str, hinted: str | None) -> str:
    """Two single numbers, then pairs: the count and capacity of sizes with copies, or the vertices and edges."""
    (first,), (second,), *pairs = (row.cells[:2] for row in _rows(text))
    numbers = [int(cell) for pair in pairs for cell in pair if str(cell).isdecimal() and len(str(cell)) < 9]
    is_graph = second == str(len(pairs)) and str(first).isdecimal() and len(numbers) == 2 * len(pairs)
    if not is_graph or hinted == "bpplib" or max(numbers) > int(str(first)[:9]) or any(a == b for a, b in pairs):
        return "bpplib"
    if first == second and 0 not in numbers:
        raise AmbiguousFormatError({"bpplib": "sizes with their copies", "counted-edges": "a graph after two counts"})
    return "counted-edges"


def _graph_format(text: str, words: list[list[str]], hinted: str | None) -> str | None:
    if len(words[0]) > 1 and words[0][0].isdigit() and _is_metis(text):
        return "metis"
    if _starts_with_counts(text, words):
        return "counted-edges"
    if hinted in ("edges", "adjacency"):
        return hinted
    if _is_adjacency_list(text):
        return "adjacency"
    if not all(
        len(cells) <= 2 or cells[2].startswith("{") or (len(cells) == 3 and is_quantity(cells[2])) for cells in words
    ):
        return None
    pairs = [(cells[0], cells[1]) for cells in words if len(cells) > 1]
    if not pairs:
        return None
    if any(cells[-1].endswith("}") for cells in words):
        return "edges"
    named = [tuple(not is_quantity(end) for end in pair) for pair in pairs]
    if named.count((True, False)) > len(pairs) / 2 or (
        all(named[0]) and not any(map(any, named[1:])) and len(pairs) > 1
    ):
        return None  # names beside numbers, or numbers under titles
    if _look_like_edges(pairs, is_spaced="," not in text[:2_000] and ";" not in text[:2_000]):
        return "edges"
    if any(map(any, named)):
        raise InputError(
            "The file's format is not recognised. For a table of tasks, add a header with 'task' and 'duration'. "
            "For an edge list, add the header 'source,target', or pass --format edges."
        )
    raise AmbiguousFormatError({"table": _TABLE, "edges": _EDGES})


def _look_like_edges(pairs: list[tuple[str, str]], is_spaced: bool) -> bool:
    """Vertices come again, or are numbered through; rows of durations and demands repeat and pair equal numbers."""
    uses = Counter(end for pair in pairs for end in pair)
    if not all(PLAIN_NUMBER.fullmatch(name) for name in uses):
        return max(uses.values()) > 1 and not any(is_quantity(name) and not name.isdecimal() for name in uses)
    if not all(re.fullmatch(r"[0-9]{1,18}(\.0+)?", name) for name in uses):
        return False
    numbers = {int(name.partition(".")[0]) for name in uses}
    is_through = min(numbers) <= 1 and len(numbers) >= 0.75 * (max(numbers) - min(numbers) + 1)
    is_simple = len({pair for pair in pairs if pair[0] != pair[1]}) >= 0.9 * len(pairs)
    recurs = max(uses.values()) > 1
    return (is_through and (is_spaced or is_simple)) or (
        recurs and (is_spaced or (is_simple and len(pairs) >= min(30, len(uses))))
    )


def _starts_with_counts(text: str, words: list[list[str]]) -> bool:
    first = words[0]
    if len(first) > 2 or len(words) < 2 or not all(re.fullmatch("[0-9]{1,9}", token) for token in first):
        return False
    if any(len(cells) not in (2, 3) for cells in words[1:]):
        return False
    if len(first) == 2 and int(first[1]) != _count_lines(text) - 1:
        return False
    rest = [row.cells[:2] for row in _rows(text)[1:]]
    ends = {str(end) for pair in rest for end in pair}
    numbered = bool(ends) and all(re.fullmatch("[0-9]{1,9}", end) for end in ends)
    if len(first) == 2:
        size, zero_based = int(first[0]), "0" in ends
        if len(ends) > size or (numbered and max(map(int, ends)) > size - zero_based):
            return False
        if first[0] in ends and (len(ends) < size or len(rest) < 4):
            raise AmbiguousFormatError({"counted-edges": "edges after a line of counts", "edges": "edges only"})
        return True
    return int(first[0]) in (len(ends), len(rest)) or (numbered and int(first[0]) > max(map(int, ends)))


def _count_lines(text: str) -> int:
    return len(re.findall(r"(?m)^[^\S\n]*[^\s#%]", text))


def _is_metis(text: str) -> bool:
    counts = re.match(r"(?:%.*\n|\s)*([0-9]{1,9}) +([0-9]{1,9})", text)
    if not counts or _count_lines(text) > int(counts[1]) + 1:
        return False
    try:
        return len(adjacency.read_metis(text, ReadOptions()).pairs) > 0
    except InputError:
        return False


def _is_adjacency_list(text: str) -> bool:
    """Each vertex starts one line. With three on each line, it is no list of weighted edges only if symmetric."""
    head = adjacency.adjacency_lines(text[:20_000])
    if (max(map(len, head), default=0) < 3 and not re.match(r"\s*\w+ ?:", text)) or len(
        {line[0] for line in head}
    ) < len(head) - 1:
        return False
    lines = adjacency.adjacency_lines(text)
    arcs = {(line[0], other) for line in lines for other in line[1:]}
    heads = {line[0] for line in lines}
    if len(heads) < len(lines) or any(a == b for a, b in arcs) or "{" in text:
        return False
    if all(re.match(r"\s*[^\s:,]+ ?:(\s|$)", line) for line in text.splitlines() if line.strip() and line[0] != "#"):
        return True
    is_even = len({len(line) for line in lines}) == 1
    return all((b, a) in arcs for a, b in arcs) if is_even else all(b in heads for _, b in arcs)


def _has_graph6_length(token: str) -> bool:
    if not re.fullmatch("[?-~]+", token):
        return False
    size = ord(token[0]) - 63
    return size == 63 or len(token) == 1 + (size * (size - 1) // 2 + 5) // 6
