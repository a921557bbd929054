"""The sizes that rcsviz accepts. docs/formats.md lists them for users."""

from rcsviz.model.errors import InputError

FILE_BYTES = 50 * 1024 * 1024
TASKS = 20_000
EDGES = 5_000_000
PRECEDENCES = 200_000
RESOURCES = 2_000
DEMANDS = 2_000_000  # tasks × resources, or entries in all tables of times
PROCESSORS = 65_536
PROCESSOR_REQUESTS = 5_000_000  # a result lists every processor of every piece
NAME_LENGTH = 200
NESTING = 32
SWEEP_POINTS = 10_000
LARGEST_NUMBER = 10**18
SMALLEST_TIME = 1e-12
DATE_RANGE = 2e9  # horizon ÷ shortest duration; past it a float cannot place the short task


def require_at_most(count: int, limit: int, what: str) -> None:
    if count > limit:
        shown = f"{count:,}" if count < LARGEST_NUMBER else "over 10^18"
        raise InputError(f"Too many {what}: {shown}. The limit is {limit:,}.")
