"""A run as the player's message. message.d.ts describes it from the other side."""

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence

import numpy as np
from plotly.io.json import to_json_plotly

from rcsviz.analysis import summary
from rcsviz.figures.base.panel import Spec
from rcsviz.figures.player import sentences
from rcsviz.figures.player.showing import Showing
from rcsviz.figures.player.stage import DEAREST_FEW, Stage
from rcsviz.figures.runs.convergence import bounds_window, curves, draw_answer, plots_for
from rcsviz.model import Result
from rcsviz.model.numbers import plural, show
from rcsviz.model.recording import Choice, Frame, Outline, Priced
from rcsviz.model.trace import TraceRow
from rcsviz.solvers.recorder import answer_frame

_CURVES_HEIGHT = 170
_CURVES_ALONE_HEIGHT = 330
_MOST_TANK_PARTS = 80


def message(showing: Showing, first: int = 0) -> str:
    """As JSON, with the frames from the place `first` on. A live run sends each frame once."""
    return str(to_json_plotly(_Message(showing).described(first)))


class _Message:
    def __init__(self, showing: Showing) -> None:
        self._showing = showing
        self._stage = Stage(showing)
        self._instance = showing.solved
        self._trace = _merged(showing.trace, [frame.row for frame in showing.frames])
        self._configurations: dict[tuple[int, tuple[int, ...]], int] = {}
        self._mentioned: set[int] = set()

    def described(self, first: int) -> Spec:
        showing = self._showing
        frames = [self._frame(frame) for frame in showing.frames[first:]]
        if showing.result:
            frames.append(self._answer(showing.result))
        described = {
            "run": showing.run,
            "first": first,
            "frames": frames,
            "configurations": list(self._configurations),
            "curves": self._curves() if "curves" in showing.panels else None,
            "live": showing.live._asdict() if showing.live else None,
            "replayNote": _replay_note(showing.result),
            "opening": showing.opening,
        }
        if first == 0:
            described["stage"] = self._stage.described()
            if self._stage.graph:
                self._mentioned.update(range(len(self._instance.names)))
        described["tasks"] = {str(task): self._stage.task(task) for task in self._mentioned}
        return described

    def _curves(self) -> Spec:
        showing = self._showing
        canvas = curves(
            self._trace,
            showing.plots or plots_for(showing.method),
            showing.instance,
            showing.method,
            label=showing.label,
            earlier=showing.earlier,
            log_x=showing.log_x,
            height=_CURVES_HEIGHT if len(showing.panels) > 1 else _CURVES_ALONE_HEIGHT,
        )
        if showing.result:
            draw_answer(canvas, showing.result)
        canvas.layout["uirevision"] = f"{showing.run} {showing.log_x}"
        return {"data": canvas.data, "layout": canvas.layout}

    def _frame(self, frame: Frame) -> Spec:
        row, method = frame.row, self._showing.method
        reached = bisect_right(self._trace, row.iteration, key=lambda earlier: earlier.iteration)
        label = f"{'Iteration' if method == 'paper' else 'Round'} {row.iteration:,}"
        if self._trace[-1].phase:
            label += f", phase {row.phase + 1}"
        sentence, formulas = (self._showing.narrator or self._narrated)(frame)
        return {
            "iteration": row.iteration,
            "label": label,
            "sentence": sentence,
            "formulas": formulas,
            "isAnswer": False,
            "ledger": [],
            "bounds": bounds_window(self._trace[:reached]),
            **self._picture(frame),
        }

    def _narrated(self, frame: Frame) -> tuple[str, list[str]]:
        subject = self._instance, self._showing.method, frame
        return sentences.sentence(*subject), sentences.formulas(*subject)

    def _answer(self, result: Result) -> Spec:
        frame = answer_frame(result, self._showing.frames)
        described = {
            "iteration": frame.row.iteration + 1,
            "label": "The answer",
            "sentence": sentences.answer_sentence(result),
            "formulas": [],
            "isAnswer": True,
            "ledger": _ledger(result),
            "bounds": bounds_window(self._trace, result),
            **self._picture(frame),
        }
        described["outlineLabel"] = f"The answer: {result.instance.with_unit(show(result.objective, 5))}"
        return described

    def _picture(self, frame: Frame) -> Spec:
        has_coverage = frame.priced is not None and frame.priced.coverage is not None
        return {
            "level": frame.row.theta if has_coverage else None,
            "t": frame.row.t if has_coverage else None,
            **self._priced(frame.priced, frame.choice),
            **self._choice(frame.choice),
            **self._outline(frame.outline),
        }

    def _priced(self, priced: Priced | None, choice: Choice | None) -> Spec:
        stage = self._stage
        rows: dict[int, Spec] = {}
        if stage.in_rows:
            rows = {task: {"task": task} for task in range(len(self._instance.names))}
        described: Spec = {"spread": [], "prices": {}}
        if priced is not None:
            chosen = set(choice.tasks.tolist()) if choice else set()
            places = np.argsort(-priced.prices, kind="stable")[: None if stage.in_rows else DEAREST_FEW]
            for place in places.tolist():
                task = int(priced.tasks[place])
                rows[task] = _row(priced, place) | {"task": task, "chosen": task in chosen}
            described["spread"] = _short(priced.spread, 6)
            if stage.graph:
                described["prices"] = dict(zip(map(str, priced.tasks.tolist()), _short(priced.prices, 3), strict=True))
        self._mentioned.update(rows)
        return described | {"rows": list(rows.values())}

    def _choice(self, choice: Choice | None) -> Spec:
        if choice is None:
            return {"chosen": [], "tanks": [], "choiceLabel": ""}
        tasks, terms = choice.tasks.tolist(), self._instance.terms
        tanks = []
        for supply in self._stage.supplies:
            parts = []
            for task, width in zip(tasks, choice.widths.tolist(), strict=True):
                if amount := supply.held_by(self._instance.names[task], range(width)):
                    parts.append((task, amount))
            load = float(f"{math.fsum(amount for _, amount in parts):.15g}")  # 0.1 + 0.2 fits into 0.3
            tanks.append({"load": load, "parts": parts if len(tasks) <= _MOST_TANK_PARTS else []})
        if len(tasks) <= _MOST_TANK_PARTS:
            self._mentioned.update(tasks)
        label = f"{plural(len(tasks), terms.item, terms.items)}, with a pay of {show(choice.pay, 3)} in all"
        return {"chosen": tasks if self._stage.graph else [], "tanks": tanks, "choiceLabel": label}

    def _outline(self, outline: Outline | None) -> Spec:
        if outline is None or "outline" not in self._showing.panels:
            return {"slices": [], "outlineEnd": 1, "outlineLabel": ""}
        slices = []
        for start, length, size, tasks, is_chosen in outline.slices:
            number = self._configurations.setdefault((size, tasks), len(self._configurations))
            self._mentioned.update(tasks)
            slices.append([*_short((start, length), 4), number, int(is_chosen)])
        measure = "Length" if self._instance.is_timed else "Weight"
        if self._showing.method == "paper":
            measure = "Stretched to"  # until the least covered task is complete
        label = (
            f"{measure} {self._instance.with_unit(show(outline.value, 5))}, in {plural(outline.configurations, 'set')}"
        )
        if outline.configurations > len(slices):
            label += " (sampled)"
        end = max((start + length for start, length, *_ in outline.slices), default=1.0)
        return {"slices": slices, "outlineEnd": end, "outlineLabel": label}


def _ledger(result: Result) -> list[Spec]:
    entries = [
        ("raw", "Improve's own mix", result.raw_objective),
        ("answer", "The answer", result.objective),
        ("bound", summary.bound_label(result), result.lower_bound),
    ]
    return [
        {"kind": kind, "words": f"{words}: {result.instance.with_unit(show(value, 5))}", "value": value}
        for kind, words, value in entries
        if value is not None
    ]


def _row(priced: Priced, place: int) -> Spec:
    values = {"price": priced.prices[place], "pay": priced.pays[place]}
    if priced.coverage is not None:
        values["coverage"] = priced.coverage[place]
    return {name: float(f"{value:.8g}") for name, value in values.items() if math.isfinite(value)}


def _short(values: Iterable[float], digits: int) -> list[float]:
    return [float(f"{value:.{digits}g}") for value in values]


def _merged(trace: Sequence[TraceRow], further: Sequence[TraceRow]) -> list[TraceRow]:
    by_iteration = {row.iteration: row for row in (*trace, *further)}
    return [by_iteration[iteration] for iteration in sorted(by_iteration)]


def _replay_note(result: Result | None) -> str:
    if result is None:
        return ""
    steps = plural(result.iterations, "iteration" if result.method == "paper" else "round")
    return f"A replay: the solver took {show(result.seconds, 2)} s for {steps}."
