"""xlsx, ods and xls workbooks as grids."""

import io
from collections.abc import Iterator
from zipfile import ZipFile

from rcsviz.formats.recognition.foreign import refuse_project_file
from rcsviz.formats.tables.grid import Grid
from rcsviz.formats.tables.sheets.ods import ods_sheets
from rcsviz.formats.tables.sheets.sheet import Sheet
from rcsviz.formats.tables.sheets.xlsx import xlsx_sheets
from rcsviz.formats.text import require_small
from rcsviz.model import InputError
from rcsviz.model.errors import quoted

ZIP = b"PK\x03\x04"
OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_OTHER_ARCHIVES = {"word/": "a Word document", "xl/workbook.bin": "an xlsb workbook", "Index/": "a Numbers document"}


def from_workbook(data: bytes, title: str | None, suffix: str = "") -> dict[str, Grid]:
    """The sheet with this title, or else every visible one. Empty sheets are left out."""
    refuse_project_file(data, suffix)
    try:
        sheets = list(_sheets(data))
    except InputError:
        raise
    except Exception as error:  # a damaged file lets many kinds of error through
        raise InputError(f"The workbook is damaged: {quoted(error)}. Open it and save it again, or as CSV.") from None
    if title is None:
        chosen = [sheet for sheet in sheets if sheet.is_visible]
    else:
        chosen = [sheet for sheet in sheets if sheet.title == title]
        if not chosen:
            known = ", ".join(quoted(sheet.title) for sheet in sheets)
            raise InputError(f"There is no sheet {quoted(title)}. Sheets: {known}.")
    grids = {sheet.title: sheet.grid() for sheet in chosen}
    return {name: grid for name, grid in grids.items() if grid.rows}


def _sheets(data: bytes) -> Iterator[Sheet]:
    if data.startswith(OLD_OFFICE):
        from rcsviz.formats.tables.sheets.xls import xls_sheets  # its library is seldom needed

        yield from xls_sheets(data)
        return
    with ZipFile(io.BytesIO(data)) as archive:
        require_small(sum(entry.file_size for entry in archive.infolist()), " after unpacking")
        names = archive.namelist()
        if "xl/workbook.xml" in names:
            yield from xlsx_sheets(archive)
        elif "content.xml" in names and b"spreadsheet" in archive.read("content.xml"):
            yield from ods_sheets(archive)
        else:
            raise _no_workbook(names)


def _no_workbook(names: list[str]) -> InputError:
    for start, what in _OTHER_ARCHIVES.items():
        if any(name.startswith(start) for name in names):
            return InputError(f"This is {what}, which rcsviz does not read. Save the table as xlsx or CSV.")
    return InputError("This is a zip archive, but no workbook. Unpack it, and give the file inside.")
