PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test hooks benchmark screenshot

run: .venv/installed
	$(BIN)/rcsviz $(ARGS)

test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m rcsviz.solvers.warm_up
	$(BIN)/pytest -n 2 --dist loadfile

hooks: .venv/installed-dev
	$(BIN)/pre-commit install

benchmark: .venv/installed-dev
	$(BIN)/python -m benchmarks $(ARGS)

screenshot: .venv/installed-dev
	$(BIN)/python -m benchmarks.screenshot

.venv/installed: requirements.txt pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --upgrade pip
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/python -m pip install --quiet --group dev
	touch $@
