"""What the checker says of a draft, and how that compares with the best."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from rcsviz.analysis.by_hand.drafts import most_folds, pieces_of
from rcsviz.analysis.by_hand.numbers import amount_with_unit
from rcsviz.analysis.chromatic import least_possible
from rcsviz.formats.saved.draft import ColouringDraft, Draft
from rcsviz.model import Instance, Result
from rcsviz.model.checker import RULES, Attempt, Leeway, Violation, violations
from rcsviz.model.checker.rules import work_is_done
from rcsviz.model.numbers import plural
from rcsviz.model.tolerances import OPTIMALITY_TOLERANCE, SAME

Tone = Literal["open", "broken", "valid", "optimal"]


@dataclass(frozen=True)
class Checked:
    instance: Instance
    draft: Draft
    value: float
    span: float
    preemptions: int
    unfinished: tuple[Violation, ...]
    faults: tuple[Violation, ...]
    """Of all other rules."""

    @property
    def is_valid(self) -> bool:
        return not self.unfinished and not self.faults

    def reaches(self, value: float) -> bool:
        """Late releases, such as Unix times, do not widen the tolerance."""
        return self.value - value <= OPTIMALITY_TOLERANCE * self.span


class Verdict(NamedTuple):
    tone: Tone
    sentence: str


def checked(instance: Instance, draft: Draft) -> Checked:
    attempt = Attempt(instance, pieces_of(instance, draft), Leeway(by_hand=True))
    return Checked(
        instance,
        draft,
        attempt.value,
        attempt.span,
        preemptions=sum(len(attempt.pauses_of(name)) for name in attempt.gaps),
        unfinished=tuple(violations(attempt, [work_is_done])),
        faults=tuple(sorted(violations(attempt, [rule for rule in RULES if rule is not work_is_done]))),
    )


def verdict(check: Checked, bound: float = 0.0, best: Result | None = None, *, names_best: bool = False) -> Verdict:
    """`bound` is proved. Without it and `best`, nothing is compared. The best's value is told only if `names_best`."""
    if check.faults:
        return Verdict("broken", check.faults[0].sentence)
    if check.unfinished:
        return Verdict("open", check.unfinished[0].sentence)
    terms = check.instance.terms
    yours = _yours(check)
    if check.reaches(max(bound, best.proved_bound if best else 0.0)):
        return Verdict("optimal", f"Optimal! {yours} It is proved that no {terms.answer} is {terms.better}.")
    if best is None:
        return Verdict("valid", f"Valid. {yours}")
    return Verdict("valid", f"Valid. {yours} {_comparison(check, bound, best, names_best)}")


def _yours(check: Checked) -> str:
    instance, draft = check.instance, check.draft
    value = amount_with_unit(instance, check.value)
    if isinstance(draft, ColouringDraft):
        colours = plural(sum(bool(colour.members) for colour in draft.colours), "colour")
        return f"Yours has {colours}, of total weight {value}."
    ending = "is delivered by" if instance.has_deliveries else "takes"
    return f"Yours {ending} {value}, with {plural(check.preemptions, 'preemption')}."


def _comparison(check: Checked, bound: float, best: Result, names_best: bool) -> str:
    instance, draft = check.instance, check.draft
    better = instance.terms.better
    if check.value * SAME < best.objective:
        return f"That is {better} than what the solver found in its time."
    if check.reaches(best.objective):
        return f"The solver found nothing {better}."
    is_ordinary = isinstance(draft, ColouringDraft) and draft.mode == "ordinary"
    if is_ordinary and check.reaches(least_possible(best, bound)):
        advice = "choose parts of colours in the row below" if most_folds(instance) > 1 else "weigh the colours"
        return f"With one colour to a vertex no less will do. To get lower, {advice}."
    if not names_best:
        return f"A {better} one exists."
    rival = "the best" if best.is_proved_optimal else "the solver's"
    excess = check.value / best.objective - 1
    return f"That is {100 * excess:.3g}% above {rival}, {amount_with_unit(instance, best.objective)}."
