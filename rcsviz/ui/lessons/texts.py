"""A lesson's words, from its file in text/.

The file has a `# title`, an introduction, and these `## sections`:

    situation   under the picture, before the prediction
    predict     the question, and a list of options in which the right one is ticked
    because     why that one is right
    caption     under the picture, afterwards; an exhibit may name another section
    more        in a fold; the only one whose braces are left to LaTeX

A caption's {fields} are filled with the facts of the picture above it, and all others with those of the usual settings.
"""

import re
from collections.abc import Mapping
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from rcsviz.model.numbers import show


class Question(NamedTuple):
    words: str
    options: list[str]
    right: str
    reason: str


@cache
def sections(slug: str) -> dict[str, str]:
    text = (files("rcsviz.ui.lessons") / "text" / f"{slug}.md").read_text("utf-8")
    head, *rest = re.split(r"(?m)^## ", text)
    title, _, intro = head.partition("\n")
    found = {"title": title.removeprefix("# "), "intro": intro.strip()}
    for section in rest:
        name, _, words = section.partition("\n")
        found[name] = words.strip()
    return found


def filled(slug: str, section: str, facts: Mapping[str, Any]) -> str:
    words = sections(slug)[section].format(**{key: _in_words(fact) for key, fact in facts.items()})
    return re.sub(r"\b(\w) = ", "\\1\N{NO-BREAK SPACE}=\N{NO-BREAK SPACE}", words)  # a symbol stays with its value


def question(slug: str, facts: Mapping[str, Any]) -> Question:
    words, *entries = re.split(r"\n+- \[", filled(slug, "predict", facts))
    (right,) = (entry.removeprefix("x] ") for entry in entries if entry.startswith("x"))
    options = [entry.partition("] ")[2] for entry in entries]
    return Question(words, options, right, filled(slug, "because", facts))


def _in_words(fact: object) -> object:
    if isinstance(fact, float):
        return _Number(fact)
    if isinstance(fact, int):
        return f"{fact:,}"
    return fact


class _Number(float):
    """With four digits, unless its field says otherwise, as in {share:.0%}."""

    def __format__(self, spec: str) -> str:
        return super().__format__(spec) if spec else show(float(self), 4)
