"""One resource's demands and capacity, all in one unit."""

from collections.abc import Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from fractions import Fraction
from typing import NamedTuple

from rcsviz.formats.tables import titles
from rcsviz.formats.tables.cell_numbers import Cell, NumberReader, is_blank
from rcsviz.formats.tables.grid import Row
from rcsviz.formats.tables.table import Column, Table, place
from rcsviz.formats.tables.units import SCALES, Amount, amount_of
from rcsviz.model import InputError
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, exact, finite

_DIGITS = 15  # that a spreadsheet keeps
_LAST_DIGIT = 5e-15  # so this is the most that it changes a number by, relatively
_LARGEST_DENOMINATOR = 10_000
_COUNT_TITLES = {"c": (*titles.LOG_CORES, "cpus", "cpu", "cores"), "n": (*titles.LOG_NODES, "nodes")}
_NODES_UNCOUNTED = "Memory for each node counts once, since no column such as NNodes counts the nodes."


class Demands(NamedTuple):
    values: list[Number]
    capacity: Number | None
    unit: str


class _Quantity(NamedTuple):
    value: Fraction
    unit: str


def demands_in(
    table: Table, column: Column, rows: Sequence[Row], capacity: Cell | None, numbers: NumberReader
) -> Demands:
    cells = [row.at(column.index) for row in rows] + [capacity or 0]
    places = [place(row, column) for row in rows] + [f"The capacity of {quoted(column.title)}"]
    amounts = [_amount_in(cell) for cell in cells]
    values = [numbers.amount(amount.number, where) for amount, where in zip(amounts, places, strict=True)]
    unit = column.unit
    if any(amount.unit for amount in amounts):
        counts = [*_counts(table, rows, amounts, numbers), Fraction(1)]
        quantities = [
            _Quantity(exact(value) * count, amount.unit)
            for value, count, amount in zip(values, counts, amounts, strict=True)
        ]
        converted, unit = _Converter(table, column, rows).in_one_unit(quantities)
        values = [finite(value, where) for value, where in zip(converted, places, strict=True)]
    demands = [_as_meant(value, ROUND_FLOOR) for value in values[:-1]]
    return Demands(demands, None if capacity is None else _as_meant(values[-1], ROUND_CEILING), unit)


def _amount_in(cell: Cell) -> Amount:
    if is_blank(cell):
        return Amount(0, "")
    return amount_of(cell) or Amount(cell, "")


def _counts(table: Table, rows: Sequence[Row], amounts: Sequence[Amount], numbers: NumberReader) -> list[Fraction]:
    """How often each row's amount counts: once, or for each of its cores or nodes."""
    by_key = {titles.key(column.title): column for column in table.columns}
    counts = []
    for row, amount in zip(rows, amounts, strict=False):
        column = next((by_key[title] for title in _COUNT_TITLES.get(amount.per, ()) if title in by_key), None)
        if column:
            counts.append(exact(numbers.amount(row.at(column.index), place(row, column))))
            continue
        if amount.per == "c":
            raise InputError(
                f"Row {row.number}: the memory is for each core, but no column counts them. Add AllocCPUS."
            )
        if amount.per == "n" and _NODES_UNCOUNTED not in table.notices:
            table.notices.append(_NODES_UNCOUNTED)
        counts.append(Fraction(1))
    return counts


class _Converter:
    """Its lists of quantities hold each row's demand, and then the capacity."""

    def __init__(self, table: Table, column: Column, rows: Sequence[Row]) -> None:
        self._table = table
        self._column = column
        self._rows = rows

    def in_one_unit(self, quantities: list[_Quantity]) -> tuple[list[Fraction], str]:
        if any(unit == "m" for _, unit in quantities):
            if not self._is_memory(quantities):  # thousandths of a processor
                return [value / 1000 if unit == "m" else value for value, unit in quantities], ""
            quantities = [_Quantity(value, "MB" if unit == "m" else unit) for value, unit in quantities]
        if self._has_shares(quantities):
            quantities = self._without_shares(quantities)
        units = [unit for unit in (self._column.unit, *(unit for _, unit in quantities)) if unit]
        self._require_one_family(units)
        if any(unit in SCALES for unit in units):
            return self._on_one_scale(quantities, units)
        return [value for value, _ in quantities], max(units, key=len, default="")

    def _is_memory(self, quantities: list[_Quantity]) -> bool:
        has_scale = self._column.unit in SCALES or any(unit in SCALES for _, unit in quantities)
        return has_scale or "mem" in self._column.title.casefold()

    def _has_shares(self, quantities: list[_Quantity]) -> bool:
        """Percentages are no shares if the resource is counted in percent throughout."""
        if self._column.unit == "%" or all(unit != "%" for _, unit in quantities):
            return False
        *demands, capacity = quantities
        if any(value and unit != "%" for value, unit in demands):
            return True
        if capacity.unit:
            return capacity.unit != "%"
        return 0 < capacity.value < 100

    def _without_shares(self, quantities: list[_Quantity]) -> list[_Quantity]:
        """100% is all of a capacity such as 16G, and otherwise one unit."""
        *demands, capacity = quantities
        whole_unit = "" if capacity.unit == "%" else capacity.unit
        whole = capacity.value if whole_unit in SCALES else 1
        shared = [row for row, demand in zip(self._rows, demands, strict=True) if demand.unit == "%"]
        if shared and whole == 1 and capacity.value != 1:
            self._table.doubt(shared[0], self._column, "100% is taken to be one unit, not the whole capacity.")
        return [
            _Quantity(quantity.value * whole / 100, whole_unit) if quantity.unit == "%" else quantity
            for quantity in quantities
        ]

    def _require_one_family(self, units: list[str]) -> None:
        if any(unit in SCALES for unit in units):
            families = {SCALES[unit].family if unit in SCALES else unit for unit in units}
        else:  # 'worker' and 'Workers' are one, and so are 'person' and 'people'
            families = {unit[:2].casefold() for unit in units}
        if len(families) > 1:
            listed = " and ".join(map(quoted, list(dict.fromkeys(units))[:3]))
            raise InputError(
                f"Column {quoted(self._column.title)} mixes the units {listed}. Write it in one, or ignore it."
            )

    def _on_one_scale(self, quantities: list[_Quantity], units: list[str]) -> tuple[list[Fraction], str]:
        plain_unit = self._column.unit or self._unit_of_plain_numbers(quantities, units)
        sizes = [value * _factor(unit or plain_unit) for value, unit in quantities]
        # In the larger unit, a float may not hold all digits.
        is_exact = all(exact(float(value)) == value for value in {size / _factor(plain_unit) for size in sizes})
        chosen = plain_unit if is_exact else min(units, key=_factor)
        return [size / _factor(chosen) for size in sizes], chosen

    def _unit_of_plain_numbers(self, quantities: list[_Quantity], units: list[str]) -> str:
        """Where the column has none: the largest in its cells."""
        *demands, capacity = quantities
        in_cells = {unit for value, unit in demands if value and unit}
        plain_unit = max(in_cells or units, key=_factor)
        for row, (value, unit) in zip(self._rows, demands, strict=True):
            if unit or not value or not in_cells:
                continue
            if len(in_cells) > 1:
                raise InputError(
                    f"{place(row, self._column)}: there is no unit, and other cells have several. Add one."
                )
            self._table.doubt(
                row, self._column, f"there is no unit, so it is taken to be {plain_unit} like the others."
            )
        if capacity.value and not capacity.unit and len(in_cells) > 1:
            self._table.notices.append(
                f"The capacity of {quoted(self._column.title)} has no unit, and is taken to be in {plain_unit}."
            )
        return plain_unit


def _factor(unit: str) -> int | Fraction:
    return SCALES[unit].factor


def _as_meant(value: Number, rounding: str) -> Number:
    """A spreadsheet stores 1/6 as 0.166666666666667, six of which would not fit into 1.

    Such a number goes back to its fraction, and from there a demand is rounded down and a capacity up.
    """
    if isinstance(value, int) or float(f"{value:.12g}") == value:
        return value
    meant = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    if abs(meant - Fraction(value)) > _LAST_DIGIT * value:
        return value
    return finite(Context(_DIGITS, rounding).divide(meant.numerator, meant.denominator), "A demand")
