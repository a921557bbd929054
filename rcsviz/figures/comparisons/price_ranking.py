"""Tasks ranked by price."""

import plotly.graph_objects as go

from rcsviz.analysis.bottleneck import bottleneck
from rcsviz.figures.base.boxes import Box, draw_boxes
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.style import aside, shades, text
from rcsviz.model import Result
from rcsviz.model.numbers import show

_LEAST_ROWS = 5  # or a single bar would fill the plot


def prices(result: Result, *, most: int = 20, height: int = 340) -> go.Figure:
    """Draw the tasks with the highest prices.

    Args:
        result: From `solve` or `read_result`.
        most: How many are shown.
        height: In pixels.

    Returns:
        A Plotly figure.
    """
    instance = result.instance
    found = bottleneck(result)
    shown = list(found.prices.items())[:most]
    title = "Prices"
    if len(found.prices) > most:
        title += aside(f"the highest {most} of {len(found.prices):,}")
    canvas = Canvas(height)
    panel = canvas.panel(title=title)
    colours = shades(instance)
    boxes = []
    for row, (name, price) in enumerate(shown):
        hover = f"<b>{text(name)}</b>: {show(price)}"
        boxes.append(Box(0, price, row - 0.4, row + 0.4, colours[name], show(price, 3), hover, name))
    draw_boxes(panel, boxes, "prices")
    panel.rows([name for name, _ in shown], most)
    panel.y["range"] = [max(len(shown), _LEAST_ROWS) - 0.4, -0.6]
    if found.caps_savings:
        panel.titles(f"most that the {instance.objective_name} falls per unit of {instance.terms.amount} saved")
    else:
        panel.titles(f"price per unit of {instance.terms.amount} in the proof; not what shortening saves")
    return canvas.figure()
