PYTHON ?= python3
BIN := .venv/bin
# Read by the shell from the environment, so that no file name is ever taken for a command.
export ONLY DATA GRID

.PHONY: report setup test test-quick test-install lab sweep bench clean

report: setup
	@$(BIN)/mlelab report $$ONLY $${DATA:+--data "$$DATA"} $(ARGS)

setup: .venv/.has-report

test: .venv/.has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest $(ARGS)

test-quick: .venv/.has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pytest -m "not slow and not install" $(ARGS)

test-install: .venv/.has-test
	$(BIN)/pytest -m install

lab: .venv/.has-lab
	PATH="$(CURDIR)/$(BIN):$$PATH" $(BIN)/jupyter lab $(ARGS)

sweep: setup
	@$(BIN)/mlelab sweep "$${GRID:?name a grid, as in: make sweep GRID=params/sweeps/newton.yaml}" $(ARGS)

bench: .venv/.has-bench
	$(BIN)/python benchmarks/run.py $(ARGS)

clean:
	rm -rf build/report build/sweeps .mypy_cache .pytest_cache .ruff_cache

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "mlelab needs Python 3.11 or later: set PYTHON=...")'
	$(PYTHON) -m venv .venv

# Each extra is installed when a target first needs it, at the versions in constraints.txt.
.venv/.has-%: pyproject.toml constraints.txt | $(BIN)/pip
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.$(if $(filter report,$*),,[$*])'
	@touch $@
