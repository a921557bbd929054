"""Finds the parameter that a user names."""

from collections.abc import Sequence

from rcsviz.analysis.usage import busiest
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.common import Supply
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number
from rcsviz.model.parameter import PREEMPTIONS, Parameter


def parameter(instance: Instance, text: "str | Parameter") -> Parameter:
    """From a resource's name, 'machines', 'preemptions', 'duration:TASK', 'demand:TASK:RESOURCE' and so on."""
    if isinstance(text, Parameter):
        return text
    candidates = instance.supply_parameters()
    for name in instance.names:
        if name in text:
            candidates += instance.parameters_of(name)
    capacities = [candidate for candidate in candidates if candidate.field == "capacity"]
    for matches in (
        [candidate for candidate in candidates if text == str(candidate)],
        [capacity for capacity in capacities if text == capacity.resource],
        [capacity for capacity in capacities if text.casefold() == capacity.resource.casefold()],
    ):
        if len(matches) == 1:
            return matches[0]
    if text == str(PREEMPTIONS):
        if instance.refusal_of_budgets:
            raise InputError(instance.refusal_of_budgets)
        return PREEMPTIONS
    examples = instance.supply_parameters()[:6]
    if instance.names:
        examples += instance.parameters_of(instance.names[0])[:3]
    raise InputError(
        f"There is no parameter {quoted(text)}. This instance has, for example: {', '.join(map(quoted, examples))}."
    )


def supplies_of(instance: Instance) -> list[Parameter]:
    """All of which more never hurts."""
    supplies = instance.supply_parameters()
    if not instance.refusal_of_budgets:
        supplies.append(PREEMPTIONS)
    return supplies


def present_value(parameter: Parameter, result: Result) -> Number:
    return result.preemptions if parameter == PREEMPTIONS else parameter.get(result.instance)


def scarcest(result: Result, choices: Sequence[Parameter]) -> int:
    """The place among `choices` of the supply that is busiest."""
    used = busiest(result)
    for place, choice in enumerate(choices):
        if used and used[0].name in (choice.resource, choice.field):
            return place
    return 0


def parameter_of(supply: Supply) -> Parameter:
    return Parameter(supply.name) if supply.demands is None else Parameter("capacity", resource=supply.name)
