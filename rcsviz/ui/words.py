"""Text on the page. Streamlit reads Markdown almost everywhere, so users' text goes through `literal`."""

import re

import streamlit as st

from rcsviz.model import Instance

_HARMLESS = re.compile(r"[('\"]*(?!www\.)[^\W_]*(?:[.,/'’–%^-][^\W_]+)*[%'\")]*[.,:;?]?\)?|[=×≈+÷→]")
_LIST_MARKER = re.compile(r"[0-9]+[.)]|\+")


def literal(text: str) -> str:
    """Any word that Markdown, LaTeX or a directive could change goes into a code span."""
    shown: list[str] = []
    for word in text.split():
        starts_a_list = not shown and _LIST_MARKER.fullmatch(word)
        if _HARMLESS.fullmatch(word) and not starts_a_list:
            shown.append(word)
        else:
            shown.append(_code_span(word))
    return " ".join(shown)


def _code_span(word: str) -> str:
    longest_run = max(map(len, re.findall("`+", word)), default=0)
    fence = "`" * (longest_run + 1)
    return f"{fence} {word} {fence}"


def error(message: str) -> None:
    st.error(literal(message), icon=":material/error:")


def notices(*instances: Instance) -> None:
    """What the reader ignored, and what a solver remarked on its result's instance. Each is said once."""
    sentences = dict.fromkeys(notice for instance in instances for notice in instance.notices)
    if sentences:
        st.info(literal(" ".join(sentences)), icon=":material/info:")


def capitalised(sentence: str) -> str:
    """Unlike str.capitalize, this leaves names and abbreviations as they are."""
    return sentence[:1].upper() + sentence[1:]


def file_stem(name: str) -> str:
    return re.sub(r"[^\w-]+", "-", name).strip("-").lower()[:60] or "rcsviz"
