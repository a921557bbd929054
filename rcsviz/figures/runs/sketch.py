"""The schedule or colouring that Improve's mix stands for, while it is still changing."""

from collections.abc import Sequence

from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import STACK_MARGINS, Canvas
from rcsviz.figures.base.panel import ROW_PIXELS
from rcsviz.figures.base.style import NEUTRAL, shades, text
from rcsviz.model.numbers import show
from rcsviz.problem.program import Problem
from rcsviz.schedule.spans import Slot

_MOST_BOXES = 500


def sketch_canvas(problem: Problem, slots: list[Slot], height: int) -> Canvas:
    """The configurations in the order in which they were found. The shortest leave only a gap."""
    instance = problem.instance
    names = [instance.names[task] for task in problem.task]
    colours = shades(instance)
    ordered = sorted(slots, key=lambda slot: slot.block)
    hues = {place: min(number, NEUTRAL) for number, place in enumerate(_longest(ordered))}
    boxes = []
    now = 0.0
    for place, slot in enumerate(ordered):
        if place in hues:
            for row in problem.row[list(slot.items)].tolist():
                shade = colours[names[row]] if instance.is_timed else hues[place]
                hover = f"{text(names[row])}: {show(slot.length, 3)}"
                boxes.append(Box(now, now + slot.length, row - 0.45, row + 0.45, shade, "", hover))
        now += slot.length

    canvas = Canvas(height)
    what = instance.terms.answer if instance.mix_is_schedule else "mix"
    panel = canvas.panel(title=f"The {what} so far")
    draw_boxes(panel, boxes, "sketch")
    if len(names) <= (height - STACK_MARGINS) // ROW_PIXELS:
        panel.rows(names, len(names))
    else:
        panel.y.update(range=[len(names) - 0.4, -0.6], visible=False)
    panel.rule(x=now, dash="solid")
    panel.x.update(range=[0, 1.03 * now], title={"text": instance.titled(instance.terms.axis), "standoff": 4})
    return canvas


def _longest(slots: Sequence[Slot]) -> list[int]:
    """The places of as many as can be drawn, and of one at least."""
    places: list[int] = []
    boxes = 0
    for place in sorted(range(len(slots)), key=lambda place: -slots[place].length):
        boxes += len(slots[place].items)
        if places and boxes > _MOST_BOXES:
            break
        places.append(place)
    return sorted(places)
