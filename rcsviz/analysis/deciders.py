"""The few tasks to look at first in a schedule: those that lead up to its end, and those that weigh most."""

from bisect import bisect_left

from rcsviz.model import Result
from rcsviz.model.relations import Link
from rcsviz.model.result import finish_times, placed_spans
from rcsviz.model.tolerances import SHORTEST_SHARE


def critical_links(result: Result) -> list[Link]:
    """Back from the last task: each start was held up by a link without slack, or else by what ended just then."""
    instance = result.instance
    if not instance.links:
        return []
    spans = instance.spans_around(placed_spans(result.pieces))
    noise = SHORTEST_SHARE * result.objective
    by_end = sorted(result.pieces, key=lambda piece: piece.end)
    finish = finish_times(instance, result.pieces)
    task: str | None = max(reversed(instance.names), key=finish.__getitem__)
    links, seen = [], set()

    def rival_of(name: str) -> str | None:
        start, _ = spans[name]
        first = bisect_left(by_end, start - noise, key=lambda piece: piece.end)
        ended = (piece.task for piece in by_end[first : first + 50] if piece.end <= start + noise)
        held = [supply for supply in instance.supplies if supply.held_by(name, (0,))]
        return next((other for other in ended if any(supply.held_by(other, (0,)) for supply in held)), None)

    while task is not None and task not in seen:
        seen.add(task)
        into = (link for _, link in instance.link_graph.into[instance.link_graph.number[task]])
        tight = (
            link
            for link in into
            if spans[link.second][link.to_finish] <= spans[link.first][link.from_finish] + link.lag + noise
        )
        if link := next(tight, None):
            links.append(link)
        task = link.first if link else rival_of(task)
    return links[::-1]


def deciders(result: Result, count: int) -> list[str]:
    """Those with the highest prices, which make up the bound; without prices, those that are done last."""
    priced = [name for name, price in result.prices.items() if price > 0]
    if priced:
        return sorted(priced, key=lambda name: -result.prices[name])[:count]
    finish = finish_times(result.instance, result.pieces)
    return sorted(result.instance.names, key=lambda name: -finish[name])[:count]
