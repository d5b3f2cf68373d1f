PYTHON ?= python3
BIN := .venv/bin
# Read by the shell from the environment, so that no file name is ever taken for a command.
export ONLY DATA GRID
# A worker for each core, with one thread each. Tests in one group share a worker, and so
# share the notebook or the report that they look at.
PYTEST := OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 $(BIN)/pytest -n auto --dist loadgroup

.PHONY: report setup lint test test-quick test-full test-install lab sweep bench clean

report: setup
	@$(BIN)/mlelab report $$ONLY $${DATA:+--data "$$DATA"} $(ARGS)

setup: .venv/.has-report

lint: .venv/.has-test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .

test: lint
	$(BIN)/mypy
	$(PYTEST) -m "not full and not install" $(ARGS)

test-quick: lint
	$(PYTEST) -m "not slow and not full and not install" $(ARGS)

test-full: .venv/.has-test
	$(PYTEST) -m "full and not install" $(ARGS)

test-install: .venv/.has-test
	$(PYTEST) -m install $(ARGS)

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
