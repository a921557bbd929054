PYTHON ?= python3

.PHONY: run test hooks benchmark animation screenshot

run test hooks benchmark animation:
	@$(PYTHON) make.py $@ $(ARGS)

screenshot: animation
