"""The schedule or colouring that Improve's mix stands for, while it is still changing."""

from rcsviz.figures.base.canvas import Box, Canvas
from rcsviz.figures.base.style import NEUTRAL, shades, text
from rcsviz.model.numbers import show
from rcsviz.problem.program import Problem
from rcsviz.schedule.spans import Slot

_MOST_BOXES = 500


def sketch_canvas(problem: Problem, slots: list[Slot], height: int) -> Canvas:
    """The configurations in the order in which they were found. The shortest leave only a gap."""
    instance, canvas = problem.instance, Canvas(height)
    panel = canvas.panel(title=f"The {'mix' if instance.links else instance.terms.answer} so far")
    names, colours = [instance.names[task] for task in problem.task], shades(instance)
    ordered = sorted(slots, key=lambda slot: slot.block)
    shown: set[int] = set()
    count = 0
    for k in sorted(range(len(ordered)), key=lambda k: -ordered[k].length):
        count += len(ordered[k].items)
        if count <= _MOST_BOXES or not shown:
            shown.add(k)
    hues = {k: min(number, NEUTRAL) for number, k in enumerate(sorted(shown))}
    boxes, now = [], 0.0
    for k, slot in enumerate(ordered):
        for row in problem.row[list(slot.items)].tolist() if k in shown else ():
            own = colours[names[row]] if instance.is_timed else hues[k]
            boxes.append(
                Box(
                    now,
                    now + slot.length,
                    row - 0.45,
                    row + 0.45,
                    own,
                    "",
                    f"{text(names[row])}: {show(slot.length, 3)}",
                )
            )
        now += slot.length
    panel.boxes(boxes, "sketch")
    if len(names) <= (height - 80) // 13:
        panel.rows(names, len(names))
    else:
        panel.y.update(range=[len(names) - 0.4, -0.6], visible=False)
    panel.rule(x=now, dash="solid")
    panel.x.update(range=[0, 1.03 * now], title={"text": instance.titled(instance.terms.axis), "standoff": 4})
    return canvas
