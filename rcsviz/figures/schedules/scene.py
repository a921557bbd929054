"""What a visitor chose to see of a schedule, and what that comes to: rows, colours and resources."""

from collections.abc import Sequence
from typing import NamedTuple

from rcsviz.analysis.usage import utilisation
from rcsviz.figures.schedules.gantt_rows import Rows, by_start, named_machines, rows_of, view_of
from rcsviz.figures.schedules.links import shown_links
from rcsviz.figures.schedules.paint import Layers, Paint, colours_by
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


class Use(NamedTuple):
    supply: Supply
    share: float  # of its capacity, over the whole schedule


class Scene(NamedTuple):
    result: Result
    rows: Rows
    paint: Paint
    key: list[tuple[str, str]]  # to the colours
    uses: list[Use]  # those that get a profile


def scene_of(result: Result, view: View, most_profiles: int, layers: Layers | None = None) -> Scene:
    instance = result.instance
    by = view_of(instance, view.by)
    names = by_start(result) if by == "task" and view.sort == "start" else instance.names
    colours = colours_by(view.colour, result)
    lit = None
    if view.highlight:
        lit = {view.highlight}.union(*shown_links(instance, by, view.highlight))
    paint = Paint(colours.shades, view.highlight, lit, layers)
    return Scene(result, rows_of(result, by, names), paint, colours.key, shown_uses(result, view, most_profiles))


def shown_uses(result: Result, view: View, most: int) -> list[Use]:
    """The tightest first. Unless the view names them, `most` at most, and none where the rows are the resources."""
    uses = [Use(supply, share) for supply, share in utilisation(result)]
    uses.sort(key=lambda use: -round(use.share, _TIE_DIGITS))
    if view.resources is None:
        if view_of(result.instance, view.by) == "machine" and named_machines(result.instance):
            return []
        return uses[:most]
    if unknown := set(view.resources) - {use.supply.name for use in uses}:
        raise InputError(f"There is no resource {quoted(min(unknown))}.")
    return [use for use in uses if use.supply.name in view.resources]
