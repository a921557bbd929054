"""What a visitor has tweaked, and the variant of the instance that it adds up to."""

from collections.abc import Callable
from dataclasses import astuple, dataclass, field, replace
from functools import partial
from typing import Any, Self

from rcsviz.model import InputError, Instance
from rcsviz.model.coloring import EDGES
from rcsviz.model.numbers import Number, amount, show
from rcsviz.model.parallel import TOPOLOGIES
from rcsviz.model.parameter import Parameter
from rcsviz.model.relations import Link, Pair, Relation

_Step = Callable[[Instance], Instance]


@dataclass
class Changes:
    values: dict[Parameter, Number] = field(default_factory=dict)
    dropped: list[str] = field(default_factory=list)
    toggled: dict[Relation, list[Pair]] = field(default_factory=dict)  # added, or taken away if they are there
    topology: str | None = None

    def __bool__(self) -> bool:
        return bool(self.values or self.dropped or any(self.toggled.values()) or self.topology)

    def record(self, parameter: Parameter, value: Number, base: Instance) -> None:
        if value == parameter.get(base):
            self.values.pop(parameter, None)
        else:
            self.values[parameter] = value

    def toggle(self, relation: Relation, pair: Pair) -> None:
        links = relation.toggled((Link(*earlier) for earlier in self.toggled.get(relation, [])), [pair])
        self.toggled[relation] = [link.pair for link in links]

    def partners(self, base: Instance, relation: Relation, name: str) -> list[str]:
        """As `Relation.partners` would answer for the variant."""
        partners = relation.partners(base, name)
        for first, second in self.toggled.get(relation, []):
            if second == name:
                other = first
            elif first == name and not relation.is_ordered:
                other = second
            else:
                continue
            if other in partners:
                partners.remove(other)
            else:
                partners.append(other)
        return partners

    def description(self, base: Instance) -> str:
        phrases = [
            f"{parameter.label} {show(parameter.get(base))} → {show(value)}"
            for parameter, value in self._values_that_count().items()
        ]
        if self.topology:
            phrases.append(f"a {self.topology} network")
        for relation, pairs in self.toggled.items():
            phrases += [_toggle_phrase(base, relation, pair) for pair in pairs]
        phrases += [f"without {name}" for name in self.dropped]
        return "; ".join(phrases)

    def applied(self, base: Instance) -> Instance:
        variant = base
        for relation, pairs in self.toggled.items():
            if pairs:
                variant = variant.with_toggled(relation, pairs)
        if self.dropped:
            variant = variant.without(set(self.dropped))
        steps: list[_Step] = [
            partial(parameter.set, value=value) for parameter, value in self._values_that_count().items()
        ]
        if self.topology:
            steps.append(partial(replace, topology=self.topology))
        return _in_any_order(steps, variant)

    def _values_that_count(self) -> dict[Parameter, Number]:
        return {parameter: value for parameter, value in self.values.items() if parameter.task not in self.dropped}

    def document(self) -> dict[str, Any]:
        return {
            "values": [[*astuple(parameter), value] for parameter, value in self.values.items()],
            "dropped": list(self.dropped),
            "toggled": {relation.field: list(pairs) for relation, pairs in self.toggled.items()},
            "topology": self.topology,
        }

    @classmethod
    def from_document(cls, document: dict[str, Any], base: Instance) -> Self:
        """It may leave no schedule, but it speaks only of what the instance has."""
        try:
            changes = cls(dropped=list(document["dropped"]), topology=document["topology"])
            for *address, value in document["values"]:
                changes.values[Parameter(*address)] = amount(value, "A changed value")
            relations = {relation.field: relation for relation in (base.relations if base.is_timed else [EDGES])}
            for name, pairs in dict(document["toggled"]).items():
                for first, second in pairs:
                    changes.toggle(relations[name], (first, second))
            fits = changes._fits(base)
        except (LookupError, TypeError, ValueError):
            fits = False
        if not fits:
            raise InputError("The tweak does not belong to this instance.")
        return changes

    def _fits(self, base: Instance) -> bool:
        tasks = {parameter.task for parameter in self.values if parameter.task}
        paired = {name for pairs in self.toggled.values() for pair in pairs for name in pair}
        if not {*tasks, *paired, *self.dropped} <= set(base.names):
            return False
        if self.topology is not None and not (base.has_widths and self.topology in TOPOLOGIES):
            return False
        of_tasks = (parameter for name in tasks for parameter in base.parameters_of(name))
        return self.values.keys() <= {*base.supply_parameters(), *of_tasks}


def _toggle_phrase(base: Instance, relation: Relation, pair: Pair) -> str:
    first, second = pair
    if relation is EDGES:  # a graph may have too many edges to look through on every run
        return f"edge {first}–{second} toggled"
    verb = relation.negated_verb if first in relation.partners(base, second) else relation.verb
    return f"{second} {verb} {first}"


def _in_any_order(steps: list[_Step], instance: Instance) -> Instance:
    """One change may be possible only after another: a lower capacity after a lower demand."""
    while steps:
        refusals: dict[_Step, InputError] = {}
        for step in steps:
            try:
                instance = step(instance)
            except InputError as error:
                refusals[step] = error
        if len(refusals) == len(steps):
            raise refusals[steps[0]]
        steps = list(refusals)
    return instance
