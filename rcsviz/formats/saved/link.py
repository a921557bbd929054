"""A small instance as text that fits into a URL."""

import base64
import gzip
import json

from rcsviz.formats.saved.instance_json import instance_document, instance_from
from rcsviz.formats.saved.json_schema import parse_json
from rcsviz.formats.text import decode, unpack
from rcsviz.model import InputError, Instance

LONGEST = 6_000  # proxies commonly refuse a URL of more than 8 KB


def to_link_text(instance: Instance) -> str:
    packed = gzip.compress(json.dumps(instance_document(instance), separators=(",", ":")).encode(), mtime=0)
    text = base64.urlsafe_b64encode(packed).decode().rstrip("=")
    if len(text) > LONGEST:
        raise InputError("This instance is too large for a link. Share it as a file.")
    return text


def from_link_text(text: str) -> Instance:
    if len(text) > LONGEST:
        raise InputError(f"The link's instance is longer than {LONGEST:,} characters.")
    try:
        packed = base64.urlsafe_b64decode(text + "==")
    except ValueError:
        raise InputError("The link's instance is damaged. Was the link cut off?") from None
    return instance_from(parse_json(decode(unpack(packed))[0]))
