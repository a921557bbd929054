"""What web/cursor.js needs to say, for any moment, what runs and why the other tasks do not."""

from rcsviz.figures.base.canvas import Spec
from rcsviz.figures.base.style import PALETTE
from rcsviz.model import Result
from rcsviz.model.result import end_times


def schedule_script(result: Result) -> Spec:
    instance, pieces = result.instance, result.pieces
    number = {name: k for k, name in enumerate(instance.names)}
    ends = end_times(instance, pieces)
    supplies = [
        {
            "name": own.name,
            "unit": own.unit,
            "capacity": own.capacity,
            "demands": own.demands and {str(number[task]): demand for task, demand in own.demands.items() if demand},
        }
        for own in instance.supplies
    ]
    return {
        "names": instance.names,
        "palette": PALETTE,
        "unit": instance.unit,
        "layers": [],
        "pieces": {
            "task": [number[piece.task] for piece in pieces],
            "start": [piece.start for piece in pieces],
            "end": [piece.end for piece in pieces],
            "width": [len(piece.machines or ()) for piece in pieces] if instance.has_widths else None,
        },
        "supplies": supplies,
        "ends": [ends[name] for name in instance.names],
        "narrowest": [min(times, default=0) for times in instance.run_times],
        "releases": [release for release, _ in instance.dates] if instance.has_dates else None,
        "predecessors": instance.waiting and instance.waiting.predecessors,
    }
