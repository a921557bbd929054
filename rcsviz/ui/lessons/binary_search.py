"""The binary search on r, from a list schedule's bracket."""

from collections.abc import Sequence
from functools import cache

from rcsviz.examples import sample
from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.base.panel import Panel
from rcsviz.figures.base.style import GREEN, MUTED, RED, aside
from rcsviz.model import Result
from rcsviz.model.numbers import show
from rcsviz.model.trace import Probe
from rcsviz.solvers.paper.improve import Rule
from rcsviz.solvers.solve import solve
from rcsviz.ui.lessons.lesson import HEIGHT, Control, Exhibit, Lesson

_SAMPLES = {"One resource": "bakery", "Two resources": "cluster"}


@cache
def searched(tasks: str, epsilon: float) -> Result:
    return solve(sample(_SAMPLES[tasks]), "paper", epsilon=epsilon, binary_search=True)


def _enough(epsilon: float) -> float:
    """The λ that Improve is sure to reach, with an exact oracle, if a schedule of length r exists."""
    return 1 / Rule(epsilon=epsilon).slack


def situation() -> Canvas:
    probes = searched(**LESSON.usual).probes
    canvas = _picture(probes[:1], len(probes), _enough(LESSON.usual["epsilon"]))
    canvas.panels[0].rule(x=probes[1].trial, colour=MUTED, dash="dot")
    canvas.panels[0].note("try 2: λ = ?", probes[1].trial, 0.08, inside="y", xanchor="left")
    return canvas


def build(tasks: str, epsilon: float) -> Exhibit:
    result = searched(tasks, epsilon)
    assert result.guarantee is not None
    first, second, *_ = result.probes
    best = solve(result.instance).objective
    canvas = _picture(result.probes, len(result.probes), _enough(epsilon))
    reach = 2 * first.high
    canvas.panels[0].line([0, reach], [0, reach * first.lam / first.trial], MUTED, width=1, hoverinfo="skip")
    facts = {
        "low": first.low,
        "high": first.high,
        "first": first.trial,
        "first_reach": first.lam,
        "second": second.trial,
        "second_reach": second.lam,
        "epsilon": epsilon,
        "enough": _enough(epsilon),
        "tries": len(result.probes),
        "raw": result.raw_objective,
        "best": best,
        "promise": result.guarantee * best,
    }
    return Exhibit(result.instance, canvas, facts)


def _picture(probes: Sequence[Probe], rows: int, enough: float) -> Canvas:
    canvas = Canvas(HEIGHT, showlegend=True)
    canvas.layout["legend"].update(x=0.01, xanchor="left", y=0.99, orientation="v")
    reached = canvas.panel(y=(0.42, 1), title="Least coverage λ" + aside("that Improve reaches in the time r"))
    brackets = canvas.panel(y=(0, 0.32), title="Where r is still sought" + aside("each try cuts the range"))
    _draw_tries(reached, probes, [probe.lam for probe in probes], enough, showlegend=True)
    for number, probe in enumerate(probes, 1):
        reached.note(str(number), probe.trial, probe.lam, yshift=-16, xshift=6)
        brackets.line([probe.low, probe.high], [number - 1] * 2, MUTED, width=7, opacity=0.55, hoverinfo="x")
    _draw_tries(brackets, probes, range(len(probes)), enough, showlegend=False)
    reached.rule(y=enough, colour=GREEN)
    reached.y.update(range=[0, 1.4], tickformat=".0%", tickvals=[0, 0.5, 1])
    reached.x.update(matches=f"x{brackets.number}", showticklabels=False)
    brackets.rows([f"try {row + 1}" for row in range(rows)])
    brackets.x.update(range=[0, 1.04 * probes[0].high], title={"text": "trial length r"})
    return canvas


def _draw_tries(
    panel: Panel, probes: Sequence[Probe], heights: Sequence[float], enough: float, *, showlegend: bool
) -> None:
    kinds = (
        (True, f"λ ≥ {enough:.1%} (dashed): try a shorter r", GREEN, "circle"),
        (False, f"λ < {enough:.1%}: r is too short", RED, "x"),
    )
    for accepted, label, colour, symbol in kinds:
        places = [place for place, probe in enumerate(probes) if probe.accepted == accepted]
        panel.dots(
            [probes[place].trial for place in places],
            [heights[place] for place in places],
            colour,
            symbol=symbol,
            name=label,
            showlegend=showlegend,
            text=[f"r = {show(probes[place].trial, 4)}, λ = {probes[place].lam:.1%}" for place in places],
            hoverinfo="text",
        )


LESSON = Lesson(
    situation,
    build,
    [
        Control("tasks", "Tasks", list(_SAMPLES), "One resource"),
        Control("epsilon", "Tolerance ε", (0.5, 0.3, 0.2, 0.1, 0.05), 0.1),
    ],
)
