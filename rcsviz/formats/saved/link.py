"""A small instance, or work on one, as text that fits into a URL."""

import base64
import gzip
import json
from typing import Any

from rcsviz.formats.saved.draft import Draft, draft_from
from rcsviz.formats.saved.instance_json import instance_document, instance_from
from rcsviz.formats.saved.json_schema import parse_json
from rcsviz.formats.text import decode, unpack
from rcsviz.model import InputError, Instance

LONGEST = 6_000  # proxies commonly refuse a URL of more than 8 KB


def to_link_text(instance: Instance) -> str:
    return packed(instance_document(instance), "instance")


def from_link_text(text: str) -> Instance:
    return instance_from(unpacked(text, "instance"))


def draft_to_link_text(draft: Draft) -> str:
    return packed(draft.model_dump(exclude_defaults=True), "attempt")


def draft_from_link_text(text: str, instance: Instance) -> Draft:
    return draft_from(unpacked(text, "attempt"), instance)


def packed(document: dict[str, Any], what: str) -> str:
    compressed = gzip.compress(json.dumps(document, separators=(",", ":")).encode(), mtime=0)
    text = base64.urlsafe_b64encode(compressed).decode().rstrip("=")
    if len(text) > LONGEST:
        raise too_large(what)
    return text


def too_large(what: str) -> InputError:
    return InputError(
        f"This {what} is too large for a link, which has to carry all of it in {LONGEST:,} characters. "
        "Share it as a file."
    )


def unpacked(text: str, what: str) -> dict[str, Any]:
    if len(text) > LONGEST:
        raise InputError(f"The link's {what} is longer than {LONGEST:,} characters.")
    try:
        compressed = base64.urlsafe_b64decode(text + "==")
    except ValueError:
        raise InputError(f"The link's {what} is damaged. Was the link cut off?") from None
    return parse_json(decode(unpack(compressed))[0])
