"""Text on the page. Streamlit reads Markdown almost everywhere, so users' text goes through `literal`."""

import re

import streamlit as st

from rcsviz.model import Instance

_HARMLESS = re.compile(r"[('\"]*(?!www\.)[^\W_]*(?:[.,/'’–%^-][^\W_]+)*[%'\")]*[.,:;?]?\)?|[=×≈+÷→]")


def literal(text: str) -> str:
    """Any word that Markdown, LaTeX or a directive could change goes into a code span."""

    def shown(word: str, place: int) -> str:
        if _HARMLESS.fullmatch(word) and not (place == 0 and re.fullmatch(r"[0-9]+[.)]|\+", word)):
            return word
        fence = "`" * (1 + max(map(len, re.findall("`+", word)), default=0))
        return f"{fence} {word} {fence}"

    return " ".join(shown(word, place) for place, word in enumerate(text.split()))


def error(message: str) -> None:
    st.error(literal(message), icon=":material/error:")


def notices(instance: Instance) -> None:
    """What the reader ignored. It stays beside every result."""
    if instance.notices:
        st.info(literal(" ".join(instance.notices)), icon=":material/info:")


def file_stem(name: str) -> str:
    return re.sub(r"[^\w-]+", "-", name).strip("-").lower()[:60] or "rcsviz"
