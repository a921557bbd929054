# The tools are the project's own, from .venv, so a commit is checked as CI checks it.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix --force-exclude
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format --force-exclude
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        types: [python]
        pass_filenames: false
      - id: scripts
        name: biome and tsc
        entry: bash -c 'PATH="$PWD/.venv/bin:$PATH" npm run check'
        language: system
        files: \.(js|ts|css)$
        pass_filenames: false
