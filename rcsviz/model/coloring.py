"""Weighted graphs to colour, given by edges or as disks in the plane."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np
from numpy.typing import NDArray

from rcsviz.model import limits
from rcsviz.model.common import BaseInstance, Terms
from rcsviz.model.errors import InputError, ItemError, quoted
from rcsviz.model.fields import about
from rcsviz.model.frozen import settle, with_changed
from rcsviz.model.names import check_name, require_distinct
from rcsviz.model.numbers import Number, amount, exact, finite, plural, time_span
from rcsviz.model.parameter import Parameter
from rcsviz.model.relations import Link, Pair, Relation

EDGES = Relation(
    field="edges",
    noun="edge",
    column="neighbours",
    verb="is adjacent to",
    negated_verb="is no longer adjacent to",
    help="The vertices with which it cannot share a colour.",
)
_DISTANCE_NOISE = 1e-14  # of the largest coordinate; nearer misses are worked out exactly


@dataclass(frozen=True)
class Vertex:
    """A vertex of a graph, or with a radius a disk.

    Attributes:
        name: Distinct within the graph.
        weight: How much colour it needs.
        x: With `y`, where it is drawn. Without them, a layout is computed.
        y: See `x`.
        radius: Of the disk around that point.
    """

    name: str
    weight: Number = field(default=1, metadata=about("weight", "How much colour the vertex needs."))
    x: Number | None = field(default=None, metadata=about("x"))
    y: Number | None = field(default=None, metadata=about("y"))
    radius: Number | None = field(default=None, metadata=about("radius"))

    def __post_init__(self) -> None:
        check_name(self.name, "a vertex")
        vertex = f"Vertex {quoted(self.name)}:"
        settle(self, weight=time_span(self.weight, f"{vertex} the weight"))
        if (self.x is None) != (self.y is None) or (self.radius is not None and self.x is None):
            raise InputError(f"{vertex} a position needs both x and y, and a radius needs a position.")
        if self.x is not None:
            settle(self, x=finite(self.x, f"{vertex} x"), y=finite(self.y, f"{vertex} y"))
        if self.radius is not None:
            settle(self, radius=amount(self.radius, f"{vertex} the radius"))


@dataclass(frozen=True)
class ColoringInstance(BaseInstance):
    """A weighted graph to colour fractionally.

    Attributes:
        vertices: With distinct names.
        edges: Pairs of names; repeated ones count once. Without them, disks that overlap or touch are adjacent.
        name: The title on pages and in reports.
        notices: What a reader left out.

    Example:
        >>> ColoringInstance([Vertex("a", 2), Vertex("b")], [("a", "b")]).description
        '2 vertices, 1 edge'
    """

    kind: ClassVar[str] = "coloring"
    terms: ClassVar[Terms] = Terms("vertex", "weight", "colouring", "lighter", "colour", items="vertices")
    is_timed: ClassVar[bool] = False

    vertices: Sequence[Vertex]
    edges: Sequence[Pair] | None = None
    name: str = field(default="", kw_only=True)
    notices: tuple[str, ...] = field(default=(), compare=False, kw_only=True)
    pairs: NDArray[np.int64] = field(init=False, compare=False, repr=False)
    """The edges as sorted rows (i, j) of vertex numbers with i < j."""

    def __post_init__(self) -> None:
        settle(self, vertices=tuple(self.vertices))
        check_name(self.name, "the instance", optional=True)
        limits.require_at_most(len(self.vertices), limits.TASKS, "vertices")
        require_distinct(self.names, "vertices")
        if self.edges is None and any(vertex.radius is not None for vertex in self.vertices):
            settle(self, pairs=_touching_disks(self.vertices))
        else:
            pairs = _numbered(self.names, list(self.edges or ()))
            names = np.array(self.names, dtype=object)
            settle(self, pairs=pairs, edges=tuple(zip(names[pairs[:, 0]], names[pairs[:, 1]], strict=True)))
        self.pairs.flags.writeable = False

    @cached_property
    def names(self) -> tuple[str, ...]:
        return tuple(vertex.name for vertex in self.vertices)

    @property
    def is_disk_graph(self) -> bool:
        return self.edges is None

    @property
    def size(self) -> int:
        return len(self.vertices) + len(self.pairs)

    @property
    def edge_names(self) -> list[Pair]:
        """Also those between disks."""
        return [(self.names[a], self.names[b]) for a, b in self.pairs.tolist()]

    @cached_property
    def neighbours(self) -> list[NDArray[np.int64]]:
        both = np.concatenate([self.pairs, self.pairs[:, ::-1]])
        both = both[np.argsort(both[:, 0], kind="stable")]
        cuts = np.searchsorted(both[:, 0], np.arange(1, len(self.vertices)))
        return np.split(both[:, 1], cuts) if self.vertices else []

    @cached_property
    def run_times(self) -> list[dict[int, Number]]:
        return [{1: vertex.weight} if vertex.weight else {} for vertex in self.vertices]

    @property
    def conflicts(self) -> NDArray[np.int64]:
        return self.pairs

    @property
    def refusal_of_budgets(self) -> str | None:
        return (
            "A graph has no preemptions to limit. The dashboard shows its ordinary colouring beside the fractional one."
        )

    @property
    def objective_name(self) -> str:
        return "total colour weight"

    @property
    def description(self) -> str:
        nouns = ("disk", "disks") if self.is_disk_graph else ("vertex", "vertices")
        return f"{plural(len(self.vertices), *nouns)}, {plural(len(self.pairs), 'edge')}"

    def without(self, names: Collection[str]) -> Self:
        vertices = [vertex for vertex in self.vertices if vertex.name not in names]
        if self.is_disk_graph:
            return replace(self, vertices=vertices)
        return replace(self, vertices=vertices, **EDGES.as_fields(EDGES.without(EDGES.pairs(self), names)))

    def with_toggled(self, relation: Relation, pairs: Iterable[Pair]) -> Self:
        """Disks become a plain graph, since their overlaps no longer are its edges."""
        vertices = [replace(vertex, radius=None) for vertex in self.vertices]
        edges = relation.toggled((Link(*edge) for edge in self.edge_names), pairs)
        return replace(self, vertices=vertices, **relation.as_fields(edges))

    def value_of(self, parameter: Parameter) -> Number:
        return self.vertices[self.names.index(parameter.task)].weight

    def with_value(self, parameter: Parameter, value: Number) -> Self:
        return replace(self, vertices=with_changed(self.vertices, parameter.task, weight=value))


def _numbered(names: Sequence[str], edges: Sequence[Pair]) -> NDArray[np.int64]:
    # Files may list each edge in both directions.
    limits.require_at_most(len(edges) // 2, limits.EDGES, "edges")
    number = {name: index for index, name in enumerate(names)}
    try:
        ends = np.fromiter((number[end] for a, b in edges for end in (a, b)), np.int64).reshape(-1, 2)
    except KeyError as error:
        raise InputError(f"An edge ends in the unknown vertex {quoted(error.args[0])}.") from None
    except (TypeError, ValueError):
        raise InputError("Every edge must be a pair of vertex names.") from None
    loops = ends[ends[:, 0] == ends[:, 1], 0]
    if len(loops):
        raise InputError(f"An edge joins vertex {quoted(names[loops[0]])} to itself.")
    codes = np.sort(ends.min(axis=1) * len(names) + ends.max(axis=1))
    codes = codes[np.diff(codes, prepend=-1) > 0]
    limits.require_at_most(len(codes), limits.EDGES, "edges")
    return np.column_stack(np.divmod(codes, max(len(names), 1)))


def _touching_disks(disks: Sequence[Vertex]) -> NDArray[np.int64]:
    for index, disk in enumerate(disks):
        if disk.radius is None:
            raise ItemError(f"Vertex {quoted(disk.name)} has no radius. Give every vertex one, or list edges.", index)
    x, y, radius = np.array([(disk.x, disk.y, disk.radius) for disk in disks], dtype=float).T
    left = x - radius
    order = np.argsort(left)
    noise = _DISTANCE_NOISE * max(np.abs(x).max(), np.abs(y).max(), radius.max())
    ends = np.searchsorted(left[order], (x + radius)[order] + noise, side="right")
    found, total = [], 0
    for place, (i, end) in enumerate(zip(order, ends, strict=True)):
        others = order[place + 1 : end]
        gap = np.hypot(x[others] - x[i], y[others] - y[i]) - (radius[others] + radius[i])
        touching = gap <= 0
        for k in np.flatnonzero(~touching & (gap <= noise)):
            touching[k] = _touch_exactly(disks[i], disks[others[k]])
        others = others[touching]
        total += len(others)
        limits.require_at_most(total, limits.EDGES, "overlapping pairs of disks")
        found.append(np.minimum(i, others) * len(disks) + np.maximum(i, others))
    return np.column_stack(np.divmod(np.sort(np.concatenate(found)), len(disks)))


def _touch_exactly(a: Vertex, b: Vertex) -> bool:
    ax, ay, ar, bx, by, br = (exact(value or 0) for value in (a.x, a.y, a.radius, b.x, b.y, b.radius))
    return (ax - bx) ** 2 + (ay - by) ** 2 <= (ar + br) ** 2
