"""All that rcsviz uses of numba beyond its documented interface. This file is why requirements.txt caps its version.

The documented cache cannot tell whether it holds a function without compiling it, misses changes in other files, and
takes half a second to set up a compiler even when there is nothing to compile. To raise the cap, run tests/compiled.
"""

from pathlib import Path
from typing import Any

from numba.core.caching import CompileResultCacheImpl
from numba.core.runtime import rtsys

WITHOUT_WRAPPERS = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
"""Options for a function that Python never calls. They save much of the time to compile it."""

WITHOUT_REFERENCE_COUNTS = {"_nrt": False}
"""Options for a function that makes no array. Otherwise each array in a named tuple is counted at every call."""


class MachineCode:
    """Takes a dispatcher's machine code apart for pickling, and puts it together again.

    Raises:
        RuntimeError: numba knows no folder that may be written to.
    """

    def __init__(self, dispatcher: Any) -> None:
        self._dispatcher = dispatcher
        self._packer = CompileResultCacheImpl(dispatcher.py_func)
        self.folder = Path(self._packer.locator.get_cache_path())

    @property
    def processor(self) -> str:
        return repr(self._dispatcher.targetctx.codegen().magic_tuple())

    def packed(self, compiled: Any) -> Any | None:
        """None if the code holds addresses of this process."""
        return self._packer.reduce(compiled) if self._packer.check_cachable(compiled) else None

    def unpacked(self, packed: Any) -> Any:
        rtsys.initialize(self._dispatcher.targetctx)
        return self._packer.rebuild(self._dispatcher.targetctx, packed)


def use_cache(dispatcher: Any, cache: Any) -> None:
    """The dispatcher then calls `load_overload` before it compiles, and `save_overload` afterwards."""
    dispatcher._cache = cache
