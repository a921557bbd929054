"""The marks of planning tools' files."""

import re

GANTT = re.compile(r"(?m)^[> \t]*(?:<(?:pre|div)[^>\n]*>[ \t]*)?gantt[ \t\r]*$")

_MARKS = {
    "msproject": re.compile(r"(?s)\A\s*(?=<).{0,2000}(schemas\.microsoft\.com/project|<Project>.*<Tasks>)"),
    "gan": re.compile(
        r"(?s)\A\s*(<.{0,500})?<project\b[^>]*\b(view-date|webLink|gantt-divider-location)=|\A\s*<.*<task [^>]*meeting="
    ),
    "mermaid": re.compile(rf"{GANTT.pattern}\n(?:.*\n){{0,40}}?.*:"),
}


def plan_format(text: str) -> str | None:
    head = text[:500_000]
    return next((name for name, mark in _MARKS.items() if mark.search(head)), None)
