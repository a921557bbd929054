"""A relation as a column of the task table, in which each cell lists other tasks: 'Order; Pour+3; Dig SS'."""

from collections.abc import Mapping
from typing import Any

from rcsviz.formats.tables.references import Reference, UnknownReferenceError, listed, references
from rcsviz.model import InputError, Instance
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, finite
from rcsviz.model.relations import Link, Relation

_DELETED = "\0"  # before the name of a deleted task; no other name can hold it


class RelationCells:
    def __init__(self, instance: Instance, relation: Relation) -> None:
        self._relation = relation
        self._names = instance.names
        self._links = relation.pairs(instance)
        entries: dict[str, list[str]] = {name: [] for name in instance.names}
        for link in self._links:
            suffix = link.label.removeprefix("FS") if link.kind == "FS" else f" {link.label}"
            entries[link.second].append(link.first + suffix)
        self.texts = [listed(entries[name]) for name in instance.names]

    def edited(self, names: Mapping[Any, str], texts: Mapping[Any, str]) -> list[Link]:
        """The links after an edit, from each row's name and cell by its label. They follow a renamed task."""
        renamed = {old: names.get(label, _DELETED + old) for label, old in enumerate(self._names)}
        meanings = renamed | {name: name for name in names.values()}
        retyped = set()
        typed: dict[tuple[str, str, str], Link] = {}
        for place, (label, text) in enumerate(texts.items(), 1):
            is_unchanged = label < len(self.texts) and text == self.texts[label]
            if is_unchanged or label not in names:  # an empty row is no task
                continue
            retyped.add(names[label])
            try:
                typed |= {link[:3]: link for link in self._parsed(names[label], text, meanings)}
            except InputError as error:
                raise InputError(f"Row {place}: {error}") from None
        old = (link._replace(first=renamed[link.first], second=renamed[link.second]) for link in self._links)
        links = {link[:3]: link for link in old if link.second not in retyped or link[:3] in typed} | typed
        return self._relation.without(links.values(), {name for name in renamed.values() if name.startswith(_DELETED)})

    def _parsed(self, name: str, text: str, meanings: Mapping[str, str]) -> list[Link]:
        try:
            found = list(references(text.strip(), meanings.__contains__))
        except UnknownReferenceError as error:
            raise InputError(f"no task is called {quoted(error.args[0])}.") from None
        return [Link(meanings[reference.label], name, reference.kind, self._lag_of(reference)) for reference in found]

    def _lag_of(self, reference: Reference) -> Number:
        if not self._relation.is_ordered and reference != Reference(reference.label):
            raise InputError(f"list names only under {quoted(self._relation.verb)}.")
        if reference.lag is None or reference.lag.unit:
            raise InputError(f"write the lag as a plain number, such as {quoted(reference.label + '+3')}.")
        return finite(reference.lag.value, f"the lag after {quoted(reference.label)}")
