"""A table as it was understood. The readers fill it in step by step, and the dashboard shows it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from rcsviz.formats.tables.cell_numbers import Cell
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.titles import LINKED, key, suggests
from rcsviz.model.errors import quoted


@dataclass(eq=False)
class Column:
    index: int
    title: str
    label: str  # the title, told apart from an earlier one that is the same
    role: str = ""  # one of ROLES, a vertex's field, or "times"
    unit: str = ""  # of its plain numbers
    assigned: bool = False  # the role is the user's
    guessed: bool = False  # only its cells speak for the role
    may_be: str = ""  # a role that it lacks the evidence for, and that would change the answer


@dataclass
class Table:
    columns: list[Column]
    rows: list[Row]  # all below the header
    is_log: bool = False
    skipped: dict[int, str] = field(default_factory=dict)  # by a row's number, why it is no task
    doubts: dict[tuple[int, int], str] = field(default_factory=dict)  # by a row's number and a column's index
    optional: set[int] = field(default_factory=set)  # the rows that the user may count or leave out
    milestones: set[int] = field(default_factory=set)  # the rows that are marked as such
    capacities: dict[str, str] = field(default_factory=dict)  # as the file gives them, by a column's label
    notices: list[str] = field(default_factory=list)
    _mentioned: set[tuple[str, str]] = field(default_factory=set, init=False)  # titles and reasons of doubts

    @property
    def lists_vertices(self) -> bool:
        return bool(self.having("weight", "radius"))

    @property
    def is_plan(self) -> bool:
        """Whether it is more than a list of tasks with their demands."""
        return not self.is_log and bool(
            self.having("start", "deadline", "people", "outline", "parent", "optimistic", *LINKED)
        )

    @property
    def runs_nonstop(self) -> bool:
        """Computers do not go home at five."""
        if self.is_log or self.having("times", "processors"):
            return True
        has_hardware = any(suggests(column.title, "hardware") for column in self.having("resource"))
        return has_hardware and not self.having("people")

    @property
    def is_exported_schedule(self) -> bool:
        filled = [column for column in self.columns if any(row.at(column.index) != "" for row in self.rows)]
        titles = {column.title.casefold() for column in filled}
        return titles - {"machines", "unit", "group", "begins", "ends", "people"} == {"task", "start", "end", "length"}

    def having(self, *roles: str) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def first(self, role: str) -> Column | None:
        return next(iter(self.having(role)), None)

    def titled(self, *keys: str) -> list[Column]:
        return [column for column in self.columns if key(column.title) in keys]

    def rewrite(self, column: Column, change: Callable[[Cell], Cell]) -> None:
        for place, row in enumerate(self.rows):
            cell = row.at(column.index)
            if cell != column.title and (changed := change(cell)) != cell:
                cells = [row.at(index) for index in range(max(len(row.cells), column.index + 1))]
                cells[column.index] = changed
                self.rows[place] = row._replace(cells=cells).up_to(len(cells))

    def doubt(self, row: Row, column: Column, reason: str) -> None:
        """Mark a cell. The first with each reason in a column also makes a notice."""
        self.doubts[row.number, column.index] = reason
        if (column.title, reason) not in self._mentioned:
            self._mentioned.add((column.title, reason))
            self.notices.append(f"{place(row, column)}: {reason}")


def place(row: Row, column: Column) -> str:
    return f"Row {row.number}, column {quoted(column.title)}"
