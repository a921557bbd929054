"""Dates in a Mermaid diagram, whose dateFormat has the tokens of Day.js."""

import datetime as dt
import re
from contextlib import suppress

from rcsviz.formats.tables import moments

_DIRECTIVES = {
    "YYYY": "%Y", "YY": "%y", "MMMM": "%B", "MMM": "%b", "MM": "%m", "M": "%m", "DDDD": "%j", "DDD": "%j", "DD": "%d",
    "Do": "%d", "D": "%d", "HH": "%H", "H": "%H", "hh": "%I", "h": "%I", "mm": "%M", "m": "%M", "ss": "%S", "s": "%S",
    "SSS": "%f", "A": "%p", "a": "%p", "ZZ": "%z", "Z": "%z", "%": "%%",
}  # fmt: skip
_TOKEN = re.compile("|".join(_DIRECTIVES))
_PER_SECOND = {"X": 1, "x": 1000}


def moment_in(text: str, date_format: str, usual: dt.datetime) -> dt.datetime | None:
    """What the format lacks comes from `usual`. Mermaid also takes dates that ignore the format."""
    with suppress(ValueError, OverflowError, re.error):
        if date_format in _PER_SECOND:
            since = dt.timedelta(seconds=float(text) / _PER_SECOND[date_format])
            return usual + since if since.total_seconds() < moments.EPOCH_FROM else dt.datetime(1970, 1, 1) + since
        directives = _TOKEN.sub(lambda token: _DIRECTIVES[token[0]], date_format)
        if "Y" not in date_format:
            text, directives = f"{usual.year} {text}", f"%Y {directives}"
        return dt.datetime.strptime(re.sub(r"(?<=[0-9])(st|nd|rd|th)", "", text), directives).replace(tzinfo=None)
    return moments.moment_of(text.removeprefix(f"{usual.year} "), date_format.startswith("D"))
