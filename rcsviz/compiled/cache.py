"""numba's cache on disk, keyed on all compiled sources.

numba itself looks only at a kernel's own file, so it would go on running the old code of a changed helper.
"""

import hashlib
import logging
import re
import time
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.runtime import rtsys

_PACKAGE = Path(__file__).resolve().parents[1]
_COMPILED = re.compile(rb"^(@kernel|@helper|@step|import numba)", re.MULTILINE)
_SECONDS_TO_FILL = 90


@cache
def sources_digest(folder: Path = _PACKAGE) -> str:
    """Of every file with compiled code. Constants and named tuples that kernels use must stand in such a file."""
    digest = hashlib.sha256()
    for path in sorted(folder.rglob("*.py")):
        if _COMPILED.search(source := path.read_bytes()):
            digest.update(path.relative_to(folder).as_posix().encode() + source)
    return digest.hexdigest()


class _Cache(FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Any) -> None:
        super().__init__(function)
        self._cache_file = IndexDataCacheFile(self.cache_path, self._impl.filename_base, sources_digest())

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            rtsys.initialize(context)  # numba would also load all that only compiling needs, which takes 0.5 s
            return self._load_overload(signature, context)
        except Exception:  # damaged, or it names a class that has moved: compiling mends both
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            self._forget_if_unreadable()
            super().save_overload(signature, compiled)
        except OSError:
            _say_so()

    def _forget_if_unreadable(self) -> None:
        try:
            self._cache_file._load_index()
        except Exception:
            self.flush()

    def holds(self, signature: Any, codegen: Any) -> bool:
        """By numba's own rule: the same sources, numba, Python and processor."""
        try:
            name = self._cache_file._load_index().get(self._index_key(signature, codegen))
        except Exception:
            return False
        return name is not None and Path(self.cache_path, name).is_file()


def attach(dispatcher: Any) -> None:
    try:
        dispatcher._cache = _Cache(dispatcher.py_func)
    except RuntimeError:  # numba found no folder to write to
        _say_so()


def is_attached(dispatcher: Any) -> bool:
    return isinstance(dispatcher._cache, _Cache)


def holds(dispatcher: Any, signature: Any) -> bool:
    return is_attached(dispatcher) and dispatcher._cache.holds(signature, dispatcher.targetctx.codegen())


def was_claimed_lately(dispatcher: Any) -> bool:
    """Whether some process has just set out to fill this kernel's cache. If not, the caller now has."""
    marker = Path(dispatcher._cache.cache_path, "compiling")
    with suppress(OSError):
        if marker.is_file() and 0 <= time.time() - marker.stat().st_mtime < _SECONDS_TO_FILL:
            return True
        marker.touch()
    return False


@cache
def _say_so() -> None:
    logging.getLogger("rcsviz").warning(
        "Note: rcsviz cannot write its compiled solver to disk, so it compiles at every start. "
        "Set NUMBA_CACHE_DIR to a folder that it may write to."
    )
