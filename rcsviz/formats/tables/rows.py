"""Tells a table's tasks from its other rows: capacities, sums, headings, notes and a log's steps."""

import math
import re
from bisect import bisect
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise

import numpy as np

from rcsviz.formats.options import ReadOptions
from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, NumberReader, is_blank, is_number
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.moments import is_date
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.tables.titles import key
from rcsviz.formats.tables.units import SECONDS, is_quantity, time_terms
from rcsviz.model import InputError
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, plural

_SUM, _SUMMARY = "a sum of other rows", "a summary of the rows below"
_SUPPLY_HINT = re.compile("|".join(titles.CAPACITY_LABELS | titles.SUPPLY_LABELS | titles.MACHINE_LABELS))
_ROUNDING = 2e-3  # a sum may have been taken before its terms were rounded
_HEADER_WORDS = {
    "resource",
    "resources",
    *titles.CAPACITY_LABELS,
    *titles.SUPPLY_LABELS,
    *titles.TASK_TITLES["task"].split(),
}


class Rows:
    """Fills in the table's `skipped`, `optional` and `capacities`."""

    def __init__(self, table: Table, hidden: frozenset[int], numbers: NumberReader, options: ReadOptions) -> None:
        self._table, self._numbers, self._options = table, numbers, options
        self._name, self._main = table.first("task"), table.having("duration", "times", "weight", "radius", "end")
        self.tasks: list[Row] = []
        self.capacity_row: Row | None = None
        self.machines: Number | None = None
        self.members: dict[int, list[Row]] = {}  # of each summary and heading, by its number
        self.parents: dict[int, Row] = {}
        self._sort(hidden)
        if table.is_log:
            self._drop([row for row in self.tasks[-1:] if self._sums_all_above(row) and self._is_called_sum(row)], _SUM)
            self._skip_steps()
        elif not table.having("weight", "radius"):
            self._skip_outline()
            self._skip_headings()
            self._skip_named_sums()
            self._skip_unnamed_sums()
        self._drop([row for row in self.tasks if row.number in options.skip_rows], "left out as asked")
        self._report()

    def label(self, row: Row) -> str:
        return str((row.at(self._name.index) if self._name else "") or row.filled[0])

    def _drop(self, rows: Sequence[Row], reason: str) -> None:
        for row in rows:
            self._table.optional.add(row.number)
            if row.number not in self._options.keep_rows:
                self._table.skipped[row.number] = reason
        self.tasks = [row for row in self.tasks if row.number not in self._table.skipped] if rows else self.tasks

    def _sort(self, hidden: frozenset[int]) -> None:
        table, before, elsewhere = self._table, None, False
        header = [column.title for column in table.columns]
        aside: dict[str, list[Row]] = {}
        for row in table.rows:
            after_gap = before is not None and row.number > before.number + 1
            is_header = all(str(cell) == title for cell, title in zip(row.cells, header, strict=False) if cell != "")
            is_header = is_header and len(row.filled) >= min(2, len(header))
            elsewhere = not is_header and (elsewhere or (after_gap and self._starts_another_table(row)))
            if is_header or (len(row.cells) == 1 and re.match(r"#|\([0-9]+ rows?\)$", str(row.cells[0]))):
                table.skipped[row.number] = "the header again" if is_header else "a comment"
            elif row.number in self._options.keep_rows or not self._gives_supplies(row, elsewhere):
                self.tasks.append(row)
                if elsewhere or row.number in hidden:
                    aside.setdefault("part of another table" if elsewhere else "hidden in the sheet", []).append(row)
            before = row
        for reason, rows in aside.items():
            self._drop(rows, reason)
        for row in (row for row in self.tasks if len(row.cells) > len(header)):
            raise InputError(
                f"Row {row.number} has {len(row.cells)} cells, but the header has {len(header)}: "
                f"{quoted(row.cells[-1])} is in no column. Is a decimal comma or a name with a comma not in quotes?"
            )

    def _starts_another_table(self, row: Row) -> bool:
        """A row of words only, unless it is a task whose duration is misspelt."""
        words = len(row.filled) > 1 and not any(re.search("[0-9]", str(cell)) for cell in row.filled)
        return words and len({key(cell) for cell in row.filled} & _HEADER_WORDS) > 0

    def _gives_supplies(self, row: Row, elsewhere: bool) -> bool:
        table, label = self._table, key(self.label(row))
        if not (elsewhere or _SUPPLY_HINT.search(label)):
            return False
        amounts = [cell for cell in row.filled if is_quantity(cell)]
        if elsewhere:  # a second table may list the resources
            named = [c for c in table.having("resource") if key(c.title) in map(key, row.filled[:2])]
            if named and len(amounts) == 1:
                table.capacities[named[0].label], table.skipped[row.number] = str(amounts[0]), "a capacity"
                return True
            return False
        duration = table.first("duration")
        is_timeless = not duration or is_blank(row.at(duration.index)) or row.at(duration.index) in ("0", 0)
        if label in titles.MACHINE_LABELS and len(amounts) == 1 and is_number(amounts[0]):
            self.machines = self._numbers.amount(amounts[0], f"Row {row.number}")
            table.skipped[row.number] = "the number of machines"
            if not is_timeless:
                table.optional.add(row.number)
                table.notices.append(f"Row {row.number} gives the number of machines: {self.machines}.")
            return True
        words = set(titles.words_of(self.label(row)))
        hinted = (
            duration and is_blank(row.at(duration.index)) and words & (titles.CAPACITY_LABELS | titles.SUPPLY_LABELS)
        )
        if label not in titles.CAPACITY_LABELS and not (hinted and amounts):
            return False
        if self.capacity_row:
            raise InputError(f"Rows {self.capacity_row.number} and {row.number} both give capacities. Delete one.")
        if duration and not is_timeless:
            raise InputError(
                f"{place(row, duration)}: the capacity row has the duration {quoted(row.at(duration.index))}. "
                "Leave that cell empty."
            )
        self.capacity_row, table.skipped[row.number] = row, "the capacities"
        table.capacities |= {c.label: str(row.at(c.index)) for c in table.columns if is_quantity(row.at(c.index))}
        return True

    def _skip_steps(self) -> None:
        table = self._table
        job = next(column for column in table.columns if key(column.title) in titles.LOG_IDS)
        self._drop([row for row in self.tasks if "." in str(row.at(job.index))], "a step of a job")
        if self._options.jobs:
            first, last = self._options.job_range(len(self.tasks))
            self._drop(self.tasks[: first - 1] + self.tasks[last:], "outside the chosen range")

        def has_run(cell: Cell) -> bool:
            return is_date(cell) or not (is_blank(cell) or re.fullmatch(r"[0:.]+|-1(\.0*)?|Unknown", str(cell)))

        timed = table.having("duration") or table.having("start", "end")
        self._drop(
            [row for row in self.tasks if not all(has_run(row.at(c.index)) for c in timed)], "a job without a run time"
        )

    def _size(self, row: Row, column: Column) -> float | None:
        """Good enough to compare sums with. A cell that cannot be read gets its error later."""
        cell = row.at(column.index)
        with suppress(InputError):
            if not is_number(cell) and (terms := time_terms(cell)):
                seconds = sum(self._numbers.amount(number, "") * SECONDS[unit] for number, unit in terms)
                return float(seconds / SECONDS.get(column.unit, 1))
            return float(self._numbers.signed(cell, ""))
        return None

    def _skip_outline(self) -> None:
        """A row is a summary if deeper ones follow it. Numbers or levels prove that; indents need the times to fit."""
        for depths, is_proof in self._outlines():
            above: list[tuple[Row, int]] = []
            members: dict[int, list[Row]] = {}
            parents: dict[int, Row] = {}
            for row, depth in zip(self.tasks, depths, strict=True):
                above = [(outer, own) for outer, own in above if own < depth]
                for outer, _ in above:
                    members.setdefault(outer.number, []).append(row)
                parents |= {row.number: above[-1][0]} if above else {}
                above.append((row, depth))
            summaries = [row for row in self.tasks if row.number in members]
            if summaries and (is_proof or all(self._spans(row, members[row.number]) for row in summaries)):
                self.members, self.parents = members, parents
                self._drop(summaries, _SUMMARY)
                return

    def _outlines(self) -> Iterator[tuple[list[int], bool]]:
        for column in self._table.having("outline") + self._table.having("id"):
            cells = [str(row.at(column.index)).rstrip(".") for row in self.tasks]
            known = set(cells)
            depths = [sum(cell[:k] in known for k, mark in enumerate(cell) if mark == ".") for cell in cells]
            if any(depths):
                yield depths, column.role == "outline"
            elif (
                column.role == "outline"
                and all(map(str.isdecimal, cells))
                and ("level" in key(column.title) or len(known) < len(cells))
            ):
                yield [int(cell[:4]) for cell in cells], True
        if len({row.indent for row in self.tasks}) > 1:
            yield [row.indent for row in self.tasks], False

    def _spans(self, summary: Row, members: Sequence[Row]) -> bool:
        """It lasts as long as its longest member or as all of them, or lies between and demands nothing."""
        own = self._size(summary, self._main[0])
        sizes = [self._size(row, self._main[0]) or 0.0 for row in members]
        if own is None or (len(sizes) > 1 and math.isclose(own, sum(sizes), rel_tol=_ROUNDING)):
            return True
        resources = self._table.having("resource")
        is_bare = all(is_blank(summary.at(column.index)) for column in resources)
        return is_bare and own >= max(sizes) and (bool(resources) or len(sizes) > 1)

    def _skip_headings(self) -> None:
        """A row with nothing but a few words heads the rows below, or after a gap at the end is a note."""
        lone = [row for row in self.tasks if len(row.filled) == 1 and not is_quantity(row.filled[0])]
        numbers = {row.number for row in lone}
        last = max((row.number for row in self.tasks if row.number not in numbers), default=math.inf)
        filled = {row.number for row in self._table.rows}
        notes = [row for row in lone if row.number > last]
        if notes and (notes[0].number - 1 not in filled or notes[0].number - 1 > last):
            self._drop(notes, "a note")
        headings = [row for row in lone if row.number < last < math.inf]
        # One such row in the middle may as well be a task whose duration was forgotten.
        if headings and (headings[0] is self.tasks[0] or all(row.number - 1 not in filled for row in headings)):
            heading = None
            for row in self.tasks:
                if row.number in numbers:
                    heading = row
                elif heading:
                    self.parents.setdefault(row.number, heading)
                    self.members.setdefault(heading.number, []).append(row)
            self._drop(headings, "a heading")

    def _skip_named_sums(self) -> None:
        """Rows that are called a sum or have no name, and are one: of the rows next to them, or of all."""
        main = self._main[0]
        suspects = {row.number for row in self.tasks if self._is_called_sum(row)}
        if not suspects:
            return
        plain = [row for row in self.tasks if row.number not in suspects]
        numbers, reached = [row.number for row in plain], np.cumsum([0, *(self._size(row, main) or 0 for row in plain)])
        sums = []
        for row in (row for row in self.tasks if row.number in suspects):
            own, cell, at = self._size(row, main), row.at(main.index), bisect(numbers, row.number)
            is_named = self._name is None or row.at(self._name.index) != ""
            # A single term makes a sum only where the name is not all there is to go by.
            fewest = 1 if len(plain) > 1 and (not is_named or len(suspects) > 1) else 2
            runs = np.abs(np.append(reached[: max(0, at + 1 - fewest)], reached[at + fewest :]) - reached[at])
            is_sum = own and (np.isclose(runs, own, _ROUNDING, 0).any() or self._sums_all_above(row))
            if is_sum or is_blank(cell) or str(cell).startswith("="):
                sums.append(row)
            elif is_named and row.number not in self._options.keep_rows:
                self._table.optional.add(row.number)
                self._table.doubt(row, main, "its name suggests a sum, but it is none, so it is read as a task.")
        self._drop(sums, _SUM)

    def _sums_all_above(self, row: Row) -> bool:
        """As a sum over the whole column does, subtotals and steps included."""
        return row is self.tasks[-1] and len(self.tasks) > 2 and self._adds_up(row, self.tasks[:-1], self._main[0])

    def _is_called_sum(self, row: Row) -> bool:
        if self._name and row.at(self._name.index) == "":
            return not any(is_number(row.at(column.index)) for column in self._table.having("id"))
        return bool(set(titles.words_of(self.label(row))) & titles.SUM_WORDS)

    def _skip_unnamed_sums(self) -> None:
        """Durations such as 2, 3 and 5 add up by chance, so the other columns must show it too."""
        table, main = self._table, self._main[0]
        others = [c for c in table.having("resource", "id") if any(not is_blank(r.at(c.index)) for r in self.tasks)]
        bare = [k for k, row in enumerate(self.tasks) if all(is_blank(row.at(column.index)) for column in others)]
        if others and 1 < len(bare) <= len(self.tasks) / 2:
            closing = [(self.tasks[b], self.tasks[a + 1 : b]) for a, b in pairwise([-1, *bare])]
            opening = [(self.tasks[a], self.tasks[a + 1 : b]) for a, b in pairwise([*bare, len(self.tasks)])]
            for blocks in (closing, opening):
                whole = sum(len(members) + 1 for _, members in blocks) == len(self.tasks)
                if whole and all(len(members) > 1 and self._adds_up(row, members, main) for row, members in blocks):
                    for row, members in blocks:
                        self.members[row.number] = members
                        self.parents |= dict.fromkeys((member.number for member in members), row)
                    self._drop([row for row, _ in blocks], _SUM)
                    return
        if len(self.tasks) < 3:
            return
        for row, rest in ((self.tasks[-1], self.tasks[:-1]), (self.tasks[0], self.tasks[1:])):
            shown = (
                self._adds_up(row, rest, c)
                or (is_blank(row.at(c.index)) and not any(is_blank(r.at(c.index)) for r in rest))
                for c in others
            )
            if self._adds_up(row, rest, main) and all(shown) and row.number not in self._options.keep_rows:
                if len(rest) > 2 and others:
                    self._drop([row], _SUM)
                elif others or len(rest) > 2:
                    table.optional.add(row.number)
                    table.doubt(row, main, "this equals the sum of all other rows, but is read as a task.")
                return

    def _adds_up(self, row: Row, members: Sequence[Row], column: Column) -> bool:
        own = self._size(row, column)
        return bool(own) and math.isclose(own or 0, sum(self._size(r, column) or 0 for r in members), rel_tol=1e-9)

    def _report(self) -> None:
        by_reason: dict[str, list[int]] = {}
        for number in sorted(self._table.optional & self._table.skipped.keys()):
            by_reason.setdefault(self._table.skipped[number], []).append(number)
        by_reason.pop("the number of machines", None)
        for reason, numbers in by_reason.items():
            listed = ", ".join(map(str, numbers[:5])) + ", …" * (len(numbers) > 5)
            self._table.notices.append(f"Skipped {plural(len(numbers), 'row')} ({listed}): {reason}.")
