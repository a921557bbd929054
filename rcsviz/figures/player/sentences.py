"""What a frame shows, in a sentence and in formulas. All of it is built from the frame's own numbers."""

import numpy as np

from rcsviz.analysis import summary
from rcsviz.model import Instance, Result
from rcsviz.model.numbers import plural, show
from rcsviz.model.recording import Choice, Frame, Priced, Source
from rcsviz.model.tolerances import ROUNDING, SAME

_MOST_NAMED = 4
_LONGEST_NAME = 24
_CHOOSERS = {
    Source.ORACLE: "The oracle picks {}",
    Source.SCOUT: "The quick greedy oracle picks {}",
    Source.KNOWN: "Improve reuses an earlier set, {}",
    Source.VISITOR: "You pick {}",
}


def sentence(instance: Instance, method: str, frame: Frame) -> str:
    if method != "paper":
        return _round_sentence(instance, frame)
    if frame.priced is None:
        return _curves_sentence(frame)
    return f"{_worst_served(instance, frame.priced)} {_choosing(instance, frame)} {_verdict(frame)}"


def formulas(instance: Instance, method: str, frame: Frame) -> list[str]:
    row = frame.row
    if method != "paper" or frame.priced is None:
        return []
    found = [
        f"M = {plural(frame.priced.task_count, instance.terms.item, instance.terms.items)}, "
        f"trial length r = {show(frame.trial, 4)}",
        "price p = (t/M) · θ/(f − θ)",
    ]
    if np.isfinite(row.v):
        offered, current = show(frame.offered, 4), show(frame.current, 4)
        found.append(f"error v = ({offered} − {current})/({offered} + {current}) = {show(row.v, 3)}")
    return [
        *found,
        f"threshold t = {show(row.t, 3)}",
        f"potential φ = {_signed(row.potential)}",
    ]


def answer_sentence(result: Result) -> str:
    """For the paper's method, the way from Improve's own value to the answer."""
    if result.raw_objective is None:
        return summary.sentence(result)
    raw, value = show(result.raw_objective, 5), show(result.objective, 5)
    answer = result.instance.terms.answer
    bound = f"No {answer} gets below {show(result.lower_bound, 5)}."
    if result.trace and result.lower_bound > result.trace[-1].lower_bound * SAME:
        bound = f"A separate argument, not Improve's prices, raises the lower bound to {show(result.lower_bound, 5)}."
    if not summary.is_bound_proved(result):
        bound = f"The stated lower bound is {show(result.lower_bound, 5)}."
    if not result.instance.mix_is_schedule:
        return (
            f"Improve's own mix ends at {raw}, but its sets may have no valid order. "
            f"A search that keeps the order finds the answer, {value}. {bound}"
        )
    if result.guarantee is None:
        return (
            f"The run was stopped with Improve's own mix at {raw}. The answer, {value}, is the better of what could "
            f"still be made of that mix and a list {answer}. {bound}"
        )
    if result.raw_objective <= result.objective * SAME:
        return (
            f"Improve's own mix ends at {raw}, and new lengths for its sets gain nothing. That is the answer. {bound}"
        )
    return (
        f"Improve's own mix ends at {raw}. The reduction then lets a linear program choose the best lengths for the "
        f"sets that Improve found, and drops the rest. That gives the answer, {value}. {bound}"
    )


def _curves_sentence(frame: Frame) -> str:
    row = frame.row
    relation = "above" if row.v > row.t else "not above"
    return (
        f"The potential is {_signed(row.potential)}, and the error v = {show(row.v, 3)} is {relation} the "
        f"threshold t = {show(row.t, 3)}."
    )


def _bracket(instance: Instance, frame: Frame) -> str:
    lower, upper = frame.row.lower_bound, frame.row.upper_bound
    if upper <= lower * SAME:
        return f"The value and the bound meet at {show(upper)}."
    if not np.isfinite(upper):
        return f"No {instance.terms.answer} gets below {show(lower)}."
    return f"The optimum lies between {show(lower)} and {show(upper)}."


def _worst_served(instance: Instance, priced: Priced) -> str:
    assert priced.coverage is not None
    least = priced.coverage.min()
    worst = priced.tasks[priced.coverage <= least * (1 + ROUNDING)]
    who = _names(instance, worst) if len(worst) <= 2 else f"several {instance.terms.items}"
    return f"The least coverage, {100 * least:.1f}%, gives {who} the highest price, {show(priced.prices.max(), 3)}."


def _choosing(instance: Instance, frame: Frame) -> str:
    choice, current = frame.choice, show(frame.current, 3)
    if choice is None:
        return f"The present mix pays {current}."
    picks = _CHOOSERS[frame.source].format(_chosen(instance, choice))
    if choice.stretch:
        return (
            f"{picks} from {show(choice.stretch[0], 3)} to {show(choice.stretch[1], 3)}. With a set for each other "
            f"stretch of time, that pays {show(frame.offered, 3)} against the present mix's {current}."
        )
    return f"{picks}: it pays {show(frame.offered, 3)}, against {current} for the present mix."


def _verdict(frame: Frame) -> str:
    row = frame.row
    if not np.isfinite(row.v):
        return ""
    v, t = _told_apart(row.v, row.t)
    if row.v > row.t:
        step = f"As v = {v} is above t = {t}, that set takes over τ = {show(100 * row.tau, 2)}% of the mix"
        if frame.outline and frame.outline.value > frame.trial / min(row.lam, 1) * SAME:
            return f"{step}, which for now gets longer."
        return f"{step}."
    if frame.source is Source.VISITOR:
        return f"As v = {v} is not above t = {t}, Improve would take no step, and end here."
    return f"As v = {v} is not above t = {t}, no step is taken, and phase {row.phase + 1} ends."


def _signed(value: float) -> str:
    return show(value, 5).replace("-", "−", 1) if value < 0 else show(value, 5)


def _told_apart(first: float, second: float) -> tuple[str, str]:
    """With as few digits as show that they differ."""
    for digits in range(3, 10):
        if show(first, digits) != show(second, digits):
            break
    return show(first, digits), show(second, digits)


def _standing(frame: Frame) -> str:
    if not frame.strategy:
        return ""
    told = f"The strategy “{frame.strategy}” has got this far."
    if frame.priced is None:
        return told
    return f"{told} The prices are those that have given the best bound."


def _round_sentence(instance: Instance, frame: Frame) -> str:
    bracket = _bracket(instance, frame)
    if frame.source is Source.STRATEGY:
        return f"{_standing(frame)} {bracket}".strip()
    assert frame.priced is not None
    assert frame.outline is not None
    items = instance.terms.items
    covered = f"the {items}"
    if frame.priced.task_count < sum(map(bool, instance.run_times)):
        covered = f"a smaller problem of {plural(frame.priced.task_count, instance.terms.item, items)}"
    solved = f"At best, the sets so far cover {covered} in {show(frame.outline.value)}."
    if instance.has_dates:
        solved += " That linear program also gives the prices."
    else:
        solved += " The prices share that out, so that each set in use pays 1."
    if frame.choice is None:
        return f"{solved} No set is added. {bracket}"
    pay, cost = _told_apart(frame.choice.pay, frame.current)
    added = f"Together, {_chosen(instance, frame.choice)} would pay {pay}, more than {cost}"
    return f"{solved} {added}, so that set is added. {bracket}"


def _chosen(instance: Instance, choice: Choice) -> str:
    if not len(choice.tasks):
        return "nothing"
    has_repeats = len(set(choice.tasks.tolist())) < len(choice.tasks)  # a row may stand for several like tasks
    if len(choice.tasks) > _MOST_NAMED or has_repeats:
        return plural(len(choice.tasks), instance.terms.item, instance.terms.items)
    return _names(instance, choice.tasks)


def _names(instance: Instance, tasks: np.ndarray) -> str:
    names = [_short(instance.names[task]) for task in tasks.tolist()]
    listed = names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"
    if instance.is_timed:
        return listed
    return f"{'vertex' if len(names) == 1 else 'vertices'} {listed}"  # they are often named by numbers


def _short(name: str) -> str:
    if len(name) <= _LONGEST_NAME:
        return name
    return f"{name[: _LONGEST_NAME - 9]}…{name[-8:]}"
