"""When a kernel is compiled again, shown on a small package that is imported afresh after each edit."""

import importlib
import os
import sys

import numba
import pytest

from rcsviz.compiled import cache
from rcsviz.compiled.fingerprint import fingerprint
from rcsviz.compiled.kernels import is_missing

SOURCES = {
    "constants": """
from typing import NamedTuple
class Tuning(NamedTuple):
    bonus: int = 10
class Pair(NamedTuple):
    first: int
    second: int
TUNING = Tuning()
OFFSET = 100
FACTOR = 1
UNUSED = 7
""",
    "inner": """
from rcsviz.compiled.kernels import helper
from toy import constants
from toy.constants import OFFSET, TUNING
@helper
def inner(number):
    return number * constants.FACTOR + OFFSET + TUNING.bonus + 1
""",
    "outer": """
from rcsviz.compiled.kernels import kernel
from toy.constants import Pair
from toy.inner import inner
@kernel
def outer(number: int) -> int:
    return inner(number)
@kernel
def first_of(pair: Pair) -> int:
    return pair.first
""",
}


class Toy:
    def __init__(self, folder):
        self.folder = folder
        folder.mkdir()
        for name, source in SOURCES.items():
            (folder / f"{name}.py").write_text(source)

    def edit(self, name, old, new):
        assert old in SOURCES[name]
        (self.folder / f"{name}.py").write_text(SOURCES[name].replace(old, new))

    def forget(self):
        for name in [name for name in sys.modules if name.partition(".")[0] == "toy"]:
            del sys.modules[name]

    def imported(self, kernel="outer"):
        self.forget()
        return getattr(importlib.import_module("toy.outer"), kernel)

    def run(self):
        """Whether the cache served the kernel, and its result."""
        outer = self.imported()
        was_cached = not is_missing(outer)
        return was_cached, outer(1)


@pytest.fixture
def toy(tmp_path, monkeypatch):
    package = Toy(tmp_path / "toy")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setattr(numba.config, "CACHE_DIR", "")
    yield package
    package.forget()


def test_a_kernel_is_compiled_once_and_again_when_what_it_reaches_has_changed(toy):
    assert toy.run() == (False, 112)
    os.utime(toy.folder / "outer.py", (2**32, 2**32))
    assert toy.run() == (True, 112)
    toy.edit("inner", "+ 1", "+ 5")
    assert toy.run() == (False, 116)
    toy.edit("constants", "OFFSET = 100", "OFFSET = 200")
    assert toy.run() == (False, 216)


@pytest.mark.parametrize(
    ("kernel", "name", "old", "new"),
    [
        ("outer", "constants", "FACTOR = 1", "FACTOR = 2"),
        ("outer", "constants", "FACTOR = 1", "FACTOR = 1.0"),
        ("outer", "constants", "bonus: int = 10", "bonus: int = 20"),
        ("outer", "inner", "number * constants", "number - constants"),
        ("outer", "inner", "import helper", "import step as helper"),
        ("outer", "outer", "number: int", "number: float"),
        ("first_of", "constants", "first: int\n    second: int", "second: int\n    first: int"),
        ("first_of", "constants", "first: int", "first: float"),
    ],
)
def test_what_changes_the_fingerprint(toy, kernel, name, old, new):
    before = fingerprint(toy.imported(kernel).dispatcher)
    toy.edit(name, old, new)
    assert fingerprint(toy.imported(kernel).dispatcher) != before


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("constants", "UNUSED = 7", "UNUSED = 8"),
        ("inner", "@helper", "# A comment moves the lines.\n@helper"),
        ("outer", "pair.first", "pair.second"),
    ],
)
def test_what_does_not(toy, name, old, new):
    before = fingerprint(toy.imported().dispatcher)
    toy.edit(name, old, new)
    assert fingerprint(toy.imported().dispatcher) == before


@pytest.mark.parametrize("bytes_left", [5, 500])
def test_a_damaged_file_is_replaced(toy, bytes_left):
    toy.run()
    (file,) = toy.folder.glob("__pycache__/*.nbc")
    file.write_bytes(file.read_bytes()[:bytes_left])
    assert toy.run()[1] == 112
    assert toy.run() == (True, 112)
    assert len(file.read_bytes()) > bytes_left


def test_only_the_first_to_ask_is_to_fill_the_cache(toy):
    assert [toy.imported().file.claim() for _ in range(2)] == [True, False]


@pytest.mark.skipif(sys.platform != "linux", reason="sets Linux's folder for caches")
def test_without_a_folder_to_write_to_it_says_so_once(toy, monkeypatch, caplog):
    (toy.folder / "__pycache__").write_text("a file in the folder's way stops even root")
    monkeypatch.setenv("XDG_CACHE_HOME", os.devnull)
    cache._say_that_nothing_is_kept.cache_clear()
    assert toy.imported()(1) == 112
    assert toy.imported("first_of").file is None
    assert caplog.text.count("NUMBA_CACHE_DIR") == 1
