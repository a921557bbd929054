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
        "npm run check",
        "python -m rcsviz.solvers.warm_up",
        "pytest -n 2 --dist loadfile",
    ],
    "quick": ["python -m rcsviz.solvers.warm_up", "pytest -n 2 --dist loadfile --quick"],
    "hooks": ["pre-commit install"],
    "benchmark": ["python -m benchmarks"],
    "animation": ["python -m benchmarks.animation"],
}


def call(line: str, *extra: str) -> None:
    program, *arguments = line.split()
    print(line, *extra, flush=True)
    path = os.pathsep.join([str(SCRIPTS), *os.get_exec_path()])  # npm's tools look for node there
    if status := subprocess.call(
        [str(SCRIPTS / program), *arguments, *extra], cwd=ROOT, env={**os.environ, "PATH": path}
    ):
        sys.exit(status)


def install(marker: Path, lists: list[str], lines: list[str]) -> None:
    """Once, and again whenever one of the lists of dependencies changes."""
    changed = max((ROOT / name).stat().st_mtime for name in lists)
    if not marker.exists() or marker.stat().st_mtime < changed:
        for line in lines:
            call(line)
        marker.touch()


def pip_install(marker: str, what: str) -> None:
    lines = ["python -m pip install --quiet --upgrade pip", f"python -m pip install --quiet {what}"]
    install(VENV / marker, ["requirements.txt", "pyproject.toml"], lines)


def main(name: str = "", *extra: str) -> None:
    if name not in COMMANDS:
        sys.exit(f"Usage: python make.py {'|'.join(COMMANDS)} [ARGUMENTS]")
    if not (VENV / "installed").exists():
        subprocess.run([sys.executable, "-m", "venv", VENV], check=True)
    pip_install("installed", "--editable .")
    if name != "run":
        pip_install("installed-dev", "--group dev")
    if name in ("test", "hooks"):
        install(ROOT / "node_modules" / ".installed", ["package.json"], ["npm install --loglevel error"])
    *first, last = COMMANDS[name]
    for line in first:
        call(line)
    call(last, *extra)


if __name__ == "__main__":
    try:
        main(*sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(130)
