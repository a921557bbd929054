"""An XML document, and the numbers and dates in it."""

import datetime as dt
import re
from fractions import Fraction
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from rcsviz.formats.text import plain_number
from rcsviz.model import InputError
from rcsviz.model.errors import quoted
from rcsviz.model.numbers import exact, finite


def root_of(text: str) -> Element:
    """Its tags come without their namespaces."""
    try:
        root: Element = ElementTree.fromstring(re.sub(r"\A\s*<\?xml[^>]*>", "", text))
    except (ParseError, DefusedXmlException) as error:
        raise InputError(f"The XML cannot be read: {error}. Save the plan again.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def number(text: str | None, place: str, usual: int = 0) -> Fraction:
    text = (text or "").strip()
    return exact(finite(plain_number(text, place), place)) if text else Fraction(usual)


def moment(text: str | None, place: str) -> dt.datetime | None:
    if not text or not text.strip():
        return None
    try:
        return dt.datetime.fromisoformat(text.strip()).replace(tzinfo=None)
    except ValueError:
        raise InputError(f"{place}: {quoted(text)} is no date such as 2026-03-02.") from None


def is_true(text: str | None) -> bool:
    return (text or "").strip().casefold() in ("1", "true")
