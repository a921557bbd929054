"""Finds the parameter that a user names."""

from collections.abc import Sequence

from rcsviz.analysis.usage import busiest
from rcsviz.model import InputError, Instance, Result
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number
from rcsviz.model.parameter import PREEMPTIONS, Parameter


def parameter(instance: Instance, text: "str | Parameter") -> Parameter:
    """From a resource's name, 'machines', 'preemptions', 'duration:TASK', 'demand:TASK:RESOURCE' and so on."""
    if isinstance(text, Parameter):
        return text
    known = instance.supply_parameters() + [
        p for name in instance.names if name in text for p in instance.parameters_of(name)
    ]
    for matches in (
        [p for p in known if text == str(p)],
        [p for p in known if p.field == "capacity" and text == p.resource],
        [p for p in known if p.field == "capacity" and text.casefold() == p.resource.casefold()],
    ):
        if len(matches) == 1:
            return matches[0]
    if text == str(PREEMPTIONS):
        if instance.refusal_of_budgets:
            raise InputError(instance.refusal_of_budgets)
        return PREEMPTIONS
    examples = instance.supply_parameters()[:6] + (
        instance.parameters_of(instance.names[0])[:3] if instance.names else []
    )
    raise InputError(
        f"There is no parameter {quoted(text)}. This instance has, for example: {', '.join(map(quoted, examples))}."
    )


def supplies_of(instance: Instance) -> list[Parameter]:
    """All of which more never hurts."""
    return instance.supply_parameters() + ([] if instance.refusal_of_budgets else [PREEMPTIONS])


def present_value(parameter: Parameter, result: Result) -> Number:
    return result.preemptions if parameter == PREEMPTIONS else parameter.get(result.instance)


def scarcest(result: Result, choices: Sequence[Parameter]) -> int:
    """The place among `choices` of the supply that is busiest."""
    used = busiest(result)
    return next((k for k, own in enumerate(choices) if used and used[0].name in (own.resource, own.field)), 0)
