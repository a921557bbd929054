"""Excel's xlsx. The libraries fill the rectangle up to a sheet's farthest cell, or leave out its hidden rows."""

import datetime as dt
import posixpath
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml import ElementTree

from rcsviz.formats.tables.grid import SHEET_COLUMNS
from rcsviz.formats.tables.sheets.sheet import Area, Cells, Sheet, attributes_of, local_name, time_or_date

_TRUE = ("1", "true")
# The built-in formats that show a date or a time, each by a format of its kind.
_BUILT_IN = {str(number): "d" for number in (*range(14, 23), 45, 47)} | {"46": "[h]"}
_ELAPSED = re.compile(r"(?i)\[(h+|m+|s+)\]")
_LITERAL = re.compile(r'"[^"]*"|\[[^\]]*\]|[\\_*].')  # also colours, locales and padding
_ESCAPE = re.compile(r"_x((?![dD][89a-fA-F])[0-9a-fA-F]{4})_")  # but not of half a surrogate pair


def escaped(text: str) -> str:
    """In a cell, _x0041_ stands for A. So text of that form has its first underscore written the same way."""
    return re.sub(r"_(?=x[0-9a-fA-F]{4}_)", "_x005F_", text)


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)


def xlsx_sheets(archive: ZipFile) -> Iterator[Sheet]:
    book = _Book(archive)
    for entry in book.entries:
        yield book.sheet(attributes_of(entry))


class _Book:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._paths = {}  # by the ID of a part, and by its type
        for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels")):
            path = posixpath.normpath(posixpath.join("xl", link.get("Target", ""))).lstrip("/")
            self._paths[link.get("Id")] = path
            self._paths[posixpath.basename(link.get("Type", ""))] = path
        workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
        self.entries = workbook.findall(".//{*}sheet")
        self._from_1904 = any(part.get("date1904") in _TRUE for part in workbook.iterfind("{*}workbookPr"))
        self._strings = [_text(entry) for entry in self._part("sharedStrings")]
        self._formats = _formats_by_style(self._part("styles"))

    def _part(self, kind: str) -> Element:
        """An empty element if the workbook does without this part."""
        try:
            return ElementTree.fromstring(self._archive.read(self._paths.get(kind, f"xl/{kind}.xml")))
        except KeyError:
            return Element(kind)

    def sheet(self, entry: dict[str, str]) -> Sheet:
        sheet = Sheet(entry["name"], entry.get("state", "visible") == "visible")
        number = 0
        with self._archive.open(self._paths[entry["id"]]) as xml:
            for _, element in ElementTree.iterparse(xml):
                tag = local_name(element.tag)
                if tag == "mergeCell":
                    first, _, last = element.attrib["ref"].partition(":")
                    sheet.merged.append(Area(*_position(first), *_position(last or first)))
                elif tag == "row":
                    number = int(element.get("r", number + 1))
                    sheet.add(number, self._cells(element))
                    # The rows of a folded outline are hidden too, but still part of the plan.
                    if element.get("hidden") in _TRUE and element.get("outlineLevel", "0") == "0":
                        sheet.hidden.add(number)
                    element.clear()
        return sheet

    def _cells(self, row: Element) -> Cells:
        cells = {}
        column = -1
        for cell in row:
            reference = cell.get("r")
            column = _position(reference)[1] if reference else column + 1
            value = self._value(cell)
            if value != "":
                cells[column] = value
        return cells

    def _value(self, cell: Element) -> object:
        """An error, or a formula that was never calculated, comes as text: an empty cell would pass for 0."""
        parts = {local_name(part.tag): part for part in cell}
        kind = cell.get("t", "n")
        stored = (parts["v"].text or "") if "v" in parts else ""
        if kind == "e":
            return stored or "#ERROR"
        if "f" in parts and not stored and kind != "str":
            return f"={parts['f'].text or ''}"
        if "is" in parts:
            return _text(parts["is"])
        if not stored or kind in ("str", "inlineStr"):
            return _unescaped(stored)
        if kind == "s":
            return self._strings[int(stored)]
        if kind == "b":
            return stored in _TRUE
        with suppress(ValueError, OverflowError):
            if kind == "d":
                return dt.datetime.fromisoformat(stored)
            return self._number(float(stored), int(cell.get("s", 0)))
        return stored

    def _number(self, number: float, style: int) -> object:
        shown_as = self._formats.get(style)
        if shown_as == "elapsed":
            return dt.timedelta(days=number)
        if shown_as == "date":
            return time_or_date(number, from_1904=self._from_1904)
        return number


def _text(element: Element) -> str:
    """Of a string, whose runs may each have a font. Its reading aids are left out."""
    pieces = []
    for child in element:
        tag = local_name(child.tag)
        if tag == "t":
            pieces.append(_unescaped(child.text or ""))
        elif tag == "r":
            pieces.append(_text(child))
    return "".join(pieces)


def _formats_by_style(styles: Element) -> dict[int, str]:
    """The styles that show a number as a "date" or as "elapsed" time."""
    codes = dict(_BUILT_IN)
    for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
        codes[custom.get("numFmtId", "")] = custom.get("formatCode", "")
    formats = {}
    for style, element in enumerate(styles.iterfind("{*}cellXfs/{*}xf")):
        code = codes.get(element.get("numFmtId", ""), "").partition(";")[0]
        if _ELAPSED.search(re.sub(r'"[^"]*"', "", code)):
            formats[style] = "elapsed"
        elif re.search("(?i)[dmyhs]", _LITERAL.sub("", code)):
            formats[style] = "date"
    return formats


def _position(reference: str) -> tuple[int, int]:
    """The row's number and the column's index of a reference such as B7."""
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), _column_index(letters)


@lru_cache(maxsize=SHEET_COLUMNS)
def _column_index(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise ValueError(f"no column is called {letters}")
    number = 0
    for letter in letters.upper():
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1
