"""A visitor's work on one instance on the page Your turn."""

import uuid
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from rcsviz.formats.saved.draft import Draft
from rcsviz.model import Instance

if TYPE_CHECKING:
    from rcsviz.analysis.by_hand.improve import Improvement


def _new_version() -> str:
    return uuid.uuid4().hex


@dataclass
class Turn:
    instance: Instance
    draft: Draft
    version: str = field(default_factory=_new_version)
    """The board takes the draft over whenever this changes. In between, the board is ahead and reports."""
    serial: int = 0
    """The board's number for the last edit that it reported."""
    hints: int = 0  # how many were asked for
    shows_hint: bool = False  # the last of them
    shows_best: bool = False
    was_solved: bool = False  # at any time, so that the board does not jump when the visitor plays on
    improvement: "Improvement | None" = None
    notices: tuple[str, ...] = ()  # on where the draft came from
    refusal: str = ""  # why a file or another start could not be taken
    file: bytes | None = None  # a schedule or colouring to check
    file_of_instance: bytes | None = None  # the one that the instance came from, if it has a schedule too

    def replace(self, draft: Draft, *notices: str) -> None:
        """The board's Undo brings the present one back."""
        self.draft = draft
        self.notices = notices
        self.refusal = ""
        self.improvement = None
        self.version = _new_version()
