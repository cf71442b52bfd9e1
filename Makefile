PYTHON ?= python3
BIN := .venv/bin

# Without cached bytecode every import takes three times as long.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: build test lint

build: .venv/installed
	$(BIN)/cohortspan build

test: lint
	$(BIN)/pytest -n 2 --dist loadgroup

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/sqlfluff lint --processes 2 models tests/dbt

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
