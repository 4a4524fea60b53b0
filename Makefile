# Each target sets up what it needs in .venv. Only Python 3.11 or later and make are required.
PYTHON ?= python3
BIN := .venv/bin
PIP := $(BIN)/python -m pip install --quiet --constraint requirements-dev.txt $(PIP_FLAGS)

.PHONY: promises demo test lint docs pictures notebooks bench wheel-check pins clean

demo: .venv/installed
	$(BIN)/heatfront optimise --location rome --heat 10GWh --cold 1GWh --catalogue europe-2025

test: .venv/installed-dev
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The manual as a site, in build/site. A broken link or any other warning fails the build.
docs: .venv/installed-dev
	$(BIN)/mkdocs build --strict

# The tutorial's pictures, after a change to the page or the reports. It needs Chromium.
pictures: .venv/installed-dev
	$(BIN)/python docs/tools/make_pictures.py

# The notebooks are committed with their outputs, and this renews those.
notebooks: .venv/installed-dev
	$(BIN)/python docs/tools/run_notebooks.py

# About an hour. `make bench BENCHMARKS=speed` runs one.
BENCHMARKS ?= speed exact_speed exact pathway kernel first_run studies reader server builder refining optimum interpolation
bench: .venv/installed-dev
	set -e; for name in $(BENCHMARKS); do echo; $(BIN)/python -m benchmarks.$$name; done

# After adding a key, flag, route or function, or correcting a result.
promises: .venv/installed-dev
	$(BIN)/python api/write_openapi.py
	$(BIN)/python -m tests.promises.surface
	$(BIN)/python -m tests.promises.pins

# The wheel must hold every data file, so run it away from the checkout.
wheel-check: .venv/installed-dev
	BIN=$(abspath $(BIN)) bash .ci/wheel-check

# Moves the pinned versions to the newest that pyproject.toml allows.
pins: .venv/installed-dev
	$(BIN)/python -m pip install --quiet --upgrade --upgrade-strategy eager --editable ".[dev]"
	$(BIN)/python -m pip freeze --exclude-editable > requirements-dev.txt

clean:
	rm -rf .venv

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("heatfront needs Python 3.11 or later. Try: make PYTHON=python3.12")'
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml requirements-dev.txt | $(BIN)/python
	$(PIP) --editable .
	touch $@

.venv/installed-dev: pyproject.toml requirements-dev.txt | $(BIN)/python
	$(PIP) --editable ".[dev]"
	touch $@ .venv/installed
