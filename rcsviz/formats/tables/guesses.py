"""The roles that cells show by themselves, under any title or none. Each step fills only what is still missing."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, groupby, pairwise
from typing import NamedTuple

from rcsviz.formats.tables import headings, titles
from rcsviz.formats.tables.cell_numbers import Cell
from rcsviz.formats.tables.contents import Contents, Sample, spans
from rcsviz.formats.tables.moments import DAY, is_date, readings
from rcsviz.formats.tables.people import names_in
from rcsviz.formats.tables.references import UnknownReferenceError, references
from rcsviz.formats.tables.table import Column

_MOST = 0.8  # of the rows must show a pattern: real plans have slips
_FEWEST_ROWS = 3  # for a pattern in plain numbers to be more than chance
_MOST_KEYS = 4  # columns that are tried as the target of links
_MOST_TRIED = 40  # columns that are compared with others
_LONGEST_NAME = 4  # words, of a person


def outline(sample: Sample) -> None:
    """Numbers such as 1, 1.1, 1.2 and 2, in which each part comes after its whole."""
    if sample.table.having("outline"):
        return
    for column in sample.open_to_guesses():
        numbers = [text.removesuffix(".0") for text in sample[column].texts]
        if not sample[column].has_codes or not all(re.fullmatch(r"[0-9]+(\.[0-9]+)*", text) for text in numbers):
            continue
        if _counts_up(numbers) and any(part == f"{whole}.1" for whole, part in pairwise(numbers)):
            _guess(column, "outline")
            return


def names_and_ids(sample: Sample) -> None:
    """Names are words that seldom recur. IDs are short, never recur, and stand first or count up."""
    table = sample.table
    task = table.first("task")
    titled = headings.names_by_word(sample)
    worded = [column for column in sample.open_to_guesses() if _holds_names(sample[column])]
    if worded:  # a column that lists what the first names holds links
        labels = _labels(sample, worded[0])
        worded = [worded[0], *(column for column in worded[1:] if not _referrals(sample, column, labels).is_plausible)]
    varied = [column for column in worded if 2 * sample[column].distinct > len(sample.rows)]
    spelt_out = [column for column in titled + varied if not sample[column].has_codes]
    if task and not task.assigned and titles.numbers_rows(task.title) and not sample[task].has_words and spelt_out:
        task.role = "ignore" if table.having("id") else "id"
    if not table.having("task"):
        whole_groups = [group for group in table.having("group") if sample[group].distinct == len(sample.rows)]
        unassigned = [group for group in whole_groups if not group.assigned]
        distinct = [column for column in spelt_out if sample[column].distinct == len(sample[column].filled)]
        for column in (distinct + spelt_out + titled + varied + unassigned + worded)[:1]:
            column.role = "task"
    for column in sample.free()[:1]:
        if not table.having("id") and _holds_ids(sample, column):
            column.role = "id"


def _holds_names(contents: Contents) -> bool:
    return contents.has_words and not contents.has_answers and 2 * len(contents.filled) > len(contents.cells)


def _holds_ids(sample: Sample, column: Column) -> bool:
    contents = sample[column]
    if column.title in ("#", "column 1") and column.index == 0 and any(map(_has_title, sample.table.columns)):
        return True
    if not contents.has_codes or column not in sample.open_to_guesses():
        return False
    if titles.identifies(column.title) or contents.has_words:
        return True
    is_whole = all(map(str.isdecimal, contents.texts))
    return column.index == 0 and is_whole and len(contents.texts) >= _FEWEST_ROWS and _counts_up(contents.texts)


def _has_title(column: Column) -> bool:
    return not column.title.startswith("column ")


def _counts_up(numbers: Sequence[str]) -> bool:
    keys = [[int(part[:18]) for part in number.split(".")] for number in numbers]
    return keys == sorted(keys)


class _Referrals(NamedTuple):
    """What a column's cells come to if they are read as references to another's."""

    pairs: list[tuple[int, int]]  # the numbers of the row that refers and of the one that it names
    known: int  # cells
    unknown: int

    @property
    def has_lists(self) -> bool:
        return len(self.pairs) > self.known

    @property
    def upward(self) -> int:
        return sum(named < row for row, named in self.pairs)

    @property
    def is_plausible(self) -> bool:
        names_itself = any(row == named for row, named in self.pairs)
        return self.known > 0 and self.known >= _MOST * (self.known + self.unknown) and not names_itself


def links(sample: Sample) -> None:
    """Cells that name other rows. The column that they name them by holds the IDs."""
    table = sample.table
    keys = table.having("id") + table.having("task", "outline")
    others = sample.open_to_guesses()[:_MOST_TRIED]
    keys += [column for column in others if sample[column].has_codes]
    keys += [
        column
        for column in others
        if column not in keys and sample[column].has_words and sample[column].distinct == len(sample.rows)
    ]
    labels = {key: _labels(sample, key) for key in keys[:_MOST_KEYS]}
    titled = table.having(*titles.LINKED)
    for column in titled + table.having("parent") + sample.open_to_guesses()[:_MOST_TRIED]:
        if column in labels and column.role not in ("", "parent", *titles.LINKED):
            continue
        by_key = {key: _referrals(sample, column, labels[key]) for key in labels if key is not column}
        key = max(by_key, key=lambda key: by_key[key].known, default=None)
        if key is None:
            continue
        found = by_key[key]
        if column.role == "parent" and not column.assigned:
            column.role = _parent_or_links(sample, found)
        elif not column.role and not titled:
            _links_if_evident(column, sample[column], found)
        if column.role and found.known and not key.role and not table.having("id"):
            key.role = "id"


def _labels(sample: Sample, key: Column) -> dict[str, int]:
    labelled = ((str(row.at(key.index)).casefold().removesuffix(".0"), row.number) for row in sample.table.rows)
    return {label: number for label, number in labelled if label}


def _referrals(sample: Sample, column: Column, labels: dict[str, int]) -> _Referrals:
    pairs = []
    known = unknown = 0
    for row in sample.rows:
        try:
            named = list(references(str(row.at(column.index)), lambda text: text.casefold() in labels))
        except UnknownReferenceError:
            unknown += 1
            if unknown > len(sample.rows) / 2:
                break
            continue
        known += bool(named)
        pairs += [(row.number, labels[reference.label.casefold()]) for reference in named]
    return _Referrals(pairs, known, unknown)


def _links_if_evident(column: Column, contents: Contents, found: _Referrals) -> None:
    """Small numbers name rows by chance. As links they all point one way, and at many different rows."""
    titled = [role for role in titles.LINKED if titles.suggests(column.title, role)]
    if titled and (found.known > found.unknown or (not contents.has_words and not found.known)):
        column.role = titled[0]
        return
    if not found.is_plausible or contents.has_dates:
        return
    if contents.has_lengths:
        is_one_way = found.upward in (0, len(found.pairs))
        is_varied = 2 * contents.distinct > len(contents.filled) and found.known >= _FEWEST_ROWS - found.has_lists
        if found.unknown or not is_one_way or not is_varied or found.known == len(contents.cells):
            return
    _guess(column, "predecessors" if 2 * found.upward >= len(found.pairs) else "successors")


def _parent_or_links(sample: Sample, found: _Referrals) -> str:
    """In a plan a parent is the whole, which lasts as long as its parts. In a graph it is what comes before."""
    if not found.known:
        return "ignore"
    if sample.table.having(*titles.LINKED):
        return "parent"
    duration = sample.table.first("duration")
    lengths = {}
    if duration:
        lengths = dict(zip((row.number for row in sample.rows), sample[duration].numbers, strict=True))
    outlasted = {named for row, named in found.pairs if 0 < (lengths.get(named) or 0) < (lengths.get(row) or 0)}
    parents = {named for _, named in found.pairs}
    return "predecessors" if found.has_lists or 2 * len(outlasted) >= len(parents) else "parent"


def dates(sample: Sample) -> None:
    """Two columns of dates, of which one comes first in nearly every row, are a start and an end."""
    table = sample.table
    start, end = table.first("start"), table.first("end")
    if start and end:
        return
    dated = [column for column in sample.open_to_guesses() if sample[column].has_dates][:_MOST_KEYS]
    for first, second in combinations([column for column in (start, *dated, end) if column], 2):
        lengths = spans(sample[first], sample[second]).values()
        is_open = start in (None, first) and end in (None, second)
        if is_open and lengths and sum(length >= 0 for length in lengths) >= _MOST * len(sample.rows):
            for column, role in ((first, "start"), (second, "end")):
                if not column.role:
                    _guess(column, role)
            return


def duration_beside_dates(sample: Sample) -> None:
    """Numbers that count the days, or the working days, from each start to its end."""
    start, end = sample.table.first("start"), sample.table.first("end")
    if not start or not end or sample.table.having("duration"):
        return
    days = {place: seconds / DAY for place, seconds in spans(sample[start], sample[end]).items()}
    for column in sample.open_to_guesses()[:_MOST_TRIED]:
        contents = sample[column]
        if not contents.has_lengths or contents.distinct < _FEWEST_ROWS or titles.suggests(column.title, "work"):
            continue
        numbers = contents.numbers
        fitting = sum(5 / 7 * span - 1 <= (numbers[place] or 0) <= span + 1 for place, span in days.items())
        if days and fitting >= max(_MOST * len(days), _FEWEST_ROWS + 1):
            _guess(column, "duration")
            return


def duration(sample: Sample) -> None:
    """Times with units, three estimates in order, or else any numbers that all tasks have. Several are a question."""
    if not sample.table.having("task", *titles.LINKED):
        return
    columns = [
        column
        for column in sample.open_to_guesses()
        if sample[column].has_lengths
        and len(sample[column].filled) >= _MOST * len(sample.rows)
        and not titles.identifies(column.title)
        and not titles.suggests(column.title, "people")
    ]
    columns = [column for column in columns if sample[column].has_units_of_time] or columns
    if len(columns) == 3 and len(sample.rows) > _FEWEST_ROWS and _are_in_order([sample[column] for column in columns]):
        for column, role in zip(columns, ("optimistic", "duration", "pessimistic"), strict=True):
            _guess(column, role)
        return
    for column in columns:
        _guess(column, "duration")


def _are_in_order(columns: Sequence[Contents]) -> bool:
    rows = [[number or 0 for number in row] for row in zip(*(column.numbers for column in columns), strict=True)]
    return all(row == sorted(row) for row in rows)


def people(sample: Sample) -> None:
    """A few short names that recur. Phases and states recur too, but in blocks, so those only may be people."""
    if sample.table.having("people"):
        return
    for column in sample.table.having("group"):
        is_mixed = _holds_recurring_names(sample[column]) and _is_mixed(sample[column])
        if is_mixed and sample.table.is_plan and titles.key(column.title) in ("group", "user", "username"):
            column.may_be = "people"
    recurring = [column for column in sample.open_to_guesses() if _holds_recurring_names(sample[column])]
    mixed = [column for column in recurring if _is_mixed(sample[column])]
    if len(mixed) == 1 and _could_do_it_all(sample, mixed[0]):
        _guess(mixed[0], "people")
        return
    for column in mixed or recurring:
        column.may_be = "people"


def _could_do_it_all(sample: Sample, column: Column) -> bool:
    """If the plan's dates give one of them more work than the plan has time, they are rather its topics."""
    start, end = sample.table.first("start"), sample.table.first("end")
    if not start or not end:
        return True
    work: defaultdict[Cell, float] = defaultdict(float)
    for place, seconds in spans(sample[start], sample[end]).items():
        work[sample[column].cells[place]] += seconds
    dates = [cell for edge in (start, end) for cell in sample[edge].cells if is_date(cell)]
    return max(work.values(), default=0) <= min((max(way) - min(way) for way in readings(dates) if way), default=0)


def _holds_recurring_names(contents: Contents) -> bool:
    if not headings.fits("people", contents) or contents.has_flags or 2 * len(contents.filled) < len(contents.cells):
        return False
    names = [name for text in contents.texts for name in names_in(text)]
    are_names = all(name[0].isalpha() and len(name.split()) <= _LONGEST_NAME for name in names)
    return are_names and 1 < len(set(map(str.casefold, names))) <= 0.75 * len(names)


def _is_mixed(contents: Contents) -> bool:
    """Somebody comes back after others. Names in lower case or with digits are more often labels or hosts."""
    are_proper = not any(text[0].islower() or re.search("[0-9]", text) for text in contents.texts)
    return are_proper and len(list(groupby(contents.texts))) > contents.distinct


def _guess(column: Column, role: str) -> None:
    column.role = role
    column.guessed = True
