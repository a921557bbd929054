"""A kernel's machine code on disk.

Invariants:
- A file's name tells the kernel, and the numba, Python and processor that it is for. It starts with the kernel's
  fingerprint, and is used only while that matches.
- A file is replaced in one step, so processes may fill the cache side by side.
- A file that is missing, stale or damaged costs a compilation, and never an error.
"""

import hashlib
import logging
import pickle
import sys
import time
import uuid
from contextlib import suppress
from functools import cache
from typing import Any

import numba

from rcsviz.compiled.fingerprint import fingerprint
from rcsviz.compiled.numba_internals import MachineCode

_SECONDS_TO_FILL = 90  # a process that set out longer ago has probably died


class CacheFile:
    def __init__(self, dispatcher: Any, code: MachineCode) -> None:
        self._code = code
        self._fingerprint = fingerprint(dispatcher)
        platform = f"{numba.__version__} {sys.implementation.cache_tag} {code.processor}"
        tag = hashlib.sha256(platform.encode()).hexdigest()[:12]
        module = dispatcher.__module__.rpartition(".")[2]
        self._path = code.folder / f"{module}.{dispatcher.__name__}.{tag}.nbc"

    def is_current(self) -> bool:
        try:
            with self._path.open("rb") as file:
                return file.read(len(self._fingerprint)) == self._fingerprint
        except OSError:
            return False

    def load_overload(self, signature: Any, context: Any) -> Any | None:
        try:
            with self._path.open("rb") as file:
                if file.read(len(self._fingerprint)) != self._fingerprint:
                    return None
                return self._code.unpacked(pickle.load(file))
        except Exception:  # unpickling a damaged file can raise anything
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        packed = self._code.packed(compiled)
        if packed is None:
            return
        draft = self._path.with_suffix(f".{uuid.uuid4().hex[:12]}")
        try:
            draft.write_bytes(self._fingerprint + pickle.dumps(packed))
            draft.replace(self._path)
        except OSError:
            with suppress(OSError):
                draft.unlink()
            if not self.is_current():  # Windows refuses to replace a file that another process is reading
                _say_that_nothing_is_kept()

    def claim(self) -> bool:
        """Announce that this process will have the cache filled. False if another has just done so."""
        marker = self._path.with_name("compiling")
        with suppress(OSError):
            if marker.is_file() and 0 <= time.time() - marker.stat().st_mtime < _SECONDS_TO_FILL:
                return False
            marker.touch()
        return True


def file_for(dispatcher: Any) -> CacheFile | None:
    """None if there is no folder to write to."""
    try:
        code = MachineCode(dispatcher)
    except RuntimeError:
        _say_that_nothing_is_kept()
        return None
    return CacheFile(dispatcher, code)


@cache
def _say_that_nothing_is_kept() -> None:
    logging.getLogger("rcsviz").warning(
        "Note: rcsviz cannot write its compiled solver to disk, so it compiles at every start. "
        "Set NUMBA_CACHE_DIR to a folder that it may write to."
    )
