"""The one error that bad input raises."""


class InputError(ValueError):
    """Input that rcsviz cannot use. The message names the place and the cause."""


class ItemError(InputError):
    """A fault in one task or vertex. Readers use `index` to add the row of the file."""

    def __init__(self, message: str, index: int = -1) -> None:
        super().__init__(message)
        self.index = index


def quoted(value: object) -> str:
    """A user's value for a message: in quotes, printable and short."""
    text = "".join(c if c.isprintable() else "\ufffd" for c in str(value)[:81])
    return f"'{text[:77]}...'" if len(text) > 80 else f"'{text}'"
