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
        shown = {
            key: show(fact, 4) if isinstance(fact, float) else f"{fact:,}" if isinstance(fact, int) else fact
            for key, fact in self.facts.items()
        }
        return text[self.verdict].format(**shown)


class Lesson(NamedTuple):
    controls: Sequence[Control]
    build: Callable[..., Exhibit]  # from the controls' values, in order


@cache
def sections(slug: str) -> dict[str, str]:
    """A text's `# title`, the introduction beneath it, and each `## section`."""
    head, *rest = re.split(r"(?m)^## (.+)\n", (files("rcsviz.ui.lessons") / "text" / f"{slug}.md").read_text("utf-8"))
    title, _, intro = head.partition("\n")
    return {"title": title.removeprefix("# "), "intro": intro.strip()} | dict(
        zip(rest[::2], map(str.strip, rest[1::2]), strict=True)
    )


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
