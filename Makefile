# The first interpreter at hand that pyproject.toml's requires-python allows, or the one in PYTHON.
PYTHON ?= python3 python3.13 python3.12 python3.11 python
IS_SUPPORTED := import sys; sys.exit(not (3, 11) <= sys.version_info[:2] <= (3, 13))
SUPPORTED = $(shell for name in $(PYTHON); do \
	$$name -c '$(IS_SUPPORTED)' 2>/dev/null && echo $$name && break; done)
NO_PYTHON = cohortspan needs Python 3.11, 3.12 or 3.13, and found none among: $(PYTHON). Install one \
	from python.org or your package manager, or name it: make PYTHON=/path/to/python3.13
BIN := .venv/bin

# Without cached bytecode every import takes three times as long.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: build quick test test-release lint

build: .venv/installed
	$(BIN)/cohortspan build

test: lint
	$(BIN)/pytest -n 2 --dist loadgroup

quick: .venv/installed
	$(BIN)/pytest -n 2 -m 'not (slow or release or superset)'

test-release: .venv/installed
	$(BIN)/pytest -n 2 -m 'release and not superset'

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint --processes 2 models tests/dbt

.venv/installed: pyproject.toml constraints.txt
	$(or $(SUPPORTED),$(error $(NO_PYTHON))) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
