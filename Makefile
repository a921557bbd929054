PYTHON ?= python3

.PHONY: run test hooks benchmark animation

run test hooks benchmark animation:
	@$(PYTHON) make.py $@ $(ARGS)
