"""The cache of compiled code, in a copy of the package with one small kernel of its own."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import rcsviz

HELPER = "from rcsviz.compiled.kernels import helper\n@helper\ndef inner(x):\n    return x + {}\n"
KERNEL = """from rcsviz.compiled.kernels import is_cached, kernel, load
from rcsviz.inner import inner
@kernel
def outer(x: int) -> int:
    return inner(x)
@kernel
def other(x: int) -> int:
    return x
cached = is_cached(outer)
load(outer)
print(cached, outer(1))
"""


@pytest.fixture
def copy(tmp_path):
    shutil.copytree(Path(rcsviz.__file__).parent, tmp_path / "rcsviz", ignore=shutil.ignore_patterns("__pycache__"))
    (tmp_path / "rcsviz" / "inner.py").write_text(HELPER.format(1))
    (tmp_path / "rcsviz" / "outer.py").write_text(KERNEL)
    return tmp_path / "rcsviz"


def started(package, **environment):
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"} | environment
    command = [sys.executable, "-B", "-c", "import rcsviz.outer"]
    return subprocess.run(command, cwd=package.parent, env=environment, capture_output=True, text=True, check=True)


def test_the_cache_goes_by_the_content_of_all_compiled_sources(copy):
    assert started(copy).stdout == "False 2\n"
    os.utime(copy / "outer.py", (2**32, 2**32))
    assert started(copy).stdout == "True 2\n"
    (copy / "inner.py").write_text(HELPER.format(5))
    assert started(copy).stdout == "False 6\n"
    for index in copy.glob("__pycache__/*.nbi"):
        index.write_bytes(b"damaged")
    assert started(copy).stdout == "False 6\n"
    assert started(copy).stdout == "True 6\n"


@pytest.mark.skipif(sys.platform != "linux", reason="sets Linux's folder for caches")
def test_without_a_folder_to_write_to_it_says_so_once(copy):
    (copy / "__pycache__").write_text("a file in the folder's way stops even root")
    run = started(copy, HOME=os.devnull, XDG_CACHE_HOME=os.devnull)
    assert run.stdout == "False 2\n"
    assert run.stderr.count("NUMBA_CACHE_DIR") == 1
