"""The rules by name."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted
from rcsviz.model.link_graph import named
from rcsviz.rules import colouring, dispatching, guarantees, wrap_around
from rcsviz.rules.decisions import Play
from rcsviz.rules.guarantees import Guarantee
from rcsviz.rules.jobs import Jobs


class Form(NamedTuple):
    """A rule for tasks, or for graphs."""

    does: str
    play: Callable[[Jobs, Sequence[int]], Play]
    guarantee: Callable[[Jobs], Guarantee | None]
    refusal: Callable[[Jobs], str | None] = lambda jobs: None


@dataclass(frozen=True)
class Rule:
    name: str
    title: str
    for_tasks: Form | None = None
    for_graphs: Form | None = None
    sorts: bool = True
    """Whether it has an order of its own, so that the list only breaks ties."""

    def form_for(self, instance: Instance) -> Form | None:
        return self.for_tasks if instance.is_timed else self.for_graphs

    def does(self, instance: Instance) -> str:
        form = self.form_for(instance) or self.for_tasks or self.for_graphs
        assert form is not None
        if self.for_tasks and any(len(times) > 1 for times in instance.run_times):
            return f"{form.does} First, each task gets one width, so as to balance the longest time and the area."
        return form.does

    def refusal(self, instance: Instance) -> str | None:
        """Why it does not apply, if so."""
        if instance.overlaps and self.for_tasks:
            return (
                f"It knows only links from a finish to a start without a lead, unlike {named(instance.overlaps[:1])}."
            )
        if form := self.form_for(instance):
            return form.refusal(Jobs(instance))
        if instance.is_timed:
            return "It colours graphs, and this instance has tasks."
        return "It schedules tasks, and this instance is a graph."

    def guarantee(self, instance: Instance) -> Guarantee | None:
        """The strongest of the textbook's that holds for this instance."""
        form = self.form_for(instance)
        if form is None or self.refusal(instance):
            return None
        return form.guarantee(Jobs(instance))


_ALL = (
    Rule(
        "list",
        "List order",
        Form(
            "Whenever there is room, start the first task in the list that is ready and fits.",
            dispatching.by_list,
            guarantees.of_any_list,
        ),
        Form(
            "Give each vertex in the list the lowest colour that no neighbour has.",
            colouring.greedy,
            guarantees.of_greedy_colouring,
        ),
        sorts=False,
    ),
    Rule(
        "longest-first",
        "Longest first",
        Form(
            "Whenever there is room, start the longest task that is ready and fits.",
            dispatching.by_duration,
            guarantees.of_longest_first,
        ),
        Form(
            "Colour the heaviest vertex first, and among equals the one with the most neighbours.",
            colouring.largest_first,
            guarantees.of_greedy_colouring,
        ),
    ),
    Rule(
        "critical-path",
        "Critical path",
        Form(
            "Whenever there is room, start the task with the longest path to the end that is ready and fits.",
            dispatching.by_path,
            guarantees.of_critical_path,
        ),
    ),
    Rule(
        "wrap-around",
        "Wrap-around",
        Form(
            "Fill machine after machine up to the lower bound, and cut the task that does not fit.",
            wrap_around.wrap_around,
            guarantees.of_wrap_around,
            wrap_around.refusal,
        ),
        sorts=False,
    ),
    Rule(
        "largest-delivery",
        "Largest delivery",
        Form(
            "Always run the ready tasks that have the longest way to go after they end, and interrupt others for them.",
            dispatching.by_delivery,
            guarantees.of_largest_delivery,
        ),
    ),
    Rule(
        "dsatur",
        "DSATUR",
        for_graphs=Form(
            "Colour next the vertex that sees the most colours among its neighbours.",
            colouring.dsatur,
            guarantees.of_dsatur,
        ),
    ),
)
RULES = {rule.name: rule for rule in _ALL}


def rule_named(name: object) -> Rule:
    if not isinstance(name, str) or name not in RULES:
        raise InputError(f"The rule must be one of {', '.join(RULES)}, not {quoted(name)}.")
    return RULES[name]


def applicable(instance: Instance) -> list[Rule]:
    return [rule for rule in RULES.values() if rule.refusal(instance) is None]


def play(instance: Instance, name: str, order: Iterable[str] = ()) -> Play:
    """The list starts with the names in `order`, and goes on as in the instance. A rule that sorts it keeps ties so."""
    rule = rule_named(name)
    form = rule.form_for(instance)
    refusal = rule.refusal(instance)
    if refusal or form is None:
        others = ", ".join(other.name for other in applicable(instance))
        advice = f"These do: {others}." if others else "Use the exact method."
        raise InputError(f"The rule {quoted(name)} does not apply. {refusal} {advice}")
    jobs = Jobs(instance)
    return form.play(jobs, _whole_list(jobs, order))


def _whole_list(jobs: Jobs, order: Iterable[str]) -> list[int]:
    listed: dict[int, None] = {}
    for name in order:
        if name not in jobs.number:
            raise InputError(
                f"The order names {quoted(name)}, but the instance has no such {jobs.instance.terms.item}."
            )
        if jobs.number[name] in listed:
            raise InputError(f"The order names {quoted(name)} twice.")
        listed[jobs.number[name]] = None
    return list(listed | dict.fromkeys(range(len(jobs.names))))
