"""What the rule's player is sent. message.d.ts has its shape."""

from plotly.io.json import to_json_plotly

from rcsviz.analysis import summary
from rcsviz.figures.base.boxes import MOST_BARS
from rcsviz.figures.base.style import NEUTRAL, shade, shades
from rcsviz.figures.rules.colouring import count_of_shares, growing_colouring
from rcsviz.figures.rules.schedule import growing_schedule
from rcsviz.figures.rules.steps import lightened
from rcsviz.formats.saved.spreadsheets import machine_blocks
from rcsviz.model import Result
from rcsviz.rules import Play, rule_named

MOST_LISTED = 40  # tasks; a longer list would push the picture off the screen


def can_be_played(played: Play) -> bool:
    """With more boxes, each step would take the browser too long."""
    if not played.instance.is_timed:
        return count_of_shares(played) <= MOST_BARS
    return sum(len(machine_blocks(piece.machines or (0,))) for piece in played.pieces) <= MOST_BARS


def message(result: Result, played: Play, run: str, opening: str) -> str:
    """For a rule's result and its play. `run` tells it from others, and `opening` is "play" or "end"."""
    instance, rule = result.instance, rule_named(result.rule)
    canvas = growing_schedule(result, played) if instance.is_timed else growing_colouring(result, played)
    count = len(played.decisions)
    frames = [{"label": rule.title, "sentence": rule.does(instance)}]
    for step, decision in enumerate(played.decisions, 1):
        frames.append({"label": f"Decision {step:,} of {count:,}", "sentence": decision.sentence})
    frames.append({"label": "Done", "sentence": summary.sentence(result)})
    document = {
        "run": run,
        "opening": opening,
        "figure": {"data": list(lightened(canvas.data)), "layout": canvas.layout},
        "frames": frames,
        "list": _entries(played) if len(played.order) <= MOST_LISTED else [],
        "isSorted": rule.sorts,
    }
    return str(to_json_plotly(document))


def _entries(played: Play) -> list[dict[str, object]]:
    instance = played.instance
    colours = shades(instance) if instance.is_timed else dict.fromkeys(instance.names, NEUTRAL)
    steps: dict[str, list[int]] = {name: [] for name in played.order}
    for step, decision in enumerate(played.decisions, 1):
        if decision.pieces:
            steps[decision.task].append(step)
    return [{"name": name, "colour": shade(colours[name]), "steps": steps[name]} for name in played.order]
