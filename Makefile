PYTHON ?= python3

.PHONY: run test quick hooks benchmark animation screenshot

run test quick hooks benchmark animation:
	@$(PYTHON) make.py $@ $(ARGS)

screenshot: animation
