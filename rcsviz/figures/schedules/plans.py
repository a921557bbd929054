"""What a plan adds to a Gantt chart: the file's own schedule, and the deadlines."""

from rcsviz.analysis.clock import Clock, last_end
from rcsviz.figures.base.panel import HOVER, Panel, strokes
from rcsviz.figures.base.style import INK, MUTED, RED, text
from rcsviz.figures.schedules.gantt_rows import Rows
from rcsviz.model import Result

_BELOW = 0.4  # of a row: where the planned bar runs
_FARTHEST = 1.5  # times the schedule's length. A later deadline would squeeze it, and is marked at the edge.
_MOST_ROWS = 1_000


def reach_of(result: Result, *, with_plan: bool) -> float:
    """How far the axis must go."""
    reach = max(last_end(result), result.planned or 0) if with_plan else last_end(result)
    return max([reach, *(due for due in result.instance.deadlines.values() if due <= _FARTHEST * reach)])


def draw_plan(panel: Panel, result: Result, rows: Rows, reach: float) -> list[str]:
    """The file's schedule is drawn if it ends within `reach`. Returns the key."""
    key = []
    if result.planned and result.planned <= reach:
        panel.rule(x=result.planned, colour=MUTED, dash="dot", name="planned end")
        has_bars = rows.by == "task" and len(rows.labels) <= _MOST_ROWS
        if has_bars:
            _draw_planned(panel, result, rows)
        sign, what = ("━━", "your plan") if has_bars else ("┊", "your plan's end")
        key.append(f'<span style="color:{MUTED}">{sign}</span> {what}')
    if result.instance.deadlines:
        key += _draw_deadlines(panel, result, rows, reach)
    return key


def _draw_planned(panel: Panel, result: Result, rows: Rows) -> None:
    """A thin bar beneath each task's own, as planning tools draw a baseline."""
    clock, planned = Clock.of(result), result.instance.planned
    shown = [(row, name) for row, name in enumerate(rows.labels) if name in planned]
    spans = [panel.scale.span(*planned[name]) for _, name in shown]
    panel.bars(
        [right - left for left, right in spans],
        [row + _BELOW for row, _ in shown],
        MUTED,
        base=[left for left, _ in spans],
        orientation="h",
        width=0.18,
        name="planned",
        customdata=[(name, f"<b>{text(name)}</b> in your plan<br>{clock.span(*planned[name])}") for _, name in shown],
        hovertemplate=HOVER,
    )


def _deadline_hover(result: Result, clock: Clock, name: str) -> str:
    words = f"due {clock.moment(result.instance.deadlines[name], is_end=True)}"
    delay = result.delays[name]
    return f"{words}, missed by {clock.length(delay)}" if delay > 0 else f"{words}, met"


def _draw_deadlines(panel: Panel, result: Result, rows: Rows, reach: float) -> list[str]:
    """Each in the row of its task's last piece. From a missed one, a line runs to that end. Returns the key."""
    clock, deadlines, scale = Clock.of(result), result.instance.deadlines, panel.scale
    row_of = {name: row for row, name in enumerate(rows.labels)} if rows.by == "task" else {}
    row_of |= {piece.task: held[0] for piece, held in zip(result.pieces, rows.of_piece, strict=True) if held}
    places = {name: scale.end(min(max(due, 0), reach)) for name, due in deadlines.items() if name in row_of}
    missed = [name for name in places if result.delays[name] > 0]
    later = [name for name in places if deadlines[name] > reach]
    met = [name for name in places if result.delays[name] <= 0 and deadlines[name] <= reach]
    delays = [
        [(places[name], row_of[name]), (scale.end(deadlines[name] + result.delays[name]), row_of[name])]
        for name in missed
    ]
    panel.line(*strokes(delays), RED, width=2.5, hoverinfo="skip", name="delays")
    key = []
    for names, what, colour, symbol, sign in (
        (met, "deadline", INK, "triangle-down-open", "▽"),
        (later, "later deadline", INK, "triangle-right-open", "▷"),
        (missed, "missed deadline", RED, "triangle-down", f'<span style="color:{RED}">▼</span>'),
    ):
        if not names:
            continue
        key.append(f"{sign} {what}")
        panel.dots(
            [places[name] for name in names],
            [row_of[name] for name in names],
            colour,
            symbol=symbol,
            size=14,
            name=what,
            cliponaxis=False,
            customdata=[(name, f"<b>{text(name)}</b><br>{_deadline_hover(result, clock, name)}") for name in names],
            hovertemplate=HOVER,
        )
    return key
