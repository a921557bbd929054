"""What a lesson is made of. A student first sees its situation and its question, and after predicting, its exhibit."""

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from plotly.graph_objects import Figure

from rcsviz.figures.base.canvas import Canvas
from rcsviz.figures.player.showing import Showing
from rcsviz.model import Instance

HEIGHT = 440
"""Of a picture, in pixels. With its caption and a row of controls, that fills a screen of 1280×720."""

Picture: TypeAlias = Figure | Canvas | Showing
Settings = Mapping[str, Any]
"""By the keys of a lesson's controls."""


class Control(NamedTuple):
    """A row of buttons if the options are words, and otherwise a slider."""

    key: str  # its name in the address, and as an argument of `Lesson.build`
    label: str
    options: Sequence[Any]
    usual: Any
    about: str | None = None

    def read(self, text: str) -> Any:
        """The value that an address names, or else the usual one."""
        return next((option for option in self.options if str(option) == text), self.usual)


class Memo(NamedTuple):
    """A setting without a widget: a text that clicks and actions change."""

    key: str
    pattern: str
    usual: str = ""

    def read(self, text: str) -> str:
        return text if re.fullmatch(self.pattern, text) else self.usual


class Action(NamedTuple):
    """A button that changes some settings. Without changes, it is disabled."""

    label: str
    changes: Settings
    about: str | None = None
    is_main: bool = False


class Exhibit(NamedTuple):
    instance: Instance
    picture: Picture
    facts: Mapping[str, Any]
    """What the text's {fields} are filled with."""
    caption: str = "caption"
    """The section of the text that goes under the picture."""
    actions: Sequence[Action] = ()
    further: Canvas | None = None
    """For the fold, beneath the text's section `more`."""


class Lesson(NamedTuple):
    situation: Callable[[], Picture]
    """What the question is about, without its answer."""
    build: Callable[..., Exhibit]
    """From the settings. With the usual ones, its picture answers the question."""
    controls: Sequence[Control | Memo]
    on_pick: Callable[[Settings, int], Settings] | None = None
    """How a click on a task in the player changes the settings."""

    @property
    def usual(self) -> Settings:
        return {control.key: control.usual for control in self.controls}
