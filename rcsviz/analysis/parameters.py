"""Finds the parameter that a user names."""

from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted
from rcsviz.model.parameter import Parameter


def parameter(instance: Instance, text: "str | Parameter") -> Parameter:
    """From a resource's name, 'machines', 'processors', 'duration:TASK', 'demand:TASK:RESOURCE' and so on."""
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
    examples = instance.supply_parameters()[:6] + (
        instance.parameters_of(instance.names[0])[:3] if instance.names else []
    )
    raise InputError(
        f"There is no parameter {quoted(text)}. This instance has, for example: {', '.join(map(quoted, examples))}."
    )
