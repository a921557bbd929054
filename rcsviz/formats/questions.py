"""Errors that a user can answer without changing the file. The dashboard turns them into forms."""

from rcsviz.model import InputError
from rcsviz.model.errors import quoted


class MissingCapacitiesError(InputError):
    def __init__(self, message: str, largest_demands: dict[str, float], units: dict[str, str]) -> None:
        super().__init__(message)
        self.largest_demands, self.units = largest_demands, units


class MissingProcessorsError(InputError):
    def __init__(self, message: str, widest: int) -> None:
        super().__init__(message)
        self.widest = widest


class UnknownColumnsError(InputError):
    """A table has no clear duration, or a role twice."""


class WhichColumnError(UnknownColumnsError):
    def __init__(self, role: str, labels: list[str]) -> None:
        """`labels` are those of the columns that could have the role, the likeliest first."""
        *others, last = map(quoted, labels[:6])
        super().__init__(
            f"Any of {', '.join(others)} and {last} could be the {role}. "
            f"Say which, by its title in the header (--column {quoted(f'{labels[0]}={role}')})."
        )
        self.role, self.labels = role, labels


class AmbiguousFormatError(InputError):
    def __init__(self, choices: dict[str, str]) -> None:
        """`choices` says for each format what the file would be."""
        readings = " or ".join(f"{what} (--format {name})" for name, what in choices.items())
        super().__init__(f"The file is ambiguous: it could be {readings}. Say which.")
        self.choices = choices


class AmbiguousDatesError(InputError):
    """A date such as 3/2/26 could be in February or in March."""


class AmbiguousDecimalError(InputError):
    """A number such as 1,234 could be a thousand times larger or smaller."""
