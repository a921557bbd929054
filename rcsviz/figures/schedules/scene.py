"""What a visitor chose to see of a schedule, and what that comes to: rows, colours and resources."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from rcsviz.analysis.usage import utilisation
from rcsviz.figures.schedules.bundles import Bundles
from rcsviz.figures.schedules.gantt_rows import Rows, bundle_rows, by_start, is_large, named_machines, rows_of, view_of
from rcsviz.figures.schedules.links import shown_links
from rcsviz.figures.schedules.paint import Layers, Paint, colours_by
from rcsviz.figures.schedules.plans import reach_of
from rcsviz.model import InputError, Result
from rcsviz.model.common import Supply
from rcsviz.model.errors import quoted

_TIE_DIGITS = 9  # resources that are equally busy keep their order


class View(NamedTuple):
    by: str | None = None
    highlight: str | None = None
    resources: Sequence[str] | None = None
    sort: str = "start"  # or "file"
    colour: str = "task"  # or "group" or "price"
    shows_plan: bool = True  # the file's own schedule
    unfolded: str = ""  # the label of a large schedule's bundle whose tasks get the rows


class Use(NamedTuple):
    supply: Supply
    share: float  # of its capacity, over the whole schedule


class Scene(NamedTuple):
    result: Result
    rows: Rows
    paint: Paint
    key: list[tuple[str, str]]  # to the colours
    uses: list[Use]  # those that get a profile
    reach: float  # how far the time axis must go
    bundles: Bundles | None = None  # of a large schedule


def scene_of(result: Result, view: View, most_profiles: int, layers: Layers | None = None) -> Scene:
    """Only with `layers`, for the browser, can a large schedule be summed up."""
    instance = result.instance
    colours = colours_by(view.colour, result)
    lit = None
    if view.highlight:
        lit = {view.highlight}.union(*(link.pair for link in shown_links(result, view.highlight)))
    paint = Paint(colours.shades, view.highlight, lit, layers)
    uses, reach = shown_uses(result, view, most_profiles), reach_of(result, with_plan=view.shows_plan)
    names, by, bundles = instance.names, view_of(instance, view.by), None
    if layers and view.by is None and is_large(instance):
        bundles = Bundles(result)
        paint = replace(paint, sums_up=True, standing_out={*bundles.named, *(lit or ())})
        if view.unfolded not in bundles.members:
            return Scene(result, bundle_rows(bundles), paint, colours.key, uses, reach, bundles)
        names, by = tuple(bundles.members[view.unfolded]), "task"
    if by == "task" and view.sort == "start":
        shown = set(names)
        names = tuple(name for name in by_start(result) if name in shown)
    return Scene(result, rows_of(result, by, names), paint, colours.key, uses, reach, bundles)


def shown_uses(result: Result, view: View, most: int) -> list[Use]:
    """The tightest first. Unless the view names them, `most` at most, and none where the rows are the resources."""
    uses = [Use(supply, share) for supply, share in utilisation(result)]
    uses.sort(key=lambda use: -round(use.share, _TIE_DIGITS))
    if view.resources is None:
        by = view_of(result.instance, view.by)
        if by == "person" or (by == "machine" and named_machines(result.instance)):
            return []
        return uses[:most]
    if unknown := set(view.resources) - {use.supply.name for use in uses}:
        raise InputError(f"There is no resource {quoted(min(unknown))}.")
    return [use for use in uses if use.supply.name in view.resources]
