"""The scripts and stylesheets as single texts, since neither an offline page nor a Streamlit component can fetch."""

import posixpath
import re
from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[2]
_PAGE_STYLESHEET = _PACKAGE / "figures" / "reports" / "page.css"
_BOARDS = _PACKAGE / "figures" / "boards"
_IMPORT = re.compile(r'^import (\{[\w\s,]+\}) from "(\.[\w./]+)";$', re.MULTILINE)
_EXPORT = re.compile(r"^export ((?:async function|function|class|const) (\w+))", re.MULTILINE)
_OTHER_FORMS = re.compile(r"^(?:import|export)\b.*", re.MULTILINE)
_TYPES = re.compile(r"^ */\*\*(?:[^*]|\*(?!/))*\*/\n", re.MULTILINE)


@cache
def bundle(entry: str) -> str:
    """A JavaScript expression for what a module exports. `entry` is its path in the package.

    Each module that it needs becomes a function that runs once, after those that it imports. Only named imports
    and exported declarations are understood.
    """
    modules: dict[str, str] = {}
    _gather(entry, modules)
    definitions = "".join(f'modules["{path}"] = (() => {{\n{body}}})();\n' for path, body in modules.items())
    return f'(() => {{\n"use strict";\nconst modules = {{}};\n{definitions}return modules["{entry}"];\n}})()'


def _gather(path: str, modules: dict[str, str]) -> None:
    if path in modules:
        return

    def link(statement: re.Match[str]) -> str:
        names, relative_path = statement.groups()
        imported = posixpath.normpath(posixpath.join(posixpath.dirname(path), relative_path))
        _gather(imported, modules)
        return f'const {names} = modules["{imported}"];'

    # Streamlit sends the script with every update of a live chart, so the types stay behind.
    source = _TYPES.sub("", (_PACKAGE / path).read_text("utf-8"))
    exported = [name for _, name in _EXPORT.findall(source)]
    body = _EXPORT.sub(r"\1", _IMPORT.sub(link, source))
    if unknown := _OTHER_FORMS.search(body):
        raise SyntaxError(f"{path} has a kind of import or export that cannot be bundled: {unknown[0]}")
    modules[path] = f"{body}return {{ {', '.join(exported)} }};\n"


@cache
def chart_stylesheet() -> str:
    """All that stand beside a figure's script."""
    return _joined(set((_PACKAGE / "figures").rglob("*.css")) - {_PAGE_STYLESHEET, *_BOARDS.rglob("*.css")})


@cache
def board_stylesheet() -> str:
    return _joined(set(_BOARDS.rglob("*.css")))


def _joined(paths: set[Path]) -> str:
    return "".join(path.read_text("utf-8") for path in sorted(paths))


def page_stylesheet() -> str:
    return _PAGE_STYLESHEET.read_text("utf-8")
