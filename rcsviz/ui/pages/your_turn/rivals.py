"""What a draft is measured against: the classical rules, a bound, and the solver."""

from dataclasses import dataclass

from rcsviz.analysis.by_hand.bounds import Bound, plain_bound
from rcsviz.analysis.by_hand.numbers import amount_text
from rcsviz.model import Instance, Result
from rcsviz.rules import RULES, Play, applicable, play
from rcsviz.solvers.solve import run
from rcsviz.ui.board import Score
from rcsviz.ui.jobs import Job, meanwhile
from rcsviz.ui.session import Session, quick_settings

_PATIENCE = 0.5  # seconds that the board waits for the solver, whose times set its grid


@dataclass(frozen=True)
class Rivals:
    instance: Instance
    plays: dict[str, Play]  # by rule, but for those that only repeat an earlier one here
    bound: Bound
    best: Result | None
    failure: str | None
    """Why there will be no best."""

    @property
    def likely_value(self) -> float:
        """Of a first try. It gives the best away no more than the score line does."""
        return max([self.bound.value, *(each.objective for each in self.plays.values())])

    def scores(self, bound: float, *, shows_best: bool) -> list[Score]:
        instance = self.instance
        scores = []
        for name, each in self.plays.items():
            rule = RULES[name]
            about = f"A classical rule. {rule.does(instance)}"
            scores.append(Score("rule", rule.title, about, amount_text(instance, each.objective)))
        about = f"No {instance.terms.answer} gets below this, and perhaps none reaches it. The hints say why."
        is_plain = bound <= self.bound.value
        label = "Simple lower bound" if is_plain else "Solver's lower bound"
        return [*scores, Score("bound", label, about, amount_text(instance, bound), bound), self._best(shows_best)]

    def _best(self, is_shown: bool) -> Score:
        if self.best is None:
            return Score("best", "Solver", self.failure or "It is still at work.", "–" if self.failure else "…")
        text = amount_text(self.instance, self.best.objective) if is_shown else None
        if self.best.is_proved_optimal:
            return Score("best", "Best", "The optimum, with a proof.", text)
        return Score("best", "Solver", "What the solver found. It has no proof that nothing is better.", text)


def rivals_of(state: Session) -> Rivals:
    instance = state.instance

    def without_the_solver() -> tuple[dict[str, Play], Bound]:
        plays: dict[str, Play] = {}
        for rule in applicable(instance):
            played = play(instance, rule.name)
            if all(played.pieces != earlier.pieces for earlier in plays.values()):
                plays[rule.name] = played
        return plays, plain_bound(instance)

    plays, bound = state.remembered("rivals", None, without_the_solver)
    return Rivals(instance, plays, bound, *best_of(state))


def best_of(state: Session) -> tuple[Result | None, str | None]:
    """The solver's result, or why it has none. While it works there is neither, and the page runs again after it."""
    instance, known = state.instance, state.current_result
    if known and known.is_proved_optimal and known.max_preemptions is None:
        return known, None
    settings = quick_settings()

    def work(job: Job[Result]) -> Result:
        return run(instance, settings, stop=job.stop)

    is_new = "best" not in state.jobs
    job = state.ask("best", None, work)
    if is_new:
        job.wait(_PATIENCE)
    return meanwhile(job), job.error
