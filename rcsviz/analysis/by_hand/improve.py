"""The solver goes on from a draft's configurations, and what that changes is listed."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from rcsviz.analysis.by_hand.drafts import draft_of, pieces_of
from rcsviz.analysis.by_hand.mixes import members_of, mix_of
from rcsviz.analysis.by_hand.numbers import amount_with_unit
from rcsviz.analysis.by_hand.verdict import Checked, checked
from rcsviz.compiled.stop import Stop
from rcsviz.formats.saved.draft import ColouringDraft, Draft
from rcsviz.model import Instance, Result
from rcsviz.model.numbers import plural
from rcsviz.model.tolerances import OPTIMALITY_TOLERANCE
from rcsviz.solvers.settings import Settings
from rcsviz.solvers.solve import run


class Change(NamedTuple):
    """A configuration's length in the visitor's draft and in the solver's."""

    members: list[str]
    before: float
    after: float

    @property
    def fate(self) -> str:
        if not self.before:
            return "new"
        if not self.after:
            return "dropped"
        if math.isclose(self.before, self.after, rel_tol=OPTIMALITY_TOLERANCE):
            return "kept"
        return "kept, more of it" if self.after > self.before else "kept, less of it"


@dataclass(frozen=True)
class Improvement:
    draft: Draft
    """The visitor's, if the solver found nothing better."""
    sentence: str
    changes: tuple[Change, ...] = ()


def improved(instance: Instance, draft: Draft, settings: Settings, stop: Stop | None = None) -> Improvement:
    """The draft need not be finished or valid: the solver takes those parts of its configurations that can run."""
    check = checked(instance, draft)
    yours = tuple(pieces_of(instance, draft))
    start = Result(
        instance=instance, method="given", status="approximate", objective=check.value, lower_bound=0.0, pieces=yours
    )
    result = run(instance, replace(settings, stays_close=False), start=start, stop=stop)
    if check.is_valid and check.reaches(result.objective):
        why = "it is optimal" if result.is_proved_optimal else f"the solver found nothing {instance.terms.better}"
        return Improvement(draft, f"Yours stays as it is: {why}.")
    before, after = mix_of(instance, yours), mix_of(instance, result.pieces)
    changes = tuple(
        Change(members_of(instance, members), before.get(members, 0.0), after.get(members, 0.0))
        for members in before | after
    )
    better = draft_of(instance, result.pieces)
    if isinstance(draft, ColouringDraft) and isinstance(better, ColouringDraft):
        better = _in_the_same_colours(draft, better)
    return Improvement(better, _sentence(check, result, changes), changes)


def _in_the_same_colours(yours: ColouringDraft, better: ColouringDraft) -> ColouringDraft:
    """A class that is kept keeps its place on the palette, and so its hue."""
    others = list(better.colours)
    kept = {}
    for place, colour in enumerate(yours.colours[: len(others)]):
        if same := next((other for other in others if other.members == sorted(colour.members)), None):
            others.remove(same)
            kept[place] = same
    colours = [kept.get(place) or others.pop(0) for place in range(len(better.colours))]
    return better.model_copy(update={"colours": colours})


def _sentence(check: Checked, result: Result, changes: tuple[Change, ...]) -> str:
    instance = check.instance
    reached = amount_with_unit(instance, result.objective)
    if check.is_valid:
        outcome = f"The solver took yours from {amount_with_unit(instance, check.value)} to {reached}."
    else:
        outcome = f"The solver {'mended' if check.faults else 'finished'} yours, and reached {reached}."
    yours = [change for change in changes if change.before]
    kept = sum(bool(change.after) for change in yours)
    nouns = ("set of tasks", "sets of tasks") if instance.is_timed else ("colour class", "colour classes")
    return f"{outcome} It kept {kept} of your {plural(len(yours), *nouns)}, and added {len(changes) - len(yours)}."
