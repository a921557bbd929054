"""Numbers in table cells: decimal commas, thousands separators, fractions and plain arithmetic."""

import ast
import operator
import re
from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from typing import Any

from rcsviz.formats.questions import AmbiguousDecimalError
from rcsviz.formats.text import plain_number
from rcsviz.model import InputError
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number, exact, finite

Cell = str | int | float
_LOOKALIKES = str.maketrans("−０１２３４５６７８９．，", "-0123456789.,")
_SPACED = re.compile(r"[+-]?[1-9][0-9]{0,2}([ '’][0-9]{3})+([.,][0-9]+)?")
_GROUP_MARKS = {".": ",", ",": "."}  # by the decimal mark
_NOTHING = {"", "-", "–", "—", "--", "n/a", "none"}
_FRACTION = re.compile(r"(?:([0-9]{1,9}) )?([0-9]{1,9}) ?/ ?([1-9][0-9]{0,8})")
_ARITHMETIC = re.compile(r"=[0-9 .+*/()-]{1,100}")
_OPERATIONS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
}


def _spelling(decimal: str) -> re.Pattern[str]:
    """Of a number with this decimal mark. Its digits may be grouped in threes, or as in India."""
    point, group = re.escape(decimal), re.escape(_GROUP_MARKS[decimal])
    whole = rf"[0-9]+|[1-9][0-9]{{0,2}}({group}[0-9]{{3}})+|[1-9][0-9]?({group}[0-9]{{2}})+{group}[0-9]{{3}}"
    return re.compile(rf"[+-]?(({whole})({point}[0-9]*)?|{point}[0-9]+)([eE][+-]?[0-9]+)?")


_SPELLINGS = {decimal: _spelling(decimal) for decimal in ".,"}


def _bare(text: str) -> str:
    text = text.translate(_LOOKALIKES)
    return re.sub("[ '’]", "", text) if _SPACED.fullmatch(text) else text


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str) or (cell.isascii() and cell.isdigit()):
        return True
    return any(form.fullmatch(_bare(cell)) for form in _SPELLINGS.values())


def is_blank(cell: Cell) -> bool:
    """Empty, or a mark for none."""
    return isinstance(cell, str) and cell.casefold() in _NOTHING


def is_computed(cell: Cell) -> bool:
    return isinstance(cell, str) and (cell.startswith("=") or bool(_FRACTION.fullmatch(cell)))


def _computed(text: str, place: str) -> Fraction:
    def value(node: ast.expr) -> Fraction:
        if isinstance(node, ast.BinOp):
            return Fraction(_OPERATIONS[type(node.op)](value(node.left), value(node.right)))
        return exact(finite(node.value if isinstance(node, ast.Constant) else None, place))

    if fraction := _FRACTION.fullmatch(text):
        return int(fraction[1] or 0) + Fraction(int(fraction[2]), int(fraction[3]))
    if _ARITHMETIC.fullmatch(text):
        with suppress(SyntaxError, KeyError, ZeroDivisionError, InputError):
            return value(ast.parse(text[1:].strip(), mode="eval").body)
    raise InputError(
        f"{place}: the formula {quoted(text)} has no stored value. "
        "Open the file in a spreadsheet program and save it, or type the number."
    )


def _marks_shown(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks of the cells that can be read in only one way."""
    shown = set()
    for text in {cell for cell in cells if isinstance(cell, str) and not cell.isdigit()}:
        without_unit = _bare(re.sub(r"(?<=[0-9]) ?[^\W\d_]*%?$", "", text))
        marks = [mark for mark, form in _SPELLINGS.items() if form.fullmatch(without_unit)]
        if len(marks) == 1:
            shown.add(marks[0])
    return shown


class NumberReader:
    """Reads a table's numbers with the decimal mark that its unambiguous cells show.

    `usual` is the mark to assume when a cell such as 1.234 is the only clue; None makes that an error.
    """

    def __init__(self, cells: Iterable[Cell], decimal: str | None, usual: str | None) -> None:
        if decimal not in (None, ".", ","):
            raise InputError(f"The decimal mark must be '.' or ',', not {quoted(decimal)}.")
        shown = _marks_shown(cells)
        self._marks = shown or {".", ","}
        if decimal:
            self._marks = {decimal}
        self._usual = None if shown else usual

    def signed(self, cell: Cell, place: str) -> Number:
        if not isinstance(cell, str):
            return finite(cell, place)
        if not cell:
            raise InputError(
                f"{place}: the cell is empty. Fill it, delete the row, or for capacities call it 'capacity'."
            )
        if cell.isascii() and cell.isdigit():
            return int(cell) if len(cell) < 18 else plain_number(cell, place)
        if is_computed(cell):
            return finite(_computed(cell, place), place)
        text = _bare(cell)
        readings = {
            mark: plain_number(text.replace(_GROUP_MARKS[mark], "").replace(",", "."), place)
            for mark in self._marks
            if _SPELLINGS[mark].fullmatch(text)
        }
        if not readings:
            raise InputError(f"{place}: {quoted(cell)} is not a number. Correct it, or ignore the column.")
        if len(set(readings.values())) == 1:
            return next(iter(readings.values()))
        if self._usual and self._usual in text:
            return readings[self._usual]
        raise AmbiguousDecimalError(
            f"{place}: {quoted(cell)} could mean {min(readings.values())} or {max(readings.values())}. "
            "Say which decimal mark the table uses (--decimal), or remove the thousands separators."
        )

    def amount(self, cell: Cell, place: str) -> Number:
        value = self.signed(cell, place)
        if value < 0:
            raise InputError(f"{place}: {quoted(cell)} is negative. Correct it, or ignore the column.")
        return value
