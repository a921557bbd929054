"""A small file in each format."""

import networkx as nx

PSPLIB = """\
************************************************************************
jobs (incl. supersource/sink ):  4
************************************************************************
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        2          1           4
   3        1          1           4
   4        1          0
************************************************************************
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  N 1
------------------------------------------------------------------------
  1      1     0       0    0
  2      1     3       2    5
         2     1       3    9
  3      1     4       2    1
  4      1     0       0    0
************************************************************************
RESOURCEAVAILABILITIES:
  R 1  N 1
    3   10
************************************************************************
"""


def swf_line(job, submit, time, processors, status=1):
    return f"{job} {submit} 0 {time} {processors} -1 -1 {processors} 99 -1 {status}" + " -1" * 7 + "\n"


SWF = (
    "; MaxProcs: 4\n" + swf_line(1, 0, 3, 4) + swf_line(2, 5, 2.5, 3) + swf_line(3, 6, -1, 1, 5) + swf_line(4, 7, -1, 1)
)
_CYCLE = nx.cycle_graph(5)

# Each with its optimum.
FILES = {
    "bpplib": ("3\n10\n6\n6\n4\n", 2),
    "bpplib with copies": ("2\n10\n6 2\n3 7\n", 2 + 5 / 3),
    "vbp": ("2\n10 10\n2\n6 1 2\n1 6 1\n", 2),
    "vbp of one dimension": ("1\n10\n1\n4 3\n", 1.5),
    "psplib": (PSPLIB, 7),
    "patterson": ("4 1\n3\n0 0 2 2 3\n3 2 1 4\n4 2 1\n4\n0 0 0\n", 7),
    "swf": (SWF, 5.5),
    "dimacs": ("c hello\np edge 3 2\ne 1 2\ne 2 3\nn 2 4\n", 5),
    "dimacs col": ("p col 3 4\nv 1 2.5\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n", 3.5),
    "graph6": (nx.to_graph6_bytes(_CYCLE, header=False).decode(), 2.5),
    "graphml": ("\n".join(nx.generate_graphml(_CYCLE)), 2.5),
    "gml": ("\n".join(nx.generate_gml(_CYCLE)), 2.5),
    "edges": ("# a comment\n" + "\n".join(nx.generate_edgelist(_CYCLE)), 2.5),
    "named edges": ("ann bob\nbob cy\ncy ann\n", 3),
    "edge table": ("source,target\na,b\nb,c\n", 2),
    "table": ("task;duration;r;release\na;1,5;2;0\nb;2;2;1\ncapacity;;3;\n", 3.5),
    "json": ('{"kind": "parallel", "processors": 2, "tasks": [{"name": "a", "times": {"1": 4, "2": 3}}]}', 3),
    "json graph": (
        '{"kind": "coloring", "vertices": [{"name": "a"}, {"name": "b", "weight": 2}], "edges": [["a", "b"]]}',
        3,
    ),
}
