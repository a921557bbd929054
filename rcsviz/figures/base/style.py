"""Colours, and users' text made safe for Plotly."""

import html
from collections.abc import Sequence

from rcsviz.model import Instance
from rcsviz.model.shops import dedicated_machines

# style.js swaps these two for the page's own text and background colours.
INK = "#1d2433"
PAPER = "#fffffe"
LABEL = "#14171f"  # on top of a task's colour, in either theme
MUTED = "#8590a2"
GRID = "rgba(133,144,162,0.2)"
FAINT = "rgba(133,144,162,0.12)"
BLUE = "#3b7ddd"
ORANGE = "#e8820c"
GREEN = "#1f9d6b"
RED = "#e0484d"
DIMMED = 0.18  # the opacity of what is faded

PALETTE = (
    "#6fa8f5", "#f6a54c", "#62c48d", "#f08080", "#b597ea", "#55c6d8", "#e8cf55", "#ee93c6", "#b99b7b", "#a6c957",
    "#93a4c3", "#ffc7a0", "#a4e3c8", "#d9769a", "#d3c4f7", "#3fa7a0", "#c9a227", "#aed4ff", "#dd8452", "#c5cad3",
)  # fmt: skip
NEUTRAL = len(PALETTE) - 1  # its grey


def shade(number: int) -> str:
    return PALETTE[number % len(PALETTE)]


def shades(*instances: Instance) -> dict[str, int]:
    """Each task's place in the palette; in a shop, its job's. A name that comes twice keeps its first."""
    owners: dict[str, str] = {}
    for instance in instances:
        by_job = all(instance.groups) and bool(dedicated_machines(instance))
        if not by_job:
            for name in instance.colour_order:
                owners.setdefault(name, name)
        for name, group in zip(instance.names, instance.groups, strict=True):
            owners.setdefault(name, group if by_job else name)
    places = {owner: number for number, owner in enumerate(dict.fromkeys(owners.values()))}
    return {name: places[owners[name]] for instance in instances for name in instance.names}


def text(name: str, most: int = 200) -> str:
    """Plotly reads tags, $…$ and %{…}; entities keep them literal."""
    if len(name) > most:  # names often differ only at their ends
        name = f"{name[: most - most // 3 - 1]}…{name[-(most // 3) :]}"
    return html.escape(name, quote=False).replace("$", "&#36;").replace("%", "&#37;")


def aside(words: str) -> str:
    """For the end of a panel's title, which is bold: these words are not."""
    return f"</b>  {words}<b>"


def first_few(entries: Sequence[str], most: int) -> str:
    """With commas between them, and dots for the rest."""
    if len(entries) > most:
        return ", ".join([*entries[:most], "…"])
    return ", ".join(entries)
