"""The command line. Results go to standard output; notices and progress to standard error."""

from rcsviz.cli.commands import main

__all__ = ["main"]
