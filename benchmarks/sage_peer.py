"""The peer for unweighted graphs. Runs under any Python that has SageMath's graphs; reads edges as JSON."""

import json
import resource
import signal
import sys
import time

from sage.all__sagemath_graphs import Graph, graphs

size, edges, limit = json.load(sys.stdin)
graphs.CycleGraph(5).fractional_chromatic_number(solver="GLPK")  # imports do not count
graph = Graph([range(size), [tuple(edge) for edge in edges]], format="vertices_and_edges")
resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30))
signal.signal(signal.SIGALRM, signal.SIG_DFL)
signal.alarm(int(limit))
began = time.perf_counter()
value = float(graph.fractional_chromatic_number(solver="GLPK"))
seconds = time.perf_counter() - began
print(json.dumps([value, seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024]))
