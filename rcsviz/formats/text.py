"""Bytes to text, in the one place that unpacks and decodes; and text to lines of numbers."""

import codecs
import csv
import gzip
import io
import re
import unicodedata
import zlib
from collections.abc import Iterable, Iterator
from decimal import Decimal
from itertools import islice

import charset_normalizer

from rcsviz.model import InputError, limits
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import Number

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN_SCRIPTS = ["cp1252", "cp1250", "cp1254", "cp850", "mac_roman"]
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb18030", "cp949"]
_WESTERN_SIGNS = "€£°²³–—‘’“”×\xa0"
_RETURN_BEFORE_SEPARATOR = re.compile(r"(?<=[^\r\n])\r(?=[ \t,;|])")
PLAIN_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]{1,3})?")


def require_small(size: int, when: str = "") -> None:
    if size > limits.FILE_BYTES:
        raise InputError(f"The file is larger than {limits.FILE_BYTES // 2**20} MB{when}, which is the limit.")


def unpack(data: bytes) -> bytes:
    require_small(len(data))
    if not data.startswith(b"\x1f\x8b"):
        return data
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            data = file.read(limits.FILE_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"The gzip file is damaged: {error}.") from None
    require_small(len(data), " after unpacking")
    return data


def decode(data: bytes, encoding: str | None = None) -> tuple[str, list[str]]:
    """The text with \\n line ends, and a notice if its encoding had to be guessed."""
    notices = []
    encoding = encoding or _marked_encoding(data)
    if encoding is None:
        encoding = _guess_code_page(data)
        notices.append(f"The file is not UTF-8 and was read as {encoding}. If names look wrong, give its encoding.")
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"The encoding {quoted(encoding)} is unknown.") from None
    except UnicodeError as error:
        raise InputError(f"The file is not valid {encoding} text: {error}.") from None
    if "\0" in text:
        raise InputError("The file holds binary data in no format that rcsviz reads. Export it as CSV, xlsx or JSON.")
    text = _with_newlines(text.lstrip("\ufeff").rstrip("\x1a"))
    if text.lstrip().startswith("```"):  # pasted with its Markdown fence
        text = re.sub(r"(?m)^ *```\w* *$", "", text)
    return text, notices


def _with_newlines(text: str) -> str:
    """A carriage return ends a line, unless a tool left it inside one when it moved the fields of a Windows file."""
    text = text.replace("\r\n", "\n")
    if "\r" not in text:
        return text
    mended = _RETURN_BEFORE_SEPARATOR.sub("", text)
    lines_end_in_newlines = text.count("\n") > max(1, mended.count("\r"))
    return (mended if lines_end_in_newlines else text).replace("\r", "\n")


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    even_zeros, odd_zeros = head[::2].count(0), head[1::2].count(0)
    if max(even_zeros, odd_zeros) > len(head) / 4:
        return "utf-16-be" if even_zeros > odd_zeros else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError as error:
        if declared := re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", head):
            return declared[1].decode()
        if _is_mostly_utf8(data):
            line = data.count(b"\n", 0, error.start) + 1
            raise InputError(
                f"Line {line}: the file is UTF-8 but for a stray byte here. Mend it, or give the encoding."
            ) from None
        return None
    return "utf-8"


def _is_mostly_utf8(data: bytes) -> bool:
    sample = data[:1_000_000].decode("utf-8", "replace")
    broken = sample.count("\ufffd")
    sound = len(re.findall("[^\x00-\x7f\ufffd]", sample))
    return broken > 0 and sound >= 2 * broken


def _is_western(data: bytes) -> bool:
    """Whether in cp1252 it has only letters and common signs among the ASCII ones, and at most two in a row."""
    try:
        runs = re.findall(r"[^\x00-\x7f]+", data.decode("cp1252"))
    except UnicodeDecodeError:
        return False
    if any(len(run) > 2 for run in runs):
        return False
    return all(character.isalpha() or character in _WESTERN_SIGNS for character in "".join(runs))


def _guess_code_page(data: bytes) -> str:
    if _is_western(data):  # statistics misjudge short files
        return "cp1252"
    # In Latin scripts accents stand among plain letters. Whole words of other bytes are another script.
    pages = _OTHER_SCRIPTS if re.search(rb"[\x80-\xff]{4}", data[:100_000]) else _LATIN_SCRIPTS
    best = charset_normalizer.from_bytes(data[:100_000], cp_isolation=pages).best()
    return best.encoding if best else "latin-1"


def tidy(text: str) -> str:
    """A cell or name without stray spaces, invisible marks or decomposed accents."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", text))
        if re.fullmatch("[０-９．]+", text):  # as an East Asian keyboard types a number
            text = unicodedata.normalize("NFKC", text)
    return " ".join(text.split())


def identity(name: str) -> str:
    """What two spellings of one person or course have in common."""
    return unicodedata.normalize("NFKC", name).casefold().removesuffix(".")


def token_lines(text: str, comments: tuple[str, ...] = ("#",)) -> Iterator[tuple[int, list[str]]]:
    """Each line that is neither blank nor a comment, split at spaces, with its number."""
    for line_number, line in enumerate(io.StringIO(text), 1):
        tokens = line.split()
        if tokens and not tokens[0].startswith(comments):
            yield line_number, tokens


def first_few(items: Iterable[str], most: int) -> str:
    """For a notice: with commas, and an ellipsis if there are more."""
    shown = list(islice(items, most + 1))
    if len(shown) > most:
        shown[-1] = "…"
    return ", ".join(shown)


def plain_number(token: str, place: str) -> Number:
    if len(token) > 60 or not PLAIN_NUMBER.fullmatch(token):
        raise InputError(f"{place}: {quoted(token)} is not a number.")
    value = Decimal(token)
    if abs(value) > limits.LARGEST_NUMBER:
        raise InputError(f"{place}: {quoted(token)} is larger than the limit of 10^18.")
    return int(value) if value == int(value) else float(value)


def plain_amount(token: str, place: str) -> Number:
    value = plain_number(token, place)
    if value < 0:
        raise InputError(f"{place}: {quoted(token)} is negative.")
    return value


def plain_count(token: str, place: str) -> int:
    value = plain_amount(token, place)
    if not isinstance(value, int):
        raise InputError(f"{place}: {quoted(token)} is not a whole number.")
    return value


def names_in(line: str) -> list[str]:
    """With commas between them. A name that holds a comma stands in quotation marks."""
    try:
        cells = next(csv.reader([line], skipinitialspace=True), [])
    except csv.Error as error:
        raise InputError(f"The list {quoted(line)} cannot be split into names: {error}.") from None
    return [cell.strip() for cell in cells if cell.strip()]


def names_text(names: Iterable[str]) -> str:
    """As `names_in` reads them."""
    line = io.StringIO()
    csv.writer(line, lineterminator="").writerow(names)
    return line.getvalue()
