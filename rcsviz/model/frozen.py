"""Helpers for frozen dataclasses that tidy their fields while they validate them."""

from collections.abc import ItemsView, Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeVar

K = TypeVar("K")
V = TypeVar("V")


def settle(owner: object, **fields: object) -> None:
    for name, value in fields.items():
        object.__setattr__(owner, name, value)


def with_changed(items: Iterable[Any], name: str, /, **changes: object) -> list[Any]:
    """These tasks, resources or vertices, with a changed copy in place of the one of this name."""
    return [replace(item, **changes) if item.name == name else item for item in items]


class FrozenMap(Mapping[K, V]):
    """A read-only dict that, unlike MappingProxyType, can be hashed and pickled."""

    __slots__ = ("_entries",)

    def __init__(self, entries: Mapping[K, V]) -> None:
        self._entries = dict(entries)

    def __getitem__(self, key: K) -> V:
        return self._entries[key]

    def get(self, key: K, default: Any = None) -> Any:
        return self._entries.get(key, default)  # this and `items` are several times as fast as the inherited ones

    def items(self) -> ItemsView[K, V]:
        return self._entries.items()

    def __iter__(self) -> Iterator[K]:
        return iter(self._entries)

    def __len__(self) -> int:
        return len(self._entries)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, FrozenMap):
            return self._entries == other._entries
        return self._entries == other

    def __hash__(self) -> int:
        return hash(frozenset(self._entries.items()))

    def __repr__(self) -> str:
        return repr(self._entries)
