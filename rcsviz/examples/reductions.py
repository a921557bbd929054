"""The paper's two reductions, as instances."""

from collections.abc import Sequence

from rcsviz.model import ColoringInstance, InputError, Resource, ResourceInstance, Task
from rcsviz.model.names import as_name
from rcsviz.model.numbers import count
from rcsviz.model.resource import require_room


def graph_as_schedule(graph: ColoringInstance) -> ResourceInstance:
    """Turn colouring into scheduling, as in section 4.1.2.

    Args:
        graph: The graph to colour.

    Returns:
        A task for each vertex and a resource of capacity 1 for each edge. The optimum is the same.
    """
    require_room(len(graph.vertices), len(graph.pairs))
    pairs = graph.pairs.tolist()
    names = [as_name(f"edge {graph.names[a]}–{graph.names[b]}") for a, b in pairs]
    if len(set(names)) < len(names):
        names = [f"edge {k + 1}" for k in range(len(names))]
    demands: list[dict[str, int]] = [{} for _ in graph.vertices]
    for name, (a, b) in zip(names, pairs, strict=True):
        demands[a][name] = demands[b][name] = 1
    tasks = [Task(vertex.name, vertex.weight, demand) for vertex, demand in zip(graph.vertices, demands, strict=True)]
    return ResourceInstance(tasks, [Resource(name, 1) for name in names], name=as_name(f"{graph.name} as a schedule"))


def partition(sizes: Sequence[int]) -> ResourceInstance:
    """Turn the Partition problem into scheduling, as in Theorem 4.5.

    Args:
        sizes: An even number n of whole sizes.

    Returns:
        An instance whose optimum is 2 exactly if the sizes split into halves of equal count and sum, and otherwise
        at least 2 + 2/n.
    """
    sizes = [count(size, "A size", 10**12) for size in sizes]
    if len(sizes) < 2 or len(sizes) % 2:
        raise InputError(f"Partition needs an even number of sizes, not {len(sizes)}.")
    rests = [max(sizes) - size for size in sizes]
    if 2 * max(sizes) > sum(sizes) or 2 * max(rests) > sum(rests):
        raise InputError("One size is so far from the others that its task could never run. Plainly they do not split.")
    tasks = [Task(f"a{k + 1} = {size}", 1, {"size": size, "rest": rests[k]}) for k, size in enumerate(sizes)]
    return ResourceInstance(
        tasks, [Resource("size", sum(sizes) / 2), Resource("rest", sum(rests) / 2)], name="Partition"
    )
