"""What a lesson is made of."""

import re
from collections.abc import Callable, Mapping, Sequence
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

import plotly.graph_objects as go

from rcsviz.model import Instance
from rcsviz.model.numbers import show

HEIGHT = 440


class Control(NamedTuple):
    label: str
    options: Sequence[Any]
    usual: Any
    about: str | None = None


class Exhibit(NamedTuple):
    instance: Instance
    figure: go.Figure
    facts: Mapping[str, Any]
    verdict: str = "answer"
    """The section of the text that these facts are filled into."""

    def answer(self, text: Mapping[str, str]) -> str:
        return text[self.verdict].format(**{key: _in_words(fact) for key, fact in self.facts.items()})


def _in_words(fact: object) -> str:
    if isinstance(fact, float):
        return show(fact, 4)
    if isinstance(fact, int):
        return f"{fact:,}"
    return str(fact)


class Lesson(NamedTuple):
    controls: Sequence[Control]
    build: Callable[..., Exhibit]  # from the controls' values, in order


@cache
def sections(slug: str) -> dict[str, str]:
    """A text's `# title`, the introduction beneath it, and each `## section`."""
    text = (files("rcsviz.ui.lessons") / "text" / f"{slug}.md").read_text("utf-8")
    head, *rest = re.split(r"(?m)^## ", text)
    title, _, intro = head.partition("\n")
    found = {"title": title.removeprefix("# "), "intro": intro.strip()}
    for section in rest:
        name, _, words = section.partition("\n")
        found[name] = words.strip()
    return found


class Question(NamedTuple):
    words: str
    options: list[str]
    right: str
    reason: str


def question(slug: str) -> Question:
    """From a text's `## predict`, with its options as a list in which the right one is ticked, and `## because`."""
    text = sections(slug)
    words, *entries = re.split(r"\n+- \[", text["predict"])
    (right,) = (entry[3:] for entry in entries if entry.startswith("x"))
    return Question(words, [entry[3:] for entry in entries], right, text["because"])
