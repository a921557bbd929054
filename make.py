"""What `make` does, for any system: `python make.py run`. Each command first installs what it needs into .venv."""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
COMMANDS = {
    "run": ["rcsviz"],
    "test": [
        "ruff check .",
        "ruff format --check .",
        "mypy",
        "lint-imports",
        "python -m rcsviz.solvers.warm_up",
        "pytest -n 2 --dist loadfile",
    ],
    "hooks": ["pre-commit install"],
    "benchmark": ["python -m benchmarks"],
    "animation": ["python -m benchmarks.animation"],
}


def call(line: str, *extra: str) -> None:
    program, *arguments = line.split()
    print(line, *extra, flush=True)
    if status := subprocess.call([str(SCRIPTS / program), *arguments, *extra], cwd=ROOT):
        sys.exit(status)


def install(marker: str, what: str) -> None:
    """Once, and again whenever the lists of dependencies change."""
    done = VENV / marker
    changed = max((ROOT / name).stat().st_mtime for name in ("requirements.txt", "pyproject.toml"))
    if not done.exists() or done.stat().st_mtime < changed:
        call("python -m pip install --quiet --upgrade pip")
        call(f"python -m pip install --quiet {what}")
        done.touch()


def main(name: str = "", *extra: str) -> None:
    if name not in COMMANDS:
        sys.exit(f"Usage: python make.py {'|'.join(COMMANDS)} [ARGUMENTS]")
    if not (VENV / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
    install("installed", "--editable .")
    if name != "run":
        install("installed-dev", "--group dev")
    *first, last = COMMANDS[name]
    for line in first:
        call(line)
    call(last, *extra)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
