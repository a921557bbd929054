"""A relation as a column of the task table, in which each cell lists other tasks: 'Order; Pour+3'."""

from collections.abc import Mapping
from decimal import Decimal, InvalidOperation
from typing import Any

from rcsviz.formats.tables.references import Reference, UnknownReferenceError, listed, references
from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, time_span
from rcsviz.model.relations import Pair, Pairs, Relation

_DELETED = "\0"  # before the name of a deleted task; no other name can hold it


class RelationCells:
    def __init__(self, instance: Instance, relation: Relation) -> None:
        self._relation = relation
        self._names = instance.names
        self._pairs = relation.pairs(instance)
        entries: dict[str, list[str]] = {name: [] for name in instance.names}
        for (first, second), lag in self._pairs.items():
            entries[second].append(f"{first}+{Decimal(repr(lag)):f}" if lag else first)
        self.texts = [listed(entries[name]) for name in instance.names]

    def edited(self, names: Mapping[Any, str], texts: Mapping[Any, str]) -> Pairs:
        """The pairs after an edit, from each row's name and cell by its label. They follow a renamed task."""
        renamed = {old: names.get(label, _DELETED + old) for label, old in enumerate(self._names)}
        meanings = renamed | {name: name for name in names.values()}
        typed: dict[str, dict[str, Number]] = {}
        for place, (label, text) in enumerate(texts.items(), 1):
            is_unchanged = label < len(self.texts) and text == self.texts[label]
            if is_unchanged or label not in names:  # an empty row is no task
                continue
            try:
                typed[names[label]] = self._parsed(text, meanings)
            except InputError as error:
                raise InputError(f"Row {place}: {error}") from None
        pairs: dict[Pair, Number] = {}
        for (old_first, old_second), lag in self._pairs.items():
            first, second = renamed[old_first], renamed[old_second]
            if second not in typed or first in typed[second]:
                pairs[first, second] = lag
        for second, lags in typed.items():
            for first, lag in lags.items():
                pairs[first, second] = lag
        return self._relation.without(pairs, {name for name in renamed.values() if name.startswith(_DELETED)})

    def _parsed(self, text: str, meanings: Mapping[str, str]) -> dict[str, Number]:
        try:
            found = list(references(text.strip(), meanings.__contains__))
        except UnknownReferenceError as error:
            raise InputError(f"no task is called {quoted(error.args[0])}.") from None
        return {meanings[reference.label]: self._lag_of(reference) for reference in found}

    def _lag_of(self, reference: Reference) -> Number:
        if reference.is_plain and not reference.lag:
            return 0
        if not self._relation.is_ordered:
            raise InputError(f"list names only under {quoted(self._relation.verb)}.")
        if not reference.is_plain:
            raise InputError(f"a task can wait only for the end of {quoted(reference.label)}.")
        try:
            lag = Decimal(reference.lag)
        except InvalidOperation:
            raise InputError(f"write the lag as a plain number, such as {quoted(reference.label + '+3')}.") from None
        return time_span(lag, f"the lag after {quoted(reference.label)}")
