"""What the scripts in parts/ need to know of a schedule."""

from rcsviz.figures.base.canvas import Canvas, Script
from rcsviz.figures.base.style import BLUE, DIMMED, LABEL, ORANGE, PALETTE
from rcsviz.figures.schedules.paint import Layers
from rcsviz.figures.schedules.scene import Scene
from rcsviz.figures.schedules.time_axis import clock_for, clock_spec


def script_for(canvas: Canvas, scene: Scene) -> Script:
    """It is the canvas's from now on, and as yet has no parts. Its subject is `Schedule` in parts/schedule.js."""
    instance, pieces, scale = scene.result.instance, scene.result.pieces, canvas.scale
    numbers = {name: number for number, name in enumerate(instance.names)}
    subject = {
        "names": instance.names,
        "timekeeping": clock_spec(clock_for([scene.result], scene.reach), scale),
        "planned": {name: scale.span(*span) for name, span in instance.planned.items() if span[1] <= scene.reach},
        "pieces": {
            "task": [numbers[piece.task] for piece in pieces],
            "start": [scale.start(piece.start) for piece in pieces],
            "end": [scale.end(piece.end) for piece in pieces],
            "width": [instance.width_of(piece.machines) for piece in pieces] if instance.has_widths else None,
        },
    }
    canvas.script = Script([panel.number for panel in canvas.panels], subject)
    for panel in canvas.panels:
        panel.y["fixedrange"] = True
    return canvas.script


def add_detail(script: Script, layers: Layers) -> None:
    """The parts that draw what is in view. They come after those that move it."""
    colours = {"palette": PALETTE, "labelColour": LABEL, "sumColours": {"usual": BLUE, "full": ORANGE}}
    script.add("detail", layers=layers.specs, dimmedOpacity=DIMMED, **colours)
    timekeeping = script.subject["timekeeping"]
    if timekeeping["days"] or timekeeping["isLong"]:
        script.add("ticks", panels=script.panels)
