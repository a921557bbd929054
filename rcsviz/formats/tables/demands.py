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
_LARGEST_DENOMINATOR = 10_000


class Demands(NamedTuple):
    values: list[Number]
    capacity: Number | None
    unit: str


def demands_in(
    table: Table, column: Column, rows: Sequence[Row], capacity: Cell | None, numbers: NumberReader
) -> Demands:
    cells = [row.at(column.index) for row in rows] + [0 if capacity is None else capacity]
    places = [place(row, column) for row in rows] + [f"The capacity of {quoted(column.title)}"]
    amounts = [Amount(0, "") if is_blank(cell) else amount_of(cell) or Amount(cell, "") for cell in cells]
    values = [numbers.amount(amount.number, where) for amount, where in zip(amounts, places, strict=True)]
    unit = column.unit
    if any(amount.unit for amount in amounts):
        exact_values = [
            exact(value) * _times(table, rows, k, amounts[k].per, numbers) for k, value in enumerate(values)
        ]
        exact_values, unit = _in_one_unit(table, column, rows, exact_values, [amount.unit for amount in amounts])
        values = [finite(value, where) for value, where in zip(exact_values, places, strict=True)]
    demands = [_as_meant(value, ROUND_FLOOR) for value in values[:-1]]
    return Demands(demands, None if capacity is None else _as_meant(values[-1], ROUND_CEILING), unit)


def _times(table: Table, rows: Sequence[Row], k: int, per: str, numbers: NumberReader) -> Fraction:
    """How many cores or nodes an amount for each of them counts for."""
    if not per or k == len(rows):
        return Fraction(1)
    keys = {titles.key(column.title): column for column in table.columns}
    known = (*titles.LOG_CORES, "cpus", "cpu", "cores") if per == "c" else (*titles.LOG_NODES, "nodes")
    counted = next((keys[title] for title in known if title in keys), None)
    if counted is None and per == "c":
        raise InputError(
            f"Row {rows[k].number}: the memory is for each core, but no column counts them. Add AllocCPUS."
        )
    if counted is None:
        notice = "Memory for each node counts once, since no column such as NNodes counts the nodes."
        table.notices += [notice] if notice not in table.notices else []
        return Fraction(1)
    return exact(numbers.amount(rows[k].at(counted.index), place(rows[k], counted)))


def _in_one_unit(
    table: Table, column: Column, rows: Sequence[Row], values: list[Fraction], units: list[str]
) -> tuple[list[Fraction], str]:
    """The last value is the capacity. Plain numbers have the column's unit, or else the largest in its cells."""
    if "m" in units:  # thousandths of a processor, unless the column is about memory
        if not any(unit in SCALES for unit in (*units, column.unit)) and "mem" not in column.title.casefold():
            return [value / 1000 if unit == "m" else value for value, unit in zip(values, units, strict=True)], ""
        units = ["MB" if unit == "m" else unit for unit in units]
    if "%" in units and column.unit != "%":
        shares = _without_percent(table, column, rows, values, units)
        if shares is not None:
            values, units = shares, [(units[-1] if unit == "%" else unit).strip("%") for unit in units]
    named = [unit for unit in (column.unit, *units) if unit]
    if not any(unit in SCALES for unit in named):
        return values, max(named, key=len, default="") if _is_one_word(named) else _refuse(column, named)
    if len({SCALES[unit].family if unit in SCALES else unit for unit in named}) > 1:
        _refuse(column, named)
    in_cells = [unit for unit, value in zip(units[:-1], values, strict=False) if unit and value]
    plain = column.unit or max(in_cells or named, key=lambda unit: SCALES[unit].factor)
    for row, value, unit in zip(rows, values, units, strict=False):
        if value and not unit and not column.unit and in_cells:
            if len(set(in_cells)) > 1:
                raise InputError(f"{place(row, column)}: there is no unit, and other cells have several. Add one.")
            table.doubt(row, column, f"there is no unit, so it is taken to be {plain} like the others.")
    if values[-1] and not units[-1] and not column.unit and len(set(in_cells)) > 1:
        table.notices.append(f"The capacity of {quoted(column.title)} has no unit, and is taken to be in {plain}.")
    sizes = [value * SCALES[unit or plain].factor for value, unit in zip(values, units, strict=True)]
    # In the larger unit, a float may not hold all digits.
    is_exact = all(exact(float(own)) == own for own in {size / SCALES[plain].factor for size in sizes})
    chosen = plain if is_exact else min(named, key=lambda unit: SCALES[unit].factor)
    return [size / SCALES[chosen].factor for size in sizes], chosen


def _without_percent(
    table: Table, column: Column, rows: Sequence[Row], values: list[Fraction], units: list[str]
) -> list[Fraction] | None:
    """None if the resource is counted in percent throughout."""
    capacity, its_unit = values[-1], units[-1]
    all_percent = all(unit == "%" or not value for value, unit in zip(values[:-1], units, strict=False))
    if all_percent and (its_unit == "%" or (not its_unit and (capacity == 0 or capacity >= 100))):
        return None
    whole = capacity if its_unit in SCALES and its_unit != "%" else 1
    if whole == 1 and capacity != 1 and "%" in units[:-1]:
        table.doubt(rows[units.index("%")], column, "100% is taken to be one unit, not the whole capacity.")
    return [value * whole / 100 if unit == "%" else value for value, unit in zip(values, units, strict=True)]


def _is_one_word(units: Sequence[str]) -> bool:
    """As 'worker' and 'Workers' are, or 'person' and 'people'."""
    return len({unit[:2].casefold() for unit in units}) <= 1


def _refuse(column: Column, units: Sequence[str]) -> str:
    listed = " and ".join(map(quoted, list(dict.fromkeys(units))[:3]))
    raise InputError(f"Column {quoted(column.title)} mixes the units {listed}. Write it in one, or ignore it.")


def _as_meant(value: Number, rounding: str) -> Number:
    """A spreadsheet stores 1/6 as 0.166666666666667, six of which would not fit into 1. Such a number goes back
    to its fraction, and from there a demand is rounded down and a capacity up."""
    if isinstance(value, int) or float(f"{value:.12g}") == value:
        return value
    meant = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR)
    if abs(meant - Fraction(value)) > 5e-15 * value:
        return value
    return finite(Context(_DIGITS, rounding).divide(meant.numerator, meant.denominator), "A demand")
