"""The command line. Results go to standard output; notices and progress to standard error."""

import os
import sys
from collections.abc import Sequence

from rcsviz.cli.parser import build_parser
from rcsviz.model import InputError


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command in `argv`, or without one the dashboard. Returns the exit status."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    if _are_for_the_dashboard(arguments):
        from rcsviz.ui.launch import launch

        return launch(arguments)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a console's code page may lack ε or a task's name
    options = build_parser().parse_args(arguments)
    try:
        status: int = options.command(options)
        sys.stdout.flush()
    except InputError as error:
        print(f"rcsviz: {error}", file=sys.stderr)
        return 2
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except KeyboardInterrupt:
        return 130
    return status


def _are_for_the_dashboard(arguments: Sequence[str]) -> bool:
    """None at all, or options for Streamlit."""
    if not arguments:
        return True
    return arguments[0].startswith("-") and arguments[0] not in ("-h", "--help", "--version")
