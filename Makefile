PYTHON ?= python3
PORT ?= 8000
BIN := .venv/bin
SHARED := --numprocesses 2 --dist worksteal

.PHONY: run test test-postgres lint benchmark

run: .venv/.running
	$(BIN)/rotaweb serve --demo --port $(PORT)

# The tests start hundreds of processes, which would each compile the source where Python may not cache it.
test: .venv/.testing
	$(BIN)/python -m compileall -q rotaweb solver
	$(BIN)/pytest $(SHARED)

# The tests that have a database, on a PostgreSQL of their own. Each server that they start gets Redis and a worker.
test-postgres: .venv/.testing
	DATABASE_URL=postgres:///postgres pg_virtualenv -t $(BIN)/pytest $(SHARED) tests/rotaweb tests/browser tests/system

lint: .venv/.testing
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

benchmark: .venv/.testing
	$(BIN)/python benchmarks/ward.py
	$(BIN)/python -m benchmarks.rotation
	$(BIN)/python -m benchmarks.editor
	$(BIN)/python -m benchmarks.conflicts
	$(BIN)/python -m benchmarks.large_ward
	$(BIN)/python -m benchmarks.crews
	$(BIN)/python -m benchmarks.flexible
	$(BIN)/python -m benchmarks.imports
	$(BIN)/python -m benchmarks.crowd

.venv/.running: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Rotaweb needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --requirement requirements.txt --editable .
	$(BIN)/python -m solver.compile
	touch $@

.venv/.testing: .venv/.running requirements-dev.txt
	$(BIN)/pip install --quiet --requirement requirements-dev.txt
	touch $@
