"""Orders of elimination, each of which gives a tree decomposition. A rank is a vertex's place in one."""

from typing import cast

import numpy as np

from rcsviz.compiled.arrays import Ints
from rcsviz.problem.graph import Graph


def least_degree_ranks(graph: Graph) -> Ints:
    """The minimum degree rule, as SuperLU applies it to a matrix. It promises nothing, but is usually best."""
    from scipy.sparse import csc_array, diags_array
    from scipy.sparse.linalg import spilu

    if not graph.size:
        return np.zeros(0, np.int64)
    pattern = csc_array((np.ones(len(graph.neighbours)), graph.neighbours, graph.starts), shape=(graph.size,) * 2)
    matrix = csc_array(pattern + diags_array(graph.degrees + 1.0))
    factors = spilu(matrix, drop_tol=1.0, fill_factor=1, permc_spec="MMD_AT_PLUS_A", options={"SymmetricMode": True})
    return np.asarray(factors.perm_c, dtype=np.int64)


def breadth_first(graph: Graph) -> tuple[Ints, Ints]:
    """Each vertex's layer and its parent, or -1, in a search from the first vertex of each component."""
    layer = [-1] * graph.size
    parent = [-1] * graph.size
    starts, neighbours = graph.starts.tolist(), graph.neighbours.tolist()
    for root in range(graph.size):
        if layer[root] >= 0:
            continue
        layer[root] = 0
        queue = [root]
        for vertex in queue:  # grows as it goes
            for other in neighbours[starts[vertex] : starts[vertex + 1]]:
                if layer[other] < 0:
                    layer[other] = layer[vertex] + 1
                    parent[other] = vertex
                    queue.append(other)
    return np.array(layer, dtype=np.int64), np.array(parent, dtype=np.int64)


def planar_ranks(graph: Graph) -> Ints:
    """An order under which any k consecutive layers of `breadth_first` have bags of at most 3k vertices.

    Triangulate the graph. The triangles form a tree across the edges that the search did not use, and a
    triangle's bag is its corners' three paths to the root: at most three vertices of each layer. A vertex is
    eliminated at the last bag that holds it.
    """
    import networkx as nx
    from networkx.algorithms.planar_drawing import triangulate_embedding

    layer, parents = breadth_first(graph)
    # One more vertex above all roots makes the search a single tree.
    parent = [*np.where(parents < 0, graph.size, parents).tolist(), -1]
    joined: nx.Graph[int] = nx.Graph(zip(graph.tails.tolist(), graph.neighbours.tolist(), strict=True))
    joined.add_edges_from(enumerate(parent[:-1]))
    embedding = triangulate_embedding(cast("nx.PlanarEmbedding[int]", nx.check_planarity(joined)[1]), True)[0]
    triangle_beside: dict[tuple[int, int], int] = {}  # per directed edge
    for edge in embedding.edges:
        if edge not in triangle_beside:
            sides: set[tuple[int, int]] = set()
            embedding.traverse_face(*edge, sides)
            triangle_beside.update(dict.fromkeys(sides, len(triangle_beside)))
    tree: nx.Graph[int] = nx.Graph()
    tree.add_nodes_from(triangle_beside.values())
    for (tail, head), triangle in triangle_beside.items():
        if tail != parent[head] and head != parent[tail]:
            tree.add_edge(triangle, triangle_beside[head, tail])
    place = {triangle: k for k, triangle in enumerate(nx.dfs_postorder_nodes(tree))}
    last = [0] * len(parent)  # per vertex, the place of its last bag
    for (corner, _), triangle in triangle_beside.items():
        last[corner] = max(last[corner], place[triangle])
    for vertex in np.argsort(-layer).tolist():
        last[parent[vertex]] = max(last[parent[vertex]], last[vertex])
    return np.argsort(np.lexsort((-layer, np.array(last[:-1]))))
