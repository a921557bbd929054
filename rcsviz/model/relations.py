"""Fields that hold pairs of tasks or vertices.

An instance lists its relations. Checks, deleting and renaming, its description, reading and writing tables, the table
editor and What-if's controls follow from that list.
"""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple

from rcsviz.model import limits
from rcsviz.model.errors import InputError, quoted
from rcsviz.model.numbers import Number, plural

if TYPE_CHECKING:
    from rcsviz.model.common import BaseInstance

Pair = tuple[str, str]
KINDS = ("FS", "SS", "FF", "SF")


class Link(NamedTuple):
    """A pair with what a `Lag` says about it. Any other pair has the defaults."""

    first: str
    second: str
    kind: str = "FS"
    lag: Number = 0

    @property
    def pair(self) -> Pair:
        return self.first, self.second

    @property
    def from_finish(self) -> bool:
        return self.kind[0] == "F"

    @property
    def to_finish(self) -> bool:
        return self.kind[1] == "F"

    @property
    def is_plain(self) -> bool:
        return self.kind == "FS" and not self.lag

    @property
    def allows_overlap(self) -> bool:
        """Whether it is anything but finish to start with a lag from 0 up."""
        return self.kind != "FS" or self.lag < 0

    @property
    def label(self) -> str:
        """As planners write it: 'SS+4'."""
        return f"{self.kind}{Decimal(repr(self.lag)):+f}" if self.lag else self.kind


def strictest(links: Iterable[Link]) -> list[Link]:
    """Of the links of one kind between the same two tasks, the one with the largest lag."""
    kept: dict[tuple[str, str, str], Link] = {}
    for link in links:
        if link.lag > kept.setdefault(link[:3], link).lag:
            kept[link[:3]] = link
    return list(kept.values())


@dataclass(frozen=True)
class Relation:
    """Pairs in which the order of the two does not matter. A pair goes when one of the two is deleted."""

    field: str
    noun: str
    column: str  # the title in the table editor, where a pair's second has its first in its cell
    verb: str  # as in "B waits for A"
    negated_verb: str
    help: str
    is_ordered: ClassVar[bool] = False

    @property
    def roles(self) -> tuple[str, ...]:
        """Of its columns in a file. In the first, a cell lists its row's firsts, and in any other its seconds."""
        return (self.column,)

    def pairs(self, instance: "BaseInstance") -> Sequence[Link]:
        return [Link(*pair) for pair in getattr(instance, self.field)]

    def as_fields(self, links: Iterable[Link]) -> dict[str, Any]:
        """The arguments that give an instance these pairs."""
        return {self.field: [link.pair for link in links]}

    def without(self, links: Iterable[Link], dropped: Collection[str]) -> list[Link]:
        return [link for link in links if link.first not in dropped and link.second not in dropped]

    def toggled(self, links: Iterable[Link], changed: Iterable[Pair]) -> list[Link]:
        """Those of `changed` that are there go, and the others come."""
        kept: dict[Pair, list[Link]] = {}
        for link in links:
            kept.setdefault(link.pair, []).append(link)
        for first, second in changed:
            if (first, second) in kept:
                del kept[first, second]
            elif not self.is_ordered and (second, first) in kept:
                del kept[second, first]
            else:
                kept[first, second] = [Link(first, second)]
        return [link for between in kept.values() for link in between]

    def partners(self, instance: "BaseInstance", name: str) -> list[str]:
        """Those of whom `verb` is true for this one."""
        found = []
        for first, second, _, _ in self.pairs(instance):
            if second == name:
                found.append(first)
            elif first == name and not self.is_ordered:
                found.append(second)
        return list(dict.fromkeys(found))

    def counted(self, instance: "BaseInstance") -> list[str]:
        """For the instance's description."""
        count = len(getattr(instance, self.field))
        return [plural(count, self.noun)] if count else []

    def checked(self, instance: "BaseInstance") -> dict[str, Any]:
        """Its fields as the instance keeps them, whatever they were given as. Repeated pairs count once."""
        given = list(getattr(instance, self.field))
        limits.require_at_most(len(given), limits.PRECEDENCES, f"{self.noun}s")
        pairs = dict.fromkeys(map(self._as_pair, given))
        self._require_known(pairs, set(instance.names), self.noun)
        if not self.is_ordered:
            for first, second in list(pairs):
                if first == second:
                    raise InputError(f"Task {quoted(first)} is in a {self.noun} with itself. Remove the {self.noun}.")
                if (first, second) in pairs:
                    pairs.pop((second, first), None)
        return {self.field: tuple(pairs)}

    def _as_pair(self, entry: object) -> Pair:
        if isinstance(entry, Iterable) and not isinstance(entry, str):
            match tuple(entry):
                case (str(first), str(second)):
                    return first, second
        raise InputError(f"Every {self.noun} must be a pair of task names.")

    def _require_known(self, pairs: Iterable[Pair], names: Collection[str], noun: str) -> None:
        joint = "→" if self.is_ordered else "–"
        for first, second in pairs:
            for name in (first, second):
                if name not in names:
                    raise InputError(
                        f"The {noun} {quoted(first)} {joint} {quoted(second)} names the unknown task {quoted(name)}. "
                        f"Correct the name, or remove the {noun}."
                    )
