"""Starts the server for the `rcsviz` command."""

import sys
import threading
from collections.abc import Sequence
from importlib import import_module

from rcsviz.examples.catalog import HOME


def launch(options: Sequence[str]) -> int:
    from streamlit.web import cli

    from rcsviz.ui import pool

    pool.operator_limits()  # a bad setting should stop the start, not each visitor's page
    threading.Thread(target=_prepare, daemon=True).start()
    sys.argv = ["streamlit", "run", str(HOME / "app.py"), *options]
    return int(cli.main() or 0)


def _prepare() -> None:
    """Use the time until the browser connects."""
    from rcsviz.ui import pool

    pool.warm_up_once()
    for module in ("app", "pages.instance", "pages.solve", "pages.schedule"):
        import_module(f"rcsviz.ui.{module}")
