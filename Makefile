PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

# pytest rewrites the whole package of each plugin, so only the one that is needed is loaded.
PYTEST = PYTEST_DISABLE_PLUGIN_AUTOLOAD=1 $(BIN)/pytest -n auto --dist worksteal -p xdist

.PHONY: report atlas quick test test-slow test-all lint bench

report: $(VENV)/has-upmclp
	$(BIN)/upmclp report --figures docs/figures

atlas: $(VENV)/has-upmclp
	$(BIN)/upmclp atlas -o atlas.html --map docs/figures/map.svg

quick: $(VENV)/has-test
	$(PYTEST) -m "not medium and not slow"

test: $(VENV)/has-test
	$(PYTEST) -m "not slow"

test-slow: $(VENV)/has-test
	$(PYTEST) -m slow

test-all: $(VENV)/has-test
	$(PYTEST)

lint: $(VENV)/has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

# The peers are optional: without them, their rows say so.
bench: $(VENV)/has-upmclp
	-$(BIN)/python -m pip install --quiet -e ".[peers]"
	$(BIN)/python -m benchmarks.run
	$(BIN)/python -m benchmarks.beside_highs

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "upmclp needs Python 3.11 or newer; try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/has-upmclp: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e .
	@touch $@

$(VENV)/has-%: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet -e ".[$*]"
	@touch $@
