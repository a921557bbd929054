"""Errors that a user can answer without changing the file. The dashboard turns them into forms."""

from rcsviz.model import InputError


class MissingCapacitiesError(InputError):
    def __init__(self, message: str, largest_demands: dict[str, float]) -> None:
        super().__init__(message)
        self.largest_demands = largest_demands


class MissingProcessorsError(InputError):
    def __init__(self, message: str, widest: int) -> None:
        super().__init__(message)
        self.widest = widest


class UnknownColumnsError(InputError):
    def __init__(self, message: str, roles: dict[str, str], preview: list[list[str]]) -> None:
        super().__init__(message)
        self.roles = roles
        self.preview = preview


class AmbiguousDecimalError(InputError):
    """A number such as 1,234 could be a thousand times larger or smaller."""
