"""A recorded run as frames for player.js: marks for each panel, the formulas, and what happened."""

import html
import json
import math
from typing import Any

import numpy as np

from rcsviz.analysis.replay import Replay, Step
from rcsviz.analysis.small import item_names
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Spec
from rcsviz.figures.runs.step_panels import PanelKind, panels_for
from rcsviz.model import InputError
from rcsviz.model.numbers import show
from rcsviz.problem.program import Problem

MOST_TASKS = 60
_HEIGHT = 205
_MOST_PICKED = 6


def frames(replay: Replay) -> str:
    """As JSON. They are plain dicts, since validating thousands of small figures would take seconds."""
    problem = replay.problem
    if problem is None or not replay.steps:
        raise InputError("There is nothing to step through: no task has work to do, or the run was stopped at once.")
    panels, marks = zip(*(_panel(kind, problem, replay) for kind in panels_for(problem)), strict=True)
    has_ended = replay.result.guarantee is not None
    steps = [
        {
            "phase": step.row.phase,
            "where": f"iteration {step.row.iteration:,} of {replay.result.iterations:,}, phase {step.row.phase + 1}",
            "story": story(problem, step, is_end=has_ended and step is replay.steps[-1]),
            "formulas": formulas(step),
            "data": data,
        }
        for step, *data in zip(replay.steps, *marks, strict=True)
    ]
    return json.dumps(_plain({"panels": panels, "steps": steps}), separators=(",", ":"))


def _panel(kind: PanelKind, problem: Problem, replay: Replay) -> tuple[Spec, list[list[Spec]]]:
    """What stays the same, and each step's marks."""
    height = 2 * _HEIGHT if kind.name == "geometry" else _HEIGHT
    canvas = Canvas(height, margin={"l": 8, "r": 18, "t": 28, "b": 8})
    canvas.layout["font"]["size"] = 13
    draw = kind.prepare(canvas.panel(title=kind.title), problem, replay)
    lasting = {"name": kind.name, "layout": canvas.layout, "data": canvas.data.copy()}
    marks = []
    for step in replay.steps:
        canvas.data.clear()
        draw(step)
        marks.append(canvas.data.copy())
    return lasting, marks


def _plain(value: Any) -> Any:
    if isinstance(value, float):
        return float(f"{value:.7g}") if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _plain(entry) for key, entry in value.items() if entry is not None}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    if isinstance(value, np.ndarray | np.generic):
        return _plain(value.tolist())
    return value


def story(problem: Problem, step: Step, is_end: bool) -> str:
    row = step.row
    least = int(step.f.argmin())
    name = html.escape(item_names(problem, [problem.fastest[least]])[0])
    opening = (
        f"<b>{name}</b> is least covered ({row.lam:.1%} of it in time {show(step.trial, 4)}), so its price is highest. "
        f"The oracle picks <b>{html.escape(_picked(problem, step))}</b>, "
        f"worth {step.offered / step.current:.3g} times the current mix."
    )
    if not step.is_last_of_phase:
        return f"{opening} That is enough (v > t), so {show(100 * row.tau, 2)}% of the time moves to it."
    if not is_end:
        return f"{opening} That is too little (v ≤ t), so this phase ends, and the next starts from here."
    covered = min(row.lam, 1) if problem.has_dates else row.lam  # dates do not shrink
    mix = "the schedule" if problem.instance.mix_is_schedule else "the mix, which may have no valid order,"
    stretched = f"Stretched by 1/λ, {mix} has length {show(step.trial / covered, 5)}."
    return f"{opening} That is too little (v ≤ t), so the run ends. {stretched}"


def _picked(problem: Problem, step: Step) -> str:
    items = list(dict.fromkeys(item for configuration in step.chosen for item in configuration))
    names = item_names(problem, items)
    if problem.instance.has_widths:
        names = [f"{name} on {width}" for name, width in zip(names, problem.width[items], strict=True)]
    picked = ", ".join(names[:_MOST_PICKED])
    if len(names) > _MOST_PICKED:
        picked += f" and {len(names) - _MOST_PICKED} more"
    return picked


def formulas(step: Step) -> str:
    row = step.row
    size = len(step.f)
    t, theta, lam, v, offered, current = (
        show(value, 4) for value in (row.t, row.theta, row.lam, row.v, step.offered, step.current)
    )
    tau = f"paper's τ = tθv / (2M(p·f̂ + p·f)) = {show(step.paper_tau, 3)}; taken: <b>{show(row.tau, 3)}</b>"
    lines = {
        "Level": (f"(tθ/M) Σ 1/(f<sub>j</sub> − θ) = 1 gives θ = <b>{theta}</b>, just below λ = {lam}"),
        "Potential": f"φ = ln θ + (t/M) Σ ln(f<sub>j</sub> − θ) = <b>{show(row.potential, 5)}</b>",
        "Top price": (
            f"p = (t/M) θ/(λ − θ) = ({t}/{size}) · "
            f"{theta}/{show(row.lam - row.theta, 3)} = <b>{show(step.prices.max(), 3)}</b>"
        ),
        "Error": f"v = (p·f̂ − p·f)/(p·f̂ + p·f) = ({offered} − {current})/({offered} + {current}) = <b>{v}</b>",
        "Step": f"none, since v = {v} ≤ t = {t}" if step.is_last_of_phase else tau,
        "Symbols": f"f̂ is f under the oracle's choice; M = {size} tasks; t = ε/5 = {t}",
    }
    return "".join(f"<div><span>{label}</span>{line}</div>" for label, line in lines.items())
